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
APPLY = ": apply ( n {n -- n} -- n ) execute ;  "
HOOK = "defer hook ( n -- )  "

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
    # Looser dashes.
    (": w ( n - n ) dup ;", "declared ( n - n )"),
    (": w ( n1 - n2 ) drop ;", "inferred ( x -- )"),
    (": w ( a b - sum ) 2dup + ;", "declared ( a b - sum )"),
    (": w ( list - ) ;", "declared ( list - )"),
    (": w ( - ) 1 ;", "inferred ( -- x )"),
    (": w ( n -> square ) dup dup * ;", "declared ( n -> square )"),
    (": w ( n --> n ) dup ;", "declared ( n --> n )"),
    (": w ( n--n ) dup ;", "declared ( n--n )"),
    (": w ( a b --c ) ;", "declared ( a b --c )"),
    (": w ( n-- ) ;", "declared ( n-- )"),
    (": w ( - ) ( F: r - r ) fdup ;", "( F: r -- r r )"),
    # The known part of a word that throws or runs something unknown.
    (
        ": w ( xt -- ) swap execute ;",
        "it takes 2 cells before it throws, or runs code whose effect is not known",
    ),
    (": w ( n -- ) v @ if + . abort then drop ;", "it takes 2 cells before it throws"),
    (": w ( n xt -- ) ?dup if execute then ;", "inferred ( x x -- x ) or ..."),
    (": w ( i*x xt -- j*x ) nip execute ;", "it takes 2 cells before"),
    (": w ( i*x xt -- j*x ) catch ;", "it leaves 1 cell on top of the results of the code that it runs"),
    (": w ( i*x flag xt -- j*x ) swap if execute then ;", "inferred ( x x -- x ) or ..."),
    (": w ( n -- x true | false ) + find-it ;", "inferred ( x x -- x ) or ( x x -- x x )"),
    (": w ( n -- ) ( F: i*r -- ) fdepth . ;", "inferred ( x -- x )"),
    (": w ( x -- ) postpone if drop ; immediate", "while compiling"),
    (": w ( n -- x true | false ) find-it dup ;", "( x -- x x x )"),
    (": w ( n -- n | 0 ) begin dup while dup 1- repeat ;", "grows by 1 each time round a loop"),
    (": w ( x -- x | ) dup postpone ?dup postpone if ; immediate", "while compiling"),
    (": w ( n -- n | 0 ) drop ;", "inferred ( x -- )"),
    (": w ( n -- x1 ... xn n ) + dup 0 ?do i swap loop ;", "declared ( n -- x1 ... xn n )"),
    (': w ( "name" -- ) drop : ;', "inferred ( x -- )"),
    (": w ( u -- x ) pick dup ;", "inferred ( x -- x x )"),
    (": w ( $addr -- ) 2drop ;", "inferred ( x x -- )"),
    # The effects of quotations.
    (": w ( n { n -- n } -- n ) execute dup ;", "inferred ( x x -- x x )"),
    (": w ( n {n -- n} -- n ) 0 swap dip ;", "inferred ( x x -- x x )"),
    (": w ( u {n -- } -- ) swap 0 ?do i over execute loop ;", "inferred ( x x -- x )"),
    (": w ( u {-- n} -- ) times ;", "each time round the loop in times"),
    (": w ( n {n -- n} -- n ) {: f :} dup if 1- f recurse f execute dup then ;", "w does not match"),
    (": w ( {F: r -- r} -- ) 1e execute ;", "( F: -- r )"),
    (": w ( -- xt ) [[: ( n {n --} -- n ) execute ;]] ;", "inferred ( x x -- )"),
    (APPLY + ": w [: dup ;] apply ;", "w gives apply a quotation that does not fit\n  declared {n -- n}\n"),
    (APPLY + ": w ['] swap apply ;", "inferred ( x x -- x x )"),
    (APPLY + ": w [: dup if drop then ;] apply ;", "inferred ( x -- x ) or ( x -- )"),
    (APPLY + ": w 1 ['] swap curry apply ;", "inferred ( x -- x x )"),
    (APPLY + ": w << n >> 5 [[: n ;]] apply ;", "inferred ( -- x )"),
    (APPLY + ": w if ['] 1+ else ['] drop then apply ;", "inferred ( x -- )"),
    (APPLY + ": w ['] 2* [: dup ;] swap >r apply r> ;", "inferred ( x -- x x )"),
    (APPLY + ": via apply ;  : w ['] dup via ;", "w gives apply a quotation"),
    (APPLY + ": w ( n {n --} -- ) apply ;", "inferred ( x -- )"),
    (APPLY + ": w ( n -- ) v @ apply ;", "w does not match"),
    (": w ( n -- {n -- n} ) << n >> [[: n ;]] ;", "w leaves a quotation that does not fit"),
    (": make ( -- {n --} ) ['] . ;  : w ( n -- n ) make execute ;", "inferred ( x -- )"),
    (": give ( {{-- n} --} -- ) ['] noop swap execute ;", "give gives {{-- n} --} a quotation"),
    (": give ( {{-- n} --} -- ) ['] true swap execute ;  : w ['] execute give ;", "inferred ( x -- x )"),
    # Deferred words.
    (HOOK + ": w ( n -- n ) hook ;", "inferred ( x -- )"),
    (HOOK + ": w ( n -- n ) ['] hook execute ;", "inferred ( x -- )"),
    (HOOK + "' dup is hook", "`is` gives hook an action that does not match its stack comment"),
    (HOOK + ":noname 2drop ; to hook", "declared ( n -- )\n  inferred ( x x -- )"),
    (HOOK + ": w ['] noop is hook ;", "w gives hook an action"),
    (HOOK + ": set is hook ;  : w ['] noop set ;", "w gives hook an action"),
    (HOOK + "defer other ( -- )  ' other is hook", "inferred ( -- )"),
    ("action-of type  ' drop is type  is type", "`is` gives type an action"),
    ("defer map1 ( n {n -- n} -- n )  : w ['] drop map1 ;", "w gives map1 a quotation"),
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
    ": w ( a - b ) - ;",
    ": w ( n - count of items ) drop ;",
    ": w ( x y - coordinates ) 2drop ;",
    ": w ( helper - not used ) 2drop ;",
    ": w ( 0 - 255 ) drop ;",
    ": w ( screen -> buffer ) 1 ;",
    ": w ( well--perhaps not ) 1 ;",
    ": w ( n - x true ) ( n - false ) find-it ;",
    ": w ( n - x true ; n - false ) find-it ;",
    ": w ( n -- n ) ( a - b ) 1+ ;",
    ": w ( n -- x | ) + + ;",
    ": w ( x -- | x ) postpone ?dup postpone if ; immediate",
    ": w ( -- | ) 1 ;",
    ": w ( a b -- a n | 0 ) dup if 1+ then ;",
    ": w ( a b -- 0 | n b ) dup 0= if nip then ;",
    ": w ( n -- n | then a remark ) ;",
    ": w ( -- r true | false ) v @ dup if 1e then ;",
    ": w ( -- n | 0 ) v @ if 1 then  v @ if drop then  0 ;",
    ": macro parse-name 2drop :noname ;  macro if ( -- addr ) ; drop",
    ": w ( i*x -- j*x ) swap execute 1 ;",
    ": w ( ... xt -- ... ) nip execute 1 ;",
    ": w ( i*x n xt -- j*x ) >r 0 ?do drop loop r> execute ;",
    ": w ( i*x n -- j*x ) roll dup ;",
    ": w ( i*x xt -- j*x ) begin dup >r execute r> swap until drop ;",
    ": w ( n -- ) v @ if 1 then  v @ if + then  v @ execute ;",
    ": w ( n -- n ) v @ if 1 then  v @ if v @ execute then ;",
    ": w ( x -- ) state @ if postpone drop else drop then ; immediate",
    ": w ( 0 A {0 -- 1} -- 1 A ) dip ;  : caller ( -- a b ) 1 ['] true w ;",
    ": w ( i*x x {i*x -- j*x} -- j*x x ) dip ;  : caller ( -- a b ) 1 ['] true w ;",
    ": w ( {a -- b} {b -- c} -- {a -- c} ) compose ;",
    ": w ( A -- {-- A} ) mono ;",
    ": w ( addr u {x --} -- ) each ;",
    ": w ( str {str -- n} -- n ) execute ;  : caller ( addr u -- n ) ['] nip w ;",
    ": w ( x {x -- y} -- y ) execute ;  : caller ( n -- n ) s>f [: fdup f* ;] w f>s ;",
    APPLY + ": w ( n -- n ) [: abort ;] apply  ['] noop apply  v @ apply  1 ['] + curry apply ;",
    APPLY + ": w ( n {n -- n} -- n ) tuck apply swap apply ;",
    "marker gone  " + APPLY + "gone  marker gone  : apply execute ;  : w ['] dup apply ;",
    HOOK + "' . is hook  ' abort is hook  ' execute is hook  : w ( n -- ) hook ;  ' w is hook",
    "defer hook\n( a -- b is how comments look )  : w ( -- ) hook ;",
    "defer hook ( -- = the printer )  ' type is hook",
    "defer hook ( i*x n -- j*x )  ' dup is hook  : w ( -- ) 1 hook ;",
    "defer hook ( str -- )  ' type is hook  : w ( addr u -- ) hook ;",
    "defer hook ( x -- y )  ' fsqrt is hook  : w ( -- ) 2e hook f. ;",
    "defer hook ( -- x )  : w ( F: -- r ) hook ;",
    "defer hook ( n -- ) ( R: -- n )  ' noop is hook",
    "0 value level ( n -- )  5 to level",
]


