"""Native forms of division."""

from __future__ import annotations

from ...host import platform
from ...machine.image import SIGN
from ...machine.throws import Throw
from .ir import Builder, Value
from .lowering import lowers
from .path import Path
from .routines import Cell, Code, routine

_HALF = 32


def _need_divisor(path: Path, n: Value) -> None:
    path.guard(path.compare("ne", n, 0), (Throw.DIVISION_BY_ZERO.value,))


@lowers("/mod")
def floored(path: Path, a: Value, b: Value) -> tuple[Value, Value]:
    if isinstance(b, int) and b > 0 and not b & (b - 1):
        return path.binary("and", a, b - 1), path.binary("ashr", a, b.bit_length() - 1)
    _need_divisor(path, b)
    path.guard(path.either(path.compare("ne", b, -1), path.compare("ne", a, -SIGN)))
    quotient, remainder = path.op(f"sdiv i64 {a}, {b}"), path.op(f"srem i64 {a}, {b}")
    if isinstance(b, int) and b > 0:
        too_high = path.binary("ashr", remainder, 63)
    else:
        signs_differ = path.compare("slt", path.binary("xor", remainder, b), 0)
        too_high = path.flag(path.both(path.compare("ne", remainder, 0), signs_differ))
    return path.add(remainder, path.binary("and", too_high, b)), path.add(quotient, too_high)


lowers("/")(lambda path, a, b: floored(path, a, b)[1])
lowers("mod")(lambda path, a, b: floored(path, a, b)[0])


@routine(2)
def long_division(code: Code, low: Cell, high: Cell, u: Cell) -> None:
    """In base 2**32, with the divisor shifted until its top bit is set. `high` is less than u."""
    shift = code.number(code.op(f"call i64 @llvm.ctlz.i64(i64 {u.value}, i1 true)"))
    divisor, rest = u << shift, low << shift
    upper, lower = divisor >> _HALF, divisor & (1 << _HALF) - 1
    remainder = code.number(code.call("i64", "llvm.fshl.i64", high.value, low.value, shift.value))
    quotient = code.number(0)
    for digit in (rest >> _HALF, rest & (1 << _HALF) - 1):
        guess, left = code.variable(remainder // upper), code.variable(remainder % upper)
        with code.loop():  # The guess is at most two too high.
            code.leave_if(
                (left >> _HALF != 0) | (guess >> _HALF == 0) & (guess * lower <= (left << _HALF | digit))
            )
            guess.set(guess - 1)
            left.set(left + upper)
        remainder = (remainder << _HALF | digit) - guess * divisor
        quotient = quotient << _HALF | guess
    code.result(remainder >> shift, quotient)


def _divide_double(code: Builder, low: Value, high: Value, u: Value) -> list[Value]:
    """Remainder and quotient. LLVM would call a library for this, though x86-64 has an instruction."""
    if platform.processor() not in ("x86_64", "AMD64"):
        return [*long_division(code, low, high, u)]
    instruction = 'asm sideeffect "divq $4", "={dx},={ax},{ax},{dx},r,~{flags}"'
    return [
        *code.fields(
            "{i64, i64}", code.op(f"call {{i64, i64}} {instruction}(i64 {low}, i64 {high}, i64 {u})"), 2
        )
    ]


@lowers("um/mod")
def divide_unsigned(path: Path, low: Value, high: Value, u: Value) -> list[Value]:
    _need_divisor(path, u)
    path.guard(path.compare("ult", high, u), (Throw.OUT_OF_RANGE.value,))
    if high == 0:
        return [path.op(f"urem i64 {low}, {u}"), path.op(f"udiv i64 {low}, {u}")]
    return _divide_double(path, low, high, u)


def _signed_division(name: str, rounds_down: bool) -> None:
    @lowers(name)
    def divide(path: Path, low: Value, high: Value, n: Value) -> tuple[Value, Value]:
        """It divides the magnitudes. A sign is a cell of all ones or all zeros."""

        def with_sign(x: Value, sign: Value) -> Value:
            return path.sub(path.binary("xor", x, sign), sign)

        _need_divisor(path, n)
        sign, divisor_sign = path.binary("ashr", high, 63), path.binary("ashr", n, 63)
        carry = path.flag(path.both(path.compare("ne", sign, 0), path.compare("eq", low, 0)))
        top, size = path.sub(path.binary("xor", high, sign), carry), with_sign(n, divisor_sign)
        path.guard(path.compare("ult", top, size))
        remainder, quotient = _divide_double(path, with_sign(low, sign), top, size)
        path.guard(path.compare("ult", quotient, SIGN - 1))
        differ = path.binary("xor", sign, divisor_sign)
        remainder, quotient = with_sign(remainder, sign), with_sign(quotient, differ)
        too_high = (
            path.binary("and", differ, path.flag(path.compare("ne", remainder, 0))) if rounds_down else 0
        )
        return path.add(remainder, path.binary("and", n, too_high)), path.add(quotient, too_high)


_signed_division("fm/mod", rounds_down=True)
_signed_division("sm/rem", rounds_down=False)
