"""A Forth system that runs the cells of a notebook, for the kernel and the magic alike."""

import codecs
import sys
from collections.abc import Callable

from ..embed.forth import Forth
from ..host.console import Input, Output, Writer
from ..host.machine import Machine
from ..host.source_files import open_text
from ..host.terminal import Terminal
from ..machine.throws import Fault, Throw
from ..tools.stepper import stacks_text


class NotebookForth(Forth):
    """`ask` gets a line from the user, as Python's `input` does."""

    def __init__(self, ask: Callable[[], str]) -> None:
        super().__init__(host=True)
        vm = self._vm
        if not isinstance(vm.input, Terminal):
            # A notebook's streams gather what they are given, and send it on several times a second.
            vm.output = Output(vm, _writer("stdout"), _writer("stderr"), buffered=False)
            vm.input = _Questions(vm, ask)

    def _run_cell(self, code: str, name: str) -> str:
        """Run it as a file, which must finish what it begins. Give the stacks, unless they are empty."""
        vm = self._vm
        with self._running():
            self._runner.run_word("run-program", open_text(vm, name, code.encode(errors="replace")))
        with self._using():
            return stacks_text(vm) if vm.depth or vm.fp < len(vm.floats) else ""


def _writer(name: str) -> Writer:
    decoder = codecs.getincrementaldecoder("utf-8")("replace")  # A character may come in pieces.
    return lambda data: getattr(sys, name).write(decoder.decode(data))


class _Questions(Input):
    """Each line of input is a question to the user."""

    def __init__(self, vm: Machine, ask: Callable[[], str]) -> None:
        super().__init__(vm, vm.alarm, self._answer, vm.before_reading)
        self._ask = ask

    def _answer(self) -> bytes:
        try:
            with self.alarm.in_host():  # ipykernel lets only a KeyboardInterrupt end the wait.
                return self._ask().encode(errors="replace") + b"\n"
        except KeyboardInterrupt:
            raise Fault(Throw.USER_INTERRUPT) from None
        except EOFError:
            return b""
        except NotImplementedError:
            raise Fault(Throw.CHARACTER_IO_FAILED, "this notebook is run with nobody to give input") from None

    def key_ready(self, seconds: float = 0) -> bool:
        return bool(self.pending)

    def release(self) -> None:
        """What one cell leaves of an answer is not meant for the next."""
        self.pending.clear()
