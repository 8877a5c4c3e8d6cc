"""What the benchmark runs: each row is a command, a peer's command for the same work, and perhaps a goal."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from statistics import geometric_mean, median

from measure import ROOT, pyforth
from outside import APPLICATIONS, CHECKSUM, LISP, Absent, copy_of, gforth_folder

PROGRAMS = Path(__file__).parent / "programs"
CLASSICS = {
    "siev": "primes .",
    "bubble": "list elements checksum",
    "matrix": "imr mat-size checksum",
    "fib": "34 fib .",
}
LONG_LISP = """\
(def! fib (fn* (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))
(def! sum (fn* (n total) (if (= n 0) total (sum (- n 1) (+ total (count (map str [n 1 2])))))))
(list (fib 23) (sum 20000 0))
"""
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
PYTHON = "`python -c pass`", [sys.executable, "-c", "pass"]


@dataclass
class Row:
    name: str
    ours: list[str]
    peer_name: str
    peer: list[str]
    goal: float | None = None
    cwd: Path | None = None
    stdin: Path | str = os.devnull
    result: Callable[[str], object] = str.strip  # What must be the same in both outputs.
    starts: list[list[str]] = field(default_factory=list)  # Commands whose times are taken off the two.
    of_memory: bool = False
    runs: int = 1  # Times the usual number. Short work needs more, to find a quiet moment.


@dataclass
class Summary:
    """Of the ratios of the rows before it."""

    name: str
    of: Callable[[list[float]], float]
    goal: float | None = None


def debians(engine="gforth-fast"):
    gforth_folder()
    return f"Debian's {engine}", [engine, "-m", "64M"]


@cache
def current():
    if command := os.environ.get("PYFORTH_GFORTH"):
        return "current Gforth", [*shlex.split(command), "-m", "64M"]
    print("PYFORTH_GFORTH is not set, so Debian's Gforth stands in for the current one", file=sys.stderr)
    return debians()


def against(peer, name, arguments, goal=None, beyond_start=False, **details):
    peer_name, command = peer
    starts = [pyforth("-e", "bye"), [*command, "-e", "bye"]] * beyond_start
    return Row(name, pyforth(*arguments), peer_name, [*command, *arguments], goal, starts=starts, **details)


def without_addresses(output):
    return re.sub(r"(#<\w+) \d+>", r"\1>", output).strip()


def classic(name, runs):
    result = f"{CLASSICS[name]} " * (runs > 1)
    return [
        gforth_folder() / f"{name}.fs",
        "-e",
        f"{CHECKSUM} : runs {runs} 0 do main loop ; runs {result}bye",
    ]


def classics(scratch):
    for name in CLASSICS:
        yield against(current(), f"{name}, 100 runs", classic(name, 100))
    yield Summary("the four, 100 runs, geometric mean", geometric_mean, 0.6)


def limit(scratch):
    if not shutil.which("gcc"):
        raise Absent("gcc is not installed")
    subprocess.run(
        ["gcc", "-O2", "-fno-tree-vectorize", "-o", scratch / "c", PROGRAMS / "classics.c"], check=True
    )
    for name in CLASSICS:
        yield Row(
            f"{name} in C, 100 runs",
            [scratch / "c", name, "100"],
            current()[0],
            current()[1] + classic(name, 100),
        )
    yield Summary("the four in C, geometric mean", geometric_mean)


def programs(scratch):
    arguments = ["coremark.f", "-e", "20000 0 iterations 2! coremark bye"]
    for name in ("nbody", "trees", "text", "machine", "queens", "report"):
        code = ": runs 5 0 do main loop ; runs bye"
        yield against(current(), f"{name}.fs, 5 runs", [PROGRAMS / f"{name}.fs", "-e", code], 1.0)
    folder, checksum = copy_of("forth_coremark", scratch), re.compile(r"crcfinal *: (\S+)").findall
    yield against(current(), "CoreMark, 20,000 iterations", arguments, 0.5, cwd=folder, result=checksum)
    (scratch / "long.mal").write_text(LONG_LISP)
    folder = copy_of("mal/impls/forth", scratch / "long")
    yield against(
        current(),
        "a Lisp, on a long computation",
        ["stepA_mal.fs"],
        1.0,
        cwd=folder,
        stdin=scratch / "long.mal",
        result=without_addresses,
    )


def once(scratch):
    for name in CLASSICS:
        yield against(debians(), f"{name}, one run", classic(name, 1), runs=2)
    yield Summary("the four, one run, geometric mean", geometric_mean, 1.0)


def everyday(scratch):
    (scratch / "numbers").write_text("".join(f"{n}\n" for n in range(1, 1_000_001)))
    for path in sorted(PROGRAMS.glob("everyday/*.fs")):
        arguments = [path, "-e", "main bye"]
        row = against(
            debians(), path.name, arguments, 3, beyond_start=True, cwd=scratch, stdin=scratch / "numbers"
        )
        if path.stem == "wide-chars":  # This Gforth gives an accented letter a width of -1.
            row.result = lambda output: output.strip() in ("24000000", "12000000")
        yield row


def applications(scratch):
    (scratch / "short.mal").write_text(LISP)
    for name, (source, inside, arguments) in APPLICATIONS.items():
        folder, stdin = (
            copy_of(source, scratch) / inside,
            scratch / "short.mal" if name == "lisp" else os.devnull,
        )
        row = against(debians(), name, arguments, 6, beyond_start=True, cwd=folder, stdin=stdin, runs=4)
        if name == "lisp":
            row.result = without_addresses
        row.ours[:0] = row.peer[:0] = ["env", "GBFORTH_PATH=lib"]
        yield row
    yield Summary("the applications, median", median, 2)


def ffl(scratch):
    (name, peer), root = debians("gforth"), copy_of("ffl", scratch)
    arguments = ["ffl_test.fs", "-e", "bye"]
    yield Row(
        "the Foundation Library's tests",
        pyforth("--include-path", root, *arguments),
        name,
        [*peer, "-e", f"fpath path+ {root}", *arguments],
        1.0,
        cwd=root / "test",
        result=re.compile(r" in (\d+) tests").findall,
    )


def loading(scratch):
    paths = {count: scratch / f"definitions{count}.fs" for count in (2000, 20_000)}
    for count, path in paths.items():
        lines = [f": word{n} ( n -- n2 ) dup {n} + swap 3 and if 2* then ;\n" for n in range(count)]
        path.write_text("".join(lines) + "5 word1999 . bye\n")
    yield against(debians("gforth"), "loading 20,000 definitions", [paths[20_000]], 1.0)
    yield Row("loading 20,000 definitions", pyforth(paths[20_000]), "loading 2,000", pyforth(paths[2000]), 10)


def start(scratch):
    idle, library = pyforth("-e", "bye"), pyforth("-e", "require combinators.fs bye")
    yield Row("`pyforth -e bye`", idle, *PYTHON, 3.5, runs=8)
    yield Row("with `require combinators.fs`", library, *PYTHON, 4, runs=8)
    short = pyforth(PROGRAMS / "everyday" / "short-run.fs", "-e", "main bye")
    for name, command in (("that run", library), ("short-run.fs", short)):
        yield Row(
            f"peak memory of {name}", command, "`pyforth -e bye`", idle, 1.5, result=type, of_memory=True
        )
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation"]
    subprocess.run([*install, "--target", scratch / "site", ROOT], check=True, capture_output=True)
    script = f'{{}} XDG_CACHE_HOME={scratch}/cache PYTHONPATH={scratch}/site exec "$@"'
    first, later = (["sh", "-c", script.format(x), "sh", *idle] for x in (f"rm -rf {scratch}/cache;", ""))
    yield Row("the first run after an install", first, "a later run", later, 2, cwd=scratch, runs=4)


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
    sums = {str(n * (n - 1) // 2) for n in (200_000_000, 20_000_000)}
    name, is_right = "peak memory of 200 million closures", lambda output: output.strip() in sums
    yield Row(name, making(200), "20 million", making(20), 1.25, result=is_right, of_memory=True)


SETS = [classics, limit, programs, once, everyday, applications, ffl, loading, start, combinators, closures]
