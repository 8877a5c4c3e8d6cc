"""What a stack comment declares. Habits differ, so a comment may have several readings, or none."""

from __future__ import annotations

import re
from itertools import product
from typing import NamedTuple

_STACK_LABEL = re.compile(r"([FRSDC]):", re.IGNORECASE)
_PARSED = re.compile(r'"[^"]*"|(?<!\S)(<[^\s>]+>\S*|\'\S+\')(?!\S)')
_DESCRIPTION = re.compile(r"\s(=+|:|\\)\s.*")
_DASHES = re.compile(r"--+")
# A choice, a row of any length, a formula with spaces, or an item of a size that the system chooses.
_VARIES = re.compile(
    r"\||\.\.|…|(?<![a-z])[ijkmn][*×][xr]|[()]|(?<!\S)("
    r"or|mod|and|xor|if|[^\w\s]+|[\[{]\S*|\S*-sys\d*|(orig|dest)\d*|\*\S*|\S*\*"
    r")(?!\S)",
    re.IGNORECASE,
)
_LOCAL = re.compile(r"(?:([fdw]):\s+)?\S+", re.IGNORECASE)
_LOCAL_TYPES = {"w": "x", "d": "d", "f": "r"}
_PROSE = re.compile(r"(?<!\S)([A-Z][a-z]+( \S+){2}|the )")  # A description, with nothing to set it off.
_DOUBLE = re.compile(r"u?d\d*", re.IGNORECASE)
# Names that some people use for other than one cell, with what else they may be: data cells and floats.
_AMBIGUOUS = (
    (re.compile(r"[+x]d\d*|u?d\d*([-_:.'+*/].*)", re.IGNORECASE), (2, 0)),
    (re.compile(r"str(ing)?\d*|.*\$\d*|\$.*", re.IGNORECASE), (2, 0)),
    (re.compile(r"r\d*|r[-_:.].*|f:.+", re.IGNORECASE), (0, 1)),
    (re.compile(r"f\d*|float\d*", re.IGNORECASE), (0, 1)),
    (re.compile(r"name|ccc", re.IGNORECASE), (0, 0)),
)


class Declared(NamedTuple):
    taken: int
    left: int
    floats: tuple[int, int]  # Taken and left.


def mentions_return_stack(comment: str) -> bool:
    return bool(re.search(r"(?<![^\s(])R:", comment, re.IGNORECASE))


def readings(comment: str) -> list[Declared]:
    """The effects that a comment may mean, the plainest first. None if it is to be passed over."""
    stacks = _stacks(comment if comment.startswith("(") else _locals_as_comment(comment))
    if not stacks:
        return []
    ins, outs = stacks.get("S", ([], []))
    floats_in, floats_out = map(len, stacks.get("F", ([], [])))
    names = ins + outs
    choices = [rule for rule in _AMBIGUOUS if any(rule[0].fullmatch(name) for name in names)]
    if "F" in stacks:
        choices = [rule for rule in choices if not rule[1][1]]
    if {"c", "d"} <= {name.lower() for name in names}:  # As in `a b c d`.
        choices.append((re.compile("d", re.IGNORECASE), (1, 0)))
    found = []
    for chosen in product((False, True), repeat=len(choices)):
        rules = [rule for rule, is_chosen in zip(choices, chosen, strict=True) if is_chosen]
        (taken, more_in), (left, more_out) = _size(ins, rules), _size(outs, rules)
        found.append(Declared(taken, left, (floats_in + more_in, floats_out + more_out)))
    return found


def _locals_as_comment(declaration: str) -> str:
    """`{: a d: b | c -- x :}` as `( x d -- x )`. With no results it says nothing, for many leave them out."""
    words = declaration.split()[1:-1]
    if "--" not in words[:-1]:
        return ""
    dashes = words.index("--")
    ins, outs = " ".join(words[:dashes]).partition("|")[0], " ".join(words[dashes + 1 :])
    ins = _LOCAL.sub(lambda local: _LOCAL_TYPES[(local[1] or "w").lower()], ins)
    outs = re.sub(r"(?i)(?<!\S)([fdw]):\s+\S+", lambda local: _LOCAL_TYPES[local[1].lower()], outs)
    return "" if "r" in ins.split() else f"( {ins} -- {outs} )"  # Any name may then be a float result.


def _size(names: list[str], rules: list[tuple[re.Pattern[str], tuple[int, int]]]) -> tuple[int, int]:
    cells = floats = 0
    for name in names:
        usual = (2 if _DOUBLE.fullmatch(name) else 1, 0)
        size = next((size for pattern, size in rules if pattern.fullmatch(name)), usual)
        cells, floats = cells + size[0], floats + size[1]
    return cells, floats


def _stacks(comment: str) -> dict[str, tuple[list[str], list[str]]]:
    """The names before and after the dashes, for each stack. Nothing if any part is unclear.

    A second effect for one stack, as in `( "name" -- ; -- addr )`, is that of the word being defined.
    """
    stacks: dict[str, tuple[list[str], list[str]]] = {}
    for text in re.findall(r"\((\s[^)]*)\)", comment):
        text = _DESCRIPTION.sub("", _PARSED.sub(" ", text))
        for part in re.split(r";(?!\S)", text):
            for stack, words in _labelled(part.split()):
                dashes = [index for index, word in enumerate(words) if _DASHES.fullmatch(word)]
                if stack in stacks or stack == "R":
                    continue
                if len(dashes) != 1 or stack == "C":
                    return {}
                ins, outs = words[: dashes[0]], words[dashes[0] + 1 :]
                if _VARIES.search(" ".join(ins + outs)) or _PROSE.search(" ".join(outs)):
                    return {}
                stacks[stack] = ins, outs
    return stacks


def _labelled(words: list[str]) -> list[tuple[str, list[str]]]:
    """Split `a -- b F: r --` at the labels."""
    parts: list[tuple[str, list[str]]] = [("S", [])]
    for word in words:
        if _STACK_LABEL.fullmatch(word):
            parts.append((word[0].upper().replace("D", "S"), []))
        else:
            parts[-1][1].append(word)
    return [(stack, words) for stack, words in parts if words]
