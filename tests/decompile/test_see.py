"""`see` prints source that compiles back to the same thread."""

import random

import pytest
from machines import Bare
from support import pyforth, rounds

from pyforth.decompile import phrases
from pyforth.decompile.see import see
from pyforth.decompile.text import xt_label
from pyforth.machine import dictionary
from pyforth.machine import layout as at
from pyforth.machine.throws import Fault, Throw
from pyforth.primitives.control import CALL
from pyforth.threads import thread

PRELUDE = """
warnings off  : word1 ;  : now ; immediate  3 constant three  0 value v  1. 2value 2v  1e fvalue fv
defer later  variable x  : maker create , does> @ ;  5 maker five
"""


@pytest.fixture
def forth():
    forth = Bare()
    forth.run(PRELUDE)
    return forth


def cells_of(vm, xt):
    """A definition's traits and thread, with each address inside it made relative."""
    end = vm.fetch(xt + at.AUX)
    cells = (vm.fetch(address) for address in [xt + at.TRAITS, *range(xt + at.BODY, end, at.CELL)])
    return [("+", x - xt) if xt <= x <= end and x != 0xFFFF else x for x in cells]  # That is a mask.


def round_trip(forth, source):
    """Define f from the source and again from what `see` prints. Give that, on one line."""
    first = forth.value(f"{source}  ' f")
    shown = forth.run("see f")
    second = forth.value(f"{shown}  ' f")
    assert second != first
    assert cells_of(forth.vm, second) == cells_of(forth.vm, first), f"{source}\n{shown}"
    return " ".join(shown.split())


@pytest.mark.parametrize(
    "body",
    [
        "",
        "dup if 1 else 2 then",
        "if if exit then else then",
        "begin dup while 1- repeat begin until begin again",
        "begin 1 while 2 while 3 repeat 4 else 5 then",
        "begin 1 while 2 until 3 then",
        "if begin again then",
        "ahead 1 then",
        "ahead begin 1 [ 1 cs-roll ] then until",
        "if 1 if 2 [ 1 cs-roll ] then 3 then",
        "begin 1 begin 2 [ 1 cs-roll ] until 3 until",
        "10 0 do i if leave then 2 0 ?do j unloop exit 2 +loop loop",
        "0 +do loop 0 u+do loop 0 -do 1 -loop",
        "case 1 of 2 endof dup 3 < if 4 endof 5 endcase",
        "case endcase",
        's" text" ."  spaced " c" counted" abort" no" s" "',
        r's\" a\"b\n\\\x01\xff" s\" \t" type s" é\"',
        "-1 9223372036854775807 -9223372036854775808 5. -170141183460469231731687303715884105728.",
        "1.5e0 -0e0 1e100 5e-324 [ 1e 0e f/ ] fliteral [ 0e 0e f/ fabs ] fliteral",
        "['] dup ['] if ['] five postpone dup postpone if postpone now postpone s\" [ ' s\" compile, ]",
        "three v to v +to v to 2v to fv is later action-of later later x five word1",
        "{: a d: b f: c | e d: g f: h :} a b c to e to g to h +to a",
        "{: a :} if {: b :} b exit then begin {: c :} c while {: d :} repeat a",
        "{: a :} {: a :} a",
        "[: 1 [: recurse ;] {: a :} a ;] recurse",
        "<< a d: b | c >> [[: a to c [[: +to a recurse ;]] ;]] {{ e }} e",
        "create , does> @ does> drop",
        "1 0 const-does> 1+",
        "case dup ?of 1 contof 2 of 3 endof 4 next-case case 1 of contof endcase",
        "try 1 iferror 2 then endtry try restore endtry try 3 endtry-iferror 4 else 5 then",
        "1 >r 2 0 do try try i {: a :} restore endtry iferror then endtry loop rdrop",
        "mem+do mem-do i if leave then loop loop",
        "begin 1 if leave then done ?do leave done unloop",
        "begin {: a :} a until a begin {: b :} b while repeat b",
        "scope {: a :} a endscope",
        "{: a c: b xt: c w^ d f^ e | d^ g :} b to b c action-of c to c d e g",
        "{: | a[ #16 ] :} {: b[ #3 ] :} a[ b[",
        'f>r fr@ fr> warning" careful"',
        "recursive [: f ;]",
        "recursive ['] f",
        "[ [: 1 ;] ] literal [ [: 2 ;] compile, ]",
        "_i64 _f64 drop fdrop [: _ptr @ ;]",
    ],
)
def test_source_reads_back_as_written(forth, body):
    source = " ".join(f": f {body} ;".split())
    assert round_trip(forth, f": f {body} ;") == source


