"""Whether code keeps to a declared effect, and if not, what it does. A false alarm is worse than a miss."""

from __future__ import annotations

from .findings import count, effect_text
from .notation import Declared
from .paths import Depths
from .summary import Cell, Outcome, Summary, Trait

_MOST_EFFECTS = 3  # That a report lists.


def agrees(summary: Summary, declared: Declared) -> bool:
    """False only if there is no doubt."""
    if may_mean_floats(summary, declared):
        return True
    return _outcomes_agree(summary, declared) and not _unfinished_fault(summary, declared)


def may_mean_floats(summary: Summary, declared: Declared) -> bool:
    """Has a comment been read as cells, when there are floats about?"""
    if Trait.GUESSES_CELLS in summary.traits:
        return Trait.USES_FLOATS in summary.traits or declared.floats != (0, 0)
    return declared.may_mean_floats and Trait.USES_FLOATS in summary.traits


def _outcomes_agree(summary: Summary, declared: Declared) -> bool:
    if summary.unknown and (summary.escapes or summary.is_uneven or summary.drifts):
        return True  # What is unknown may make up the difference.
    wanted = Depths(declared.left - declared.taken, declared.floats[1] - declared.floats[0], 0)
    outcomes = [outcome for outcome in summary.outcomes if not outcome.doubtful]
    outcomes = outcomes if outcomes or summary.unknown else summary.outcomes
    if summary.unknown and Trait.COMPILES in summary.traits:  # A path may compile what the others run.
        outcomes = [outcome for outcome in outcomes if outcome.taken or outcome.cells]
    depths = [outcome.depths for outcome in outcomes]
    if declared.varies[0] and summary.least_taken > declared.taken:
        return False
    if declared.choices and not _is_among(
        summary, [declared.taken + x.data for x in depths], declared.choices
    ):
        return False
    for stack, limit in enumerate((declared.taken, declared.floats[0])):
        if any(declared.varies[: stack + 1]) or may_cancel(summary, depths, wanted, stack):
            continue
        if any(drift.change[stack] for drift in summary.drifts):
            return False
        for outcome in outcomes:
            if outcome.depths[stack] != wanted[stack] or (outcome.taken, outcome.floats[0])[stack] > limit:
                return False
    return True


def _is_among(summary: Summary, counts: list[int], choices: range) -> bool:
    """Are the numbers of results among the choices? If they stray to both sides, they may cancel out."""
    if any(drift.change.data for drift in summary.drifts):
        return may_cancel(summary, [], Depths(0, 0, 0), stack=0)
    return any(n < choices[0] for n in counts) == any(n > choices[-1] for n in counts)


def _unfinished_fault(summary: Summary, declared: Declared, hidden: int = 0) -> str:
    """What is wrong, if anything, with the known parts of the paths that throw or run something unknown."""
    is_doubtful = summary.is_uneven or summary.drifts  # Some of those paths may be impossible.
    taken = summary.least_taken if is_doubtful else max(summary.stops, default=0)
    if summary.stops and taken > declared.taken:
        return f"it takes {count(taken - hidden)} before it throws, or runs code whose effect is not known"
    if declared.has_rows and not declared.varies[0] and summary.surplus > declared.left:
        return f"it leaves {count(summary.surplus)} on top of the results of the code that it runs"
    return ""


def may_cancel(summary: Summary, ends: list[Depths], wanted: Depths, stack: int) -> bool:
    """Could one branch or loop undo what another does, by a link between their tests that is not seen?

    A flag in a variable is such a link, and so is the count of a loop that pushes what a later one pops.
    """
    if any(drift.change[stack] for drift in summary.drifts):
        return {change[stack] > 0 for _, change in summary.laps if change[stack]} == {False, True}
    depths = [end[stack] for end in ends]
    return wanted[stack] in depths and min(depths) < wanted[stack] < max(depths)


def inferred_text(summary: Summary, declared: Declared, hidden: int = 0, padded: bool = False) -> str:
    """What code does in place of a declared effect. Its top `hidden` inputs are not its caller's."""
    if _outcomes_agree(summary, declared):
        return _unfinished_fault(summary, declared, hidden)
    growth = declared.left - declared.taken
    outcomes = sorted(summary.outcomes, key=lambda outcome: abs(outcome.depths.data - growth))
    outcomes = [_padded(outcome, declared) if padded else outcome for outcome in outcomes]
    effects = [effect_text(each._replace(taken=each.taken - hidden), typed=False) for each in outcomes]
    is_cut = len(effects) > _MOST_EFFECTS or bool(summary.drifts) or summary.unknown
    return f"inferred {' or '.join(effects[:_MOST_EFFECTS] + ['...'] * is_cut)}"


def _padded(outcome: Outcome, declared: Declared) -> Outcome:
    """The same effect, showing as many inputs as the comment does."""
    untouched = max(0, declared.taken - outcome.taken)
    return outcome._replace(taken=outcome.taken + untouched, cells=(Cell(0),) * untouched + outcome.cells)
