"""The native code that a machine has: installing it, replacing it by better, and dropping it."""

from __future__ import annotations

import time
from collections.abc import Callable, Container

from ..host import cache as files
from ..host.machine import Machine
from ..machine import layout as at
from ..machine.layout import CELL
from ..machine.throws import Fault, Stop
from .engine import Engine, Library
from .log import Log
from .translate.batch import Batch
from .translate.heat import Heat
from .unit import Facts, Unit, compile_batch

_NEARLY_HOT = 2  # What has this share of the hot count is optimised in the same batch.
_COMMON_SHARE = 4  # With this share of recent arrivals, the code of the common words is loaded.
_MOST_FAILURES = 10
_MISSES = 100  # Of a guessed target, before the code that guessed is dropped.
_SHORT_LIFE = 0.1  # Seconds. A guess that fails sooner was not worth compiling.


class Compiled:
    """One function in use."""

    def __init__(self, library: Library, optimised: bool, facts: Facts) -> None:
        self.library = library
        self.optimised = optimised
        self.top = facts.top
        self.guesses = facts.guesses
        self.born = time.perf_counter()


class Store:
    def __init__(self, vm: Machine, heat: Heat, log: Log | None) -> None:
        self.engine = Engine(vm.layout)
        self.entries: dict[int, Compiled] = {}
        self.failures = 0
        self.drops = 0  # How often code has been outdated.
        self.dropped: list[Library] = []  # Out of use, but perhaps still on the C stack.
        self._vm = vm
        self._heat = heat
        self._log = log
        self._users: dict[Library, int] = {}
        self._counted: set[int] = set()  # Where quick code stops when its count is hot.
        self._guessed: dict[int, dict[int, int]] = {}  # Site -> entry -> the target that it assumes.
        self._misses: dict[int, int] = {}
        self._has_common = False

    def compile_warm(self) -> None:
        """Compile, quickly, what the interpreter has lately spent its time on."""
        recent, end = self._heat.recent, self._vm.fetch(at.COMMON_END)
        common = [] if self._has_common else [address for address in recent if address < end]
        if sum(recent[address] for address in common) * _COMMON_SHARE > sum(recent.values()):
            self._has_common = True
            self._attempt(self._load_common)
            for address in common:
                del recent[address]
        self._compile(False, lambda batch: batch.add_warm(recent))

    def _load_common(self) -> None:
        """The system's commonest words are the same in every run, so their quick code is cached."""
        started, key = time.perf_counter(), f"{self.engine.key}-{self._heat.hot}"
        if saved := files.load("common", key):
            unit = Unit(saved[0], False, list(map(Facts._make, saved[1])))
        else:
            batch = Batch(self._vm, self._heat, (), optimising=False)
            batch.add_common()
            unit = compile_batch(self.engine, batch)
            files.save("common", key, (unit.code, list(map(tuple, unit.functions))))
        self._install(unit)
        if self._log:
            self._log.loaded(len(unit.functions), bool(saved), time.perf_counter() - started)

    def compile_one(self, entry: int) -> None:
        self._compile(False, lambda batch: batch.add(entry))

    def note_side_exit(self, ip: int) -> None:
        """Quick code stops where its count has become hot: optimise that, with what is nearly as hot."""
        heat = self._heat
        if ip in self._counted and heat.native_count(ip) >= heat.hot:
            nearly = [x for x in self._counted if heat.native_count(x) * _NEARLY_HOT >= heat.hot]
            self._compile(True, lambda batch: batch.add_hot(ip, nearly))
            for address in nearly:
                heat.interpreted[address] = heat.count(address)
                heat.restart(address)
        elif self._log:
            self._log.side_exit(ip)

    def _compile(self, optimising: bool, choose: Callable[[Batch], None]) -> None:
        def work() -> None:
            have: Container[int] = self.entries
            if optimising:
                have = {entry for entry, code in self.entries.items() if code.optimised}
            batch = Batch(self._vm, self._heat, have, optimising)
            choose(batch)
            if batch.translations:
                translated = time.perf_counter()
                self._install(compile_batch(self.engine, batch))
                if self._log:
                    self._log.compiled(batch, time.perf_counter() - translated)

        self._attempt(work)

    def _attempt(self, work: Callable[[], None]) -> None:
        """Compiling is only ever an improvement: if it fails, the program goes on with what it has."""
        if self.failures < _MOST_FAILURES:
            try:
                work()
            except (Fault, Stop):
                raise
            except Exception as error:
                self.failures += 1
                if self._log:
                    self._log.failed(error)

    def _install(self, unit: Unit) -> None:
        library = self.engine.load(unit.code)
        self._users[library] = len(unit.functions)
        self._remove([facts.entry for facts in unit.functions if facts.entry in self.entries])
        for facts, address in zip(unit.functions, library.functions(len(unit.functions)), strict=True):
            self.entries[facts.entry] = Compiled(library, unit.optimised, facts)
            self._counted |= facts.counted
            for site, target in facts.guesses.items():
                self._guessed.setdefault(site, {})[facts.entry] = target
            self._set_entry(facts.entry, address)
        self._vm.note_derived(max(facts.top for facts in unit.functions))

    def _set_entry(self, entry: int, address: int) -> None:
        start = self._vm.layout.entries + entry
        self._vm.memory[start : start + CELL] = address.to_bytes(CELL, "little")

    def note_execute(self, site: int, xt: int) -> None:
        """The interpreter runs an xt. If native code guessed another there, it may have stopped for this."""
        heat = self._heat
        target = heat.note(site, xt)
        if site in self._guessed and (wrong := [e for e, x in self._guessed[site].items() if x != target]):
            self._misses[site] = self._misses.get(site, 0) + 1
            if self._misses[site] >= _MISSES:
                del self._misses[site]
                if any(time.perf_counter() - self.entries[entry].born < _SHORT_LIFE for entry in wrong):
                    heat.strikes[site] = heat.strikes.get(site, 0) + 1
                self._drop(wrong, "an execute changed its target")

    def outdate(self, address: int) -> None:
        self.drops += 1
        self._drop([entry for entry, code in self.entries.items() if code.top >= address], "outdated")
        for forgotten in [x for x in self._counted if x >= address]:
            self._counted.remove(forgotten)
            self._heat.restart(forgotten)
            self._heat.interpreted.pop(forgotten, None)

    def _drop(self, entries: list[int], reason: str) -> None:
        if self._log and entries:
            self._log.dropped(entries, reason)
        self._remove(entries)

    def _remove(self, entries: list[int]) -> None:
        for entry in entries:
            compiled = self.entries.pop(entry)
            self._set_entry(entry, 0)
            for site in compiled.guesses:
                del self._guessed[site][entry]
            self._users[compiled.library] -= 1
            if not self._users[compiled.library]:
                del self._users[compiled.library]
                self.dropped.append(compiled.library)

    def release(self) -> None:
        """Free the dropped code. No native code may be running."""
        while self.dropped:
            self.dropped.pop().close()

    def close(self) -> None:
        self.dropped += self._users
        self.release()
        self.engine.close()
