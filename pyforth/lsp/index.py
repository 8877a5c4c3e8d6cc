"""What each word of the source stands for, as the reader's log and the dictionary tell it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault
from ..source.sources import Origin
from .reader import A_LOCAL, NEW_LOCALS, Entry, Reader

_WORD = re.compile(rb"[^\0- ]+")
_COMMENTS = (b"\\", b"(", b"\\g", b"\\\\\\", b"#!")
_SKIPPING = (b"[if]", b"[else]", b"[ifdef]", b"[ifundef]")
_TEXTS = (b".(", b"sh", b"char", b"[char]")
_TAKING_FILES = (b"include", b"require", b"needs")
_NOT_LOCALS = re.compile(rb"(?i)\||[fdwc][:^]|xt:|:?\}.*|>>")
# By the word that defines it. Any other is a function.
_KINDS = {
    "constant": re.compile(rb"(?i).*constant|begin-structure|end-struct"),
    "variable": re.compile(rb"(?i).*(variable|value)|create|buffer:|user"),
    "field": re.compile(rb"(?i).*field:?"),
    "vocabulary": re.compile(rb"(?i)vocabulary"),
}


class Token(NamedTuple):
    """A stretch of one line. Lines count from 1, and the columns are in bytes."""

    line: int
    start: int
    end: int
    kind: str  # word, local, number, string, file or comment
    nt: int = 0
    declared: tuple[int, int] | None = None  # A local's line and column.


class Index:
    """The tokens of a file are worked out when they are first asked for."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._vm = reader.vm
        self._entries: dict[Origin, list[Entry]] = defaultdict(list)
        for entry in reader.log():
            self._entries[reader.vm.sources.split(entry.place)[0]].append(entry)
        self.tokens = cache(self._tokens)
        self.kind_of = cache(self._kind_of)
        self._word_named = cache(self._find_word_named)

    @property
    def origins(self) -> list[Origin]:
        return list(self._entries)

    def is_definition(self, origin: Origin, token: Token) -> bool:
        if token.nt >= at.DATA_SPACE:
            return self.place_of(token.nt) == (origin, token.line, token.start)
        return token.declared == (token.line, token.start)

    def place_of(self, nt: int) -> tuple[Origin, int, int]:
        return self._vm.sources.split(self._vm.fetch(nt + at.PLACE))

    def _kind_of(self, nt: int) -> str:
        origin, line, start = self.place_of(nt)
        definer = b"".join(_line(origin, line)[:start].split()[-1:])
        return next((kind for kind, pattern in _KINDS.items() if pattern.fullmatch(definer)), "function")

    def _find_word_named(self, meaning: int, name: bytes) -> int:
        """A word may have been forgotten since it was logged, and another made in its place."""
        with suppress(Fault):
            if meaning > 0 and dictionary.name_bytes(self._vm, meaning).lower() == name:
                return self._reader.real_word(meaning)
        return 0

    def _tokens(self, origin: Origin) -> list[Token]:
        lines = [b"", *origin.lines]
        found: dict[tuple[int, int], Token] = {}
        locals_: dict[bytes, tuple[int, int]] = {}
        for entry in self._entries.get(origin, ()):
            found.update((token[:2], token) for token in self._read(entry, lines, locals_))
        found.update((token[:2], token) for token in self._definitions(origin, lines))
        tokens: list[Token] = []
        for token in map(found.__getitem__, sorted(found)):
            if not tokens or (token.line, token.start) >= (tokens[-1].line, tokens[-1].end):
                tokens.append(token)
        return tokens

    def _definitions(self, origin: Origin, lines: list[bytes]) -> Iterator[Token]:
        """The log misses those that one word makes together, or that `evaluate` or an error has made."""
        vm = self._vm
        with suppress(Fault):
            for wordlist in dictionary.chain(vm, vm.fetch(at.WORDLISTS), at.OLDER_WORDLIST):
                for nt in dictionary.words_in(vm, wordlist):
                    if nt < self._reader.first_word:
                        break
                    where, line, start = self.place_of(nt)
                    word = _WORD.match(lines[line], start) if where is origin and line < len(lines) else None
                    if word and word[0] == dictionary.name_bytes(vm, nt):
                        yield Token(line, start, word.end(), "word", nt)

    def _read(
        self, entry: Entry, lines: list[bytes], locals_: dict[bytes, tuple[int, int]]
    ) -> Iterator[Token]:
        split = self._vm.sources.split
        _, line, start = split(entry.place)
        if not (word := _WORD.match(lines[line], start) if line < len(lines) else None):
            return
        name, end = word[0].lower(), split(entry.parsed_end)[1:]
        has_parsed = end > (line, word.end() + 1)
        if not entry.meaning and name.startswith(b'"'):
            yield from _stretch(lines, (line, start), end, "string")
        elif entry.meaning > 0 and name in _COMMENTS:
            yield from _stretch(lines, (line, start), end, "comment")
        elif token := self._meaning(line, word, entry.meaning, locals_):
            yield token
        elif not (entry.meaning or entry.parsed_place) and re.match(rb"[-+.#$%&'\d]|[a-f][\da-f]*$", name):
            yield Token(line, start, word.end(), "number")
        if (has_parsed or entry.parsed_place) and name not in _COMMENTS and not name.startswith(b'"'):
            yield from self._parsed(entry, name, lines, (line, word.end()), end, locals_)

    def _parsed(
        self,
        entry: Entry,
        name: bytes,
        lines: list[bytes],
        start: tuple[int, int],
        end: tuple[int, int],
        locals_: dict[bytes, tuple[int, int]],
    ) -> Iterator[Token]:
        """The tokens in the text that the word of that name has parsed."""
        _, line, column = self._vm.sources.split(entry.parsed_place)
        if name in _TAKING_FILES:
            yield from _stretch(lines, start, end, "file")
        elif name in _TEXTS or name.endswith(b'"'):
            yield from _stretch(lines, start, end, "string")
        elif entry.parsed_meaning == NEW_LOCALS:
            yield from _declaration(lines, start, end, locals_)
        elif word := _WORD.match(lines[line], column) if line < len(lines) else None:
            if name in _SKIPPING and word[0].startswith(b"["):
                yield from _stretch(lines, start, (line, column), "comment")
            if token := self._meaning(line, word, entry.parsed_meaning, locals_):
                yield token

    def _meaning(
        self, line: int, word: re.Match[bytes], meaning: int, locals_: dict[bytes, tuple[int, int]]
    ) -> Token | None:
        if meaning == A_LOCAL:
            return Token(line, *word.span(), "local", declared=locals_.get(word[0].lower()))
        nt = self._word_named(meaning, word[0].lower())
        return Token(line, *word.span(), "word", nt) if nt else None


