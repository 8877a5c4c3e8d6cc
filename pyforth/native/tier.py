"""Running native code: entering it, answering its calls to Python, and compiling what is missing."""

from __future__ import annotations

import ctypes

from ..machine import layout as at
from ..machine.inner import Machine
from ..machine.layout import ALARM, FP, IP, LP, PAGE, RP, SP
from .heat import Heat
from .log import Log
from .store import Store

# Native code may call the interpreter, which may enter native code again, but only this deep. Beyond that
# it takes a side exit instead, so Forth's calls never pile up on Python's stack.
_DEEPEST = 4


class Tier:
    def __init__(self, vm: Machine, heat: Heat, log: bool) -> None:
        self._vm = vm
        self._log = Log(vm) if log else None
        self._store = Store(vm, heat, self._log)
        self._enter = self._store.engine.enter
        self._image = ctypes.addressof(ctypes.c_char.from_buffer(vm.memory))
        self._callback = ctypes.CFUNCTYPE(None, ctypes.c_int64)(self._serve)
        self._depth = 0  # Of entries into native code that have not returned.
        self._floor = len(vm.returns)  # An rp at which the native caller that waits must get control back.
        self._ending: BaseException | None = None  # Met in a callback; raised when native code has unwound.
        vm.cells[at.CALLBACK] = ctypes.cast(self._callback, ctypes.c_void_p).value or 0
        vm.outdate = self._store.outdate
        vm.note_execute = self._store.note_execute
        vm.alarm.expect_native_code()

    def run(self, ip: int) -> int:
        """Run from a hot address in native code, if it can be had. Give the item for the interpreter."""
        vm, store = self._vm, self._store
        while vm.rp < self._floor and (ip in store.entries or store.compile(ip)):
            cells = vm.cells
            cells[FP], cells[LP] = vm.fp, vm.lp
            self._depth += 1
            try:
                ip = self._enter(self._image, ip, vm.sp, vm.rp, self._floor)
            finally:
                self._depth -= 1
            vm.sp, vm.rp, vm.fp, vm.lp = cells[SP], cells[RP], cells[FP], cells[LP]
            if store.dropped and not self._depth:
                store.release()
            if self._ending:
                ending, self._ending = self._ending, None
                raise ending
            if ip < 0:
                if self._log:
                    self._log.side_exit(-ip)
                return -ip if not ip & 7 else 0
            if ip & 7 or not PAGE <= ip < vm.layout.heap:
                return 0
            if cells[ALARM] or not store.arrives_hot(ip):
                break
        return ip

    def _serve(self, floor: int) -> None:
        """Interpret from the address in IP: one item, and on until the return stack is back at floor."""
        if self._depth >= _DEEPEST:
            return
        vm, store = self._vm, self._store
        steps, cells = vm.steps, vm.cells
        ip, vm.sp, vm.rp, vm.fp, vm.lp = -cells[IP], cells[SP], cells[RP], cells[FP], cells[LP]
        outer, self._floor, drops = self._floor, floor, store.drops
        try:
            try:
                if vm.rp < floor:
                    ip = vm.arrive(ip)
                else:
                    if self._log:
                        self._log.python_item(ip)
                    ip = steps[cells[ip >> 3]](vm, ip + 8)
            except Exception as error:
                ip = vm.throw(error, ip)
            while vm.rp < floor or ip & 7 or not PAGE <= ip < vm.layout.heap:
                try:
                    ip = steps[cells[ip >> 3]](vm, ip + 8)
                except Exception as error:
                    ip = vm.throw(error, ip)
            cells[IP] = ip if drops == store.drops else -ip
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
            self._store.close()
