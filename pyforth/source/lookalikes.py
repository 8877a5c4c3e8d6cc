"""The characters that word processors and web pages put in place of plain ones."""

import unicodedata

_PLAIN = {
    **dict.fromkeys("\u201c\u201d\u201e\u201f\u2033", '"'),
    **dict.fromkeys("\u2018\u2019\u201a\u201b\u2032", "'"),
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"),
}


def odd_character(text: str) -> str:
    """The first such character in the text, and what to do about it; or nothing."""
    for character in _readable(text):
        if advice := _advice(character):
            return advice
    return ""


def curly_quote(text: str) -> str:
    """The same, for double quotes alone."""
    return next((_advice(character) for character in _readable(text) if _PLAIN.get(character) == '"'), "")


def _readable(text: str) -> str:
    """Text that is not UTF-8 is most often in the code page of Western Windows."""
    try:
        text.encode()
    except UnicodeError:
        return text.encode(errors="surrogateescape").decode("cp1252", errors="replace")
    return text


def _advice(character: str) -> str:
    category = unicodedata.category(character)
    what = f"U+{ord(character):04X}, {unicodedata.name(character, 'a separator').lower()}"
    if category == "Cf":
        return f"{what}, which is invisible: delete it"
    if category in ("Zs", "Zl", "Zp") and character != " ":
        return f"{what}: use a plain space"
    if plain := _PLAIN.get(character):
        return f"{what}, a {'dash' if plain == '-' else 'curly quote'}: use a plain {plain}"
    return ""
