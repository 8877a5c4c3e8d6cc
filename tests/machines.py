"""A bare machine in this process, for tests that look at headers and threads."""

from pyforth.host.console import Output
from pyforth.host.source_files import open_text
from pyforth.machine import dictionary
from pyforth.machine import layout as at
from pyforth.machine.throws import Uncaught
from pyforth.system import boot
from pyforth.tools.report import report


class Bare:
    def __init__(self):
        self.vm = boot.start(at.Layout())
        self.printed = bytearray()
        self.vm.output = Output(self.vm, self.printed.extend, len)

    def run(self, source):
        """Interpret the source, and give what it prints."""
        vm = self.vm
        self.printed.clear()
        vm.push(open_text(vm, "<test>", source.encode(errors="surrogateescape")))
        try:
            vm.run(dictionary.system_word(vm, "run-text"))
        except Uncaught as error:
            raise AssertionError(f"{report(vm, error)}\nin {source}") from None
        vm.output.flush()
        return self.printed.decode(errors="surrogateescape")

    def value(self, source):
        """The cell that the source leaves."""
        self.run(source)
        return self.vm.pop()
