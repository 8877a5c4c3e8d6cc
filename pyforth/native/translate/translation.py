"""Translate the thread at one address, and the words that it inlines, into one LLVM function."""

from __future__ import annotations

from contextlib import suppress

from ...machine import layout as at
from ...machine.layout import AUX, BODY, CELL
from ...primitives import control
from ...primitives.declare import Flow, Kind
from ...threads.flow import Block
from ...threads.thread import Item
from ..forms import lowering, memory
from ..forms.ir import CONVENTION, LIKELY, RESULT, Builder, Function, Value
from ..forms.path import NeedsStack
from ..forms.stacks import REGIONS, Code, Stack
from ..store import Facts
from . import calls, protocol, registers
from .joins import Loop, Shape, join
from .path import LEAVE, NotClosed, Toss
from .path import Optimised as Path
from .plan import Plan

_LAPS = 8  # What a loop is taken to run, in weighing the calls in it.
_BIASED = 4  # A branch counts as predictable if it goes one way more than so many times as often.
_THOROUGH_PASSES = 3
_SHORT_TAIL = 4  # Items up to a branch that are repeated for each depth, rather than joining unlike stacks.


class Frame:
    """The function's own thread, or one inlined call."""

    def __init__(self, entry: int, resume: int = 0, outer: Frame | None = None) -> None:
        self.entry = entry
        self.resume = resume
        self.outer = outer
        self.entries: tuple[int, ...] = (*outer.entries, entry) if outer else (entry,)
        self.sites: tuple[int, ...] = (*outer.sites, resume) if outer else ()
        self.waiting: dict[int, list[Path]] = {}  # For the blocks still to come.
        self.loops: dict[int, Loop] = {}
        self.returns: list[Path] = []


