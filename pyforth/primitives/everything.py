"""Importing this declares all the primitives of the package, for whoever reads or lays down threads."""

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
    objects,
    parsing,
    pins,
    processes,
    python,
    stacks,
    system,
)
