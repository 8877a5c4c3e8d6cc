"""The programs that docs/closures.md lists."""

import pytest
from support import MODES, ROOT, pyforth

EXAMPLES = ROOT / "docs" / "examples"
OUTPUTS = {
    "man-or-boy.fs": "-67",
    "calculator.fs": "7 -9 78",
    "primes.fs": "2 3 5 7 11 13 17 19 23 29 541",
    "primes-allocate.fs": "2 3 5 7 11 13 17 19 23 29 541",
    "memoize.fs": "2880067194370816120 91",
}


def output(*arguments):
    done = pyforth(*arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", OUTPUTS)
@pytest.mark.slow("off")
def test_example(name, mode):
    assert output(f"--jit={mode}", EXAMPLES / name) == OUTPUTS[name].split()


def test_calculator_refuses_bad_formulas():
    code = """: try ['] calculate catch . 2drop ;  s" " try  s" 1 +" try  s" (2" try  s"  8 " calculate ."""
    assert output(EXAMPLES / "calculator.fs", "-e", code)[3:] == ["-2", "-2", "-2", "8"]


def test_man_or_boy_runs_deep():
    assert output(EXAMPLES / "man-or-boy.fs", "-e", "17 man-or-boy .") == ["-67", "-16065"]


@pytest.mark.parametrize("mode", MODES)
def test_man_or_boy_throws_when_too_deep(mode):
    code = "17 ' man-or-boy catch . drop  10 man-or-boy ."
    printed = output(f"--jit={mode}", "--return-stack", 10_000, EXAMPLES / "man-or-boy.fs", "-e", code)
    assert printed == ["-67", "-5", "-67"]


def test_streams_on_allocate_free_all_that_they_take():
    code = """s" pyforth-internals" environment? drop >order  0 [: 2drop 1+ ;] live-blocks ."""
    assert output(EXAMPLES / "primes-allocate.fs", "-e", code)[-1] == "0"
