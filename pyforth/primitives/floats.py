"""IEEE doubles on the float stack: arithmetic, the functions of C's library, and conversion."""

import math
import re
import struct

from ..host.machine import Machine
from ..machine.throws import Fault, Throw
from .declare import Kind, WordSet, gforth, internal

floating = WordSet("float")

floating.shuffle("fdup", "-- F: r -- r r", "Copy the top float.")
floating.shuffle("fdrop", "-- F: r --", "Remove the top float.")
floating.shuffle("fswap", "-- F: r1 r2 -- r2 r1", "Exchange the top two floats.")
floating.shuffle("fover", "-- F: r1 r2 -- r1 r2 r1", "Copy the second float to the top.")
floating.shuffle("frot", "-- F: r1 r2 r3 -- r2 r3 r1", "Bring the third float to the top.")
gforth.shuffle("fnip", "-- F: r1 r2 -- r2", "Remove the second float.")
gforth.shuffle("ftuck", "-- F: r1 r2 -- r2 r1 r2", "Copy the top float below the second.")


@floating("fdepth", "-- n", kind=Kind.FLOAT_DEPTH)
def depth(vm: Machine) -> int:
    """The number of floats on the float stack."""
    return len(vm.floats) - vm.fp


# Arithmetic and comparison.


@floating("f+", "-- F: r1 r2 -- r3")
def add(r1: float, r2: float) -> float:
    """Add two floats."""
    return r1 + r2


@floating("f-", "-- F: r1 r2 -- r3")
def subtract(r1: float, r2: float) -> float:
    """Subtract r2 from r1."""
    return r1 - r2


@floating("f*", "-- F: r1 r2 -- r3")
def multiply(r1: float, r2: float) -> float:
    """Multiply two floats."""
    return r1 * r2


@floating("f/", "-- F: r1 r2 -- r3")
def divide(r1: float, r2: float) -> float:
    """Divide r1 by r2. Dividing by zero gives an infinity or a NaN."""
    return r1 / r2 if r2 else r1 * math.copysign(math.inf, r2)


@floating("fnegate", "-- F: r1 -- r2")
def negate(r: float) -> float:
    """Change the sign of a float."""
    return -r


@floating("fabs", "-- F: r1 -- r2")
def absolute(r: float) -> float:
    """The absolute value of a float."""
    return abs(r)


@floating("f<", "-- flag F: r1 r2 --")
def less(r1: float, r2: float) -> bool:
    """Is r1 less than r2?"""
    return r1 < r2


@gforth("f=", "-- flag F: r1 r2 --")
def equal(r1: float, r2: float) -> bool:
    """Are two floats equal? A NaN is equal to nothing."""
    return r1 == r2


@floating("f0<", "-- flag F: r --")
def is_negative(r: float) -> bool:
    """Is the float less than zero?"""
    return r < 0


@floating("f0=", "-- flag F: r --")
def is_zero(r: float) -> bool:
    """Is the float zero, of either sign?"""
    return r == 0


# The functions of C's library. Python's `math` raises where C gives an infinity or a NaN, and native code
# calls C, so these call C too.

LIBM: dict[str, str] = {}  # The C name for each Forth name.


def _libm(name: str, c_name: str, help: str, arity: int = 1, word_set: WordSet = floating) -> None:
    def body(*floats: float) -> float:
        from ..host import libc

        return libc.float_function(c_name, arity)(*floats)

    body.__doc__ = help
    word_set(name, "-- F: r1 -- r2" if arity == 1 else "-- F: r1 r2 -- r3")(body)
    LIBM[name] = c_name


_libm("floor", "floor", "Round down to a whole number.")
_libm("fround", "rint", "Round to the nearest whole number; a tie goes to the even one.")
_libm("ftrunc", "trunc", "Round towards zero to a whole number.")
_libm("fsqrt", "sqrt", "The square root.")
_libm("fexp", "exp", "Raise e to the power r1.")
_libm("fexpm1", "expm1", "Raise e to the power r1 and subtract one, accurately near zero.")
_libm("fln", "log", "The natural logarithm.")
_libm("flnp1", "log1p", "The natural logarithm of r1 plus one, accurately near zero.")
_libm("flog", "log10", "The logarithm to base ten.")
_libm("fsin", "sin", "The sine of an angle in radians.")
_libm("fcos", "cos", "The cosine of an angle in radians.")
_libm("ftan", "tan", "The tangent of an angle in radians.")
_libm("fasin", "asin", "The angle in radians whose sine is r1.")
_libm("facos", "acos", "The angle in radians whose cosine is r1.")
_libm("fatan", "atan", "The angle in radians whose tangent is r1.")
_libm("fsinh", "sinh", "The hyperbolic sine.")
_libm("fcosh", "cosh", "The hyperbolic cosine.")
_libm("ftanh", "tanh", "The hyperbolic tangent.")
_libm("fasinh", "asinh", "The inverse of the hyperbolic sine.")
_libm("facosh", "acosh", "The inverse of the hyperbolic cosine.")
_libm("fatanh", "atanh", "The inverse of the hyperbolic tangent.")
_libm("f**", "pow", "Raise r1 to the power r2.", arity=2)
_libm("fatan2", "atan2", "The angle in radians, from -pi to pi, of the point with y r1 and x r2.", arity=2)


