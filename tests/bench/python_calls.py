"""Measure calls between Python and Forth, each against a peer in the same process.

Run it from the checkout, with the `test` extra installed: python tests/bench/python_calls.py
"""

import io
import math
import os
import sys
import time
import timeit

import lupa
import numpy
from measure import measure, pyforth, table_row

from pyforth import Forth

ROUNDS = 100
CALLS = 2_000
PASSES = 20_000
CELLS = 10_000_000
WARM_UP_SECONDS = 1.5

# A name -> the declaration of a word, a use of it in a loop, and the same call in Python.
WORDS = {
    "`math.gcd`": ("math.gcd ( a b -- c )", "i 18 it drop", "gcd(i, 18)"),
    "`math.sqrt`": ("math.sqrt ( F: r1 -- r2 )", "2e it fdrop", "sqrt(2.0)"),
    "`len` of a `pyobj`": ("len ( pyobj -- n )", "items it drop", "len(items)"),
    "`.count`, a method": (".count ( pyobj n1 -- n2 )", "items i it drop", "items.count(i)"),
    "`str`, to a `pyobj`": ("str ( n -- pyobj )", "i it drop", "str(i)"),
    "`.upper`, text to text": (".upper ( c-addr1 u1 -- c-addr2 u2 )", 's" abc" it 2drop', "'abc'.upper()"),
    "`os.path.basename`": (
        "os.path.basename ( c-addr1 u1 -- c-addr2 u2 )",
        's" a/b.fs" it 2drop',
        "basename('a/b.fs')",
    ),
}


def compare(name, ours, peer_name, peer, count, goal=None):
    """Each of the two does its work `count` times. They run in turn, and the least processor time counts."""
    end = time.monotonic() + WARM_UP_SECONDS
    while time.monotonic() < end:
        ours()
    rounds = [
        [timeit.timeit(work, timer=time.thread_time, number=1) / count for work in (ours, peer)]
        for _ in range(ROUNDS)
    ]
    times = [min(column) for column in zip(*rounds, strict=True)]
    ratio = times[0] / times[1]
    shown = (f"{x * 1e9:,.0f} ns" if x < 1e-3 else f"{x * 1e3:.1f} ms" for x in times)
    table_row(
        name, peer_name, *shown, f"{ratio:.1f}", f"{goal} **missed**" if goal and ratio > goal else goal or ""
    )


def python_loop(call, count, **names):
    exec(f"def loop():\n for i in range({count}): {call}", names)
    return names["loop"]


def check(found, expected):
    if found != expected:
        sys.exit(f"got {found!r}, not {expected!r}")


def calls_into_forth():
    forth, lua = Forth(), lupa.LuaRuntime().eval("function(n) return n * n end")
    forth.evaluate(": sq dup * ;")
    sq = forth.function("sq", "n -- n")
    check((sq(12), *forth.call("sq", 12)), (lua(12), lua(12)))
    peer = python_loop("sq(12)", CALLS, sq=lua)
    compare("a call of `function`", python_loop("sq(12)", CALLS, sq=sq), "lupa", peer, CALLS, 10)
    compare("`call`", python_loop("forth.call('sq', 12)", CALLS, forth=forth), "lupa", peer, CALLS, 20)
    with Forth(timeout=60) as timed, Forth(stdout=io.StringIO()) as printing:
        for name, each, word in (
            ("with `timeout`", timed, "abs"),
            ("of a word that prints", printing, "emit"),
        ):
            loop = python_loop(f"forth.call('{word}', 42)", CALLS // 10, forth=each)
            compare(f"`call` {name}", loop, "lupa", python_loop("sq(12)", CALLS // 10, sq=lua), CALLS // 10)


def calls_into_python():
    names = {"gcd": math.gcd, "sqrt": math.sqrt, "basename": os.path.basename, "items": [1, 2, 3]}
    for name, (declaration, use, call) in WORDS.items():
        with Forth(host=True) as forth:
            forth.evaluate(f'require python.fs  py: it {declaration}\npy" [1, 2, 3]" constant items')
            forth.evaluate(f": run  {PASSES} 0 do  {use}  loop ;")
            run, peer = forth.function("run", "--"), python_loop(call, PASSES, **names)
            compare(f"`py:` of {name}", run, "a Python loop", peer, PASSES, 10)


def sum_through_a_view():
    forth = Forth()
    forth.evaluate(": sum ( addr u -- n )  0 -rot cells bounds ?do  i @ +  cell +loop ;")
    address, _ = forth.call("allocate", 8 * CELLS)
    shared = numpy.frombuffer(forth.view(address, 8 * CELLS), numpy.int64)
    shared[:] = numpy.arange(CELLS)
    total = forth.function("sum", "addr n -- n")
    check(total(address, CELLS), shared.sum())
    name = "Forth sums 10 million cells of a `view`"
    compare(name, lambda: total(address, CELLS), "`numpy.sum`", lambda: numpy.sum(shared), 1, 2)


def memory_of_objects():
    peaks = [
        measure(
            pyforth("--jit=eager", "-e", f"require python.fs  : f {count} 0 do i >py drop loop ;  f")
        ).peak_mib
        for count in (10_000_000, 1_000_000)
    ]
    shown = (f"{peak:.0f} MiB" for peak in peaks)
    table_row("peak memory of 10 million `pyobj`s", "1 million", *shown, f"{peaks[0] / peaks[1]:.1f}", "")


def main():
    table_row("work", "peer", "pyforth", "the peer", "ratio", "goal")
    table_row(*["---"] * 6)
    for rows in (calls_into_forth, calls_into_python, sum_through_a_view, memory_of_objects):
        rows()


if __name__ == "__main__":
    main()
