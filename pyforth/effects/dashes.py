"""Other ways to write the `--` of a stack comment. Prose has them too, so the names must bear them out."""

from __future__ import annotations

import re

_ARROWS = {"->", "-->", "=>", "→"}
_DASHES = {"-", "–", "—"}
_GLUED = re.compile(r"([^{]*?)-{2,}>?(.*)")
_ITEM = re.compile(
    r"(?!(to|in|of|is|it|on|as|by|at|an|no|do|be|we|ok|up)$)[-+#]?[a-z]{1,2}[\d']*"
    r"|(\S*addr|adr|ptr|len|flag|char|str|num|count|index|size|ior|wid|true|false)[\d']*"
    r"|(sum|diff|product|quot|rem|avg|min|max|value|result)[\d']*"
    r'|[a-z]:\S+|\w{1,2}[-+*/^]\w{1,2}|\d[a-z]|\{.*\}|"',
    re.IGNORECASE,
)


def has_separator(words: list[str]) -> bool:
    return any(word in _ARROWS or word in _DASHES or _GLUED.fullmatch(word) for word in words)


def loose_sides(words: list[str]) -> tuple[list[str], list[str]] | None:
    """The inputs and outputs of `n - n`, `n -> n` or `n--n`. None if it may be something else."""
    places = [place for place, word in enumerate(words) if has_separator([word])]
    if len(places) != 1:
        return None
    ins, separator, outs = words[: places[0]], words[places[0]], words[places[0] + 1 :]
    if glued := _GLUED.fullmatch(separator):
        ins, outs = ins + glued[1].split(), glued[2].split() + outs
    is_plain_in, is_plain_out = (any(map(_ITEM.fullmatch, side)) for side in (ins, outs))
    if separator not in _DASHES:
        return (ins, outs) if is_plain_in or is_plain_out or not (ins or outs) else None
    # What follows a lone dash is often a remark on what stands before it.
    are_items = all(_ITEM.fullmatch(name) or name in ins or name.lstrip("-").isdigit() for name in outs)
    return (ins, outs) if are_items and (is_plain_in or not ins or not outs) else None


def may_be_difference(words: list[str]) -> bool:
    """As in `( a - b )`, which may say what the word works out."""
    return len(words) == 3 and words[1] in _DASHES and words[0] != words[2] and len(words[0]) == len(words[2])
