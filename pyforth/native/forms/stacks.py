"""A Forth stack as a form finds it: items in SSA values, in the image, or in both."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Builder, Value


class Code(int):
    """A constant that is an xt or a return address. These are kept constant through loops and calls."""


class Likely(int):
    """Stands for a cell in the image that held this Code before a call, and very likely still does."""


class Region:
    """A kind of stack. `start` and `end` are the kernel's cells that hold its bounds.

    Its register is the address of its top item. Those of the data and return stacks travel as arguments,
    and the others in a cell of the first page.
    """

    def __init__(self, name: str, start: int, end: int, register: int = 0, kind: str = "i64") -> None:
        self.name = name
        self.start = start
        self.end = end
        self.register = register * CELL
        self.kind = kind


REGIONS = {
    "S": Region("S", at.CLOSURES_END, at.SP0),
    "R": Region("R", at.SP0, at.RP0),
    "F": Region("F", at.RP0, at.FP0, at.FP, "double"),
    "L": Region("L", at.FP0, at.LP0, at.LP),
}


class Bounds:
    """The test that a stack's base leaves enough items and room. Later items may tighten it."""

    def __init__(self, name: str, base: Value, start: int, end: int) -> None:
        self.name = name
        self.base = base
        self.start = self.low = start
        self.end = self.high = end

    def __str__(self) -> str:
        if self.low > self.high:
            return f"{self.name} = icmp ne i64 0, 0"
        if self.low == self.start:
            return f"{self.name} = icmp ule i64 {self.base}, {self.high}"
        if self.high == self.end:
            return f"{self.name} = icmp uge i64 {self.base}, {self.low}"
        return (
            f"{self.name}.n = sub i64 {self.base}, {self.low}\n"
            f"{self.name} = icmp ule i64 {self.name}.n, {self.high - self.low}"
        )


class Stack:
    """Offsets count cells from `base`, a value of the register; the top item is at offset `top`."""

    __slots__ = (
        "region",
        "base",
        "pointer",
        "top",
        "values",
        "dirty",
        "room",
        "deep",
        "bounds",
        "stored",
        "shared",
    )

    def __init__(self, region: Region, base: Value, pointer: str) -> None:
        self.region = region
        self.base = base
        self.pointer = pointer
        self.top = 0
        self.values: dict[int, Value] = {}
        self.dirty: set[int] = set()  # Offsets whose value the image does not have yet.
        self.room = 0  # Offsets from `room` up to, but not including, `deep` are known to be in the stack.
        self.deep = 0
        self.bounds: Bounds | None = None  # The latest test, while control has run straight on from it.
        self.stored: int | None = None  # The `top` that the register's cell stands for, if known.
        self.shared = 0  # From this offset on, cells may belong to a catch frame.

    @classmethod
    def at(cls, code: Builder, region: Region, base: Value) -> Stack:
        return cls(region, base, code.pointer(base))

    def copy(self) -> Stack:
        other = Stack(self.region, self.base, self.pointer)
        other.top, other.room, other.deep, other.stored = self.top, self.room, self.deep, self.stored
        other.shared = self.shared
        other.values, other.dirty = self.values.copy(), self.dirty.copy()
        return other

    @property
    def position(self) -> tuple[Value, int]:
        return self.base, self.top

    def register(self, code: Builder) -> Value:
        return code.add(self.base, self.top * CELL)

    def cell(self, code: Builder, offset: int) -> str:
        return code.op(f"getelementptr i8, ptr {self.pointer}, i64 {offset * CELL}")

    def load(self, code: Builder, offset: int) -> str:
        return code.op(f"load {self.region.kind}, ptr {self.cell(code, offset)}")

    def value(self, code: Builder, offset: int) -> Value:
        """The item at an offset that is known to be in the stack."""
        value = self.values.get(offset)
        if value is None or type(value) is Likely:
            value = self.values[offset] = self.load(code, offset)
        return value

    def set(self, offset: int, value: Value) -> None:
        if self.values.get(offset) is not value:
            self.values[offset] = value
            self.dirty.add(offset)

    def replace(self, count: int, items: list[Value]) -> None:
        """Put items, deepest first, in place of the top count."""
        old, self.top = self.top, self.top + count - len(items)
        for offset in range(old, self.top):
            self.values.pop(offset, None)
            self.dirty.discard(offset)
        for offset, value in enumerate(reversed(items), self.top):
            self.set(offset, value)

    def write_back(self, code: Builder, offset: int) -> None:
        self.dirty.remove(offset)
        code.do(f"store {self.region.kind} {self.values[offset]}, ptr {self.cell(code, offset)}")

    def flush(self, code: Builder) -> None:
        """Bring the image up to date."""
        for offset in sorted(self.dirty):
            self.write_back(code, offset)
        self.store_register(code)

    def store_register(self, code: Builder) -> None:
        if self.region.register and self.stored != self.top:
            code.store(self.region.register, self.register(code))
            self.stored = self.top

    def forget(self) -> None:
        """Other code may have changed the items in the image."""
        keep = self.region.name in "RL"
        self.values = {o: Likely(x) for o, x in self.values.items() if keep and isinstance(x, Code | Likely)}
        self.bounds = None
