"""Writing LLVM IR as text, with constants folded on the way.

Text is several times quicker to make than llvmlite's IR objects, and compile time is what counts here.
"""

from __future__ import annotations

import operator
from collections.abc import Callable

from ...machine.image import MASK, signed

Value = int | str  # A constant, or the name of an SSA value. A condition's constants are 0 and 1.

RESULT = "{i64, i64, i64}"  # What native code returns: the next address, sp and rp.
_PARAMETERS = "ptr %m, i64 %sp, i64 %rp, i64 %self"
LIKELY = "!prof !0"
METADATA = '!0 = !{!"branch_weights", i32 4000, i32 1}'

_FOLDS: dict[str, Callable[[int, int], int]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "shl": operator.lshift,
    "ashr": operator.rshift,
    "lshr": lambda x, places: (x & MASK) >> places,
}
_RELATIONS: dict[str, Callable[[int, int], bool]] = {
    "eq": operator.eq,
    "ne": operator.ne,
    "lt": operator.lt,
    "le": operator.le,
    "gt": operator.gt,
    "ge": operator.ge,
}


class Function:
    """One function of the form that all native code has: (image, sp, rp, its own address) -> RESULT."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.blocks: list[list[object]] = []
        self.conditions: dict[Value, Value] = {}  # A Forth flag -> the condition that it was made from.
        self._names = 0
        self._exits: list[tuple[str, Value, Value, Value]] = []

    def new_name(self) -> str:
        self._names += 1
        return f"%v{self._names}"

    def new_block(self) -> tuple[str, list[object]]:
        label = f"b{len(self.blocks)}"
        self.blocks.append([f"{label}:"])
        return f"%{label}", self.blocks[-1]

    def add_exit(self, label: str, ip: Value, sp: Value, rp: Value) -> str:
        """Note that the block leaves the function with these results, and give the label to go to."""
        self._exits.append((label, ip, sp, rp))
        return "%leave"

    def __str__(self) -> str:
        lines = [f"define internal fastcc {RESULT} @{self.name}({_PARAMETERS}) nounwind {{"]
        for block in self.blocks:
            lines += map(str, block)
        if self._exits:
            lines.append("leave:")
            for index in range(3):
                incoming = ", ".join(f"[{exit[index + 1]}, {exit[0]}]" for exit in self._exits)
                lines.append(f"%r{index} = phi i64 {incoming}")
            for index, rest in enumerate(("poison", "%s0", "%s1")):
                lines.append(f"%s{index} = insertvalue {RESULT} {rest}, i64 %r{index}, {index}")
            lines.append(f"ret {RESULT} %s2")
        return "\n".join([*lines, "}"])


class Builder:
    """Appends instructions to one open block."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.label, self.lines = function.new_block()

    def do(self, instruction: object) -> None:
        self.lines.append(instruction)

    def op(self, instruction: str) -> str:
        name = self.function.new_name()
        self.lines.append(f"{name} = {instruction}")
        return name

    def binary(self, operation: str, a: Value, b: Value) -> Value:
        if isinstance(b, int):
            if isinstance(a, int) and operation in _FOLDS:
                return signed(_FOLDS[operation](a, b))
            if b == 0 and operation not in ("mul", "and"):
                return a
        return self.op(f"{operation} i64 {a}, {b}")

    def add(self, a: Value, b: Value) -> Value:
        return self.binary("add", a, b)

    def sub(self, a: Value, b: Value) -> Value:
        return self.binary("sub", a, b)

    def compare(self, predicate: str, a: Value, b: Value) -> Value:
        if isinstance(a, int) and isinstance(b, int):
            mask = MASK if predicate[0] == "u" else -1
            return int(_RELATIONS[predicate[-2:]](a & mask, b & mask))
        if b == 0 and predicate in ("eq", "ne") and a in self.function.conditions:
            condition = self.function.conditions[a]
            return condition if predicate == "ne" else self.negation(condition)
        return self.op(f"icmp {predicate} i64 {a}, {b}")

    def within(self, x: Value, low: int, high: int) -> Value:
        """Is x from low to high, both included?"""
        return self.compare("ule", self.sub(x, low), high - low) if low <= high else 0

    def cell_index(self, address: Value, start: int) -> Value:
        """The number of cells from start to the address, or a huge number if that is not whole."""
        offset = self.sub(address, start)
        if isinstance(offset, int):
            return -1 if offset & 7 else offset >> 3
        return self.call("i64", "llvm.fshr.i64", offset, offset, 3)

    def negation(self, condition: Value) -> Value:
        return 1 - condition if isinstance(condition, int) else self.op(f"xor i1 {condition}, true")

    def both(self, a: Value, b: Value) -> Value:
        if isinstance(a, int):
            return b if a else 0
        return self.both(b, a) if isinstance(b, int) else self.op(f"and i1 {a}, {b}")

    def either(self, a: Value, b: Value) -> Value:
        if isinstance(a, int):
            return 1 if a else b
        return self.either(b, a) if isinstance(b, int) else self.op(f"or i1 {a}, {b}")

    def flag(self, condition: Value) -> Value:
        if isinstance(condition, int):
            return -condition
        flag = self.op(f"sext i1 {condition} to i64")
        self.function.conditions[flag] = condition
        return flag

    def select(self, condition: Value, a: Value, b: Value, kind: str = "i64") -> Value:
        if isinstance(condition, int):
            return a if condition else b
        return self.op(f"select i1 {condition}, {kind} {a}, {kind} {b}")

    def pointer(self, address: Value) -> str:
        return self.op(f"getelementptr i8, ptr %m, i64 {address}")

    def load(self, address: Value, kind: str = "i64") -> str:
        return self.op(f"load {kind}, ptr {self.pointer(address)}, align 1")

    def store(self, address: Value, value: Value, kind: str = "i64") -> None:
        self.do(f"store {kind} {value}, ptr {self.pointer(address)}, align 1")

    def call(self, result: str, name: str, *cells: Value) -> str:
        return self.op(f"call {result} @{name}({', '.join(f'i64 {x}' for x in cells)})")

    def helper(self, name: str, count: int, *cells: Value) -> list[str]:
        """Call a function of runtime.ll, which takes the image and cells, and gives `count` cells."""
        result = "i64" if count == 1 else f"{{{', '.join(['i64'] * count)}}}"
        arguments = "".join(f", i64 {x}" for x in cells)
        value = self.op(f"call fastcc {result} @rt.{name}(ptr %m{arguments})")
        return [value] if count == 1 else self.fields(result, value, count)

    def fields(self, kind: str, value: str, count: int) -> list[str]:
        return [self.op(f"extractvalue {kind} {value}, {index}") for index in range(count)]
