"""Importing this declares the primitives of the packages above `primitives`."""

from ..decompile import words as decompile_words  # noqa: F401
from ..effects import words as effect_words  # noqa: F401
from ..tools import words as tool_words  # noqa: F401
