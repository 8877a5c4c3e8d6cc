"""What Tab offers."""

from functools import partial

from prompt_toolkit.completion import Completion

from ..host.machine import Machine
from ..machine import dictionary
from ..source.text import printable
from ..tools.completion import choices, stack_comment


def completions(vm: Machine, before_cursor: str) -> list[Completion]:
    prefix, found = choices(vm, before_cursor)
    return [
        Completion(text, -len(prefix), printable(dictionary.name_of(vm, nt)), partial(stack_comment, vm, nt))
        if nt
        else Completion(text, -len(prefix), printable(text))
        for text, nt in found.items()
    ]
