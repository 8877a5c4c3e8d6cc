"""What gets native code, when it is dropped, and what --jit-log says of it."""

import os
import re
import signal
import subprocess
import sys

import pytest
from support import COMMAND, ROOT, environment, pyforth, python
from tiers import LEVELS, System

from pyforth.native.store import Store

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


def test_a_running_loop_is_optimised():
    output, log = logged(": main 0 2000000000 0 do i + loop . ; main")
    assert output == "1999999999000000000 "
    assert re.search(r"compiled a loop in main \(\d+ items optimised in \d+ ms, \d+ of them in LLVM\)", log)


def test_the_log_names_where_code_leaves_the_native_tier():
    source = ": size form 2drop ;  : fetch @ ;  : main 20000 0 do size  0 ['] fetch catch 2drop loop ; main"
    _, log = logged(source, "--jit=eager")
    assert re.search(r"\d+ calls to Python at form in size \(<-e>:1:3\)", log)
    assert re.search(r"\d+ side exits at .* in ", log)


@pytest.mark.skipif(sys.platform != "linux", reason="the clocks are native on Linux alone")
@pytest.mark.parametrize(
    "phrase",
    [
        "utime ntime cputime time&date",
        "i .  i s>f f.  i s>f 9 2 1 f.rdp",
        's" 3.14e2" >float  1e30 f>d d>f',
        's" naïve 漢字" x-width',
        "1 sp@ @",
        '[: 1 0 / ;] catch  [: 0 @ ;] catch  [: 1 abort" no" ;] catch  [: drop ;] catch',
        "pad 9 file write-line  0. file reposition-file  pad 80 file read-line  file file-size",
        "i 7 and block c@ update",
        's" 1. $ff 2e 3 drop" evaluate',
        's" zork" [\'] evaluate catch',
        's" absent" 2dup file-status 2swap r/o open-file  s" data" slurp-file drop free',
        "key  pad 80 accept  pad 80 stdin read-line",
    ],
)
def test_an_everyday_loop_never_needs_python(phrase, tmp_path):
    source = f"""s" data" r/w create-file throw constant file
        : main 500 0 do  {phrase}  clearstacks loop ;  main"""
    assert "calls to Python" not in logged(source, cwd=tmp_path, stdin="a line\n" * 1000)[1]


def test_many_tiny_words_that_only_execute_calls_get_code():
    words = "".join(f": w{n} {n} + ; " for n in range(8))
    table = "create table " + "".join(f"' w{n} , " for n in range(8))
    system = System("profiled")
    with system.forth as forth:
        forth.evaluate(f"{words} {table} : main 0 800 0 do table i 7 and cells + @ execute loop ; main")
        assert forth.pop() == 2800
        assert all(system.has_code(f"w{n}") for n in range(8))


def test_a_library_loads_without_llvm():
    check = "import sys, pyforth; pyforth.Forth().evaluate('require combinators.fs'); print(*sys.modules)"
    assert "llvmlite" not in python("-c", check).stdout.split()


@pytest.mark.parametrize(
    ("source", "change"),
    [
        (": t  v @ if 1 else 2 then ;", "v on"),
        (": one 1 ;  : two 2 ;  ' two is action  : t  action ;", "' one is action"),
        ("create two 2 ,  two v !  : t  1 v @ ?dup 0= if sp@ then @ nip ;", "v off"),
    ],
)
def test_code_that_keeps_leaving_is_made_again(source, change):
    system = System("profiled")
    with system.forth as forth:
        forth.evaluate(f"{source}  : sum  0 99 0 do t + loop ;  sum")
        before = {unit for _, unit in system.entries.values()}
        forth.evaluate(f"{change} sum")
        assert forth.stack == [198, 99]
        assert before and before - {unit for _, unit in system.entries.values()}


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    "patch", ["8 ' c >body !", "1 ' c >body +!", ":noname 8 ['] c >body ! ; execute", "8 early !"]
)
def test_a_patched_constant_is_seen(level, patch):
    early = "' c >body constant early" * ("early" in patch)
    with System(level).forth as forth:
        forth.evaluate(f"7 constant c  {early}  : sum 0 99 0 do c + loop ;  sum  {patch}  sum")
        assert forth.stack == [693, 792]


