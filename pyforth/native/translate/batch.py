"""Choosing the entries that are compiled together. A module has a fixed cost, so few and large is best."""

from __future__ import annotations

import time
from collections.abc import Container, Iterable

from ...host.machine import Machine
from ...machine.layout import BODY, CELL, COMMON_END, KERNEL
from ...primitives.control import CALL
from ...threads import thread
from .heat import Heat
from .plan import Plan
from .translation import Translation

_LARGEST = 3000  # Items, past which a batch takes no more words.
_OFTEN = 8  # Calls of a word from which a busy spot in it is a reason to compile all of it.
_PERSISTENT = 100  # Recent arrivals that earn a tiny word, or a return point, an entry of its own.


class Batch:
    def __init__(self, vm: Machine, heat: Heat, have: Container[int], optimising: bool) -> None:
        self.started = time.perf_counter()
        self.plan = Plan(vm, heat, optimising)
        self.translations: dict[int, Translation] = {}
        self.size = 0
        self._vm = vm
        self._heat = heat
        self._have = have
        self._covered: set[int] = set()  # The starts of the blocks translated so far, inlined ones too.

    def add(self, entry: int) -> None:
        """Translate an entry, and those that it is going to need."""
        pending = [entry]
        while pending:
            entry = pending.pop()
            if entry in self.translations or entry in self._have or not self.plan.holds_code(entry):
                continue
            translation = self.translations[entry] = Translation(self.plan, entry)
            self._covered |= translation.covered
            self.size += translation.size
            pending += translation.wanted if self.size < _LARGEST else ()

    def add_common(self) -> None:
        for xt in range(KERNEL, self._vm.fetch(COMMON_END), CELL):
            if self._vm.cells[xt >> 3] == CALL and thread.is_thread(self._vm, xt):
                self.translations[xt + BODY] = Translation(self.plan, xt + BODY)

    def add_warm(self, recent: dict[int, int]) -> None:
        """Take what is worth code out of `recent`. The rest keeps its count towards a later batch."""
        minor: dict[int, int] = {}
        for address in sorted(recent, reverse=True):
            count = recent.pop(address)
            if not self.plan.holds_code(address):
                continue
            root = self._root(address)
            if thread.is_return_point(self._vm, root) or self._is_word(root) and self.plan.is_tiny(root):
                minor[root] = max(minor.get(root, 0), count)
            elif self.size < _LARGEST and (
                self._is_word(root) or root not in self._covered or self._is_rare(root)
            ):
                self.add(root)
        for root in sorted(minor, key=self._is_word, reverse=True):
            if root in self._covered:
                continue
            if minor[root] >= _PERSISTENT:
                self.add(root)
            else:
                recent[root] = minor[root]

    def add_hot(self, trigger: int, addresses: Iterable[int]) -> None:
        for address in sorted(addresses, reverse=True):  # Callers lie above their callees.
            root = self._root(address)
            is_running = address == trigger and not self._is_word(root)
            if is_running or (root not in self._covered and self.size < _LARGEST):
                self.add(root)

    def _is_word(self, address: int) -> bool:
        return thread.is_thread(self._vm, address - BODY)

    def _is_rare(self, address: int) -> bool:
        """Is the word around the address seldom called, so that its loops are where the time goes?"""
        return self._heat.count(thread.owner(self._vm, address) + BODY) < _OFTEN

    def _root(self, address: int) -> int:
        """The start of the word around an address, if that is called often and has no such code yet."""
        if self._is_word(address) or self._is_rare(address):
            return address
        word = thread.owner(self._vm, address) + BODY
        return address if word in self._have else word
