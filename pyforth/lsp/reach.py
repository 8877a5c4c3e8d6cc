"""Which words can lead to certain words of the system, by calls, quotations and deferred words."""

from collections.abc import Iterator

from ..host.machine import Machine
from ..machine import dictionary
from ..machine import layout as at
from ..primitives import control
from ..primitives.declare import Flow, Kind
from ..threads import thread


class Reach:
    """`xt in reach` asks whether running xt may run one of the named words."""

    def __init__(self, vm: Machine, *names: str) -> None:
        self._vm = vm
        self._leading = {dictionary.system_word(vm, name) for name in names}
        self._not_leading: set[int] = set()

    def __contains__(self, xt: int) -> bool:
        seen, waiting = {xt}, [xt]
        while waiting:
            if (next_xt := waiting.pop()) in self._leading:
                self._leading.add(xt)
                return True
            if next_xt not in self._not_leading:
                new = set(self._named_by(next_xt)) - seen
                seen |= new
                waiting += new
        self._not_leading |= seen
        return False

    def _named_by(self, xt: int) -> Iterator[int]:
        vm = self._vm
        code = control.code_of(vm, xt)
        if code == control.DOES:
            yield vm.fetch(xt + at.AUX) - at.BODY
        elif code == control.DEFER:
            yield vm.fetch(xt + at.BODY)
        elif thread.is_thread(vm, xt):
            for item in thread.items(vm, xt):
                if "block" in item.primitive.operands:
                    yield item.nested
                elif item.kind is Kind.XT:
                    yield item.target
                elif item.primitive.flow is Flow.CALL and item.operands:
                    yield item.target - at.BODY
