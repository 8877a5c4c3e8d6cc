"""The Python interface."""

import contextlib
import gc
import io
import math
import os
import pickle
import signal
import sys
import threading

import pytest
from support import MODES

from pyforth import Forth, ForthError


@pytest.fixture(params=MODES)
def forth(request):
    with Forth(jit=request.param) as forth:
        yield forth


def failure(action, *arguments):
    with pytest.raises(ForthError) as caught:
        action(*arguments)
    return caught.value


def test_call_takes_only_its_own_results(forth):
    forth.push(1, 0.5)
    assert forth.call("/mod", 7, 2) == (1, 3)
    assert forth.call("fdup", 2.0) == (2.0, 2.0)
    assert (forth.stack, forth.float_stack) == ([1], [0.5])


def test_values_cross_both_ways(forth):
    forth.push(2**64 - 1, -(2**63), True, "né\udcff", b"\0\xff", "")
    assert (forth.pop_string(), forth.pop_bytes(), forth.pop_string()) == ("", b"\0\xff", "né\udcff")
    assert forth.stack == [-1, -(2**63), -1]


@pytest.mark.parametrize(
    ("value", "error"),
    [(2**64, OverflowError), (None, TypeError), (print, TypeError), (bytes(5 << 20), ValueError)],
    ids=["big", "none", "function", "long"],
)
def test_a_bad_value_pushes_nothing(forth, value, error):
    with pytest.raises(error):
        forth.push(1, 2.0, value)
    assert (forth.stack, forth.float_stack) == ([], [])


def test_misuse_is_a_forth_error_that_changes_nothing(forth):
    assert [failure(pop).code for pop in (forth.pop, forth.pop_float)] == [-4, -45]
    forth.push(0, 5)
    assert [failure(pop).code for pop in (forth.pop_string, forth.pop_callable)] == [-9, -9]
    assert [failure(forth.call, name).code for name in ("nonesuch", "if")] == [-13, -14]
    assert failure(forth.write, 8192, b"x").code == -9
    assert forth.stack == [0, 5]


@pytest.mark.parametrize("option", [{"jit": "on"}, {"memory": 1}, {"data_stack": 0}, {"timeout": 0}])
def test_a_bad_option_is_refused(option):
    with pytest.raises(ValueError):
        Forth(**option)


def test_an_error_leaves_the_instance_as_the_repl_would(forth):
    forth.evaluate(": kept 7 ;  1 2e")
    error = failure(forth.evaluate, '\n: half 3 if [ s" nonesuch" evaluate')
    assert (error.code, error.place) == (-13, "<string>:2:28")
    assert (forth.stack, forth.float_stack) == ([], [])
    assert forth.call("kept") == (7,)
    assert failure(forth.call, "half").code == -13
    assert failure(forth.call, "/", 1, 0).place is None


def test_errors_can_be_pickled(forth):
    error = pickle.loads(pickle.dumps(failure(forth.evaluate, ': f abort" no" ; 1 f')))
    assert (error.code, error.message, error.callers[-1]) == (-2, "no", "f (<string>:1:5)")


def test_stack_overflows_can_be_survived():
    forth = Forth(data_stack=256, return_stack=256)
    assert failure(forth.evaluate, ": f begin 1 again ; f").code == -3
    assert failure(forth.evaluate, ": g recurse ; g").code == -5
    assert failure(forth.push, *range(300)).code == -3
    assert forth.call("+", 1, 2) == (3,)


@pytest.mark.parametrize("word", ["bye", "3 (bye)", "quit"])
def test_bye_ends_only_the_call(forth, word, capsys):
    forth.define("inner", lambda: forth.evaluate(f"1 . {word} 2 ."), "--")
    forth.evaluate(f"5 {word} 6")
    forth.evaluate("inner 3 .")
    forth.evaluate(".")
    assert capsys.readouterr().out == "1 5 "


