"""The Python words, a file a topic. Importing this package declares them all."""

from . import (  # noqa: F401
    arithmetic,
    blocks,
    console,
    control,
    errors,
    exceptions,
    files,
    floats,
    include,
    local_cells,
    memory,
    parsing,
    pins,
    python,
    stacks,
    system,
)
