"""`.signature`: its text, its size limits, and its agreement with what code does when it runs."""

import io
import random
import re
from itertools import count

import pytest
from machines import Bare

from pyforth import Forth


@pytest.fixture(scope="module")
def forth():
    bare = Bare()
    bare.run("require combinators.fs  warnings off  variable v  defer hook ( n -- )")
    yield bare
    bare.vm.close()


@pytest.mark.parametrize(
    ("code", "text"),
    [
        # Items that are moved, looked at or computed.
        ("[: ;]", "( -- )"),
        ("[: dup 0< ;]", "( x -- x bool )"),
        ("[: v ! ;]", "( x -- )"),
        ("[: if drop else nip then ;]", "( A A x -- A )"),
        ("[: if drop 0 then ;]", "( x x -- x )"),
        ("[: 2 pick ;]", "( A B C -- A B C A )"),
        ("[: ?dup if 1+ else 7 then ;]", "( x -- x )"),
        (": look dup if true then ;  [: look 0= if 0 then swap ;]", "( A x -- x A )"),
        (": fatal . abort ;  [: if dup fatal then swap ;]", "( A x x -- x A )"),
        # Markers and floats.
        ("[: _ptr _bool if drop 0 then ;]", "( ptr bool -- x )"),
        ("[: _a _str rot ;]", "( A str -- str A )"),
        ("[: _str _a execute ;]", "( 0 str {0 str -- 1} -- 1 )"),
        ("[: 5 swap execute ;]", "( 0 {0 i64 -- 1} -- 1 )"),
        ("[: execute f+ ;]", "( 0 {0 -- 1} -- 1 ) ( F: f64 f64 -- f64 )"),
        ("[: [: 1e ;] compose ;]", "( {0 -- 1} -- {0 -- 1 F: -- f64} )"),
        ("[: [: 1e ;] mono execute execute ;]", "( -- ) ( F: -- f64 )"),
        ("[: execute if 1e then ;]", "( ? )"),
        # The library.
        ("' bi", "( 0 A {0 A -- 1} {1 A -- 2} -- 2 )"),
        ("' bi@", "( 0 A A {0 A -- 0} -- 0 )"),
        ("' 2dip", "( 0 A B {0 -- 1} -- 1 A B )"),
        ("' reduce", "( 0 x x A {0 A x -- 0 A} -- 0 A )"),
        ("' sort-by", "( 0 x x {0 x x -- 0 x} -- 0 )"),
        ("' recover", "( 0 {0 -- 1} {0 i64 -- 1} -- 1 )"),
        ("' catch", "( 0 {0 -- 0} -- 0 i64 )"),
        ("' duco", "( ? )"),
        # Quotations that are known.
        ("[: ['] dup ;]", "( -- {A -- A A} )"),
        ("[: ['] ?dup ;]", "( -- x )"),
        ("[: [: 1+ ;] dip ;]", "( x A -- x A )"),
        ("[: [: 2* ;] bi@ ;]", "( x x -- x x )"),
        ("[: ['] + curry ;]", "( x -- {x -- x} )"),
        ("[: dup 0= if drop ['] noop then execute ;]", "( 0 {0 -- 0} -- 0 )"),
        ("[: mono dup ;]", "( A -- {0 -- 0 A} {0 -- 0 A} )"),
        ("[: 7 mono dup >r execute r> execute ;]", "( ? )"),
        ("[: if ['] dup else ['] drop then ;]", "( x -- x )"),
        ("' + mono", "( -- {x x -- x} )"),
        ("' swap ' dip curry", "( A B C -- B A C )"),
        ("4096 constant page-size  ' page-size", "( -- x )"),
        # Results of quotations, loops and recursion.
        ("[: execute 1+ ;]", "( 0 {0 -- 1 x} -- 1 x )"),
        ("[: execute execute ;]", "( 0 {0 -- 1 {1 -- 2}} -- 2 )"),
        ("[: ?dup if execute then ;]", "( 0 {0 -- 0} -- 0 )"),
        ("[: >r begin r@ execute until rdrop ;]", "( 0 {0 -- 0 x} -- 0 )"),
        ("[: {: f g :} begin f execute while g execute repeat ;]", "( 0 {0 -- 1 x} {1 -- 0} -- 1 )"),
        ("[: {: f :} 0 ?do f execute 1 loop ;]", "( 0 x x {0 x -- 0} -- 0 x )"),
        ("[: {: n f :} n if f execute n 1- f recurse then ;]", "( 0 x {0 -- 0} -- 0 )"),
        ("[: {: n f :} n if n 1- f recurse f execute then ;]", "( 0 x {0 -- 0} -- 0 )"),
        ("[: execute if 1 then ;]", "( ? )"),
        ("[: dup if 1- swap mono swap recurse else drop then ;]", "( ? )"),
        # Closures.
        ("[: << n >> [[: n + ;]] ;]", "( x -- {x -- x} )"),
        ("[: << n >> [[: 1 +to n n ;]] ;]", "( x -- {-- x} )"),
        ("[: << a >> [[: a ;]] [[: to a ;]] ;]", "( A -- {-- A} {A --} )"),
        ("[: << | a >> [[: a ;]] [[: to a ;]] ;]", "( -- {-- x} {x --} )"),
        ("[: << a b c d e >> [[: e a ;]] ;]", "( A B C D E -- {-- E A} )"),
        ("[: << a d: b f: r >> [[: a b r ;]] ;]", "( A x x -- {-- A x x F: -- f64} ) ( F: f64 -- )"),
        ("[: << f >> [[: << a >> [[: a f execute ;]] ;]] ;]", "( {0 A -- 1} -- {A -- {0 -- 1}} )"),
        ("[: 0 ?do << a >> a loop ;]", "( A x -- A )"),
        ("[: << f >> [[: dup if 1- f dip recurse else drop then ;]] ;]", "( {0 -- 0} -- {0 x -- 0} )"),
        (":noname << n >> [[: n swap ;]] ;  5 swap execute", "( A -- x A )"),
        # Nothing is known of an xt from memory.
        ("[: @ execute ;]", "( ? )"),
        ("[: if drop v @ then execute ;]", "( ? )"),
        ("[: hook ;]", "( ? )"),
        ("[: v @ curry ;]", "( ? )"),
        ("[: v @ curry v ! ;]", "( ? )"),
        ("[: evaluate ;]", "( ? )"),
        ("' abort", "( ? )"),
    ],
)
def test_prints_signatures(forth, code, text):
    assert forth.run(f"{code} .signature") == f"{text} "


