"""What threads are made of: calls, literals, branches and counted loops."""

from ..host.machine import Machine
from ..machine.image import MASK, Image, signed, unsigned
from ..machine.layout import AUX, BODY, CELL, PAGE, TRAITS, Layout
from ..machine.throws import Bye, Fault, Halt, Throw
from .declare import PRIMITIVES, Flow, Kind, core, gforth, internal

_MAX_DEFERRALS = 1000


def _call(vm: Machine, target: int, ip: int) -> int:
    rp = vm.rp - 1
    if rp < 0:
        raise Fault(Throw.RETURN_STACK_OVERFLOW)
    vm.returns[rp] = ip
    vm.rp = rp
    return vm.poll(target)


# A code field holds the opcode of one of the next eight, and `compile,` lays down that opcode and the body.


@internal("(call)", "i*x -- j*x", operands="body", flow=Flow.CALL, kind=Kind.CALL)
def call(vm: Machine, ip: int) -> int:
    """Run a colon definition."""
    rp = vm.rp - 1  # This is `_call`, written out for the commonest item of all.
    if rp < 0:
        raise Fault(Throw.RETURN_STACK_OVERFLOW)
    vm.returns[rp] = ip + CELL
    vm.rp = rp
    return vm.poll(vm.cells[ip >> 3]) if vm.alarm.polled else vm.cells[ip >> 3]


@internal("(primitive)", "i*x -- j*x", operands="body", flow=Flow.CALL)
def call_primitive(vm: Machine, ip: int) -> int:
    """Run a primitive's body, which is its opcode and `(exit)`. `compile,` lays down just that opcode."""
    return call(vm, ip)


@internal("(does)", "i*x -- j*x", operands="body", flow=Flow.CALL)
def call_does(vm: Machine, ip: int) -> int:
    """Push the body, and run the thread that `does>` gave the word."""
    return _enter_does(vm, vm.cells[ip >> 3], ip + CELL)


@internal("(defer)", "i*x -- j*x", operands="body", flow=Flow.CALL)
def call_deferred(vm: Machine, ip: int) -> int:
    """Run the xt in the body."""
    return _enter(vm, vm.fetch(vm.cells[ip >> 3]), ip + CELL, 0)


@internal("(created)", "-- addr", operands="body", kind=Kind.CREATED)
def created(body: int) -> int:
    """Push the body."""
    return body


@internal("(constant)", "-- x", operands="body", kind=Kind.CONSTANT)
def constant(vm: Machine, body: int) -> int:
    """Push the cell in the body, which does not change."""
    return vm.fetch(body)


@internal("(value)", "-- x", operands="body", kind=Kind.FETCH)
def value(vm: Machine, body: int) -> int:
    """Push the cell in the body."""
    return vm.fetch(body)


@internal("(field)", "addr1 -- addr2", operands="body")
def field(vm: Machine, body: int, address: int) -> int:
    """Add the offset in the body."""
    return address + vm.fetch(body)


CALL, PRIMITIVE, DOES, DEFER, CREATED, CONSTANT, VALUE, FIELD = (
    PRIMITIVES[f"({kind})"].opcode
    for kind in ("call", "primitive", "does", "defer", "created", "constant", "value", "field")
)


@core("execute", "i*x xt -- j*x", flow=Flow.CALL, kind=Kind.EXECUTE)
def execute(vm: Machine, ip: int) -> int:
    """Run the word, quotation or closure xt."""
    return _enter(vm, vm.peek(), ip, 1)


def last_xt(layout: Layout) -> int:
    """The highest address that a code field can have."""
    return layout.data_stack - BODY - CELL


def code_of(vm: Image, xt: int) -> int:
    """The opcode in xt's code field, or 0 if xt is no execution token."""
    code = 0 if xt & 7 or not PAGE <= xt <= last_xt(vm.layout) else vm.cells[xt >> 3]
    return code if CALL <= code <= FIELD else 0


def _enter(vm: Machine, xt: int, ip: int, taken: int) -> int:
    """Drop `taken` cells and start xt, which is to return to ip."""
    for _ in range(_MAX_DEFERRALS):
        code = code_of(vm, xt)
        if code != DEFER:
            break
        xt = vm.fetch(xt + BODY)
    else:
        raise Fault(Throw.RETURN_STACK_OVERFLOW, "deferred words name each other in a circle")
    if not code:
        raise Fault(Throw.INVALID_ADDRESS, f"{xt} is not an execution token")
    vm.sp += taken
    if code in (CALL, PRIMITIVE):
        return _call(vm, xt + BODY, ip)
    if code == DOES:
        return _enter_does(vm, xt + BODY, ip)
    x = xt + BODY if code == CREATED else vm.fetch(xt + BODY)
    vm.push(vm.pop() + x if code == FIELD else x)
    return ip


