"""Values on their way between Python and the stacks, for the Python interface."""

from __future__ import annotations

import math
import operator
import re
import weakref
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from ..host.machine import Machine
from ..machine import layout as at
from ..machine.image import MASK, SIGN, unsigned
from ..machine.throws import Bye, Fault, Throw
from ..primitives.declare import is_double, is_unsigned
from ..primitives.pins import Pins
from ..primitives.python import Counts
from ..system.runner import ForthError, Runner

# Runs the xt that a function gives, on arguments, and gives its results.
Execute = Callable[[Callable[[], int], Iterable[Any]], tuple[Any, ...]]

_MAX_DETAIL = 1000


class Quotation:
    """An xt as a Python function. It keeps its closure, and its Forth instance, alive."""

    def __init__(self, vm: Machine, execute: Execute, xt: int) -> None:
        self._vm = vm
        self._execute = execute
        self._xt = xt
        self._pins = vm.part(Pins).held
        self._pins[id(self)] = xt

    def __call__(self, *arguments: Any) -> tuple[Any, ...]:
        return self._execute(self._live_xt, arguments)

    def _live_xt(self) -> int:
        if not (xt := self._pins.get(id(self), 0)):
            raise Fault(Throw.INVALID_ADDRESS, "the word that this function runs has been forgotten")
        return xt

    def __copy__(self) -> Quotation:
        return self

    def __deepcopy__(self, memo: object) -> Quotation:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a function that runs a Forth word cannot be pickled")

    def __del__(self) -> None:
        self._pins.pop(id(self), None)

    def __repr__(self) -> str:
        return f"<Forth xt {self._xt}>"


def _kinds(names: list[str]) -> list[str]:
    """The kind of each Python value that one side of a stack effect stands for."""
    kinds: list[str] = []
    for previous, name in zip(["", *names], names, strict=False):
        stem = name.rstrip("0123456789")
        if stem == "u" and previous.rstrip("0123456789") in ("c-addr", "addr"):
            kinds[-1] = "str" if previous.startswith("c-") else "bytes"
        else:
            kinds.append(stem if stem in ("flag", "xt") or is_double(name) or is_unsigned(name) else "n")
    return kinds


def _parse_effect(effect: str) -> tuple[str, list[str], list[str]]:
    """The effect as a stack comment, and the kinds of its inputs and outputs. Floats come last."""
    words = re.sub(r"[()]", " ", effect).split()
    marks = [word.upper() for word in words]
    split = marks.index("F:") if "F:" in marks else len(words)
    cells, floats = words[:split] or ["--"] * (split < len(words)), words[split + 1 :] or ["--"]
    if cells.count("--") != 1 or floats.count("--") != 1:
        raise ValueError(f"an effect has the form 'a b -- c' or 'a -- b F: r1 -- r2', not {effect!r}")
    if re.search(r'\||\.\.\.|\*x|"|\bR:', effect):
        raise ValueError(f"an effect must name a fixed number of items, unlike {effect!r}")
    middle, float_middle = cells.index("--"), floats.index("--")
    comment = f"( {' '.join(cells)} )" + (f" ( F: {' '.join(floats)} )" if len(floats) > 1 else "")
    inputs = _kinds(cells[:middle]) + ["r"] * float_middle
    return comment, inputs, _kinds(cells[middle + 1 :]) + ["r"] * (len(floats) - float_middle - 1)


def _counts(inputs: list[str], outputs: list[str]) -> Counts:
    def cells(kinds: list[str]) -> int:
        return sum(2 if kind in ("str", "bytes", "d", "ud") else 1 for kind in kinds if kind != "r")

    return cells(inputs), cells(outputs), inputs.count("r"), outputs.count("r")


def _kind_of(value: object) -> str:
    if isinstance(value, float):
        return "r"
    return "bytes" if isinstance(value, str | bytes | bytearray | memoryview) else "n"


