"""Recursive words that take and give their cells in registers.

Such a word is *closed*: its effect is fixed, it never looks at its return address, and all that it calls is
inlined, or is itself. Nothing of its frames reaches the image unless something stops it. Then it writes its
own part and returns the address at which it stopped, and each caller writes its part as that passes through.
"""

from __future__ import annotations

from typing import NamedTuple

from ...machine import layout as at
from ..forms.ir import Builder, Value, cells_type
from .path import LEAVE, NotClosed, Optimised

_CONVENTION = "fastcc"
_MOST_CELLS = 6


class Signature(NamedTuple):
    """The translator learns it, pass by pass. Until a way to return has been seen there are no results."""

    arguments: int
    results: int | None

    def deeper(self, stack: str = "", arguments: int = 0) -> Signature:
        """For a word that has turned out to need more of a stack."""
        if stack != "S" or not self.arguments < arguments <= _MOST_CELLS:
            raise NotClosed
        return Signature(arguments, None)

    def heading(self, entry: int) -> str:
        cells = "".join(f", i64 %a{index}" for index in range(self.arguments))
        return f"internal {_CONVENTION} {self.type} @w{entry}(ptr %m, i64 %sp, i64 %rp{cells})"

    @property
    def type(self) -> str:
        """0 or the address at which it stopped, and then the results."""
        return cells_type(1 + (self.results or 0))


def start(path: Optimised, signature: Signature) -> None:
    data = path.stacks["S"]
    path.is_closed, data.deep = True, signature.arguments
    for index in range(signature.arguments):
        data.set(index, f"%a{index}")


def finish(path: Optimised, signature: Signature) -> Signature:
    """Return from the word. Give the signature that this way of doing so needs."""
    data, kept = path.stacks["S"], [stack for name, stack in path.stacks.items() if name in "RL"]
    count = signature.arguments - data.top
    if data.base != "%sp" or any(stack.top for stack in kept) or signature.results not in (None, count):
        raise NotClosed
    if count > _MOST_CELLS or path.stacks["R"].base != "%rp":
        raise NotClosed
    results = [path.peek("S", index) for index in range(count)]
    for name, stack in path.stacks.items():
        if name in "FL":
            stack.flush(path)
    path.give(0, *results)
    return Signature(signature.arguments, count)


def stop(code: Builder, signature: Signature, ip: Value, sp: Value, rp: Value) -> None:
    code.set_private(at.SP, sp)
    code.set_private(at.RP, rp)
    code.give(ip, *["poison"] * (signature.results or 0))


def call(path: Optimised, entry: int, signature: Signature) -> list[Optimised]:
    """Call the closed function, whose return address is on top of the return stack."""
    data, returns = path.stacks["S"], path.stacks["R"]
    arguments = [path.peek("S", index) for index in range(signature.arguments)]
    if signature.results is None:
        path.leave(entry)
        return []
    if floats := path.stacks.get("F"):
        floats.flush(path)
    if local_cells := path.stacks.get("L"):
        local_cells.store_register(path)
    cells = "".join(f", i64 {x}" for x in (data.register(path), returns.register(path), *arguments))
    whole = path.op(f"call {_CONVENTION} {signature.type} @w{entry}(ptr %m{cells})")
    stopped_at, *results = (
        path.fields(signature.type, whole, 1 + signature.results) if signature.results else [whole]
    )
    data.replace(signature.arguments, [])
    path.changed()
    stopped = path.copy()
    path.go_on_if(path.compare("eq", stopped_at, 0), stopped.label)
    for stack in stopped.stacks.values():
        for offset in sorted(stack.dirty):
            stack.write_back(stopped, offset)
    stopped.exits.append((stopped.label, stopped_at, stopped.private(at.SP), stopped.private(at.RP)))
    stopped.do(f"br label {LEAVE}")
    data.replace(0, [*reversed(results)])
    data.room = min(data.room, data.top)
    returns.replace(1, [])
    if floats:
        path.rebase("F", path.load(floats.region.register)).stored = 0
    return [path]


def hand_over(path: Optimised, entry: int, signature: Signature) -> None:
    """The whole of a closed word's ordinary function."""
    address = path.peek("R")
    path.guard(path.is_thread_address(address))
    for after in call(path, entry, signature):
        after.flush()
        after.give(address, *(after.stacks[name].register(after) for name in "SR"))
