"""Decoding threads into items, and finding the definition that an address lies in."""

from __future__ import annotations

from collections.abc import Iterator

from ..machine import dictionary
from ..machine import layout as at
from ..machine.image import Image
from ..machine.layout import CELL
from ..machine.throws import Fault
from ..primitives import everything  # noqa: F401
from ..primitives.control import CALL, PRIMITIVE
from ..primitives.declare import BY_OPCODE, Flow, Kind, Primitive

_LONGEST_SEARCH = 1 << 20  # Cells to look back for a code field.


class Item:
    """One opcode with its operands. A `text` operand counts as two: address and length."""

    __slots__ = ("address", "primitive", "operands", "next")

    def __init__(self, address: int, primitive: Primitive, operands: list[int], next: int) -> None:
        self.address = address
        self.primitive = primitive
        self.operands = operands
        self.next = next  # The item after it, past any nested definition.

    @property
    def name(self) -> str:
        return self.primitive.name

    @property
    def kind(self) -> Kind:
        return self.primitive.kind

    @property
    def target(self) -> int:
        """Where a branch goes."""
        return self.operands[0]

    @property
    def nested(self) -> int:
        """The xt of the definition that an item with a `block` operand jumps over."""
        return self.address + 2 * CELL - at.TRAITS

    def successors(self) -> list[int]:
        """The items of the same definition that can run next."""
        flow = self.primitive.flow
        if flow is Flow.JUMP:
            return [self.target]
        if flow is Flow.FORK:
            return [self.next, self.target]
        return [] if flow in (Flow.EXIT, Flow.STOP) else [self.next]


def decode(image: Image, address: int) -> Item | None:
    """The item at an address, or None if what is there is no item."""
    cells, end = image.cells, image.layout.heap
    if address & 7 or not at.PAGE <= address < end or not (primitive := BY_OPCODE.get(cells[address >> 3])):
        return None
    operands = []
    after = address + CELL
    for name in primitive.operands:
        x = cells[after >> 3]
        after += CELL
        if name == "text":
            operands += [after, x]
            past = after + at.aligned(x) if x >= 0 else 0
        else:
            operands.append(x)
            past = x if name == "block" else after
        if past & 7 or not after <= past <= end:
            return None
        after = past
    return Item(address, primitive, operands, after)


def is_return_point(image: Image, address: int) -> bool:
    """Does a call end just before the address? A code field only looks like one."""
    if is_thread(image, address - at.BODY):
        return False
    before = (decode(image, address - cells * CELL) for cells in (1, 2))
    return any(item and item.primitive.flow is Flow.CALL and item.next == address for item in before)


def is_thread(image: Image, xt: int) -> bool:
    """Is xt a colon definition, quotation or primitive? One that is unfinished has an empty thread."""
    if xt & 7 or not at.KERNEL <= xt < image.layout.heap or image.cells[xt >> 3] not in (CALL, PRIMITIVE):
        return False
    return xt + at.BODY <= image.fetch(xt + at.AUX) <= image.layout.heap


def items(image: Image, xt: int) -> Iterator[Item]:
    """The items of a definition's thread in the order written, up to the first cell that is none."""
    address, end = xt + at.BODY, image.fetch(xt + at.AUX)
    while address < end and (item := decode(image, address)):
        yield item
        address = item.next


def owner(image: Image, address: int) -> int:
    """The xt of the innermost definition whose thread holds the address, or 0."""
    return next(owners(image, address), 0)


def owners(image: Image, address: int) -> Iterator[int]:
    """The xts of the definitions around an address, innermost first."""
    if address & 7 or not (at.KERNEL <= address < at.SYSTEM or at.DATA_SPACE <= address < image.layout.heap):
        return
    floor = max(at.KERNEL if address < at.SYSTEM else at.DATA_SPACE, address - _LONGEST_SEARCH * CELL)
    for xt in range(address - at.BODY, floor, -CELL):
        if image.cells[xt >> 3] in (CALL, PRIMITIVE) and is_thread(image, xt):
            named = image.fetch(xt + at.HEADER)
            if named and not header_of(image, xt):
                continue
            if address < image.fetch(xt + at.AUX):
                yield xt
            if named:
                return


def opener_of(image: Image, xt: int) -> Kind | None:
    """The kind of the item that jumps over a nested definition, or None if xt is not nested."""
    primitive = BY_OPCODE.get(image.fetch(xt + at.TRAITS - 2 * at.CELL))  # Its operand may not be set yet.
    return primitive.kind if primitive and "block" in primitive.operands else None


def header_of(image: Image, xt: int) -> int:
    """The name token of the word whose code field is at xt, or 0."""
    try:
        nt = image.fetch(xt + at.HEADER)
        return nt if at.KERNEL <= nt < xt and image.fetch(nt + at.XT) == xt else 0
    except Fault:
        return 0


def name_of(image: Image, xt: int) -> str:
    """The name of a word, or nothing if xt has none."""
    nt = header_of(image, xt)
    return dictionary.name_of(image, nt) if nt else ""


def is_internal(image: Image, xt: int) -> bool:
    nt = header_of(image, xt)
    return bool(nt) and image.fetch(nt + at.WORDLIST) == at.INTERNAL_WORDLIST
