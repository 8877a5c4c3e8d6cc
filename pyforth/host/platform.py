"""What differs between operating systems. Others ask here, so that a test can fake another system."""

from __future__ import annotations

import mmap
import os
import stat
import sys
import time

NAME = sys.platform
_LONGEST_POLL = 1000.0  # Seconds.
_NAP = 0.01


def is_windows() -> bool:
    return NAME == "win32"


# Memory.


def reserve(size: int) -> mmap.mmap:
    """Zeroed memory of this process alone. Pages cost nothing until they are touched."""
    if is_windows():
        return mmap.mmap(-1, size)
    return mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE | _no_reserve())


def _no_reserve() -> int:
    """Python names this flag only from 3.13 on."""
    is_known = NAME == "linux" and processor() in ("x86_64", "aarch64")
    return getattr(mmap, "MAP_NORESERVE", 0x4000 if is_known else 0)


def has_room(size: int) -> bool:
    """Would the host give this process that much more address space?"""
    try:
        reserve(size).close()
    except (OSError, OverflowError):
        return False
    return True


# Folders.


def cache_folder() -> str | None:
    usual = {"darwin": "Library/Caches", "win32": "AppData/Local"}.get(NAME, ".cache")
    return _own_folder("XDG_CACHE_HOME", usual)


def state_folder() -> str | None:
    return _own_folder("XDG_STATE_HOME", ".local/state")


def _own_folder(variable: str, usual: str) -> str | None:
    """By the XDG rules, a variable that holds no absolute path is ignored. None if there is no home."""
    base = os.environ.get(variable, "")
    if not os.path.isabs(base):
        home = os.path.expanduser("~")
        base = os.path.join(home, usual)
        if not (os.path.isabs(home) and os.environ.get("HOME") != "" and os.path.isdir(home)):
            return None
    return os.path.join(base, "pyforth")


def make_folder(path: str) -> None:
    """Make it, and any that are missing above it, for this user alone."""
    if not os.path.isdir(path):
        if not os.path.exists(above := os.path.dirname(path)):
            make_folder(above)
        os.makedirs(path, mode=0o700, exist_ok=True)


def is_only_ours(status: os.stat_result) -> bool:
    """Can no other user change the file or folder?"""
    return is_windows() or (status.st_uid == os.geteuid() and not status.st_mode & 0o022)


# Descriptors.


def flags(*names: str) -> int:
    """Those of the named flags of `os.open` that this system has."""
    return sum(getattr(os, name, 0) for name in names)


def read_at(descriptor: int, count: int, offset: int) -> bytes:
    if not is_windows():
        return os.pread(descriptor, count, offset)
    os.lseek(descriptor, offset, os.SEEK_SET)
    return os.read(descriptor, count)


def write_at(descriptor: int, data: bytes | memoryview, offset: int) -> int:
    if not is_windows():
        return os.pwrite(descriptor, data, offset)
    os.lseek(descriptor, offset, os.SEEK_SET)
    return os.write(descriptor, data)


def can_unblock() -> bool:
    """Can a pipe be made not to block?"""
    return not is_windows() and hasattr(os, "set_blocking")


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def descriptor_limit() -> int:
    """How many files the process may have open, or 0 if that is not known."""
    return 0 if is_windows() else max(0, os.sysconf("SC_OPEN_MAX"))


def is_ready(descriptor: int, seconds: float, writing: bool = False) -> bool:
    """Can it be read, or written, without blocking: now or within that time? An end or an error counts."""
    seconds = min(seconds, _LONGEST_POLL)
    if is_windows():
        end = time.monotonic() + seconds
        while not (ready := writing or _has_windows_input(descriptor)) and time.monotonic() < end:
            time.sleep(_NAP)
        return ready
    import select

    if NAME == "darwin" and os.isatty(descriptor):  # Its `poll` does not serve terminals.
        return any(select.select([descriptor] * (not writing), [descriptor] * writing, [], seconds))
    poll = select.poll()  # Unlike `select`, it takes a descriptor of any number.
    poll.register(descriptor, select.POLLOUT if writing else select.POLLIN)
    return bool(poll.poll(seconds * 1000))


def _has_windows_input(descriptor: int) -> bool:
    from importlib import import_module

    runtime = import_module("msvcrt")
    if os.isatty(descriptor):
        return bool(runtime.kbhit())
    try:
        is_pipe = stat.S_ISFIFO(os.fstat(descriptor).st_mode)
        return not is_pipe or import_module("_winapi").PeekNamedPipe(runtime.get_osfhandle(descriptor))[0] > 0
    except OSError:
        return True


# Terminals, and the C library.


def is_dumb_terminal() -> bool:
    return os.environ.get("TERM", "vt100" if is_windows() else "") in ("", "dumb", "unknown")


def c_library_name() -> str | None:
    """What to give `ctypes.CDLL`. None stands for what the process has loaded."""
    return "ucrtbase" if is_windows() else None


def has_gnu_libc() -> bool:
    try:
        return NAME == "linux" and bool(os.confstr("CS_GNU_LIBC_VERSION"))
    except (OSError, ValueError):
        return False


def processor() -> str:
    return os.environ.get("PROCESSOR_ARCHITECTURE", "") if is_windows() else os.uname().machine
