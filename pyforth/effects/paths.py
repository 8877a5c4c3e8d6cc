"""The stacks as effect inference sees them at one point of a path, and how two paths become one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .values import ANY, UNTYPED, VARIABLES, Knowledge, Value, common_type

KEPT_WHEN_LOST = 4  # Cells.
_FAR_BELOW = -1 << 40  # For a growth that is not known.


class Depths(NamedTuple):
    """How much each stack has grown since the definition began."""

    data: int
    floats: int
    returns: int


class Step(NamedTuple):
    """A point at which a path could meet others. It names the step before, so paths share their past."""

    address: int
    depths: Depths
    after: str  # The word that has just split the path, or nothing at the start of a block.
    before: Step | None


class Lap(NamedTuple):
    """A path's last passage through the head of a loop."""

    depths: Depths
    guesses: int
    unrolled: int = 0  # Passages at a new depth whose number was certain,
    strayed: int = 0  # and those whose number was not.


class Inputs(list[Value]):
    """The cells that a definition finds on the stack, topmost first. All its paths share them."""

    def reach(self, count: int) -> None:
        self += (Value() for _ in range(count - len(self)))


class Path:
    """A path that is `lost` has run something unknown, and keeps track of only the return stack's depth."""

    def __init__(self, inputs: Inputs, home: Value) -> None:
        self.inputs = inputs
        self.data: list[Value] = []  # In place of the first `taken` inputs.
        self.returns = [home]
        self.locals: list[Value] = []
        self.floats = 0
        self.taken = self.floats_taken = self.returns_taken = 0
        self.known = Knowledge()
        self.lost = False
        self.unlisted = 0  # If so, how much the stack has grown since, apart from what `data` holds.
        self.doubtful = False  # It has gone past the `throw` of a stored code, which may never be zero.
        self.guesses = 0  # Branches that could have gone either way.
        self.laps: dict[int, Lap] = {}
        self.trail: Step | None = None

    def copy(self) -> Path:
        other = Path.__new__(type(self))
        other.__dict__.update(self.__dict__)
        other.data, other.returns, other.locals = self.data[:], self.returns[:], self.locals[:]
        other.known = Knowledge(self.known)
        return other

    @property
    def depths(self) -> Depths:
        returns = len(self.returns) - self.returns_taken - 1
        if self.lost:
            return Depths(0, 0, returns)
        return Depths(len(self.data) - self.taken, self.floats - self.floats_taken, returns)

    @property
    def shape(self) -> tuple[object, ...]:
        """Paths of one shape can be joined."""
        return self.depths, self.lost and (len(self.data),), len(self.returns), len(self.locals)

    @property
    def size(self) -> int:
        """How many cells it has taken and left, on the stack where that is most."""
        return max(
            len(self.data), self.taken, self.floats, self.floats_taken, len(self.returns), self.returns_taken
        )

    def mark(self, address: int, after: str = "") -> None:
        self.trail = Step(address, self.depths, after, self.trail)

    def reach(self, count: int) -> None:
        """Take inputs until `data` has that many cells."""
        missing = count - len(self.data)
        if missing > 0 and self.lost:
            self.data[:0] = [Value() for _ in range(missing)]
            self.unlisted -= missing
        elif missing > 0:
            self.inputs.reach(self.taken + missing)
            self.data[:0] = reversed(self.inputs[self.taken : self.taken + missing])
            self.taken += missing

    def visible(self, count: int) -> list[Value]:
        """Up to that many cells, topmost first, without taking any."""
        below = [] if self.lost else self.inputs[self.taken : self.taken + count]
        return (self.data[: -count - 1 : -1] + below)[:count]

    def take(self, count: int) -> list[Value]:
        """Remove that many cells, and give them deepest first."""
        self.reach(count)
        return _split(self.data, count)

    def read(self, count: int) -> list[Value]:
        """Take cells, to look at them."""
        values = self.take(count)
        self.look(values)
        return values

    def pop(self) -> Value:
        return self.data.pop() if self.data else self.take(1)[0]

    def take_returns(self, count: int) -> list[Value]:
        missing = max(0, count - len(self.returns))
        self.returns_taken += missing
        return [Value() for _ in range(missing)] + _split(self.returns, count - missing)

    def change_floats(self, taken: int, left: int) -> None:
        self.floats_taken += max(0, taken - self.floats)
        self.floats = max(0, self.floats - taken) + left

    def declare(self, value: Value, type: str) -> None:
        """Give an input the type that a marker names. A variable gives way to what the caller has said."""
        if type not in VARIABLES or value.type == UNTYPED:
            value.type = type

    def lose(self) -> None:
        self.lost = True
        self.data, self.unlisted = [], 0

    def trim(self) -> None:
        """Keep the number of shapes that lost paths can have small."""
        if self.lost:
            self.unlisted += max(0, len(self.data) - KEPT_WHEN_LOST)
            del self.data[:-KEPT_WHEN_LOST]

    def forget_numbers(self, home: Value) -> None:
        for stack in (self.data, self.returns, self.locals):
            stack[:] = [x if x is home or x.fact.constant is None else Value(x.type) for x in stack]

    # Only the paths of signatures have a use for these.

    def look(self, values: Iterable[Value]) -> None:
        """Something depends on what these values are."""

    def meet(self, other: Path) -> bool:
        """This path is to stand for another of its shape too. True if that alone changes it."""
        return False

    def cover(self, a: Value, b: Value, both: Value) -> None:
        """Where paths meet, one value is to stand for two."""


