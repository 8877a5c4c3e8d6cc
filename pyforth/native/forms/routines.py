"""Routines: the parts of native forms that loop, or are too long to lay down in line.

A routine is written in Python, and that code runs once, when the native interpreter is built, to write the
routine's IR. So `a + b` on two Cells lays down an addition, and `with code.when(a < b):` a branch.
Optimised code calls the native interpreter's copy.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ...machine import layout as at
from .ir import Builder, Function, Value, cells_type

LEFT_TO_PYTHON = -1  # What a routine gives for a case that it does not handle. It has changed nothing then.


class Test:
    """A condition. Both sides of `&` and `|` are worked out."""

    def __init__(self, code: Code, value: Value) -> None:
        self.code = code
        self.value = value

    def __and__(self, other: Test) -> Test:
        return Test(self.code, self.code.both(self.value, other.value))

    def __or__(self, other: Test) -> Test:
        return Test(self.code, self.code.either(self.value, other.value))

    def __invert__(self) -> Test:
        return Test(self.code, self.code.negation(self.value))

    def __bool__(self) -> bool:
        raise TypeError("a Test is not known until the routine runs")

    def choose(self, yes: Cell | int, no: Cell | int) -> Cell:
        return Cell(self.code, self.code.select(self.value, value_of(yes), value_of(no)))


def _operator(operation: str) -> Callable[[Cell, Cell | int], Cell]:
    return lambda a, b: Cell(a.code, a.code.binary(operation, a.value, value_of(b)))


def _relation(predicate: str) -> Callable[[Cell, Cell | int], Test]:
    return lambda a, b: Test(a.code, a.code.compare(predicate, a.value, value_of(b)))


class Cell:
    """A number of 64 bits. Comparison, division and `>>` take it as unsigned."""

    def __init__(self, code: Code, value: Value) -> None:
        self.code = code
        self._value = value

    @property
    def value(self) -> Value:
        return self._value

    __add__ = __radd__ = _operator("add")
    __sub__, __mul__, __floordiv__, __mod__ = map(_operator, ("sub", "mul", "udiv", "urem"))
    __and__, __or__, __xor__, __lshift__, __rshift__ = map(_operator, ("and", "or", "xor", "shl", "lshr"))
    __lt__, __le__, __gt__, __ge__ = map(_relation, ("ult", "ule", "ugt", "uge"))
    __eq__, __ne__ = map(_relation, ("eq", "ne"))  # type: ignore[assignment]

    def __neg__(self) -> Cell:
        return Cell(self.code, self.code.sub(0, self.value))

    def is_negative(self) -> Test:
        return Test(self.code, self.code.compare("slt", self.value, 0))

    def is_from(self, low: Cell | int, high: Cell | int) -> Test:
        """Both are included."""
        return Test(self.code, self.code.within(self.value, value_of(low), value_of(high)))

    def is_any(self, characters: str) -> Test:
        first, *others = (self == ord(character) for character in characters)
        for other in others:
            first |= other
        return first

    def at_most(self, limit: Cell | int) -> Cell:
        return Cell(self.code, self.code.call("i64", "llvm.umin.i64", self.value, value_of(limit)))


class Variable(Cell):
    """A cell in memory, which is fetched at each use."""

    def __init__(self, code: Code, pointer: str) -> None:
        super().__init__(code, pointer)

    @property
    def value(self) -> Value:
        return self.code.op(f"load i64, ptr {self._value}, align 1")

    def get(self) -> Cell:
        return Cell(self.code, self.value)

    def set(self, x: Cell | int) -> None:
        self.code.do(f"store i64 {value_of(x)}, ptr {self._value}, align 1")


def value_of(x: Cell | Value) -> Value:
    return x.value if isinstance(x, Cell) else x


class Code(Builder):
    """Writes one routine."""

    def __init__(self, function: Function) -> None:
        super().__init__(function)
        self._loop_ends: list[str] = []

    def number(self, x: Value) -> Cell:
        return Cell(self, x)

    def variable(self, first: Cell | int) -> Variable:
        name = self.function.new_name()
        self.function.blocks[0].insert(1, f"{name} = alloca i64")
        variable = Variable(self, name)
        variable.set(first)
        return variable

    def cell(self, address: Cell | int) -> Variable:
        return Variable(self, self.pointer(value_of(address)))

    def own(self, index: Cell | int) -> Variable:
        """A cell of the first page."""
        return self.cell(index * at.CELL)

    def unsigned(self, address: Cell | int, kind: str = "i8") -> Cell:
        return Cell(self, self.op(f"zext {kind} {self.load(value_of(address), kind)} to i64"))

    def set_low(self, address: Cell | int, x: Cell | int, kind: str = "i8") -> None:
        self.store(value_of(address), self.op(f"trunc i64 {value_of(x)} to {kind}"), kind)

    def copy(self, source: Cell | int, target: Cell | int, length: Cell | int) -> None:
        self.move(value_of(source), value_of(target), value_of(length))

    def is_ordinary(self, address: Cell, length: Cell | int, start: int = at.PAGE) -> Test:
        """Is the range in Forth's memory, and outside the stacks?"""
        end = self.cell(at.CLOSURES_END).get()
        return address.is_from(start, end) & (end - address >= length)

    def c(self, name: str, *arguments: Cell | int | tuple[Cell | int], result: str = "i64") -> Cell:
        """Call the C library. An argument in a tuple is an address in the image."""
        typed = [
            f"ptr {self.pointer(value_of(x[0]))}" if isinstance(x, tuple) else f"i64 {value_of(x)}"
            for x in arguments
        ]
        x = self.outside(result, name, *typed, traits="nobuiltin")
        conversion = {"ptr": "ptrtoint ptr", "i32": "sext i32", "double": "bitcast double"}.get(result)
        return Cell(self, self.op(f"{conversion} {x} to i64") if conversion else x)

    def offset_of(self, pointer: Cell) -> Cell:
        """The address in the image that a pointer from the C library stands for."""
        return pointer - Cell(self, self.op("ptrtoint ptr %m to i64"))

    # Control.

    @contextmanager
    def when(self, test: Test) -> Iterator[None]:
        inside, after = self.function.new_block(), self.function.new_block()
        self.do(f"br i1 {test.value}, label {inside[0]}, label {after[0]}")
        self.start_block(inside)
        yield
        self.do(f"br label {after[0]}")
        self.start_block(after)

    @contextmanager
    def loop(self) -> Iterator[None]:
        head, after = self.function.new_block(), self.function.new_block()
        self.do(f"br label {head[0]}")
        self.start_block(head)
        self._loop_ends.append(after[0])
        yield
        self._loop_ends.pop()
        self.do(f"br label {head[0]}")
        self.start_block(after)

    def leave_if(self, test: Test) -> None:
        """Leave the innermost loop."""
        block = self.function.new_block()
        self.do(f"br i1 {test.value}, label {self._loop_ends[-1]}, label {block[0]}")
        self.start_block(block)

    def each(self, start: Cell | int, stop: Cell | int, step: int = 1) -> Iterator[Cell]:
        """For `for`: the body runs for each index from start, while that is below stop."""
        index = self.variable(start)
        with self.loop():
            self.leave_if(index >= stop)
            yield index.get()
            index.set(index + step)

    def result(self, *cells: Cell | int) -> None:
        """Return. Cells of the result that are left out are zero."""
        count = self.function.heading.partition("@")[0].count("i64")
        self.give(*map(value_of, cells), *[0] * (count - len(cells)))
        self.start_block(self.function.new_block())

    def result_if(self, test: Test, *cells: Cell | int) -> None:
        with self.when(test):
            self.result(*cells)

    def decline_if(self, test: Test) -> None:
        self.result_if(test, LEFT_TO_PYTHON)


