"""Calls that are not inlined: to other native code, and to Python.

Nothing stays in a register across one. So a callee may do anything to the stacks, and any frame that gets
back the address and depths that it expects may go on, whichever activation it belongs to.
"""

from __future__ import annotations

from ...machine.layout import CELL, PAGE
from ..forms.ir import RESULT, Value
from ..forms.path import Path

Change = dict[str, int]  # For each stack whose depth after the call is foreseen, the cells it gains.


def call(path: Path, callee: str, argument: Value, resume: int, change: Change | None) -> list[Path]:
    """Call a function, and go on if it comes back to `resume` with the change. None: it never does."""
    path.flush()
    sp, rp = path.stacks["S"].register(path), path.stacks["R"].register(path)
    result = path.op(f"call fastcc {RESULT} {callee}(ptr %m, i64 {sp}, i64 {rp}, i64 {argument})")
    ip, sp, rp = path.fields(RESULT, result, 3)
    if change is None:
        path.do(f"br label {path.function.add_exit(path.label, ip, sp, rp)}")
        return []
    expected = path.compare("eq", ip, resume)
    for name, stack in list(path.stacks.items()):
        register = {"S": sp, "R": rp}.get(name) or path.load(stack.region.register)
        if name in change:
            stack.forget()
            stack.top -= change[name]
            stack.values = {offset: x for offset, x in stack.values.items() if offset >= stack.top}
            stack.room, stack.deep = min(stack.room, stack.top), max(stack.deep, stack.top)
            expected = path.both(expected, path.compare("eq", register, stack.register(path)))
        else:
            stack = path.rebase(name, register)
        stack.stored = stack.top
    path.go_on_if(expected, path.function.add_exit(path.label, ip, sp, rp))
    return [path]


def entry_of(path: Path, target: Value) -> str:
    """The native code for a thread, or else the function that has the interpreter run it."""
    entry = path.load(path.add(target, path.vm.layout.entries), "ptr")
    return str(path.select(path.op(f"icmp eq ptr {entry}, null"), "@rt.interpret", entry, "ptr"))


def is_thread_address(path: Path, address: Value) -> Value:
    """Is the address aligned, and where a thread can be?"""
    return path.compare("ult", path.cell_index(address, PAGE), (path.vm.layout.heap - PAGE) // CELL)
