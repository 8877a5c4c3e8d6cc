"""The native code that a machine has: choosing what to compile, installing it, and dropping it."""

from __future__ import annotations

import time

from ..analysis import thread
from ..machine import layout as at
from ..machine.inner import Machine
from ..machine.layout import BODY, CELL, DATA_SPACE
from .engine import Engine, Library
from .heat import HOT, WARM, Heat
from .log import Log
from .plan import Plan
from .translate import Translation

_BATCH = 20_000  # Items, past which a batch takes no more words.
_OFTEN = 8  # Calls of a word from which a hot spot in it is taken as a reason to compile all of it.
_MISSES = 100  # Of a guessed target, before the code that guessed is dropped.


class Compiled:
    """One function in use."""

    def __init__(self, library: Library, translation: Translation) -> None:
        self.library = library
        self.top = translation.top
        self.guesses = translation.guesses


class Store:
    def __init__(self, vm: Machine, heat: Heat, log: Log | None) -> None:
        self.engine = Engine(vm.layout)
        self.entries: dict[int, Compiled] = {}
        self.drops = 0
        self.dropped: list[Library] = []  # Out of use, but perhaps still on the C stack.
        self._vm = vm
        self._heat = heat
        self._log = log
        self._users: dict[Library, int] = {}
        self._guessed: dict[int, dict[int, int]] = {}  # Site -> entry -> the target that it assumes.
        self._misses: dict[int, int] = {}
        self._put_off: set[int] = set()

    def arrives_hot(self, ip: int) -> bool:
        """Count an arrival from native code at an address that has none."""
        count = self._heat.counts[ip] = self._heat.counts.get(ip, 0) + 1
        return count >= HOT or (self._heat.eager and ip >= DATA_SPACE)

    def compile(self, ip: int) -> bool:
        """Compile for an address that has become hot. True if it now has an entry."""
        heat = self._heat
        plan = Plan(self._vm, heat)
        eager = heat.eager and ip >= DATA_SPACE
        if plan.holds_code(ip) and (eager or not self._puts_off(plan, ip)):
            roots = [self._root(address) for address in heat.warm if not eager and plan.holds_code(address)]
            heat.warm = heat.warm if eager else []
            self._compile_batch(
                plan, [root for root in roots if root and not plan.is_tiny(root)], self._root(ip) or ip
            )
        if ip not in self.entries:
            heat.counts[ip] = WARM
        return ip in self.entries

    def _puts_off(self, plan: Plan, ip: int) -> bool:
        """Tiny words and return points wait a round: the code that will make them needless is hot soon."""
        if ip in self._put_off or not (plan.is_tiny(ip) or thread.is_return_point(self._vm, ip)):
            self._put_off.discard(ip)
            return False
        self._put_off.add(ip)
        return True

    def _root(self, address: int) -> int:
        """The word around an address if that is called often; else the address if it is a loop head; or 0."""
        vm = self._vm
        if thread.is_thread(vm, address - BODY):
            return address
        word = thread.owner(vm, address) + BODY
        if self._heat.counts.get(word, 0) >= _OFTEN:
            return 0 if word in self.entries else word
        return 0 if thread.is_return_point(vm, address) else address

    def _compile_batch(self, plan: Plan, warm: list[int], hot: int) -> None:
        started = time.perf_counter()
        done: dict[int, Translation] = {}
        inlined: set[int] = set()
        size = 0
        for root in [*sorted(set(warm) - {hot}, reverse=True), hot]:  # Callers lie above their callees.
            pending = [] if root in inlined and (root != hot or not self._heat.eager) else [root]
            while pending:
                entry = pending.pop()
                if entry not in done and entry not in self.entries and (size < _BATCH or entry == hot):
                    translation = done[entry] = Translation(plan, entry)
                    inlined |= translation.inlined
                    size += translation.size
                    pending += filter(plan.holds_code, translation.wanted)
        if not done:
            return
        translated = time.perf_counter()
        library = self.engine.compile({t.function.name: str(t.function) for t in done.values()})
        for entry, translation in done.items():
            self._install(entry, library.addresses[translation.function.name], Compiled(library, translation))
        if self._log:
            self._log.compiled(list(done), size, translated - started, time.perf_counter() - translated)

    def _install(self, entry: int, address: int, compiled: Compiled) -> None:
        self.entries[entry] = compiled
        self._users[compiled.library] = self._users.get(compiled.library, 0) + 1
        self._heat.counts[entry] = max(HOT, self._heat.counts.get(entry, 0))
        for site, target in compiled.guesses.items():
            self._guessed.setdefault(site, {})[entry] = target
        self._set_entry(entry, address)
        self._vm.cells[at.NATIVE_TOP] = max(self._vm.cells[at.NATIVE_TOP], compiled.top)

    def _set_entry(self, entry: int, address: int) -> None:
        start = self._vm.layout.entries + entry
        self._vm.memory[start : start + CELL] = address.to_bytes(CELL, "little")

    def note_execute(self, site: int, xt: int) -> None:
        """The interpreter runs an xt. If native code guessed another there, it may have stopped for this."""
        target = self._heat.note(site, xt)
        if wrong := [entry for entry, guess in self._guessed.get(site, {}).items() if guess != target]:
            self._misses[site] = self._misses.get(site, 0) + 1
            if self._misses[site] >= _MISSES:
                del self._misses[site]
                self._heat.wrong_guesses[site] = self._heat.wrong_guesses.get(site, 0) + 1
                self._drop(wrong, "an execute changed its target")

    def outdate(self, address: int) -> None:
        cells = self._vm.cells
        if address <= cells[at.NATIVE_TOP]:
            self._drop([entry for entry, code in self.entries.items() if code.top >= address], "outdated")
            cells[at.NATIVE_TOP] = max((code.top for code in self.entries.values()), default=0)

    def _drop(self, entries: list[int], reason: str) -> None:
        self.drops += 1
        for entry in entries:
            compiled = self.entries.pop(entry)
            self._set_entry(entry, 0)
            self._heat.counts[entry] = WARM - 1
            for site in compiled.guesses:
                del self._guessed[site][entry]
            self._users[compiled.library] -= 1
            if not self._users[compiled.library]:
                del self._users[compiled.library]
                self.dropped.append(compiled.library)
        if self._log and entries:
            self._log.dropped(entries, reason)

    def release(self) -> None:
        """Free the dropped code. No native code may be running."""
        while self.dropped:
            self.dropped.pop().close()

    def close(self) -> None:
        self.dropped += self._users
        self.release()
        self.engine.close()