class Translation:
    """The function of an entry, or with `is_closed` the one through which a recursive word calls itself."""

    def __init__(self, plan: Plan, entry: int, is_closed: bool = False) -> None:
        self.plan = plan
        self.entry = entry
        self.is_word = plan.is_word(entry)
        self.is_closed = is_closed
        self.inner: Translation | None = None  # The closed function that this one hands over to.
        self.signature = registers.Signature(0, None)
        self._stacks_used = ["S", "R"]
        self._shapes: dict[tuple[int, ...], dict[str, Shape]] = {}
        self._passes = 0
        if self.is_word and not is_closed and plan.is_recursive(entry):
            with suppress(NotClosed):
                self.inner = Translation(plan, entry, is_closed=True)
        while not self._translate():
            pass

    @property
    def functions(self) -> list[Function]:
        return [self.function, *(self.inner.functions if self.inner else ())]

    def _translate(self) -> bool:
        """Make one pass. False if it has learnt something that calls for another."""
        heading = f"{CONVENTION} {RESULT} @f{self.entry}({protocol.PARAMETERS})"
        self.function = Function(self.signature.heading(self.entry) if self.is_closed else heading)
        self.facts: Facts = self.inner.facts if self.inner else Facts(self.entry)
        self.size: int = self.inner.size if self.inner else 0  # In items.
        self.wanted: set[int] = set()  # Other entries that this code is going to need.
        self._settled = True
        path = self._start()
        try:
            if self.inner:
                registers.hand_over(path, self.entry, self.inner.signature)
            else:
                self._thread(path, Frame(self.entry))
        except NeedsStack as needed:
            self._stacks_used += needed.args
            return False
        except NotClosed as needed:
            self.signature = self.signature.deeper(*needed.args)
            return False
        if self.is_closed and self.signature.results is None:
            raise NotClosed
        self._passes += 1
        self._write_way_out(path.exits)
        return self._settled

    def _start(self) -> Path:
        path = Path(self.function, self.plan, self.facts)
        for name in self._stacks_used:
            region = REGIONS[name]
            base = {"S": "%sp", "R": "%rp"}.get(name) or path.load(region.register)
            path.stacks[name] = Stack.at(path, region, base)
            path.stacks[name].stored = 0
        path.address = self.entry
        if self.is_closed:
            registers.start(path, self.signature)
        else:
            path.stacks["R"].deep = 1  # Optimised code is never entered with an empty return stack.
        return path

    def _write_way_out(self, exits: list[tuple[str, Value, Value, Value]]) -> None:
        """After a side exit the interpreter finishes a word. A loop was entered from it, and just returns."""
        if not exits:
            return
        code = Builder(self.function)
        code.lines[0] = f"{LEAVE[1:]}:"
        ip, sp, rp = (code.op("phi i64 " + ", ".join(f"[{x[n]}, {x[0]}]" for x in exits)) for n in (1, 2, 3))
        if self.is_closed:
            registers.stop(code, self.signature, ip, sp, rp)
        else:
            protocol.call(
                code, "@rt.resume", sp, rp, ip, code.add("%rp", CELL) if self.is_word else 0, tail=True
            )

    def _thread(self, path: Path, frame: Frame) -> None:
        graph = self.plan.graph(frame.entry)
        self.facts.top = max(self.facts.top, *graph.items)
        self.facts.covered.add(frame.entry)
        frame.waiting = {address: [] for address in graph.blocks}
        frame.waiting[frame.entry].append(path)
        for block in graph.blocks.values():
            if paths := frame.waiting.pop(block.address):
                self._block(block, paths, frame)
        for loop in frame.loops.values():
            self._settled &= loop.close()

    def _block(self, block: Block, paths: list[Path], frame: Frame) -> None:
        if not block.items:
            join(paths).leave(block.address)
            return
        if block.is_loop_head:
            self.facts.covered.add(block.address)
            path = join(paths)
            path.address = block.address
            shapes = self._shapes.setdefault((*frame.entries, *frame.sites, block.address), {})
            loop = frame.loops[block.address] = Loop(path, shapes, self._passes < _THOROUGH_PASSES)
            loop.body.poll(calling=False)
            loop.body.weight *= _LAPS
            paths = [loop.body]
        self._items(block.items, paths, frame)

    def _items(self, items: list[Item], paths: list[Path], frame: Frame) -> None:
        for index, item in enumerate(items):
            if len(paths) > 1 and _is_short_tail(items[index : index + _SHORT_TAIL + 1]):
                alike: dict[object, list[Path]] = {}
                for path in paths:
                    alike.setdefault(tuple(stack.position for stack in path.stacks.values()), []).append(path)
                if len(alike) > 1:
                    for group in alike.values():
                        self._items(items[index:], group, frame)
                    return
            if not paths:
                return
            paths = self._item(join(paths), item, frame)
        for path in paths:
            self._go(path, items[-1].next, frame)

    def _go(self, path: Path | None, target: int, frame: Frame) -> None:
        if path is None:
            return
        if target in frame.waiting:
            frame.waiting[target].append(path)
            path.lap = None
        elif target in frame.loops:
            frame.loops[target].back_edges.append(path)
        else:  # An outer loop's head, which gets a function of its own, so that its loops nest properly.
            path.leave(target | protocol.ARRIVING)

    def _item(self, path: Path, item: Item, frame: Frame) -> list[Path]:
        """Translate one item, and give the paths that go on to the next."""
        self.size += 1
        path.address = item.address
        primitive = item.primitive
        flow = primitive.flow
        if flow is Flow.CALL:
            return self._call_item(path, item, frame)
        if flow is Flow.EXIT:
            return self._exit(path, frame)
        if flow is Flow.STOP or not lowering.is_lowered(primitive):
            return _left(path)
        if primitive.opcode in (control.CONSTANT, control.FIELD):
            return self._data_word(path, primitive.opcode, item.operands[0], 0)
        if flow is Flow.NEXT:
            paths = lowering.apply(path, primitive, item.operands)
            taken, left = primitive.cells.get("R", (0, 0))
            for each in paths if left > taken else ():
                each.share_returns()
            return paths
        return self._branch(path, item, frame) if self.plan.holds_code(item.target) else _left(path)

    def _branch(self, path: Path, item: Item, frame: Frame) -> list[Path]:
        path.lap = _lap(path, item) if item.kind is Kind.LOOP else None
        condition = lowering.branch(path, item.primitive)
        if item.kind is Kind.DO:
            path.share_returns()
        jumps, goes_on = (min(count, 1 << 30) + 1 for count in self.plan.ways(item))
        weights = f'!prof !{{!"branch_weights", i32 {jumps}, i32 {goes_on}}}' if jumps + goes_on > 2 else ""
        jumping, going_on = path.fork(condition, weights)
        if jumping and going_on:
            if max(jumps, goes_on) <= _BIASED * min(jumps, goes_on):
                jumping.toss = going_on.toss = Toss(path.lines, condition, (jumping.label, going_on.label))
            jumping = self._way(jumping, item, item.target, jumps / (jumps + goes_on))
            going_on = self._way(going_on, item, item.next, goes_on / (jumps + goes_on))
        self._go(jumping, item.target, frame)
        if going_on:
            going_on.lap = None
        return [going_on] if going_on else []

    def _way(self, path: Path, branch: Item, address: int, share: float) -> Path | None:
        """The path from a branch to an address, unless that is so unlikely that it is left out."""
        if address > branch.address and self.plan.is_cold(branch, address, self.entry):
            self.facts.bets.add(address)
            path.leave(address)
            return None
        path.weight *= max(share, (branch.target <= branch.address) / _LAPS)
        return path

    def _exit(self, path: Path, frame: Frame) -> list[Path]:
        if self.is_closed and not frame.outer:
            signature = registers.finish(path, self.signature)
            self._settled &= signature == self.signature
            self.signature = signature
            return []
        address = path.peek("R")
        if not (frame.outer and address == frame.resume):
            path.guard(path.is_thread_address(address))
        returns = path.stacks["R"]
        is_at_floor = self.is_word and returns.position == ("%rp", 0)
        returns.replace(1, [])
        callee = frame
        while isinstance(address, int) and callee.outer and callee.resume != address:
            callee = callee.outer  # `r> drop` returns to a caller further out.
        expected, other = path.fork(path.compare("eq", address, callee.resume) if callee.outer else 0, LIKELY)
        if expected:
            callee.returns.append(expected)
        if other and is_at_floor:
            other.flush()
            other.give(address, *(other.stacks[name].register(other) for name in "SR"))
        elif other:
            other.leave(address)
        return []

    # Calls.

    def _call_item(self, path: Path, item: Item, frame: Frame) -> list[Path]:
        code = item.primitive.opcode
        if item.kind is Kind.EXECUTE:
            return self._execute(path, path.peek("S"), 1, item, frame)
        if not item.operands:  # The stepper, which runs its xt in Python.
            return _left(path)
        body = item.operands[0]
        if code == control.DEFER:
            return self._execute(path, memory.fetch(path, body), 0, item, frame)
        if code == control.DOES:
            is_does = self.plan.code_of(body - BODY) == control.DOES
            return self._execute(path, body - BODY, 0, item, frame) if is_does else _left(path)
        return self._call(path, body, 0, [], item, frame) if self.plan.holds_code(body) else _left(path)

    def _execute(self, path: Path, xt: Value, taken: int, item: Item, frame: Frame) -> list[Path]:
        """Run an xt, after dropping `taken` cells."""
        plan = self.plan
        thread, is_does = (0, False) if isinstance(xt, int) and plan.code_of(xt) else plan.guess(item.address)
        if thread:
            self.facts.bets.add(item.address)
            path.changed()  # So that a wrong guess stops at this very item.
            if is_does:
                path.guard(path.is_xt_address(xt))
                has_thread = path.compare("eq", path.load(path.add(xt, AUX)), thread)
                path.guard(path.both(path.compare("eq", path.load(xt), control.DOES), has_thread))
                return self._call(path, thread, taken, [path.add(xt, BODY)], item, frame)
            path.guard(path.compare("eq", xt, thread - BODY))
            xt = thread - BODY
        if isinstance(xt, int) and (code := plan.code_of(xt)):
            self.facts.top = max(self.facts.top, xt)
            if code in (control.CALL, control.PRIMITIVE):
                return self._call(path, xt + BODY, taken, [], item, frame)
            if code == control.DOES and plan.holds_code(thread := plan.image.fetch(xt + AUX)):
                return self._call(path, thread, taken, [xt + BODY], item, frame)
            if code not in (control.DOES, control.DEFER):
                return self._data_word(path, code, xt + BODY, taken)
        path.prepare_call()
        return calls.execute(path, xt, taken, item.next)

    def _data_word(self, path: Path, code: int, body: int, taken: int) -> list[Path]:
        """A created word, constant, value or field."""
        if code == control.CREATED:
            x: Value = body
        elif code != control.VALUE and (known := self.plan.constant(body)) is not None:
            self.facts.top = max(self.facts.top, body - BODY)
            x = Code(known) if self.plan.is_word(known + BODY) else known
        else:
            x = memory.fetch(path, body)
        if code == control.FIELD:
            x, taken = path.add(path.peek("S", taken), x), taken + 1
        path.need("S", taken, 1 - taken).replace(taken, [x])
        return [path]

    def _call(
        self, path: Path, target: int, taken: int, pushed: list[Value], item: Item, frame: Frame
    ) -> list[Path]:
        data = path.need("S", taken, len(pushed) - taken)
        has_xt = any(type(data.values.get(data.top + taken + index)) is Code for index in range(3))
        weight = min(path.weight, self.plan.most_calls(target, self.entry) * (1 if self.is_word else _LAPS))
        inline = self.plan.inlines(target, weight, frame.entries, self.size, has_xt)
        path.need("R", 0, 1)
        if not inline:
            path.prepare_call()
        path.stacks["S"].replace(taken, pushed)
        path.stacks["R"].replace(0, [Code(item.next)])
        if inline:
            path.share_returns()
            callee = Frame(target, item.next, frame)
            self._thread(path, callee)
            return callee.returns
        if self.is_closed and target == self.entry:
            return registers.call(path, target, self.signature)
        self.facts.callees.add(target)
        if target >= at.DATA_SPACE if self.plan.is_eager else weight >= 1 / 2:
            self.wanted.add(target)
        function = f"@f{target}" if target == self.entry else calls.entry_of(path, target)
        return calls.call(path, function, target, item.next)


def _lap(path: Path, end: Item) -> tuple[Value, Value, Value] | None:
    """The limit, the index and the step at the end of a counted loop."""
    if end.primitive.opcode == control.MINUS_LOOP:
        return None
    return path.peek("R", 1), path.peek("R"), path.peek("S") if "S" in end.primitive.cells else 1


def _left(path: Path) -> list[Path]:
    """The item is left to the interpreter."""
    path.leave(path.address)
    return []


def _is_short_tail(items: list[Item]) -> bool:
    flows = [item.primitive.flow for item in items]
    return len(items) <= _SHORT_TAIL and flows[-1] in (Flow.FORK, Flow.EXIT) and Flow.CALL not in flows
