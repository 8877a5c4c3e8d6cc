"""Colour for text that has not run yet: a guess, from the dictionary, at how it will be read."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault
from ..primitives.parsing import to_number
from .describe import describe

_TOKEN = re.compile(r"[^\0- ]+")
_FLOAT = re.compile(r"[-+]?\d+(\.\d*)?e[-+]?\d*", re.IGNORECASE)
_BASES = {"hex": 16, "decimal": 10}
_LOCALS = {"{:": ":}", "{": "}", "locals|": "|", "<<": ">>", "{{": "}}"}
_TO_QUOTE, _TO_PARENTHESIS = re.compile(r'[^"]*"?'), re.compile(r"[^)]*\)?")
_TEXTS = {
    "\\": ("comment", re.compile(r".*")),
    "(": ("comment", _TO_PARENTHESIS),
    ".(": ("string", _TO_PARENTHESIS),
    's\\"': ("string", re.compile(r'(\\.?|[^"\\])*"?')),
}
# Words that read the name of an existing word or local, though their stack comments look like a definer's.
_NAMING_OLD = {"'", "[']", "postpone", "to", "+to", "is", "action-of", "see", "help", "locate", "dbg"}


def find_word(vm: Machine, name: str) -> int:
    with suppress(Fault):
        return dictionary.find(vm, name.encode(errors="surrogateescape"), dictionary.search_order(vm))
    return 0


def reads_name(vm: Machine, nt: int) -> bool:
    """Does the word's stack comment say that it takes a name from the input?"""
    with suppress(Fault, OSError):
        return bool(re.search(r'name\d?"', describe(vm, nt).stack_comment))
    return False


class Reading:
    """One pass over some lines, which keeps up with the names that they declare and the base they set."""

    def __init__(self, vm: Machine, declared: set[str]) -> None:
        self._vm = vm
        self._declared = declared
        self._base = vm.fetch(at.BASE)
        self._closer = ""  # The word that ends the declaration of locals being read.

    def pieces(self, text: str) -> Iterator[tuple[str, str]]:
        """The parts of a line, each after its kind. White space has none."""
        position, previous = 0, ""
        while token := _TOKEN.search(text, position):
            yield "", text[position : token.start()]
            name, position = token[0].lower(), token.end()
            nt = find_word(self._vm, token[0])
            if previous and previous not in _NAMING_OLD:
                self._declared.add(name)
                kind = "name"
            elif nt and not previous and (name in _TEXTS or name.endswith('"')):
                kind, rest = _TEXTS.get(name, ("string", _TO_QUOTE))
                position = found.end() if (found := rest.match(text, position)) else position
            else:
                kind = self._local(name) if self._closer else self._kind(name, nt)
            yield kind, text[token.start() : position]
            runs = nt and not previous and kind in ("word", "immediate")
            previous = name if runs and reads_name(self._vm, nt) else ""
            if runs:
                self._base = _BASES.get(name, self._base)
                self._closer = _LOCALS.get(name, "") if kind == "immediate" else ""
        yield "", text[position:]

    def _local(self, name: str) -> str:
        if name == self._closer:
            self._closer = ""
            return "immediate"
        self._declared.add(name)
        return "name"

    def _kind(self, name: str, nt: int) -> str:
        if nt:
            return "immediate" if self._vm.fetch(nt + at.FLAGS) & at.IMMEDIATE else "word"
        if name in self._declared:
            return "word"
        with suppress(Fault):
            if to_number(name.encode(errors="surrogateescape"), self._base):
                return "number"
        return "number" if self._base == 10 and _FLOAT.fullmatch(name) else "unknown"
