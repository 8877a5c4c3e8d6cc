"""The time limit and `close` end every wait, in any thread; and other programs."""

import io
import os
import signal
import subprocess
import threading
import time

import pytest
from support import COMMAND, environment, pyforth

from pyforth import Forth, ForthError

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs named pipes and a POSIX shell")

WAITS = [
    "-1 ms",
    "key",
    "pad 9 stdin read-line",
    's" pipe" slurp-file',
    's" pipe" w/o open-file',
    's" pipe" included',
    'here 999999 s" pipe" r/w open-file drop write-file',
    "here 999999 type",
    's" sleep 99; true" system',
    's" sleep 99" r/o open-pipe drop slurp-fid',
]


@pytest.mark.parametrize("source", WAITS)
@pytest.mark.parametrize(("timeout", "code"), [(0.1, -259), (None, -28)], ids=["time limit", "close"])
def test_a_wait_in_another_thread_ends(source, timeout, code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkfifo("pipe")
    codes, started, (silent, _), (_, unread) = [], threading.Event(), *(pipes := [os.pipe(), os.pipe()])
    forth = Forth(
        timeout=timeout, stdin=os.fdopen(silent, closefd=False), stdout=os.fdopen(unread, "wb", closefd=False)
    )
    forth._vm.host_allowed = True

    def run():
        try:
            forth.define("started", started.set, "--")
            forth.evaluate(f"started {source}")
        except ForthError as error:
            codes.append(error.code)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    if not timeout:
        started.wait()
        time.sleep(0.05)
        forth.close()
    thread.join(30)
    assert codes == [code]
    forth.close()
    for descriptor in sum(pipes, ()):
        os.close(descriptor)


def test_what_a_stream_has_read_ahead_is_not_waited_for():
    reader, writer = os.pipe()
    os.write(writer, b"first\nsecond\n")
    with open(reader) as stream, Forth(stdin=stream, timeout=30) as forth:
        stream.readline()
        forth.evaluate("pad dup 80 accept")
        assert (forth.pop_string(), os.get_blocking(reader)) == ("second", True)
    os.close(writer)


def test_a_filter_answers_each_line_as_it_comes():
    source = ": main  begin  pad 80 stdin read-line throw while  . cr  repeat ;  main"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([*COMMAND, "--timeout=60", "-e", source], env=environment(), **pipes) as child:
        for length in (3, 5, 1):
            child.stdin.write(b"x" * length + b"\n")
            assert child.stdout.readline() == b"%d \n" % length


def test_a_child_comes_after_what_was_written_and_gets_what_was_not_read(tmp_path):
    source = """
        s" out" w/o create-file throw constant out  s" written " out write-file throw  .( printed )
        pad 80 accept .  s" cat out -; exit 3" system  $? .
        s" tr a-z A-Z" w/o open-pipe throw  s" piped" 2 pick write-line throw  close-pipe . ."""
    (tmp_path / "input").write_text("first\nsecond\n")
    with open(tmp_path / "input") as stdin:
        done = subprocess.run(
            [*COMMAND, "-e", source], cwd=tmp_path, env=environment(), stdin=stdin, capture_output=True
        )
    assert done.stdout.split() == b"printed 5 written second 768 PIPED 0 0".split()


def test_a_childs_output_goes_to_the_hosts_streams():
    out, err = io.StringIO(), io.StringIO()
    with Forth(stdout=out, stderr=err) as forth:
        forth._vm.host_allowed = True
        forth.evaluate("1 . sh echo two; echo three >&2\n4 .")
    assert (out.getvalue(), err.getvalue()) == ("1 two\n4 ", "three\n")


def test_the_time_limit_ends_a_command_and_all_that_it_started():
    done = pyforth("--timeout=0.3", "-e", "sh sleep 999; true", timeout=60)  # It would hold the output open.
    assert "time limit" in done.stderr


def test_a_pipe_left_open_delivers_what_was_written_and_holds_nobody_up():
    source = (
        's" sleep 999" r/o open-pipe 2drop  s" piped" s" sleep 0.1; cat" w/o open-pipe throw write-line throw'
    )
    assert pyforth("-e", source, timeout=60).stdout == "piped\n"


@pytest.mark.parametrize("write", ["1 . stdout flush-file throw", 's" 1" stderr write-line throw'])
def test_ctrl_c_ends_a_write_that_nobody_reads(write):
    source = f": flood  begin {write} again ;  ' flood catch  28 + (bye)"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([*COMMAND, "-e", source], env=environment(), **pipes) as child:
        assert child.stdout.read(1) == b"1"
        time.sleep(0.3)
        child.send_signal(signal.SIGINT)
        child.stdout.read()
        assert child.wait(30) == 0


def test_the_two_streams_keep_their_order_in_one_pipe():
    source = ': main  3000 0 do  i . s" e" stderr write-line throw  i . stdout flush-file throw  loop ; main'
    done = subprocess.run([*COMMAND, "-e", source], env=environment(), stdout=-1, stderr=subprocess.STDOUT)
    assert done.stdout.decode() == "".join(f"{i} e\n{i} " for i in range(3000))