@pytest.mark.parametrize(
    ("base", "expected"), [(2, "1 %11111111 %-11"), (16, "1 $FF -3"), (36, "1 #255 -3"), (7, "1 #255 -3")]
)
def test_literals_read_back_in_any_base(forth, base, expected):
    shown = round_trip(forth, f"decimal : f 1 255 -3 300. 2.5e ;  #{base} base !")
    assert shown.startswith(f": f {expected} ")


def test_a_number_that_is_also_a_name_gets_a_prefix(forth):
    assert round_trip(forth, ": 7 8 ;  : f #7 7 ;") == ": f #7 7 ;"


@pytest.mark.parametrize(
    "source",
    [
        ": w 1 ; immediate",
        "-5 constant w",
        "7 value w",
        "variable w",
        "create w",
        "create w 1 , 2 , 3 c,",
        "create w 8000 allot",
        "defer w",
        "defer w ' dup is w",
        "defer w [: 1 + ;] is w",
        "1 2 2constant w",
        "1 2 2value w",
        "2.5e0 fconstant w",
        "2.5e0 fvalue w",
        "24 0 +field w drop",
        "marker w",
        "vocabulary w",
        "synonym w if",
        "' dup alias w immediate",
        "[: 1 ;] alias w",
        "create w 5 , does> @ 1+ ;",
        "' dup [: 1 ;] interpret/compile: w",
        ": w 1 ; compsem: 2 ;",
        ": w 1 ; ' dup set-compsem",
    ],
)
def test_every_kind_of_word(forth, source):
    assert forth.run(f"{source}  see w").split() == source.split()


def test_assertions_show_as_written(forth):
    source = ": f assert( 1 ) assert0( if 1 else 2 then ) ;"
    assert forth.run(f"{source}  see f").split() == source.split()


def test_a_child_names_its_maker(forth):
    assert forth.run("see five") == "\\ made by maker\ncreate five 5 ,\ndoes> @ ;\n"


def test_a_primitive_shows_its_effect(forth):
    assert forth.run("see dup") == "\\ dup ( x -- x x ) is a primitive\n"


def test_long_definitions_are_indented(forth):
    filler = "word1 " * 10
    shown = forth.run(f": f dup if {filler} else 1 0 do i drop loop then {filler} ;  see f")
    assert shown == f": f\n  dup if\n    {filler[:-1]}\n  else\n    1 0 do i drop loop\n  then\n  {filler};\n"


def _is_reachable(vm, xt):
    """Does the search order find every word that the definition names?"""
    for item in thread.items(vm, xt):
        named = item.operands[0] if item.name == "(xt)" else phrases.called(item)
        nt = thread.header_of(vm, named) if named else 0
        if nt and dictionary.find(vm, dictionary.name_bytes(vm, nt), dictionary.search_order(vm)) != nt:
            return False
        if named and not nt and item.name == "(xt)":
            return False
        if "block" in item.primitive.operands and not _is_reachable(vm, item.nested):
            return False
    return True


def test_the_systems_own_words_compile_back():
    forth = Bare()
    vm = forth.vm
    forth.run('warnings off  s" pyforth-internals" environment? drop >order')
    headers = [nt for wid in (at.FORTH_WORDLIST, at.INTERNAL_WORDLIST) for nt in dictionary.words_in(vm, wid)]
    colons = [(nt, xt) for nt in headers if vm.fetch(xt := vm.fetch(nt + at.XT)) == CALL]
    shown = {xt: see(vm, nt) for nt, xt in colons if thread.header_of(vm, xt) == nt}
    reachable = [xt for xt in shown if _is_reachable(vm, xt)]
    assert len(reachable) > 0.95 * len(shown)
    for xt in reachable:
        body = shown[xt].split(None, 2)[2].partition("\ncompiles:")[0]
        copy = forth.value(":noname " + body.removesuffix(" compile-only").removesuffix(" immediate"))
        assert cells_of(vm, copy) == cells_of(vm, xt), shown[xt]


