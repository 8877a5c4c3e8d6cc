"""The comments that `--check` relies on: those of deferred words, and those with a quotation's effect.

A call of such a word does what its comment says, and the xts that it is given must fit.
"""

from __future__ import annotations

from typing import NamedTuple

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..primitives import control
from ..source.comments import comment_on_line
from ..source.text import printable
from ..threads import thread
from ..threads.thread import Item
from .agreement import agrees, inferred_text, may_mean_floats
from .calls import Calls, Detail, Request, System, Work
from .habits import contract_readings
from .inference import Inference
from .notation import Declared, may_describe_variable, mentions_return_stack, parse
from .paths import Inputs, Path
from .summary import Describer, Misfit, Summary, Trait
from .transfer import Transfer
from .values import NONZERO, UNTYPED, Value, number

_MOST_CHOICES = 8  # Of xts that one cell may be.


class Contract(NamedTuple):
    name: str
    readings: list[Declared]


class TrustingInference(Inference):
    """The checker's own inference, which also stops trusting the words that are reported."""

    def __init__(self, vm: Machine) -> None:
        super().__init__(vm)
        self.contracts: dict[int, Contract] = {}  # Of colon definitions, by xt.

    def _calls(self, request: Request) -> Calls:
        return TrustingCalls(self._vm, self._system, request, self.contracts)

    def rely_on(self, xt: int, contract: Contract) -> None:
        self.contracts[xt] = contract
        self._vm.note_derived(xt)

    def distrust(self, xt: int) -> None:
        """Take a definition's effect as unknown from now on, so that its fault is not blamed on callers."""
        request = Request(xt + at.BODY, Detail.DEPTHS)
        if old := self._lasting.get(request):
            summary = self._lasting[request] = Summary(unknown=True)
            summary.escapes = old.escapes or any(any(outcome.returns) for outcome in old.outcomes)

    def _forget(self, address: int) -> None:
        super()._forget(address)
        while self.contracts and next(reversed(self.contracts)) >= address:
            self.contracts.popitem()

    def misfit_of_action(self, xt: int) -> Misfit | None:
        """How the present action of a deferred word breaks its comment, if it does."""
        if not (contract := deferred_contract(self._vm, xt)):
            return None
        summary = self.of_xt(self._vm.fetch(xt + at.BODY))
        if any(agrees(summary, declared) for declared in contract.readings):
            return None
        return _misfit(_action_text(contract), summary, contract.readings[0])


def deferred_contract(vm: Machine, xt: int) -> Contract | None:
    if xt < at.SYSTEM or control.code_of(vm, xt) != control.DEFER or not (nt := thread.header_of(vm, xt)):
        return None
    comment = comment_on_line(vm.sources, nt)
    if mentions_return_stack(comment) or may_describe_variable(comment):
        return None
    readings = [declared for declared in contract_readings(parse(comment), comment) if declared.is_fixed]
    return Contract(printable(dictionary.name_of(vm, nt)), readings) if readings else None


def _action_text(contract: Contract) -> str:
    return f"gives {contract.name} an action that does not match its stack comment"


def _misfit(text: str, summary: Summary, declared: Declared) -> Misfit:
    return Misfit(text, (f"declared {printable(declared.text)}", inferred_text(summary, declared)))


class TrustingTransfer(Transfer):
    def _pick_unknown(self, path: Path, remove: bool) -> None:
        """However deep `pick` reaches, it leaves one cell."""
        if remove:
            path.lose()
        else:
            path.data.append(Value())


