"""The primitives that give a thread back as source, compare quotations and take them apart."""

from ..host.machine import Machine
from ..machine.layout import CELL
from ..primitives.declare import WordSet, internal

quotations = WordSet("quotations")


@internal("(see)", "nt --")
def see_word(vm: Machine, nt: int) -> None:
    """Print the source of a word."""
    from .see import see

    source = see(vm, nt)
    vm.output.start_line()
    vm.output.print(source + "\n")


@internal("(.quot)", "xt --")
def print_quotation(vm: Machine, xt: int) -> None:
    """Print any xt as the source of a quotation, and a space."""
    from .text import Writer

    for word, _ in Writer(vm).quotation(xt):
        vm.output.print(word + " ")


@internal("(quot>string)", "xt -- u")
def write_quotation(vm: Machine, xt: int) -> int:
    """Work out the source of a quotation, and give its length."""
    from .text import Text, quotation_text

    text = vm.part(Text).waiting = quotation_text(vm, xt)
    return len(text)


@internal("(take-text)", "c-addr --")
def take_text(vm: Machine, address: int) -> None:
    """Store the text that `(quot>string)` worked out."""
    from .text import Text

    text = vm.part(Text)
    vm.write(address, text.waiting)
    text.waiting = b""


@quotations("quot=", "xt1 xt2 -- flag")
def quotations_equal(vm: Machine, one: int, other: int) -> bool:
    """Do two xts have the same items in the same order, however each was built?"""
    from .quotations import Quotations

    return Quotations(vm).equal(one, other)


@internal("(take-apart)", "xt1 xt2 -- u")
def take_apart(vm: Machine, xt: int, nothing: int) -> int:
    """Split xt1 into its first item and u more parts. xt2 is the system's empty quotation."""
    from .uncons import Parts, Splitter

    parts = vm.part(Parts).waiting = Splitter(vm, nothing).split(xt)
    return len(parts) - 1


@internal("(last-part)", "-- x1 x2 u")
def last_part(vm: Machine) -> tuple[int, int, int]:
    """Take the last of those parts: two cells, and how to make an xt of them."""
    from .uncons import Parts

    waiting = vm.part(Parts).waiting
    return waiting.pop() if waiting else (0, 0, 0)


@internal("(literal-at)", "i*x addr -- j*x")
def literal_at(vm: Machine) -> None:
    """Run the one item at addr, which is a literal."""
    from ..threads.thread import decode
    from .phrases import damaged
    from .uncons import LITERALS

    item = decode(vm, vm.peek())
    if not item or item.kind not in LITERALS:
        raise damaged(vm.peek())
    vm.steps[item.primitive.opcode](vm, vm.pop() + CELL)
