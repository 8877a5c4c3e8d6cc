"""Finding source files, and reading them line by line for the text interpreter."""

from __future__ import annotations

import io
import os

from ..host.files import STDIN, OpenFile
from ..host.machine import Machine, Part
from ..machine import layout as at
from ..machine.throws import Fault, Throw, Uncaught
from ..source.sources import CONSOLE, PACKAGE, Origin
from ..source.text import plain_source, wide_encoding
from ..source.transcript import Transcript
from .declare import gforth, internal

LIBRARIES = os.path.join(PACKAGE, "forth", "lib")


class SourceFile(OpenFile):
    """A source being interpreted. Its text is in memory, made plain, so it holds no descriptor."""

    def __init__(self, name: str, text: bytes, outer: SourceFile | None) -> None:
        super().__init__(name, io.BytesIO(text))
        self.origin = 0
        self.depth: int = 1 + (outer.depth if outer else 0)
        self.nested_text: int = len(text) + (outer.nested_text if outer else 0)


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
            vm.output.flush()
            line = vm.input.read_source_line()
        except (Fault, Uncaught):  # It is no fault of the line before.
            vm.store(at.LINE, len(lines) + 1)
            vm.store(at.LENGTH, 0)
            raise
        if line is not None:
            lines.append(line)
            vm.store(at.LINE, len(lines))
        return line


def open_text(vm: Machine, name: str, text: bytes, path: str = "") -> int:
    """A file id from which `include-file` can interpret the text."""
    files = vm.files
    outer = next((file for file in reversed(files.open.values()) if isinstance(file, SourceFile)), None)
    file = SourceFile(name, text, outer)
    if file.depth > at.MAX_INCLUDES:
        raise Fault(Throw.NESTED_TOO_DEEPLY, f"{name}: the limit is {at.MAX_INCLUDES} nested includes")
    if outer and file.nested_text > at.MAX_NESTED_TEXT:
        raise Fault(
            Throw.NESTED_TOO_DEEPLY, f"{name}: the limit is {at.MAX_NESTED_TEXT} bytes of nested files"
        )
    file.origin = vm.sources.add(name, path, text)
    return files.add(file)


def open_path(vm: Machine, path: str) -> int:
    """A file id for the source file at exactly that path."""
    try:
        with vm.alarm.waiting(), open(path, "rb") as file:
            text = _read_source(file, path)
    except FileNotFoundError:
        raise Fault(Throw.NO_SUCH_FILE, path) from None
    except IsADirectoryError:
        raise Fault(Throw.FILE_FAILED, f"{path} is a folder (directory), not a file") from None
    except (OSError, ValueError) as error:
        raise Fault(Throw.FILE_FAILED, f"{path}: {getattr(error, 'strerror', error)}") from None
    vm.sources.included.setdefault(os.path.realpath(path), vm.fetch(at.DP))
    return open_text(vm, path, text, os.path.abspath(path))


def _read_source(stream: io.BufferedIOBase, name: str) -> bytes:
    """The first piece is all of most files, and enough of a binary one."""
    data = stream.read(at.MIB)
    if len(data) == at.MIB and (b"\0" not in data or wide_encoding(data)):
        data += stream.read(at.MAX_FILE + 1 - len(data))
    if len(data) > at.MAX_FILE:
        raise Fault(Throw.FILE_FAILED, f"{name} is too long: the limit is {at.MAX_FILE} bytes of source")
    return plain_source(data, name)


def find_source(vm: Machine, name: str) -> str:
    """Look beside the including file, in the current folder, on the include path, then in the libraries."""
    from ..source import search

    libraries = search.library(LIBRARIES, name)
    if not vm.files_allowed:
        if libraries:
            return libraries[0]
        raise Fault(Throw.FILE_FAILED, f"{name}: access to files is switched off")
    existing = [path for path in search.candidates(vm.sources, name) + libraries if os.path.exists(path)]
    if not existing:
        raise Fault(Throw.NO_SUCH_FILE, name + search.why_absent(name))
    return min(existing, key=os.path.isdir)


def path_at(vm: Machine, address: int, length: int) -> str:
    """A Forth string as a path that reaches the system with the same bytes, under any locale."""
    return os.fsdecode(vm.read(address, length))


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


@internal("forget-included", "addr --")
def forget_included(vm: Machine, address: int) -> None:
    """Let `require` load again the files that were included after `here` had passed addr."""
    sources = vm.sources
    sources.included = {path: here for path, here in sources.included.items() if here <= address}


@internal("start-source", "fileid -- origin")
def start_source(vm: Machine, fileid: int) -> int:
    """Make an open file ready to be interpreted from where it stands."""
    files = vm.files.open
    if fileid == STDIN:
        return CONSOLE
    if fileid not in files:
        raise Fault(Throw.FILE_FAILED, f"{fileid} is not an open file")
    file = files[fileid]
    if not isinstance(file, SourceFile):
        try:
            with file.stream:
                text = _read_source(file.stream, file.name)
        except OSError as error:
            raise Fault(
                Throw.FILE_FAILED, f"{file.name}: {error.strerror or 'not open for reading'}"
            ) from None
        finally:
            del files[fileid]
        file = files[fileid] = files.pop(open_text(vm, file.name, text, os.path.abspath(file.name)))
    assert isinstance(file, SourceFile)
    return file.origin


@internal("close-source", "fileid --")
def close_source(vm: Machine, fileid: int) -> None:
    """Close a file that was being interpreted."""
    files = vm.files.open
    if isinstance(files.get(fileid), SourceFile):
        del files[fileid]


@internal("read-source", "-- flag")
def read_source(vm: Machine) -> bool:
    """Make the next line of the source file the input buffer. False at its end."""
    cells = vm.cells
    fileid = cells[at.FILE >> 3]
    if fileid == STDIN:
        line = vm.part(ConsoleLines).read()
        if line is None:
            return False
    else:
        file = vm.files.open.get(fileid)
        if not isinstance(file, SourceFile):
            return False
        position = file.stream.tell()
        line = file.stream.readline()
        if not line:
            return False
        line = line.removesuffix(b"\n")
        cells[at.LINE_POSITION >> 3] = position
        vm.store(at.LINE, cells[at.LINE >> 3] + 1)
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
    file.stream.seek(position)
    return True
