"""A term for each value of a walk, and paths that note what happens to their values as equations."""

from __future__ import annotations

from collections.abc import Iterable

from ...host.machine import Machine
from ...machine import layout as at
from ...primitives.control import code_of
from ..paths import KEPT_WHEN_LOST, Depths, Inputs, Path
from ..values import UNTYPED, VARIABLES, Value
from .terms import COMPUTED, SEEN, Term, Terms, Use


class Ledger(Terms):
    """A value that has not been given a term is one that the word has computed."""

    def __init__(self, vm: Machine) -> None:
        super().__init__()
        self._vm = vm
        self.terms: dict[Value, Term] = {}
        self.rows = [self.new()]  # The stack at the start, then below one input, below two, and so on.
        self.frames: set[Value] = set()  # The addresses of nodes of persistent locals,
        self.slots: dict[Value, Term] = {}  # and of their cells, each with the term of what it holds.
        self.named: list[tuple[Term, int]] = []  # Known xts, whose signatures have yet to be asked for.

    def term(self, value: Value) -> Term:
        if value not in self.terms:
            x = value.fact.constant or 0
            if value.type == UNTYPED and x >= at.DATA_SPACE and code_of(self._vm, x):
                self.name(value, x)  # A lower number that happens to be an xt is more likely a number.
            else:
                self.terms[value] = self.new(Use(computed=value.type))
        return self.terms[value]

    def name(self, value: Value, xt: int) -> None:
        self.terms[value] = self.new()
        self.named.append((self.terms[value], xt))

    def free(self, values: Iterable[Value]) -> list[Term]:
        """Terms for values that come from outside the word."""
        return [self.terms.setdefault(value, self.new()) for value in values]

    def take_in(self, inputs: Inputs) -> None:
        for term in self.free(inputs[len(self.rows) - 1 :]):
            self.rows.append(self.new())
            self.unify(self.rows[-2], self.stack(self.rows[-1], [term]))


class NotingPath(Path):
    """Once it is lost, what lies below its `data` is `row`: the stack that the last unknown xt left."""

    def __init__(self, inputs: Inputs, home: Value, ledger: Ledger) -> None:
        super().__init__(inputs, home)
        self._ledger = ledger
        self._row = ledger.rows[0]
        ledger.take_in(inputs)

    @property
    def depths(self) -> Depths:
        return super().depths._replace(floats=self.floats - self.floats_taken)

    def stack(self) -> Term:
        """The term of the whole data stack."""
        ledger = self._ledger
        return ledger.stack(self._row if self.lost else ledger.rows[self.taken], map(ledger.term, self.data))

    def restart(self, row: Term) -> None:
        """Go on with a stack of which only its term is known."""
        super().lose()
        self._row = row

    def lose(self) -> None:
        self._ledger.has_failed = True
        super().lose()

    def reach(self, count: int) -> None:
        ledger, missing = self._ledger, count - len(self.data)
        super().reach(count)
        if missing > 0 and self.lost:
            above, self._row = self._row, ledger.new()
            ledger.unify(above, ledger.stack(self._row, ledger.free(self.data[:missing])))
        elif missing > 0:
            ledger.take_in(self.inputs)

    def trim(self) -> None:
        if self.lost:
            self._row = self._ledger.stack(self._row, map(self._ledger.term, self.data[:-KEPT_WHEN_LOST]))
        super().trim()

    def look(self, values: Iterable[Value]) -> None:
        ledger = self._ledger
        for value in values:
            if value in ledger.slots:
                ledger.note(ledger.slots[value], COMPUTED)
            elif value in ledger.terms:
                ledger.note(ledger.terms[value], SEEN)

    def declare(self, value: Value, type: str) -> None:
        super().declare(value, type)
        if type not in VARIABLES:
            self._ledger.note(self._ledger.term(value), Use(declared=type, is_seen=True))

    def meet(self, other: Path) -> bool:
        assert isinstance(other, NotingPath)
        if self.lost:
            self._ledger.unify(self._row, other._row)
        return other.floats_taken > self.floats_taken

    def cover(self, a: Value, b: Value, both: Value) -> None:
        ledger = self._ledger
        ledger.terms[both] = ledger.term(a)
        ledger.unify(ledger.term(a), ledger.term(b))
        if a in ledger.frames and b in ledger.frames:
            ledger.frames.add(both)
