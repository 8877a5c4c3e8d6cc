"""A machine: the inner interpreter with its services, which is what a primitive gets as `vm`."""

from __future__ import annotations

import errno
from collections.abc import Callable, Iterable, Iterator

from ..machine.inner import Interpreter
from ..machine.layout import DERIVED_TOP, LONGEST_STEP, Layout
from ..machine.throws import Fault
from ..source.sources import Sources
from . import platform, signals
from .console import Input, Output
from .files import Files, Messages

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    from ..machine.inner import Step

    SomePart = TypeVar("SomePart", bound="Part")


class Part:
    """State that a higher package keeps for a machine. `vm.part(Kind)` makes the one instance."""

    def __init__(self, vm: Machine) -> None:
        pass

    def flush(self) -> None:
        """A run has ended: write out what is pending."""

    def close(self) -> None:
        """The machine is closing."""


class Machine(Interpreter):
    def __init__(self, layout: Layout, steps: dict[int, Step]) -> None:
        super().__init__(layout, platform.reserve(layout.size), steps)
        self.faults.screen = signals.pass_on_handlers_error
        self.output = Output(self, len, len)
        self.input = Input(self, self.alarm, bytes, self.before_reading)
        self.files = Files(self)
        self.messages = Messages(self)
        self.sources = Sources(self)
        # What the program may reach. These lie outside the image, where no program can change them.
        self.files_allowed = True
        self.host_allowed = False  # Other processes, and Python's libraries.
        self.read_only = False  # If so, it may read plain files, and change nothing outside the machine.
        self.refused: Callable[[str], object] = id  # A tool may want to hear what the program was refused.
        self.has_used_host = False  # If so, Python's libraries may have work to finish when the process ends.
        self.python_library: Callable[[str], Any] | None = None  # It makes a word of `python.fs` by name.
        self.has_called_python = False  # Set by a Python word. The native tier then expects more of them.
        self.on_outdate: list[Callable[[int], None]] = []  # Each drops what it derived from an address on.
        self._parts: dict[type[Part], Any] = {}

    def part(self, kind: type[SomePart]) -> SomePart:
        if kind not in self._parts:
            self._parts[kind] = kind(self)
        part: SomePart = self._parts[kind]
        return part

    def spans(self, length: int, backwards: bool = False) -> Iterator[tuple[int, int]]:
        """The offset and size of each part of long work. Ctrl-C and the time limit can come between two."""
        for count, offset in enumerate(range(0, length or 1, LONGEST_STEP)[:: -1 if backwards else 1]):
            if count:
                self.alarm.check()
            yield offset, min(LONGEST_STEP, length - offset)

    def pieces(self, address: int, length: int) -> Iterable[bytes]:
        """The bytes of a range, in at least one piece."""
        if length <= LONGEST_STEP:
            return (self.read(address, length),)
        self.check_read(address, length)
        return (self.read(address + offset, size) for offset, size in self.spans(length))

    def check_change(self) -> None:
        """Before a file or a folder is changed, or another folder is made the current one."""
        if self.read_only:
            raise OSError(errno.EROFS, self.refusal("changing files and folders"))

    def refusal(self, what: str) -> str:
        """The message for something that the program has tried, and may not do."""
        self.refused(what)
        return f"{what} is switched off"

    def note_derived(self, address: int) -> None:
        """Something in `on_outdate` keeps what it has made of the dictionary up to this address."""
        self.cells[DERIVED_TOP] = max(self.cells[DERIVED_TOP], address)

    def outdate(self, address: int) -> None:
        """The dictionary changes from this address on."""
        if address <= self.cells[DERIVED_TOP]:
            self.cells[DERIVED_TOP] = max(address, 1) - 1
            for drop in self.on_outdate:
                drop(address)

    def before_reading(self) -> None:
        """Whoever is to answer must first have got what the program has written."""
        self.output.flush()
        self.files.flush(only_pipes=True)

    def flush(self) -> None:
        """Write out all that is pending."""
        _each([self.output.flush, *(part.flush for part in reversed(self._parts.values())), self.files.flush])

    def close(self) -> None:
        """Close the parts, newest first, and the files; and give back the memory."""
        try:
            _each([*(part.close for part in reversed(self._parts.values())), self.files.close])
        finally:
            self._parts.clear()
            super().close()


def _each(actions: Iterable[Callable[[], None]]) -> None:
    """Do them all, though some fail. The first fault is raised at the end."""
    faults = []
    for action in actions:
        try:
            action()
        except Fault as fault:
            faults.append(fault)
    if faults:
        raise faults[0]
