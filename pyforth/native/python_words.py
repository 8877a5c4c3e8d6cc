"""Python's side of the door that interpreter/python_words.py writes."""

from __future__ import annotations

import ctypes
from array import array

from ..host.machine import Machine
from ..machine.image import SIGN
from ..machine.layout import CELL, FP, IP, LP, RP, SP
from ..machine.throws import Fault
from ..primitives import python_cells as shared
from ..primitives.host_code import call_host
from ..primitives.objects import Objects
from ..primitives.python import PythonWords
from .runtime import Runtime

# Calls in a row. Python then makes one itself, and looks at the clock if there is a time limit.
_CALLS, _TIMED_CALLS = 500, 10


def _address_of(name: str) -> int:
    return id(None) if name == "None" else ctypes.addressof(ctypes.c_char.in_dll(ctypes.pythonapi, name))


class PythonDoor:
    def __init__(self, vm: Machine, runtime: Runtime, image: ctypes.c_void_p) -> None:
        self._vm = vm
        self._words = vm.part(PythonWords).words
        self._rows = array("q")
        self._block = array("q", [0] * shared.INTERFACE)
        self._block[shared.OBJECTS] = id(vm.part(Objects).held)
        self._image = image
        self._plain_door = runtime.enter
        self._door = ctypes.PYFUNCTYPE(ctypes.py_object)(runtime.addresses["rt.run_python_words"])
        try:
            self._block.extend(map(_address_of, shared.NAMES))
            self._is_free = True
        except (AttributeError, ValueError):  # This Python does not show its C interface.
            self._is_free = False
        self._address = ctypes.c_void_p(self._block.buffer_info()[0])

    def enter(self) -> int:
        """Run native code from the registers in the first page, and leave them there. Count the calls."""
        if not self._is_free:  # A word that it has called is running Forth.
            self._plain_door(self._image)
            return 0
        vm, block = self._vm, self._block
        for word in self._words[block[shared.WORD_COUNT] :]:
            objects, texts = (sum(1 << place for place in places) for places in (word.objects, word.texts))
            masks = (objects, texts) if objects < SIGN and texts < SIGN >> 1 else (-1, 0)
            arguments = word.counts[0] + word.counts[2] - len(word.texts)
            self._rows.extend([id(word.function), *word.counts, *masks, arguments, word.gives_text])
        block[shared.WORDS], block[shared.WORD_COUNT] = self._rows.buffer_info()[0], len(self._words)
        block[shared.CALLS_LEFT] = calls = _CALLS if vm.alarm.deadline is None else _TIMED_CALLS
        block[shared.ITEM], block[shared.CALLED], block[shared.OVERFLOW] = abs(vm.cells[IP]), 0, 0
        try:
            block[shared.IS_LENT], self._is_free = 1, False
            call_host(vm, self._visit)
            if block[shared.CALLED]:
                vm.alarm.check()  # The function may have swallowed the time limit, or closed the instance.
        except Exception as error:
            self.take_back()
            if block[shared.CALLED] and isinstance(error, Fault):
                vm.sp, vm.fp = block[shared.SP], block[shared.FP]
            vm.faults.arrived = block[shared.ITEM]
            vm.alarm.check()
            raise
        finally:
            self.take_back()
            self._is_free = True
        cells = vm.cells
        cells[IP] = block[shared.ITEM] + CELL * bool(block[shared.CALLED])
        cells[SP], cells[RP], cells[FP], cells[LP] = vm.sp, vm.rp, vm.fp, vm.lp
        return calls - block[shared.CALLS_LEFT]

    def _visit(self) -> None:
        result = self._door(self._image, self._address)
        self.take_back()
        if called := self._block[shared.CALLED]:
            self._words[called - 1].give(result)

    def take_back(self) -> None:
        """Whatever uses the stacks from inside a Python word calls this first."""
        if self._block[shared.IS_LENT]:
            self._block[shared.IS_LENT] = 0
            vm = self._vm
            vm.sp, vm.rp, vm.fp, vm.lp = vm.cells[SP : LP + 1]
