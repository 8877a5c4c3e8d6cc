"""Run random programs, and print each that crashes or hangs pyforth. The status is 1 if there is one.

A find is a signal, a Python exception other than ForthError, a hang past the time limit, a primitive that
fails in an unforeseen way, a failure to compile native code, or a change to the kernel.
"""

import argparse
import contextlib
import os
import sys
import tempfile
from collections import Counter

from pyforth import Forth
from pyforth.host import cache

from .trial import trial
from .workers import outcomes, shrink

_BATCH = 500


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
    parser.add_argument("count", type=int, help="how many programs to run")
    parser.add_argument("--seed", type=int, default=0, help="that of the first program; the others count on")
    parser.add_argument("--shrink", action="store_true", help="cut each find down to what it needs")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.count)
    tally = Counter()
    warm_up()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for start in range(0, len(seeds), _BATCH):
            run_batch(seeds[start : start + _BATCH], tally, options.shrink)
    summarise(tally)
    return 1 if tally["finds"] else 0


def warm_up():
    """Workers inherit LLVM, and the cache in memory, which saves a fifth of their work."""
    kept, load = {}, cache.load

    def load_once(*key):
        kept[key] = kept.get(key) or load(*key)
        return kept[key]

    cache.load = load_once
    Forth(jit="eager").evaluate(": f ; f")


def run_batch(seeds, tally, shrinking):
    trials = [trial(seed) for seed in seeds]
    for seed, tried, outcome in zip(seeds, trials, outcomes(trials), strict=True):
        tally.update(["programs", ("tier", tried.tier), ("kind", tried.kind)])
        tally.update({name: int(count) for name, count in outcome._asdict().items() if name != "find"})
        if outcome.find:
            tally["finds"] += 1
            lines = (shrink(tried, outcome.find) if shrinking else tried).lines
            shown = "".join(f"  | {line.decode(errors='backslashreplace')}\n" for line in lines)
            print(
                f"seed {seed}, {f'{tried.tier} {tried.option}'.strip()}:\n{shown}{outcome.find}\n", flush=True
            )


def summarise(tally):
    print(
        f"{tally['programs']} programs, {tally['finds']} finds, {sum(os.times()[:4]):.0f} s of processor time"
    )
    for group in ("tier", "kind"):
        print(f"by {group}:", ", ".join(f"{n} {key[1]}" for key, n in tally.most_common() if key[0] == group))
    print(f"{tally['lines']} lines ran, and {tally['throws']} of them threw")
    print(f"{tally['native']} programs had words compiled; {tally['timed_out']} met their time limit")


if __name__ == "__main__":
    sys.exit(main())
