"""A compiled batch as plain data: object code, and what the store must know of each function in it."""

from __future__ import annotations

from typing import NamedTuple

from .engine import Engine
from .translate.batch import Batch


class Facts(NamedTuple):
    entry: int
    top: int  # The highest address of the dictionary that the code was made from.
    counted: set[int]  # Where it stops to be optimised.
    guesses: dict[int, int]  # Site of an `execute` -> the target that the code assumes.


class Unit(NamedTuple):
    code: bytes
    optimised: bool
    functions: list[Facts]


def compile_batch(engine: Engine, batch: Batch) -> Unit:
    translations, optimising = batch.translations.values(), batch.plan.optimising
    code = engine.compile({t.function.name: str(t.function) for t in translations}, optimising)
    return Unit(code, optimising, [Facts(t.entry, t.top, t.counted, t.guesses) for t in translations])
