"""`see`: the source of a word of any kind, laid out in lines."""

from __future__ import annotations

from itertools import accumulate

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..primitives import control
from ..primitives.declare import Kind
from ..threads import thread
from ..threads.word import Word as Named
from . import spelling
from .phrases import Role, called
from .quotations import Shape
from .text import Word, Writer

_WIDTH = 76
_INDENT = "  "
_DEEPEST_INDENT = 20
_TESTS = {"if", "of", "do", "?do"}  # These stay on the line of their arguments.
_MOST_CELLS = 64  # Of a word's data.


def see(vm: Machine, nt: int) -> str:
    return _Viewer(vm, nt).source()


def lay_out(words: list[Word]) -> str:
    """Fill lines with words. A structure stays on one line if it fits, and is indented if not."""
    ends = [0, *accumulate(len(text) + 1 for text, _ in words)]
    partners = _partners(words)
    page, index = _Page(), 0
    while index < len(words):
        text, role = words[index]
        stop = partners.get(index, index) + 1
        if role is Role.OPEN and page.fits(ends[stop] - ends[index], moving=text not in _TESTS):
            text, role = " ".join(text for text, _ in words[index:stop]), Role.WORD
            index = stop - 1
        page.add(text, role)
        if words[index][1] is Role.CLOSE and not words[index][0].startswith(";]"):
            page.full = True
        index += 1
    return "\n".join(page.lines)


class _Page:
    def __init__(self) -> None:
        self.lines = [""]
        self.depth = 0
        self.full = False  # The next word starts a line.

    @property
    def margin(self) -> str:
        return _INDENT * min(self.depth, _DEEPEST_INDENT)

    def fits(self, width: int, moving: bool) -> bool:
        """Is there room on this line or, for text that may move, on the next?"""
        return len(self.margin if moving or self.full else self.lines[-1]) + width <= _WIDTH

    def add(self, text: str, role: Role) -> None:
        outdented = role in (Role.MIDDLE, Role.CLOSE)
        self.depth -= outdented
        starts_line = self.full or outdented or text == "begin" or not self.fits(len(text) + 1, moving=False)
        if not self.lines[-1]:
            self.lines[-1] = text
        elif starts_line and text != ";":
            self.lines.append(self.margin + text)
        else:
            self.lines[-1] += f" {text}"
        self.full = role in (Role.OPEN, Role.MIDDLE)
        self.depth += self.full


def _partners(words: list[Word]) -> dict[int, int]:
    """For the index of each word that opens a structure, that of the word that closes it."""
    partners, opened = {}, []
    for index, (_, role) in enumerate(words):
        if role is Role.OPEN:
            opened.append(index)
        elif role is Role.CLOSE and opened:
            partners[opened.pop()] = index
    return partners | dict.fromkeys(opened, len(words) - 1)


