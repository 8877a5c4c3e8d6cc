"""The Python objects that Forth holds, each by a cell called a `pyobj`, and the collector's view of them."""

import time
from itertools import count

from ..host.machine import Machine, Part
from ..machine.layout import CELL
from ..machine.throws import Fault, Throw
from .declare import internal
from .host_code import call_host

# A process never uses a cell twice, so a stale one, or one of another machine, stands for nothing. They are
# unlike likely data, and a little arithmetic on one does not give the next.
_cells = count(0x1D << 56, 1021)

# Forth cannot know what an object costs, but making much takes time. So a collection is due after a while:
_LEAST_SECONDS = 0.005
_RESTS = 10  # or after so many times as long as the last one took.
_STRETCH = 64 * CELL  # Of memory, that is searched at a time.


class Objects(Part):
    def __init__(self, vm: Machine) -> None:
        self.held: dict[int, object] = {}  # In rising order.
        self.due = time.monotonic() + _LEAST_SECONDS  # From then on, collect before holding another.
        self.reached: set[int] = set()
        self.started = 0.0

    def hold(self, value: object) -> int:
        self.held[x := next(_cells)] = value
        return x

    def find(self, x: int) -> object:
        if x not in self.held:
            raise Fault(Throw.TYPE_MISMATCH, f"{x} is not a pyobj")
        return self.held[x]

    def close(self) -> None:
        self.held.clear()


@internal("(seek-objects)", "-- x1 x2")
def seek(vm: Machine) -> tuple[int, int]:
    """A collection starts. Every pyobj is between x1 and x2, which are 0 if there is none."""
    objects = vm.part(Objects)
    held = objects.held
    bounds = (next(iter(held)) - 1, next(reversed(held)) + 1) if held else (0, 0)
    objects.reached, objects.started = set(), time.thread_time()
    return bounds


@internal("(reach-objects)", "addr1 addr2 -- addr3")
def reach(vm: Machine, start: int, end: int) -> int:
    """Note each pyobj in the cells from addr1 up to addr3, which is some way towards addr2."""
    objects, end = vm.part(Objects), min(end, start + _STRETCH)
    vm.check_read(start, end - start)
    objects.reached.update(filter(objects.held.__contains__, vm.cells[start >> 3 : end >> 3]))
    return end


@internal("(release-objects)", "--")
def release(vm: Machine) -> None:
    """Let go of the objects that the collection has not reached."""
    objects = vm.part(Objects)
    held = objects.held
    kept = {x: held[x] for x in sorted(objects.reached) if x in held}
    rest = max(_LEAST_SECONDS, _RESTS * (time.thread_time() - objects.started))
    everything = list(held.values())
    held.clear()
    held.update(kept)
    try:  # An object's finaliser is the host's code, and may use the machine, so the table is whole by now.
        if len(kept) < len(everything):
            call_host(vm, everything.clear)
    finally:
        objects.due = time.monotonic() + rest
