"""The bottom line: the stacks, the base and the state."""

from contextlib import suppress

from prompt_toolkit.utils import get_cwidth

from ..decompile.text import xt_label
from ..host.machine import Machine
from ..machine import layout as at
from ..machine.throws import Fault

_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_BASE_NAMES = {10: "decimal", 16: "hex"}
_MOST_ITEMS = 100
_LONGEST_XT = 30


class Status:
    """The machine as it is at one prompt."""

    def __init__(self, vm: Machine) -> None:
        base = vm.fetch(at.BASE)
        self._depth, self._float_depth = vm.depth, len(vm.floats) - vm.fp
        self._cells = [_cell(vm, x, base) for x in vm.data[vm.sp : vm.sp + _MOST_ITEMS].tolist()]
        self._floats = list(map(repr, vm.floats[vm.fp : vm.fp + _MOST_ITEMS].tolist()))
        state = "compiling" if vm.fetch(at.STATE) else "interpreting"
        within = "in [if]  " * bool(vm.fetch(at.OPEN_CONDITIONALS))
        self._mode = f"{within}{_BASE_NAMES.get(base, f'base {base}')}  {state} "

    def line(self, width: int, hint: str = "") -> str:
        """The hint is shown if there is room. Of a stack that is too long, the top is kept."""
        room = width - len(self._mode) - 3
        floats = "   F: " + _fit(self._float_depth, self._floats, room // 2 - 6) if self._floats else ""
        left = f" {_fit(self._depth, self._cells, room - len(floats))}{floats}"
        spare = width - get_cwidth(left) - len(self._mode)
        hint = f"{hint}   " if hint and get_cwidth(hint) + 6 <= spare else ""
        return left + " " * max(1, spare - get_cwidth(hint)) + hint + self._mode


def _fit(depth: int, top_first: list[str], room: int) -> str:
    shown: list[str] = []
    room -= len(f"<{depth}> ...")
    for text in top_first:
        room -= get_cwidth(text) + 1
        if room < 0:
            break
        shown.append(text)
    return " ".join([f"<{depth}>", *["..."] * (len(shown) < depth), *reversed(shown)])


def _cell(vm: Machine, x: int, base: int) -> str:
    with suppress(Fault):
        if label := xt_label(vm, x, _LONGEST_XT):
            return label if " " in label else f"'{label}"
    if not 2 <= base <= len(_DIGITS):
        return str(x)
    digits, rest = "", abs(x)
    while rest or not digits:
        rest, digit = divmod(rest, base)
        digits = _DIGITS[digit] + digits
    return "-" * (x < 0) + digits
