"""What may complete a word: the words of the search order, or file names after `include`."""

import os
import re
from collections.abc import Callable
from contextlib import suppress

from ..host.machine import Machine
from ..machine import dictionary
from ..machine.throws import Fault
from ..primitives.include import LIBRARIES
from ..source.text import printable
from .describe import describe

_TAKING_FILES = ("include", "require", "use")


def choices(
    vm: Machine, before_cursor: str, words: Callable[[], dict[str, int]] | None = None
) -> tuple[str, dict[str, int]]:
    """The word that has been begun, and each text that may replace it, with its name token; a file has 0.

    `words` gives others to choose from than those of the search order.
    """
    *earlier, prefix = re.split(r"\s+", before_cursor.rpartition("\n")[2])
    if earlier and earlier[-1].lower() in _TAKING_FILES:
        return prefix, dict.fromkeys(_paths(vm, prefix), 0)
    with suppress(Fault):
        known = words() if words else dictionary.visible_words(vm) if prefix else {}
        found = (known[name] for name in sorted(known) if name.startswith(prefix.lower()))
        return prefix, {_spelling(dictionary.name_of(vm, nt), prefix): nt for nt in found}
    return prefix, {}


def stack_comment(vm: Machine, nt: int) -> str:
    with suppress(Fault, OSError):
        return printable(describe(vm, nt).stack_comment)
    return ""


def _spelling(name: str, prefix: str) -> str:
    return name.upper() if prefix.isupper() and name.isascii() else name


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
