"""Native forms of input and output. They work on a file's window, which host/window.py describes.

A plain file's window is filled and emptied here too. Whatever fails, or may have to wait, is left to Python.
"""

from __future__ import annotations

import os

from ...host import platform
from ...host.console import PIPE_ROOM
from ...host.window import READ_AHEAD, ROOM
from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Value
from .lowering import Lowering, lowers
from .path import Path
from .routines import Cell, Code, Routine, routine

_LINE_FEED, _RETURN = ord("\n"), ord("\r")
_MARK_START = 0xEF  # Of a byte-order mark.


class Window:
    def __init__(self, code: Code, address: Cell) -> None:
        self.address = address
        self.data = address + at.WINDOW_DATA
        *cells, self.owner, self.access = (code.cell(address + n * CELL) for n in range(at.WINDOW_ACCESS + 1))
        self.key, self.descriptor, self.offset, self.next, self.end, self.count, self.room = cells

    @classmethod
    def for_id(cls, code: Code, fileid: Cell) -> Window:
        return cls(code, fileid % at.WINDOWS * at.WINDOW_SIZE + code.own(at.TABLES))

    @classmethod
    def of(cls, code: Code, fileid: Cell, is_source: bool = False) -> Window:
        window = cls.for_id(code, fileid)
        code.decline_if((window.key != (-fileid if is_source else fileid)) | (fileid - 1).is_negative())
        return window

    @property
    def unread(self) -> Cell:
        return self.end - self.next

    @property
    def position(self) -> Cell:
        return self.offset + self.next + self.count


@routine()
def settle(code: Code, address: Cell) -> None:
    """Empty the window of a plain file. Python can write again what has been written in part."""
    window = Window(code, address)
    code.decline_if(window.descriptor.is_negative() | (code.number(platform.is_windows()) != 0))
    if not platform.is_windows():
        with code.when(window.count != 0):
            written = code.c("pwrite", window.descriptor, (window.data,), window.count, window.offset)
            code.decline_if(written != window.count)
    window.offset.set(window.position)
    for cell in (window.next, window.end, window.count):
        cell.set(0)


@routine()
def read_ahead(code: Code, address: Cell, wanted: Cell) -> None:
    """Have that many bytes in the window of a plain file, or all that are left."""
    window = Window(code, address)
    code.decline_if(wanted > ROOM)
    code.decline_if(settle(code, address) != 0)
    if platform.is_windows():
        return
    with code.loop():
        size = (wanted < READ_AHEAD).choose(READ_AHEAD, wanted) - window.end
        count = code.c(
            "pread", window.descriptor, (window.data + window.end,), size, window.offset + window.end
        )
        code.decline_if(count.is_negative())
        window.end.set(window.end + count)
        code.leave_if((count == 0) | (window.end >= wanted))


def _have(code: Code, window: Window, wanted: Cell | int) -> None:
    with code.when(window.unread < wanted):
        code.decline_if(read_ahead(code, window.address, wanted) != 0)


def _before(code: Code, start: Cell, length: Cell, char: int) -> Cell:
    found = code.c("memchr", (start,), char, length, result="ptr")
    return (found == 0).choose(length, code.offset_of(found) - start)


@routine(2)
def measure_line(code: Code, address: Cell, room: Cell) -> None:
    """The length of the next line, cut to `room`; and that of its end, or -1 if the window cannot tell."""
    window = Window(code, address)
    start, unread = window.data + window.next, window.unread
    length = _before(code, start, _before(code, start, unread.at_most(room), _LINE_FEED), _RETURN)
    code.result_if((length == room) & (unread != 0), length, 0)
    code.result_if(length == unread, length, -1)
    code.result_if(code.unsigned(start + length) == _LINE_FEED, length, 1)
    code.result_if(length + 1 == unread, length, -1)
    code.result(length, (code.unsigned(start + length + 1) == _LINE_FEED).choose(2, 1))


def _take(code: Code, window: Window, target: Cell, length: Cell, skipped: Cell | int = 0) -> None:
    code.copy(window.data + window.next, target, length)
    window.next.set(window.next + length + skipped)


@routine()
def read_bytes(code: Code, target: Cell, room: Cell, fileid: Cell) -> None:
    window = Window.of(code, fileid)
    _have(code, window, room)
    count = window.unread.at_most(room)
    _take(code, window, target, count)
    code.result(count)