class Routine:
    def __init__(self, write: Callable[..., None], results: int, is_built: bool) -> None:
        self.name = f"rt.{write.__name__}"
        self._write = write
        self._results = results
        if is_built:
            ROUTINES.append(self)

    def __call__(self, code: Builder, *cells: Cell | Value) -> Any:
        """Lay down a call. A routine gets its results as Cells, and a form as Values."""
        kind = cells_type(self._results)
        whole = code.outside(kind, self.name, "ptr %m", *(f"i64 {value_of(x)}" for x in cells))
        values = [whole] if self._results == 1 else code.fields(kind, whole, self._results)
        results = [Cell(code, x) if isinstance(code, Code) else x for x in values]
        return results[0] if self._results == 1 else results

    def function(self) -> Function:
        names = [f"%a{index}" for index in range(self._write.__code__.co_argcount - 1)]
        parameters = ", ".join(["ptr %m", *(f"i64 {name}" for name in names)])
        code = Code(Function(f"{cells_type(self._results)} @{self.name}({parameters})"))
        self._write(code, *map(code.number, names))
        code.give(*[0] * self._results)
        return code.function


ROUTINES: list[Routine] = []


def routine(results: int = 1, only_if: bool = True) -> Callable[[Callable[..., None]], Routine]:
    """Declare a routine. Its function gets a Code and Cells; a range among those has been checked."""
    return lambda write: Routine(write, results, only_if)
