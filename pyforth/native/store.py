"""The optimised code that a machine has: installing it, replacing it by better, and dropping it.

Python never runs above a native frame of its machine, so code that is dropped can be freed at once.
"""

from __future__ import annotations

from ..host.machine import Machine
from ..machine import layout as at
from ..machine.layout import CELL
from . import profile
from .library import Library


class Facts:
    """What must be known of one compiled function."""

    def __init__(self, entry: int) -> None:
        self.entry = entry
        self.top = entry  # The highest address of the dictionary that it was made from.
        self.covered: set[int] = set()  # The words and loops that it holds.
        self.callees: set[int] = set()  # Those that it calls through their entries.
        self.bets: set[int] = set()  # Its side exits for a branch or a target that the profile made unlikely.
        self.accesses: dict[
            int, list[int]
        ] = {}  # A side exit -> the items that take it for a stack's address.


class Unit:
    """Functions that were compiled together, and the cells of the dictionary that they were made from."""

    def __init__(self, library: Library, functions: list[Facts], cells: dict[int, int]) -> None:
        self.library = library
        self.functions = functions
        self.cells = cells
        self.users = 0
        self.size = 0  # In items.
        self.seconds = self.seconds_in_llvm = 0.0


class Store:
    def __init__(self, vm: Machine, stand_in: int) -> None:
        self.entries: dict[int, tuple[Facts, Unit]] = {}
        self._vm = vm
        self._stand_in = stand_in  # The entry of a word that has no code, if optimised code calls it.

    def install(self, unit: Unit) -> bool:
        """False if the program has meanwhile changed what the code was made from."""
        vm, top = self._vm, max(facts.top for facts in unit.functions)
        is_current = all(vm.cells[index] == x for index, x in unit.cells.items())
        unit.cells = {}
        if not is_current or top >= max(at.SYSTEM, vm.fetch(at.CODE_END)):
            unit.library.close()
            return False
        vm.note_derived(top)
        for facts in unit.functions:
            for callee in facts.callees - self.entries.keys():
                self._set_entry(callee, self._stand_in)
        self.remove([facts.entry for facts in unit.functions if facts.entry in self.entries])
        for facts in unit.functions:
            self.entries[facts.entry] = facts, unit
            unit.users += 1
            self._set_entry(facts.entry, unit.library.addresses[f"f{facts.entry}"])
            profile.set_arrivals(vm, facts.entry, profile.HAS_CODE)
        return True

    def outdated(self, address: int) -> list[int]:
        return [entry for entry, (facts, _) in self.entries.items() if facts.top >= address]

    def remove(self, entries: list[int]) -> None:
        for entry in entries:
            self._set_entry(entry, self._stand_in)
            profile.set_arrivals(self._vm, entry, 0)
            _, unit = self.entries.pop(entry)
            unit.users -= 1
            if not unit.users:
                unit.library.close()

    def _set_entry(self, entry: int, address: int) -> None:
        self._vm.tables[(at.ENTRIES + entry) // CELL] = address
