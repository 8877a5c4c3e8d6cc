"""Reading the command line. A setting holds for the whole run, wherever it stands before `--`."""

import os
from collections.abc import Callable, Iterator

from ..machine import layout as at
from ..native import JIT_MODES

HELP = """\
usage: pyforth [options] [FILE | -e CODE]...

Run Forth files and code in order, then exit. With neither, start the REPL on a
terminal, or read a program from standard input.

  -e CODE              interpret CODE
  -i                   enter the REPL afterwards
  -q                   print no banner
  --test               load ttester.fs, run the files, and count the results
  --check              report stack comments that disagree with their code
  --profile            print where the time went, by word
  --include-path DIRS  more folders for include and require
  --timeout SECONDS    end the run after that long
  --no-files           deny files, blocks, the environment, processes and Python
  --jit MODE           native code: auto (default), off or eager
  --jit-log            print what is compiled to native code
  --memory BYTES       size of data space and the heaps, such as 4G
  --data-stack CELLS   size of the data and float stacks (default 1M)
  --return-stack CELLS size of the return stack (default 1M)
  --lsp                serve an editor, over standard input and output
  --install-kernel     install the Jupyter kernel for this user
  --help, --version
  --                   take nothing after this as an option

Sizes may end in K, M or G. A program takes its own arguments with next-arg.
The exit status is 0, or 1 after an error, or 2 for a bad command line.
"""

SWITCHES = ("--test", "--check", "--profile", "--no-files", "--jit-log")
WITH_VALUE = ("--include-path", "--timeout", "--jit", "--memory", "--data-stack", "--return-stack")
# Each of these runs no program, and takes only the settings that stand with it.
SERVICES = {"--lsp": ("--include-path", "--timeout"), "--install-kernel": ()}
_UNITS = {"k": 1 << 10, "m": 1 << 20, "g": 1 << 30}


class UsageError(Exception):
    """The command line is wrong."""


class Answer(Exception):
    """The command line asks for a text, and nothing more is to be done."""


def is_option(argument: str) -> bool:
    return argument.startswith("-") and argument != "-"


def is_setting(argument: str) -> bool:
    return argument.partition("=")[0] in (*SWITCHES, *WITH_VALUE)


class Options:
    """The settings, and the arguments that are left for `next-arg`: those from the first file or `-e` on."""

    def __init__(self, arguments: list[str]) -> None:
        self.switches: set[str] = set()
        self.include_path: list[str] = []
        self.timeout: float | None = None
        self.jit = "auto"
        self.memory: int | None = None
        self.data_stack = self.return_stack = at.DEFAULT_STACK
        self.arguments: list[str] = []
        self.plain = 0  # So many of the last arguments came after `--`.
        self.service = ""
        self._obeyed: list[str] = []
        rest = iter(arguments)
        for argument in rest:
            if argument == "--":
                plain = list(rest)
                self.arguments += plain
                self.plain = len(plain)
            else:
                self._read(argument, rest)
        self._check_service()

    def _check_service(self) -> None:
        if self.service:
            allowed = (self.service, *SERVICES[self.service])
            if others := [name for name in self._obeyed if name not in allowed] + self.arguments:
                raise UsageError(f"{self.service} cannot be used with {others[0]}")

    def _read(self, argument: str, rest: Iterator[str]) -> None:
        """An option after a file may be meant for that program, so it stays among the arguments."""
        taken = [argument]
        first = not self.arguments

        def take() -> str | None:
            value = next(rest, None)
            taken.extend([] if value is None else [value])
            return value

        if argument == "-e":
            if take() is None and first:
                raise UsageError("-e needs code after it")
        elif is_option(argument) and (first or is_setting(argument)):
            self.obey(argument, take)
            if first:
                return
        self.arguments += taken

    def obey(self, option: str, take: Callable[[], str | None]) -> None:
        """Act on any option but `-e`. `take` gives the next argument."""
        name, equals, text = option.partition("=")
        self._obeyed.append(name)
        if name in WITH_VALUE:
            value = text if equals else take()
            if value is None:
                raise UsageError(f"{name} needs a value")
            self._set(name, value)
        elif name in (*SWITCHES, *SERVICES) and equals:
            raise UsageError(f"{name} takes no value")
        elif option in (*SWITCHES, "-i", "-q"):
            self.switches.add(option)
        elif option in SERVICES:
            self.service = option
            self._check_service()
        elif option in ("-iq", "-qi"):
            self.switches |= {"-i", "-q"}
        elif option in ("--help", "-h"):
            raise Answer(HELP)
        elif option == "--version":
            from .. import __version__

            raise Answer(f"pyforth {__version__}\n")
        else:
            raise UsageError(f"unknown option {option}{_suggestion(name)}")

    def _set(self, name: str, value: str) -> None:
        if name == "--include-path":
            self.include_path += filter(None, value.split(os.pathsep))
        elif name == "--timeout":
            self.timeout = _seconds(value)
        elif name == "--jit":
            if value not in JIT_MODES:
                raise UsageError(f"--jit must be auto, off or eager, not '{value}'")
            self.jit = value
        elif name == "--memory":
            self.memory = _size(name, value, at.MIN_MEMORY, at.MAX_MEMORY)
        elif name == "--data-stack":
            self.data_stack = _size(name, value, at.MIN_STACK, at.MAX_STACK)
        else:
            self.return_stack = _size(name, value, at.MIN_STACK, at.MAX_STACK)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = 0
    if not 0 < seconds < float("inf"):
        raise UsageError(f"--timeout needs a number of seconds above 0, not '{text}'")
    return seconds


def _size(name: str, text: str, least: int, most: int) -> int:
    unit = _UNITS.get(text[-1:].lower(), 1)
    digits = text[:-1] if unit > 1 else text
    if not (digits.isdecimal() and len(digits) < 20 and least <= int(digits) * unit <= most):
        raise UsageError(f"{name} needs a size from {_short(least)} to {_short(most)}, not '{text}'")
    return int(digits) * unit


def _short(size: int) -> str:
    fitting = (f"{size // unit}{letter.upper()}" for letter, unit in reversed(_UNITS.items()) if size >= unit)
    return next(fitting, str(size))


def _suggestion(name: str) -> str:
    from difflib import get_close_matches

    near = get_close_matches(name, [*SWITCHES, *WITH_VALUE, *SERVICES, "--help", "--version"], 1, 0.7)
    return f"; did you mean {near[0]}?" if near and near[0] != name else ""
