"""Finding other people's programs, for the tests and the benchmark. docs/testing.md lists them."""

import os
import shutil
from pathlib import Path
from unittest import SkipTest

CHECKSUM = ": checksum 0 -rot cells bounds do 31 * i @ + cell +loop . ;"
LISP = """\
(do (def! fib (fn* (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))) (fib 10))
(map str [1 "a" :b])
(try* (throw {:a 1}) (catch* e e))
(undefined)
"""
# For each: the folder to copy, the folder in it to run in, and the arguments.
APPLICATIONS = {
    "lisp": ("mal/impls/forth", "", ["stepA_mal.fs"]),
    "game-boy-compiler": ("gbforth", "", ["gbforth.fs", "examples/sokoban/sokoban.fs", "o.gb"]),
    "garbage-collector": ("garbage-collection", "", ["test-gc.fs", "-e", "bye"]),
    "sudoku": ("sudoku", "", ["sudoku3.fs", "-e", "sudoku test.sudoku bye"]),
    "tokenizer": (
        "preForth/preForth",
        "",
        ["seedForth-tokenizer.fs", "seedForthDemo.seedsource", "-e", "bye"],
    ),
    "cross-compiler": ("swapforth", "j1a", ["cross.fs", "basewords.fs", "nuc.fs"]),
    "packages": (
        "theforth.net-packages/package/current",
        "",
        ["compat-gforth.fs", "package.fs", "tests.fs", "-e", ".example bye"],
    ),
}


class Absent(SkipTest):
    """A program is not on this machine. A test that needs it is skipped."""


def gforth_folder():
    command = shutil.which("gforth")
    found = sorted(Path(command).resolve().parents[1].glob("share/gforth/*/siev.fs")) if command else []
    if not found:
        raise Absent("gforth is not installed with its Forth sources")
    return found[-1].parent


def copy_of(name, scratch):
    outside = os.environ.get("PYFORTH_OUTSIDE")
    if not outside or not (Path(outside) / name).is_dir():
        raise Absent(f"PYFORTH_OUTSIDE does not name a folder that holds {name}")
    return shutil.copytree(Path(outside) / name, scratch / name, ignore=shutil.ignore_patterns(".git"))