@pytest.fixture(scope="module")
def check():
    """Gives the text of each finding in some source, and then forgets that source."""
    with Forth() as forth:
        checker, findings = forth._vm.part(Checker), []
        checker.start(findings.append)
        forth.evaluate(PRELUDE)

        def run(source):
            findings.clear()
            forth.evaluate(f"marker start  {source}")
            forth.evaluate("start")
            return list(map(str, findings))

        yield run


def reported(done):
    return re.findall(r": check: (\S+)", done.stderr)


@pytest.mark.parametrize(("source", "words"), WRONG)
def test_reports(source, words, check):
    (text,) = check(source)
    assert words in text


@pytest.mark.parametrize("source", RIGHT)
def test_gives_no_false_alarm(source, check):
    assert check(source) == []


def test_accepts_the_styles_that_people_use():
    done = pyforth("--check", ROOT / "tests/forth/support/comment-styles.fs")
    assert (done.returncode, done.stderr) == (0, "")


def test_catches_most_stray_dups_and_drops():
    caught = [is_caught for _, is_caught, is_checkable in measure(seed=1, count=200) if is_checkable]
    assert len(caught) > 150
    assert sum(caught) > 0.9 * len(caught)


def test_findings_and_counts_come_as_data(capfd):
    with Forth() as forth:
        checker, findings = forth._vm.part(Checker), []
        checker.start(findings.append)
        forth.define("hosted", max, "a b -- c")
        forth.evaluate(
            ": fine ( a b -- c ) hosted ;  : bare ;  : open ( xt -- ) execute ;\n: w ( a -- b ) hosted ;"
        )
        assert checker.counts == (3, 2)
    ((place, headline, details),) = findings
    assert (place.line, place.column, place.length, headline) == (
        2,
        3,
        1,
        "w does not match its stack comment",
    )
    assert details == ("declared ( a -- b )", "inferred ( x x -- x )")
    assert capfd.readouterr().err == ""


