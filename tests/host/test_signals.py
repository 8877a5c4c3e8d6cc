"""Signals reach whom they are meant for, whatever Forth is doing, and nothing that was written is lost."""

import os
import signal
import subprocess
import textwrap

import pytest
from support import COMMAND, environment, python

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")

HOST = """
import io, os, signal, threading, time
from pyforth import Forth, ForthError
signal.signal(signal.SIGINT, signal.default_int_handler)
def soon(number):
    threading.Timer(0.2, os.kill, (os.getpid(), number)).start()
"""


def host(code, cwd=None):
    done = python("-c", HOST + textwrap.dedent(code), cwd=cwd)
    assert done.stderr == ""
    return done.stdout.split()


@pytest.mark.parametrize("jit", ["auto", "off"])
def test_what_a_handler_raises_is_neither_a_throw_nor_an_ior(jit, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    code = f"""
        raised = TimeoutError()
        def handler(number, frame):
            del number, frame
            raise raised
        signal.signal(signal.SIGUSR1, handler)
        forth = Forth(jit="{jit}", stdin=os.fdopen(os.pipe()[0]))
        forth.define("nap", lambda: time.sleep(9), "--")
        for code in ["begin again", "9000 ms", "key", "nap", 's" pipe" w/o open-file', 's" pipe" included']:
            soon(signal.SIGUSR1)
            try:
                forth.evaluate(f":noname {{code}} ; catch")
            except TimeoutError as error:
                print(error is raised, forth.call("+", 1, 2))
        """
    assert host(code, tmp_path) == ["True", "(3,)"] * 6


def test_a_handler_that_returns_runs_while_native_code_does():
    code = """
        forth = Forth()
        forth.evaluate("variable done  : wait begin done @ until ;")
        (done,) = forth.call("done")
        signal.signal(signal.SIGUSR1, lambda *_: forth.write(done, b"1"))
        soon(signal.SIGUSR1)
        forth.evaluate("wait .( ended)")
        print("", signal.set_wakeup_fd(-1), signal.getsignal(signal.SIGINT) is signal.default_int_handler)
        """
    assert host(code) == ["ended", "-1", "True"]


def test_ctrl_c_reaches_the_instance_that_is_running():
    code = """
        outer, inner = Forth(), Forth()
        inner.evaluate(": spin begin again ;")
        outer.define("nested", lambda: inner.evaluate("' spin catch ."), "--")
        soon(signal.SIGINT)
        outer.evaluate("nested")
        outer.define("again-soon", lambda: (inner.evaluate("1 drop"), soon(signal.SIGINT)), "--")
        outer.evaluate(": spin again-soon begin again ;  ' spin catch .")
        """
    assert host(code) == ["-28", "-28"]


def test_a_forked_child_hears_its_own_ctrl_c_alone():
    code = """
        forth = Forth()
        forth.define("fork", os.fork, "-- n")
        forth.define("soon", lambda: soon(signal.SIGINT), "--")
        forth.define("reap", lambda child: os.waitpid(child, 0), "n --")
        forth.define("leave-now", lambda: os._exit(0), "--")
        forth.evaluate(": spin soon begin again ;")
        forth.evaluate(": main fork ?dup if reap 1 . else ['] spin catch . leave-now then ;  main")
        """
    assert host(code) == ["-28", "1"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("work", ["begin again", "99000 ms"])
def test_what_was_written_is_kept_when_a_signal_ends_the_command(number, work, tmp_path):
    source = f"""s" out" w/o create-file throw constant out
        : main  s" ready" stderr write-line drop
          ." printed"  s" written" out write-file drop  {work} ;  main"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "-e", source], cwd=tmp_path, env=environment(), **pipes) as child:
        child.stderr.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(0.2)
        child.send_signal(number)
        assert (child.communicate(timeout=60)[0], child.returncode) == (b"printed", -number)
    assert (tmp_path / "out").read_text() == "written"
