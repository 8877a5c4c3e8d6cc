"""Faults become throws that can be caught; damage to the system ends the program with a message."""

import io
import re

import pytest
from support import MODES, ROOT, pyforth

from pyforth import Forth, ForthError
from pyforth.primitives import everything  # noqa: F401
from pyforth.primitives.declare import PRIMITIVES

# Small, so that running out is quick.
SIZES = ["--data-stack=1000", "--return-stack=1000", "--memory=1M"]
INTERNALS = 's" pyforth-internals" environment? drop >order '


@pytest.mark.parametrize("mode", MODES)
def test_each_fault_is_caught_with_its_code(mode):
    faults = ROOT / "tests" / "primitives" / "faults.fs"
    done = pyforth(f"--jit={mode}", *SIZES, "--test", faults)
    counts = re.fullmatch(r"\s*(\d+) passed, 0 failed\n", done.stdout)
    assert counts and not done.stderr, done.stdout + done.stderr
    assert int(counts[1]) == faults.read_text().count("T{ ")


@pytest.mark.parametrize(
    "damage",
    [
        "-1 1 rshift #controls !",
        "wordlist dup >older-list !  : a [",
        "forth-wordlist dup >older-list !  : a [",
        ": a [ latest dup >link !",
        ": a [ latest dup >hash-link !",
        ": a [ 1000000 #order ! ",
    ],
)
def test_tidying_up_after_an_error_ends_whatever_is_damaged(damage):
    done = pyforth("-e", f"{INTERNALS} {damage} abort", timeout=60)
    assert done.returncode == 1 and "error" in done.stderr


@pytest.mark.parametrize("mode", MODES)
def test_a_store_into_the_kernel_changes_nothing(mode):
    out = io.StringIO()
    with Forth(jit=mode, stdout=out) as forth:
        with pytest.raises(ForthError, match="read-only") as caught:
            forth.evaluate(": wipe ['] . 100000 erase ; wipe")
        forth.evaluate("1 2 + .")
    assert (caught.value.code, out.getvalue()) == (-9, "3 ")


@pytest.mark.parametrize("mode", MODES)
def test_a_negative_length_in_a_thread_makes_no_loop(mode):
    """Only branches and calls look at the time limit, so no other item may lead backwards."""
    done = pyforth(
        f"--jit={mode}", "-e", f": f [ {PRIMITIVES['(as)'].opcode} , 0 , -24 , ] 1 . ; f", timeout=60
    )
    assert (done.returncode, done.stdout) == (0, "1 ")
