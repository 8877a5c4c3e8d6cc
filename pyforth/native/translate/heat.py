"""What has been seen of the program: where it arrives how often, and what it executes."""

from __future__ import annotations

from ...host.machine import Machine
from ...machine.layout import AUX, DATA_SPACE
from ...primitives.control import DOES, code_of

WARM = 50  # Arrivals in the interpreter from which an address is worth a quick compilation.
_HOT = 1_000_000  # Arrivals in quick code from which it is worth optimising.
_HOT_WHEN_EAGER = 1000
_STREAK = 20  # Runs of the same xt from which the next is guessed.
_STRIKES = 2  # Guesses at a site that soon proved wrong, after which it is left general.


class Heat:
    """A return point's count is that of its call."""

    def __init__(self, vm: Machine, eager: bool) -> None:
        self._vm = vm
        self.eager = eager
        self.hot = _HOT_WHEN_EAGER if eager else _HOT
        self.interpreted: dict[int, int] = {}
        self.recent: dict[int, int] = {}  # Arrivals at warm addresses without code, since the last batch.
        self.strikes: dict[int, int] = {}
        self._streaks: dict[int, tuple[int, int]] = {}  # Site -> the last target, and how often in a row.

    def counter(self, address: int) -> int:
        """Where quick code keeps its 32-bit count for an address."""
        return self._vm.layout.counters + address // 2

    def native_count(self, address: int) -> int:
        start = self.counter(address)
        return int.from_bytes(self._vm.memory[start : start + 4], "little")

    def restart(self, address: int) -> None:
        start = self.counter(address)
        self._vm.memory[start : start + 4] = bytes(4)

    def count(self, address: int) -> int:
        return self.interpreted.get(address, 0) + self.native_count(address)

    def is_eager(self, address: int) -> bool:
        return self.eager and address >= DATA_SPACE

    def note(self, site: int, xt: int) -> int:
        """Count a run of xt at a site. Give its target: xt, or the negated thread that it shares."""
        target = -self._vm.cells[(xt + AUX) >> 3] if code_of(self._vm, xt) == DOES else xt
        last, streak = self._streaks.get(site, (0, 0))
        self._streaks[site] = target, streak + 1 if last == target else 1
        return target

    def guess(self, site: int) -> int:
        target, streak = self._streaks.get(site, (0, 0))
        return target if streak >= _STREAK and self.strikes.get(site, 0) < _STRIKES else 0
