"""Effect inference: its text, its size limits, and its agreement with what code does when it runs."""

import random

import pytest
from support import pyforth

from pyforth import Forth, ForthError
from pyforth.effects.operations import OPERATIONS
from pyforth.machine import layout as at
from pyforth.primitives import everything  # noqa: F401
from pyforth.primitives.declare import PRIMITIVES


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("' +", "( x x -- x )"),
        ("' true", "( -- bool )"),
        ('[: s" a" ;]', "( -- ptr i64 )"),
        (": sq dup * ;  [: _i64 sq ;]", "( i64 -- i64 )"),
        ("[: _ptr count ;]", "( ptr -- ptr i64 )"),
        ("[: _ptr _i64 cells + ;]", "( ptr i64 -- ptr )"),
        ("[: _ptr _ptr - ;]", "( ptr ptr -- i64 )"),
        ("[: _ptr @ ;]", "( ptr -- x )"),
        ("[: _bool _bool and invert ;]", "( bool bool -- bool )"),
        ("[: _ptr _bool if drop 0 then ;]", "( ptr bool -- x )"),
        ("[: _i64 {: a :} a a ;]", "( i64 -- i64 i64 )"),
        (": scale _i64 _f64 s>f f* ;  ' scale", "( i64 -- ) ( F: f64 -- f64 )"),
        (": adder << n >> [[: _i64 n + ;]] ;  1 adder", "( i64 -- x )"),
        ("' execute", "( ? )"),
        (": pair _a _b swap ;  ' pair", "( a b -- b a )"),
        (": pair _a _b swap ;  [: pair ;]", "( x x -- x x )"),
        (": pair _a _b swap ;  [: _b _a pair ;]", "( b a -- a b )"),
        (": pair _a _b swap ;  [: _ptr 1 pair over 0= pair ;]", "( ptr -- i64 bool ptr )"),
        (": pick1 _c _c _bool if drop else nip then ;  ' pick1", "( c c bool -- c )"),
        (": pick1 _c _c _bool if drop else nip then ;  [: 1 2 rot pick1 ;]", "( bool -- i64 )"),
        (": pick1 _c _c _bool if drop else nip then ;  [: 1 swap pick1 ;]", "( x bool -- x )"),
        (": next _a 1+ ;  ' next", "( a -- x )"),
        (": next _a 1+ ;  [: _ptr next ;]", "( ptr -- ptr )"),
        ("[: _str _str 2swap ;]", "( str str -- str str )"),
        ("[: _str _str drop nip swap ;]", "( str str -- ptr ptr )"),
        ("[: _str _str nip nip ;]", "( str str -- ptr i64 )"),
        ("[: _str swap ;]", "( str -- i64 ptr )"),
        ("[: _str + ;]", "( str -- ptr )"),
        ("[: _str _f64 2dup ;]", "( str -- str str ) ( F: f64 -- f64 )"),
        (": text _str ;  [: text 2dup ;]", "( str -- str str )"),
        (f"[: {'_c ' * 20} ;]", f"( {'c ' * 20}-- {'c ' * 20})"),
    ],
)
def test_prints_types(code, text, capfd):
    with Forth() as forth:
        forth.evaluate(f"{code} .effect")
    assert capfd.readouterr().out == text + " "


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (": f _i64 + ;", "takes more than it declared: 2 cells, not 1"),
        (": f _f64 f+ ;", "2 floats, not 1"),
        (": f _bool if 1 then ;", "branches disagree in depth: paths meet at `then`, with depths 0 and 1"),
        (": f _bool 2@ ;", "a bool is used as an address, by @"),
        (": f dup _i64 ;", "_i64 must come before the code"),
        (f": f {'_i64 ' * 32} ;", "the limit is 31 type markers"),
        (f": f {'_i64 ' * 20} _a ;", "the limit is 20 type markers if one of them is _a"),
        (": f _str + + ;", "3 cells, not 2"),
    ],
)
def test_says_how_markers_are_broken(code, words):
    with Forth() as forth, pytest.raises(ForthError) as caught:
        forth.evaluate(code)
    assert caught.value.code == -12
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("effect", "text"),
    [
        ("a b -- c", "( x x -- x )"),
        ("c-addr u flag -- d", "( x x x -- x x )"),
        ("addr u -- xt F: r1 r2 -- r3", "( x x -- x ) ( F: f64 f64 -- f64 )"),
    ],
)
def test_a_python_word_has_its_declared_effect(effect, text, capfd):
    with Forth() as forth:
        forth.define("hosted", print, effect)
        forth.evaluate("' hosted .effect  [: hosted ;] .effect")
    assert capfd.readouterr().out == f"{text} {text} "


