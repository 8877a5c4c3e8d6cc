"""The line editor: the line, the menu of completions under it, and the bottom line."""

import asyncio
import os
import re
import sys
from contextlib import suppress

from prompt_toolkit.application import Application
from prompt_toolkit.buffer import Buffer, CompletionState
from prompt_toolkit.completion import Completion
from prompt_toolkit.data_structures import Size
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, has_completions, has_focus, is_searching
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import (
    AnyContainer,
    BufferControl,
    FormattedTextControl,
    HSplit,
    Layout,
    VSplit,
    Window,
)
from prompt_toolkit.layout.menus import CompletionsMenu
from prompt_toolkit.output import ColorDepth, Output, create_output
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.renderer import print_formatted_text
from prompt_toolkit.search import accept_search
from prompt_toolkit.styles import Style
from prompt_toolkit.widgets import SearchToolbar

from ..host import platform
from ..host.machine import Machine
from ..source.text import printable
from ..tools.colour import find_word
from ..tools.completion import stack_comment
from ..tools.structures import is_anything_open
from .colour import COLOURS, Colours
from .completion import completions
from .history import StoredHistory, history_path
from .status import Status

_MENU_ROWS = 8
_PLAIN_MENU = "bg:default fg:default"
_STYLES = {
    "status": "reverse",
    "completion-menu": _PLAIN_MENU,
    "completion-menu.completion.current": f"{_PLAIN_MENU} reverse",
    "completion-menu.meta.completion": _PLAIN_MENU,
    "completion-menu.meta.completion.current": f"{_PLAIN_MENU} reverse",
    "scrollbar.background": _PLAIN_MENU,
    "scrollbar.button": f"{_PLAIN_MENU} reverse",
}


class Abandon(Exception):
    """The user wants to give up the open definition or `[if]`."""


