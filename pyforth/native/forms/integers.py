"""Native forms of the integer primitives, the literals and the branches."""

from __future__ import annotations

from ...machine.image import SIGN
from ...machine.layout import CELL, TRAITS
from .ir import Value
from .lowering import lowers
from .path import Path
from .stacks import Code


def _binary(name: str, operation: str, *second: int) -> None:
    lowers(name)(lambda path, *inputs: path.binary(operation, *inputs, *second))


def _comparison(name: str, predicate: str, *second: int) -> None:
    lowers(name)(lambda path, *inputs: path.flag(path.compare(predicate, *inputs, *second)))


def _choice(name: str, predicate: str) -> None:
    lowers(name)(lambda path, a, b: path.select(path.compare(predicate, a, b), a, b))


def _shift(name: str, operation: str) -> None:
    @lowers(name)
    def shift(path: Path, x: Value, places: Value) -> Value:
        small = path.compare("ult", places, 64)
        return path.select(small, path.binary(operation, x, path.binary("and", places, 63)), 0)


def _skippable_do(name: str, predicate: str) -> None:
    lowers(name)(lambda path, limit, index: (limit, index, path.compare(predicate, index, limit)))


for _name, _how in {"+": "add", "-": "sub", "*": "mul", "and": "and", "or": "or", "xor": "xor"}.items():
    _binary(_name, _how)
for _name, _how in {"=": "eq", "<>": "ne", "<": "slt", ">": "sgt", "u<": "ult", "u>": "ugt"}.items():
    _comparison(_name, _how)
for _name, _how in {"0<>": "ne", "0<": "slt", "0>": "sgt"}.items():
    _comparison(_name, _how, 0)
for _name, _how in {"(?do)": "eq", "(+do)": "sge", "(u+do)": "uge", "(-do)": "sle", "(u-do)": "ule"}.items():
    _skippable_do(_name, _how)
_binary("1+", "add", 1)
_binary("1-", "add", -1)
_binary("2*", "shl", 1)
_binary("2/", "ashr", 1)
_binary("cells", "shl", 3)
_binary("cell+", "add", CELL)
_binary("invert", "xor", -1)
_choice("min", "slt")
_choice("max", "sgt")
_shift("lshift", "shl")
_shift("rshift", "lshr")
lowers("0=")(lambda path, x: path.flag(path.is_zero(x)))
lowers("negate")(lambda path, n: path.sub(0, n))
lowers("abs")(lambda path, n: path.select(path.compare("slt", n, 0), path.sub(0, n), n))
lowers("within")(lambda path, x, lo, hi: path.flag(path.compare("ult", path.sub(x, lo), path.sub(hi, lo))))


def wide(path: Path, low: Value, high: Value) -> str:
    top = path.op(f"shl i128 {path.op(f'zext i64 {high} to i128')}, 64")
    return path.op(f"or i128 {top}, {path.op(f'zext i64 {low} to i128')}")


def halves(path: Path, d: str) -> tuple[Value, Value]:
    return path.op(f"trunc i128 {d} to i64"), path.op(f"trunc i128 {path.op(f'lshr i128 {d}, 64')} to i64")


def _product(path: Path, extend: str, a: Value, b: Value) -> tuple[Value, Value]:
    a, b = (path.op(f"{extend} i64 {x} to i128") for x in (a, b))
    return halves(path, path.op(f"mul i128 {a}, {b}"))


def _on_doubles(path: Path, operation: str, *cells: Value) -> str:
    return path.op(f"{operation} i128 {wide(path, *cells[:2])}, {wide(path, *cells[2:])}")


lowers("m*")(lambda path, a, b: _product(path, "sext", a, b))
lowers("um*")(lambda path, a, b: _product(path, "zext", a, b))
lowers("d+")(lambda path, *cells: halves(path, _on_doubles(path, "add", *cells)))
lowers("d-")(lambda path, *cells: halves(path, _on_doubles(path, "sub", *cells)))
lowers("d<")(lambda path, *cells: path.flag(_on_doubles(path, "icmp slt", *cells)))


def _code(xt: Value) -> Value:
    return Code(xt) if isinstance(xt, int) else xt


lowers("(lit)", "(2lit)", "(created)", "(to)", "(+to)", '(s")')(lambda path, *operands: operands)
lowers('(c")')(lambda path, start, length: start)
lowers("(xt)")(lambda path, xt: _code(xt))
lowers("(zero)")(lambda path: 0)
lowers("(as)")(lambda path, *operands: None)
lowers("(quotation)", "(does>)", "(closure)")(
    lambda path, end: _code(path.add(path.address, 2 * CELL - TRAITS))
)

lowers("(0branch)")(lambda path, x: path.is_zero(x))
lowers("(of)")(lambda path, selector, x: (selector, path.compare("ne", selector, x)))


@lowers("(loop)")
def loop(path: Path, limit: Value, index: Value) -> tuple[Value, Value, Value]:
    index = path.add(index, 1)
    return limit, index, path.compare("ne", index, limit)


@lowers("(+loop)")
def plus_loop(path: Path, step: Value, limit: Value, index: Value) -> tuple[Value, Value, Value]:
    distance = path.sub(index, limit)
    if isinstance(step, int):
        again = path.compare("uge", path.add(distance, max(step, 0)), abs(step) if step > -SIGN else step)
    else:
        turned = path.binary("xor", distance, path.add(distance, step))
        again = path.compare("sge", path.binary("and", turned, path.binary("xor", distance, step)), 0)
    return limit, path.add(index, step), again


@lowers("(-loop)")
def minus_loop(path: Path, step: Value, limit: Value, index: Value) -> tuple[Value, Value, Value]:
    return limit, path.sub(index, step), path.compare("ugt", path.sub(index, limit), step)
