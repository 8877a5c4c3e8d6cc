"""The primitives behind `help`, `locate`, reports and the debugger. Each imports what it needs when run."""

from ..host.machine import Machine
from ..primitives.declare import Flow, internal
from ..source.text import printable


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


@internal("(report)", "--")
def report_throw(vm: Machine) -> None:
    """Print the report of the throw that is under way."""
    from .report import Reporter

    vm.part(Reporter).report_throw()


@internal("mismatch", "kind --", flow=Flow.STOP)
def mismatch(vm: Machine, kind: int) -> None:
    """Throw -22: the word being compiled needs a structure of that kind to be the innermost open one."""
    from . import structures

    raise structures.mismatch(vm, kind)


@internal("fail-unfinished", "--", flow=Flow.STOP)
def fail_unfinished(vm: Machine) -> None:
    """Throw -39: the program ends with something open."""
    from . import structures

    raise structures.unfinished(vm)


@internal("warn-unfinished", "--")
def warn_unfinished(vm: Machine) -> None:
    """Warn if the input source, which has ended, leaves open what it has begun."""
    from . import structures

    structures.warn_unfinished(vm)


@internal(".line-at", "place --")
def print_line(vm: Machine, packed: int) -> None:
    """Print the file and number of the line of a place, and its text."""
    place = vm.sources.unpack(packed)
    text = place.text.strip().decode(errors="surrogateescape")
    vm.output.print(printable(f"{place.name}:{place.line}: {text}"))


@internal("gforth-word?", "nt -- flag")
def is_in_gforth_set(vm: Machine, nt: int) -> bool:
    """Is the word filed under Gforth's word set?"""
    from .describe import describe

    return describe(vm, nt).word_set == "gforth"
