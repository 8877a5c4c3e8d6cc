"""The native tier: hot threaded code becomes machine code. docs/architecture.md explains how."""

from ..host.machine import Machine
from .watch import Watch

JIT_MODES = ("auto", "off", "eager")


def attach(vm: Machine, mode: str, log: bool = False) -> None:
    """Let the machine compile: `auto` what gets hot, `eager` every user word, `off` nothing."""
    if mode != "off":
        vm.part(Watch).start(eager=mode == "eager", log=log)
