"""The user's input and output devices, on plain byte streams. The REPL refines them for a terminal."""

from __future__ import annotations

import codecs
import os
import re
import stat
from collections.abc import Callable
from contextlib import suppress

from ..machine.alarm import Alarm
from ..machine.image import Image
from ..machine.layout import DIRECT_STREAMS, LAST_SENT, MAX_LINE, STDIN, STDOUT
from ..machine.throws import Bye, Fault, Throw
from ..source.text import TELLING_BYTES, not_valid, plain_lines, wide_encoding
from . import platform, signals, waiting
from .window import ROOM, Window

Writer = Callable[[bytes], object]
Reader = Callable[[], bytes]

PIPE_ROOM = 512  # What a pipe that is ready is sure to take without blocking.
_GRACE_SECONDS = 0.5  # How long a reader may take over output that is pending at the time limit.
_NAME = "standard input"


class Output:
    """Standard output, buffered in the image so that native code can add to it, and standard error."""

    def __init__(
        self, image: Image, out: Writer, err: Writer, buffered: bool = True, one_screen: bool = False
    ) -> None:
        self._cells = image.cells
        self._window = Window(image, STDOUT)
        self._window.key, self._window.room = STDOUT, ROOM * buffered
        self.out = out
        self.err = err
        self.one_screen = one_screen  # Do both streams show on a terminal?
        self.mid_line = False  # Does what was sent last leave a line unfinished?
        self.lost = False  # Has standard output refused anything?
        self.is_shared = False  # Are these the streams of the process, which a child would inherit?

    def let_native_code_send(self) -> None:
        """Only for the streams of the process, and with no time limit, which could not end such a write."""
        self._cells[DIRECT_STREAMS] = sum(1 << x for x in (1, 2) if not os.isatty(x))

    def write(self, data: bytes) -> None:
        if not self._window.add(data):
            self.flush(data)

    def print(self, text: str) -> None:
        self.write(text.encode(errors="surrogateescape"))

    def flush(self, more: bytes = b"") -> None:
        data = self._window.waiting() + more if self._window.count else more
        self._window.count = 0
        if last := self._cells[LAST_SENT]:
            self.mid_line, self._cells[LAST_SENT] = last - 1 != ord("\n"), 0
        if data:
            self.mid_line = not data.endswith(b"\n")
            try:
                _send(self.out, data, "standard output")
            except Fault as fault:
                self.lost |= fault.code == Throw.FILE_FAILED
                raise

    def start_line(self) -> None:
        """End an unfinished line."""
        self.flush()
        if self.mid_line:
            self.flush(b"\n")

    def write_error(self, data: bytes) -> None:
        self.flush()
        self._send_error(data)

    def print_error(self, text: str) -> None:
        """Print a message. On a terminal it starts on a line of its own."""
        self.flush()
        self.print_last_error(text)

    def print_last_error(self, text: str) -> None:
        """`print_error` for when standard output has failed, or the image is closed."""
        self._send_error(b"\n" * (self.one_screen and self.mid_line) + text.encode(errors="surrogateescape"))

    def _send_error(self, data: bytes) -> None:
        if self.one_screen and data:
            self.mid_line = not data.endswith(b"\n")
        _send(self.err, data, "standard error")


def _send(writer: Writer, data: bytes, name: str) -> None:
    try:
        writer(data)
    except BrokenPipeError as error:
        signals.pass_on_handlers_error(error)
        raise Bye(0) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise Fault(Throw.FILE_FAILED, f"cannot write {name}: {cause}") from None


