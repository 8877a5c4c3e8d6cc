"""`--check`: judge each definition as it ends, and each action that `is` gives while interpreting."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..host.machine import Machine, Part
from ..machine import dictionary
from ..machine import layout as at
from ..source.sources import Place
from ..threads import thread
from .contracts import Contract, TrustingInference
from .verdict import Verdict

_HOOKS = {"'definition-hook": "verify-definition", "'assignment-hook": "(verify-action)"}


class Finding(NamedTuple):
    place: Place
    headline: str
    details: tuple[str, ...]

    def __str__(self) -> str:
        return "\n  ".join([f"{self.place}: check: {self.headline}", *self.details])


class Counts(NamedTuple):
    """Of named colon definitions. One that is reported counts as checked."""

    checked: int
    passed_over: int


class Checker(Part):
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._inference = TrustingInference(vm)
        self._listener: Callable[[Finding], object] = self._print
        self._problems = self._checked = self._passed_over = 0
        self._held: Verdict | None = None  # It waits to see whether `immediate` follows.
        self.is_on = False

    def start(self, listener: Callable[[Finding], object] | None = None) -> None:
        """Check from now on. Findings go to the listener, or else to standard error."""
        vm = self._vm
        self.is_on = True
        self._listener = listener or self._print
        for variable, word in _HOOKS.items():
            vm.store(
                vm.fetch(dictionary.system_word(vm, variable) + at.BODY), dictionary.system_word(vm, word)
            )

    @property
    def problems(self) -> int:
        self.flush()
        return self._problems

    @property
    def counts(self) -> Counts:
        self.flush()
        return Counts(self._checked, self._passed_over)

    def flush(self) -> None:
        """Give the verdict that was held back."""
        vm, verdict, self._held = self._vm, self._held, None
        if verdict:
            nt = thread.header_of(vm, verdict.xt)
            is_immediate = nt and vm.fetch(nt + at.FLAGS) & at.IMMEDIATE
            self._settle(Verdict(vm, self._inference, verdict.xt, 0) if is_immediate else verdict)

    def check(self, xt: int, place: int) -> None:
        """Check a definition that began at that place in the source."""
        self.flush()
        verdict = Verdict(self._vm, self._inference, xt, place)
        if verdict.compiles:
            self._held = verdict
        else:
            self._settle(verdict)

    def check_action(self, xt: int) -> None:
        """Check a word that `is` or `to` has just set."""
        self.flush()
        if misfit := self._inference.misfit_of_action(xt):
            self._report(Finding(self._vm.sources.current(), f"`is` {misfit.text}", misfit.details))

    def _settle(self, verdict: Verdict) -> None:
        is_there = thread.header_of(self._vm, verdict.xt) == verdict.nt  # It may have been forgotten.
        if is_there and (verdict.lines or verdict.hidden_stacks):
            self._inference.distrust(verdict.xt)
        elif is_there and verdict.contract:
            self._inference.rely_on(verdict.xt, Contract(verdict.name, verdict.contract))
        if verdict.nt and (verdict.is_checked or verdict.lines):
            self._checked += 1
        elif verdict.nt:
            self._passed_over += 1
        if verdict.lines:
            headline, *details = verdict.lines
            place = self._vm.sources.unpack(verdict.place)
            self._report(Finding(place, f"{verdict.name} {headline}", tuple(details)))

    def _report(self, finding: Finding) -> None:
        self._problems += 1
        self._listener(finding)

    def _print(self, finding: Finding) -> None:
        self._vm.output.print_error(f"{finding}\n")
