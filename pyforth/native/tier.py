"""Running native code, up to the next item that needs Python."""

from __future__ import annotations

import _thread
import ctypes
import struct
import time
from collections.abc import Callable
from functools import cached_property

from ..host import cache, libc, platform, signals, waiting
from ..host.machine import Machine, Part
from ..machine import layout as at
from ..machine.layout import ALARM, C_STACK_END, FP, IP, LAUNCH, LP, PAGE, RP, SAMPLE_COUNT, SAMPLE_LIMIT, SP
from . import elf, runtime

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .log import Log
    from .optimiser import Optimiser
    from .python_words import PythonDoor
    from .worker import Job

_PATIENCE = 200_000  # Items that Python runs before it pays to load LLVM for the native interpreter's sake.
_PERIOD = 1 << 13  # Arrivals at an address for each sample of it.
_FIRST_SAMPLES = 32  # That Python takes at a time, while it has no optimiser.
_WARM_UP = 0.06  # Seconds of taking samples, and
_WARM_UP_ROUNDS = 8  # how often it must have taken them, before there is one.
_QUIET_ROUNDS = 2  # Or so many in a row with no call of Python between, which the imports would delay.
# Each crossing lets go of the GIL for a moment. That is too short for another thread to take it, yet it
# restarts that thread's wait for a turn. So there is a real pause now and then, or the time limit comes late.
_CROSSINGS_TO_A_PAUSE = 10_000
_PAUSE_SECONDS = 1e-5
_HALTED = LAUNCH + at.CELL
_REGISTERS, _set_registers = IP * at.CELL, struct.Struct("5q").pack_into


class _Thread(_thread._local):
    @cached_property
    def stack_end(self) -> int:
        return libc.stack_end()


_this_thread = _Thread()


