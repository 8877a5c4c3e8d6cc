"""The worker's machine, which can harm nothing, with the text interpreter of reader.fs in it."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from ..host.console import Input
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..source.sources import system_path
from ..system.runner import Runner

SOURCE = system_path(os.path.join("lsp", "reader.fs"))
A_LOCAL, NEW_LOCALS = -1, -2  # The meanings that are not name tokens.


class Entry(NamedTuple):
    """A word that was read, and what it has parsed. reader.fs explains the fields."""

    place: int
    meaning: int
    parsed_end: int
    parsed_place: int
    parsed_meaning: int


_CELLS = len(Entry._fields)
ENTRY_SIZE = _CELLS * at.CELL


class Reader:
    def __init__(self) -> None:
        self.runner = Runner(None, (at.DEFAULT_STACK, at.DEFAULT_STACK), True, [])
        self.vm = vm = self.runner.vm
        vm.read_only = True
        vm.input = Input(vm, vm.alarm, self._refuse_input, tuple)
        self.runner.attach("auto")
        vm.push(at.INTERNAL_WORDLIST)
        self.runner.include(SOURCE)
        self.first_word = vm.fetch(at.DP)  # The program's own words start here.
        self._xts = {
            dictionary.name_of(vm, nt): vm.fetch(nt + at.XT)
            for nt in dictionary.words_in(vm, at.INTERNAL_WORDLIST)
            if nt >= at.DATA_SPACE
        }
        self.log_start = self["word-log"]
        self._log_limit = self.log_start + self["/log"]

    def _refuse_input(self) -> bytes:
        raise Fault(Throw.CHARACTER_IO_FAILED, self.vm.refusal("reading input"))

    def __getitem__(self, name: str) -> int:
        """What a constant or a variable of reader.fs holds."""
        return self.vm.fetch(self._xts[name] + at.BODY)

    def __setitem__(self, name: str, x: int) -> None:
        self.vm.store(self._xts[name] + at.BODY, x)

    def run(self, name: str, *arguments: int, results: int = 0) -> list[int]:
        """Run a word of reader.fs or of the system. A throw leaves the machine just as it was then."""
        vm = self.vm
        vm.store(at.HANDLER, 0)
        vm.store(at.UNWINDING, 0)
        vm.push(*arguments)
        vm.run(self._xts.get(name) or self.runner.system_word(name))
        return [vm.pop() for _ in range(results)][::-1]

    def entry(self, address: int) -> Entry:
        return Entry(*(self.vm.fetch(address + index * at.CELL) for index in range(_CELLS)))

    def log(self) -> Iterator[Entry]:
        end = max(self.log_start, min(self["log-end"], self._log_limit))
        cells = iter(self.vm.cells[self.log_start >> 3 : end >> 3].tolist())
        return map(Entry._make, zip(*[cells] * _CELLS, strict=False))

    def real_word(self, nt: int) -> int:
        """For one that reader.fs has put in the place of a word of the system, that word."""
        while at.DATA_SPACE <= nt < self.first_word:
            name = dictionary.name_bytes(self.vm, nt)
            older = dictionary.chain(self.vm, self.vm.fetch(nt + at.HASH_LINK), at.HASH_LINK)
            nt = next((x for x in older if dictionary.name_bytes(self.vm, x) == name), 0)
        return nt
