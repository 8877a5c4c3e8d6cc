"""Python values as cells and floats, and back.

Each kind of value has one expression for either way. The converters of an effect are compiled from those, so
that a call does not have to look at its kinds.
"""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from time import monotonic
from types import CodeType
from typing import Any

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.image import MASK, SIGN, signed
from ..machine.throws import Fault, Throw
from ..primitives.objects import Objects
from .effect import cells_of
from .functions import Function

# A kind -> its value, given its cells; and its cells, given its value.
_CELL = f"{{0}} if type({{0}}) is int and {-SIGN} <= {{0}} < {SIGN} else cell({{0}})"
_EXPRESSIONS = {
    "n": ("{0}", _CELL),
    "u": (f"{{0}} & {MASK}", _CELL),
    "flag": ("{0} != 0", "-1 if {0} else 0"),
    "d": (f"{{1}} << 64 | {{0}} & {MASK}", "*double({0})"),
    "ud": (f"({{1}} & {MASK}) << 64 | {{0}} & {MASK}", "*double({0})"),
    "str": ("read({0}, {1}).decode('utf-8', 'surrogateescape')", "*string({0})"),
    "bytes": ("read({0}, {1})", "*string({0})"),
    "xt": ("function_of({0})", _CELL),
    "pyobj": ("held[{0}] if {0} in held else objects.find({0})", "hold({0})"),
    "r": ("{0}", "{0} if type({0}) is float else real({0})"),
}


class Values:
    def __init__(
        self, vm: Machine, function_of: Callable[[int], Function], collect: Callable[[], object]
    ) -> None:
        self._vm = vm
        self._ring_used = vm.fetch(dictionary.system_word(vm, "ring-used") + at.BODY)
        objects = vm.part(Objects)
        self._scope = {
            "cell": self._cell,
            "double": _double,
            "string": self._string,
            "real": _real,
            "read": vm.read,
            "function_of": function_of,
            "results": _results,
            "objects": objects,
            "held": objects.held,
            "hold": objects.hold,
            "collect": collect,
            "now": monotonic,
        }

    def compile(self, parameters: Iterable[str], body: str, **names: object) -> Callable[..., Any]:
        """A function whose body is made of the expressions that `decoding` and `encoding` give."""
        function: Callable[..., Any] = eval(_code(", ".join(parameters), body), {**self._scope, **names})
        return function

    def encoder(self, kinds: list[str]) -> Callable[..., tuple[Sequence[int], Sequence[float]]]:
        """A function from values of these kinds to what `put` takes."""
        names = [f"v{index}" for index in range(len(kinds))]
        cells, floats = (
            "".join(f"{x}, " for kind, x in zip(kinds, encoding(kinds, names), strict=True) if test(kind))
            for test in ("r".__ne__, "r".__eq__)
        )
        return self.compile(names, collecting(kinds, f"({cells}), ({floats})"))

    def put(self, cells: Sequence[int], floats: Sequence[float]) -> None:
        """Push them all, or raise and push none."""
        vm = self._vm
        data, sp = vm.data, vm.sp
        if sp < len(cells):
            raise Fault(Throw.STACK_OVERFLOW)
        if floats:
            if vm.fp < len(floats):
                raise Fault(Throw.FLOAT_STACK_OVERFLOW)
            for r in floats:
                vm.push_float(r)
        for x in cells:
            sp -= 1
            data[sp] = x
        vm.sp = sp

    def push(self, values: Iterable[Any]) -> None:
        """Push each as its Python type says."""
        cells: list[int] = []
        floats: list[float] = []
        for value in values:
            if type(value) is int and -SIGN <= value < SIGN:
                cells.append(value)
            elif isinstance(value := _plain(value), float):
                floats.append(value)
            elif isinstance(value, str | bytes | bytearray | memoryview):
                cells += self._string(value)
            else:
                cells.append(self._cell(value))
        self.put(cells, floats)

    def _cell(self, value: Any) -> int:
        if isinstance(value, Function):
            if value._vm is not self._vm:
                raise ValueError("that xt belongs to another Forth instance")
            return value._live_xt()
        return -value if isinstance(value := _plain(value), bool) else signed(_integer(value, 64))

    def _string(self, value: Any) -> tuple[int, int]:
        """A copy in the ring of temporary strings, where the word `transient` would put it."""
        if isinstance(value, str):
            data = value.encode("utf-8", "surrogateescape")
        else:
            try:
                data = memoryview(value).tobytes()
            except TypeError:
                raise TypeError(f"a string must be str or bytes, not {type(value).__name__}") from None
        if (length := len(data)) > at.MAX_LINE:
            raise ValueError(f"the limit for a string is {at.MAX_LINE} bytes; use allocate and write")
        vm = self._vm
        start = at.STRINGS + vm.cells[self._ring_used >> 3]
        if not at.STRINGS <= start <= at.ARGUMENTS - length:
            start = at.STRINGS
        vm.memory[start : start + length] = data
        vm.cells[self._ring_used >> 3] = start + length - at.STRINGS
        return start, length


def decoding(kinds: list[str], items: Iterable[str]) -> list[str]:
    """An expression for each value, from one for each of the cells and floats that hold them."""
    rest = iter(items)
    return [_EXPRESSIONS[kind][0].format(*[next(rest) for _ in range(cells_of(kind) or 1)]) for kind in kinds]


def encoding(kinds: list[str], names: Iterable[str]) -> list[str]:
    """For each named value, an expression for its place in a tuple of cells or floats."""
    return [_EXPRESSIONS[kind][1].format(name) for kind, name in zip(kinds, names, strict=True)]


def collecting(kinds: list[str], expression: str) -> str:
    """The collector cannot see a new `pyobj` until it is pushed, so it must run before any is made."""
    return f"now() > objects.due and collect() or ({expression})" if "pyobj" in kinds else f"({expression})"


@lru_cache(maxsize=256)
def _code(parameters: str, body: str) -> CodeType:
    return compile(f"lambda {parameters}: {body}", "<conversion>", "eval")


def _results(result: Any, count: int) -> tuple[Any, ...]:
    """What a function has returned, as that many values."""
    if count < 2:
        return (result[0] if isinstance(result, tuple) and len(result) == 1 else result,)[:count]
    results = tuple(result) if isinstance(result, tuple | list) else (result,)
    if len(results) != count:
        raise TypeError(f"the effect has {count} results, but the function gave {len(results)}")
    return results


def _plain(value: Any) -> Any:
    """NumPy's flags, and most of its floats, are not of Python's types."""
    if numpy := sys.modules.get("numpy"):
        if isinstance(value, numpy.bool_):
            return bool(value)
        if isinstance(value, numpy.floating):
            return float(value)
    return value


def _integer(value: Any, bits: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"cannot put {type(value).__name__} on the data stack") from None
    if not -(SIGN << bits - 64) <= number < 1 << bits:
        raise OverflowError(f"the number does not fit in {bits} bits")
    return number


def _double(value: Any) -> tuple[int, int]:
    number = _integer(_plain(value), 128)
    return signed(number), signed(number >> 64)


def _real(value: Any) -> float:
    return math.ldexp(value, 0)  # Unlike `float`, it refuses a string.
