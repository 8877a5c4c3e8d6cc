"""A door that calls Python words by itself, through Python's C interface, for a loop that is full of them.

It enters native code as `rt.enter` does. When all native frames have returned for a `(python)` item, it calls
that word's function, pushes what comes back, and enters again. It leaves whatever is unusual to
native/python_words.py, with which it shares a block of cells.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...machine import layout as at
from ...machine.layout import CELL
from ...primitives import everything  # noqa: F401
from ...primitives import python_cells as shared
from ...primitives.declare import PRIMITIVES, Kind
from ..forms.routines import Cell, Code, Test, Variable, routine, value_of

(_OPCODE,) = (x.opcode for x in PRIMITIVES.values() if x.kind is Kind.PYTHON)


class _Python:
    def __init__(self, code: Code, block: Cell) -> None:
        self._code = code
        self._block = block
        self.overflow, self.size = (block + index * CELL for index in (shared.OVERFLOW, shared.SIZE))

    def __getitem__(self, index: int) -> Variable:
        return self.cell(self._block, index)

    def cell(self, pointer: Cell, index: int) -> Variable:
        return Variable(self._code, self._code.op(f"inttoptr i64 {(pointer + index * CELL).value} to ptr"))

    def named(self, name: str) -> Variable:
        return self[shared.INTERFACE + shared.NAMES.index(name)]

    def call(self, name: str, *arguments: Cell | int, takes: str = "i64", gives: str = "i64") -> Cell:
        """A float is given and taken as its bits."""
        code = self._code
        typed = ", ".join(f"{takes} {code.op(f'bitcast i64 {value_of(x)} to {takes}')}" for x in arguments)
        x = code.op(f"call {gives} {code.op(f'inttoptr i64 {self.named(name).value} to ptr')}({typed})")
        return code.number(code.op(f"{'sext' if gives == 'i32' else 'bitcast'} {gives} {x} to i64"))

    def is_a(self, value: Cell, type_name: str) -> Test:
        """A subclass is not."""
        self.call("Py_DecRef", kind := self.call("PyObject_Type", value))
        return kind == self.named(type_name)


class _Stack:
    """What a word takes from one stack and leaves there. Positions count cells, as the registers do."""

    def __init__(self, code: Code, register: int, start: int, end: int, taken: Cell, left: Cell) -> None:
        self.register, self.taken, self.left = code.own(register), taken, left
        self._code, self._start = code, code.cell(start).get()
        self.below = self.register + taken + int(register == at.SP)  # The word's number is on top.
        self.fits = (self.below <= (code.cell(end) - self._start) >> 3) & (self.below >= left)

    def items(self, count: Cell) -> Iterator[tuple[Cell, Variable]]:
        """For `for`: so many cells above `below`, deepest first, each with its index."""
        for index in self._code.each(0, count):
            yield index, self._code.cell(self._start + (self.below - index - 1) * CELL)


@routine()
def run_python_words(code: Code, block: Cell) -> None:
    """It is called with the GIL. It gives a result that it could not push, or None, or 0 for an exception."""
    python = _Python(code, block)
    with code.loop():
        thread = python.call("PyEval_SaveThread")
        code.do("call void @rt.enter(ptr %m)")
        python.call("PyEval_RestoreThread", thread)
        python[shared.ITEM].set(ip := code.own(at.IP).get())
        word, data, floats = _next_word(code, python, ip)
        python[shared.CALLS_LEFT].set(python[shared.CALLS_LEFT] - 1)
        result = _call(code, python, word, data, floats)
        _push(code, python, word, result, data, floats)
        python[shared.CALLED].set(0)
        python[shared.ITEM].set(ip + CELL)
        code.own(at.IP).set(ip + CELL)
        python.call("Py_DecRef", result)
        code.leave_if(python[shared.IS_LENT] == 0)
    python.call("Py_IncRef", none := python.named("None").get())
    code.result(none)


def _next_word(code: Code, python: _Python, ip: Cell) -> tuple[Cell, _Stack, _Stack]:
    """The row of the word that native code has stopped at. Leave the loop if Python has anything to do."""
    output = code.cell(code.own(at.TABLES) + at.STDOUT * at.WINDOW_SIZE + at.WINDOW_COUNT * CELL)
    code.leave_if((output != 0) | (code.own(at.ALARM) != 0) | (python[shared.CALLS_LEFT] == 0))
    code.leave_if((code.own(at.SAMPLE_COUNT) >= code.own(at.SAMPLE_LIMIT)) | ~code.is_ordinary(ip, CELL))
    top = code.cell(at.CLOSURES_END) + code.own(at.SP) * CELL
    code.leave_if((ip & 7 != 0) | (code.cell(ip) != _OPCODE) | (top >= code.cell(at.SP0)))
    code.leave_if(code.cell(top) >= python[shared.WORD_COUNT])
    word = python[shared.WORDS] + code.cell(top) * (shared.ROW * CELL)
    taken, left, floats_taken, floats_left = (python.cell(word, index).get() for index in shared.COUNTS)
    data = _Stack(code, at.SP, at.CLOSURES_END, at.SP0, taken, left)
    floats = _Stack(code, at.FP, at.RP0, at.FP0, floats_taken, floats_left)
    code.leave_if(~(data.fits & floats.fits) | python.cell(word, shared.PYOBJS).is_negative())
    return word, data, floats


def _text(code: Code, python: _Python, address: Cell, length: Cell) -> Cell:
    """A new `str`, or 0 unless that is ordinary memory with UTF-8 in it."""
    text = code.variable(0)
    with code.when(code.is_ordinary(address, length)):
        text.set(python.call("PyUnicode_DecodeUTF8", address - code.offset_of(code.number(0)), length, 0))
    return text


def _arguments(code: Code, python: _Python, word: Cell, data: _Stack, floats: _Stack) -> Cell:
    """A tuple of them. Leave the loop if it cannot be made, so that Python deals with the trouble."""
    objects, texts, count = (
        python.cell(word, x).get() for x in (shared.PYOBJS, shared.TEXTS, shared.ARGUMENTS)
    )
    arguments = python.call("PyTuple_New", count)
    code.result_if(arguments == 0, 0)
    is_whole, place, previous = code.variable(1), code.variable(0), code.variable(0)

    def put(value: Cell) -> None:
        with code.when(value == 0):
            is_whole.set(0)
            python.call("PyErr_Clear")
        python.call("PyTuple_SetItem", arguments, place, value, gives="i32")
        place.set(place + 1)

    for index, x in data.items(data.taken):
        bit = code.number(1) << index.at_most(63)
        is_length = texts << 1 & bit != 0
        with code.when(is_length):
            put(_text(code, python, previous.get(), x.get()))
        with code.when(~is_length & (texts & bit == 0)):
            value = code.variable(python.call("PyLong_FromLongLong", x))
            with code.when((value != 0) & (objects & bit != 0)):
                value.set(python.call("PyDict_GetItem", python[shared.OBJECTS], key := value.get()))
                python.call("Py_IncRef", value)
                python.call("Py_DecRef", key)
            put(value)
        previous.set(x)
    for _, x in floats.items(floats.taken):
        put(python.call("PyFloat_FromDouble", x, takes="double"))
    with code.when((is_whole == 0) | (python[shared.IS_LENT] == 0)):  # A finaliser may have run.
        python.call("Py_DecRef", arguments)
        is_whole.set(0)
    code.leave_if(is_whole == 0)
    return arguments


def _call(code: Code, python: _Python, word: Cell, data: _Stack, floats: _Stack) -> Cell:
    function = python.cell(word, shared.FUNCTION).get()
    number = (word - python[shared.WORDS]) // (shared.ROW * CELL)
    arguments = _arguments(code, python, word, data, floats)
    python[shared.CALLED].set(number + 1)
    for stack, before in ((data, shared.SP), (floats, shared.FP)):
        python[before].set(stack.register)
        stack.register.set(stack.below)
    result = python.call("PyObject_CallObject", function, arguments)
    python.call("Py_DecRef", arguments)
    code.result_if(result == 0, 0)
    with code.when(python.call("PyErr_CheckSignals", gives="i32") != 0):
        python.call("Py_DecRef", result)
        code.result(0)
    code.result_if(python[shared.IS_LENT] == 0, result)
    return result


def _push(code: Code, python: _Python, word: Cell, result: Cell, data: _Stack, floats: _Stack) -> None:
    gives_text = python.cell(word, shared.GIVES_TEXT) != 0
    with code.when(gives_text):
        _put_text(code, python, result, data)
    with code.when(~gives_text):
        _put_numbers(code, python, result, data, floats)
    for stack in (data, floats):
        stack.register.set(stack.below - stack.left)


def _put_text(code: Code, python: _Python, result: Cell, data: _Stack) -> None:
    """It goes into the ring of temporary strings."""
    code.result_if(~python.is_a(result, "PyUnicode_Type"), result)
    source = python.call("PyUnicode_AsUTF8AndSize", result, python.size)
    length, used = python[shared.SIZE].get(), code.cell(at.RING_USED)
    with code.when((source == 0) | (length > at.MAX_LINE)):
        python.call("PyErr_Clear")
        code.result(result)
    start = (used + length).is_from(length, at.ARGUMENTS - at.STRINGS).choose(used, 0) + at.STRINGS
    code.copy(code.offset_of(source), start, length)
    used.set(start + length - at.STRINGS)
    for index, x in data.items(data.left):
        x.set((index == 0).choose(start, length))


def _put_numbers(code: Code, python: _Python, result: Cell, data: _Stack, floats: _Stack) -> None:
    """It takes an int or a float, or a tuple of several."""
    count = data.left + floats.left
    with code.when(count > 1):
        code.result_if(~python.is_a(result, "PyTuple_Type"), result)
        code.result_if(python.call("PyTuple_Size", result) != count, result)

    def item(index: Cell, type_name: str) -> Cell:
        value = code.variable(result)
        with code.when(count > 1):
            value.set(python.call("PyTuple_GetItem", result, index))
        code.result_if(~python.is_a(value, type_name), result)
        return value

    for index, x in data.items(data.left):
        x.set(python.call("PyLong_AsLongLongAndOverflow", item(index, "PyLong_Type"), python.overflow))
        code.result_if(python[shared.OVERFLOW] != 0, result)
    for index, x in floats.items(floats.left):
        x.set(python.call("PyFloat_AsDouble", item(index + data.left, "PyFloat_Type"), gives="double"))
