"""The table of open files, and the iors that say what went wrong with one."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable

from ..machine import layout as at
from ..machine.image import Image
from ..machine.throws import MEANINGS, Fault, Throw
from . import platform, signals
from .window import READ_AHEAD, ROOM, Window

FIRST_IOR = -512
_ERRNOS = 1000
_SPARE_DESCRIPTORS = 16


class Messages:
    """The text of each throw code. That of an ior names the file of its latest failure."""

    def __init__(self, image: Image) -> None:
        self.texts: dict[int, str] = {}
        self._image = image

    def ior(self, error: OSError, name: str) -> int:
        code = FIRST_IOR - (error.errno or errno.EIO)
        self.texts[code] = f"{name}: {error.strerror or error}"
        if error.errno == errno.ENOENT:
            self._image.cells[at.HAS_MISSED] = 0
        return code

    def text(self, code: int) -> str:
        if self._image.cells[at.HAS_MISSED]:
            missing = OSError(errno.ENOENT, os.strerror(errno.ENOENT))
            self.ior(missing, os.fsdecode(Window(self._image, at.STDERR).name))
        if code not in self.texts and 0 < FIRST_IOR - code < _ERRNOS:
            return os.strerror(FIRST_IOR - code)
        return self.texts.get(code) or MEANINGS.get(code, "uncaught exception")


class OpenFile:
    """What a file id stands for, buffered in its window. A kind of file fetches and delivers the bytes.

    Its methods raise OSError.
    """

    is_seekable = False

    def __init__(self, name: str, window: Window) -> None:
        self.name = name
        self.window = window

    def _fetch(self, count: int) -> bytes:
        """Some of the bytes that come next, up to that many. There are none only at the end."""
        raise OSError(errno.EBADF, "not open for reading")

    def _deliver(self, data: bytes, position: int) -> None:
        raise OSError(errno.EBADF, "not open for writing")

    def has_more(self, wanted: int = 1) -> bool:
        """Read ahead if need be. False at the end."""
        window = self.window
        if not window.unread:
            self.flush()
            window.show(self._fetch(min(max(wanted, READ_AHEAD), ROOM) if self.is_seekable else ROOM))
        return window.unread > 0

    def is_ready(self) -> bool:
        """Would `read` give a byte, or the end, at once?"""
        return True

    def read(self, count: int) -> bytes:
        """That many bytes, or fewer at the end."""
        data = bytearray()
        while len(data) < count and self.has_more(count - len(data)):
            data += self.window.take(count - len(data))
        return bytes(data)

    def read_line(self, room: int) -> bytes | None:
        """At most `room` bytes of a line, or None at the end. Its end is taken only if room is left."""
        if not self.has_more():
            return None
        window, line = self.window, bytearray()
        while len(line) < room and self.has_more():
            line += window.take(window.line_length(room - len(line)))
            if len(line) < room and window.unread:
                if window.take(1) == b"\r" and self.has_more() and window.ahead(1) == b"\n":
                    window.take(1)
                break
        return bytes(line)

    def write(self, data: bytes) -> None:
        window = self.window
        if window.end or not window.room or not window.add(data):
            self.flush()
            if not (self.is_seekable and window.room and window.add(data)):
                self._deliver(data, window.position)
                window.offset += len(data)

    def flush(self) -> None:
        """Deliver what waits, and drop what has been read ahead. What cannot be written is given up."""
        window = self.window
        if window.count:
            try:
                self._deliver(window.waiting(), window.offset)
            except OSError:
                window.count = 0
                raise
        if self.is_seekable or window.count:
            window.move_to(window.position)

    def close(self) -> None:
        self.flush()

    def abandon(self) -> None:
        """The machine is closing, and the program has left this open."""
        self.close()

    def position(self) -> int:
        if not self.is_seekable:
            raise OSError(errno.ESPIPE, "a pipe or a terminal has no position")
        return self.window.position

    def seek(self, position: int) -> None:
        self.position()
        self.flush()
        self.window.move_to(position)

    def size(self) -> int:
        return self.position()

    def resize(self, size: int) -> None:
        raise OSError(errno.EBADF, "not open for writing")


def _cell(fileid: int, which: int = at.WINDOW_OWNER) -> int:
    """The index in the tables of a cell of the id's window."""
    return fileid % at.WINDOWS * (at.WINDOW_SIZE // at.CELL) + which


class Files:
    """Open files by file id. Ids are never reused, so a stale one cannot reach another file.

    Native code may open and close plain files if there is an `adopt`, to make the object for one left open.
    """

    def __init__(self, image: Image) -> None:
        self.seen: dict[int, OpenFile] = {}  # All but those that only native code knows.
        self.adopt: Callable[[Window], OpenFile] | None = None
        self._image = image
        self._unasked = 0  # Files that may be opened before the host is asked again how many more it allows.
        self._last_seen = image.cells[at.LAST_FILE] = at.STDERR
        for fileid in (at.STDIN, at.STDOUT, at.STDERR):
            image.tables[_cell(fileid)] = fileid

    @property
    def open(self) -> dict[int, OpenFile]:
        if self.adopt and self._image.cells[at.UNSEEN_FILES]:
            self._take_over(self.adopt)
        return self.seen

    def _take_over(self, adopt: Callable[[Window], OpenFile]) -> None:
        image, last = self._image, self._image.cells[at.LAST_FILE]
        recent = range(max(self._last_seen, last - at.WINDOWS) + 1, last + 1)
        for fileid in sorted(
            image.tables[_cell(x)] for x in recent if image.tables[_cell(x, at.WINDOW_ACCESS)]
        ):
            window = Window(image, fileid)
            self.seen[fileid] = adopt(window)
            window.access = 0
        self._last_seen, self._unasked, image.cells[at.UNSEEN_FILES] = last, 0, 0

    def check_room(self) -> None:
        """Refuse one more file unless the system keeps some descriptors, to load its modules with."""
        cells, count = self._image.cells, len(self.open)
        if count >= at.MAX_OPEN_FILES:
            raise OSError(errno.EMFILE, f"the limit is {at.MAX_OPEN_FILES} open files")
        self._unasked -= 1
        if self._unasked < 0 and (limit := platform.descriptor_limit()):
            cells[at.LAST_DESCRIPTOR] = 0
            os.close(lowest_free := os.open(os.devnull, os.O_RDONLY))
            if (room := limit - lowest_free - 1 - _SPARE_DESCRIPTORS) <= 0:
                raise OSError(errno.EMFILE, f"too many open files: the host's limit is {limit}")
            self._unasked = min(room // 2, _SPARE_DESCRIPTORS // 2)
            if room > _SPARE_DESCRIPTORS and count < at.WINDOWS:
                cells[at.LAST_DESCRIPTOR] = limit - 2 * _SPARE_DESCRIPTORS

    def add(self, make: Callable[[Window], OpenFile], fileid: int = 0) -> int:
        """Make a file in a window, and give its id: a new one, or that of a file which it replaces."""
        image, files = self._image, self.open
        if not fileid:
            first = image.cells[at.LAST_FILE] + 1
            tried = range(first, first + at.WINDOWS * (len(files) < at.WINDOWS))
            fileid = next((x for x in tried if not image.tables[_cell(x)]), first)
        is_free = not image.tables[_cell(fileid)]
        window = Window(image, fileid) if is_free else Window()
        window.key = fileid
        try:
            files[fileid] = make(window)
        except BaseException:
            window.key = 0
            raise
        self._last_seen = image.cells[at.LAST_FILE] = max(fileid, image.cells[at.LAST_FILE])
        if is_free:
            image.tables[_cell(fileid)] = fileid
        return fileid

    def remove(self, fileid: int) -> None:
        """The id stands for nothing from now on. Its file must be closed before another is added."""
        if file := self.open.pop(fileid, None):
            file.window.key = 0
            if self._image.tables[_cell(fileid)] == fileid:
                self._image.tables[_cell(fileid)] = 0

    def flush(self, only_pipes: bool = False) -> None:
        waiting = [file for file in self.open.values() if file.window.count]
        self._each([file for file in waiting if not (only_pipes and file.is_seekable)], OpenFile.flush)

    def close(self) -> None:
        files, self.seen = list(self.open.values()), {}
        self._each(files, lambda file: file.abandon())

    def _each(self, files: list[OpenFile], action: Callable[[OpenFile], None]) -> None:
        failures = []
        for file in files:
            try:
                action(file)
            except OSError as error:
                signals.pass_on_handlers_error(error)
                failures.append(f"{file.name}: {error.strerror}")
        if failures:
            raise Fault(Throw.FILE_FAILED, "; ".join(failures))
