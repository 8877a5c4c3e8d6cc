"""What the translator asks about the program: its graphs, its profile, what to inline, and what to assume.

The program runs on meanwhile. So each cell is read once, and the code is installed only if all that were
read are still the same.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import cast

from ...host.machine import Machine
from ...machine import layout as at
from ...machine.image import Image
from ...primitives import control
from ...primitives.declare import Flow, Kind
from ...threads import thread
from ...threads.flow import Graph
from ...threads.thread import Item
from .. import profile

# Sizes, in items, of the words that are inlined.
_TINY = 12  # Anywhere. A call in it counts as more:
_CALL = 2
_SMALL = 64  # Where the call runs once for each run of the function,
_LARGEST = 200  # and in proportion, up to this.
_COMBINATOR = 120  # Where the word is given a known xt, and runs one
_LAYERS = 2  # within this many calls.
_SMALL_RECURSIVE = 40  # Into itself,
_RECURSIONS = 2  # so many levels deep.
_BUDGET = 500  # Of a function, past which it inlines only tiny words,
_LIMIT = 1500  # and past which it inlines nothing.
_DEEPEST = 16
_LONG = 6  # Laps for each call.
_BOLD_TRIES = 3  # After a function has been made again so often, it leaves nothing out.


class _Cells(dict[int, int]):
    def __init__(self, live: memoryview) -> None:
        self._live = live

    def __missing__(self, index: int) -> int:
        x = self[index] = self._live[index]
        return x


class _Snapshot:
    """As much of an Image as decoding needs."""

    def __init__(self, vm: Machine) -> None:
        self.layout = vm.layout
        self.cells = _Cells(vm.cells)

    def fetch(self, address: int) -> int:
        return self.cells[address >> 3]


class Plan:
    """Serves one batch of translations."""

    def __init__(
        self, vm: Machine, is_eager: bool, settled: int, lost_bets: set[int], remade: Mapping[int, int]
    ) -> None:
        self._vm = vm
        self.image = cast(Image, snapshot := _Snapshot(vm))
        self.cells: dict[int, int] = snapshot.cells
        self.is_eager = is_eager
        self._settled = settled
        self._lost_bets = lost_bets
        self._remade = remade
        self._code_end = min(vm.fetch(at.CODE_END), vm.layout.heap - 4 * at.CELL)
        self._graphs: dict[int, Graph] = {}
        self._sizes: dict[int, int] = {}

    def fixed(self, address: int) -> int:
        return int.from_bytes(self._vm.memory[address : address + at.CELL], "little", signed=True)

    def graph(self, entry: int) -> Graph:
        if entry not in self._graphs:
            self._graphs[entry] = Graph(self.image, entry, floor=entry)
        return self._graphs[entry]

    def holds_code(self, address: int) -> bool:
        """Is the address in the kernel or the finished words, which only `does>` and forgetting change?"""
        return not address & 7 and (
            at.KERNEL <= address < at.SYSTEM or at.DATA_SPACE <= address < self._code_end
        )

    def is_word(self, address: int) -> bool:
        return thread.is_thread(self._vm, address - at.BODY)

    def owner(self, address: int) -> int:
        """The start of the definition around an address."""
        return address if self.is_word(address) else thread.owner(self._vm, address) + at.BODY

    def constant(self, body: int) -> int | None:
        """What a constant or a field holds, unless `>body` has marked it as one that may be patched."""
        xt = body - at.BODY
        return (
            self.image.fetch(body) if self.holds_code(xt) and not self.image.fetch(xt + at.TRAITS) else None
        )

    # The profile.

    def reaches_stacks(self, address: int) -> bool:
        return profile.note(self._vm, address) != 0

    def ways(self, item: Item) -> tuple[int, int]:
        """How often a branch has jumped, and how often it has gone on."""
        return profile.note(self._vm, item.address + at.CELL), profile.note(self._vm, item.address)

    def is_cold(self, item: Item, address: int, entry: int) -> bool:
        """Should the function at an entry leave out the way from a branch to an address?"""
        jumps, goes_on = self.ways(item)
        taken, other = (jumps, goes_on) if address == item.target else (goes_on, jumps)
        is_bold = self._remade.get(entry, 0) < _BOLD_TRIES and self.may_bet(address)
        return is_bold and not taken and other >= self._settled

    def most_calls(self, target: int, entry: int) -> float:
        """How often a word can have been called, for each arrival at an entry."""
        calls, runs = profile.arrivals(self._vm, target), profile.arrivals(self._vm, entry)
        return calls / runs if self._settled <= runs < profile.HAS_CODE and runs else math.inf

    def is_called_often(self, word: int) -> bool:
        return profile.arrivals(self._vm, word) > self._settled

    def _loops_long(self, word: int) -> bool:
        """Is the cost of a call lost among the laps of the word's loops?"""
        calls, blocks = profile.arrivals(self._vm, word), self.graph(word).blocks.values()
        laps = sum(profile.arrivals(self._vm, x.address) for x in blocks if x.is_loop_head)
        return laps > _LONG * calls or (laps > 0 and calls == profile.HAS_CODE)

    def may_bet(self, side_exit: int) -> bool:
        return side_exit not in self._lost_bets

    def guess(self, site: int) -> tuple[int, bool]:
        """The thread that an `execute` usually runs, or 0; and whether it runs that for a word of `does>`."""
        target, is_does = profile.guess(self._vm, site)
        return target if self.holds_code(target) and self.may_bet(site) else 0, is_does

    # Inlining.

    def size(self, entry: int) -> int:
        """Of the part that has been seen to run. It counts only as far as it must."""
        if entry not in self._sizes:
            size, seen, pending = 0, set(), [entry]
            while pending and size <= _LARGEST:
                if (address := pending.pop()) not in seen and (item := thread.decode(self.image, address)):
                    seen.add(address)
                    flow = item.primitive.flow
                    size += 1 + _CALL * (flow is Flow.CALL)
                    pending += (
                        x for x in item.successors() if flow is not Flow.FORK or not self.is_cold(item, x, 0)
                    )
            self._sizes[entry] = size
        return self._sizes[entry]

    def is_tiny(self, entry: int) -> bool:
        """Is the word smaller than a call to it?"""
        return self.size(entry) <= _TINY

    def inlines(self, target: int, weight: float, around: tuple[int, ...], size: int, has_xt: bool) -> bool:
        if size > _LIMIT or len(around) > _DEEPEST or not self.holds_code(target):
            return False
        if target in around:
            return set(around) == {target} and len(around) <= _RECURSIONS and self._is_lean(target)
        if self.is_tiny(target):
            return True
        if size > _BUDGET:
            return False
        if has_xt and self.size(target) <= _COMBINATOR and self._executes(target, _LAYERS):
            return True
        return self.size(target) <= min(_SMALL * weight, _LARGEST) and not self._loops_long(target)

    def is_recursive(self, entry: int) -> bool:
        return any(
            item and item.kind is Kind.CALL and item.target == entry
            for item in self.graph(entry).items.values()
        )

    def _callees(self, entry: int) -> set[int]:
        calls = [item for item in self.graph(entry).items.values() if item and item.kind is Kind.CALL]
        return {item.target for item in calls if item.target != entry and self.holds_code(item.target)}

    def _is_lean(self, entry: int) -> bool:
        """Is a recursive word so small that its own calls are most of its time?"""
        return self.size(entry) <= _SMALL_RECURSIVE and all(map(self.is_tiny, self._callees(entry)))

    def _executes(self, entry: int, layers: int) -> bool:
        """Does the word run an xt, itself or through so many layers of calls?"""
        if any(item and item.kind is Kind.EXECUTE for item in self.graph(entry).items.values()):
            return True
        return layers > 0 and any(self._executes(callee, layers - 1) for callee in self._callees(entry))

    def code_of(self, xt: int) -> int:
        """The opcode in the code field of a finished word, or 0."""
        return control.code_of(self.image, xt) if self.holds_code(xt) else 0
