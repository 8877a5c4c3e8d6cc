"""Type markers, as a definition's traits cell holds them: a one bit, then two bits for each in turn."""

from __future__ import annotations

from ..machine import layout as at
from ..machine.image import Image
from ..machine.throws import Fault, Throw
from ..primitives.control import CALL
from ..primitives.declare import Kind
from ..threads import thread
from .values import FLAG, FLOAT, INTEGER, POINTER

_TYPES = (INTEGER, FLAG, POINTER, FLOAT)  # effects.fs numbers them in this order.
_MOST_MARKERS = 31


def markers_of(image: Image, xt: int) -> list[str]:
    """The types that a definition declares for its inputs, deepest first."""
    bits = image.fetch(xt + at.TRAITS) if image.fetch(xt) == CALL else 0
    types = []
    while bits > 3:
        bits, index = divmod(bits, len(_TYPES))
        types.append(_TYPES[index])
    return types[::-1]


def add_marker(image: Image, xt: int, index: int) -> None:
    """Declare one more input of the definition that is being compiled."""
    index %= len(_TYPES)
    start = xt + at.BODY
    if (
        thread.opener_of(image, xt) is Kind.CLOSURE
        and (item := thread.decode(image, start))
        and item.kind is Kind.NOTE
    ):
        start = item.operands[0]
    if image.fetch(at.DP) != start:
        raise Fault(Throw.TYPE_MISMATCH, f"_{_TYPES[index]} must come before the code of its definition")
    if len(markers_of(image, xt)) >= _MOST_MARKERS:
        raise Fault(Throw.TYPE_MISMATCH, f"the limit is {_MOST_MARKERS} type markers")
    image.store(xt + at.TRAITS, (image.fetch(xt + at.TRAITS) or 1) * len(_TYPES) + index)
