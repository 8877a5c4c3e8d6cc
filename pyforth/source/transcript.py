"""The lines read from the user input device, kept for reports, `help` and `locate` without endless growth."""

from __future__ import annotations

from collections.abc import Sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_RECENT = 1000


class Transcript(Sequence[bytes]):
    """The recent lines, and the older ones that were marked. Any other reads as an empty line."""

    def __init__(self) -> None:
        self._count = 0
        self._lines: dict[int, bytes] = {}
        self._marked: set[int] = set()

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self._count)[index]
        if isinstance(chosen, range):
            return [self._lines.get(number, b"") for number in chosen]
        return self._lines.get(chosen, b"")

    def append(self, line: bytes) -> None:
        self._lines[self._count] = line
        self._count += 1
        leaving = self._count - _RECENT - 1
        if leaving in self._marked:
            self._marked.remove(leaving)
        else:
            self._lines.pop(leaving, None)

    def mark(self) -> None:
        """Keep the newest line for good, with the comment lines above it."""
        number, oldest = self._count - 1, max(0, self._count - _RECENT)
        self._marked.add(number)
        while number > oldest and self._lines[number - 1].lstrip().startswith(b"\\"):
            number -= 1
            self._marked.add(number)
