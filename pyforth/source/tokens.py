"""Source text as words, comments and strings, without running it. A program's own parsing words fool it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple

from .sources import Origin, Place

_MOST_TOKENS = 20_000
_MOST_LINES = 2000
_WORD = re.compile(rb"[^\0- ]+")
_TO_QUOTE, _TO_UNESCAPED_QUOTE = re.compile(rb'([^"]*)("?)'), re.compile(rb'((?:[^"\\]|\\.?)*)("?)')
_TO_PARENTHESIS = re.compile(rb"([^)]*)(\)?)")
_STRING_WORD = re.compile(r'(s|c|\.|,|abort|warning|py)?\\?"')
_TAKING_NAMES = {"postpone", "[']", "[char]", "[compile]", "to", "+to", "is", "action-of", "[defined]"}
_TAKING_NAMES_NOW = {":", "'", "char", "variable", "constant", "value", "create", "defer"}  # Unless compiled.
_COMPILING = {":": True, ":noname": True, "[:": True, "[[:": True, "]": True, ";": False, "[": False}


class Role(Enum):
    WORD = auto()
    NAME = auto()  # The word before has parsed it.
    COMMENT = auto()
    STRING = auto()


class Token(NamedTuple):
    role: Role
    word: str  # As written. That of a comment or a string is the word that begins it.
    line: int
    start: int
    text: bytes = b""  # Of a comment or a string.
    is_closed: bool = True

    def place(self, origin: Origin) -> Place:
        size = len(self.word.encode(errors="surrogateescape"))
        return Place(origin.name, self.line, origin.lines[self.line - 1], self.start, size, origin)


def tokens(lines: Sequence[bytes], line: int = 1, start: int = 0, compiling: bool = False) -> Iterator[Token]:
    """The tokens from that line and byte on. They stop after many thousands."""
    return islice(_Reader(lines, line, start).read(compiling), _MOST_TOKENS)


def definition_at(place: Place) -> list[Token]:
    """The tokens after the word at a place, which has begun a definition, up to and with its `;`."""
    found, depth = [], 0
    for token in tokens(
        place.origin.lines if place.origin else [], place.line, place.start + place.length, True
    ):
        found.append(token)
        if token.role is Role.WORD:
            depth += (token.word in ("[:", "[[:")) - (token.word in (";]", ";]]"))
            if token.word == ";" or depth < 0:
                break
    return found


class _Reader:
    def __init__(self, lines: Sequence[bytes], line: int, start: int) -> None:
        self._lines = lines
        self._last = min(len(lines), line + _MOST_LINES)
        self._line, self._position = line, start
        self._text = lines[line - 1] if 0 < line <= self._last else b""

    def read(self, compiling: bool) -> Iterator[Token]:
        is_name = False
        while True:
            while not (found := _WORD.search(self._text, self._position)):
                is_name = False
                if not self._refill():
                    return
            word, line = found[0].decode(errors="surrogateescape"), self._line
            self._position = found.end()
            if is_name:
                is_name = False
                yield Token(Role.NAME, word, line, found.start())
                continue
            lower = word.lower()
            role, text, is_closed = self._parsed_by(lower, found.start())
            yield Token(role, word, line, found.start(), text, is_closed)
            is_name = lower in _TAKING_NAMES or (lower in _TAKING_NAMES_NOW and not compiling)
            compiling = _COMPILING.get(lower, compiling)

    def _refill(self) -> bool:
        if self._line >= self._last:
            return False
        self._text, self._position = self._lines[self._line], 0
        self._line += 1
        return True

    def _parsed_by(self, word: str, start: int) -> tuple[Role, bytes, bool]:
        if word in ("\\", "\\g"):
            text, self._position = self._text[self._position + 1 :], len(self._text)
            return Role.COMMENT, text, True
        if word == "(":
            parts = [self._take(_TO_PARENTHESIS)]
            while not parts[-1][1] and self._refill():
                parts.append(self._take(_TO_PARENTHESIS, 0))
            return Role.COMMENT, b"\n".join(text for text, _ in parts), parts[-1][1]
        if word == ".(":
            return Role.STRING, *self._take(_TO_PARENTHESIS)
        if _STRING_WORD.fullmatch(word):
            return Role.STRING, *self._take(_TO_UNESCAPED_QUOTE if "\\" in word else _TO_QUOTE)
        if word.startswith('"'):
            self._position = start
            return Role.STRING, *self._take(_TO_UNESCAPED_QUOTE)
        return Role.WORD, b"", True

    def _take(self, pattern: re.Pattern[bytes], skipped: int = 1) -> tuple[bytes, bool]:
        found = pattern.match(self._text, min(self._position + skipped, len(self._text)))
        assert found
        self._position = found.end()
        return found[1], bool(found[2])
