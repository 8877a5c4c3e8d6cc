"""Words that the host defines in Python."""

from collections.abc import Callable

from ..host.machine import Machine, Part
from ..machine.throws import Fault, Throw
from .declare import internal


class PythonWords(Part):
    def __init__(self, vm: Machine) -> None:
        self.words: list[Callable[[], None]] = []

    def add(self, word: Callable[[], None]) -> int:
        self.words.append(word)
        return len(self.words) - 1

    def close(self) -> None:
        self.words.clear()


@internal("(python)", "i*x u -- j*x")
def run_python(vm: Machine) -> None:
    """Run the host's function number u, which works the stacks and may run Forth in turn."""
    words, index = vm.part(PythonWords).words, vm.peek()
    if not 0 <= index < len(words):
        raise Fault(Throw.INVALID_ADDRESS, f"{index} is not the number of a Python word")
    sp, fp = vm.sp, vm.fp
    vm.sp += 1
    try:
        words[index]()
    except Fault:
        vm.sp, vm.fp = sp, fp
        raise
