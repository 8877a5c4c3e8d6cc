"""One run of the command: its files and code in order, then perhaps the REPL; and its exit status."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from contextlib import suppress

from .. import __version__
from ..host import interrupt, platform, signals, waiting
from ..host.console import Input, Output, descriptor_writer
from ..host.streams import let_native_code_open
from ..host.window import ROOM
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import MEANINGS, Bye, Fault, Stop, Throw, Uncaught
from ..primitives.include import LIBRARIES
from ..source.sources import CONSOLE
from ..source.text import printable
from ..system.runner import ForthError, Runner
from .options import Answer, Options, UsageError, is_option

FAILED, BAD_USAGE = 1, 2
_LAST_SECONDS = 0.5
_BANNER = f"pyforth {__version__}. Try `words` or `help dup`. Leave with `bye` or Ctrl-D.\n"
_NO_TESTS = "pyforth: warning: no tests were run; a test looks like T{ 1 2 + -> 3 }T\n"
_ENDS_THE_REPL = (Throw.TIME_LIMIT, Throw.SYSTEM_DAMAGED, Throw.FILE_FAILED)
_ENDS_ALL_TESTS = (Throw.TIME_LIMIT, Throw.SYSTEM_DAMAGED, Throw.USER_INTERRUPT)


def run(arguments: list[str]) -> int:
    """The exit status."""
    _fill_closed_descriptors()
    try:
        options = Options(arguments)
        if options.service:
            from .services import run_service

            return run_service(options)
        command = Command(options)
        status = command.run()
        if not command.vm.has_used_host:
            os._exit(status)  # All is written. Python would tidy up for a while, and wait for LLVM.
        return status
    except Answer as answer:
        return _say(1, str(answer), 0)
    except UsageError as error:
        return _say(2, f"pyforth: {printable(str(error))}\nTry 'pyforth --help'.\n", BAD_USAGE)
    except MemoryError as error:
        advice = "Try a smaller --memory, --data-stack or --return-stack."
        return _say(2, f"pyforth: error: {str(error) or 'out of memory'}\n{advice}\n", FAILED)


def _fill_closed_descriptors() -> None:
    """Keep a file that the program opens from taking the place of a closed standard stream."""
    for descriptor in range(3):
        try:
            os.fstat(descriptor)
        except OSError:
            os.open(os.devnull, os.O_RDONLY)


def _say(descriptor: int, text: str, status: int) -> int:
    try:
        os.write(descriptor, text.encode(errors="surrogateescape"))
    except BrokenPipeError:
        pass
    except OSError as error:
        if descriptor == 1:
            return _say(2, f"pyforth: error: cannot write standard output: {error.strerror}\n", FAILED)
    return status


class Command(signals.Guard):
    def __init__(self, options: Options) -> None:
        self.options = options
        self.runner = Runner(
            options.memory,
            (options.data_stack, options.return_stack),
            files="--no-files" not in options.switches,
            include_path=options.include_path,
        )
        self.vm = vm = self.runner.vm
        vm.host_allowed = vm.files_allowed
        let_native_code_open(vm)
        self.status = 0
        self.summaries: list[Callable[[], None]] = []  # What is to be done however the program ends.
        out, err = descriptor_writer(1, vm.alarm), descriptor_writer(2, vm.alarm)
        vm.output = Output(vm, out, err, buffered=not os.isatty(1), one_screen=os.isatty(1) and os.isatty(2))
        vm.output.is_shared = True
        if options.timeout is None:
            vm.output.let_native_code_send()
        if os.isatty(0):
            from ..repl import console

            vm.input = console(vm)
        else:
            vm.input = Input(vm, vm.alarm, lambda: os.read(0, ROOM), vm.before_reading, 0)
        self.runner.attach(options.jit, "--jit-log" in options.switches)

    def run(self) -> int:
        alarm = self.vm.alarm
        signals.add_guard(self)
        with (
            self.runner.listening(interrupt.leave),
            waiting.time_limit(alarm, self.options.timeout, self._end_by_force),
        ):
            try:
                self._attempt(self._run_all)
                alarm.allow_grace()
                for summary in self.summaries:
                    self._attempt(summary)
                if os.isatty(1):  # Or the shell's prompt would follow, or cover, the last of the output.
                    self._attempt(self.vm.output.start_line)
            finally:
                self._attempt(self.runner.close)
        return self.status

    def leave(self, for_good: bool) -> None:
        """A signal is about to end the process. Write out what can be written soon."""
        if for_good and not self.vm.memory.closed:
            self.vm.alarm.deadline = time.monotonic() + _LAST_SECONDS
            self._attempt(self.runner.flush)

    def _end_by_force(self) -> None:
        """The program's thread is still at work on the machine, so nothing in it can be written out."""
        try:
            self.vm.input.release()
            if platform.is_ready(2, 0, writing=True):
                message = f"{MEANINGS[Throw.TIME_LIMIT]}: {self.options.timeout:g} s; ended by force"
                _say(2, f"pyforth: error: {message} ({Throw.TIME_LIMIT})\n", FAILED)
        finally:
            os._exit(FAILED)

    def _attempt(self, action: Callable[[], None]) -> None:
        """Do one stage of the run, and note in the status how it ended."""
        try:
            action()
        except Bye as bye:
            self.status = bye.status & 0xFF or self.status
        except ForthError as error:
            self._complain(str(error))
        except (Fault, Uncaught) as failure:
            self._complain(str(self.runner.error_outside(failure)))

    def _complain(self, text: str) -> None:
        self.status = self.status or FAILED
        with suppress(Fault, Stop, ValueError):
            self.vm.output.flush()
        with suppress(Fault, Stop, ValueError):
            self.vm.output.print_last_error(text + "\n")

    def _run_all(self) -> None:
        options = self.options
        self._store_arguments()
        self._start_tools()
        self.runner.runs_after_bye = bool(self.summaries)
        self._choose_console()
        try:
            self._run_arguments()
        except ForthError as error:
            fatal = error.code in (Throw.TIME_LIMIT, Throw.SYSTEM_DAMAGED)
            if fatal or not self._wants_repl():
                raise
            self.vm.output.print_error(f"{error}\n")
            options.switches.add("-i")
        if options.arguments and "-i" not in options.switches:
            self.runner.run_word("check-finished")
        else:
            self._read_console()

    def _run_arguments(self) -> None:
        while (argument := self._take()) is not None:
            if self._left() < self.options.plain or not is_option(argument):
                self._run_file(argument)
            elif argument != "-e":
                self._obey(argument)
            elif (code := self._take()) is not None:
                self.runner.evaluate(os.fsencode(code), "<-e>")
            else:
                raise UsageError("-e needs code after it")

    def _obey(self, option: str) -> None:
        self.options.obey(option, self._take)
        self._choose_console()

    def _run_file(self, path: str) -> None:
        if path == "-":
            self.vm.store(at.CONSOLE_MODE, at.PROGRAM_CONSOLE)
            self.runner.run_word("read-console")
            self._choose_console()
            return
        if not self.vm.files_allowed and path not in self.options.arguments:  # The program has changed argv.
            raise Fault(Throw.FILE_FAILED, f"{path}: access to files is switched off")
        here = self.vm.fetch(at.DP)
        try:
            self.runner.include(path)
        except ForthError as error:
            from .misuse import explain

            if self.vm.fetch(at.DP) == here and (hint := explain(path, error, self.options.arguments)):
                error.args = (f"{error}\n  hint: {printable(hint)}",)
            if "--test" not in self.options.switches or error.code in _ENDS_ALL_TESTS:
                raise
            self._complain(str(error))

    def _choose_console(self) -> None:
        """Say what `quit` is to do, since a program may call it too."""
        conversing = "-i" in self.options.switches or os.isatty(0)
        self.vm.store(at.CONSOLE_MODE, at.INTERACTIVE_CONSOLE if conversing else at.PROGRAM_CONSOLE)

    def _read_console(self) -> None:
        self._choose_console()
        conversing = self.vm.fetch(at.CONSOLE_MODE) == at.INTERACTIVE_CONSOLE
        if conversing and "-q" not in self.options.switches:
            self.vm.output.start_line()
            self.vm.output.print(_BANNER)
        if conversing:  # It goes on after a failed write, but that must not pass for success.
            self.summaries.append(lambda: self._fail_if(self.vm.output.lost))
        origins = self.vm.sources.origins
        while True:
            lines_read = len(origins[CONSOLE].lines)
            try:
                self.runner.run_word("quit")
            except ForthError as error:
                # The prompt's own `catch` misses an error only if the program has dropped its frame.
                if (
                    not conversing
                    or error.code in _ENDS_THE_REPL
                    or len(origins[CONSOLE].lines) == lines_read
                ):
                    raise
                self.vm.output.print_error(f"{error}\n")

    # The arguments live in the image, where the program may take some before pyforth does.

    def _store_arguments(self) -> None:
        vm = self.vm
        texts = [os.fsencode(text) + b"\0" for text in ["pyforth", *self.options.arguments]]
        address = at.ARGUMENTS + (len(texts) + 1) * at.CELL
        if address + sum(map(len, texts)) > at.LOCAL_NAMES:
            raise UsageError(f"the arguments are over the limit of {at.LOCAL_NAMES - at.ARGUMENTS} bytes")
        for index, text in enumerate(texts):
            vm.store(at.ARGUMENTS + index * at.CELL, address)
            vm.write(address, text)
            address += len(text)
        vm.store(at.ARGC, len(texts))
        vm.store(at.ARGV, at.ARGUMENTS)

    def _left(self) -> int:
        return self.vm.fetch(at.ARGC) - 1

    def _take(self) -> str | None:
        if self._left() < 1:
            return None
        self.runner.run_word("next-arg")
        length = self.vm.pop()
        return os.fsdecode(self.vm.read(self.vm.pop(), length))

    def _wants_repl(self) -> bool:
        """Was `-i` given, even among the arguments that an error has kept pyforth from reaching?"""
        arguments = self.options.arguments
        unreached = arguments[max(0, len(arguments) - self._left()) : len(arguments) - self.options.plain]
        return "-i" in self.options.switches or "-i" in unreached

    # --test, --check and --profile

    def _start_tools(self) -> None:
        switches = self.options.switches
        if "--test" in switches:
            self._start_tests()
        if "--check" in switches:
            self._start_check()
        if "--profile" in switches:
            from ..tools.profile import Profiler

            profiler = self.vm.part(Profiler)
            profiler.start()
            self.summaries.append(profiler.finish)

    def _start_tests(self) -> None:
        runner, vm = self.runner, self.vm
        runner.include(os.path.join(LIBRARIES, "ttester.fs"))
        # Found now, since the tests may change the search order or redefine these names.
        print_counts, passed, failed, isolate = (
            vm.fetch(dictionary.find(vm, name, dictionary.search_order(vm)) + at.XT)
            for name in (b".tests", b"#passed", b"#failed", b"isolate-tests")
        )
        vm.store(isolate + at.BODY, -1)

        def summary() -> None:
            runner.run(print_counts)
            self._fail_if(vm.fetch(failed + at.BODY))
            if not (vm.fetch(passed + at.BODY) or self.status):
                vm.output.print_error(_NO_TESTS)

        self.summaries.append(summary)

    def _start_check(self) -> None:
        from ..effects.check import Checker

        checker = self.vm.part(Checker)
        checker.start()

        def summary() -> None:
            self._fail_if(checker.problems)
            if os.isatty(2):
                checked, passed_over = checker.counts
                words = "word" if checked == 1 else "words"
                self.vm.output.print_error(f"check: {checked} {words} checked, {passed_over} passed over\n")

        self.summaries.append(summary)

    def _fail_if(self, problems: object) -> None:
        if problems:
            self.status = self.status or FAILED
