"""The table of open files, and the iors that say what went wrong with one."""

from __future__ import annotations

import errno
import io
import os
import re
from collections.abc import Callable

from ..machine.layout import MAX_OPEN_FILES
from ..machine.throws import MEANINGS, Fault, Throw

STDIN, STDOUT, STDERR = 1, 2, 3
_FIRST_IOR = -512
_ERRNOS = 1000
_LINE_END = re.compile(rb"[\r\n]")
_LOOK_AHEAD = 4096
_SPARE_DESCRIPTORS = 16


class Messages:
    """The text of each throw code. That of an ior names the file of its latest failure."""

    def __init__(self) -> None:
        self.texts: dict[int, str] = {}

    def ior(self, error: OSError, name: str) -> int:
        code = _FIRST_IOR - (error.errno or errno.EIO)
        self.texts[code] = f"{name}: {error.strerror or error}"
        return code

    def text(self, code: int) -> str:
        if code not in self.texts and 0 < _FIRST_IOR - code < _ERRNOS:
            return os.strerror(_FIRST_IOR - code)
        return self.texts.get(code) or MEANINGS.get(code, "uncaught exception")


class OpenFile:
    """What a file id stands for. Its methods raise OSError."""

    def __init__(self, name: str, stream: io.BufferedIOBase) -> None:
        self.name = name
        self.stream = stream

    def peek(self) -> bytes:
        """Some of the bytes that come next, left unread. There are none only at the end."""
        if isinstance(self.stream, io.BufferedReader | io.BufferedRandom):
            return self.stream.peek()
        data = self.read(_LOOK_AHEAD)
        self.stream.seek(-len(data), os.SEEK_CUR)
        return data

    def read(self, count: int) -> bytes:
        """That many bytes, or fewer at the end."""
        if not self.stream.readable():
            raise OSError(errno.EBADF, "not open for reading")
        return self.stream.read(count)

    def read_line(self, room: int) -> bytes | None:
        """At most `room` bytes of a line, or None at the end. Its end is taken only if room is left."""
        ahead = self.peek()
        if not ahead:
            return None
        line = bytearray()
        while ahead and (wanted := min(room - len(line), len(ahead))):
            if end := _LINE_END.search(ahead, 0, wanted):
                line += self.read(end.end())
                if line.pop() == ord("\r") and self.peek().startswith(b"\n"):
                    self.read(1)
                break
            line += self.read(wanted)
            ahead = self.peek() if len(line) < room else b""
        return bytes(line)

    def write(self, data: bytes) -> None:
        self._check_writable()
        self.stream.write(data)

    def flush(self) -> None:
        self.stream.flush()

    def close(self) -> None:
        self.stream.close()

    def position(self) -> int:
        self._check_seekable()
        return self.stream.tell()

    def seek(self, position: int) -> None:
        self._check_seekable()
        self.stream.seek(position)

    def size(self) -> int:
        if isinstance(self.stream, io.BytesIO):
            return len(self.stream.getvalue())
        self.flush()
        return os.fstat(self.stream.fileno()).st_size

    def resize(self, size: int) -> None:
        self._check_writable()
        self.stream.truncate(size)

    def _check_writable(self) -> None:
        if isinstance(self.stream, io.BytesIO) or not self.stream.writable():
            raise OSError(errno.EBADF, "not open for writing")

    def _check_seekable(self) -> None:
        if not self.stream.seekable():
            raise OSError(errno.ESPIPE, "a pipe or a terminal has no position")


class Files:
    """Open files by file id. Ids are never reused, so a stale one cannot reach another file."""

    def __init__(self) -> None:
        self.open: dict[int, OpenFile] = {}
        self._last = STDERR
        self._failures: list[str] = []  # Those of the last flush. One that lasts is reported only once.

    def check_room(self) -> None:
        """Refuse one more file unless the system keeps some descriptors, to load its modules with."""
        if len(self.open) >= MAX_OPEN_FILES:
            raise OSError(errno.EMFILE, f"the limit is {MAX_OPEN_FILES} open files")
        if os.name == "posix":
            lowest_free = os.pipe()
            for descriptor in lowest_free:
                os.close(descriptor)
            if 0 < (limit := os.sysconf("SC_OPEN_MAX")) <= max(lowest_free) + _SPARE_DESCRIPTORS:
                raise OSError(errno.EMFILE, f"too many open files: the host's limit is {limit}")

    def add(self, file: OpenFile) -> int:
        self._last += 1
        self.open[self._last] = file
        return self._last

    def flush(self) -> None:
        self._each(lambda file: file.flush())

    def close(self) -> None:
        try:
            self._each(lambda file: file.close())
        finally:
            self.open.clear()

    def _each(self, action: Callable[[OpenFile], None]) -> None:
        told, self._failures = self._failures, []
        for file in self.open.values():
            try:
                action(file)
            except OSError as error:
                self._failures.append(f"{file.name}: {error.strerror}")
        if news := [failure for failure in self._failures if failure not in told]:
            raise Fault(Throw.FILE_FAILED, "; ".join(news))
