"""The ways in which a word can run, side by side in this process."""

import io
import math

from pyforth import Forth, ForthError
from pyforth.native.tier import Tier

# python     the inner interpreter alone
# native     the native interpreter alone
# eager      optimised before its first run, with no profile
# profiled   optimised after a few runs, by what they have shown
LEVELS = ["python", "native", "eager", "profiled"]
JIT = {"python": "off", "native": "auto", "eager": "eager", "profiled": "auto"}
SETUP = """
warnings off  s" pyforth-internals" environment? drop >order
create scratch 256 allot  variable v  5 value val  defer action
"""


def hold_to(level, forth):
    """Keep a Forth that was made with JIT[level] at that level. Give its Tier, if it has one."""
    if level == "python":
        return None
    tier = forth._vm.part(Tier)
    if level == "native":
        tier.set_sampling(1 << 31, 1)
    elif level == "profiled":
        tier.set_sampling(2, 1)
        optimiser = tier.start_optimiser()
        optimiser.waits, optimiser.hot, optimiser.leaking, optimiser.settled = True, 2, 1, 2
        optimiser.lowest = forth.call("here")[0]
    return tier


class System:
    def __init__(self, level, **options):
        self.out = io.BytesIO()
        options = {
            "memory": 1 << 22,
            "data_stack": 1024,
            "return_stack": 1024,
            "stdin": io.BytesIO(),
            **options,
        }
        self.forth = Forth(jit=JIT[level], stdout=self.out, stderr=self.out, **options)
        self.tier = hold_to(level, self.forth)
        self.forth.evaluate(SETUP)
        (self.scratch,) = self.forth.call("scratch")

    def observe(self, source, *inputs):
        """All that a program can show: error report, stacks, output and memory."""
        forth, error = self.forth, None
        forth.evaluate("sp0 @ sp!  fp0 @ fp!")
        forth.push(*inputs)
        try:
            forth.evaluate(source)
        except ForthError as thrown:
            error = str(thrown)
        floats = ["nan" if math.isnan(r) else r.hex() for r in forth.float_stack]
        output = self.out.getvalue()
        self.out.seek(0)
        self.out.truncate()
        if self.tier and self.tier.optimiser:
            assert not self.tier.optimiser.failures
        return error, forth.stack, floats, output, forth.read(self.scratch, 256)

    @property
    def entries(self):
        return self.tier.optimiser.store.entries if self.tier.optimiser else {}

    def has_code(self, name):
        self.forth.evaluate(f"' {name} >body")
        return self.forth.pop() in self.entries
