"""Inferring stack effects: making the summaries that walks ask for, remembering them, and recursion."""

from __future__ import annotations

from bisect import insort

from ..host.machine import Machine, Part
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..source.comments import stack_comment
from ..threads import thread
from .calls import Calls, Detail, Request, System
from .notation import parse, plain_reading
from .paths import Depths
from .signatures.noting import NotingCalls
from .summary import Cell, Drift, Outcome, Summary, Trait
from .walk import Walk

_MOST_ROUNDS = 8  # Of a recursion.
_DEEPEST_SPECIAL = 64  # Summaries for given arguments that are being made for each other,
_MOST_SPECIAL = 2000  # and all that one definition may ask for.
_MOST_PROVISIONAL = 20_000  # Summaries made in vain, on guesses about recursions, in one query.


class _Frame:
    """A summary in the making."""

    def __init__(self, request: Request, level: int, caller: _Frame | None, walk: Walk) -> None:
        self.request = request
        self.level = level
        self.work = walk.run()
        is_special = caller is not None and bool(request.arguments)
        self.root: _Frame = caller.root if caller and is_special else self
        self.specials = 0
        self.guess = Summary()  # What recursive calls get: at first, that it never returns.
        self.rounds = 0
        self.is_recursive = False
        self.rests_on = level  # The outermost frame whose guess has been used.
        self.provisional: list[Request] = []  # Summaries that rest on this frame's guess.


class Inference(Part):
    """The summaries of a machine's definitions."""

    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._system = System(vm)
        self._lasting: dict[Request, Summary] = {}
        self._order: list[Request] = []  # Their keys, by address.
        vm.on_outdate.append(self._forget)

    def of_thread(self, xt: int, detail: Detail = Detail.DEPTHS) -> Summary:
        """The summary of a colon definition's own thread."""
        return self.solve(Request(xt + at.BODY, detail))

    def of_xt(self, xt: int, detail: Detail = Detail.DEPTHS) -> Summary:
        """The summary of running anything."""
        return self.solve(Request(xt, detail, is_object=True))

    def _forget(self, address: int) -> None:
        while self._order and self._order[-1].address >= address:
            del self._lasting[self._order.pop()]

    def solve(self, request: Request) -> Summary:
        try:
            return _Query(self._vm, self).solve(request)
        except Fault as fault:
            if fault.code != Throw.INVALID_ADDRESS:
                raise
            return Summary(unknown=True)  # A thread names an address that cannot be read.

    def walk(self, request: Request) -> Walk:
        return Walk(self._vm, request, self._calls(request))

    def _calls(self, request: Request) -> Calls:
        kind = NotingCalls if request.detail is Detail.SIGNATURE else Calls
        return kind(self._vm, self._system, request)

    def recall(self, request: Request) -> Summary | None:
        if summary := self._lasting.get(request):
            return summary
        xt = request.address - at.BODY
        if (
            request.is_object
            or thread.is_thread(self._vm, xt)
            and self._vm.fetch(xt + at.AUX) > request.address
        ):
            return None
        return Summary(unknown=True)  # It is unfinished, or no thread at all.

    def remember(self, request: Request, summary: Summary) -> bool:
        """Keep a summary for later queries, unless it may name objects that the collector can free."""
        if request.arguments or request.is_object or request.claim:
            return False
        self._lasting[request] = summary
        insort(self._order, request)
        self._vm.note_derived(request.address)
        return True

    def promised(self, request: Request, summary: Summary) -> Summary:
        """The system's words keep to their comments, even those that run a hook or a table's entry."""
        if summary.escapes or request.is_object or request.address >= at.DATA_SPACE:
            return summary
        if request.detail is Detail.SIGNATURE:
            return summary
        nt = thread.header_of(self._vm, request.address - at.BODY)
        if not nt or self._vm.fetch(nt + at.FLAGS) & at.IMMEDIATE or self._vm.fetch(nt + at.COMPILER):
            return summary
        stacks = parse(stack_comment(self._vm.sources, nt))
        if stacks and (declared := plain_reading(stacks)).is_fixed:
            cells = tuple(Cell(-1 - index) for index in range(declared.left))
            promise = Summary([Outcome(declared.taken, cells, declared.floats, (0, 0))])
            promise.traits = summary.traits & ~Trait.RUNS_UNKNOWN | Trait.THROWS
            return promise
        return summary


