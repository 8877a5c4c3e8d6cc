"""The inner interpreter. It defines what every program means.

A thread is a row of items, each an opcode and its operands. To run an item is to look its opcode up in a
table, and call the step found there, which gives the address of the next item.
"""

from __future__ import annotations

from collections.abc import Callable

from .alarm import Alarm
from .faults import Faults
from .image import Image
from .layout import ALARM, LAUNCH, Layout
from .throws import Halt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from mmap import mmap
    from typing import Any

    # It gets the machine, and the address after the item's opcode.
    Step = Callable[[Any, int], int]


class Interpreter(Image):
    def __init__(self, layout: Layout, memory: mmap, steps: dict[int, Step]) -> None:
        super().__init__(layout, memory)
        self.steps = steps
        self.alarm = Alarm(self.cells)
        self.faults = Faults(self)
        # If there is native code, this runs it from an address, up to an item that it leaves to Python.
        self.native: Callable[[int], int] | None = None
        self.on_ring: Callable[[int], object] | None = None  # For a tool that watches the program.

    def run(self, xt: int) -> None:
        """Execute xt until it returns."""
        self.push(xt)
        self.run_from(LAUNCH)

    def run_from(self, ip: int) -> None:
        """A Forth call is never a Python call: this is the only loop."""
        steps, cells = self.steps, self.cells
        while True:
            try:
                while self.native:
                    ip = self.native(ip)
                    ip = steps[cells[ip >> 3]](self, ip + 8)
                while True:
                    ip = steps[cells[ip >> 3]](self, ip + 8)
            except Halt:
                return
            except Exception as error:
                ip = self.faults.throw(error, ip)

    def poll(self, ip: int) -> int:
        """Control has reached a word, a loop's head or a return point. Stop if the alarm has rung."""
        if self.cells[ALARM]:
            if self.on_ring:
                self.on_ring(ip)
            self.faults.arrived = ip
            self.alarm.check()
            self.faults.arrived = 0
        return ip
