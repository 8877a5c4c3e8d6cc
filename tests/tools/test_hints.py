"""Each kind of mistake gets its cause, its place and what to type; and a correct program gets no warning."""

import io
import random
from contextlib import suppress

import pytest

from pyforth import Forth, ForthError


@pytest.fixture
def told(tmp_path, monkeypatch):
    """The warnings and the report that a file gives."""
    monkeypatch.chdir(tmp_path)

    def told(source, library=""):
        (tmp_path / "main.fs").write_text(source, encoding="utf-8")
        (tmp_path / "part.fs").write_text(library, encoding="utf-8")
        errors = io.StringIO()
        with Forth(stdin=io.StringIO(), stdout=io.StringIO(), stderr=errors, files=True, timeout=60) as forth:
            try:
                forth.include("main.fs")
            except ForthError as error:
                errors.write(str(error))
        return errors.getvalue()

    return told


UNCLOSED = [
    (": f\n  [: 1\n  2 ;", "main.fs:2:3: error", "this quotation `[:` has no `;]` before the `;` on line 3"),
    (": f\n 5 0 ?do i . ;", "main.fs:2:6: error", "this `?do` has no `loop`"),
    (": f begin 1 ;", "main.fs:1:5: error", "has no `until`, `again` or `repeat`"),
    (": f begin dup while 1- until ;", "main.fs:1:15: error", "this `while` has no `repeat`"),
    (": f if 1 else 2 ;", "main.fs:1:5: error", "this `if` has no `then`"),
    (": f case 1 of 2 endcase ;", "main.fs:1:12: error", "this `of` has no `endof` before the `endcase`"),
    (": unless postpone if ; immediate\n: f unless ;", "main.fs:2:5: error", "this `unless` has no `then`"),
    (": f begin 1 repeat ;", "main.fs:1:13: error", "this `repeat` has no `while`"),
    (": f 5 0 do then ;", "this `then` has no `if`; the `do` at main.fs:1:9 ends with `loop`"),
    ('s" : f if ;" evaluate', "main.fs:1:14: error", "this `if` has no `then`"),
    (": f\n if 1", "main.fs:2:2: error", "the definition of f has no `;` either\nmain.fs:1:3: note"),
    ("1 [if]\n0 [if] [then]", "main.fs:1:3: error", "this `[if]` has no `[then]`"),
    ("1 drop ( open\n2", "main.fs:1:8: error", "this comment has no closing )"),
    (": sq ( n -- n\n dup * ;\n: cube ( n -- n ) ;", "main.fs:1:6: warning", "the `;` on line 2"),
    ('s" abc type', "main.fs:1:1: warning", 'no closing ", so the `type`'),
    (': f if ." yes else ." no" then ;', 'a string has no closing "', "main.fs:1:8: note"),
    (": f 1 \\ one ;", "comment takes the rest of its line", "main.fs:1:7: note"),
    (": f [ 1 2 + ;", "has no `]`", "main.fs:1:5: note"),
    ("1 ]\n: f ;", "a `]` has started compiling", "main.fs:1:3: note"),
    (": f ]] dup\n ;", "main.fs:1:5: error", "has no `[[`"),
    (": sq dup *\n10 constant ten", "the definition of sq has no `;`", "main.fs:1:3: note"),
    (": sq dup *\n3 sq .", "the definition of sq has no `;`"),
    (": cube ;\n: sq dup *\n: cube ;", "main.fs:2:3: warning", "no `;` before the next `:`"),
    ("require ttester.fs\nT{ 1 -> 1\nT{ 2 -> 2 }T", "main.fs:2:1: warning", "`}T`"),
]
STATES = [
    (": f char a emit ;", "use [char] a"),
    (": f char * emit ; f", "use [char] *"),
    ("[char] a", "use char instead"),
    (": f 1 [if] [then] ;", "use if instead"),
    (": f variable x ;", "put variable x before the definition"),
    (": f include part.fs ;", 'use s" part.fs" included'),
    (": f create 10 allot ; f", "`f` needs a name after it"),
    ("1 if 2 then", "between [: and ;] execute"),
    ("1 . ;", "no definition is open"),
    (": f i . ;", "main.fs:1:5: warning: `i` is outside any do loop"),
    (": f 3 0 do j . loop ;", "main.fs:1:12: warning: `j` needs more do loops"),
    (": f 3 0 do [[: i ;]] loop ;", "main.fs:1:16: warning", "outside its quotation"),
    ("0 value v  : f {: v :} [: 1 to v ;] ;", "main.fs:1:32: warning", "not the local", "[[: ;]]"),
]
STACKS = [
    ("2e 3e +", "use f+"),
    ("3.14e constant tau", "use fconstant"),
    ("3.14 fconstant tau", "use 3.14e"),
    (": mean f+ 2 f/ ;  1e 2e mean", "use 2e"),
    (": mean f+ 2e f/ ;  1 2 mean", "use 1e and 2e"),
    ("1 2 + f.", "use . for integers, or s>f"),
    ("3 + 4", "use 3 4 +"),
    (": sq dup * ;\nsq 3 .", "use 3 sq"),
    ("constant size 10", "use 10 constant size"),
    ("1 +", "`+` is ( n1 n2 -- n3 )"),
    ("variable x  x 6 !", "use 6 x !"),
    ("5 value v  6 v !", "use to v"),
    ("5 value v  v @", "use v without `@`"),
    ("variable x  1 +to x", "use x +!"),
    (": sq dup * ;  3 sq execute", "use ' sq"),
    ("variable c  5 c!", "did you mean c !?"),
]
HABITS = [
    ("1 2 != .", "did you mean <>?"),
    (": f 5 0 do end ;", "the open `do` ends with `loop`"),
    ("// note", "for a comment, use \\"),
    (": f # note\n;", "for a comment, use \\"),
    ('print("hello there")', 'use ." hello there"'),
    (": sq dup * ;  sq(3)", "use 3 sq"),
    (": f {: n :} n-1 ;", "use n 1 -"),
    ("variable x  x++", "use 1 x +!"),
    ("variable x  x = 5", "use 5 x !"),
    ("x = 5", "use 5 value x"),
    ("(1 + 2) * 3", "1 2 + 3 *"),
    ("for i in range(10):", "use 10 0 do i . loop"),
    ("'hello' type", 'use s" text"'),
]
WHEREABOUTS = [
    (": main helper ;\n: helper ;", "defined before it is used", "main.fs:2:3: note"),
    (": area ( w h -- n ) w h * ;", "use {: w h :}"),
    ("5 y !", "with variable y"),
    ("vocabulary v also v definitions : zork ; previous zork", "it is in the vocabulary v,", "use also v"),
    ("dip", "require combinators.fs defines it"),
    ("T{", "require ttester.fs defines it"),
    ("py: gcd", "require python.fs defines it"),
    ("include prat.fs", "did you mean part.fs?"),
    ("require combinator.fs", "did you mean combinators.fs?"),
]


