"""Other operating systems, faked; and a host that is short of something."""

import io
import os
import subprocess
import sys
import threading
from types import SimpleNamespace

import pytest
from support import COMMAND, environment, python

from pyforth import Forth
from pyforth.host import platform
from pyforth.host.terminal import Terminal
from pyforth.repl.history import StoredHistory, history_path

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the fakes stand on Linux")


@pytest.fixture
def windows(monkeypatch):
    """Its console has a key only when the test says so."""
    console = SimpleNamespace(kbhit=lambda: False)
    monkeypatch.setitem(sys.modules, "msvcrt", console)
    monkeypatch.setattr(platform, "NAME", "win32")
    for name in ("pread", "pwrite", "set_blocking", "sysconf", "geteuid"):
        monkeypatch.delattr(os, name)
    return console


def test_a_windows_console_is_asked_for_a_key_and_not_waited_for(windows):
    keyboard, terminal = os.openpty()
    with Forth(jit="off") as forth:
        console = Terminal(forth._vm, terminal)
        assert not console.key_ready()
        os.write(keyboard, b"a\n")
        windows.kbhit = lambda: True
        assert console.key_ready() and console.key() == ord("a")
    os.close(keyboard)
    os.close(terminal)


def test_files_work_on_windows(windows, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Forth(jit="off") as forth:
        forth.evaluate("""
            s" a" r/w create-file throw constant f  s" abcdef" f write-file throw
            2. f reposition-file throw  pad dup 3 f read-file throw""")
        assert forth.pop_string() == "cde"


def test_ctrl_c_stops_native_code_where_there_is_no_wake_up_descriptor():
    code = """if True:
        import os, signal, threading, pyforth
        del os.set_blocking
        signal.signal(signal.SIGINT, signal.default_int_handler)
        forth = pyforth.Forth()
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        forth.evaluate(": spin begin again ;  ' spin catch .")
        """
    assert python("-c", code).stdout == "-28 "


@pytest.mark.parametrize(
    ("name", "variable", "folder"),
    [
        ("linux", "", "home/.cache/pyforth"),
        ("linux", "relative", "home/.cache/pyforth"),
        ("linux", "{}/own", "own/pyforth"),
        ("darwin", "", "home/Library/Caches/pyforth"),
        ("win32", "", "home/AppData/Local/pyforth"),
    ],
)
def test_the_cache_lies_where_the_system_keeps_such(name, variable, folder, tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    monkeypatch.setattr(platform, "NAME", name)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("XDG_CACHE_HOME", variable.format(tmp_path))
    assert platform.cache_folder() == str(tmp_path / folder)


def test_each_folder_that_is_made_is_the_users_alone(tmp_path):
    platform.make_folder(str(tmp_path / "a" / "b"))
    assert [path.stat().st_mode & 0o777 for path in (tmp_path / "a", tmp_path / "a" / "b")] == [0o700] * 2


@pytest.mark.parametrize("home", ["", "relative", "{}/absent"])
def test_with_no_home_folder_there_is_no_history_file(home, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("XDG_STATE_HOME")
    monkeypatch.setenv("HOME", home.format(tmp_path))
    StoredHistory(history_path()).store_string("1 2 +")
    assert (history_path(), os.listdir(tmp_path)) == ("", [])


def test_a_program_can_allocate_a_gibibyte():
    assert Forth().call("allocate", 1 << 30)[1] == 0


def test_under_a_cap_of_two_gibibytes_code_is_still_optimised():
    pytest.importorskip("llvmlite")
    arguments = ["--jit=eager", "--jit-log", "-e", ": f 6 7 * . ; f"]
    command = ["sh", "-c", 'ulimit -v 2097152 && exec "$@"', "sh", *COMMAND, *arguments]
    done = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert (done.stdout, done.stderr.startswith("jit: compiled f")) == ("42 ", True)


@pytest.mark.parametrize("kibibytes", [64, 128, 512])
def test_deep_recursion_keeps_within_a_small_c_stack(kibibytes):
    out = io.StringIO()
    source = ": deep dup if 1- recurse 1+ then ;  : wide dup if 1- sp@ @ drop recurse 1+ then ;"
    forth = Forth(jit="eager", stdout=out)
    before = threading.stack_size(kibibytes << 10)
    thread = threading.Thread(target=forth.evaluate, args=(f"{source} 99999 deep . 99999 wide .",))
    thread.start()
    threading.stack_size(before)
    thread.join()
    assert out.getvalue() == "99999 99999 "
