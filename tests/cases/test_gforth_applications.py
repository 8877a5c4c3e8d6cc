"""Applications written for Gforth print and write what Debian's gforth-fast does.

docs/testing.md says where to get them.
"""

import os
import re
import subprocess

import pytest
from outside import APPLICATIONS, LISP, copy_of, gforth_folder
from support import MODES, pyforth

GFORTHS_OWN = ["test/ttester.fs test/gforth.fs", "objects.fs objexamp.fs", "oof.fs oofsampl.fs", "gray.fs"]
# The words that run the assertions of each puzzle, or else solve its example, and how their output ends.
PUZZLES = {
    "day01": ("turn2-tests part2", "6738"),
    "day02": ("tests example2", "4174379265"),
    "day03": ("tests part2", "169512729575727"),
    "day04": ("tests example2", "43"),
    "day05": ("example2", "14"),
    "day06": ("tests example2", "3263827"),
    "day07": ("tests example2", "40"),
    "day08": ("tests example2", "25272"),
    "day09": ("tests example2", "24"),
    "day10": ("test-jolt test-mash-buttons example1", "7"),
    "day11": ("tests example1", "5"),
    "day12": ("part1", "505"),
}


def gforths_output(arguments, cwd, stdin="", env=None):
    gforth_folder()
    command, env = ["gforth-fast", *arguments], {**os.environ, **(env or {})}
    return subprocess.run(
        command, cwd=cwd, input=stdin, env=env, capture_output=True, text=True, check=True
    ).stdout


def our_output(mode, arguments, **details):
    done = pyforth(f"--jit={mode}", *arguments, timeout=900, **details)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", APPLICATIONS)
def test_application_prints_and_writes_what_gforth_does(name, mode, tmp_path):
    source, inside, arguments = APPLICATIONS[name]
    ours, theirs = copy_of(source, tmp_path / "ours"), copy_of(source, tmp_path / "theirs")
    before, details = contents(theirs), {"stdin": LISP * (name == "lisp"), "env": {"GBFORTH_PATH": "lib"}}
    expected = gforths_output(arguments, cwd=theirs / inside, **details)
    assert expected or contents(theirs) != before
    assert our_output(mode, arguments, cwd=ours / inside, **details) == expected
    assert contents(ours) == contents(theirs)


def without_addresses(output):
    """`order` shows a word list by its address, or as question marks; and `words` breaks lines elsewhere."""
    return re.sub(r"\d{8,}|\?\?\?", "ADDRESS", output).lower().split()


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("files", GFORTHS_OWN)
@pytest.mark.slow("eager")
def test_gforths_own_file_runs_from_its_folder(files, mode):
    arguments, folder = [*files.split(), "-e", ".( loaded) bye"], gforth_folder()
    expected = gforths_output(arguments, cwd=folder)
    assert without_addresses(our_output(mode, arguments, cwd=folder)) == without_addresses(expected)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("day", PUZZLES)
def test_puzzle_for_a_current_gforth_keeps_its_assertions(day, mode, tmp_path):
    words, answer = PUZZLES[day]
    output = our_output(mode, [f"{day}.fs", "-e", words], cwd=copy_of("adventofcode25", tmp_path))
    assert output.split()[-1] == answer
