"""Where source text came from: origins, places in them, and the stack of input sources."""

from __future__ import annotations

import os
from collections.abc import Sequence
from operator import itemgetter

from ..machine import layout as at
from ..machine.image import Image
from .lines import Lines
from .text import printable

PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))

# A place is one cell: origin, line, column. `source-place` in kernel.fs packs it.
_COLUMN_BITS, _LINE_BITS = 16, 24
_PLACED = at.TEXT, at.LENGTH, at.BLK, at.FILE, at.ORIGIN, at.LINE, at.TOKEN, at.TOKEN_LENGTH
_PLACE_CELLS = itemgetter(*((address - at.SOURCE) // at.CELL for address in _PLACED))


def system_path(name: str) -> str:
    """The path of one of the system's sources. In a checkout, kernel.fs lies beside the package."""
    path = os.path.join(PACKAGE, name)
    return path if os.path.exists(path) else os.path.join(os.path.dirname(PACKAGE), name)


class Origin:
    """A file, a string given to pyforth, or the user input device."""

    def __init__(self, name: str, path: str = "", lines: Sequence[bytes] | None = None) -> None:
        self.name = name
        self.path = path
        self.is_systems = lines is None
        self._lines = lines

    @property
    def lines(self) -> Sequence[bytes]:
        """The text as it was loaded. Only the system's own sources are read when first asked for."""
        if self._lines is None:
            with open(system_path(self.name), "rb") as file:
                self._lines = file.read().split(b"\n")
        return self._lines


class Place:
    """A stretch of one line. Lines count from 1; start and length are in bytes."""

    def __init__(
        self, name: str, line: int, text: bytes, start: int, length: int = 0, origin: Origin | None = None
    ) -> None:
        self.origin = origin  # A string or a block has none.
        self.name = name
        self.line = max(0, line)
        self.text = text
        self.start = max(0, min(start, len(text)))
        self.length = max(0, length)

    @property
    def column(self) -> int:
        return len(self.text[: self.start].decode(errors="surrogateescape")) + 1

    @property
    def word(self) -> str:
        return self.text[self.start : self.start + self.length].decode(errors="surrogateescape")

    def __str__(self) -> str:
        return f"{printable(self.name)}:{self.line}:{self.column}"


EVALUATED = "<evaluate>"
CONSOLE = 1  # The origin of the user input device. Origin 0 stands for none.


class Sources:
    def __init__(self, vm: Image) -> None:
        self.image = vm
        self.origins = [Origin("<system>", lines=[]), Origin("<stdin>", lines=[])]
        self.include_path: list[str] = []
        self.included: dict[str, int] = {}  # Real path -> `here` when it was included.
        self.unsaved: dict[str, bytes] = {}  # Real path -> an editor's text, which stands for the file.
        self._thrown_at: list[Place] = []
        self._latest: dict[tuple[str, str], int] = {}  # The name and path of a file -> its newest origin.

    def add(self, name: str, path: str, text: bytes) -> int:
        """The number of an origin for the text. A file that is included again, unchanged, is kept once."""
        number = self._latest.get((name, path), 0)
        known = self.origin(number)
        same_file = (known.name, known.path) == (name, path)
        if same_file and isinstance(known.lines, Lines) and known.lines.text == text:
            return number
        self.origins.append(Origin(name, path, Lines(text)))
        if path:
            self._latest[name, path] = len(self.origins) - 1
        return len(self.origins) - 1

    def origin(self, number: int) -> Origin:
        return self.origins[number if 0 <= number < len(self.origins) else 0]

    def split(self, place: int) -> tuple[Origin, int, int]:
        """The origin, line and byte offset in a packed place."""
        rest, start = divmod(place, 1 << _COLUMN_BITS)
        number, line = divmod(rest, 1 << _LINE_BITS)
        return self.origin(number), line, start

    def unpack(self, place: int) -> Place:
        origin, line, start = self.split(place)
        text = origin.lines[line - 1] if 0 < line <= len(origin.lines) else b""
        return Place(origin.name, line, text, start, len(b"".join(text[start:].split(None, 1)[:1])), origin)

    def places(self) -> list[Place]:
        """The word being interpreted in each input source, innermost first."""
        vm = self.image
        depth = max(0, min(vm.fetch(at.SOURCE_DEPTH), at.MAX_SOURCES))
        saved = [at.SAVED_SOURCES + index * at.SOURCE_FRAME for index in reversed(range(depth))]
        return [place for frame in [at.SOURCE, *saved] if (place := self._place(frame - at.SOURCE))]

    def keep_place(self) -> None:
        """A throw is closing the input source. Of the strings, a report shows only the innermost."""
        vm, place = self.image, self._place(0)
        notes = vm.fetch(at.THROW_NOTES)
        if place and (vm.fetch(at.FILE) or vm.fetch(at.BLK)):
            self._thrown_at = [*(self._thrown_at if notes & at.HAS_PLACES else ()), place]
            vm.store(at.THROW_NOTES, notes | at.HAS_PLACES)
        elif place and not notes & (at.HAS_PLACES | at.HAS_STRING):
            for index, x in enumerate((len(place.text), place.start, place.length)):
                vm.store(at.EXCERPT + index * at.CELL, x)
            vm.write(at.EXCERPT + 3 * at.CELL, place.text)
            vm.store(at.THROW_NOTES, notes | at.HAS_STRING)

    def kept_places(self, notes: int) -> list[Place]:
        """Those of the input sources that the last throw has closed."""
        count, start, size = (self.image.fetch(at.EXCERPT + index * at.CELL) for index in range(3))
        text = self.image.read(at.EXCERPT + 3 * at.CELL, at.EXCERPT_SIZE)[:count]
        string = [Place(EVALUATED, 1, text, start, size)] if notes & at.HAS_STRING else []
        return string + (self._thrown_at if notes & at.HAS_PLACES else [])

    def current(self) -> Place:
        """The word being interpreted in the innermost source that is not a string."""
        place = self._place(0)
        if place and place.name != EVALUATED:
            return place
        outer = (place for place in self.places() if place.name != EVALUATED)
        return next(outer, Place(self.origins[0].name, 0, b"", 0))

    def _place(self, shift: int) -> Place | None:
        vm = self.image
        frame = vm.cells[(at.SOURCE + shift) >> 3 : (at.SOURCE + shift + at.SOURCE_FRAME) >> 3].tolist()
        address, length, block, file, origin, line, start, size = _PLACE_CELLS(frame)
        if not at.PAGE <= address <= address + length <= vm.end:
            return None
        if file:
            known = self.origin(origin)
            return Place(known.name, line, vm.read(address, min(length, at.MAX_LINE)), start, size, known)
        if block:
            row, start = divmod(max(0, min(start, length - 1)), 64)
            return Place(f"block {block}", row + 1, vm.read(address + row * 64, min(64, length)), start, size)
        skipped = max(
            0, min(start, length) - at.EXCERPT_SIZE // 2
        )  # A string can be huge, and nested thousands deep.
        return Place(
            EVALUATED,
            1,
            vm.read(address + skipped, min(length - skipped, at.EXCERPT_SIZE)),
            start - skipped,
            size,
        )
