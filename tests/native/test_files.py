"""Native code and Python agree on what reading, writing and seeking give, and on what reaches a file."""

import io
import random
import sys

import pytest
from support import pyforth, rounds
from tiers import System

from pyforth.host.streams import let_native_code_open
from pyforth.host.window import ROOM

pytest.importorskip("llvmlite")

SETUP = """
70000 buffer: text  0 value file
: digest ( u -- x )  0 swap text swap bounds ?do  31 * i c@ +  997 +loop ;
"""
SIZES = [0, 1, 1, 2, 3, 10, 80, 4095, 4096, 4097, 9000, ROOM - 1, ROOM, ROOM + 1, 69000]
PIECES = [b"\n", b"\r", b"\r\n", b"\n\n", b"word ", b"x" * 79, b"y" * 4094, b"z" * 33000]
READING = ["text {n} file read-file over digest", "text {n} file read-line  2 pick digest", "file file-eof?"]
OTHERS = [
    "text {n} file write-file",
    "text {n} file write-line",
    "file flush-file",
    "{n}. file reposition-file",
]
OTHERS += ["file file-position", "file file-size", "{n}. file resize-file", "65 file emit-file"]


def data(chooser):
    return b"".join(chooser.choices(PIECES, [9, 3, 5, 2, 9, 5, 2, 0.3], k=chooser.randrange(60)))


def steps(chooser, phrases):
    return [chooser.choice(phrases).format(n=chooser.choice(SIZES)) for _ in range(80)]


def results(level, first, source, **options):
    system = System(level, **options)
    with system.forth as forth:
        let_native_code_open(forth._vm)
        forth.evaluate(SETUP + first)
        return [system.observe(step)[:4] for step in source]


@pytest.mark.parametrize("seed", range(rounds(24)))
def test_a_plain_file(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chooser, seen = random.Random(seed), []
    stored, source = data(chooser), steps(chooser, READING * 4 + OTHERS)
    source = [" ".join(source[start : start + 8]) for start in range(0, len(source), 8)]
    method = chooser.choice(["r/w", "r/w", "r/o", "w/o"])
    for level in ("python", "native"):
        (tmp_path / "data").write_bytes(stored)
        seen.append(results(level, f's" data" {method} open-file throw to file', source))
        seen.append((tmp_path / "data").read_bytes())
    assert seen[2:] == seen[:2]


NAMES = ["a", "b", "c", "a", "b", "folder", "folder/d", "absent/e", "~/a", "a\\z", "", "n" * 500]
NAMED = [
    's\\" {name}" {method} open-file  over {slot} !',
    's\\" {name}" {method} create-file  over {slot} !',
    's\\" {name}" file-status',
    "{slot} @ close-file",
    "{slot} @ close-file",
    's" text" {slot} @ write-line',
    "text 9 {slot} @ read-file  text @",
    "{slot} @ file-size",
]
SELDOM = ['s\\" {name}" delete-file', "2. {slot} @ resize-file throw", "pad 1 {slot} @ write-file throw"]
SELDOM += ['s\\" {name}" r/o open-file throw', 's\\" {name}" file-status throw']
SELDOM += ['[: 2100 0 do s" a" r/o open-file drop close-file drop loop ;] execute']


@pytest.mark.parametrize("seed", range(rounds(16)))
def test_opening_and_closing(seed, tmp_path, monkeypatch):
    chooser, seen = random.Random(seed), []
    source = [
        chooser.choice(NAMED * 9 + SELDOM).format(
            name=chooser.choice(NAMES),
            method=chooser.choice([0, 1, 2, 2, 3, 4, 5, 6]),
            slot=f"scratch {chooser.randrange(3)} cells +",
        )
        for _ in range(200)
    ]
    source = [" ".join(source[start : start + 20]) for start in range(0, len(source), 20)]
    for level in ("python", "native", "eager"):
        (folder := tmp_path / level / "folder").mkdir(parents=True)
        monkeypatch.chdir(folder.parent)
        monkeypatch.setenv("HOME", "folder")
        shown = results(level, "", [f"[: {x} ;] execute" for x in source])
        seen.append((shown, {x.name: x.read_bytes() for x in folder.parent.rglob("*") if x.is_file()}))
    assert seen[1:] == seen[:1] * 2


@pytest.mark.skipif(sys.platform != "linux", reason="files are opened natively on Linux alone")
def test_the_command_opens_files_without_python_and_writes_out_one_left_open(tmp_path):
    source = """
        : save  s" a" w/o create-file throw >r  s" x" r@ write-file throw  r> ;
        : main  9999 0 do  save close-file throw  s" a" file-status throw drop  loop  save drop ;  main
    """
    done = pyforth("--jit-log", "-e", source, cwd=tmp_path)
    assert (done.returncode, (tmp_path / "a").read_text()) == (0, "x")
    assert "calls to Python" not in done.stderr


class Trickle(io.RawIOBase):
    """It gives its bytes in pieces of any size, as a pipe does."""

    def __init__(self, stored, seed):
        self.stored, self.chooser = io.BytesIO(stored), random.Random(seed)

    def readline(self, limit):
        return self.stored.read(self.chooser.choice(SIZES[1:]))


@pytest.mark.parametrize("seed", range(rounds(12)))
def test_standard_input(seed):
    chooser = random.Random(seed)
    stored, source = (
        data(chooser),
        steps(chooser, [*READING, "text {n} accept dup digest", "['] key catch", "key?"]),
    )
    python, native = (
        results(x, "stdin to file", source, stdin=Trickle(stored, seed)) for x in ("python", "native")
    )
    assert native == python


def test_blocks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chooser, seen = random.Random(1), []
    phrases = ["{0} block c@", "{1} {0} block c! update", "{0} updated?"] * 20 + ["flush", "empty-buffers"]
    source = " ".join(chooser.choice(phrases).format(chooser.randrange(50), n % 251) for n in range(600))
    for level in ("python", "native"):
        seen += [results(level, "", [source]), (tmp_path / "blocks.fb").read_bytes()]
        (tmp_path / "blocks.fb").unlink()
    assert seen[2:] == seen[:2]
