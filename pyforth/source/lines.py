"""The lines of a source text, for reports, `help` and `locate`. Most texts are never asked for one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PAGE = 4096


class Lines(Sequence[bytes]):
    """Like `text.split(b"\\n")`, but it splits one page at a time, so a line costs no memory of its own."""

    def __init__(self, text: bytes) -> None:
        self.text = text
        self._page = -1
        self._page_lines: list[bytes] = []

    @cached_property
    def _pages(self) -> tuple[list[int], list[int]]:
        """The number of the first line of each page, and its offset. The last entries mark the end."""
        text, firsts, starts = self.text, [0], [0]
        while (start := starts[-1]) <= len(text):
            end = text.find(b"\n", start + _PAGE)
            end = len(text) if end < 0 else end
            firsts.append(firsts[-1] + text.count(b"\n", start, end) + 1)
            starts.append(end + 1)
        return firsts, starts

    def __len__(self) -> int:
        return self._pages[0][-1]

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        return list(map(self._line, chosen)) if isinstance(chosen, range) else self._line(chosen)

    def _line(self, number: int) -> bytes:
        from bisect import bisect_right

        firsts, starts = self._pages
        page = bisect_right(firsts, number) - 1
        if page != self._page:
            self._page, self._page_lines = page, self.text[starts[page] : starts[page + 1] - 1].split(b"\n")
        return self._page_lines[number - firsts[page]]