def test_a_constant_that_may_be_patched_has_no_known_value():
    with Forth() as forth:
        forth.evaluate("0 constant plain  0 constant patchable  ' patchable")
        forth.write(forth.pop() + at.TRAITS, b"\1")
        forth.evaluate("[: plain if 1 then ;] effect  [: patchable if 1 then ;] effect")
        assert forth.stack == [0, 0, -1, 0]


def test_the_table_of_operations_names_primitives_that_need_only_their_inputs():
    for name in OPERATIONS:
        primitive = PRIMITIVES[name]
        assert list(primitive.names) == ["S"], name
        assert primitive.operands or primitive.body.__code__.co_argcount == len(primitive.names["S"][0]), name


def chain(first, link, count):
    """Words that each use the one before, and the xt of the last."""
    links = (f": w{n} {link.replace('W', f'w{n - 1}')} ;" for n in range(1, count + 1))
    return "\n".join([f": w0 {first} ;", *links, f"' w{count}"])


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (chain("+", "W", 3000), [2, 1, -1]),
        (chain("1+", "W W", 200), [1, 1, -1]),
        (chain("1", "W W", 200), [0]),
        (chain("1e", "W W", 200), [0]),
        (chain("execute", "dup >r W r> W", 100) + " ' 1+ swap curry", [0]),
        (f":noname {'dup if 1+ then ' * 1500} ;", [1, 1, -1]),
        (f":noname {'if 1 then ' * 400} ;", [0]),
        (f":noname {'9 0 do ' * 30} 1+ {'loop ' * 30} ;", [1, 1, -1]),
        (":noname ['] 1+ 20000 0 do ['] 1+ compose loop ; execute", [1, 1, -1]),
        (":noname ['] drop 20000 0 do i swap curry loop ; execute", [0, 19999, -1]),
        (":noname ['] noop 3000 0 do ['] execute curry loop ; execute", [0]),
    ],
    ids=lambda x: "",
)
def test_large_programs_are_no_trouble(code, expected):
    with Forth() as forth:
        forth.evaluate(code + " effect")
        assert forth.stack == expected


def test_works_without_llvmlite(tmp_path):
    (tmp_path / "llvmlite.py").write_text("raise ImportError")
    done = pyforth("--check", "-e", ": w ( n -- ) _i64 1+ ;  ' w .effect", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "( i64 -- i64 ) ")
    assert "check: w does not match" in done.stderr


PLAIN = """dup drop swap over rot nip 2dup 2drop ?dup + - and or invert 0= 0<> 0< = 1+ 0 1 -1 2
    throw"""


def random_code(chance, names, depth=0):
    def part():
        return random_code(chance, names, depth + 1)

    forms = [
        lambda: f"if {part()} then",
        lambda: f"if {part()} else {part()} then",
        lambda: f"dup if {part()} else {part()} then",
        lambda: f"3 and 0 ?do {part()} loop",
        lambda: f"2 0 do i {part()} loop",
        lambda: f">r {part()} r>",
        lambda: f"case 1 of {part()} endof {part()} endcase",
        lambda: f"[: {part()} ;] {chance.choice(['execute', 'dip', 'catch', 'when', 'curry execute'])}",
        lambda: f"{{: a :}} {part()} a",
        lambda: f"{chance.randrange(3)} {chance.choice(['pick', 'roll'])}",
        lambda: chance.choice(["1 and", "2 and", "3 mod", "-2 mod"]),
        lambda: "if exit then" * (depth == 0),
        lambda: chance.choice(names),
    ]
    return " ".join(
        chance.choice(forms)() if depth < 2 and chance.random() < 0.35 else chance.choice(PLAIN.split())
        for _ in range(chance.randrange(5 - depth))
    )


@pytest.mark.parametrize("seed", range(3))
def test_an_inferred_effect_is_what_happens(seed):
    chance, names, compared = random.Random(seed), ["noop"], 0
    with Forth() as forth:
        forth.evaluate("require combinators.fs")
        for number in range(200):
            code = random_code(chance, names[-20:])
            forth.evaluate(f"clearstack  : w{number} {code} ;  ' w{number} effect")
            names.append(f"w{number}")
            *effect, is_known = forth.stack
            for _ in range(6 * bool(is_known)):
                inputs = " ".join(str(chance.randint(-1, 2)) for _ in range(effect[0]))
                forth.evaluate(f"clearstack  {inputs} ' w{number} catch")
                *outputs, thrown = forth.stack
                assert thrown or len(outputs) == effect[1], code
                compared += not thrown
    assert compared > 300
