"""What the host knows: the time, environment variables, Unicode's widths, and the place in the source."""

import os
import sys
import time

from ..host import waiting
from ..host.machine import Machine
from ..source.text import printable
from .console import facility
from .declare import gforth, internal

_JOINING_HANGUL = range(0x1160, 0x1200)
_SOFT_HYPHEN = 0xAD


@facility("ms", "u --")
def wait(vm: Machine, milliseconds: int) -> None:
    """Send what has been printed on its way, and wait at least u milliseconds."""
    vm.before_reading()
    waiting.sleep(vm.alarm, milliseconds / 1000)


@facility("time&date", "-- n1 n2 n3 n4 n5 n6")
def time_and_date() -> tuple[int, ...]:
    """The local time: second, minute, hour, day, month and year."""
    return time.localtime()[5::-1]


@gforth("utime", "-- d")
def microseconds() -> int:
    """The microseconds since the start of 1970."""
    return time.time_ns() // 1000


@gforth("ntime", "-- d")
def nanoseconds() -> int:
    """The nanoseconds since the start of 1970."""
    return time.time_ns()


@gforth("cputime", "-- d1 d2")
def processor_time() -> tuple[int, int]:
    """The microseconds of processor time that the process has used itself, and the system on its behalf."""
    times = os.times()
    return round(times.user * 1e6), round(times.system * 1e6)


@internal("(getenv)", "c-addr1 u1 c-addr2 u2 -- n")
def environment_variable(vm: Machine, name: int, length: int, buffer: int, room: int) -> int:
    """Copy as much of an environment variable as there is room for. n is its length, or -1 if it is unset."""
    value = os.environ.get(os.fsdecode(vm.phrase(name, length))) if vm.files_allowed else None
    if value is None:
        return -1
    data = os.fsencode(value)
    vm.write(buffer, data[:room])
    return len(data)


@internal("(xc-width)", "xchar -- n")
def character_width(code: int) -> int:
    """The columns that a character takes on a terminal: 0, 1 or 2."""
    import unicodedata

    if not 0 <= code <= sys.maxunicode:
        return 1
    category = unicodedata.category(chr(code))
    if code in _JOINING_HANGUL or (category in ("Mn", "Me", "Cf", "Cc") and code != _SOFT_HYPHEN):
        return 0
    return 2 if category != "Cn" and unicodedata.east_asian_width(chr(code)) in ("W", "F") else 1


@internal("(source-name)", "c-addr u1 -- u2")
def source_name(vm: Machine, buffer: int, room: int) -> int:
    """Copy as much of the name of the file being interpreted as there is room for. u2 is its length."""
    name = os.fsencode(vm.sources.current().name)
    vm.write(buffer, name[:room])
    return len(name)


@internal(".source-line", "--")
def print_source_line(vm: Machine) -> None:
    """Print the file and line number of the word being interpreted, and the text of that line."""
    place = vm.sources.current()
    text = place.text.strip().decode(errors="surrogateescape")
    vm.output.print(printable(f"{place.name}:{place.line}: {text}"))
