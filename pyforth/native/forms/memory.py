"""Native forms of the primitives that work on memory and strings."""

from __future__ import annotations

from ...host import platform
from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Value
from .lowering import lowers
from .path import Path
from .routines import Cell, Code, routine

_LONGEST_PATTERN = 256  # A search can be quadratic, unless it is Python's or that of GNU's C library.


@lowers("@", "(value)", "(constant)")
def fetch(path: Path, address: Value) -> Value:
    if isinstance(address, int) and at.PAGE <= address <= at.SYSTEM - CELL:
        return path.fixed(address)
    path.access(address, CELL)
    return path.load(address)


lowers("(field)")(lambda path, body, address: path.add(address, fetch(path, body)))


@lowers("!")
def store(path: Path, x: Value, address: Value) -> None:
    path.access(address, CELL, writing=True)
    path.write(address, x)


@lowers("+!")
def add_to(path: Path, n: Value, address: Value) -> None:
    path.access(address, CELL, writing=True)
    path.write(address, path.add(path.load(address), n))


def _narrow(fetch_name: str, store_name: str, size: int) -> None:
    kind = f"i{size * 8}"

    @lowers(fetch_name)
    def fetch_narrow(path: Path, address: Value) -> Value:
        path.access(address, size)
        return path.op(f"zext {kind} {path.load(address, kind)} to i64")

    @lowers(store_name)
    def store_narrow(path: Path, x: Value, address: Value) -> None:
        path.access(address, size, writing=True)
        path.write(address, path.op(f"trunc i64 {x} to {kind}"), kind)


_narrow("c@", "c!", 1)
_narrow("uw@", "w!", 2)
_narrow("ul@", "l!", 4)


@lowers("move")
def move(path: Path, source: Value, target: Value, length: Value) -> None:
    path.access(source, length)
    path.access(target, length, writing=True)
    path.guard(path.compare("ule", length, at.LONGEST_STEP))
    path.move(source, target, length)
    path.changed()


@lowers("fill")
def fill(path: Path, address: Value, length: Value, char: Value) -> None:
    path.access(address, length, writing=True)
    path.guard(path.compare("ule", length, at.LONGEST_STEP))
    path.fill(address, length, char)
    path.changed()


@routine()
def compare_bytes(code: Code, a: Cell, a_length: Cell, b: Cell, b_length: Cell) -> None:
    order, shared = code.variable(0), a_length.at_most(b_length)
    with code.when(shared != 0):
        order.set(code.unsigned(a) - code.unsigned(b))
        with code.when(order == 0):
            order.set(code.c("memcmp", (a,), (b,), shared, result="i32"))
    with code.when(order == 0):
        order.set(a_length - b_length)
    code.result(order.is_negative().choose(-1, (order != 0).choose(1, 0)))


@lowers("compare")
def compare(path: Path, a: Value, a_length: Value, b: Value, b_length: Value) -> Value:
    path.access(a, a_length)
    path.access(b, b_length)
    order: Value = compare_bytes(path, a, a_length, b, b_length)
    return order


@routine()
def find_bytes(code: Code, text: Cell, length: Cell, wanted: Cell, size: Cell) -> None:
    """The offset of the second string in the first, or -1."""
    code.result_if(size == 0, 0)
    code.result_if(size > length, -1)
    if platform.has_gnu_libc():
        found = code.c("memmem", (text,), length, (wanted,), size, result="ptr")
        code.result((found == 0).choose(-1, code.offset_of(found) - text))
        return
    for offset in code.each(0, length - size + 1):
        code.result_if(compare_bytes(code, text + offset, size, wanted, size) == 0, offset)
    code.result(-1)


@lowers("search")
def search(path: Path, address: Value, length: Value, wanted: Value, size: Value) -> tuple[Value, ...]:
    path.access(address, length)
    path.access(wanted, size)
    path.guard(1 if platform.has_gnu_libc() else path.compare("ule", size, _LONGEST_PATTERN))
    offset = find_bytes(path, address, length, wanted, size)
    found = path.compare("sge", offset, 0)
    skipped = path.select(found, offset, 0)
    return path.add(address, skipped), path.sub(length, skipped), path.flag(found)


@routine()
def first_cell_within(code: Code, start: Cell, end: Cell, lo: Cell, hi: Cell) -> None:
    for address in code.each(start & -CELL, end & -CELL, CELL):
        x = code.cell(address).value
        inside = code.both(code.compare("sge", x, lo.value), code.compare("slt", x, hi.value))
        code.result_if(code.number(code.flag(inside)) != 0, address)
    code.result(end)


@lowers("find-cell")
def find_cell(path: Path, start: Value, end: Value, lo: Value, hi: Value) -> Value:
    path.access(start, path.sub(end, start))
    address: Value = first_cell_within(path, start, end, lo, hi)
    return address


@lowers("(outdate)")
def outdate(path: Path, address: Value) -> None:
    path.guard(path.compare("sgt", address, path.private(at.DERIVED_TOP)))
