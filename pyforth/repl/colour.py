"""The colours of the line that is being typed."""

from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer

from ..host.machine import Machine
from ..machine import layout as at
from ..tools.colour import Reading

COLOURS = {
    "word": "ansicyan",
    "immediate": "ansimagenta",
    "number": "ansiyellow",
    "string": "ansigreen",
    "comment": "ansibrightblack",
    "unknown": "ansired",
    "name": "bold",
}


class Colours(Lexer):
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._declared: set[str] = set()  # By the lines of the definition that is still open.

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        reading = Reading(self._vm, self._names().copy())
        lines: list[StyleAndTextTuples] = []

        def line(number: int) -> StyleAndTextTuples:
            lines.extend(_styled(reading, text) for text in document.lines[len(lines) : number + 1])
            return lines[number] if number < len(lines) else []

        return line

    def entered(self, line: str) -> StyleAndTextTuples:
        """The colours of a line that is about to run."""
        return _styled(Reading(self._vm, self._names()), line)

    def _names(self) -> set[str]:
        if not self._vm.fetch(at.STATE):
            self._declared.clear()
        return self._declared


def _styled(reading: Reading, line: str) -> StyleAndTextTuples:
    return [(f"class:{kind}" if kind else "", piece) for kind, piece in reading.pieces(line) if piece]
