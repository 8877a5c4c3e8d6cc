"""Running Forth from Python, for the command and the Python interface alike.

However a run ends, the machine is left fit for the next. A run may start inside another, from a Python word.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress

from .. import native
from ..host import signals
from ..host.platform import has_room
from ..host.source_files import open_path, open_text
from ..machine import dictionary
from ..machine import layout as at
from ..machine.layout import Layout
from ..machine.throws import Bye, Fault, Stop, Throw, Uncaught
from ..source.text import printable
from . import boot

MAX_NESTING = 200
_SPARE_FRAMES = 150  # Of Python's stack: enough for the native tier to compile, and for a report.
_SPARE_CELLS = 32
_ROOM_FOR_PYTHON = 64 * at.MIB  # Of address space, if the host caps that.
_ROOM_TO_SPARE = 1024 * at.MIB


class ForthError(Exception):
    """A throw that no `catch` took. `str()` of it is the report that the command prints."""

    __module__ = "pyforth"

    code: int = 0
    """The throw code."""
    message: str = ""
    """What went wrong, such as `undefined word: foo`."""
    place: str | None = None
    """Where in the source, as `file:line:column`, if any source was being read."""
    callers: tuple[str, ...] = ()
    """The Forth words that were running, innermost first."""
    _detail = ""  # What the message adds to the meaning of the code.


class Runner:
    def __init__(
        self,
        memory: int | None,
        stacks: tuple[int, int],
        files: bool,
        include_path: list[str],
    ) -> None:
        """`stacks` has the sizes of the data and return stacks."""
        layout = (
            Layout(at.DEFAULT_MEMORY, *stacks, at.LARGE_HEAP) if memory is None else Layout(memory, *stacks)
        )
        if memory is None and not has_room(layout.size + _ROOM_TO_SPARE):
            layout = Layout(at.DEFAULT_MEMORY, *stacks)
        try:
            self.vm = vm = boot.start(layout)
        except (OSError, OverflowError) as error:
            raise _no_room(layout, getattr(error, "strerror", None) or error) from None
        if not has_room(_ROOM_FOR_PYTHON):
            vm.close()
            raise _no_room(layout, "too little address space would be left")
        self.depth = 0  # The number of runs under way.
        self.runs_after_bye = True  # If not, there is no need to tidy up after it.
        self._system_words: dict[str, int] = {}
        vm.files_allowed = files
        vm.sources.include_path = list(include_path)

    def attach(self, jit: str, log: bool = False) -> None:
        """Give the machine its native tiers, once it has its input and output."""
        native.attach(self.vm, jit, log)

    def listening(self, usual: object = signals.DEFAULT_CTRL_C) -> AbstractContextManager[None]:
        """Around whatever runs the program, so that signals reach it."""
        native.use_this_thread(self.vm)
        return signals.listening(self.vm.alarm, bool(self.vm.native), usual)

    def evaluate(self, text: bytes, name: str) -> None:
        self._interpret("run-text", lambda: open_text(self.vm, name, text))

    def include(self, path: str) -> None:
        self._interpret("run-program", lambda: open_path(self.vm, path))

    def _interpret(self, word: str, open_source: Callable[[], int]) -> None:
        vm = self.vm
        origins = vm.sources.origins
        known, here = len(origins), vm.fetch(at.DP)
        try:
            self.run_word(word, open_source())
        except (Fault, Uncaught) as failure:
            raise self.error_outside(failure) from None
        finally:
            if vm.fetch(at.DP) <= here and not self._compiled_from(known):
                del origins[known:]  # No place in the dictionary refers to this text.

    def _compiled_from(self, origin: int) -> bool:
        vm = self.vm
        with suppress(Fault):
            newest = vm.fetch(vm.fetch(at.LATEST) + at.PLACE)
            sources = vm.sources
            return bool(vm.fetch(at.STATE)) or sources.split(newest)[0] in sources.origins[origin:]
        return True

    def system_word(self, name: str) -> int:
        if name not in self._system_words:
            self._system_words[name] = dictionary.system_word(self.vm, name)
        return self._system_words[name]

    def run_word(self, name: str, *arguments: int) -> None:
        """Run one of the system's own words."""
        self.run(self.system_word(name), *arguments)

    def run(self, xt: int, *arguments: int) -> None:
        """Run xt. Raises ForthError, or Bye."""
        vm = self.vm
        if self.depth and (self.depth > MAX_NESTING or _python_stack_is_deep()):
            raise self.error(Fault(Throw.NESTED_TOO_DEEPLY, "Python and Forth call each other too deeply"))
        sp, fp, rp, lp = vm.sp, vm.fp, vm.rp, vm.lp
        handler, sources = vm.fetch(at.HANDLER), vm.fetch(at.SOURCE_DEPTH)
        controls = vm.fetch(self._variable("#controls")) if self.depth else 0
        vm.store(at.HANDLER, 0)
        self.depth += 1
        try:
            vm.push(*arguments)
            vm.run(xt)
            if vm.rp > rp:
                raise Bye(0)  # `quit` has emptied the return stack, so the outer runs cannot go on.
            if self.depth == 1:
                self.vm.flush()
        except BaseException as failure:
            error = self.error(failure) if isinstance(failure, Fault | Uncaught) else None
            vm.rp, vm.lp = rp, lp
            if not isinstance(failure, Bye):
                vm.sp, vm.fp = (sp, fp) if self.depth > 1 else (len(vm.data), len(vm.floats))
            if self.runs_after_bye or not isinstance(failure, Bye):
                self._abandon(sources, controls)
            if error is None:
                raise
            try:
                raise error from error.__cause__
            finally:
                del error  # Or this frame and the error would keep each other, and the machine, alive.
        finally:
            self.depth -= 1
            vm.rp, vm.lp = rp, lp
            vm.store(at.HANDLER, handler)
            if not self.depth:
                vm.faults.forget()

    def _variable(self, name: str) -> int:
        """The address of a system variable that the Forth sources declare."""
        return self.vm.fetch(self.system_word(name) + at.BODY)

    def transient(self, size: int) -> int:
        """The address of room for a temporary string. Unlike a run, it cannot be interrupted."""
        vm = self.vm
        if vm.sp < _SPARE_CELLS or vm.rp < _SPARE_CELLS:
            raise Fault(Throw.STACK_OVERFLOW if vm.sp < _SPARE_CELLS else Throw.RETURN_STACK_OVERFLOW)
        with vm.alarm.muted():
            vm.push(size)
            vm.run(self.system_word("transient"))
        return vm.pop()

    def _abandon(self, sources: int, controls: int) -> None:
        """Close the input sources, and drop the half-made definitions, of a run that ended early."""
        vm = self.vm
        sp, vm.sp = vm.sp, max(vm.sp, _SPARE_CELLS)
        vm.store(at.HANDLER, 0)
        vm.store(at.UNWINDING, 0)
        with vm.alarm.muted(), suppress(Fault, Stop):
            vm.push(sources)
            vm.run(self.system_word("abandon-sources"))
            if self.depth == 1:
                vm.run(self.system_word("reset-compiler"))
            elif vm.fetch(self._variable("#controls")) > controls:
                vm.push(controls)
                vm.run(self.system_word("abandon-controls"))
                vm.store(at.STATE, -bool(controls))
        vm.sp = sp

    def flush(self) -> None:
        """Write out what is pending after a run that ended early. Raises ForthError, or Bye."""
        try:
            self.vm.flush()
        except (Fault, Uncaught) as failure:
            raise self.error_outside(failure) from failure.__cause__

    def error_outside(self, failure: Fault | Uncaught) -> ForthError:
        """The error for what was raised while no Forth code ran."""
        signals.pass_on_handlers_error(failure)
        return self.error(Fault(failure.code, failure.detail))

    def error(self, failure: Fault | Uncaught) -> ForthError:
        if self.vm.memory.closed:
            assert isinstance(failure, Fault)
            message = printable(f"{self.vm.messages.text(failure.code)}: {failure.detail}")
            error = ForthError(f"pyforth: error: {message} ({failure.code})")
            error.code, error.message = failure.code, message
            return error
        from ..tools.report import report

        found = report(self.vm, failure)
        error = ForthError(str(found))
        error.code, error.message, error.callers = found.code, found.message, tuple(found.callers)
        error._detail = found.message.removeprefix(printable(self.vm.messages.text(found.code))).lstrip(": ")
        error.place = str(found.place) if found.place else None
        error.__cause__ = found.cause
        return error

    def close(self) -> None:
        """Write out what is pending, restore the terminal, and give back the memory."""
        vm = self.vm
        try:
            self.flush()
        finally:
            vm.input.release()
            try:
                vm.close()
            except Fault as fault:
                raise self.error(fault) from None


def _no_room(layout: Layout, cause: object) -> MemoryError:
    return MemoryError(f"cannot reserve {layout.size} bytes for memory and stacks: {cause}")


def _python_stack_is_deep() -> bool:
    try:
        sys._getframe(max(0, sys.getrecursionlimit() - _SPARE_FRAMES))
    except ValueError:
        return False
    return True
