"""`pyforth --check`: what it reports, what it passes over, and what it finds in real programs."""

import re

import pytest
from bench.mutate_effects import measure
from outside import copy_of, gforth_folder
from support import ROOT, pyforth

from pyforth import Forth
from pyforth.effects.check import Checker
from pyforth.machine import dictionary
from pyforth.machine import layout as at
from pyforth.primitives.control import CALL
from pyforth.threads import thread

PRELUDE = "require combinators.fs  variable v  : find-it ( n -- x true | false ) dup if true then ;\n"

WRONG = [
    (": w ( a b -- c ) 2dup + ;", "declared ( a b -- c )\n  inferred ( x x -- x x x )"),
    (": w ( a -- a ) over drop ;", "inferred ( x x -- x x )"),
    (": w ( n -- n ) s>d ;", "inferred ( x -- x x )"),
    (": w ( d -- n ) ;", "inferred ( x x -- x x )"),
    (": w ( -- ) 1e ;", "inferred ( -- ) ( F: -- r )"),
    (": w ( n -- n ) dup 0< if drop then ;", "paths meet at `then`, with depths 0 and 1"),
    (": w ( n n -- ) if 1 . then dup if drop then ;", "at `then` number 2, with depths 0 and 1"),
    (": w ( n -- n ) ?dup if 1+ else 0 then dup if dup then ;", "at `then` number 2, with depths 1 and 2"),
    (": w ( F: r -- r ) fdup f0< if fdrop then ;", "with float stack depths 0 and 1"),
    (": w ( n -- n ) case 1 of 2 endof 2 of endof dup endcase ;", "paths meet at `endcase`"),
    (": w ( n -- n ) dup 0< if drop exit then 1+ ;", "depths 0, at `exit`, and 1, at the end"),
    (": w ( x -- x ) ?dup ;", "paths meet after ?dup, with depths 1 and 2"),
    (": w ( n -- ) find-it if then ;", "paths meet after find-it"),
    (": w ( n -- ) 0 do i loop ;", "the stack grows by 1 each time round a loop"),
    (": w ( -- ) begin drop again ;", "the stack shrinks by 1 each time round a loop"),
    (": w ( addr u -- ) [: dup . ;] each ;", "each time round the loop in each"),
    (": w ( n -- ) dup if dup 1- recurse else drop then ;", "grows by 1 with each recursion"),
    (": w ( n -- ) 0 do i 5 = if exit then loop ;", "`exit` needs `unloop`"),
    (": w >r ;", "return stack unbalanced\n  it has 1 cell too many at the end"),
    (": w ( i*x xt -- j*x ) execute r> drop ;", "1 cell too few"),
    (": w ( n -- ) create , does> ( -- x ) dup @ ;", "the does> part in w"),
    (": w ( n -- xt ) << n >> [[: ( -- n ) n n ;]] ;", "a closure in w"),
    (": w ( -- xt ) [: ( a -- b ) dup ;] ;", "a quotation in w"),
    (":noname ( a -- ) ; drop", "a nameless definition"),
    (": w {: a b -- c :} a b ;", "declared {: a b -- c :}"),
    (": w ( a\n b -- c = Add them ) ;", "declared ( a b -- c = Add them )"),
    (": w ( x -- ) postpone if ;", "inferred ( x -- x )"),
    (": w ( x -- ) postpone if 1 ; immediate", "while compiling"),
    (": w ( a b -- d ) + ;", "inferred ( x x -- x )"),
    (': w ( "name" -- ) drop ;', "inferred ( x -- )"),
    (": w ( n -- n ) s>f ;", "inferred ( x -- ) ( F: -- r )"),
    (": w ( F: r -- r ) f>s ;", "inferred ( -- x ) ( F: r -- )"),
    (": w ( x -- x^2 ) fdup fdup f* ;", "( F: r -- r r )"),
    (": w ( n -- ) ( FS: x -- y ) s>f ;", "( F: -- r )"),
    (": w ( r1 r2 -- r3 ) f+ fdup ;", "inferred ( -- ) ( F: r r -- r r )"),
    (": w ( d m y -- n ) + ;", "declared ( d m y -- n )"),
    (": w ( str -- str ) drop ;", "declared ( str -- str )"),
    (": w ( a, b -- a+b ) 2dup + ;", "declared ( a, b -- a+b )"),
    (": w ( stack: n -- t/f ) drop ;", "declared ( stack: n -- t/f )"),
    (': w ( n "name" -- ; run: -- addr ) create ;', "inferred ( x -- x )"),
    (": w ( n -- n ) 3 and case 0 of 1 endof 1 of 2 endof 2 of 3 endof endcase ;", "at `endcase`"),
    (": w ( -- c ) char state @ if dup dup postpone literal then ; immediate", "while compiling"),
    (": w ( -- ) 1 ;  : caller ( -- ) w ;", "w does not match"),
]

