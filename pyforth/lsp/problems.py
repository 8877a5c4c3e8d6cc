"""The errors, warnings and notes for one file."""

from typing import Literal, NamedTuple

from ..source.sources import EVALUATED, Place

Severity = Literal["error", "warning", "note"]
_MOST = 200  # Of each severity.


class Problem(NamedTuple):
    severity: Severity
    place: Place  # In the file itself.
    message: str
    code: int | str | None
    cause: Place | None  # In a file that is included from there.


class Problems:
    def __init__(self, path: str) -> None:
        self._path = path
        self._found: dict[Severity, dict[object, Problem]] = {"error": {}, "warning": {}, "note": {}}

    def all(self) -> list[Problem]:
        found = (problem for kind in self._found.values() for problem in kind.values())
        return sorted(found, key=lambda problem: (problem.place.line, problem.place.start))

    def has_room(self, severity: Severity) -> bool:
        return len(self._found[severity]) < _MOST

    def add(
        self, severity: Severity, places: list[Place], message: str, code: int | str | None = None
    ) -> None:
        """The places are those of nested input sources, innermost first.

        An included file's first error and note show where it is included. Its warnings are its own affair.
        """
        places = [place for place in places if place.name != EVALUATED]
        own = next((place for place in places if place.name == self._path), None)
        if not own or not self.has_room(severity):
            return
        cause = None if own is places[0] else places[0]
        if not (cause and severity == "warning"):
            problem = Problem(severity, own, f"{cause}: {message}" if cause else message, code, cause)
            self._found[severity].setdefault(
                (own.line, own.start, severity == "warning" and message), problem
            )