def test_include_takes_paths_and_an_include_path(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "part.fs").write_text("42")
    (tmp_path / "main.fs").write_text("require part.fs")
    forth = Forth(include_path=[tmp_path / "lib"])
    forth.include(tmp_path / "main.fs")
    assert forth.stack == [42]
    assert failure(forth.include, tmp_path / "absent.fs").code == -38
    assert "switched off" in failure(Forth(files=False).include, tmp_path / "main.fs").message


@pytest.mark.parametrize("kind", [io.StringIO, io.BytesIO])
def test_streams_are_text_or_binary(kind):
    text = str if kind is io.StringIO else str.encode
    stdin, stdout, stderr = kind(text("é1\nrest\n")), kind(), kind()
    forth = Forth(stdin=stdin, stdout=stdout, stderr=stderr)
    forth.evaluate("pad pad 9 accept type  $c3 emit")
    forth.evaluate("$a9 emit  : dup ;")
    assert (stdout.getvalue(), stdin.read()) == (text("é1é"), text("rest\n"))
    assert text("redefined dup") in stderr.getvalue()


def test_output_comes_before_an_error_and_around_python_words(forth, capsys):
    forth.define("hello", lambda: print("b", end=""), "--")
    failure(forth.evaluate, ".( a) hello .( c) nonesuch")
    assert capsys.readouterr().out == "abc"


def test_a_failing_stream_is_a_forth_error():
    out = io.StringIO()
    out.close()
    error = failure(Forth(stdout=out).evaluate, "1 .")
    assert (error.code, type(error.__cause__)) == (-37, ValueError)


def test_the_effect_gives_the_types(forth):
    seen = []

    def record(*arguments):
        seen.extend(arguments)
        return arguments

    names = "n u flag d ud c-addr u1 addr u2"
    forth.define("record", record, f"( {names} -- {names} ) ( F: r -- r )")
    forth.evaluate('-1 -1 5 -2. -1. s" é" s" b" 1.5e record')
    assert seen == [-1, 2**64 - 1, True, -2, 2**128 - 1, "é", b"b", 1.5]
    assert (forth.pop_bytes(), forth.pop_string(), forth.pop_float()) == (b"b", "é", 1.5)
    assert forth.stack == [-1, -1, -1, -2, -1, -1, -1]


@pytest.mark.parametrize(
    ("name", "effect"), [("a b", "--"), ("", "--"), ("f", "a b"), ("f", "i*x -- "), ("f", "")]
)
def test_a_bad_definition_is_refused(forth, name, effect):
    with pytest.raises(ValueError):
        forth.define(name, print, effect)


def test_a_python_word_has_help_and_runs_in_a_hot_loop(forth, capsys):
    forth.define("gcd", math.gcd, "a b -- c")
    forth.evaluate("help gcd  : sum 0 3000 0 do i 6 gcd + loop ;")
    assert "( a b -- c )" in capsys.readouterr().out
    assert forth.call("sum") == (sum(math.gcd(i, 6) for i in range(3000)),)


