"""The collector keeps all that is reachable and nothing else."""

import random

import pytest
from support import ROOT, pyforth

EXAMPLES = ROOT / "docs" / "examples"
INTERNALS = 's" pyforth-internals" environment? drop >order '
STRESS = INTERNALS + "true stress-collector previous "
HOLDER = ": holder << n >> [[: n ;]] ; "
OBJECT = 32


def output(*arguments):
    done = pyforth(*arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


UNDER_STRESS = {
    "data stack": ("1 holder 2 holder execute . execute .", "2 1"),
    "return stack": (": f 1 holder >r 2 holder drop r> execute . ; f", "1"),
    "locals": (": f 1 holder {: x :} 2 holder drop x execute . ; f", "1"),
    "a caller's locals": (": g 9 0 do i holder drop loop ; : f 1 holder {: x :} g x execute . ; f", "1"),
    "data space": ("1 holder value v  2 holder drop  v execute .", "1"),
    "a thread": (": f [ 1 holder compile, ] ;  2 holder drop  f .", "1"),
    "pad": ("1 holder pad !  2 holder drop  pad @ execute .", "1"),
    "an interior pointer": ("1 holder 31 +  2 holder drop  31 - execute .", "1"),
    "a resized block": (
        "8 allocate throw  1 holder over !  999 resize throw  2 holder drop  @ execute .",
        "1",
    ),
    "the running closure": (": f << n >> [[: 2 holder drop 3 holder drop n ;]] ;  1 f execute .", "1"),
    "a frame being made": (
        ": f << a b c d e >> [[: a execute e execute ;]] ;  1 holder 0 0 0 2 holder f execute . .",
        "2 1",
    ),
    "the parts of a new quotation": (
        "1 holder 2 holder compose 3 holder swap curry call . . call .",
        "2 1 3",
    ),
    "a waiting half": ("[: 5 holder drop ;] 1 holder compose 2 holder compose call . .", "2 1"),
    "a thrown closure": ("[: 1 holder throw ;] catch  2 holder drop  execute .", "1"),
    "an array being sorted": (
        "require combinators.fs  create xs 3 holder , 1 holder , 4 holder , 2 holder ,"
        " xs 4 [: 0 holder drop call swap call > ;] sort-by  xs 4 [: call . ;] each",
        "1 2 3 4",
    ),
}


@pytest.mark.parametrize("mode", ["off", "eager"])
@pytest.mark.parametrize("root", UNDER_STRESS)
def test_collecting_at_every_allocation_spares(root, mode):
    code, expected = UNDER_STRESS[root]
    assert output(f"--jit={mode}", "-e", STRESS + HOLDER + code) == expected.split()


def test_collecting_at_every_allocation_reuses_garbage_at_once():
    assert output("-e", STRESS + HOLDER + "1 holder negate  2 holder + .") == ["0"]


@pytest.mark.parametrize("name", ["calculator.fs", "memoize.fs"])
def test_collecting_at_every_allocation_changes_no_result(name):
    assert output("-e", STRESS, EXAMPLES / name) == output(EXAMPLES / name)


MODEL_WORDS = """
create near 4 cells allot  near 4 cells erase
4 cells allocate throw constant far  far 4 cells erase
: root ( u -- addr )  dup 4 < if  near  else  4 - far  then  swap cells + ;
\\ A vertex is a closure ( u -- x | x -1-u -- ) that fetches or stores its field number u.
: vertex ( number left right -- vertex )
  << number left right >> [[:
    case  0 of left endof  1 of right endof  2 of number endof  -1 of to left endof  -2 of to right endof
    endcase ;]] ;
: edge ( vertex u -- vertex2 )  swap execute ;
: edge! ( vertex2 vertex u -- )  invert swap execute ;
: number ( vertex -- n )  2 swap execute ;
"""


class Vertex:
    def __init__(self, number, edges):
        self.number = number
        self.edges = edges


def reachable(roots):
    """Each vertex that the roots lead to, with Forth code that pushes it."""
    paths = {}
    waiting = [(vertex, f"{index} root @") for index, vertex in enumerate(roots)]
    for vertex, path in waiting:
        if vertex and vertex not in paths:
            paths[vertex] = path
            waiting += [(target, f"{path} {side} edge") for side, target in enumerate(vertex.edges)]
    return paths


def random_graph_program(seed, steps):
    """A program that builds and cuts a graph with cycles, and what the model says that it prints."""
    choose = random.Random(seed)
    roots, lines, expected = [None] * 8, [], []
    for step in range(1, steps + 1):
        paths = reachable(roots)
        first, second = (choose.choice([None, *paths]) for _ in range(2))
        code = {**paths, None: "0"}
        root, side, action = choose.randrange(8), choose.randrange(2), choose.random()
        if action < 0.6 or not first:
            lines.append(f"{step} {code[roots[root]]} {code[second]} vertex {root} root !")
            roots[root] = Vertex(step, [roots[root], second])
        elif action < 0.9:
            lines.append(f"{code[second]} {code[first]} {side} edge!")
            first.edges[side] = second
        else:
            lines.append(f"{code[second]} {root} root !")
            roots[root] = second
        if step % 20 == 0:
            paths = reachable(roots)
            lines += ["gc gc-used .", *(f"{path} number ." for path in paths.values())]
            expected += [2 * OBJECT * len(paths), *(vertex.number for vertex in paths)]
    return "\n".join(lines), [str(n) for n in expected]


@pytest.mark.parametrize("setting", ["", STRESS], ids=["normal", "stress"])
@pytest.mark.parametrize("seed", range(4))
def test_exactly_the_reachable_objects_survive(seed, setting, tmp_path):
    program, expected = random_graph_program(seed, 300)
    (tmp_path / "graph.fs").write_text(setting + MODEL_WORDS + program)
    assert output(tmp_path / "graph.fs") == expected


@pytest.mark.parametrize(
    ("step", "result"),
    [
        ("['] 1+ compose", 1_000_000),
        ("['] 1+ swap compose", 1_000_000),
        ("1 swap curry ['] + compose", 1_000_000),
        ("i 1+ swap curry", 1),
    ],
    ids=["left", "right", "mixed", "curried"],
)
def test_a_long_chain_is_built_collected_and_run(step, result):
    code = f": chain ['] noop 1000000 0 do {step} loop ;  0 chain gc call ."
    assert output("-e", code) == [str(result)]


def test_a_long_chain_of_closures_is_kept_and_then_freed():
    code = """: chain 0 1000000 0 do holder loop ;
    : length 0 swap begin dup while execute 1 under+ repeat drop ;
    chain gc gc-used . length . gc gc-used ."""
    assert output("-e", HOLDER + code) == [str(2 * OBJECT * 1_000_000), "1000000", "0"]


def test_garbage_does_not_fill_a_small_heap():
    code = ": f 0 20000 0 do i holder execute + loop ;  f ."
    assert output("--memory", 1 << 20, "-e", HOLDER + code) == ["199990000"]


def test_a_full_heap_throws_and_recovers():
    code = (
        ": hog 0 begin holder again ;  7 holder  ' hog catch .  ' hog catch .  execute .  8 holder execute ."
    )
    assert output("--memory", 1 << 20, "-e", HOLDER + code) == ["-59", "-59", "7", "8"]


@pytest.mark.parametrize("mode", ["off", "eager"])
def test_a_collection_cut_short_by_a_throw_frees_nothing(mode):
    code = """: dive 0 holder drop recurse ;  7 holder  ' dive catch .
    false stress-collector  : churn 99 0 do i holder drop loop ;  churn execute ."""
    setting = STRESS + HOLDER + INTERNALS
    assert output(f"--jit={mode}", "--return-stack", 256, "-e", setting + code) == ["-5", "7"]


def test_a_freed_block_is_no_root():
    code = "8 allocate throw  1 holder over !  gc gc-used .  free throw  gc gc-used ."
    assert output("-e", HOLDER + code) == [str(2 * OBJECT), "0"]


def test_an_old_throw_keeps_nothing_alive():
    code = ": f 1 holder >r 5 throw rdrop ;  ' f catch .  gc gc-used ."
    assert output("-e", HOLDER + code) == ["5", "0"]


@pytest.mark.parametrize(
    "damage",
    [
        "'closures-start @ 'closures-end @ over - 255 fill",
        "'closures-start @ 'closures-end @ over - 0 fill",
        "-1 1 rshift extent !",
        "-1 extent !",
        "-1 sweep-limit !  run-limit off",
        "-5 swept !  run-limit off",
        "marks off  run-limit off",
    ],
)
def test_overwritten_bookkeeping_does_not_hang(damage):
    code = f"{HOLDER} : churn 5000 0 do i holder drop loop ;  churn {INTERNALS} {damage} churn gc"
    assert pyforth("--memory", 1 << 20, "-e", code, timeout=60).returncode in (0, 1)
