"""Count where the interpreter arrives, and hand over to native code once that pays.

The rule throughout is to spend on compiling about what has already been spent for want of it.
"""

from __future__ import annotations

from collections.abc import Container

from ..host.machine import Machine, Part
from ..machine.layout import ALARM
from .translate.heat import WARM, Heat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .tier import Tier

# Costs, counted in interpreted arrivals at warm addresses.
_LOADING_LLVM = 10_000
_ONE_BATCH = 2000
_NEVER = 1 << 62


class Watch(Part):
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._patience = _LOADING_LLVM
        self._entries: Container[int] = ()
        self.tier: Tier | None = None

    def start(self, eager: bool, log: bool) -> None:
        self._log = log
        self.heat = Heat(self._vm, eager)
        self._counts = self.heat.interpreted
        self._vm.arrive = self._arrive_eagerly if eager else self._arrive
        self._vm.note_execute = self.heat.note
        self._vm.alarm.polled = True

    def _arrive(self, ip: int) -> int:
        vm = self._vm
        while True:
            if vm.cells[ALARM]:
                vm.poll(ip)
            if ip not in self._entries:
                count = self._counts[ip] = self._counts.get(ip, 0) + 1
                if count < WARM or not self._arrive_warm(ip):
                    return ip
            assert self.tier
            ip = self.tier.run(ip)
            if ip <= 0 or vm.cells[ALARM]:
                return abs(ip)

    def _arrive_warm(self, ip: int) -> bool:
        """True if the address has just been given native code."""
        recent = self.heat.recent
        recent[ip] = recent.get(ip, 0) + 1
        self._patience -= 1
        if self._patience <= 0 and (tier := self._load()):
            self._patience = _ONE_BATCH
            tier.store.compile_warm()
        return ip in self._entries

    def _arrive_eagerly(self, ip: int) -> int:
        if self.heat.is_eager(ip) and ip not in self._entries and (tier := self._load()):
            tier.store.compile_one(ip)
        return self._arrive(ip)

    def _load(self) -> Tier | None:
        vm = self._vm
        if self.tier is None and self._patience < _NEVER // 2:
            try:
                from .tier import Tier

                self.tier = Tier(vm, self.heat, self._log)
                self._entries = self.tier.store.entries
            except (ImportError, OSError, RuntimeError, MemoryError) as error:
                self._patience = _NEVER
                if vm.arrive in (self._arrive, self._arrive_eagerly):
                    vm.arrive, vm.note_execute = vm.poll, None
                if self._log:
                    vm.output.print_error(f"jit: not available, so everything is interpreted: {error}\n")
        return self.tier

    def close(self) -> None:
        if self.tier:
            self.tier.close()
