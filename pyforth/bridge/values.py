"""Python values as cells and floats, and back.

Each kind of value has one expression for either way. The converters of an effect are compiled from those, so
that a call does not have to look at its kinds.
"""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import islice
from time import monotonic
from types import CodeType
from typing import Any

from ..host.machine import Machine
from ..machine import layout as at
from ..machine.image import MASK, SIGN, signed
from ..machine.throws import Fault, Throw
from ..primitives.objects import Objects
from .effect import Effect, sizes
from .functions import Function, forgotten

# A kind -> its value, given its cells; and its cells, given its value.
_CELL = f"{{0}} if type({{0}}) is int and {-SIGN} <= {{0}} < {SIGN} else cell({{0}})"
_BYTES = (
    f"(memory[{{0}} : end] if {at.PAGE} <= {{0}} <= (end := {{0}} + {{1}}) <= vm.end else read({{0}}, {{1}}))"
)
_EXPRESSIONS = {
    "n": ("{0}", _CELL),
    "u": (f"{{0}} & {MASK}", _CELL),
    "flag": ("{0} != 0", "-1 if {0} else 0"),
    "d": (f"{{1}} << 64 | {{0}} & {MASK}", "*double({0})"),
    "ud": (f"({{1}} & {MASK}) << 64 | {{0}} & {MASK}", "*double({0})"),
    "str": (f"{_BYTES}.decode('utf-8', 'surrogateescape')", "*string({0})"),
    "bytes": (_BYTES, "*string({0})"),
    "xt": ("function_of({0})", _CELL),
    "pyobj": ("objects.find({0})", "objects.hold({0})"),
    "r": ("{0}", "{0} if type({0}) is float else real({0})"),
}
# The collector cannot see a new `pyobj` until it is pushed, so it must run before any is made.
_COLLECT = "if now() > objects.due: collect()"
_OVERFLOW, _FLOAT_OVERFLOW = Throw.STACK_OVERFLOW.value, Throw.FLOAT_STACK_OVERFLOW.value


