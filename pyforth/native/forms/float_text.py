"""Native forms of the conversions between floats and text, which call the C library.

Its decimal point depends on the locale, so it is given none, and the one that it prints is passed over.
"""

from __future__ import annotations

from ...host import platform
from ...machine import layout as at
from .ir import Value
from .lowering import Lowering, lowers
from .path import Path
from .routines import LEFT_TO_PYTHON, Cell, Code, routine

_HAS_LIBRARY = not platform.is_windows()  # Its C library does not export `snprintf`.
_MOST_DIGITS = at.SCRATCH_SIZE - 64
_EXPONENT_DIGITS = 6
_FORMAT = at.PAGE - at.CELL  # The last cell of the scratch area.
_ZERO = ord("0")


@routine(2)
def text_to_float(code: Code, text: Cell, length: Cell, is_literal: Cell) -> None:
    """1 and the bits of the float, or 0."""
    code.decline_if(~length.is_from(1, _MOST_DIGITS))
    end, next_char, out = text + length, code.variable(text), code.variable(at.SCRATCH)

    def ahead() -> Cell:
        return (next_char < end).choose(code.unsigned(next_char), 0)

    def take_any(characters: str) -> Cell:
        """The next character if it is one of those, or else 0."""
        taken: Cell = ahead().is_any(characters).choose(ahead(), 0)
        next_char.set(next_char + (taken != 0).choose(1, 0))
        return taken

    def put(char: Cell | int) -> None:
        code.set_low(out, char)
        out.set(out + 1)

    def copy_digits() -> Cell:
        start = next_char.get()
        with code.loop():
            code.leave_if(~ahead().is_from(_ZERO, ord("9")))
            put(ahead())
            next_char.set(next_char + 1)
        return next_char - start

    code.decline_if(ahead() == ord(" "))
    put((take_any("+-") == ord("-")).choose(ord("-"), ord("+")))
    whole, decimals = copy_digits(), code.variable(0)
    with code.when(take_any(".") != 0):
        decimals.set(copy_digits())
    mark = take_any("EeDd")
    code.result_if((whole + decimals == 0) | (is_literal != 0) & ((whole == 0) | ~mark.is_any("Ee")), 0)
    is_negative, exponent = take_any("+-") == ord("-"), code.variable(0)
    for address in code.each(next_char, end):
        code.result_if(~code.unsigned(address).is_from(_ZERO, ord("9")), 0)
        exponent.set((exponent * 10 + code.unsigned(address) - _ZERO).at_most(10 ** (_EXPONENT_DIGITS - 1)))
    power = is_negative.choose(-exponent, exponent) - decimals
    put(ord("e"))
    put(power.is_negative().choose(ord("-"), ord("+")))
    for place in reversed(range(_EXPONENT_DIGITS)):
        put(power.is_negative().choose(-power, power) // 10**place % 10 + _ZERO)
    put(0)
    code.result(1, code.c("strtod", (at.SCRATCH,), 0, result="double"))


def _converter(is_literal: int) -> Lowering:
    def convert(path: Path) -> list[Path]:
        address, length = path.peek("S", 1), path.peek("S")
        path.need("F", 0, 1)
        path.access(address, length)
        found, bits = text_to_float(path, address, length, is_literal)
        path.guard(path.compare("ne", found, LEFT_TO_PYTHON))
        yes, no = path.fork(path.compare("ne", found, 0))
        assert yes and no
        yes.stacks["F"].replace(0, [yes.op(f"bitcast i64 {bits} to double")])
        yes.stacks["S"].replace(2, [-1])
        no.stacks["S"].replace(2, [0])
        return [yes, no]

    return convert


lowers(">float")(_converter(0))
lowers("literal>float")(_converter(1))


@routine()
def float_to_digits(code: Code, address: Cell, length: Cell, bits: Cell) -> None:
    """Store the digits of a finite float that is not negative, and give the power of ten of the first."""
    if not _HAS_LIBRARY:
        return
    code.cell(_FORMAT).set(int.from_bytes(b"%.*e", "little"))
    decimals = code.op(f"trunc i64 {(length == 0).choose(0, length - 1).value} to i32")
    buffer, r = code.pointer(at.SCRATCH), code.op(f"bitcast i64 {bits.value} to double")
    arguments = (
        f"ptr {buffer}, i64 {_FORMAT - at.SCRATCH}, ptr {code.pointer(_FORMAT)}, i32 {decimals}, double {r}"
    )
    code.function.declarations.add("declare i32 @snprintf(ptr, i64, ptr, ...) nounwind nobuiltin")
    code.op(f"call i32 (ptr, i64, ptr, ...) @snprintf({arguments})")
    next_char, count = code.variable(at.SCRATCH), code.variable(0)
    with code.loop():
        char = code.unsigned(next_char)
        next_char.set(next_char + 1)
        code.leave_if((char == ord("e")) | (char == 0))
        with code.when(char.is_from(_ZERO, ord("9")) & (count < length)):
            code.set_low(address + count, char)
            count.set(count + 1)
    code.result(code.c("atoi", (next_char,), result="i32"))


@lowers("represent", only_if=_HAS_LIBRARY)
def represent(path: Path, address: Value, length: Value, r: str) -> tuple[Value, ...]:
    bits = path.op(f"bitcast double {r} to i64")
    size = path.binary("and", bits, (1 << 63) - 1)
    path.access(address, length, writing=True)
    path.guard(path.both(path.compare("ule", length, _MOST_DIGITS), path.compare("ult", size, 0x7FF << 52)))
    exponent = float_to_digits(path, address, length, size)
    path.changed()
    return path.add(exponent, 1), path.binary("ashr", bits, 63), -1
