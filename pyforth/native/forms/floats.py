"""Native forms of the float primitives."""

from __future__ import annotations

from ...machine.image import MASK
from ...primitives.floats import LIBM
from .ir import Value
from .lowering import lowers
from .path import Path
from .stack_words import item_count

ZERO = "0.0"
_EXACT = {"floor", "rint", "trunc", "sqrt"}  # LLVM may work these out itself; the others are C's to round.


def declarations() -> list[str]:
    arities = {name: 1 + (name in ("pow", "atan2")) for name in LIBM.values() if name not in _EXACT}
    return [
        f"declare double @{name}({', '.join(['double'] * n)}) nobuiltin nounwind memory(none)"
        for name, n in arities.items()
    ]


def _arithmetic(name: str, operation: str) -> None:
    lowers(name)(lambda path, *floats: path.op(f"{operation} double {', '.join(floats)}"))


def _comparison(name: str, predicate: str, *second: str) -> None:
    lowers(name)(lambda path, *r: path.flag(path.op(f"fcmp {predicate} double {', '.join(r + second)}")))


def _function(name: str, callee: str) -> None:
    lowers(name)(lambda path, *r: path.op(f"call double @{callee}({', '.join(f'double {x}' for x in r)})"))


for _name, _how in {"f+": "fadd", "f-": "fsub", "f*": "fmul", "f/": "fdiv", "fnegate": "fneg"}.items():
    _arithmetic(_name, _how)
for _name, _how in LIBM.items():
    _function(_name, f"llvm.{_how}.f64" if _how in _EXACT else _how)
_function("fabs", "llvm.fabs.f64")
_comparison("f<", "olt")
_comparison("f=", "oeq")
_comparison("f0<", "olt", ZERO)
_comparison("f0=", "oeq", ZERO)
lowers("(flit)")(lambda path, bits: f"0x{bits & MASK:016X}")
lowers("(fzero)")(lambda path: ZERO)
lowers("s>f")(lambda path, n: path.op(f"sitofp i64 {n} to double"))
lowers("fdepth")(lambda path: item_count(path, "F"))


@lowers("d>f")
def from_double(path: Path, low: Value, high: Value) -> str:
    path.usually(path.compare("eq", high, path.binary("ashr", low, 63)))
    return path.op(f"sitofp i64 {low} to double")


@lowers("f>s")
def to_cell(path: Path, r: str) -> str:
    size = path.op(f"call double @llvm.fabs.f64(double {r})")
    path.usually(path.op(f"fcmp olt double {size}, {2**63}.0"))
    return path.op(f"fptosi double {r} to i64")


@lowers("f>d")
def to_double(path: Path, r: str) -> tuple[Value, Value]:
    n: Value = to_cell(path, r)
    return n, path.binary("ashr", n, 63)


@lowers("f@")
def fetch(path: Path, address: Value) -> str:
    path.guard(path.readable(address, 8))
    return path.load(address, "double")


@lowers("f!")
def store(path: Path, address: Value, r: str) -> None:
    path.guard(path.writable(address, 8))
    path.write(address, r, "double")


@lowers("sf@")
def fetch_single(path: Path, address: Value) -> str:
    path.guard(path.readable(address, 4))
    return path.op(f"fpext float {path.load(address, 'float')} to double")


@lowers("sf!")
def store_single(path: Path, address: Value, r: str) -> None:
    path.guard(path.writable(address, 4))
    path.write(address, path.op(f"fptrunc double {r} to float"), "float")
