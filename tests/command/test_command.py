"""The command line: options, arguments, pipes and exit status."""

import os
import re
import signal
import subprocess
from contextlib import suppress

import pytest
from support import COMMAND, MODES, ROOT, environment, pyforth

from pyforth.command.options import HELP
from pyforth.source.transcript import Transcript

PAGE = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes, signals or shell")


def spawn(*arguments, **streams):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *arguments], env=environment(), **pipes | streams)


def test_help_and_the_manual_name_the_same_options():
    table = "".join(re.findall(r"^\| (`-.*?) \|", PAGE, re.MULTILINE))
    assert set(re.findall(r"(?<=`)-[-a-z]+", table)) == set(re.findall(r"(?<= )-[-a-z]+", HELP))
    assert pyforth("--help").stdout == HELP
    assert re.fullmatch(r"pyforth \d+\.\d+\.\d+\n", pyforth("--version").stdout)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("--jti=off", "did you mean --jit?"),
        ("--jit=fast", "auto, off or eager"),
        ("-e", "needs code"),
        ("-e 1 -e", "needs code"),
        ("-e 1 --wrong", "unknown option --wrong"),
        ("-e bye --timeout=5s", "seconds"),
        ("--timeout", "needs a value"),
        ("--timeout nan", "seconds"),
        ("--timeout -1", "seconds"),
        ("--memory 1K", "from 64K"),
        ("--data-stack=lots", "size"),
        ("--return-stack 99G", "to 4G"),
        ("--no-files=no", "takes no value"),
    ],
)
def test_a_bad_command_line_has_status_2(line, complaint):
    done = pyforth(*line.split())
    assert done.returncode == 2
    assert complaint in done.stderr


def test_sizes_take_units_in_both_spellings():
    done = pyforth("--memory=4M", "--data-stack", "1k", "-e", "unused . : f 1025 0 do i loop ; f")
    assert done.stdout == f"{1 << 20} "
    assert "stack overflow" in done.stderr


def test_include_path_adds_up(tmp_path):
    for name in "ab":
        (tmp_path / name).mkdir()
        (tmp_path / name / f"{name}.fs").write_text(f".( {name})")
    done = pyforth("--include-path=a", "-e", "require a.fs require b.fs", "--include-path", "b", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "ab")


def test_a_script_takes_arguments_that_look_like_options():
    done = pyforth(
        "-e", ": all begin next-arg dup while type space repeat ; all", "-x", "--help", "-i", "é", "-e"
    )
    assert (done.returncode, done.stdout) == (0, "-x --help -i é -e ")


def test_a_setting_after_the_program_still_holds(tmp_path):
    done = pyforth("-e", 's" x" w/o create-file nip 0<> . bye', "--no-files", cwd=tmp_path)
    assert (done.stdout, list(tmp_path.iterdir())) == ("-1 ", [])


def test_after_two_dashes_come_only_files(tmp_path):
    (tmp_path / "-e").write_text("1 .")
    assert pyforth("--", "-e", cwd=tmp_path).stdout == "1 "


def test_a_dash_reads_the_pipe_in_its_turn():
    assert pyforth("-e", "1", "-", "-e", ".", stdin="2 +").stdout == "3 "


def test_the_repl_follows_a_failed_file():
    done = pyforth("-q", "-e", ": kept 7 ; nonesuch", "-i", stdin="kept .\n")
    assert (done.returncode, done.stdout) == (0, "7  ok\n")
    assert "nonesuch" in done.stderr


def test_the_repl_outlives_the_loss_of_its_catch_frame():
    done = pyforth("-q", "-i", stdin=": f rp0 @ rp! ; f\n1 .\n")
    assert done.stdout.endswith("1  ok\n")


def test_code_that_ends_inside_a_definition_is_an_error():
    assert pyforth("-e", ": f 1", "-e", "; f .").stdout == "1 "
    assert "the definition of f has no `;`" in pyforth("-e", ": f 1").stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_piped_program_may_be_saved_in_any_way(encoding, newline):
    text = "#!pyforth\n.( é) \\ note\npad pad 9 accept type key emit\ndata\nx1 .\n\x1a".replace("\n", newline)
    done = pyforth(stdin=text.encode(encoding))
    assert (done.returncode, done.stdout) == (0, "édatax1 ")


def test_a_line_end_may_be_split_between_reads():
    with spawn() as child:
        child.stdin.write(b"1 . pad pad 9 accept type\r")
        child.stdin.flush()
        assert child.stdout.read(2) == b"1 "
        assert child.communicate(b"\ndata\r\n")[0] == b"data"


def test_piped_binary_is_refused_as_a_program_but_not_as_data():
    done = pyforth(stdin=b"\x7fELF\0\0\n")
    assert (done.returncode, "binary" in done.stderr) == (1, True)
    assert pyforth("-e", "key . key . key . key .", stdin=b"\xff\xfe\0\r").stdout == "255 254 0 13 "


