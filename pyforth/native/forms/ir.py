"""Writing LLVM IR as text, with constants folded on the way.

Text is several times quicker to make than llvmlite's IR objects, and compile time is what counts here.
"""

from __future__ import annotations

import operator
from collections.abc import Callable

from ...machine.image import MASK, signed
from ...machine.layout import ALARM, C_STACK_LIMIT, CELL

Value = int | str  # A constant, or the name of an SSA value. A condition's constants are 0 and 1.

# How threaded code in any native form is called. No register is kept across a call, so none has to be saved.
CONVENTION = "preserve_nonecc"
RESULT = "{i64, i64, i64}"  # What it returns: an address to go on from, sp and rp.
LIKELY = '!prof !{!"branch_weights", i32 4000, i32 1}'
INVARIANT = "!invariant.load !{}"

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
    """One function being written. Its first parameter is always `ptr %m`, the image."""

    def __init__(self, heading: str) -> None:
        self.heading = heading
        self.blocks: list[list[object]] = []
        self.conditions: dict[Value, Value] = {}  # A Forth flag -> the condition that it was made from.
        self.declarations: set[str] = set()  # Of the functions that it calls in other modules.
        self.sums: dict[Value, tuple[str, Value, Value]] = {}  # How each result of `binary` was made.
        self.names = 0

    def new_name(self) -> str:
        self.names += 1
        return f"%v{self.names}"

    def new_block(self) -> tuple[str, list[object]]:
        label = f"b{len(self.blocks)}"
        self.blocks.append([f"{label}:"])
        return f"%{label}", self.blocks[-1]

    def __str__(self) -> str:
        lines = (str(line) for block in self.blocks for line in block)
        return "\n".join([f"define {self.heading} nounwind {{", *lines, "}"])


def module(functions: list[Function], *more: str) -> str:
    """The source of a module. What one of the functions defines needs no declaration."""
    defined = {function.heading.partition("@")[2].partition("(")[0] for function in functions}
    wanted = sorted({declaration for function in functions for declaration in function.declarations})
    declarations = [x for x in wanted if x.partition("@")[2].partition("(")[0] not in defined]
    return "\n".join([*declarations, *more, *map(str, functions), ""])


def cells_type(count: int) -> str:
    return "i64" if count == 1 else f"{{{', '.join(['i64'] * count)}}}"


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

    def start_block(self, block: tuple[str, list[object]]) -> None:
        self.label, self.lines = block

    def go_on_if(self, condition: Value, otherwise: str) -> None:
        block = self.function.new_block()
        self.do(f"br i1 {condition}, label {block[0]}, label {otherwise}, {LIKELY}")
        self.start_block(block)

    def binary(self, operation: str, a: Value, b: Value) -> Value:
        if isinstance(b, int):
            if isinstance(a, int) and operation in _FOLDS:
                return signed(_FOLDS[operation](a, b))
            if b == {"mul": 1, "udiv": 1, "and": -1}.get(operation, 0):
                return a
        result = self.op(f"{operation} i64 {a}, {b}")
        self.function.sums[result] = operation, a, b
        return result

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

    def within(self, x: Value, low: Value, high: Value) -> Value:
        """Is x from low to high, both included? Low is not above high."""
        return self.compare("ule", self.sub(x, low), self.sub(high, low))

    def cell_index(self, address: Value, start: Value) -> Value:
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

    def outside(self, result: str, name: str, *arguments: str, traits: str = "") -> str:
        """Call a function of another module, or of the C library. Each argument starts with its type."""
        types = ", ".join(argument.partition(" ")[0] for argument in arguments)
        self.function.declarations.add(f"declare {result} @{name}({types}) nounwind {traits}")
        return self.op(f"call {result} @{name}({', '.join(arguments)})")

    def give(self, *cells: Value) -> None:
        """Return from the function."""
        kind, whole = cells_type(len(cells)), "poison"
        for index, x in enumerate(cells if len(cells) > 1 else ()):
            whole = self.op(f"insertvalue {kind} {whole}, i64 {x}, {index}")
        self.do(f"ret {kind} {whole if len(cells) > 1 else cells[0]}")

    def private(self, index: int) -> str:
        """Fetch a cell of the first page."""
        return self.load(index * CELL)

    def set_private(self, index: int, x: Value) -> None:
        self.store(index * CELL, x)

    def is_rung(self) -> Value:
        return self.compare("ne", self.op(f"load volatile i64, ptr {self.pointer(ALARM * CELL)}"), 0)

    def has_c_stack(self) -> Value:
        """Is there room for a call? The alarm sets the limit to -1, so that one test serves both."""
        limit = self.op(f"load volatile i64, ptr {self.pointer(C_STACK_LIMIT * CELL)}")
        return self.compare("ugt", self.c_stack(), limit)

    def c_stack(self) -> Value:
        return self.op(f"ptrtoint ptr {self.op('call ptr @llvm.stacksave.p0()')} to i64")

    def move(self, source: Value, target: Value, length: Value) -> None:
        pointers = f"ptr {self.pointer(target)}, ptr {self.pointer(source)}"
        self.do(f"call void @llvm.memmove.p0.p0.i64({pointers}, i64 {length}, i1 false)")

    def fill(self, address: Value, length: Value, char: Value) -> None:
        byte = self.op(f"trunc i64 {char} to i8")
        self.do(
            f"call void @llvm.memset.p0.i64(ptr {self.pointer(address)}, i8 {byte}, i64 {length}, i1 false)"
        )

    def fields(self, kind: str, value: str, count: int) -> list[str]:
        return [self.op(f"extractvalue {kind} {value}, {index}") for index in range(count)]
