"""Words that run Python functions: those that the host defines, and those of `python.fs`."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import suppress

from ..host.machine import Machine, Part
from ..machine.throws import Bye, Fault, ForthError, Throw, Uncaught
from .declare import Kind, internal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

Counts = tuple[int, int, int, int]  # The cells that a word takes and leaves, then the floats.

_MAX_DETAIL = 1000


class Word:
    """`function` gets the cells and then the floats, deepest first. `give` pushes what it returns."""

    def __init__(self, function: Callable[..., Any], counts: Counts, give: Callable[[Any], object]) -> None:
        self.function = function
        self.counts = counts
        self.give = give


class PythonWords(Part):
    def __init__(self, vm: Machine) -> None:
        self.words = [Word(lambda: _refuse(vm), (0, 0, 0, 0), id)]  # The first stands in for a closed word.
        self.counts: dict[int, Counts] = {}  # Inference takes them as a word's effect.

    def add(self, word: Word) -> int:
        """The number of a new word."""
        self.counts[len(self.words)] = word.counts
        self.words.append(word)
        return len(self.words) - 1

    def close(self) -> None:
        self.words.clear()


@internal("(python)", "i*x u -- j*x", kind=Kind.PYTHON)
def run_python(vm: Machine) -> None:
    """Run Python word number u, which may run Forth in turn."""
    table, index = vm.part(PythonWords), vm.peek()
    if not 0 <= index < len(table.words):
        raise Fault(Throw.INVALID_ADDRESS, f"{index} is not the number of a Python word")
    word, sp, fp = table.words[index], vm.sp, vm.fp
    below, floats_below = sp + 1 + word.counts[0], fp + word.counts[2]
    if below > len(vm.data) or floats_below > len(vm.floats):
        raise Fault(Throw.STACK_UNDERFLOW if below > len(vm.data) else Throw.FLOAT_STACK_UNDERFLOW)
    arguments = [*vm.floats[fp:floats_below], *vm.data[sp + 1 : below]][::-1]
    vm.sp, vm.fp = below, floats_below
    try:
        call_host(vm, lambda: word.give(word.function(*arguments)))
    except Fault:
        vm.sp, vm.fp = sp, fp
        raise
    finally:
        vm.alarm.check()  # The function may have swallowed the time limit, or closed the instance.
    vm.has_called_python = True


@internal("(library-word)", "c-addr u1 -- u2")
def library_word(vm: Machine, address: int, length: int) -> int:
    """The number of a new Python word: the one of `python.fs` that has that name, or one that refuses."""
    table, name = vm.part(PythonWords), vm.text(address, length)
    if not (vm.host_allowed and vm.python_library):
        return 0
    vm.has_used_host = True
    return table.add(vm.python_library(name))


def _refuse(vm: Machine) -> None:
    raise Fault(Throw.UNSUPPORTED, vm.refusal("calling Python"))


def call_host(vm: Machine, function: Callable[[], Any]) -> Any:
    """Run code that is not pyforth's. What it prints comes in order, and what it raises is a throw."""
    vm.output.flush()
    alarm = vm.alarm
    outer = alarm.is_in_host
    try:
        try:
            alarm.is_in_host = True
            return function()
        finally:
            alarm.is_in_host = outer
            flush_pythons_output(vm)
    except (Bye, Fault, Uncaught, SystemExit):
        raise
    except KeyboardInterrupt:
        raise Fault(Throw.USER_INTERRUPT) from None
    except ForthError as error:
        raise Fault(error.code or Throw.PYTHON_EXCEPTION, error._detail) from error.__cause__ or error
    except BaseException as error:
        if not (isinstance(error, Exception) or vm.has_used_host):
            raise
        raise Fault(Throw.PYTHON_EXCEPTION, describe(error)) from error


def flush_pythons_output(vm: Machine) -> None:
    """Only the command writes to the descriptors behind the back of `sys.stdout`."""
    if vm.output.is_shared:
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except (AttributeError, ValueError):  # The program has closed or replaced it.
                pass
            except OSError as error:
                with suppress(OSError):
                    stream.close()  # Or Python would complain of it once more, as it ends.
                if isinstance(error, BrokenPipeError):
                    raise Bye(0) from None
                raise


def describe(error: BaseException) -> str:
    try:
        text = str(error)[:_MAX_DETAIL]
    except Exception:
        text = ""
    return f"{type(error).__name__}: {text}" if text else type(error).__name__
