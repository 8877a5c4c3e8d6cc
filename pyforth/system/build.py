"""Build the system: lay down the primitives, load kernel.fs, and let the kernel load the rest."""

import os
from collections.abc import Callable

from ..host.console import Output, descriptor_writer
from ..host.machine import Machine
from ..host.source_files import open_path
from ..machine import dictionary
from ..machine import layout as at
from ..machine.layout import CELL, Layout
from ..machine.throws import Fault, Throw, Uncaught
from ..primitives import (
    control,
    everything,  # noqa: F401
    include,
    parsing,
)
from ..primitives.declare import PRIMITIVES
from ..primitives.steps import step_table
from ..source.sources import CONSOLE, PACKAGE, system_path
from ..tools.report import report


def build() -> tuple[dict[int, bytes], dict[int, int], list[str]]:
    """The stretches of the image that are not zero, the cells of the hash table, and the sources' names."""
    vm = Machine(Layout(at.MIN_MEMORY, 4096, 4096), step_table())
    vm.output = Output(vm, descriptor_writer(2, vm.alarm), descriptor_writer(2, vm.alarm))
    boot = _BootInterpreter(vm)
    try:
        boot.load(system_path("kernel.fs"))
        vm.push(open_path(vm, system_path("forth/system.fs")))
        vm.run(dictionary.system_word(vm, "run-program"))
    except (Uncaught, Fault) as error:
        raise RuntimeError(f"the system's sources do not load:\n{report(vm, error)}") from None
    assert vm.depth == 0, "the system's sources leave items on the stack"
    assert vm.fetch(at.SYSTEM_HERE) <= at.HASH_TABLE, "the system area is full"
    root = vm.fetch(dictionary.system_word(vm, "root-list") + at.BODY)
    boot.set_order(at.FORTH_WORDLIST, root, at.FORTH_WORDLIST, at.FORTH_WORDLIST)
    vm.write(at.SOURCE, bytes(at.SOURCE_FRAME))
    vm.store(at.LINE_BUFFER, at.LINES)
    origins = vm.sources.origins[CONSOLE + 1 :]
    names = [
        os.path.relpath(origin.path, PACKAGE).replace(os.sep, "/").removeprefix("../") for origin in origins
    ]
    pages = {x: vm.memory[x : x + at.PAGE] for x in range(at.SYSTEM, at.HASH_TABLE, at.PAGE)}
    stretches = {at.PAGE: vm.memory[at.PAGE : vm.fetch(at.DP)], **{x: y for x, y in pages.items() if any(y)}}
    buckets = range(at.HASH_TABLE // CELL, at.HASH_TABLE // CELL + at.BUCKETS)
    return stretches, {index: vm.cells[index] for index in buckets if vm.cells[index]}, names


class _BootInterpreter:
    """Just enough of a text interpreter and compiler to load kernel.fs, which defines the real ones."""

    def __init__(self, vm: Machine) -> None:
        self.vm = vm
        self.defining = 0  # The xt of the definition that this interpreter's own `:` began.
        self.stand_ins: dict[bytes, Callable[[], object]] = {
            b":": self.colon,
            b"constant": lambda: self.constant(self.next_word(), vm.pop()),
            b"(": lambda: parsing.parse(vm, ord(")")),
            b"\\": lambda: parsing.parse(vm, ord("\n")),
        }
        vm.writable = at.PAGE
        for address, x in {
            **vm.layout.bounds(),
            at.DATA_END: at.SYSTEM,
            at.DP: at.LAUNCH,
            at.SYSTEM_HERE: at.SYSTEM_FREE,
            at.BASE: 10,
            at.LINE_BUFFER: at.LINES,
            at.WORDLISTS: at.INTERNAL_WORDLIST,
            at.INTERNAL_WORDLIST + at.OLDER_WORDLIST: at.FORTH_WORDLIST,
        }.items():
            vm.store(address, x)
        self.comma(_opcode("execute"), _opcode("(halt)"))
        self.define_primitives()
        self.set_order(at.INTERNAL_WORDLIST, at.FORTH_WORDLIST, at.INTERNAL_WORDLIST)
        self.define_names()

    def set_order(self, current: int, *wordlists: int) -> None:
        self.vm.store(at.CURRENT, current)
        self.vm.store(at.ORDER_COUNT, len(wordlists))
        for index, wordlist in enumerate(wordlists):
            self.vm.store(at.ORDER + index * CELL, wordlist)

    def define_primitives(self) -> None:
        for name, primitive in PRIMITIVES.items():
            self.set_order(at.INTERNAL_WORDLIST if primitive.word_set == "internal" else at.FORTH_WORDLIST)
            self.define(name.encode(), control.PRIMITIVE, at.COMPILE_ONLY * primitive.compile_only)
            self.comma(primitive.opcode, _opcode("(exit)"))
            self.end_thread(self.vm.fetch(self.vm.fetch(at.LATEST) + at.XT))

    def define_names(self) -> None:
        throws = {code.name.lower().replace("_", "-"): code.value for code in Throw}
        for name, x in {**at.CONSTANTS, **throws}.items():
            self.constant(name.encode(), x)
        for name, offset in at.FIELDS.items():
            self.define(name.encode(), control.FIELD)
            self.comma(offset)

    def comma(self, *cells: int) -> None:
        for x in cells:
            here = self.vm.fetch(at.DP)
            self.vm.store(here, x)
            self.vm.store(at.DP, here + CELL)

    def define(self, name: bytes, code: int, flags: int = 0) -> int:
        """Lay down a header and a code field, as kernel.fs draws them, and give the xt."""
        vm = self.vm
        nt, wordlist, bucket = vm.fetch(at.DP), vm.fetch(at.CURRENT), dictionary.bucket(name)
        xt = at.aligned(nt + at.NAME + CELL + len(name)) - at.TRAITS
        place = (vm.fetch(at.ORIGIN) << 24 | vm.fetch(at.LINE)) << 16 | vm.fetch(at.TOKEN)
        self.comma(
            vm.fetch(wordlist + at.LAST_WORD), vm.fetch(bucket), wordlist, flags, xt, 0, place, len(name)
        )
        vm.write(nt + at.NAME + CELL, name)
        vm.store(at.DP, xt + at.TRAITS)
        self.comma(0, nt, code, xt + at.BODY)
        for head in (wordlist + at.LAST_WORD, bucket, at.LATEST):
            vm.store(head, nt)
        return xt

    def end_thread(self, xt: int) -> None:
        self.vm.store(xt + at.AUX, self.vm.fetch(at.DP))

    def constant(self, name: bytes, x: int) -> None:
        self.define(name, control.CONSTANT)
        self.comma(x)

    def colon(self) -> None:
        self.defining = self.define(self.next_word(), control.CALL, at.HIDDEN)
        self.vm.store(at.STATE, -1)

    def semicolon(self) -> None:
        self.comma(_opcode("(exit)"))
        self.end_thread(self.defining)
        self.vm.store(self.vm.fetch(self.defining + at.HEADER) + at.FLAGS, 0)
        self.vm.store(at.STATE, 0)
        self.defining = 0

    def next_word(self) -> bytes:
        return self.vm.read(*parsing.parse_name(self.vm))

    def load(self, path: str) -> None:
        vm = self.vm
        fileid = open_path(vm, path)
        vm.store(at.ORIGIN, include.start_source(vm, fileid))
        vm.store(at.FILE, fileid)
        while include.read_source(vm):
            while word := self.next_word():
                self.interpret(word)
        vm.store(at.FILE, 0)

    def interpret(self, word: bytes) -> None:
        vm = self.vm
        compiling = vm.fetch(at.STATE)
        if word == b";" and self.defining:
            self.semicolon()
        elif nt := dictionary.find(vm, word, dictionary.search_order(vm)):
            xt = vm.fetch(nt + at.XT)
            if not compiling or vm.fetch(nt + at.FLAGS) & at.IMMEDIATE:
                vm.run(xt)
            elif vm.fetch(xt) == control.PRIMITIVE:
                self.comma(vm.fetch(xt + at.BODY))
            else:
                self.comma(vm.fetch(xt), xt + at.BODY)
        elif word in self.stand_ins:
            self.stand_ins[word]()
        elif not (number := parsing.to_number(word, 10)):
            raise Fault(Throw.UNDEFINED_WORD, word.decode())
        elif compiling:
            self.comma(_opcode("(lit)"), number[0])
        else:
            vm.push(number[0])


def _opcode(name: str) -> int:
    return PRIMITIVES[name].opcode
