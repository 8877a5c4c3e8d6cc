"""Moving items on and between the stacks, and the stack pointers."""

from ..host.machine import Machine
from ..machine.layout import CELL
from ..machine.throws import Fault, Throw
from .declare import Kind, core, gforth, internal

core.shuffle("dup", "x -- x x", "Copy the top item.")
core.shuffle("drop", "x --", "Remove the top item.", kind=Kind.DROP)
core.shuffle("swap", "x1 x2 -- x2 x1", "Exchange the top two items.")
core.shuffle("over", "x1 x2 -- x1 x2 x1", "Copy the second item to the top.")
core.shuffle("rot", "x1 x2 x3 -- x2 x3 x1", "Bring the third item to the top.")
gforth.shuffle("-rot", "x1 x2 x3 -- x3 x1 x2", "Put the top item in third place.")
core.shuffle("nip", "x1 x2 -- x2", "Remove the second item.")
core.shuffle("tuck", "x1 x2 -- x2 x1 x2", "Copy the top item below the second.")
core.shuffle("2dup", "x1 x2 -- x1 x2 x1 x2", "Copy the top pair.")
core.shuffle("2drop", "x1 x2 --", "Remove the top pair.", kind=Kind.DROP)
core.shuffle("2swap", "x1 x2 x3 x4 -- x3 x4 x1 x2", "Exchange the top two pairs.")
core.shuffle("2over", "x1 x2 x3 x4 -- x1 x2 x3 x4 x1 x2", "Copy the second pair to the top.")

core.shuffle(">r", "x -- R: -- x", "Move an item to the return stack.", compile_only=True)
core.shuffle("r>", "-- x R: x --", "Move an item from the return stack.", compile_only=True)
core.shuffle("r@", "-- x R: x -- x", "Copy the top of the return stack.", compile_only=True)
gforth.shuffle("rdrop", "-- R: x --", "Remove the top of the return stack.", compile_only=True)
core.shuffle("2>r", "x1 x2 -- R: -- x1 x2", "Move a pair to the return stack.", compile_only=True)
core.shuffle("2r>", "-- x1 x2 R: x1 x2 --", "Move a pair from the return stack.", compile_only=True)
core.shuffle("2r@", "-- x1 x2 R: x1 x2 -- x1 x2", "Copy the return stack's top pair.", compile_only=True)


@core("?dup", "x -- x x | 0", kind=Kind.DUP_IF)
def dup_if_not_zero(vm: Machine) -> None:
    """Copy the top item unless it is zero."""
    if x := vm.peek():
        vm.push(x)


@core("pick", "xu ... x0 u -- xu ... x0 xu", kind=Kind.PICK)
def pick(vm: Machine) -> None:
    """Copy the item u places below the top; `0 pick` is `dup`."""
    vm.data[vm.sp] = vm.peek(_place(vm))


@core("roll", "xu ... x0 u -- ... x0 xu", kind=Kind.ROLL)
def roll(vm: Machine) -> None:
    """Bring the item u places below the top to the top; `2 roll` is `rot`."""
    place = _place(vm)
    x = vm.peek(place)
    top = vm.sp = vm.sp + 1
    vm.data[top + 1 : top + place] = vm.data[top : top + place - 1]
    vm.data[top] = x


def _place(vm: Machine) -> int:
    if vm.peek() < 0:
        raise Fault(Throw.STACK_UNDERFLOW)
    return vm.peek() + 1


@core("depth", "-- n", kind=Kind.DEPTH)
def depth(vm: Machine) -> int:
    """The number of items that were on the stack."""
    return vm.depth


@gforth("sp@", "-- addr")
def fetch_sp(vm: Machine) -> int:
    """The address of the top item. The stack grows downwards."""
    return vm.layout.data_stack + vm.sp * CELL


@gforth("rp@", "-- addr")
def fetch_rp(vm: Machine) -> int:
    """The address of the top of the return stack."""
    return vm.layout.return_stack + vm.rp * CELL


@gforth("fp@", "-- addr")
def fetch_fp(vm: Machine) -> int:
    """The address of the top of the float stack."""
    return vm.layout.float_stack + vm.fp * CELL


@internal("lp@", "-- addr")
def fetch_lp(vm: Machine) -> int:
    """The address of the top of the locals stack."""
    return vm.layout.locals_stack + vm.lp * CELL


def _moved(vm: Machine, start: int, size: int, top: int) -> int:
    """The register for the address on the stack.

    Cells that the move uncovers become zero. Native code never stores a value that is popped again, so
    their old contents would differ between the tiers.
    """
    address = vm.peek()
    index, misaligned = divmod(address - start, CELL)
    if misaligned or not 0 <= index <= size:
        raise Fault(Throw.INVALID_ADDRESS, f"{address} is not in that stack")
    vm.sp += 1
    vm.write(address, bytes(max(0, top - index) * CELL))
    return index


@gforth("sp!", "i*x addr -- j*x")
def store_sp(vm: Machine) -> None:
    """Make addr the top of the stack. Items that this uncovers are zero."""
    vm.sp = _moved(vm, vm.layout.data_stack, len(vm.data), vm.sp + 1)


@gforth("rp!", "addr -- R: i*x -- j*x", compile_only=True)
def store_rp(vm: Machine) -> None:
    """Make addr the top of the return stack."""
    vm.rp = _moved(vm, vm.layout.return_stack, len(vm.returns), vm.rp)


@gforth("fp!", "addr -- F: i*x -- j*x")
def store_fp(vm: Machine) -> None:
    """Make addr the top of the float stack."""
    vm.fp = _moved(vm, vm.layout.float_stack, len(vm.floats), vm.fp)


@internal("lp!", "addr -- L: i*x -- j*x")
def store_lp(vm: Machine) -> None:
    """Make addr the top of the locals stack."""
    vm.lp = _moved(vm, vm.layout.locals_stack, len(vm.locals), vm.lp)
