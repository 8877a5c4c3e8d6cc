"""Integer arithmetic, logic and comparison."""

from ..machine.image import MASK, SIGN, unsigned
from ..machine.layout import CELL
from ..machine.throws import Fault, Throw
from .declare import Kind, core, double


def _divisor(n: int) -> int:
    if not n:
        raise Fault(Throw.DIVISION_BY_ZERO)
    return n


def _fitting(quotient: int) -> int:
    if not -SIGN <= quotient < SIGN:
        raise Fault(Throw.OUT_OF_RANGE)
    return quotient


def _floored(dividend: int, n: int) -> tuple[int, int]:
    quotient, remainder = divmod(dividend, _divisor(n))
    return remainder, _fitting(quotient)


@core("+", "n1 n2 -- n3", kind=Kind.ADD)
def add(a: int, b: int) -> int:
    """Add."""
    return a + b


@core("-", "n1 n2 -- n3")
def subtract(a: int, b: int) -> int:
    """Subtract n2 from n1."""
    return a - b


@core("*", "n1 n2 -- n3")
def multiply(a: int, b: int) -> int:
    """Multiply."""
    return a * b


@core("/", "n1 n2 -- n3")
def divide(a: int, b: int) -> int:
    """Divide n1 by n2, rounding down."""
    return _floored(a, b)[1]


@core("mod", "n1 n2 -- n3")
def modulo(a: int, b: int) -> int:
    """The remainder of `/`; it has the sign of n2."""
    return a % _divisor(b)


@core("/mod", "n1 n2 -- rem quot")
def divide_with_remainder(a: int, b: int) -> tuple[int, int]:
    """Divide n1 by n2, rounding down, with the remainder."""
    return _floored(a, b)


@core("negate", "n1 -- n2")
def negate(n: int) -> int:
    """Change the sign."""
    return -n


@core("abs", "n -- u")
def absolute(n: int) -> int:
    """The absolute value."""
    return abs(n)


@core("min", "n1 n2 -- n3")
def minimum(a: int, b: int) -> int:
    """The lesser of two numbers."""
    return min(a, b)


@core("max", "n1 n2 -- n3")
def maximum(a: int, b: int) -> int:
    """The greater of two numbers."""
    return max(a, b)


@core("1+", "n1 -- n2")
def increment(n: int) -> int:
    """Add one."""
    return n + 1


@core("1-", "n1 -- n2")
def decrement(n: int) -> int:
    """Subtract one."""
    return n - 1


@core("2*", "n1 -- n2")
def twice(n: int) -> int:
    """Shift left by one bit."""
    return n << 1


@core("2/", "n1 -- n2")
def half(n: int) -> int:
    """Shift right by one bit, keeping the sign."""
    return n >> 1


@core("cells", "n1 -- n2")
def cells(n: int) -> int:
    """The size of n1 cells in bytes."""
    return n * CELL


@core("cell+", "addr1 -- addr2")
def next_cell(address: int) -> int:
    """Add the size of a cell."""
    return address + CELL


@core("and", "x1 x2 -- x3")
def bit_and(a: int, b: int) -> int:
    """Bitwise and."""
    return a & b


@core("or", "x1 x2 -- x3")
def bit_or(a: int, b: int) -> int:
    """Bitwise or."""
    return a | b


@core("xor", "x1 x2 -- x3")
def bit_xor(a: int, b: int) -> int:
    """Bitwise exclusive or."""
    return a ^ b


@core("invert", "x1 -- x2")
def invert(x: int) -> int:
    """Flip every bit."""
    return ~x


@core("lshift", "x1 u -- x2")
def shift_left(x: int, places: int) -> int:
    """Shift left by u bits; 64 or more give 0."""
    return x << places if places < 64 else 0


@core("rshift", "x1 u -- x2")
def shift_right(x: int, places: int) -> int:
    """Shift right by u bits, filling with zeros; 64 or more give 0."""
    return unsigned(x) >> min(places, 64)


@core("=", "x1 x2 -- flag")
def equal(a: int, b: int) -> bool:
    """Are the two equal?"""
    return a == b


@core("<>", "x1 x2 -- flag")
def unequal(a: int, b: int) -> bool:
    """Do the two differ?"""
    return a != b


@core("<", "n1 n2 -- flag")
def less(a: int, b: int) -> bool:
    """Is n1 less than n2?"""
    return a < b


@core(">", "n1 n2 -- flag")
def greater(a: int, b: int) -> bool:
    """Is n1 greater than n2?"""
    return a > b


@core("u<", "u1 u2 -- flag")
def less_unsigned(a: int, b: int) -> bool:
    """Is u1 less than u2, unsigned?"""
    return a < b


@core("u>", "u1 u2 -- flag")
def greater_unsigned(a: int, b: int) -> bool:
    """Is u1 greater than u2, unsigned?"""
    return a > b


@core("0=", "x -- flag")
def zero(x: int) -> bool:
    """Is x zero?"""
    return x == 0


@core("0<>", "x -- flag")
def not_zero(x: int) -> bool:
    """Is x other than zero?"""
    return x != 0


@core("0<", "n -- flag")
def negative(n: int) -> bool:
    """Is n negative?"""
    return n < 0


@core("0>", "n -- flag")
def positive(n: int) -> bool:
    """Is n greater than zero?"""
    return n > 0


@core("within", "x lo hi -- flag")
def within(x: int, lo: int, hi: int) -> bool:
    """Is x in the circular range from lo up to, but not including, hi?"""
    return unsigned(x - lo) < unsigned(hi - lo)


@core("m*", "n1 n2 -- d")
def multiply_wide(a: int, b: int) -> int:
    """Multiply, giving a double."""
    return a * b


@core("um*", "u1 u2 -- ud")
def multiply_wide_unsigned(a: int, b: int) -> int:
    """Multiply unsigned numbers, giving a double."""
    return a * b


@core("fm/mod", "d n -- rem quot")
def divide_floored(d: int, n: int) -> tuple[int, int]:
    """Divide a double by n, rounding down."""
    return _floored(d, n)


@double("d+", "d1 d2 -- d3")
def add_doubles(a: int, b: int) -> int:
    """Add doubles."""
    return a + b


@double("d-", "d1 d2 -- d3")
def subtract_doubles(a: int, b: int) -> int:
    """Subtract d2 from d1."""
    return a - b


@double("d<", "d1 d2 -- flag")
def less_doubles(a: int, b: int) -> bool:
    """Is d1 less than d2?"""
    return a < b


@core("sm/rem", "d n -- rem quot")
def divide_symmetric(d: int, n: int) -> tuple[int, int]:
    """Divide a double by n, rounding towards zero."""
    size = abs(d) // abs(_divisor(n))
    quotient = _fitting(size if (d < 0) == (n < 0) else -size)
    return d - quotient * n, quotient


@core("um/mod", "ud u -- rem quot")
def divide_unsigned(d: int, u: int) -> tuple[int, int]:
    """Divide an unsigned double by u."""
    quotient, remainder = divmod(d, _divisor(u))
    if quotient > MASK:
        raise Fault(Throw.OUT_OF_RANGE)
    return remainder, quotient
