"""Native forms of what `throw` and the system's checks need, and the routine that throws a fault."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.faults import ROOM_TO_UNWIND, SAVED_SP
from ...machine.layout import CELL
from ...machine.throws import Throw
from .lowering import lowers
from .path import Path
from .routines import Cell, Code, routine

lowers("?fault")(lambda path, x, code: path.guard(path.is_zero(x), (code,)))
lowers("?fail")(
    lambda path, x, text, size, code: path.guard(path.is_zero(x), (code, at.TEXT_FAULT, text, size))
)
lowers("fail")(lambda path, address, length, code: path.guard(0, (code, at.TEXT_FAULT, address, length)))


@routine()
def keep_trace(code: Code, rp: Cell, first: Cell) -> None:
    """Copy the top of the return stack to the trace, from that cell of it on."""
    size = (code.cell(at.RP0) - rp).at_most((-first + at.TRACE_CELLS) * CELL)
    code.copy(rp, first * CELL + at.TRACE, size)
    code.cell(at.TRACE_COUNT).set((size >> 3) + first)


@lowers("(trace)")
def trace(path: Path) -> None:
    path.flush()
    keep_trace(path, path.stacks["R"].register(path), 0)


@routine()
def keep_string(code: Code) -> None:
    """Do as `Sources.keep_place` does for a string."""
    text, length, start = (code.cell(x).get() for x in (at.TEXT, at.LENGTH, at.TOKEN))
    code.decline_if((code.cell(at.FILE) | code.cell(at.BLK) != 0) | ~code.is_ordinary(text, length))
    code.decline_if(start > length)
    notes = code.cell(at.THROW_NOTES)
    with code.when(notes & (at.HAS_PLACES | at.HAS_STRING) == 0):
        skipped = start - start.at_most(at.EXCERPT_SIZE // 2)
        count, size = (length - skipped).at_most(at.EXCERPT_SIZE), code.cell(at.TOKEN_LENGTH).get()
        code.copy(text + skipped, at.EXCERPT + 3 * CELL, count)
        for index, x in enumerate((count, start - skipped, size)):
            code.cell(at.EXCERPT + index * CELL).set(x)
        notes.set(notes | at.HAS_STRING)


@lowers("(keep-places)")
def keep_places(path: Path) -> None:
    path.handled(keep_string(path))


@routine()
def throw_fault(
    code: Code, ip: Cell, sp: Cell, rp: Cell, number: Cell, kind: Cell, address: Cell, length: Cell
) -> None:
    """Do as `Faults.throw` does, if a `catch` is ready for the fault, and give its frame."""
    frame = code.cell(at.HANDLER).get()
    code.decline_if((code.cell(at.UNWINDING) != 0) | (number == Throw.SYSTEM_DAMAGED.value))
    code.decline_if((frame & 7 != 0) | (frame < rp) | (frame >= code.cell(at.RP0) - SAVED_SP * CELL))
    code.decline_if(sp < code.cell(at.CLOSURES_END) + ROOM_TO_UNWIND * CELL)
    code.own(at.FAULT_LENGTH).set(length)
    with code.when(kind == at.TEXT_FAULT):
        code.decline_if(~code.is_ordinary(address, length))
        code.own(at.FAULT_LENGTH).set(length.at_most(at.FAULT_TEXT_SIZE))
        code.copy(address, at.FAULT_TEXT, code.own(at.FAULT_LENGTH))
    for index, x in ((at.FAULT_CODE, number), (at.FAULT_KIND, kind), (at.FAULT_ADDRESS, address)):
        code.own(index).set(x)
    keep_trace(code, rp, 1)
    code.cell(at.TRACE).set(ip)
    code.cell(at.THROWN).set(number)
    code.cell(at.THROW_DEPTH).set(rp)
    code.cell(at.THROW_NOTES).set(at.HAS_FAULT)
    code.cell(at.UNWINDING).set(-1)
    code.result(frame)
