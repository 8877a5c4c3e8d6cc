"""The words of the libraries that `require` finds, read from their text without loading them."""

import os
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..primitives.include import LIBRARIES

_DEFINITION = re.compile(
    r"^\\ (?!===)(.*)\n(?::|synonym|create|defer|vocabulary|f?variable|\S+ constant) (\S+)"
    r"(?: +(\(.*?\)(?: \( \w: .*?\))*))?",
    re.MULTILINE,
)
_SWITCH = re.compile(
    r"(get-current|also \S+ definitions|wordlist dup set-current|forth-wordlist set-current|set-current)"
)


class LibraryWord(NamedTuple):
    name: str
    stack_comment: str
    help: str
    library: str


def library_names() -> list[str]:
    return sorted(name for name in os.listdir(LIBRARIES) if name.endswith(".fs"))


@cache
def library_words() -> list[LibraryWord]:
    """The public ones, each of which has a line of help above it."""
    words = []
    for library in library_names():
        with open(os.path.join(LIBRARIES, library), encoding="utf-8") as file:
            found = _DEFINITION.findall("".join(_public_parts(file.read())))
        words += [LibraryWord(name, comment, text, library) for text, name, comment in found]
    return words


def _public_parts(text: str) -> Iterator[str]:
    """A library keeps its other words in a word list of its own."""
    is_public, saved = True, []
    for part in _SWITCH.split(text):
        if part == "get-current":
            saved.append(is_public)
        elif part == "set-current":
            is_public = saved.pop()
        elif _SWITCH.fullmatch(part):
            is_public = part.startswith("forth-wordlist")
        elif is_public:
            yield part
