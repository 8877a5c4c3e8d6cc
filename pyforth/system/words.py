"""Importing this declares every primitive. Their order here is that of their opcodes."""

from .. import primitives  # noqa: F401
from ..decompile import words as decompile_words  # noqa: F401
from ..effects import words as effect_words  # noqa: F401
from ..tools import words as tool_words  # noqa: F401