def _split(stack: list[Value], count: int) -> list[Value]:
    top = stack[len(stack) - count :]
    del stack[len(stack) - count :]
    return top


class Junction:
    """Paths of one shape that have reached one point, as a single path that covers them all."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._stand_ins: set[Value] = set()  # For cells that differ between the paths.

    def absorb(self, new: Path, widen: bool = False) -> bool:
        """Cover one more path. True if that took any change."""
        old = self.path
        changed = not old.lost and (new.taken > old.taken or new.floats_taken > old.floats_taken)
        changed |= old.meet(new)
        if old.unlisted > max(new.unlisted, _FAR_BELOW):
            old.unlisted, changed = 2 * _FAR_BELOW, True
        changed |= old.doubtful and not new.doubtful
        old.doubtful &= new.doubtful
        old.reach(len(new.data))
        new.reach(len(old.data))
        old.change_floats(new.floats, new.floats)
        pairs = list(
            zip(old.data + old.returns + old.locals, new.data + new.returns + new.locals, strict=True)
        )
        joined: dict[tuple[Value, Value], Value] = {}
        partners: dict[Value, Value] = {}
        for a, b in pairs:
            changed |= partners.setdefault(a, b) is not b
            if a is not b and (a, b) not in joined:
                x = joined[a, b] = self._cover(a, b, new, widen)
                old.cover(a, b, x)
                changed |= a not in self._stand_ins or (x.type, x.fact) != (a.type, old.known.of(a))
                changed |= bool(a.parts) and not x.parts or a.claim != x.claim
        known = Knowledge()
        for value, before in old.known.items():
            after = before.either(new.known.of(value))
            changed |= after != before
            if after not in (ANY, value.fact):
                known[value] = after
        if changed:
            cells = [joined.get(pair, pair[0]) for pair in pairs]
            old.locals, old.returns = _split(cells, len(old.locals)), _split(cells, len(old.returns))
            old.data, old.known = cells, known
            self._stand_ins.update(joined.values())
        return changed

    def _cover(self, a: Value, b: Value, new: Path, widen: bool) -> Value:
        before = self.path.known.of(a)
        fact = before.either(new.known.of(b))
        both = Value(
            common_type(a.type, b.type),
            fact.widened if widen and fact != before else fact,
            a.parts if a.parts is b.parts else (),
        )
        both.claim = a.claim if a.claim == b.claim else None
        return both


def merged(paths: list[Path]) -> list[Path]:
    """One path for each shape."""
    junctions: dict[object, Junction] = {}
    for path in paths:
        if path.shape in junctions:
            junctions[path.shape].absorb(path)
        else:
            junctions[path.shape] = Junction(path)
    return [junction.path for junction in junctions.values()]
