"""What `throw` and the system's checks need from Python."""

from ..host.machine import Machine
from ..machine import layout as at
from ..machine.throws import Fault, Uncaught
from ..source.text import printable
from .declare import Flow, Kind, internal


@internal("?fault", "x n --", kind=Kind.GUARD)
def fault_if(condition: int, code: int) -> None:
    """Throw n if x is not zero. In native code this is a mere guard."""
    if condition:
        raise Fault(code)


@internal("?fail", "x c-addr u n --", kind=Kind.GUARD)
def fail_if(vm: Machine, condition: int, address: int, length: int, code: int) -> None:
    """Throw n if x is not zero, with the string added to its message."""
    if condition:
        fail(vm, address, length, code)


@internal("fail", "c-addr u n --", flow=Flow.STOP)
def fail(vm: Machine, address: int, length: int, code: int) -> None:
    """Throw n, with the string added to its message."""
    fail_at(vm, 0, address, length, code)


@internal("fail-at", "place c-addr u n --", flow=Flow.STOP)
def fail_at(vm: Machine, place: int, address: int, length: int, code: int) -> None:
    """`fail`, reported at a place that `source-place` gave."""
    raise Fault(code, vm.text(address, min(length, at.FAULT_TEXT_SIZE)), place)


@internal("(uncaught)", "n --", flow=Flow.STOP)
def uncaught(code: int) -> None:
    """End the run: there is no `catch` for the throw."""
    raise Uncaught(code)


@internal("(trace)", "--")
def trace(vm: Machine) -> None:
    """Keep the top of the return stack for the error report."""
    vm.faults.trace()


@internal("(keep-places)", "--")
def keep_places(vm: Machine) -> None:
    """Keep the position in the input source for the error report, before `throw` closes that."""
    notes = vm.cells[at.THROW_NOTES >> 3]
    vm.sources.keep_place(is_first=not notes & at.HAS_PLACES)
    vm.cells[at.THROW_NOTES >> 3] = notes | at.HAS_PLACES


@internal("warn", "c-addr u --")
def warn(vm: Machine, address: int, length: int) -> None:
    """Print a warning about the word being interpreted."""
    _warn(vm, vm.text(address, length))


@internal("warn-if-curly", "c-addr u --")
def warn_if_curly(vm: Machine, address: int, length: int) -> None:
    """The string has run to the end of its line. Warn if a curly quote was meant to close it."""
    from ..source.lookalikes import curly_quote

    if quote := curly_quote(vm.text(address, min(length, at.FAULT_TEXT_SIZE))):
        _warn(vm, f"the string is not closed; it holds {quote}")


def _warn(vm: Machine, text: str) -> None:
    vm.output.print_error(f"{vm.sources.current()}: warning: {printable(text)}\n")
