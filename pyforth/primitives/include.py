"""Finding source files, and reading them line by line for the text interpreter."""

from __future__ import annotations

import codecs
import os

from ..host.machine import Machine, Part
from ..host.source_files import SourceFile, open_path, reopen
from ..machine import layout as at
from ..machine.layout import STDIN
from ..machine.throws import Fault, Throw, Uncaught
from ..source.sources import CONSOLE, PACKAGE, Origin
from ..source.transcript import Transcript
from .declare import gforth, internal

LIBRARIES = os.path.join(PACKAGE, "forth", "lib")
_TOO_LONG_A_PATH = 1 << 15


class ConsoleLines(Part):
    """Reads source from the user input device. Only the lines of definitions are kept for good."""

    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._lines = Transcript()
        self._before = self._progress()
        vm.sources.origins[CONSOLE] = Origin("<stdin>", lines=self._lines)

    def _progress(self) -> tuple[int, int]:
        return self._vm.fetch(at.LATEST), self._vm.fetch(at.CODE_END)

    def read(self) -> bytes | None:
        vm, lines = self._vm, self._lines
        if lines and (vm.fetch(at.STATE) or self._progress() != self._before):
            lines.mark()
        self._before = self._progress()
        try:
            line = vm.input.read_source_line()
        except (Fault, Uncaught):  # It is no fault of the line before.
            vm.store(at.LINE, len(lines) + 1)
            vm.store(at.LENGTH, 0)
            raise
        if line is not None:
            lines.append(line)
            vm.store(at.LINE, len(lines))
        return line


def find_source(vm: Machine, name: str) -> str:
    """Look beside the including file, in the current folder, on the include path, then in the libraries."""
    from ..source import search

    libraries = search.library(LIBRARIES, name)
    if not vm.files_allowed:
        if libraries:
            return libraries[0]
        raise Fault(Throw.FILE_FAILED, f"{name}: access to files is switched off")
    existing = [path for path in search.candidates(vm.sources, name) if os.path.exists(path)]
    if libraries:
        existing = [path for path in existing if not search.is_gforths_own(path, name)] + libraries
    if not existing:
        raise Fault(Throw.NO_SUCH_FILE, name + search.why_absent(name))
    return min(existing, key=os.path.isdir)


def path_at(vm: Machine, address: int, length: int, too_long: int = _TOO_LONG_A_PATH) -> str:
    """A Forth string as a path that reaches the system with the same bytes, under any locale.

    One that no host could take is cut, but left too long, so that it fails soon and in the usual way.
    """
    vm.check_read(address, length)
    return os.fsdecode(vm.read(address, min(length, too_long)))


@internal("open-source", "c-addr u -- fileid")
def open_source(vm: Machine, address: int, length: int) -> int:
    """Find a source file by name, and open it."""
    return open_path(vm, find_source(vm, path_at(vm, address, length)))


@gforth("included?", "c-addr u -- flag")
def is_included(vm: Machine, address: int, length: int) -> bool:
    """Has the file that this name finds been included?"""
    name = path_at(vm, address, length)
    try:
        return os.path.realpath(find_source(vm, name)) in vm.sources.included
    except Fault:
        return False


@internal("start-source", "fileid -- origin")
def start_source(vm: Machine, fileid: int) -> int:
    """Make an open file ready to be interpreted from where it stands."""
    files = vm.files.open
    if fileid == STDIN:
        return CONSOLE
    if fileid not in files:
        raise Fault(Throw.FILE_FAILED, f"{fileid} is not an open file")
    if not isinstance(files[fileid], SourceFile):
        reopen(vm, fileid)
    file = files[fileid]
    assert isinstance(file, SourceFile)
    return file.origin


@internal("close-source", "fileid --")
def close_source(vm: Machine, fileid: int) -> None:
    """Close a file that was being interpreted."""
    if isinstance(vm.files.open.get(fileid), SourceFile):
        vm.files.remove(fileid)


def _next_line(vm: Machine, fileid: int) -> bytes | None:
    if fileid == STDIN:
        return vm.part(ConsoleLines).read()
    file = vm.files.open.get(fileid)
    if not isinstance(file, SourceFile):
        return None
    position = file.position()
    if (line := file.next_line()) is None:
        return None
    vm.store(at.LINE_POSITION, position)
    vm.store(at.LINE, vm.fetch(at.LINE) + 1)
    return line.removeprefix(codecs.BOM_UTF8)


@internal("read-source", "-- flag")
def read_source(vm: Machine) -> bool:
    """Make the next line of the source file the input buffer. At its end, leave nothing to parse."""
    cells = vm.cells
    line = _next_line(vm, cells[at.FILE >> 3])
    if line is None:
        cells[at.TO_IN >> 3] = cells[at.LENGTH >> 3]
        return False
    if cells[at.LINE >> 3] == 1 and line.startswith(b"#!"):
        line = b""
    buffer = cells[at.TEXT >> 3] = cells[at.LINE_BUFFER >> 3]
    cells[at.LENGTH >> 3] = cells[at.TO_IN >> 3] = cells[at.TOKEN >> 3] = cells[at.TOKEN_LENGTH >> 3] = 0
    if len(line) > at.MAX_LINE:
        raise Fault(Throw.PARSED_STRING_OVERFLOW, f"line too long: the limit is {at.MAX_LINE} bytes")
    if buffer + len(line) > at.STRINGS:
        limit = at.STRINGS - at.LINES
        raise Fault(Throw.NESTED_TOO_DEEPLY, f"the limit is {limit} bytes for the lines of nested files")
    vm.write(buffer, line)
    cells[at.LENGTH >> 3] = len(line)
    return True


@internal("seek-source", "u -- flag")
def seek_source(vm: Machine, position: int) -> bool:
    """Make the source file's next line the one at that position, if it can be done."""
    file = vm.files.open.get(vm.fetch(at.FILE))
    if not isinstance(file, SourceFile) or position > at.MAX_NESTED_TEXT:
        return False
    file.seek(position)
    return True
