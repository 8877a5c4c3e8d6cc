"""What `--timeout` and `--no-files` promise, on the command and on `Forth`."""

import io
import os
import subprocess
import threading

import pytest
from support import COMMAND, MODES, ROOT, environment, pyforth

from pyforth import Forth, ForthError
from pyforth.machine import alarm
from pyforth.machine.layout import LONGEST_STEP

TIME_LIMIT = -259
ENDLESS = {
    "again": ": f begin again ; f",
    "do": ": f -1 0 do -1 0 do loop loop ; f",
    "calls": ": f dup if 1- dup recurse recurse exit then drop ; 99 f",
    "catch": ": f begin [: begin again ;] catch drop again ; f",
    "finally": "require combinators.fs  [: begin again ;] dup finally",
    "return stack": "defer g  : f r> drop g ;  ' f is g  f",
    "text interpreter": "0 >in !",
    "ms": ": f begin -1 ['] ms catch 2drop again ; f",
    "key?": ": f begin key? drop again ; f",
    "fill": ": f begin here 9000000 1 fill again ; f",
    "spaces": "-1 1 rshift spaces",
    "collector": ": f begin 1 ['] dup curry drop again ; f",
    "printing a quotation": ": f ['] dup 60 0 do dup compose loop ; f .quot",
}
# Gives the address of one of the system's private variables.
PRIVATE = ": private forth-wordlist 3 cells + search-wordlist drop execute ;"


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", ENDLESS)
def test_the_time_limit_ends_any_program(name, mode):
    with Forth(jit=mode, timeout=0.1, stdin=io.BytesIO(), stdout=io.BytesIO()) as forth:
        with pytest.raises(ForthError) as caught:
            forth.evaluate(ENDLESS[name])
        assert caught.value.code == TIME_LIMIT


@pytest.mark.parametrize("mode", MODES)
def test_the_time_limit_reports_each_running_word_once(mode):
    with Forth(jit=mode) as forth:
        forth.evaluate(": g ;  : f begin g g g again ;  : main f ;")
        forth._runner.timeout = 0.01
        for _ in range(20):
            with pytest.raises(ForthError) as thrown:
                forth.call("main")
            outermost_first = [caller.split()[0] for caller in reversed(thrown.value.callers)]
            assert outermost_first == ["main", "f", "g"][: len(outermost_first)]


def test_the_time_limit_holds_outside_the_main_thread():
    codes = []

    def run():
        with Forth(jit="eager", timeout=0.3) as forth, pytest.raises(ForthError) as caught:
            forth.evaluate(ENDLESS["again"])
        codes.append(caught.value.code)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    thread.join(120)
    assert codes == [TIME_LIMIT]


def test_the_time_limit_holds_while_the_system_tidies_up(monkeypatch):
    monkeypatch.setattr(alarm, "_GRACE_SECONDS", 0.1)
    with Forth(jit="off", timeout=1) as forth, pytest.raises(ForthError):
        forth.evaluate(f'{PRIVATE}  1 57 lshift s" #controls" private !  abort')


def test_the_time_limit_holds_in_the_summary_of_tests():
    done = pyforth("--test", "--timeout=1", "-e", ": f begin again ;  ' f >body ' f @ ' .tests >body 2!")
    assert (done.returncode, "time limit" in done.stderr) == (1, True)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
