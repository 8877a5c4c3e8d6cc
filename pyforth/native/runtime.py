"""The native interpreter's machine code, which all machines of a process share."""

from __future__ import annotations

import ctypes

from ..host import cache, platform
from . import elf
from .library import Library, compiled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .worker import Job


def kind() -> str:
    """Its name in the cache, which says where it can run."""
    system = f"{platform.NAME}{'-gnu' * platform.has_gnu_libc()}-{platform.processor()}"
    return f"interpreter-{system}-{'linked' if elf.is_usable() else 'object'}"


class Runtime:
    def __init__(self, code: Any) -> None:
        self._library = Library(code, {})
        self.addresses: dict[str, int] = self._library.addresses
        self.enter = ctypes.CFUNCTYPE(None)(self.addresses["rt.enter"])  # Give it a `c_void_p`: the image.


_loaded: list[Runtime] = []


def at_hand() -> Runtime | None:
    """It, if it can be had without LLVM. Raises OSError if the host does not let it run."""
    if not _loaded and elf.is_usable() and (code := cache.load(kind(), cache.system_key())):
        _loaded.append(Runtime(code))
    return _loaded[0] if _loaded else None


def fetch() -> Job:
    """A job that gives it, made anew if need be."""
    from .worker import Job

    return Job(_fetch)


def _fetch() -> Runtime:
    if not _loaded:
        if not (code := cache.load(kind(), cache.system_key())):
            cache.save(kind(), cache.system_key(), code := build())
        _loaded.append(Runtime(code))
    return _loaded[0]


def build() -> Any:
    from . import worker

    with worker.in_llvm:  # This fails soonest, and no fork may come in the middle of an import.
        worker.llvm()
        from . import interpreter

    return compiled(interpreter.source(), interpreter.exports(), is_portable=True)
