"""One way through a function being translated.

A guard that fails takes a side exit: it writes the stacks back as they were at the path's checkpoint, and
the native interpreter goes on from that item. The checkpoint moves only past what cannot be done twice, such
as a store. So the guards of a run of pure items share one exit, and the interpreter does the run again.
"""

from __future__ import annotations

from typing import Self

from ...machine import layout as at
from ...machine.layout import CELL
from ..forms.ir import Function, Value
from ..forms.path import Fault, Path
from ..forms.stacks import Bounds, Code, Likely, Stack
from ..store import Facts
from .plan import Plan
from .ranges import Check, Terms, linear

LEAVE = "%leave"
_ROOM = 32  # Cells that one test of overflow vouches for. With less left, the interpreter runs the code.


class NotClosed(Exception):
    """The word needs its callers' cells in the image."""


class Toss:
    """A branch that often goes either way."""

    def __init__(self, lines: list[object], condition: Value, ways: tuple[str, str]) -> None:
        self.lines = lines  # The block that ends with it.
        self.condition = condition
        self.ways = ways  # The labels for true and for false.


class Optimised(Path):
    address: int

    def __init__(self, function: Function, plan: Plan, facts: Facts) -> None:
        super().__init__(function, {})
        self.plan = plan
        self.facts = facts
        self.exits: list[tuple[str, Value, Value, Value]] = []  # Of all paths: block, address, sp and rp.
        self.checkpoint: tuple[str, int] | None = None  # The side exit in force: its label and its item.
        self.polled = False
        self.weight = 1.0  # How often the path is taken, for each run of the function.
        self.known: dict[Terms, tuple[int, int]] = {}  # The bounds within which a sum has been found to be.
        self.checks: tuple[Check, ...] = ()  # All on the way here,
        self.open_checks: dict[Terms, tuple[Check, list[int]]] = {}  # and those since the last fork.
        self.lap: tuple[Value, Value, Value] | None = None  # After a counted loop's end: limit, index, step.
        self.toss: Toss | None = None  # The latest on the way here.
        self.is_closed = False  # The callers' cells are in registers, so only a side exit may use the image.

    def copy(self) -> Self:
        other = super().copy()
        other.open_checks = {}
        return other

    def blank(self) -> Optimised:
        """A path in a new block, that knows nothing yet."""
        other = self.copy()
        other.stacks, other.checkpoint, other.nonzero = {}, None, None
        return other

    def fixed(self, address: int) -> int:
        return self.plan.fixed(address)

    def changed(self) -> None:
        self.checkpoint = None

    def guard(self, condition: Value, fault: Fault = ()) -> None:
        if condition != 1:
            self.go_on_if(condition, self.side_exit()[0])

    def side_exit(self) -> tuple[str, int]:
        if self.checkpoint is None:
            side = self.copy()
            self.checkpoint = side.label, self.address
            side.leave(self.address)
        return self.checkpoint

    def leave(self, ip: Value) -> None:
        """End this path with a side exit."""
        super().flush()
        self.exits.append((self.label, ip, self.stacks["S"].register(self), self.stacks["R"].register(self)))
        self.do(f"br label {LEAVE}")

    def flush(self) -> None:
        if self.is_closed:
            raise NotClosed
        super().flush()

    def write(self, address: Value, value: Value, kind: str = "i64") -> None:
        if address == at.HANDLER:
            self.flush()
            self.stacks["R"].shared = min(self.stacks["R"].shared, self.stacks["R"].top)
        super().write(address, value, kind)

    def share_returns(self) -> None:
        """Store at once what has been pushed over a popped catch frame, which a fault may yet look at."""
        returns = self.stacks["R"]
        for offset in [offset for offset in returns.dirty if offset >= returns.shared]:
            returns.write_back(self, offset)
            self.changed()

    def prepare_call(self) -> None:
        """A callee keeps what it pushes in registers, so it is not called where a popped catch frame lies."""
        returns = self.stacks["R"]
        if returns.top > returns.shared:
            self.guard(
                self.compare("ule", self.sub(returns.register(self), 1), self.sub(self.load(at.HANDLER), 1))
            )
        if not self.polled:
            self.poll(calling=True)

    def poll(self, calling: bool) -> None:
        """Stop for the alarm and, before a call, for a deep C stack."""
        self.guard(self.has_c_stack() if calling else self.negation(self.is_rung()))
        self.polled |= calling

    def need(self, name: str, depth: int, growth: int = 0) -> Stack:
        stack = self.stack(name)
        if self.is_closed and name != "F" and stack.top + depth > stack.deep:
            raise NotClosed(name, stack.top + depth)
        if stack.top + depth > stack.deep or stack.top - growth < stack.room:
            if stack.bounds is None:
                start, end = self.fixed(stack.region.start), self.fixed(stack.region.end)
                bounds = Bounds(self.function.new_name(), stack.base, start, end)
                self.do(bounds)
                self.guard(bounds.name)
                stack.bounds = bounds
            if stack.top + depth > stack.deep:
                stack.deep = stack.top + depth
                stack.bounds.high = stack.bounds.end - max(0, stack.deep) * CELL
            if stack.top - growth < stack.room:
                stack.room = stack.top - max(growth, _ROOM)
                stack.bounds.low = stack.bounds.start + max(0, -stack.room) * CELL
        return stack

    def peek(self, name: str, index: int = 0) -> Value:
        stack = self.need(name, index + 1)
        offset = stack.top + index
        known = stack.values.get(offset)
        if type(known) is Likely:
            self.guard(self.compare("eq", stack.load(self, offset), int(known)))
            stack.values[offset] = Code(known)
        return stack.value(self, offset)

    def access(self, address: Value, length: Value, writing: bool = False) -> None:
        """An address in a stack is left to the interpreter, unless the item is known to use such."""
        if (
            isinstance(address, int)
            and isinstance(length, int)
            and self.inside(address, length, writing, False)
        ):
            return
        if self.plan.reaches_stacks(self.address):
            self.guard(self.inside(address, length, writing, with_stacks=True))
            self.flush()
            for stack in self.stacks.values() if writing else ():
                stack.forget()
        elif isinstance(address, str) and isinstance(length, int) and 0 < length < at.PAGE:
            self._check(address, at.SYSTEM if writing else at.PAGE, self.fixed(at.CLOSURES_END) - length)
        elif (is_ordinary := self.inside(address, length, writing, with_stacks=False)) != 1:
            self.guard(is_ordinary)
            self._accesses().append(self.address)

    def _accesses(self) -> list[int]:
        """The items for which the side exit in force is taken, if their address is in a stack."""
        return self.facts.accesses.setdefault(self.side_exit()[1], [])

    def _check(self, address: str, low: int, high: int) -> None:
        terms, constant = linear(self.function, address)
        least, most = low - constant, high - constant  # For the sum of the terms.
        if (
            (known := self.known.get(terms))
            and abs(known[0] - least) < 2 * at.SYSTEM
            and abs(known[1] - most) < at.PAGE
        ):
            least, most = max(least, known[0]), min(most, known[1])
            if (least, most) == known:
                return
            self.known = {**self.known, terms: (least, most)}
            if terms in self.open_checks:
                check, items = self.open_checks[terms]
                check.low, check.high = least + check.constant, most + check.constant
                items.append(self.address)
                return
        block = self.function.new_block()
        check = Check(self.function.new_name(), address, terms, constant, (block[0], self.side_exit()[0]))
        check.low, check.high = least + constant, most + constant
        self.do(check)
        self.start_block(block)
        self._accesses().append(self.address)
        self.known, self.checks = {**self.known, terms: (least, most)}, (*self.checks, check)
        self.open_checks[terms] = check, self._accesses()
