"""Writing a signature out, as in `( 0 A {0 -- 1} -- 1 A )`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from string import ascii_uppercase

from ..findings import UNKNOWN, input_cells, type_names
from ..summary import Cell, Outcome, Summary
from ..values import FLOAT, UNTYPED, common_type
from .terms import BELOW, IN, OUT, TOP, Term, Terms

_MOST_NAMES = 5000  # A quotation is written out each time that it appears, which can double the text.
_DEEPEST_NESTING = 100


class _Unwritable(Exception):
    pass


def signature_text(summary: Summary, effect: Outcome | None) -> str:
    """If the word has a fixed effect too, the types of its own inputs and outputs are taken from that."""
    if not summary.scheme or summary.drifts or not (summary.unknown or summary.outcomes):
        return UNKNOWN
    whole = Terms().instance(summary.scheme)
    try:
        writer = _Writer(whole)
    except _Unwritable:
        return UNKNOWN
    words = writer.sides(whole, (input_cells(effect), effect.cells) if effect else ((), ()))
    floats = _floats(whole)
    return " ".join(["(", *words, ")", *(["(", *floats, ")"] if floats else [])])


def _unstacked(stack: Term) -> tuple[Term, list[Term]]:
    """A stack's row, and its items, deepest first."""
    items = []
    while stack.parts:
        items.append(stack.parts[TOP])
        stack = stack.parts[BELOW]
    return stack, items[::-1]


def _is_quotation(item: Term) -> bool:
    return IN in item.parts and not item.use.computed


def _floats(quotation: Term) -> list[str]:
    taken, left = quotation.use.floats or (0, 0)
    return ["F:", *[FLOAT] * taken, "--", *[FLOAT] * left] if taken or left else []


class _Writer:
    def __init__(self, whole: Term) -> None:
        self._mentions: Counter[Term] = Counter()
        self._room = _MOST_NAMES
        self._given: set[Term] = set()  # The items that may come from the caller.
        self._rows: dict[Term, int] = {}
        self._letters: dict[Term, int] = {}
        self._survey(whole, True, 0)
        self._places = {item: n for n, item in enumerate(reversed(_unstacked(whole.parts[IN])[1]))}

    def _survey(self, quotation: Term, is_own: bool, depth: int) -> None:
        for side, is_given in ((IN, is_own), (OUT, not is_own)):
            row, items = _unstacked(quotation.parts[side])
            self._mentions[row] += 1
            self._room -= 1 + len(items)
            if self._room < 0 or depth > _DEEPEST_NESTING:
                raise _Unwritable
            self._given.update(items if is_given else ())
            for item in filter(_is_quotation, items):
                self._survey(item, not is_given, depth + 1)

    def sides(self, quotation: Term, typed: tuple[Sequence[Cell], Sequence[Cell]] = ((), ())) -> list[str]:
        (first, ins), (second, outs) = (_unstacked(quotation.parts[side]) for side in (IN, OUT))
        is_shown = first is not second or self._mentions[first] > 2
        before = self._side(first if is_shown else None, ins, typed[0])
        return [*before, "--", *self._side(second if is_shown else None, outs, typed[1])]

    def _side(self, row: Term | None, items: list[Term], typed: Sequence[Cell]) -> list[str]:
        names = [str(self._rows.setdefault(row, len(self._rows)))] if row else []
        known = typed if len(typed) == len(items) else [None] * len(items)
        return names + type_names([self._cell(item, cell) for item, cell in zip(items, known, strict=True)])

    def _cell(self, item: Term, typed: Cell | None) -> Cell:
        """An item as a cell whose type is its name."""
        use = item.use
        if _is_quotation(item):
            return Cell(0, "{" + " ".join(self.sides(item) + _floats(item)) + "}")
        if not use.computed and not use.is_seen:
            lap, letter = divmod(self._letters.setdefault(item, len(self._letters)), len(ascii_uppercase))
            return Cell(0, f"{ascii_uppercase[letter]}{lap or ''}")
        types = [use.computed] if use.computed else []
        if item in self._given or not types:
            types.append(use.declared or UNTYPED)
        return typed or Cell(self._places.get(item, -len(self._places)), reduce(common_type, types))
