"""The source of the native interpreter: a step for each primitive, made from its native form.

It is the same for every program and every size of memory. Each step is a function that ends by jumping to the
next, so its registers are its parameters. Between two steps the stacks are wholly in the image.
"""

from __future__ import annotations

from ...primitives.declare import BY_OPCODE, FIRST_OPCODE, OPCODES
from ..forms.ir import module
from ..forms.routines import ROUTINES
from . import doors, python_words, steps  # noqa: F401  The second declares a routine.


def source() -> str:
    written = {opcode: step for opcode, x in sorted(BY_OPCODE.items()) if (step := steps.write(x))}
    opcodes = range(FIRST_OPCODE, FIRST_OPCODE + OPCODES)
    entries = ", ".join(f"ptr @{steps.name_of(BY_OPCODE[x]) if x in written else 'python'}" for x in opcodes)
    functions = [*written.values(), *doors.write(), *(routine.function() for routine in ROUTINES)]
    return module(functions, f"@steps = internal constant [{OPCODES} x ptr] [{entries}]")


def exports() -> list[str]:
    return [*doors.EXPORTS, *(routine.name for routine in ROUTINES)]
