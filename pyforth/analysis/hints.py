"""What a user may have meant by a word that is not defined."""

import difflib
import unicodedata

from ..machine import dictionary
from ..machine.inner import Machine
from ..machine.layout import MAX_NAME

# Characters that editors and web pages put in place of plain ones.
_LOOKALIKES = {
    **dict.fromkeys("\u201c\u201d\u201e\u201f\u2033", '"'),
    **dict.fromkeys("\u2018\u2019\u201a\u201b\u2032", "'"),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
}


def undefined_hint(vm: Machine, name: str) -> str:
    """The end of the message for an undefined word: a likely cause, near names, or nothing."""
    for character in name:
        category = unicodedata.category(character)
        if character in _LOOKALIKES or category in ("Zs", "Zl", "Zp", "Cf"):
            what = f"U+{ord(character):04X}, {unicodedata.name(character, 'a separator').lower()}"
            if category == "Cf":
                return f"; it holds {what}, which is invisible: delete it"
            if character not in _LOOKALIKES:
                return f"; it holds {what}: use a plain space"
            kind = "dash" if _LOOKALIKES[character] == "-" else "curly quote"
            return f"; it holds {what}, a {kind}: use a plain {_LOOKALIKES[character]}"
    if len(name) > MAX_NAME:
        return ""
    near = difflib.get_close_matches(name.lower(), dictionary.visible_words(vm), n=3, cutoff=0.7)
    return f"; did you mean {' or '.join(near)}?" if near else ""
