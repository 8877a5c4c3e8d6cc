"""The primitives behind `help`, `locate`, reports and the debugger. Each imports what it needs when run."""

from ..host.machine import Machine
from ..machine.throws import Uncaught
from ..primitives.declare import Flow, internal


@internal("(words)", "wid --")
def list_words(vm: Machine, wordlist: int) -> None:
    """Print the names in a word list, in lines that fit the window."""
    from . import listings

    listings.show(vm, listings.words(vm, wordlist))


@internal("(help)", "nt --")
def show_help(vm: Machine, nt: int) -> None:
    """Print the help of a word, or for 0 how to find help."""
    from . import listings

    listings.show(vm, listings.help_for(vm, nt) if nt else listings.OVERVIEW)


@internal("(locate)", "nt --")
def locate(vm: Machine, nt: int) -> None:
    """Print the source text of a word."""
    from . import listings

    listings.show(vm, listings.source_text(vm, nt))


@internal("(apropos)", "c-addr u --")
def apropos(vm: Machine, address: int, length: int) -> None:
    """Print the words whose name or help holds the string."""
    from . import listings

    listings.show(vm, listings.apropos(vm, vm.text(address, length)))


@internal("(~~)", "i*x place -- i*x")
def trace_point(vm: Machine) -> None:
    """Print a place in the source, and the stacks."""
    from .listings import show
    from .stepper import stacks_text

    place = vm.sources.unpack(vm.pop())
    show(vm, [f"{place}: {stacks_text(vm)}"])


@internal("(dbg)", "i*x xt -- j*x", flow=Flow.CALL)
def debug(vm: Machine, ip: int) -> int:
    """Run xt as `execute` does, a step at a time."""
    from .stepper import Stepper

    return Stepper(vm, ip).run()


@internal("(report)", "n --")
def report_throw(vm: Machine, code: int) -> None:
    """Print the report of the throw that was just caught."""
    from .report import report

    vm.output.print_error(f"{report(vm, Uncaught(code))}\n")


@internal("gforth-word?", "nt -- flag")
def is_in_gforth_set(vm: Machine, nt: int) -> bool:
    """Is the word filed under Gforth's word set?"""
    from .describe import describe

    return describe(vm, nt).word_set == "gforth"
