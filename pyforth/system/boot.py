"""Start a machine: restore the built system from the cache, or build it from the Forth sources."""

from ..host import cache
from ..host.machine import Machine
from ..machine import layout as at
from ..machine.layout import Layout
from ..primitives.steps import step_table
from ..source.sources import Origin
from . import words  # noqa: F401  It declares the primitives that read threads.


def start(layout: Layout) -> Machine:
    """A machine with the whole system in it, and an empty data space."""
    key = cache.system_key()
    snapshot = cache.load("image", key)
    if snapshot is None:
        from .build import build

        snapshot = build()
        cache.save("image", key, snapshot)
    stretches, buckets, origins = snapshot
    vm = Machine(layout, step_table())
    for address, data in stretches.items():
        vm.memory[address : address + len(data)] = data
    for index, nt in buckets.items():
        vm.cells[index] = nt
    for address, x in {**layout.bounds(), at.DP: at.DATA_SPACE}.items():
        vm.cells[address >> 3] = x
    vm.sources.origins += map(Origin, origins)
    return vm
