"""The one owner of a terminal's modes: single keys without echo, whole lines with it, and all put back."""

from __future__ import annotations

import os
from contextlib import suppress

from . import platform, signals
from .console import Input
from .machine import Machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_INPUT_FLAGS, _LOCAL_FLAGS, _CHARACTERS = 0, 3, 6


class Terminal(Input, signals.Guard):
    """Once a program asks for a key, echo stays off until it asks for a line: a game shows no stray keys."""

    def __init__(self, vm: Machine, descriptor: int) -> None:
        super().__init__(vm, vm.alarm, lambda: os.read(descriptor, 4096), vm.before_reading, descriptor)
        self.output = vm.output
        self._terminal = descriptor
        self._found: list[Any] | None = None  # The modes to put back, while they are changed.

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

    def lend(self, wait: bool = True) -> bool:
        """Only for the words that read files, and they get whole lines, edited."""
        if wait and not self.pending and (line := self.read_line()) is not None:
            self.pending[:0] = line + b"\n"
        return wait and super().lend(wait=False)

    def key(self) -> int | None:
        self.take_keys()
        return super().key()

    def key_ready(self, seconds: float = 0) -> bool:
        self.take_keys()
        return super().key_ready(seconds)

    def take_keys(self) -> None:
        """Have each key come at once, unseen and unchanged. Ctrl-C still interrupts."""
        if platform.is_windows() or self._found:
            return
        import termios

        with suppress(termios.error):
            found, modes = termios.tcgetattr(self._terminal), termios.tcgetattr(self._terminal)
            modes[_INPUT_FLAGS] &= ~termios.ICRNL
            modes[_LOCAL_FLAGS] &= ~(termios.ICANON | termios.ECHO)
            modes[_CHARACTERS][termios.VMIN], modes[_CHARACTERS][termios.VTIME] = 1, 0
            if not self._is_ours():
                termios.tcdrain(self._terminal)  # This suspends a job until it is in the foreground.
                if self._is_ours():
                    self.take_keys()
                return
            self._found = found
            signals.add_guard(self)
            termios.tcsetattr(self._terminal, termios.TCSANOW, modes)

    def release(self) -> None:
        self._put_back()
        signals.remove_guard(self)

    def leave(self, for_good: bool) -> None:
        self._put_back()

    def come_back(self) -> None:
        if self._is_ours():
            self.take_keys()

    def _put_back(self) -> None:
        if self._found and self._is_ours():
            import termios

            with suppress(termios.error):
                termios.tcsetattr(self._terminal, termios.TCSANOW, self._found)
        self._found = None

    def _is_ours(self) -> bool:
        """It is not, while the process is a job in the background."""
        try:
            return os.tcgetpgrp(self._terminal) == os.getpgrp()
        except OSError:
            return True
