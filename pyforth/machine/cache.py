"""The boot cache: files in the user's cache folder that save time, and whose loss costs nothing else."""

from __future__ import annotations

import marshal
import os
import sys
import time
import zlib
from contextlib import suppress
from functools import cache
from importlib.util import source_hash

from .sources import PACKAGE, system_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_STALE_SECONDS = 30 * 24 * 3600


def folder() -> str:
    if os.path.isabs(base := os.environ.get("XDG_CACHE_HOME", "")):
        return os.path.join(base, "pyforth")
    default = {"darwin": "~/Library/Caches", "win32": "~/AppData/Local"}.get(sys.platform, "~/.cache")
    return os.path.join(os.path.expanduser(default), "pyforth")


@cache
def system_key() -> str:
    """A hash of all that makes the system: every source in the package, and the version of Python."""
    paths = [system_path("kernel.fs")]
    for root, folders, names in os.walk(PACKAGE):
        folders[:] = sorted(set(folders) - {"__pycache__"})
        paths += [os.path.join(root, name) for name in sorted(names) if name.endswith((".py", ".fs", ".ll"))]
    texts = []
    for path in dict.fromkeys(paths):
        with open(path, "rb", buffering=0) as file:
            texts.append(file.readall())
    return source_hash(b"\0".join(texts)).hex()


def _only_ours(status: os.stat_result) -> bool:
    return sys.platform == "win32" or (status.st_uid == os.geteuid() and not status.st_mode & 0o022)


def _seal(key: str, payload: bytes) -> bytes:
    return zlib.crc32(payload, zlib.crc32(key.encode())).to_bytes(4, "little")


def load(kind: str, key: str) -> Any:
    """What was saved under the key, or None if it is missing, damaged or open to another user."""
    try:
        path = os.path.join(folder(), f"{kind}-{key}")
        if not (_only_ours(os.stat(folder())) and os.path.isfile(path)):
            return None
        with open(path, "rb") as file:
            if not _only_ours(os.fstat(file.fileno())):
                return None
            seal, payload = file.read(4), file.read()
        return marshal.loads(payload) if seal == _seal(key, payload) else None
    except (OSError, ValueError, EOFError, TypeError):
        return None


def save(kind: str, key: str, value: Any) -> None:
    """Write a file whole or not at all, and clear out those of its kind that are a month old."""
    import tempfile

    payload = marshal.dumps(value)
    with suppress(OSError):
        os.makedirs(folder(), mode=0o700, exist_ok=True)
        if not _only_ours(os.stat(folder())):
            return
        descriptor, temporary = tempfile.mkstemp(dir=folder(), prefix=f"{kind}-")
        try:
            with open(descriptor, "wb") as file:
                file.write(_seal(key, payload) + payload)
            os.replace(temporary, os.path.join(folder(), f"{kind}-{key}"))
        except OSError:
            os.unlink(temporary)
        for entry in os.scandir(folder()):
            if entry.name.startswith(f"{kind}-") and time.time() - entry.stat().st_mtime > _STALE_SECONDS:
                os.unlink(entry.path)
