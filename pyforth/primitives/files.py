"""Files by name and by id. A failure of the host is an ior, whose message names the file and the cause."""

from __future__ import annotations

import errno
import os

from ..host import signals
from ..host.files import OpenFile
from ..host.machine import Machine
from ..host.source_files import SourceFile
from ..host.streams import Folder, StandardStreams, open_file
from ..machine import layout as at
from .declare import WordSet, gforth
from .include import path_at

file_access = WordSet("file")

# The values of r/o, r/w and w/o. `bin` sets the lowest bit, which changes nothing.
READ_ONLY, READ_WRITE, WRITE_ONLY = 0, 2, 4
_ACCESS = {READ_ONLY: os.O_RDONLY, READ_WRITE: os.O_RDWR, WRITE_ONLY: os.O_WRONLY}
_MAX_POSITION = (1 << 63) - 1


class Attempt:
    """One operation on a file. If it fails, the rest of the `with` is skipped and `ior` says why."""

    def __init__(self, vm: Machine) -> None:
        self.vm = vm
        self.name = ""
        self.ior = 0

    def __enter__(self) -> Attempt:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if not isinstance(error, OSError | ValueError | OverflowError):
            return False
        signals.pass_on_handlers_error(error)
        failure = error if isinstance(error, OSError) else OSError(errno.EINVAL, str(error))
        self.ior = self.vm.messages.ior(failure, self.name)
        return True

    def path(self, address: int, length: int) -> str:
        self.name = path_at(self.vm, address, length)
        self._check_allowed()
        return os.path.expanduser(self.name)

    def file(self, fileid: int) -> OpenFile:
        file = self.vm.files.open.get(fileid) or self.vm.part(StandardStreams).open.get(fileid)
        self.name = file.name if file else f"file id {fileid}"
        if not file:
            raise OSError(errno.EBADF, "not an open file")
        if isinstance(file, SourceFile):
            self._check_allowed()
        return file

    def _check_allowed(self) -> None:
        if not self.vm.files_allowed:
            raise OSError(errno.EACCES, "access to files is switched off")


def access_of(method: int) -> int:
    if method & ~1 not in _ACCESS:
        raise OSError(errno.EINVAL, f"{method} is not r/o, r/w or w/o")
    return _ACCESS[method & ~1]


def _position(position: int) -> int:
    if position > _MAX_POSITION:
        raise OSError(errno.EINVAL, f"no file can be {position} bytes long")
    return position


def _source_position(vm: Machine, fileid: int, file: OpenFile) -> int | None:
    """Where the file stands, if it is the one being interpreted."""
    return file.position() if isinstance(file, SourceFile) and fileid == vm.fetch(at.FILE) else None


def _count_lines(vm: Machine, file: OpenFile, start: int | None) -> None:
    """Keep the line number right when a program moves on from `start` in the file being interpreted."""
    if start is not None and isinstance(file, SourceFile):
        vm.store(at.LINE, vm.fetch(at.LINE) + file.lines_from(start))


# Files by name.


def _open(vm: Machine, address: int, length: int, method: int, creation: int) -> tuple[int, int]:
    fileid = 0
    with Attempt(vm) as attempt:
        path = attempt.path(address, length)
        access = access_of(method)
        vm.files.check_room()
        fileid = vm.files.add(lambda window: open_file(vm, window, path, access, creation))
    return fileid, attempt.ior


@file_access("open-file", "c-addr u fam -- fileid ior")
def open_existing(vm: Machine, address: int, length: int, method: int) -> tuple[int, int]:
    """Open a file that exists, at its start."""
    return _open(vm, address, length, method, 0)


@file_access("create-file", "c-addr u fam -- fileid ior")
def create(vm: Machine, address: int, length: int, method: int) -> tuple[int, int]:
    """Make a file, or empty the one of that name, and open it."""
    return _open(vm, address, length, method, os.O_CREAT | os.O_TRUNC)


@file_access("delete-file", "c-addr u -- ior")
def delete(vm: Machine, address: int, length: int) -> int:
    """Delete the named file."""
    with Attempt(vm) as attempt:
        path = attempt.path(address, length)
        vm.check_change()
        os.remove(path)
    return attempt.ior


@file_access("rename-file", "c-addr1 u1 c-addr2 u2 -- ior")
def rename(vm: Machine, address1: int, length1: int, address2: int, length2: int) -> int:
    """Give the file with the first name the second, in place of any file that has it."""
    with Attempt(vm) as attempt:
        old, new = attempt.path(address1, length1), attempt.path(address2, length2)
        attempt.name = f"{old} to {new}"
        vm.check_change()
        os.replace(old, new)
    return attempt.ior


@file_access("file-status", "c-addr u -- x ior")
def status(vm: Machine, address: int, length: int) -> tuple[int, int]:
    """The ior is 0 if the named file exists, and x is then the widest of r/o, w/o and r/w that it allows."""
    method = READ_ONLY
    with Attempt(vm) as attempt:
        path = attempt.path(address, length)
        os.stat(path)
        if os.access(path, os.W_OK):
            method = READ_WRITE if os.access(path, os.R_OK) else WRITE_ONLY
    return method, attempt.ior