@pytest.mark.parametrize("caller", ["' t catch", ": u ['] t catch ;  u"])
@pytest.mark.parametrize(
    ("pushing", "is_caught"), [("", True), ("scribble", False), ("0 >r " * 7 + "rdrop " * 7, False)]
)
def test_a_popped_catch_frame_is_overwritten_alike(caller, pushing, is_caught):
    source = f""": scribble {"0 >r " * 7} {"rdrop " * 7} {"v @ drop " * 80} ;
        : t {"rdrop " * 7} {pushing} begin rdrop again ;  {caller}"""
    results = [System(level).observe(source)[:2] for level in LEVELS]
    assert results == results[:1] * len(LEVELS)
    assert (results[0][0] is None) == is_caught


def test_code_made_from_a_thread_that_has_since_changed_is_thrown_away(monkeypatch):
    system, install = System("eager"), Store.install

    def install_late(store, unit):
        system.forth._vm.store(literal, 8)
        return install(store, unit)

    system.forth.evaluate(": t 7 ;  ' t >body cell+")
    literal = system.forth.pop()
    monkeypatch.setattr(Store, "install", install_late)
    assert system.forth.call("t") == (8,)


def test_neither_the_time_limit_nor_the_exit_waits_for_llvm(tmp_path):
    pyforth("-e", "bye")  # It makes the native interpreter.
    (tmp_path / "sitecustomize.py").write_text(
        "import sys, time\n"
        "sys.addaudithook(lambda event, x: event == 'import' and x[0] == 'llvmlite' and time.sleep(999))"
    )
    for mode in ("auto", "eager"):
        arguments = [f"--jit={mode}", "--timeout=0.5", "-e", ": f begin again ; f"]
        done = pyforth(*arguments, env={"PYTHONPATH": f"{ROOT}{os.pathsep}{tmp_path}"}, timeout=60)
        assert "time limit exceeded: 0.5 s (" in done.stderr


def test_llvm_can_load_the_code_too(tmp_path):
    """As it does on other systems. There Python runs a program until it has run for a while."""
    code = """if True:
        import pyforth, pyforth.native.elf, pyforth.native.tier, sys
        pyforth.native.elf.is_usable = lambda: False
        forth = pyforth.Forth()
        forth.evaluate("1 .")
        print("llvmlite" in sys.modules)
        forth.evaluate("marker m  : f 0e 1000000000 0 do 1.5e f+ loop f. ;  f")
        print(len(forth._vm.part(pyforth.native.tier.Tier).optimiser.store.entries))
        forth.evaluate("m")
        """
    assert python("-c", code).stdout.split() == ["1", "False", "1500000000.", "1"]


@pytest.mark.parametrize("level", ["eager", "profiled"])
@pytest.mark.parametrize("forgetting", ["gone", "forget t", "start here - allot"])
def test_forgotten_code_is_dropped_and_its_place_reused(level, forgetting):
    system = System(level)
    with system.forth as forth:
        forth.evaluate("0 value start  here to start")
        for n in range(3):
            forth.evaluate(f"marker gone  : t {n} ;  {'t ' * 40}")
            assert system.has_code("t")
            assert [forth.pop() for _ in range(20)] == [n] * 20
            forth.evaluate(forgetting)
        assert not any(entry >= forth.call("start")[0] for entry in system.entries)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the memory map in /proc")
def test_dropped_code_gives_its_memory_back():
    def executable_bytes():
        with open("/proc/self/maps") as maps:
            ranges = [line.split()[0].split("-") for line in maps if line.split()[1:5:3] == ["r-xp", "0"]]
        return sum(int(end, 16) - int(start, 16) for start, end in ranges)

    with System("eager").forth as forth:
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
    assert logged(source)[0] == "-1 1 0 -1 1 2 "