def test_letters_go_on_past_z(forth):
    assert "Y Z A1 B1 -- B C" in forth.run("[: 27 roll ;] .signature")


def chain(first, link, length):
    links = (f": w{n} {link.replace('W', f'w{n - 1}')} ;" for n in range(1, length + 1))
    return "\n".join([f": w0 {first} ;", *links, f"' w{length}"])


@pytest.mark.parametrize(
    ("code", "text"),
    [
        (chain("dip", "W", 1100), "( 0 A {0 -- 1} -- 1 A )"),
        (chain("swap", "W W", 200), "( A B -- A B )"),
        (chain("execute", "dup >r W r> W", 100), "( 0 {0 -- 0} -- 0 )"),
        (chain("mono", "W W", 40), "( ? )"),
        (chain("dup >r mono r> mono compose", "W", 3) + " drop  [: " + "w3 " * 40 + ";]", "( ? )"),
        (f":noname {{: f :}} {'v @ if f execute then ' * 500} ;", "( 0 {0 -- 0} -- 0 )"),
        (": y << f >> [[: << x >> [[: x x execute ;]] f execute ;]] dup execute ;  ' y", "( ? )"),
        ("[: [: dup execute ;] dup execute ;]", "( ? )"),
        (": own recursive ['] own ;  ' own", "( ? )"),
    ],
    ids=lambda x: "",
)
def test_large_and_endless_signatures_are_no_trouble(forth, code, text):
    assert forth.run(f"{code} .signature") == f"{text} "


def test_help_shows_the_signature_of_each_combinator_that_has_one(forth):
    source = forth.vm.sources.origins
    lines = next(origin.lines for origin in source if origin.name.endswith("combinators.fs"))
    names = {name.decode() for line in lines for name in re.findall(rb"^: (\S+) \(.* (?:f|xt) ", line)}
    forth.run("also combinatory")
    helps = {name: forth.run(f"help {name}") for name in names - {"merge", "merge-sort"}}
    signatures = {name: forth.run(f"' {name} .signature").strip() for name in helps}
    forth.run("previous")
    without = {name for name in helps if f"\n  signature {signatures[name]}\n" not in helps[name]}
    assert without == {"duco", "m"}
    assert len(helps) > 30
    assert "signature" not in forth.run("help dup  help evaluate  help {:")


