"""Execution tokens that Python holds, which the collector must treat as roots."""

from ..host.machine import Machine, Part
from .declare import internal


class Pins(Part):
    def __init__(self, vm: Machine) -> None:
        self.held: dict[object, int] = {}  # A key of the holder's choosing -> the xt.
        self.listed: list[int] = []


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
