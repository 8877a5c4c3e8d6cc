"""What the file, block, float and terminal words do outside the process."""

import os
import random
import struct
import subprocess
from decimal import Decimal

import pytest
from support import COMMAND, environment, pyforth

posix = pytest.mark.skipif(os.name != "posix", reason="needs named pipes and ulimit")
full_disk = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
ENDINGS = ["", "bye", "3 (bye)", "nonesuch", "0 @", "abort", ": unfinished"]


@pytest.fixture
def run(tmp_path):
    """Run a program as main.fs in the test's folder."""

    def run(source, *options, **keywords):
        (tmp_path / "main.fs").write_text(source, encoding="utf-8")
        return pyforth(*options, "main.fs", cwd=tmp_path, timeout=60, **keywords)

    return run


@pytest.mark.parametrize("ending", ENDINGS)
def test_data_and_blocks_reach_the_disk_at_every_exit(run, tmp_path, ending):
    run(f's" kept" s" out" w/o create-file throw write-file throw  0 block 1024 66 fill update  {ending}')
    assert (tmp_path / "out").read_bytes() == b"kept"
    assert (tmp_path / "blocks.fb").read_bytes() == b"B" * 1024


def test_blocks_are_written_as_plain_records_from_block_zero(run, tmp_path):
    run("use data.fb  2 block 1024 'b' fill update  0 block 'a' swap c! update")
    assert (tmp_path / "data.fb").read_bytes() == b"a".ljust(1024) + bytes(1024) + b"b" * 1024


def test_a_block_file_of_plain_records_loads(run, tmp_path):
    stored = b"0 .".ljust(1024) + (b"1 . \\ no".ljust(64) + b"2 .").ljust(1024) + b"3 ."
    (tmp_path / "blocks.fb").write_bytes(stored)
    assert run("1 2 thru  4 block drop update").stdout == "1 2 3 "
    assert (tmp_path / "blocks.fb").read_bytes() == stored.ljust(3072) + bytes(1024) + b" " * 1024


def test_list_shows_numbered_lines(run, tmp_path):
    (tmp_path / "blocks.fb").write_bytes(bytes(1024 + 64) + b"second\x1b")
    lines = [line.rstrip() for line in run("1 list scr @ .").stdout.splitlines()]
    assert lines == ["", "Screen 1", " 0", " 1 second", *(f"{n:2}" for n in range(2, 16)), "1"]


def test_an_error_in_a_block_names_block_and_line(run, tmp_path):
    (tmp_path / "blocks.fb").write_bytes(b" " * (1024 + 130) + b"nonesuch")
    assert "block 1:3:3" in run("1 load").stderr


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('s" absent.txt" r/o open-file throw', "absent.txt: No such file"),
        ('s" main.fs" r/o open-file throw >r s" x" r> write-file throw', "main.fs: not open for writing"),
        ("77 close-file throw", "file id 77: not an open file"),
        pytest.param('s" x" s" /dev/full" w/o open-file throw write-line throw', "No space", marks=full_disk),
        pytest.param("use /dev/full 1 block drop update", "block 1 of /dev/full: No space", marks=full_disk),
    ],
)
def test_a_failure_names_the_file_and_the_cause(run, source, message):
    done = run(f": main {source} ; main" if ">r" in source else source)
    assert done.returncode == 1
    assert message in done.stderr


@posix
@pytest.mark.parametrize("ending", ["", "bye", "nonesuch"])
def test_data_that_cannot_be_written_at_exit_is_reported_once(tmp_path, ending):
    source = f'pad 3000 s" big" w/o create-file throw write-file throw {ending}'
    command = ["sh", "-c", 'ulimit -f 1; exec "$@"', "sh", *COMMAND, "-e", source]
    settings = environment(PYTHONDONTWRITEBYTECODE="1")
    done = subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr.count("big: File too large")) == (1, 1)


def test_lines_that_a_program_reads_from_its_own_source_are_counted(run):
    assert "main.fs:3:1" in run("pad 80 source-id read-line\ndata\nnonesuch").stderr


def test_the_standard_streams_are_those_of_key_and_type(run):
    source = """
    key emit  pad 80 stdin read-line throw drop  pad swap stdout write-line throw
    pad 80 accept .  stdin slurp-fid type  s" oops" stderr write-file throw"""
    done = run(source, stdin="abc\r\nde\nrest\nof it")
    assert (done.stdout, done.stderr) == ("abc\n2 rest\nof it", "oops")


