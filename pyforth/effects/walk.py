"""Following every path through one thread, to find the ways in which it returns.

Paths whose stacks are equally deep are joined where they meet; the others stay apart, each with what it
knows. So `?dup if` and `( -- x true | false )` come out right, and a real imbalance reaches the exit.
"""

from __future__ import annotations

from heapq import heappop, heappush
from itertools import pairwise

from ..host.machine import Machine
from ..machine import layout as at
from ..primitives.declare import Flow, Kind
from ..threads.flow import Block, Graph
from ..threads.thread import Item, decode, opener_of
from .calls import Calls, Request, Work
from .markers import marked_inputs
from .paths import Depths, Inputs, Junction, Lap, Path, merged
from .summary import Drift, Summary, Trait, value_of
from .values import NONZERO, POINTER, ZERO, Value

_MOST_UNROLLED = 64  # Laps of a loop that is known to run so often.
_MOST_STRAYED = 2  # Other laps that end at a new depth, before the loop counts as drifting.
_MOST_CELLS = 1000  # That a definition may take or leave. Effects can double with each level of calls.
_MOST_SHAPES = 300  # At one point.
_MOST_VISITS = 30  # To a block, on average,
_SPARE_VISITS = 5000  # and these besides.


class Walk:
    def __init__(self, vm: Machine, request: Request, calls: Calls) -> None:
        self._vm = vm
        self._request = request
        self._calls = calls
        self._summary = calls.summary
        self._transfer = calls.transfer
        self._home = Value()  # The return address.
        self._blocks: list[Block] = []
        self._places: dict[int, int] = {}
        self._junctions: dict[int, dict[object, Junction]] = {}
        self._queue: list[tuple[int, int, Junction]] = []
        self._queued: set[Junction] = set()
        self._arrivals = 0
        self._returned: list[Path] = []

    def run(self) -> Work[Summary]:
        request, summary = self._request, self._summary
        made: dict[int, Value] = {}
        inputs = Inputs(value_of(cell, made) for cell in request.arguments)
        xt = inputs.pop(0) if inputs and not request.address else request.address
        path = self._calls.start(inputs, self._home)
        if request.is_object:
            paths = yield from self._calls.execute(xt, path)
            self._note_stops(path, paths)
            for each in paths:
                self._leave(each)
        else:
            self._declare(path)
            yield from self._follow(path)
        yield from self._calls.finish(self._returned)
        return summary

    def _declare(self, path: Path) -> None:
        """Take the inputs that type markers name."""
        xt = self._request.address - at.BODY
        cells, floats = marked_inputs(self._vm, xt)
        if (cells or floats) and opener_of(self._vm, xt) is Kind.CLOSURE:
            cells.append(POINTER)
        for value, type in zip(path.take(len(cells)), cells, strict=True):
            path.declare(value, type)
            path.data.append(value)
        path.change_floats(floats, floats)

    def _follow(self, start: Path) -> Work[None]:
        self._blocks = list(Graph(self._vm, self._request.address).blocks.values())
        self._places = {block.address: place for place, block in enumerate(self._blocks)}
        self._arrive(start, -1, self._request.address)
        for _ in range(_SPARE_VISITS + _MOST_VISITS * len(self._blocks)):
            if not self._queue:
                return
            self._vm.poll(0)
            place, _, junction = heappop(self._queue)
            self._queued.remove(junction)
            yield from self._visit(place, junction.path.copy())
        self._give_up()

    def _visit(self, place: int, path: Path) -> Work[None]:
        block, paths = self._blocks[place], [path]
        if not block.items:
            return self._give_up()
        for previous, item in pairwise([block.items[0], *block.items]):
            flow = item.primitive.flow
            if flow not in (Flow.NEXT, Flow.CALL):
                for path in paths:
                    self._branch(place, item, path)
                return None
            later: list[Path] = []
            for path in paths:
                was_lost = path.lost
                if item.kind is Kind.TO:
                    yield from self._calls.assign(item, path)
                if flow is Flow.CALL:
                    path.doubtful |= previous.kind is Kind.FETCH and self._calls.is_throw(item)
                    results = yield from self._calls.run(item, path)
                    if len(results) > 1 and self._ignores_flag(item, results):
                        results = results[:1]
                        results[0].lose()
                else:
                    results = self._transfer.run(item, path)
                if not was_lost:
                    self._note_stops(path, results)
                if len(results) > 1:
                    for result in results:
                        result.mark(item.next, self._calls.name(item))
                later += results
            paths = merged(later) if len(later) > 1 else later
            if len(paths) > _MOST_SHAPES:
                return self._give_up()
        for path in paths:
            self._arrive(path, place, block.successors[0])
        return None

    def _note_stops(self, path: Path, results: list[Path]) -> None:
        """A path that was not lost has become these."""
        if not results:
            self._summary.stops.add(path.taken)
        for result in results:
            if result.lost:
                self._summary.stops.add(result.taken)

    def _ignores_flag(self, call: Item, results: list[Path]) -> bool:
        """To drop the flag of `( -- x true | false )` unread is to know the case. Inference does not."""
        following = decode(self._vm, call.next)
        flags = {path.known.of(path.data[-1]).widened if path.data else None for path in results}
        return following is not None and following.kind is Kind.DROP and flags == {ZERO, NONZERO}

    def _branch(self, place: int, item: Item, path: Path) -> None:
        flow = item.primitive.flow
        if flow is Flow.STOP:
            self._summary.traits |= Trait.THROWS
            if not path.lost:
                self._note_stops(path, [])
        elif flow is Flow.EXIT:
            path.mark(item.address)
            self._leave(path)
        elif flow is Flow.JUMP:
            self._arrive(path, place, item.target)
        else:
            on, jumping = self._transfer.fork(item, path)
            is_counted = "R" in item.primitive.names and not (on and jumping)
            for each, address in ((on, item.next), (jumping, item.target)):
                if each:
                    self._arrive(each, place, address, is_counted)

    def _leave(self, path: Path) -> None:
        summary = self._summary
        if path.trail:
            summary.exits.append((path.trail, path.lost))
        is_balanced = not path.depths.returns
        if path.take_returns(1)[0] is not self._home or path.lost and not is_balanced:
            self._give_up()
        elif not path.lost and path.size > _MOST_CELLS and not self._request.is_object:
            summary.unknown = True
            summary.escapes |= not is_balanced
            summary.is_uneven = True
        else:
            self._returned.append(path)

    def _give_up(self) -> None:
        self._summary.unknown = self._summary.escapes = True
        self._summary.traits |= Trait.THROWS

    def _arrive(self, path: Path, origin: int, address: int, is_counted: bool = False) -> None:
        place = self._places[address]
        junctions = self._junctions.setdefault(address, {})
        path.trim()
        shape = path.shape
        if self._blocks[place].is_loop_head:
            last = path.laps.get(address) if place <= origin else None
            if not self._lap(path, address, last, shape not in junctions, is_counted):
                return
        path.mark(address)
        junction = junctions.get(shape)
        if junction:
            if not junction.absorb(path, widen=place <= origin):
                return
        elif len(junctions) == _MOST_SHAPES:
            self._give_up()
            return
        else:
            if not path.lost and not self._summary.is_uneven:
                self._summary.is_uneven = any(not other.path.lost for other in junctions.values())
            junction = junctions[shape] = Junction(path)
        if junction not in self._queued:
            self._arrivals += 1
            self._queued.add(junction)
            heappush(self._queue, (place, self._arrivals, junction))

    def _lap(self, path: Path, head: int, last: Lap | None, is_new: bool, is_counted: bool) -> bool:
        """Note that a path is at the head of a loop. False if it has drifted far enough to show a trend."""
        depths = path.depths
        lap = Lap(depths, path.guesses)
        if last:
            change = Depths(*(now - then for now, then in zip(depths, last.depths, strict=True)))
            if path.lost:
                change = Depths(0, 0, change.returns)
            if any(change):
                self._summary.laps.add((head, change))
            lap = last._replace(depths=depths, guesses=path.guesses)
            if is_new and any(change):
                is_certain = is_counted or path.guesses == last.guesses
                if is_certain and last.unrolled < _MOST_UNROLLED:
                    lap = lap._replace(unrolled=last.unrolled + 1)
                elif last.strayed < _MOST_STRAYED:
                    lap = lap._replace(strayed=last.strayed + 1)
                    if is_certain:
                        path.forget_numbers(self._home)
                else:
                    self._summary.drifts.append(Drift(head, change))
                    self._summary.needs_arguments = True
                    return False
        path.laps = {**path.laps, head: lap}
        return True
