"""The primitives whose results depend on their inputs alone: their types, and what they say of the inputs."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from .values import (
    FLAG,
    INTEGER,
    NONZERO,
    POINTER,
    TRUE_OR_FALSE,
    UNTYPED,
    ZERO,
    Fact,
    Value,
    one_of,
    plain_type,
)

_LARGEST_MASK = 15  # Or divisor, after which a `case` may name every value and need no default.

_Types = Mapping[tuple[str, ...], str]
_Link = Callable[[Value, Sequence[Value], Sequence[Fact]], None]


class Operation(NamedTuple):
    types: _Types = {}  # The type of the result, for inputs that are not all integers.
    link: _Link | None = None  # Records what the result and the inputs say of each other.
    may_throw: bool = False

    def result_type(self, inputs: Sequence[Value]) -> str:
        types = tuple(plain_type(value.type) for value in inputs)
        return INTEGER if set(types) == {INTEGER} else self.types.get(types, UNTYPED)


def _equal(result: Value, inputs: Sequence[Value], facts: Sequence[Fact]) -> None:
    subject, other = (inputs[0], ZERO) if len(inputs) == 1 else (inputs[0], facts[1])
    if other.constant is None:
        subject, other = inputs[1], facts[0]
    if other.constant is not None:
        result.if_true, result.if_false = [(subject, other)], [(subject, other.negated)]


def _unequal(result: Value, inputs: Sequence[Value], facts: Sequence[Fact]) -> None:
    _equal(result, inputs, facts)
    result.if_true, result.if_false = result.if_false, result.if_true


def _none_is_zero(result: Value, inputs: Sequence[Value], facts: Sequence[Fact]) -> None:
    result.if_true = [(value, NONZERO) for value in inputs]


def _and(result: Value, inputs: Sequence[Value], facts: Sequence[Fact]) -> None:
    _none_is_zero(result, inputs, facts)
    if 0 < (mask := facts[1].constant or 0) <= _LARGEST_MASK:
        result.fact = one_of(x & mask for x in range(mask + 1))


def _or(result: Value, inputs: Sequence[Value], facts: Sequence[Fact]) -> None:
    result.if_false = [(value, ZERO) for value in inputs]


def _invert(result: Value, inputs: Sequence[Value], facts: Sequence[Fact]) -> None:
    if facts[0] == TRUE_OR_FALSE:
        result.if_true, result.if_false = [(inputs[0], ZERO)], [(inputs[0], NONZERO)]


def _remainder(result: Value, inputs: Sequence[Value], facts: Sequence[Fact]) -> None:
    if 0 < (divisor := facts[1].constant or 0) <= _LARGEST_MASK:
        result.fact = one_of(range(divisor))


_SUMS: _Types = {(POINTER, INTEGER): POINTER, (INTEGER, POINTER): POINTER}
_LOGIC: _Types = {(FLAG, FLAG): FLAG, (FLAG, INTEGER): INTEGER, (INTEGER, FLAG): INTEGER}
ADDITION = Operation(_SUMS)
OFFSET = Operation({(POINTER,): POINTER})

# A test holds these names to the declarations.
OPERATIONS: dict[str, Operation] = {
    **dict.fromkeys(("*", "negate", "abs", "2*", "2/", "cells", "lshift", "rshift"), Operation()),
    **dict.fromkeys(("m*", "um*", "d+", "d-"), Operation()),
    **dict.fromkeys(("/", "/mod", "fm/mod", "sm/rem", "um/mod"), Operation(may_throw=True)),
    "mod": Operation(link=_remainder, may_throw=True),
    **dict.fromkeys(("1+", "1-", "cell+", "(field)"), OFFSET),
    "+": ADDITION,
    "-": Operation({(POINTER, INTEGER): POINTER, (POINTER, POINTER): INTEGER}),
    **dict.fromkeys(("min", "max"), Operation({(POINTER, POINTER): POINTER})),
    "and": Operation({**_LOGIC, **_SUMS}, _and),
    "or": Operation(_LOGIC, _or),
    "xor": Operation(_LOGIC),
    "invert": Operation({(FLAG,): FLAG}, _invert),
    **dict.fromkeys(("=", "0="), Operation(link=_equal)),
    **dict.fromkeys(("<>", "0<>"), Operation(link=_unequal)),
    **dict.fromkeys(("0<", "0>"), Operation(link=_none_is_zero)),
    **dict.fromkeys(("<", ">", "u<", "u>", "within", "d<"), Operation()),
}


def is_address(name: str) -> bool:
    """Does this name in a primitive's effect stand for an address?"""
    return name.rstrip("0123456789").endswith("addr")


def result_type(operation: Operation | None, output: str, inputs: Sequence[Value]) -> str:
    """The type of a primitive's output, which has that name in its effect."""
    if output == "flag":
        return FLAG
    if operation:
        return operation.result_type(inputs)
    if is_address(output):
        return POINTER
    return INTEGER if output.rstrip("0123456789") in ("n", "u", "d", "ud", "char") else UNTYPED