class _Query:
    """Makes one summary, and all that it needs, with a stack of its own in place of Python's."""

    def __init__(self, vm: Machine, inference: Inference) -> None:
        self._vm = vm
        self._inference = inference
        self._frames: list[_Frame] = []
        self._active: dict[Request, _Frame] = {}
        self._passing: dict[Request, tuple[Summary, _Frame | None]] = {}  # With the frame that it rests on.
        self._provisional = 0

    def solve(self, request: Request) -> Summary:
        answer = self._ask(request)
        while self._frames:
            self._vm.poll(0)
            frame = self._frames[-1]
            try:
                request = frame.work.send(answer) if answer else next(frame.work)
            except StopIteration as stop:
                request, answer = frame.request, self._finish(frame, stop.value)
            else:
                answer = self._ask(request)
            if answer and answer.unknown and self._frames:
                answer = self._inference.promised(request, answer)
        assert answer
        return answer

    def _ask(self, request: Request) -> Summary | None:
        """The answer if it is at hand; otherwise start on it."""
        caller = self._frames[-1] if self._frames else None
        if request in self._passing:
            summary, frame = self._passing[request]
            if frame and caller:
                caller.rests_on = min(caller.rests_on, frame.level)
            return summary
        if caller and (frame := self._active.get(request)):
            frame.is_recursive = True
            caller.rests_on = min(caller.rests_on, frame.level)
            return frame.guess
        if known := self._inference.recall(request):
            return known
        if caller and request.arguments:
            caller.root.specials += 1
            if caller.root.specials > _MOST_SPECIAL or caller.level - caller.root.level >= _DEEPEST_SPECIAL:
                return self._ask(request._replace(arguments=()))
        if self._provisional > _MOST_PROVISIONAL:
            return Summary(unknown=True)
        frame = self._active[request] = _Frame(
            request, len(self._frames), caller, self._inference.walk(request)
        )
        self._frames.append(frame)
        return None

    def _finish(self, frame: _Frame, summary: Summary) -> Summary | None:
        """The frame's answer, or None if it must go round again with a better guess."""
        for request in frame.provisional:
            del self._passing[request]
            self._provisional += 1
        frame.provisional = []
        if frame.is_recursive and not _has_settled(frame, summary):
            frame.work = self._inference.walk(frame.request).run()
            return None
        del self._active[self._frames.pop().request]
        if frame.rests_on < frame.level:
            head = self._frames[frame.rests_on]
            self._frames[-1].rests_on = min(self._frames[-1].rests_on, head.level)
            head.provisional.append(frame.request)
            self._passing[frame.request] = summary, head
        elif not self._inference.remember(frame.request, summary):
            self._passing[frame.request] = summary, None
        return summary


def _has_settled(frame: _Frame, summary: Summary) -> bool:
    """Does a recursive definition do what its recursive calls were taken to do? If not, guess again."""
    guess, outcomes = frame.guess, [outcome.widened for outcome in summary.outcomes]
    frame.rounds += 1
    if summary.drifts or (set(outcomes), _status(summary)) == (set(guess.outcomes), _status(guess)):
        return True
    old, new = ({outcome.depths for outcome in each} for each in (guess.outcomes, outcomes))
    if frame.rounds > 2 and old and new - old and not summary.unknown:
        far = min(new - old)
        near = min(old, key=lambda depths: sum(abs(a - b) for a, b in zip(far, depths, strict=True)))
        change = Depths(*(a - b for a, b in zip(far, near, strict=True)))
        summary.drifts.append(Drift(0, change))
        summary.needs_arguments = True
        return True
    if frame.rounds == _MOST_ROUNDS:
        summary.unknown, summary.scheme = True, None
        return True
    frame.guess = guess = Summary(outcomes, summary.unknown)
    guess.escapes, guess.needs_arguments, guess.traits = (
        summary.escapes,
        summary.needs_arguments,
        summary.traits,
    )
    guess.scheme, guess.is_guess = summary.scheme, True
    return False


def _status(summary: Summary) -> tuple[object, ...]:
    return summary.unknown, summary.escapes, summary.needs_arguments, summary.traits, summary.scheme
