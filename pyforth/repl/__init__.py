"""The terminal: a line editor in front of the kernel's own `quit` loop."""

from __future__ import annotations

import os
import re
from collections import deque

from ..host import platform, signals
from ..host.machine import Machine
from ..host.terminal import Terminal
from ..machine.throws import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .editor import Editor

_CTRL_C = b"\x03"
_CONTROL_KEY = re.compile(rb"[^\t\n\r -~\x80-\xff]")
_PASTE_SECONDS = 0.05  # The longest gap within one.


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
        self._unfinished: list[str] = []  # The lines that have run, since the last at which nothing was open.
        self._is_pasting = False  # Had more arrived when the last line began to run?
        self._errors = 0

    def read_source_line(self) -> bytes | None:
        from ..tools.structures import is_anything_open

        self.take_keys()
        self.output.start_line()
        pending = self.pending  # This takes back what native code was lent.
        if self._editor is None:
            from .editor import Editor

            self._editor = Editor(self._vm, pending)
        kept = self._stop_paste_after_error()
        if not is_anything_open(self._vm):
            self._unfinished.clear()
        if not self._entered:
            text = self._edit(self._editor, kept)
            if text is None:
                return None
            self._entered += text.removesuffix("\n").split("\n")
            self._notice_early_ctrl_c()
        line = self._entered.popleft()
        self._unfinished.append(line)
        self._is_pasting = bool(self._entered or self.pending)
        self._editor.show(line)
        self.output.mid_line = True
        return line.encode(errors="surrogateescape")

    def _edit(self, editor: Editor, text: str) -> str | None:
        from ..tools.report import QUIT
        from .editor import Abandon

        self.alarm.check()
        try:
            entered = editor.read(text)
        except Abandon:
            self._is_pasting = False
            self.output.print("abandoned\n")
            raise Fault(QUIT) from None
        finally:
            signals.resume_watching()
        if self.alarm.seconds_left() == 0:
            self.alarm.check()
        return entered

    def _stop_paste_after_error(self) -> str:
        """The lines that are not to run now, after those of the definition that the error has undone."""
        from ..tools.report import Reporter

        reporter = self._vm.part(Reporter)
        seen, self._errors = self._errors, reporter.count
        if seen == reporter.count or not self._is_pasting:
            return ""
        rest = "\n".join([*self._entered, self._take_typed_text()]).strip("\n")
        self._entered.clear()
        if not rest.strip():
            return ""
        self.output.print("The paste has stopped. Edit the rest and press Enter, or drop it with Ctrl-C.\n")
        self.output.flush()
        return "\n".join([*self._unfinished * reporter.ended_definition, rest])

    def _take_typed_text(self) -> str:
        """Some terminals do not mark a paste, which then arrives as keys."""
        while self._readable(_PASTE_SECONDS) and self._fill():
            pass
        key = _CONTROL_KEY.search(self.pending)
        text = self.take(key.start() if key else len(self.pending))
        return re.sub(r"\r\n?", "\n", text.decode(errors="surrogateescape"))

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
