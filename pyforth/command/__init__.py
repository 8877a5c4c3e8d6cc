"""The entry point of the `pyforth` command. It imports the rest only once Ctrl-C is in hand."""

import _signal  # type: ignore[import-not-found]  # `signal` itself takes milliseconds to import.
import gc
import os
import sys

_INTERRUPTED = 130


def _leave(number: int, frame: object) -> None:
    """Ctrl-C before the program starts, or after it has ended: there is nothing to save."""
    os._exit(_INTERRUPTED)


def main() -> int:
    if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
        _signal.signal(_signal.SIGINT, _leave)
    # Modules are never garbage, and looking through them would be a good part of a short run.
    gc.disable()
    from .run import run

    gc.freeze()
    gc.enable()
    return run(sys.argv[1:], _leave)
