"""The user's input and output devices, on plain byte streams. The REPL refines them for a terminal."""

from __future__ import annotations

import os
from collections.abc import Callable

from .alarm import Alarm
from .image import Image
from .layout import MAX_LINE, OUTPUT, OUTPUT_COUNT, OUTPUT_ROOM, OUTPUT_SIZE
from .throws import Bye, Fault, Throw

Writer = Callable[[bytes], object]
Reader = Callable[[], bytes]


class Output:
    """Standard output, buffered in the image so that native code can add to it, and standard error."""

    def __init__(self, image: Image, out: Writer, err: Writer, buffered: bool = True) -> None:
        self._image = image
        self.out = out
        self.err = err
        image.cells[OUTPUT_ROOM] = OUTPUT_SIZE if buffered else 0

    def write(self, data: bytes) -> None:
        cells = self._image.cells
        start = cells[OUTPUT_COUNT]
        end = start + len(data)
        if end <= cells[OUTPUT_ROOM]:
            self._image.memory[OUTPUT + start : OUTPUT + end] = data
            cells[OUTPUT_COUNT] = end
        else:
            self.flush(data)

    def print(self, text: str) -> None:
        self.write(text.encode(errors="surrogateescape"))

    def flush(self, more: bytes = b"") -> None:
        cells = self._image.cells
        data = self._image.memory[OUTPUT : OUTPUT + cells[OUTPUT_COUNT]] + more
        cells[OUTPUT_COUNT] = 0
        if data:
            _send(self.out, data, "standard output")

    def write_error(self, data: bytes) -> None:
        self.flush()
        _send(self.err, data, "standard error")

    def print_error(self, text: str) -> None:
        self.write_error(text.encode(errors="surrogateescape"))


def _send(writer: Writer, data: bytes, name: str) -> None:
    try:
        writer(data)
    except BrokenPipeError:
        raise Bye(0) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise Fault(Throw.FILE_FAILED, f"cannot write {name}: {cause}") from None


def descriptor_writer(descriptor: int) -> Writer:
    def write(data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[os.write(descriptor, rest) :]

    return write


class Input:
    """The user input device. `read` gives the next bytes there are, or none at the end."""

    def __init__(self, alarm: Alarm, read: Reader, descriptor: int | None = None) -> None:
        self.alarm = alarm
        self.descriptor = descriptor
        self.pending = bytearray()
        self._read = read

    def read_source_line(self) -> bytes | None:
        """A line for the text interpreter, or None at the end of input."""
        return self.read_line()

    def read_line(self) -> bytes | None:
        """A line for the program, without its end, or None at the end of input."""
        searched = 0
        while (end := self.pending.find(b"\n", searched)) < 0:
            searched = len(self.pending)
            if searched > MAX_LINE:
                self.pending.clear()
                raise Fault(Throw.PARSED_STRING_OVERFLOW, f"the limit for a line is {MAX_LINE} bytes")
            if not self._fill():
                if not self.pending:
                    return None
                self.pending += b"\n"
        return self.take(end + 1)[:-1].removesuffix(b"\r")

    def key(self) -> int | None:
        """The next byte, or None at the end of input."""
        return self.take(1)[0] if self.pending or self._fill() else None

    def key_ready(self, seconds: float = 0) -> bool:
        """Is there a byte for `key`, now or within that time?"""
        return bool(self.pending) or (self._readable(seconds) and self._fill())

    def take(self, count: int) -> bytes:
        data = bytes(self.pending[:count])
        del self.pending[:count]
        return data

    def _readable(self, seconds: float | None) -> bool:
        if self.descriptor is None or seconds is None or os.name != "posix":
            return True
        import select

        return bool(select.select([self.descriptor], [], [], seconds)[0])

    def _fill(self) -> bool:
        with self.alarm.waiting():
            try:
                data = self._read() if self._readable(self.alarm.seconds_left()) else b""
            except (OSError, ValueError) as error:
                self._read, self.descriptor = bytes, None  # Once reported, it counts as the end of input.
                raise Fault(Throw.CHARACTER_IO_FAILED, f"cannot read standard input: {error}") from None
            self.pending += data
        return bool(data)
