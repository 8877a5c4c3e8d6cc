"""What `throw` and the system's checks need from Python."""

from ..host.machine import Machine
from ..machine import dictionary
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
    vm.sources.keep_place()


@internal("warn", "c-addr u --")
def warn(vm: Machine, address: int, length: int) -> None:
    """Print a warning about the word being interpreted."""
    print_warning(vm, vm.text(address, length))


@internal("warn-at", "place c-addr u --")
def warn_at(vm: Machine, place: int, address: int, length: int) -> None:
    """`warn`, about a place that `source-place` gave."""
    print_warning(vm, vm.text(address, length), place)


@internal("check-open-string", "c-addr u --")
def check_open_string(vm: Machine, address: int, length: int) -> None:
    """The string has run to the end of its line. Warn if it seems to have been meant to end sooner."""
    from ..source.lookalikes import curly_quote

    if quote := curly_quote(vm.text(address, min(length, at.FAULT_TEXT_SIZE))):
        print_warning(vm, f"the string is not closed; it holds {quote}")
        return
    words = _code_of(vm.phrase(address, length))[1:]
    if words and dictionary.find(vm, words[-1], dictionary.search_order(vm)) and wants_warnings(vm):
        last = words[-1].decode(errors="surrogateescape")
        print_warning(vm, f'this string has no closing ", so the `{last}` is part of it')


@internal("check-open-comment", "place --")
def check_open_comment(vm: Machine, place: int) -> None:
    """A comment in a definition has run to the end of a line. Warn if that line was meant to end both."""
    if _code_of(vm.phrase(vm.fetch(at.TEXT), vm.fetch(at.LENGTH)))[-1:] == [b";"] and wants_warnings(vm):
        text = f"this comment has no closing ), so the `;` on line {vm.fetch(at.LINE)} is part of it"
        print_warning(vm, text, place if vm.fetch(at.FILE) else 0)


def _code_of(line: bytes) -> list[bytes]:
    """The words before any `\\`."""
    words = line.split()
    return words[: words.index(b"\\")] if b"\\" in words else words


def wants_warnings(vm: Machine) -> bool:
    return bool(vm.fetch(vm.fetch(dictionary.system_word(vm, "warnings") + at.BODY)))


def print_warning(vm: Machine, text: str, place: int = 0) -> None:
    where = vm.sources.unpack(place) if place else vm.sources.current()
    vm.output.print_error(f"{where}: warning: {printable(text)}\n")
