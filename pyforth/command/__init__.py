"""The `pyforth` command: arguments, one run, and the exit status."""

import gc
import sys

from ..host import interrupt

_SWITCH_SECONDS = 0.0002  # How long the program waits for its turn in Python, while the optimiser works.
_YOUNG_OBJECTS = 20_000  # Between collections. The usual number makes importing LLVM a tenth slower.


def main() -> int:
    interrupt.leave_on_ctrl_c()  # Only then is the rest imported.
    # Modules are never garbage, and looking through them would be a good part of a short run.
    gc.disable()
    from .run import run

    gc.freeze()
    gc.set_threshold(_YOUNG_OBJECTS)
    gc.enable()
    sys.setswitchinterval(_SWITCH_SECONDS)
    return run(sys.argv[1:])
