"""Going on after a word has failed, and telling a mistake in the text from the echo of an earlier failure.

A failure leaves doubt behind it, and what is in doubt is not reported:

- A definition with an error is *broken*. Running it fails, and the checker knows nothing of its effect.
- Once anything has not run as it would, the values on the stacks and in memory are *unsure*. Only mistakes in
  the text itself count from then on.
- The rest of the line may have been meant for the failed word to parse, so its names are *presumed* defined.
- An `[if]` that has no flag takes its first branch, which may be meant for another system.
- If the failed word could have read more source, the reader is *blind*: any name may be defined.
"""

from __future__ import annotations

import os
import re

from ..effects.check import Finding
from ..host.console import Output
from ..host.machine import Machine
from ..host.source_files import open_path
from ..machine import dictionary
from ..machine import layout as at
from ..machine.throws import Bye, Throw, Uncaught
from ..primitives.include import LIBRARIES
from ..source.sources import EVALUATED, Place
from ..tools.colour import reads_name
from ..tools.report import report
from .problems import Problems, Severity
from .reach import Reach
from .reader import ENTRY_SIZE, SOURCE, Entry, Reader

_SPARE_CELLS = 1024  # At the far ends of the stacks, where tidying up disturbs nothing.
_MOST_CALLERS = 4
_IN_THE_TEXT = (
    *(Throw.CONTROL_MISMATCH, Throw.MISSING_NAME, Throw.NAME_TOO_LONG),
    *(Throw.INVALID_NAME, Throw.TYPE_MISMATCH),
)
_ABOUT_A_NAME = (Throw.UNDEFINED_WORD, Throw.MISSING_NAME, Throw.NAME_TOO_LONG, Throw.INVALID_NAME)
_TESTING, _TESTER = (b"t{", b"testing"), os.path.join(LIBRARIES, "ttester.fs")
_IORS = range(-2047, -512)
_SOURCE_FILE = re.compile(rb"(?i).+\.(fs|f|fth|4th|fr|frt|forth)")
# A comment or a string that lacks its space, as in `."hello world"`, with the rest of its text.
_RUN_TOGETHER = re.compile(rb'\\.*|\.?\([^)]*\)|[^\0- "]*"[^"]*"')
_DEFINITION = rb"(?im)^[^\\\n]*(?::|constant|variable|value|create|defer)[ \t]+%b(?!\S)"
_OPENERS = (b"[", b"{", b"<", b"'")  # An unknown word that starts so may well parse.