class Tier(Part):
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._cells = vm.cells
        self._image = ctypes.c_void_p(libc.start_of(vm.memory))
        self._enter: Callable[[object], None] = print
        self._last_thread = vm.layout.heap
        self._countdown = _PATIENCE
        self._fetching: Job | None = None
        self._first_sampled, self._rounds = 0.0, 0
        self._quiet_rounds = self._last_countdown = 0
        self._watch = signals.Watch(vm.alarm)
        self.python_door: PythonDoor | None = None
        self.is_eager = False
        self.log: Log | None = None
        self.runtime: runtime.Runtime | None = None
        self.optimiser: Optimiser | None = None

    def start(self, eager: bool, log: bool) -> None:
        vm = self._vm
        if log:
            from .log import Log

            self.log = Log(vm)
        self.is_eager = eager
        vm.cells[at.TABLES], vm.cells[at.THREAD_CELLS] = vm.layout.tables, (vm.layout.heap - PAGE) // at.CELL
        self.set_sampling(_PERIOD, 1 if eager else _FIRST_SAMPLES)
        vm.native = self._warm_up
        try:
            if ready := runtime.at_hand():
                self._use(ready)
            elif eager or (elf.is_usable() and cache.can_save()):
                self._fetching = runtime.fetch()
                self._fetching.wait()
                self._take_fetched(self._fetching)
        except (OSError, MemoryError, AttributeError) as error:
            self._do_without(error)

    def set_sampling(self, period: int, limit: int) -> None:
        """Take a sample at every `period` arrivals, a power of two, and look at them `limit` at a time."""
        cells = self._cells
        cells[at.SAMPLE_PERIOD], cells[SAMPLE_LIMIT] = period - 1, limit
        cells[at.SAMPLE_MASK] = 0 if self.is_eager else period - 1

    def run(self, ip: int) -> int:
        """Run native code from an address, and give that of the next item for Python."""
        if ip & 7 or not PAGE <= ip < self._last_thread:
            return ip
        vm, cells = self._vm, self._cells
        cells[IP] = ip
        while True:
            cells[SP], cells[RP], cells[FP], cells[LP] = vm.sp, vm.rp, vm.fp, vm.lp
            if vm.has_called_python:
                self._enter_for_python_words()
            else:
                self._enter(self._image)
            ip, vm.sp, vm.rp, vm.fp, vm.lp = cells[IP : LP + 1]
            self._countdown -= 1
            if self._countdown < 0:
                self._countdown = _CROSSINGS_TO_A_PAUSE
                time.sleep(_PAUSE_SECONDS)
            if cells[ALARM]:
                vm.poll(ip)
            if not (cells[SAMPLE_COUNT] and cells[SAMPLE_COUNT] >= cells[SAMPLE_LIMIT]):
                if self.log:
                    self.log.python_item(ip)
                return ip
            vm.faults.arrived = ip
            cells[IP] = -ip if self._take_samples(ip) else ip
            vm.faults.arrived = 0

    def _enter_for_python_words(self) -> None:
        """After one Python word more are likely, and native code can call those at a fraction of the cost."""
        if not self.python_door:
            from .python_words import PythonDoor

            assert self.runtime
            self.python_door = PythonDoor(self._vm, self.runtime, self._image)
        self._vm.has_called_python = False
        self._countdown -= self.python_door.enter()

    def run_briefly(self) -> bool:
        """Execute the xt on top of the stack, with nothing set up. If false, `go_on` must follow.

        What a signal's handler raises meanwhile comes out of here.
        """
        vm, cells, watch = self._vm, self._cells, self._watch
        _set_registers(vm.memory, _REGISTERS, LAUNCH, vm.sp, vm.rp, vm.fp, vm.lp)
        cells[C_STACK_END] = _this_thread.stack_end
        try:
            watch.is_calling = True
            if watch.is_on or watch.start():
                self._enter(self._image)
        finally:
            watch.is_calling = False
        if cells[IP] != _HALTED or cells[RP] != vm.rp:
            return False
        vm.sp, vm.fp = cells[SP], cells[FP]
        return True

    def go_on(self) -> None:
        """Run the rest of what `run_briefly` began."""
        vm, cells = self._vm, self._cells
        ip, vm.sp, vm.rp, vm.fp, vm.lp = cells[IP : LP + 1]
        if cells[SAMPLE_COUNT] and cells[SAMPLE_COUNT] >= cells[SAMPLE_LIMIT]:
            self._take_samples(ip)
        vm.run_from(ip)

    def _take_samples(self, ip: int) -> bool:
        """True if the last one, taken at ip, now has optimised code."""
        cells = self._cells
        samples = cells[at.SAMPLES : at.SAMPLES + min(cells[SAMPLE_COUNT], at.SAMPLE_ROOM)].tolist()
        cells[SAMPLE_COUNT] = 0
        if not (self.optimiser or self.is_eager or self._is_warm()):
            return False
        optimiser = self.start_optimiser()
        optimiser.take(samples)
        return samples[-1] == ip and ip in optimiser.store.entries

    def _is_warm(self) -> bool:
        """Count a round of samples. Is the program likely to run for long enough to gain by LLVM?"""
        self._first_sampled, self._rounds = self._first_sampled or time.monotonic(), self._rounds + 1
        self._quiet_rounds = self._quiet_rounds + 1 if self._last_countdown == self._countdown + 1 else 1
        self._last_countdown = self._countdown
        if self._quiet_rounds >= _QUIET_ROUNDS and platform.cores() > 1:
            return True
        return self._rounds >= _WARM_UP_ROUNDS and time.monotonic() - self._first_sampled > _WARM_UP

    def start_optimiser(self) -> Optimiser:
        if not self.optimiser:
            from .optimiser import Optimiser

            assert self.runtime
            self.optimiser = Optimiser(self._vm, self.runtime.addresses, self.is_eager, self.log)
        return self.optimiser

    # Until the native interpreter is there.

    def _warm_up(self, ip: int) -> int:
        self._countdown -= 1
        if self._countdown < 0:
            try:
                self._fetching = self._fetching or runtime.fetch()
            except MemoryError as error:
                self._do_without(error)
                return ip
            self._vm.faults.arrived = ip
            waiting.wait_until(self._vm.alarm, self._fetching.wait)
            self._vm.faults.arrived = 0
            self._take_fetched(self._fetching)
        return ip

    def _take_fetched(self, job: Job) -> None:
        self._fetching = None
        if job.result:
            self._use(job.result)
        elif job.error:
            self._do_without(job.error)

    def _use(self, ready: runtime.Runtime) -> None:
        self.runtime, self._enter, self._vm.native = ready, ready.enter, self.run
        self._countdown = _CROSSINGS_TO_A_PAUSE

    def _do_without(self, error: Exception) -> None:
        self._vm.native = None
        if self.log:
            self.log.unavailable("everything is interpreted by Python", error)

    def close(self) -> None:
        self._vm.native = None
        try:
            if self.log:
                self.log.summarise()
        finally:
            if self.optimiser:
                self.optimiser.close()
