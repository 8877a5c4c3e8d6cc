"""Deciding what to optimise, from the native interpreter's samples. The worker thread does the work."""

from __future__ import annotations

import time
from collections import Counter
from contextlib import suppress

from ..host import platform, waiting
from ..host.machine import Machine
from ..machine import layout as at
from . import profile, worker
from .library import Library, compiled
from .store import Store, Unit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .log import Log

_HOT, _HOT_ON_ONE_CORE = 1, 6  # Samples from which an address is worth code,
_SHARE = 32  # if it has this share of the hottest's too.
_PERSISTENT = 8  # A tiny word gets code of its own only if it is this many times as hot as another must be.
_MOST_CHOSEN = 64
_LEAKING = 2  # Samples of a side exit from which its code is worth making again.
_SETTLED = 100  # Runs of a branch, after which a way that it has never gone is left out.
_HALF_LIFE = 10_000  # Samples.
_PATIENCE, _FEW = 0.01, 2  # After so many seconds without a look at the samples, the next comes after so few.
_MOST_FAILURES = 10


class Optimiser:
    def __init__(self, vm: Machine, imports: dict[str, int], is_eager: bool, log: Log | None) -> None:
        self.store = Store(vm, imports["rt.interpret"])
        self.failures = 0
        self.waits = is_eager  # Does the program stand still while its code is made?
        self.hot = _HOT if platform.cores() > 1 else _HOT_ON_ONE_CORE
        self.leaking, self.settled = _LEAKING, _SETTLED
        self.lowest = 0  # No address below this counts as hot.
        self._vm = vm
        self._imports = imports
        self._is_eager = is_eager
        self._log = log
        self._heat: Counter[int] = Counter()  # A side exit's address is negated.
        self._tiny: set[int] = set()
        self._age = 0
        self._taken_at = 0.0
        self._lost_bets: set[int] = set()
        self._remade: Counter[int] = Counter()
        self._job: worker.Job | None = None
        self._has_llvm = False
        vm.on_outdate.append(self._outdate)

    def take(self, samples: list[int]) -> None:
        """Install the code that is ready, and start on what the samples show to be hot."""
        self._pace(len(samples))
        if self._log:
            self._log.sampled(samples)
        self._add_heat(samples)
        self._finish()
        if not self._job and self.failures < _MOST_FAILURES:
            self._start(samples[-1:] if self._is_eager and samples[-1] >= at.DATA_SPACE else [])
            self._finish()

    def _pace(self, count: int) -> None:
        """Take many samples at a time, but not so many that a slow trickle is seen late."""
        before, self._taken_at = self._taken_at, time.monotonic()
        is_trickle = self._taken_at - before > _PATIENCE
        is_busy = self._job and not self._job.is_done  # Python would have to wait for the worker's turn.
        limit = at.SAMPLE_ROOM if is_busy else _FEW if is_trickle else min(2 * count, at.SAMPLE_ROOM)
        self._vm.cells[at.SAMPLE_LIMIT] = 1 if self.waits else limit

    def _add_heat(self, samples: list[int]) -> None:
        self._heat.update(x for x in samples if abs(x) > self.lowest)
        self._age += len(samples)
        if self._age >= _HALF_LIFE:
            self._age, self._heat = (
                0,
                Counter({x: count // 2 for x, count in self._heat.items() if count > 1}),
            )

    def _start(self, wanted: list[int]) -> None:
        hottest = [(x, count) for x, count in self._heat.most_common() if count >= self._least(x)][
            :_MOST_CHOSEN
        ]
        least = max((count for _, count in hottest), default=0) // _SHARE
        leaks = [-x for x, _ in hottest if x < 0]
        again = {entry for leak in leaks for entry in self._mendable(leak)}
        hot = {x: count for x, count in hottest if x > 0 and count >= least} | dict.fromkeys(wanted, 0)
        for x in [*hot, *(-leak for leak in leaks)]:
            del self._heat[x]
        hot = {x: count for x, count in hot.items() if x not in self.store.entries}
        if hot or again:
            self._remade.update(again)
            have, lost, remade = set(self.store.entries) - again, set(self._lost_bets), Counter(self._remade)
            self._vm.cells[at.SAMPLE_LIMIT] = 1 if self.waits else at.SAMPLE_ROOM
            try:
                self._job = worker.Job(
                    lambda: self._make(hot, again, have, lost, remade), self._ask_for_samples
                )
            except MemoryError as error:
                self._fail(error)

    def _least(self, address: int) -> int:
        return self.leaking if address < 0 else self.hot * (_PERSISTENT if address in self._tiny else 1)

    def _mendable(self, leak: int) -> list[int]:
        """The entries whose code has this side exit, and would not if it were made again."""
        vm, entries = self._vm, []
        for entry, (facts, _) in self.store.entries.items():
            if leak in facts.bets or any(profile.note(vm, item) for item in facts.accesses.get(leak, ())):
                self._lost_bets.add(leak)
                entries.append(entry)
        return entries

    def _make(
        self, hot: dict[int, int], again: set[int], have: set[int], lost_bets: set[int], remade: Counter[int]
    ) -> tuple[Unit | None, dict[int, int]]:
        """The worker thread's part. With the unit it gives the heat of the addresses that did not fit in."""
        with worker.in_llvm:  # No fork may come in the middle of an import.
            from .translate.batch import Batch
            from .translate.plan import Plan

            worker.llvm()

        if not (self._has_llvm or self.waits):  # That took a while, so there is more to go by now.
            self._has_llvm = True
            return None, hot
        self._has_llvm, started = True, time.perf_counter()
        batch = Batch(Plan(self._vm, self._is_eager, self.settled, lost_bets, remade), have)
        left = batch.add_hot(hot, again, _PERSISTENT * self.hot)
        self._tiny |= batch.tiny  # The program's thread reads that only between jobs.
        if not batch.translations:
            return None, left
        source, translated = batch.source(), time.perf_counter()
        code = compiled(source, [f"f{entry}" for entry in batch.translations])
        unit = Unit(
            Library(code, self._imports), [x.facts for x in batch.translations.values()], batch.plan.cells
        )
        unit.size, now = batch.size, time.perf_counter()
        unit.seconds, unit.seconds_in_llvm = now - started, now - translated
        return unit, left

    def _ask_for_samples(self) -> None:
        with suppress(ValueError):  # The machine may be closed by now.
            self._vm.cells[at.SAMPLE_LIMIT] = 1

    def _finish(self) -> None:
        """Compiling is only ever an improvement: if it fails, the program goes on with what it has."""
        job = self._job
        if job and self.waits:
            waiting.wait_until(self._vm.alarm, job.wait)
        if not (job and job.is_done):
            return
        self._job = None
        if job.error:
            self._fail(job.error)
        unit, left = job.result or (None, {})
        self._heat.update(left)
        if unit and self.store.install(unit):
            for facts in unit.functions:
                for address in facts.covered:
                    del self._heat[address], self._heat[-address]
            if self._log:
                self._log.compiled(unit)

    def _fail(self, error: Exception) -> None:
        self.failures = self.failures + 1 if self._has_llvm else _MOST_FAILURES
        if self._log and self._has_llvm:
            self._log.failed(error)
        elif self._log:
            self._log.unavailable("nothing is optimised", error)

    def _outdate(self, address: int) -> None:
        entries = self.store.outdated(address)
        if self._log and entries:
            self._log.dropped(entries)
        self.store.remove(entries)
        self._lost_bets = {x for x in self._lost_bets if x < address}
        self._tiny.clear()
        for entry in entries:
            del self._remade[entry]

    def close(self) -> None:
        self.store.remove(list(self.store.entries))
