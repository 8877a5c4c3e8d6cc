"""The tiers agree in results, throw codes, stacks and backtraces."""

import ctypes
import math
import re
import sys
from random import Random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from programs import Writer, recursion, sweep
from support import rounds
from tiers import LEVELS, System

pytest.importorskip("llvmlite")

from pyforth.machine.layout import PAGE, SYSTEM  # noqa: E402
from pyforth.native.forms.lowering import LOWERINGS  # noqa: E402
from pyforth.native.translate.plan import Plan  # noqa: E402
from pyforth.native.translate.translation import Translation  # noqa: E402
from pyforth.primitives.declare import PRIMITIVES  # noqa: E402

EDGES = [0, 1, -1, 2, -2, 3, 7, -7, 8, 32, 63, 64, 65, 255, 256, 2**31, 2**32, 2**32 - 1, -(2**32)]
EDGES += [2**63 - 1, 2**63 - 2, -(2**63), -(2**63) + 1]
CELLS = st.sampled_from(EDGES) | st.integers(-(2**63), 2**63 - 1)
FLOATS = st.sampled_from([0.0, -0.0, 0.5, 2.5, -1.0, 2.0**63, -(2.0**63), math.inf, math.nan]) | st.floats()
SEEDED = {"derandomize": True, "database": None, "deadline": None, "suppress_health_check": list(HealthCheck)}
TEXT = b"dup DUP -12 $1f 1.5 zz\xe9 +\t aab aaab" + bytes(range(200, 256))

# A primitive that has no name of its own in source, or that needs a setting, is tested through a phrase.
PHRASES = {
    "(?do)": ("?do i 1 leave loop", 2),
    "(+do)": ("+do i leave loop", 2),
    "(u+do)": ("u+do i leave loop", 2),
    "(-do)": ("-do i leave 1 -loop", 2),
    "(u-do)": ("u-do i leave 1 -loop", 2),
    "(loop)": ("do i depth 4 > if leave then loop", 2),
    "(+loop)": ("{: a b c :} a b do i depth 4 > if leave then c +loop", 3),
    "(+loop) by a constant": (
        "2dup do i depth 6 > if leave then 3 +loop 2drop do i depth 9 > if leave then -3 +loop",
        4,
    ),
    "(-loop)": ("{: a b c :} a b do i depth 4 > if leave then c -loop", 3),
    "(of)": ("case 0 of 5 endof -1 of 6 endof dup endcase", 1),
    "locals": ("{: a d: b | c f: r :} a +to c b b d+ to b a s>f +to r c b r", 3),
    "a caught fault": ("[: 2dup ! / ;] catch throw", 3),
    "a caught failure": ('[: s" why" 7 ?fail 1 ;] catch throw', 1),
    "a caught error in a string": (
        "255 and swap 31 and scratch + swap [: ['] evaluate catch throw ;] catch throw",
        2,
    ),
    "an address in a stack": ("{: a b :} sp@ a 1 and cells + dup @ b rot !  lp@ @  a b", 4),
    "?dup": ("?dup", 1),
    "pick": ("pick", 5),
    "roll": ("roll", 5),
    "sp!": ("15 and 8 * sp0 @ swap - sp!", 4),
    "fp!": ("3 and 8 * fp0 @ swap - 1e fp!", 1),
    "parse": ("scratch 60 [: parse >in @ token ;] execute-parsing", 1),
    "parse-name": ("scratch 30 [: 31 and >in ! parse-name parse-name >in @ token ;] execute-parsing", 1),
    "(number)": ("40 mod base ! 7 and swap 31 and scratch + swap ['] (number) catch decimal", 3),
    "find-name": ("3 and swap 15 and scratch + swap find-name", 2),
    "find-name-in": ("3 and swap 15 and scratch + swap forth-wordlist find-name-in", 2),
}
# These work on files, which test_files.py compares; or give the time; or never come back.
UNLIKE = {"(outdate)", "fail", "(block)", "update", "read-source", "key", "key?", "accept"}
UNLIKE |= {name for name in LOWERINGS if "fileid" in PRIMITIVES[name].effect or "time" in name}
PLAIN = [
    name
    for name in LOWERINGS
    if not (PRIMITIVES[name].operands or PRIMITIVES[name].varies or name in PHRASES or name in UNLIKE)
]


