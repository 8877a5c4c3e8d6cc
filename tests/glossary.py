"""`python tests/glossary.py` writes docs/glossary.md from the words' own declarations."""

import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from machines import Bare  # noqa: E402

from pyforth.machine import dictionary  # noqa: E402
from pyforth.machine import layout as at  # noqa: E402
from pyforth.tools.describe import describe  # noqa: E402

PAGE = ROOT / "docs" / "glossary.md"
TITLES = {
    "core": "Core",
    "block": "Block",
    "double": "Double-number",
    "exception": "Exception",
    "facility": "Facility",
    "file": "File-access",
    "float": "Floating-point",
    "locals": "Locals",
    "memory": "Memory-allocation",
    "tools": "Programming-tools",
    "search": "Search-order",
    "string": "String",
    "xchar": "Extended-character",
    "gforth": "Words of Gforth",
    "quotations": "Quotations",
    "closures": "Closures",
    "effects": "Stack effects",
}
INTRODUCTION = """\
# Glossary

Every public word, by word set. `help NAME` gives the same at the prompt, and `apropos TEXT` searches it.
This page is generated from the words' declarations by `python tests/glossary.py`.

A stack comment gives the items before and after, top item last. `F:` marks the float stack and `R:` the
return stack. `"name"` is taken from the input, not the stack. `|` parts alternatives, and `i*x` stands for
any number of items. For a control structure the comment gives the effect of the compiled code.

| name | is | name | is |
| --- | --- | --- | --- |
| `x` | any cell | `addr`, `c-addr` | an address; that of a character |
| `n`, `u` | a signed, an unsigned number | `c-addr u` | a string |
| `d`, `ud` | a double number: two cells | `xt`, `nt`, `wid` | an execution token, a name token, a word list |
| `r` | a float | `flag`, `ior` | true (-1) or false (0); 0 or a throw code |
"""


def system_words():
    vm = Bare().vm
    return [describe(vm, nt) for nt in dictionary.visible_words(vm).values()]


def library_words(library):
    """The words that a library adds to `forth` and to its vocabularies, by the title of their section."""
    forth = Bare()
    forth.run(f"require {library}")
    vm, sections = forth.vm, {}
    for wordlist in sorted(dictionary.chain(vm, vm.fetch(at.WORDLISTS), at.OLDER_WORDLIST)):
        title = vm.fetch(wordlist + at.WORDLIST_NAME)
        words = [describe(vm, nt) for nt in dictionary.words_in(vm, wordlist) if nt >= at.DATA_SPACE]
        if words and wordlist == at.FORTH_WORDLIST:
            sections[f"Library {library}"] = words
        elif words and title:
            sections[f"Vocabulary {dictionary.name_of(vm, title)} of {library}"] = words
    return sections


def sections():
    by_set = defaultdict(list)
    for word in system_words():
        by_set[TITLES[word.word_set]].append(word)
    found = {title: by_set[title] for title in TITLES.values() if by_set[title]}
    for library in sorted((ROOT / "pyforth" / "forth" / "lib").glob("*.fs")):
        found |= library_words(library.name)
    return found


def _code(text):
    return f"`` {text} ``" if "`" in text else f"`{text}`"


def _prose(text):
    """Help as Markdown: what is not between backquotes is plain text."""
    parts = text.split("`")
    for index in range(0, len(parts), 2):
        for mark in "\\*_<[":
            parts[index] = parts[index].replace(mark, f"\\{mark}")
    return "`".join(parts)


def _row(word):
    cells = (_code(word.name), _code(word.stack_comment), _prose(word.help))
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def page():
    found = sections()
    links = (f"[{title}](#{title.lower().replace('.', '').replace(' ', '-')})" for title in found)
    lines = [INTRODUCTION, " ·\n".join(links)]
    for title, words in found.items():
        lines += ["", f"## {title}", "", "| word | stack | what it does |", "| --- | --- | --- |"]
        lines += map(_row, sorted(words, key=lambda word: word.name.lower()))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
