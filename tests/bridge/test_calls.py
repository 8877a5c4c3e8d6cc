"""Typed calls both ways. The short cuts through native code must give what the plain way does."""

import gc
import os
import signal
import sys
import threading
import time

import numpy
import pytest
from support import MODES, python

from pyforth import Forth, ForthError

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")


@pytest.fixture(params=MODES)
def forth(request):
    with Forth(jit=request.param) as forth:
        yield forth


@pytest.fixture
def quick():
    with Forth() as forth:
        yield forth


def failure(action, *arguments):
    with pytest.raises(ForthError) as caught:
        action(*arguments)
    return caught.value


# Forth, called from Python.


def test_a_function_is_typed_by_its_effect(forth):
    names = "n u flag d ud c-addr u1 addr u2 pyobj"
    values = (-1, 2**64 - 1, True, -2, 2**128 - 1, "é", b"b", (5,), 1.5, 2.5)
    forth.push(7, 0.5)
    assert forth.function("noop", f"{names} -- {names} F: r1 r2 -- r1 r2")(*values) == values
    assert forth.function("noop", "pyobj -- pyobj")((5,)) == (5,)
    assert forth.function("noop", "xt -- xt")(forth.function("dup", "a -- a a"))(3) == (3, 3)
    assert (forth.stack, forth.float_stack) == ([7], [0.5])


@pytest.mark.parametrize(
    ("arguments", "error"),
    [((1,), TypeError), ((1, 2, 3), TypeError), ((1, 2.0), TypeError), ((1, 2**64), OverflowError)],
)
def test_wrong_arguments_push_nothing(quick, arguments, error):
    with pytest.raises(error):
        quick.function("+", "a b -- c")(*arguments)
    assert quick.stack == []


@pytest.mark.parametrize(
    ("name", "text"), [("dup", "1 cell more"), ("drop", "1 cell fewer"), ("pi", "1 float more")]
)
def test_a_word_that_breaks_its_effect_is_an_error_and_leaves_the_stacks(forth, name, text):
    forth.push(7)
    assert text in failure(forth.function(name, "a -- b"), 1).message
    assert (forth.stack, forth.float_stack) == ([7], [])


def test_a_function_keeps_its_word_until_that_is_forgotten(forth):
    assert [failure(forth.function, name, "--").code for name in ("nonesuch", "if")] == [-13, -14]
    forth.evaluate("warnings off  marker m  : f 1 ;")
    f = forth.function("f", "-- n")
    forth.evaluate(": f 2 ;")
    assert f() == 1
    forth.evaluate("m")
    assert "forgotten" in failure(f).message


def test_call_finds_what_the_text_interpreter_would(quick):
    steps = [
        ("warnings off  vocabulary v  marker m  : f 1 ;", 1),
        ("also v definitions previous  : f 2 ;", 1),
        ("also v", 2),
        (": f 3", 2),
        (";", 3),
        ("previous definitions", 1),
        ("m  marker m  : f 4 5 + ;", 9),
    ]
    for source, result in steps:
        quick.evaluate(source)
        assert quick.call("f") == (result,), source
    quick.evaluate("compile-only")
    assert failure(quick.call, "f").code == -14
    quick.evaluate("m")
    assert (failure(quick.call, "f").code, "f" in quick, "DUP" in quick, 5 in quick) == (
        -13,
        False,
        True,
        False,
    )


