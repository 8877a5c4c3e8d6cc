"""From pyforth's places to an editor's, which count lines from 0 and columns in units of its encoding."""

import codecs
import os
from functools import cache

Span = tuple[str, int, int, int]  # A file's real path, a line, and the columns of the start and the end.

real_path = cache(os.path.realpath)


class Columns:
    def __init__(self, encoding: str, unsaved: dict[str, bytes]) -> None:
        self._codec, self._size = {"utf-8": ("utf-8", 1), "utf-32": ("utf-32-le", 4)}.get(
            encoding, ("utf-16-le", 2)
        )
        # The text interpreter never sees a byte-order mark, but some editors count it.
        self._marked = {path for path, text in unsaved.items() if text.startswith(codecs.BOM_UTF8)}

    def units(self, text: bytes) -> int:
        """A byte that is not UTF-8 counts as a character, as it is in a legacy code page."""
        if text.isascii():
            return len(text)
        return len(text.decode(errors="surrogateescape").encode(self._codec, "replace")) // self._size

    def span(self, name: str, line: int, text: bytes, start: int, end: int) -> Span:
        """That of some bytes of the text of a line."""
        path = real_path(name)
        first = self.units(codecs.BOM_UTF8 * (line == 1 and path in self._marked) + text[:start])
        return path, max(0, line - 1), first, first + self.units(text[start:end])

    def before(self, text: str, column: int) -> str:
        """What a line has before an editor's column."""
        data = text.encode(self._codec, "replace")[: column * self._size]
        return data.decode(self._codec, "ignore").removeprefix("\ufeff")
