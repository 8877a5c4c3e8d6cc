"""The machine, and the inner interpreter that runs threaded code on it."""

from __future__ import annotations

from collections.abc import Callable

from ..host.console import Input, Output
from . import layout as at
from .alarm import Alarm
from .image import Image
from .layout import ALARM, DERIVED_TOP, LAUNCH, Layout
from .throws import Fault, Halt, Stop, Throw, Uncaught

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Part = TypeVar("Part")

# Runs one item. It gets the address after the item's first cell, and gives that of the next item to run.
Step = Callable[["Machine", int], int]

_ROOM_TO_UNWIND = 16
_SAVED_SP = 5  # Its place in a catch frame, in cells.


class Machine(Image):
    """An image, the code of its primitives, and its ties to the outside."""

    def __init__(self, layout: Layout, steps: dict[int, Step]) -> None:
        super().__init__(layout)
        self.steps = steps
        self.alarm = Alarm(self.cells)
        self.output = Output(self, len, len)
        self.input = Input(self.alarm, bytes)
        self.files_allowed = True
        self.last_fault: Fault | None = None
        self._polling_at = 0
        self._parts: dict[type, Any] = {}
        # Where the native tier, or a tool, watches the program.
        self.arrive: Callable[[int], int] = self.poll  # Control reaches a word, loop head or return point.
        self.note_execute: Callable[[int, int], object] | None = None  # Before this address, that xt runs.
        self.on_outdate: list[Callable[[int], None]] = []  # Each drops what it derived from an address on.

    def run(self, xt: int) -> None:
        """Execute xt until it returns. A Forth call is never a Python call: this is the only loop."""
        self.push(xt)
        steps, cells, ip = self.steps, self.cells, LAUNCH
        while True:
            try:
                while True:
                    ip = steps[cells[ip >> 3]](self, ip + 8)
            except Halt:
                return
            except Exception as error:
                ip = self.throw(error, ip)

    def poll(self, ip: int) -> int:
        if self.cells[ALARM]:
            self._polling_at = ip  # The call or return is done by now, so a report must start from here.
            self.alarm.check()
            self._polling_at = 0
        return ip

    def note_derived(self, address: int) -> None:
        """Something in `on_outdate` keeps what it has made of the dictionary up to this address."""
        self.cells[DERIVED_TOP] = max(self.cells[DERIVED_TOP], address)

    def outdate(self, address: int) -> None:
        """The dictionary changes from this address on."""
        if address <= self.cells[DERIVED_TOP]:
            self.cells[DERIVED_TOP] = max(address, 1) - 1
            for drop in self.on_outdate:
                drop(address)

    def throw(self, error: Exception, ip: int) -> int:
        """Turn the failure of the item at ip into a Forth throw, and give the address to go on from."""
        ip, self._polling_at = self._polling_at or ip, 0
        if isinstance(error, Uncaught) and error.detail:
            self._record(Fault(error.code, error.detail), ip)
        if isinstance(error, Stop):
            raise error
        fault = error if isinstance(error, Fault) else self._explain(error, ip)
        if self.fetch(at.UNWINDING):
            fault = Fault(Throw.SYSTEM_DAMAGED, "a catch frame has been overwritten")
        self._record(fault, ip)
        frame = self._catch_frame(fault.code)
        if frame is None:
            raise Uncaught(fault.code)
        self.rp = frame
        self.sp = max(self.sp, _ROOM_TO_UNWIND)
        self.store(at.UNWINDING, -1)
        return self.fetch(at.UNWIND) + at.BODY

    def _catch_frame(self, code: int) -> int | None:
        """Where the frame of the `catch` that takes a fault is in the return stack. kernel.fs draws one."""
        frame, misaligned = divmod(self.fetch(at.HANDLER) - self.layout.return_stack, at.CELL)
        if misaligned or not 0 <= frame < len(self.returns) - _SAVED_SP or code == Throw.SYSTEM_DAMAGED:
            return None
        if frame >= self.rp:
            return frame
        # The return stack underflows only once the frame has been popped, but that may have left it whole.
        whole = self.layout.data_stack <= self.returns[frame + _SAVED_SP] <= self.layout.return_stack
        return frame if whole and code == Throw.RETURN_STACK_UNDERFLOW else None

    def trace(self, *newest: int) -> None:
        """Keep the top of the return stack, from which an error report reads the callers."""
        cells = [*newest, *self.returns[self.rp : self.rp + at.TRACE_CELLS - len(newest)]]
        self.cells[at.TRACE_COUNT >> 3] = len(cells)
        for index, x in enumerate(cells, at.TRACE >> 3):
            self.cells[index] = x

    def _record(self, fault: Fault, ip: int) -> None:
        self.last_fault = fault.with_traceback(None)
        self.trace(ip if 0 <= ip < self.end else 0)
        self.store(at.THROWN, fault.code)
        self.store(at.THROW_DEPTH, self.layout.return_stack + self.rp * at.CELL)
        self.store(at.THROW_NOTES, at.HAS_FAULT)

    def _explain(self, error: Exception, ip: int) -> Fault:
        if isinstance(error, MemoryError):
            return Fault(Throw.ALLOCATE_FAILED, "the host has no more")
        if not 0 <= ip < self.end or self.cells[ip >> 3] not in self.steps:
            return Fault(Throw.INVALID_ADDRESS, f"there is no code at {ip}")
        return Fault(Throw.SYSTEM_DAMAGED, f"a primitive met {error!r}")

    def part(self, kind: Callable[[Machine], Part]) -> Part:
        """This machine's one instance of a class that keeps host-side state, made on first use."""
        assert isinstance(kind, type)
        if kind not in self._parts:
            self._parts[kind] = kind(self)
        part: Part = self._parts[kind]
        return part

    def tell_parts(self, method: str) -> None:
        """Call that method of each part that has it, newest first. The first fault is raised at the end."""
        faults = []
        for part in reversed(list(self._parts.values())):
            try:
                getattr(part, method, tuple)()
            except Fault as fault:
                faults.append(fault)
        if faults:
            raise faults[0]

    def close(self) -> None:
        """Write out what is pending, and give back the memory."""
        try:
            self.tell_parts("close")
        finally:
            self._parts.clear()
            super().close()
