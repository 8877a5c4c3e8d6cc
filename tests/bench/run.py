"""Run pyforth beside its peers, check that they give the same results, and print the ratios as a table.

Run it with the Python that pyforth is installed in. docs/performance.md has the method and the figures.
"""

import argparse
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1]))

from chart import draw
from measure import compare, measure, pyforth, table_row
from outside import Absent
from rows import SETS, Summary

_LEAST_SECONDS = 0.001  # Below this, what is left after taking off the start is noise.


def verdict(ratio, goal):
    return "" if goal is None else f"{goal}" + (" **missed**" if ratio > goal else "")


def run_row(row, runs):
    ours, peer, *starts = compare([row.ours, row.peer, *row.starts], runs * row.runs, row.cwd, row.stdin)
    if row.result(ours.output) != row.result(peer.output) or (peer.output and not row.result(peer.output)):
        sys.exit(f"{row.name}: wrong result: {ours.output[-300:]!r}, against {peer.output[-300:]!r}")
    for run, start in zip((ours, peer), starts, strict=False):
        run.seconds = max(run.seconds - start.seconds, _LEAST_SECONDS)
    if row.of_memory:
        ratio, figures = ours.peak_mib / peer.peak_mib, [f"{run.peak_mib:.0f} MiB" for run in (ours, peer)]
    else:
        ratio, figures = ours.seconds / peer.seconds, [f"{run.seconds:.3f} s" for run in (ours, peer)]
    table_row(row.name, row.peer_name, *figures, f"{ratio:.2f}", verdict(ratio, row.goal))
    return row.name, row.peer_name, ratio


def run_set(rows, runs, bars):
    """Add a bar for each row: its name, its peer's, and the ratio."""
    first = len(bars)
    for row in rows:
        if isinstance(row, Summary):
            ratio, peer_name = row.of([ratio for _, _, ratio in bars[first:]]), bars[-1][1]
            table_row(row.name, peer_name, "", "", f"{ratio:.2f}", verdict(ratio, row.goal))
            bars.append((row.name, peer_name, ratio))
        else:
            bars.append(run_row(row, runs))


def main():
    sets = {make.__name__: make for make in SETS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", metavar="SET", help=f"any of {', '.join(sets)} (default: all)")
    parser.add_argument("--runs", type=int, default=5, help="runs of each command; the quickest counts")
    parser.add_argument("--chart", type=Path, help="write an SVG chart to this file")
    options = parser.parse_args()
    if unknown := set(options.sets) - set(sets):
        parser.error(f"no such set: {', '.join(sorted(unknown))}")

    measure(pyforth("--jit=eager", "-e", ": warm-the-caches ; warm-the-caches"))
    table_row("work", "peer", "pyforth", "the peer", "ratio", "goal")
    table_row(*["---"] * 6)
    bars = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.sets or sets:
            try:
                run_set(sets[name](Path(scratch)), options.runs, bars)
            except Absent as reason:
                print(f"{name} is left out, or cut short: {reason}", file=sys.stderr)
    if options.chart:
        options.chart.write_text(draw(bars), encoding="utf-8")


if __name__ == "__main__":
    main()
