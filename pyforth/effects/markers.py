"""Type markers, as a definition's traits cell holds them.

The cell is a one bit, then two bits for each marker in turn. If one of them is not among the first four
types, each takes three bits, and the cell is negated.
"""

from __future__ import annotations

from ..machine import layout as at
from ..machine.image import Image
from ..machine.throws import Fault, Throw
from ..primitives.control import CALL
from ..primitives.declare import Kind
from ..threads import thread
from .values import FLAG, FLOAT, INTEGER, LENGTH, POINTER, STRING, VARIABLES

_TYPES = (INTEGER, FLAG, POINTER, FLOAT, *VARIABLES, STRING)  # effects.fs numbers them in this order.
_NARROW, _WIDE = 4, len(_TYPES)
_MOST_MARKERS = {_NARROW: 31, _WIDE: 20}


def markers_of(image: Image, xt: int) -> list[str]:
    """The types that a definition declares for its inputs, deepest first."""
    traits = image.fetch(xt + at.TRAITS) if image.fetch(xt) == CALL else 0
    bits, radix = abs(traits), _WIDE if traits < 0 else _NARROW
    types = []
    while bits >= radix:
        bits, index = divmod(bits, radix)
        types.append(_TYPES[index])
    return types[::-1]


def marked_inputs(image: Image, xt: int) -> tuple[list[str], int]:
    """The type of each cell that the markers declare, deepest first, and the number of floats."""
    markers = markers_of(image, xt)
    cells = [type for marker in markers for type in (marker, LENGTH)[: 1 + (marker == STRING)]]
    return [type for type in cells if type != FLOAT], markers.count(FLOAT)


def add_marker(image: Image, xt: int, index: int) -> None:
    """Declare one more input of the definition that is being compiled."""
    marker = _TYPES[index % len(_TYPES)]
    start = xt + at.BODY
    if (
        thread.opener_of(image, xt) is Kind.CLOSURE
        and (item := thread.decode(image, start))
        and item.kind is Kind.NOTE
    ):
        start = item.operands[0]
    if image.fetch(at.DP) != start:
        raise Fault(Throw.TYPE_MISMATCH, f"_{marker} must come before the code of its definition")
    indexes = [_TYPES.index(type) for type in (*markers_of(image, xt), marker)]
    radix = _NARROW if max(indexes) < _NARROW else _WIDE
    if len(indexes) > _MOST_MARKERS[radix]:
        reason = " if one of them is _a, _b, _c or _str" * (radix == _WIDE)
        raise Fault(Throw.TYPE_MISMATCH, f"the limit is {_MOST_MARKERS[radix]} type markers{reason}")
    bits = 1
    for digit in indexes:
        bits = bits * radix + digit
    image.store(xt + at.TRAITS, -bits if radix == _WIDE else bits)
