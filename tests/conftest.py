"""Set-up for all tests: they keep out of the user's own cache and history."""

import os

from support import IS_THOROUGH, ROOT, pyforth

_SCRATCH = ROOT / ".pytest_cache" / "home"
os.environ["XDG_CACHE_HOME"] = str(_SCRATCH / "cache")
os.environ["XDG_STATE_HOME"] = str(_SCRATCH / "state")


def pytest_sessionstart(session):
    """Fill the boot cache once, before the workers start."""
    if not hasattr(session.config, "workerinput"):
        pyforth("-e", "bye")


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if IS_THOROUGH or not _is_slow(item)]


def _is_slow(item):
    """`slow` marks a whole test, or names the one mode in which it is slow."""
    mode = item.callspec.params.get("mode") if hasattr(item, "callspec") else None
    return any(mark.args in ((), (mode,)) for mark in item.iter_markers("slow"))
