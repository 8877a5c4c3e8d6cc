"""Execution tokens that Python holds, which the collector must treat as roots."""

from ..host.machine import Machine, Part
from ..machine.layout import AUX, BODY, CELL, SYSTEM
from .control import code_of
from .declare import internal


class Pins(Part):
    """An xt whose word has been forgotten becomes 0."""

    def __init__(self, vm: Machine) -> None:
        self.held: dict[object, int] = {}  # A key of the holder's choosing -> the xt.
        self.listed: list[int] = []
        self._vm = vm

    def forget(self, address: int) -> None:
        for key, xt in self.held.copy().items():
            if self._runs_above(xt, address) and key in self.held:
                self.held[key] = 0

    def _runs_above(self, first: int, address: int) -> bool:
        """Is the xt, the code of its closure, or a part that it was built from, at or above the address?"""
        vm, pending, seen = self._vm, [first], {first}
        while pending:
            xt = pending.pop()
            if (xt if xt < vm.layout.heap else vm.fetch(xt + AUX)) >= address:
                return True
            if xt >= vm.layout.heap and vm.fetch(xt + AUX) < SYSTEM:
                parts = {
                    x for x in (vm.fetch(xt + BODY), vm.fetch(xt + BODY + CELL)) if code_of(vm, x)
                } - seen
                seen |= parts
                pending += parts
        return False


@internal("(forget)", "addr --")
def forget(vm: Machine, address: int) -> None:
    """The words from addr on are forgotten, and so are their files, and Python's xts of them."""
    vm.sources.included = {path: here for path, here in vm.sources.included.items() if here <= address}
    vm.part(Pins).forget(address)


@internal("#pins", "-- u")
def count_pins(vm: Machine) -> int:
    """List the xts that Python holds now, and give their number."""
    pins = vm.part(Pins)
    pins.listed = list(pins.held.copy().values())
    return len(pins.listed)


@internal("pin@", "u -- xt")
def fetch_pin(vm: Machine, index: int) -> int:
    """One of the xts that `#pins` listed, or 0."""
    listed = vm.part(Pins).listed
    return listed[index] if index < len(listed) else 0