RIGHT = [
    ": w ( ud1 d2 -- ) 2drop 2drop ;",
    ": w ( a b c d -- e ) + + + ;",
    ": w ( a b -- a*b ) * ;",
    ": w ( a b -- a + b ) + ;",
    ': w ( n "<spaces>name" -- ; -- addr ) create , ;',
    ": w ( n <name> -- ) constant ;",
    ": w ( n -- ) ( F: -- r ) s>f ;",
    ": w ( F: r -- ; -- n = Round it ) f>s ;",
    ": w ( r1 r2 -- r3 ) f+ ;",
    ": w ( a b -- Move a to b ) 2drop ;",
    ": w ( this word has no effect ) 1 ;",
    ": w ( -- orig ) postpone if ;",
    ": w {: a b -- :} a b + ;",
    ": w ( x1 .. xn n -- ) 0 do drop loop ;",
    ": w ( xt -- ) execute 1 ;",
    ": w ( -- a b c ) 3 0 do i loop ;",
    ": w ( -- ) 1000 0 do i loop  1000 0 do drop loop ;",
    ": w ( u -- ) 0 swap begin 10 /mod swap 48 + swap dup 0= until drop  begin ?dup while emit repeat ;",
    ": w ( -- ) v @ if 1 then  v @ if drop then ;",
    ": w ( n -- ) find-it begin while 1- find-it repeat ;",
    ": w ( n -- x ) find-it drop ;",
    ": w ( n -- n ) dup 0< if drop v @ throw then ;",
    ": w ( n -- ) dup 0= if bye then . ;",
    ': w ( c-addr -- xt ) find 0= abort" no" ;',
    ": w ( x -- ) postpone if ; immediate",
    ": w ( -- x ) postpone literal ; immediate",
    ": out ( R: addr -- ) r> drop ;  : w ( n -- n ) dup if out then 1+ ;",
    ": w ( n -- ) create , does> ( -- x ) @ ;",
    ": w ( n -- ) create , does> ( addr -- x ) @ ;",
    ": w ( n -- xt ) << n >> [[: ( a -- b ) dup if 1- recurse then n + ;]] ;",
    ": w ( -- ) [: 1 throw ;] [: drop ;] recover ;",
]


def check(source, capfd):
    with Forth(jit="off") as forth:
        checker = forth._vm.part(Checker)
        checker.start()
        forth.evaluate(PRELUDE + source)
        return checker.problems, capfd.readouterr().err


def reported(done):
    return re.findall(r": check: (\S+)", done.stderr)


@pytest.mark.parametrize(("source", "words"), WRONG)
def test_reports(source, words, capfd):
    problems, text = check(source, capfd)
    assert problems == 1, text
    assert words in text


@pytest.mark.parametrize("source", RIGHT)
def test_gives_no_false_alarm(source, capfd):
    assert check(source, capfd) == (0, "")


def test_accepts_the_styles_that_people_use():
    done = pyforth("--check", ROOT / "tests/forth/support/comment-styles.fs")
    assert (done.returncode, done.stderr) == (0, "")


def test_catches_most_stray_dups_and_drops():
    caught = [is_caught for _, is_caught, is_checkable in measure(seed=1, count=200) if is_checkable]
    assert len(caught) > 150
    assert sum(caught) > 0.85 * len(caught)


def test_runs_the_file_and_fails_even_after_bye(tmp_path):
    (tmp_path / "main.fs").write_text("1 .\n: w ( -- ) 1 , 2 ;\n2 . bye")
    done = pyforth("--check", "main.fs", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "1 2 ")
    assert done.stderr.startswith("main.fs:2:3: check: w does not match its stack comment\n")


def test_system_checks_clean(capfd):
    """Its words are in the image already, so they are found by their headers."""
    with Forth(jit="off") as forth:
        vm = forth._vm
        checker = vm.part(Checker)
        lists = dictionary.chain(vm, vm.fetch(at.WORDLISTS), at.OLDER_WORDLIST)
        xts = {vm.fetch(nt + at.XT) for wordlist in lists for nt in dictionary.words_in(vm, wordlist)}
        definitions = sorted(xt for xt in xts if vm.fetch(xt) == CALL and thread.header_of(vm, xt))
        for xt in definitions:
            checker.check(xt, 0)
        assert len(definitions) > 700
        assert checker.problems == 0, capfd.readouterr().err


@pytest.mark.parametrize(
    "path",
    sorted([*ROOT.glob("pyforth/forth/lib/*.fs"), *ROOT.glob("docs/examples/*.fs")]),
    ids=lambda path: path.name,
)
def test_libraries_and_examples_check_clean(path):
    done = pyforth("--check", path)
    assert (done.returncode, done.stderr) == (0, "")


def test_coremark_gives_no_false_alarm(tmp_path):
    """The one report is right: that word leaves a cell too many if the list benchmark is switched off."""
    assert reported(pyforth("--check", "coremark.f", cwd=copy_of("forth_coremark", tmp_path))) == ["blksizes"]


@pytest.mark.parametrize(
    ("name", "faults"),
    [
        ("bubble.fs", ["bubble", "bubble-with-flag"]),  # Each leaves a stray 1.
        ("gray.fs", []),
        ("oof.fs", ["^*@"]),  # It takes an index as well.
        ("sokoban.fs", ["new-maze"]),  # It leaves no address.
        ("tt.fs", []),
    ],
)
def test_gforth_programs_give_no_false_alarm(name, faults):
    done = pyforth("--check", name, cwd=gforth_folder())
    assert ": error:" not in done.stderr
    assert reported(done) == faults


# In each of these the comment and the code do differ.
FFL_FAULTS = """bcn-cell! dom-write-pi gzi-new hci-set md5+f md5+g md5+h md5+i nfe-close nfe-visit++
    rgx-scan-backslash spf+convert-unsigned spf-scientific spf-signed str-dequeue-char tis-pntr?!
    zif-do-extra"""


def test_foundation_library_gives_no_false_alarm(tmp_path):
    root = copy_of("ffl", tmp_path)
    modules = sorted(path.name for path in (root / "ffl").glob("*.fs") if path.name != "make.fs")
    done = pyforth("--check", "-e", " ".join(f"include ffl/{name}" for name in modules), cwd=root)
    assert ": error:" not in done.stderr
    assert sorted(reported(done)) == FFL_FAULTS.split()
