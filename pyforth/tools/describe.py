"""What is known of a word: its stack comment, help and word set, from its declaration or its source."""

from __future__ import annotations

import re
from functools import cached_property

from ..machine import dictionary
from ..machine import layout as at
from ..machine.inner import Machine
from ..primitives import control
from ..primitives.declare import PRIMITIVES, Primitive
from ..source import comments
from ..source.sources import Sources
from ..threads import thread

_MOST_HELP_LINES = 20
_TITLE = b"\\ ==="
_WORD_SET = re.compile(r"\s\[([a-z]+)\](?: =+)?$")
_OTHER_STACK = re.compile(r" (?=[RFL]: )")
_ZEROED_LOCALS = re.compile(r"(?<!\S)\| .*?--")
# A word that is not a colon definition seldom has a comment, but its kind tells its effect.
_EFFECTS = {
    control.CREATED: "( -- addr )",
    control.CONSTANT: "( -- x )",
    control.VALUE: "( -- x )",
    control.FIELD: "( addr1 -- addr2 )",
}
_CHILD_EFFECTS = {
    **dict.fromkeys(["2constant", "2value"], "( -- x1 x2 )"),
    **dict.fromkeys(["fconstant", "fvalue"], "( F: -- r )"),
    **dict.fromkeys(["marker", "vocabulary"], "( -- )"),
}


class Description:
    """One word. Each part is looked up when it is first asked for; one that is not known is empty."""

    def __init__(self, vm: Machine, nt: int) -> None:
        self._vm = vm
        self.nt = nt
        self.xt = vm.fetch(nt + at.XT)
        self.name = dictionary.name_of(vm, nt)
        self.origin, self.line, _ = vm.part(Sources).split(vm.fetch(nt + at.PLACE))

    @property
    def primitive(self) -> Primitive | None:
        return PRIMITIVES.get(self.name) if self.nt < at.SYSTEM and not self.line else None

    @cached_property
    def original(self) -> Description | None:
        """The word of which this one is a synonym."""
        nt = thread.header_of(self._vm, self.xt)
        return Description(self._vm, nt) if nt and nt != self.nt else None

    @cached_property
    def stack_comment(self) -> str:
        if self.primitive:
            return " ".join(f"( {part} )" for part in _OTHER_STACK.split(self.primitive.effect))
        if self.original:
            return self.original.stack_comment
        place, name = self._vm.fetch(self.nt + at.PLACE), dictionary.name_bytes(self._vm, self.nt)
        declared = comments.declaration_after(self._vm, place, name)
        if declared.startswith("("):
            return declared
        if " -- " in declared:
            return f"( {_ZEROED_LOCALS.sub('--', ' '.join(declared.split()[1:-1]))} )"
        code = control.code_of(self._vm, self.xt)
        return _EFFECTS.get(code) or _CHILD_EFFECTS.get(self.system_definer, "")

    @cached_property
    def action(self) -> int:
        """The xt of the `does>` part that the word runs, or 0."""
        is_child = control.code_of(self._vm, self.xt) == control.DOES
        return self._vm.fetch(self.xt + at.AUX) - at.BODY if is_child else 0

    @cached_property
    def definer(self) -> str:
        """The name of the word that holds that `does>` part."""
        return thread.name_of(self._vm, [0, *thread.owners(self._vm, self.action + at.BODY)][-1])

    @property
    def system_definer(self) -> str:
        return self.definer if self.action < at.SYSTEM else ""

    @cached_property
    def help(self) -> str:
        if self.primitive:
            return self.primitive.help
        return _WORD_SET.sub("", self._comment_above) or (self.original.help if self.original else "")

    @cached_property
    def word_set(self) -> str:
        """The name in brackets that ends the help, the section's title or the file's first line."""
        if self.primitive:
            return self.primitive.word_set
        above = self.origin.lines[: max(0, self.line - 1)]
        title = next((line for line in reversed(above) if line.startswith(_TITLE)), b"")
        for text in (self._comment_above, _comment_text(title), *map(_comment_text, above[:1])):
            if found := _WORD_SET.search(text):
                return found[1]
        return "user"

    @cached_property
    def comment_lines(self) -> list[bytes]:
        """The lines of comment directly above the definition."""
        above = self.origin.lines[max(0, self.line - 1 - _MOST_HELP_LINES) : max(0, self.line - 1)]
        start = len(above)
        while start and _comment_text(above[start - 1]) and not above[start - 1].startswith(_TITLE):
            start -= 1
        return list(above[start:])

    @cached_property
    def _comment_above(self) -> str:
        return " ".join(map(_comment_text, self.comment_lines))


def describe(vm: Machine, nt: int) -> Description:
    return Description(vm, nt)


def _comment_text(line: bytes) -> str:
    """The text of a line that is all one `\\` comment, else nothing."""
    words = line.split(None, 1)
    return words[1].strip().decode(errors="surrogateescape") if words[:1] == [b"\\"] and words[1:] else ""
