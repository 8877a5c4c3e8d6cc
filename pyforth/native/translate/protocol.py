"""What the native interpreter and optimised code agree on.

Both are called with the image, sp, rp and an address. Both return an address, sp and rp, once the return
stack is back at their *floor*, its depth before the call. The address says how things stand:

- As it is, it is a return to that address, at exactly the floor.
- With ASTRAY set, the return stack has gone past the floor, as after `r> drop` or a throw.
- With ARRIVING set, control has reached a loop's head, which may have code of its own.
- Negated, it is an item for Python. All native frames then return, so Python never runs above one.
"""

from __future__ import annotations

from ..forms.ir import CONVENTION, RESULT, Builder, Value

ASTRAY, ARRIVING = 1, 2
PARAMETERS = "ptr %m, i64 %sp, i64 %rp, i64 %ip"


def declaration(function: str, cells: int) -> str:
    return f"declare {CONVENTION} {RESULT} {function}({', '.join(['ptr', *['i64'] * cells])}) nounwind"


def call(code: Builder, callee: str, *cells: Value, tail: bool = False) -> list[str]:
    arguments = ", ".join(["ptr %m", *(f"i64 {x}" for x in cells)])
    if callee.startswith("@rt."):
        code.function.declarations.add(declaration(callee, len(cells)))
    result = code.op(f"{'tail ' * tail}call {CONVENTION} {RESULT} {callee}({arguments})")
    if tail:
        code.do(f"ret {RESULT} {result}")
    return [] if tail else code.fields(RESULT, result, 3)
