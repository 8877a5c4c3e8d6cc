"""The three ways in which a word can run, side by side in this process."""

import io
import math

from pyforth import Forth, ForthError
from pyforth.native.watch import Watch

LEVELS = ["interpreted", "quick", "optimised"]
SETUP = """
warnings off  s" pyforth-internals" environment? drop >order
create scratch 256 allot  variable v  5 value val  defer action
"""


class System:
    """A Forth in which user words run at one level. Optimised code starts with a word's third run."""

    def __init__(self, level, **options):
        self.out = io.BytesIO()
        jit = "off" if level == "interpreted" else "eager"
        options = {"memory": 1 << 22, "data_stack": 1024, "return_stack": 1024, **options}
        self.forth = Forth(jit=jit, stdout=self.out, stderr=self.out, stdin=io.BytesIO(), **options)
        self.watch = None if jit == "off" else self.forth._vm.part(Watch)
        if self.watch:
            self.watch.heat.hot = 2 if level == "optimised" else 1 << 30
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
        if self.watch and self.watch.tier:
            assert not self.watch.tier.store.failures
        return error, forth.stack, floats, output, forth.read(self.scratch, 256)

    def has_code(self, name):
        self.forth.evaluate(f"' {name} >body")
        return self.forth.pop() in self.watch.tier.store.entries
