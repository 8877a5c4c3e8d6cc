"""How a primitive gets its native form. One that has none is run by Python, called from native code.

A lowering mirrors the primitive's function: it takes the path, the inline operands and the input cells, and
gives the output cells, a double as two. It must set its guards before it changes anything.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ...primitives.declare import PRIMITIVES, Flow
from ...threads.thread import Item
from .ir import Value
from .path import Path

Lowering = Callable[..., Any]

LOWERINGS: dict[str, Lowering] = {}


def lowers(*names: str) -> Callable[[Lowering], Lowering]:
    """Register a lowering. That of a primitive whose effect varies takes the path alone, and gives paths."""

    def register(function: Lowering) -> Lowering:
        for name in names:
            assert name in PRIMITIVES and name not in LOWERINGS, name
            LOWERINGS[name] = function
        return function

    return register


def is_lowered(item: Item) -> bool:
    return item.primitive.body is None or item.name in LOWERINGS


def apply(path: Path, item: Item) -> Value:
    """Translate an item with a fixed effect. For a conditional branch, give the condition for taking it."""
    primitive = item.primitive
    for name, (taken, left) in primitive.cells.items():
        path.need(name, taken, left - taken)
    if primitive.body is None:
        _shuffle(path, item)
        return 1
    inputs = [path.peek(name, i) for name, (taken, _) in primitive.cells.items() for i in range(taken)[::-1]]
    operands = [] if primitive.flow is Flow.FORK else item.operands
    result = LOWERINGS[item.name](path, *operands, *inputs)
    outputs = [] if result is None else list(result) if isinstance(result, tuple | list) else [result]
    _commit(path, item, outputs)
    condition: Value = outputs[-1] if primitive.flow is Flow.FORK else 1
    return condition


def _shuffle(path: Path, item: Item) -> None:
    """Items that stay where they are, or are dropped, are not even loaded."""
    names = item.primitive.names
    places = {x: (stack, len(ins) - 1 - i) for stack, (ins, _) in names.items() for i, x in enumerate(ins)}
    changes = []
    for stack, (ins, outs) in names.items():
        kept = 0
        while kept < min(len(ins), len(outs)) and ins[kept] == outs[kept]:
            kept += 1
        changes.append((stack, len(ins) - kept, [path.peek(*places[x]) for x in outs[kept:]]))
    for stack, taken, values in changes:
        path.stacks[stack].replace(taken, values)


def _commit(path: Path, item: Item, outputs: Sequence[Value]) -> None:
    start = 0
    for name, (taken, left) in item.primitive.cells.items():
        path.stacks[name].replace(taken, list(outputs[start : start + left]))
        start += left
