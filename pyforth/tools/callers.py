"""The words that were running at a throw, each with the place of its call.

The compiler records no such places. They are found afterwards, by laying a thread beside its source text.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cache
from itertools import islice
from typing import NamedTuple

from ..decompile import phrases
from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault
from ..primitives.declare import Kind
from ..source.lines import Lines
from ..source.sources import Origin, Place
from ..source.text import printable
from ..source.tokens import Role, Token, definition_at, tokens
from ..threads import thread

_PARTS: dict[Kind | None, str] = {Kind.DOES_PART: "the does> part of", Kind.CLOSURE: "a closure in"}
_LONGEST = 5000  # Bytes of a thread that is worth laying beside its text, in cells.
_DEEPEST = 20  # Of nested quotations.
_MOST_TRIED = 50  # Places where a nameless definition may have begun.
_NAMELESS = re.compile(rb"(?i)(?<!\S)(?::noname|\[\[?:)(?!\S)")


class Caller(NamedTuple):
    text: str
    call: Place | None = None  # If it has been found.


class Callers:
    """Innermost first: the program's own words, each after the word of the system that it called, if any."""

    def __init__(self, vm: Machine, at_item: bool) -> None:
        self._vm = vm
        self._owners = cache(lambda site: list(thread.owners(vm, site)))
        self._caller = cache(self._describe)
        self._source = cache(self._read_source)
        self.is_interpreting = (
            False  # Did the throw come from a word of the input, and not from a definition?
        )
        self.is_cut = vm.fetch(at.TRACE_COUNT) == at.TRACE_CELLS
        self.all = list(self._read(at_item))

    def _read(self, at_item: bool) -> Iterator[Caller]:
        vm = self._vm
        count = max(0, min(vm.fetch(at.TRACE_COUNT), at.TRACE_CELLS))
        cells = [vm.fetch(at.TRACE + index * at.CELL) for index in range(count)]
        sites = cells[:at_item] + [x - at.CELL for x in cells[at_item:] if thread.is_return_point(vm, x)]
        item = thread.decode(vm, sites[0]) if at_item and sites else None
        system_word = item.name if item and item.primitive.word_set != "internal" else ""
        interpreters = [dictionary.system_word(vm, name) for name in ("interpret-word", "compile-word")]
        reporter, is_first = dictionary.system_word(vm, "attempt"), True
        for site in filter(self._owners, sites):
            outermost = self._owners(site)[-1]
            if outermost == reporter:
                self.is_cut = False
                return
            if site >= at.SYSTEM:
                if system_word not in ("", "throw"):
                    yield Caller(system_word)
                system_word, is_first = "", False
                yield self._caller(site)
            elif not thread.is_internal(vm, outermost):
                system_word = thread.name_of(vm, outermost) or system_word
            self.is_interpreting |= is_first and outermost in interpreters

    def _describe(self, site: int) -> Caller:
        vm, owners = self._vm, self._owners(site)
        nt = thread.header_of(vm, owners[-1])
        start, call = vm.sources.unpack(vm.fetch(nt + at.PLACE)) if nt else None, None
        with suppress(Fault):  # Code with data laid into it has no source.
            if source := self._source(owners[-1]):
                start, call = source.start, source.place_of(site)
        name = printable(dictionary.name_of(vm, nt)) if nt else "a nameless definition"
        if nt and len(owners) > 1:
            name = f"{_PARTS.get(thread.opener_of(vm, owners[0]), 'a quotation in')} {name}"
        return Caller(f"{name} ({call or start})" if start else name, call)

    def _read_source(self, xt: int) -> _Source | None:
        vm = self._vm
        if vm.fetch(xt + at.AUX) - xt > _LONGEST * at.CELL:
            return None
        words = list(_words(vm, xt))
        if nt := thread.header_of(vm, xt):
            start = vm.sources.unpack(vm.fetch(nt + at.PLACE))
            source = _Source(start, words)
            return source if start.word == dictionary.name_of(vm, nt) and source.is_body else None
        tried = (_Source(start, words) for start in islice(self._nameless_starts(), _MOST_TRIED))
        fitting = [source for source in tried if source.is_exact]
        return fitting[0] if len(fitting) == 1 else None

    def _nameless_starts(self) -> Iterator[Place]:
        """A nameless definition has no place, so every text of the program is a candidate, newest first."""
        for origin in reversed(self._vm.sources.origins):
            if not origin.is_systems and _may_hold_nameless(origin):
                first = 0 if isinstance(origin.lines, Lines) else max(0, len(origin.lines) - _LONGEST)
                for number, text in enumerate(origin.lines[first:], first + 1):
                    for found in _NAMELESS.finditer(text):
                        yield Place(origin.name, number, text, found.start(), len(found[0]), origin)


def _may_hold_nameless(origin: Origin) -> bool:
    return not isinstance(origin.lines, Lines) or bool(_NAMELESS.search(origin.lines.text))


_Word = tuple[str, list[int]]  # A word of the source as `see` would write it, and the addresses of its items.


def _words(vm: Machine, xt: int, depth: int = 0) -> Iterator[_Word]:
    for phrase in phrases.read(vm, xt):
        addresses = [item.address for item in phrase.items]
        for token in _code(list(tokens([phrase.text.encode(errors="surrogateescape")], compiling=True))):
            yield token.word.lower(), addresses
            addresses = []
        if phrase.nested and depth < _DEEPEST:
            *inner, (_, end) = _words(vm, phrase.nested, depth + 1)
            yield from inner
            yield from [(phrase.closer, end)] * bool(phrase.closer)
    yield ";", [vm.fetch(xt + at.AUX) - at.CELL]


def _code(found: list[Token]) -> list[Token]:
    return [token for token in found if token.role in (Role.WORD, Role.STRING)]


class _Source:
    """The text of one definition, beside the words of its thread."""

    def __init__(self, start: Place, words: list[_Word]) -> None:
        self.start = start
        self._words = words
        self._tokens = _code(definition_at(start))
        self._ours = [word for word, _ in words]
        self._theirs = [token.word.lower() for token in self._tokens]

    @property
    def is_exact(self) -> bool:
        return self._ours[:-1] == self._theirs[:-1]

    @property
    def is_body(self) -> bool:
        """The program's own defining word may compile the text after the name, or lay down a body itself."""
        definer = self.start.text[: self.start.start].split()[-1:]
        return definer == [b":"] or self._theirs[: len(self._ours) - 1] == self._ours[:-1]

    def place_of(self, site: int) -> Place | None:
        """`site` is the address of an item, or of its last cell."""
        indices = {
            address: index for index, (_, addresses) in enumerate(self._words) for address in addresses
        }
        index = indices.get(max((address for address in indices if address <= site), default=0))
        found = None if index is None else self._partner(index)
        return (
            self._tokens[found].place(self.start.origin) if found is not None and self.start.origin else None
        )

    def _partner(self, index: int) -> int | None:
        """A word that is as frequent in both is found by counting, and a macro's by its neighbours."""
        word = self._ours[index]
        namesakes = [number for number, other in enumerate(self._theirs) if other == word]
        if len(namesakes) == self._ours.count(word):
            return namesakes[self._ours[:index].count(word)]
        for tag, start, stop, first, last in SequenceMatcher(None, self._ours, self._theirs).get_opcodes():
            if start <= index < stop and (tag == "equal" or last - first in (1, stop - start)):
                return min(first + index - start, last - 1)
        return None
