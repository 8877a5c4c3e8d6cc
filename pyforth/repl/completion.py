"""What Tab offers: the words of the search order, or file names after `include`."""

import os
import re
from contextlib import suppress

from prompt_toolkit.completion import Completion

from ..host.machine import Machine
from ..machine import dictionary
from ..machine.throws import Fault
from ..primitives.include import LIBRARIES
from ..source.text import printable
from ..tools.describe import describe

_TAKING_FILES = ("include", "require", "use")


def completions(vm: Machine, before_cursor: str) -> list[Completion]:
    *earlier, prefix = re.split(r"\s+", before_cursor.rpartition("\n")[2])
    if earlier and earlier[-1].lower() in _TAKING_FILES:
        return [Completion(path, -len(prefix), printable(path)) for path in _paths(vm, prefix)]
    with suppress(Fault):
        words = dictionary.visible_words(vm) if prefix else {}
        names = sorted(name for name in words if name.startswith(prefix.lower()))
        return [_word(vm, words[name], prefix) for name in names]
    return []


def stack_comment(vm: Machine, nt: int) -> str:
    with suppress(Fault, OSError):
        return printable(describe(vm, nt).stack_comment)
    return ""


def _word(vm: Machine, nt: int, prefix: str) -> Completion:
    name = dictionary.name_of(vm, nt)
    text = name.upper() if prefix.isupper() and name.isascii() else name
    return Completion(text, -len(prefix), printable(name), lambda: stack_comment(vm, nt))


def _paths(vm: Machine, prefix: str) -> list[str]:
    """The names that `include` would find. A folder's ends with a slash."""
    folder, start = os.path.split(prefix)
    roots = [".", *vm.sources.include_path, LIBRARIES] if vm.files_allowed else [LIBRARIES] * (not folder)
    found = set()
    for root in roots:
        with (
            suppress(OSError, ValueError),
            os.scandir(os.path.join(root, os.path.expanduser(folder))) as entries,
        ):
            for entry in entries:
                if entry.name.startswith(start) and (start or not entry.name.startswith(".")):
                    found.add(os.path.join(folder, entry.name) + "/" * entry.is_dir())
    return sorted(found)
