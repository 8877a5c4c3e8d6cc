"""What items and calls add to the equations of a signature.

To run an unknown xt is to say that its term takes the present stack to a new row. A definition that does
so is `unknown`, as in any summary, but has a scheme, which its callers run in the same way. One that does
not is applied by its outcomes, so the caller keeps all that it knows of numbers, flags and xts.
"""

from __future__ import annotations

from ...host.machine import Machine
from ...machine import layout as at
from ...primitives.declare import Kind
from ...threads import thread
from ...threads.thread import Item
from ..calls import Calls, Detail, Request, System, Work
from ..paths import Inputs, Path, merged
from ..summary import Outcome, Summary, Trait, outcome_of
from ..transfer import Transfer
from ..values import NONZERO, POINTER, UNTYPED, Value
from .ledger import Ledger, NotingPath
from .terms import COMPUTED, IN, OUT, Term, Use, scheme_of

_LINK = 0  # The offset, in a node or a closure, of the next node. closures.fs draws them.
_NODE_CELLS = 4


class NotingTransfer(Transfer):
    """It also follows xts that are written out, and items into and out of persistent locals."""

    def __init__(self, vm: Machine, summary: Summary, ledger: Ledger) -> None:
        super().__init__(vm, summary)
        self._ledger = ledger
        self.unset: set[Term] = set()  # The cells of new nodes that their declaration has yet to fill.

    def run(self, item: Item, path: Path) -> list[Path]:
        ledger, kind = self._ledger, item.kind
        below, top = [None, None, *path.data[-2:]][-2:]
        if kind is Kind.NOTE:  # One stands before each use of a persistent local, so the declaration is over.
            while self.unset:
                ledger.note(self.unset.pop(), COMPUTED)
        elif kind is Kind.ADD and below in ledger.frames and top and (top.fact.constant or 0) > 0:
            path.data[-2:] = [address := Value(POINTER)]
            ledger.slots[address] = ledger.part(ledger.terms[below], top.fact.constant or 0)
            return [path]
        elif kind is Kind.FETCH and not item.operands and top in ledger.frames:
            path.data[-1] = node = Value()
            ledger.terms[node] = ledger.part(ledger.terms[top], _LINK)
            ledger.frames.add(node)
            return [path]
        elif kind is Kind.FETCH and not item.operands and top in ledger.slots:
            path.data[-1] = Value()
            ledger.terms[path.data[-1]] = ledger.slots[top]
            return [path]
        elif kind is Kind.STORE and top in ledger.slots:
            ledger.unify(ledger.slots[top], ledger.term(path.take(2)[0]))
            self.unset.discard(ledger.slots[top])
            return [path]
        paths = super().run(item, path)
        if kind in (Kind.XT, Kind.QUOTATION):
            ledger.name(path.data[-1], item.operands[0] if kind is Kind.XT else item.nested)
        return paths


