"""`--profile`: where the time goes, by word, from samples of the return stack.

A timer rings the alarm. Either tier then soon polls with all its state in the stacks,
the calls that native code had inlined too, and the time since the last sample goes to the words found there.
"""

from __future__ import annotations

import threading
import time
from collections import defaultdict

from ..host import threads
from ..host.machine import Machine, Part
from ..machine import layout as at
from ..source.text import printable
from ..threads import thread

_INTERVAL = 0.001  # Seconds.
_DEEPEST = 1000  # Cells that a sample reads at each end of the return stack.
_MOST_ROWS = 30
_OUTSIDE = "(the text interpreter)"


class Profiler(Part):
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._own: dict[str, float] = defaultdict(float)
        self._total: dict[str, float] = defaultdict(float)
        self._names: dict[int, str] = {}  # An address in a thread -> the name of its row, or nothing.
        self._here = 0
        self._sampled = 0.0
        self._due = False
        self._stopped = threading.Event()

    def start(self) -> None:
        self._vm.on_ring = self._watch
        self._sampled = time.perf_counter()
        threads.start(self._tick)

    def finish(self) -> None:
        """Stop sampling, and print the table to standard error."""
        self.close()
        self._vm.on_ring = None
        self._vm.output.print_error("".join(f"{line}\n" for line in self._table()))

    def close(self) -> None:
        self._stopped.set()

    def _tick(self) -> None:
        while not self._stopped.wait(_INTERVAL):
            self._due = True
            self._vm.alarm.ring()

    def _watch(self, ip: int) -> None:
        """Control has just arrived at ip. If by a return, the time went in the word before it."""
        if self._due and ip:
            self._sample(ip)

    def _sample(self, *newest: int) -> None:
        vm, seconds = self._vm, time.perf_counter() - self._sampled
        if vm.fetch(at.DP) < self._here:  # Words have been forgotten, and their addresses will be reused.
            self._names.clear()
        self._here = vm.fetch(at.DP)
        oldest = max(vm.rp + _DEEPEST, len(vm.returns) - _DEEPEST)
        cells = dict.fromkeys([*newest[1:], *vm.returns[vm.rp : vm.rp + _DEEPEST], *vm.returns[oldest:]])
        sites = [newest[0], *(x - at.CELL for x in cells if thread.is_return_point(vm, x))]
        names = self._rows(sites)
        self._own[names[0]] += seconds
        for name in set(names):
            self._total[name] += seconds
        self._sampled, self._due = time.perf_counter(), False

    def _rows(self, sites: list[int]) -> list[str]:
        """The program's words, innermost first, after the word of the system that the innermost called."""
        system_word, names = "", []
        for site in sites:
            if site not in self._names:
                self._names[site] = self._name(site)
            if site >= at.SYSTEM and self._names[site]:
                names.append(self._names[site])
            elif not names:
                system_word = self._names[site] or system_word
        return [system_word] * bool(system_word) + names if names else [_OUTSIDE]

    def _name(self, site: int) -> str:
        owners = list(thread.owners(self._vm, site))
        if not owners or thread.is_internal(self._vm, owners[-1]):
            return ""
        name = printable(thread.name_of(self._vm, owners[-1]))
        if site < at.SYSTEM:
            return name
        return f"{name} (nested)" if name and len(owners) > 1 else name or "(nameless)"

    def _table(self) -> list[str]:
        whole = sum(self._own.values())
        if not whole:
            return ["profile: the program ended before the first sample"]
        names = sorted(self._total, key=lambda name: (-self._own[name], -self._total[name], name))
        lines = [f"profile: {whole:.3f} s", f"{'own':>16}{'total':>17}  word"]
        for name in names[:_MOST_ROWS]:
            times = (
                f"{seconds:7.3f} s {seconds / whole:6.1%}" for seconds in (self._own[name], self._total[name])
            )
            lines.append(f"{' '.join(times)}  {name}")
        return lines + [f"... and {len(names) - _MOST_ROWS} more"] * (len(names) > _MOST_ROWS)
