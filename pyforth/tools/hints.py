"""What a user may have meant by a word that is not defined."""

import difflib
import heapq
import os
import re

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Throw
from ..primitives.include import LIBRARIES
from ..source.lookalikes import odd_character
from ..source.text import printable
from .left_out import left_out

_MOST_GUESSES = 3
_MOST_COMPARED = 200
_LETTERS = [chr(code) for code in range(ord("!"), ord("~") + 1) if not chr(code).isupper()]
_OPENERS = ('."', 's"', 'abort"', ".(", "[[:", "[:", "{:", ":", "(", "\\")
_DEFINER = r"(?::|synonym|create|variable|\S+ constant)"
_CLOSERS = (";]]", ";]", ";")


def undefined_hint(vm: Machine, name: str) -> str:
    """The end of the message for an undefined word: a likely cause, near names, or nothing."""
    if odd := odd_character(name):
        return f"; it holds {odd}"
    if name.startswith("{\\rtf"):
        return "; this is a rich-text file: save it as plain text"
    if len(name) > at.MAX_NAME:
        return ""
    name = name.lower()
    words = dictionary.visible_words(vm)
    if joined := _joined_name(vm, name, words):
        return f"; the name {printable(joined)} holds {odd_character(joined)}"
    if whereabouts := _other_wordlist(vm, name) or _library(name) or left_out(name):
        return f"; {whereabouts}"
    guesses = _with_space(name, words) + _one_slip_away(name, words) or _two_slips_away(name, words)
    guesses = [guess for guess in guesses if not _is_gforths(vm, words.get(guess, 0))] or guesses
    return f"; did you mean {' or '.join(map(printable, guesses[:_MOST_GUESSES]))}?" if guesses else ""


def limit_hint(vm: Machine, code: int) -> str:
    """For a throw that says that a stack or a heap is full: its size, and the option that sets that."""
    layout = vm.layout
    limits: dict[int, str] = {
        Throw.STACK_OVERFLOW: f"{len(vm.data)} cells; --data-stack",
        Throw.FLOAT_STACK_OVERFLOW: f"{len(vm.floats)} floats; --data-stack",
        Throw.RETURN_STACK_OVERFLOW: f"{len(vm.returns)} cells, and twice that for locals; --return-stack",
        Throw.DICTIONARY_OVERFLOW: f"{layout.heap - at.DATA_SPACE} bytes of data space; --memory",
        **dict.fromkeys(
            (Throw.ALLOCATE_FAILED, Throw.RESIZE_FAILED),
            f"a heap of {layout.closures - layout.heap} bytes; --memory",
        ),
    }
    return f"the limit is {limits[code]} sets it" if code in limits else ""


def _is_gforths(vm: Machine, nt: int) -> bool:
    """Gforth's words are many, and less often meant than the standard's or the program's."""
    return 0 < nt < at.SYSTEM and bool(vm.fetch(nt + at.FLAGS) & at.QUIET)


def _joined_name(vm: Machine, name: str, words: dict[str, int]) -> str:
    """The wanted word, or the one being defined, if an odd space has joined its name to the next word."""
    defining = [dictionary.name_of(vm, vm.fetch(at.LATEST))] if vm.fetch(at.STATE) else []
    holding = (word for word in words if not word.isascii() and name in re.split(r"[^!-~]+", word))
    return next((word for word in (*defining, *holding) if odd_character(word)), "")


def _other_wordlist(vm: Machine, name: str) -> str:
    every = dictionary.chain(vm, vm.fetch(at.WORDLISTS), at.OLDER_WORDLIST)
    wordlists = [wid for wid in every if wid >= at.DATA_SPACE or vm.fetch(wid + at.WORDLIST_NAME)]
    nt = dictionary.find(vm, name.encode(errors="surrogateescape"), sorted(wordlists))
    if not nt:
        return ""
    wordlist = vm.fetch(nt + at.WORDLIST)
    title = vm.fetch(wordlist + at.WORDLIST_NAME)
    where = f"the vocabulary {printable(dictionary.name_of(vm, title))}" if title else "a word list"
    return f"it is in {where}, which is not in the search order"


def _library(name: str) -> str:
    """Only a library's public words have a line of help above them."""
    definition = re.compile(rf"^\\ .*\n{_DEFINER} {re.escape(name)}\s", re.MULTILINE | re.IGNORECASE)
    for library in sorted(file for file in os.listdir(LIBRARIES) if file.endswith(".fs")):
        with open(os.path.join(LIBRARIES, library), encoding="utf-8") as file:
            if definition.search(file.read()):
                return f"require {library} defines it"
    return ""


def _with_space(name: str, words: dict[str, int]) -> list[str]:
    """Words that other languages would let touch their neighbour, as in `:name` and `dup;`."""
    for opener in _OPENERS:
        if name.startswith(opener) and opener in words and len(name) > len(opener) + 1:
            return [f"{opener} {name.removeprefix(opener)}"]
    for closer in _CLOSERS:
        if name.endswith(closer) and name.removesuffix(closer) in words:
            return [f"{name.removesuffix(closer)} {closer}"]
    return []


def _one_slip_away(name: str, words: dict[str, int]) -> list[str]:
    """The likeliest kind of slip first; within a kind, the newest word. A short name is near too many."""
    splits = [(name[:index], name[index:]) for index in range(len(name) + 1)]
    inner = splits if len(name) > 3 else splits[1 : len(name) - 1]
    shorter = (head + tail[1:] for head, tail in splits)
    kinds = (
        {head + tail[1::-1] + tail[2:] for head, tail in splits},
        {head + letter + tail for head, tail in splits[len(name) < 3 :] for letter in _LETTERS},
        {word for word in shorter if len(name) > 3 or words.get(word, 0) >= at.DATA_SPACE},
        {head + letter + tail[1:] for head, tail in inner if tail for letter in _LETTERS},
    )
    found = [sorted(kind & words.keys(), key=words.__getitem__, reverse=True) for kind in kinds]
    return found[0] or list(dict.fromkeys(word for kind in found for word in kind if len(name) > 1))


def _two_slips_away(name: str, words: dict[str, int]) -> list[str]:
    letters = set(name)
    alike = (word for word in words if abs(len(word) - len(name)) <= 3)
    nearest = heapq.nsmallest(_MOST_COMPARED, alike, key=lambda word: len(letters.symmetric_difference(word)))
    return difflib.get_close_matches(name, nearest, _MOST_GUESSES, cutoff=0.77) if len(name) > 4 else []
