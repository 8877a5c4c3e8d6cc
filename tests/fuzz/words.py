"""The words of the live dictionary, each with the inputs that its stack comment names."""

import re
from functools import cache
from typing import NamedTuple

from pyforth.machine import dictionary
from pyforth.machine import layout as at
from pyforth.system import boot
from pyforth.tools.describe import describe


class Word(NamedTuple):
    name: str
    inputs: list[str]  # Of the data and float stacks, without their digits: c-addr, u, xt, r.
    parsed: list[str]  # What it takes from the input: name, text<quote>.
    compile_only: bool


class Words(NamedTuple):
    public: list[Word]
    internal: list[Word]
    variables: list[int]  # The addresses of the system's own variables.


@cache
def system_words():
    vm = boot.start(at.Layout())
    public = [_word(vm, nt) for nt in dictionary.visible_words(vm).values()]
    private = list(dictionary.words_in(vm, at.INTERNAL_WORDLIST))
    bodies = {vm.fetch(vm.fetch(nt + at.XT) + at.BODY) for nt in private}
    variables = sorted(x for x in bodies if at.SYSTEM <= x < at.DATA_SPACE)
    words = Words(public, [_word(vm, nt) for nt in private], variables)
    vm.close()
    return words


def _word(vm, nt):
    word = describe(vm, nt)
    sides = re.findall(r"\( (?![RL]:)(?:F: )?(.*?)--", word.stack_comment)
    names = [name.rstrip("0123456789") for name in " ".join(sides).split()]
    return Word(
        word.name,
        [name for name in names if not name.startswith('"')],
        [name.strip('"') for name in names if name.startswith('"')],
        bool(vm.fetch(nt + at.FLAGS) & at.COMPILE_ONLY),
    )
