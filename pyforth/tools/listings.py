"""What `words`, `help`, `apropos` and `locate` print, as lines."""

from __future__ import annotations

import os
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from itertools import groupby

from ..decompile.text import shortened
from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..source.sources import PACKAGE
from ..source.text import printable
from ..source.tokens import definition_at
from ..threads import thread
from .describe import Description, describe
from .libraries import library_words

OVERVIEW = (
    "help NAME      what a word takes and leaves, and what it does",
    "apropos TEXT   the words whose name or help holds the text",
    "words          the names in the first word list of the search order",
    "see NAME       a word's code, as source",
    "locate NAME    a word's source text, with its file and line",
    "dbg NAME       step through a word",
    ".s             show the stack",
    "bye            leave",
)
_NARROWEST = 20
_LONGEST_DEFINITION = 200  # Lines.


def show(vm: Machine, lines: Iterable[str]) -> None:
    """Print on lines of their own, whatever was printed or typed before."""
    vm.output.start_line()
    for line in lines:
        vm.poll(0)
        vm.output.print(printable(line) + "\n")


def _window_width() -> int:
    """The last column is left empty, since some terminals start a new line once it is written."""
    return max(_NARROWEST, shutil.get_terminal_size().columns - 1)


def words(vm: Machine, wordlist: int) -> Iterator[str]:
    width, line = _window_width(), ""
    for nt in dictionary.words_in(vm, wordlist):
        name = printable(dictionary.name_of(vm, nt))
        if line and len(line) + 1 + len(name) > width:
            yield line
            line = ""
        line = f"{line} {name}" if line else name
    if line:
        yield line


def help_for(vm: Machine, nt: int) -> Iterator[str]:
    word = describe(vm, nt)
    flags = vm.fetch(nt + at.FLAGS)
    notes = ["immediate"] * bool(flags & at.IMMEDIATE) + ["compile-only"] * bool(flags & at.COMPILE_ONLY)
    yield f"{_heading(word)}  [{word.word_set}] {', '.join(notes)}".rstrip()
    if word.signature:
        yield f"  signature {word.signature}"
    text = word.help or "It has no help. A \\ comment directly above its definition would give it some."
    yield from textwrap.wrap(
        text, _window_width(), initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False
    )


def _heading(word: Description) -> str:
    return f"{word.name} {word.stack_comment}".rstrip()


def apropos(vm: Machine, text: str) -> Iterator[str]:
    """Words whose name matches come first, and those of libraries that are not loaded last."""
    wanted, width = text.lower(), _window_width()
    found = []
    for name, nt in dictionary.visible_words(vm).items():
        vm.poll(0)
        word = describe(vm, nt)
        if wanted in name or wanted in word.help.lower():
            found.append((wanted not in name, name, f"{_heading(word)}  {word.help}".rstrip()))
    lines = [line for _, _, line in sorted(found)] + list(
        _in_libraries(wanted, set(dictionary.visible_words(vm)))
    )
    for line in lines or [f"No word has {text} in its name or its help."]:
        yield shortened(line, width) if vm.output.one_screen else line


def _in_libraries(wanted: str, known: set[str]) -> Iterator[str]:
    unloaded = (word for word in library_words() if word.name.lower() not in known)
    found = (word for word in unloaded if wanted in word.name.lower() or wanted in word.help.lower())
    for library, group in groupby(found, lambda word: word.library):
        yield f"After require {library}:"
        yield from (f"  {f'{word.name} {word.stack_comment}'.rstrip()}  {word.help}" for word in group)


def source_text(vm: Machine, nt: int) -> Iterator[str]:
    word = describe(vm, nt)
    if word.primitive:
        yield _primitive_place(word)
        return
    place = vm.sources.unpack(vm.fetch(nt + at.PLACE))
    if not place.text:
        yield f"{word.name} was not defined in a file or at the prompt."
        return
    yield f"{place}:"
    is_colon = thread.is_thread(vm, word.xt) and thread.header_of(vm, word.xt) == nt
    body = definition_at(place) if is_colon else []
    last = body[-1].line if body and body[-1].word == ";" else word.line
    lines = word.origin.lines[word.line - 1 : min(last, word.line - 1 + _LONGEST_DEFINITION)]
    for number, line in enumerate([*word.comment_lines, *lines], word.line - len(word.comment_lines)):
        yield f"{number:5}  {line.decode(errors='surrogateescape').expandtabs()}".rstrip()


def _primitive_place(word: Description) -> str:
    assert word.primitive
    body, path = word.primitive.body, str(sys.modules[word.primitive.module].__file__)
    with open(path, encoding="utf-8") as file:
        text = file.read()
    named = re.search(rf"""\(\s*["']{re.escape(word.name)}["'],""", text)
    line = text.count("\n", 0, named.start()) + 1 if named else body.__code__.co_firstlineno if body else 1
    what = ", written in Python" if body else f" that only moves items: {word.stack_comment}"
    return f"{os.path.relpath(path, os.path.dirname(PACKAGE))}:{line}: {word.name} is a primitive{what}"
