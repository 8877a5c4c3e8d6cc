"""Count where the interpreter arrives, and hand over to native code where that has become hot."""

from __future__ import annotations

from ..machine.inner import Machine
from ..machine.layout import ALARM, DATA_SPACE
from .heat import HOT, WARM, Heat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .tier import Tier

# Loading LLVM takes as long as interpreting this many arrivals at warm places. Until then it is left alone.
_WORTH_LOADING = 40_000


class Watch:
    def __init__(self, vm: Machine) -> None:
        self._vm = vm
        self._heat = Heat(vm)
        self._counts = self._heat.counts
        self._patience = _WORTH_LOADING
        self._log = False
        self._tier: Tier | None = None

    def start(self, eager: bool, log: bool) -> None:
        self._log = log
        self._heat.eager = eager
        self._vm.arrive = self._arrive_eagerly if eager else self._arrive
        self._vm.note_execute = self._heat.note

    def _arrive(self, ip: int) -> int:
        if self._vm.cells[ALARM]:
            self._vm.alarm.check()
        count = self._counts[ip] = self._counts.get(ip, 0) + 1
        if count < WARM:
            return ip
        if count == WARM:
            self._heat.warm.append(ip)
        if self._tier:
            return self._tier.run(ip) if count >= HOT else ip
        self._patience -= 1
        return self._load(ip) if self._patience <= 0 and count >= HOT else ip

    def _arrive_eagerly(self, ip: int) -> int:
        if ip >= DATA_SPACE and self._counts.get(ip, 0) < HOT:
            self._counts[ip] = HOT
            self._patience = 0
        return self._arrive(ip)

    def _load(self, ip: int) -> int:
        vm = self._vm
        try:
            from .tier import Tier

            self._tier = Tier(vm, self._heat, self._log)
        except (ImportError, OSError, RuntimeError, MemoryError) as error:
            self._counts.clear()
            self._patience = 1 << 62
            if vm.arrive in (self._arrive, self._arrive_eagerly):
                vm.arrive, vm.note_execute = vm.poll, None
            if self._log:
                vm.output.print_error(f"jit: not available, so everything is interpreted: {error}\n")
            return ip
        return self._tier.run(ip)

    def close(self) -> None:
        if self._tier:
            self._tier.close()