def test_effect_does_not_rely_on_comments():
    done = pyforth("--check", "-e", APPLY + HOOK + "' apply .effect  ' hook .effect  ' hook .signature")
    assert (done.returncode, done.stdout) == (0, "( ? ) ( ? ) ( ? ) ")


def test_runs_the_file_and_fails_even_after_bye(tmp_path):
    (tmp_path / "main.fs").write_text("1 .\n: w ( -- ) 1 , 2 ;\n2 . bye")
    done = pyforth("--check", "main.fs", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "1 2 ")
    assert done.stderr.startswith("main.fs:2:3: check: w does not match its stack comment\n")


def test_system_checks_clean(capfd):
    """Its words are in the image already, so they are found by their headers."""
    with Forth() as forth:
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


@pytest.mark.parametrize(
    ("name", "folder", "arguments", "faults"),
    [
        # The first takes a character too, and the second leaves a list.
        ("mal/impls/forth", "", "stepA_mal.fs", ["`is`", "mk-args-list"]),
        ("gbforth", "", "gbforth.fs examples/sokoban/sokoban.fs o.gb", ["new-maze"]),  # It leaves no address.
        ("garbage-collection", "", "test-gc.fs -e bye", ["a>"]),  # It leaves a flag.
        ("sudoku", "", "sudoku3.fs -e bye", []),
        ("preForth", "preForth", "seedForth-tokenizer.fs seedForthDemo.seedsource -e bye", []),
        ("swapforth", "j1a", "cross.fs basewords.fs nuc.fs", []),
    ],
)
def test_applications_give_no_false_alarm(name, folder, arguments, faults, tmp_path):
    root = copy_of(name, tmp_path) / folder
    done = pyforth("--check", *arguments.split(), cwd=root, env={"GBFORTH_PATH": "lib"})
    assert ": error:" not in done.stderr
    assert reported(done) == faults


# In each of these the comment and the code do differ.
FFL_FAULTS = """bcn-cell! dom-write-pi gmo-read gmo-read-header gmo-read-msg
    gzi-new hci-set md5+f md5+g md5+h md5+i nfe-close nfe-visit++
    rgx-scan-backslash spf+convert-unsigned spf-scientific spf-signed str-dequeue-char tis-pntr?!
    zif-do-extra"""


def test_foundation_library_gives_no_false_alarm(tmp_path):
    root = copy_of("ffl", tmp_path)
    modules = sorted(path.name for path in (root / "ffl").glob("*.fs") if path.name != "make.fs")
    done = pyforth("--check", "-e", " ".join(f"include ffl/{name}" for name in modules), cwd=root)
    assert ": error:" not in done.stderr
    assert sorted(reported(done)) == FFL_FAULTS.split()
