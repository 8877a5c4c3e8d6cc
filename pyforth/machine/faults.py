"""Turning the failure of an item into a Forth `throw`, and keeping what its report will need."""

from __future__ import annotations

from collections.abc import Callable

from . import layout as at
from .image import Image
from .throws import Fault, Stop, Throw, Uncaught

ROOM_TO_UNWIND = 16
SAVED_SP = 5  # Its place in a catch frame, in cells.


class Faults:
    def __init__(self, image: Image) -> None:
        self._image = image
        self.screen: Callable[[Exception], object] = id  # It raises what is not Forth's to catch.
        self._last: Fault | None = None
        self.arrived = 0  # Set once a call or return is done, for a report must then start from its target.

    @property
    def last(self) -> Fault | None:
        """The latest fault. Of one that it throws by itself, native code keeps just the facts."""
        image = self._image
        code, kind, address, length = image.cells[at.FAULT_CODE : at.FAULT_LENGTH + 1]
        if kind == at.PYTHONS_FAULT:
            return self._last
        if kind in (at.READ_FAULT, at.WRITE_FAULT):
            try:
                (image.check_read if kind == at.READ_FAULT else image.check_write)(address, length)
            except Fault as fault:
                return fault.with_traceback(None)
        text = image.memory[at.FAULT_TEXT : at.FAULT_TEXT + length * (kind == at.TEXT_FAULT)]
        return Fault(code, text.decode(errors="surrogateescape"))

    def forget(self) -> None:
        """A fault can hold on to much, through the exception that caused it."""
        self._last = None

    def throw(self, error: Exception, ip: int) -> int:
        """Give the address to go on from, after the item at ip has failed. Raise if the run is to end."""
        image = self._image
        ip, self.arrived = self.arrived or ip, 0
        self.screen(error)
        if isinstance(error, Uncaught) and error.detail:
            self._record(Fault(error.code, error.detail), ip)
        if isinstance(error, Stop):
            raise error
        fault = error if isinstance(error, Fault) else self._explain(error, ip)
        if image.fetch(at.UNWINDING):
            fault = Fault(Throw.SYSTEM_DAMAGED, "a catch frame has been overwritten")
        self._record(fault, ip)
        frame = self._catch_frame(fault.code)
        if frame is None:
            raise Uncaught(fault.code)
        image.rp = frame
        image.sp = max(image.sp, ROOM_TO_UNWIND)
        image.store(at.UNWINDING, -1)
        return image.fetch(at.UNWIND) + at.BODY

    def trace(self, *newest: int) -> None:
        """Keep the top of the return stack, from which an error report reads the callers."""
        image = self._image
        cells = [*newest, *image.returns[image.rp : image.rp + at.TRACE_CELLS - len(newest)]]
        image.cells[at.TRACE_COUNT >> 3] = len(cells)
        for index, x in enumerate(cells, at.TRACE >> 3):
            image.cells[index] = x

    def _catch_frame(self, code: int) -> int | None:
        """Where the frame of the `catch` that takes a fault is in the return stack. kernel.fs draws one."""
        image = self._image
        frame, misaligned = divmod(image.fetch(at.HANDLER) - image.layout.return_stack, at.CELL)
        if misaligned or not 0 <= frame < len(image.returns) - SAVED_SP or code == Throw.SYSTEM_DAMAGED:
            return None
        if frame >= image.rp:
            return frame
        # The return stack underflows only once the frame has been popped, but that may have left it whole.
        whole = image.layout.data_stack <= image.returns[frame + SAVED_SP] <= image.layout.return_stack
        return frame if whole and code == Throw.RETURN_STACK_UNDERFLOW else None

    def _record(self, fault: Fault, ip: int) -> None:
        image = self._image
        self._last, image.cells[at.FAULT_KIND] = fault.with_traceback(None), at.PYTHONS_FAULT
        self.trace(ip if 0 <= ip < image.end else 0)
        image.store(at.THROWN, fault.code)
        image.store(at.THROW_DEPTH, image.layout.return_stack + image.rp * at.CELL)
        image.store(at.THROW_NOTES, at.HAS_FAULT)

    def _explain(self, error: Exception, ip: int) -> Fault:
        if isinstance(error, MemoryError):
            return Fault(Throw.ALLOCATE_FAILED, "the host has no more")
        if not 0 <= ip < self._image.end or (
            isinstance(error, KeyError) and error.args == (self._image.cells[ip >> 3],)
        ):
            return Fault(Throw.INVALID_ADDRESS, f"there is no code at {ip}")
        return Fault(Throw.SYSTEM_DAMAGED, f"a primitive met {error!r}")