def test_old_console_lines_are_kept_only_for_definitions():
    source = "\\ Doubles.\n: twice ( n -- 2n )\n  2* ;\n" + "1 drop\n" * 1500 + "help twice nonesuch"
    done = pyforth(stdin=source)
    assert "( n -- 2n )" in done.stdout and "Doubles." in done.stdout
    assert done.stderr.startswith("<stdin>:1504:12:")
    lines = Transcript()
    for _ in range(5000):
        lines.append(b"1 drop")
    assert (len(lines), sum(map(bool, lines))) == (5000, 1000)


@pytest.mark.parametrize("ending", ["", "bye", "3 (bye)", "nonesuch", ": f begin again ; f"])
def test_files_are_written_at_every_exit(tmp_path, ending):
    code = f's" kept" s" out" w/o create-file throw write-file throw {ending}'
    pyforth("--timeout=3", "-e", code, cwd=tmp_path)
    assert (tmp_path / "out").read_text() == "kept"


def test_a_file_that_throws_fails_the_tests_and_the_rest_still_run(tmp_path):
    (tmp_path / "a.fs").write_text("T{ 1 -> 1 }T nonesuch")
    (tmp_path / "b.fs").write_text("T{ 2 -> 2 }T bye")
    done = pyforth("--test", "a.fs", "b.fs", cwd=tmp_path)
    assert (done.returncode, done.stdout.strip()) == (1, "2 passed, 0 failed")
    assert pyforth("--test", "b.fs", cwd=tmp_path).returncode == 0


@posix
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.slow("off")
def test_a_closed_pipe_ends_the_program_quietly(mode):
    with spawn(f"--jit={mode}", "-e", ": f begin [: 1 . ;] catch drop again ; f") as child:
        child.stdout.read(10)
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", [["-e", "1 ."], ["-e", "1 . bye"], ["-i"], ["-i", "-q"], ["--help"]])
def test_a_full_disk_is_reported(arguments):
    with open("/dev/full", "wb") as full, spawn(*arguments, stdout=full) as child:
        complaint = child.communicate(b"1 .\n")[1]
    assert b"No space left" in complaint and b"Traceback" not in complaint
    assert child.returncode == 1


@posix
@pytest.mark.parametrize(
    "code", ["key", "pad 9 accept", "100000 ms", ": f begin pad 999 type again ; f", "include fifo"]
)
def test_the_time_limit_holds_while_blocked(code, tmp_path):
    os.mkfifo(tmp_path / "fifo")
    with spawn("--timeout=0.5", "-e", code, cwd=tmp_path) as child:
        assert child.wait(120) == 1
        assert b"time limit" in child.stderr.read()


@posix
def test_ctrl_c_ends_a_program_that_nobody_reads():
    with spawn("-e", ": f begin pad 999 type again ; f") as child:
        child.stdout.read(1)
        while child.poll() is None:  # The output that is pending after the first may block again.
            child.send_signal(signal.SIGINT)
            with suppress(subprocess.TimeoutExpired):
                child.wait(1)
        assert b"(-28)" in child.stderr.read()


@posix
def test_ctrl_c_during_start_up_gives_no_traceback(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import signal, sys\n"
        "sys.addaudithook(lambda event, about: event == 'import' and about[0] == 'pyforth.system.runner'"
        " and signal.raise_signal(signal.SIGINT))"
    )
    done = pyforth("-e", "1 .", env={"PYTHONPATH": f"{ROOT}{os.pathsep}{tmp_path}"})
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")


@posix
def test_closed_standard_streams_are_not_reused(tmp_path):
    code = 's" out" w/o create-file throw drop 1 .'
    subprocess.run(
        ["sh", "-c", '"$@" <&- >&- 2>&-', "sh", *COMMAND, "-e", code], cwd=tmp_path, env=environment()
    )
    assert (tmp_path / "out").read_text() == ""


def test_start_up_imports_nothing_heavy():
    pyforth("-e", "bye")  # It fills the boot cache.
    imported = pyforth("-e", "bye", env={"PYTHONPROFILEIMPORTTIME": "1"})
    after_site = imported.stderr.partition("| site\n")[2]
    names = set(re.findall(r"\| +(\w+)$", after_site, re.MULTILINE))
    assert "pyforth" in names
    assert not names & {"typing", "argparse", "dataclasses", "pathlib", "prompt_toolkit", "llvmlite"}


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["main.fs", "data.txt"], "a script takes its arguments with next-arg"),
        (["main.fs", "42"], "a script takes its arguments with next-arg"),
        (["data.txt", "main.fs"], "put it after main.fs"),
        (["1 2 + ."], "pyforth -e '1 2 + .'"),
        (["-e", "1", "2", "+"], "put quotes around the code"),
        (["main"], "did you mean main.fs?"),
    ],
)
def test_an_argument_that_is_no_source_gets_a_hint(tmp_path, arguments, hint):
    (tmp_path / "main.fs").write_text(": f ;")
    (tmp_path / "data.txt").write_text("apples 3")
    assert hint in pyforth(*arguments, cwd=tmp_path).stderr
