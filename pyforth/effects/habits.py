"""What else a stack comment may mean than its plain reading, for people name items in many ways."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import product

from .notation import Declared, Names, cells_of, plain_reading

# Names that may stand for these numbers of cells.
_SIZES = (
    (re.compile(r"(?!data|dest|dst|dir|depth|digit|day|d[xyz])[+xu]?d.*"), {2}),
    (re.compile(r"(s|sd|\S*str|\S*string)[\d']*|.*\$\d*|\$.*|[^/]+/[^/]+"), {2}),
    (re.compile(r"<.+>\S*|'.+'|(\S*name|ccc|text|word|string)\d*"), {0, 2}),
    (re.compile(r"nothing|none|void|empty"), {0}),
)
_USUAL_LETTERS = set("abcdfnruwx")
_NEVER_FLOAT = re.compile(r"([-+#]?([nu]|u?d|len|flag|char|xt|ior)|.*addr|-?\d+)[\d']*")
_ALWAYS_FLOAT = re.compile(r"[rf][\d']*")


def readings(stacks: dict[str, Names]) -> Iterator[Declared]:
    """The effects that a parsed comment may mean, the plainest first."""
    if not stacks:
        return
    yield (plain := plain_reading(stacks))
    data = stacks.get("S", Names([], []))
    for (taken, left), (more_in, more_out) in product(_cell_counts(data), _misplaced(stacks)):
        floats = plain.floats[0] + more_in, plain.floats[1] + more_out
        if taken >= more_in and left >= more_out:
            yield Declared(taken - more_in, left - more_out, floats)


def _cell_counts(data: Names) -> list[tuple[int, int]]:
    """The numbers of cells taken and left. A name has one size throughout a comment."""
    names = {*data.ins, *data.outs}
    letters = {name for name in names if len(name) == 1 and name.isalpha()}
    counts = {(0, 0)}
    for name in names:
        sizes = {cells_of(name)}.union(*(sizes for pattern, sizes in _SIZES if pattern.fullmatch(name)))
        sizes.add(len(name.strip(",").split(",")) if "," in name else cells_of(name))
        if name == "d" and (letters >= {"b", "c"} or letters - _USUAL_LETTERS):  # As in `a b c d` or `d m y`.
            sizes.add(1)
        ins, outs = data.ins.count(name), data.outs.count(name)
        counts = {(taken + size * ins, left + size * outs) for taken, left in counts for size in sizes}
    return sorted(counts)


def _misplaced(stacks: dict[str, Names]) -> list[tuple[int, ...]]:
    """How many inputs and outputs may be floats among the cells or, if negative, cells among the floats."""
    if len(stacks) > 1:
        return [(0, 0)]
    ((stack, sides),) = stacks.items()
    fixed, sign = (_NEVER_FLOAT, 1) if stack == "S" else (_ALWAYS_FLOAT, -1)
    free = (sum(not fixed.fullmatch(name) for name in side) for side in sides)
    return list(product(*([sign * count for count in range(most + 1)] for most in free)))
