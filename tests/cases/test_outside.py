"""Other people's programs, run unchanged. docs/testing.md says where to get them.

Debian's gforth package brings the Hayes tests and the classic benchmarks. The others are looked for in the
folder that PYFORTH_OUTSIDE names.
"""

import re
import subprocess

import pytest
from outside import CHECKSUM, copy_of, gforth_folder
from support import MODES, pyforth

NATIVE_MODES = [mode for mode in MODES if mode != "off"]
ONE_LINE = "a line for accept\n"


def output_of(mode, *arguments, cwd):
    done = pyforth(f"--jit={mode}", *arguments, stdin=ONE_LINE, cwd=cwd, timeout=900)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def failures(output):
    return re.findall(r"^.*(?:INCORRECT|WRONG NUMBER OF|NUMBER OF FLOAT RESULTS).*$", output, re.MULTILINE)


@pytest.mark.parametrize("mode", MODES)
def test_hayes_tests_pass(mode):
    files = ["tester.fs", "coretest.fs", "postpone.fs", "coreext.fs", "dbltest.fs", "deferred.fs"]
    output = output_of(mode, *files, "-e", ".( finished)", cwd=gforth_folder() / "test")
    assert failures(output) == []
    assert output.endswith("finished")


# For each: a run in full, and a part that is quick enough without native code.
BENCHMARKS = {
    "siev": ("main primes .", "flags 8190 + eflag ! primes ."),
    "bubble": ("main list elements checksum", "initiate-seed initiate-list list elements checksum"),
    "matrix": ("main imr mat-size checksum", "initiate-seed ima initiate-matrix ima ima innerproduct ."),
    "fib": ("main 34 fib .", "20 fib ."),
}


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", BENCHMARKS)
@pytest.mark.slow("eager")
def test_classic_benchmark_agrees_with_gforth(name, mode):
    folder = gforth_folder()
    arguments = [f"{name}.fs", "-e", f"{CHECKSUM} {BENCHMARKS[name][mode == 'off']} bye"]
    peer = subprocess.run(["gforth", *arguments], cwd=folder, capture_output=True, text=True, check=True)
    assert output_of(mode, *arguments, cwd=folder).split() == peer.stdout.split() != []


@pytest.mark.parametrize("mode", MODES)
def test_forth_2012_suite_reports_no_error(mode, tmp_path):
    output = output_of(mode, "runtests.fth", cwd=copy_of("forth2012-test-suite", tmp_path) / "src")
    assert failures(output) == []
    report = output.partition("Word Set")[2].partition("Total")[0]
    assert re.findall(r"^[A-Z].* (\S+) *$", report, re.MULTILINE) == ["0"] * 12


@pytest.mark.parametrize("mode", MODES)
def test_float_suite_reports_no_error(mode, tmp_path):
    output = output_of(mode, "runfptests.fth", cwd=copy_of("forth2012-test-suite", tmp_path) / "src" / "fp")
    assert failures(output) == []
    assert set(re.findall(r"#ERRORS: *(\d+)", output)) == {"0"}
    assert "No failures, defects nor flaws" in output


@pytest.mark.parametrize("mode", NATIVE_MODES)
def test_foundation_library_passes(mode, tmp_path):
    pytest.importorskip("llvmlite", reason="too long a run without native code")
    root = copy_of("ffl", tmp_path)
    for_arg_test = ["-ab", "-c", "TEST", "--verbose", "--file=FILE", "input"]
    output = output_of(mode, "--include-path", root, "ffl_test.fs", *for_arg_test, cwd=root / "test")
    # Its tests of timers fail on any pause of two milliseconds, such as one to compile.
    timed = len(re.findall(r"^stack contents mismatch: .*tmr-", output, re.MULTILINE))
    assert f": {timed} errors in 3652 tests" in output, output


@pytest.mark.parametrize("mode", MODES)
def test_coremark_gives_its_checksum(mode, tmp_path):
    iterations, checksum = (2, "0x72BE") if mode == "off" else (2000, "0x537D")
    if mode != "off":
        pytest.importorskip("llvmlite", reason="too long a run without native code")
    code = f"{iterations} 0 iterations 2! coremark bye"
    output = output_of(mode, "coremark.f", "-e", code, cwd=copy_of("forth_coremark", tmp_path))
    assert re.findall(r"crcfinal *: (\S+)", output) == [checksum]
