"""What a call does to a path: of a named word, of a known execution token, or of a built quotation.

A Forth call is no Python call here either. Code that needs a callee's summary yields a request for it.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import suppress
from enum import IntEnum
from typing import NamedTuple, TypeVar

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault
from ..primitives import control
from ..primitives.declare import Flow, Kind
from ..threads import thread
from ..threads.thread import Item
from .notation import Declared
from .operations import OFFSET
from .paths import Inputs, Path, merged
from .summary import Cell, Describer, Outcome, Summary, Trait, apply, outcome_of
from .transfer import Transfer, constant_at, stored_number
from .values import ANY, INTEGER, NONZERO, POINTER, UNTYPED, ZERO, Value, number

_MOST_ARGUMENTS = 8  # Cells that a callee is told about.
_MOST_CELLS = 1 << 21  # That a built quotation may take or leave.
_MOST_OPENINGS = 10_000  # Of quotations that the thread itself builds, in one call.
_MOST_CATCHES = 20  # Directly inside each other.
_MOST_PATHS = 50  # Through a built quotation.
_RUNNERS = ("run-curried", "run-composed", "run-literal")


class Detail(IntEnum):
    """How much a summary is to say. Each is more work than the one before."""

    DEPTHS = 0
    TYPES = 1
    SIGNATURE = 2


class Request(NamedTuple):
    """Asks for the summary of a thread, or of running an xt: the address, or else the first argument."""

    address: int
    detail: Detail
    arguments: tuple[Cell, ...] = ()  # Topmost first.
    is_object: bool = False
    claim: Declared | None = None  # The effect that a comment gives it.


Result = TypeVar("Result")
Work = Generator[Request, Summary, Result]


class System:
    """The threads of the system's words that play with the stacks in ways that inference must be told."""

    def __init__(self, vm: Machine) -> None:
        self.names: dict[int, str] = {}
        for name in ("throw", "(throw)", "quit", "catch", ",", "new-object", "new-node", *_RUNNERS):
            with suppress(Fault):
                self.names[dictionary.system_word(vm, name) + at.BODY] = name


