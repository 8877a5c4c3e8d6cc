"""What gets native code, when it is dropped, and what --jit-log says of it."""

import re
import signal
import subprocess
import sys

import pytest
from support import COMMAND, environment, pyforth
from tiers import System

pytest.importorskip("llvmlite")


def logged(source, *options, **details):
    done = pyforth("--jit-log", *options, "-e", source, **details)
    assert done.returncode == 0, done.stderr
    assert "failed to compile" not in done.stderr
    return done.stdout, done.stderr


def test_a_short_program_does_not_load_llvm():
    check = "import sys, pyforth; pyforth.Forth().evaluate('1 2 + drop'); print('llvmlite' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", check], env=environment(), capture_output=True, text=True)
    assert done.stdout == "False\n"


def test_off_compiles_nothing():
    assert logged(": main 0 50000 0 do i + loop . ; main", "--jit=off") == ("1249975000 ", "")


def test_a_running_loop_is_compiled_and_then_optimised():
    output, log = logged(": main 0 20000000 0 do i + loop . ; main")
    assert output == "199999990000000 "
    cost = r"\(\d+ items; \d+ ms, \d+ of them in LLVM\)"
    assert re.search(
        rf"compiled a loop in main.* {cost}\n.*compiled and optimised a loop in main {cost}", log, re.S
    )


def test_the_log_names_where_code_leaves_the_native_tier():
    _, log = logged(": clock utime 2drop ;  : main 100000 0 do clock  0 ['] @ catch 2drop loop ; main")
    assert re.search(r"\d+ calls to Python at utime in clock \(<-e>:1:3\)", log)
    assert re.search(r"\d+ side exits at @ in ", log)


def test_a_printing_loop_stays_in_native_code():
    output, log = logged(": main 200000 0 do i . loop ; main")
    assert output.split() == list(map(str, range(200_000)))
    assert "side exits" not in log
    assert "calls to Python" not in log


def test_many_tiny_words_that_only_execute_calls_get_code():
    words = "".join(f": w{n} {n} + ; " for n in range(40))
    table = "create table " + "".join(f"' w{n} , " for n in range(40))
    output, log = logged(
        f"{words} {table} : main 0 200000 0 do table i 40 mod cells + @ execute loop . ; main"
    )
    assert output == "3900000 "
    assert set(re.findall(r"\bw\d+", log)) == {f"w{n}" for n in range(40)}


def test_the_code_of_the_common_words_is_cached(tmp_path):
    source = ': main 0 20000 0 do s" 1 +" evaluate loop . ; main'
    runs = [logged(source, env={"XDG_CACHE_HOME": str(tmp_path)}) for _ in range(2)]
    assert [output for output, _ in runs] == ["20000 "] * 2
    assert re.search(r"jit: compiled \d+ common words", runs[0][1])
    assert re.search(r"jit: loaded from the cache \d+ common words", runs[1][1])
    assert logged(source, "--memory=1M", env={"XDG_CACHE_HOME": str(tmp_path)})[0] == "20000 "


@pytest.mark.parametrize("level", ["quick", "optimised"])
@pytest.mark.parametrize("forgetting", ["gone", "forget t", "start here - allot"])
def test_forgotten_code_is_dropped_and_its_place_reused(level, forgetting):
    system = System(level)
    with system.forth as forth:
        forth.evaluate("0 value start  here to start")
        for n in range(3):
            forth.evaluate(f"marker gone  : t {n} ;  t t t t")
            assert system.has_code("t")
            assert [forth.pop() for _ in range(4)] == [n] * 4
            forth.evaluate(forgetting)
        assert not any(entry >= forth.call("start")[0] for entry in system.watch.tier.store.entries)
        assert not system.watch.tier.store.dropped


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the memory map in /proc")
def test_dropped_code_gives_its_memory_back():
    def executable_bytes():
        with open("/proc/self/maps") as maps:
            ranges = [line.split()[0].split("-") for line in maps if line.split()[1:5:3] == ["r-xp", "0"]]
        return sum(int(end, 16) - int(start, 16) for start, end in ranges)

    with System("quick").forth as forth:
        forth.evaluate(": first ; first  marker gone")
        before = executable_bytes()
        for n in range(20):
            forth.evaluate(f": t{n} ; t{n}")
        assert executable_bytes() >= before + 20 * 4096
        forth.evaluate("gone")
        assert executable_bytes() <= before + 4096


def test_does_drops_the_code_that_knew_the_word_as_data():
    source = """
        : change does> @ 1+ ;  create x 41 ,  :noname ['] x execute ;
        dup execute drop  change  execute ."""
    assert logged(source, "--jit=eager")[0] == "42 "


@pytest.mark.parametrize(
    "endless",
    [
        "begin again",
        "0 0 do loop",
        "0 0 do 0 0 do i drop loop loop",
        "100 fib",
        "0 begin 1 swap << a b >> [[: a ;]] drop 0 again",
    ],
)
def test_ctrl_c_is_a_throw_in_native_code(endless):
    source = f"""
        : fib dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;
        : endless {endless} ;  ' endless catch . 1 2 + ."""
    command = [*COMMAND, "--jit-log", "-e", source]
    with subprocess.Popen(
        command, env=environment(), stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            assert any(b"optimised" in line for line in child.stderr)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == b"-28 3 "
        finally:
            child.kill()


def test_a_word_that_calls_the_stepper_compiles():
    assert "compiled a " in logged(": a dbg ;  1 a dup", "--jit=eager", stdin="c")[1]


def test_search_for_a_long_pattern_is_linear():
    source = """
        : t  8000000 allocate throw {: a :}  1 a 1999999 + c!  a 2000000 + 6000000 a 2000000 search . . drop ;
        t"""
    assert logged(source, "--jit=eager", "--timeout=60")[0] == "0 6000000 "


def test_effects_are_forgotten_when_marker_runs_as_native_code():
    source = """
        : busy 1000 0 do s" marker gone  : w ;  gone" evaluate loop ;  busy
        marker gone  : w 1 ;  ' w effect . . .  gone  marker gone  : w + ;  ' w effect . . ."""
    output, log = logged(source)
    assert "common words" in log
    assert output == "-1 1 0 -1 1 2 "
