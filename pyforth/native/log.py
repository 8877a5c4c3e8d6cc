"""`--jit-log`: what was compiled, how long that took, and where code keeps leaving the native tier."""

from __future__ import annotations

from collections import Counter
from importlib.util import find_spec

from ..host.machine import Machine
from ..machine import layout as at
from ..source.text import printable
from ..threads import thread
from .store import Unit

_OFTEN = 100
_MOST_ROWS = 10


class Log:
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._functions = 0
        self._seconds = 0.0
        self._left: Counter[tuple[str, int]] = Counter()
        self._missing: set[str] = set()
        if not find_spec("llvmlite"):
            self.unavailable("nothing is optimised", ImportError("No module named 'llvmlite'"))

    def compiled(self, unit: Unit) -> None:
        self._functions += len(unit.functions)
        self._seconds += unit.seconds
        whole, in_llvm = unit.seconds * 1000, unit.seconds_in_llvm * 1000
        cost = f"{unit.size} items optimised in {whole:.0f} ms, {in_llvm:.0f} of them in LLVM"
        self._say(f"compiled {self._names([facts.entry for facts in unit.functions])} ({cost})")

    def dropped(self, entries: list[int]) -> None:
        self._say(f"dropped {self._names(entries)}: outdated")

    def failed(self, error: Exception) -> None:
        self._say(f"failed to compile, which is a fault in pyforth or a want of memory: {error!r}")

    def unavailable(self, consequence: str, error: Exception) -> None:
        if consequence not in self._missing:
            self._missing.add(consequence)
            self._say(f"not available, so {consequence}: {error}")

    def sampled(self, samples: list[int]) -> None:
        for sample in samples:
            if sample < 0:
                self._left["side exits", -sample] += self._vm.cells[at.SAMPLE_PERIOD] + 1

    def python_item(self, ip: int) -> None:
        self._left["calls to Python", ip] += 1

    def summarise(self) -> None:
        self._say(f"{self._functions} functions compiled in {self._seconds * 1000:.0f} ms")
        for (how, ip), count in self._left.most_common(_MOST_ROWS):
            if count >= _OFTEN and (item := thread.decode(self._vm, ip)):
                self._say(f"{count} {how} at {item.name} in {self._word(ip, with_place=True)}")

    def _names(self, entries: list[int]) -> str:
        return ", ".join(
            "a loop in " * (not thread.is_thread(self._vm, x - at.BODY)) + self._word(x) for x in entries
        )

    def _word(self, address: int, with_place: bool = False) -> str:
        vm = self._vm
        owners = list(thread.owners(vm, address))
        nt = thread.header_of(vm, owners[-1]) if owners else 0
        if not nt:
            return "a nameless definition"
        name = "a part of " * (len(owners) > 1) + printable(thread.name_of(vm, owners[-1]))
        return f"{name} ({vm.sources.unpack(vm.fetch(nt + at.PLACE))})" if with_place else name

    def _say(self, text: str) -> None:
        self._vm.output.print_error(f"jit: {text}\n")
