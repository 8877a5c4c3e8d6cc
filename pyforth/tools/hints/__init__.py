"""Hints: the likely cause of an error, and what to type instead. Nothing here runs until there is an error.

Each module is one means of finding a hint. A finder looks at a scene, and gives a hint or None.
"""

from collections.abc import Callable, Sequence

from ...machine.throws import Throw
from . import files, habits, names, stacks, states, unclosed, whereabouts
from .scene import Hint, Scene

Finder = Callable[[Scene], Hint | None]

# For each throw code, the finders in the order of their certainty.
_FINDERS: dict[int, Sequence[Finder]] = {
    Throw.UNDEFINED_WORD: (
        *(
            names.odd_characters,
            unclosed.bracket,
            unclosed.text,
            habits.foreign_comment,
            habits.foreign_use,
            unclosed.definition,
        ),
        *(
            states.name_read_too_late,
            whereabouts.own_name,
            whereabouts.stack_comment,
            whereabouts.in_the_text,
        ),
        *(whereabouts.other_wordlist, habits.foreign_word, whereabouts.library, habits.foreign_syntax),
        *(names.bad_number, names.near_names, whereabouts.not_yet_declared),
    ),
    Throw.COMPILE_ONLY_WORD: (unclosed.text, unclosed.bracket, habits.foreign_use, states.only_compiled),
    Throw.MISSING_NAME: (states.missing_name,),
    Throw.CONTROL_MISMATCH: (unclosed.text, habits.foreign_use),
    Throw.UNEXPECTED_END: (unclosed.at_the_end,),
    Throw.COMPILER_NESTING: (unclosed.bracket,),
    Throw.STACK_UNDERFLOW: (
        *(habits.foreign_comment, names.glued_word, states.run_too_soon, stacks.on_the_float_stack),
        *(stacks.operands_after, stacks.too_few),
    ),
    Throw.FLOAT_STACK_UNDERFLOW: (
        names.glued_word,
        stacks.not_a_float,
        stacks.operands_after,
        stacks.too_few,
    ),
    Throw.INVALID_ADDRESS: (names.glued_word, stacks.not_an_address),
    Throw.RETURN_STACK_OVERFLOW: (stacks.endless_recursion,),
    Throw.INVALID_NAME: (stacks.not_assignable,),
    Throw.NO_SUCH_FILE: (files.near_file,),
}


def find_hint(code: int, scenes: Sequence[Scene]) -> Hint | None:
    hints = (finder(scene) for finder in _FINDERS.get(code, (files.empty_name,)) for scene in scenes)
    return next(filter(None, hints), None)
