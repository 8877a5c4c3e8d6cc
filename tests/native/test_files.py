"""Native code and Python agree on what reading, writing and seeking give, and on what reaches a file."""

import io
import random

import pytest
from tiers import System

pytest.importorskip("llvmlite")

SETUP = """
70000 buffer: text  0 value file
: digest ( u -- x )  0 swap text swap bounds ?do  31 * i c@ +  997 +loop ;
"""
SIZES = [0, 1, 1, 2, 3, 10, 80, 4095, 4096, 4097, 9000, 32703, 32704, 32705, 69000]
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
        forth.evaluate(SETUP + first)
        return [system.observe(step)[:4] for step in source]


@pytest.mark.parametrize("seed", range(24))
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


class Trickle(io.RawIOBase):
    """It gives its bytes in pieces of any size, as a pipe does."""

    def __init__(self, stored, seed):
        self.stored, self.chooser = io.BytesIO(stored), random.Random(seed)

    def readline(self, limit):
        return self.stored.read(self.chooser.choice(SIZES[1:]))


@pytest.mark.parametrize("seed", range(12))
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
