"""`--check`: compare each definition's stack comment with its code. A false alarm is worse than a miss."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..host.machine import Machine, Part
from ..machine import dictionary
from ..machine import layout as at
from ..primitives.declare import Kind
from ..source.comments import declaration_after
from ..source.text import printable
from ..threads import thread
from ..threads.thread import opener_of
from .findings import count, disagreement_text, drift_text, effect_text, exit_text
from .habits import readings
from .inference import Inference
from .notation import Declared, mentions_return_stack, parse
from .paths import Depths
from .summary import Cell, Outcome, Summary, Trait

_MOST_EFFECTS = 3  # That a report lists.
_DEFINERS = (":", ":noname")
_NAMELESS: dict[Kind | None, str] = {
    Kind.DOES_PART: "the does> part",
    Kind.CLOSURE: "a closure",
    Kind.QUOTATION: "a quotation",
}


class Checker(Part):
    """Reports on standard error as definitions end."""

    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._inference = Inference(vm)  # Its own, since it stops trusting the words that it reports.
        self._problems = 0
        self._held = 0  # The xt of a word whose verdict waits for `immediate`.
        self._held_report = ""
        self.is_on = False

    def start(self) -> None:
        """Check each definition that ends from now on."""
        vm = self._vm
        self.is_on = True
        hook = vm.fetch(dictionary.system_word(vm, "'definition-hook") + at.BODY)
        vm.store(hook, dictionary.system_word(vm, "verify-definition"))

    @property
    def problems(self) -> int:
        self.flush()
        return self._problems

    def flush(self) -> None:
        """Give the verdict that was held back."""
        xt, self._held = self._held, 0
        nt = thread.header_of(self._vm, xt)
        if nt and self._is_immediate(nt):
            self._print(xt, self._report(xt, 0))
        elif xt:
            self._print(xt if nt else 0, self._held_report)

    def check(self, xt: int, place: int) -> None:
        """Check a definition that began at that place in the source."""
        self.flush()
        report = self._report(xt, place)
        if report and Trait.COMPILES in self._inference.of_thread(xt).traits:
            self._held, self._held_report = xt, report
        else:
            self._print(xt, report)
            if _is_beyond_comments(self._vm, xt):
                self._inference.distrust(xt)

    def _report(self, xt: int, place: int) -> str:
        """What is wrong with a definition, or nothing."""
        vm = self._vm
        summary = self._inference.of_thread(xt)
        nt = thread.header_of(vm, xt)
        place = vm.fetch(nt + at.PLACE) if nt else place
        comment = declaration_after(vm.sources, place, dictionary.name_bytes(vm, nt) if nt else None)
        lines = [] if mentions_return_stack(comment) else self._return_stack(xt, summary)
        lines = lines or self._stack_comment(xt, summary, comment)
        if not lines:
            return ""
        name = printable(dictionary.name_of(vm, nt)) if nt else self._describe(xt)
        return "\n  ".join([f"{vm.sources.unpack(place)}: check: {name} {lines[0]}", *lines[1:]])

    def _print(self, xt: int, report: str) -> None:
        if report:
            self._problems += 1
            self._inference.distrust(xt)
            self._vm.output.print_error(report + "\n")

    def _is_immediate(self, nt: int) -> bool:
        return bool(self._vm.fetch(nt + at.FLAGS) & at.IMMEDIATE)

    def _describe(self, xt: int) -> str:
        kind = _NAMELESS.get(opener_of(self._vm, xt))
        outer = self._vm.fetch(at.LATEST)
        if kind and self._vm.fetch(outer + at.FLAGS) & at.HIDDEN:
            return f"{kind} in {printable(dictionary.name_of(self._vm, outer))}"
        return kind or "a nameless definition"

    def _return_stack(self, xt: int, summary: Summary) -> list[str]:
        ends = [step for step, _ in summary.exits]
        if _may_cancel(summary, [step.depths for step in ends], Depths(0, 0, 0), stack=2):
            return []
        title = "leaves the return stack unbalanced"
        for drift in summary.drifts:
            if drift.change.returns:
                return [title, drift_text(drift._replace(change=Depths(0, 0, drift.change.returns)))]
        for step in ends:
            if excess := step.depths.returns:
                where = exit_text(self._vm, xt, step.address)
                line = f"it has {count(abs(excess))} too {'many' if excess > 0 else 'few'} at {where}"
                is_in_loop = excess > 0 and _is_in_loop(self._vm, xt, step.address)
                advice = "inside a do loop, `exit` needs `unloop` before it"
                return [
                    title,
                    line,
                    advice if is_in_loop else "if that is meant, give the comment an R: part",
                ]
        return []

    def _stack_comment(self, xt: int, summary: Summary, comment: str) -> list[str]:
        if summary.unknown or not (stacks := parse(comment)):
            return []
        opener = opener_of(self._vm, xt)
        nt = thread.header_of(self._vm, xt)
        is_compiler = bool(nt) and self._is_immediate(nt) and Trait.COMPILES in summary.traits
        meanings = []
        for declared in _meanings(readings(stacks), opener, is_compiler):
            if _agrees(summary, declared):
                return []
            meanings.append(declared)
        if is_compiler and _may_be_state_smart(summary, meanings) or _is_beyond_comments(self._vm, xt):
            return []
        floats = max((outcome.floats[0] for outcome in summary.outcomes), default=0)
        declared = next((meaning for meaning in meanings if meaning.floats[0] >= floats), meanings[0])
        start = Depths(declared.taken, declared.floats[0], 0)
        growth = declared.left - declared.taken
        outcomes = sorted(summary.outcomes, key=lambda outcome: abs(outcome.depths.data - growth))
        if opener is Kind.CLOSURE:
            outcomes = [outcome._replace(taken=outcome.taken - 1) for outcome in outcomes]
            declared = declared._replace(taken=declared.taken - 1)
        effects = [effect_text(_padded(outcome, declared), typed=False) for outcome in outcomes]
        effects[_MOST_EFFECTS:] = ["..."] * (len(effects) > _MOST_EFFECTS or bool(summary.drifts))
        why = disagreement_text(self._vm, xt, summary, start)
        lines = [f"declared {printable(comment)}", f"inferred {' or '.join(effects)}", why]
        if is_compiler:
            lines.append("that is while compiling; if it is meant, give the comment a C: part")
        return ["does not match its stack comment", *filter(None, lines)]


def _meanings(literal: Iterable[Declared], opener: Kind | None, is_compiler: bool) -> Iterator[Declared]:
    """The effects that a thread may have, given what its comment says and the kind of definition."""
    for declared in literal:
        if opener in (Kind.CLOSURE, Kind.DOES_PART):  # Their threads start with an address on the stack.
            yield declared._replace(taken=declared.taken + 1)
        if opener is not Kind.CLOSURE:
            yield declared
        if is_compiler:
            # By custom its comment is that of the code it compiles. It may itself take what that code leaves.
            yield Declared(declared.left, 0, (declared.floats[1], 0))
            yield Declared(0, 0, (0, 0))


def _may_be_state_smart(summary: Summary, meanings: list[Declared]) -> bool:
    """Does each path keep to some meaning: one while compiling, another while interpreting?"""
    return not summary.drifts and all(
        any(_agrees(Summary([outcome]), declared) for declared in meanings) for outcome in summary.outcomes
    )


def _is_beyond_comments(vm: Machine, xt: int) -> bool:
    """Does it work with a stack that no comment shows: all of it, or an open definition's?"""
    return any(
        item.kind is Kind.DEPTH
        or (item.kind is Kind.CALL and thread.name_of(vm, item.target - at.BODY) in _DEFINERS)
        for item in thread.items(vm, xt)
    )


