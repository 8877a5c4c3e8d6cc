"""Native forms of the text interpreter's inner loops: parsing, name look-up and number conversion."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Value
from .lowering import lowers
from .path import Path
from .routines import LEFT_TO_PYTHON, Cell, Code, routine

_BLANK = ord(" ")
_PREFIXES = {"#": 10, "&": 10, "$": 16, "%": 2}


def _lower(char: Cell) -> Cell:
    return char.is_from(ord("A"), ord("Z")).choose(char | 0x20, char)


# Parsing. A routine gives the length of what it has taken, and then the address.


def _parse_area(code: Code) -> tuple[Cell, Cell, Cell]:
    """The input buffer, its length, and the offset of what is left."""
    text, length = code.cell(at.TEXT).get(), code.cell(at.LENGTH).get()
    code.decline_if(~code.is_ordinary(text, length))
    return text, length, code.cell(at.TO_IN).at_most(length)


def _skip(code: Code, text: Cell, start: Cell, length: Cell, blanks: bool) -> Cell:
    """The offset past a run of white space, or of anything else."""
    offset = code.variable(start)
    with code.loop():
        code.leave_if(offset == length)
        is_blank = code.unsigned(text + offset) <= _BLANK
        code.leave_if(~is_blank if blanks else is_blank)
        offset.set(offset + 1)
    return offset.get()


@routine(2)
def take_name(code: Code) -> None:
    text, length, offset = _parse_area(code)
    start = _skip(code, text, offset, length, blanks=True)
    stop = _skip(code, text, start, length, blanks=False)
    code.cell(at.TO_IN).set((stop + 1).at_most(length))
    with code.when(stop != start):
        code.cell(at.TOKEN).set(start)
        code.cell(at.TOKEN_LENGTH).set(stop - start)
    code.result(stop - start, text + start)


@routine(2)
def take_text(code: Code, char: Cell) -> None:
    text, length, start = _parse_area(code)
    stop = code.variable(length)
    with code.when(char == _BLANK):
        stop.set(_skip(code, text, start, length, blanks=False))
    with code.when(char != _BLANK):
        found = code.c("memchr", (text + start,), char, length - start, result="ptr")
        stop.set((found == 0).choose(length, code.offset_of(found) - text))
    code.cell(at.TO_IN).set((stop + 1).at_most(length))
    code.result(stop - start, text + start)


@lowers("parse-name")
def parse_name(path: Path) -> tuple[Value, Value]:
    length, address = take_name(path)
    return address, path.handled(length)


@lowers("parse")
def parse(path: Path, char: Value) -> tuple[Value, Value]:
    path.guard(path.compare("ult", char, 0x80))
    length, address = take_text(path, char)
    return address, path.handled(length)


# Names.


@routine()
def same_name(code: Code, a: Cell, b: Cell, length: Cell) -> None:
    """0 if the two differ; else 1 if they differ in case, or 2."""
    likeness = code.variable(2)
    for index in code.each(0, length):
        x, y = code.unsigned(a + index), code.unsigned(b + index)
        with code.when(x != y):
            code.result_if(_lower(x) != _lower(y), 0)
            likeness.set(1)
    code.result(likeness)


@lowers("name=")
def name_equal(path: Path, a: Value, a_length: Value, b: Value, b_length: Value) -> Value:
    path.access(a, a_length)
    path.access(b, b_length)
    as_long = path.compare("eq", a_length, b_length)
    likeness = same_name(path, a, b, path.select(as_long, a_length, 0))
    return path.flag(path.both(as_long, path.compare("ne", likeness, 0)))


@routine()
def bucket_of(code: Code, name: Cell, length: Cell) -> None:
    number = code.variable(0)
    for index in code.each(0, length):
        with code.when(number >> 56 != 0):
            number.set(number % at.BUCKETS)
        number.set(number << 8 | _lower(code.unsigned(name + index)))
    code.result(number % at.BUCKETS * CELL + at.HASH_TABLE)


@routine()
def find_in(code: Code, name: Cell, length: Cell, order: Cell, count: Cell) -> None:
    """The word in the last of the word lists at `order` that has one, or 0. Damage is Python's to report."""
    code.result_if(length > at.MAX_NAME, 0)
    nt, best, rank = (
        code.variable(code.cell(bucket_of(code, name, length))),
        code.variable(0),
        code.variable(0),
    )
    with code.loop():
        code.leave_if(nt == 0)
        code.decline_if(~code.is_ordinary(nt, at.NAME + CELL + at.MAX_NAME))
        code.decline_if((own_length := code.cell(nt + at.NAME).get()) > at.MAX_NAME)
        with code.when(own_length == length):
            likeness = same_name(code, name, nt + at.NAME + CELL, length)
            barring = (likeness == 2).choose(at.HIDDEN, at.HIDDEN | at.EXACT_CASE)
            with code.when((likeness != 0) & (code.cell(nt + at.FLAGS) & barring == 0)):
                for index in code.each(rank.get(), count):
                    with code.when(code.cell(order + index * CELL) == code.cell(nt + at.WORDLIST)):
                        best.set(nt)
                        rank.set(index + 1)
                code.leave_if((rank == count) & (count != 0))
        code.decline_if((older := code.cell(nt + at.HASH_LINK).get()) >= nt)
        nt.set(older)
    code.result(best)


