"""How to write a number, a string or a call so that the text interpreter reads it back."""

from __future__ import annotations

import math

from ..machine import dictionary
from ..machine import layout as at
from ..machine.image import Image
from ..threads import thread

_PREFIXED = {2: "%{:b}", 16: "${:X}"}
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t", "\x1b": "\\e", "\0": "\\z"}


def number(image: Image, n: int, point: str = "") -> str:
    """An integer; with a point, a double. It has a prefix unless its bare digits mean the same."""
    base = image.fetch(at.BASE)
    bare = f"{n}{point}"
    same_digits = base == 10 or abs(n) < min(base, 10)
    if same_digits and not dictionary.find(image, bare.encode(), dictionary.search_order(image)):
        return bare
    return _PREFIXED.get(base, "#{}").format(n) + point


def float_of(bits: int) -> float:
    return memoryview(bits.to_bytes(at.CELL, "little", signed=True)).cast("d")[0]


def float_digits(r: float) -> str:
    """The shortest text that gives r in base ten."""
    if not math.isfinite(r):
        return str(r)
    mantissa, _, exponent = repr(r).partition("e")
    return f"{mantissa.removesuffix('.0')}e{int(exponent or 0)}"


def interpreted_float(image: Image, r: float) -> str:
    """Words that push r. Only a finite float has a literal, and only in base ten."""
    text = float_digits(r)
    if not math.isfinite(r):
        text = "0e 0e f/ fabs" if math.isnan(r) else "1e 0e f/"
        text += " fnegate" * (math.copysign(1, r) < 0)
    return text if image.fetch(at.BASE) == 10 else f"base @ decimal {text} base !"


def compiled_float(image: Image, r: float) -> str:
    text = interpreted_float(image, r)
    return f"[ {text} ] fliteral" if " " in text else text


def is_plain(text: str) -> bool:
    """Can the text stand between quotes as it is?"""
    return text.isprintable() and '"' not in text


def string(text: str) -> str:
    return f's" {text}"' if is_plain(text) else f's\\" {"".join(map(_escaped, text))}"'


def _escaped(character: str) -> str:
    if character in _ESCAPES or character.isprintable():
        return _ESCAPES.get(character, character)
    return "".join(f"\\x{byte:02x}" for byte in character.encode(errors="surrogateescape"))


def is_ordinary(image: Image, nt: int) -> bool:
    """Does naming the word in a definition compile a call to it, and no more?"""
    return not (image.fetch(nt + at.FLAGS) & at.IMMEDIATE or image.fetch(nt + at.COMPILER))


def call(image: Image, xt: int) -> str:
    """Source that compiles a call to xt."""
    if name := thread.name_of(image, xt):
        nt = thread.header_of(image, xt)
        if is_ordinary(image, nt):
            return name
        return f"[ ' {name} compile, ]" if image.fetch(nt + at.COMPILER) else f"postpone {name}"
    if nt := _word_compiled_by(image, xt):
        return f"postpone {dictionary.name_of(image, nt)}"
    return f"[ {number(image, xt)} compile, ]"


def _word_compiled_by(image: Image, xt: int) -> int:
    """The word whose `compiles:` part is xt, or 0. That part directly follows the word's own thread."""
    nt = thread.header_of(image, thread.owner(image, xt + at.TRAITS - at.CELL))
    return nt if nt and image.fetch(nt + at.COMPILER) == xt else 0


def tick(image: Image, xt: int) -> str:
    """Source that compiles xt as a literal."""
    name = thread.name_of(image, xt)
    return f"['] {name}" if name else number(image, xt)
