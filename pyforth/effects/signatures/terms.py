"""The terms of signatures, and their unification.

One kind of node serves for everything, and its parts say what it is:

    a stack       BELOW, TOP     with neither, it is a row
    a quotation   IN, OUT        two stacks
    a frame       offsets        the cells of one node of persistent locals
    any other item has no parts

Unifying never fails on the spot, and may tie a term into a circle. `Terms.is_sound` looks afterwards.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..values import UNTYPED, common_type

BELOW, TOP, IN, OUT = range(-4, 0)

_LARGEST_SCHEME = 5000  # Terms. A signature can double in size with each level of calls.


class Use(NamedTuple):
    """What is done with an item."""

    computed: str = ""  # Its type, if it may be a result that the word works out or fetches.
    declared: str = ""  # Its type, if a marker names one.
    is_seen: bool = False
    is_run: bool = False
    floats: tuple[int, int] | None = None  # Those that a quotation takes and leaves.


_UNUSED = Use()
COMPUTED, SEEN = Use(computed=UNTYPED), Use(is_seen=True)

# A term and all its parts, apart from any walk: for each, its use and the numbers of its parts.
Scheme = tuple[tuple[Use, tuple[tuple[int, int], ...]], ...]


class Term:
    __slots__ = ("use", "parts", "same")

    def __init__(self, use: Use, parts: dict[int, Term]) -> None:
        self.use = use
        self.parts = parts
        self.same: Term | None = None

    @property
    def root(self) -> Term:
        """The term that stands for all those that have been unified with this one."""
        term = self
        while term.same:
            term.same = term.same.same or term.same
            term = term.same
        return term


class Terms:
    """The terms of one walk."""

    def __init__(self) -> None:
        self._all: list[Term] = []
        self.has_failed = False

    def new(self, use: Use = _UNUSED, parts: dict[int, Term] | None = None) -> Term:
        self._all.append(Term(use, parts or {}))
        return self._all[-1]

    def stack(self, below: Term, items: Iterable[Term]) -> Term:
        for item in items:
            below = self.new(parts={BELOW: below, TOP: item})
        return below

    def quotation(self, before: Term, after: Term, floats: tuple[int, int]) -> Term:
        return self.new(Use(floats=floats), {IN: before, OUT: after})

    def part(self, term: Term, key: int) -> Term:
        """A part of a term, which gains it if need be."""
        parts = term.root.parts
        if key not in parts:
            parts[key] = self.new()
        return parts[key]

    def top_items(self, stack: Term, count: int) -> list[Term]:
        """That many items of a stack, deepest first."""
        items = []
        for _ in range(count):
            items.append(self.part(stack, TOP))
            stack = self.part(stack, BELOW)
        return items[::-1]

    def note(self, term: Term, use: Use) -> None:
        term = term.root
        old = term.use
        if use is _UNUSED or use == old:
            return
        self.has_failed |= bool(old.floats and use.floats) and old.floats != use.floats
        term.use = Use(
            _either(old.computed, use.computed),
            _either(old.declared, use.declared),
            old.is_seen or use.is_seen,
            old.is_run or use.is_run,
            old.floats or use.floats,
        )

    def unify(self, a: Term, b: Term) -> None:
        pending = [(a, b)]
        while pending:
            a, b = (term.root for term in pending.pop())
            if a is not b:
                b.same = a
                self.note(a, b.use)
                pending += ((a.parts.setdefault(key, part), part) for key, part in b.parts.items())

    def is_sound(self) -> bool:
        """Is every term finite, and is nothing run of which nothing is known?"""
        roots = [term for term in self._all if not term.same]
        frames = [term for term in roots if term.use.computed or term.use.is_seen]
        while frames:  # Anything may be in a frame that comes from elsewhere, or has gone there.
            cells = [part.root for key, part in frames.pop().parts.items() if key >= 0]
            frames += [cell for cell in cells if not cell.use.computed]
            for cell in cells:
                self.note(cell, COMPUTED)
        is_blind = any(term.use.computed and term.use.is_run for term in roots)
        return not self.has_failed and not is_blind and _has_no_circle(roots)

    def instance(self, scheme: Scheme) -> Term:
        terms = [self.new(use) for use, _ in scheme]
        for term, (_, parts) in zip(terms, scheme, strict=True):
            term.parts = {key: terms[number] for key, number in parts}
        return terms[0]


def scheme_of(term: Term) -> Scheme | None:
    """Equal terms give equal schemes. None if it is too large."""
    order = [term.root]
    numbers = {term.root: 0}
    scheme = []
    for each in order:
        parts = [(key, each.parts[key].root) for key in sorted(each.parts)]
        for _, part in parts:
            if numbers.setdefault(part, len(order)) == len(order):
                order.append(part)
        if len(order) > _LARGEST_SCHEME:
            return None
        scheme.append((each.use, tuple((key, numbers[part]) for key, part in parts)))
    return tuple(scheme)


def _either(a: str, b: str) -> str:
    return common_type(a, b) if a and b else a or b


def _has_no_circle(roots: list[Term]) -> bool:
    """Can they all be taken away, each once nothing has it as a part?"""
    holders = dict.fromkeys(roots, 0)
    for term in roots:
        for part in term.parts.values():
            holders[part.root] += 1
    free = [term for term in roots if not holders[term]]
    for term in free:
        for part in term.parts.values():
            holders[part.root] -= 1
            if not holders[part.root]:
                free.append(part.root)
    return len(free) == len(roots)
