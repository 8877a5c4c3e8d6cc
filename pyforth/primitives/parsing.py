"""The inner loops of the text interpreter: parsing, name look-up and number conversion."""

import re

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from .declare import core, gforth, internal

_NAME = re.compile(rb"[^\0- ]+")
_WHITE = re.compile(rb"[\0- ]")
_PREFIXES = {b"#": 10, b"&": 10, b"$": 16, b"%": 2}
_DIGITS = b"0123456789abcdefghijklmnopqrstuvwxyz"


def _parse_area(vm: Machine) -> tuple[int, int, int]:
    """The start of the input buffer, and the start and end of what is left. A wild `>in` leaves nothing."""
    cells = vm.cells
    text, length, offset = cells[at.TEXT >> 3], cells[at.LENGTH >> 3], cells[at.TO_IN >> 3]
    vm.check_read(text, length)
    return text, text + (offset if 0 <= offset < length else length), text + length


@core("parse-name", '"name" -- c-addr u')
def parse_name(vm: Machine) -> tuple[int, int]:
    """Skip white space, and take the next word of the input. At the end of the line u is 0."""
    text, start, end = _parse_area(vm)
    cells = vm.cells
    if not (match := _NAME.search(vm.memory, start, end)):
        cells[at.TO_IN >> 3] = end - text
        return end, 0
    start, stop = match.span()
    cells[at.TO_IN >> 3] = stop - text + (stop < end)
    cells[at.TOKEN >> 3] = start - text
    cells[at.TOKEN_LENGTH >> 3] = stop - start
    return start, stop - start


@core("parse", 'char "text" -- c-addr u')
def parse(vm: Machine, char: int) -> tuple[int, int]:
    """Take the input up to the next char, or to the end of the line. A space stands for all white space."""
    text, start, end = _parse_area(vm)
    wide = 0x80 <= char <= 0x10FFFF
    delimiter = chr(char).encode(errors="surrogatepass") if wide else bytes([char & 0xFF])
    if delimiter == b" ":
        stop = match.start() if (match := _WHITE.search(vm.memory, start, end)) else -1
    else:
        stop = vm.memory.find(delimiter, start, end) if start < end else -1
    vm.cells[at.TO_IN >> 3] = (end if stop < 0 else stop + len(delimiter)) - text
    return start, (end if stop < 0 else stop) - start


@gforth("find-name", "c-addr u -- nt")
def find_name(vm: Machine, address: int, length: int) -> int:
    """The name token of the word that the search order finds, or 0."""
    return dictionary.find(vm, vm.phrase(address, length), dictionary.search_order(vm))


@gforth("find-name-in", "c-addr u wid -- nt")
def find_name_in(vm: Machine, address: int, length: int, wordlist: int) -> int:
    """The name token of the word in one word list, or 0."""
    return dictionary.find(vm, vm.phrase(address, length), [wordlist])


@internal("bucket", "c-addr u -- addr")
def bucket(vm: Machine, address: int, length: int) -> int:
    """The hash table's cell for a name."""
    return dictionary.bucket(vm.phrase(address, length))


def to_number(text: bytes, base: int) -> tuple[int, int] | None:
    """The value of an integer literal, and its count of digits after the last point, or -1 if it has none."""
    if text[:1] == text[-1:] == b"'" and len(character := text[1:-1].decode(errors="replace")) == 1:
        return (text[1] if len(text) == 3 else ord(character)), -1
    if len(text) == 2 and text.startswith(b"'"):  # Gforth needs no closing quote.
        return text[1], -1
    negative = text.startswith(b"-")
    text = text[negative:].lower()
    if text[:1] in _PREFIXES:
        base, text = _PREFIXES[text[:1]], text[1:]
    elif text.startswith(b"0x") and base < 34:
        base, text = 16, text[2:]
    elif not 2 <= base <= len(_DIGITS):
        raise Fault(Throw.INVALID_NUMBER, f"base is {base}, and must be from 2 to 36")
    if not negative and text.startswith(b"-"):
        negative, text = True, text[1:]
    _, point, fraction = text.rpartition(b".")
    digits = text.replace(b".", b"")
    if text[:1] in (b"", b".") or digits.strip(_DIGITS[:base]):
        return None
    value = 0
    for start in range(0, len(digits), 256):  # Python refuses to convert many digits at once.
        piece = digits[start : start + 256]
        value = (value * base ** len(piece) + int(piece, base)) % (1 << 128)
    return -value if negative else value, len(fraction) if point else -1


@internal("(number)", "c-addr u -- d n flag")
def number(vm: Machine, address: int, length: int) -> tuple[int, int, bool]:
    """Convert an integer literal. n counts the digits after the point, and is -1 without one."""
    found = to_number(vm.phrase(address, length), vm.cells[at.BASE >> 3])
    return (*found, True) if found else (0, -1, False)
