"""The primitives that read threads. Each imports what it needs when first run, to keep start-up short."""

from ..decompile import words as source_words  # noqa: F401
from ..effects import words as effect_words  # noqa: F401
from ..machine.inner import Machine
from ..machine.throws import Uncaught
from ..primitives.declare import internal
from ..tools import words as tool_words  # noqa: F401


@internal("(report)", "n --")
def report_throw(vm: Machine, code: int) -> None:
    """Print the report of the throw that was just caught."""
    from ..tools.report import report

    vm.output.print_error(f"{report(vm, Uncaught(code))}\n")