@pytest.mark.parametrize("row", [*UNCLOSED, *STATES, *STACKS, *HABITS, *WHEREABOUTS], ids=lambda row: row[0])
def test_a_mistake_is_explained(told, row):
    source, *pieces = row
    text = told(source)
    assert [piece for piece in pieces if piece not in text] == [], text


@pytest.mark.parametrize(
    ("source", "guess"),
    [
        *[("dpu", "dup"), ("fi", "if"), ("ovr", "over"), ("VARAIBLE", "variable"), ("imediat", "immediate")],
        *[(": total ; totl", "total"), (": sq ; sqq", "sq"), ("2dup+", "2dup +"), (":square", ": square")],
        *[
            (": f dup*;", "dup * ;"),
            ('."hello"', '." hello"'),
            (': f if."yes"', 'if ." yes"'),
            ("1,000", "1000"),
        ],
        *[(": f {: n :} n* ;", "n *"), (": f 0=if", "0= if"), ("dupswap", "dup swap"), (".5", "0.5e")],
    ],
)
def test_a_near_name_is_guessed(told, source, guess):
    assert f"; did you mean {guess}? (-13)" in told(source)


@pytest.mark.parametrize("name", ["foo", "count-words", "factorial", "t", "merge-sort"])
def test_a_name_that_is_simply_unknown_gets_no_guess(told, name):
    assert f"undefined word: {name} (-13)" in told(f"\\ : {name} ;\n{name}")


