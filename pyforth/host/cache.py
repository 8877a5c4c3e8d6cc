"""The boot cache: files in the user's cache folder that save time, and whose loss costs nothing else."""

from __future__ import annotations

import _imp
import marshal
import os
import stat
import time
import zlib
from contextlib import suppress
from functools import cache

from ..source.sources import PACKAGE, system_path
from . import platform

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAX_FILES = 1000
MAX_BYTES = 64 << 20
PREBUILT = os.path.join(PACKAGE, "prebuilt")  # A wheel carries here what would otherwise be in the cache.
_MAKERS = (
    *("forth", "forth/gforth", "machine", "primitives", "native/forms", "native/interpreter"),
    *("system/build.py", "system/words.py", "decompile/words.py", "effects/words.py", "tools/words.py"),
    *(
        "host/window.py",
        "native/elf.py",
        "native/llvm.py",
        "native/profile.py",
        "native/translate/protocol.py",
    ),
)
_LONGEST_SOURCE = 1 << 17
_MARSHAL_VERSION = 4
_BINARY = platform.flags("O_BINARY")
_DAY = 24 * 3600
_STALE_SECONDS = 30 * _DAY
_CAREFULLY = platform.flags("O_NOFOLLOW", "O_NONBLOCK", "O_BINARY")
_MARK = b"pyforth cache\n"  # Each file starts with it. No other is ever pruned.


@cache
def system_key() -> str:
    """A hash of the sources from which the image, the steps and the native interpreter are made."""
    paths = [system_path("kernel.fs")]
    for name in _MAKERS:
        if name.endswith(".py"):
            paths.append(os.path.join(PACKAGE, name))
        else:
            files = sorted(os.listdir(folder := os.path.join(PACKAGE, name)))
            paths += [f"{folder}/{file}" for file in files if file.endswith((".py", ".fs"))]
    texts = []
    for path in paths:
        descriptor = os.open(path, os.O_RDONLY | _BINARY)
        texts.append(os.read(descriptor, _LONGEST_SOURCE))
        os.close(descriptor)
    return _imp.source_hash(0, b"\0".join(texts)).hex()  # Unlike importlib's, it is alike in every Python.


def _seal(name: str, payload: bytes | memoryview) -> bytes:
    return _MARK + zlib.crc32(payload, zlib.crc32(name.encode())).to_bytes(4, "little")


def _opener(path: str, flags: int) -> int:
    return os.open(path, flags | _CAREFULLY, 0o600)


def load(kind: str, key: str) -> Any:
    """What the package carries or the cache holds under the key. None if it is missing, damaged or unsafe."""
    name = f"{kind}-{key}"
    with suppress(OSError), open(os.path.join(PREBUILT, name), "rb") as file:
        if (value := _unsealed(name, file.read())) is not None:
            return value
    home = platform.cache_folder()
    with suppress(OSError):
        if home and platform.is_only_ours(os.stat(home)):
            with open(path := os.path.join(home, name), "rb", opener=_opener) as file:
                status = os.fstat(file.fileno())
                if (
                    platform.is_only_ours(status)
                    and stat.S_ISREG(status.st_mode)
                    and status.st_size <= MAX_BYTES
                ):
                    if time.time() - status.st_mtime > _DAY:
                        with suppress(OSError):
                            os.utime(path)  # It is in use, so it is among the last to go.
                    return _unsealed(name, file.read())
    return None


def sealed(name: str, value: Any) -> bytes:
    """The bytes of the file of that name."""
    payload = marshal.dumps(value, _MARSHAL_VERSION)
    return _seal(name, payload) + payload


def _unsealed(name: str, data: bytes) -> Any:
    payload = memoryview(data)[len(_MARK) + 4 :]
    with suppress(ValueError, EOFError, TypeError):
        return marshal.loads(payload) if data.startswith(_seal(name, payload)) else None
    return None


def can_save() -> bool:
    home = platform.cache_folder()
    with suppress(OSError):
        if home:
            platform.make_folder(home)
            return platform.is_only_ours(os.stat(home)) and os.access(home, os.W_OK)
    return False


def save(kind: str, key: str, value: Any) -> None:
    """Write a file whole or not at all, and make room for it."""
    home, name = platform.cache_folder(), f"{kind}-{key}"
    if not home:
        return
    temporary = os.path.join(home, f"{name}.{os.urandom(8).hex()}")
    try:
        platform.make_folder(home)
        if platform.is_only_ours(os.stat(home)):
            with open(temporary, "xb", opener=_opener) as file:
                file.write(sealed(name, value))
            os.replace(temporary, os.path.join(home, name))
            _prune(home)
    except OSError:
        with suppress(OSError):
            os.unlink(temporary)


def _is_marked(path: str) -> bool:
    with open(path, "rb", buffering=0, opener=_opener) as file:
        return file.read(len(_MARK)) == _MARK


def _prune(home: str) -> None:
    """Keep the files that were used last, as far as the limits allow. Others may be pruning too."""
    files = []
    for name in os.listdir(home):
        with suppress(OSError):
            status = os.lstat(path := os.path.join(home, name))
            if stat.S_ISREG(status.st_mode) and _is_marked(path):
                files.append((time.time() - status.st_mtime, status.st_size, path))
    total = 0
    for count, (age, size, path) in enumerate(sorted(files), 1):
        total += size
        if count > MAX_FILES or total > MAX_BYTES or age > _STALE_SECONDS:
            with suppress(OSError):
                os.unlink(path)
