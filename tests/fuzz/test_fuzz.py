"""A brief run of the fuzzer, and proof that it sees each kind of find."""

import os
import subprocess
import sys

import pytest
from support import ROOT, environment, rounds

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="the fuzzer forks its workers")

# It puts a fault into the system, and then fuzzes as usual.
SABOTAGE = """
import os, signal, sys
from pyforth import Forth
from pyforth.native.translate.batch import Batch
from pyforth.primitives import steps
from pyforth.primitives.declare import PRIMITIVES
from tests.fuzz import __main__, workers
from tests.fuzz.trial import Trial

def spin(*arguments):
    while True:
        pass

workers.BUSY_SECONDS = {seconds}
__main__.trial = lambda seed: Trial("eager", "words", [b": f form ; f" if seed == 1 else b"1"])
warm_up = __main__.warm_up


def warm_up_and_sabotage():
    warm_up()
    {sabotage}


__main__.warm_up = warm_up_and_sabotage
sys.exit(__main__.main())
"""


def python(*arguments):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment(), capture_output=True, text=True, timeout=1800)


def test_random_programs_neither_crash_nor_hang():
    done = python("-m", "tests.fuzz", count := str(rounds(600)))
    assert done.returncode == 0 and done.stdout.startswith(f"{count} programs, 0 finds"), (
        done.stdout + done.stderr
    )


@pytest.mark.parametrize(
    ("sabotage", "find"),
    [
        ("Batch.add = lambda *_: os.kill(os.getpid(), signal.SIGKILL)", "SIGKILL"),
        ("steps._made[PRIMITIVES['form'].opcode] = spin", "hangs"),
        ("steps._made[PRIMITIVES['form'].opcode] = lambda *_: os.system('true')", "SIGABRT"),
        ("steps._made[PRIMITIVES['form'].opcode] = lambda *_: open('../out', 'w')", "outside the scratch"),
        ("Batch.add = None", "failed to compile"),
        ("Batch.add = lambda batch, _: batch.plan._vm.memory.move(5000, 6000, 64)", "kernel has changed"),
        ("steps._made[PRIMITIVES['form'].opcode] = lambda *_: 1 // 0", "ZeroDivision"),
        ("Forth.evaluate = lambda _, source: int(source)", "ValueError"),
    ],
)
def test_a_find_is_seen_and_laid_to_its_seed(sabotage, find):
    done = python("-c", SABOTAGE.format(sabotage=sabotage, seconds=1 if find == "hangs" else 60), "3")
    assert done.returncode == 1 and done.stdout.startswith("seed 1, eager:"), done.stdout + done.stderr
    assert find in done.stdout and "3 programs, 1 finds" in done.stdout
