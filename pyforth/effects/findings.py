"""Putting a summary into words: its effect, where its paths disagree, and how it breaks its type markers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..machine import layout as at
from ..machine.image import Image
from ..primitives.declare import Flow, Kind
from ..source.text import printable
from ..threads import thread
from ..threads.thread import opener_of
from .markers import marked_inputs
from .paths import Depths, Step
from .summary import Cell, Drift, Outcome, Summary
from .values import FLOAT, LENGTH, STRING, UNTYPED, plain_type

UNKNOWN = "( ? )"

_MOST_NAMES = 1000  # In one side of an effect.
_STACKS = ("stack", "float stack", "return stack")


def effect_text(outcome: Outcome | None, typed: bool = True) -> str:
    """An effect as a stack comment."""
    if not outcome:
        return UNKNOWN
    ins, outs = ["x"] * outcome.taken, ["x"] * len(outcome.cells)
    if typed:
        ins, outs = type_names(input_cells(outcome)), type_names(outcome.cells)
    text = _comment([], ins, outs)
    if outcome.floats != (0, 0):
        name = FLOAT if typed else "r"
        text += " " + _comment(["F:"], [name] * outcome.floats[0], [name] * outcome.floats[1])
    return text


def input_cells(outcome: Outcome) -> list[Cell]:
    """Deepest first."""
    types = outcome.types or (UNTYPED,) * outcome.taken
    return [Cell(outcome.taken - 1 - n, type) for n, type in enumerate(types)]


def type_names(cells: Sequence[Cell]) -> list[str]:
    """An address and a length make one `str` if they came as neighbours, and still are."""
    names: list[str] = []
    for below, cell in pairwise([Cell(0), *cells]):
        if (below.type, cell.type) == (STRING, LENGTH) and below.source == cell.source + 1:
            names[-1] = STRING
        else:
            names.append(plain_type(cell.type))
    return names


def _comment(label: list[str], ins: list[str], outs: list[str]) -> str:
    ins, outs = ([f"{len(names)}*x"] if len(names) > _MOST_NAMES else names for names in (ins, outs))
    return " ".join(["(", *label, *ins, "--", *outs, ")"])


def count(number: int, noun: str = "cell") -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def drift_text(drift: Drift) -> str:
    stack = next(index for index, change in enumerate(drift.change) if change)
    change = drift.change[stack]
    what = f"the loop in {printable(drift.inside)}" if drift.inside else "a loop"
    when = f"each time round {what}" if drift.address or drift.inside else "with each recursion"
    return f"the {_STACKS[stack]} {'grows' if change > 0 else 'shrinks'} by {abs(change)} {when}"


def _steps(step: Step | None) -> Iterator[Step]:
    while step:
        yield step
        step = step.before


def meeting_text(image: Image, xt: int, one: Step, other: Step, start: Depths) -> str:
    """Where two paths that end at different depths first meet, never to agree again."""
    stack = next(index for index in range(3) if one.depths[index] != other.depths[index])
    others: dict[tuple[int, str], Step] = {}
    for step in _steps(other):
        others.setdefault((step.address, step.after), step)
    meeting = one, other
    gap = one.depths[stack] - other.depths[stack]
    for step in _steps(one):
        if partner := others.pop((step.address, step.after), None):
            if step.depths[stack] - partner.depths[stack] != gap:
                break
            meeting = step, partner
    steps = sorted(meeting, key=lambda step: step.depths[stack])
    low, high = (step.depths[stack] + start[stack] for step in steps)
    depths = "depths" if stack == 0 else f"{_STACKS[stack]} depths"
    if steps[0].address != steps[1].address:
        first, second = (exit_text(image, xt, step.address) for step in steps)
        return f"paths leave with {depths} {low}, at {first}, and {high}, at {second}"
    if one_word := steps[0].after:
        return f"paths meet after {printable(one_word)}, with {depths} {low} and {high}"
    return f"paths meet at {_junction_text(image, xt, steps[0].address)}, with {depths} {low} and {high}"


def _ordinal(word: str, address: int, addresses: set[int]) -> str:
    """A word, with its number if the definition has several."""
    if len(addresses) < 2:
        return f"`{word}`"
    return f"`{word}` number {sum(other <= address for other in addresses)}"


def exit_text(image: Image, xt: int, address: int) -> str:
    end = image.fetch(xt + at.AUX) - at.CELL
    if address == end:
        return "the end"
    exits = {item.address for item in thread.items(image, xt) if item.primitive.flow is Flow.EXIT}
    return _ordinal("exit", address, exits - {end})


def _junction_text(image: Image, xt: int, address: int) -> str:
    """The control word that made a branch go to the address."""
    items = list(thread.items(image, xt))
    ending = {item.next: item for item in items}
    words: dict[int, str] = {}
    for item in items:
        if "target" not in item.primitive.operands:
            continue
        last = ending.get(item.target)
        is_past_jump = (
            last is not None
            and last.primitive.flow is Flow.JUMP
            and last.kind is not Kind.LEAVE
            and last is not item
        )
        if item.target <= item.address:
            words[item.target] = "do" if "R" in item.primitive.names else "begin"
        elif item.kind is Kind.ENDOF:
            words.setdefault(item.target, "endcase")
        elif item.kind is Kind.LEAVE or "R" in item.primitive.names:
            words.setdefault(item.target, "loop")
        elif last and is_past_jump and last.target <= last.address:
            words.setdefault(item.target, "repeat")
        elif not is_past_jump:
            words.setdefault(item.target, "then")
    if address not in words:
        return exit_text(image, xt, address) if address in _exits(items) else "a branch"
    return _ordinal(words[address], address, {other for other in words if words[other] == words[address]})


def _exits(items: list[thread.Item]) -> set[int]:
    return {item.address for item in items if item.primitive.flow is Flow.EXIT}


def disagreement_text(image: Image, xt: int, summary: Summary, start: Depths) -> str:
    """Why a definition's effect varies, or nothing if it does not."""
    if summary.drifts:
        return drift_text(summary.drifts[0])
    ends = [step for step, lost in summary.exits if not lost]
    other = next((step for step in ends if step.depths != ends[0].depths), None)
    return meeting_text(image, xt, ends[0], other, start) if other else ""


def marker_fault(image: Image, xt: int, summary: Summary) -> str:
    """How a definition breaks its type markers, or nothing if it keeps to them."""
    types, floats = marked_inputs(image, xt)
    cells, hidden = len(types), opener_of(image, xt) is Kind.CLOSURE
    if summary.flag_as_address:
        return f"a bool is used as an address, by {summary.flag_as_address}"
    if text := disagreement_text(image, xt, summary, Depths(cells, floats, 0)):
        return f"the branches disagree in depth: {text}"
    for outcome in summary.outcomes:
        for taken, declared, noun in (
            (outcome.taken - hidden, cells, "cell"),
            (outcome.floats[0], floats, "float"),
        ):
            if taken > declared:
                return f"the body takes more than it declared: {count(taken, noun)}, not {declared}"
    return ""
