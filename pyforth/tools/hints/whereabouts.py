"""Hints from where an undefined name does occur: in the text, in another word list, in a library."""

import re

from ...machine import dictionary
from ...machine import layout as at
from ...source.lines import Lines
from ...source.sources import Place
from ...source.tokens import Role, definition_at, tokens
from ..libraries import library_words
from .left_out import left_out
from .scene import Hint, Scene

_DEFINERS = rb":|[2f]?(?:variable|constant|value)|create|defer|buffer:"
_MOST_TYPED_LINES = 1000


def own_name(scene: Scene) -> Hint | None:
    top = scene.definition
    if not top or top.name.lower() != scene.detail.lower():
        return None
    body = [token.word for token in definition_at(top.place) if token.role is Role.WORD]
    is_ended = body[-1:] == [";"] and ":" not in body
    recursion = "a word is not found until its `;`; to call itself, use recurse"
    if is_ended or not scene.place.origin or scene.place.line == top.place.line:
        return Hint(recursion)
    is_typed = not isinstance(scene.place.origin.lines, Lines)  # So more may follow.
    return Hint(top.lack + " yet; to call itself, use recurse" * is_typed, top.place)


def stack_comment(scene: Scene) -> Hint | None:
    first = scene.before[0] if scene.definition and scene.before else None
    if first and first.role is Role.COMMENT and first.word == "(":
        inputs, dashes, _ = " ".join(first.text.decode(errors="surrogateescape").split()).partition("--")
        if dashes and scene.detail in inputs.split():
            return Hint(f"a stack comment declares nothing; for locals, use {{: {inputs}:}}")
    return None


def in_the_text(scene: Scene) -> Hint | None:
    """The text defines the name: further down, or in a part that has had no effect."""
    found = _definition_in_text(scene)
    if not found or not found.origin:
        return None
    if (found.line, found.start) > (scene.place.line, scene.place.start):
        return Hint("a word must be defined before it is used", found, "move this definition up")
    if not isinstance(found.origin.lines, Lines):
        return Hint("its definition did not finish, or has been forgotten", found)
    earlier = [
        token
        for token in tokens(found.origin.lines)
        if (token.line, token.start) <= (found.line, found.start)
    ]
    last = earlier[-1] if earlier else None
    if last and last.role is Role.COMMENT and last.line + last.text.count(b"\n") >= found.line:
        return Hint("its definition is inside a comment", last.place(found.origin), "the comment begins here")
    return None


def _definition_in_text(scene: Scene) -> Place | None:
    """The first that is not in a `\\` comment, and that starts its line or follows only numbers."""
    origin, name = scene.place.origin, re.escape(scene.detail.encode(errors="surrogateescape"))
    if not origin:
        return None
    lines = origin.lines
    skipped = 0 if isinstance(lines, Lines) else max(0, len(lines) - _MOST_TYPED_LINES)
    text = lines.text if isinstance(lines, Lines) else b"\n".join(lines[skipped:])
    for found in re.finditer(rb"(?i)(?<!\S)(?:%s)[ \t]+(%s)(?!\S)" % (_DEFINERS, name), text):
        start = text.rfind(b"\n", 0, found.start()) + 1
        line = skipped + text.count(b"\n", 0, start) + 1
        place = Place(origin.name, line, lines[line - 1], found.start(1) - start, len(found[1]), origin)
        is_here = (place.line, place.start) == (scene.place.line, scene.place.start)
        if not is_here and any(
            x.start == place.start and x.role in (Role.WORD, Role.NAME) for x in tokens([place.text])
        ):
            return place
    return None


def other_wordlist(scene: Scene) -> Hint | None:
    vm = scene.vm
    every = dictionary.chain(vm, vm.fetch(at.WORDLISTS), at.OLDER_WORDLIST)
    wordlists = [wid for wid in every if wid >= at.DATA_SPACE or vm.fetch(wid + at.WORDLIST_NAME)]
    nt = dictionary.find(vm, scene.detail.encode(errors="surrogateescape"), sorted(wordlists))
    if not nt:
        return None
    title = vm.fetch(vm.fetch(nt + at.WORDLIST) + at.WORDLIST_NAME)
    if not title:
        return Hint("it is in a word list, which is not in the search order")
    name = dictionary.name_of(vm, title)
    return Hint(f"it is in the vocabulary {name}, which is not in the search order; use also {name}")


def library(scene: Scene) -> Hint | None:
    name = scene.detail.lower()
    found = next((word.library for word in library_words() if word.name.lower() == name), "")
    if found:
        return Hint(f"require {found} defines it")
    return Hint(reason) if (reason := left_out(name)) else None


def not_yet_declared(scene: Scene) -> Hint | None:
    """The name is used as a variable, a value or a deferred word is."""
    name = scene.detail
    definers = {"to": "0 value", "+to": "0 value", "is": "defer", "f!": "fvariable", "f@": "fvariable"}
    definers |= dict.fromkeys(["!", "@", "+!", "?"], "variable")
    use = (
        scene.previous().lower()
        if scene.previous().lower() in ("to", "+to", "is")
        else scene.following().lower()
    )
    if use in definers and (use[-1] in "!@?" or use == scene.previous().lower()):
        return Hint(f"define it first, with {definers[use]} {name}")
    return None
