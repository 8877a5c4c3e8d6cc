"""One way through a function being translated: an open block, and the state of the stacks at its end.

A guard that fails takes a side exit: it writes the stacks back as they were at the path's checkpoint, and
returns that item's address, negated. The checkpoint moves only past what cannot be done twice, such as a
store. So the guards of a run of pure items share one exit, and the interpreter simply does the run again.
"""

from __future__ import annotations

from ...host.machine import Machine
from ...machine import layout as at
from .ir import LIKELY, Builder, Function, Value
from .stacks import Bounds, Code, Likely, Stack

_ROOM = 32  # Cells that one test of overflow vouches for. With less left, the interpreter runs the code.


class NeedsStack(Exception):
    """The function uses the float or locals stack, and has to be translated again with that in mind."""


class Path(Builder):
    def __init__(self, function: Function, vm: Machine, stacks: dict[str, Stack]) -> None:
        super().__init__(function)
        self.vm = vm
        self.stacks = stacks
        self.address = 0  # Of the item being translated; the stacks are as that item finds them.
        self.checkpoint: str | None = None  # The label of the side exit in force.
        self.nonzero: Value | None = None  # A value that `?dup` has just found not to be zero.
        self.polled = False
        self.detours: list[Path] = []  # Ways on which the item is left to Python.

    def copy(self) -> Path:
        """A path in the same state, in a new block."""
        other = Path(self.function, self.vm, {name: stack.copy() for name, stack in self.stacks.items()})
        other.address, other.checkpoint = self.address, self.checkpoint
        other.nonzero, other.polled = self.nonzero, self.polled
        return other

    def stack(self, name: str) -> Stack:
        if name not in self.stacks:
            raise NeedsStack(name)
        return self.stacks[name]

    # Control.

    def fork(self, condition: Value, likely: bool = False) -> tuple[Path | None, Path | None]:
        """End this path. Give those on which the condition holds and fails, where it can."""
        if isinstance(condition, int):
            return (self, None) if condition else (None, self)
        yes, no = self.copy(), self.copy()
        self.do(f"br i1 {condition}, label {yes.label}, label {no.label}" + (f", {LIKELY}" if likely else ""))
        return yes, no

    def go_on_if(self, condition: Value, otherwise: str) -> None:
        label, lines = self.function.new_block()
        self.do(f"br i1 {condition}, label {label}, label {otherwise}, {LIKELY}")
        self.label, self.lines = label, lines

    def guard(self, condition: Value) -> None:
        """Take a side exit unless the condition holds. The item must not have changed anything yet."""
        if condition != 1:
            if self.checkpoint is None:
                side = self.copy()
                self.checkpoint = side.label
                side.leave(-self.address)
            self.go_on_if(condition, self.checkpoint)

    def usually(self, condition: Value) -> None:
        """Let Python run the item unless the condition holds, and go on in native code either way."""
        if condition != 1:
            self.detours.append(self.copy())
            self.go_on_if(condition, self.detours[-1].label)
            for stack in self.stacks.values():
                stack.bounds = None

    def leave(self, ip: Value) -> None:
        """End this path by returning from the function."""
        self.flush()
        sp, rp = self.stacks["S"].register(self), self.stacks["R"].register(self)
        self.do(f"br label {self.function.add_exit(self.label, ip, sp, rp)}")

    def poll(self, calling: bool) -> None:
        """Stop for the alarm and, before a call, for a deep C stack. The alarm sets the limit to -1."""
        limit = self.op(f"load volatile i64, ptr {self.pointer(at.C_STACK_LIMIT * at.CELL)}")
        if calling:
            frame = self.op(f"ptrtoint ptr {self.op('call ptr @llvm.stacksave.p0()')} to i64")
            self.guard(self.compare("ugt", frame, limit))
            self.polled = True
        else:
            self.guard(self.compare("ne", limit, -1))

    def is_zero(self, x: Value) -> Value:
        return 0 if x == self.nonzero else self.compare("eq", x, 0)

    # The stacks.

    def need(self, name: str, depth: int, growth: int = 0) -> Stack:
        """Make sure that a stack has that many items, and room for that many more."""
        stack = self.stack(name)
        if stack.top + depth > stack.deep or stack.top - growth < stack.room:
            if stack.bounds is None:
                bounds = Bounds(self.function.new_name(), stack.base, stack.region.size)
                self.do(bounds)
                self.guard(bounds.name)
                stack.bounds = bounds
            stack.deep = max(stack.deep, stack.top + depth)
            if stack.top - growth < stack.room:
                stack.room = stack.top - max(growth, _ROOM)
            stack.bounds.low = max(0, -stack.room)
            stack.bounds.high = stack.region.size - max(0, stack.deep)
        return stack

    def peek(self, name: str, index: int = 0) -> Value:
        stack = self.need(name, index + 1)
        offset = stack.top + index
        known = stack.values.get(offset)
        if type(known) is Likely:
            self.guard(self.compare("eq", stack.load(self, offset), int(known)))
            stack.values[offset] = Code(known)
        return stack.value(self, offset)

    def flush(self) -> None:
        for stack in self.stacks.values():
            stack.flush(self)
        self.checkpoint = None

    def rebase(self, name: str, register: Value) -> Stack:
        """Start afresh on a stack whose items are all in the image."""
        stack = self.stacks[name] = Stack.at(self, self.stacks[name].region, register)
        return stack

    # Memory. Native code leaves addresses in the stacks to the interpreter, which finds them up to date.

    def readable(self, address: Value, length: Value) -> Value:
        return self._inside(address, length, at.PAGE)

    def writable(self, address: Value, length: Value) -> Value:
        return self._inside(address, length, at.SYSTEM)

    def _inside(self, address: Value, length: Value, start: int) -> Value:
        end = self.vm.layout.data_stack
        if isinstance(length, int):
            return 1 if not length else self.within(address, start, end - length) if length > 0 else 0
        fits = self.both(
            self.within(address, start, end), self.compare("ule", length, self.sub(end, address))
        )
        return self.either(fits, self.compare("eq", length, 0))

    def write(self, address: Value, value: Value, kind: str = "i64") -> None:
        self.store(address, value, kind)
        self.checkpoint = None