class Recovery:
    def __init__(self, reader: Reader, problems: Problems) -> None:
        self._reader = reader
        self._vm = vm = reader.vm
        self._problems = problems
        self._broken: set[tuple[str, int, int]] = set()  # The places of definitions.
        self._presumed: set[bytes] = set()
        self._doubtful_line: object = None
        self._undefined: dict[bytes, str] = {}  # The message for each such name: its hint is slow to find.
        self._refused: set[str] = set()
        self._is_blind = self._has_ended = False
        self._includes = Reach(vm, "push-file")
        self._evaluates = Reach(vm, "push-source", "nextname")
        self._opens, self._closes = Reach(vm, ":"), Reach(vm, ";")
        vm.refused = self._on_refusal
        vm.output = _Warnings(vm, self)

    # What happens while the program runs

    def on_finding(self, finding: Finding) -> None:
        if _key(finding.place) not in self._broken and not self._has_ended:
            text = "\n".join([finding.headline, *finding.details])
            self._problems.add("warning", [finding.place], text, "check")

    def on_warning(self, text: str) -> None:
        if not self._is_in_doubt():
            self._problems.add("warning", self._vm.sources.places(), text)

    def _on_refusal(self, what: str) -> None:
        self._reader["unsure"] = -1
        if what not in self._refused and not self._has_ended:
            text = f"not run, here or later: the editor does not allow {what}"
            self._problems.add("note", self._vm.sources.places(), text)
        self._refused.add(what)

    def finish(self) -> None:
        """The file has been read to its end."""
        is_broken = self._open_definition() in self._broken
        try:
            self._reader.run("check-finished")
        except Uncaught as failure:
            if not (is_broken or self._has_ended):
                self._report("error", failure)
            self._give_up_definition()

    # Judging a failure

    def recover(self, failure: Uncaught | Bye) -> None:
        vm, reader = self._vm, self._reader
        vm.rp, vm.sp = _SPARE_CELLS, max(vm.sp, _SPARE_CELLS)
        vm.lp, vm.fp = max(vm.lp, _SPARE_CELLS), max(vm.fp, _SPARE_CELLS)
        code = failure.code if isinstance(failure, Uncaught) else 0
        place = next(iter(vm.sources.places()), vm.sources.current())
        name = _word(place).lower() if code == Throw.UNDEFINED_WORD and place.name != EVALUATED else b""
        if name and (self._ends_definition(place) or self._starts_tests(name, place)):
            return
        is_mistake = isinstance(failure, Uncaught) and self._judge(failure, name)
        self._has_ended |= isinstance(failure, Bye) and not reader["unsure"]
        entry = self._back_to_file()
        if name:
            self._pass_undefined(name, entry, is_mistake)
        else:
            self._pass_failed(code, entry, is_mistake)
        if not vm.fetch(at.STATE):
            self._forget_values()
        if definition := self._open_definition():
            self._broken.add(definition)
            reader.run("unknown,")
            if self._xt(entry) in self._closes or _word(vm.sources.current()) == b";":
                self._give_up_definition()

    def _judge(self, failure: Uncaught, name: bytes) -> bool:
        """Report the failure if it is a mistake, and say whether it is. `name` is the undefined word."""
        vm, code = self._vm, failure.code
        if code == Throw.TIME_LIMIT:
            if not self._has_ended:
                text = f"stopped after {failure.detail}, so that the editor can answer"
                self._problems.add("note", vm.sources.places(), text)
            return False
        is_sure, is_broken = not self._reader["unsure"], self._open_definition() in self._broken
        if self._is_in_doubt():
            return False
        if name:
            is_mistake = not (
                self._is_blind
                or name in self._presumed
                or (is_broken and self._follows_definer())
                or (not is_sure and self._is_defined_anywhere(name))
            )
        elif code in (Throw.NO_SUCH_FILE, Throw.FILE_FAILED):
            is_mistake = not self._refused
        elif is_sure and any(ior in _IORS for ior in vm.messages.texts):
            self._report("note", failure)  # A file of data may be there when the program is really run.
            return False
        else:
            is_mistake = not is_broken and (is_sure or (code in _IN_THE_TEXT and bool(vm.fetch(at.STATE))))
        if is_mistake and name in self._undefined:
            self._problems.add("error", vm.sources.places(), self._undefined[name], code)
        elif is_mistake and (message := self._report("error", failure)) and name:
            self._undefined[name] = message
        return is_mistake

    def _report(self, severity: Severity, failure: Uncaught) -> str:
        """Give the message, if there was room for it."""
        if not self._problems.has_room(severity):
            return ""
        found = report(self._vm, failure)
        # Only the program's words have a place after their names, and the reader's are not its own.
        callers = [name for name in found.callers if " (" in name and SOURCE not in name]
        lines = [found.message, *(f"in {name}" for name in callers[:_MOST_CALLERS])]
        self._problems.add(severity, found.places, "\n".join(lines), found.code)
        return found.message

    def _is_in_doubt(self) -> bool:
        return self._has_ended or self._doubtful_line == self._line() or bool(self._reader["doubtful-branch"])

    def _line(self) -> object:
        place = self._vm.sources.current()
        return place.name, place.line, bool(self._vm.fetch(at.STATE))

    def _is_defined_anywhere(self, name: bytes) -> bool:
        """What was not run may have changed the search order, or a wrong flag skipped the definition."""
        vm = self._vm
        every = dictionary.chain(vm, vm.fetch(at.WORDLISTS), at.OLDER_WORDLIST)
        above = b"\n".join(vm.sources.origin(vm.fetch(at.ORIGIN)).lines[: max(0, vm.fetch(at.LINE) - 1)])
        return bool(
            dictionary.find(vm, name, [wid for wid in every if wid >= at.DATA_SPACE])
            or (name in above.lower() and re.search(_DEFINITION % re.escape(name), above))
        )

    def _word_before(self) -> Entry | None:
        """The entry before that of the word being read, if it is on the same line and parsed nothing."""
        address = self._reader["log-end"] - 2 * ENTRY_SIZE
        if address < self._reader.log_start:
            return None
        entry, this = self._reader.entry(address), self._reader.entry(address + ENTRY_SIZE)
        is_beside = self._vm.sources.split(entry.place)[:2] == self._vm.sources.split(this.place)[:2]
        return entry if is_beside and not (entry.parsed_place or this.meaning) else None

    def _follows_definer(self) -> bool:
        before = self._word_before()
        return bool(before and before.meaning > 0 and reads_name(self._vm, before.meaning))

    # Going on

    def _ends_definition(self, place: Place) -> bool:
        """If `:` or its like was compiled just before the undefined word, a `;` is missing. Run it now."""
        vm, before = self._vm, self._word_before()
        definition = self._open_definition()
        if not (definition and before and self._xt(before) in self._opens):
            return False
        colon = vm.sources.unpack(before.place)
        if _word(colon) != b":" and colon.text[: colon.start].strip():
            return False
        if definition not in self._broken and not self._is_in_doubt():
            start = vm.sources.unpack(self._reader.run("open-word", results=2)[0])
            text = f"this definition has no ; before the next, on line {place.line}"
            self._problems.add("error", [start, *vm.sources.places()[1:]], text, Throw.CONTROL_MISMATCH)
        self._give_up_definition()
        vm.store(at.TO_IN, colon.start)
        return True

    def _starts_tests(self, name: bytes, place: Place) -> bool:
        """A file of tests counts on `--test` to load the tester. Load it, and read the word again."""
        vm = self._vm
        if name not in _TESTING or vm.fetch(at.STATE) or os.path.realpath(_TESTER) in vm.sources.included:
            return False
        self._back_to_file()
        self._reader.run("include-file", open_path(vm, _TESTER))
        vm.store(at.TO_IN, place.start)
        return True

    def _back_to_file(self) -> Entry:
        vm = self._vm
        address, sp = self._reader.run("back-to-file", results=2)
        vm.sp = max(_SPARE_CELLS, min((sp - vm.layout.data_stack) // at.CELL, len(vm.data)))
        return self._reader.entry(address)

    def _pass_undefined(self, name: bytes, entry: Entry, is_mistake: bool) -> None:
        vm = self._vm
        place = vm.sources.current()
        if self._doubtful_line == self._line() or self._follows_definer():
            self._presumed.add(name)
        if name.startswith((b":", b"{")):
            self._presumed.add(name.lstrip(b":{"))
        self._is_blind |= not is_mistake and bool(_SOURCE_FILE.fullmatch(name))
        if self._has_ended and not vm.fetch(at.STATE):  # What follows `bye` may be prose.
            vm.store(at.TO_IN, len(place.text))
        elif not entry.meaning and (text := _RUN_TOGETHER.match(place.text, place.start)):
            vm.store(at.TO_IN, max(text.end(), vm.fetch(at.TO_IN)))
        elif not vm.fetch(at.STATE) or name.startswith(_OPENERS) or name.endswith((b'"', b"{", b"|")):
            self._doubtful_line = self._line()

    def _pass_failed(self, code: int, entry: Entry, is_mistake: bool) -> None:
        vm = self._vm
        if entry.meaning <= 0:
            return
        xt, place = self._xt(entry), vm.sources.unpack(entry.place)
        self._doubtful_line = self._line()
        if _word(place).lower() == b"[if]":
            self._reader.run("doubt-branch")
        if vm.fetch(at.STATE) and entry.meaning < at.SYSTEM:
            return
        self._reader["unsure"] = -1
        self._is_blind = self._is_blind or xt in self._includes or (not is_mistake and xt in self._evaluates)
        if xt in self._evaluates:
            self._presumed.update(place.text.lower().replace(b'"', b" ").split())
        self._presumed.update(place.text[place.start : vm.fetch(at.TO_IN)].lower().split())
        if code not in _ABOUT_A_NAME and not self._open_definition() and xt not in self._includes:
            self._finish_word(entry, place)

    def _finish_word(self, entry: Entry, place: Place) -> None:
        """If the failed word was to define the name after it, define that as an unknown word."""
        vm = self._vm
        if not (found := re.compile(rb"[^\0- ]+").search(place.text, place.start + place.length)):
            return
        where, latest = entry.place - place.start + found.start(), vm.fetch(at.LATEST)
        if vm.fetch(latest + at.PLACE) == where:
            vm.store(latest + at.FLAGS, at.HIDDEN)
        elif not reads_name(vm, entry.meaning) or dictionary.find(vm, found[0], dictionary.search_order(vm)):
            return
        self._define_unknown(found[0], where)
        if vm.fetch(at.LINE) == place.line:
            vm.store(at.TO_IN, max(found.end(), vm.fetch(at.TO_IN)))

    def _xt(self, entry: Entry) -> int:
        return self._vm.fetch(entry.meaning + at.XT) if entry.meaning > 0 else 0

    def _open_definition(self) -> tuple[str, int, int] | None:
        place = self._reader.run("open-word", results=2)[0]
        return _key(self._vm.sources.unpack(place)) if place else None

    def _give_up_definition(self) -> None:
        place, nt = self._reader.run("open-word", results=2)
        name = dictionary.name_bytes(self._vm, nt) if nt else b""
        self._reader.run("reset-compiler")
        if name:
            self._define_unknown(name, place)
        else:
            self._forget_values()

    def _define_unknown(self, name: bytes, place: int) -> None:
        name = name[: at.MAX_NAME]
        self._vm.write(address := self._reader.runner.transient(len(name)), name)
        self._reader.run("unknown-word", place, address, len(name))

    def _forget_values(self) -> None:
        """With empty stacks, what needs a missing value fails too, instead of taking a wrong one."""
        vm = self._vm
        vm.sp, vm.fp, self._reader["unsure"] = len(vm.data), len(vm.floats), -1


class _Warnings(Output):
    """It drops what the program prints, and passes on the system's warnings."""

    def __init__(self, vm: Machine, recovery: Recovery) -> None:
        super().__init__(vm, len, len)
        self._recovery = recovery

    def print_error(self, text: str) -> None:
        if warning := text.partition(": warning: ")[2]:
            self._recovery.on_warning(warning.rstrip())


def _word(place: Place) -> bytes:
    return place.text[place.start : place.start + place.length]


def _key(place: Place) -> tuple[str, int, int]:
    return place.name, place.line, place.start