@posix
@pytest.mark.parametrize(
    "source",
    [
        's" pipe" slurp-file',
        's" pipe" w/o open-file',
        "-1 ms",
        'here 999999 s" pipe" r/w open-file drop write-file',
    ],
)
def test_the_time_limit_ends_a_wait(run, tmp_path, source):
    os.mkfifo(tmp_path / "pipe")
    done = run(source, "--timeout", "0.5")
    assert done.returncode == 1
    assert "time limit" in done.stderr


def test_without_files_every_word_refuses(run, tmp_path):
    source = """
    s" new" w/o create-file nip 0<> .  s" main.fs" 2dup delete-file 0<> .  2dup file-status nip 0<> .
    s" other" rename-file 0<> .  s" ." open-dir nip 0<> .  pad 1 source-id read-file nip 0<> .
    [: 1 block ;] catch 0<> .  [: s" b" open-blocks ;] catch 0<> .  s" PATH" getenv d0= ."""
    assert run(source, "--no-files").stdout == "-1 " * 9
    assert os.listdir(tmp_path) == ["main.fs"]


def test_getenv(run):
    done = run('s" GREETING" getenv type  s" PYFORTH_UNSET" getenv . .', env={"GREETING": "grüß"})
    assert done.stdout == "grüß0 0 "


KEYS = {
    "a": "'a'",
    "€": "$20ac",
    "\x1b[A": "k-up",
    "\x1bOD": "k-left",
    "\x1b[H": "k-home",
    "\x1b[4~": "k-end",
    "\x1b[3~": "k-delete",
    "\x1b[6~": "k-next",
    "\x1bOP": "k-f1",
    "\x1b[[E": "k-f5",
    "\x1b[24~": "k-f12",
    "\x1b[1;5C": "k-right k-ctrl-mask or",
    "\x1b[15;4~": "k-f5 k-shift-mask or k-alt-mask or",
    "\x1b": "27",
    "x": "'x'",
}


def test_ekey_decodes_what_terminals_send(run):
    done = run("\n".join(f"ekey {code} = ." for code in KEYS.values()), stdin="".join(KEYS))
    assert dict(zip(KEYS, done.stdout.split(), strict=True)) == dict.fromkeys(KEYS, "-1")


def test_ekey_takes_an_unknown_sequence_whole_and_xkey_a_character(run):
    assert run("ekey ekey>char . drop  xkey xemit", stdin="\x1b[?1;2;3cé").stdout == "0 é"


def test_cursor_movement_is_decimal_in_any_base(run):
    assert run("page  9 19 hex at-xy").stdout == "\x1b[2J\x1b[1;1H\x1b[20;10H"


@pytest.mark.parametrize(
    ("source", "out"),
    [
        ("0e f. -0e f. 1.5e f. 1e20 f. -25e-4 f.", "0. -0. 1.5 100000000000000000000. -0.0025"),
        ("3 set-precision 999.9e f. 1234e fs. 0.01234e fe. 1e5 fe.", "1000. 1.23E3 12.3E-3 100.E3"),
        ("1 set-precision 25e4 fe. 1e12 hex fs.", "200.E3 1.E12"),
        ("1e 0e f/ fdup f. fnegate fs. 0e 0e f/ fe.", "inf -inf nan"),
        ("1e 0.1e 1e100 f.s", "<3> 1e 0.1e 1e100"),
    ],
)
def test_floats_print(run, source, out):
    assert run(source).stdout == out + " "


def test_seventeen_digits_carry_any_float_there_and_back(run):
    generator = random.Random(1)
    floats = [struct.unpack("d", struct.pack("Q", generator.randrange(0x7FF << 52)))[0] for _ in range(100)]
    done = run("17 set-precision\n" + "\n".join(f"{Decimal(r):E} fs." for r in floats))
    assert [float(text) for text in done.stdout.split()] == floats


def test_a_failed_test_shows_its_place_and_both_stacks(run):
    done = run(
        "require ttester.fs\nT{ 1 2e -> 1 2e RX}T\nT{ 1 2 -> 1 3 0.5e }T\nT{ 0e -> -0e }T depth . .tests"
    )
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert lines[1:4] == ["main.fs:3: T{ 1 2 -> 1 3 0.5e }T", "expected: 1 3 F: 0.5e", "actual: 1 2"]
    assert lines[-2:] == ["0", "1 passed, 2 failed"]


def test_the_tester_keeps_its_own_words_out_of_sight(run):
    assert run("require ttester.fs  [defined] results .  [defined] new-message .").stdout == "0 0 "
