"""Holding back what a Python word prints, so that Forth can pass it to a redirected `type`."""

from ..host.console import Writer
from ..host.machine import Machine, Part
from .declare import internal


class _Held(Part):
    def __init__(self, vm: Machine) -> None:
        self.text = bytearray()
        self.device: tuple[Writer, bool] | None = None  # Where output went before, and if in mid-line.


@internal("hold-output", "--")
def hold(vm: Machine) -> None:
    """Keep what is printed from now on."""
    held, output = vm.part(_Held), vm.output
    output.flush()
    held.text.clear()
    held.device = held.device or (output.out, output.mid_line)
    output.out, output.mid_line = held.text.extend, False


@internal("release-output", "--")
def release(vm: Machine) -> None:
    """Let output reach its device again."""
    held, output = vm.part(_Held), vm.output
    if held.device:
        output.flush()
        (output.out, output.mid_line), held.device = held.device, None


@internal("take-output", "c-addr u1 -- u2")
def take(vm: Machine, address: int, room: int) -> int:
    """Move up to u1 bytes of what was kept to c-addr."""
    text = vm.part(_Held).text
    piece = bytes(text[:room])
    vm.write(address, piece)
    del text[:room]
    return len(piece)