@pytest.fixture(scope="module")
def systems():
    return [System(level) for level in LEVELS]


def compare(systems, definition, inputs, runs=1):
    results = []
    for system in systems:
        if definition:
            system.forth.evaluate(definition)
        for _ in range(runs):
            system.forth.write(system.scratch, TEXT.ljust(256))
            result = system.observe("t", *inputs)
        results.append(result)
    assert dict(zip(LEVELS, results, strict=True)) == dict.fromkeys(LEVELS, results[0])


def inputs_of(name, scratch):
    """A strategy for each cell and float that a primitive takes. Most addresses and lengths are usable."""
    names, strategies = PRIMITIVES[name].names, []
    has_address = any("addr" in x for x in names.get("S", [[]])[0])
    for x in names.get("S", [[]])[0]:
        if "addr" in x:
            strategies.append(st.integers(scratch, scratch + 99) | st.sampled_from([0, -1, 4095, 2**62]))
        elif has_address and x.startswith("u"):
            strategies.append(st.integers(0, 6) | st.integers(0, 99) | st.sampled_from([-1, 2**62]))
        else:
            strategies += [CELLS] * (2 if x.rstrip("123") in ("d", "ud") else 1)
    return strategies + [FLOATS] * len(names.get("F", [[]])[0])


@pytest.mark.parametrize("name", [*PLAIN, *PHRASES])
def test_a_native_primitive_does_what_its_python_one_does(systems, name):
    phrase, count = PHRASES.get(name, (name, None))
    strategies = [CELLS] * count if count else inputs_of(name, systems[0].scratch)
    compare(systems, f": t {phrase} ;", [])
    assert systems[LEVELS.index("eager")].has_code("t")

    @settings(max_examples=rounds(60), **SEEDED)
    @given(st.tuples(*strategies))
    def check(inputs):
        compare(systems, "", inputs)

    check()


@pytest.mark.parametrize(
    "name", [n for n in PLAIN if "addr" not in PRIMITIVES[n].effect and "F:" not in PRIMITIVES[n].effect]
)
def test_folding_constants_changes_nothing(systems, name):
    @settings(max_examples=rounds(4), **SEEDED)
    @given(st.lists(st.tuples(*inputs_of(name, 0)), min_size=6, max_size=6), st.booleans())
    def check(cases, first_is_constant):
        hide = "" if first_is_constant else "v @ +"
        bodies = (" ".join([*(f"{x} {hide * (not i)}" for i, x in enumerate(case)), name]) for case in cases)
        compare(systems, ": t " + " ".join(f"[: {body} ;] catch" for body in bodies) + " ;", [])

    check()


NUMERALS = st.lists(st.sampled_from([*"00123456789-+..eEdD#$%&'xfz ", "0x", "9" * 19]), max_size=7).map(
    "".join
)


@settings(max_examples=rounds(400), **SEEDED)
@given(NUMERALS, st.sampled_from([2, 10, 10, 16, 36, 1]))
def test_numerals_are_read_alike(systems, text, base):
    source = f"2>r 2r@ >float  2r@ literal>float  {base} base !  2r> ['] (number) catch  decimal"
    results = [system.observe(f":noname {source} ; execute", text) for system in systems[:2]]
    assert results[1] == results[0]


@settings(max_examples=rounds(200), **SEEDED)
@given(st.tuples(CELLS, CELLS, CELLS))
def test_division_without_the_processors_instruction_agrees(long_division, cells):
    low, high, u = (x % 2**64 for x in cells)
    u = max(u, 1)
    assert long_division(low, high % u, u) == divmod(high % u << 64 | low, u)[::-1]


@pytest.fixture(scope="module")
def long_division(systems):
    class Pair(ctypes.Structure):
        _fields_ = [("remainder", ctypes.c_uint64), ("quotient", ctypes.c_uint64)]

    if sys.platform == "win32":
        pytest.skip("a pair is returned in another way")
    address = systems[1].tier.runtime.addresses["rt.long_division"]
    routine = ctypes.CFUNCTYPE(Pair, *[ctypes.c_uint64] * 4)(address)
    return lambda *cells: ((pair := routine(0, *cells)).remainder, pair.quotient)


