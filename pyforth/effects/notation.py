"""Parsing a stack comment into the names of its items, and counting them as the standard does."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..primitives.declare import is_double

_MOST_NAMES = 30  # For one stack. The number of readings grows fast with it.
_LABELS = {
    **dict.fromkeys(("s:", "d:", "ds:", "data:", "stack:"), "S"),
    **dict.fromkeys(("f:", "fs:", "fp:", "float:"), "F"),
    **dict.fromkeys(("r:", "rs:", "return:"), "R"),
}
_PARSED = re.compile(r'"[^"]*"|“[^”]*”|«[^»]*»|-<[^>]*>-')
_DESCRIPTION = re.compile(r"\s(=+|:|\\)\s.*")
# A choice, a row of any length, a formula with spaces, or an item of a size that the system chooses.
_VARIES = re.compile(
    r".*(\||\.\.|…|\().*|(.*[^a-z])?[ijkmn][*×][xr].*|[un]\*[a-z]{2,}|x_?[knu]|[xn]s|args|items|etc\.?"
    r"|or|mod|and|xor|if|else|\W+|[\[{].*|.*-sys\d*|(orig|dest)\d*|\*.*|.*\*"
)
_PROSE = {"the", "an", "of", "is", "it", "this", "with", "times", "plus", "minus", "prints", "returns"}
_LINKS = {"in", "to", "for", "on", "as", "by", "at", "from", "into"}  # Prose, if between two outputs.
_LOCAL = re.compile(r"(?:([fdw]):\s+)?\S+", re.IGNORECASE)
_LOCAL_TYPES = {"w": "x", "d": "d", "f": "r"}


class Names(NamedTuple):
    """The items of one stack, in lower case."""

    ins: list[str]
    outs: list[str]


class Declared(NamedTuple):
    taken: int
    left: int
    floats: tuple[int, int]  # Taken and left.


def mentions_return_stack(comment: str) -> bool:
    return any(_LABELS.get(word) == "R" for word in comment.lower().split())


def cells_of(name: str) -> int:
    return 1 + is_double(name)


def plain_reading(stacks: dict[str, Names]) -> Declared:
    data, floats = (stacks.get(stack, Names([], [])) for stack in "SF")
    taken, left = (sum(map(cells_of, names)) for names in data)
    return Declared(taken, left, (len(floats.ins), len(floats.outs)))


def parse(comment: str) -> dict[str, Names]:
    """The items of the data stack `S` and the float stack `F`. Nothing if it is to be passed over.

    A second effect for one stack is another case, unless the first parses a name. Then it is that of the
    word being defined, as in `( "name" -- ; -- addr )`.
    """
    if not comment.startswith("("):
        comment = _locals_as_comment(comment)
    stacks: dict[str, Names] = {}
    may_define = False
    for text in re.findall(r"\((\s[^)]*)\)", comment):
        for part in re.split(r";(?!\S)", _DESCRIPTION.sub("", _PARSED.sub(' " ', text))):
            for stack, words in _labelled(part.split()):
                dashes = [index for index, word in enumerate(words) if not word.strip("-") and word != "-"]
                if stack == "R" or stack == "S" and stack in stacks and not dashes:
                    continue
                if may_define and (stack in stacks or not stack):
                    return stacks
                if len(dashes) != 1 or stack in stacks or not stack:
                    return {}
                may_define |= '"' in words
                sides = words[: dashes[0]], words[dashes[0] + 1 :]
                ins, outs = ([word for word in side if word != '"'] for side in sides)
                if _is_sentence(outs):
                    return {}
                stacks[stack] = names = Names([x.lower() for x in ins], [x.lower() for x in outs])
                if _is_unclear(names):
                    return {}
    return stacks


def _is_sentence(words: list[str]) -> bool:
    return any(word.isalpha() and word.istitle() and len(word) > 1 for word in words[:-2])


def _is_unclear(names: Names) -> bool:
    ins, outs = names
    if len(ins) + len(outs) > _MOST_NAMES:
        return True
    if any(name in _PROSE or _VARIES.fullmatch(name) for name in ins + outs) or _LINKS & set(outs[1:-1]):
        return True
    if any("*" in name for name in ins):  # No input is a product, so it is a row.
        return True
    if any(name.endswith("?") for name in outs[:-1]):  # As in `n? flag`.
        return True
    if len(outs) > 1 and any({"true", "false", "0"} & set(name.split("/")) for name in outs if "/" in name):
        return True
    # A comma ends a case or starts a remark, unless all the items are set off by commas.
    commas = [name.endswith(",") for name in ins[:-1] + outs[:-1]]
    return any(commas) and (not all(commas) or len(ins) < 2)


def _locals_as_comment(declaration: str) -> str:
    """`{: a d: b | c -- x :}` as `( x d -- x )`. With no results it says nothing, for many leave them out."""
    words = declaration.split()[1:-1]
    if "--" not in words[:-1]:
        return ""
    dashes = words.index("--")
    ins, outs = " ".join(words[:dashes]).partition("|")[0], " ".join(words[dashes + 1 :])
    ins = _LOCAL.sub(lambda local: _LOCAL_TYPES[(local[1] or "w").lower()], ins)
    outs = re.sub(r"(?i)(?<!\S)([fdw]):\s+\S+", lambda local: _LOCAL_TYPES[local[1].lower()], outs)
    return f"( {ins} -- {outs} )"


def _labelled(words: list[str]) -> list[tuple[str, list[str]]]:
    """Split `a -- b F: r --` at the labels. One that names no stack, such as `C:`, gives an empty name."""
    parts: list[tuple[str, list[str]]] = [("S", [])]
    for word in words:
        if word.endswith(":"):
            parts.append((_LABELS.get(word.lower(), ""), []))
        else:
            parts[-1][1].append(word)
    return [(stack, words) for stack, words in parts if words]
