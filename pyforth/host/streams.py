"""Opening the host's files, and the kinds that are not plain: pipes, devices and the standard streams."""

from __future__ import annotations

import errno
import io
import os
import stat
import time

from ..machine.alarm import Alarm
from .files import STDERR, STDIN, STDOUT, OpenFile
from .machine import Machine, Part

TYPE_CHECKING = False
if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

# Nothing blocks in the host's calls, where the time limit could not end it.
_ALWAYS = getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_NOCTTY", 0) | getattr(os, "O_BINARY", 0)
_MODES = {os.O_RDONLY: "r", os.O_WRONLY: "w", os.O_RDWR: "r+"}
_RETRY_SECONDS = 0.01


def open_file(alarm: Alarm, path: str, access: int, creation: int = 0) -> OpenFile:
    """Open a path. `access` is one of os.O_RDONLY, O_WRONLY and O_RDWR; `creation` holds any other flags."""
    descriptor = _open_descriptor(alarm, path, access | creation | _ALWAYS)
    kind = os.fstat(descriptor).st_mode
    if stat.S_ISDIR(kind):
        os.close(descriptor)
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not stat.S_ISREG(kind):
        return _Device(path, _WaitingIO(descriptor, _MODES[access], alarm))
    raw = io.FileIO(descriptor, _MODES[access])
    if access == os.O_RDWR:
        return OpenFile(path, io.BufferedRandom(raw))
    return OpenFile(path, io.BufferedReader(raw) if access == os.O_RDONLY else io.BufferedWriter(raw))


def _open_descriptor(alarm: Alarm, path: str, flags: int) -> int:
    while True:
        try:
            return os.open(path, flags, 0o666)
        except OSError as error:
            pipe_lacks_reader = error.errno == errno.ENXIO and stat.S_ISFIFO(os.stat(path).st_mode)
            if not pipe_lacks_reader:
                raise
        with alarm.waiting():
            time.sleep(_RETRY_SECONDS)


class _WaitingIO(io.FileIO):
    """A descriptor that may not be ready. Ctrl-C and the time limit end the wait."""

    def __init__(self, descriptor: int, mode: str, alarm: Alarm) -> None:
        super().__init__(descriptor, mode)
        self._alarm = alarm

    def readinto(self, buffer: WriteableBuffer, /) -> int:
        while True:
            if self._ready(reading=True) and (count := super().readinto(buffer)) is not None:
                return count

    def write_all(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            if self._ready(reading=False):
                rest = rest[self.write(rest) or 0 :]

    def _ready(self, reading: bool) -> bool:
        if os.name != "posix":
            return True
        import select

        readers, writers = ([self], []) if reading else ([], [self])
        with self._alarm.waiting():
            return any(select.select(readers, writers, [], self._alarm.seconds_left()))


class _Device(OpenFile):
    """A pipe or a device. Writing is not buffered, so closing never has to wait."""

    def __init__(self, name: str, raw: _WaitingIO) -> None:
        super().__init__(name, io.BufferedReader(raw) if raw.readable() else io.BufferedWriter(raw))
        self._raw = raw

    def write(self, data: bytes) -> None:
        if not self._raw.writable():
            raise OSError(errno.EBADF, "not open for writing")
        self._raw.write_all(data)


class _StandardStream(OpenFile):
    """One of the three that `key` and `type` share. It stays open, and has no position."""

    def __init__(self, name: str, vm: Machine) -> None:
        super().__init__(name, io.BufferedIOBase())
        self._vm = vm

    def flush(self) -> None:
        self._vm.output.flush()

    def close(self) -> None:
        self.flush()

    def size(self) -> int:
        return self.position()


class _StandardInput(_StandardStream):
    def peek(self) -> bytes:
        return bytes(self._pending()[:4096])

    def read(self, count: int) -> bytes:
        data = bytearray()
        while len(data) < count and self._pending():
            data += self._vm.input.take(count - len(data))
        return bytes(data)

    def _pending(self) -> bytearray:
        """The input that has arrived, after waiting for some. A terminal gives whole lines, edited."""
        source = self._vm.input
        if not source.pending:
            self.flush()
            if source.descriptor is not None and os.isatty(source.descriptor):
                if (line := source.read_line()) is not None:
                    source.pending[:0] = line + b"\n"
            elif (byte := source.key()) is not None:
                source.pending.insert(0, byte)
        return source.pending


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
            STDIN: _StandardInput("standard input", vm),
            STDOUT: _StandardOutput("standard output", vm),
            STDERR: _StandardError("standard error", vm),
        }