@gforth("open-dir", "c-addr u -- dirid ior")
def open_folder(vm: Machine, address: int, length: int) -> tuple[int, int]:
    """Open a folder, for `read-dir` to give the names in it, in order."""
    fileid = 0
    with Attempt(vm) as attempt:
        path = attempt.path(address, length)
        vm.files.check_room()
        fileid = vm.files.add(lambda window: Folder(window, path))
    return fileid, attempt.ior


# Open files.


@file_access("close-file", "fileid -- ior")
def close(vm: Machine, fileid: int) -> int:
    """Write out what is pending, and close the file."""
    with Attempt(vm) as attempt:
        file = attempt.file(fileid)
        vm.files.remove(fileid)
        file.close()
    return attempt.ior


@file_access("flush-file", "fileid -- ior")
def flush(vm: Machine, fileid: int) -> int:
    """Hand what has been written to the operating system, and drop what has been read ahead."""
    with Attempt(vm) as attempt:
        attempt.file(fileid).flush()
    return attempt.ior


@file_access("read-file", "c-addr u1 fileid -- u2 ior")
def read(vm: Machine, address: int, room: int, fileid: int) -> tuple[int, int]:
    """Read u1 bytes, or fewer at the end of the file. u2 is the number read."""
    vm.check_write(address, room)
    count = 0
    with Attempt(vm) as attempt:
        file = attempt.file(fileid)
        start = _source_position(vm, fileid, file)
        while count < room:
            wanted = min(room - count, at.MIB)
            data = file.read(wanted)
            vm.write(address + count, data)
            count += len(data)
            if len(data) < wanted:
                break
        _count_lines(vm, file, start)
    return count, attempt.ior


@file_access("read-line", "c-addr u1 fileid -- u2 flag ior")
def read_line(vm: Machine, address: int, room: int, fileid: int) -> tuple[int, bool, int]:
    """Read a line, without its end; if u2 is u1, there is more of it. The flag is false at end of file."""
    vm.check_write(address, room)
    line = None
    with Attempt(vm) as attempt:
        file = attempt.file(fileid)
        start = _source_position(vm, fileid, file)
        line = file.read_line(room)
        _count_lines(vm, file, start)
    vm.write(address, line or b"")
    return len(line or b""), line is not None, attempt.ior


@gforth("file-eof?", "fileid -- flag")
def at_end(vm: Machine, fileid: int) -> bool:
    """Is there nothing more that can be read from the file?"""
    has_more = False
    with Attempt(vm) as attempt:
        has_more = attempt.file(fileid).has_more()
    return not has_more


@gforth("key?-file", "fileid -- flag")
def is_ready(vm: Machine, fileid: int) -> bool:
    """Is there a byte that can be read from the file at once?"""
    has_more = False
    with Attempt(vm) as attempt:
        file = attempt.file(fileid)
        has_more = file.is_ready() and file.has_more()
    return has_more and not attempt.ior


def _write(vm: Machine, address: int, length: int, fileid: int, ending: bytes) -> int:
    """The ending goes with the last piece, so that a pipe's reader gets a line whole."""
    pieces = vm.pieces(address, length)
    with Attempt(vm) as attempt:
        file = attempt.file(fileid)
        for piece in pieces:
            length -= len(piece)
            file.write(piece if length else piece + ending)
    return attempt.ior


@file_access("write-file", "c-addr u fileid -- ior")
def write(vm: Machine, address: int, length: int, fileid: int) -> int:
    """Write a string."""
    return _write(vm, address, length, fileid, b"")


@file_access("write-line", "c-addr u fileid -- ior")
def write_line(vm: Machine, address: int, length: int, fileid: int) -> int:
    """Write a string and a line feed."""
    return _write(vm, address, length, fileid, b"\n")


@file_access("file-position", "fileid -- ud ior")
def tell(vm: Machine, fileid: int) -> tuple[int, int]:
    """The offset at which the file is next read or written."""
    position = 0
    with Attempt(vm) as attempt:
        position = attempt.file(fileid).position()
    return position, attempt.ior


@file_access("reposition-file", "ud fileid -- ior")
def seek(vm: Machine, position: int, fileid: int) -> int:
    """Set the offset at which the file is next read or written."""
    with Attempt(vm) as attempt:
        file = attempt.file(fileid)
        start = _source_position(vm, fileid, file)
        file.seek(_position(position))
        _count_lines(vm, file, start)
    return attempt.ior


@file_access("file-size", "fileid -- ud ior")
def measure(vm: Machine, fileid: int) -> tuple[int, int]:
    """The size of the file in bytes."""
    size = 0
    with Attempt(vm) as attempt:
        size = attempt.file(fileid).size()
    return size, attempt.ior


@file_access("resize-file", "ud fileid -- ior")
def resize(vm: Machine, size: int, fileid: int) -> int:
    """Cut the file to ud bytes, or extend it with zeros."""
    with Attempt(vm) as attempt:
        attempt.file(fileid).resize(_position(size))
    return attempt.ior