class Values:
    def __init__(
        self, vm: Machine, function_of: Callable[[int], Function], collect: Callable[[], object]
    ) -> None:
        self._vm = vm
        objects = vm.part(Objects)
        self._scope = {
            "vm": vm,
            "data": vm.data,
            "floats": vm.floats,
            "memory": vm.memory,
            "read": vm.read,
            "Fault": Fault,
            "cell": self._cell,
            "double": _double,
            "string": self._string,
            "real": _real,
            "function_of": function_of,
            "results": results,
            "objects": objects,
            "collect": collect,
            "now": monotonic,
        }

    def _compile(self, parameters: list[str], lines: list[str], **names: object) -> Callable[..., Any]:
        scope: dict[str, Any] = {**self._scope, **names}
        exec(_code("\n ".join([f"def convert({', '.join(parameters)}):", *lines])), scope)
        function: Callable[..., Any] = scope["convert"]
        return function

    def pusher(self, kinds: list[str]) -> Callable[..., None]:
        """A function that takes values of these kinds. It pushes them all, or raises and pushes none."""
        values, (cells, floats) = _names("v", len(kinds)), sizes(kinds)
        lines, after = [_COLLECT] * ("pyobj" in kinds), []
        for register, count, code in (("sp", cells, _OVERFLOW), ("fp", floats, _FLOAT_OVERFLOW)):
            if count:
                lines += [f"{register} = vm.{register} - {count}", f"if {register} < 0: raise Fault({code})"]
                after += [f"vm.{register} = {register}"]
        lines += [
            f"{', '.join(_places(kinds))}, = {', '.join(_encoding(kinds, values))}," if kinds else "pass"
        ]
        return self._compile(values, lines + after)

    def reader(self, kinds: list[str]) -> Callable[[int, int], Any]:
        """A function that gives the values at an sp and an fp: a tuple, or the only one, or None."""
        return self._compile(["sp", "fp"], [f"return {', '.join(_decoding(kinds, _places(kinds)))}"])

    def adapter(self, target: Callable[..., Any] | str, effect: Effect) -> Callable[..., Any]:
        """The target, for a `Word`: from cells, objects, strings and floats to cells and floats, or a string.

        A target that is text, such as `.name`, is a method of the first input, or else an attribute.
        """
        kinds = ["n" if kind in ("pyobj", "str") else kind for kind in effect.inputs]  # Those come decoded.
        outputs, items = effect.outputs, _names("x", sum(sizes(kinds)))
        inputs = _decoding(kinds, items)
        values = _names("v", len(outputs))
        if callable(target):
            call = f"target({', '.join(inputs)})"
        elif inputs[1:]:
            call = f"({inputs[0]}){target}({', '.join(inputs[1:])})"
        else:
            call = f"m() if callable(m := ({inputs[0]}){target}) else m"
        if {"n", "u", "r"}.issuperset(outputs) or outputs == ["str"]:  # They are checked as they are pushed.
            if callable(target) and inputs == items:
                return target
            return self._compile(items, [f"return {call}"], target=target)
        lines = [f"result = {call}"]
        if len(outputs) > 1:
            lines += [f"{', '.join(values)} = results(result, {len(values)})"]
        elif outputs == ["pyobj"]:
            lines += ["v0 = result"]
        else:  # It may come as a tuple of one, as from a function of `pop_callable`.
            lines += ["v0 = results(result, 1)[0] if isinstance(result, tuple) else result"]
        lines += [_COLLECT] * ("pyobj" in outputs)
        encoded = ", ".join(_encoding(outputs, values))
        lines += [f"return {encoded if outputs[1:] else encoded.removeprefix('*')}"]
        return self._compile(items, lines, target=target)

    def push(self, values: Iterable[Any]) -> None:
        """Push each as its Python type says: all, or none."""
        vm = self._vm
        sp, fp = vm.sp, vm.fp
        try:
            for value in values:
                if type(value) is int and -SIGN <= value < SIGN and vm.sp:
                    vm.sp -= 1
                    vm.data[vm.sp] = value
                elif isinstance(value := _plain(value), float):
                    vm.push_float(value)
                elif isinstance(value, str | bytes | bytearray | memoryview):
                    vm.push(*self._string(value))
                else:
                    vm.push(self._cell(value))
        except BaseException:
            vm.sp, vm.fp = sp, fp
            raise

    def _cell(self, value: Any) -> int:
        if isinstance(value, Function):
            if value._vm is not self._vm:
                raise ValueError("that xt belongs to another Forth instance")
            return value._pin.xt or forgotten()
        return -value if isinstance(value := _plain(value), bool) else signed(_integer(value, 64))

    def _string(self, value: Any) -> tuple[int, int]:
        if isinstance(value, str):
            data = value.encode("utf-8", "surrogateescape")
        else:
            try:
                data = memoryview(value).tobytes()
            except TypeError:
                raise TypeError(f"a string must be str or bytes, not {type(value).__name__}") from None
        if (length := len(data)) > at.MAX_LINE:
            raise ValueError(f"the limit for a string is {at.MAX_LINE} bytes; use allocate and write")
        start = self.transient(length)
        self._vm.memory[start : start + length] = data
        return start, length

    def transient(self, length: int) -> int:
        """The address of room in the ring of temporary strings, as the word of this name gives it."""
        cells = self._vm.cells
        start = at.STRINGS + cells[at.RING_USED >> 3]
        if not at.STRINGS <= start <= at.ARGUMENTS - length:
            start = at.STRINGS
        cells[at.RING_USED >> 3] = start + length - at.STRINGS
        return start


def _names(letter: str, count: int) -> list[str]:
    return [f"{letter}{index}" for index in range(count)]


def _places(kinds: list[str]) -> list[str]:
    """Where the cells and floats of these values lie, when they are on top of the stacks."""
    stacks = zip(("data[sp", "floats[fp"), sizes(kinds), strict=True)
    return [f"{top} + {x}]" if x else f"{top}]" for top, count in stacks for x in reversed(range(count))]


def _decoding(kinds: list[str], items: list[str]) -> list[str]:
    rest = iter(items)
    return [_EXPRESSIONS[kind][0].format(*islice(rest, sum(sizes([kind])))) for kind in kinds]


def _encoding(kinds: list[str], values: list[str]) -> list[str]:
    return [_EXPRESSIONS[kind][1].format(value) for kind, value in zip(kinds, values, strict=True)]


@lru_cache(maxsize=256)
def _code(source: str) -> CodeType:
    return compile(source, "<conversion>", "exec")


def results(result: Any, count: int) -> tuple[Any, ...]:
    """What a function has returned, as that many values."""
    if count < 2:
        return (result[0] if isinstance(result, tuple) and len(result) == 1 else result,)[:count]
    values = tuple(result) if isinstance(result, tuple | list) else (result,)
    if len(values) != count:
        raise TypeError(f"the effect has {count} results, but the function gave {len(values)}")
    return values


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