class Editor:
    def __init__(self, vm: Machine, pending: bytearray) -> None:
        self._vm = vm
        self._colours = Colours(vm)
        self._status = Status(vm)
        self._buffer = Buffer(history=StoredHistory(history_path()), multiline=True)
        plain = bool(os.environ.get("NO_COLOR"))
        self._style = Style.from_dict(_STYLES if plain else _STYLES | COLOURS)
        self._depth = ColorDepth.DEPTH_1_BIT if plain else ColorDepth.DEPTH_4_BIT
        self._screen = _screen()
        keyboard = None
        if not platform.is_windows():
            from .keyboard import Keyboard

            keyboard = Keyboard(pending)
        self._app: Application[str | None] = Application(
            self._layout(),
            self._style,
            key_bindings=self._keys(),
            color_depth=self._depth,
            erase_when_done=True,
            input=keyboard,
            output=self._screen,
        )

    def read(self, text: str = "") -> str | None:
        """What the user makes of the text, which may be several lines; or None to leave.

        It is gone from the screen. Ctrl-C in an open definition raises Abandon.
        """
        self._status = Status(self._vm)
        self._buffer.reset(Document(text, 0))
        try:
            return self._app.run(self._set_time_limit)
        except (EOFError, OSError):
            return None

    def show(self, line: str) -> None:
        """Print a line that is about to run, and stay on it for the output."""
        pieces = [(piece[0], printable(piece[1])) for piece in self._colours.entered(line.expandtabs(4))]
        with suppress(OSError):
            print_formatted_text(self._screen, [*pieces, ("", " ")], self._style, color_depth=self._depth)

    def restore_screen(self) -> None:
        """Undo the editor's settings of the terminal, for a signal that ends the process."""
        if self._app.is_running:
            with suppress(OSError, RuntimeError):
                self._app.renderer.erase()

    def _set_time_limit(self) -> None:
        async def leave_after(seconds: float) -> None:
            await asyncio.sleep(seconds + 0.001)
            self._leave(None)

        if (seconds := self._vm.alarm.seconds_left()) is not None:
            self._app.create_background_task(leave_after(seconds))

    def _leave(self, result: str | None) -> None:
        if not self._app.is_done:
            self._app.exit(result=result)

    def _layout(self) -> Layout:
        search = SearchToolbar(
            backward_search_prompt="search back: ", forward_search_prompt="search on: ", ignore_case=True
        )
        line = BufferControl(
            self._buffer, lexer=self._colours, search_buffer_control=search.control, preview_search=True
        )
        rows: list[AnyContainer] = [
            Window(line, wrap_lines=True, dont_extend_height=True),
            search,
            VSplit([CompletionsMenu(_MENU_ROWS), Window(height=0)]),
            Window(FormattedTextControl(self._bottom_line), height=1, style="class:status"),
        ]
        return Layout(HSplit(rows), line)

    def _bottom_line(self) -> str:
        words = self._buffer.document.current_line_before_cursor.split()
        nt = find_word(self._vm, words[-1]) if words else 0
        comment = stack_comment(self._vm, nt) if nt else ""
        return self._status.line(
            self._screen.get_size().columns, comment and f"{printable(words[-1])} {comment}"
        )

    def _keys(self) -> KeyBindings:
        keys, buffer = KeyBindings(), self._buffer
        editing = has_focus(buffer)
        empty = Condition(lambda: not buffer.text)
        chosen = Condition(lambda: bool(buffer.complete_state and buffer.complete_state.current_completion))
        keys.add("enter", filter=editing & ~chosen)(self._enter)
        keys.add("enter", filter=editing & chosen)(self._choose)
        keys.add("enter", filter=is_searching)(self._enter)
        keys.add("escape", "enter", filter=editing)(lambda event: buffer.newline())
        keys.add("tab", filter=editing & ~has_completions)(self._complete)
        keys.add("tab", filter=editing & has_completions)(lambda event: buffer.complete_next())
        keys.add("c-c", filter=editing)(self._clear)
        keys.add("<sigint>")(self._clear)
        keys.add("c-d", filter=editing & empty)(lambda event: self._leave(None))
        keys.add("c-z")(lambda event: self._app.suspend_to_background())
        for key in ("left", "right", "home", "end", "tab"):
            keys.add(key, filter=is_searching)(lambda event: accept_search())
        return keys

    def _enter(self, event: KeyPressEvent) -> None:
        if is_searching():
            accept_search()
        if self._buffer.text.strip():
            self._buffer.append_to_history()
        self._leave(self._buffer.text)

    def _clear(self, event: KeyPressEvent) -> None:
        self._buffer.history_forward(count=sys.maxsize)
        self._buffer.exit_selection()
        self._buffer.text = ""
        if is_anything_open(self._vm) and not self._app.is_done:
            self._app.exit(exception=Abandon())

    def _choose(self, event: KeyPressEvent) -> None:
        self._buffer.complete_state = None
        self._buffer.insert_text(_gap_after(self._buffer.document.text_before_cursor))

    def _complete(self, event: KeyPressEvent) -> None:
        """Add what all completions share, and list them if there are several."""
        buffer = self._buffer
        before = buffer.document.text_before_cursor
        found = completions(self._vm, before)
        if len(found) == 1:
            text = found[0].text
            buffer.apply_completion(Completion(text + _gap_after(before + text), found[0].start_position))
        elif found:
            shared = os.path.commonprefix([completion.text for completion in found])
            if len(shared) > -found[0].start_position:
                buffer.apply_completion(Completion(shared, found[0].start_position))
                found = completions(self._vm, buffer.document.text_before_cursor)
            buffer.complete_state = CompletionState(buffer.document, found)
        elif not before[-1:].strip():
            buffer.insert_text("  ")


def _gap_after(text: str) -> str:
    """A space after a completed word or file, but none after a folder."""
    return "" if re.search(r"(?i)\b(include|require|use)\s+\S*/$", text) else " "


def _screen() -> Output:
    if platform.is_windows():
        return create_output()

    def size() -> Size:
        columns = rows = 0
        with suppress(OSError):
            columns, rows = os.get_terminal_size(1)
        return Size(rows or 24, columns or 80)

    # No cursor position requests: a late answer would reach the program as keys.
    stream = open(1, "w", encoding="utf-8", closefd=False)  # noqa: SIM115
    return Vt100_Output(stream, size, os.environ.get("TERM"), enable_cpr=False)