def test_a_python_word_has_a_signature():
    with Forth(stdout=(printed := io.StringIO())) as forth:
        forth.define("hosted", max, "a b -- c")
        forth.evaluate("[: >r hosted r> execute ;] .signature")
    assert printed.getvalue() == "( 0 x x {0 x -- 1} -- 1 ) "


WORDS = """dup drop swap over rot nip call dip 2dip keep sap run bi bi* bi@ tri ifte when unless
    recover finally mono cons tack cat swat curry compose duco 0= 1"""


def random_composition(chance, names, depth=0):
    def part():
        return random_composition(chance, names, depth + 1)

    forms = [
        lambda: f"[: {part()} ;]",
        lambda: f"['] {chance.choice(WORDS.split()[:-1])}",
        lambda: f">r {part()} r>",
        lambda: f"if {part()} else {part()} then",
        lambda: "swap 3 and swap times",
        lambda: f"3 and 0 ?do {part()} loop",
        lambda: f"{{: a :}} {part()} a",
        lambda: f"<< p >> [[: {part()} p {part()} ;]]",
        lambda: chance.choice(names),
    ]
    return " ".join(
        chance.choice(forms)() if depth < 2 and chance.random() < 0.3 else chance.choice(WORDS.split())
        for _ in range(chance.randint(not depth, 4 - depth))
    )


def read_effect(words):
    """A signature's two sides. A quotation is a pair of sides too, and any other item is its name."""
    sides = [[]]
    while (word := next(words)) not in "})":
        if word == "--":
            sides.append([])
        else:
            sides[-1].append(read_effect(words) if word == "{" else word)
    return tuple(map(tuple, sides))


class Trial:
    """Gives a word what its signature asks for, and holds it, and each xt that it gives back, to the rest.

    A letter is one number, and a row a few. A quotation checks the stack, and leaves what it promises.
    """

    def __init__(self, forth, chance):
        self.forth, self.chance = forth, chance
        self.numbers = count(1000)
        self.cells = {}
        self.stubs = []
        self.claims = []
        self.faults = []

    def cells_of(self, item):
        if isinstance(item, tuple):
            self.stubs.append(item)
            return list(self.forth.call("stub", len(self.stubs) - 1))
        if item.islower():
            return [self.chance.randrange(3)]
        size = self.chance.randrange(3) if item.isdigit() else 1
        return self.cells.setdefault(item, [next(self.numbers) for _ in range(size)])

    def give(self, side):
        self.forth.push(*[x for item in side for x in self.cells_of(item)])

    def take(self, side):
        """A side that starts with a row is the whole stack."""
        for item in reversed(side):
            if isinstance(item, tuple):
                self.claims.append((self.forth.pop(), item))
            elif item.islower():
                self.forth.pop()
            elif (taken := [self.forth.pop() for _ in self.cells_of(item)][::-1]) != self.cells_of(item):
                self.faults.append(f"{item} is {taken}, not {self.cells_of(item)}")
            elif item.isdigit() and self.forth.stack:
                self.faults.append(f"{self.forth.stack} lie below row {item}")

    def run_stub(self, number):
        ins, outs = self.stubs[number]
        self.take(ins)
        self.give(outs)

    def run(self, xt, signature):
        self.claims.append((xt, signature))
        for _, (xt, (ins, outs)) in zip(range(20), self.claims, strict=False):
            self.give(ins)
            self.forth.evaluate(f"{xt} execute")
            self.take(outs)
            assert (self.faults, self.forth.stack) == ([], [])


@pytest.mark.parametrize("seed", range(2))
def test_a_composition_of_combinators_does_what_its_signature_says(seed):
    chance, names, higher_order = random.Random(seed), ["noop"], 0
    with Forth(stdout=(printed := io.StringIO())) as forth:
        forth.define("run-stub", lambda number: trial.run_stub(number), "n --")
        forth.evaluate("require combinators.fs  : stub ['] run-stub curry ;")
        for number in range(150):
            code = random_composition(chance, names[-20:])
            start = printed.tell()
            forth.evaluate(f": w{number} {code} ;  ' w{number} dup .signature")
            xt, text = forth.pop(), printed.getvalue()[start:]
            if "?" in text:
                continue
            names.append(f"w{number}")
            higher_order += "{" in text
            for _ in range(3):
                trial = Trial(forth, chance)
                try:
                    trial.run(xt, read_effect(iter(re.findall(r"[{})]|--|\w+", text))))
                except Exception as error:
                    raise AssertionError(f"{code} does not keep to {text}") from error
    assert higher_order > 60
