"""Taking a quotation apart for `quot-uncons`, which puts the parts together again in Forth."""

from __future__ import annotations

from enum import IntEnum

from ..host.machine import Machine, Part
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..primitives.declare import Flow, Kind
from ..threads.thread import Item
from . import phrases
from .phrases import Phrase
from .quotations import Quotations, Shape

LITERALS = {Kind.NUMBER, Kind.FLOAT, Kind.XT, Kind.STRING, Kind.COUNTED, Kind.TO}


class Make(IntEnum):
    """How to make a part from its two cells. reader.fs has a table in this order."""

    AS_IS = 0  # The first is an xt already.
    PUSH = 1  # A quotation that pushes the first.
    LITERAL = 2  # An object of Shape.LITERAL.


Piece = tuple[int, int, Make]


class Parts(Part):
    """The parts of the latest quotation that Forth has yet to fetch, the first item first."""

    def __init__(self, vm: Machine) -> None:
        self.waiting: list[Piece] = []


class Splitter(Quotations):
    """`nothing` is the system's empty quotation. A composition that starts with it is a rest that
    `quot-uncons` gave, so it is known to be straight-line code, and a loop over a chain takes linear time.
    """

    def __init__(self, vm: Machine, nothing: int) -> None:
        super().__init__(vm)
        self.nothing = nothing

    def split(self, xt: int) -> list[Piece]:
        """The first item, then parts that make up the rest."""
        self._check(xt)
        later = [xt]
        while later and len(later) <= self.vm.end // at.CELL // 4:
            if first := self._open(later.pop(), later):
                return first + [(part, 0, Make.AS_IS) for part in reversed(later) if part != self.nothing]
        if later:
            raise phrases.damaged(xt)
        raise Fault(Throw.UNSUPPORTED, "an empty quotation has no first item")

    def _check(self, xt: int) -> None:
        """Refuse xt unless all of it can be taken apart."""
        later, seen = [xt], set()
        while later:
            xt = later.pop()
            if xt not in seen and not self._is_rest(xt):
                seen.add(xt)
                self._open(xt, later)

    def _is_rest(self, xt: int) -> bool:
        return self.kind(xt) is Shape.COMPOSED and self.data(xt)[0] == self.nothing

    def _open(self, xt: int, later: list[int]) -> list[Piece]:
        """The items at the start of xt. The xts that follow them go onto `later`."""
        self.poll()
        kind = self.kind(xt)
        if kind is Shape.THREAD:
            return [self._part(phrase, xt) for phrase in self.read(xt)]
        if kind not in (Shape.COMPOSED, Shape.CURRIED):
            return [(xt, 0, Make.AS_IS)]
        first, second = self.data(xt)
        later += [second, first] if kind is Shape.COMPOSED else [second]
        return [] if kind is Shape.COMPOSED else [(first, 0, Make.PUSH)]

    def _part(self, phrase: Phrase, xt: int) -> Piece:
        if phrase.items:
            item, *others = phrase.items
            if item.kind is Kind.QUOTATION:
                return item.nested, 0, Make.PUSH
            if item.kind in (Kind.NUMBER, Kind.XT) and len(item.operands) == 1 and not others:
                return item.operands[0], 0, Make.PUSH
            if item.kind in LITERALS:
                return item.address, self._callee(others[0]) if others else 0, Make.LITERAL
            if (callee := self._callee(item)) not in (0, xt):
                return callee, 0, Make.AS_IS
        raise Fault(Throw.UNSUPPORTED, f"only straight-line code comes apart, and this has {phrase.text}")

    def _callee(self, item: Item) -> int:
        """The xt that does what the item does, or 0 if the item depends on the thread around it."""
        primitive = item.primitive
        if primitive.operands or primitive.flow is Flow.EXIT or {"R", "L"} & primitive.names.keys():
            return phrases.called(item)
        return dictionary.system_word(self.vm, primitive.name)
