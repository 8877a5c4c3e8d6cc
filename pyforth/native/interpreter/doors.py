"""The ways into and out of the native interpreter: from Python and to it, and to and from optimised code."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import CELL
from .. import profile
from ..forms.ir import CONVENTION, LIKELY, RESULT, Function, Value
from ..forms.stacks import REGIONS
from ..forms.throws import throw_fault
from ..translate import protocol
from .step import Step

EXPORTS = ("rt.enter", "rt.interpret", "rt.resume")

# Bytes of C stack: what calls may take of one whose end is known, or else; and what is left for C's library.
_MOST_STACK, _SAFE_STACK, _SPARE_STACK = 4 * at.MIB, 64 * at.KIB, 48 * at.KIB
_REGISTERS = dict(zip("SRFL", (at.SP, at.RP, at.FP, at.LP), strict=True))


def write() -> list[Function]:
    doors = (_enter, _interpret, _resume, _python, _fault, _dispatch, _arrive, _at_floor, _go_on, _due)
    return [door().function for door in doors]


def _door(heading: str, floor: Value) -> Step:
    """For a function that is no step, and so has to call the first."""
    door = Step("", "", heading)
    door.floor, door.profile = str(floor), door.pointer(door.add(door.fixed(at.TABLES * CELL), at.PROFILE))
    return door


def _run(door: Step, function: str, ip: Value, sp: Value, rp: Value) -> str:
    arguments = f"ptr %m, i64 {sp}, i64 {rp}, i64 {ip}, i64 {door.floor}, ptr {door.profile}"
    return door.op(f"tail call {CONVENTION} {RESULT} {function}({arguments})")


def _enter() -> Step:
    """From Python, whose registers are in the first page and count cells. It has checked the address."""
    door = _door("void @rt.enter(ptr %m)", -1)
    _limit_c_stack(door)
    starts = {name: door.fixed(REGIONS[name].start) for name in _REGISTERS}
    tops = {
        name: door.add(starts[name], door.binary("shl", door.private(x), 3)) for name, x in _REGISTERS.items()
    }
    door.set_private(at.FP, tops["F"])
    door.set_private(at.LP, tops["L"])
    ip = door.private(at.IP)
    first = door.select(door.compare("slt", ip, 0), "@arrive", "@dispatch", "ptr")
    size = door.op(f"call i64 @llvm.abs.i64(i64 {ip}, i1 false)")
    ip, *ends = door.fields(RESULT, _run(door, str(first), size, tops["S"], tops["R"]), 3)
    door.set_private(at.IP, door.sub(0, ip))
    for (name, index), top in zip(
        _REGISTERS.items(), [*ends, door.private(at.FP), door.private(at.LP)], strict=True
    ):
        door.set_private(index, door.binary("lshr", door.sub(top, starts[name]), 3))
    door.do("ret void")
    return door


def _limit_c_stack(door: Step) -> None:
    """Another thread rings the alarm by setting its cell and then the limit; a ring must not be lost."""
    end, frame = door.private(at.C_STACK_END), door.c_stack()
    known = door.call("i64", "llvm.umax.i64", door.add(end, _SPARE_STACK), door.sub(frame, _MOST_STACK))
    limit = door.select(door.compare("ult", door.sub(end, 1), frame), known, door.sub(frame, _SAFE_STACK))
    cell = door.pointer(at.C_STACK_LIMIT * CELL)
    door.do(f"store atomic i64 {limit}, ptr {cell} seq_cst, align 8")
    alarm = door.op(f"load atomic i64, ptr {door.pointer(at.ALARM * CELL)} seq_cst, align 8")
    rung, after = door.function.new_block(), door.function.new_block()
    door.do(f"br i1 {door.compare('eq', alarm, 0)}, label {after[0]}, label {rung[0]}")
    rung[1].extend([f"store volatile i64 -1, ptr {cell}", f"br label {after[0]}"])
    door.start_block(after)


def _interpret() -> Step:
    """Stands in for the optimised code of a word that has none."""
    door = _door(f"{CONVENTION} {RESULT} @rt.interpret({protocol.PARAMETERS})", 0)
    door.floor = str(door.add("%rp", CELL))
    door.do(f"ret {RESULT} {_run(door, '@arrive', '%ip', '%sp', '%rp')}")
    return door


def _resume() -> Step:
    """Where a side exit lands: the rest of that call is interpreted."""
    door = _door(f"{CONVENTION} {RESULT} @rt.resume({protocol.PARAMETERS}, i64 %floor)", "%floor")
    door.do(f"ret {RESULT} {_run(door, '@go_on', '%ip', '%sp', '%rp')}")
    return door


def _python() -> Step:
    step = Step("python")
    step.give(step.sub(0, "%ip"), "%sp", "%rp")
    return step


def _fault() -> Step:
    """A step has left the facts of its fault in the scratch area, so that it needs no frame of its own."""
    step = Step("fault")
    frame = throw_fault(step, "%ip", "%sp", "%rp", *(step.load(at.SCRATCH + n * CELL) for n in range(4)))
    step.guard(step.compare("sge", frame, 0))
    step.jump("@dispatch", step.add(step.fixed(at.UNWIND), at.BODY), "%sp", frame)
    return step


def _dispatch() -> Step:
    step = Step("dispatch")
    step.dispatch("%ip")
    return step


def _arrive() -> Step:
    step = Step("arrive")
    step.arrive("%ip")
    return step


def _at_floor() -> Step:
    step = Step("at_floor")
    step.give(
        step.binary("or", "%ip", step.select(step.compare("eq", "%rp", "%floor"), 0, protocol.ASTRAY)),
        "%sp",
        "%rp",
    )
    return step


def _go_on() -> Step:
    """Act on an address that optimised code has given. Every so many side exits to one are a sample."""
    step = Step("go_on")
    step.jump_unless(step.compare("sge", "%ip", 0), "@python", step.sub(0, "%ip"))
    marked = step.binary("and", "%ip", ~protocol.ASTRAY)
    step.jump_unless(step.compare("ult", "%rp", "%floor"), "@at_floor", marked)
    ip = step.binary("and", "%ip", -CELL)
    step.jump_unless(step.is_thread_address(ip), "@python", ip)
    step.jump_unless(step.compare("eq", marked, ip), "@arrive", ip)
    count = step.one_more(counter := step.counter(step.add(ip, profile.LEAKS), profile.ARRIVALS))
    step.do(f"store i32 {count}, ptr {counter}")
    step.jump_unless(step.is_due(count, at.SAMPLE_PERIOD), "@dispatch", ip)
    _sample(step, ip, step.sub(0, ip))
    return step


def _due() -> Step:
    """The count of a word or a loop is due. Run its optimised code, if it has any; else take a sample."""
    step = Step("due")
    entry = step.load(step.add(step.add(step.fixed(at.TABLES * CELL), at.ENTRIES), "%ip"), "ptr")
    has_code = step.both(
        step.op(f"icmp ne ptr {entry}, null"), step.op(f"icmp ne ptr {entry}, @rt.interpret")
    )
    # Optimised code keeps pushed cells in registers, so it would not overwrite a popped catch frame.
    is_in_catch = step.compare("ule", step.sub("%rp", 1), step.sub(step.load(at.HANDLER), 1))
    is_called = step.both(is_in_catch, step.compare("ult", "%rp", step.fixed(at.RP0)))
    running, counting = step.fork(step.both(has_code, is_called), LIKELY)
    assert running and counting
    running.jump_unless(running.has_c_stack(), "@python", "%ip")
    expected = running.op(f"load i64, ptr {running.stacks['R'].pointer}")
    ip, sp, rp = protocol.call(running, entry, "%sp", "%rp", "%ip")
    returned, other = running.fork(running.compare("eq", ip, expected), LIKELY)
    assert returned and other
    other.jump("@go_on", ip, sp, rp)
    is_ours = returned.both(returned.is_thread_address(ip), returned.compare("ult", rp, "%floor"))
    returned.jump(str(returned.select(is_ours, "@dispatch", "@go_on", "ptr")), ip, sp, rp)

    count = counting.one_more(counter := counting.counter("%ip", profile.ARRIVALS))
    counting.do(f"store i32 {count}, ptr {counter}")
    is_first = counting.both(
        counting.op(f"icmp eq i32 {count}, 1"), counting.compare("uge", "%ip", at.DATA_SPACE)
    )
    counting.jump_unless(
        counting.either(is_first, counting.is_due(count, at.SAMPLE_PERIOD)), "@dispatch", "%ip"
    )
    _sample(counting, "%ip", "%ip")
    return step


def _sample(step: Step, ip: Value, sample: Value) -> None:
    """Add to the samples, and go on at ip: in Python, if it wants to see them by now."""
    count = step.private(at.SAMPLE_COUNT)
    step.store(
        step.binary("shl", step.add(step.binary("and", count, at.SAMPLE_ROOM - 1), at.SAMPLES), 3), sample
    )
    step.set_private(at.SAMPLE_COUNT, taken := step.add(count, 1))
    limit = step.op(f"load volatile i64, ptr {step.pointer(at.SAMPLE_LIMIT * CELL)}")
    step.jump_unless(step.compare("ult", taken, limit), "@python", ip)
    step.dispatch(ip)
