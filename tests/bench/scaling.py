"""Check that time and memory grow linearly: run each kind of input at one size, and at ten times that.

Run it from the checkout, with pyforth installed: python tests/bench/scaling.py [--jit=MODE]
The cost of starting, and of loading the native tier, is taken off. The status is 1 if a time or a peak
grows more than 20 times. A second table has the times of the checker.
"""

import io
import sys
import tempfile
import time
from pathlib import Path

from measure import measure, pyforth, table_row

from pyforth import Forth
from pyforth.effects.check import Checker

RUNS = 5
# A hot loop for one second, by when the optimiser has been loaded in the background.
WARM_UP = """:noname 2000 0 do s" 0 drop" evaluate loop
utime 1000000. d+  begin 100000 0 do loop  2dup utime d< until  2drop ; execute"""
MOST_GROWTH = 20
LEAST_SECONDS, LEAST_MIB = 0.03, 2  # Less than this is lost in the noise, and counts as this.


def words(n):
    return ": w0 0 ;\n" + "".join(f": w{i + 1} w{i} 1+ ;\n" for i in range(n)) + f"w{n} ."


def line(n):
    return "0 " + "1+ " * (n // 3) + "3 * ."


def definition(n):
    return ": f 0\n" + "1+\n" * n + "; f ."


def quotations(n):
    return ": f 0\n" + "[: 1+\n" * n + ";] execute\n" * n + "; f ."


def closures(n):
    return ": f 0\n" + "[[: 1+ << n >> n\n" * n + ";]] execute\n" * n + "; f ."


def conditions(n):
    return ": f 0\n" + "1+ dup if\n" * n + "then\n" * n + "; f ."


def evaluates(n):
    return f': f dup {n} < if 1+ s" f" evaluate then ; 0 f .'


def includes(n):
    return f"depth 0= [if] 0 [then] 1+ dup {n} < [if] include main.fs [else] . [then]\n" + "0 drop\n" * 50


def commented_words(n):
    body = "dup 0< if  negate  then  1+"
    links = "".join(f": w{i + 1} ( n -- n )  w{i} {body} ;\n" for i in range(n))
    return f": w0 ( n -- n ) ;\n{links}0 w{n} ."


def checked_definition(n):
    return ": f ( n -- n )\n" + "1+\n" * n + "; 0 f ."


def checked_conditions(n):
    return ": f ( n -- n )\n" + "1+ dup if\n" * n + "then\n" * n + "; 0 f ."


def contracts(n):
    group = """defer d{i} ( n -- n )  ' 1+ is d{i}
: a{i} ( n {{n -- n}} -- n )  execute ;
: w{j} ( n -- n )  [: d{i} ;] a{i} w{i} ;
"""
    return ": w0 ( n -- n ) ;\n" + "".join(group.format(i=i, j=i + 1) for i in range(n)) + f"0 w{n} ."


def combinators(n):
    links = "".join(f": w{i + 1}  dup >r w{i} r> execute ;\n" for i in range(n))
    return f": w0  drop ;\n{links}' w{n} .signature cr  0 ' 1+ w{n} ."


# Each program prints its size.
INPUTS = {
    "words defined": (words, 10_000),
    "bytes in a line": (line, 300_000),
    "words in a definition": (definition, 50_000),
    "nested quotations": (quotations, 4_000),
    "nested closures": (closures, 300),
    "nested `if`s": (conditions, 4_000),
    "nested `evaluate`s": (evaluates, 4_000),
    "nested includes": (includes, 190),
}
# These run with the checker on, and must give no report.
CHECKED_INPUTS = {
    "commented words": (commented_words, 1_000),
    "words in a definition": (checked_definition, 10_000),
    "nested `if`s": (checked_conditions, 1_000),
    "nested quotations": (quotations, 500),
    "deferred words and quotation effects": (contracts, 200),
    "words under one signature": (combinators, 300),
}


def cost(source, printed):
    """The least time, in seconds, and the least peak memory, in MiB, of a whole process."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "main.fs").write_text(source)
        runs = [measure(pyforth(*sys.argv[1:], "-e", WARM_UP, path)) for _ in range(RUNS)]
    if wrong := [run.output for run in runs if run.output.split() != [str(printed)]]:
        sys.exit(f"{source[:60]!r} printed {wrong[0]!r}, not {printed}")
    return min(run.seconds for run in runs), min(run.peak_mib for run in runs)


def checking_time(source, printed):
    """The least processor time of the thread that checks, in seconds."""
    times = []
    for _ in range(RUNS):
        with Forth(stdout=(output := io.StringIO())) as forth:
            (checker := forth._vm.part(Checker)).start()
            forth.evaluate(": first ( -- ) ;")
            started = time.thread_time()
            forth.evaluate(source)
            times.append(time.thread_time() - started)
            if checker.problems or output.getvalue().split()[-1] != str(printed):
                sys.exit(f"{source[:60]!r} was reported, or did not print {printed}")
    return min(times)


def running_is_linear():
    base_seconds, base_peak = cost("0 .", 0)
    table_row("input", "size", "time", "memory", "time at 10×", "memory at 10×")
    table_row(*["---"] * 6)
    linear = True
    for name, (program, size) in INPUTS.items():
        (t1, m1), (t10, m10) = (
            (max(0, seconds - base_seconds), max(0, peak - base_peak))
            for seconds, peak in (cost(program(n), n) for n in (size, 10 * size))
        )
        table_row(name, f"{size:,}", f"{t1:.2f} s", f"{m1:.0f} MiB", f"{t10:.2f} s", f"{m10:.0f} MiB")
        linear &= t10 <= MOST_GROWTH * max(t1, LEAST_SECONDS) and m10 <= MOST_GROWTH * max(m1, LEAST_MIB)
    return linear


def checking_is_linear():
    table_row("input to check", "size", "time", "time at 10×")
    table_row(*["---"] * 4)
    linear = True
    for name, (program, size) in CHECKED_INPUTS.items():
        t1, t10 = (checking_time(program(n), n) for n in (size, 10 * size))
        table_row(name, f"{size:,}", f"{t1:.2f} s", f"{t10:.2f} s")
        linear &= t10 <= MOST_GROWTH * max(t1, LEAST_SECONDS)
    return linear


def main():
    linear = running_is_linear()
    print()
    sys.exit(0 if checking_is_linear() and linear else "the growth is more than linear")


if __name__ == "__main__":
    main()
