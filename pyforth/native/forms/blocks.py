"""Native forms of finding a block that is in a buffer, and of marking it as updated."""

from __future__ import annotations

from ...machine import layout as at
from ...primitives.blocks import SIZE
from .ir import Value
from .lowering import lowers
from .path import Path
from .routines import LEFT_TO_PYTHON, Cell, Code, routine


@routine()
def use_block(code: Code, number: Cell) -> None:
    """The index of its buffer."""
    for index in code.each(0, at.BLOCK_BUFFERS):
        entry = index * at.BLOCK_ENTRY + at.BLOCKS
        with code.when(
            (code.own(entry + at.BLOCK_NUMBER) == number) & (code.own(entry + at.BLOCK_USED) != 0)
        ):
            code.own(at.BLOCK_CLOCK).set(code.own(at.BLOCK_CLOCK) + 1)
            code.own(entry + at.BLOCK_USED).set(code.own(at.BLOCK_CLOCK))
            code.own(at.LAST_BLOCK).set(entry)
            code.result(index)
    code.result(LEFT_TO_PYTHON)


@lowers("(block)")
def buffer_of(path: Path, number: Value, pool: Value) -> Value:
    path.access(pool, at.BLOCK_BUFFERS * SIZE, writing=True)
    return path.add(pool, path.binary("mul", path.handled(use_block(path, number)), SIZE))


@lowers("update")
def update(path: Path) -> None:
    entry = path.private(at.LAST_BLOCK)
    path.guard(path.compare("ne", entry, 0))
    path.write(path.binary("shl", path.add(entry, at.BLOCK_UPDATED), 3), 1)
