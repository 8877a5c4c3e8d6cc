"""The primitives behind `effect`, `.signature`, the type markers and `--check`."""

from ..host.machine import Machine
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..primitives.control import code_of
from ..primitives.declare import WordSet, internal

effects = WordSet("effects")


def _need_xt(vm: Machine, xt: int) -> None:
    if not code_of(vm, xt):
        raise Fault(Throw.INVALID_ADDRESS, f"{xt} is not an execution token")


@internal("(effect)", "xt -- u1 u2 flag")
def infer_effect(vm: Machine, xt: int) -> tuple[int, int, bool]:
    """How many cells xt takes and leaves, and whether that is known."""
    from .inference import Inference

    _need_xt(vm, xt)
    outcome = vm.part(Inference).of_xt(xt).fixed
    return (outcome.taken, len(outcome.cells), True) if outcome else (0, 0, False)


@effects(".effect", "xt --")
def print_effect(vm: Machine, xt: int) -> None:
    """Print the inferred stack effect of xt, with types, or `( ? )` if it varies or is not known."""
    from .answers import effect_of

    _need_xt(vm, xt)
    vm.output.print(effect_of(vm, xt) + " ")


@effects(".signature", "xt --")
def print_signature(vm: Machine, xt: int) -> None:
    """Print the inferred signature of xt, which also shows the quotations that it takes and makes."""
    from .answers import signature_of

    _need_xt(vm, xt)
    vm.output.print(signature_of(vm, xt) + " ")


@internal("(mark-input)", "u xt --")
def mark_input(vm: Machine, index: int, xt: int) -> None:
    """Declare the next input of the open definition xt to be of type number u."""
    from .markers import add_marker

    add_marker(vm, xt, index)


@internal("(verify)", "xt place --")
def verify(vm: Machine, xt: int, place: int) -> None:
    """Hold a finished definition to its type markers and, under `--check`, to its stack comment."""
    from .calls import Detail
    from .check import Checker
    from .findings import marker_fault
    from .inference import Inference

    if vm.fetch(xt + at.TRAITS):
        summary = vm.part(Inference).of_thread(xt, Detail.TYPES)
        if fault := marker_fault(vm, xt, summary):
            raise Fault(Throw.TYPE_MISMATCH, fault)
    if vm.part(Checker).is_on:
        vm.part(Checker).check(xt, place)


@internal("(verify-action)", "xt --")
def verify_action(vm: Machine, xt: int) -> None:
    """Under `--check`, hold the action of a deferred word to its stack comment."""
    from .check import Checker

    if vm.part(Checker).is_on:
        vm.part(Checker).check_action(xt)
