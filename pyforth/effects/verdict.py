"""Judging one definition: its return stack, the xts that it hands over, and its stack comment."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..primitives.declare import Kind
from ..source.comments import declaration_after
from ..source.text import printable
from ..threads import thread
from ..threads.thread import Item
from .agreement import agrees, inferred_text, may_cancel, may_mean_floats
from .calls import Detail, Request
from .contracts import TrustingInference
from .findings import count, disagreement_text, drift_text, exit_text
from .habits import readings
from .notation import Declared, Names, mentions_return_stack, parse
from .paths import Depths
from .summary import Summary, Trait

_DEFINERS = (":", ":noname")
_DEPTHS = {Kind.DEPTH: "S", Kind.FLOAT_DEPTH: "F"}
_OPENERS = (b":noname", b"does>", b"[:", b":|", b":[", b"[[:")
_MISMATCH = "does not match its stack comment"
_NAMELESS: dict[Kind | None, str] = {
    Kind.DOES_PART: "the does> part",
    Kind.CLOSURE: "a closure",
    Kind.QUOTATION: "a quotation",
}


class Verdict:
    """`lines` say what is wrong, if anything is. The first goes after the definition's name."""

    def __init__(self, vm: Machine, inference: TrustingInference, xt: int, place: int) -> None:
        self._vm = vm
        self._inference = inference
        self._opener = thread.opener_of(vm, xt)
        self._summary = summary = inference.of_thread(xt)
        self.xt = xt
        self.nt = nt = thread.header_of(vm, xt)
        self.place = vm.fetch(nt + at.PLACE) if nt else place
        self.name = printable(dictionary.name_of(vm, nt)) if nt else self._describe()
        self.is_checked = False  # All of it has been compared with a comment.
        self.contract: list[Declared] = []  # What callers may rely on, if the comment shows quotations.
        self._comment = self._find_comment()
        self.compiles = Trait.COMPILES in summary.traits
        self._is_compiler = self.compiles and bool(nt and vm.fetch(nt + at.FLAGS) & at.IMMEDIATE)
        self.lines = self._return_stack() or _misfit_lines(summary) or self._stack_comment()

    @cached_property
    def hidden_stacks(self) -> set[str]:
        """Where it uses more than comments show: all of `S` or `F`, or `C` for a definition that it opens."""
        return {_hidden_stack(self._vm, item) for item in thread.items(self._vm, self.xt)} - {""}

    def _find_comment(self) -> str:
        """If a program's own word began a nameless definition, the comment may be about anything."""
        sources = self._vm.sources
        if self.nt:
            return declaration_after(sources, self.place, dictionary.name_bytes(self._vm, self.nt))
        start = sources.unpack(self.place)
        is_plain = start.text[start.start : start.start + start.length].lower() in _OPENERS
        return declaration_after(sources, self.place, None) if is_plain else ""

    def _describe(self) -> str:
        kind = _NAMELESS.get(self._opener)
        outer = self._vm.fetch(at.LATEST)
        if kind and self._vm.fetch(outer + at.FLAGS) & at.HIDDEN:
            return f"{kind} in {printable(dictionary.name_of(self._vm, outer))}"
        return kind or "a nameless definition"

    def _return_stack(self) -> list[str]:
        summary = self._summary
        ends = [step for step, _ in summary.exits]
        if mentions_return_stack(self._comment):
            return []
        if may_cancel(summary, [step.depths for step in ends], Depths(0, 0, 0), stack=2):
            return []
        title = "leaves the return stack unbalanced"
        for drift in summary.drifts:
            if drift.change.returns:
                return [title, drift_text(drift._replace(change=Depths(0, 0, drift.change.returns)))]
        for step in ends:
            if excess := step.depths.returns:
                where = exit_text(self._vm, self.xt, step.address)
                line = f"it has {count(abs(excess))} too {'many' if excess > 0 else 'few'} at {where}"
                if excess > 0 and self._is_in_loop(step.address):
                    return [title, line, "inside a do loop, `exit` needs `unloop` before it"]
                return [title, line, "if that is meant, give the comment an R: part"]
        return []

    def _is_in_loop(self, address: int) -> bool:
        ends = (item for item in thread.items(self._vm, self.xt) if item.kind is Kind.LOOP)
        return any(item.target <= address < item.address for item in ends)

    def _stack_comment(self) -> list[str]:
        if not (stacks := parse(self._comment)) or self._is_passed_over(stacks.get("S")):
            return []
        broken: list[tuple[Declared, Summary]] = []
        for declared in self._meanings(readings(stacks)):
            summary, has_quotations = self._summary, bool(declared.given or declared.made)
            if has_quotations:
                summary = self._inference.solve(Request(self.xt + at.BODY, Detail.DEPTHS, claim=declared))
            is_runner = summary.unknown and Trait.RUNS_UNKNOWN in summary.traits
            if summary.misfit or (is_runner or not declared.has_rows) and not agrees(summary, declared):
                broken.append((declared, summary))
                continue
            self.is_checked |= (
                declared.is_fixed and not summary.unknown and not may_mean_floats(summary, declared)
            )
            if not has_quotations:
                return []
            self.contract.append(declared)
        if self.contract or not broken or self._may_be_state_smart([declared for declared, _ in broken]):
            if self._summary.escapes or mentions_return_stack(self._comment):
                self.contract = []
            return []
        floats = max((outcome.floats[0] for outcome in broken[0][1].outcomes), default=0)
        declared, summary = next((each for each in broken if each[0].floats[0] >= floats), broken[0])
        return _misfit_lines(summary) or self._mismatch_lines(summary, declared)

    def _is_passed_over(self, data: Names | None) -> bool:
        if data and data.may_be_difference and self._summary.least_taken > 1:
            return True
        # An empty choice, as in `( n -- x | )`, silences the checker, except on what a word does to compile.
        return "S" in self.hidden_stacks or bool(data and [] in data.choices) and not self._is_compiler

    def _meanings(self, literal: Iterable[Declared]) -> Iterator[Declared]:
        """The effects that the thread may have, given what its comment says and the kind of definition."""
        # What a compiling word does nothing with but drop is not meant for it.
        is_idle = self._is_compiler and self._summary.discards and bool(self._summary.fixed)
        for declared in literal:
            if "C" in self.hidden_stacks:
                declared = declared._replace(varies=(True, True), choices=None)
            if "F" in self.hidden_stacks:
                declared = declared._replace(varies=(declared.varies[0], True))
            if is_idle and (declared.is_fixed or declared.choices):
                yield Declared(0, 0, (0, 0))
                continue
            if self._opener in (Kind.CLOSURE, Kind.DOES_PART):  # Their threads start with an address.
                given = tuple((place + 1, claim) for place, claim in declared.given)
                yield declared._replace(taken=declared.taken + 1, given=given)
            if self._opener is not Kind.CLOSURE:
                yield declared
            if self._is_compiler and declared.varies[0] and not declared.choices:
                yield declared._replace(taken=self._summary.least_taken)
            elif self._is_compiler:
                # By custom its comment is that of the code it compiles. It may take what that code leaves.
                yield Declared(max(declared.choices or [declared.left]), 0, (declared.floats[1], 0))
                yield Declared(0, 0, (0, 0))

    def _may_be_state_smart(self, meanings: list[Declared]) -> bool:
        """Does each path keep to some meaning: one while compiling, another while interpreting?"""
        summary = self._summary
        if not self._is_compiler or summary.drifts:
            return False
        return max(summary.stops, default=0) <= max(declared.taken for declared in meanings) and all(
            any(agrees(Summary([outcome]), declared) for declared in meanings) for outcome in summary.outcomes
        )

    def _mismatch_lines(self, summary: Summary, declared: Declared) -> list[str]:
        start = Depths(declared.taken, declared.floats[0], 0)
        lines = [
            _MISMATCH,
            f"declared {printable(self._comment)}",
            inferred_text(summary, declared, hidden=self._opener is Kind.CLOSURE, padded=True),
            disagreement_text(self._vm, self.xt, summary, start),
            "that is while compiling; if it is meant, give the comment a C: part" * self._is_compiler,
        ]
        return [line for line in lines if line]


def _hidden_stack(vm: Machine, item: Item) -> str:
    is_definer = item.kind is Kind.CALL and thread.name_of(vm, item.target - at.BODY) in _DEFINERS
    return "C" if is_definer else _DEPTHS.get(item.kind, "")


def _misfit_lines(summary: Summary) -> list[str]:
    return [summary.misfit.text, *summary.misfit.details] if summary.misfit else []
