"""Words that run Python functions: those that the host defines, and those of `python.fs`."""

from __future__ import annotations

from collections.abc import Callable

from ..host.machine import Machine, Part
from ..machine.throws import Fault, Throw
from .declare import Kind, internal
from .host_code import call_host
from .objects import Objects

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

Counts = tuple[int, int, int, int]  # The cells that a word takes and leaves, then the floats.


class Word:
    """`function` gets the cells and then the floats, deepest first. `give` pushes what it returns.

    `objects` has the place of each of those cells that is a pyobj, and `texts` of each that starts a string.
    The function gets the object, or one `str`, instead.
    """

    def __init__(self, function: Callable[..., Any], counts: Counts, give: Callable[[Any], object]) -> None:
        self.function = function
        self.counts = counts
        self.give = give
        self.objects: list[int] = []
        self.texts: list[int] = []
        self.gives_text = False  # Is a string its only result?


class PythonWords(Part):
    def __init__(self, vm: Machine) -> None:
        self.words = [Word(lambda: _refuse(vm), (0, 0, 0, 0), id)]  # It stands in for a closed word.
        self.counts: dict[int, Counts] = {}  # Inference takes them as a word's effect.

    def add(self, word: Word) -> int:
        """The number of a new word."""
        self.counts[len(self.words)] = word.counts
        self.words.append(word)
        return len(self.words) - 1

    def close(self) -> None:
        self.words.clear()


@internal("(python)", "i*x u -- j*x", kind=Kind.PYTHON)
def run_python(vm: Machine) -> None:
    """Run Python word number u, which may run Forth in turn."""
    table, index = vm.part(PythonWords), vm.peek()
    if not 0 <= index < len(table.words):
        raise Fault(Throw.INVALID_ADDRESS, f"{index} is not the number of a Python word")
    word, sp, fp = table.words[index], vm.sp, vm.fp
    below, floats_below = sp + 1 + word.counts[0], fp + word.counts[2]
    if below > len(vm.data) or floats_below > len(vm.floats):
        raise Fault(Throw.STACK_UNDERFLOW if below > len(vm.data) else Throw.FLOAT_STACK_UNDERFLOW)
    arguments: list[Any] = [*vm.floats[fp:floats_below], *vm.data[sp + 1 : below]][::-1]
    for place in word.objects:
        arguments[place] = vm.part(Objects).find(arguments[place])
    for place in reversed(word.texts):
        arguments[place : place + 2] = [
            vm.read(*arguments[place : place + 2]).decode(errors="surrogateescape")
        ]
    vm.sp, vm.fp = below, floats_below
    try:
        call_host(vm, lambda: word.give(word.function(*arguments)))
    except Fault:
        vm.sp, vm.fp = sp, fp
        raise
    finally:
        vm.alarm.check()  # The function may have swallowed the time limit, or closed the instance.
    vm.has_called_python = True


@internal("(library-word)", "c-addr u1 -- u2")
def library_word(vm: Machine, address: int, length: int) -> int:
    """The number of a new Python word: the one of `python.fs` that has that name, or one that refuses."""
    table, name = vm.part(PythonWords), vm.text(address, length)
    if not (vm.host_allowed and vm.python_library):
        return 0
    vm.has_used_host = True
    return table.add(vm.python_library(name))


def _refuse(vm: Machine) -> None:
    raise Fault(Throw.UNSUPPORTED, vm.refusal("calling Python"))
