"""The byte-addressed image, with checked access to its memory and its four stacks."""

import mmap

from .layout import CELL, LONGEST_STEP, PAGE, SYSTEM, Layout
from .throws import Fault, Throw

MASK = (1 << 64) - 1
SIGN = 1 << 63


def signed(x: int) -> int:
    """x wrapped to a two's complement cell."""
    return ((x + SIGN) & MASK) - SIGN


def unsigned(x: int) -> int:
    return x & MASK


class Image:
    """All Forth state. A stack grows downwards; its register is the index of its top cell in its view."""

    def __init__(self, layout: Layout, memory: mmap.mmap) -> None:
        self.layout = layout
        self.end = layout.end
        self.writable = SYSTEM
        self.memory = memory
        with memoryview(self.memory) as whole:
            self.cells = whole[: layout.end].cast("q")
            self.data = whole[layout.data_stack : layout.return_stack].cast("q")
            self.returns = whole[layout.return_stack : layout.float_stack].cast("q")
            self.floats = whole[layout.float_stack : layout.locals_stack].cast("d")
            self.locals = whole[layout.locals_stack : layout.end].cast("q")
            self.float_locals = whole[layout.locals_stack : layout.end].cast("d")
            self.tables = whole[layout.tables : layout.size].cast("q")
        self.sp = len(self.data)
        self.rp = len(self.returns)
        self.fp = len(self.floats)
        self.lp = len(self.locals)

    def close(self) -> None:
        for view in (
            self.cells,
            self.data,
            self.returns,
            self.floats,
            self.locals,
            self.float_locals,
            self.tables,
        ):
            view.release()
        try:
            self.memory.close()
        except BufferError:  # The mapping goes with the last of the views that `view` has given out.
            self.memory = mmap.mmap(-1, 1)
            self.memory.close()

    def check_read(self, address: int, length: int) -> None:
        if length and not (length > 0 and PAGE <= address <= self.end - length):
            raise Fault(Throw.INVALID_ADDRESS, _range(address, length))

    def check_write(self, address: int, length: int) -> None:
        if length and not (length > 0 and self.writable <= address <= self.end - length):
            self.check_read(address, length)
            raise Fault(Throw.INVALID_ADDRESS, f"{address} is in the kernel, which is read-only")

    def read(self, address: int, length: int) -> bytes:
        self.check_read(address, length)
        return self.memory[address : address + length] if length else b""

    def write(self, address: int, data: bytes) -> None:
        self.check_write(address, len(data))
        if data:
            self.memory[address : address + len(data)] = data

    def view(self, address: int, length: int) -> memoryview:
        """The bytes themselves. Those of the kernel are read-only."""
        self.check_read(address, length)
        view = memoryview(self.memory)[address : address + length] if length else memoryview(bytearray())
        return view.toreadonly() if length and address < self.writable else view

    def phrase(self, address: int, length: int) -> bytes:
        """A name, a numeral or a message. One that is absurdly long is cut."""
        self.check_read(address, length)
        return self.read(address, min(length, LONGEST_STEP))

    def text(self, address: int, length: int) -> str:
        """A phrase as Python text. Bytes that are not UTF-8 survive a round trip."""
        return self.phrase(address, length).decode(errors="surrogateescape")

    def fetch(self, address: int) -> int:
        if address & 7 or not PAGE <= address < self.end:
            return int.from_bytes(self.read(address, CELL), "little", signed=True)
        return self.cells[address >> 3]

    def store(self, address: int, x: int) -> None:
        if address & 7 or not self.writable <= address < self.end or not -SIGN <= x < SIGN:
            self.write(address, (x & MASK).to_bytes(CELL, "little"))
        else:
            self.cells[address >> 3] = x

    @property
    def depth(self) -> int:
        return len(self.data) - self.sp

    def push(self, *values: int) -> None:
        if self.sp < len(values):
            raise Fault(Throw.STACK_OVERFLOW)
        for x in values:
            self.sp -= 1
            self.data[self.sp] = signed(x)

    def peek(self, index: int = 0) -> int:
        if not 0 <= index < len(self.data) - self.sp:
            raise Fault(Throw.STACK_UNDERFLOW)
        return self.data[self.sp + index]

    def pop(self) -> int:
        x = self.peek()
        self.sp += 1
        return x

    def push_float(self, r: float) -> None:
        if not self.fp:
            raise Fault(Throw.FLOAT_STACK_OVERFLOW)
        self.fp -= 1
        self.floats[self.fp] = r

    def pop_float(self) -> float:
        if self.fp == len(self.floats):
            raise Fault(Throw.FLOAT_STACK_UNDERFLOW)
        self.fp += 1
        return self.floats[self.fp - 1]


def _range(address: int, length: int) -> str:
    return str(address) if 0 < length <= 2 * CELL else f"{unsigned(length)} bytes at {address}"