class Calls:
    """Makes the calls of one walk through a thread, and its summary. Signatures and `--check` extend it."""

    def __init__(self, vm: Machine, system: System, request: Request) -> None:
        self.summary = Summary()
        self.transfer = Transfer(vm, self.summary)
        self._vm = vm
        self._special = system.names
        self._request = request
        self._catches = 0

    def start(self, inputs: Inputs, home: Value) -> Path:
        return Path(inputs, home)

    def finish(self, paths: list[Path]) -> Work[None]:
        """Sum up the paths that have returned."""
        yield from ()
        growths = [len(path.data) + path.unlisted for path in paths if path.lost]
        self.summary.unknown |= bool(growths)
        self.summary.surplus = max([0, *growths])
        self.summary.outcomes = [outcome_of(path) for path in merged([x for x in paths if not x.lost])]

    def name(self, item: Item) -> str:
        """The word that an item was written as."""
        if "body" not in item.primitive.operands:
            return item.name
        return thread.name_of(self._vm, item.operands[0] - at.BODY) or "a nameless word"

    def is_throw(self, item: Item) -> bool:
        return item.kind is Kind.CALL and self._special.get(item.operands[0]) == "throw"

    def run(self, item: Item, path: Path) -> Work[list[Path]]:
        """The paths that come back from an item that calls."""
        if item.kind is Kind.CALL:
            return (yield from self._call(item.operands[0], path))
        if item.kind is Kind.EXECUTE:
            return (yield from self.execute(path.pop(), path))
        if "body" in item.primitive.operands:
            return (yield from self.execute(item.operands[0] - at.BODY, path))
        return self._unknown(path)

    def assign(self, item: Item, path: Path) -> Work[None]:
        """The top cell is about to go into the value or deferred word that the item names."""
        yield from ()

    def _unknown(self, path: Path) -> list[Path]:
        self.summary.traits |= Trait.THROWS
        path.lose()
        return [path]

    def execute(self, first: Value | int, start: Path) -> Work[list[Path]]:
        """Run an xt. The parts of built quotations wait in a list, so a long chain needs no deep calls."""
        paths, pending = [start], [first]
        opened: set[int] = set()
        openings = 0
        while pending and paths:
            xt = pending.pop()
            if isinstance(xt, Value) and not xt.parts:
                constant = paths[0].known.of(xt).constant if len(paths) == 1 else xt.fact.constant
                self.summary.needs_arguments |= constant is None and xt in start.inputs
                xt = xt if constant is None else constant
            runner, parts = self._parts(xt)
            later: list[Path] = []
            if runner and isinstance(xt, int) and xt in opened:
                # A part that is shared could double the work at each level, so it gets a summary of its own.
                for path in paths:
                    later += yield from self._use(xt, path, is_object=True)
            elif runner:
                if isinstance(xt, int):
                    opened.add(xt)
                elif (openings := openings + 1) > _MOST_OPENINGS:
                    return self._unknown(paths[0])
                x, last = parts
                pending += [last, x] if runner == "run-composed" else [last] if last else []
                for path in paths:
                    later += self._start(runner, x, path)
            else:
                for path in paths:
                    later += yield from self._enter(xt, path)
            paths = merged(later) if len(later) > 1 else later
            if len(paths) > _MOST_PATHS or any(path.size > _MOST_CELLS for path in paths):
                return self._unknown(paths[0])
        return paths

    def _start(self, runner: str, x: Value | int, path: Path) -> list[Path]:
        """Push what a built quotation does before it runs an xt: a cell, or a literal in some thread."""
        if runner == "run-curried":
            path.data.append(x if isinstance(x, Value) else stored_number(x))
        elif runner == "run-literal":
            item = thread.decode(self._vm, x) if isinstance(x, int) else None
            if not item or item.primitive.flow is not Flow.NEXT:
                return self._unknown(path)
            return self.transfer.run(item, path)
        return [path]

    def _parts(self, xt: Value | int) -> tuple[str, tuple[Value | int, ...]]:
        """If xt is a built quotation, the name of its runner and its two parts."""
        if isinstance(xt, Value):
            code = xt.parts[2].fact.constant if xt.parts else None
            runner = self._special.get((code or 0) + at.BODY, "")
            return (runner, tuple(xt.parts[:2])) if runner in _RUNNERS else ("", ())
        if control.code_of(self._vm, xt) == control.DOES:
            runner = self._special.get(self._vm.fetch(xt + at.AUX), "")
            if runner in _RUNNERS:
                return runner, (self._vm.fetch(xt + at.BODY), self._vm.fetch(xt + at.BODY + at.CELL))
        return "", ()

    def _enter(self, xt: Value | int, path: Path) -> Work[list[Path]]:
        """Run a word of any kind, or a closure."""
        vm = self._vm
        if isinstance(xt, Value) and not xt.parts:
            return (yield from self._run_unknown(xt, path))
        if isinstance(xt, Value):
            code = xt.parts[2].fact.constant
            path.data.append(self._closure_body(xt.parts[0]))
            return (yield from self._call(code + at.BODY, path)) if code else self._unknown(path)
        code, body = control.code_of(vm, xt), xt + at.BODY
        if code == control.DEFER and xt < at.DATA_SPACE:
            if vm.fetch(body) < at.SYSTEM:
                return (yield from self.execute(vm.fetch(body), path))
            return (yield from self._use(body, path))  # A program has set it, so its comment must do.
        if code in (control.CALL, control.PRIMITIVE):
            return (yield from self._call(body, path))
        if code in (control.DOES, control.CREATED):
            path.data.append(Value(POINTER, NONZERO))
            return (yield from self._call(vm.fetch(xt + at.AUX), path)) if code == control.DOES else [path]
        if code == control.FIELD:
            path.data.append(Value(OFFSET.result_type(path.read(1))))
        elif code in (control.CONSTANT, control.VALUE):
            path.data.append(constant_at(vm, body) if code == control.CONSTANT else Value())
        else:
            self.summary.traits |= Trait.RUNS_UNKNOWN
            return self._unknown(path)
        return [path]

    def _call(self, body: int, path: Path) -> Work[list[Path]]:
        special = self._special.get(body)
        if special in ("throw", "(throw)", "quit"):
            self.summary.traits |= Trait.THROWS
            return [path] * (special == "throw" and path.known.assume(path.read(1)[0], ZERO))
        if special == "catch" and self._catches < _MOST_CATCHES:
            self._catches += 1
            paths = yield from self._catch(path)
            self._catches -= 1
            return paths
        if special == "new-object":
            self.summary.traits |= Trait.BUILDS
            xt = yield from self._build(path.take(3), path)
            path.data.append(xt)
            return [path]
        if special == ",":
            self.summary.traits |= Trait.COMPILES
        return (yield from self._use(body, path))

    def _run_unknown(self, xt: Value, path: Path) -> Work[list[Path]]:
        yield from ()
        self.summary.traits |= Trait.RUNS_UNKNOWN
        return self._unknown(path)

    def _build(self, parts: list[Value], path: Path) -> Work[Value]:
        """A new object on the closure heap."""
        yield from ()
        return Value(UNTYPED, NONZERO, parts)

    def _closure_body(self, frame: Value) -> Value:
        """The address that a closure's thread starts with."""
        return Value(POINTER)

    def _lose_thrown(self, path: Path) -> None:
        """`catch` has run something unknown, which has thrown."""
        path.lose()

    def _catch(self, path: Path) -> Work[list[Path]]:
        xt, summary = path.pop(), self.summary
        thrown, traits, summary.traits = path.copy(), summary.traits, Trait.NONE
        paths = yield from self.execute(xt, path)
        may_throw = Trait.THROWS in summary.traits
        summary.traits = traits | summary.traits & ~Trait.THROWS
        for each in paths:
            each.data.append(number(0))
        if not may_throw:
            return paths
        if any(each.lost for each in paths):
            self._lose_thrown(thrown)
        thrown.data = [Value() for _ in thrown.data] + [Value(INTEGER, NONZERO)]
        return [*paths, thrown]

    def _use(self, address: int, path: Path, is_object: bool = False) -> Work[list[Path]]:
        """Apply the summary of a callee."""
        callee, general = yield from self._summaries(
            Request(address, self._request.detail, (), is_object), path
        )
        return self._return(callee, path, address, is_combinator=general.unknown)

    def _summaries(self, request: Request, path: Path) -> Work[tuple[Summary, Summary]]:
        """The summary to apply, which may be made for what the path knows, and the callee's general one."""
        summary = self.summary
        callee = general = yield request
        if self._may_improve(general):
            values = path.visible(_MOST_ARGUMENTS)
            describer = Describer(path.known, {})
            if arguments := _trimmed([self._argument(describer.cell(value)) for value in values]):
                callee = yield request._replace(arguments=arguments)
            if self._may_improve(callee):
                is_open = len(path.data) < _MOST_ARGUMENTS or any(x in path.inputs for x in values)
                summary.needs_arguments |= is_open and not path.lost
        elif request.detail >= Detail.TYPES:
            values = path.visible(max((outcome.taken for outcome in general.outcomes), default=0))
            if arguments := _trimmed([Cell(-1 - n, x.type) for n, x in enumerate(values[:_MOST_ARGUMENTS])]):
                callee = yield request._replace(arguments=arguments)
        summary.traits |= callee.traits
        summary.flag_as_address = summary.flag_as_address or callee.flag_as_address
        return callee, general

    def _may_improve(self, callee: Summary) -> bool:
        """Is it worth asking again, with the arguments?"""
        return callee.needs_arguments and not callee.fixed

    def _argument(self, cell: Cell) -> Cell:
        """Without the details that would only make a callee's summaries many."""
        type = cell.type if self._request.detail >= Detail.TYPES else UNTYPED
        fact = ANY if cell.fact.constant is None else cell.fact
        return Cell(cell.source, type, fact, tuple(map(self._argument, cell.parts)), claim=cell.claim)

    def _return(self, callee: Summary, path: Path, address: int, is_combinator: bool) -> list[Path]:
        summary = self.summary
        if callee.escapes or any(drift.change.returns for drift in callee.drifts):
            summary.unknown = summary.escapes = True
            return []
        if callee.unknown or not callee.outcomes:
            path.reach(min(callee.least_taken, _MOST_ARGUMENTS))
        if callee.unknown or callee.drifts and not is_combinator:
            return self._unknown(path)
        if len(callee.outcomes) == 1 and not callee.drifts:
            return [path] * self._apply(callee.outcomes[0], path)
        if callee.drifts:
            # The loop is the combinator's, but the quotation that unbalances it is the caller's.
            name = thread.name_of(self._vm, address - at.BODY) or "a nameless word"
            summary.drifts += [drift._replace(inside=name) for drift in callee.drifts]
            summary.laps |= callee.laps
        elif not callee.is_legible:
            return self._unknown(path)
        copies = [(outcome, path.copy()) for outcome in callee.outcomes]
        paths = [each for outcome, each in copies if self._apply(outcome, each)]
        for each in paths:
            each.guesses += len(paths) > 1
        return paths

    def _apply(self, outcome: Outcome, path: Path) -> bool:
        return apply(outcome, path, keeps_variables=self._request.is_object)


def _trimmed(cells: list[Cell]) -> tuple[Cell, ...]:
    while cells and cells[-1] == Cell(cells[-1].source):
        cells.pop()
    return tuple(cells)
