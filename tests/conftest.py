"""Set-up for all tests: they keep out of the user's own cache and history."""

import os

from support import ROOT, pyforth

_SCRATCH = ROOT / ".pytest_cache" / "home"
os.environ["XDG_CACHE_HOME"] = str(_SCRATCH / "cache")
os.environ["XDG_STATE_HOME"] = str(_SCRATCH / "state")


def pytest_sessionstart(session):
    """Fill the boot cache once, before the workers start."""
    if not hasattr(session.config, "workerinput"):
        pyforth("-e", "bye")
