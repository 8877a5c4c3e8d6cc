"""The command line: arguments and exit status."""

import os
import sys

from .api import Forth, ForthError
from .machine import layout as at
from .machine.sources import Sources
from .machine.throws import Bye


def main() -> int:
    arguments, options = sys.argv[1:], {}
    while arguments and arguments[0].startswith("-") and arguments[0] != "-e":
        name, _, value = arguments.pop(0).partition("=")
        options[name] = arguments.pop(0) if name == "--include-path" and not value else value
    forth = Forth(jit=options.get("--jit", "auto"), jit_log="--jit-log" in options)
    vm = forth._vm
    vm.part(Sources).include_path = options.get("--include-path", "").split(os.pathsep)
    texts = [os.fsencode(text) + b"\0" for text in ["pyforth", *arguments]]
    address = at.ARGUMENTS + len(texts) * at.CELL
    for index, text in enumerate(texts):
        vm.store(at.ARGUMENTS + index * at.CELL, address)
        vm.write(address, text)
        address += len(text)
    vm.store(at.ARGC, len(texts))
    vm.store(at.ARGV, at.ARGUMENTS)
    vm.store(at.CONSOLE_MODE, at.INTERACTIVE_CONSOLE if "-i" in options else at.PROGRAM_CONSOLE)

    def take() -> str:
        forth._run("next-arg")
        length = vm.pop()
        return os.fsdecode(vm.read(vm.pop(), length))

    try:
        while vm.fetch(at.ARGC) > 1:
            argument = take()
            forth.evaluate(take(), "<-e>") if argument == "-e" else forth.include(argument)
        if not arguments or "-i" in options:
            forth._run("quit")
    except ForthError as error:
        print(error, file=sys.stderr)
        return 1
    except Bye as bye:
        return bye.status
    finally:
        forth.close()
    return 0
