"""The native tier: hot threaded code becomes machine code."""

from ..machine.inner import Machine


def attach(vm: Machine, mode: str, log: bool = False) -> None:
    """Let the machine compile: `auto` what gets hot, `eager` every user word, `off` nothing."""