@pytest.mark.parametrize("opening", ["( open", "0 [if]", ": g 1", "]"])
def test_an_included_file_is_told_what_it_leaves_open(told, opening):
    assert told("include part.fs", f"\n{opening}\n").startswith("part.fs:2:")


@pytest.mark.parametrize(
    "source",
    [
        ": f 1 >r i r> 2drop ;",
        ": f 3 0 do 3 0 do [: 2 0 do i loop ;] j loop loop ;  : g 3 for i next ;",
        ": f {: count :} create count , does> count ;",
        ": f {: a :} [: {: a :} a ;] [[: 1 ;]] a ;",
        ": f ( a comment\n of two lines ) ;  ( : old ;\n)",
        ': f ." the rest of the line\n;',
        ": define\n  : postpone dup ;",
        ": f [ include part.fs ] ;  true [if] include part.fs [then]",
        "warnings off  : f i ;",
        "here x@ drop  1 here x!",
    ],
)
def test_a_correct_program_is_told_nothing(told, source):
    assert told(source) == ""


@pytest.mark.parametrize(
    ("source", "callers"),
    [
        (": f 1 1 / drop $10 0 / ; f", ["f (main.fs:1:22)"]),
        (
            ": g [: 2 0 mod ;] execute ;\n: h 0 if g then ( g ) g ; h",
            ["g (main.fs:1:12)", "g (main.fs:1:19)", "h (main.fs:2:23)"],
        ),
        (": m postpone / ; immediate\n: f 1 0 m . ; f", ["f (main.fs:2:9)"]),
        (": mk create 0 , does> @ 1 swap / ; mk z z", ["part of mk (main.fs:1:32)"]),
        (":noname 1 ; drop\n:noname 1 0 / ; execute", ["a nameless definition (main.fs:2:13)"]),
        (': f [\'] / drop true abort" no" ; f', ["f (main.fs:1:21)"]),
        (": def : 0 ]] literal @ ; [[ ;\ndef bad\nbad\n: g 1 @ ;", ["bad (main.fs:2:5)"]),
    ],
)
def test_a_caller_is_placed_at_its_call(told, source, callers):
    rows = [row for row in told(source).splitlines() if row.endswith(")") and row.startswith("  ")]
    assert len(rows) == len(callers) and all(map(str.endswith, rows, callers)), rows


PIECES = r"""
    : ; : f f x if else then do loop i [ ] [: ;] [[: ( ) \ ." s" " ' ['] {: :} << # = 1 2.5 3e f+ + . to ! @
    variable constant char include x=1 (1 é
"""


def test_no_text_breaks_the_search_for_a_hint():
    pieces = [*PIECES.split(), *"\n\n\n"]
    chance = random.Random(1)
    with Forth(
        stdin=io.StringIO(), stdout=io.StringIO(), stderr=io.StringIO(), jit="off", timeout=60
    ) as forth:
        reports = 0
        for _ in range(300):
            text = "".join(chance.choice(pieces) + chance.choice(["", " ", " ", " "]) for _ in range(6))
            with suppress(ForthError):
                forth.evaluate("[")
                reports += 1
                forth.evaluate(text)
                reports -= 1
        assert reports > 200


@pytest.mark.parametrize("line", [-(2**63), -2, 0, 2, 2**63 - 1])
@pytest.mark.parametrize("mistake", ["drop", "dpu", "0 @", ": f then", ": f if ;", "1e .", "[']"])
def test_a_wild_line_number_still_gets_a_report(line, mistake):
    with Forth(stderr=io.StringIO()) as forth:
        forth.evaluate('s" pyforth-internals" environment? drop >order')
        with pytest.raises(ForthError, match="error: "):
            forth.evaluate(f"{line} source-line !  {mistake} zork")
