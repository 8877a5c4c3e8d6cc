"""The report of an uncaught throw: what went wrong, where in the source, and through which words."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault, Throw, Uncaught
from ..primitives.declare import Kind
from ..source.sources import EVALUATED, Place
from ..source.text import printable
from ..threads import thread
from .hints import limit_hint, undefined_hint

_MOST_ROWS = 12  # Of a chain of includes, or of callers.
_PARTS: dict[Kind | None, str] = {Kind.DOES_PART: "the does> part of", Kind.CLOSURE: "a closure in"}
_WIDEST = 100  # Characters of a source line, on each side of the caret.


class Report:
    def __init__(self, code: int, message: str) -> None:
        self.code = code
        self.message = message
        self.places: list[Place] = []  # Innermost first.
        self.callers: list[str] = []  # Innermost first.
        self.more_callers = False
        self.cause: BaseException | None = None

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
        return "\n".join(lines + ["  ..."] * self.more_callers)


def report(vm: Machine, error: Uncaught | Fault) -> Report:
    """Describe the throw that has just ended a run or a line, or a fault raised outside any run."""
    notes = vm.fetch(at.THROW_NOTES) if isinstance(error, Uncaught) else 0
    fault = error if isinstance(error, Fault) else vm.faults.last if notes & at.HAS_FAULT else None
    result = Report(error.code, printable(vm.messages.text(error.code)))
    result.cause = fault.__cause__ if fault else None
    sources = vm.sources
    with suppress(Fault):  # The program may have damaged what is read here; the rest is still worth having.
        result.places = (sources.thrown_at if notes & at.HAS_PLACES else []) + sources.places()
        if fault and fault.place:
            result.places[:1] = [sources.unpack(fault.place)]
        result.message = _message(vm, result, fault.detail if fault else "")
        if isinstance(error, Uncaught):
            result.callers = list(_callers(vm, at_item=fault is not None))
            result.more_callers = bool(result.callers) and vm.fetch(at.TRACE_COUNT) == at.TRACE_CELLS
    return result


def _message(vm: Machine, result: Report, detail: str) -> str:
    if result.code == Throw.ABORTED_WITH_TEXT:
        return (
            printable(vm.text(vm.fetch(at.ABORT_TEXT + at.CELL), vm.fetch(at.ABORT_TEXT))) or result.message
        )
    if result.code == Throw.UNDEFINED_WORD and detail and " " not in detail:
        return f"{result.message}: {printable(detail)}{undefined_hint(vm, detail)}"
    detail = detail or limit_hint(vm, result.code)
    return f"{result.message}: {printable(detail)}" if detail else result.message


def _callers(vm: Machine, at_item: bool) -> Iterator[str]:
    """The program's own words in the trace, each after the word of the system that it called, if any."""
    count = max(0, min(vm.fetch(at.TRACE_COUNT), at.TRACE_CELLS))
    cells = [vm.fetch(at.TRACE + index * at.CELL) for index in range(count)]
    sites = cells[:at_item] + [x - at.CELL for x in cells[at_item:] if thread.is_return_point(vm, x)]
    owners = {site: list(thread.owners(vm, site)) for site in set(sites)}
    item = thread.decode(vm, sites[0]) if at_item and sites else None
    system_word = item.name if item and item.primitive.word_set != "internal" else ""
    for site in sites:
        if site >= at.SYSTEM and owners[site]:
            if system_word not in ("", "throw"):
                yield system_word
            system_word = ""
            yield _describe(vm, owners[site])
        elif owners[site] and not thread.is_internal(vm, owners[site][-1]):
            system_word = thread.name_of(vm, owners[site][-1]) or system_word


def _describe(vm: Machine, owners: list[int]) -> str:
    nt = thread.header_of(vm, owners[-1])
    if not nt:
        return "a nameless definition"
    name = f"{printable(dictionary.name_of(vm, nt))} ({vm.sources.unpack(vm.fetch(nt + at.PLACE))})"
    if len(owners) == 1:
        return name
    part = _PARTS.get(thread.opener_of(vm, owners[0]))
    return f"{part or 'a quotation in'} {name}"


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
