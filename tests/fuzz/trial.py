"""One program on one Forth: what a seed stands for, and what counts as a find."""

import io
import random
import threading
import traceback
import zlib
from contextlib import ExitStack, suppress
from typing import NamedTuple

from pyforth import Forth, ForthError
from pyforth.effects.check import Checker
from pyforth.host.waiting import time_limit
from pyforth.machine import layout as at
from pyforth.machine.throws import Throw
from pyforth.tools.profile import Profiler

from ..native.tiers import JIT, hold_to
from . import scratch
from .programs import Writer

# How a program runs, and the share of the seeds for each. Optimised code costs far more time to make.
TIERS = {"python": 35, "native": 57, "eager": 4, "profiled": 4}
_INTERPRETED = {"words": 30, "stores": 22, "threads": 15, "loops": 5, "bytes": 8, "numbers": 8, "files": 12}
_OPTIMISED = {"words": 10, "stores": 20, "threads": 30, "loops": 35, "files": 5}
KINDS = {"python": _INTERPRETED, "native": _INTERPRETED, "eager": _OPTIMISED, "profiled": _OPTIMISED}
# How many instances run the program, each with a size of memory of its own, and whether in threads.
CROWDS = {(1, False): 88, (1, True): 4, (2, False): 3, (3, True): 5}
_MEMORIES = [1 << 16, 1 << 18, 1 << 18, 1 << 18, 1 << 18, 3_000_001, None, 1 << 32, 5 << 32]
# The command's options that watch a program, or read it in another way.
OPTIONS = {"": 80, "--check": 10, "-i": 8, "--profile": 2}
_SECONDS = {"python": 0.1, "native": 0.04, "eager": 0.5, "profiled": 0.5}
_ROUNDS = {"python": 5, "native": 200, "eager": 40, "profiled": 60}
_WATCHERS = {"--check": Checker, "--profile": Profiler}
_KEYS = "sse sesc\nsome input\n\x1b[A\xe9\n".encode()


class Trial(NamedTuple):
    tier: str
    kind: str
    lines: list[bytes]
    option: str = ""
    memories: tuple[int | None, ...] = (1 << 18,)
    in_threads: bool = False
    has_files: bool = False


class Outcome(NamedTuple):
    find: str = ""
    lines: int = 0  # How many ran,
    throws: int = 0  # and how many of them threw.
    timed_out: bool = False
    native: bool = False  # Was any of the program's own code compiled?


def trial(seed):
    chooser = random.Random(seed)
    (tier,) = chooser.choices(list(TIERS), TIERS.values())
    (kind,) = chooser.choices(list(KINDS[tier]), KINDS[tier].values())
    (option,) = chooser.choices(list(OPTIONS), OPTIONS.values())
    ((count, in_threads),) = chooser.choices(list(CROWDS), CROWDS.values())
    memories, has_files = (
        tuple(chooser.choices(_MEMORIES, k=count)),
        kind == "files" or chooser.random() < 0.3,
    )
    lines = Writer(chooser, _ROUNDS[tier]).program(kind)
    return Trial(tier, kind, lines, option, memories, in_threads, has_files)


class _Sink(io.RawIOBase):
    def write(self, data):
        return len(data)


def run(trial):
    """Run a program in this process, which it may kill. Of several instances, a find counts first."""
    outcomes = []
    with scratch.emptied(), ExitStack() as instances:

        def run_one(memory):
            try:
                streams = {"stdin": io.BytesIO(_KEYS), "stdout": _Sink(), "stderr": _Sink()}
                sizes = {"memory": memory, "data_stack": 256, "return_stack": 256}
                forth = Forth(jit=JIT[trial.tier], files=trial.has_files, **streams, **sizes)
                instances.callback(_close, forth)
                with time_limit(forth._vm.alarm, _SECONDS[trial.tier]):  # One for the whole program.
                    outcomes.append(_Inspector(forth, trial.tier).run(trial.lines, trial.option))
            except Exception:
                outcomes.append(Outcome(traceback.format_exc(limit=-5)))

        threads = [threading.Thread(target=run_one, args=(memory,)) for memory in trial.memories]
        for thread in threads:
            thread.start() if trial.in_threads else thread.run()
        for thread in threads * trial.in_threads:
            thread.join()
    return max(outcomes)


def _close(forth):
    with suppress(ForthError):  # What is pending may not fit in the scratch folder.
        forth.close()


class _Inspector:
    """Sees the failures that the system hides from the program, by turning them into throws or going on."""

    def __init__(self, forth, tier):
        self.forth = forth
        self.vm = vm = forth._vm
        self.finds = []
        self.optimiser = None
        self.kernel_end = vm.fetch(at.LATEST) + at.PAGE
        self.tier = hold_to(tier, forth)
        self._explain, vm.faults._explain = vm.faults._explain, self.explain
        if self.tier and tier != "native":
            self.optimiser = self.tier.start_optimiser()
            self.optimiser._fail = lambda error: self.finds.append(
                f"native code failed to compile: {error!r}"
            )

    def explain(self, error, ip):
        fault = self._explain(error, ip)
        if fault.code != Throw.INVALID_ADDRESS:
            self.finds.append("".join(traceback.format_exception(error, limit=-5)))
        return fault

    def run(self, lines, option):
        kernel = self.kernel()
        if option in _WATCHERS:
            self.vm.part(_WATCHERS[option]).start()
        elif option == "-i":
            self.vm.store(at.CONSOLE_MODE, at.INTERACTIVE_CONSOLE)
            self.vm.input.pending.extend(b"\n".join([*lines, b""]))
            lines = [b"quit"]
        codes, native = [], False
        for line in lines:
            codes.append(self.evaluate(line))
            native |= bool(self.optimiser and self.optimiser.store.entries)
            if self.finds or codes[-1] == Throw.TIME_LIMIT:
                break
        if self.kernel() != kernel:
            self.finds.append("the kernel has changed")
        find = self.finds[0] if self.finds else ""
        return Outcome(find, len(codes), sum(map(bool, codes)), Throw.TIME_LIMIT in codes, native)

    def kernel(self):
        return zlib.crc32(self.vm.cells[at.PAGE // at.CELL : self.kernel_end // at.CELL])

    def evaluate(self, line):
        try:
            self.forth.evaluate(line.decode(errors="surrogateescape"))
        except ForthError as error:
            return error.code
        return 0
