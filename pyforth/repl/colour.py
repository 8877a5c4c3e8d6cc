"""Colour for a line that has not run yet: a guess, from the dictionary, at how it will be read."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault
from ..primitives.parsing import to_number
from ..tools.describe import describe

COLOURS = {
    "word": "ansicyan",
    "immediate": "ansimagenta",
    "number": "ansiyellow",
    "string": "ansigreen",
    "comment": "ansibrightblack",
    "unknown": "ansired",
    "name": "bold",
}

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


class Colours(Lexer):
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._declared: set[str] = set()  # By the lines of the definition that is still open.

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        reading = _Reading(self._vm, self._names().copy())
        lines: list[StyleAndTextTuples] = []

        def line(number: int) -> StyleAndTextTuples:
            lines.extend(map(reading.line, document.lines[len(lines) : number + 1]))
            return lines[number] if number < len(lines) else []

        return line

    def entered(self, line: str) -> StyleAndTextTuples:
        """The colours of a line that is about to run."""
        return _Reading(self._vm, self._names()).line(line)

    def _names(self) -> set[str]:
        if not self._vm.fetch(at.STATE):
            self._declared.clear()
        return self._declared


class _Reading:
    """One pass over some lines, which keeps up with the names that they declare and the base they set."""

    def __init__(self, vm: Machine, declared: set[str]) -> None:
        self._vm = vm
        self._declared = declared
        self._base = vm.fetch(at.BASE)
        self._closer = ""  # The word that ends the declaration of locals being read.

    def line(self, text: str) -> StyleAndTextTuples:
        return [(f"class:{kind}" if kind else "", piece) for kind, piece in self._pieces(text) if piece]

    def _pieces(self, text: str) -> Iterator[tuple[str, str]]:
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
            previous = name if runs and self._reads_name(nt) else ""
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

    def _reads_name(self, nt: int) -> bool:
        with suppress(Fault, OSError):
            return bool(re.search(r'name\d?"', describe(self._vm, nt).stack_comment))
        return False
