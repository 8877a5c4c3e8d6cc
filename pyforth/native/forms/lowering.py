"""How a primitive gets its native form. One that has none is left to Python.

A form mirrors the primitive's function: it takes the path, the inline operands and the input cells, and
gives the output cells, a double as two. It must set its guards before it changes anything. An operand is
a number in optimised code, and in the native interpreter a value that is known only when the step runs.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ...primitives import everything  # noqa: F401
from ...primitives.declare import PRIMITIVES, Flow, Primitive
from .ir import Value
from .path import Path

Lowering = Callable[..., Any]
SomePath = TypeVar("SomePath", bound=Path)

LOWERINGS: dict[str, Lowering] = {}


def lowers(*names: str, only_if: bool = True) -> Callable[[Lowering], Lowering]:
    """Register a form. One whose effect varies works the stacks itself, and gives the paths that go on."""

    def register(function: Lowering) -> Lowering:
        for name in names if only_if else ():
            assert name in PRIMITIVES and name not in LOWERINGS, name
            LOWERINGS[name] = function
        return function

    return register


def is_lowered(primitive: Primitive) -> bool:
    return primitive.body is None or primitive.name in LOWERINGS


def apply(path: SomePath, primitive: Primitive, operands: Sequence[Value]) -> list[SomePath]:
    """Lay down an item that is no branch or call, and give the paths that go on to the next."""
    if primitive.varies:
        paths: list[SomePath] = LOWERINGS[primitive.name](path)
        return paths
    _apply(path, primitive, operands)
    return [path]


def branch(path: Path, primitive: Primitive) -> Value:
    """Lay down what a branch does to the stacks, and give the condition for taking it."""
    outputs = _apply(path, primitive, [])
    return outputs[-1] if primitive.flow is Flow.FORK else 1


def _apply(path: Path, primitive: Primitive, operands: Sequence[Value]) -> list[Value]:
    for name, (taken, left) in primitive.cells.items():
        path.need(name, taken, left - taken)
    if primitive.body is None:
        _shuffle(path, primitive)
        return []
    inputs = [path.peek(name, i) for name, (taken, _) in primitive.cells.items() for i in range(taken)[::-1]]
    result = LOWERINGS[primitive.name](path, *operands, *inputs)
    outputs = [] if result is None else list(result) if isinstance(result, tuple | list) else [result]
    start = 0
    for name, (taken, left) in primitive.cells.items():
        path.stacks[name].replace(taken, outputs[start : start + left])
        start += left
    return outputs


def _shuffle(path: Path, primitive: Primitive) -> None:
    """Items that stay where they are, or are dropped, are not even loaded."""
    names = primitive.names
    places = {x: (stack, len(ins) - 1 - i) for stack, (ins, _) in names.items() for i, x in enumerate(ins)}
    changes = []
    for stack, (ins, outs) in names.items():
        kept = 0
        while kept < min(len(ins), len(outs)) and ins[kept] == outs[kept]:
            kept += 1
        changes.append((stack, len(ins) - kept, [path.peek(*places[x]) for x in outs[kept:]]))
    for stack, taken, values in changes:
        path.stacks[stack].replace(taken, values)