def descriptor_writer(descriptor: int, alarm: Alarm) -> Writer:
    """A writer that Ctrl-C and the time limit can stop, even if nobody reads what it writes."""
    regular = stat.S_ISREG(os.fstat(descriptor).st_mode)

    def write(data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            size = len(rest)
            if alarm.deadline is not None and not regular:
                size = PIPE_ROOM
                waiting.wait_for(alarm, descriptor, writing=True, grace=_GRACE_SECONDS)
            try:
                rest = rest[alarm.blocking(os.write, descriptor, rest[:size]) :]
            except BlockingIOError:
                waiting.wait_for(alarm, descriptor, writing=True)

    return write


class Input:
    """The user input device. `read` gives the next bytes there are, or none at the end.

    What has arrived is lent to native code in a window, until Python next looks at `pending`.
    """

    def __init__(
        self,
        image: Image,
        alarm: Alarm,
        read: Reader,
        before: Callable[[], object],
        descriptor: int | None = None,
    ) -> None:
        self.alarm = alarm
        self.descriptor = descriptor
        self.window = Window(image, STDIN)
        self.window.key = STDIN
        self.ends_met = 0  # How often in a row `read_line` has found nothing more.
        self._pending = bytearray()
        self._read = read
        self._before = before  # What is to be done before it reads.
        self._is_source = False  # Once it holds a program, the stream is text, however it was saved.
        self._is_recoded = False
        self._source_lines = 0
        self._after_cr = False

    @property
    def pending(self) -> bytearray:
        """What has arrived, and has not been taken."""
        if self.window.unread:
            self._pending[:0] = self.window.take()
        return self._pending

    def lend(self, wait: bool = True) -> bool:
        """Put what has arrived into the window. False if there is nothing, even after waiting."""
        while wait and not self.pending and self._fill():
            pass
        self.window.show(self.take(ROOM))
        return self.window.unread > 0

    def read_source_line(self) -> bytes | None:
        """A line for the text interpreter, or None at the end of input."""
        if not self._is_source:
            self._is_source = True
            self._find_encoding()
        line = self.read_line()
        self._source_lines += 1
        try:
            return line and plain_lines(line, _NAME, self._source_lines)
        except Fault:
            self._give_up()
            raise

    def read_line(self) -> bytes | None:
        """A line for the program, without its end, or None at the end of input."""
        line_end = re.compile(rb"\r\n?|\n" if self._is_source else rb"\r?\n")
        searched = 0
        while not (found := line_end.search(self.pending, searched)):
            searched = max(0, len(self.pending) - 1)
            if searched > MAX_LINE:
                self._give_up()
                raise Fault(Throw.PARSED_STRING_OVERFLOW, f"line too long: the limit is {MAX_LINE} bytes")
            if not self._fill():
                self.ends_met = 0 if self.pending else self.ends_met + 1
                return self.take(len(self.pending)) or None
        self.ends_met = 0
        self._after_cr = found[0] == b"\r" and found.end() == len(self.pending)
        return self.take(found.end())[: found.start()]

    def key(self) -> int | None:
        """The next byte, or None at the end of input."""
        while not self.pending:
            if not self._fill():
                return None
        return self.take(1)[0]

    def key_ready(self, seconds: float = 0) -> bool:
        """Is there a byte for `key`, now or within that time?"""
        if not self.pending:
            self._before()
            if self._readable(seconds):
                self._fill()
        return bool(self.pending)

    def take(self, count: int) -> bytes:
        data = bytes(self.pending[:count])
        del self.pending[:count]
        return data

    def release(self) -> None:
        """Leave the device as it was found. It can still be read."""
        if self.descriptor is not None and self.pending and not self._is_recoded:
            with suppress(OSError):  # If it is a file, the next reader gets what this one has not taken.
                os.lseek(self.descriptor, -len(self.pending), os.SEEK_CUR)
                self.pending.clear()

    def _find_encoding(self) -> None:
        while len(self.pending) < TELLING_BYTES and not re.search(rb"[\r\n]", self.pending) and self._fill():
            pass
        if encoding := wide_encoding(bytes(self.pending[:TELLING_BYTES])):
            self._read = _as_utf8(self.take(len(self.pending)), self._read, encoding)
            self._is_recoded = True
            self._fill(wait=False)

    def _give_up(self) -> None:
        """Once a failure is reported, it counts as the end of input."""
        self._read, self.descriptor = bytes, None
        self.pending.clear()

    def _readable(self, seconds: float) -> bool:
        return self.descriptor is None or self.alarm.blocking(platform.is_ready, self.descriptor, seconds)

    def _fill(self, wait: bool = True) -> bool:
        """Read more. False at the end of input."""
        self._before()
        self.alarm.check()
        try:
            if wait and self.descriptor is not None:
                waiting.wait_for(self.alarm, self.descriptor)
            data = self._read()
        except (OSError, ValueError) as error:
            signals.pass_on_handlers_error(error)
            self._give_up()
            if isinstance(error, UnicodeDecodeError):
                raise not_valid(_NAME, error.encoding) from None
            cause = getattr(error, "strerror", None) or error
            raise Fault(Throw.CHARACTER_IO_FAILED, f"cannot read {_NAME}: {cause}") from None
        self.pending.extend(data.removeprefix(b"\n") if self._after_cr else data)
        self._after_cr = False
        return bool(data)


def _as_utf8(start: bytes, read: Reader, encoding: str) -> Reader:
    """A reader of the text that begins with `start`, and goes on with what `read` gives."""
    decoder = codecs.getincrementaldecoder(encoding)()
    first = [start]

    def read_text() -> bytes:
        while True:
            data = first.pop() if first else read()
            text = decoder.decode(data, final=not data)
            if text or not data:
                return text.encode()

    return read_text
