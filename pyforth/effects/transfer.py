"""What each primitive that calls nothing does to a path. Most of it follows from the declared effect."""

from __future__ import annotations

from itertools import product

from ..host.machine import Machine
from ..machine import layout as at
from ..machine.image import Image, signed, unsigned
from ..machine.throws import Fault
from ..primitives.declare import Flow, Kind, Primitive, is_double, is_unsigned
from ..primitives.python import PythonWords
from ..threads import thread
from ..threads.thread import Item
from .operations import ADDITION, OPERATIONS, Operation, is_address, result_type
from .paths import Path
from .summary import Summary, Trait
from .values import (
    ANY,
    FLAG,
    INTEGER,
    NONZERO,
    POINTER,
    TRUE_OR_FALSE,
    UNTYPED,
    ZERO,
    Fact,
    Value,
    number,
    one_of,
)

_DEEPEST_PICK = 1000
_LITERALS = {Kind.NUMBER: INTEGER, Kind.XT: UNTYPED, Kind.CREATED: POINTER}
_LOCAL_USES = (Kind.LOCAL_FETCH, Kind.LOCAL_STORE, Kind.LOCAL_ADD)


def stored_number(x: int) -> Value:
    """A cell that was found in memory. A large one may be a number or an address."""
    return number(x, INTEGER if x < at.PAGE else UNTYPED)


def constant_at(image: Image, body: int) -> Value:
    """The value of a constant, unless its traits say that the program may patch it."""
    if image.fetch(body - at.BODY + at.TRAITS):
        return Value()
    x = image.fetch(body)
    if body < at.SYSTEM and thread.name_of(image, body - at.BODY) in ("true", "false"):
        return number(x, FLAG)
    return stored_number(x)


