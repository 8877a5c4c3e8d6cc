"""Parsing a stack comment into the names of its items, and counting them as the standard does."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..primitives.declare import is_double
from .dashes import has_separator, loose_sides, may_be_difference

_MOST_NAMES = 30  # For one stack. The number of readings grows fast with it.
_MOST_QUOTATIONS = 10  # In one item.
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
_ROW = re.compile(r"[ijkmn][*×]x")
_PROSE = {"the", "an", "of", "is", "it", "this", "with", "times", "plus", "minus", "prints", "returns"}
_LINKS = {"in", "to", "for", "on", "as", "by", "at", "from", "into"}  # Prose, if between two outputs.
_LOCAL = re.compile(r"(?:([fdw]):\s+)?\S+", re.IGNORECASE)
_LOCAL_TYPES = {"w": "x", "d": "d", "f": "r"}


class Names(NamedTuple):
    """The items of one stack. A name is in lower case, and a quotation's effect as it was written."""

    ins: list[str]
    outs: list[str]
    may_be_difference: bool = False
    has_rows: bool = False  # They stand on `i*x` and `j*x`, which are not listed.
    varies: bool = False  # The results are left out, for it is not clear how many they are.
    choices: Sequence[list[str]] = ()  # If so, they may be one of these.


class Declared(NamedTuple):
    taken: int
    left: int
    floats: tuple[int, int]  # Taken and left.
    varies: tuple[bool, bool] = (False, False)  # Is nothing said of the cells left? Or of the floats?
    has_rows: bool = False  # Below these items is what belongs to the code that the word runs.
    choices: range | None = None  # How many cells it may leave, if that varies.
    # The rest is only for a comment that callers rely on, and for the effect of a quotation in it.
    given: tuple[tuple[int, Declared], ...] = ()  # Quotations, each with its distance from the top.
    made: tuple[tuple[int, Declared], ...] = ()
    may_mean_floats: bool = False  # Its names may stand for items of the other stack.
    text: str = ""

    @property
    def is_fixed(self) -> bool:
        return not any(self.varies) and not self.has_rows


def mentions_return_stack(comment: str) -> bool:
    return any(_LABELS.get(word) == "R" for word in comment.lower().split())


def may_describe_variable(comment: str) -> bool:
    """After `defer name`, some write `( -- = what it holds )` whatever the action does."""
    return comment.split()[1:2] == ["--"] and bool(_DESCRIPTION.match(comment, len("( --")))


def cells_of(name: str) -> int:
    return 1 + is_double(name)


def plain_reading(stacks: dict[str, Names]) -> Declared:
    data, floats = (stacks.get(stack, Names([], [])) for stack in "SF")
    taken, left = (sum(map(cells_of, names)) for names in (data.ins, data.outs))
    return Declared(
        taken, left, (len(floats.ins), len(floats.outs)), (data.varies, floats.varies), data.has_rows
    )


def parse(comment: str) -> dict[str, Names]:
    """The items of the data stack `S` and the float stack `F`. Nothing if it is to be passed over.

    A second effect for one stack is another case, unless the first parses a name. Then it is that of the
    word being defined, as in `( "name" -- ; -- addr )`.
    """
    if not comment.startswith("("):
        comment = _locals_as_comment(comment)
    stacks: dict[str, Names] = {}
    may_define = is_loose = False
    for stack, words in _parts(comment):
        is_remark = stack == "S" and stack in stacks and not any(map(_is_dashes, words))
        if stack == "R" or is_remark and not (is_loose and has_separator(words)):
            continue
        if may_define and (stack in stacks or not stack):
            return stacks
        if stack in stacks or not stack or not (sides := _sides(words)):
            return {}
        may_define |= '"' in words
        is_loose |= not any(map(_is_dashes, words))
        names = _names(stack, *sides)
        if not names and stack == "F" and "S" in stacks:
            names = Names([], [], varies=True)
        if not names:
            return {}
        stacks[stack] = names._replace(may_be_difference=stack == "S" and may_be_difference(words))
    return stacks


def parse_quotation(name: str) -> dict[str, Names]:
    """The items of `{ in -- out }`. Nothing for any other name, or if it has rows as a signature does."""
    if name[0] + name[-1] != "{}" or name.count("{") > _MOST_QUOTATIONS:
        return {}
    stacks = parse(f"( {name[1:-1]} )")
    is_open = any(x.has_rows or x.varies or x.ins and x.ins[0].isdigit() for x in stacks.values())
    return {} if is_open else stacks


def _parts(comment: str) -> Iterator[tuple[str, list[str]]]:
    """The words of each effect or remark, with the stack that it is about."""
    for text in re.findall(r"\((\s[^)]*)\)", comment):
        for part in re.split(r";(?!\S)", _DESCRIPTION.sub("", _PARSED.sub(' " ', text))):
            yield from _labelled(_words(part))


def _words(text: str) -> list[str]:
    """All that stands in braces is one word."""
    groups: list[list[str]] = []
    depth = 0
    for word in text.split():
        if depth <= 0:
            groups.append([])
            depth = 0
        groups[-1].append(word)
        if depth or word.startswith("{"):
            depth += word.count("{") - word.count("}")
    return [" ".join(group) for group in groups]


def _is_dashes(word: str) -> bool:
    return len(word) > 1 and not word.strip("-")


def _sides(words: list[str]) -> tuple[list[str], list[str]] | None:
    places = [place for place, word in enumerate(words) if _is_dashes(word)]
    if not places:
        return loose_sides(words)
    return (words[: places[0]], words[places[0] + 1 :]) if len(places) == 1 else None


def _names(stack: str, ins: list[str], outs: list[str]) -> Names | None:
    """The items of one stack, as far as there is no doubt how many they are."""
    if stack != "S":
        return _listed(ins, outs, quotations=set())
    has_rows = len(ins) > 1 and bool(_ROW.fullmatch(ins[0]))
    keeps_rows = has_rows and bool(outs and _ROW.fullmatch(outs[0]))
    ins, outs = ins[has_rows:], outs[keeps_rows:]
    rows = {word for word in outs if _ROW.fullmatch(word)} | {"..."} & set(outs[1:-1])
    named = [word for word in outs if word != "|" and word not in rows]
    if "..." in rows:
        named = [word for word in named if not _VARIES.fullmatch(word)]  # As in `x1 ... xn n`.
    names = _listed(ins, named, quotations=set(filter(parse_quotation, ins + outs)))
    if names and (named != outs or has_rows != keeps_rows):
        is_choice = not has_rows and not rows
        choices = [part.lower().split() for part in f" {' '.join(outs)} ".split(" | ")] if is_choice else []
        names = Names(names.ins, [], varies=True, choices=choices)
    return names and names._replace(has_rows=has_rows)


def _listed(ins: list[str], outs: list[str], quotations: set[str]) -> Names | None:
    ins, outs = ([word for word in side if word != '"'] for side in (ins, outs))
    if len(ins) + len(outs) > _MOST_NAMES or _is_sentence(outs):
        return None
    if _is_unclear(*(["xt" if x in quotations else x.lower() for x in side] for side in (ins, outs))):
        return None
    ins, outs = ([x if x in quotations else x.lower() for x in side] for side in (ins, outs))
    return Names(ins, outs)


def _is_sentence(words: list[str]) -> bool:
    return any(word.isalpha() and word.istitle() and len(word) > 1 for word in words[:-2])


def _is_unclear(ins: list[str], outs: list[str]) -> bool:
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
