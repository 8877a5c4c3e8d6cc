"""Finding the words that a host names. A search costs more than most calls, so the answers are kept."""

from __future__ import annotations

from collections.abc import Callable
from operator import itemgetter
from typing import Any

from ..bridge.calls import Calls
from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault, Throw

_MOST_KEPT = 1000


class Names:
    def __init__(self, vm: Machine, calls: Calls) -> None:
        self._vm = vm
        self._call = calls.call
        # A name -> its xt, a function that reads all that the search has looked at, and what that was.
        self._known: dict[str, tuple[int, Callable[[Any], object], object]] = {}

    def find(self, name: str) -> int:
        """The name token, or 0."""
        vm = self._vm
        return dictionary.find(vm, name.encode(errors="surrogateescape"), dictionary.search_order(vm))

    def xt(self, name: str) -> int:
        if not isinstance(name, str):
            raise TypeError(f"the name of a word is a str, not {type(name).__name__}")
        if not (nt := self.find(name)):
            raise Fault(Throw.UNDEFINED_WORD, name)
        if self._vm.fetch(nt + at.FLAGS) & at.COMPILE_ONLY:
            raise Fault(Throw.COMPILE_ONLY_WORD, name)
        return self._vm.fetch(nt + at.XT)

    def call(self, name: str, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
        known = self._known.get(name)
        if not known or known[1](self._vm.memory) != known[2]:
            if len(self._known) >= _MOST_KEPT:
                self._known.clear()
            xt, read = self.xt(name), self._grounds(name)
            known = self._known[name] = xt, read, read(self._vm.memory)
        return self._call(known[0], arguments)

    def _grounds(self, name: str) -> Callable[[Any], object]:
        """A reader of the search order, and of the name's chain of headers as far as that matters."""
        vm, found = self._vm, self.find(name)
        order, bucket = dictionary.search_order(vm), dictionary.bucket(name.encode(errors="surrogateescape"))
        ranges = [slice(at.ORDER_COUNT, at.ORDER + len(order) * at.CELL), slice(bucket, bucket + at.CELL)]
        for nt in dictionary.chain(vm, vm.fetch(bucket), at.HASH_LINK):
            ranges.append(slice(nt, nt + at.NAME + at.CELL + len(dictionary.name_bytes(vm, nt))))
            if nt == found and vm.fetch(nt + at.WORDLIST) == order[0]:
                break
        return itemgetter(*ranges)
