"""What is known of a word: its stack comment, help and word set, from its declaration or its source."""

from __future__ import annotations

import re
from functools import cached_property

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..primitives import control
from ..source import comments
from ..threads.word import Word

_MOST_HELP_LINES = 20
_TITLE = b"\\ ==="
_WORD_SET = re.compile(r"\s\[([a-z]+)\](?: =+)?$")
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


class Description(Word):
    """Each part is looked up when it is first asked for; one that is not known is empty."""

    @cached_property
    def stack_comment(self) -> str:
        if self.primitive:
            return self.primitive.stack_comment
        if self.original:
            return self.original.stack_comment
        place, name = self._vm.fetch(self.nt + at.PLACE), dictionary.name_bytes(self._vm, self.nt)
        declared = comments.declaration_after(self._vm.sources, place, name)
        if declared.startswith("("):
            return declared
        if " -- " in declared:
            return f"( {_ZEROED_LOCALS.sub('--', ' '.join(declared.split()[1:-1]))} )"
        code = control.code_of(self._vm, self.xt)
        return _EFFECTS.get(code) or _CHILD_EFFECTS.get(self.system_definer, "")

    @cached_property
    def signature(self) -> str:
        """The inferred signature of a word that takes or makes quotations."""
        from ..effects.answers import higher_order_signature

        return higher_order_signature(self._vm, self.xt)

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