def check_program(random):
    source = Writer(random).program()
    results = []
    for level in LEVELS:
        system = System(level)
        with system.forth:
            system.forth.evaluate(source)
            results.append([system.observe("main", *range(start, start + count)) for start, count in RUNS])
    assert dict(zip(LEVELS, results, strict=True)) == dict.fromkeys(LEVELS, results[0]), source


RUNS = [(1, 12), (1, 12), (1, 12), (1, 12), (2, 12), (-9, 12), (4, 12), (7, 2), (0, 1000), (3, 12)]


@settings(max_examples=rounds(25), **SEEDED)
@given(st.randoms(use_true_random=True))
def test_random_programs_agree(random):
    check_program(random)


def results_of(source, runs):
    """What each level shows for each list of inputs. `interrupt` does what Ctrl-C does."""
    results = {}
    for level in LEVELS:
        system = System(level)
        with system.forth as forth:
            forth.define("interrupt", forth._vm.alarm.interrupt, "--")
            forth.evaluate(source)
            results[level] = [system.observe("main", *inputs) for inputs in runs(system)]
    return results


@pytest.mark.parametrize("seed", range(rounds(30)))
def test_what_goes_wrong_deep_in_a_recursion_is_seen_alike(seed):
    source = recursion(Random(seed))
    results = results_of(source, lambda _: [(5, fuel) for fuel in (999, 999, 1, 4, 7, 12, 19, 30, 999)])
    assert results == dict.fromkeys(LEVELS, results["python"]), source


@pytest.mark.parametrize("seed", range(rounds(20)))
def test_a_loop_that_runs_off_the_end_of_memory_stops_alike(seed):
    def runs(system):
        heap, stacks = system.forth._vm.layout.heap + 4096, system.forth._vm.layout.data_stack
        return [
            (heap, 30),
            (heap, 30),
            (PAGE + 40, 30),
            (SYSTEM + 40, 2),
            (stacks - 40, 9),
            (-9, 3),
            (heap, 30),
        ]

    source = sweep(Random(seed))
    results = results_of(source, runs)
    assert results == dict.fromkeys(LEVELS, results["python"]), source


def test_a_lean_recursion_keeps_its_cells_in_registers():
    system = System("eager")
    system.forth.evaluate(
        ": fib dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;  20 fib  ' fib >body"
    )
    plan = Plan(system.forth._vm, True, 1, set(), {})
    assert Translation(plan, system.forth.pop()).inner.signature == (1, 1)
    assert system.forth.stack == [6765]


@pytest.mark.parametrize(
    ("ways", "is_flat"),
    [
        ("3 xor else 2/ 1+", True),
        ("over + else swap", True),
        ("v @ + else val -", True),
        ("drop scratch + c@ 1 else 5", False),
        ("7 swap / else 1+", False),
        ("dup v ! else 1+", False),
        ("drop", False),
    ],
)
def test_both_ways_of_a_branch_run_only_if_that_cannot_show(ways, is_flat):
    source = f": step over drop  dup 1 and if {ways} then ;  : main step v @ ;"
    results = results_of(source, lambda _: [(x, n) for n in range(8) for x in (3, -(2**40))])
    assert results == dict.fromkeys(LEVELS, results["python"])
    system = System("native")
    system.forth.evaluate(f"{source} ' step >body")
    translation = Translation(Plan(system.forth._vm, True, 1, set(), {}), system.forth.pop())
    assert ("!unpredictable" in str(translation.function)) == is_flat


@pytest.mark.parametrize("blanks", [0, 199, 200, 201, 900])
def test_an_error_in_a_string_is_shown_alike_after_a_catch(blanks):
    source = f"""
        : inner s" 1 {" " * blanks} zork {"2 " * blanks}" evaluate ;
        : main s" inner" ['] evaluate catch  pad 999 erase  throw ;
    """
    results = results_of(source, lambda _: [()] * 4)
    assert results == dict.fromkeys(LEVELS, results["python"])
    assert re.search(r"(?m)^(.*)zork.*\n( *)\^\^\^\^$", results["native"][0][0])
