"""`--check`: compare each definition's stack comment with its code."""

from __future__ import annotations

from ..machine.inner import Machine


class Checker:
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self.is_on = False
        self.problems = 0

    def start(self) -> None:
        """Check each definition that ends from now on."""
        self.is_on = True