@pytest.mark.parametrize(
    ("function", "cause"),
    [(lambda: 1 // 0, ZeroDivisionError), (lambda: 1, TypeError), (lambda: (1, ""), TypeError)],
)
def test_a_python_exception_is_caught_or_is_the_cause(forth, function, cause):
    forth.define("bad", function, "-- a b")
    forth.evaluate("7 ' bad catch")
    assert forth.stack == [7, -257]
    error = failure(forth.evaluate, ": f ['] bad catch throw ; f")
    assert (error.code, type(error.__cause__)) == (-257, cause)


def test_system_exit_passes_through_and_the_instance_survives(forth):
    forth.define("leave-python", sys.exit, "--")
    with pytest.raises(SystemExit):
        forth.evaluate(": f [ leave-python")
    forth.evaluate("1 2 +")
    assert forth.stack == [3]


def test_a_failed_callback_leaves_the_outer_run_intact(forth):
    forth.define("try", lambda: failure(forth.evaluate, ": g {: a :} 1 2 nonesuch").code, "-- n")
    forth.evaluate(": f {: x :} 2 0 do try loop x ;  5 ' f catch 9")
    assert forth.stack == [-13, -13, 5, 0, 9]


def test_a_throw_keeps_its_code_through_python(forth):
    forth.define("via", lambda xt: xt(), "xt --")
    forth.evaluate("[: [: 42 throw ;] via ;] catch")
    assert forth.stack == [42]
    assert failure(forth.evaluate, "[: 0 @ ;] via").message == "invalid memory address: 0"


def test_runaway_recursion_through_python_is_a_forth_error(forth):
    forth.define("ping", lambda: forth.evaluate("ping"), "--")
    assert failure(forth.call, "ping").code == -256
    assert forth.call("+", 1, 2) == (3,)


def test_a_closure_lives_while_python_holds_it(forth):
    forth.evaluate(": adder << n >> [[: n + ;]] ;  5 adder")
    add = forth.pop_callable()
    forth.evaluate(": churn 100 0 do i adder drop loop gc ;  churn churn")
    assert add(1) == forth.call("execute", 1, add) == (6,)
    held = forth.call("gc-used")
    with pytest.raises(ValueError):
        Forth().push(add)
    del add
    gc.collect()
    forth.evaluate("gc")
    assert forth.call("gc-used") < held


@pytest.mark.parametrize("mode", MODES)
def test_the_time_limit_is_for_each_call_and_cannot_be_swallowed(mode):
    forth = Forth(jit=mode, timeout=2)
    forth.define("swallow", lambda: failure(forth.call, "spin"), "--")
    forth.evaluate(": spin begin again ;  : f begin ['] swallow catch drop again ;")
    assert failure(forth.evaluate, ": g [ f").code == -259
    forth.evaluate("1 2 +")
    assert forth.stack == [3]


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_in_a_python_word_is_a_throw(forth):
    forth.define("ctrl-c", lambda: signal.raise_signal(signal.SIGINT), "--")
    assert failure(forth.call, "ctrl-c").code == -28
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_instances_share_nothing_across_threads():
    results = {}

    def work(n):
        with Forth() as forth:
            forth.evaluate(f"{n} constant mine  : sum 0 20000 0 do mine + loop ;")
            results[n] = forth.call("sum")

    threads = [threading.Thread(target=work, args=(n,)) for n in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert results == {n: (20000 * n,) for n in range(4)}


def test_close_from_a_python_word_stops_the_program(forth):
    forth.define("close", forth.close, "--")
    assert failure(forth.evaluate, ": f begin ['] close catch drop again ; f").code == -28
    assert forth._vm.memory.closed
    with pytest.raises(ValueError, match="closed"):
        forth.push(1)


def test_close_from_another_thread_stops_the_program(forth):
    running = threading.Event()
    forth.define("running", running.set, "--")
    closer = threading.Thread(target=lambda: running.wait() and forth.close())
    closer.start()
    assert failure(forth.evaluate, ": f 0 begin 1+ dup 100000 = if running then again ; f").code == -28
    closer.join()
    assert forth._vm.memory.closed


def test_a_dropped_instance_gives_its_memory_back_at_once():
    gc.disable()
    try:
        forth = Forth()
        memory = forth._vm.memory
        forth.define("bad", lambda: 1 // 0, "--")
        forth.evaluate("' bad catch drop  ' dup")
        with contextlib.suppress(ForthError):
            forth.call("bad")
        forth.evaluate("' dup")
        held = forth.pop_callable()
        del forth
        assert held(1) == (1, 1)
        del held
        assert memory.closed
    finally:
        gc.enable()


def test_texts_that_define_nothing_are_not_kept(forth):
    origins = forth._vm.sources.origins
    forth.evaluate("marker undo : f ;")
    forth.evaluate("undo marker undo : f ;")
    known = len(origins)
    for _ in range(50):
        forth.evaluate("1 2 + drop")
        failure(forth.evaluate, ": g nonesuch")
    assert len(origins) == known