# Integers and memory.


def _whole(r: float, bits: int, holder: str) -> int:
    if math.isnan(r):
        raise Fault(Throw.FLOAT_INVALID, f"a NaN has no value as {holder}")
    if not -(1 << bits - 1) <= r < 1 << bits - 1:
        raise Fault(Throw.OUT_OF_RANGE, f"{literal_text(r)} does not fit in {holder}")
    return int(r)


@floating("s>f", "n -- F: -- r")
def from_cell(n: int) -> float:
    """The float nearest to a number."""
    return float(n)


@floating("d>f", "d -- F: -- r")
def from_double(d: int) -> float:
    """The float nearest to a double."""
    return float(d)


@floating("f>s", "-- n F: r --")
def to_cell(r: float) -> int:
    """The whole part of a float. It throws if that does not fit in a cell."""
    return _whole(r, 64, "a cell")


@floating("f>d", "-- d F: r --")
def to_double(r: float) -> int:
    """The whole part of a float, as a double. It throws if that does not fit."""
    return _whole(r, 128, "a double")


@floating("f@", "addr -- F: -- r")
def fetch(vm: Machine, address: int) -> float:
    """Fetch the float at addr."""
    return memoryview(vm.read(address, 8)).cast("d")[0]


@floating("f!", "addr -- F: r --")
def store(vm: Machine, address: int, r: float) -> None:
    """Store a float at addr."""
    vm.write(address, struct.pack("d", r))


@floating("sf@", "addr -- F: -- r")
def fetch_single(vm: Machine, address: int) -> float:
    """Fetch the 32-bit float at addr."""
    return memoryview(vm.read(address, 4)).cast("f")[0]


@floating("sf!", "addr -- F: r --")
def store_single(vm: Machine, address: int, r: float) -> None:
    """Round a float to 32 bits, and store it at addr."""
    single = memoryview(bytearray(4)).cast("f")
    single[0] = r  # Unlike `struct`, this overflows to an infinity.
    vm.write(address, single.tobytes())


# Text. Python's own conversions are correctly rounded, but take more than the standard's syntax.

_LITERAL = rb"([-+]?\d++\.?\d*+)[Ee]([-+]?)(\d*+)"
_CONVERTIBLE = rb"([-+]?(?:\d++\.?\d*+|\.\d++))[DdEe]?([-+]?)(\d*+)"
_EXACT_DIGITS = 767  # No double has more significant digits.


def _convert(vm: Machine, syntax: bytes, text: bytes) -> None:
    match = re.fullmatch(syntax, text)
    if match:
        vm.push_float(float(b"%se%s0%s" % match.groups()))
    vm.sp += 2
    vm.push(-bool(match))


@floating(">float", "c-addr u -- true | false F: -- r |")
def to_float(vm: Machine) -> None:
    """Convert a string such as `-1.5e3`, `.5` or `12` to a float, if it is one. Blanks count as zero."""
    text = vm.phrase(vm.peek(1), vm.peek())
    _convert(vm, _CONVERTIBLE, text if text.strip(b" ") else b"0")


@internal("literal>float", "c-addr u -- true | false F: -- r |")
def literal_to_float(vm: Machine) -> None:
    """`>float` for the text interpreter, which needs a digit first and an `e`."""
    _convert(vm, _LITERAL, vm.phrase(vm.peek(1), vm.peek()))


@floating("represent", "c-addr u -- n flag1 flag2 F: r --")
def represent(vm: Machine, address: int, length: int, r: float) -> tuple[int, int, int]:
    """Store u digits of r, which is 0.digits times ten to the n. Flags: is it negative, and is it finite?"""
    vm.check_write(address, length)
    negative = math.copysign(1, r) < 0
    if not math.isfinite(r):
        vm.write(address, (b"%f" % r)[:length].ljust(length))
        return 0, -(r < 0), 0
    digits, exponent = (b"%.*e" % (max(1, min(length, _EXACT_DIGITS)) - 1, abs(r))).split(b"e")
    vm.write(address, digits.replace(b".", b"")[:length].ljust(length, b"0"))
    return int(exponent) + 1, -negative, -1


def literal_text(r: float) -> str:
    """The shortest literal that reads back as r; or `inf`, `-inf` or `nan`."""
    if not math.isfinite(r):
        return repr(r)
    digits, _, exponent = repr(r).partition("e")
    return f"{digits.removesuffix('.0')}e{exponent and int(exponent)}"


@internal(".float-literal", "-- F: r --")
def print_literal(vm: Machine, r: float) -> None:
    """Print the shortest literal that reads back as the float, and a space."""
    vm.output.print(literal_text(r) + " ")
