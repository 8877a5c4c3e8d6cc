"""What a caller needs to know of a definition: the ways in which it can return."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Flag, auto
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from .notation import Declared
from .paths import Depths, Path, Step
from .signatures.terms import Scheme
from .values import ANY, IMPOSSIBLE, NONZERO, UNTYPED, VARIABLES, ZERO, Fact, Knowledge, Value, common_type

_DEEPEST_PARTS = 12  # Of quotations built from built quotations.
_MOST_PARTS = 64

Conditions = tuple[tuple[int, Fact], ...]  # Facts about inputs, which count from the top.


class Cell(NamedTuple):
    """A value apart from any path. A `source` from 0 up is an input; negative ones number new values."""

    source: int
    type: str = UNTYPED
    fact: Fact = ANY
    parts: tuple[Cell, ...] = ()
    if_true: Conditions = ()
    if_false: Conditions = ()
    claim: Declared | None = None


class Outcome(NamedTuple):
    """One way to return, which is possible only under its conditions."""

    taken: int
    cells: tuple[Cell, ...]
    floats: tuple[int, int]  # Taken and left.
    returns: tuple[int, int]  # The same, below the return address.
    conditions: Conditions = ()
    types: tuple[str, ...] = ()  # Of the inputs, deepest first.
    doubtful: bool = False
    scheme: Scheme | None = None  # Its signature, if that was asked for.

    @property
    def depths(self) -> Depths:
        return Depths(
            len(self.cells) - self.taken, self.floats[1] - self.floats[0], self.returns[1] - self.returns[0]
        )

    @property
    def widened(self) -> Outcome:
        """With so little said of numbers that the rounds of a recursion soon agree."""
        cells = tuple(Cell(cell.source, cell.type, cell.fact.widened) for cell in self.cells)
        return self._replace(cells=cells, conditions=tuple((n, fact.widened) for n, fact in self.conditions))

    def excludes(self, other: Outcome) -> bool:
        """Can a caller tell the two apart, by an input or by a cell near the top?"""
        conditions = dict(self.conditions)
        pairs = [(conditions.get(index, ANY), fact) for index, fact in other.conditions]
        pairs += ((a.fact, b.fact) for a, b in zip(self.cells[:-4:-1], other.cells[:-4:-1], strict=False))
        return any(a.both(b) == IMPOSSIBLE for a, b in pairs)


class Trait(Flag):
    """What a definition may do. Its callers inherit these."""

    NONE = 0
    THROWS = auto()
    COMPILES = auto()
    BUILDS = auto()  # A closure or a quotation.
    USES_FLOATS = auto()
    RUNS_UNKNOWN = auto()  # It executes an xt of which nothing is known.
    # Only under `--check`.
    GUESSES_CELLS = auto()  # It relies on a comment whose names may stand for floats.
    HANDS_ON = auto()  # It gives one of its inputs to a word whose comment says what effect that must have.


class Drift(NamedTuple):
    """A loop or recursion that changes a depth each time round."""

    address: int
    change: Depths
    inside: str = ""  # The word that holds the loop, if it is not this definition.


class Misfit(NamedTuple):
    """An xt that does not have the effect that a comment demands of it."""

    text: str  # What the definition does with it.
    details: tuple[str, ...]


class Summary:
    def __init__(self, outcomes: Sequence[Outcome] = (), unknown: bool = False) -> None:
        self.outcomes = list(outcomes)
        self.unknown = unknown  # There are other ways to return, of which nothing is known.
        self.escapes = False  # Some of those may not come back to the caller, or change its return stack.
        self.needs_arguments = False  # It might be better known for given inputs.
        self.traits = Trait.THROWS if unknown else Trait.NONE
        self.is_guess = False  # It stands for a recursive call, while the definition is being walked.
        self.drifts: list[Drift] = []
        self.scheme: Scheme | None = None  # One signature for all the ways, if that was asked for.
        self.flag_as_address = ""  # The word that gets one, if any does.
        self.stops: set[int] = set()  # The cells taken where a path throws or runs something unknown.
        self.misfit: Misfit | None = None
        # For reports on the definition itself.
        self.surplus = 0  # The most that the stack grows after the last unknown code.
        self.discards = False  # It drops an input that it has not touched before.
        self.is_uneven = False  # Paths of different depths meet somewhere.
        self.exits: list[tuple[Step, bool]] = []  # Where each path ends, and whether it was lost.
        self.laps: set[tuple[int, Depths]] = set()  # Each loop head, with each change seen in one lap.

    @property
    def fixed(self) -> Outcome | None:
        """The one outcome, if the effect is known and never varies."""
        return None if self.unknown or self.drifts or len(self.outcomes) != 1 else self.outcomes[0]

    @property
    def least_taken(self) -> int:
        """How many cells it takes, however it ends."""
        ends = [*self.stops, *(outcome.taken for outcome in self.outcomes)]
        return 0 if self.escapes or self.is_guess else min(ends, default=0)

    @cached_property
    def is_legible(self) -> bool:
        """Can a caller tell which outcome it has got? If not, following them all would mislead."""
        return self.is_guess or all(a.excludes(b) for a, b in combinations(self.outcomes, 2))


class Describer:
    """Turns the values on a path into cells. Inputs that `sources` does not list count as new values."""

    def __init__(self, known: Knowledge, sources: dict[Value, int]) -> None:
        self._known = known
        self._inputs = sources
        self._new: dict[Value, int] = {}
        self._parts_left = _MOST_PARTS

    def cell(self, value: Value, depth: int = 0) -> Cell:
        fact = self._known.of(value)
        if value in self._inputs:
            return Cell(self._inputs[value], value.type, fact)
        source = self._new.setdefault(value, -1 - len(self._new))
        parts: tuple[Cell, ...] = ()
        if value.parts and depth < _DEEPEST_PARTS and self._parts_left:
            self._parts_left -= 1
            parts = tuple(self.cell(part, depth + 1) for part in value.parts)
        if not self._inputs or not (value.if_true or value.if_false):
            return Cell(source, value.type, fact, parts, claim=value.claim)
        return Cell(source, value.type, fact, parts, self._given(value, NONZERO), self._given(value, ZERO))

    def conditions(self, known: Knowledge) -> Conditions:
        return tuple(sorted((self._inputs[x], fact) for x, fact in known.items() if x in self._inputs))

    def _given(self, value: Value, fact: Fact) -> Conditions:
        known = Knowledge(self._known)
        return self.conditions(known) if known.assume(value, fact) else ()


def outcome_of(path: Path) -> Outcome:
    """The outcome of a path that has just dropped its return address."""
    describer = Describer(path.known, {value: index for index, value in enumerate(path.inputs[: path.taken])})
    return Outcome(
        path.taken,
        tuple(map(describer.cell, path.data)),
        (path.floats_taken, path.floats),
        (path.returns_taken, len(path.returns)),
        describer.conditions(path.known),
        tuple(value.type for value in reversed(path.inputs[: path.taken])),
        path.doubtful,
    )


def value_of(cell: Cell, made: dict[int, Value]) -> Value:
    """The value for a cell. `made` holds the inputs by their numbers, and gains the new values."""
    if cell.source not in made:
        value = made[cell.source] = Value(cell.type, cell.fact)
        value.claim = cell.claim
        if cell.parts:
            value.parts = [value_of(part, made) for part in cell.parts]
        if cell.if_true or cell.if_false:
            value.if_true = [(made[index], fact) for index, fact in cell.if_true]
            value.if_false = [(made[index], fact) for index, fact in cell.if_false]
    return made[cell.source]


def apply(outcome: Outcome, path: Path, keeps_variables: bool = False) -> bool:
    """Change a caller's path by an outcome. False if that cannot happen on this path."""
    inputs = path.take(outcome.taken)
    given: dict[str, str] = {}  # For each of the callee's type variables, the caller's type.
    for value, type in zip(inputs, outcome.types, strict=False):
        if value.type == UNTYPED and (keeps_variables or type not in VARIABLES):
            value.type = type  # The callee's markers tell the caller what it has got.
        if type in VARIABLES:
            given[type] = common_type(given.get(type, value.type), value.type)
    made = dict(enumerate(reversed(inputs)))
    for index, fact in outcome.conditions:
        if not path.known.assume(made[index], fact):
            return False
    for cell in outcome.cells:
        if cell.type in VARIABLES:
            cell = cell._replace(type=given.get(cell.type, UNTYPED))
        path.data.append(value_of(cell, made))
    path.doubtful |= outcome.doubtful
    if outcome.floats != (0, 0):
        path.change_floats(*outcome.floats)
    if outcome.returns != (0, 0):
        path.take_returns(outcome.returns[0])
        path.returns += [Value() for _ in range(outcome.returns[1])]
    return True