class Transfer:
    """Runs items for one walk through a thread."""

    def __init__(self, vm: Machine, summary: Summary) -> None:
        self._vm = vm
        self._summary = summary
        self._computed: dict[object, Value] = {}  # So that the same test of the same cell goes the same way.

    def run(self, item: Item, path: Path) -> list[Path]:
        """The paths that go on to the next item."""
        kind, primitive = item.kind, item.primitive
        if kind in _LITERALS:
            path.data += [number(x, _LITERALS[kind]) for x in item.operands]
        elif kind is Kind.CONSTANT:
            path.data.append(constant_at(self._vm, item.operands[0]))
        elif kind is Kind.ZERO and "F" not in primitive.cells:
            path.data.append(number(0))
        elif "block" in primitive.operands and primitive.body:
            path.data.append(number(item.nested, UNTYPED))
        elif kind is Kind.UNLOCALS or (kind in _LOCAL_USES and "F" not in primitive.cells):
            self._local(item, path)
        elif kind is Kind.DUP_IF:
            x = path.pop()
            zero, other = self._either_way(path, x, ZERO)
            for copies, each in ((1, zero), (2, other)):
                if each:
                    each.data += [x] * copies
            return [each for each in (zero, other) if each]
        elif kind in (Kind.PICK, Kind.ROLL):
            self._pick(path, remove=kind is Kind.ROLL)
        elif kind is Kind.GUARD:
            self._summary.traits |= Trait.THROWS
            return [path] * path.known.assume(path.read(primitive.cells["S"][0])[0], ZERO)
        elif kind is Kind.PYTHON:
            self._python(path)
        elif primitive.varies:
            return self._vary(primitive, path)
        else:
            self._summary.discards |= kind is Kind.DROP and not path.data and not path.lost
            self._declared(primitive, path)
        return [path]

    def fork(self, item: Item, path: Path) -> tuple[Path | None, Path | None]:
        """The path that goes on and the one that jumps, where each is possible."""
        if item.kind is Kind.BRANCH:
            return self._either_way(path, path.pop(), NONZERO)
        if item.kind is Kind.OF:
            selector, x = path.read(2)
            path.data.append(selector)
            if path.known.of(x).constant is not None:
                return self._either_way(path, selector, path.known.of(x))
        elif results := self._declared(item.primitive, path):
            return (None, path) if results[-1] else (path, None)
        path.guesses += 1
        return path, path.copy()

    def _either_way(self, path: Path, value: Value, fact: Fact) -> tuple[Path | None, Path | None]:
        path.look([value])
        other = path.copy()
        holds, fails = path.known.assume(value, fact), other.known.assume(value, fact.negated)
        path.guesses = other.guesses = path.guesses + (holds and fails)
        return path if holds else None, other if fails else None

    def _local(self, item: Item, path: Path) -> None:
        kind, cells, operand = item.kind, path.locals, item.operands[0]
        if kind is Kind.UNLOCALS:
            cells[max(0, len(cells) - operand) :] = [number(0) for _ in range(min(-operand, at.MAX_LOCALS))]
            return
        size = max(item.primitive.cells["S"])
        stop = len(cells) - operand
        is_own = size <= stop <= len(cells)
        if kind is Kind.LOCAL_FETCH:
            path.data += cells[stop - size : stop] if is_own else [Value() for _ in range(size)]
            return
        values = path.take(size)
        if is_own and kind is Kind.LOCAL_ADD:
            path.look([cells[stop - 1], *values])
            values = [Value(ADDITION.result_type([cells[stop - 1], *values]))]
        if is_own:
            cells[stop - size : stop] = values

    def _pick(self, path: Path, remove: bool) -> None:
        place = path.known.of(*path.read(1)).constant
        if place is not None and 0 <= place <= _DEEPEST_PICK:
            path.reach(place + 1)
            path.data.append(path.data.pop(-1 - place) if remove else path.data[-1 - place])
        else:
            self._summary.needs_arguments = True
            self._pick_unknown(path, remove)

    def _pick_unknown(self, path: Path, remove: bool) -> None:
        path.lose()

    def _python(self, path: Path) -> None:
        """A word that the host has defined keeps to the effect that it was declared with."""
        self._summary.traits |= Trait.THROWS
        index = path.known.of(path.pop()).constant
        counts = None if index is None else self._vm.part(PythonWords).counts.get(index)
        if not counts:
            return path.lose()
        taken, left, *floats = counts
        self._summary.traits |= Trait.USES_FLOATS if any(floats) else Trait.NONE
        path.read(taken)
        path.data += [Value() for _ in range(left)]
        return path.change_floats(*floats)

    def _vary(self, primitive: Primitive, path: Path) -> list[Path]:
        self._summary.traits |= Trait.THROWS
        if "R" in primitive.names or "L" in primitive.names:
            self._summary.unknown = self._summary.escapes = True
            return []
        if primitive.effect.startswith("i*x"):
            path.reach(len(primitive.names["S"][0]) - 1)
        path.lose()
        return [path]

    def _declared(self, primitive: Primitive, path: Path) -> list[int]:
        """Apply a fixed effect. For a counted loop whose course is certain, give the function's results."""
        inputs: list[Value] = []
        names: list[str] = []
        outputs: list[tuple[list[Value], str]] = []
        for stack, (ins, outs) in primitive.names.items():
            taken, left = primitive.cells[stack]
            if stack == "F":
                self._summary.traits |= Trait.USES_FLOATS
                path.change_floats(taken, left)
                continue
            inputs += path.take_returns(taken) if stack == "R" else path.take(taken) if stack == "S" else []
            names += _cell_names(ins, taken)
            cells = {"S": path.data, "R": path.returns, "L": path.locals}[stack]
            outputs += [(cells, name) for name in _cell_names(outs, left)]
        if not primitive.body:
            for cells, name in outputs:
                cells.append(inputs[names.index(name)])
            return []
        path.look(inputs)
        if primitive.flow is Flow.FORK:
            return self._count(primitive, path, dict(zip(names, inputs, strict=True)))
        operation = OPERATIONS.get(primitive.name)
        if operation.may_throw if operation else not primitive.operands:
            self._summary.traits |= Trait.THROWS
        if not operation and any(x.type == FLAG and is_address(names[n]) for n, x in enumerate(inputs)):
            self._summary.flag_as_address = primitive.name
        if operation and len(outputs) == 1 and not primitive.operands and not any(map(is_double, names)):
            path.data.append(self._compute(primitive, operation, path, inputs))
        else:
            for cells, name in outputs:
                type = result_type(operation, name, inputs)
                cells.append(Value(type, TRUE_OR_FALSE if name == "flag" else ANY))
        return []

    def _count(self, primitive: Primitive, path: Path, inputs: dict[str, Value]) -> list[int]:
        """The start or end of a counted loop, which leaves the limit and the index on the return stack."""
        limit, index = list(inputs.values())[-2:]
        numbers = [x for value in inputs.values() if (x := path.known.of(value).constant) is not None]
        results = _evaluate(primitive, numbers) if len(numbers) == len(inputs) else []
        if primitive.names["R"][0]:
            index = number(results[1], index.type) if results else Value(index.type)
        path.returns += [limit, index]
        return results

    def _compute(self, primitive: Primitive, operation: Operation, path: Path, inputs: list[Value]) -> Value:
        output = primitive.names["S"][1][0]
        facts = [path.known.of(value) for value in inputs]
        result = Value(result_type(operation, output, inputs), TRUE_OR_FALSE if output == "flag" else ANY)
        open_places = [place for place, fact in enumerate(facts) if fact.constant is None]
        if all(fact.closed for fact in facts) and (len(open_places) < 2 or set(facts) == {TRUE_OR_FALSE}):
            table = {row: _evaluate(primitive, list(row)) for row in product(*(f.numbers for f in facts))}
            if all(table.values()):
                result.fact = one_of(x for (x,) in table.values())
                result.if_true, result.if_false = (
                    [(inputs[n], one_of(row[n] for row in rows)) for n in open_places]
                    for rows in ([r for r in table if table[r][0]], [r for r in table if not table[r][0]])
                )
                return result
        if operation.link:
            operation.link(result, inputs, facts)
        operands = [x if n in open_places else facts[n] for n, x in enumerate(inputs)]
        return self._computed.setdefault((primitive, result.type, bool(result.if_true), *operands), result)


def _cell_names(names: list[str], cells: int) -> list[str]:
    """A name for each of that many cells: a double's comes twice."""
    return names if len(names) == cells else [name for name in names for _ in range(1 + is_double(name))]


def _evaluate(primitive: Primitive, numbers: list[int]) -> list[int]:
    """The results of a primitive that needs nothing but its inputs, or none if it throws."""
    assert primitive.body
    ins, outs = ([name for names in primitive.names.values() for name in names[side]] for side in (0, 1))
    try:
        results = primitive.body(
            *(unsigned(x) if is_unsigned(n) else x for n, x in zip(ins, numbers, strict=True))
        )
    except Fault:
        return []
    if outs == ["flag"]:
        return [-bool(results)]
    return [signed(x) for x in (results if isinstance(results, tuple) else [results])]
