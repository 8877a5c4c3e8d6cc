"""Running Forth from Python, for the command and the Python interface alike.

However a run ends, the machine is left fit for the next. A run may start inside another, from a Python word.
"""

from __future__ import annotations

import _thread
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

from .. import native
from ..host import signals, waiting
from ..host.platform import has_room
from ..host.source_files import open_path, open_text
from ..machine import dictionary
from ..machine import layout as at
from ..machine.layout import BLOCK_CLOCK, Layout
from ..machine.throws import Bye, Fault, Stop, Throw, Uncaught
from ..machine.throws import ForthError as ForthError
from ..source.text import printable
from . import boot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..bridge.calls import Calls
    from ..bridge.functions import Action
    from ..bridge.library import Library
    from ..native.tier import Tier
    from ..primitives.python import Word

MAX_NESTING = 200
_SPARE_FRAMES = 150  # Of Python's stack: enough for the native tier to compile, and for a report.
_SPARE_CELLS = 32
_ROOM_FOR_PYTHON = 64 * at.MIB  # Of address space, if the host caps that.
_ROOM_TO_SPARE = 1024 * at.MIB
_NO_RUN = (0, 0, 0)
_HANDLER = at.HANDLER >> 3
_OUTPUT = at.STDOUT * at.WINDOW_SIZE // at.CELL + at.WINDOW_COUNT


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
        self.timeout: float | None = None  # Of each outermost `running`.
        self._system_words: dict[str, int] = {}
        self._controls = vm.fetch(self.system_word("#controls") + at.BODY) >> 3
        self._tier: Tier | None = None
        self._calls: Calls | None = None
        self._library: Library | None = None
        self._thread = _thread.get_ident()
        vm.python_library = self._library_word
        vm.files_allowed = files
        vm.sources.include_path = list(include_path)

    def attach(self, jit: str, log: bool = False) -> None:
        """Give the machine its native tiers, once it has its input and output."""
        self._tier = native.attach(self.vm, jit, log)

    def listening(self, usual: object = signals.DEFAULT_CTRL_C) -> AbstractContextManager[None]:
        """Around whatever runs the program, so that signals reach it."""
        native.use_this_thread(self.vm)
        return signals.listening(self.vm.alarm, bool(self.vm.native), usual)

    @contextmanager
    def running(self) -> Iterator[None]:
        """Around a call from Python code. `bye` ends it, and any calls that it is nested in."""
        if self.depth:
            from ..primitives.host_code import flush_pythons_output

            flush_pythons_output(self.vm)
            yield
            return
        with self.listening(), waiting.time_limit(self.vm.alarm, self.timeout):
            try:
                yield
            except Bye:
                self.flush()
            except BaseException:
                with suppress(ForthError):
                    self.flush()
                raise
            finally:
                self.vm.input.release()

    # The bridge to Python, which most runs never need.

    def calls(self) -> Calls:
        if not self._calls:
            from ..bridge.calls import Calls

            self._calls = Calls(self.vm, self.call, self._take_turn, self.take_registers)
        return self._calls

    def _library_word(self, name: str) -> Word:
        if not self._library:
            from ..bridge.library import Library

            self._library = Library(self.vm, self.calls())
        return self._library.word(name)

    def transient(self, size: int) -> int:
        """The address of room for a temporary string."""
        return self.calls().values.transient(size)

    def take_registers(self) -> None:
        """Before the stacks are used from inside a Python word, which native code may have called."""
        if self._tier and self._tier.python_door:
            self._tier.python_door.take_back()

    def _take_turn(self, action: Action, subject: Any, arguments: tuple[Any, ...]) -> Any:
        """The command has no lock. Its program's own thread may call back, while that is in a Python word."""
        alarm = self.vm.alarm
        if not (self.depth and alarm.is_in_host and _thread.get_ident() == self._thread):
            raise RuntimeError(
                "a function from xt>py runs only inside a Python word, in the program's thread"
            )
        self.take_registers()
        try:
            alarm.is_in_host = False
            return action(subject, arguments)
        except (Fault, Uncaught) as failure:
            raise self.error_outside(failure) from None
        finally:
            alarm.is_in_host = True

    # Runs.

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

        def begin() -> None:
            self.vm.push(*arguments)
            self.vm.run(xt)

        outer, self.vm.cells[_HANDLER] = self._outer_run() if self.depth else _NO_RUN, 0
        self._supervise(begin, *outer)

    def call(self, xt: int) -> bool:
        """Run xt for Python code, with all that `running` does. False if it has ended in `bye`.

        That would cost far more than most words do. So a word starts in native code with nothing set up, and
        gets the rest only if it needs Python, lasts, or leaves something to be written out.
        """
        vm, tier = self.vm, self._tier
        cells, sp = vm.cells, vm.sp - 1
        if not (tier and tier.runtime) or sp < 0 or (self.timeout and not self.depth):
            with self.running():
                self.run(xt)
                return True
            return False
        outer = self._outer_run() if self.depth else _NO_RUN
        cells[_HANDLER], vm.data[sp], vm.sp = 0, xt, sp
        try:
            has_returned = tier.run_briefly()
        except BaseException as error:
            return self._go_on(tier, outer, error)
        if not has_returned or vm.tables[_OUTPUT] or cells[BLOCK_CLOCK] or vm.files.seen and self._writes():
            return self._go_on(tier, outer)
        if self.depth:
            cells[_HANDLER] = outer[0]
        return True

    def _writes(self) -> bool:
        return any(file.window.count for file in self.vm.files.open.values())

    def _go_on(self, tier: Tier, outer: tuple[int, int, int], raised: BaseException | None = None) -> bool:
        """The rest of a call. A signal's handler may have raised something, while nothing was set up."""

        def go_on() -> None:
            if raised and not signals.is_ctrl_c(raised):
                raise raised
            if raised:
                self.vm.alarm.interrupt()
            tier.go_on()

        with self.running():
            self._supervise(go_on, *outer)
            return True
        return False

    def _outer_run(self) -> tuple[int, int, int]:
        """Its `catch`, and how many sources and control structures it has open."""
        cells = self.vm.cells
        return cells[_HANDLER], cells[at.SOURCE_DEPTH >> 3], cells[self._controls]

    def _supervise(self, run: Callable[[], None], handler: int, sources: int, controls: int) -> None:
        vm = self.vm
        sp, fp, rp, lp = vm.sp, vm.fp, vm.rp, vm.lp
        self.depth += 1
        try:
            if self.depth > 1 and (self.depth > MAX_NESTING + 1 or _python_stack_is_deep()):
                raise Fault(Throw.NESTED_TOO_DEEPLY, "Python and Forth call each other too deeply")
            run()
            if vm.rp > rp:
                raise Bye(0)  # `quit` has emptied the return stack, so the outer runs cannot go on.
            if self.depth == 1:
                vm.flush()
            else:
                vm.output.flush()  # What the Python word prints next comes after it.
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
            elif vm.cells[self._controls] > controls:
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
