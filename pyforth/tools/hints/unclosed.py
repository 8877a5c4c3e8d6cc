"""Hints from something that began earlier and has not ended: a string, a comment, a definition, a bracket."""

import re

from ...machine import layout as at
from ...source.tokens import Role, Token, definition_at
from .. import structures
from .scene import Hint, Scene

_ENDS_IN_OPENER = re.compile(rb"\s(\.|s|c|abort)\\?$", re.IGNORECASE)
_HOLDS_OPENER = re.compile(rb"\n(.*\s)?\(\s")


def text(scene: Scene) -> Hint | None:
    """A string or a comment that has taken in code. Outside a definition it must be just before."""
    origin, found = scene.place.origin, scene.before
    for token in found if scene.definition else found[-1:]:
        if (
            origin
            and (lack := _lack(token))
            and (scene.definition or token.line + token.text.count(b"\n") == scene.place.line)
        ):
            return Hint(lack, token.place(origin))
    return None


def _lack(token: Token) -> str:
    """It runs to the end of its line, or to what was meant to begin or end the next of its kind."""
    if token.role is Role.COMMENT and _HOLDS_OPENER.search(token.text):
        return "a comment has no closing ), and so takes in the code after it"
    if (
        token.role is Role.STRING
        and token.word != ".("
        and (not token.is_closed or _ENDS_IN_OPENER.search(token.text))
    ):
        return 'a string has no closing ", and so takes in the code after it'
    return ""


def definition(scene: Scene) -> Hint | None:
    """What starts a line with the making of a new word was meant to come after the open definition."""
    first = scene.line_before
    is_new = scene.previous() == ":" or (
        scene.reads_name(scene.previous()) and len(first) <= 2 and scene.place.text[:1].strip() != b""
    )
    top = scene.definition
    if (
        top
        and is_new
        and scene.is_compiling
        and (scene.previous() == ":" or top.place.line != scene.place.line)
    ):
        return Hint(top.lack, top.place)
    return None


def bracket(scene: Scene) -> Hint | None:
    """The state is not that which the open definition, or the lack of one, would have."""
    vm, origin = scene.vm, scene.place.origin
    if scene.is_compiling and not scene.definition:
        place = vm.sources.unpack(structures.variable(vm, "bracket-place"))
        text = "a `]` has started compiling, outside any definition; for a quotation, use [: and ;]"
        return Hint(text, place, "this is the `]`") if place.word == "]" else None
    if scene.definition and not vm.fetch(at.STATE) and not scene.is_call:
        last = next((x for x in reversed(scene.before) if x.role is Role.WORD and x.word in ("[", "]")), None)
        if last and origin and last.word == "[" and "]" not in scene.line_after and scene.word[-1:] != "]":
            return Hint("a `[` has stopped compiling, and has no `]`", last.place(origin))
    return None


def at_the_end(scene: Scene) -> Hint | None:
    """The report points at the innermost open structure. The definition around it is open too."""
    top, inner = scene.definition, structures.innermost(scene.vm)
    if not top or not inner or scene.vm.fetch(at.COMMENT_PLACE):
        return None
    origin, body = top.place.origin, definition_at(top.place)
    for token in body:
        if origin and (lack := _lack(token)):
            return Hint(lack, token.place(origin))
        if origin and token.word == "\\" and token.text.split()[-1:] == [b";"]:
            return Hint("a `\\` comment takes the rest of its line, and so the `;`", token.place(origin))
    if body and body[-1].word == "}":
        return Hint("braces declare locals; a definition needs none, and ends with `;`")
    return (
        Hint(f"{top.lack} either".replace("this ", "the "), top.place) if inner.start != top.start else None
    )
