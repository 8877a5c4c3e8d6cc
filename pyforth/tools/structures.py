"""The open definitions and control structures, and what to say of one that does not end as it should."""

from __future__ import annotations

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..primitives.errors import print_warning, wants_warnings
from ..source.text import printable
from ..threads import thread

_KIND, _ADDRESS, _START, _ENTRY = (cells * at.CELL for cells in (0, 1, 5, 8))  # kernel.fs lists the fields.
_CLOSERS = {
    "if": ("then",),
    "while": ("repeat",),
    "begin": ("until", "again", "repeat"),
    "do": ("loop", "+loop"),
    "for": ("next",),
    "case": ("endcase",),
    "of": ("endof",),
    "try": ("endtry",),
    "scope": ("endscope",),
    "assert(": (")",),
    ":": (";",),
    "does>": (";",),
    "[:": (";]",),
    "[{:": (";]",),
    "[[:": (";]]",),
}
_NOUNS = {"[:": "quotation ", "[[:": "closure "}
_DEFINITIONS = (":", "does>", "[:", "[[:")


def variable(vm: Machine, name: str) -> int:
    """What a variable that the system's sources declare holds."""
    return vm.fetch(vm.fetch(dictionary.system_word(vm, name) + at.BODY))


def _kind_name(vm: Machine, kind: int) -> str:
    name = vm.text(kind, min(vm.fetch(kind - at.CELL), at.MAX_NAME))
    if name not in _CLOSERS:
        raise Fault(Throw.CONTROL_MISMATCH, "the control-flow stack has been overwritten")
    return name


class Structure:
    """An entry of the control-flow stack."""

    def __init__(self, vm: Machine, entry: int) -> None:
        self.kind = _kind_name(vm, vm.fetch(entry + _KIND))
        self.name = thread.name_of(vm, vm.fetch(entry + _ADDRESS)) if self.kind == ":" else ""
        self.start = vm.fetch(entry + _START)
        self.place = vm.sources.unpack(self.start)
        # The place of a word in a string or a block is only near it.
        nt = dictionary.find(
            vm, self.place.word.encode(errors="surrogateescape"), dictionary.search_order(vm)
        )
        self.is_placed = bool(nt and vm.fetch(nt + at.FLAGS) & at.IMMEDIATE) or self.kind == ":"
        self.opener = self.place.word if self.is_placed and self.kind != ":" else self.kind
        self.closers = _CLOSERS.get(self.opener.lower(), _CLOSERS[self.kind])

    @property
    def lack(self) -> str:
        """Such as "this `if` has no `then`"."""
        if self.kind == ":":
            return (
                f"the definition of {printable(self.name)} has no `;`"
                if self.name
                else "this definition has no `;`"
            )
        return f"this {_NOUNS.get(self.kind, '')}`{printable(self.opener)}` has no {self.ending}"

    @property
    def ending(self) -> str:
        *others, last = (f"`{closer}`" for closer in self.closers)
        return f"{', '.join(others)} or {last}" if others else last


def _entries(vm: Machine) -> range:
    count = max(0, min(variable(vm, "#controls"), at.MAX_CONTROLS))
    return range(at.CONTROLS, at.CONTROLS + count * _ENTRY, _ENTRY)


def innermost(vm: Machine) -> Structure | None:
    """A part after `does>` counts as its definition."""
    every = (Structure(vm, entry) for entry in reversed(_entries(vm)))
    return next((structure for structure in every if structure.kind != "does>"), None)


def open_definition(vm: Machine) -> Structure | None:
    """The outermost."""
    every = (Structure(vm, entry) for entry in _entries(vm))
    return next((structure for structure in every if structure.kind in _DEFINITIONS), None)


def is_anything_open(vm: Machine) -> bool:
    return bool(_entries(vm) or vm.fetch(at.STATE) or vm.fetch(at.OPEN_CONDITIONALS))


def mismatch(vm: Machine, kind: int) -> Fault:
    """Either the innermost structure lacks its end, or the word being compiled ends what has not begun."""
    wanted, top = _kind_name(vm, kind), innermost(vm)
    here = next(iter(vm.sources.places()), vm.sources.current())
    word = printable(here.word)
    is_further_out = any(vm.fetch(entry + _KIND) == kind for entry in _entries(vm))
    if top and (is_further_out or (top.kind in _NOUNS and wanted in _DEFINITIONS)):
        line = f" on line {here.line}" * (top.is_placed and bool(here.origin) and here.line != top.place.line)
        return Fault(
            Throw.CONTROL_MISMATCH, f"{top.lack} before the `{word}`{line}", top.start * top.is_placed
        )
    opener = "while" if word.lower() == "repeat" and wanted == "if" else wanted
    text = f"this `{word}` has no {_NOUNS.get(wanted, '')}`{opener}`"
    if top and top.kind != ":" and top.is_placed:
        text += f"; the `{printable(top.opener)}` at {top.place} ends with {top.ending}"
    return Fault(Throw.CONTROL_MISMATCH, text)


def unfinished(vm: Machine) -> Fault:
    """What the input source leaves open at its end, and where that began."""
    comment = vm.fetch(at.COMMENT_PLACE)
    conditional = vm.fetch(at.CONDITIONAL_PLACE) if vm.fetch(at.OPEN_CONDITIONALS) else 0
    if comment and comment != conditional:
        return Fault(Throw.UNEXPECTED_END, "this comment has no closing )", comment)
    if comment:
        return _open_conditional(vm, comment)
    if top := innermost(vm):
        return Fault(Throw.UNEXPECTED_END, top.lack, top.start)
    if vm.fetch(at.STATE):
        text = "this `]` starts compiling, and no `[` stops it; for a quotation, use [: and ;]"
        return Fault(Throw.UNEXPECTED_END, text, variable(vm, "bracket-place"))
    return _open_conditional(vm, conditional)


def _open_conditional(vm: Machine, place: int) -> Fault:
    word = vm.sources.unpack(place).word
    return Fault(Throw.UNEXPECTED_END, f"this `{word if word[:1] == '[' else '[if]'}` has no `[then]`", place)


def warn_unfinished(vm: Machine) -> None:
    """A file that is included inside a definition may well end inside it."""
    fault = unfinished(vm)
    if vm.sources.split(fault.place)[0] is vm.sources.origin(vm.fetch(at.ORIGIN)) and wants_warnings(vm):
        print_warning(vm, fault.detail, fault.place)