@routine(2)
def read_line(code: Code, target: Cell, room: Cell, fileid: Cell) -> None:
    window = Window.of(code, fileid)
    length, end = map(code.variable, measure_line(code, window.address, room))
    with code.when(end.is_negative()):
        wanted = window.unread + 1
        code.decline_if(read_ahead(code, window.address, wanted + READ_AHEAD) != 0)
        code.result_if(window.unread == 0, 0, 0)
        for variable, x in zip((length, end), measure_line(code, window.address, room), strict=True):
            variable.set(x)
        with code.when(end.is_negative()):  # The file's last line may have no line feed.
            code.decline_if(window.unread >= wanted + READ_AHEAD)
            end.set(window.unread - length)
    _take(code, window, target, length.get(), end)
    code.result(length, -1)


@routine()
def accept_line(code: Code, target: Cell, room: Cell) -> None:
    window = Window.of(code, code.number(at.STDIN))
    length, end = measure_line(code, window.address, ROOM)
    code.decline_if((end - 1).is_negative())
    code.decline_if(code.unsigned(window.data + window.next + length + end - 1) != _LINE_FEED)
    kept = length.at_most(room)
    _take(code, window, target, kept, length - kept + end)
    code.result(kept)


@routine()
def read_source_line(code: Code) -> None:
    window, buffer = (
        Window.of(code, code.cell(at.FILE).get(), is_source=True),
        code.cell(at.LINE_BUFFER).get(),
    )
    length, end = measure_line(code, window.address, ROOM)
    code.decline_if((end - 1).is_negative() | ~buffer.is_from(at.SYSTEM, at.STRINGS - ROOM))
    first = code.unsigned(window.data + window.next)
    code.decline_if((first == _MARK_START) | (first == ord("#")) & (code.cell(at.LINE) == 0))
    code.cell(at.LINE_POSITION).set(window.position)
    code.cell(at.LINE).set(code.cell(at.LINE) + 1)
    code.cell(at.TEXT).set(buffer)
    for address in (at.TO_IN, at.TOKEN, at.TOKEN_LENGTH):
        code.cell(address).set(0)
    _take(code, window, buffer, length, end)
    code.cell(at.LENGTH).set(length)


def _send(code: Code, descriptor: int, start: Cell, length: Cell) -> Cell:
    """Write to a standard stream, and give how many bytes it took. A signal ends the wait."""
    code.decline_if((code.own(at.DIRECT_STREAMS) & 1 << descriptor == 0) | (code.own(at.ALARM) != 0))
    sent = code.number(0) if platform.is_windows() else code.c("write", descriptor, (start,), length)
    code.decline_if((sent - 1).is_negative())
    return sent


@routine()
def flush_output(code: Code) -> None:
    window = Window.of(code, code.number(at.STDOUT))
    code.result_if(window.count == 0, 0)
    sent = _send(code, 1, window.data, window.count)
    code.own(at.LAST_SENT).set(code.unsigned(window.data + sent - 1) + 1)
    window.count.set(window.count - sent)
    code.copy(window.data + sent, window.data, window.count)
    code.decline_if(window.count != 0)


@routine()
def write_error(code: Code, source: Cell, length: Cell, ends_line: Cell) -> None:
    """Only so little that a pipe takes all of it or none."""
    code.decline_if(length >= PIPE_ROOM)
    code.decline_if(flush_output(code) != 0)
    code.copy(source, at.SCRATCH, length)
    code.set_low(length + at.SCRATCH, _LINE_FEED)
    code.decline_if(_send(code, 2, code.number(at.SCRATCH), length + ends_line) != length + ends_line)


@routine()
def write_bytes(code: Code, source: Cell, length: Cell, fileid: Cell, ends_line: Cell) -> None:
    with code.when(fileid == at.STDERR):
        code.result(write_error(code, source, length, ends_line))
    window, size = Window.of(code, fileid), length + ends_line
    with code.when((window.end != 0) | (window.count + size > window.room) | (window.room == 0)):
        code.decline_if((size > window.room) | (window.room == 0))
        code.decline_if(settle(code, window.address) != 0)
    code.copy(source, window.data + window.count, length)
    with code.when(ends_line != 0):
        code.set_low(window.data + window.count + length, _LINE_FEED)
    window.count.set(window.count + size)


