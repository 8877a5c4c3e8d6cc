"""Execution tokens as source text: `.quot`, and the short labels that tools show."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from ..effects.markers import markers_of
from ..host.machine import Machine, Part
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..primitives.control import code_of
from ..source.text import printable
from ..threads import thread
from . import spelling
from .phrases import Phrase, Role
from .quotations import Quotations, Shape

Word = tuple[str, Role]

_ELLIPSIS = "..."
_LABEL_EFFORT = 2000  # The parts of a quotation that are looked at for a label.


class Writer(Quotations):
    """Gives xts as words, each with its part in the structure. Built quotations come out flat."""

    def quotation(self, xt: int) -> Iterator[Word]:
        return self.words(self._bracketed(xt))

    def definition(self, xt: int) -> Iterator[Word]:
        """The words between a definition's name and its `;`."""
        return self.words([*self._markers(xt), *self._thread(xt)])

    def words(self, first: list[Word | int]) -> Iterator[Word]:
        return (word for word in self.flatten(first, self.expand, (_ELLIPSIS, Role.WORD)) if word[0])

    def expand(self, xt: int) -> list[Word | int]:
        kind = self.kind(xt)
        if kind is Shape.WORD:
            return [(spelling.call(self.vm, xt), Role.WORD)]
        if kind is Shape.CLOSURE:
            return [*self._bracketed(xt), ("call", Role.WORD)]
        if kind in (Shape.THREAD, Shape.LITERAL):
            return self._thread(xt)
        first, second = self.data(xt)
        return [first, second] if kind is Shape.COMPOSED else [*self._value(first), second]

    def _thread(self, xt: int) -> list[Word | int]:
        return [word for phrase in self.read(xt) for word in self._phrase(phrase)]

    def _phrase(self, phrase: Phrase) -> list[Word | int]:
        if not phrase.nested:
            return [(phrase.text, phrase.role)]
        if not phrase.closer:
            return [(phrase.text, Role.MIDDLE), phrase.nested]
        return self._between(phrase.text, phrase.nested, phrase.closer)

    def _bracketed(self, xt: int) -> list[Word | int]:
        if self.kind(xt) is Shape.CLOSURE:
            return self._between("[[:", self.runner(xt), ";]]")
        return self._between("[:", xt, ";]")

    def _between(self, opener: str, xt: int, closer: str) -> list[Word | int]:
        markers = self._markers(xt) if self.kind(xt) is Shape.THREAD else []
        return [(opener, Role.OPEN), *markers, xt, (closer, Role.CLOSE)]

    def _markers(self, xt: int) -> list[Word]:
        return [(f"_{kind}", Role.WORD) for kind in markers_of(self.vm, xt)]

    def _value(self, x: int) -> list[Word | int]:
        kind = self.kind_of(x)
        if kind and kind is not Shape.WORD:
            return self._bracketed(x)
        return [(spelling.tick(self.vm, x) if kind else spelling.number(self.vm, x), Role.WORD)]


class Text(Part):
    """The text that `quot>string` has yet to find room for."""

    def __init__(self, vm: Machine) -> None:
        self.waiting = b""


def quotation_text(vm: Machine, xt: int) -> bytes:
    text = bytearray()
    for word, _ in Writer(vm).quotation(xt):
        text += word.encode(errors="surrogateescape") + b" "
        if len(text) > at.MAX_LINE + 1:
            raise Fault(Throw.PARSED_STRING_OVERFLOW, f"the limit for a string is {at.MAX_LINE} bytes")
    return bytes(text[:-1])


class _HastyWriter(Writer):
    """Gives up on a long chain of compositions, whose first word may be a million links away."""

    def __init__(self, vm: Machine) -> None:
        super().__init__(vm)
        self._effort = count()

    def poll(self) -> None:
        if next(self._effort) > _LABEL_EFFORT:
            raise Fault(Throw.NESTED_TOO_DEEPLY)


def xt_label(vm: Machine, x: int, limit: int) -> str | None:
    """The name or the source of x, cut to `limit` characters; or None if x is no xt. Any number will do."""
    if not code_of(vm, x):
        return None
    if name := thread.name_of(vm, x):
        return shortened(printable(name), limit)
    text = ""
    try:
        writer = _HastyWriter(vm)
        if not writer.kind_of(x):
            return None
        for word, _ in writer.quotation(x):
            text += printable(word[: limit + 1]) + " "
            if len(text) > limit + 1:
                break
    except Fault:
        text += _ELLIPSIS
    return shortened(text.rstrip(), limit)


def shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else (text[: max(0, limit - len(_ELLIPSIS))] + _ELLIPSIS)[:limit]
