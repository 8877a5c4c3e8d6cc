"""Source files while they are interpreted. Each is read whole, so it holds no descriptor."""

from __future__ import annotations

import os

from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..source.text import as_utf8, plain_source, text_end, wide_encoding
from .files import OpenFile
from .machine import Machine
from .streams import open_file
from .window import ROOM, Window


class SourceFile(OpenFile):
    """To the words for files it is the file as it was saved, unless that was in UTF-16 or UTF-32."""

    is_seekable = True

    def __init__(self, window: Window, name: str, data: bytes, start: int, outer: SourceFile | None) -> None:
        super().__init__(name, window)
        self.origin = 0
        self.depth: int = 1 + (outer.depth if outer else 0)
        self.nested_text: int = len(data) + (outer.nested_text if outer else 0)
        self._data = data
        self._end = text_end(data)
        self._key = window.key = -window.key
        window.move_to(start)

    def _fetch(self, count: int) -> bytes:
        """The window, from which native code takes lines, never reaches across the end of the text."""
        start = self.window.position
        self.window.key = self._key if start < self._end else 0
        return self._data[start : min(start + ROOM, self._end if start < self._end else len(self._data))]

    def size(self) -> int:
        return len(self._data)

    def next_line(self) -> bytes | None:
        left = self._end - self.position()
        return self.read_line(left) if left > 0 else None

    def lines_from(self, start: int) -> int:
        """How many line ends lie between a position and the present one; negative if that is before it."""
        low, high = sorted((start, self.position()))
        count = self._data.count
        ends = count(b"\n", low, high) + count(b"\r", low, high) - count(b"\r\n", low, high + 1)
        return ends if start == low else -ends


def open_text(vm: Machine, name: str, data: bytes, path: str = "", start: int = 0, fileid: int = 0) -> int:
    """A file id from which `include-file` can interpret the data, from a position on."""
    outer = next((file for file in reversed(vm.files.open.values()) if isinstance(file, SourceFile)), None)
    if outer and outer.depth >= at.MAX_INCLUDES:
        raise Fault(Throw.NESTED_TOO_DEEPLY, f"{name}: the limit is {at.MAX_INCLUDES} nested includes")
    if outer and outer.nested_text + len(data) > at.MAX_NESTED_TEXT:
        raise Fault(
            Throw.NESTED_TOO_DEEPLY, f"{name}: the limit is {at.MAX_NESTED_TEXT} bytes of nested files"
        )
    rest = as_utf8(data[start:], name)
    origin = vm.sources.add(name, path, plain_source(rest, name))

    def make(window: Window) -> SourceFile:
        file = SourceFile(window, name, data[:start] + rest, start, outer)
        file.origin = origin
        return file

    return vm.files.add(make, fileid)


def open_path(vm: Machine, path: str) -> int:
    """A file id for the source file at exactly that path."""
    real = path if "\0" in path else os.path.realpath(path)
    data = vm.sources.unsaved[real] if real in vm.sources.unsaved else _saved_text(vm, path)
    vm.sources.included.setdefault(real, vm.fetch(at.DP))
    return open_text(vm, path, data, os.path.abspath(path))


def _saved_text(vm: Machine, path: str) -> bytes:
    try:
        file = open_file(vm, Window(), path, os.O_RDONLY)
        try:
            return _read(file)
        finally:
            file.close()
    except FileNotFoundError:
        raise Fault(Throw.NO_SUCH_FILE, path) from None
    except IsADirectoryError:
        raise Fault(Throw.FILE_FAILED, f"{path} is a folder (directory), not a file") from None
    except (OSError, ValueError) as error:
        raise Fault(Throw.FILE_FAILED, f"{path}: {getattr(error, 'strerror', error)}") from None


def reopen(vm: Machine, fileid: int) -> None:
    """Make an open file a source, to be interpreted from where it stands."""
    file = vm.files.open[fileid]
    vm.files.remove(fileid)
    try:
        try:
            start = file.position() if file.is_seekable and file.position() <= at.MAX_FILE else 0
            data = _read(file)
            if start:
                file.seek(0)
                data = file.read(start).ljust(start) + data
        finally:
            file.close()
    except OSError as error:
        raise Fault(Throw.FILE_FAILED, f"{file.name}: {error.strerror}") from None
    open_text(vm, file.name, data, os.path.abspath(file.name), start, fileid)


def _read(file: OpenFile) -> bytes:
    """The first piece is all of most files, and enough of a binary one."""
    data = file.read(at.MIB)
    if len(data) == at.MIB and (b"\0" not in data or wide_encoding(data)):
        data += file.read(at.MAX_FILE + 1 - len(data))
    if len(data) > at.MAX_FILE:
        raise Fault(Throw.FILE_FAILED, f"{file.name} is too long: the limit is {at.MAX_FILE} bytes of source")
    return data
