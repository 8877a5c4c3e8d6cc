"""Compare the lazy streams of docs/examples on closures with those on `allocate`: length and CPU time.

Run it from the checkout, with pyforth installed: python tests/bench/streams.py
"""

import re
import resource
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ["primes.fs", "primes-allocate.fs"]
WORK = {
    "the 1,000th prime": ("primes 999 nth .", "7919"),
    "the 10,000th prime": ("primes 9999 nth .", "104729"),
    "50 million items of `from`": ("0 from 50000000 nth .", "50000000"),
}
RUNS = 3


def length(path):
    """Lines and words of code, without comments."""
    code = re.sub(r"(?m)(^| )(\\( .*)?$|\( [^)]*\))", " ", path.read_text(encoding="utf-8"))
    return sum(bool(line.strip()) for line in code.splitlines()), len(code.split())


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(path, code, expected):
    """The CPU time of one whole process, whose result is checked."""
    before = children_seconds()
    command = [sys.executable, "-m", "pyforth", path, "-e", code]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    if done.stdout.split()[-1] != expected:
        sys.exit(f"{path.name}: {code} printed {done.stdout!r}, not {expected}")
    return children_seconds() - before


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main():
    paths = [ROOT / "docs" / "examples" / name for name in PROGRAMS]
    row("", "closures", "`allocate`")
    row("---", "---", "---")
    lines, words = zip(*map(length, paths), strict=True)
    row("lines of code", *lines)
    row("words of code", *words)
    for name, work in WORK.items():
        row(name, *(f"{min(seconds(path, *work) for _ in range(RUNS)):.2f} s" for path in paths))


if __name__ == "__main__":
    main()
