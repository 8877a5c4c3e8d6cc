"""What the interpreter has seen of the program: where it arrives how often, and what it executes."""

from __future__ import annotations

from ..machine.inner import Machine
from ..machine.layout import AUX, DATA_SPACE
from ..primitives.control import DOES, code_of

# Compiling an item costs about as much as interpreting it this many times.
HOT = 1000
WARM = HOT // 4  # What is this warm is compiled in the same batch as what has become hot.
_WARM_CALL = HOT // 32
_STREAK = 20  # Runs of the same xt from which the next is guessed.
_GUESSES = 4  # Wrong guesses at a site, after which it is left general.


class Heat:
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self.eager = False
        self.warm: list[int] = []  # What has become warm since the last batch.
        self.counts: dict[int, int] = {}  # A return point's count is that of its call.
        self._streaks: dict[int, tuple[int, int]] = {}  # Site -> the last target, and how often in a row.
        self.wrong_guesses: dict[int, int] = {}

    def is_warm(self, address: int) -> bool:
        return self.counts.get(address, 0) >= _WARM_CALL or (self.eager and address >= DATA_SPACE)

    def note(self, site: int, xt: int) -> int:
        """Count a run of xt at a site. Give its target: xt, or the negated thread that it shares."""
        target = -self._vm.cells[(xt + AUX) >> 3] if code_of(self._vm, xt) == DOES else xt
        last, streak = self._streaks.get(site, (0, 0))
        self._streaks[site] = target, streak + 1 if last == target else 1
        return target

    def guess(self, site: int) -> int:
        target, streak = self._streaks.get(site, (0, 0))
        sure = streak >= (1 if self.eager else _STREAK) and self.wrong_guesses.get(site, 0) < _GUESSES
        return target if sure else 0
