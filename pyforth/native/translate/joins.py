"""Where paths meet: forward joins, and loop heads."""

from __future__ import annotations

import re

from ..forms.ir import LIKELY, Value
from ..forms.stacks import Code, Likely, Stack
from .path import Optimised as Path
from .ranges import Laps

_SHORT_WAY = 6  # Instructions.
_HARMLESS = re.compile(r"\S+ = (add|sub|and|x?or|shl|[al]shr|icmp|[sz]ext|select|getelementptr|load i64)\b")


class _Phi:
    def __init__(self, name: str, kind: str) -> None:
        self.name = name
        self.kind = kind
        self.incoming: list[tuple[Value, str]] = []

    def __str__(self) -> str:
        return f"{self.name} = phi {self.kind} " + ", ".join(f"[{x}, {y}]" for x, y in self.incoming)


def join(paths: list[Path]) -> Path:
    """End the paths, and give the one on which they go on together."""
    if len(paths) == 1:
        return paths[0]
    first = paths[0]
    joined = first.blank()
    joined.weight = sum(path.weight for path in paths)
    joined.polled = all(path.polled for path in paths)
    joined.known = {x: y for x, y in first.known.items() if all(path.known.get(x) == y for path in paths)}
    joined.checks = tuple(dict.fromkeys(check for path in paths for check in path.checks))
    for name in first.stacks:
        joined.stacks[name] = _join_stack(joined, paths, [path.stacks[name] for path in paths])
    for stack in joined.stacks.values():
        if not stack.pointer:
            stack.pointer = Stack.at(joined, stack.region, stack.base).pointer
    if all(path.checkpoint == first.checkpoint for path in paths):
        joined.checkpoint = first.checkpoint
    if not _flatten(paths, joined):
        for path in paths:
            path.do(f"br label {joined.label}")
    return joined


def _flatten(paths: list[Path], joined: Path) -> bool:
    """Run both ways of a branch that the processor would often mispredict, if they only compute a little."""
    toss = paths[0].toss
    if not toss or sorted(path.label for path in paths) != sorted(toss.ways):
        return False
    for _, *lines in (path.lines for path in paths):
        if len(lines) > _SHORT_WAY or not all(isinstance(x, str) and _HARMLESS.match(x) for x in lines):
            return False
    toss.lines[-1] = f"br label {paths[0].label}"
    paths[0].do(f"br label {paths[1].label}")
    paths[1].do(f"br label {joined.label}")
    for index, phi in enumerate(joined.lines):
        if isinstance(phi, _Phi):
            values = {label: x for x, label in phi.incoming}
            choices = ", ".join(f"{phi.kind} {values[label]}" for label in toss.ways)
            joined.lines[index] = f"{phi.name} = select i1 {toss.condition}, {choices}, !unpredictable !{{}}"
    return True


def _phi(joined: Path, kind: str, paths: list[Path], values: list[Value]) -> Value:
    if all(value == values[0] for value in values):
        return values[0]
    phi = _Phi(joined.function.new_name(), kind)
    phi.incoming = [(x, path.label) for x, path in zip(values, paths, strict=True)]
    joined.do(phi)
    return phi.name


def _join_stack(joined: Path, paths: list[Path], stacks: list[Stack]) -> Stack:
    first = stacks[0]
    pairs = list(zip(paths, stacks, strict=True))
    if all(stack.position == first.position for stack in stacks):
        result = Stack(first.region, first.base, first.pointer)
        result.top = first.top
    else:
        result = Stack(first.region, _phi(joined, "i64", paths, [s.register(p) for p, s in pairs]), "")
    depth = min(stack.deep - stack.top for stack in stacks)
    result.deep = result.top + depth
    result.shared = result.top + min(stack.shared - stack.top for stack in stacks)
    result.room = result.top + max(stack.room - stack.top for stack in stacks)
    result.stored = result.top if all(stack.stored == stack.top for stack in stacks) else None
    for index in sorted({offset - stack.top for stack in stacks for offset in stack.values}):
        known = [stack.values.get(stack.top + index) for stack in stacks]
        dirty = [(path, stack) for path, stack in pairs if stack.top + index in stack.dirty]
        hints = [x for x in known if type(x) is Likely]
        if index < depth and not hints and (dirty or None not in known):
            values = [stack.value(path, stack.top + index) for path, stack in pairs]
            result.values[result.top + index] = _phi(joined, first.region.kind, paths, values)
            if dirty:
                result.dirty.add(result.top + index)
            continue
        for path, stack in dirty:
            stack.write_back(path, stack.top + index)
            path.checkpoint = None
        if hints and all(x == hints[0] for x in known):
            result.values[result.top + index] = hints[0]
    return result


_LIMIT = "R", 1  # Where a counted loop keeps it.


class Shape:
    """What earlier passes have learnt of one stack in one loop. Indices count from the top."""

    def __init__(self) -> None:
        self.moves = False  # An iteration can change the depth.
        self.depth = 0  # Items and room that every iteration needs, to be tested once, before the loop.
        self.room = 0
        self.carried: set[int] = set()  # Items that stay in registers,
        self.written: set[int] = set()  # and those of them that the loop changes.
        self.unsure: set[int] = set()  # Code constants that are only Likely after an iteration.
        self.varying: set[int] = set()  # Items that an iteration replaces.

    def summary(self) -> tuple[object, ...]:
        sets = (self.carried, self.written, self.unsure, self.varying)
        return self.moves, self.depth, self.room, *map(len, sets)


