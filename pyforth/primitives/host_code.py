"""Running Python code that is not pyforth's, in the middle of a Forth program."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import suppress

from ..host.machine import Machine
from ..machine.throws import Bye, Fault, ForthError, Throw, Uncaught

_MAX_DETAIL = 1000


def call_host(vm: Machine, function: Callable[[], object]) -> None:
    """What it prints comes in order, and what it raises is a throw."""
    vm.output.flush()
    alarm = vm.alarm
    outer = alarm.is_in_host
    try:
        try:
            alarm.is_in_host = True
            function()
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
