"""What the translator asks about the program: its graphs, what to inline, and what to assume.

Code is made at two levels. Quick code inlines only tiny words, assumes nothing, and counts its calls and
loops. Optimised code inlines where those counts are high.
"""

from __future__ import annotations

from ...host.machine import Machine
from ...machine import layout as at
from ...primitives.control import CALL
from ...primitives.declare import Flow, Kind
from ...threads import thread
from ...threads.flow import Graph
from .calls import Change
from .heat import WARM, Heat

# Sizes, in items, of the words that are inlined.
_TINY = 10  # Anywhere. A call in it counts as more:
_CALL = 2
_SMALL = 64  # Where the call is busy.
_COMBINATOR = 120  # Where the word is given a known xt, and runs one
_LAYERS = 2  # within this many calls.
_SMALL_RECURSIVE = 24  # Once, into itself.
_BUDGET = 500  # Of a function, past which it inlines only tiny words,
_LIMIT = 1500  # and past which it inlines nothing.
_DEEPEST = 16
_WANTED = 4  # A callee is optimised with its caller if the call has this share of the hot count.
_BUSY = 8  # A call is busy if it has this share of the count of the function that it is in.


class Plan:
    """Serves one batch of translations, during which the program stands still."""

    def __init__(self, vm: Machine, heat: Heat, optimising: bool) -> None:
        self.vm = vm
        self.heat = heat
        self.optimising = optimising
        self._code_end = min(vm.fetch(at.CODE_END), vm.layout.heap - 4 * at.CELL)
        self._graphs: dict[int, Graph] = {}
        self._tiny: dict[int, bool] = {}

    def graph(self, entry: int) -> Graph:
        if entry not in self._graphs:
            self._graphs[entry] = Graph(self.vm, entry, floor=entry)
        return self._graphs[entry]

    def holds_code(self, address: int) -> bool:
        """Is the address in the kernel or the finished words, which only `does>` and forgetting change?"""
        return not address & 7 and (
            at.KERNEL <= address < at.OUTPUT or at.DATA_SPACE <= address < self._code_end
        )

    def size(self, entry: int) -> int:
        return len(self.graph(entry).items)

    def is_tiny(self, entry: int) -> bool:
        """Is the word smaller than a call to it? One that makes calls of its own counts as larger."""
        if entry not in self._tiny:
            self._tiny[entry] = self._weight(entry) <= _TINY
        return self._tiny[entry]

    def _weight(self, entry: int) -> int:
        """Counts only as far as it must, since every callee is asked about."""
        weight, seen, pending = 0, set(), [entry]
        while pending and weight <= _TINY:
            if (address := pending.pop()) not in seen:
                seen.add(address)
                item = thread.decode(self.vm, address)
                weight += 1 + _CALL * bool(item and item.primitive.flow is Flow.CALL)
                pending += item.successors() if item else ()
        return weight

    def wants(self, target: int, resume: int) -> bool:
        """Should a callee be compiled in the same batch as this call?"""
        if self.optimising:
            return self.heat.count(resume) * _WANTED >= self.heat.hot
        return self.heat.is_eager(target) or min(map(self.heat.count, (target, resume))) >= WARM // 8

    def _is_busy(self, resume: int, other: int) -> bool:
        return self.heat.count(resume) * _BUSY >= max(self.heat.count(other), self.heat.hot // 4)

    def inlines(self, target: int, resume: int, around: tuple[int, ...], size: int, has_xt: bool) -> bool:
        if size > _LIMIT or len(around) > _DEEPEST or not self.holds_code(target):
            return False
        if target in around:
            return self.optimising and around == (target,) and self._is_lean(target)
        if self.is_tiny(target):
            return True
        if not self.optimising or size > _BUDGET:
            return False
        if has_xt and self.size(target) <= _COMBINATOR and self._executes(target, _LAYERS):
            return True
        return self._is_busy(resume, around[-1]) and self.size(target) <= _SMALL

    def _callees(self, entry: int) -> set[int]:
        calls = [item for item in self.graph(entry).items.values() if item and item.primitive.opcode == CALL]
        return {item.target for item in calls if item.target != entry and self.holds_code(item.target)}

    def _is_lean(self, entry: int) -> bool:
        """Is a recursive word so small that its own calls are most of its time?"""
        return self.size(entry) <= _SMALL_RECURSIVE and all(map(self.is_tiny, self._callees(entry)))

    def _executes(self, entry: int, layers: int) -> bool:
        """Does the word run an xt, itself or through so many layers of calls?"""
        if any(item and item.kind is Kind.EXECUTE for item in self.graph(entry).items.values()):
            return True
        return layers > 0 and any(self._executes(callee, layers - 1) for callee in self._callees(entry))

    def guess(self, site: int) -> int:
        guess = self.heat.guess(site) if self.optimising else 0
        return guess if self.holds_code(abs(guess)) else 0

    def change(self, target: int) -> Change | None:
        """What a call is expected to do to the depths. It is checked at run time, so it may be wrong."""
        change = {"R": -1, "L": 0}
        if not self.optimising or not thread.is_thread(self.vm, target - at.BODY):
            return change
        from ...effects.inference import Inference

        summary = self.vm.part(Inference).of_thread(target - at.BODY)
        if not (summary.outcomes or summary.unknown or summary.drifts):
            return None
        if outcome := summary.fixed:
            change["S"], change["F"], _ = outcome.depths
        return change