class TrustingCalls(Calls):
    """If the request has a claim, the inputs are taken to be as it says, and the outputs are held to it."""

    def __init__(self, vm: Machine, system: System, request: Request, contracts: dict[int, Contract]) -> None:
        super().__init__(vm, system, request)
        self.transfer = TrustingTransfer(vm, self.summary)
        self._contracts = contracts

    def start(self, inputs: Inputs, home: Value) -> Path:
        for place, claim in self._request.claim.given if self._request.claim else ():
            inputs.reach(place + 1)
            inputs[place].claim = claim
        return super().start(inputs, home)

    def finish(self, paths: list[Path]) -> Work[None]:
        claim = self._request.claim
        for path in paths:
            if claim and not path.lost and path.depths.data == claim.left - claim.taken:
                misfit = yield from self._first_misfit(
                    "leaves a quotation that does not fit", claim.made, path
                )
                self._report(misfit)
        yield from super().finish(paths)

    def assign(self, item: Item, path: Path) -> Work[None]:
        if contract := deferred_contract(self._vm, item.operands[0] - at.BODY):
            misfits = []
            for declared in contract.readings:
                misfits.append(
                    (yield from self._first_misfit(_action_text(contract), ((0, declared),), path))
                )
            self._report(misfits[0] if all(misfits) else None)

    def _report(self, misfit: Misfit | None) -> None:
        self.summary.misfit = self.summary.misfit or misfit

    def _first_misfit(
        self, text: str, claims: tuple[tuple[int, Declared], ...], path: Path
    ) -> Work[Misfit | None]:
        """Hold xts on the stack to their declared effects. Each claim has its distance from the top."""
        for place, claim in claims:
            for xt in self._choices(path, place):
                cell = self._argument(Describer(path.known, {}).cell(xt))
                summary = yield Request(0, Detail.DEPTHS, (cell,), is_object=True, claim=claim)
                if may_mean_floats(summary, claim):
                    self.summary.traits |= Trait.GUESSES_CELLS | Trait.USES_FLOATS
                elif not agrees(summary, claim):
                    return _misfit(text, summary, claim)
                elif summary.misfit:
                    return summary.misfit._replace(text=text)
        return None

    def _choices(self, path: Path, place: int) -> list[Value]:
        """What is known of the xts that a cell may be."""
        values = path.visible(place + 1)[place:]
        if values and (values[0].parts or values[0].claim):
            return values
        if values and (fact := path.known.of(values[0])).closed and len(fact.numbers) <= _MOST_CHOICES:
            return [number(x) for x in sorted(fact.numbers)]
        if not path.lost and (not values or values[0] in path.inputs):
            self.summary.needs_arguments = True
            self.summary.traits |= Trait.HANDS_ON
        return []

    def _may_improve(self, callee: Summary) -> bool:
        return super()._may_improve(callee) or callee.needs_arguments and Trait.HANDS_ON in callee.traits

    def _summaries(self, request: Request, path: Path) -> Work[tuple[Summary, Summary]]:
        callee, general = yield from super()._summaries(request, path)
        self._report(None if general.misfit else callee.misfit)
        return callee, general

    def _run_unknown(self, xt: Value, path: Path) -> Work[list[Path]]:
        if not xt.claim:
            return (yield from super()._run_unknown(xt, path))
        paths = yield from self._keep(Contract(printable(xt.claim.text), [xt.claim]), path)
        return paths or self._unknown(path)

    def _enter(self, xt: Value | int, path: Path) -> Work[list[Path]]:
        contract = deferred_contract(self._vm, xt) if isinstance(xt, int) and xt >= at.DATA_SPACE else None
        if contract and (paths := (yield from self._keep(contract, path))):
            return paths
        return (yield from super()._enter(xt, path))

    def _use(self, address: int, path: Path, is_object: bool = False) -> Work[list[Path]]:
        contract = None if is_object else self._contracts.get(address - at.BODY)
        if contract and (paths := (yield from self._keep(contract, path))):
            self.summary.traits |= (yield Request(address, Detail.DEPTHS)).traits
            return paths
        return (yield from super()._use(address, path, is_object))

    def _keep(self, contract: Contract, path: Path) -> Work[list[Path]]:
        """Do what a comment says. Give no path if it is not clear what that is."""
        text, misfits, fitting = f"gives {contract.name} a quotation that does not fit", [], []
        for declared in contract.readings:
            if misfit := (yield from self._first_misfit(text, declared.given, path)):
                misfits.append(misfit)
            else:
                fitting.append(declared)
        if not fitting:
            self._report(misfits[0])
            return self._unknown(path)
        if len(fitting) > 1 or not fitting[0].is_fixed:
            return []
        (declared,) = fitting
        self.summary.traits |= Trait.THROWS
        self.summary.traits |= Trait.GUESSES_CELLS if declared.may_mean_floats else Trait.NONE
        self.summary.traits |= Trait.USES_FLOATS if any(declared.floats) else Trait.NONE
        path.take(declared.taken)
        path.data += [Value() for _ in range(declared.left)]
        for place, claim in declared.made:
            xt = path.data[-1 - place] = Value(UNTYPED, NONZERO)
            xt.claim = claim
        path.change_floats(*declared.floats)
        return [path]
