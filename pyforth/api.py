"""The public Python interface."""

from __future__ import annotations

from . import boot, native
from .machine import dictionary
from .machine import layout as at
from .machine.console import Input, Output, descriptor_writer
from .machine.layout import Layout
from .machine.text import plain_source
from .machine.throws import Fault, Uncaught
from .primitives import include


class ForthError(Exception):
    """A throw that no `catch` took."""

    def __init__(self, code: int, text: str) -> None:
        super().__init__(text)
        self.code = code


class Forth:
    """One Forth system."""

    def __init__(
        self,
        *,
        jit: str = "auto",
        memory: int = at.DEFAULT_MEMORY,
        data_stack: int = at.DEFAULT_STACK,
        return_stack: int = at.DEFAULT_STACK,
        jit_log: bool = False,
    ) -> None:
        import os

        vm = self._vm = boot.start(Layout(memory, data_stack, return_stack))
        vm.output = Output(vm, descriptor_writer(1), descriptor_writer(2), buffered=not os.isatty(1))
        vm.input = Input(vm.alarm, lambda: os.read(0, 1 << 16), 0)
        native.attach(vm, jit, jit_log)

    def evaluate(self, source: str, name: str = "<string>") -> None:
        text = plain_source(source.encode(errors="surrogateescape"), name)
        self._run("run-text", include.open_text(self._vm, name, text))

    def include(self, path: str) -> None:
        try:
            fileid = include.open_path(self._vm, path)
        except Fault as fault:
            raise self._error(fault) from None
        self._run("run-program", fileid)

    def close(self) -> None:
        self._vm.close()

    def _run(self, word: str, *arguments: int) -> None:
        vm = self._vm
        vm.push(*arguments)
        try:
            with vm.alarm.catching_ctrl_c():
                vm.run(dictionary.system_word(vm, word))
        except Uncaught as stop:
            raise self._error(stop) from None
        finally:
            vm.output.flush()

    def _error(self, error: Uncaught | Fault) -> ForthError:
        from .analysis.report import report

        return ForthError(error.code, str(report(self._vm, error)))
