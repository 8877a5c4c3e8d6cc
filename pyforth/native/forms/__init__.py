"""Each primitive's native form, and the means of writing one. Importing this package registers them all."""

from . import (  # noqa: F401
    blocks,
    clocks,
    division,
    files,
    float_text,
    floats,
    integers,
    memory,
    opening,
    parsing,
    stack_words,
    throws,
)
