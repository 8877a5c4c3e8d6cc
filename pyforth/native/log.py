"""`--jit-log`: what was compiled, how long that took, and where code keeps leaving the native tier."""

from __future__ import annotations

import time
from collections import Counter

from ..host.machine import Machine
from ..machine import layout as at
from ..source.text import printable
from ..threads import thread
from .translate.batch import Batch

_OFTEN = 100
_MOST_ROWS = 10


class Log:
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._functions = 0
        self._seconds = 0.0
        self._left: Counter[tuple[str, int]] = Counter()

    def compiled(self, batch: Batch, in_llvm: float) -> None:
        seconds = time.perf_counter() - batch.started
        self._functions += len(batch.translations)
        self._seconds += seconds
        verb = "compiled and optimised" if batch.plan.optimising else "compiled"
        cost = f"{batch.size} items; {seconds * 1000:.0f} ms, {in_llvm * 1000:.0f} of them in LLVM"
        self._say(f"{verb} {self._names(list(batch.translations))} ({cost})")

    def loaded(self, count: int, from_cache: bool, seconds: float) -> None:
        how = "loaded from the cache" if from_cache else "compiled"
        self._say(f"{how} {count} common words of the system ({seconds * 1000:.0f} ms)")

    def dropped(self, entries: list[int], reason: str) -> None:
        self._say(f"dropped {self._names(entries)}: {reason}")

    def failed(self, error: Exception) -> None:
        self._say(f"failed to compile, which is a fault in pyforth or a want of memory: {error!r}")

    def side_exit(self, ip: int) -> None:
        self._left["side exits", ip] += 1

    def python_item(self, ip: int) -> None:
        self._left["calls to Python", ip] += 1

    def summarise(self) -> None:
        self._say(f"{self._functions} functions compiled in {self._seconds * 1000:.0f} ms")
        for (how, ip), count in self._left.most_common(_MOST_ROWS):
            if count >= _OFTEN and (item := thread.decode(self._vm, ip)):
                self._say(f"{count} {how} at {item.name} in {self._word(ip, with_place=True)}")

    def _names(self, entries: list[int]) -> str:
        def kind(entry: int) -> str:
            if thread.is_thread(self._vm, entry - at.BODY):
                return ""
            return "the rest of " if thread.is_return_point(self._vm, entry) else "a loop in "

        return ", ".join(kind(entry) + self._word(entry) for entry in entries)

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
