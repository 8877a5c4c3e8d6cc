"""Machine code: a native interpreter, and optimised code for what stays hot. docs/native.md explains how."""

from __future__ import annotations

from ..host.machine import Machine
from ..machine.layout import C_STACK_END

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .tier import Tier

JIT_MODES = ("auto", "off", "eager")


def attach(vm: Machine, mode: str, log: bool = False) -> Tier | None:
    """`auto` optimises what gets hot, and `eager` every word of the program. `off` runs only Python."""
    if mode != "off":
        try:
            from .tier import Tier
        except ImportError:  # This Python has no ctypes.
            return None
        vm.part(Tier).start(eager=mode == "eager", log=log)
        return vm.part(Tier)
    return None


def use_this_thread(vm: Machine) -> None:
    """The machine is about to run in this thread, and must keep within its C stack."""
    if vm.native:
        from ..host import libc

        vm.cells[C_STACK_END] = libc.stack_end()