def test_a_call_writes_out_all_that_it_leaves(forth, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    forth.evaluate('s" a" w/o create-file throw value id  : put s" x" id write-file throw ;  put')
    forth.call("put")
    forth.call("emit", ord("y"))
    assert ((tmp_path / "a").read_text(), capsys.readouterr().out) == ("xx", "y")
    forth.evaluate(": mark 1 block c! update ;  65 mark")
    forth.call("mark", 66)
    assert b"B" in (tmp_path / "blocks.fb").read_bytes()


def test_a_call_that_fails_half_way_is_tidied_up(forth):
    forth.evaluate(': f s" : g 1 if nonesuch" evaluate ;  : h [: 0 @ ;] catch ;  : leave-now 1 bye ;')
    assert failure(forth.call, "f").code == -13
    assert (forth.call("h"), "g" in forth, forth.function("leave-now", "-- a b")()) == ((-9,), False, None)
    forth.evaluate("drop 2 3 +")
    assert forth.stack == [5]


def test_numpys_scalars_are_numbers_and_flags(quick):
    quick.push(numpy.int8(-3), numpy.uint64(2**64 - 1), numpy.True_, numpy.float32(0.5), numpy.float64(2))
    assert (quick.stack, quick.float_stack) == ([-3, -1, -1], [0.5, 2.0])
    assert quick.function("noop", "n flag -- a b F: r -- r")(numpy.True_, numpy.False_, numpy.int16(2)) == (
        -1,
        0,
        2.0,
    )


def test_a_view_is_checked_and_outlives_the_instance():
    forth = Forth()
    end = forth._vm.end
    assert {failure(forth.view, *place).code for place in [(0, 8), (end - 4, 8), (end, 1), (8192, -1)]} == {
        -9
    }
    assert forth.view(8192, 8).readonly and not forth.view(0, 0).readonly
    address, _ = forth.call("allocate", 16)
    array = numpy.frombuffer(forth.view(address, 16), numpy.int64)
    forth.call("!", 5, address + 8)
    forth.close()
    with pytest.raises(ValueError, match="closed"):
        forth.view(address, 16)
    del forth
    gc.collect()
    array[0] = 2
    assert array.sum() == 7


def test_pop_object_changes_nothing_if_the_cell_is_no_object(quick):
    with Forth() as other:
        other.push_object("theirs")
        quick.push_object("ours")
        quick.push(other.pop())
    assert (failure(quick.pop_object).code, len(quick.stack)) == (-12, 2)


def test_threads_take_turns_at_a_function(quick):
    quick.evaluate("variable n  : bump ( a -- a ) n @ 1+ 200 0 do loop n ! ;")
    bump, wrong = quick.function("bump", "a -- a"), []
    threads = [
        threading.Thread(target=lambda n=n: wrong.extend(x for x in range(n, n + 2000) if bump(x) != x))
        for n in range(0, 30000, 10000)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (wrong, quick.call("@", *quick.call("n"))) == ([], (6000,))


def test_close_from_another_thread_stops_a_function(quick):
    quick.evaluate(": spin begin again ;")
    threading.Timer(0.1, quick.close).start()
    assert failure(quick.function("spin", "--")).code == -28
    assert quick._vm.memory.closed


def test_a_function_keeps_within_the_stack_of_the_thread_that_calls_it():
    done = python(
        "-c",
        "import threading; from pyforth import Forth\n"
        "forth = Forth(jit='eager'); forth.evaluate(': deep dup if 1- recurse 1+ then ;  9000 deep drop')\n"
        "deep = forth.function('deep', 'a -- b'); deep(5)\n"
        "threading.stack_size(256 * 1024); threading.Thread(target=lambda: print(deep(500000))).start()",
    )
    assert done.stdout == "500000\n"


@posix
def test_signals_reach_a_function_that_began_with_nothing_set_up():
    done = python(
        "-c",
        """if True:
        import os, signal, threading
        from pyforth import Forth
        def handler(*_): raise TimeoutError
        signal.signal(signal.SIGUSR1, handler)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        forth = Forth(jit="eager")
        forth.evaluate(": spin 0 ?do loop ;  : f ['] spin catch dup if nip then ;  9000 f drop")
        f = forth.function("f", "n -- n")
        for delay in (0.01, 0.2):
            threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
            print(f(-1))
            threading.Timer(delay, os.kill, (os.getpid(), signal.SIGUSR1)).start()
            try: f(-1)
            except TimeoutError: print("timed-out")
        print(end="", flush=True)
        if not os.fork():
            threading.Timer(0.01, os.kill, (os.getpid(), signal.SIGINT)).start()
            print(f(-1), flush=True)
            os._exit(0)
        os.wait()
        """,
    )
    assert done.stdout.split() == ["-28", "timed-out"] * 2 + ["-28"], done.stderr


# Python, called from a loop of Forth's. Native code makes every call after the first.


def looped(forth, function, effect, body, count=6):
    forth.define("it", function, effect)
    forth.evaluate(f": run {count} 0 do {body} loop ;")
    return forth.call("run")


def test_native_code_makes_the_calls_of_a_loop(quick):
    assert looped(quick, lambda: int(sys._getframe(1).f_code.co_name == "_visit"), "-- n", "it", 3) == (
        0,
        1,
        1,
    )


@pytest.mark.parametrize(
    ("function", "effect", "body", "last"),
    [
        (lambda a, b: a - b, "a b -- c", "i 7 it", (-2,)),
        (lambda n: 2**64 - 1 - n, "a -- u", "i it", (-6,)),
        (lambda n: n > 0, "a -- b", "i it", (-1,)),
        (lambda n: numpy.int32(n), "a -- b", "i it", (5,)),
        (lambda n: (n,), "a -- b", "i it", (5,)),
        (lambda n: [n, -n], "a -- b c", "i it", (5, -5)),
        (lambda n, x, y: (n, n + 1, x - y, y), "a -- b c F: x y -- z w", "i 3e 1e it", (2.0, 1.0)),
        (lambda n: n, "a -- F: -- r", "i it", (5.0,)),
        (lambda u: u >> 60, "u -- n", "-1 it", (15,)),
        (lambda d: -d, "d -- d", "i 0 it", (-5, -1)),
        (lambda text: text * 2, "c-addr u -- c-addr u", 's" ab" it nip', (4,)),
        (
            lambda a, n, b: f"{a}{n}{b}",
            "c-addr u n c-addr u -- c-addr u",
            's" é" i s" " it s" é5" compare',
            (0,),
        ),
        (str.upper, "c-addr u -- c-addr u", r's\" a\xff" it s\" A\xff" compare', (0,)),
        (lambda n: b"ab", "n -- c-addr u", 'i it s" ab" compare', (0,)),
        (lambda n: ("ab",), "n -- c-addr u", 'i it s" ab" compare', (0,)),
        (len, "c-addr u -- n", "0 0 it", (0,)),
        (
            lambda n: "abcde"[n % 5] * 4_000_000,
            "n -- c-addr u",
            "i it 2dup + 1- c@ rot c@",
            (4_000_000, 97, 97),
        ),
        (lambda n: "ignored", "a --", "9 i it", (9,)),
    ],
)
def test_results_of_every_kind_come_back_in_a_loop(forth, function, effect, body, last):
    assert looped(forth, function, effect, body)[-len(last) :] == last


@pytest.mark.parametrize(
    ("fourth", "cause"),
    [
        (lambda: 1 // 0, ZeroDivisionError),
        (lambda: (2**64, 1), OverflowError),
        (lambda: (1, None), TypeError),
        (lambda: (1, 2, 3), TypeError),
    ],
)
def test_a_failure_in_a_loop_is_reported_at_its_word(forth, fourth, cause):
    forth.define("it", lambda n: fourth() if n == 3 else (n, n), "a -- b c")
    forth.evaluate(": run 6 0 do i it 2drop loop ;  : each 6 0 do i ['] it catch 0= if drop then drop loop ;")
    error = failure(forth.call, "run")
    assert (error.code, type(error.__cause__)) == (-257, cause)
    assert [caller.split()[0] for caller in error.callers] == ["it", "run"]
    assert forth.call("each", 7) == (7,)


@pytest.mark.parametrize(
    ("effect", "body", "code"),
    [("a --", "it", -4), ("F: r --", "it", -45), ("-- a b", "it", -3), ("F: -- r1 r2", "it", -44)],
)
def test_a_loop_meets_the_ends_of_the_stacks(effect, body, code):
    with Forth(data_stack=256) as forth:
        forth.define("it", lambda *_: (1.0, 2.0) if "F:" in effect else (1, 2), effect)
        forth.evaluate(f": run begin {body} again ;")
        assert failure(forth.call, "run", 1, 2, 3, 1.0, 2.0, 3.0).code == code


def test_objects_reach_a_word_in_a_loop_and_a_number_does_not(forth):
    seen, thing = [], object()
    forth.define("it", lambda *values: seen.append(values), "c-addr u pyobj n -- F: r --")
    forth.define("many", lambda *values: seen.append(values[-1]), f"{'n ' * 70} pyobj --")
    forth.push_object(thing)
    forth.evaluate('constant x  : run 4 0 do s" a" x i 3 = + i 1e it  70 0 do 0 loop x many loop ;')
    before = sys.getrefcount(thing)
    assert failure(forth.call, "run").code == -12
    assert seen == [x for n in range(3) for x in (("a", thing, n, 1.0), thing)]
    seen.clear()
    assert sys.getrefcount(thing) == before


@pytest.mark.parametrize(("body", "code"), [("i 3 = if 0 else pad then 1", -9), ("pad i 1500000 *", -257)])
def test_a_bad_string_in_a_loop_is_a_throw(forth, body, code):
    forth.define("it", lambda text: text, "c-addr u -- c-addr u")
    forth.evaluate(f"variable laps  : run 9 0 do  i laps !  {body} it 2drop  loop ;")
    assert failure(forth.call, "run").code == code
    forth.evaluate("laps @")
    assert forth.pop() == 3


def test_a_word_in_a_loop_may_use_its_instance(forth):
    forth.evaluate(": sq dup * ;")
    sq, depths = forth.function("sq", "a -- b"), []

    def it(n):
        depths.append(len(forth.stack))
        forth.define(f"word{n}", lambda: n, "-- n")
        forth.evaluate(f": inner{n} 3 0 do word{n} drop loop ;  inner{n}")
        return sq(n)

    assert looped(forth, it, "a -- b", "i {: x :} x it x +") == (0, 2, 6, 12, 20, 30)
    assert depths == list(range(6))


def test_a_loop_keeps_no_reference_to_what_it_is_given(quick):
    result = (10**12, 0.5)
    before = [sys.getrefcount(x) for x in (result, *result, int)]
    looped(quick, lambda n, r: result, "a -- b F: r -- r", "i 1e it drop fdrop", 1000)
    after = [sys.getrefcount(x) for x in (result, *result, int)]
    assert after[:3] == before[:3] and abs(after[3] - before[3]) < 500


def test_the_time_limit_ends_a_loop_of_calls_that_keep_the_gil():
    with Forth(timeout=0.2) as forth:
        forth.define("it", lambda: sum(range(20000)), "--")
        forth.evaluate(": run begin it again ;")
        assert failure(forth.call, "run").code == -259


@posix
@pytest.mark.parametrize("function", [abs, lambda n: time.sleep(n and 60)], ids=["builtin", "waiting"])
def test_ctrl_c_in_a_loop_of_calls_is_a_throw(quick, function):
    quick.define("it", function, "a --")
    quick.evaluate(": run 0 it begin 1 it again ;")
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, signal.pthread_kill, (threading.get_ident(), signal.SIGINT)).start()
    try:
        quick.evaluate("7 ' run catch")
    finally:
        signal.signal(signal.SIGINT, usual)
    assert quick.stack == [7, -28]
