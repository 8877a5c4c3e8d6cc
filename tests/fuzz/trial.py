"""One program on one Forth: what a seed stands for, and what counts as a find."""

import io
import random
import traceback
import zlib
from functools import cache
from typing import NamedTuple

from pyforth import Forth, ForthError
from pyforth.effects.check import Checker
from pyforth.machine import layout as at
from pyforth.machine.throws import Throw
from pyforth.native.watch import Watch
from pyforth.tools.profile import Profiler

from .programs import Writer

# How a program runs, and the share of the seeds for each. Native code costs far more time to make.
#   off     interpreted
#   eager   its words are compiled when first run, and optimised soon after
#   warm    --jit=auto, on a system whose text interpreter, compiler and heap are native code already
TIERS = {"off": 90, "eager": 5, "warm": 5}
KINDS = {
    "off": {"words": 35, "stores": 25, "threads": 15, "loops": 5, "bytes": 10, "numbers": 10},
    "eager": {"words": 10, "stores": 20, "threads": 35, "loops": 35},
    "warm": {"words": 30, "stores": 30, "threads": 5, "loops": 10, "bytes": 10, "numbers": 15},
}
# The command's options that watch a program, or read it in another way.
OPTIONS = {"": 80, "--check": 10, "-i": 8, "--profile": 2}
_SECONDS = {"off": 0.1, "eager": 0.5, "warm": 0.3}
_ROUNDS = {"off": 5, "eager": 40, "warm": 1500}
_HOT_WHEN_EAGER = 30
_WATCHERS = {"--check": Checker, "--profile": Profiler}
_KEYS = "sse sesc\nsome input\n\x1b[A\xe9\n".encode()
_WARM_UP = """
marker gone  : w {: a :} a 3 0 do i + dup if 1+ else 2* then loop [: 1 ;] curry ;  variable v  5 w v !
12 . $ff -1.5 2e3 f. d. drop  s" 1 drop" evaluate  40 allocate throw 90 resize throw free throw
[: 1 throw ;] catch drop  gone
"""


class Trial(NamedTuple):
    tier: str
    kind: str
    lines: list[bytes]
    option: str = ""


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
    return Trial(tier, kind, Writer(chooser, _ROUNDS[tier]).program(kind), option)


class _Sink(io.RawIOBase):
    def write(self, data):
        return len(data)


def _forth(jit):
    streams = {"stdin": io.BytesIO(_KEYS), "stdout": _Sink(), "stderr": _Sink()}
    sizes = {"memory": 1 << 18, "data_stack": 256, "return_stack": 256}
    return Forth(jit=jit, files=False, **streams, **sizes)


@cache
def warm_forth():
    """It takes seconds to make, so each program gets a copy of it, in a forked process."""
    forth = _forth("auto")
    forth.evaluate("warnings off" + _WARM_UP * 200)
    return forth


def run(trial):
    """Run a program in this process, which it may kill."""
    try:
        forth = warm_forth() if trial.tier == "warm" else _forth(trial.tier)
        with forth, forth._vm.alarm.time_limit(_SECONDS[trial.tier]):  # One for the whole program.
            return _Inspector(forth, trial.tier).run(trial.lines, trial.option)
    except Exception:
        return Outcome(traceback.format_exc(limit=-5))


class _Inspector:
    """Sees the failures that the system hides from the program, by turning them into throws or going on."""

    def __init__(self, forth, tier):
        self.forth = forth
        self.vm = vm = forth._vm
        self.finds = []
        self.logged = ""
        self.kernel_end = vm.fetch(at.LATEST) + at.PAGE
        self.watch = None if tier == "off" else vm.part(Watch)
        self._explain, vm.faults._explain = vm.faults._explain, self.explain
        if tier == "eager":
            self.watch.heat.hot = _HOT_WHEN_EAGER
            self.watch._log, vm.output.err = True, self.note

    def note(self, text):
        if text.startswith(b"jit: failed"):
            self.logged = text.decode(errors="replace").strip()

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
            self.vm.input.pending += b"\n".join([*lines, b""])
            lines = [b"quit"]
        codes, native = [], False
        for line in lines:
            codes.append(self.evaluate(line))
            if tier := self.watch and self.watch.tier:
                native |= max(tier.store.entries, default=0) >= at.DATA_SPACE
                self.finds += [f"native code failed to compile: {self.logged}"] * tier.store.failures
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
