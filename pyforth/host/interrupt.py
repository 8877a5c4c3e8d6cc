"""Ctrl-C while the command runs no program. This is imported first of all, so it needs next to nothing."""

import _signal  # type: ignore[import-not-found]  # `signal` itself takes a millisecond to import.
import os

_INTERRUPTED = 130


def leave(number: int, frame: object) -> None:
    """Before the program starts, or after it has ended, there is nothing to save."""
    os._exit(_INTERRUPTED)


def leave_on_ctrl_c() -> None:
    if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
        _signal.signal(_signal.SIGINT, leave)
