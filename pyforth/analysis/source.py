"""Execution tokens as source text."""

from __future__ import annotations

from ..machine.inner import Machine
from ..machine.text import printable
from ..primitives.control import code_of
from . import thread


def xt_label(vm: Machine, x: int, limit: int) -> str | None:
    """The name of x, in at most `limit` characters, or None if x is no named word."""
    name = thread.name_of(vm, x) if code_of(vm, x) else ""
    return printable(name)[:limit] or None
