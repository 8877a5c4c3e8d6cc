"""Words that the host defines in Python."""

from collections.abc import Callable

from ..host.machine import Machine, Part
from ..machine.throws import Fault, Throw
from .declare import Kind, internal

Counts = tuple[int, int, int, int]  # The cells that a word takes and leaves, then the floats.


class PythonWords(Part):
    def __init__(self, vm: Machine) -> None:
        self.words: list[Callable[[], None]] = []
        self.counts: dict[int, Counts] = {}

    def add(self, word: Callable[[], None], counts: Counts | None = None) -> int:
        """The number of a new word. If it has counts, inference takes them as its effect."""
        if counts:
            self.counts[len(self.words)] = counts
        self.words.append(word)
        return len(self.words) - 1

    def close(self) -> None:
        self.words.clear()


@internal("(python)", "i*x u -- j*x", kind=Kind.PYTHON)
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
