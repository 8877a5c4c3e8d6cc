"""Hints from the habits of other languages."""

import re

from ...machine import layout as at
from .. import structures
from ..libraries import library_words
from .scene import Hint, Scene

_COMMENT = "for a comment, use \\ and a space, or ( and )"
_LOOP = "for a counted loop, use 10 0 do i . loop in a definition"
# What is written elsewhere, and the Forth for it. A text that starts with "for" is advice in full.
_TABLE = {
    "== === eq equal equals": "=",
    "!= !== /= ~= ne": "<>",
    "=<": "<=",
    "=>": ">=",
    "& &&": "and",
    "| ||": "or",
    "^": "xor",
    "~": "invert",
    "% rem": "mod",
    "<< shl": "lshift",
    ">> shr": "rshift",
    "++ inc": "1+",
    "dec": "1-",
    "+=": "+!",
    "** pow": "f**",
    "add plus": "+",
    "sub minus": "-",
    "mul": "*",
    "div": "/",
    "neg": "negate",
    "rand": "random",
    "pop": "drop",
    "3dup": "dup 2over rot",
    "3drop": "2drop drop",
    "return": "exit",
    "break": "leave",
    "switch select": "case",
    "const": "constant",
    "var let int": "variable",
    "import using": "require",
    "sleep": "ms",
    "nl endl": "cr",
    "clear cls": "clearstack or page",
    "null none": "0",
    "q :q exit() quit() logout": "bye",
    "not": "for a flag, use 0=; for all the bits, use invert",
    "print println printf puts echo": 'for output, use . after a number, or ." text"',
    "input scanf readline": "for input, use accept or key",
    "def fn func function proc define": "for a new word, use : name ... ;",
    "lambda": "for a word without a name, use [: ... ;]",
    "elif elsif elseif": "for another test, use else ... if, with a `then` for each `if`",
    "foreach range": _LOOP,
    "// /* # --": _COMMENT,
    ";;": ";",
}
_HABITS = {name: advice for names, advice in _TABLE.items() for name in names.split()}
_ENDINGS = re.compile(r"end-?(if|do|loop|while|for|case|def)?|fi|od|esac|wend|}", re.IGNORECASE)
_OPERAND = r"([\w.]+)"
_OPERATOR = r"(==|!=|<=|>=|[-+*/%<>])"


def _advice(name: str) -> str:
    advice = _HABITS.get(name.lower(), "")
    return advice if advice.startswith("for ") or not advice else f"did you mean {advice}?"


def foreign_word(scene: Scene) -> Hint | None:
    name, top = scene.detail, structures.innermost(scene.vm)
    if top and _ENDINGS.fullmatch(name):
        return Hint(f"the open `{top.opener}` ends with {top.ending}")
    advice = _advice(name) or _advice(name[:2] if name[:2] in ("//", "/*") else "")
    if name.startswith(("#", ";;")) and not scene.line_before:
        advice = _COMMENT
    library = next((word.library for word in library_words() if word.name == name.lower()), "")
    return Hint(advice + f" Or require {library}, which defines it" * bool(library)) if advice else None


def foreign_use(scene: Scene) -> Hint | None:
    """A word that means something else here has failed."""
    if scene.word == "<<" and scene.is_systems("<<") and ">>" not in scene.line_after:
        return Hint("`<<` declares locals; for a shift, use lshift")
    line = [*scene.line_before[-2:], scene.word, *scene.line_after[:2]]
    if any(
        a == "for" and (c == "in" or b[:1] == "(") for a, b, c in zip(line, line[1:], line[2:], strict=False)
    ):
        return Hint(_LOOP)
    if scene.word == "{" and scene.is_systems("{") and not scene.line_after:
        return Hint("`{` declares locals; a definition or a control structure needs no braces")
    return None


def foreign_comment(scene: Scene) -> Hint | None:
    """`#` is a word, but it is of use only after `<#`, and is never followed by prose."""
    line = [*scene.line_before, scene.word]
    begun = {token.word for token in scene.before} | set(line)
    if "#" in line and scene.is_systems("#") and not begun & {"<#", "<<#"} and not scene.is_call:
        is_first = line[0] == "#"
        return Hint(f"`#` converts a digit; {_COMMENT}") if is_first or "#" in line[-2:] else None
    return None


def foreign_syntax(scene: Scene) -> Hint | None:
    name = scene.detail
    if code := _postfix(scene, name) or _assignment(scene, name) or _call(scene, name):
        return Hint(f"operands come first, and spaces part the words: use {code}")
    if scene.following() in ("=", ":=") and not scene.is_compiling and scene.following(2):
        return Hint(f"to define it, use {scene.store_text(scene.following(2), name)}")
    if scene.following()[:1] == '"' and scene.find(f'{name}"'):
        return Hint(f'no space comes before the first ": use {name}" text"')
    if name[:1] == '"':
        return Hint('this string has no closing "')
    if name[:1] == "'" and not scene.find(name[1:]):
        return Hint('for a string, use s" text"')
    if (
        name[:1] == "("
        and "--" not in scene.line_after
        and (scene.is_number(name[1:]) or name[1:] in tuple("+-*/"))
    ):
        return Hint("parentheses group nothing, since operands come first: (1 + 2) * 3 is 1 2 + 3 *")
    if (
        name[-1:] == ":"
        and not scene.line_before
        and scene.line_after[-1:] == [";"]
        and not scene.vm.fetch(at.STATE)
    ):
        return Hint(f"did you mean : {name[:-1]}?")
    return None


def _postfix(scene: Scene, text: str) -> str:
    """The Forth for one operand, or for two with an operator between them."""
    if scene.kind(text):
        return scene.fetch_text(text)
    found = re.fullmatch(rf"\(?{_OPERAND}{_OPERATOR}{_OPERAND}\)?", text)
    if not found or not (scene.kind(found[1]) and scene.kind(found[3])):
        return ""
    return f"{scene.fetch_text(found[1])} {scene.fetch_text(found[3])} {_HABITS.get(found[2], found[2])}"


def _assignment(scene: Scene, text: str) -> str:
    found = re.fullmatch(r"([^\W\d]\w*)(?:(\+\+|--)|(\+?):?=(.+?));?", text)
    if not found or scene.kind(found[1]) in ("number", "constant"):
        return ""
    x = {"++": "1", "--": "-1"}.get(found[2]) or _postfix(scene, found[4])
    adding = bool(found[2] or found[3])
    return scene.store_text(x, found[1], adding) if x and (scene.kind(found[1]) or not adding) else ""


def _call(scene: Scene, text: str) -> str:
    """`f(1,2)` is `1 2 f`."""
    line = scene.place.text[scene.place.start :].decode(errors="surrogateescape")
    found = re.match(r"([^\s(]+)\(([^()]*)\)", line) if line.startswith(text) else None
    if not found:
        return ""
    name, inside = found[1], found[2].strip()
    is_print = _advice(name) == _advice("print") and not scene.find(name)
    if is_print and re.fullmatch(r"""(["']).*\1""", inside):
        return f'." {inside[1:-1]}"'
    arguments = [_postfix(scene, part.replace(" ", "")) for part in inside.split(",") if inside]
    return (
        " ".join([*arguments, "." if is_print else name])
        if all(arguments) and (is_print or scene.find(name))
        else ""
    )
