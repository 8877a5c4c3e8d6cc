"""What a hint is found from: the word that failed, the text around it, and the machine."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from ...host.machine import Machine
from ...machine import dictionary
from ...machine import layout as at
from ...machine.throws import Fault
from ...primitives import control
from ...primitives.parsing import to_number
from ...source.sources import Place
from ...source.tokens import Role, Token, tokens
from .. import structures
from ..colour import find_word, reads_name
from ..describe import describe

_MOST_LINES_BACK = 200
_FLOAT = re.compile(r"[-+]?\d+(\.\d*)?e[-+]?\d*", re.IGNORECASE)
_LOCALS = {"{:", "{", "locals|", "<<", "{{"}
_AFTER_LOCALS = {":}", "}", ">>", "}}", "--"}


class Hint(NamedTuple):
    text: str
    place: Place | None = None  # Another place to show,
    note: str = "it begins here"  # and what to say of it.


class Scene:
    """`place` is that of the word being interpreted, or of a call in a definition that was running."""

    def __init__(self, vm: Machine, message: str, detail: str, place: Place, is_call: bool = False) -> None:
        self.vm = vm
        self.message = message  # What the throw code means.
        self.detail = detail  # What the fault adds to that, such as the undefined word.
        self.place = place
        self.is_call = is_call
        self.word = place.word

    # The text.

    @cached_property
    def before(self) -> list[Token]:
        """The tokens before the word, from the name of the latest definition if that is near."""
        place, start = self.place, self._latest_start
        if not place.origin or self.is_call or not start:
            lines, line = (place.origin.lines, place.line) if place.origin else ([place.text], 1)
            return list(
                takewhile(
                    lambda x: (x.line, x.start) < (line, place.start), tokens(lines, line, 0, self.is_call)
                )
            )
        is_colon = start.text[: start.start].split()[-1:] == [b":"]
        found = tokens(place.origin.lines, start.line, start.start + start.length, is_colon)
        return list(takewhile(lambda x: (x.line, x.start) < (place.line, place.start), found))

    @cached_property
    def _latest_start(self) -> Place | None:
        place = self.place
        start = (
            self.definition.place
            if self.definition
            else self.vm.sources.unpack(self.vm.fetch(self.vm.fetch(at.LATEST) + at.PLACE))
        )
        if start.origin is not place.origin:
            start = Place(place.name, 1, b"", 0)
        is_near = 0 <= place.line - start.line <= _MOST_LINES_BACK
        return start if is_near and (start.line, start.start) < (place.line, place.start) else None

    @cached_property
    def line_before(self) -> list[str]:
        """The words before it on its line, without comments. A string is the word that begins it."""
        found = tokens([self.place.text[: self.place.start]], compiling=self.is_call)
        return [token.word for token in found if token.role is not Role.COMMENT]

    @cached_property
    def line_after(self) -> list[str]:
        found = tokens([self.place.text], 1, self.place.start + self.place.length, True)
        return [token.word for token in found if token.role is not Role.COMMENT]

    def previous(self, count: int = 1) -> str:
        """The word so many before it on its line, or nothing."""
        return self.line_before[-count] if count <= len(self.line_before) else ""

    def following(self, count: int = 1) -> str:
        return self.line_after[count - 1] if count <= len(self.line_after) else ""

    @property
    def actor(self) -> str:
        """The word that ran. After one that reads a name, the place is that of the name."""
        return self.previous() if not self.is_call and self.reads_name(self.previous()) else self.word

    # The machine.

    @cached_property
    def definition(self) -> structures.Structure | None:
        """The outermost open one."""
        return structures.open_definition(self.vm)

    @property
    def is_compiling(self) -> bool:
        return not self.is_call and bool(self.vm.fetch(at.STATE))

    @property
    def floats(self) -> int:
        return len(self.vm.floats) - self.vm.fp

    @cached_property
    def words(self) -> dict[str, int]:
        return dictionary.visible_words(self.vm)

    @cached_property
    def locals(self) -> set[str]:
        """The names that the open definition has declared."""
        names, is_declaring = set(), False
        for word in (
            token.word.lower() for token in self.before if token.role is Role.WORD and self.definition
        ):
            if is_declaring := word in _LOCALS or (is_declaring and word not in _AFTER_LOCALS):
                names.add(word)
        return names - _LOCALS - {"|"}

    def find(self, name: str) -> int:
        return find_word(self.vm, name) if name else 0

    def is_systems(self, name: str) -> bool:
        return 0 < self.find(name) < at.SYSTEM

    def is_gforths(self, name: str) -> bool:
        """Gforth's words are many, and less often meant than the standard's or the program's."""
        return self.is_systems(name) and bool(self.vm.fetch(self.find(name) + at.FLAGS) & at.QUIET)

    def is_immediate(self, name: str) -> bool:
        """Does it run when it is met while compiling?"""
        nt = self.find(name)
        return bool(nt and (self.vm.fetch(nt + at.FLAGS) & at.IMMEDIATE or self.vm.fetch(nt + at.COMPILER)))

    def reads_name(self, name: str) -> bool:
        return bool(self.find(name)) and reads_name(self.vm, self.find(name))

    def stack_comment(self, name: str) -> str:
        return describe(self.vm, self.find(name)).stack_comment if self.find(name) else ""

    def takes_xt(self, name: str) -> bool:
        """Does its stack comment have an xt on top of its inputs?"""
        return bool(re.match(r"\([^)]*\bxt\d? --", self.stack_comment(name)))

    def is_number(self, text: str) -> bool:
        with suppress(Fault):
            base = self.vm.fetch(at.BASE)
            return bool(text and to_number(text.encode(errors="surrogateescape"), base)) or self.is_float(
                text
            )
        return False

    def is_float(self, text: str) -> bool:
        return self.vm.fetch(at.BASE) == 10 and bool(_FLOAT.fullmatch(text))

    def kind(self, name: str) -> str:
        """For what gives a datum: "number", "local", "variable", "value" or "constant". Else nothing."""
        if name.lower() in self.locals:
            return "local"
        if not (nt := self.find(name)):
            return "number" * self.is_number(name)
        kinds = {control.CREATED: "variable", control.VALUE: "value", control.CONSTANT: "constant"}
        return (
            kinds.get(control.code_of(self.vm, self.vm.fetch(nt + at.XT)), "") if nt >= at.DATA_SPACE else ""
        )

    def fetch_text(self, operand: str) -> str:
        """The code that gives the datum."""
        return f"{operand} @" if self.kind(operand) == "variable" else operand

    def store_text(self, x: str, name: str, adding: bool = False) -> str:
        """The code that stores x in a variable, value or local, or else defines a value."""
        plus, kind = "+" * adding, self.kind(name)
        if kind == "variable":
            return f"{x} {name} {plus}!"
        return f"{x} {plus}to {name}" if kind in ("value", "local") else f"{x} value {name}"
