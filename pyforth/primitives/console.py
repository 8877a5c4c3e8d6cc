"""The user's keyboard and screen."""

import os

from ..host.machine import Machine
from ..machine.throws import Fault, Throw
from .declare import WordSet, core, gforth, internal

facility = WordSet("facility")

_MOST_ENDS = (
    1000  # At the end of input `accept` gives empty lines, but a program that goes on asking is stuck.
)


@gforth("(emit)", "char --")
def emit(vm: Machine, char: int) -> None:
    """Send one byte to standard output: the usual action of `emit`."""
    vm.output.write(bytes([char & 0xFF]))


@gforth("(type)", "c-addr u --")
def type_(vm: Machine, address: int, length: int) -> None:
    """Send a string to standard output: the usual action of `type`."""
    for piece in vm.pieces(address, length):
        vm.output.write(piece)


@internal("flush-output", "--")
def flush_output(vm: Machine) -> None:
    """Send what has been printed on its way."""
    vm.output.flush()


@core("key", "-- char")
def key(vm: Machine) -> int:
    """Wait for one byte of input, and do not show it."""
    char = vm.input.key()
    vm.input.lend(wait=False)
    if char is None:
        raise Fault(Throw.UNEXPECTED_END, "key has no more input")
    return char


@facility("key?", "-- flag")
def key_ready(vm: Machine) -> bool:
    """Is there input that `key` would give at once?"""
    return vm.input.key_ready()


@internal("peek-key", "u -- n")
def peek_key(vm: Machine, milliseconds: int) -> int:
    """The byte that `key` will give, if it is there within that time and at most a second; or else -1."""
    return vm.input.pending[0] if vm.input.key_ready(min(milliseconds, 1000) / 1000) else -1


@gforth("form", "-- u1 u2")
def form() -> tuple[int, int]:
    """The rows and columns of the terminal, or 24 and 80 if output goes elsewhere."""
    try:
        columns, rows = os.get_terminal_size()
    except (OSError, ValueError):
        columns = rows = 0
    return rows or 24, columns or 80


@core("accept", "c-addr n1 -- n2")
def accept(vm: Machine, address: int, room: int) -> int:
    """Read a line, and keep at most n1 bytes of it at c-addr. n2 is the number kept."""
    vm.check_write(address, room)
    line = (vm.input.read_line() or b"")[:room]
    if vm.input.ends_met > _MOST_ENDS:
        raise Fault(Throw.UNEXPECTED_END, "accept has no more input")
    vm.input.lend(wait=False)
    vm.write(address, line)
    return len(line)
