"""Hints from the stacks: an item that is on the other one, comes too late, or is of the wrong kind."""

import re
from itertools import takewhile

from ...machine import layout as at
from ...primitives import control
from .scene import Hint, Scene

_INFIX = {
    "+",
    "-",
    "*",
    "/",
    "mod",
    "=",
    "<",
    ">",
    "<>",
    "<=",
    ">=",
    "and",
    "or",
    "xor",
    "f+",
    "f-",
    "f*",
    "f/",
}
_DECIMAL = re.compile(r"-?\d+(\.\d*)?")


def _float_twin(scene: Scene, word: str) -> str:
    """The word that does for floats what this one does for cells."""
    twin = f"f{word}"
    return (
        twin
        if scene.is_systems(word) and scene.is_systems(twin) and "F:" in scene.stack_comment(twin)
        else ""
    )


def on_the_float_stack(scene: Scene) -> Hint | None:
    word = scene.actor
    twin = _float_twin(scene, word.lower())
    if not scene.floats or not (twin or scene.is_float(scene.previous())):
        return None
    return Hint(f"floats have a stack of their own, which `{word}` does not read; use {twin or 'f>s first'}")


def not_a_float(scene: Scene) -> Hint | None:
    """The operands were written without an exponent, or are on the data stack."""
    word = scene.actor
    wanted = len(scene.stack_comment(word).partition("F:")[2].partition("--")[0].split())
    before = scene.line_before if word == scene.word else scene.line_before[:-1]
    operands = before[-wanted:] if wanted else list(takewhile(scene.is_number, reversed(before)))[::-1]
    numbers = [x for x in operands if _DECIMAL.fullmatch(x) and not scene.find(x)]
    doubles = [x for x in numbers or scene.line_before if _DECIMAL.fullmatch(x) and "." in x]
    floats = " and ".join(f"{x.removesuffix('.')}e" for x in numbers or doubles)
    if doubles:
        return Hint(f"{doubles[-1]} is a double-cell integer; a float needs an e: use {floats}")
    if numbers:
        return Hint(f"a float needs an e: use {floats}")
    if scene.is_call or not scene.vm.depth:
        return None
    plain = f"{word[1:]} for integers, or " if _float_twin(scene, word[1:]) else ""
    return Hint(f"floats have a stack of their own, and the items are not on it; use {plain}s>f to move one")


def operands_after(scene: Scene) -> Hint | None:
    """As in `3 + 4`, `emit 65` and `constant size 10`."""
    word, before, after = scene.word, scene.previous(), scene.following()
    first, x = "operands come first: use", scene.following(1 + (after == "="))
    if scene.actor != word and scene.kind(x):
        return Hint(f"{first} {x} {before} {word}")
    if after[:1] == '"' or after.lower() in ('s"', '."'):
        return Hint('to print a text, use ." text"') if word.lower() in (".", "type", "emit") else None
    if word == "=" and scene.kind(before) in ("variable", "value") and scene.kind(after):
        return Hint(f"`=` compares; to store, use {scene.store_text(scene.fetch_text(after), before)}")
    if word.lower() in _INFIX:
        is_infix = scene.kind(before) and scene.kind(after)
        return (
            Hint(f"{first} {scene.fetch_text(before)} {scene.fetch_text(after)} {word}") if is_infix else None
        )
    operands = list(takewhile(scene.kind, scene.line_after))
    rest = scene.line_after[len(operands) :]
    is_last = not rest or (rest[0] in (".", "f.") and not scene.is_systems(word))
    if operands and is_last and not scene.is_call and not scene.kind(before):
        return Hint(f"{first} {' '.join(operands)} {word}")
    return None


def too_few(scene: Scene) -> Hint | None:
    word = scene.actor
    comment = scene.stack_comment(word)
    if not re.search(r"\( (\w: )?(?!\w: |--|\")\S", comment):
        return None
    return Hint(f"`{word}` is {comment}, and finds too few items; .s shows the stack")


def endless_recursion(scene: Scene) -> Hint | None:
    is_recursive = scene.is_call and scene.word.lower() == "recurse"
    return (
        Hint("a recursion needs a case that ends it, as in dup 0> if ... recurse then")
        if is_recursive
        else None
    )


def not_an_address(scene: Scene) -> Hint | None:
    word, last, other = scene.word.lower(), scene.previous(), scene.previous(2)
    kind = scene.kind(last)
    if not scene.is_systems(word):
        return None
    if (
        word in ("!", "+!", "c!")
        and scene.kind(other) == "variable"
        and kind in ("number", "constant", "value")
    ):
        return Hint(f"the address comes last: use {last} {other} {word}")
    if word in ("@", "?") and kind in ("value", "constant"):
        return Hint(
            f"{last} is a {kind}, which gives its contents; use {last}{' .' * (word == '?')} without `{word}`"
        )
    if word in ("!", "+!") and kind in ("value", "constant"):
        advice = f"use {'+' * (word == '+!')}to {last}" if kind == "value" else "make it a value, and use to"
        return Hint(f"{last} is a {kind}, which gives its contents; to change it, {advice}")
    if (
        scene.takes_xt(word)
        and scene.find(last)
        and not kind
        and other not in ("'", "[']")
        and last[-1:] != "]"
    ):
        is_defined = scene.find(last) >= at.DATA_SPACE and "xt" not in scene.stack_comment(last)
        return (
            Hint(f"`{last}` has run; for its xt, use {'[' * scene.is_call}'{']' * scene.is_call} {last}")
            if is_defined
            else None
        )
    return None


def not_assignable(scene: Scene) -> Hint | None:
    """`to` or its kin has met another kind of word."""
    name, verb, kind = scene.word, scene.previous().lower(), scene.kind(scene.word)
    if verb not in ("to", "+to", "is"):
        return None
    if kind == "variable":
        return Hint(f"{name} is a variable: use {name} {'+' * (verb == '+to')}!")
    if kind == "constant":
        return Hint(f"{name} is a constant; to change it, define it with value")
    is_colon = (
        control.code_of(scene.vm, scene.vm.fetch(scene.find(name) + at.XT)) == control.CALL
        if scene.find(name)
        else False
    )
    return Hint(f"to change what it does, define it with defer {name}") if verb == "is" and is_colon else None
