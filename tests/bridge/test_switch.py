"""A program reaches Python and other processes only if its host allows that."""

import contextlib

import pytest
from support import pyforth

from pyforth import Forth, ForthError

INTERNALS = 'get-order s" pyforth-internals" environment? drop swap 1+ set-order'
MAKE_A_FILE = "s\" open('made', 'w')\""
CLOSED = [
    "py: f os.getcwd ( -- c-addr u )",
    'py" 1"',
    ': f py" 1" ;',
    *(f"dup {word}" for word in [">py", "py>", "py>f", "py>string", ".py", "' drop py-each"]),
    "1e f>py",
    *(f"pad 1 {word}" for word in ["string>py", "py-view"]),
    '\' noop s" --" xt>py',
    's" true" system',
    "sh true",
    's" true" r/o open-pipe',
]
# Each calls the primitives behind python.fs, after it has tried to leave the switch on.
ATTEMPT = f'{MAKE_A_FILE} s" expression" (library-word) (python)'
ATTEMPTS = {
    "the primitives": ATTEMPT,
    "any word's number": f": f 50 -2 do {MAKE_A_FILE} i ['] (python) catch 2drop 2drop loop ;  f  {ATTEMPT}",
    # A cell at a time, since most of the system's variables cannot stay wrong for long.
    "each variable": f"""
        : try  {ATTEMPT} ;
        : f  system-dp @ system-start do
            i @  -1 i !  s" expression" (library-word)  swap i !  abort" opened"
          cell +loop ;
        f try""",
    "the first page": f": f 4096 0 do -1 i ['] ! catch drop 2drop cell +loop ;  f  {ATTEMPT}",
}


class Secret:
    def __getattribute__(self, name):
        pytest.fail(f"{name} was reached")

    __repr__ = __iter__ = __index__ = __float__ = lambda self: pytest.fail("a method was called")


@pytest.mark.parametrize("source", CLOSED)
def test_a_closed_word_says_so_even_for_an_object_of_the_hosts(source):
    with Forth() as forth:
        forth.evaluate("require python.fs")
        forth.push_object(Secret())
        with pytest.raises(ForthError, match="switched off") as caught:
            forth.evaluate(source)
        assert caught.value.code == -21


@pytest.mark.parametrize("name", ATTEMPTS)
def test_no_program_can_switch_python_on(name, tmp_path):
    source = f"{INTERNALS}\n{ATTEMPTS[name]}"
    with contextlib.chdir(tmp_path), Forth() as forth, pytest.raises(ForthError, match="switched off"):
        forth.evaluate(source)
    done = pyforth("--no-files", "-e", source, cwd=tmp_path)
    assert (done.returncode, "switched off" in done.stderr, list(tmp_path.iterdir())) == (1, True, [])


def test_the_attempts_would_work_in_an_open_instance(tmp_path):
    with contextlib.chdir(tmp_path), Forth(host=True) as forth:
        forth.evaluate(f"{INTERNALS}\n{ATTEMPT}")
        forth.pop_object().close()
    assert (tmp_path / "made").exists()


def test_the_hosts_words_and_objects_work_in_a_closed_instance():
    with Forth(files=False) as forth:
        forth.define("wrap", lambda x, n: [x, n], "pyobj1 n -- pyobj2")
        forth.push_object("a")
        forth.evaluate("1 wrap gc 2 wrap")
        assert forth.pop_object() == [["a", 1], 2]


def test_an_open_instance_starts_processes(capsys):
    with Forth(host=True) as forth:
        forth.evaluate('s" echo hello" system')
    assert capsys.readouterr().out.split() == ["hello"]


def test_files_cannot_be_denied_to_a_program_that_has_python():
    with pytest.raises(ValueError, match="host=True"):
        Forth(files=False, host=True)
