"""Any execution token as a sequence of phrases, however it was built; and comparing two of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from functools import cache
from itertools import zip_longest

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..primitives.control import CALL, DOES, PRIMITIVE, code_of
from ..primitives.declare import Kind
from ..threads import thread
from ..threads.thread import Item
from . import phrases
from .phrases import Phrase, Role

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    Token = TypeVar("Token")

Key = tuple[object, ...]
_ITSELF: Key = ("itself",)


class Shape(Enum):
    """How an xt was made. The two data cells of an object on the closure heap are noted."""

    WORD = auto()
    THREAD = auto()  # A quotation or other nameless definition.
    CURRIED = auto()  # x, xt
    COMPOSED = auto()  # xt1, xt2
    LITERAL = auto()  # The address of a literal in a thread, and 0 or the xt that the next item calls.
    CLOSURE = auto()  # The frame, and nothing.


_RUNNERS = {"run-curried": Shape.CURRIED, "run-composed": Shape.COMPOSED, "run-literal": Shape.LITERAL}


class Quotations:
    """A view of a machine's xts. It keeps the threads it has read, so it serves one request only."""

    def __init__(self, vm: Machine) -> None:
        self.vm = vm
        self._runners = {dictionary.system_word(vm, name): kind for name, kind in _RUNNERS.items()}
        self._read: dict[int, list[Phrase]] = {}

    def kind_of(self, x: int) -> Shape | None:
        """The kind of x, or None if it is no xt."""
        vm = self.vm
        code = code_of(vm, x)
        if x >= vm.layout.closures:
            runner = self.runner(x) if code == DOES else 0
            return self._runners.get(runner) or (Shape.CLOSURE if thread.is_thread(vm, runner) else None)
        if code and thread.name_of(vm, x):
            return Shape.WORD
        return Shape.THREAD if code == CALL and thread.is_thread(vm, x) else None

    def kind(self, xt: int) -> Shape:
        """The kind of what must be an xt. A nameless one that is no definition acts as a word does."""
        if kind := self.kind_of(xt):
            return kind
        if code_of(self.vm, xt) and xt < self.vm.layout.heap:
            return Shape.WORD
        raise Fault(Throw.INVALID_ADDRESS, f"{xt} is not an execution token")

    def runner(self, xt: int) -> int:
        """The xt of the code that a heap object runs."""
        return self.vm.cells[(xt + at.AUX) >> 3] - at.BODY

    def data(self, xt: int) -> tuple[int, int]:
        body = (xt + at.BODY) >> 3
        return self.vm.cells[body], self.vm.cells[body + 1]

    def read(self, xt: int) -> list[Phrase]:
        """The phrases of a thread, or the one phrase of a literal that was taken out of its thread."""
        if xt not in self._read:
            if xt < self.vm.layout.heap:
                self._read[xt] = phrases.read(self.vm, xt)
            else:
                address, follower = self.data(xt)
                self._read[xt] = [phrases.read_literal(self.vm, address, bool(follower))]
        return self._read[xt]

    def poll(self) -> None:
        """Let Ctrl-C or the time limit end a walk: sixty compositions can hold 2**60 items."""
        self.vm.poll(0)

    def flatten(
        self, first: Iterable[Token | int], expand: Callable[[int], list[Token | int]], again: Token
    ) -> Iterator[Token]:
        """The tokens of `first`, with each xt among them expanded in turn. An xt inside itself is `again`."""
        path = [(0, iter(first))]
        inside: set[int] = set()
        fixed, heap = cache(expand), self.vm.layout.heap  # A chain names the same few words over and over.
        while path:
            for token in path[-1][1]:
                if not isinstance(token, int):
                    yield token
                elif token in inside:
                    yield again
                else:
                    self.poll()
                    inside.add(token)
                    path.append((token, iter(fixed(token) if token < heap else expand(token))))
                    break
            else:
                inside.discard(path.pop()[0])

    def equal(self, one: int, other: int) -> bool:
        """Do two xts have the same items in the same order?"""
        if self.kind(one) is self.kind(other) and one == other:
            return True
        keys = (self.flatten([xt], self._keys, _ITSELF) for xt in (one, other))
        return all(mine == theirs for mine, theirs in zip_longest(*keys))

    def _keys(self, xt: int) -> list[Key | int]:
        kind = self.kind(xt)
        if kind is Shape.WORD:
            code = self.vm.fetch(xt)
            return [(self.vm.fetch(xt + at.BODY),) if code == PRIMITIVE else ("call", xt)]
        if kind in (Shape.THREAD, Shape.LITERAL):
            return [key for phrase in self.read(xt) for key in self._phrase_keys(phrase, xt)]
        first, second = self.data(xt)
        if kind is Shape.CLOSURE:
            return [("closure", self.runner(xt), first)]
        return [first, second] if kind is Shape.COMPOSED else [*self._value_keys(first), second]

    def _value_keys(self, x: int) -> list[Key | int]:
        return [("[:",), x, (";]",)] if self.kind_of(x) else [("push", x)]

    def _phrase_keys(self, phrase: Phrase, xt: int) -> list[Key | int]:
        if phrase.role is not Role.WORD or not phrase.items:
            return [("structure", phrase.text)]
        return [key for item in phrase.items for key in self._item_keys(item, xt)]

    def _item_keys(self, item: Item, xt: int) -> list[Key | int]:
        """What identifies an item: not where it lies, nor the names of its locals."""
        opcode, operands = item.primitive.opcode, item.primitive.operands
        if item.kind is Kind.QUOTATION:
            return self._value_keys(item.nested)
        if item.kind in (Kind.NUMBER, Kind.XT):
            return [key for x in item.operands for key in self._value_keys(x)]
        if item.kind in (Kind.STRING, Kind.COUNTED):
            return [(opcode, self.vm.read(*item.operands))]
        if operands == ["block"]:
            return [(opcode,), item.nested, (";]",)]
        if (callee := phrases.called(item)) and item.kind is not Kind.TO:
            return [("recurse",) if callee == xt else ("call", callee)]
        placeless = operands[:1] not in (["target"], ["text"], ["end"])
        return [(opcode, *item.operands[:placeless])]
