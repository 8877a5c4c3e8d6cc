"""The buffer of an open file, which lies in the image so that native code can read and write through it."""

from __future__ import annotations

from ..machine import layout as at
from ..machine.image import Image

ROOM = at.WINDOW_SIZE - at.WINDOW_DATA
READ_AHEAD = 4096  # Bytes, in a plain file. More would be wasted on a program that seeks.
_FRESH = (bytes(at.WINDOW_DESCRIPTOR * at.CELL) + b"\xff" * at.CELL).ljust(at.WINDOW_OWNER * at.CELL, b"\0")


class _Cell:
    def __init__(self, index: int) -> None:
        self._index = index

    def __get__(self, window: Window, kind: object) -> int:
        return window.cells[window.first + self._index]

    def __set__(self, window: Window, x: int) -> None:
        window.cells[window.first + self._index] = x


class Window:
    """It holds either what has been read ahead or what waits to be written, never both."""

    key = _Cell(at.WINDOW_KEY)  # The id of the file, negated for a source; 0 keeps native code out.
    descriptor = _Cell(at.WINDOW_DESCRIPTOR)  # Where native code may read and write by itself, or -1.
    offset = _Cell(at.WINDOW_OFFSET)  # The position in the file of the first byte of the data.
    next = _Cell(at.WINDOW_NEXT)  # What has been read ahead lies from here
    end = _Cell(at.WINDOW_END)  # up to here.
    count = _Cell(at.WINDOW_COUNT)  # So many bytes wait to be written,
    room = _Cell(at.WINDOW_ROOM)  # and so many may.
    access = _Cell(at.WINDOW_ACCESS)

    def __init__(self, image: Image | None = None, fileid: int = 0) -> None:
        """Without an image it lies apart, and only Python uses it. Native code may have filled it."""
        start = fileid % at.WINDOWS * at.WINDOW_SIZE
        self.memory = image.memory if image else bytearray(at.WINDOW_SIZE)
        self.cells = image.tables if image else memoryview(self.memory).cast("q")
        self.first = start // at.CELL
        self.data = (image.layout.tables if image else 0) + start + at.WINDOW_DATA
        if not self.access:
            self.memory[self.data - at.WINDOW_DATA : self.data - at.WINDOW_DATA + len(_FRESH)] = _FRESH

    @property
    def name(self) -> bytes:
        return bytes(self.memory[self.data - at.WINDOW_DATA + at.WINDOW_NAME : self.data]).partition(b"\0")[0]

    @property
    def position(self) -> int:
        return self.offset + self.next + self.count

    @property
    def unread(self) -> int:
        return self.end - self.next

    def move_to(self, position: int) -> None:
        """Empty it."""
        self.offset, self.next, self.end, self.count = position, 0, 0, 0

    def show(self, data: bytes | bytearray) -> None:
        """Hold the bytes that come next in the file."""
        self.move_to(self.position)
        self.memory[self.data : self.data + len(data)] = data
        self.end = len(data)

    def ahead(self, most: int = ROOM) -> bytes:
        start = self.data + self.next
        return bytes(self.memory[start : start + min(most, self.unread)])

    def take(self, most: int = ROOM) -> bytes:
        data = self.ahead(most)
        self.next += len(data)
        return data

    def line_length(self, most: int) -> int:
        """How many of the next bytes come before a line's end, which is a line feed or a carriage return."""
        start = self.data + self.next
        stop = start + min(most, self.unread)
        for end in (b"\n", b"\r"):
            found = self.memory.find(end, start, stop)
            stop = stop if found < 0 else found
        return stop - start

    def add(self, data: bytes) -> bool:
        """Keep the bytes to be written, if there is room."""
        start = self.count
        if fits := start + len(data) <= self.room:
            self.memory[self.data + start : self.data + start + len(data)] = data
            self.count = start + len(data)
        return fits

    def waiting(self) -> bytes:
        return bytes(self.memory[self.data : self.data + self.count])
