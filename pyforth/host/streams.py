"""The kinds of open file: plain ones, pipes and devices, folders, and the standard streams."""

from __future__ import annotations

import errno
import os
import stat
from contextlib import suppress

from ..machine.layout import NAMES_FILES, STDERR, STDIN, STDOUT
from . import platform, waiting
from .files import OpenFile
from .machine import Machine, Part
from .window import ROOM, Window

# Nothing blocks in the host's calls, where the time limit could not end it.
ALWAYS = platform.flags("O_NONBLOCK", "O_NOCTTY", "O_BINARY")
_RETRY_SECONDS = 0.01


def open_file(vm: Machine, window: Window, path: str, access: int, creation: int = 0) -> Device:
    """Open a path. `access` is one of os.O_RDONLY, O_WRONLY and O_RDWR; `creation` holds any other flags."""
    if (access != os.O_RDONLY or creation) and path != os.devnull:
        vm.check_change()
    if vm.read_only and _is_special(path):
        raise OSError(errno.EACCES, vm.refusal("reading pipes and devices"))
    descriptor = _open_descriptor(vm, path, access | creation | ALWAYS)
    status = os.fstat(descriptor)
    if stat.S_ISDIR(status.st_mode):
        os.close(descriptor)
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    is_plain = stat.S_ISREG(status.st_mode) or path == os.devnull
    return (_PlainFile if is_plain else Device)(vm, window, path, descriptor, access)


def let_native_code_open(vm: Machine) -> None:
    """Python's audit hooks do not see such files, so this is for a process that is pyforth's own."""
    if vm.files_allowed and not vm.read_only:
        vm.files.adopt = lambda x: _PlainFile(vm, x, os.fsdecode(x.name), x.descriptor, x.access - 1)
        vm.cells[NAMES_FILES] = 1


def _is_special(path: str) -> bool:
    """Could merely opening or reading it wait, or take what is another's? Those in /proc only look plain."""
    kind = os.stat(path).st_mode
    is_plain = stat.S_ISREG(kind) or stat.S_ISDIR(kind) or path == os.devnull
    return not is_plain or os.path.realpath(path).startswith(("/proc/", "/sys/"))


def _open_descriptor(vm: Machine, path: str, flags: int) -> int:
    while True:
        try:
            return os.open(path, flags, 0o666)
        except OSError as error:
            pipe_lacks_reader = error.errno == errno.ENXIO and stat.S_ISFIFO(os.stat(path).st_mode)
            if not pipe_lacks_reader:
                raise
        waiting.sleep(vm.alarm, _RETRY_SECONDS)


class Device(OpenFile):
    """A pipe or a device. Writing is not buffered, so a failure shows at once and closing never waits."""

    def __init__(self, vm: Machine, window: Window, name: str, descriptor: int, access: int) -> None:
        super().__init__(name, window)
        self._vm = vm
        self._descriptor = descriptor
        self._access = access

    def _need(self, access: int) -> None:
        if self._access not in (access, os.O_RDWR):
            raise OSError(errno.EBADF, f"not open for {'reading' if access == os.O_RDONLY else 'writing'}")

    def _wait(self, writing: bool) -> None:
        waiting.wait_for(self._vm.alarm, self._descriptor, writing)

    def _fetch(self, count: int) -> bytes:
        self._need(os.O_RDONLY)
        self._vm.before_reading()
        while True:
            self._wait(writing=False)
            with suppress(BlockingIOError):
                return os.read(self._descriptor, count)

    def _deliver(self, data: bytes, position: int) -> None:
        self._need(os.O_WRONLY)
        rest = memoryview(data)
        while rest:
            try:
                rest = rest[os.write(self._descriptor, rest) :]
            except BlockingIOError:
                self._wait(writing=True)

    def read_at(self, position: int, count: int) -> bytes:
        """Past the window, as `write_at` goes."""
        return platform.read_at(self._descriptor, count, position)

    def write_at(self, position: int, data: bytes) -> None:
        written = 0
        while written < len(data):
            written += platform.write_at(self._descriptor, memoryview(data)[written:], position + written)

    def is_ready(self) -> bool:
        return self.window.unread > 0 or platform.is_ready(self._descriptor, 0)

    def close(self) -> None:
        try:
            self.flush()
        finally:
            os.close(self._descriptor)

    def size(self) -> int:
        self.flush()
        return os.fstat(self._descriptor).st_size

    def resize(self, size: int) -> None:
        self._need(os.O_WRONLY)
        self.flush()
        os.ftruncate(self._descriptor, size)


class _PlainFile(Device):
    """Each access names its position, so to do one twice does no harm. Native code relies on that."""

    is_seekable = True

    def __init__(self, vm: Machine, window: Window, name: str, descriptor: int, access: int) -> None:
        super().__init__(vm, window, name, descriptor, access)
        window.descriptor = descriptor
        window.room = 0 if access == os.O_RDONLY else ROOM

    def _fetch(self, count: int) -> bytes:
        self._need(os.O_RDONLY)
        return self.read_at(self.window.position, count)

    def _deliver(self, data: bytes, position: int) -> None:
        self._need(os.O_WRONLY)
        self.write_at(position, data)


class Folder(OpenFile):
    """A folder reads as a file whose lines are the names in it. A name that does not fit is an error."""

    def __init__(self, window: Window, path: str) -> None:
        super().__init__(path, window)
        self._names = sorted(os.listdir(os.fsencode(path)), reverse=True)

    def _fetch(self, count: int) -> bytes:
        return b""

    def read_line(self, room: int) -> bytes | None:
        if self._names and len(self._names[-1]) > room:
            raise OSError(errno.ENAMETOOLONG, f"the next name takes {len(self._names[-1])} bytes")
        return self._names.pop() if self._names else None


class _StandardStream(OpenFile):
    """One of the three that `key` and `type` share. It stays open, and has no position."""

    def __init__(self, vm: Machine, name: str, window: Window) -> None:
        super().__init__(name, window)
        self._vm = vm

    def flush(self) -> None:
        self._vm.output.flush()


class _StandardInput(_StandardStream):
    def has_more(self, wanted: int = 1) -> bool:
        return self.window.unread > 0 or self._vm.input.lend()

    def is_ready(self) -> bool:
        return self._vm.input.key_ready()


class _StandardOutput(_StandardStream):
    def write(self, data: bytes) -> None:
        self._vm.output.write(data)


class _StandardError(_StandardStream):
    def write(self, data: bytes) -> None:
        self._vm.output.write_error(data)


class StandardStreams(Part):
    """A machine's standard streams by file id."""

    def __init__(self, vm: Machine) -> None:
        self.open: dict[int, OpenFile] = {
            STDIN: _StandardInput(vm, "standard input", vm.input.window),
            STDOUT: _StandardOutput(vm, "standard output", Window()),
            STDERR: _StandardError(vm, "standard error", Window()),
        }
