"""What else a stack comment may mean than its plain reading, for people name items in many ways."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from .notation import Declared, Names, cells_of, parse_quotation, plain_reading

# Names that may stand for these numbers of cells.
_SIZES = (
    (re.compile(r"(?!data|dest|dst|dir|depth|digit|day|d[xyz])[+xu]?d.*"), {2}),
    (re.compile(r"(s|sd|\S*str|\S*string)[\d']*|.*\$\d*|\$(?!.*addr).*|[^/]+/[^/]+"), {2}),
    (re.compile(r"<.+>\S*|'.+'|(\S*name|ccc|text|word|string)\d*\"?"), {0, 2}),
    (re.compile(r"nothing|none|void|empty"), {0}),
)
_MOST_CONTRACTS = 16  # Readings of a comment that callers rely on. Each may take a walk.
_USUAL_LETTERS = set("abcdfnruwx")
_NEVER_FLOAT = re.compile(r"([-+#]?([nu]|u?d|len|flag|char|xt|ior)|.*addr|-?\d+)[\d']*|\{.*")
_ALWAYS_FLOAT = re.compile(r"[rf][\d']*")


def readings(stacks: dict[str, Names]) -> Iterator[Declared]:
    """The effects that a parsed comment may mean, the plainest first."""
    if not stacks:
        return
    data = _data(stacks)
    if any(map(parse_quotation, data.ins + data.outs)):
        yield from contract_readings(stacks, "")
        return
    plain = plain_reading(stacks)
    if data.choices:
        plain = plain._replace(choices=_choice_counts(data.choices), may_mean_floats=len(stacks) == 1)
    yield plain
    for (taken, left), (more_in, more_out) in product(_cell_counts(data), _misplaced(stacks)):
        floats = plain.floats[0] + more_in, plain.floats[1] + more_out
        if taken >= more_in and left >= more_out:
            yield plain._replace(taken=taken - more_in, left=left - more_out, floats=floats)


def contract_readings(stacks: dict[str, Names], text: str) -> list[Declared]:
    """The readings of a comment that callers rely on, with its quotations. Floats are only hinted at."""
    options = _size_options(set(_all_names(stacks)))
    if not stacks or _data(stacks).may_be_difference or prod(map(len, options.values())) > _MOST_CONTRACTS:
        return []
    choices = (dict(zip(options, sizes, strict=True)) for sizes in product(*options.values()))
    return list(dict.fromkeys(_sized(stacks, sizes, text) for sizes in choices))


def _data(stacks: dict[str, Names]) -> Names:
    return stacks.get("S", Names([], []))


def _all_names(stacks: dict[str, Names]) -> Iterator[str]:
    """Those of the data stack, in its quotations too."""
    data = _data(stacks)
    for name in data.ins + data.outs:
        yield from _all_names(inner) if (inner := parse_quotation(name)) else [name]


def _sized(stacks: dict[str, Names], sizes: dict[str, int], text: str) -> Declared:
    def side(names: list[str]) -> tuple[int, tuple[tuple[int, Declared], ...]]:
        cells, quotations = 0, []
        for name in reversed(names):
            if inner := parse_quotation(name):
                quotations.append((cells, _sized(inner, sizes, name)))
            cells += sizes.get(name, 1)
        return cells, tuple(reversed(quotations))

    (taken, given), (left, made) = side(_data(stacks).ins), side(_data(stacks).outs)
    declared = plain_reading(stacks)._replace(taken=taken, left=left, given=given, made=made)
    return declared._replace(may_mean_floats=len(_misplaced(stacks)) > 1, text=text)


def _size_options(names: set[str]) -> dict[str, list[int]]:
    """The numbers of cells that each name may stand for, the plain one first."""
    letters = {name for name in names if len(name) == 1 and name.isalpha()}
    options = {}
    for name in sorted(names):
        sizes = set().union(*(sizes for pattern, sizes in _SIZES if pattern.fullmatch(name)))
        if "," in name:
            sizes.add(len(name.strip(",").split(",")))
        if name == "d" and (letters >= {"b", "c"} or letters - _USUAL_LETTERS):  # As in `a b c d` or `d m y`.
            sizes.add(1)
        options[name] = [cells_of(name), *sorted(sizes - {cells_of(name)})]
    return options


def _cell_counts(data: Names) -> list[tuple[int, int]]:
    """The numbers of cells taken and left. A name has one size throughout a comment."""
    counts = {(0, 0)}
    for name, sizes in _size_options({*data.ins, *data.outs}).items():
        ins, outs = data.ins.count(name), data.outs.count(name)
        counts = {(taken + size * ins, left + size * outs) for taken, left in counts for size in sizes}
    return sorted(counts)


def _choice_counts(choices: Sequence[list[str]]) -> range:
    """How many cells `a b | c` may mean. The bar may part whole cases, or only the two names beside it."""
    sizes = _size_options({name for names in choices for name in names})
    fewest = min(sum(min(sizes[name]) for name in names) for names in choices)
    most = sum(max(sizes[name]) for names in choices for name in names) - sum(map(bool, choices)) + 1
    return range(fewest, most + 1)


def _misplaced(stacks: dict[str, Names]) -> list[tuple[int, ...]]:
    """How many inputs and outputs may be floats among the cells or, if negative, cells among the floats."""
    if len(stacks) > 1:
        return [(0, 0)]
    ((stack, names),) = stacks.items()
    fixed, sign = (_NEVER_FLOAT, 1) if stack == "S" else (_ALWAYS_FLOAT, -1)
    free = (sum(not fixed.fullmatch(name) for name in side) for side in (names.ins, names.outs))
    return list(product(*([sign * count for count in range(most + 1)] for most in free)))
