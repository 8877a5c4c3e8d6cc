"""Reading the dictionary: headers, word lists and the hash index.

Every link leads to a lower address. Walks stop where one does not, so that no damage makes them endless.
"""

from collections.abc import Iterator

from . import layout as at
from .image import Image
from .throws import Fault, Throw


def bucket(name: bytes) -> int:
    """The address of the hash table's cell for a name."""
    return at.HASH_TABLE + int.from_bytes(name.lower(), "big") % at.BUCKETS * at.CELL


def chain(image: Image, first: int, link: int) -> Iterator[int]:
    """The records from first on, each naming the next at offset link."""
    while first:
        yield first
        first, previous = image.fetch(first + link), first
        if first >= previous:
            raise Fault(Throw.SYSTEM_DAMAGED, "a link in the dictionary has been overwritten")


def name_bytes(image: Image, nt: int) -> bytes:
    return image.read(nt + at.NAME + at.CELL, min(image.fetch(nt + at.NAME), at.MAX_NAME))


def name_of(image: Image, nt: int) -> str:
    return name_bytes(image, nt).decode(errors="surrogateescape")


def search_order(image: Image) -> list[int]:
    """The word lists that are searched, first one first."""
    count = image.cells[at.ORDER_COUNT >> 3]
    if not 0 <= count <= at.MAX_ORDER:
        raise Fault(Throw.SYSTEM_DAMAGED, "the search order has been overwritten")
    return image.cells[at.ORDER >> 3 : (at.ORDER >> 3) + count].tolist()[::-1]


def find(image: Image, name: bytes, wordlists: list[int]) -> int:
    """The name token of the newest visible word of that name in the first list that has one, or 0."""
    if len(name) > at.MAX_NAME:
        return 0
    lower = name.lower()
    found: dict[int, int] = {}
    for nt in chain(image, image.cells[bucket(name) >> 3], at.HASH_LINK):
        if (own := name_bytes(image, nt)).lower() != lower:
            continue
        if not image.fetch(nt + at.FLAGS) & (at.HIDDEN if own == name else at.HIDDEN | at.EXACT_CASE):
            wordlist = image.fetch(nt + at.WORDLIST)
            if wordlist in wordlists[:1]:
                return nt
            found.setdefault(wordlist, nt)
    for wordlist in wordlists:
        if wordlist in found:
            return found[wordlist]
    return 0


def words_in(image: Image, wordlist: int) -> Iterator[int]:
    """The name tokens of a word list's visible words, newest first."""
    for nt in chain(image, image.fetch(wordlist + at.LAST_WORD), at.LINK):
        if not image.fetch(nt + at.FLAGS) & at.HIDDEN:
            yield nt


def visible_words(image: Image) -> dict[str, int]:
    """Each name that the search order finds, in lower case, with its name token."""
    words: dict[str, int] = {}
    for wordlist in dict.fromkeys(search_order(image)):
        for nt in words_in(image, wordlist):
            words.setdefault(name_bytes(image, nt).lower().decode(errors="surrogateescape"), nt)
    return words


def system_word(image: Image, name: str) -> int:
    """The execution token of one of the system's own words, whatever the program has redefined."""
    key = name.encode()
    for nt in chain(image, image.fetch(bucket(key)), at.HASH_LINK):
        if nt < at.SYSTEM and name_bytes(image, nt) == key:
            return image.fetch(nt + at.XT)
    raise Fault(Throw.SYSTEM_DAMAGED, f"the word {name} is gone")
