"""Choosing the entries that are compiled together. A module has a fixed cost, but the program is waiting."""

from __future__ import annotations

from collections.abc import Container, Iterable

from ..forms.ir import module
from .plan import Plan
from .translation import Translation

_LARGEST = 1200  # Items, past which a batch takes no more words.


class Batch:
    def __init__(self, plan: Plan, have: Container[int]) -> None:
        self.plan = plan
        self.translations: dict[int, Translation] = {}
        self.size = 0
        self.tiny: set[int] = set()  # Words that have to wait, since their callers may yet inline them.
        self._have = have
        self._covered: set[int] = set()

    def add(self, entry: int) -> None:
        """Translate an entry, and those that it is going to need."""
        pending = [entry]
        while pending:
            entry = pending.pop()
            if entry in self.translations or entry in self._have or not self.plan.holds_code(entry):
                continue
            translation = self.translations[entry] = Translation(self.plan, entry)
            self._covered |= translation.facts.covered
            self.size += translation.size
            pending = [*pending, *translation.wanted] if self.size < _LARGEST else []

    def add_hot(self, heat: dict[int, int], again: Iterable[int], least_for_tiny: int) -> dict[int, int]:
        """Give back what has to wait. A heat of 0 stands for an entry that is wanted whatever its size."""
        for entry in again:
            self.add(entry)
        left = {}
        # Callers lie above their callees, and outer loops before inner ones. Each may hold what comes later.
        for address in sorted(filter(self.plan.holds_code, heat), key=lambda x: (-self.plan.owner(x), x)):
            if not heat[address]:
                self.add(address)
            elif address not in self._covered:
                if (
                    heat[address] < least_for_tiny
                    and self.plan.is_word(address)
                    and self.plan.is_tiny(address)
                ):
                    self.tiny.add(address)
                if address in self.tiny or self.size >= _LARGEST:
                    left[address] = heat[address]
                else:
                    self.add(self._widened(address))
        return left

    def _widened(self, address: int) -> int:
        """A loop's word, if that is likely to be called again soon. It would need code next anyway."""
        word = self.plan.owner(address)
        is_new = word not in self._have and word not in self.translations
        return word if is_new and self.plan.is_word(word) and self.plan.is_called_often(word) else address

    def source(self) -> str:
        return module([function for x in self.translations.values() for function in x.functions])
