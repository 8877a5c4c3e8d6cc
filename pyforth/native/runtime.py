"""The shared functions of native code, as LLVM source for one memory layout."""

import os
import re

from ..machine import layout as at
from ..machine.layout import CELL, Layout
from ..primitives import control

C_STACK = 96 * at.KIB  # Native calls nest this deep; then the frames unwind, and native code starts afresh.


def source(layout: Layout) -> str:
    constants = {
        **vars(at),
        **vars(control),
        "C_STACK": C_STACK,
        "HEAP": layout.heap,
        "DATA_STACK": layout.data_stack,
        "RETURN_STACK": layout.return_stack,
        "ENTRIES": layout.entries,
        "THREAD_CELLS": layout.heap // CELL,
        "THREAD_CELLS_PAST_PAGE": (layout.heap - at.PAGE) // CELL,
        "XT_CELLS": (control.last_xt(layout) - at.PAGE) // CELL,
        "NAME_TEXT": at.NAME + CELL,
        "LONGEST_HEADER": at.NAME + CELL + at.MAX_NAME,
    }
    texts = []
    for name in ("runtime.ll", "parsing.ll"):
        with open(os.path.join(os.path.dirname(__file__), name), encoding="ascii") as file:
            texts.append(file.read())
    return re.sub(r"\$([A-Z_]+)", lambda match: str(constants[match[1]]), "".join(texts))


def declarations(text: str) -> dict[str, str]:
    """The name and the declaration of each function that the source offers."""
    found = re.finditer(r"^define (.* @(rt\.\w+)\(.*\) nounwind) {$", text, re.MULTILINE)
    return {match[2]: f"declare {match[1]}" for match in found}
