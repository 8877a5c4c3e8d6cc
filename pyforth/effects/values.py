"""What effect inference knows of one cell: its type, the numbers it may be, and what it says of others."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .notation import Declared

UNTYPED, INTEGER, FLAG, POINTER, FLOAT = "x", "i64", "bool", "ptr", "f64"
STRING, LENGTH = "str", "len"  # The two cells of a string.
VARIABLES = ("a", "b", "c")  # Each stands for the type that a caller gives.

_MOST_NUMBERS = 24  # In a fact.
_MOST_FACTS = 100  # On a path.


def plain_type(type: str) -> str:
    """The type that a cell has when it is taken alone."""
    return POINTER if type == STRING else INTEGER if type == LENGTH else type


def common_type(a: str, b: str) -> str:
    return a if a == b else plain_type(a) if plain_type(a) == plain_type(b) else UNTYPED


class Fact(NamedTuple):
    """The cell is one of the numbers or, if the fact is not `closed`, none of them."""

    closed: bool
    numbers: frozenset[int]

    @property
    def constant(self) -> int | None:
        return next(iter(self.numbers)) if self.closed and len(self.numbers) == 1 else None

    @property
    def negated(self) -> Fact:
        return Fact(not self.closed, self.numbers)

    @property
    def widened(self) -> Fact:
        """Only whether the cell is zero, which cannot change more than twice as a loop goes round."""
        return self if self == ZERO else NONZERO if self.both(ZERO) == IMPOSSIBLE else ANY

    def both(self, other: Fact) -> Fact:
        if self.closed:
            return Fact(True, self.numbers & other.numbers if other.closed else self.numbers - other.numbers)
        if other.closed:
            return Fact(True, other.numbers - self.numbers)
        return self if len(self.numbers) >= _MOST_NUMBERS else Fact(False, self.numbers | other.numbers)

    def either(self, other: Fact) -> Fact:
        if self.closed and other.closed:
            return one_of(self.numbers | other.numbers)
        return self.negated.both(other.negated).negated


def one_of(numbers: Iterable[int]) -> Fact:
    fact = Fact(True, frozenset(numbers))
    return fact if len(fact.numbers) <= _MOST_NUMBERS else fact.widened


ANY, IMPOSSIBLE = Fact(False, frozenset()), Fact(True, frozenset())
ZERO, TRUE_OR_FALSE = Fact(True, frozenset([0])), Fact(True, frozenset([0, -1]))
NONZERO = ZERO.negated


class Value:
    """A cell. Copies are the same object, so what a branch learns of one holds for all.

    `parts` are the arguments of `new-object` that made it, if it is a built quotation or a closure.
    `if_true` and `if_false` are what follows for other values if this one is not zero, or is.
    `claim` is its effect, if it is an xt of which `--check` knows only what a comment says.
    """

    __slots__ = ("type", "fact", "parts", "if_true", "if_false", "claim")

    def __init__(self, type: str = UNTYPED, fact: Fact = ANY, parts: Sequence[Value] = ()) -> None:
        self.type = type
        self.fact = fact
        self.parts = parts
        self.if_true: Sequence[tuple[Value, Fact]] = ()
        self.if_false: Sequence[tuple[Value, Fact]] = ()
        self.claim: Declared | None = None


def number(x: int, type: str = INTEGER) -> Value:
    return Value(type, Fact(True, frozenset([x])))


class Knowledge(dict[Value, Fact]):
    """What the branches taken on one path have shown."""

    def of(self, value: Value) -> Fact:
        return self.get(value) or value.fact

    def assume(self, value: Value, fact: Fact) -> bool:
        """Add a fact and all that follows from it. False if that cannot be."""
        pending = [(value, fact)]
        while pending:
            value, fact = pending.pop()
            before = self.of(value)
            after = before.both(fact)
            if after == IMPOSSIBLE:
                return False
            if after != before:
                self[value] = after
                pending += {NONZERO: value.if_true, ZERO: value.if_false}.get(after.widened, ())
        while len(self) > _MOST_FACTS:
            del self[next(iter(self))]
        return True
