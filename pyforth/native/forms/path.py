"""What a native form works on: an open block of IR, and the state of the stacks at its end.

The same form writes a step of the native interpreter and a piece of optimised code. What differs between
the two is left to their subclasses of Path.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Self

from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Builder, Function, Value
from .stacks import Stack

# A fault that native code can throw by itself: the code, and what machine/faults.py makes its detail from.
Fault = tuple[Value, ...]


class NeedsStack(Exception):
    """The function uses the float or locals stack, and has to be written again with that in mind."""


class Path(Builder, ABC):
    def __init__(self, function: Function, stacks: dict[str, Stack]) -> None:
        super().__init__(function)
        self.stacks = stacks
        self.address: Value = 0  # Of the item; the stacks are as that item finds them.
        self.nonzero: Value | None = None  # A value that `?dup` has just found not to be zero.

    @abstractmethod
    def fixed(self, address: int) -> Value:
        """A cell that never changes: one of the kernel's, or a bound in the first page."""

    @abstractmethod
    def guard(self, condition: Value, fault: Fault = ()) -> None:
        """Unless the condition holds, leave the item to a lower tier. It must not have changed anything."""

    @abstractmethod
    def need(self, name: str, depth: int, growth: int = 0) -> Stack:
        """Make sure that a stack has that many items, and room for that many more."""

    @abstractmethod
    def access(self, address: Value, length: Value, writing: bool = False) -> None:
        """Make sure that the range can be read, or written."""

    def changed(self) -> None:
        """The item has done something that cannot be done twice."""

    def copy(self) -> Self:
        """A path in the same state, in a new block."""
        other = object.__new__(type(self))
        other.__dict__.update(self.__dict__)
        other.stacks = {name: stack.copy() for name, stack in self.stacks.items()}
        other.start_block(self.function.new_block())
        return other

    def fork(self, condition: Value, weights: str = "") -> tuple[Self | None, Self | None]:
        """End this path. Give those on which the condition holds and fails, where it can."""
        if isinstance(condition, int):
            return (self, None) if condition else (None, self)
        yes, no = self.copy(), self.copy()
        self.do(f"br i1 {condition}, label {yes.label}, label {no.label}" + (weights and f", {weights}"))
        return yes, no

    def is_zero(self, x: Value) -> Value:
        return 0 if x == self.nonzero else self.compare("eq", x, 0)

    # The stacks.

    def stack(self, name: str) -> Stack:
        if name not in self.stacks:
            raise NeedsStack(name)
        return self.stacks[name]

    def peek(self, name: str, index: int = 0) -> Value:
        stack = self.need(name, index + 1)
        return stack.value(self, stack.top + index)

    def depth(self, name: str) -> Value:
        """In bytes."""
        stack = self.stack(name)
        return self.sub(self.sub(self.fixed(stack.region.end), stack.top * CELL), stack.base)

    def flush(self) -> None:
        """Bring the stacks in the image up to date."""
        for stack in self.stacks.values():
            stack.flush(self)
        self.changed()

    def rebase(self, name: str, register: Value) -> Stack:
        """Start afresh on a stack whose items are all in the image."""
        stack = self.stacks[name] = Stack.at(self, self.stacks[name].region, register)
        return stack

    # Memory.

    def inside(self, address: Value, length: Value, writing: bool, with_stacks: bool) -> Value:
        start, end = at.SYSTEM if writing else at.PAGE, self.fixed(at.LP0 if with_stacks else at.CLOSURES_END)
        if isinstance(length, int) and 0 <= length < at.MIB:
            return self.within(address, start, self.sub(end, length)) if length else 1
        fits = self.both(
            self.within(address, start, end), self.compare("ule", length, self.sub(end, address))
        )
        return self.either(fits, self.compare("eq", length, 0))

    def is_thread_address(self, address: Value) -> Value:
        """Is the address aligned, and where a thread can be?"""
        return self.compare("ult", self.cell_index(address, at.PAGE), self.fixed(at.THREAD_CELLS * CELL))

    def is_xt_address(self, xt: Value) -> Value:
        """Could a code field lie there?"""
        last = self.sub(self.fixed(at.CLOSURES_END), at.BODY + CELL + at.PAGE)
        return self.compare("ule", self.cell_index(xt, at.PAGE), self.binary("lshr", last, 3))

    def write(self, address: Value, value: Value, kind: str = "i64") -> None:
        self.store(address, value, kind)
        self.changed()

    def handled(self, result: Value) -> Value:
        """The first result of a routine, unless that has left the item to Python."""
        self.guard(self.compare("sge", result, 0))
        self.changed()
        return result
