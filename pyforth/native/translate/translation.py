"""Translate the thread at one address, and the words that it inlines, into one LLVM function."""

from __future__ import annotations

from ...machine import layout as at
from ...machine.layout import AUX, BODY, CELL
from ...primitives import control
from ...primitives.declare import Flow, Kind
from ...threads import thread
from ...threads.flow import Block
from ...threads.thread import Item
from ..forms import floats, integers, lowering, stack_words  # noqa: F401
from ..forms import memory as lower_memory
from ..forms.ir import Function, Value
from ..forms.path import NeedsStack, Path
from ..forms.stacks import Code, Stack, regions
from . import calls  # noqa: F401
from .joins import Loop, Shape, join
from .plan import Plan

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
    def __init__(self, plan: Plan, entry: int) -> None:
        self.plan = plan
        self.vm = plan.vm
        self.entry = entry
        self.is_word = thread.is_thread(self.vm, entry - BODY)
        self._regions = regions(self.vm.layout)
        self._stacks_used = ["S", "R"]
        self._shapes: dict[tuple[int, ...], dict[str, Shape]] = {}
        self._passes = 0
        while not self._translate():
            pass

    def _translate(self) -> bool:
        """Make one pass. False if it has learnt something that calls for another."""
        self.function = Function(f"f{self.entry}")
        self.top = self.entry  # The highest address of the dictionary that the code was made from.
        self.size = 0  # In items.
        self.covered: set[int] = set()  # The blocks and return points that it holds.
        self.counted: set[int] = set()  # Where it stops to be optimised.
        self.wanted: set[int] = set()  # Other entries that this code is going to need.
        self.guesses: dict[int, int] = {}  # Site of an `execute` -> the target that the code assumes.
        self._settled = True
        path = Path(self.function, self.vm, {})
        for name in self._stacks_used:
            region = self._regions[name]
            base = {"S": "%sp", "R": "%rp"}.get(name) or path.load(region.register)
            path.stacks[name] = Stack.at(path, region, base)
            path.stacks[name].stored = 0
        path.stacks["R"].deep = 1  # Native code is never entered with an empty return stack.
        path.address = self.entry
        if not self.plan.graph(self.entry).blocks[self.entry].is_loop_head:
            self._count_arrival(path)
        try:
            self._thread(path, Frame(self.entry))
        except NeedsStack as needed:
            self._stacks_used += needed.args
            return False
        self._passes += 1
        return self._settled

    def _count(self, path: Path, address: int) -> str:
        counter = self.plan.heat.counter(address)
        count = path.op(f"add i32 {path.load(counter, 'i32')}, 1")
        path.store(counter, count, "i32")
        return count

    def _count_arrival(self, path: Path) -> None:
        """Quick code counts its entries and laps, and stops where it has become hot."""
        if not self.plan.optimising:
            self.counted.add(path.address)
            path.guard(path.op(f"icmp ult i32 {self._count(path, path.address)}, {self.plan.heat.hot}"))

    def _thread(self, path: Path, frame: Frame) -> None:
        graph = self.plan.graph(frame.entry)
        self.top = max(self.top, *graph.items)
        frame.waiting = {address: [] for address in graph.blocks}
        frame.waiting[frame.entry].append(path)
        for block in graph.blocks.values():
            if paths := frame.waiting.pop(block.address):
                self._block(block, paths, frame)
        for loop in frame.loops.values():
            self._settled &= loop.close()

    def _block(self, block: Block, paths: list[Path], frame: Frame) -> None:
        if not block.items:
            join(paths).leave(-block.address)
            return
        self.covered.add(block.address)
        if block.is_loop_head:
            path = join(paths)
            path.address = block.address
            shapes = self._shapes.setdefault((*frame.entries, *frame.sites, block.address), {})
            thorough = self.plan.optimising and self._passes < _THOROUGH_PASSES
            loop = frame.loops[block.address] = Loop(path, shapes, thorough)
            loop.body.poll(calling=False)
            self._count_arrival(loop.body)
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
        elif target in frame.loops:
            frame.loops[target].back_edges.append(path)
        else:  # An outer loop's head, which gets a function of its own, so that its loops nest properly.
            self.wanted.add(target)
            path.leave(target)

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
        if flow is Flow.STOP or (flow is not Flow.NEXT and not self.plan.holds_code(item.target)):
            path.leave(-item.address)
            return []
        if primitive.opcode in (control.CONSTANT, control.FIELD):
            return self._data_word(path, primitive.opcode, item.operands[0], 0)
        if not lowering.is_lowered(item):
            return self._in_python(path, item)
        if primitive.varies:
            paths: list[Path] = lowering.LOWERINGS[item.name](path)
            return paths
        condition = lowering.apply(path, item)
        if flow is Flow.NEXT:
            detours, path.detours = path.detours, []
            return [path, *(after for detour in detours for after in self._in_python(detour, item))]
        taken, not_taken = path.fork(condition)
        self._go(taken, item.target, frame)
        return [not_taken] if not_taken else []

    def _in_python(self, path: Path, item: Item) -> list[Path]:
        change = dict.fromkeys("RL" if item.primitive.varies else "SRFL", 0)
        if not item.primitive.varies:
            change.update({name: left - taken for name, (taken, left) in item.primitive.cells.items()})
        return calls.call(path, "@rt.step", item.address, item.next, change)

    def _exit(self, path: Path, frame: Frame) -> list[Path]:
        returns = path.stacks["R"]
        own = self.is_word and returns.position == ("%rp", 0) and not returns.dirty and not frame.outer
        address = path.peek("R")
        if not own and not (frame.outer and address == frame.resume):
            path.guard(calls.is_thread_address(path, address))
        path.stacks["R"].replace(1, [])
        callee = frame
        while isinstance(address, int) and callee.outer and callee.resume != address:
            callee = callee.outer  # `r> drop` returns to a caller further out.
        expected, other = path.fork(path.compare("eq", address, callee.resume) if callee.outer else 0, True)
        if expected:
            callee.returns.append(expected)
        if other:
            other.leave(address)
        return []

    # Calls.

    def _call_item(self, path: Path, item: Item, frame: Frame) -> list[Path]:
        code = item.primitive.opcode
        self.covered.add(item.next)
        if item.kind is Kind.EXECUTE:
            return self._execute(path, path.peek("S"), 1, item, frame)
        if not item.operands:  # The stepper, which runs its xt in Python.
            return self._in_python(path, item)
        body = item.operands[0]
        if code == control.DEFER:
            return self._execute(path, lower_memory.fetch(path, body), 0, item, frame)
        if code == control.DOES:
            return self._execute(path, body - BODY, 0, item, frame)
        if not self.plan.holds_code(body):
            path.leave(-item.address)
            return []
        return self._call(path, body, 0, [], item, frame)

    def _execute(self, path: Path, xt: Value, taken: int, item: Item, frame: Frame) -> list[Path]:
        """Run an xt, after dropping `taken` cells."""
        if not (isinstance(xt, int) and self.plan.holds_code(xt)) and (guess := self.plan.guess(item.next)):
            self.guesses[item.next] = guess
            path.checkpoint = None  # So that a wrong guess stops at this very item.
            if guess < 0:
                return self._execute_does(path, xt, -guess, taken, item, frame)
            path.guard(path.compare("eq", xt, guess))
            xt = guess
        code = control.code_of(self.vm, xt) if isinstance(xt, int) and self.plan.holds_code(xt) else 0
        if isinstance(xt, int) and code:
            self.top = max(self.top, xt)
            if code in (control.CALL, control.PRIMITIVE):
                return self._call(path, xt + BODY, taken, [], item, frame)
            if code == control.DOES and self.plan.holds_code(target := self.vm.fetch(xt + AUX)):
                return self._call(path, target, taken, [xt + BODY], item, frame)
            if code not in (control.DOES, control.DEFER):
                return self._data_word(path, code, xt + BODY, taken)
        return self._execute_any(path, xt, taken, item)

    def _execute_does(
        self, path: Path, xt: Value, target: int, taken: int, item: Item, frame: Frame
    ) -> list[Path]:
        """Run a closure, or a child of `does>`, that is guessed to have this thread."""
        last = (control.last_xt(self.vm.layout) - at.PAGE) // CELL
        path.guard(path.compare("ule", path.cell_index(xt, at.PAGE), last))
        is_does = path.compare("eq", path.load(xt), control.DOES)
        path.guard(path.both(is_does, path.compare("eq", path.load(path.add(xt, AUX)), target)))
        return self._call(path, target, taken, [path.add(xt, BODY)], item, frame)

    def _execute_any(self, path: Path, xt: Value, taken: int, item: Item) -> list[Path]:
        """The helper decides; it stops at this item if anything is unusual."""
        self._prepare_call(path, item)
        path.need("S", taken, 1)
        path.need("R", 0, 1)
        site = f"{item.address}, i64 {item.next}, i64 {taken}"
        return calls.call(path, "@rt.execute", f"{xt}, i64 {site}", item.next, {"R": 0, "L": 0})

    def _data_word(self, path: Path, code: int, body: int, taken: int) -> list[Path]:
        """A created word, constant, value or field."""
        if code == control.CREATED:
            x: Value = body
        elif code != control.VALUE and self.plan.holds_code(body - BODY):
            self.top = max(self.top, body)
            x = self.vm.fetch(body)
            x = Code(x) if self.plan.holds_code(x) and control.code_of(self.vm, x) else x
        else:
            x = lower_memory.fetch(path, body)
        if code == control.FIELD:
            x, taken = path.add(path.peek("S", taken), x), taken + 1
        path.need("S", taken, 1 - taken).replace(taken, [x])
        return [path]

    def _prepare_call(self, path: Path, item: Item) -> None:
        if not path.polled:
            path.poll(calling=True)
        if not self.plan.optimising:
            self._count(path, item.next)

    def _call(
        self, path: Path, target: int, taken: int, pushed: list[Value], item: Item, frame: Frame
    ) -> list[Path]:
        data = path.need("S", taken, len(pushed) - taken)
        has_xt = any(type(data.values.get(data.top + taken + index)) is Code for index in range(3))
        inline = self.plan.inlines(target, item.next, frame.entries, self.size, has_xt)
        path.need("R", 0, 1)
        if not inline:
            self._prepare_call(path, item)
        path.stacks["S"].replace(taken, pushed)
        path.stacks["R"].replace(0, [Code(item.next)])
        if inline:
            callee = Frame(target, item.next, frame)
            self._thread(path, callee)
            return callee.returns
        if self.plan.wants(target, item.next):
            self.wanted.add(target)
        function = f"@{self.function.name}" if target == self.entry else calls.entry_of(path, target)
        return calls.call(path, function, target, item.next, self.plan.change(target))


def _is_short_tail(items: list[Item]) -> bool:
    flows = [item.primitive.flow for item in items]
    return len(items) <= _SHORT_TAIL and flows[-1] in (Flow.FORK, Flow.EXIT) and Flow.CALL not in flows
