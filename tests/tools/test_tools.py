"""help, locate, words, apropos, ~~, dbg and --profile."""

import io
import re

import pytest
from support import MODES, ROOT, pyforth

from pyforth import Forth
from pyforth.tools.libraries import library_names, library_words

PROGRAM = """\
\\ Shapes. [shapes]

\\ Square a number,
\\ quickly.
: sq ( n -- n2 )
  dup * ( ; ) ;
: area {: w h | a -- n :} w h * ;
\\ The answer. [facts]
42 constant answer
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "shapes.fs").write_text(PROGRAM)
    return lambda code, **options: pyforth("shapes.fs", "-e", code, cwd=tmp_path, **options).stdout


def test_help_gives_comment_text_and_word_set(run):
    assert run("help swap").startswith("swap ( x1 x2 -- x2 x1 )  [core]\n  ")
    assert run("help if").startswith("if ( x -- )  [core] immediate, compile-only\n")
    assert run("help >r").startswith(">r ( x -- ) ( R: -- x )  [core]")


def test_help_knows_the_users_words(run):
    assert run("help sq") == "sq ( n -- n2 )  [shapes]\n  Square a number, quickly.\n"
    assert run("help answer") == "answer ( -- x )  [facts]\n  The answer.\n"
    assert run("help area").startswith("area ( w h -- n )  [shapes]\n  It has no help.")
    assert run("synonym square sq help square").startswith("square ( n -- n2 )  [user]\n  Square a number")


def test_help_alone_lists_the_tools(run):
    assert "apropos TEXT" in run("help")


def test_locate_shows_the_definition_with_its_place(run):
    lines = PROGRAM.splitlines()
    assert run("locate sq").splitlines() == [
        "shapes.fs:5:3:",
        *(f"{n:5}  {lines[n - 1]}" for n in range(3, 7)),
    ]
    assert re.match(r"kernel\.fs:\d+:3:\n.*\n +\d+  : throw ", run("locate throw"))
    assert re.match(r"pyforth.primitives.arithmetic\.py:\d+: \+ is a primitive", run("locate +"))
    path, line = re.match(r"(.*):(\d+): swap is a primitive", run("locate swap")).groups()
    assert '"swap"' in (ROOT / path).read_text(encoding="utf-8").splitlines()[int(line) - 1]


@pytest.mark.parametrize("columns", [30, 120])
def test_words_fits_the_window(run, columns):
    lines = run("words", env={"COLUMNS": str(columns)}).splitlines()
    assert lines[0].startswith("answer area sq ")
    assert columns - 5 < max(map(len, lines)) < columns
    assert "dup" in " ".join(lines).split()
    assert "(lit)" not in " ".join(lines).split()


def test_words_lists_the_first_word_list(run):
    assert run("vocabulary v also v definitions : a ; : b ; words") == "b a\n"


def test_apropos_searches_names_and_help(run):
    assert run("apropos QUICKLY") == "sq ( n -- n2 )  Square a number, quickly.\n"
    assert run("apropos answe").startswith("answer ( -- x )")
    assert run("apropos zzz") == "No word has zzz in its name or its help.\n"


def test_apropos_finds_the_public_words_of_libraries_that_are_not_loaded(run):
    assert run("apropos sort-by").startswith(
        "After require combinators.fs:\n  sort-by ( i*x addr u f -- j*x )  Sort"
    )
    assert run("require combinators.fs apropos sort-by").startswith("sort-by (")


def test_the_words_read_from_the_libraries_are_those_that_they_define():
    for library in library_names():
        with Forth(host=True, stderr=io.StringIO()) as forth:
            forth.evaluate(f"require {library}")
            assert [x.name for x in library_words() if x.library == library and x.name not in forth] == []


def test_see_shows_what_a_word_holds(run):
    closure = ": counter << n >> [[: n ;]] ;  0 counter"
    assert run(f"{closure} value v  see v") == "[[: n ;]] value v\n"
    assert run("' sq constant c  see c  see answer") == "' sq constant c\n42 constant answer\n"
    assert run("see key") == "defer key\n\\ its action is the built-in key, a primitive\n"


@pytest.mark.parametrize("mode", MODES)
def test_a_trace_point_prints_its_place_and_the_stacks(mode):
    done = pyforth(f"--jit={mode}", "-e", ": f 1 2 ~~ + 1.5e ~~ ;  f ~~ . see f")
    places = ["<-e>:1:9: <2> 1 2", "<-e>:1:19: <1> 3  F: <1> 1.5e0", "<-e>:1:27: <1> 3  F: <1> 1.5e0"]
    assert done.stdout.splitlines() == [*places, "3 ", ": f 1 2 ~~ + 1.5e0 ~~ ;"]


def debug(code, keys, mode="auto"):
    """What dbg and the program print, without the line that lists the keys."""
    done = pyforth(f"--jit={mode}", "-e", f": sq dup * ;  {code}", stdin=keys)
    assert done.stdout.startswith("s or space: step")
    return [" ".join(line.split()) for line in done.stdout.splitlines()[1:]], done


@pytest.mark.parametrize("mode", MODES)
def test_dbg_steps_over_and_into_calls(mode):
    lines, _ = debug(": f sq sq ;  1 f drop  3 dbg f .", "s\ne\n   s", mode)
    assert lines == [
        "f: sq <1> 3",
        "f: sq <1> 9",
        "sq: dup <1> 9",
        "sq: * <2> 9 9",
        "sq: ; <1> 81",
        "f: ; <1> 81",
        "(done) <1> 81",
        "81",
    ]


def test_dbg_shows_loops_and_the_programs_output():
    lines, _ = debug(': f 1 0 do ." hi" loop ;  dbg f', "s" * 6)
    assert lines[3:7] == ['f: ." hi" <0> R: <2> 1 0', "hi", "f: loop <0> R: <2> 1 0", "f: ; <0>"]


@pytest.mark.parametrize("keys", ["sc", "s"])
def test_dbg_continues_on_request_and_at_the_end_of_input(keys):
    assert debug("3 dbg sq .", keys)[0] == ["sq: dup <1> 3", "sq: * <2> 3 3", "9"]


def test_dbg_quits_from_inside_catch_and_evaluate():
    code = """: g {: a :} s" 2 sq" evaluate ;  : f 1 ['] g catch ." no" ;
        : outer {: b :} s" dbg f" evaluate clearstack b . 5 throw ;  7 ' outer catch ."""
    lines, done = debug(code, "sse" + "sse" + "q")
    assert lines[-2].startswith("sq: dup")
    assert (lines[-1], done.returncode) == ("7 5", 0)


@pytest.mark.parametrize("key", "se")
def test_dbg_leaves_catch_and_throw_as_they_are(key):
    lines, _ = debug(": g 0 / ;  : f 1 ['] g catch nip ;  dbg f .", key * 10)
    assert lines[-1] == "-10"
    assert ("g: / <2> 1 0" in lines) == (key == "e")
    lines, _ = debug(""": f 4 throw ;  : try s" dbg f" evaluate ;  ' try catch . 3 sq .""", key * 10)
    assert lines[-1] == "4 9"


def test_dbg_reports_an_uncaught_throw_as_usual():
    _, done = debug(": g 0 / ;  : f 1 g ;  dbg f", "sess")
    assert done.returncode == 1
    assert re.search(r"division by zero.*in /\n  called by g .*called by f ", done.stderr, re.DOTALL)


def test_dbg_enters_quotations_and_closures():
    lines, _ = debug(": f << n >> [[: n ;]] execute ;  5 dbg f", "e" * 8)
    assert lines[:4] == [
        "f: << n >> <1> 5",
        "f: [[: ... ;]] <0>",
        "f: execute <1> [[: n ;]]",
        "f [: ;]: n <0>",
    ]


@pytest.mark.parametrize("holder", ["constant next", "value next", "defer next is next"])
def test_dbg_goes_into_the_closure_that_a_word_holds(holder):
    lines, _ = debug(f": counter << n >> [[: n 1+ ;]] ;  4 counter {holder}  dbg next .", "sss")
    assert (lines[0], lines[-1]) == ("counter [: ;]: n <0>", "5")


def test_dbg_takes_any_kind_of_word():
    assert debug("5 constant c  dbg c .", "")[0] == ["(done) <1> 5", "5"]
    assert debug("-3 dbg s>d", "sss")[0][0] == "s>d: dup <1> -3"


@pytest.mark.parametrize("mode", MODES)
def test_the_profile_gives_own_and_total_time(mode):
    code = """: now utime drop ;  : burn 1000 0 do i drop loop ;  : idle ;
        : main now 400000 + begin burn burn burn dup now < until drop idle ;  main 1 ."""
    done = pyforth(f"--jit={mode}", "--profile", "-e", code)
    rows = {row[2]: row[:2] for row in re.findall(r"([\d.]+)% .* ([\d.]+)%  (.*)", done.stderr)}
    assert done.stdout == "1 "
    assert float(rows["main"][1]) >= float(rows["main"][0]) + float(rows.get("burn", [0])[0]) - 0.2
    assert sum(float(own) for own, _ in rows.values()) == pytest.approx(100, abs=1)
    assert mode != "off" or next(iter(rows)) == "burn"
