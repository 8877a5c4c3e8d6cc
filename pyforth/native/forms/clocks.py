"""Native forms of the clocks, which call the C library. Its structures are laid out as on Linux."""

from __future__ import annotations

from ...host import platform
from ...machine import layout as at
from ...machine.layout import CELL
from .ir import Value
from .lowering import lowers
from .path import Path

_IS_LINUX = platform.NAME == "linux"
_REAL_TIME = _THIS_PROCESS = "i32 0"
_FIRST_YEAR = 1900


def _fill_scratch(path: Path, function: str, which: str) -> None:
    path.outside("i32", function, which, f"ptr {path.pointer(at.SCRATCH)}")


def _time_at(path: Path, index: int, in_a_second: int) -> Value:
    """From a structure of seconds and parts of one."""
    seconds, parts = (path.load(at.SCRATCH + (2 * index + cell) * CELL) for cell in range(2))
    return path.add(path.binary("mul", seconds, in_a_second), parts)


@lowers("ntime", only_if=_IS_LINUX)
def nanoseconds(path: Path) -> tuple[Value, Value]:
    _fill_scratch(path, "clock_gettime", _REAL_TIME)
    return _time_at(path, 0, 10**9), 0


lowers("utime", only_if=_IS_LINUX)(lambda path: (path.binary("udiv", nanoseconds(path)[0], 1000), 0))


@lowers("cputime", only_if=_IS_LINUX)
def processor_time(path: Path) -> tuple[Value, ...]:
    _fill_scratch(path, "getrusage", _THIS_PROCESS)
    return _time_at(path, 0, 10**6), 0, _time_at(path, 1, 10**6), 0


@lowers("time&date", only_if=_IS_LINUX)
def time_and_date(path: Path) -> list[Value]:
    _fill_scratch(path, "clock_gettime", _REAL_TIME)
    fields = at.SCRATCH + 2 * CELL
    path.outside("ptr", "localtime_r", f"ptr {path.pointer(at.SCRATCH)}", f"ptr {path.pointer(fields)}")
    *times, month, year = (path.op(f"sext i32 {path.load(fields + 4 * n, 'i32')} to i64") for n in range(6))
    return [*times, path.add(month, 1), path.add(year, _FIRST_YEAR)]
