"""The boot cache: files in the user's cache folder that save time, and whose loss costs nothing else."""

from __future__ import annotations

import marshal
import os
import stat
import sys
import time
import zlib
from contextlib import suppress
from functools import cache
from importlib.util import source_hash

from ..source.sources import PACKAGE, system_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAX_FILES = 1000
MAX_BYTES = 64 << 20
_DAY = 24 * 3600
_STALE_SECONDS = 30 * _DAY
_CAREFULLY = getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0)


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


def _seal(name: str, payload: bytes) -> bytes:
    return zlib.crc32(payload, zlib.crc32(name.encode())).to_bytes(4, "little")


def _opener(path: str, flags: int) -> int:
    return os.open(path, flags | _CAREFULLY, 0o600)


def load(kind: str, key: str) -> Any:
    """What was saved under the key, or None if it is missing, damaged or open to another user."""
    home, name = folder(), f"{kind}-{key}"
    path = os.path.join(home, name)
    try:
        if not (os.path.isabs(home) and _only_ours(os.stat(home))):
            return None
        with open(path, "rb", opener=_opener) as file:
            status = os.fstat(file.fileno())
            if not (_only_ours(status) and stat.S_ISREG(status.st_mode) and status.st_size <= MAX_BYTES):
                return None
            seal, payload = file.read(4), file.read()
        if seal != _seal(name, payload):
            return None
        if time.time() - status.st_mtime > _DAY:
            with suppress(OSError):
                os.utime(path)  # It is in use, so it is among the last to go.
        return marshal.loads(payload)
    except (OSError, ValueError, EOFError, TypeError):
        return None


def save(kind: str, key: str, value: Any) -> None:
    """Write a file whole or not at all, and make room for it."""
    home, name, payload = folder(), f"{kind}-{key}", marshal.dumps(value)
    if not os.path.isabs(home):  # The user has no home folder.
        return
    temporary = os.path.join(home, f"{name}.{os.urandom(8).hex()}")
    try:
        os.makedirs(home, mode=0o700, exist_ok=True)
        if _only_ours(os.stat(home)):
            with open(temporary, "xb", opener=_opener) as file:
                file.write(_seal(name, payload) + payload)
            os.replace(temporary, os.path.join(home, name))
            _prune(home)
    except OSError:
        with suppress(OSError):
            os.unlink(temporary)


def _prune(home: str) -> None:
    """Keep the files that were used last, as far as the limits allow. Others may be pruning too."""
    files = []
    for name in os.listdir(home):
        with suppress(OSError):
            status = os.lstat(path := os.path.join(home, name))
            files.append((time.time() - status.st_mtime, status.st_size, path))
    total = 0
    for count, (age, size, path) in enumerate(sorted(files), 1):
        total += size
        if count > MAX_FILES or total > MAX_BYTES or age > _STALE_SECONDS:
            with suppress(OSError):
                os.unlink(path)
