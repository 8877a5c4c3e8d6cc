"""Native forms of the primitives that work on memory, parse the input, or print."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Value
from .lowering import lowers
from .path import Path
from .stack_words import move_bytes

_LONGEST_PATTERN = 256  # The native search can be quadratic; Python's is linear.


@lowers("@", "(value)")
def fetch(path: Path, address: Value) -> Value:
    if isinstance(address, int) and at.PAGE <= address <= at.OUTPUT - CELL:
        return path.vm.fetch(address)  # The kernel is read-only.
    path.guard(path.readable(address, CELL))
    return path.load(address)


@lowers("!")
def store(path: Path, x: Value, address: Value) -> None:
    path.guard(path.writable(address, CELL))
    path.write(address, x)


@lowers("+!")
def add_to(path: Path, n: Value, address: Value) -> None:
    path.guard(path.writable(address, CELL))
    path.write(address, path.add(path.load(address), n))


def _narrow(fetch_name: str, store_name: str, size: int) -> None:
    kind = f"i{size * 8}"

    @lowers(fetch_name)
    def fetch_narrow(path: Path, address: Value) -> Value:
        path.guard(path.readable(address, size))
        return path.op(f"zext {kind} {path.load(address, kind)} to i64")

    @lowers(store_name)
    def store_narrow(path: Path, x: Value, address: Value) -> None:
        path.guard(path.writable(address, size))
        path.write(address, path.op(f"trunc i64 {x} to {kind}"), kind)


_narrow("c@", "c!", 1)
_narrow("uw@", "w!", 2)
_narrow("ul@", "l!", 4)


@lowers("move")
def move(path: Path, source: Value, target: Value, length: Value) -> None:
    path.guard(path.both(path.readable(source, length), path.writable(target, length)))
    move_bytes(path, source, target, length)


@lowers("fill")
def fill(path: Path, address: Value, length: Value, char: Value) -> None:
    path.guard(path.writable(address, length))
    byte = path.op(f"trunc i64 {char} to i8")
    path.do(f"call void @llvm.memset.p0.i64(ptr {path.pointer(address)}, i8 {byte}, i64 {length}, i1 false)")
    path.checkpoint = None


def _on_strings(path: Path, helper: str, *strings: Value) -> Value:
    path.guard(path.both(path.readable(*strings[:2]), path.readable(*strings[2:])))
    return path.helper(helper, 1, *strings)[0]


lowers("compare")(lambda path, *strings: _on_strings(path, "compare", *strings))
lowers("name=")(lambda path, *strings: _on_strings(path, "same_name", *strings))


@lowers("search")
def search(path: Path, address: Value, length: Value, wanted: Value, size: Value) -> tuple[Value, ...]:
    path.usually(path.compare("ule", size, _LONGEST_PATTERN))
    offset = _on_strings(path, "search", address, length, wanted, size)
    found = path.compare("sge", offset, 0)
    skipped = path.select(found, offset, 0)
    return path.add(address, skipped), path.sub(length, skipped), path.flag(found)


def _parse(path: Path, helper: str, *arguments: Value) -> list[str]:
    """The helper gives -1, and changes nothing, if the input buffer is not in ordinary memory."""
    address, length = path.helper(helper, 2, *arguments)
    path.guard(path.compare("sge", length, 0))
    path.checkpoint = None
    return [address, length]


lowers("parse-name")(lambda path: _parse(path, "parse_name"))


@lowers("parse")
def parse(path: Path, char: Value) -> list[str]:
    path.usually(path.compare("ult", char, 0x80))
    return _parse(path, "parse", char)


def _look_up(path: Path, helper: str, address: Value, length: Value, *wordlist: Value) -> Value:
    """The helper gives -1 if it meets damage, which the interpreter then reports."""
    path.guard(path.readable(address, length))
    (result,) = path.helper(helper, 1, address, length, *wordlist)
    path.guard(path.compare("sge", result, 0))
    return result


lowers("bucket")(lambda path, *name: _look_up(path, "bucket", *name))
lowers("find-name")(lambda path, *name: _look_up(path, "find_name", *name))
lowers("find-name-in")(lambda path, *inputs: _look_up(path, "find_name_in", *inputs))


@lowers("(number)")
def number(path: Path, address: Value, length: Value) -> tuple[Value, ...]:
    path.guard(path.readable(address, length))
    n, simple = path.helper("number", 2, address, length)
    path.usually(path.compare("ne", simple, 0))
    return n, path.binary("ashr", n, 63), -1, -1


@lowers("(outdate)")
def outdate(path: Path, address: Value) -> None:
    path.usually(path.compare("sgt", address, path.load(at.DERIVED_TOP * CELL)))


def _output(path: Path, length: Value) -> Value:
    """Take that many bytes of the output buffer, and give their address."""
    start = path.load(at.OUTPUT_COUNT * CELL)
    end = path.add(start, length)
    path.usually(path.compare("ule", end, path.load(at.OUTPUT_ROOM * CELL)))
    path.write(at.OUTPUT_COUNT * CELL, end)
    return path.add(start, at.OUTPUT)


lowers("(emit)")(lambda path, char: path.write(_output(path, 1), path.op(f"trunc i64 {char} to i8"), "i8"))


@lowers("(type)")
def type_(path: Path, address: Value, length: Value) -> None:
    path.guard(path.readable(address, length))
    move_bytes(path, address, _output(path, length), length)
