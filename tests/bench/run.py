"""Run pyforth beside its peers, check that they give the same results, and print the ratios as a table.

Run it with the Python that pyforth is installed in. docs/performance.md has the method and the figures.
"""

import argparse
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

sys.path.append(str(Path(__file__).resolve().parents[1]))

from chart import draw
from measure import compare, measure, pyforth, table_row
from outside import Absent
from rows import SETS


def verdict(ratio, goal):
    return "" if goal is None else f"{goal}" + (" **missed**" if ratio > goal else "")


def run_row(row, runs):
    ours, peer = compare([row.ours, row.peer], runs, row.cwd)
    if row.result(ours.output) != row.result(peer.output) or (peer.output and not row.result(peer.output)):
        sys.exit(f"{row.name}: wrong result: {ours.output[-300:]!r}, against {peer.output[-300:]!r}")
    if row.of_memory:
        ratio, figures = ours.peak_mib / peer.peak_mib, [f"{run.peak_mib:.0f} MiB" for run in (ours, peer)]
    else:
        ratio, figures = ours.seconds / peer.seconds, [f"{run.seconds:.3f} s" for run in (ours, peer)]
    goal = None if row.group else row.goal
    table_row(row.name, row.peer_name, *figures, f"{ratio:.2f}", verdict(ratio, goal), f"{ours.peak_mib:.0f}")
    return f"{row.name} / {row.peer_name}", ratio, goal


def run_set(rows, runs):
    bars = [run_row(row, runs) for row in rows]
    if (first := rows[0]).group:
        mean = geometric_mean(ratio for _, ratio, _ in bars)
        name = f"{first.group}, geometric mean"
        table_row(name, first.peer_name, "", "", f"{mean:.2f}", verdict(mean, first.goal), "")
        bars.append((f"{name} / {first.peer_name}", mean, first.goal))
    return bars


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
    table_row("work", "peer", "pyforth", "the peer", "ratio", "goal", "peak MiB")
    table_row(*["---"] * 7)
    bars = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.sets or sets:
            try:
                bars += run_set(list(sets[name](Path(scratch))), options.runs)
            except Absent as reason:
                print(f"{name} is left out: {reason}", file=sys.stderr)
    if options.chart:
        options.chart.write_text(draw(bars), encoding="utf-8")


if __name__ == "__main__":
    main()
