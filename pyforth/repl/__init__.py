"""The terminal: a line editor in front of the kernel's own `quit` loop."""

from __future__ import annotations

import os
from collections import deque

from ..host import platform, signals
from ..host.machine import Machine
from ..host.terminal import Terminal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .editor import Editor

_CTRL_C = b"\x03"


def console(vm: Machine) -> Terminal:
    """The user input device, when standard input is a terminal."""
    return Terminal(vm, 0) if platform.is_dumb_terminal() or not os.isatty(1) else Repl(vm)


class Repl(Terminal):
    """Echo stays off while a line runs, so that what is typed meanwhile shows once, at the next prompt."""

    def __init__(self, vm: Machine) -> None:
        super().__init__(vm, 0)
        self._vm = vm
        self._editor: Editor | None = None
        self._entered: deque[str] = deque()  # The lines of a paste that have not run yet.

    def read_source_line(self) -> bytes | None:
        self.take_keys()
        self.output.start_line()
        pending = self.pending  # This takes back what native code was lent.
        if self._editor is None:
            from .editor import Editor

            self._editor = Editor(self._vm, pending)
        if not self._entered:
            self.alarm.check()
            text = self._editor.read()
            signals.resume_watching()
            if self.alarm.seconds_left() == 0:
                self.alarm.check()
            if text is None:
                return None
            self._entered += text.removesuffix("\n").split("\n")
            self._notice_early_ctrl_c()
        line = self._entered.popleft()
        self._editor.show(line)
        self.output.mid_line = True
        return line.encode(errors="surrogateescape")

    def _notice_early_ctrl_c(self) -> None:
        """One that came before the editor gave back the terminal is a mere byte, but means the same."""
        self.key_ready()
        if _CTRL_C in self.pending:
            self.take(self.pending.rindex(_CTRL_C) + 1)
            self.alarm.interrupt()

    def read_line(self) -> bytes | None:
        if self._entered:
            line = self._entered.popleft().encode(errors="surrogateescape")
            self.output.flush(line + b"\n")
            return line
        try:
            return super().read_line()
        finally:
            if self._editor:
                self.take_keys()

    def leave(self, for_good: bool) -> None:
        if self._editor:
            self._editor.restore_screen()
        super().leave(for_good)
