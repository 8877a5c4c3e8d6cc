"""Hints for a file that is not there."""

import difflib
import os
from contextlib import suppress

from ...source.search import candidates, is_source_name
from ..libraries import library_names
from .scene import Hint, Scene

_MOST_COMPARED = 2000


def near_file(scene: Scene) -> Hint | None:
    """A source file whose name has an ending more, or differs by a slip."""
    folder, name = os.path.split(scene.detail)
    if not name or "\0" in scene.detail or "; " in scene.detail:
        return None
    near = [] if folder or not scene.word else library_names()
    for path in candidates(scene.vm.sources, scene.detail) if scene.vm.files_allowed else []:
        with suppress(OSError):
            near += filter(is_source_name, os.listdir(os.path.dirname(path) or ".")[:_MOST_COMPARED])
    stem = os.path.splitext(name)[0].lower()
    stems = {other: os.path.splitext(other)[0].lower() for other in near if other != name}
    same = [other for other in stems if stems[other] == stem]
    same += [other for other in stems if sorted(stems[other]) == sorted(stem) and len(stem) > 2]
    close = difflib.get_close_matches(stem, stems.values(), 1, 0.8)
    found = same or [other for other in stems if stems[other] in close]
    return Hint(f"did you mean {os.path.join(folder, found[0])}?") if found else None


def empty_name(scene: Scene) -> Hint | None:
    """The message of an ior starts with the name of its file."""
    if not scene.message.startswith(": "):
        return None
    return Hint("the file's name is empty; if it comes from next-arg, give one after the script's name")
