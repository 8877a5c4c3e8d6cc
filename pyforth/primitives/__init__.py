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
    folders,
    held_output,
    include,
    local_cells,
    memory,
    parsing,
    pins,
    processes,
    python,
    stacks,
    system,
)
