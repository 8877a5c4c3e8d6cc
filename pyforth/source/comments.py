"""Finding a definition's stack comment in the source text."""

from __future__ import annotations

import re

from ..machine import dictionary
from ..machine import layout as at
from .sources import Sources

_MOST_LINES = 20  # That the comments after a name may take.
_MOST_BYTES = 2000  # Of each line.
_WORD = re.compile(rb"[^\x00- ]+")
_LOCALS = re.compile(r"\s*(\{:?|<<|\{\{)\s[^}>;()\\]*(\}\}?|>>)(?!\S)")
_COMMENT = re.compile(r"\s*(\(\s[^)]*\))")
_SEQUEL = re.compile(r"\s*\(\s+[A-Za-z]{1,2}:\s|[ \t]*\([^)]*\s--\s")
_LOOSE_SEQUEL = re.compile(r"[ \t]*\([^)]*(-|=>|[–—→])")  # After a comment that has no ` -- ` either.


def _text_after(sources: Sources, place: int, name: bytes | None) -> str:
    """The source that follows the word at a place. Nothing if that is not known, or is not the name."""
    origin, line, start = sources.split(place)
    lines = origin.lines[line - 1 : line - 1 + _MOST_LINES] if line else []
    word = _WORD.match(lines[0], start) if lines else None
    if not word or name not in (None, word[0]):
        return ""
    rest = lines[0][word.end() : word.end() + _MOST_BYTES]
    if lines[0][max(0, start - _MOST_BYTES) : start].lower().split()[-1:] == [b"py:"]:
        rest = b"".join(rest.split(None, 1)[1:])  # Its target stands between the name and the comment.
    return b"\n".join([rest, *(text[:_MOST_BYTES] for text in lines[1:])]).decode(errors="surrogateescape")


def _comments_in(text: str) -> list[str]:
    """The stack comments at the start of the text. A later one names its stack, or is on the same line."""
    comments: list[str] = []
    position = 0
    while (found := _COMMENT.match(text, position)) and (not comments or _is_sequel(found[0], comments[0])):
        comments.append(" ".join(found[1].split()))
        position = found.end()
    return comments


def _is_sequel(text: str, first: str) -> bool:
    return bool(_SEQUEL.match(text) or " -- " not in first and _LOOSE_SEQUEL.match(text))


def _text_after_name(sources: Sources, nt: int) -> str:
    return _text_after(sources, sources.image.fetch(nt + at.PLACE), dictionary.name_bytes(sources.image, nt))


def comment_on_line(sources: Sources, nt: int) -> str:
    """The stack comments that start on the line of a word's name, as those of a deferred word must."""
    text = _text_after_name(sources, nt)
    return " ".join(_comments_in(text)) if text.lstrip(" \t").startswith("(") else ""


def stack_comment(sources: Sources, nt: int) -> str:
    """The `( ... )` comments right after a word's name, on one line, or nothing."""
    return " ".join(_comments_in(_text_after_name(sources, nt)))


def declaration_after(sources: Sources, place: int, name: bytes | None) -> str:
    """The stack comments after the word at a place, or else a declaration of locals that serves as one."""
    text = _text_after(sources, place, name)
    if comments := _comments_in(text):
        return " ".join(comments)
    found = _LOCALS.match(text)
    return " ".join(found[0].split()) if found else ""
