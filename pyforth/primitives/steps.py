"""The table from opcode to step, by which the inner interpreter dispatches."""

from __future__ import annotations

import marshal
import sys
from functools import cache
from types import FunctionType

from ..host import cache as files
from ..host.machine import Machine
from ..machine.image import signed
from ..machine.throws import Fault
from .declare import BY_OPCODE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..machine.inner import Step

KIND = f"steps-{sys.implementation.cache_tag}-{sys.hexversion:x}"  # Bytecode is for one Python alone.

_made: dict[int, Step] = {}


def step_table() -> dict[int, Step]:
    """A machine's table. Each step is made when first run, which keeps start-up short."""
    return dict.fromkeys(_bytecode(), _make_and_run) | _made


def _make_and_run(vm: Machine, ip: int) -> int:
    opcode = vm.cells[(ip >> 3) - 1]
    step = vm.steps[opcode] = _made[opcode] = _made.get(opcode) or _make(opcode)
    return step(vm, ip)


def _make(opcode: int) -> Step:
    module, bytecode = _bytecode()[opcode]
    __import__(module)
    primitive = BY_OPCODE[opcode]
    if primitive.body and primitive.is_step:
        return primitive.body
    scope = {**getattr(primitive.body, "__globals__", {}), "Fault": Fault, "signed": signed}
    return FunctionType(marshal.loads(bytecode), {**scope, "_function": primitive.body})


@cache
def _bytecode() -> dict[int, tuple[str, bytes]]:
    found: dict[int, tuple[str, bytes]] | None = files.load(KIND, files.system_key())
    if found is None:
        files.save(KIND, files.system_key(), found := build())
    return found


def build() -> dict[int, tuple[str, bytes]]:
    """For each opcode, the module that declares it and the bytecode of its step."""
    from . import everything  # noqa: F401
    from .step_source import compiled

    return {
        opcode: (p.module, b"" if p.is_step else marshal.dumps(compiled(p)))
        for opcode, p in BY_OPCODE.items()
    }
