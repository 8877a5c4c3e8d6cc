"""Native forms of opening and closing plain files, on Linux. Most failures are left to Python.

Python takes over the files that are open whenever it next looks at its table, and then it closes them too.
"""

from __future__ import annotations

import errno
import os
import stat

from ...host import platform
from ...host.files import FIRST_IOR
from ...host.streams import ALWAYS
from ...host.window import ROOM
from ...machine import layout as at
from ...primitives.files import READ_ONLY, READ_WRITE, WRITE_ONLY
from .files import Window, settle
from .ir import Value
from .lowering import Lowering, lowers
from .path import Path
from .routines import LEFT_TO_PYTHON, Cell, Code, Routine, routine

_IS_LINUX = platform.NAME == "linux"
_CURRENT_FOLDER, _STATX_TYPE, _STATX_MODE_OFFSET, _KIND_BITS = -100, 1, 28, 0o170000
_LONGEST_NAME = at.WINDOW_DATA - at.WINDOW_NAME - 1
_NAME, _STATUS = at.SCRATCH, at.SCRATCH + at.WINDOW_DATA
_FLAGS = ALWAYS | platform.flags("O_CLOEXEC")


def _kind(code: Code, name: Cell, length: Cell) -> Cell:
    """Copy a name to _NAME, and give the kind of its file, or 0 if the host cannot say."""
    code.decline_if((code.own(at.NAMES_FILES) == 0) | (length - 1 >= _LONGEST_NAME))
    code.decline_if(
        (code.unsigned(name) == ord("~")) | (code.c("memchr", (name,), 0, length, result="ptr") != 0)
    )
    code.copy(name, _NAME, length)
    code.set_low(length + _NAME, 0)
    code.set_low(_STATUS + _STATX_MODE_OFFSET, 0, "i16")
    code.c("statx", _CURRENT_FOLDER, (_NAME,), 0, _STATX_TYPE, (_STATUS,), result="i32")
    return code.unsigned(_STATUS + _STATX_MODE_OFFSET, "i16") & _KIND_BITS


def _errno(code: Code) -> Cell:
    return code.unsigned(code.offset_of(code.c("__errno_location", result="ptr")), "i32")


def _miss(code: Code, length: Cell) -> None:
    """Give 0 and the number of the error, and keep the name for the message."""
    code.copy(_NAME, code.own(at.TABLES) + at.MISSED_NAME, length + 1)
    code.own(at.HAS_MISSED).set(1)
    code.result(0, errno.ENOENT)


@routine(2, only_if=_IS_LINUX)
def open_plain(code: Code, name: Cell, length: Cell, method: Cell, creation: Cell) -> None:
    code.decline_if(method > WRITE_ONLY + 1)
    kind = _kind(code, name, length)
    is_missing = (kind == 0) & (_errno(code) == errno.ENOENT)
    code.decline_if((kind != stat.S_IFREG) & ~is_missing)
    with code.when(is_missing & (creation == 0)):
        _miss(code, length)
    code.decline_if(code.own(at.LAST_DESCRIPTOR) == 0)
    access = (method < READ_WRITE).choose(os.O_RDONLY, (method < WRITE_ONLY).choose(os.O_RDWR, os.O_WRONLY))
    for fileid in code.each(code.own(at.LAST_FILE) + 1, code.own(at.LAST_FILE) + 1 + at.WINDOWS):
        window = Window.for_id(code, fileid)
        with code.when(window.owner == 0):
            descriptor = code.c("open", (_NAME,), access | creation | _FLAGS, 0o666, result="i32")
            code.decline_if(descriptor.is_negative())
            _fill(code, window, fileid, descriptor, access)
            code.copy(_NAME, window.address + at.WINDOW_NAME, length + 1)
            code.result(fileid)
    code.result(LEFT_TO_PYTHON)


def _fill(code: Code, window: Window, fileid: Cell, descriptor: Cell, access: Cell) -> None:
    for cell in (window.offset, window.next, window.end, window.count):
        cell.set(0)
    for cell in (window.key, window.owner, code.own(at.LAST_FILE)):
        cell.set(fileid)
    window.descriptor.set(descriptor)
    window.access.set(access + 1)
    window.room.set((access == os.O_RDONLY).choose(0, ROOM))
    code.own(at.UNSEEN_FILES).set(code.own(at.UNSEEN_FILES) + 1)
    with code.when(descriptor >= code.own(at.LAST_DESCRIPTOR)):
        code.own(at.LAST_DESCRIPTOR).set(0)


@routine(only_if=_IS_LINUX)
def close_plain(code: Code, fileid: Cell) -> None:
    """The number of the error, or 0."""
    window = Window.of(code, fileid)
    code.decline_if(window.access == 0)
    code.decline_if(settle(code, window.address) != 0)
    for cell in (window.key, window.owner, window.access):
        cell.set(0)
    code.own(at.UNSEEN_FILES).set(code.own(at.UNSEEN_FILES) - 1)
    with code.when(code.c("close", window.descriptor, result="i32") != 0):
        code.result(_errno(code))


@routine(2, only_if=_IS_LINUX)
def widest_method(code: Code, name: Cell, length: Cell) -> None:
    with code.when(_kind(code, name, length) == 0):
        code.decline_if(_errno(code) != errno.ENOENT)
        _miss(code, length)
    code.result_if(code.c("access", (_NAME,), os.R_OK | os.W_OK, result="i32") == 0, READ_WRITE)
    code.result((code.c("access", (_NAME,), os.W_OK, result="i32") == 0).choose(WRITE_ONLY, READ_ONLY))


def _ior(path: Path, number: Value) -> Value:
    return path.select(path.is_zero(number), 0, path.sub(FIRST_IOR, number))


def _by_name(work: Routine, *more: int) -> Lowering:
    def form(path: Path, name: Value, length: Value, *others: Value) -> tuple[Value, Value]:
        path.access(name, length)
        result, number = work(path, name, length, *others, *more)
        return path.handled(result), _ior(path, number)

    return form


lowers("open-file", only_if=_IS_LINUX)(_by_name(open_plain, 0))
lowers("create-file", only_if=_IS_LINUX)(_by_name(open_plain, os.O_CREAT | os.O_TRUNC))
lowers("file-status", only_if=_IS_LINUX)(_by_name(widest_method))
lowers("close-file", only_if=_IS_LINUX)(
    lambda path, fileid: _ior(path, path.handled(close_plain(path, fileid)))
)
