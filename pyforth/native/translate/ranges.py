"""Checking addresses less often: once for those a constant apart, and once for a whole counted loop."""

from __future__ import annotations

from collections import Counter

from ...machine.image import signed
from ..forms.ir import LIKELY, Builder, Function, Value

Terms = frozenset[tuple[str, int]]  # A sum of SSA values, each with its factor.

_DEEPEST = 8  # Operations that are looked through.
_LARGEST_FACTOR, _MOST_LAPS = 1 << 20, 1 << 40  # Together they keep a loop's addresses from wrapping round.


def linear(function: Function, x: Value) -> tuple[Terms, int]:
    """x as terms and a constant."""
    terms: Counter[str] = Counter()
    constant, pending = 0, [(x, 1, 0)]
    while pending:
        x, factor, depth = pending.pop()
        operation, a, b = function.sums.get(x, ("", 0, 0)) if depth < _DEEPEST else ("", 0, 0)
        if operation == "mul" and isinstance(a, int):
            a, b = b, a
        if isinstance(x, int):
            constant += factor * x
        elif operation in ("add", "sub"):
            pending += [(a, factor, depth + 1), (b, factor if operation == "add" else -factor, depth + 1)]
        elif operation in ("mul", "shl") and isinstance(b, int):
            pending.append((a, factor * b if operation == "mul" else factor << b, depth + 1))
        else:
            terms[x] += factor
    return frozenset((x, signed(factor)) for x, factor in terms.items() if signed(factor)), signed(constant)


class Check:
    """A guard that an address is from low to high. Later items may tighten it, or a loop take it over."""

    def __init__(self, name: str, address: Value, terms: Terms, constant: int, ways: tuple[str, str]) -> None:
        self.name = name
        self.address = address
        self.terms = terms
        self.constant = constant
        self.low = self.high = 0
        self.is_hoisted = False
        self._ways = ways  # The labels to go to if it holds, and if not.

    def __str__(self) -> str:
        name, (on, out) = self.name, self._ways
        if self.is_hoisted:
            return f"br label {on}"
        return (
            f"{name}.n = sub i64 {self.address}, {self.low}\n"
            f"{name} = icmp ule i64 {name}.n, {self.high - self.low}\n"
            f"br i1 {name}, label {on}, label {out}, {LIKELY}"
        )


class Laps:
    """How the values of a counted loop change from lap to lap."""

    def __init__(self, before: Builder, oldest: int, phis: dict[str, tuple[Value, Value]]) -> None:
        """`before` writes ahead of the loop, whose values are numbered above `oldest`.

        For each phi there is its value in the first lap, and in the next.
        """
        self._code = before
        self._oldest = oldest
        self._phis = phis

    def hoist(
        self, checks: list[Check], limit: Value, index: Value, step: Value
    ) -> tuple[list[Check], Value]:
        """Those of the checks that one test ahead of the loop can stand for, and that test."""
        code, function = self._code, self._code.function
        first_limit, first_step = self._fixed(limit), self._fixed(step)
        if index not in self._phis or first_limit is None or first_step in (None, 0):
            return [], 1
        assert isinstance(index, str) and first_step is not None
        is_falling = isinstance(first_step, int) and first_step < 0
        gap = code.sub(first_limit, self._phis[index][0])
        distance = code.sub(0, gap) if is_falling else code.add(gap, -1)  # To the last index there can be.
        size = code.sub(0, first_step) if is_falling else first_step
        test = code.both(code.compare("ult", distance, _MOST_LAPS), code.within(size, 1, _MOST_LAPS))
        hoisted = []
        for check in checks:
            per_distance = per_lap = 0
            first: Value = check.constant
            for name, factor in check.terms:
                stride = 0 if name == index or self._is_older(name) else self._stride(function, name)
                if stride is None or (stride and not isinstance(size, int)):
                    break
                per_distance += factor * (name == index) * (-1 if is_falling else 1)
                per_lap += factor * stride
                start = self._phis[name][0] if name in self._phis else name
                first = code.add(code.binary("mul", start, factor), first)
            else:
                if max(abs(per_distance), abs(per_lap)) < _LARGEST_FACTOR and not (
                    per_distance and per_lap and size != 1
                ):
                    laps = code.binary("udiv", distance, size) if per_lap and size != 1 else distance
                    last = code.add(first, code.binary("mul", laps, per_distance + per_lap))
                    for address in (first, last):
                        test = code.both(test, code.within(address, check.low, check.high))
                    hoisted.append(check)
        return hoisted, test if hoisted else 1

    def _is_older(self, name: str) -> bool:
        return not name.startswith("%v") or int(name[2:]) <= self._oldest

    def _stride(self, function: Function, name: str) -> int | None:
        """What each lap adds to a value, if that is a constant."""
        if name not in self._phis:
            return None
        terms, constant = linear(function, self._phis[name][1])
        return constant if terms == {(name, 1)} else None

    def _fixed(self, x: Value) -> Value | None:
        """x as it is before the loop, if no lap changes it."""
        if isinstance(x, int) or self._is_older(x):
            return x
        return self._phis[x][0] if self._stride(self._code.function, x) == 0 else None
