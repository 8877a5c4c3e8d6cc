"""Compare the lazy streams of docs/examples on closures with those on `allocate`: length and time.

Run it from the checkout, with pyforth installed: python tests/bench/streams.py
"""

import re
import sys

from measure import ROOT, compare, pyforth, table_row

PROGRAMS = ["primes.fs", "primes-allocate.fs"]
WORK = {
    "the 1,000th prime": ("primes 999 nth .", "7919"),
    "the 10,000th prime": ("primes 9999 nth .", "104729"),
    "50 million items of `from`": ("0 from 50000000 nth .", "50000000"),
}
RUNS = 5


def length(path):
    """Lines and words of code, without comments."""
    code = re.sub(r"(?m)(^| )(\\( .*)?$|\( [^)]*\))", " ", path.read_text(encoding="utf-8"))
    return sum(bool(line.strip()) for line in code.splitlines()), len(code.split())


def check(path, run, expected):
    if run.output.split()[-1] != expected:
        sys.exit(f"{path.name} printed {run.output!r}, not {expected}")


def main():
    paths = [ROOT / "docs" / "examples" / name for name in PROGRAMS]
    table_row("", "closures", "`allocate`")
    table_row("---", "---", "---")
    lines, words = zip(*map(length, paths), strict=True)
    table_row("lines of code", *lines)
    table_row("words of code", *words)
    for name, (code, expected) in WORK.items():
        runs = compare([pyforth(path, "-e", code) for path in paths], RUNS)
        for path, run in zip(paths, runs, strict=True):
            check(path, run, expected)
        table_row(name, *(f"{run.seconds:.2f} s" for run in runs))


if __name__ == "__main__":
    main()