def _is_in_loop(vm: Machine, xt: int, address: int) -> bool:
    ends = (item for item in thread.items(vm, xt) if item.kind is Kind.LOOP)
    return any(item.target <= address < item.address for item in ends)


def _padded(outcome: Outcome, declared: Declared) -> Outcome:
    """The same effect, showing as many inputs as the comment does."""
    untouched = max(0, declared.taken - outcome.taken)
    return outcome._replace(taken=outcome.taken + untouched, cells=(Cell(0),) * untouched + outcome.cells)


def _agrees(summary: Summary, declared: Declared) -> bool:
    wanted = Depths(declared.left - declared.taken, declared.floats[1] - declared.floats[0], 0)
    outcomes = [outcome for outcome in summary.outcomes if not outcome.doubtful] or summary.outcomes
    depths = [outcome.depths for outcome in outcomes]
    for stack, limit in enumerate((declared.taken, declared.floats[0])):
        if _may_cancel(summary, depths, wanted, stack):
            continue
        if any(drift.change[stack] for drift in summary.drifts):
            return False
        for outcome in outcomes:
            if outcome.depths[stack] != wanted[stack] or (outcome.taken, outcome.floats[0])[stack] > limit:
                return False
    return True


def _may_cancel(summary: Summary, ends: list[Depths], wanted: Depths, stack: int) -> bool:
    """Could one branch or loop undo what another does, by a link between their tests that is not seen?

    A flag in a variable is such a link, and so is the count of a loop that pushes what a later one pops.
    """
    if any(drift.change[stack] for drift in summary.drifts):
        return {change[stack] > 0 for _, change in summary.laps if change[stack]} == {False, True}
    depths = [end[stack] for end in ends]
    return wanted[stack] in depths and min(depths) < wanted[stack] < max(depths)
