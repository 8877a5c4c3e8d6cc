"""The step of each primitive: its form, with operands fetched from the thread; or a call or a return."""

from __future__ import annotations

from ...machine.layout import AUX, BODY, CELL
from ...primitives import control
from ...primitives.declare import Flow, Kind, Primitive
from .. import profile
from ..forms import lowering, memory
from ..forms.ir import Function, Value
from ..forms.path import NeedsStack
from ..forms.routines import Cell, Code, routine
from .step import Step

_MOST_DEFERRALS = 16


def name_of(primitive: Primitive) -> str:
    return f'"step {primitive.name.replace(chr(34), "quote").replace("(", "<").replace(")", ">")}"'


def write(primitive: Primitive) -> Function | None:
    """None for a primitive that is left to Python."""
    stacks = "SR"
    while True:
        step = Step(name_of(primitive), stacks)
        try:
            return step.function if _write(step, primitive) else None
        except NeedsStack as needed:
            stacks += needed.args[0]


def _write(step: Step, primitive: Primitive) -> bool:
    operands, after = _operands(step, primitive)
    if primitive.opcode in (control.CALL, control.PRIMITIVE):
        _call(step, operands[0], after)
    elif primitive.opcode == control.DOES:
        _call_does(step, step.sub(operands[0], BODY), after)
    elif primitive.opcode == control.DEFER:
        _execute(step, memory.fetch(step, operands[0]), 0, after)
    elif primitive.kind is Kind.EXECUTE:
        _execute(step, step.peek("S"), 1, after)
    elif primitive.flow is Flow.EXIT:
        _exit(step)
    elif not lowering.is_lowered(primitive):
        return False
    elif primitive.flow in (Flow.JUMP, Flow.FORK):
        _branch(step, primitive, operands[0], after)
    else:
        for path in lowering.apply(step, primitive, operands):
            path.dispatch(after)
    return True


def _operands(step: Step, primitive: Primitive) -> tuple[list[Value], Value]:
    """They, and the address of the next item."""
    operands: list[Value] = []
    after = step.add(step.address, CELL)
    for name in primitive.operands:
        x, start = step.load(after), step.add(after, CELL)
        operands += [start, x] if name == "text" else [x]
        after = start
        if name in ("text", "block"):
            after = (
                x if name == "block" else step.add(start, step.binary("and", step.add(x, CELL - 1), -CELL))
            )
            step.guard(step.both(step.is_thread_address(after), step.compare("uge", after, start)))
    return operands, after


def _branch(step: Step, primitive: Primitive, target: Value, after: Value) -> None:
    step.guard(step.is_thread_address(target))
    jumping, going_on = step.fork(lowering.branch(step, primitive))
    assert jumping
    if going_on:
        going_on.count(going_on.counter(step.address, profile.NOTE))
        going_on.dispatch(after)
        jumping.count(jumping.counter(jumping.add(step.address, CELL), profile.NOTE))
    forward, backward = jumping.fork(jumping.compare("uge", target, jumping.add(step.address, 2 * CELL)))
    assert forward and backward
    forward.dispatch(target)
    backward.arrive(target)


def _call(step: Step, thread: Value, after: Value, taken: int = 0, *pushed: Value) -> None:
    step.guard(step.is_thread_address(thread))
    data, returns = step.need("S", taken, len(pushed) - taken), step.need("R", 0, 1)
    data.replace(taken, list(pushed))
    returns.replace(0, [after])
    step.arrive(thread)


def _call_does(step: Step, xt: Value, after: Value) -> None:
    step.guard(step.is_xt_address(xt))
    _call(step, step.load(step.add(xt, AUX)), after, 0, step.add(xt, BODY))


def _exit(step: Step) -> None:
    address = step.peek("R")
    step.guard(step.is_thread_address(address))
    step.stacks["R"].replace(1, [])
    step.jump_unless(step.negation(step.is_rung()), "@python", address)
    step.jump_unless(step.compare("ult", step.stacks["R"].register(step), step.floor), "@at_floor", address)
    step.dispatch(address)


@routine()
def follow_deferrals(code: Code, first: Cell) -> None:
    """The xt at the end of a chain of deferred words, or 0."""
    xt = code.variable(first)
    for _ in code.each(0, _MOST_DEFERRALS):
        code.result_if((xt & 7 != 0) | ~code.is_ordinary(xt, BODY + CELL), 0)
        code.result_if(code.cell(xt) != control.DEFER, xt)
        xt.set(code.cell(xt + BODY))


def _execute(step: Step, xt: Value, taken: int, after: Value, is_direct: bool = True) -> None:
    """Drop `taken` cells, and run an xt of any kind."""
    step.guard(step.is_xt_address(xt))
    code, body = step.load(xt), step.add(xt, BODY)

    def case(*opcodes: int) -> Step:
        match, other = step.fork(step.within(code, min(opcodes), max(opcodes)))
        assert match and other
        step.start_block((other.label, other.lines))
        return match

    path = case(control.CALL, control.PRIMITIVE)
    _note_target(path, body if is_direct else 0, 0)
    _call(path, body, after, taken)
    path = case(control.DOES)
    thread = path.load(path.add(xt, AUX))
    _note_target(path, thread if is_direct else 0, 1)
    _call(path, thread, after, taken, body)
    if is_direct:
        path = case(control.DEFER)
        _execute(path, follow_deferrals(path, xt), taken, after, is_direct=False)
    step.guard(step.within(code, control.CREATED, control.FIELD))
    _note_target(step, 0, 0)
    path = case(control.FIELD)
    path.guard(path.compare("ugt", path.depth("S"), taken * CELL))
    path.stacks["S"].replace(taken + 1, [path.add(path.peek("S", taken), path.load(body))])
    path.dispatch(after)
    x = step.select(step.compare("eq", code, control.CREATED), body, step.load(body))
    step.need("S", taken, 1 - taken).replace(taken, [x])
    step.dispatch(after)


def _note_target(step: Step, thread: Value, is_does: int) -> None:
    """Each run of the usual target makes that surer, and any other soon takes its place."""
    counter, one = step.counter(step.address, profile.NOTE), 1 << profile.KEY_BITS
    key = step.binary("and", step.add(step.binary("lshr", thread, 2), is_does), one - 1)
    note = step.op(f"zext i32 {step.op(f'load i32, ptr {counter}')} to i64")
    surer = step.select(step.compare("ult", note, profile.SURE * one), step.add(note, one), note)
    doubted = step.select(step.compare("uge", note, 8 * one), step.sub(note, 8 * one), key)
    is_usual = step.compare("eq", step.binary("and", note, one - 1), key)
    step.do(
        f"store i32 {step.op(f'trunc i64 {step.select(is_usual, surer, doubted)} to i32')}, ptr {counter}"
    )
