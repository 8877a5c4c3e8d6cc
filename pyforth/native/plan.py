"""What the translator asks about the program: its graphs, what to inline, and what to assume."""

from __future__ import annotations

from ..analysis.flow import Graph
from ..machine import layout as at
from ..machine.inner import Machine
from .calls import Change
from .heat import Heat

# Sizes, in items, of the words that are inlined.
_TINY = 8  # Anywhere.
_SMALL = 64  # Where the call is warm.
_COMBINATOR = 120  # Where the word is given a known xt.
_SMALL_RECURSIVE = 24  # Once, into itself.
_BUDGET = 600  # Of a function, past which it inlines only tiny words,
_LIMIT = 1500  # and past which it inlines nothing.
_DEEPEST = 16


class Plan:
    """Serves one batch of translations, during which the program stands still."""

    def __init__(self, vm: Machine, heat: Heat) -> None:
        self.vm = vm
        self.heat = heat
        self._code_end = min(vm.fetch(at.CODE_END), vm.layout.heap - 4 * at.CELL)
        self._graphs: dict[int, Graph] = {}

    def graph(self, entry: int) -> Graph:
        if entry not in self._graphs:
            self._graphs[entry] = Graph(self.vm, entry, floor=entry)
        return self._graphs[entry]

    def holds_code(self, address: int) -> bool:
        """Is the address in the kernel, or in the finished part of data space?"""
        return not address & 7 and (
            at.KERNEL <= address < at.OUTPUT or at.DATA_SPACE <= address < self._code_end
        )

    def is_finished(self, xt: int) -> bool:
        """Is xt in the dictionary, where only `does>` and forgetting change a code field?"""
        return self.holds_code(xt)

    def size(self, entry: int) -> int:
        return len(self.graph(entry).items)

    def is_tiny(self, entry: int) -> bool:
        return self.size(entry) <= _TINY

    def is_warm_call(self, target: int, resume: int) -> bool:
        return self.heat.is_warm(resume) and self.heat.is_warm(target)

    def inlines(self, target: int, resume: int, around: tuple[int, ...], size: int, has_xt: bool) -> bool:
        if size > _LIMIT or len(around) > _DEEPEST or not self.holds_code(target):
            return False
        if target in around:
            return around == (target,) and self.size(target) <= _SMALL_RECURSIVE
        if self.is_tiny(target):
            return True
        if size > _BUDGET or not self.heat.is_warm(resume):
            return False
        return self.size(target) <= (_COMBINATOR if has_xt else _SMALL)

    def guess(self, site: int) -> int:
        guess = self.heat.guess(site)
        return guess if self.holds_code(abs(guess)) else 0

    def change(self, target: int) -> Change | None:
        """What a call is expected to do to the depths. It is checked at run time, so it may be wrong."""
        return {"R": -1, "L": 0}
