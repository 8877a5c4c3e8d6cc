"""The terminal."""

from ..machine.console import Input
from ..machine.inner import Machine
from ..machine.terminal import Terminal


def console(vm: Machine) -> Input:
    """The user input device, when standard input is a terminal."""
    return Terminal(vm.alarm, vm.output, 0)
