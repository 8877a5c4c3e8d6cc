"""How soon the language server answers a change to a file of 2,000 lines, beside `pyforth --check` on it.

    python tests/bench/editor.py

Each change is sent as soon as the one before is answered. It fails if the diagnostics take more than three
times as long as the command.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from measure import measure, pyforth, table_row

sys.path.append(str(Path(__file__).resolve().parents[1]))
from lsp_client import Editor  # noqa: E402

LINES, RUNS, GOAL = 2000, 9, 3.0
# Five lines each.
COMMENTED = """\
\\ The sum of the first u numbers, capped.
variable total{n}   {n} constant cap{n}
: sum{n} ( u -- n )
  0 swap 0 ?do  i +  dup cap{n} > if  drop cap{n}  then  loop ;
: note{n} ( u -- )  sum{n} total{n} +!  ." noted" ;
"""
PLAIN = "".join(f"{{n}} constant {letter}{{n}}x\n" for letter in "ghijk")
FILES = {
    "definitions with stack comments": COMMENTED,
    "definitions without": COMMENTED.replace(" ( u -- n )", "").replace(" ( u -- )", ""),
    "constants, with nothing to check": PLAIN,
}


def seconds(action, *arguments):
    started = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - started


def change(editor, text, number):
    (error,) = editor.check("big.fs", f"{text}: last typo{number} ;\n")
    assert f"typo{number}" in error.message


def main():
    table_row("file", "`--check`", "diagnostics", "ratio", "then colours", "hints", "hover", "completion")
    table_row(*["---"] * 8)
    worst = 0
    with tempfile.TemporaryDirectory() as folder:
        editor, path = Editor(Path(folder)), Path(folder, "big.fs")
        for name, lines in FILES.items():
            text = "".join(lines.format(n=n) for n in range(LINES // 5))
            path.write_text(text)
            change(editor, text, "")
            checks = [measure(pyforth("--check", path)).seconds for _ in range(RUNS)]
            answers = [seconds(change, editor, text, number) for number in range(RUNS)]
            check, answer = statistics.median(checks), statistics.median(answers)
            others = [
                seconds(editor.colours, "big.fs"),
                seconds(editor.hints, "big.fs", 1000, 1060),
                seconds(editor.hover, "big.fs", 1002, 5),
                seconds(editor.completions, "big.fs", 1002, 5),
            ]
            times = [f"{each * 1000:.0f} ms" for each in (check, answer, *others)]
            table_row(name, *times[:2], f"{answer / check:.1f}", *times[2:])
            worst = max(worst, answer / check)
        editor.leave()
    sys.exit(worst > GOAL)


if __name__ == "__main__":
    main()
