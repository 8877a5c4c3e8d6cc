"""The locals stack. An access names its local by its distance from the top; the name is for `see`."""

from ..host.machine import Machine
from ..machine.throws import Fault, Throw
from .declare import Kind, internal

internal.shuffle("(>local)", "x -- L: -- x", "Make a local.", operands="text", kind=Kind.NEW_LOCAL)
internal.shuffle(
    "(2>local)", "x1 x2 -- L: -- x1 x2", "Make a double local.", operands="text", kind=Kind.NEW_LOCAL
)


@internal("(f>local)", "-- F: r -- L: -- x", operands="text", kind=Kind.NEW_LOCAL)
def make_float(start: int, length: int, r: float) -> int:
    """Make a float local."""
    bits = memoryview(bytearray(8))
    bits.cast("d")[0] = r
    return bits.cast("q")[0]


@internal("(zero)", "-- n", kind=Kind.ZERO)
def zero() -> int:
    """The first value of a local that is declared after `|`."""
    return 0


@internal("(fzero)", "-- F: -- r", kind=Kind.ZERO)
def float_zero() -> float:
    """The first value of a float local that is declared after `|`."""
    return 0.0


@internal("(unlocals)", "--", operands="count", kind=Kind.UNLOCALS)
def drop_locals(vm: Machine, count: int) -> None:
    """Drop that many cells of locals. A negative count adds cells of zero."""
    if not 0 <= vm.lp + count <= len(vm.locals):
        raise Fault(Throw.RETURN_STACK_OVERFLOW if count < 0 else Throw.RETURN_STACK_UNDERFLOW)
    for index in range(vm.lp + count, vm.lp):
        vm.locals[index] = 0
    vm.lp += count


def _index(vm: Machine, slot: int) -> int:
    if not 0 <= slot < len(vm.locals) - vm.lp:
        raise Fault(Throw.RETURN_STACK_UNDERFLOW)
    return vm.lp + slot


@internal("(local@)", "-- x", operands="slot name", kind=Kind.LOCAL_FETCH)
def fetch(vm: Machine, slot: int, name: int) -> int:
    """Push a local."""
    return vm.locals[_index(vm, slot)]


@internal("(local!)", "x --", operands="slot name", kind=Kind.LOCAL_STORE)
def store(vm: Machine, slot: int, name: int, x: int) -> None:
    """Set a local."""
    vm.locals[_index(vm, slot)] = x


@internal("(local+!)", "n --", operands="slot name", kind=Kind.LOCAL_ADD)
def add_to(vm: Machine, slot: int, name: int, n: int) -> None:
    """Add to a local."""
    address = vm.layout.locals_stack + _index(vm, slot) * 8
    vm.store(address, vm.fetch(address) + n)


@internal("(2local@)", "-- x1 x2", operands="slot name", kind=Kind.LOCAL_FETCH)
def fetch_double(vm: Machine, slot: int, name: int) -> tuple[int, int]:
    """Push a double local."""
    return vm.locals[_index(vm, slot + 1)], vm.locals[_index(vm, slot)]


@internal("(2local!)", "x1 x2 --", operands="slot name", kind=Kind.LOCAL_STORE)
def store_double(vm: Machine, slot: int, name: int, low: int, high: int) -> None:
    """Set a double local."""
    vm.locals[_index(vm, slot + 1)], vm.locals[_index(vm, slot)] = low, high


@internal("(flocal@)", "-- F: -- r", operands="slot name", kind=Kind.LOCAL_FETCH)
def fetch_float(vm: Machine, slot: int, name: int) -> float:
    """Push a float local."""
    return vm.float_locals[_index(vm, slot)]


@internal("(flocal!)", "-- F: r --", operands="slot name", kind=Kind.LOCAL_STORE)
def store_float(vm: Machine, slot: int, name: int, r: float) -> None:
    """Set a float local."""
    vm.float_locals[_index(vm, slot)] = r
