"""Running native code: entering it, and answering its calls to Python."""

from __future__ import annotations

import ctypes
import time
from collections.abc import Callable

from ..host.machine import Machine
from ..machine import layout as at
from ..machine.layout import FP, IP, LP, PAGE, RP, SP
from .log import Log
from .store import Store
from .translate.heat import Heat

# Native code may call the interpreter, which may enter native code again, but only this deep. Then all
# the frames unwind by side exits, so Forth's calls never pile up on Python's stack.
_DEEPEST = 8
# Each crossing lets go of the GIL for a moment. That is too short for another thread to take it, yet it
# restarts that thread's wait for a turn. So there is a real pause now and then, or the time limit comes late.
_CROSSINGS_TO_A_PAUSE = 4000
_PAUSE_SECONDS = 1e-5


class Tier:
    def __init__(self, vm: Machine, heat: Heat, log: bool) -> None:
        self._vm = vm
        self._log = Log(vm) if log else None
        self.store = Store(vm, heat, self._log)
        self._enter: Callable[[int, int, int, int, int], int] = self.store.engine.enter
        self._image = ctypes.addressof(ctypes.c_char.from_buffer(vm.memory))
        self._callback = ctypes.CFUNCTYPE(None, ctypes.c_int64)(self._serve)
        self._depth = 0  # Of entries into native code that have not returned.
        self._floor = len(vm.returns)  # The rp at which a waiting native caller must get control back.
        self._crossings = 0
        self._unwinding = False
        self._ending: BaseException | None = None  # Met in a callback; raised when native code has unwound.
        vm.cells[at.CALLBACK] = ctypes.cast(self._callback, ctypes.c_void_p).value or 0
        vm.on_outdate.append(self._outdate)
        vm.note_execute = self.store.note_execute
        vm.alarm.expect_native_code()

    def run(self, ip: int) -> int:
        """Run the native code at an address.

        Give the next address that has none, or the negated address of an item that the interpreter must run.
        """
        vm, store, cells = self._vm, self.store, self._vm.cells
        if vm.rp >= self._floor:
            return -ip
        self._count_crossing()
        cells[FP], cells[LP] = vm.fp, vm.lp
        self._depth += 1
        try:
            ip = self._enter(self._image, ip, vm.sp, vm.rp, self._floor)
        finally:
            self._depth -= 1
        vm.sp, vm.rp, vm.fp, vm.lp = cells[SP], cells[RP], cells[FP], cells[LP]
        if not self._depth:
            self._unwinding = False
            if store.dropped:
                store.release()
        if self._ending:
            ending, self._ending = self._ending, None
            raise ending
        if ip & 7 or not PAGE <= abs(ip) < vm.layout.heap:
            return 0  # The interpreter finds no code there, and throws.
        if ip < 0:
            store.note_side_exit(-ip)
        return ip if vm.rp < self._floor else -abs(ip)

    def _count_crossing(self) -> None:
        self._crossings += 1
        if self._crossings == _CROSSINGS_TO_A_PAUSE:
            self._crossings = 0
            time.sleep(_PAUSE_SECONDS)

    def _outdate(self, address: int) -> None:
        self.store.outdate(address)
        if not self._depth:
            self.store.release()

    def _serve(self, floor: int) -> None:
        """Interpret from the address in IP: one item, and on until the return stack is back at floor."""
        if self._depth >= _DEEPEST or self._unwinding:
            self._unwinding = True
            return
        vm, store = self._vm, self.store
        steps, cells, end = vm.steps, vm.cells, vm.layout.heap
        ip, vm.sp, vm.rp, vm.fp, vm.lp = -cells[IP], cells[SP], cells[RP], cells[FP], cells[LP]
        outer, self._floor, drops = self._floor, floor, store.drops
        if self._log and vm.rp == floor:
            self._log.python_item(ip)
        try:
            self._count_crossing()
            try:
                ip = vm.arrive(ip) if vm.rp < floor else steps[cells[ip >> 3]](vm, ip + 8)
            except Exception as error:
                ip = vm.faults.throw(error, ip)
            while (vm.rp < floor and not self._unwinding) or ip & 7 or not PAGE <= ip < end:
                try:
                    ip = steps[cells[ip >> 3]](vm, ip + 8)
                except Exception as error:
                    ip = vm.faults.throw(error, ip)
            cells[IP] = -ip if self._unwinding or drops != store.drops else ip
        except BaseException as ending:
            self._ending = ending
        finally:
            self._floor = outer
            cells[SP], cells[RP], cells[FP], cells[LP] = vm.sp, vm.rp, vm.fp, vm.lp

    def close(self) -> None:
        try:
            if self._log:
                self._log.summarise()
        finally:
            self.store.close()