_WORDS = [
    "dup",
    "+",
    "word1",
    "three",
    "five",
    "x",
    "v",
    "later",
    "exit",
    "recurse",
    "0",
    "-7",
    "12.",
    "1.25e",
]
_WORDS += ["['] dup", "to v", "+to v", "is later", "postpone if", "postpone dup", 'abort" d"']
_SHAPES = (
    "if _ then",
    "if _ else _ then",
    "ahead _ then",
    "begin _ until",
    "begin _ again",
    "begin _ while _ repeat",
    "begin _ while _ while _ repeat _ then",
    "begin _ while _ until _ else _ then",
    "do _ loop",
    "?do _ if leave then _ +loop",
    "case _ of _ endof _ of _ endof _ endcase",
    "[: _ ;]",
    "try _ iferror _ then _ endtry",
    "case _ ?of _ contof _ next-case",
    "{: a | b :} _ a to b",
    "{: d: c f: e :} c _ +to e",
    "<< p | q >> _ [[: p _ to q ;]]",
    's" a b" _ type',
    '." c"',
)


def _structured(chance, depth):
    words = []
    for _ in range(chance.randrange(4)):
        if depth and chance.random() < 0.6:
            shape = chance.choice(_SHAPES).split(" ")
            words += [_structured(chance, depth - 1) if word == "_" else word for word in shape]
        else:
            words.append(chance.choice(_WORDS))
    return " ".join(words)


def _tangled(chance):
    """Branches that are resolved in any order, so that they cross."""
    words, pending = [], []
    for remaining in reversed(range(24)):
        if pending and (len(pending) > remaining or chance.random() < 0.5):
            depth = chance.randrange(len(pending))
            words += [f"[ {depth} cs-roll ]", chance.choice(pending.pop(-1 - depth))]
        elif remaining:
            opener = chance.choice(["if", "ahead", "begin"])
            words.append(opener)
            pending.append(["until", "again"] if opener == "begin" else ["then"])
        words += ["dup"] * chance.randrange(2)
    return " ".join(words)


@pytest.mark.parametrize("seed", range(rounds(4)))
def test_random_programs_compile_back(forth, seed):
    chance = random.Random(seed)
    for _ in range(25):
        round_trip(forth, f": f {_structured(chance, 3)} ;")
        round_trip(forth, f": f {_tangled(chance)} ;")


def test_quotations_nest_deeper_than_python_recurses(forth):
    source = f": f {'[: ' * 1500}{';] ' * 1500};"
    assert round_trip(forth, source) == source


@pytest.mark.parametrize(
    "source",
    [": f 1 [ 5 , ] ;", ": f 1 2 ;  0 ' f >body !", ": f if then ;  8 ' f >body cell+ !"],
)
def test_a_damaged_thread_gets_a_message(source):
    done = pyforth("-e", f"{source}  see f")
    assert done.returncode == 1
    assert "is damaged" in done.stderr


def test_random_damage_is_shown_or_refused(forth):
    chance, vm = random.Random(1), forth.vm
    for _ in range(15):
        xt = forth.value(f": f {_structured(chance, 3)} 1 ;  ' f")
        addresses = range(xt + at.AUX, vm.fetch(xt + at.AUX), at.CELL)
        for address in addresses:
            kept = vm.fetch(address)
            vm.store(address, chance.choice([0, -1, xt, vm.fetch(chance.choice(addresses))]))
            assert len(xt_label(vm, xt, 20)) <= 20
            try:
                assert see(vm, thread.header_of(vm, xt)).startswith(": f")
            except Fault as fault:
                assert fault.code == Throw.INVALID_ADDRESS
            vm.store(address, kept)


def test_labels_name_xts_and_nothing_else(forth):
    vm = forth.vm
    chain = forth.value(": chain [: 1 ;] 5000 0 do ['] 1+ compose loop ;  chain")
    assert xt_label(vm, forth.value("' five"), 20) == "five"
    assert xt_label(vm, forth.value("4 ' + curry"), 20) == "[: 4 + ;]"
    assert xt_label(vm, forth.value("[: 100 200 300 400 ;]"), 12) == "[: 100 20..."
    assert xt_label(vm, chain, 20) == "[: ..."
    others = [0, -1, 1 << 62, at.DATA_SPACE, vm.end, vm.layout.closures - 8, chain + 8, forth.value("x")]
    assert [xt_label(vm, x, 20) for x in others] == [None] * len(others)