class Values:
    def __init__(self, runner: Runner, execute: Execute) -> None:
        self._runner = runner
        self._vm = runner.vm
        self._execute = weakref.WeakMethod(execute)  # The machine must not keep its owner alive.

    def push(self, values: Iterable[Any]) -> None:
        self._push([(_kind_of(value), value) for value in values])

    def _push(self, items: Iterable[tuple[str, Any]]) -> None:
        """Push them all, or raise and push none."""
        vm = self._vm
        sp, fp = vm.sp, vm.fp
        try:
            for kind, value in items:
                if kind == "r":
                    vm.push_float(math.ldexp(value, 0))  # Unlike `float`, it refuses a string.
                elif kind in ("str", "bytes"):
                    self._push_bytes(value)
                elif kind in ("d", "ud"):
                    number = _integer(value, 128)
                    vm.push(number & MASK, number >> 64)
                else:
                    vm.push(self._cell(bool(value) if kind == "flag" else value))
        except BaseException:
            vm.sp, vm.fp = sp, fp
            raise

    def _cell(self, value: Any) -> int:
        if isinstance(value, Quotation):
            if value._vm is not self._vm:
                raise ValueError("that xt belongs to another Forth instance")
            return value._live_xt()
        return -value if isinstance(value, bool) else _integer(value, 64)

    def _push_bytes(self, value: Any) -> None:
        data = (
            value.encode(errors="surrogateescape") if isinstance(value, str) else memoryview(value).tobytes()
        )
        if len(data) > at.MAX_LINE:
            raise ValueError(f"the limit for a string is {at.MAX_LINE} bytes; use allocate and write")
        address = self._runner.transient(len(data))
        self._vm.write(address, data)
        self._vm.push(address, len(data))

    def pop_bytes(self) -> bytes:
        vm = self._vm
        data = vm.read(vm.peek(1), vm.peek())
        vm.sp += 2
        return data

    def _pop(self, kind: str) -> Any:
        vm = self._vm
        if kind == "r":
            return vm.pop_float()
        if kind in ("str", "bytes"):
            data = self.pop_bytes()
            return data.decode(errors="surrogateescape") if kind == "str" else data
        x = vm.pop()
        if kind in ("d", "ud"):
            return (unsigned(x) if kind == "ud" else x) << 64 | unsigned(vm.pop())
        if kind == "xt" and (execute := self._execute()):
            return Quotation(vm, execute, x)
        return unsigned(x) if kind == "u" else bool(x) if kind == "flag" else x

    def word(self, function: Callable[..., Any], effect: str) -> tuple[str, Callable[[], None], Counts]:
        """The stack comment of a word that calls the function, what the word does, and its effect."""
        comment, inputs, outputs = _parse_effect(effect)
        alarm = self._vm.alarm

        def run() -> None:
            arguments = [self._pop(kind) for kind in reversed(inputs)][::-1]
            self._vm.output.flush()  # What the function prints comes after what Forth has.
            try:
                with alarm.in_host():
                    result = function(*arguments)
                self._push(zip(outputs, _results(result, len(outputs)), strict=True))
            except (Bye, Fault):
                raise
            except KeyboardInterrupt:
                raise Fault(Throw.USER_INTERRUPT) from None
            except ForthError as error:
                raise Fault(error.code or Throw.PYTHON_EXCEPTION, error._detail) from error.__cause__ or error
            except Exception as error:
                raise Fault(Throw.PYTHON_EXCEPTION, _describe(error)) from error
            finally:
                alarm.check()  # The function may have swallowed the time limit, or closed the instance.

        return comment, run, _counts(inputs, outputs)


def _results(result: Any, count: int) -> tuple[Any, ...]:
    if count < 2:
        return (result[0] if isinstance(result, tuple) and len(result) == 1 else result,)[:count]
    results = tuple(result) if isinstance(result, tuple | list) else (result,)
    if len(results) != count:
        raise TypeError(f"the effect has {count} results, but the function gave {len(results)}")
    return results


def _integer(value: Any, bits: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"cannot put {type(value).__name__} on the data stack") from None
    if not -(SIGN << bits - 64) <= number < 1 << bits:
        raise OverflowError(f"the number does not fit in {bits} bits")
    return number


def _describe(error: Exception) -> str:
    try:
        text = str(error)[:_MAX_DETAIL]
    except Exception:
        text = ""
    return f"{type(error).__name__}: {text}" if text else type(error).__name__
