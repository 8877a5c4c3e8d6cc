"""Hints for a word that was used in the wrong state. Many have a twin for the other, in brackets."""

from .scene import Hint, Scene

_TO_BE_DEFINED_FIRST = {"variable", "constant", "value", "create", "defer", "buffer:"}
_CLOSERS = {";": ":", ";]": "[:", ";]]": "[[:"}


def _twin(scene: Scene, word: str) -> str:
    other = word[1:-1] if word[:1] + word[-1:] == "[]" else f"[{word}]"
    return other if scene.is_systems(other) and scene.is_systems(word) else ""


def only_compiled(scene: Scene) -> Hint | None:
    word, twin = scene.detail.lower(), _twin(scene, scene.detail.lower())
    if not scene.is_systems(word) or scene.definition:
        return None
    if word == "exit":
        return Hint("`exit` returns from a definition; to leave pyforth, use bye")
    if word in _CLOSERS:
        return Hint(f"no definition is open: delete this `{word}`, or begin one with `{_CLOSERS[word]}`")
    if word.startswith("[") and twin:
        return Hint(f"outside a definition, use {twin} instead")
    return Hint(
        f"`{word}` works only in a definition; put the code between : name and ; or between [: and ;] execute"
    )


def name_read_too_late(scene: Scene) -> Hint | None:
    """A word that reads a name was compiled. So the name is looked up now, or is missed when it runs."""
    word = scene.word if scene.is_call else scene.previous() if scene.is_compiling else ""
    if not scene.is_systems(word) or scene.is_immediate(word) or not scene.reads_name(word):
        return None
    name = scene.following() if scene.is_call else scene.word
    late = f"in a definition, `{word}` reads its name only when that runs"
    if twin := _twin(scene, word):
        is_meant = not scene.is_call or (name not in ("", ";") and not scene.takes_xt(name))
        return Hint(f"{late}; use {twin} {name}") if is_meant else None
    if word.lower().lstrip("2f") in _TO_BE_DEFINED_FIRST:
        is_meant = not scene.is_call or (scene.kind(name) in ("variable", "value") and word != "create")
        return Hint(f"{late}; put {word} {name} before the definition") if is_meant else None
    if word.lower() in ("include", "require"):
        return Hint(f'{late}; use s" {name}" {word}d')
    return None if scene.is_call else Hint(late)


def missing_name(scene: Scene) -> Hint | None:
    if scene.is_call:
        return name_read_too_late(scene)
    if scene.detail or scene.line_after or not scene.find(scene.word):
        return None
    return Hint(f"`{scene.word}` needs a name after it, on the same line")


def run_too_soon(scene: Scene) -> Hint | None:
    """An immediate word has wanted an item while compiling."""
    if not scene.is_compiling or not scene.is_systems(scene.word):
        return None
    twin = _twin(scene, scene.word)
    advice = f"use {twin} instead" if twin else "compute that between [ and ]"
    return Hint(f"`{scene.word}` takes its argument while compiling; {advice}")