class NotingCalls(Calls):
    transfer: NotingTransfer

    def __init__(self, vm: Machine, system: System, request: Request) -> None:
        super().__init__(vm, system, request)
        self._ledger = Ledger(vm)
        self.transfer = NotingTransfer(vm, self.summary, self._ledger)
        self._is_open = False  # An unknown xt has run on the definition's own stack.

    def start(self, inputs: Inputs, home: Value) -> Path:
        path = NotingPath(inputs, home, self._ledger)
        request = self._request
        if not request.is_object and thread.opener_of(self._vm, request.address - at.BODY) is Kind.CLOSURE:
            path.reach(1)
            self._ledger.frames.add(path.data[0])
        return path

    def finish(self, paths: list[Path]) -> Work[None]:
        ledger, summary = self._ledger, self.summary
        paths = merged(paths)
        is_open = self._is_open and bool(paths)
        if is_open or len(paths) < 2:
            wholes = [self._quotation(ledger.rows[0], paths)]
        else:
            wholes = [self._quotation(ledger.rows[0], [path]) for path in paths]
        yield from self._ask_named()
        is_sound = not summary.unknown and not summary.drifts and ledger.is_sound()
        schemes = [scheme_of(whole) if is_sound else None for whole in wholes]
        summary.unknown = is_open or not all(schemes)
        summary.scheme = schemes[0] if len(schemes) == 1 else None
        if not summary.unknown:
            summary.outcomes = [
                outcome_of(path)._replace(scheme=scheme) for path, scheme in zip(paths, schemes, strict=False)
            ]

    def _quotation(self, before: Term, ends: list[Path]) -> Term:
        """The term of code that starts with that stack, and ends in any of those ways."""
        ledger, after = self._ledger, self._ledger.new()
        for path in ends:
            ledger.unify(after, _noting(path).stack())
        growths = {path.depths.floats for path in ends} or {0}
        ledger.has_failed |= len(growths) > 1
        taken = max((path.floats_taken for path in ends), default=0)
        return ledger.quotation(before, after, (taken, taken + max(growths)))

    def _ask_named(self) -> Work[None]:
        """Give each known xt a signature of its own, so that one xt can have many uses."""
        ledger = self._ledger
        while ledger.named:
            term, xt = ledger.named.pop()
            summary = yield Request(xt, Detail.SIGNATURE, is_object=True)
            if summary.scheme:
                ledger.unify(term, ledger.instance(summary.scheme))
            else:
                ledger.note(term, COMPUTED)

    def _run_unknown(self, xt: Value, path: Path) -> Work[list[Path]]:
        term = self._ledger.term(xt)
        yield from self._ask_named()
        self._ledger.note(term, Use(is_run=True))
        self.summary.traits |= Trait.THROWS
        return self._run(term, path)

    def _run(self, term: Term, path: Path) -> list[Path]:
        """An xt that has no signature yet is taken to leave the floats alone."""
        ledger = self._ledger
        floats, after = term.root.use.floats or (0, 0), ledger.new()
        ledger.unify(term, ledger.quotation(_noting(path).stack(), after, floats))
        _noting(path).restart(after)
        path.change_floats(*floats)
        self._is_open = True
        return [path]

    def _start(self, runner: str, x: Value | int, path: Path) -> list[Path]:
        paths = super()._start(runner, x, path)
        if runner == "run-curried" and isinstance(x, int) and thread.header_of(self._vm, x):
            self._ledger.name(path.data[-1], x)
        return paths

    def _call(self, body: int, path: Path) -> Work[list[Path]]:
        if self._special.get(body) != "new-node":
            return (yield from super()._call(body, path))
        ledger, node = self._ledger, Value(UNTYPED, NONZERO)
        term = ledger.terms[node] = ledger.new(parts={_LINK: ledger.term(path.pop())})
        ledger.frames.add(node)
        self.transfer.unset.update(ledger.part(term, index * at.CELL) for index in range(1, _NODE_CELLS))
        self.summary.traits |= Trait.THROWS
        path.data.append(node)
        return [path]

    def _build(self, parts: list[Value], path: Path) -> Work[Value]:
        """The signature of a new closure or built quotation is what running it on a new row shows."""
        ledger, was_open = self._ledger, self._is_open
        self.summary.needs_arguments |= parts[2].fact.constant is None
        before, trial = ledger.new(), NotingPath(path.inputs, Value(), ledger)
        trial.restart(before)
        ends = yield from self.execute(Value(UNTYPED, NONZERO, parts), trial)
        self._is_open = was_open
        ledger.has_failed |= any(end.depths.returns for end in ends)
        xt = Value(UNTYPED, NONZERO)
        ledger.terms[xt] = self._quotation(before, ends)
        return xt

    def _closure_body(self, frame: Value) -> Value:
        body = super()._closure_body(frame)
        self._ledger.terms[body] = self._ledger.new(parts={_LINK: self._ledger.term(frame)})
        return body

    def _lose_thrown(self, path: Path) -> None:
        """The stack is as deep after a throw as it was before, whatever the xt."""

    def _may_improve(self, callee: Summary) -> bool:
        return callee.needs_arguments

    def _use(self, address: int, path: Path, is_object: bool = False) -> Work[list[Path]]:
        callee, _ = yield from self._summaries(Request(address, Detail.SIGNATURE, (), is_object), path)
        if callee.drifts or callee.unknown and not callee.scheme:
            # It has no signature. Its effect will do, unless that would hide a quotation that it builds.
            callee, _ = yield from self._summaries(Request(address, Detail.TYPES, (), is_object), path)
            self._ledger.has_failed |= Trait.BUILDS in callee.traits
        if not callee.scheme or callee.outcomes:
            return self._return(callee, path, address, is_combinator=False)
        term = self._ledger.instance(callee.scheme)
        if callee.unknown:
            return self._run(term, path)
        self._ledger.unify(term.parts[IN], _noting(path).stack())  # It never returns.
        return []

    def _apply(self, outcome: Outcome, path: Path) -> bool:
        ledger = self._ledger
        path.reach(outcome.taken)
        inputs = path.data[len(path.data) - outcome.taken :]
        if not outcome.scheme:
            path.look(inputs)
            return super()._apply(outcome, path)
        term = ledger.instance(outcome.scheme)
        for value, item in zip(inputs, ledger.top_items(term.parts[IN], len(inputs)), strict=True):
            ledger.unify(ledger.term(value), item)
        if not super()._apply(outcome, path):
            return False
        outputs = path.data[len(path.data) - len(outcome.cells) :]
        for value, item in zip(outputs, ledger.top_items(term.parts[OUT], len(outputs)), strict=True):
            ledger.terms.setdefault(value, item)
        return True


def _noting(path: Path) -> NotingPath:
    assert isinstance(path, NotingPath)
    return path
