"""Native forms of the primitives that reach into a stack or move its pointer, and of the locals."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Value
from .lowering import lowers
from .path import Path
from .routines import Cell, Code, routine

_NEAR = 32  # `pick` and `roll` by a constant up to this are shuffles.

lowers("depth")(lambda path: path.binary("lshr", path.depth("S"), 3))


@lowers("?dup")
def dup_if_not_zero(path: Path) -> list[Path]:
    """Two paths, so that an `if` that follows keeps the depth known on each side."""
    path.need("S", 1, 1)
    x = path.peek("S")
    zero, other = path.fork(path.is_zero(x))
    if zero:
        zero.stacks["S"].set(zero.stacks["S"].top, 0)
    if other:
        other.stacks["S"].replace(0, [x])
        other.nonzero = x
    return [way for way in (other, zero) if way]


def _reach(path: Path, name: str, index: Value, more: int = 0) -> Value:
    """The address of the cell that many below the top of a stack, which is in the image from now on."""
    cells = path.binary("lshr", path.depth(name), 3)
    path.guard(path.compare("ult", index, cells))
    if more:
        path.guard(path.compare("ult", path.add(index, more), cells))
    path.flush()
    return path.add(path.stacks[name].register(path), path.binary("shl", index, 3))


@lowers("pick")
def pick(path: Path) -> list[Path]:
    u = path.peek("S")
    is_near = isinstance(u, int) and 0 <= u < _NEAR
    x = path.peek("S", int(u) + 1) if is_near else path.load(path.add(_reach(path, "S", u, 1), CELL))
    path.stacks["S"].replace(1, [x])
    return [path]


@lowers("roll")
def roll(path: Path) -> list[Path]:
    u, stack = path.peek("S"), path.stacks["S"]
    if isinstance(u, int) and 0 <= u < _NEAR:
        deepest, *others = [path.peek("S", index) for index in range(u + 1, 0, -1)]
        stack.replace(u + 2, [*others, deepest])
        return [path]
    x = path.load(path.add(_reach(path, "S", u, 1), CELL))
    top = path.add(stack.register(path), CELL)
    path.move(top, path.add(top, CELL), path.binary("shl", u, 3))
    stack.forget()
    stack.replace(2, [x])
    stack.deep = max(stack.deep, stack.top + 1)
    return [path]


@routine()
def uncover(code: Code, new: Cell, old: Cell) -> None:
    code.fill(new.value, (old - new).value, 0)


def _move_top(path: Path, name: str, address: Value, taken: int = 0) -> list[Path]:
    """Drop `taken` items of the data stack, and make the address the top of a stack."""
    region = path.stack(name).region
    start = path.fixed(region.start)
    size = path.binary("lshr", path.sub(path.fixed(region.end), start), 3)
    path.guard(path.compare("ule", path.cell_index(address, start), size))
    path.stacks["S"].replace(taken, [])
    path.flush()
    old, (growing, after) = path.stacks[name].register(path), (path.function.new_block() for _ in range(2))
    path.do(f"br i1 {path.compare('uge', address, old)}, label {after[0]}, label {growing[0]}")
    path.start_block(growing)
    uncover(path, address, old)
    path.do(f"br label {after[0]}")
    path.start_block(after)
    path.rebase(name, address)
    return [path]


def _stack_pointer(name: str) -> None:
    lowers(f"{name.lower()}p@")(lambda path: path.stack(name).register(path))
    lowers(f"{name.lower()}p!")(lambda path: _move_top(path, name, path.peek("S"), 1))


for _name in "SRFL":
    _stack_pointer(_name)


def _is_known(slot: Value) -> bool:
    return isinstance(slot, int) and 0 <= slot < 2 * at.MAX_LOCALS


def _locals(path: Path, slot: Value, count: int = 1) -> list[Value]:
    """The last is the one in the slot."""
    if _is_known(slot):
        return [path.peek("L", int(slot) + index) for index in reversed(range(count))]
    address = _reach(path, "L", slot, count - 1)
    return [path.load(path.add(address, index * CELL)) for index in reversed(range(count))]


def _set_locals(path: Path, slot: Value, *values: Value) -> None:
    if _is_known(slot):
        stack = path.need("L", int(slot) + len(values))
        for offset, value in enumerate(reversed(values), stack.top + int(slot)):
            stack.set(offset, value)
        return
    address = _reach(path, "L", slot, len(values) - 1)
    path.stacks["L"].forget()
    for index, value in enumerate(reversed(values)):
        path.write(path.add(address, index * CELL), value)


def _bits(path: Path, r: Value) -> Value:
    return path.op(f"bitcast double {r} to i64")


lowers("(local@)")(lambda path, slot, name: _locals(path, slot))
lowers("(2local@)")(lambda path, slot, name: _locals(path, slot, 2))
lowers("(flocal@)")(lambda path, slot, name: path.op(f"bitcast i64 {_locals(path, slot)[0]} to double"))
lowers("(local!)", "(2local!)")(lambda path, slot, name, *values: _set_locals(path, slot, *values))
lowers("(local+!)")(lambda path, slot, name, n: _set_locals(path, slot, path.add(_locals(path, slot)[0], n)))
lowers("(flocal!)")(lambda path, slot, name, r: _set_locals(path, slot, _bits(path, r)))
lowers("(f>local)")(lambda path, start, length, r: _bits(path, r))


@lowers("(unlocals)")
def drop_locals(path: Path, count: Value) -> None:
    if isinstance(count, int) and _is_known(abs(count)):
        path.need("L", max(count, 0), -count).replace(max(count, 0), [0] * -count)
    else:
        path.guard(path.within(count, -(1 << 40), 1 << 40))
        _move_top(path, "L", path.add(path.stack("L").register(path), path.binary("shl", count, 3)))
