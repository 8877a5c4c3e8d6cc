"""Hints from the letters of a name: odd characters, a missing space, a slip of the fingers."""

import difflib
import heapq
import re
from functools import cache

from ...machine import dictionary
from ...machine import layout as at
from ...source.lookalikes import odd_character
from .scene import Hint, Scene

_MOST_GUESSES = 3
_MOST_COMPARED = 200
_LONGEST_SPLIT = 60
_LETTERS = [chr(code) for code in range(ord("!"), ord("~") + 1) if not chr(code).isupper()]
# Words that read what follows them, so that it need not be known.
_OPENERS = ('."', 's"', 's\\"', 'c"', 'abort"', ".(", "{:", "{", "<<", ":", "(", "\\")
_PREFIXES = ".>?#$-/_"  # A name often starts with one of these, and goes on with another name.
_NUMBERS = {
    r"\+(\d+)": r"\1",
    r"(-?)(\.\d+)f?": r"\g<1>0\2e",
    r"(-?\d+\.\d*)[fd]": r"\1e",
    r"0b([01]+)": r"%\1",
    r"(\d[\da-f]*)h": r"$\1",
}


def odd_characters(scene: Scene) -> Hint | None:
    name, place = scene.detail, scene.place
    if odd := odd_character(name):
        return Hint(f"it holds {odd}")
    if name.startswith("{\\rtf"):
        return Hint("this is a rich-text file: save it as plain text")
    if place.text[: place.start].endswith(b"\x1b"):
        return Hint("it is part of a terminal's escape code, such as a colour or a key: delete that")
    if name.startswith("```"):
        return Hint("this marks the code in a page of Markdown: delete the line")
    if joined := _joined_name(scene, name.lower()):
        return Hint(f"the name {joined} holds {odd_character(joined)}")
    return None


def _joined_name(scene: Scene, name: str) -> str:
    """The wanted word, or the one being defined, if an odd space has joined its name to the next word."""
    defining = [scene.definition.name] if scene.definition else []
    holding = (word for word in scene.words if not word.isascii() and name in re.split(r"[^!-~]+", word))
    return next((word for word in (*defining, *holding) if odd_character(word)), "")


def bad_number(scene: Scene) -> Hint | None:
    name, base = scene.detail, scene.vm.fetch(at.BASE)
    if base != 10 and re.fullmatch(r"-?\d+(\.\d*)?(e[-+]?\d*)?", name, re.IGNORECASE):
        return Hint(f"it is no number in base {base}; use decimal to go back to base ten")
    if re.fullmatch(r"-?\d{1,3}([,_']\d{3})+", name):
        return _guess([re.sub("[,_']", "", name)])
    for pattern, template in _NUMBERS.items():
        if found := re.fullmatch(pattern, name, re.IGNORECASE):
            return _guess([found.expand(template)])
    is_hex = (
        base == 10
        and re.fullmatch(r"(?i:\d+[a-f][\da-f]*|ff+)", name)
        and not _one_slip_away(scene, name.lower())
    )
    return _guess([f"${name}"]) if is_hex else None


def near_names(scene: Scene) -> Hint | None:
    name = scene.detail.lower()
    pieces, slips = _split(scene, scene.detail), _one_slip_away(scene, name)
    is_sure = any(not (a[-1] + b[0]).isalnum() for a, b in zip(pieces, pieces[1:], strict=False))
    if is_sure:
        own = [
            word
            for word in slips
            if scene.words[word] >= at.DATA_SPACE and word not in " ".join(pieces).lower().split()
        ]
        return _guess([*own[:1], " ".join(pieces)])
    if pieces and not slips:
        return _guess([" ".join(pieces)])
    guesses = slips or _two_slips_away(scene, name)
    guesses = [guess for guess in guesses if not scene.is_gforths(guess)] or guesses
    return _guess([dictionary.name_of(scene.vm, scene.words[guess]) for guess in guesses])


def glued_word(scene: Scene) -> Hint | None:
    """A word of the system has failed, whose name is also that of the program's variable with an operator."""
    name, operator = scene.word[:-1], scene.word[-1:]
    if (
        operator in ("@", "!", ".", "+", "-", "*", "/")
        and scene.is_systems(scene.word)
        and scene.kind(name) not in ("", "number")
    ):
        return Hint(f"`{scene.word}` is a word of its own; did you mean {name} {operator}?")
    return None


def _guess(guesses: list[str]) -> Hint | None:
    return Hint(f"did you mean {' or '.join(guesses[:_MOST_GUESSES])}?") if guesses else None


# A missing space.


def _split(scene: Scene, name: str) -> list[str]:
    """The fewest words that the name is made of, or none."""

    @cache
    def pieces_from(start: int) -> list[str]:
        rest = name[start:]
        if start and _is_piece(scene, rest):
            return [rest]
        if start and rest.startswith(('."', 's"')):
            return [rest[:2], rest[2:]]
        ways = [
            [name[start:cut], *tail]
            for cut in range(len(name) - 1, start, -1)
            if _is_piece(scene, name[start:cut])
            and (tail := pieces_from(cut))
            and _can_meet(scene, name[start:cut], tail[0])
        ]
        return min(ways, key=len, default=[])

    opener = next((word for word in _OPENERS if name.lower().startswith(word) and scene.find(word)), "")
    pieces = pieces_from(0) if len(name) <= _LONGEST_SPLIT else []
    if opener and (len(pieces) < 2 or opener not in ("{", ":")):
        return [name[: len(opener)], name[len(opener) :]]
    if scene.previous() in ("{:", "{") or not pieces:
        return []
    return pieces if len(pieces) < 3 or not _is_compound(pieces) else []


def _is_piece(scene: Scene, text: str) -> bool:
    if scene.is_gforths(text) and not set(text) <= set("0<=>"):
        return False
    return bool(scene.find(text)) or text.lower() in scene.locals or scene.is_number(text)


def _can_meet(scene: Scene, left: str, right: str) -> bool:
    a, b = left[-1], right[0]
    is_name = left in _PREFIXES and b.isalnum() and not scene.is_immediate(right)
    if a.isalpha() and b.isalpha():
        return min(len(left), len(right)) >= 3
    return not ((a.isdigit() and b.isdigit()) or (a == b != ";") or is_name or b in "(\\")


def _is_compound(pieces: list[str]) -> bool:
    """As in `count+size`, where an operator between two words is more likely part of one name."""
    triples = zip(pieces, pieces[1:], pieces[2:], strict=False)
    return any(a[-1].isalpha() and c[0].isalpha() and b not in _OPENERS for a, b, c in triples)


# A slip of the fingers.


def _one_slip_away(scene: Scene, name: str) -> list[str]:
    """The likeliest kind of slip first; within a kind, the newest word. A short name is near too many."""
    words = scene.words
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


def _two_slips_away(scene: Scene, name: str) -> list[str]:
    letters = set(name)
    alike = (word for word in scene.words if abs(len(word) - len(name)) <= 3)
    nearest = heapq.nsmallest(_MOST_COMPARED, alike, key=lambda word: len(letters.symmetric_difference(word)))
    return difflib.get_close_matches(name, nearest, _MOST_GUESSES, cutoff=0.77) if len(name) > 4 else []