def _enter_does(vm: Machine, body: int, ip: int) -> int:
    thread = vm.fetch(body - BODY + AUX)
    if thread & 7 or not PAGE <= thread < vm.layout.heap:
        raise Fault(Throw.INVALID_ADDRESS, f"{body - BODY} is not an execution token")
    vm.push(body)
    return _call(vm, thread, ip)


@internal("(exit)", "-- R: addr --", flow=Flow.EXIT)
def return_(vm: Machine, ip: int) -> int:
    """Go on at the address on the return stack."""
    try:
        ip = vm.returns[vm.rp]
    except IndexError:
        raise Fault(Throw.RETURN_STACK_UNDERFLOW) from None
    if ip & 7 or not PAGE <= ip < vm.layout.heap:
        raise Fault(Throw.INVALID_ADDRESS, f"{ip} is not a return address; is a >r or an unloop unmatched?")
    vm.rp += 1
    return vm.poll(ip) if vm.alarm.polled else ip


@internal("(halt)", "--", flow=Flow.STOP)
def halt() -> None:
    """Return to Python."""
    raise Halt


@gforth("(bye)", "n --", flow=Flow.STOP)
def bye(vm: Machine, status: int) -> None:
    """End the program with exit status n."""
    vm.sp += 1
    raise Bye(status)


@internal("(outdate)", "addr --")
def outdate(vm: Machine, address: int) -> None:
    """Drop the native code and the stack effects that were derived from the dictionary at or above addr."""
    vm.outdate(address)


# Literals. Those that act alike have their own opcodes so that a thread reads back as it was written.


@internal("(lit)", "-- n", operands="x", kind=Kind.NUMBER)
def literal(x: int) -> int:
    """Push a number."""
    return x


@internal("(2lit)", "-- n1 n2", operands="x1 x2", kind=Kind.NUMBER)
def double_literal(low: int, high: int) -> tuple[int, int]:
    """Push a double number."""
    return low, high


@internal("(flit)", "-- F: -- r", operands="bits", kind=Kind.FLOAT)
def float_literal(bits: int) -> float:
    """Push a float."""
    return memoryview(bits.to_bytes(CELL, "little", signed=True)).cast("d")[0]


@internal("(xt)", "-- xt", operands="xt", kind=Kind.XT)
def xt_literal(xt: int) -> int:
    """Push an execution token: `[']`."""
    return xt


@internal("(to)", "-- addr", operands="body", kind=Kind.TO)
def to(body: int) -> int:
    """Push the body of a value or deferred word, for the store that follows: `to` and `is`."""
    return body


@internal("(+to)", "-- addr", operands="body", kind=Kind.TO)
def plus_to(body: int) -> int:
    """Push the body of a value, for the addition that follows: `+to`."""
    return body


@internal('(s")', "-- c-addr u", operands="text", kind=Kind.STRING)
def string_literal(start: int, length: int) -> tuple[int, int]:
    """Push a string."""
    return start, length


@internal('(c")', "-- c-addr", operands="text", kind=Kind.COUNTED)
def counted_literal(start: int, length: int) -> int:
    """Push a counted string."""
    return start


@internal("(as)", "--", operands="end text", kind=Kind.NOTE)
def written_as(end: int, start: int, length: int) -> None:
    """Do nothing. It tells readers of the thread that the items up to `end` were written as the text."""


@internal("(quotation)", "-- xt", operands="block", kind=Kind.QUOTATION)
def quotation(start: int) -> int:
    """Push the xt of the quotation that follows, and skip it."""
    return start - TRAITS


@internal("(does>)", "-- xt", operands="block", kind=Kind.DOES_PART)
def does_part(start: int) -> int:
    """Push the xt of the `does>` part that follows, and skip it."""
    return quotation(start)


@internal("(closure)", "-- xt", operands="block", kind=Kind.CLOSURE)
def closure_code(start: int) -> int:
    """Push the xt of the closure's code that follows, and skip it."""
    return quotation(start)


internal.shuffle(
    "(skip)", "--", "Skip a quotation that was made while interpreting.", operands="block", kind=Kind.SKIPPED
)

# Branches.

internal.shuffle("(branch)", "--", "Go to the target.", operands="target", flow=Flow.JUMP, kind=Kind.BRANCH)
internal.shuffle(
    "(leave)", "--", "Go to the end of the loop.", operands="target", flow=Flow.JUMP, kind=Kind.LEAVE
)
internal.shuffle("(endof)", "--", "Go past `endcase`.", operands="target", flow=Flow.JUMP, kind=Kind.ENDOF)
internal.shuffle("(case)", "--", "Do nothing: a `case` starts here.", kind=Kind.CASE)
internal.shuffle("(matched)", "x --", "Drop the selector, which `(of)` has matched.", kind=Kind.MATCHED)
internal.shuffle("(endcase)", "x --", "Drop the selector, which nothing has matched.", kind=Kind.ENDCASE)