class Loop:
    """A loop head, made on the assumptions in its shapes.

    A back edge that breaks one corrects the shape, and the function is translated again. Shapes only grow,
    so that ends: usually the first pass learns, and the second confirms.
    """

    def __init__(self, entry: Path, shapes: dict[str, Shape], thorough: bool) -> None:
        self.shapes = shapes
        self.thorough = thorough  # Learn what makes the loop quicker, and not only what makes it right.
        self.back_edges: list[Path] = []
        self._phis: dict[tuple[str, int | None], _Phi] = {}  # By stack and index; None is the register.
        for name in entry.stacks:
            shape = shapes.setdefault(name, Shape())
            if not shape.moves:
                entry.need(name, shape.depth, shape.room)
        self._oldest = entry.function.names
        self.body = entry.blank()
        self.label = self.body.label
        self.head = {name: self._assume(name, stack) for name, stack in entry.stacks.items()}
        for name, stack in self.head.items():
            stack.pointer = stack.pointer or Stack.at(self.body, stack.region, stack.base).pointer
            self.body.stacks[name] = stack.copy()
        self._before = entry.blank()  # For the checks that the loop may take over.
        self._enter(entry, self._before.label)
        entry.changed()
        self._way_out = entry.side_exit()
        entry.do(f"br label {self._before.label}")

    def _new_phi(self, name: str, index: int | None, kind: str) -> str:
        phi = self._phis[name, index] = _Phi(self.body.function.new_name(), kind)
        self.body.do(phi)
        return phi.name

    def _assume(self, name: str, stack: Stack) -> Stack:
        shape = self.shapes[name]
        if shape.moves:
            head = Stack(stack.region, self._new_phi(name, None, "i64"), "")
        else:
            head = Stack(stack.region, stack.base, stack.pointer)
            head.top, head.room, head.deep = stack.top, stack.room, stack.deep
        head.stored, head.shared = head.top, head.top + stack.shared - stack.top
        for offset, value in stack.values.items():
            index = offset - stack.top
            # Other numbers could settle a branch, and hide from this pass what lies beyond it.
            is_fit = isinstance(value, str | Code | Likely) or (name, index) == _LIMIT
            if is_fit and index not in shape.varying and offset - stack.top + head.top < head.deep:
                head.values[head.top + index] = Likely(value) if index in shape.unsure else value
        for index in sorted(shape.carried):
            offset = head.top + index
            if offset < head.deep and offset not in head.values:
                head.values[offset] = self._new_phi(name, index, stack.region.kind)
                if index in shape.written:
                    head.dirty.add(offset)
        return head

    def _enter(self, path: Path, label: str) -> None:
        """Put a path in the state that the head assumes. It is going to come there from that block."""
        for (name, index), phi in self._phis.items():
            stack = path.stacks[name]
            value = stack.register(path) if index is None else stack.value(path, stack.top + index)
            phi.incoming.append((value, label))
        for name, stack in path.stacks.items():
            head = self.head[name]
            for offset in sorted(stack.dirty):
                if offset - stack.top + head.top not in head.dirty:
                    stack.write_back(path, offset)
            stack.store_register(path)

    def close(self) -> bool:
        """Tie in the back edges. False if they have taught something new."""
        before = [shape.summary() for shape in self.shapes.values()]
        for name, head in self.head.items():
            if self.back_edges:
                self._learn(self.shapes[name], head, [path.stacks[name] for path in self.back_edges])
        for path in self.back_edges:
            self._enter(path, path.label)
            path.do(f"br label {self.label}")
        is_settled = before == [shape.summary() for shape in self.shapes.values()]
        test = self._hoist() if is_settled else 1
        self._before.do(f"br i1 {test}, label {self.label}, label {self._way_out[0]}, {LIKELY}")
        return is_settled

    def _hoist(self) -> Value:
        """A test ahead of a counted loop that stands for checks in it. To make it is a bet."""
        before, (_, way_out) = self._before, self._way_out
        if (
            len(self.back_edges) != 1
            or not (lap := self.back_edges[0].lap)
            or not before.plan.may_bet(way_out)
        ):
            return 1
        phis = {phi.name: (phi.incoming[0][0], phi.incoming[1][0]) for phi in self._phis.values()}
        checks = [x for x in self.back_edges[0].checks if x not in before.checks and not x.is_hoisted]
        hoisted, test = Laps(before, self._oldest, phis).hoist(checks, *lap)
        for check in hoisted:
            check.is_hoisted = True
            before.facts.bets.add(way_out)
        return test

    def _learn(self, shape: Shape, head: Stack, ends: list[Stack]) -> None:
        shape.moves = shape.moves or any(end.position != head.position for end in ends)
        for offset, value in head.values.items():
            if (head.region.name, offset - head.top) not in self._phis:
                index = offset - head.top
                found = [end.values.get(end.top + index) for end in ends]
                if any(x != value for x in found):
                    shape.varying.add(index)
                elif type(value) is Code and any(type(x) is Likely for x in found):
                    shape.unsure.add(index)
        if shape.moves or not self.thorough:
            return
        deep, room = min(end.deep for end in ends), max(end.room for end in ends)
        if deep > head.deep:
            shape.depth = max(shape.depth, deep - head.top)
        if room < head.room:
            shape.room = max(shape.room, head.top - room)
        for end in ends:
            shape.carried.update(
                o - end.top for o, x in end.values.items() if not isinstance(x, Code | Likely)
            )
            shape.written.update(offset - end.top for offset in end.dirty)
