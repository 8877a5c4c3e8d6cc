"""Calls that are not inlined.

The caller's stacks go to the image first. So a callee may do anything to them, and any frame that gets back
the address that it expects, at its floor, may go on, whichever activation it belongs to.
"""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import AUX, BODY, CELL
from ...primitives import control
from ..forms.ir import Value
from ..forms.stacks import Code
from . import protocol
from .path import LEAVE, Optimised


def call(
    path: Optimised, callee: str, thread: Value, resume: int, sp: Value | None = None
) -> list[Optimised]:
    """Call a function, whose return address is on the return stack, and go on if it comes back there."""
    path.flush()
    data, returns = path.stacks["S"], path.stacks["R"]
    ip, sp, rp = protocol.call(
        path, callee, data.register(path) if sp is None else sp, returns.register(path), thread
    )
    expected = path.compare("eq", ip, resume)
    returns.replace(1, [])
    for name, stack in list(path.stacks.items()):
        register = sp if name == "S" else stack.region.register and path.load(stack.region.register)
        if name in "SF":
            stack = path.rebase(name, register)
        else:
            stack.forget()
        if name == "L":
            expected = path.both(expected, path.compare("eq", register, stack.register(path)))
        stack.stored = stack.top
    path.exits.append((path.label, ip, sp, rp))
    path.go_on_if(expected, LEAVE)
    return [path]


def entry_of(path: Optimised, thread: Value) -> str:
    return path.load(path.add(thread, path.fixed(at.TABLES * CELL) + at.ENTRIES), "ptr")


def execute(path: Optimised, xt: Value, taken: int, resume: int) -> list[Optimised]:
    """Drop `taken` cells, and call any xt that has a thread. The rarer kinds are left to the interpreter."""
    data, returns = path.need("S", taken, 1 - taken), path.need("R", 0, 1)
    path.guard(path.is_xt_address(xt))
    code, body = path.load(xt), path.add(xt, BODY)
    path.guard(path.within(code, control.CALL, control.DOES))
    is_does = path.compare("eq", code, control.DOES)
    thread = path.select(is_does, path.load(path.add(xt, AUX)), body)
    path.guard(path.is_thread_address(thread))
    entry = entry_of(path, thread)
    path.function.declarations.add(protocol.declaration("@rt.interpret", 3))
    callee = path.select(path.op(f"icmp eq ptr {entry}, null"), "@rt.interpret", entry, "ptr")
    data.replace(taken, [body])  # It stays below the stack, unless the word wants it.
    returns.replace(0, [Code(resume)])
    sp = path.add(data.register(path), path.select(is_does, 0, CELL))
    return call(path, str(callee), thread, resume, sp)
