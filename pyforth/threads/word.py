"""What a word's header and code field tell of it."""

from __future__ import annotations

from functools import cached_property
from typing import Self

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..primitives import control
from ..primitives.declare import PRIMITIVES, Primitive
from . import thread


class Word:
    def __init__(self, vm: Machine, nt: int) -> None:
        self._vm = vm
        self.nt = nt
        self.xt = vm.fetch(nt + at.XT)
        self.name = dictionary.name_of(vm, nt)
        self.origin, self.line, _ = vm.sources.split(vm.fetch(nt + at.PLACE))

    @property
    def primitive(self) -> Primitive | None:
        return PRIMITIVES.get(self.name) if self.nt < at.SYSTEM and not self.line else None

    @cached_property
    def original(self) -> Self | None:
        """The word of which this one is a synonym."""
        nt = thread.header_of(self._vm, self.xt)
        return type(self)(self._vm, nt) if nt and nt != self.nt else None

    @cached_property
    def action(self) -> int:
        """The xt of the `does>` part that the word runs, or 0."""
        is_child = control.code_of(self._vm, self.xt) == control.DOES
        return self._vm.fetch(self.xt + at.AUX) - at.BODY if is_child else 0

    @cached_property
    def definer(self) -> str:
        """The name of the word that holds that `does>` part."""
        return thread.name_of(self._vm, [0, *thread.owners(self._vm, self.action + at.BODY)][-1])

    @property
    def system_definer(self) -> str:
        return self.definer if self.action < at.SYSTEM else ""
