"""What the worker can be asked about the file that it has read. Each answer is plain data."""

from __future__ import annotations

import os
import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import Any

from ..effects.answers import effect_of
from ..effects.findings import UNKNOWN
from ..machine import dictionary
from ..machine import layout as at
from ..primitives.include import find_source
from ..source.sources import Origin, Place, system_path
from ..source.text import printable
from ..threads import thread
from ..tools.colour import find_word
from ..tools.completion import choices, stack_comment
from ..tools.describe import Description, describe
from ..tools.listings import help_for
from .columns import Columns, Span, real_path
from .index import Index, Token
from .problems import Problems
from .reader import SOURCE, Reader

Identity = list[Any]  # What a word or a local is known by, in every worker.

_PREFIX = re.compile(rb"(``?|[-+=@]>|[^:]+:(?=.))?")  # Gforth's ways to write a word's name into a literal.


class Answers:
    def __init__(self, reader: Reader, path: str, columns: Columns, problems: Problems) -> None:
        self._reader = reader
        self._vm = vm = reader.vm
        self._columns = columns
        self._problems = problems
        self._lines: Callable[[Origin], list[bytes]] = cache(lambda origin: list(origin.lines))
        self._origin = next((x for x in vm.sources.origins if x.name == path), Origin(path, path, []))

    @cached_property
    def _index(self) -> Index:
        return Index(self._reader)

    @cached_property
    def _tokens(self) -> list[Token]:
        return self._index.tokens(self._origin)

    # Questions about the whole file

    def problems(self) -> list[tuple[str, Span, str, int | str | None, Span | None]]:
        return [
            (severity, self._place_span(place), message, code, self._place_span(cause) if cause else None)
            for severity, place, message, code, cause in self._problems.all()
        ]

    def files(self) -> list[str]:
        """Those that were read."""
        return [real_path(x.path) for x in self._vm.sources.origins if x.path and x.name != SOURCE]

    def symbols(self) -> list[tuple[str, str, str, Span, Span, Span]]:
        """Each word's name, kind and comment; and the spans of its name, and of its first and last word."""
        tokens, found = self._tokens, []
        starts = [index for index, token in enumerate(tokens) if token.nt and self._is_definition(token)]
        for index, stop in zip(starts, [*starts[1:], len(tokens)], strict=False):
            name = tokens[index]
            first = tokens[index - 1] if index and tokens[index - 1].line == name.line else name
            ends = (token for token in tokens[index + 1 : stop] if self._text(token) == b";")
            last = next(ends, name) if self._text(first) == b":" else name
            title = printable(dictionary.name_of(self._vm, name.nt))
            what = title, self._index.kind_of(name.nt), stack_comment(self._vm, name.nt)
            found.append((*what, self._span(name), self._span(first), self._span(last)))
        return found

    def colours(self) -> list[tuple[int, int, int, str, bool, bool]]:
        """Each token's line and columns; its kind; and whether it is a definition, and a system's word."""
        return [
            (*self._span(token)[1:], self._kind(token), self._is_definition(token), 0 < token.nt < at.SYSTEM)
            for token in self._tokens
        ]

    def hints(self, first: int, last: int) -> list[tuple[Span, str]]:
        """The inferred effects of the colon definitions on those lines that have no stack comment."""
        names = (token for token in self._on_lines(first, last) if token.nt and self._is_definition(token))
        words = ((token, describe(self._vm, token.nt)) for token in names)
        return [
            (self._span(token), effect)
            for token, word in words
            if not word.original and not word.stack_comment and (effect := self._inferred(word))
        ]

    # Questions about a place

    def hover(self, line: int, column: int) -> tuple[Span, str] | None:
        token = self._token_at(line, column)
        if not token or not (token.nt or token.kind == "local"):
            return None
        if not token.nt:
            return self._span(token), f"{printable(self._text(token).decode(errors='replace'))}  [local]"
        word = describe(self._vm, token.nt)
        lines = [next(help_for(self._vm, token.nt)), word.help]
        if (effect := self._inferred(word)) and (token.nt >= at.SYSTEM or word.signature):
            lines.insert(1, f"{'signature' if word.signature else 'inferred'} {effect}")
        return self._span(token), "\n".join(map(printable, filter(None, lines)))

    def definition(self, line: int, column: int) -> Span | None:
        if not (token := self._token_at(line, column)):
            return None
        if token.kind == "file":
            return real_path(find_source(self._vm, os.fsdecode(self._text(token)))), 0, 0, 0
        if token.declared:
            line, start = token.declared
            return self._span(Token(line, start, start + token.end - token.start, "local"))
        if not token.nt:
            return None
        word = describe(self._vm, token.nt)
        if word.primitive:
            code = word.primitive.body and word.primitive.body.__code__
            return (code.co_filename, code.co_firstlineno - 1, 0, 0) if code else None
        place = self._vm.sources.unpack(self._vm.fetch(token.nt + at.PLACE))
        place.name = word.origin.path or system_path(place.name)
        return self._place_span(place) if place.text else None

    def identity(self, line: int, column: int) -> Identity | None:
        token = self._token_at(line, column)
        return token and self._identity(self._origin, token)

    def uses(self, identity: Identity, with_definition: bool) -> list[Span]:
        """In every file that was read."""
        return [
            self._span(token, origin)
            for origin in self._index.origins
            if identity[0].encode(errors="surrogateescape") in b"\n".join(origin.lines).lower()
            for token in self._index.tokens(origin)
            if self._identity(origin, token) == identity
            and (with_definition or not self._index.is_definition(origin, token))
        ]

    def completions(self, line: int, column: int, text: str) -> tuple[int, list[tuple[str, str, str, str]]]:
        """The column where the word starts; and each choice, with its kind, comment and help.

        `text` is that of the line, which may be newer than what was read.
        """
        vm = self._vm
        prefix, found = choices(vm, self._columns.before(text, column), lambda: self._words_at(line))
        items = [(name, "local", "", "") for name in self._locals_at(line) if name.startswith(prefix.lower())]
        for name, nt in found.items():
            if name.isprintable() and nt:
                help_line = printable(describe(vm, nt).help)
                items.append((name, self._index.kind_of(nt), stack_comment(vm, nt), help_line))
            elif name.isprintable():
                items.append((name, "file", "", ""))
        return max(0, column - self._columns.units(prefix.encode())), items

    # Tokens

    def _on_lines(self, first: int, last: int) -> list[Token]:
        """An editor's lines, the last included."""
        return self._tokens[bisect_left(self._tokens, (first + 1,)) : bisect_left(self._tokens, (last + 2,))]

    def _token_at(self, line: int, column: int) -> Token | None:
        """The cursor may also be just after it. A word that was not logged is looked up by its name."""
        for token in (*self._on_lines(line, line)[::-1], *self._words_on(line + 1)):
            _, _, start, end = self._span(token)
            if start <= column <= end:
                return token
        return None

    def _words_on(self, line: int) -> Iterator[Token]:
        for word in re.finditer(rb"[^\0- ]+", b"".join(self._origin.lines[line - 1 : line])):
            for name in (word[0], _PREFIX.sub(b"", word[0], 1)):
                if nt := find_word(self._vm, name.decode(errors="surrogateescape")):
                    yield Token(line, *word.span(), "word", self._reader.real_word(nt))

    def _words_at(self, line: int) -> dict[str, int]:
        """Those of the last search order, and any that the file has named, but none from further down."""
        vm, index = self._vm, self._index
        named = {token.nt: None for token in self._on_lines(0, line) if token.nt}
        words = {name: self._reader.real_word(nt) for name, nt in dictionary.visible_words(vm).items()}
        for name, nt in list(words.items()):
            origin, defined, _ = index.place_of(nt)
            if origin is self._origin and defined > line + 1:
                del words[name]
        return words | {dictionary.name_of(vm, nt).lower(): nt for nt in named}

    def _locals_at(self, line: int) -> list[str]:
        names = []
        for token in reversed(self._on_lines(0, line)):
            if token.line <= line if self._text(token) == b";" else token.nt and self._is_definition(token):
                break
            if token.kind == "local":
                names.append(printable(self._text(token).decode(errors="replace").lower()))
        return sorted(set(names))

    def _identity(self, origin: Origin, token: Token) -> Identity | None:
        """The name, and the place of the definition. A file may be loaded at different addresses."""
        if not (token.nt or token.declared):
            return None
        name = self._text(token, origin) if token.declared else dictionary.name_bytes(self._vm, token.nt)
        home, *place = (origin, *token.declared) if token.declared else self._index.place_of(token.nt)
        return [name.lower().decode(errors="surrogateescape"), home.path and real_path(home.path), *place]

    def _is_definition(self, token: Token) -> bool:
        return self._index.is_definition(self._origin, token)

    def _kind(self, token: Token) -> str:
        if not token.nt:
            return token.kind
        is_immediate = self._vm.fetch(token.nt + at.FLAGS) & at.IMMEDIATE
        return "immediate" if is_immediate else self._index.kind_of(token.nt)

    def _inferred(self, word: Description) -> str:
        if not thread.is_thread(self._vm, word.xt):
            return ""
        effect = word.signature or effect_of(self._vm, word.xt)
        return "" if effect == UNKNOWN else effect

    def _text(self, token: Token, origin: Origin | None = None) -> bytes:
        return self._lines(origin or self._origin)[token.line - 1][token.start : token.end]

    def _span(self, token: Token, origin: Origin | None = None) -> Span:
        origin = origin or self._origin
        text = self._lines(origin)[token.line - 1]
        return self._columns.span(origin.path, token.line, text, token.start, token.end)

    def _place_span(self, place: Place) -> Span:
        return self._columns.span(place.name, place.line, place.text, place.start, place.start + place.length)
