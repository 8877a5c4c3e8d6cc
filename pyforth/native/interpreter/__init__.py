"""The source of the native interpreter: a step for each primitive, made from its native form.

It is the same for every program and every size of memory. Each step is a function that ends by jumping to the
next, so its registers are its parameters. Between two steps the stacks are wholly in the image.
"""

from __future__ import annotations

from ...primitives.declare import PRIMITIVES
from ..forms.ir import module
from ..forms.routines import ROUTINES
from . import doors, steps


def source() -> str:
    functions = [step for primitive in PRIMITIVES.values() if (step := steps.write(primitive))]
    names = {function.heading.partition("@")[2].partition("(")[0] for function in functions}
    entries = (name if (name := steps.name_of(x)) in names else "python" for x in PRIMITIVES.values())
    table = (
        f"@steps = internal constant [{len(PRIMITIVES)} x ptr] [{', '.join(f'ptr @{x}' for x in entries)}]"
    )
    return module([*functions, *doors.write(), *(routine.function() for routine in ROUTINES)], table)


def exports() -> list[str]:
    return [*doors.EXPORTS, *(routine.name for routine in ROUTINES)]
