"""The editor's input, taken a line at a time from the same bytes that `key` and `accept` read."""

import asyncio
import codecs
import os
import re
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager

from prompt_toolkit.application import get_app
from prompt_toolkit.input.vt100 import Vt100Input
from prompt_toolkit.key_binding import KeyPress

from ..host import platform

_LINE = re.compile(rb"[^\r\n]*(\r\n?|\n)?")


class Keyboard(Vt100Input):
    """What is typed after Enter stays in `pending`, for whoever reads next: the program or the editor."""

    def __init__(self, pending: bytearray) -> None:
        super().__init__(sys.stdin)
        self._pending = pending
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._ended = False
        self._on_input: Callable[[], object] = tuple

    @property
    def closed(self) -> bool:
        return self._ended

    def attach(self, input_ready_callback: Callable[[], None]) -> AbstractContextManager[None]:
        self._on_input = input_ready_callback
        self._come_back()
        return super().attach(input_ready_callback)

    def read_keys(self) -> list[KeyPress]:
        if get_app().is_done:
            return []
        if not self._pending and platform.is_ready(self.fileno(), 0):
            try:
                self._pending += os.read(self.fileno(), 1 << 16)
                self._ended = not self._pending
            except OSError as error:
                self._ended = not isinstance(error, BlockingIOError)
        if found := _LINE.match(self._pending):
            line = bytes(found[0])
            del self._pending[: len(line)]
            self.vt100_parser.feed(self._decoder.decode(line.replace(b"\r\n", b"\r")))
        self._come_back()
        keys, self._buffer = self._buffer, []
        return keys

    def _come_back(self) -> None:
        if self._pending:
            asyncio.get_running_loop().call_later(0, self._on_input)  # After the history has loaded.