@internal("(0branch)", "x --", operands="target", flow=Flow.FORK, kind=Kind.BRANCH)
def branch_if_zero(x: int) -> bool:
    """Go to the target if x is zero."""
    return not x


@internal("(of)", "x1 x2 -- x1", operands="target", flow=Flow.FORK, kind=Kind.OF)
def of(selector: int, x: int) -> tuple[int, bool]:
    """Go to the target unless the two are equal."""
    return selector, selector != x


# A counted loop keeps its limit and index on the return stack. All ways out meet at its `(end-loop)`.

internal.shuffle("(do)", "n1 n2 -- R: -- n1 n2", "Start a loop.", kind=Kind.DO)
internal.shuffle(
    "(end-loop)", "-- R: n1 n2 --", "Drop the finished loop's limit and index.", kind=Kind.END_LOOP
)
core.shuffle("unloop", "-- R: n1 n2 --", "Drop the loop's limit and index, before `exit`.", compile_only=True)
core.shuffle("i", "-- n R: n -- n", "The index of the innermost loop.", compile_only=True)
gforth.shuffle("i'", "-- n1 R: n1 n2 -- n1 n2", "The limit of the innermost loop.", compile_only=True)
core.shuffle("j", "-- n1 R: n1 n2 n3 -- n1 n2 n3", "The index of the next outer loop.", compile_only=True)
gforth.shuffle(
    "k", "-- n1 R: n1 n2 n3 n4 n5 -- n1 n2 n3 n4 n5", "The index of the third loop.", compile_only=True
)


@internal("(?do)", "n1 n2 -- R: -- n1 n2", operands="target", flow=Flow.FORK, kind=Kind.DO)
def do_unless_equal(limit: int, index: int) -> tuple[int, int, bool]:
    """Start a loop, and skip it if the index is the limit."""
    return limit, index, index == limit


@internal("(+do)", "n1 n2 -- R: -- n1 n2", operands="target", flow=Flow.FORK, kind=Kind.DO)
def do_if_below(limit: int, index: int) -> tuple[int, int, bool]:
    """Start a loop, and skip it unless the index is below the limit."""
    return limit, index, index >= limit


@internal("(u+do)", "u1 u2 -- R: -- u1 u2", operands="target", flow=Flow.FORK, kind=Kind.DO)
def do_if_below_unsigned(limit: int, index: int) -> tuple[int, int, bool]:
    """Start a loop, and skip it unless the index is below the limit, unsigned."""
    return limit, index, index >= limit


@internal("(-do)", "n1 n2 -- R: -- n1 n2", operands="target", flow=Flow.FORK, kind=Kind.DO)
def do_if_above(limit: int, index: int) -> tuple[int, int, bool]:
    """Start a loop, and skip it unless the index is above the limit."""
    return limit, index, index <= limit


@internal("(u-do)", "u1 u2 -- R: -- u1 u2", operands="target", flow=Flow.FORK, kind=Kind.DO)
def do_if_above_unsigned(limit: int, index: int) -> tuple[int, int, bool]:
    """Start a loop, and skip it unless the index is above the limit, unsigned."""
    return limit, index, index <= limit


@internal("(loop)", "-- R: n1 n2 -- n1 n3", operands="target", flow=Flow.FORK, kind=Kind.LOOP)
def loop(limit: int, index: int) -> tuple[int, int, int]:
    """Add one to the index, and go round again unless that is the limit."""
    return limit, index + 1, (index + 1 - limit) & MASK


@internal("(+loop)", "n -- R: n1 n2 -- n1 n3", operands="target", flow=Flow.FORK, kind=Kind.LOOP)
def plus_loop(step: int, limit: int, index: int) -> tuple[int, int, bool]:
    """Add n to the index, and go round again unless it crossed from limit-1 to limit or back."""
    distance = signed(index - limit)
    return limit, index + step, (distance < 0) == (distance + step < 0)


@internal("(-loop)", "u -- R: n1 n2 -- n1 n3", operands="target", flow=Flow.FORK, kind=Kind.LOOP)
def minus_loop(step: int, limit: int, index: int) -> tuple[int, int, bool]:
    """Take u from the index, and go round again unless it reached or passed the limit."""
    return limit, index - step, unsigned(index - limit) > step


MINUS_LOOP = PRIMITIVES["(-loop)"].opcode