def _line(origin: Origin, number: int) -> bytes:
    return origin.lines[number - 1] if 0 < number <= len(origin.lines) else b""


def _stretch(lines: list[bytes], start: tuple[int, int], end: tuple[int, int], kind: str) -> Iterator[Token]:
    """A token for each line of it, without the white space at the ends."""
    for line in range(start[0], min(end[0] + 1, len(lines))):
        first = start[1] if line == start[0] else 0
        text = lines[line][first : end[1] if line == end[0] else None]
        if text.strip():
            yield Token(line, first + len(text) - len(text.lstrip()), first + len(text.rstrip()), kind)


def _declaration(
    lines: list[bytes], start: tuple[int, int], end: tuple[int, int], locals_: dict[bytes, tuple[int, int]]
) -> Iterator[Token]:
    for line, first, last, *_ in _stretch(lines, start, end, ""):
        position = first
        while word := _WORD.search(lines[line], position, last):
            position = word.end()
            if word[0] == b"--":
                closer = lines[end[0]][: end[1]].rstrip()
                stop = (end[0], len(closer) - len(b"".join(closer.split()[-1:])))
                yield from _stretch(lines, (line, word.start()), stop, "comment")
                return
            if word[0] in (b"\\", b"("):
                position = (word[0] == b"(" and lines[line].find(b")", position) + 1) or last
                yield Token(line, word.start(), position, "comment")
            elif not _NOT_LOCALS.fullmatch(word[0]):
                locals_[word[0].lower()] = line, word.start()
                yield Token(line, *word.span(), "local", declared=(line, word.start()))
