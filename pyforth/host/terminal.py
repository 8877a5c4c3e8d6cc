"""Input from a terminal: single keys without echo, whole lines with it, and the modes put back after."""

from __future__ import annotations

import os
import signal
import sys
from contextlib import suppress

from ..machine.alarm import Alarm
from .console import Input, Output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

if sys.platform != "win32":
    import termios

    _LEAVING = (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT, signal.SIGTSTP)

_INPUT_FLAGS, _LOCAL_FLAGS, _CHARACTERS = 0, 3, 6


class Terminal(Input):
    """Once a program asks for a key, echo stays off until it asks for a line: a game shows no stray keys."""

    def __init__(self, alarm: Alarm, output: Output, descriptor: int) -> None:
        super().__init__(alarm, lambda: os.read(descriptor, 4096), descriptor)
        self.output = output
        self._terminal = descriptor
        self._found: list[Any] | None = None  # The modes to put back, while they are changed.
        self._guarded: list[int] = []

    def read_source_line(self) -> bytes | None:
        return self.read_line()

    def read_line(self) -> bytes | None:
        if self._found:
            while self._readable(0) and self._fill():
                pass
            self.release()
            self.pending[:] = self.pending.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if self.pending and self.output.one_screen:
            self.output.write(b"".join(self.pending.partition(b"\n")[:2]))  # It was typed unseen.
            self.output.flush()
        line = super().read_line()
        if line is not None:
            self.output.mid_line = False
        return line

    def key(self) -> int | None:
        self.take_keys()
        return super().key()

    def key_ready(self, seconds: float = 0) -> bool:
        self.take_keys()
        return super().key_ready(seconds)

    def take_keys(self) -> None:
        """Have each key come at once, unseen and unchanged. Ctrl-C still interrupts."""
        if sys.platform == "win32" or self._found:
            return
        with suppress(termios.error):
            found, modes = termios.tcgetattr(self._terminal), termios.tcgetattr(self._terminal)
            modes[_INPUT_FLAGS] &= ~termios.ICRNL
            modes[_LOCAL_FLAGS] &= ~(termios.ICANON | termios.ECHO)
            modes[_CHARACTERS][termios.VMIN], modes[_CHARACTERS][termios.VTIME] = 1, 0
            self._found = found
            self._guard()
            termios.tcsetattr(self._terminal, termios.TCSANOW, modes)

    def release(self) -> None:
        if sys.platform == "win32" or not self._found:
            return
        with suppress(termios.error):
            termios.tcsetattr(self._terminal, termios.TCSANOW, self._found)
        self._found = None
        with suppress(ValueError):
            while self._guarded:
                signal.signal(self._guarded.pop(), signal.SIG_DFL)

    def _guard(self) -> None:
        """Hear of the signals that would end or suspend the process with the modes still changed."""
        with suppress(ValueError):  # Only the main thread may.
            for number in _LEAVING:
                if signal.getsignal(number) == signal.SIG_DFL:
                    signal.signal(number, self._on_signal)
                    self._guarded.append(number)

    def _on_signal(self, number: int, frame: object) -> None:
        self.release()
        signal.raise_signal(number)
        self.take_keys()  # The process was only suspended, and now goes on.
