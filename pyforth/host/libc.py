"""The C library, through ctypes."""

from __future__ import annotations

import _thread
import ctypes
import mmap
from collections.abc import Callable
from functools import cache

from . import platform

_ATTRIBUTES_SIZE = 256  # More than any system's pthread_attr_t.
_this_thread = _thread._local()


@cache
def _library() -> ctypes.CDLL:
    return ctypes.CDLL(platform.c_library_name(), use_errno=True)


def address_of(name: str) -> int:
    """Where the named function is. Raises AttributeError if there is none."""
    return ctypes.c_size_t.from_buffer(_library()[name]).value


def start_of(memory: mmap.mmap) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(memory))


@cache
def float_function(name: str, arity: int) -> Callable[..., float]:
    function = _library()[name]
    function.argtypes, function.restype = [ctypes.c_double] * arity, ctypes.c_double
    return function


def make_executable(memory: mmap.mmap) -> None:
    """From now on it can be run, and no longer written."""
    start, size = ctypes.c_size_t(start_of(memory)), ctypes.c_size_t(len(memory))
    if _library().mprotect(start, size, mmap.PROT_READ | mmap.PROT_EXEC):
        raise OSError(ctypes.get_errno(), "the host does not let memory be executed")


def load_without_the_gil(path: str) -> None:
    """Load a shared library. `ctypes.CDLL` would keep all other threads from Python meanwhile."""
    if platform.NAME == "linux":
        import os

        _library().dlopen(os.fsencode(path), os.RTLD_NOW)


def stack_end() -> int:
    """The lowest address of this thread's C stack, or 0 if that cannot be known."""
    if not hasattr(_this_thread, "stack_end"):
        _this_thread.stack_end = _find_stack_end() if platform.NAME == "linux" else 0
    end: int = _this_thread.stack_end
    return end


def _find_stack_end() -> int:
    library, attributes = _library(), ctypes.create_string_buffer(_ATTRIBUTES_SIZE)
    if library.pthread_getattr_np(ctypes.c_size_t(_thread.get_ident()), attributes):
        return 0
    end, size = ctypes.c_size_t(), ctypes.c_size_t()
    library.pthread_attr_getstack(attributes, ctypes.byref(end), ctypes.byref(size))
    library.pthread_attr_destroy(attributes)
    return end.value