class _Viewer:
    def __init__(self, vm: Machine, nt: int) -> None:
        self.vm = vm
        self.word = Named(vm, nt)
        self.name = self.word.name
        self.body = self.word.xt + at.BODY
        self.writer = Writer(vm)

    def source(self) -> str:
        vm, word = self.vm, self.word
        flags, compiler = self.semantics(word.nt)
        if word.original and word.original.name and (flags, compiler) == self.semantics(word.original.nt):
            return f"synonym {self.name} {word.original.name}"
        if word.primitive:
            return f"\\ {self.name} {word.primitive.stack_comment} is a primitive"
        text = self.definition() + " immediate" * bool(flags & at.IMMEDIATE)
        text += " compile-only" * bool(flags & at.COMPILE_ONLY)
        if compiler and thread.header_of(vm, word.xt) != word.nt:
            return f"{self.xt_source(word.xt)}\n{self.xt_source(compiler)}\ninterpret/compile: {self.name}"
        if compiler and (word.nt < at.SYSTEM or self.writer.kind_of(compiler) is Shape.THREAD):
            return text + "\n" + self.colon("compiles:" if word.nt < at.SYSTEM else "compsem:", compiler)
        return text + f"\n{self.xt_source(compiler)} set-compsem" if compiler else text

    def semantics(self, nt: int) -> tuple[int, int]:
        """The flags and the xt that say what a word does when it is met."""
        return self.vm.fetch(nt + at.FLAGS) & (at.IMMEDIATE | at.COMPILE_ONLY), self.vm.fetch(
            nt + at.COMPILER
        )

    def definition(self) -> str:
        vm, xt, name = self.vm, self.word.xt, self.name
        if thread.header_of(vm, xt) != self.word.nt:
            return f"{self.xt_source(xt)} alias {name}"
        code = vm.fetch(xt)
        if code == control.DOES:
            return self.child()
        if code == control.CREATED:
            return f"variable {name}" if self.data_size() == at.CELL and not self.cell(0) else self.created()
        if code in (control.CONSTANT, control.VALUE):
            x = self.cell(0)  # The system's own xts are small numbers, more often meant as numbers.
            held = self.xt_source(x) if x >= at.DATA_SPACE else self.number(x)
            return f"{held} {'value' if code == control.VALUE else 'constant'} {name}"
        if code == control.FIELD:
            return f"{self.number(self.cell(0))} 0 +field {name} drop"
        if code == control.DEFER:
            return f"defer {name}{self.action()}"
        return self.colon(f": {name}" + " recursive" * self.names_itself(), xt)

    def action(self) -> str:
        """A primitive whose name the deferred word has taken over cannot be named."""
        vm, xt = self.vm, self.cell(0)
        if xt == dictionary.system_word(vm, "unset-defer"):
            return ""
        nt = thread.header_of(vm, xt)
        if nt and Named(vm, nt).primitive and vm.fetch(nt + at.FLAGS) & at.HIDDEN:
            return f"\n\\ its action is the built-in {dictionary.name_of(vm, nt)}, a primitive"
        return f"\n{self.xt_source(xt)} is {self.name}"

    def names_itself(self) -> bool:
        """Does the definition refer to its own word other than by `recurse`?"""
        xt, later = self.word.xt, [self.word.xt]
        while later:
            for phrase in self.writer.read(inner := later.pop()):
                later += [phrase.nested] * bool(phrase.nested)
                for item in phrase.items:
                    if (item.kind is Kind.XT and item.operands == [xt]) or called(item) == xt != inner:
                        return True
        return False

    def colon(self, start: str, xt: int) -> str:
        return lay_out([(start, Role.OPEN), *self.writer.definition(xt), (";", Role.WORD)])

    def child(self) -> str:
        """A word that `does>` has changed. The system's own defining words are shown by name."""
        vm, name, definer = self.vm, self.name, self.word.system_definer
        if definer in ("2constant", "2value"):
            return f"{self.number(self.cell(1))} {self.number(self.cell(0))} {definer} {name}"
        if definer in ("fconstant", "fvalue"):
            return f"{spelling.interpreted_float(vm, spelling.float_of(self.cell(0)))} {definer} {name}"
        if definer in ("marker", "vocabulary"):
            return f"{definer} {name}"
        note = f"\\ made by {self.word.definer}\n" if self.word.definer else ""
        return f"{note}{self.created()}\n{self.colon('does>', self.word.action)}"

    def created(self) -> str:
        size = self.data_size()
        count, odd = divmod(size, at.CELL)
        if count > _MOST_CELLS or not any(self.vm.read(self.body, size)):
            data = [f"{self.number(size)} allot"] * bool(size)
        else:
            data = [f"{self.number(self.cell(index))} ," for index in range(count)]
            data += [f"{self.number(byte)} c," for byte in self.vm.read(self.body + size - odd, odd)]
        return lay_out([(f"create {self.name}", Role.OPEN), *((text, Role.WORD) for text in data)])

    def data_size(self) -> int:
        """The bytes from the body to the next definition, or to `here`."""
        vm = self.vm
        end = vm.fetch(at.DP) if self.body >= at.SYSTEM else at.SYSTEM
        for wordlist in dictionary.chain(vm, vm.fetch(at.WORDLISTS), at.OLDER_WORDLIST):
            for nt in dictionary.chain(vm, vm.fetch(wordlist + at.LAST_WORD), at.LINK):
                if nt < self.body:
                    break
                end = min(end, nt)
        for xt in range(self.body - at.TRAITS, min(end, self.body + _MOST_CELLS * at.CELL), at.CELL):
            if self.writer.kind_of(xt) is Shape.THREAD:
                skip = thread.decode(vm, xt + at.TRAITS - 2 * at.CELL)
                return (skip.address if skip and skip.kind is Kind.SKIPPED else xt + at.TRAITS) - self.body
        return max(0, end - self.body)

    def xt_source(self, x: int) -> str:
        kind = self.writer.kind_of(x)
        if kind is Shape.WORD:
            return f"' {thread.name_of(self.vm, x)}"
        return lay_out(list(self.writer.quotation(x))) if kind else self.number(x)

    def cell(self, index: int) -> int:
        return self.vm.fetch(self.body + index * at.CELL)

    def number(self, n: int) -> str:
        return spelling.number(self.vm, n)
