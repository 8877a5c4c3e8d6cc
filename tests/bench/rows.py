"""What the benchmark runs: each row is a pyforth command, a peer's command for the same work, and a goal."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import pyforth
from outside import CHECKSUM, copy_of, gforth_folder

PROGRAMS = Path(__file__).parent / "programs"
CLASSICS = {
    "siev": "primes .",
    "bubble": "list elements checksum",
    "matrix": "imr mat-size checksum",
    "fib": "20 fib .",
}
CLOSURES = ": adder << n >> [[: n + ;]] ;  : main 0 swap 0 do i adder execute loop . ;"
PYTHON_CLOSURES = """
def adder(n):
    return lambda x: x + n
def main(count):
    total = 0
    for i in range(count):
        total = adder(i)(total)
    print(total)
main(10_000_000)
"""
FIB = ": fib dup 2 < if drop 1 else dup 1- recurse swap 2 - recurse + then ;  30 fib ."
PYTHON_FIB = "def fib(n):\n    return 1 if n < 2 else fib(n - 1) + fib(n - 2)\nprint(fib(30))"


@dataclass
class Row:
    name: str
    ours: list[str]
    peer_name: str
    peer: list[str]
    goal: float | None = None
    cwd: Path | None = None
    result: Callable[[str], object] = str.strip  # What must be the same in both outputs.
    group: str = ""  # Rows whose geometric mean has the goal.
    of_memory: bool = False


def against_gforth(name, peer, arguments, goal=None, peer_options=(), **details):
    gforth_folder()
    return Row(name, pyforth(*arguments), peer, [peer, *peer_options, *arguments], goal, **details)


def classic(scratch):
    for name, result in CLASSICS.items():
        code = f"{CHECKSUM} : runs 20 0 do main loop ; runs {result} bye"
        arguments = [gforth_folder() / f"{name}.fs", "-e", code]
        yield against_gforth(f"{name}, 20 runs", "gforth-fast", arguments, 0.35, group="the four, 20 runs")


def once(scratch):
    for name, result in CLASSICS.items():
        arguments = [gforth_folder() / f"{name}.fs", "-e", f"{CHECKSUM} main {result} bye"]
        yield against_gforth(f"{name}, one run", "gforth-fast", arguments, 3)


def coremark(scratch):
    yield against_gforth(
        "CoreMark, 2,000 iterations",
        "gforth-fast",
        ["coremark.f", "-e", "2000 0 iterations 2! coremark bye"],
        1.0,
        cwd=copy_of("forth_coremark", scratch),
        result=lambda output: re.findall(r"crcfinal *: (\S+)", output),
    )


def ffl(scratch):
    gforth_folder()
    root = copy_of("ffl", scratch)
    arguments = ["ffl_test.fs", "-e", "bye"]
    yield Row(
        "the Foundation Library's tests",
        pyforth("--include-path", root, *arguments),
        "gforth",
        ["gforth", "-m", "8M", "-e", f"fpath path+ {root}", *arguments],
        4,
        cwd=root / "test",
        result=lambda output: re.findall(r" in (\d+) tests", output),
    )


def loading(scratch):
    paths = {count: scratch / f"definitions{count}.fs" for count in (2000, 20_000)}
    for count, path in paths.items():
        lines = [f": word{n} ( n -- n2 ) dup {n} + swap 3 and if 2* then ;\n" for n in range(count)]
        path.write_text("".join(lines) + "5 word1999 . bye\n")
    yield against_gforth("loading 20,000 definitions", "gforth", [paths[20_000]], 10, ["-m", "64M"])
    yield Row("loading 20,000 definitions", pyforth(paths[20_000]), "loading 2,000", pyforth(paths[2000]), 10)


def start(scratch):
    yield Row("`pyforth -e bye`", pyforth("-e", "bye"), "`python -c pass`", [sys.executable, "-c", "pass"], 5)


def combinators(scratch):
    for name in ("map", "times", "each", "ifte", "dip"):
        quoted, by_hand = (
            pyforth(PROGRAMS / "quoted.fs", "-e", f"{name}-{how}") for how in ("quoted", "by-hand")
        )
        yield Row(f"`{name}` with a quotation", quoted, "the same by hand", by_hand, 1.2)


def closures(scratch):
    def making(millions):
        return pyforth("-e", f"{CLOSURES} {millions}000000 main")

    yield Row("10 million closures", making(10), "CPython", [sys.executable, "-c", PYTHON_CLOSURES], 0.25)
    sums = {str(n * (n - 1) // 2) for n in (20_000_000, 2_000_000)}
    yield Row(
        "peak memory of 20 million closures",
        making(20),
        "2 million",
        making(2),
        1.25,
        result=lambda output: output.strip() in sums,
        of_memory=True,
    )


def interpreter(scratch):
    python = [sys.executable, "-c", PYTHON_FIB]
    yield Row("fib 30 with `--jit=off`", pyforth("--jit=off", "-e", FIB), "CPython", python, 40)
    code = ": main 300000 0 do  i drop  source-id drop  utime 2drop  42 emit  loop ; main"
    off = pyforth("--jit=off", "-e", code)
    yield Row("a loop that calls Python", pyforth("-e", code), "`--jit=off`", off, 1.0)


def others(scratch):
    for name in ("nbody", "trees", "text", "machine", "queens", "report", "lines"):
        arguments = [PROGRAMS / f"{name}.fs", "-e", "main bye"]
        yield against_gforth(f"{name}.fs", "gforth-fast", arguments, cwd=scratch)


SETS = [classic, once, coremark, ffl, loading, start, combinators, closures, interpreter, others]
