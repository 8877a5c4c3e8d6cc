"""Throw codes that a program makes for itself, each with a message."""

from ..host.machine import Machine, Part
from ..machine.throws import Fault, Throw
from .declare import gforth

_FIRST_CODE = -2048  # Below the iors.
_MAX_CODES = 50_000
_MAX_TEXT = 1000


class _Codes(Part):
    def __init__(self, vm: Machine) -> None:
        self.count = 0


@gforth("exception", "c-addr u -- n")
def exception(vm: Machine, address: int, length: int) -> int:
    """Make a new throw code, whose message is the string."""
    vm.check_read(address, length)
    codes = vm.part(_Codes)
    if codes.count == _MAX_CODES:
        raise Fault(Throw.DICTIONARY_OVERFLOW, f"the limit is {_MAX_CODES} codes made by exception")
    code = _FIRST_CODE - codes.count
    codes.count += 1
    vm.messages.texts[code] = vm.text(address, min(length, _MAX_TEXT))
    return code