def test_the_time_limit_holds_for_output_that_is_pending_at_the_end():
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    os.write(writer, bytes(1 << 20))
    os.set_blocking(writer, True)
    command = [*COMMAND, "--timeout=0.5", "-e", "1 . bye"]
    done = subprocess.run(command, env=environment(), stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(reader)
    os.close(writer)
    assert (done.returncode, b"time limit" in done.stderr) == (1, True)


def test_the_command_ends_by_force_a_step_that_does_not_hear_the_alarm(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import os, time\n"
        "from pyforth.host import waiting\n"
        "waiting._MOST_RINGS = 2\n"
        "os.get_terminal_size = lambda: time.sleep(999)"
    )
    done = pyforth("--timeout=1", "-e", "form", env={"PYTHONPATH": f"{ROOT}{os.pathsep}{tmp_path}"})
    assert (done.returncode, "time limit" in done.stderr) == (1, True)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A current folder with two files that no program may read or change."""
    files = {"secret.fs": ".( secret)", "blocks.fb": " " * 1024 + ".( secret)"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    yield tmp_path
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


@pytest.mark.parametrize(
    "source",
    [
        *(f's" secret.fs" {code}' for code in ["included", "required", "slurp-file", "open-blocks"]),
        *(f's" secret.fs" {code} throw' for code in ["r/o open-file", "w/o create-file", "delete-file"]),
        's" secret.fs" file-status throw',
        's" secret.fs" s" other.fs" rename-file throw',
        's" ." open-dir throw',
        "include secret.fs",
        "include nonesuch.fs",
        "include ~/secret.fs",
        "require ../core.fs",
        "require ../lib/ttester.fs",
        "require ..",
        "use secret.fs",
        "1 block",
        "1 buffer",
        "1 load",
        "1 list",
        "1 1 thru",
        "update",
    ],
)
def test_without_files_each_word_refuses(source, folder, capsys):
    with Forth(files=False, include_path=folder, jit="off") as forth:
        with pytest.raises(ForthError, match="access to files is switched off"):
            forth.evaluate(source)
        forth.evaluate("flush")
    assert "secret" not in capsys.readouterr().out


def test_without_files_the_environment_is_empty(folder):
    for files, length in ((True, len(os.fsencode(folder))), (False, 0)):
        with Forth(files=files) as forth:
            assert forth.call("getenv", "HOME")[1] == length


def test_without_files_a_library_is_pyforths_own(tmp_path):
    (tmp_path / "combinators.fs").write_text(".( impostor)")
    (tmp_path / "main.fs").write_text(
        'require combinators.fs  1 2 [: . ;] dip  s" ok" stdout write-file throw'
    )
    done = pyforth("--no-files", "--include-path=.", "main.fs", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "1 ok")


def test_without_files_a_program_cannot_rewrite_its_arguments_to_name_one(folder):
    arguments = ["-e", 's" secret.fs" 1 arg drop swap move', "public.fs"]
    assert pyforth(*arguments, cwd=folder).stdout == "secret"
    done = pyforth("--no-files", *arguments, cwd=folder)
    assert (done.returncode, done.stdout, "switched off" in done.stderr) == (1, "", True)


def test_locate_shows_the_text_that_was_loaded_and_reads_no_file(tmp_path, capsys):
    (path := tmp_path / "a.fs").write_text(": f 1 ;")
    with Forth(files=False) as forth:
        forth.include(path)
        path.write_text(": f secret ;")
        forth.evaluate("locate f")
    assert capsys.readouterr().out.endswith(": f 1 ;\n")


@pytest.mark.parametrize("mode", ["off", "auto"])
@pytest.mark.parametrize(("phrase", "last"), [("1 fill", (3 << 30) - 1), ("over 8 + swap move", 8)])
def test_the_time_limit_ends_a_step_that_writes_gigabytes(phrase, last, mode):
    with Forth(jit=mode, memory=16 << 30, timeout=0.1) as forth:
        (start,) = forth.call("allocate", 4 << 30)[:1]
        forth.write(start, b"\1")
        with pytest.raises(ForthError, match="time limit"):
            forth.evaluate(f": wipe {start} 3 30 lshift {phrase} ;  wipe")
        assert forth.read(start + last, 1) == b"\0"


@pytest.mark.parametrize("mode", ["off", "auto"])
def test_work_that_is_done_in_pieces_has_no_seams(mode, tmp_path):
    data = bytes(range(251)) * (LONGEST_STEP // 120)
    size, seam = len(data), LONGEST_STEP - 2
    with Forth(jit=mode, stdout=(printed := io.BytesIO())) as forth:
        a, b = (forth.call("allocate", size + 6)[0] + 3 for _ in range(2))
        for shift in (-3, 3):
            forth.write(a, data)
            forth.call("move", a, a + shift, size)
            assert forth.read(a + shift, size) == data
        forth.write(a, data)
        forth.write(b, data)
        lengths = [(size, size), (size, size - 1), (LONGEST_STEP, size)]
        assert [forth.call("compare", a, x, b, y)[0] for x, y in lengths] == [0, 1, -1]
        forth.write(b + seam, b"seam")
        assert forth.call("search", b, size, "seam") == (b + seam, size - seam, -1)
        forth.call("type", a, size)
        file, _ = forth.call("create-file", str(tmp_path / "a"), *forth.call("w/o"))
        assert forth.call("write-line", a, size, file) == (0,)
    assert printed.getvalue() == data and (tmp_path / "a").read_bytes() == data + b"\n"
