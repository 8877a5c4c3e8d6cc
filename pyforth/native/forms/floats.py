"""Native forms of the float primitives."""

from __future__ import annotations

from ...primitives.floats import LIBM
from .integers import halves, wide
from .ir import Value
from .lowering import lowers
from .path import Path

ZERO = "0.0"
_FRACTION, _BIAS = 52, 1023  # The bits of a double below its exponent, and what is added to that.
_EXACT = {"floor", "rint", "trunc", "sqrt"}  # LLVM may work these out itself; the others are C's to round.


def _arithmetic(name: str, operation: str) -> None:
    lowers(name)(lambda path, *floats: path.op(f"{operation} double {', '.join(floats)}"))


def _comparison(name: str, predicate: str, *second: str) -> None:
    lowers(name)(lambda path, *r: path.flag(path.op(f"fcmp {predicate} double {', '.join(r + second)}")))


def _function(name: str, callee: str) -> None:
    traits = "" if callee.startswith("llvm.") else "nobuiltin memory(none)"
    lowers(name)(lambda path, *r: path.outside("double", callee, *(f"double {x}" for x in r), traits=traits))


for _name, _how in {"f+": "fadd", "f-": "fsub", "f*": "fmul", "f/": "fdiv", "fnegate": "fneg"}.items():
    _arithmetic(_name, _how)
for _name, _how in LIBM.items():
    _function(_name, f"llvm.{_how}.f64" if _how in _EXACT else _how)
_function("fabs", "llvm.fabs.f64")
_comparison("f<", "olt")
_comparison("f=", "oeq")
_comparison("f0<", "olt", ZERO)
_comparison("f0=", "oeq", ZERO)
lowers("(flit)")(lambda path, bits: path.op(f"bitcast i64 {bits} to double"))
lowers("(fzero)")(lambda path: ZERO)
lowers("s>f")(lambda path, n: path.op(f"sitofp i64 {n} to double"))
lowers("fdepth")(lambda path: path.binary("lshr", path.depth("F"), 3))


@lowers("d>f")
def from_double(path: Path, low: Value, high: Value) -> str:
    """Shifted until it fits a cell, with a bit that stands for all that were lost, so that it rounds once."""
    spread = path.binary("xor", high, path.binary("ashr", low, 63))
    size = path.binary("xor", high, path.binary("ashr", high, 63))
    bits = path.sub(65, path.op(f"call i64 @llvm.ctlz.i64(i64 {size}, i1 false)"))
    shift = path.select(path.compare("eq", spread, 0), 0, bits)
    d, places = wide(path, low, high), path.op(f"zext i64 {shift} to i128")
    kept = path.op(f"ashr i128 {d}, {places}")
    is_inexact = path.op(f"icmp ne i128 {path.op(f'shl i128 {kept}, {places}')}, {d}")
    n = path.binary("or", halves(path, kept)[0], path.select(is_inexact, 1, 0))
    scale = path.op(f"bitcast i64 {path.binary('shl', path.add(shift, _BIAS), _FRACTION)} to double")
    return path.op(f"fmul double {path.op(f'sitofp i64 {n} to double')}, {scale}")


def _below(path: Path, r: str, bits: int) -> str:
    size = path.outside("double", "llvm.fabs.f64", f"double {r}")
    return path.op(f"fcmp olt double {size}, {2**bits}.0")


@lowers("f>s")
def to_cell(path: Path, r: str) -> str:
    path.guard(_below(path, r, 63))
    return path.op(f"fptosi double {r} to i64")


@lowers("f>d")
def to_double(path: Path, r: str) -> tuple[Value, Value]:
    """A large one is scaled down to a cell, which loses no bit, and shifted back."""
    path.guard(_below(path, r, 127))
    bits = path.op(f"bitcast double {r} to i64")
    exponent = path.binary("and", path.binary("lshr", bits, _FRACTION), 2 * _BIAS + 1)
    shift = path.call("i64", "llvm.usub.sat.i64", exponent, _BIAS + 62)
    scaled = path.op(f"bitcast i64 {path.sub(bits, path.binary('shl', shift, _FRACTION))} to double")
    n = path.op(f"sext i64 {path.op(f'fptosi double {scaled} to i64')} to i128")
    return halves(path, path.op(f"shl i128 {n}, {path.op(f'zext i64 {shift} to i128')}"))


@lowers("f@")
def fetch(path: Path, address: Value) -> str:
    path.access(address, 8)
    return path.load(address, "double")


@lowers("f!")
def store(path: Path, address: Value, r: str) -> None:
    path.access(address, 8, writing=True)
    path.write(address, r, "double")


@lowers("sf@")
def fetch_single(path: Path, address: Value) -> str:
    path.access(address, 4)
    return path.op(f"fpext float {path.load(address, 'float')} to double")


@lowers("sf!")
def store_single(path: Path, address: Value, r: str) -> None:
    path.access(address, 4, writing=True)
    path.write(address, path.op(f"fptrunc double {r} to float"), "float")
