"""A stack effect as the types of a call between Python and Forth."""

from __future__ import annotations

import re

from ..primitives.declare import is_double, is_unsigned
from ..primitives.python import Counts

_PAIRS = ("str", "bytes", "d", "ud")  # The kinds that take two cells.


class Effect:
    """`inputs` and `outputs` have the kind of each Python value. Floats, of kind `r`, come last."""

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"an effect is a str such as 'a b -- c', not {type(text).__name__}")
        words = re.sub(r"[()]", " ", text).split()
        marks = [word.upper() for word in words]
        split = marks.index("F:") if "F:" in marks else len(words)
        cells, floats = words[:split] or ["--"] * (split < len(words)), words[split + 1 :] or ["--"]
        if cells.count("--") != 1 or floats.count("--") != 1:
            raise ValueError(f"an effect has the form 'a b -- c' or 'a -- b F: r1 -- r2', not {text!r}")
        if re.search(r'\||\.\.\.|\*x|"|\bR:', text):
            raise ValueError(f"an effect must name a fixed number of items, unlike {text!r}")
        middle, float_middle = cells.index("--"), floats.index("--")
        self.comment = f"( {' '.join(cells)} )" + (f" ( F: {' '.join(floats)} )" if len(floats) > 1 else "")
        self.inputs = _kinds(cells[:middle]) + ["r"] * float_middle
        self.outputs = _kinds(cells[middle + 1 :]) + ["r"] * (len(floats) - float_middle - 1)
        (taken, floats_taken), (left, floats_left) = sizes(self.inputs), sizes(self.outputs)
        self.counts: Counts = (taken, left, floats_taken, floats_left)

    def places(self, kind: str) -> list[int]:
        """Among the input cells, where each value of that kind starts."""
        return [sizes(self.inputs[:index])[0] for index, x in enumerate(self.inputs) if x == kind]


def sizes(kinds: list[str]) -> tuple[int, int]:
    """How many cells, and how many floats, hold such values."""
    return sum(2 if kind in _PAIRS else 1 for kind in kinds if kind != "r"), kinds.count("r")


def _kinds(names: list[str]) -> list[str]:
    kinds: list[str] = []
    for previous, name in zip(["", *names], names, strict=False):
        stem = name.rstrip("0123456789")
        if stem == "u" and previous.rstrip("0123456789") in ("c-addr", "addr"):
            kinds[-1] = "str" if previous.startswith("c-") else "bytes"
        elif stem in ("flag", "xt", "pyobj") or is_double(name) or is_unsigned(name):
            kinds.append(stem)
        else:
            kinds.append("n")
    return kinds
