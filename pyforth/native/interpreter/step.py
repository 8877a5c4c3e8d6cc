"""The path on which one step of the native interpreter is written."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import CELL
from ...machine.throws import Throw
from ...primitives.declare import FIRST_OPCODE, OPCODES
from .. import profile
from ..forms.ir import CONVENTION, INVARIANT, LIKELY, RESULT, Function, Value
from ..forms.path import Fault, Path
from ..forms.stacks import REGIONS, Stack
from ..translate import protocol

PARAMETERS = f"{protocol.PARAMETERS}, i64 %floor, ptr %profile"
_UNDERFLOWS = {"S": Throw.STACK_UNDERFLOW.value, "F": Throw.FLOAT_STACK_UNDERFLOW.value}


class Step(Path):
    def __init__(self, name: str, stacks: str = "SR", heading: str = "") -> None:
        heading = heading or f"internal {CONVENTION} {RESULT} @{name}({PARAMETERS})"
        super().__init__(Function(heading), {})
        self.address, self.floor, self.profile = "%ip", "%floor", "%profile"
        for letter in stacks:
            region = REGIONS[letter]
            base = {"S": "%sp", "R": "%rp"}.get(letter) or self.load(region.register)
            self.stacks[letter] = Stack.at(self, region, base)
            self.stacks[letter].stored = 0

    def fixed(self, address: int) -> Value:
        return self.op(f"load i64, ptr {self.pointer(address)}, {INVARIANT}")

    def guard(self, condition: Value, fault: Fault = ()) -> None:
        if condition == 1:
            return
        failing = self.copy()
        self.go_on_if(condition, failing.label)
        if fault:
            for index, x in enumerate(fault if len(fault) > 1 else (*fault, at.PLAIN_FAULT, 0, 0)):
                failing.store(at.SCRATCH + index * CELL, x)
        failing.jump("@fault" if fault else "@python", self.address, "%sp", "%rp")

    def need(self, name: str, depth: int, growth: int = 0) -> Stack:
        stack = self.stack(name)
        if stack.top + depth > stack.deep:
            stack.deep = stack.top + depth
            last = self.op(f"add nuw i64 {stack.base}, {(stack.deep - 1) * CELL}")
            underflow = (_UNDERFLOWS[name],) if name in _UNDERFLOWS else ()
            self.guard(self.compare("ult", last, self.fixed(stack.region.end)), underflow)
        if stack.top - growth < stack.room:
            stack.room = stack.top - growth
            self.guard(
                self.compare("uge", self.add(stack.base, stack.room * CELL), self.fixed(stack.region.start))
            )
        return stack

    def access(self, address: Value, length: Value, writing: bool = False) -> None:
        """An item that reaches into a stack is marked, for the optimiser."""
        is_ordinary = self.inside(address, length, writing, with_stacks=False)
        unusual = self.copy()
        self.go_on_if(is_ordinary, unusual.label)
        fault = Throw.INVALID_ADDRESS.value, at.WRITE_FAULT if writing else at.READ_FAULT, address, length
        unusual.guard(unusual.inside(address, length, writing, with_stacks=True), fault)
        unusual.do(f"store i32 1, ptr {unusual.counter(self.address, profile.NOTE)}")
        unusual.do(f"br label {self.label}")

    # The profile.

    def counter(self, address: Value, which: int) -> str:
        offset = self.add(self.binary("and", address, at.PROFILE_SIZE - CELL), which)
        return self.op(f"getelementptr i8, ptr {self.profile}, i64 {offset}")

    def count(self, counter: str) -> None:
        self.do(f"store i32 {self.one_more(counter)}, ptr {counter}")

    def one_more(self, counter: str) -> str:
        return self.op(f"add i32 {self.op(f'load i32, ptr {counter}')}, 1")

    def is_due(self, count: str, mask: int) -> Value:
        """Is a count a multiple of one more than a cell of the first page?"""
        masked = self.op(f"and i32 {count}, {self.load(mask * CELL, 'i32')}")
        return self.op(f"icmp eq i32 {masked}, 0")

    # Ways to end.

    def jump(self, function: str, ip: Value, sp: Value | None = None, rp: Value | None = None) -> None:
        """Go on in another step. Without sp and rp, the stacks go with it as they now stand."""
        if sp is None:
            self.flush()
            sp, rp = (self.stacks[name].register(self) for name in "SR")
        arguments = f"ptr %m, i64 {sp}, i64 {rp}, i64 {ip}, i64 {self.floor}, ptr {self.profile}"
        self.do(f"ret {RESULT} {self.op(f'musttail call {CONVENTION} {RESULT} {function}({arguments})')}")

    def jump_unless(self, condition: Value, function: str, ip: Value) -> None:
        usual, unusual = self.fork(condition, LIKELY)
        assert usual and unusual
        unusual.jump(function, ip)
        self.start_block((usual.label, usual.lines))

    def dispatch(self, ip: Value) -> None:
        """Go on with the item at an address."""
        self.flush()
        index = self.sub(self.load(ip), FIRST_OPCODE)
        self.jump_unless(self.compare("ult", index, OPCODES), "@python", ip)
        self.jump(self.op(f"load ptr, ptr {self.op(f'getelementptr ptr, ptr @steps, i64 {index}')}"), ip)

    def arrive(self, ip: Value) -> None:
        """Go on at the start of a word or a loop. Where there is optimised code, the count stays due."""
        self.flush()
        self.jump_unless(self.negation(self.is_rung()), "@python", ip)
        count = self.one_more(counter := self.counter(ip, profile.ARRIVALS))
        self.jump_unless(self.negation(self.is_due(count, at.SAMPLE_MASK)), "@due", ip)
        self.do(f"store i32 {count}, ptr {counter}")
        self.dispatch(ip)