@routine()
def has_more(code: Code, fileid: Cell) -> None:
    window = Window.of(code, fileid)
    _have(code, window, 1)
    code.result(window.unread)


@routine()
def flush_file(code: Code, fileid: Cell) -> None:
    with code.when(fileid.is_from(at.STDOUT, at.STDERR)):
        code.result(flush_output(code))
    code.result(settle(code, Window.of(code, fileid).address))


@routine()
def position_of(code: Code, fileid: Cell) -> None:
    window = Window.of(code, fileid)
    code.decline_if(window.descriptor.is_negative())
    code.result(window.position)


@routine()
def size_of(code: Code, fileid: Cell) -> None:
    window = Window.of(code, fileid)
    code.decline_if(settle(code, window.address) != 0)
    if not platform.is_windows():
        code.result(code.c("lseek", window.descriptor, 0, os.SEEK_END))


@routine()
def reposition(code: Code, low: Cell, high: Cell, fileid: Cell) -> None:
    window = Window.of(code, fileid)
    code.decline_if((high != 0) | (low >> 62 != 0))
    code.decline_if(settle(code, window.address) != 0)
    window.offset.set(low)


def _with_ior(work: Routine, *after: Value) -> Lowering:
    """A form that gives the routine's result, then the cells, of which the last is the ior."""
    return lambda path, *inputs: (path.handled(work(path, *inputs)), *after)


lowers("flush-file")(_with_ior(flush_file))
lowers("reposition-file")(_with_ior(reposition))
lowers("file-position")(_with_ior(position_of, 0, 0))
lowers("file-size")(_with_ior(size_of, 0, 0))
lowers("file-eof?")(lambda path, fileid: path.flag(path.is_zero(path.handled(has_more(path, fileid)))))
lowers("read-source")(lambda path: path.add(path.handled(read_source_line(path)), -1))


@lowers("key?-file")
def is_ready(path: Path, fileid: Value) -> Value:
    return path.flag(path.compare("ne", path.handled(has_more(path, fileid)), 0))


@lowers("read-file")
def read(path: Path, address: Value, room: Value, fileid: Value) -> tuple[Value, Value]:
    path.access(address, room, writing=True)
    return path.handled(read_bytes(path, address, room, fileid)), 0


@lowers("read-line")
def read_one_line(path: Path, address: Value, room: Value, fileid: Value) -> tuple[Value, ...]:
    path.access(address, room, writing=True)
    length, flag = read_line(path, address, room, fileid)
    return path.handled(length), flag, 0


@lowers("accept")
def accept(path: Path, address: Value, room: Value) -> Value:
    path.access(address, room, writing=True)
    return path.handled(accept_line(path, address, room))


def _writer(ends_line: int) -> Lowering:
    def write(path: Path, address: Value, length: Value, fileid: Value) -> Value:
        path.access(address, length)
        return path.handled(write_bytes(path, address, length, fileid, ends_line))

    return write


lowers("write-file")(_writer(0))
lowers("write-line")(_writer(1))


# The user's keyboard and screen are quick enough to lay down in line.


def _advance(path: Path, fileid: int, moving: int, limit: int, length: Value) -> Value:
    """Move one of a window's cells on by a length, if another allows. Give the address of those bytes."""
    window = path.add(path.fixed(at.TABLES * CELL), fileid * at.WINDOW_SIZE)
    start = path.load(path.add(window, moving * CELL))
    end = path.add(start, length)
    path.guard(path.compare("ule", end, path.load(path.add(window, limit * CELL))))
    path.write(path.add(window, moving * CELL), end)
    return path.add(path.add(window, at.WINDOW_DATA), start)


def _output(path: Path, length: Value) -> Value:
    return _advance(path, at.STDOUT, at.WINDOW_COUNT, at.WINDOW_ROOM, length)


lowers("(emit)")(lambda path, char: path.write(_output(path, 1), path.op(f"trunc i64 {char} to i8"), "i8"))


@lowers("(type)")
def type_(path: Path, address: Value, length: Value) -> None:
    path.access(address, length)
    path.move(address, _output(path, length), length)


@lowers("key")
def key(path: Path) -> Value:
    address = _advance(path, at.STDIN, at.WINDOW_NEXT, at.WINDOW_END, 1)
    return path.op(f"zext i8 {path.load(address, 'i8')} to i64")


lowers("key?")(lambda path: is_ready(path, at.STDIN))
