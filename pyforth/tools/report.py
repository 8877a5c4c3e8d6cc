"""The report of an uncaught throw: what went wrong, where in the source, and through which words."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from itertools import groupby

from ..host.machine import Machine, Part
from ..machine import layout as at
from ..machine.throws import Fault, Throw, Uncaught
from ..primitives.include import LIBRARIES
from ..source.sources import EVALUATED, Place
from ..source.text import printable
from . import structures
from .callers import Callers
from .hints import find_hint
from .hints.scene import Hint, Scene

QUIT = -56  # At the prompt, this throw abandons what is open, and no more.
_MOST_ROWS = 12  # Of a chain of includes, or of callers.
_WIDEST = 100  # Characters of a source line, on each side of the caret.


class Report:
    def __init__(self, code: int, message: str) -> None:
        self.code = code
        self.message = message
        self.places: list[Place] = []  # Innermost first.
        self.callers: list[str] = []  # Innermost first.
        self.more_callers = False
        self.cause: BaseException | None = None
        self.hint: Hint | None = None  # That for an undefined word is part of the message too.

    @property
    def place(self) -> Place | None:
        """The innermost place that is not in an evaluated string."""
        return next((place for place in self.places if place.name != EVALUATED), None)

    def __str__(self) -> str:
        place = self.place
        lines = [f"{place or 'pyforth'}: error: {self.message} ({self.code})"]
        if place:
            lines += _excerpt(place)
        if self.places and self.places[0] is not place:
            lines += ["  while evaluating", *_excerpt(self.places[0])]
        outer = [other for other in self.places if other.name != EVALUATED][1:]
        lines += _rows(f"included from {other}" for other in outer)
        lines += _rows(f"{'called by' if index else 'in'} {name}" for index, name in enumerate(self.callers))
        lines += ["  ..."] * self.more_callers
        if self.hint and self.code != Throw.UNDEFINED_WORD:
            lines.append(f"  hint: {printable(self.hint.text)}")
        if self.hint and self.hint.place:
            lines += [f"{self.hint.place}: note: {self.hint.note}", *_excerpt(self.hint.place)]
        return "\n".join(lines)


class Reporter(Part):
    """Reports the throws that the prompt and `--test` go on after, and remembers the last for the editor."""

    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self.count = 0
        self.ended_definition = False

    def report_throw(self) -> None:
        vm = self._vm
        code = vm.fetch(at.THROWN)
        self.count += 1
        self.ended_definition = bool(structures.variable(vm, "innermost"))
        if code not in (Throw.ABORTED, QUIT):
            vm.output.print_error(f"{report(vm, Uncaught(code))}\n")


def report(vm: Machine, error: Uncaught | Fault) -> Report:
    """Describe the throw that has just ended a run or a line, or a fault raised outside any run."""
    notes = vm.fetch(at.THROW_NOTES) if isinstance(error, Uncaught) else 0
    fault = error if isinstance(error, Fault) else vm.faults.last if notes & at.HAS_FAULT else None
    result = Report(error.code, printable(vm.messages.text(error.code)))
    result.cause = fault.__cause__ if fault else None
    sources = vm.sources
    with suppress(Fault):  # The program may have damaged what is read here; the rest is still worth having.
        result.places = sources.kept_places(notes) + sources.places()
        if fault and fault.place:
            result.places[:1] = [sources.unpack(fault.place)]
        detail = fault.detail if fault else ""
        meaning, result.message = result.message, _message(vm, result, detail)
        scenes = [Scene(vm, meaning, detail, (result.places or [sources.current()])[0])]
        if isinstance(error, Uncaught):
            callers = Callers(vm, at_item=fault is not None)
            result.callers = [caller.text for caller in callers.all]
            result.more_callers = bool(result.callers) and callers.is_cut
            if call := _own_call(callers):
                scenes.insert(0, Scene(vm, meaning, detail, call, is_call=True))
        _add_hint(result, detail, scenes)
    return result


def _own_call(callers: Callers) -> Place | None:
    """The innermost call in the program's own text, unless the throw came from a text that it interprets."""
    calls = (caller.call for caller in callers.all if caller.call and not callers.is_interpreting)
    return next((call for call in calls if not call.name.startswith(LIBRARIES)), None)


def _add_hint(result: Report, detail: str, scenes: list[Scene]) -> None:
    if result.code != Throw.UNDEFINED_WORD:
        result.hint = find_hint(result.code, scenes)
    elif 0 < len(detail) <= at.MAX_NAME and " " not in detail:  # Or the compiler has said more already.
        result.hint = find_hint(result.code, scenes)
        result.message += f"; {printable(result.hint.text)}" if result.hint else ""


def _message(vm: Machine, result: Report, detail: str) -> str:
    if result.code == Throw.ABORTED_WITH_TEXT:
        return (
            printable(vm.text(vm.fetch(at.ABORT_TEXT + at.CELL), vm.fetch(at.ABORT_TEXT))) or result.message
        )
    detail = detail or _limit(vm, result.code)
    return f"{result.message}: {printable(detail)}" if detail else result.message.removeprefix(": ")


def _limit(vm: Machine, code: int) -> str:
    """For a throw that says that a stack or a heap is full: its size, and the option that sets that."""
    layout = vm.layout
    limits: dict[int, str] = {
        Throw.STACK_OVERFLOW: f"{len(vm.data)} cells; --data-stack",
        Throw.FLOAT_STACK_OVERFLOW: f"{len(vm.floats)} floats; --data-stack",
        Throw.RETURN_STACK_OVERFLOW: f"{len(vm.returns)} cells, and twice that for locals; --return-stack",
        Throw.DICTIONARY_OVERFLOW: f"{layout.heap - at.DATA_SPACE} bytes of data space; --memory",
        **dict.fromkeys(
            (Throw.ALLOCATE_FAILED, Throw.RESIZE_FAILED),
            f"a heap of {layout.closures - layout.heap} bytes; --memory",
        ),
    }
    return f"the limit is {limits[code]} sets it" if code in limits else ""


def _rows(texts: Iterable[str]) -> list[str]:
    counted = ((text, len(list(run))) for text, run in groupby(texts))
    rows = [f"  {text}" + (f", {count} times" if count > 1 else "") for text, count in counted]
    if len(rows) > _MOST_ROWS:
        rows[_MOST_ROWS - 3 : -2] = [f"  ... {len(rows) - _MOST_ROWS + 1} more"]
    return rows


def _excerpt(place: Place) -> list[str]:
    """The line, and carets under the word."""
    stop = place.start + place.length
    before, word, after = (
        printable(part.decode(errors="surrogateescape"))
        for part in (
            place.text[max(0, place.start - 5 * _WIDEST) : place.start],
            place.text[place.start : stop][: 5 * _WIDEST],
            place.text[stop : stop + 5 * _WIDEST],
        )
    )
    if not (before + word + after).strip():
        return []
    before = "..." + before[-_WIDEST:] if len(before) > _WIDEST else before
    rest = (word + after).rstrip()
    rest = rest[:_WIDEST] + "..." if len(rest) > _WIDEST else rest
    return [f"    {before}{rest}", f"    {' ' * _width(before)}{'^' * max(1, _width(word[:_WIDEST]))}"]


def _width(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