@lowers("bucket")
def bucket(path: Path, name: Value, length: Value) -> Value:
    path.access(name, length)
    address: Value = bucket_of(path, name, length)
    return address


def _find(path: Path, name: Value, length: Value, order: int, count: Value) -> Value:
    path.access(name, length)
    path.guard(path.compare("ule", count, at.MAX_ORDER))
    nt: Value = find_in(path, name, length, order, count)
    path.guard(path.compare("ne", nt, LEFT_TO_PYTHON))
    return nt


lowers("find-name")(lambda path, *name: _find(path, name[0], name[1], at.ORDER, path.load(at.ORDER_COUNT)))


@lowers("find-name-in")
def find_name_in(path: Path, name: Value, length: Value, wordlist: Value) -> Value:
    path.store(at.SCRATCH, wordlist)
    return _find(path, name, length, at.SCRATCH, 1)


# Numbers.


@routine(4)
def to_number(code: Code, text: Cell, length: Cell) -> None:
    """1 if it is a number, or 0; the double; and the digits after its last point, or -1."""
    code.decline_if((length == 0) & ~code.is_ordinary(text, 1))
    end, next_char, base = text + length, code.variable(text), code.variable(code.cell(at.BASE))

    def ahead(count: int = 0) -> Cell:
        return (next_char + count < end).choose(_lower(code.unsigned(next_char + count)), 0)

    with code.when(ahead() == ord("'")):
        is_closed = (length == 3) & (code.unsigned(end - 1) == ord("'"))
        code.decline_if(~(is_closed | (length == 2)))
        code.result(1, code.unsigned(text + 1), 0, -1)

    sign = code.variable((ahead() == ord("-")).choose(1, 0))
    next_char.set(next_char + sign)
    first, second = ahead(), ahead(1)
    with code.when((first == ord("0")) & (second == ord("x"))):
        code.decline_if(base >= 34)
        base.set(16)
        next_char.set(next_char + 2)
    for prefix, radix in _PREFIXES.items():
        with code.when(first == ord(prefix)):
            base.set(radix)
            next_char.set(next_char + 1)
    code.decline_if(~base.is_from(2, 36))
    with code.when((sign == 0) & (ahead() == ord("-"))):
        sign.set(1)
        next_char.set(next_char + 1)
    code.result_if((next_char == end) | (ahead() == ord(".")), 0, 0, 0, -1)
    low, high, places = code.variable(0), code.variable(0), code.variable(-1)
    for address in code.each(next_char, end):
        char = _lower(code.unsigned(address))
        digit = char.is_from(ord("0"), ord("9")).choose(
            char - ord("0"), (char >= ord("a")).choose(char - 87, 99)
        )
        with code.when(char == ord(".")):
            places.set(end - address - 1)
        with code.when(char != ord(".")):
            code.result_if(digit >= base, 0, 0, 0, -1)
            lower = (low & 0xFFFF_FFFF) * base + digit  # In halves, to see the carry.
            upper = (low >> 32) * base + (lower >> 32)
            high.set(high * base + (upper >> 32))
            low.set(upper << 32 | lower & 0xFFFF_FFFF)
    with code.when(sign != 0):
        high.set((high ^ -1) + (low == 0).choose(1, 0))
        low.set(-low)
    code.result(1, low, high, places)


@lowers("(number)")
def number(path: Path, address: Value, length: Value) -> tuple[Value, ...]:
    path.access(address, length)
    found, *results = to_number(path, address, length)
    path.guard(path.compare("ne", found, LEFT_TO_PYTHON))
    return *results, path.sub(0, found)
