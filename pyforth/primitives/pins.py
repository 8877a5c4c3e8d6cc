"""Execution tokens that Python holds, which the collector must treat as roots."""

from _weakref import ref  # `weakref` itself takes a while to import.

from ..host.machine import Machine, Part
from ..machine.layout import AUX, BODY, CELL, SYSTEM
from .control import code_of
from .declare import internal


class Pin:
    """It holds an xt for as long as it lives. An xt whose word has been forgotten becomes 0."""

    def __init__(self, vm: Machine, xt: int) -> None:
        self.xt = xt
        held = vm.part(Pins).held
        held.add(ref(self, held.discard))


class Pins(Part):
    def __init__(self, vm: Machine) -> None:
        self.held: set[ref[Pin]] = set()
        self.listed: list[int] = []
        self._vm = vm

    def alive(self) -> list[Pin]:
        """Another thread may drop one at any moment."""
        return [pin for reference in self.held.copy() if (pin := reference())]

    def forget(self, address: int) -> None:
        for pin in self.alive():
            if pin.xt and self._runs_above(pin.xt, address):
                pin.xt = 0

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
    pins.listed = [pin.xt for pin in pins.alive()]
    return len(pins.listed)


@internal("pin@", "u -- xt")
def fetch_pin(vm: Machine, index: int) -> int:
    """One of the xts that `#pins` listed, or 0."""
    listed = vm.part(Pins).listed
    return listed[index] if index < len(listed) else 0
