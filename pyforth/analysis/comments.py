"""Finding a definition's stack comment in the source text."""

from __future__ import annotations

import re

from ..machine import dictionary
from ..machine import layout as at
from ..machine.inner import Machine
from ..machine.sources import Sources

_MOST_LINES = 20  # That the comments after a name may take.
_COMMENT = re.compile(r"\s*(\(\s[^)]*\))")
_OTHER_STACK = re.compile(r"\(\s+[A-Za-z]:\s")


def text_after_name(vm: Machine, nt: int) -> str:
    """The source that follows a word's name where it was defined, or nothing if that is not known."""
    origin, line, start = vm.part(Sources).split(vm.fetch(nt + at.PLACE))
    name = dictionary.name_bytes(vm, nt)
    lines = origin.lines[line - 1 : line - 1 + _MOST_LINES] if line else []
    if not lines or not lines[0].startswith(name, start):
        return ""
    return b"\n".join([lines[0][start + len(name) :], *lines[1:]]).decode(errors="surrogateescape")


def comments_in(text: str) -> list[str]:
    """The stack comments at the start of the text. After the first, each must name its stack, as `F:` does."""
    comments: list[str] = []
    position = 0
    while (found := _COMMENT.match(text, position)) and (not comments or _OTHER_STACK.match(found[1])):
        comments.append(" ".join(found[1].split()))
        position = found.end()
    return comments


def stack_comment(vm: Machine, nt: int) -> str:
    """The `( ... )` comments right after a word's name, on one line, or nothing."""
    return " ".join(comments_in(text_after_name(vm, nt)))
