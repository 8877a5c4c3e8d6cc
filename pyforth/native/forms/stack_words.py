"""Native forms of the primitives that reach into a stack or move its pointer, and of the locals."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Value
from .lowering import lowers
from .path import Path

_NEAR = 32  # `pick` and `roll` by a constant up to this are shuffles.


def _address(path: Path, name: str, register: Value) -> Value:
    return path.add(path.binary("shl", register, 3), path.stack(name).region.start)


def item_count(path: Path, name: str) -> Value:
    stack = path.stack(name)
    return path.sub(stack.region.size - stack.top, stack.base)


lowers("depth")(lambda path: item_count(path, "S"))


@lowers("?dup")
def dup_if_not_zero(path: Path) -> list[Path]:
    """Two paths, so that an `if` that follows keeps the depth known on each side."""
    path.need("S", 1, 1)
    x = path.peek("S")
    zero, other = path.fork(path.is_zero(x))
    if zero:
        zero.stacks["S"].replace(1, [0])
    if other:
        other.stacks["S"].replace(0, [x])
        other.nonzero = x
    return [way for way in (other, zero) if way]


def _reach(path: Path, u: Value) -> tuple[Value, Value]:
    """With the stack in the image: the addresses of the item under u, and of the one u places further."""
    path.guard(path.compare("ult", u, path.sub(item_count(path, "S"), 1)))
    path.flush()
    top = _address(path, "S", path.add(path.stacks["S"].register(path), 1))
    return top, path.add(top, path.binary("shl", u, 3))


@lowers("pick")
def pick(path: Path) -> list[Path]:
    u = path.peek("S")
    x = path.peek("S", u + 1) if isinstance(u, int) and 0 <= u < _NEAR else path.load(_reach(path, u)[1])
    path.stacks["S"].replace(1, [x])
    return [path]


@lowers("roll")
def roll(path: Path) -> list[Path]:
    u = path.peek("S")
    if isinstance(u, int) and 0 <= u < _NEAR:
        deepest, *others = [path.peek("S", index) for index in range(u + 1, 0, -1)]
        path.stacks["S"].replace(u + 2, [*others, deepest])
        return [path]
    top, chosen = _reach(path, u)
    x = path.load(chosen)
    move_bytes(path, top, path.add(top, CELL), path.sub(chosen, top))
    path.stacks["S"].forget()
    path.stacks["S"].replace(2, [x])
    path.stacks["S"].deep = max(path.stacks["S"].deep, path.stacks["S"].top + 1)
    return [path]


def move_bytes(path: Path, source: Value, target: Value, length: Value) -> None:
    pointers = f"ptr {path.pointer(target)}, ptr {path.pointer(source)}"
    path.do(f"call void @llvm.memmove.p0.p0.i64({pointers}, i64 {length}, i1 false)")
    path.checkpoint = None


def _stack_pointer(letter: str, name: str) -> None:
    lowers(f"{letter}p@")(lambda path: _address(path, name, path.stack(name).register(path)))

    @lowers(f"{letter}p!")
    def store(path: Path) -> list[Path]:
        stack = path.stack(name)
        register = path.cell_index(path.peek("S"), stack.region.start)
        path.guard(path.compare("ule", register, stack.region.size))
        path.stacks["S"].replace(1, [])
        path.flush()
        path.helper("uncover", 1, stack.region.start, register, stack.register(path))
        path.rebase(name, register)
        return [path]


for _letter, _name in zip("srfl", "SRFL", strict=True):
    _stack_pointer(_letter, _name)


@lowers("(trace)")
def trace(path: Path) -> None:
    path.flush()
    items = item_count(path, "R")
    count = path.select(path.compare("ult", items, at.TRACE_CELLS), items, at.TRACE_CELLS)
    path.store(at.TRACE_COUNT, count)
    top = _address(path, "R", path.stacks["R"].register(path))
    move_bytes(path, top, at.TRACE, path.binary("shl", count, 3))


@lowers("stack@")
def fetch_from_stack(path: Path, address: Value) -> Value:
    path.guard(path.within(address, at.PAGE, path.vm.end - CELL))
    path.flush()
    return path.load(address)


@lowers("find-cell")
def find_cell(path: Path, start: Value, end: Value, lo: Value, hi: Value) -> list[str]:
    inside = path.both(path.within(start, at.PAGE, path.vm.end), path.within(end, at.PAGE, path.vm.end))
    path.guard(path.both(inside, path.compare("ule", start, end)))
    path.flush()
    return path.helper("find_cell", 1, start, end, lo, hi)


def _local(path: Path, slot: int) -> Value:
    path.guard(int(0 <= slot < 2 * at.MAX_LOCALS))
    return path.peek("L", slot % (2 * at.MAX_LOCALS))


def _set_locals(path: Path, slot: int, *values: Value) -> None:
    """The last value goes to the slot, and one before it to the next."""
    path.guard(int(0 <= slot < 2 * at.MAX_LOCALS))
    slot %= 2 * at.MAX_LOCALS
    stack = path.need("L", slot + len(values))
    for offset, value in enumerate(reversed(values), stack.top + slot):
        stack.set(offset, value)


def _bits(path: Path, r: Value) -> Value:
    return path.op(f"bitcast double {r} to i64")


lowers("(local@)")(lambda path, slot, name: _local(path, slot))
lowers("(2local@)")(lambda path, slot, name: (_local(path, slot + 1), _local(path, slot)))
lowers("(flocal@)")(lambda path, slot, name: path.op(f"bitcast i64 {_local(path, slot)} to double"))
lowers("(local!)", "(2local!)")(lambda path, slot, name, *values: _set_locals(path, slot, *values))
lowers("(local+!)")(lambda path, slot, name, n: _set_locals(path, slot, path.add(_local(path, slot), n)))
lowers("(flocal!)")(lambda path, slot, name, r: _set_locals(path, slot, _bits(path, r)))
lowers("(f>local)")(lambda path, start, length, r: _bits(path, r))


@lowers("(unlocals)")
def drop_locals(path: Path, count: int) -> None:
    if abs(count) > 2 * at.MAX_LOCALS:
        path.guard(0)
    else:
        path.need("L", max(count, 0), -count).replace(max(count, 0), [0] * -count)
