"""`require python.fs`."""

import io
import os
import subprocess
import weakref

import pytest
from support import COMMAND, MODES, environment, pyforth

from pyforth import Forth, ForthError
from pyforth.primitives.objects import Objects


def opened(**options):
    forth = Forth(host=True, **options)
    forth.evaluate("require python.fs")
    return forth


@pytest.fixture(params=MODES)
def forth(request):
    with opened(jit=request.param) as forth:
        yield forth


@pytest.fixture
def quick():
    with opened() as forth:
        yield forth


def failure(action, *arguments):
    with pytest.raises(ForthError) as caught:
        action(*arguments)
    return caught.value


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("py: f math.ldexp ( F: r -- r ) \\ no cell\npy: g round ( F: r -- ) ( -- n )  2.6e g .", "3"),
        ("py: f math.frexp ( -- ) ( F: r -- )  8e f fdepth . depth .", "0 0"),
        ("py: f divmod ( a b -- q r )  7 2 f . .", "1 3"),
        ("py: f operator.mul ( u1 u2 -- ud )  -1 2 f ud.", str(2**65 - 2)),
        ('py: f .upper ( c-addr u -- c-addr u )  s" é" f type', "É"),
        ('py: f .imag.real ( pyobj -- F: -- r )  py" 2j" f f.', "2."),
        ("py: f .bit_length ( n -- n )  255 f .", "8"),
        ('py: f str.isdigit ( c-addr u -- flag )  s" 12" f .', "-1"),
        ('py: f xml.sax.saxutils.escape ( c-addr u -- c-addr u )  s" <" f type', "&lt;"),
        ("py: f math ( -- pyobj )  py: pi .pi ( pyobj -- F: -- r )  f pi f>s .", "3"),
        ('py: f tuple ( pyobj -- pyobj )  py" [5]" f .py', "(5,)"),
        ("py: f operator.call ( xt n -- pyobj )  ' dup 3 f .py", "(3, 3)"),
        ('py" [math.floor(x) for x in (1.5, 2.5)]" .py  py"  None" .py', "[1, 2] None"),
        (': f py" []" ;  py: add .append ( pyobj n -- )  f 1 add  f .py', "[]"),
        ('1.5e f>py dup .py py>f f.  py" 3" py>f f.  py" True" py> .', "1.5 1.5 3. -1"),
        ("py\" b'ab'\" py>string type", "ab"),
        ('py" [(1,), None]" \' .py py-each  py" ()" \' .py py-each  depth .', "(1,) None 0"),
        (': f << n >> py" range(4)" [[: py> +to n  gc ;]] py-each n ;  10 f .', "16"),
        ("hex  : f 10 >py .py ;  f", "16"),
        (': f py" 1 + 2" ;  see f', ': f py" 1 + 2" ;'),
        ("' >py .effect  ' py>string .effect", "( x -- x ) ( x -- x x )"),
    ],
)
def test_words_give_what_python_does(quick, source, printed, capsys):
    quick.evaluate(f"warnings off  {source}")
    assert capsys.readouterr().out.split() == printed.split()


def test_a_target_that_cannot_be_called_is_read_at_each_run(quick, monkeypatch):
    monkeypatch.setattr(os, "level", 1, raising=False)
    quick.evaluate("py: level os.level ( -- n )  level")
    os.level = 2
    quick.evaluate("level")
    assert quick.stack == [1, 2]


@pytest.mark.parametrize(
    ("rest", "code", "column", "text"),
    [
        ("math.sqr ( F: r -- r )", -257, 7, "did you mean sqrt?"),
        ("no_such_module.f ( -- )", -257, 7, "No module named 'no_such_module'"),
        ("( a -- b )", -32, 7, "needs a dotted name"),
        ("math..pi ( -- )", -32, 7, "needs a dotted name"),
        (".class ( x -- )", -32, 7, "needs a dotted name"),
        ("", -32, 5, "needs a dotted name"),
        ("abs", -12, 7, "needs a stack comment"),
        ("abs ( a -- b", -12, 7, "needs a stack comment"),
        ("abs ( a b )", -12, 11, "an effect has the form"),
        ("abs ( i*x -- a )", -12, 11, "a fixed number of items"),
        (".real ( -- n )", -12, 13, "needs its object"),
        ("math.pi ( n -- F: -- r )", -12, 15, "cannot be called"),
    ],
)
def test_a_wrong_declaration_fails_at_its_place_and_defines_nothing(quick, rest, code, column, text):
    error = failure(quick.evaluate, f"py: f {rest}")
    assert (error.code, error.place, text in error.message) == (code, f"<string>:1:{column}", True)
    quick.evaluate(f'7 s" py: f {rest}" \' evaluate catch nip nip  state @')
    assert ("f" in quick, quick.stack) == (False, [7, code, 0])


@pytest.mark.parametrize(
    ("source", "code", "text"),
    [
        ('py" 2 ** 64" py>', -257, "does not fit in 64 bits"),
        ('py" -2 ** 63 - 1" py>', -257, "does not fit in 64 bits"),
        ('py" 1.5" py>', -257, "cannot put float"),
        ('py" None" py>string', -257, "must be str or bytes, not NoneType"),
        ("py\" '1'\" py>f", -257, "TypeError"),
        ("py\" 'x' * 5000000\" py>string", -257, "the limit for a string"),
        ("1 >py ' drop py-each", -257, "not iterable"),
        (': f py" 1 +" ;', -257, "SyntaxError"),
        ('py" no_such_name"', -257, "NameError"),
        ("py: f asyncio.CancelledError ( -- pyobj )  py: g .throw ( pyobj pyobj -- )  "
         'py" (x for x in ())" f g', -257, "CancelledError"),
        ("1 >py 1+ .py", -12, "is not a pyobj"),
        ("0 py>", -12, "0 is not a pyobj"),
        ("1 >py invert  gc  invert .py", -12, "is not a pyobj"),
        ("' dup s\" a b\" xt>py", -12, "an effect has the form"),
        ('5 s" --" xt>py', -9, "5 is not an execution token"),
        ("0 8 py-view", -9, "invalid memory address"),
        ("here -1 py-view", -9, "invalid memory address"),
        ("0 5 string>py", -9, "invalid memory address"),
        (">py", -4, "stack underflow"),
        ("f>py", -45, "stack underflow"),
        ("py: f operator.call ( pyobj -- )  [: 42 throw ;] s\" --\" xt>py f", 42, ""),
        ("py: f operator.call ( pyobj -- )  ' bl s\" --\" xt>py f", -12, "bl left 1 cell more"),
    ],
)  # fmt: skip
def test_a_wrong_argument_is_a_clear_throw(quick, source, code, text):
    error = failure(quick.evaluate, source)
    assert (error.code, text in error.message) == (code, True), error.message
    assert quick.call("+", 1, 2) == (3,)


def test_tools_know_a_word_by_its_declared_effect(tmp_path):
    (tmp_path / "a.fs").write_text(
        "require python.fs\n\\ The greatest common divisor.\npy: gcd math.gcd ( a b -- c )\n"
        'help gcd  : good ( a -- ) 6 gcd >py .py ;  : also-good ( -- x ) py" 1" ;\n: bad ( a -- b ) gcd ;'
    )
    done = pyforth("--check", "a.fs", cwd=tmp_path)
    assert "gcd ( a b -- c )" in done.stdout and "The greatest common divisor." in done.stdout
    assert (done.stderr.count(": check: "), "a.fs:5" in done.stderr) == (1, True), done.stderr


class Thing:
    pass


@pytest.mark.parametrize(
    "keep",
    [
        "",
        "constant c",
        ": f literal ;",
        "8 allocate drop tuck !",
        ": box << x >> [[: x ;]] ;  box",
        "' drop curry",
        ": f {: x :} gc x ;  f",
        ": f >r gc r> ;  f",
    ],
)
def test_an_object_lives_wherever_the_collector_looks(quick, keep):
    held, lost = Thing(), Thing()
    references = [weakref.ref(held), weakref.ref(lost)]
    quick.push_object(held)
    quick.push_object(lost)
    del held, lost
    quick.evaluate(f"drop {keep} gc")
    assert [reference() is not None for reference in references] == [True, False]
    quick.close()
    assert references[0]() is None


def test_making_objects_collects_those_that_are_not_held(forth):
    alive = weakref.WeakSet()

    def make():
        alive.add(thing := Thing())
        return thing

    forth.define("make", make, "-- pyobj")
    forth.define("count-alive", lambda: len(alive), "-- n")
    forth.evaluate(": f make 0 begin  make drop 1+  dup count-alive > until drop ;  f")
    assert forth.pop_object() in alive


def test_new_objects_survive_a_collection_that_falls_due_among_them(forth):
    objects = forth._vm.part(Objects)

    def pair(n):
        objects.due = 0
        return [n], [-n]

    forth.define("pair", pair, "n -- pyobj1 pyobj2")
    forth.evaluate(": f 5 0 do i pair loop ;  f")
    assert [forth.pop_object()[0] for _ in range(10)] == [-4, 4, -3, 3, -2, 2, -1, 1, 0, 0]


def test_a_finaliser_may_print_and_use_the_machine(forth, capsys):
    weakref.finalize(thing := Thing(), lambda: print(*forth.call("+", 1, 1), end=" "))
    forth.push_object(thing)
    del thing
    forth.evaluate("1 . drop gc 3 .")
    assert capsys.readouterr().out == "1 2 3 "


def test_a_function_from_forth_keeps_its_closure_and_outlasts_the_run(forth):
    forth.evaluate(': adder << n >> [[: n + ;]] ;  5 adder s" a -- b" xt>py')
    add = forth.pop_object()
    forth.evaluate("gc  6 adder drop")
    assert list(map(add, range(3))) == [5, 6, 7]


def test_a_view_of_the_kernel_is_read_only(quick):
    quick.evaluate("' dup 8 py-view  pad 8 py-view")
    assert [quick.pop_object().readonly for _ in range(2)] == [False, True]


# The command.

PRINTING = """require python.fs
py: say print ( n -- )  py: each map ( pyobj pyobj -- pyobj )  py: all list ( pyobj -- )
: f 3 0 do i . i say loop  3 say 4 say  5 . ;  f
[: dup . 1+ dup say ;] s" a -- b" xt>py  py" (print('p') or x for x in (6, 8))" each all
"""


@pytest.mark.parametrize("mode", MODES)
def test_what_python_prints_comes_in_order_in_a_pipe(mode):
    done = pyforth(f"--jit={mode}", "-e", PRINTING, env={"PYTHONUNBUFFERED": ""})
    assert done.stdout.split() == list("001122345p67p89"), done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
def test_a_reader_that_goes_away_ends_the_program_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    source = "require python.fs  py: say print ( n -- )  : f begin 1 say again ;  f"
    buffered = environment(PYTHONUNBUFFERED="")
    command = [*COMMAND, "-e", source]
    done = subprocess.run(command, env=buffered, stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_command_lets_python_finish_and_takes_its_exit_status():
    source = "require python.fs  py\" atexit.register(print, 'last')\" drop  py: leave sys.exit ( n -- )  1 ."
    assert pyforth("-e", source).stdout == "1 last\n"
    done = pyforth("-e", f"{source} 3 leave")
    assert (done.returncode, done.stdout) == (3, "1 last\n")


def test_the_command_finds_a_module_beside_the_program_but_last(tmp_path):
    (folder := tmp_path / "program").mkdir()
    (folder / "helper.py").write_text("def twice(n): return 2 * n")
    (folder / "colorsys.py").write_text("ONE_THIRD = 7.0")
    (folder / "main.fs").write_text(
        'require python.fs  py: twice helper.twice ( a -- b )  21 twice .  py" colorsys.ONE_THIRD < 1" .py'
    )
    assert pyforth("program/main.fs", cwd=tmp_path).stdout == "42 True "
    with opened() as forth:
        assert "No module named 'helper'" in failure(forth.include, folder / "main.fs").message


def test_the_command_refuses_a_call_back_from_another_thread():
    done = pyforth(
        "-e",
        "require python.fs  py: pool concurrent.futures.ThreadPoolExecutor ( -- pyobj )\n"
        "py: submit .submit ( pyobj pyobj -- pyobj )  py: result .result ( pyobj -- )\n"
        'pool \' noop s" --" xt>py submit result',
    )
    assert (done.returncode, "in the program's thread" in done.stderr) == (1, True)


def test_an_instance_writes_forths_output_to_its_own_stream():
    with opened(stdout=(out := io.StringIO())) as forth:
        forth.evaluate("1 >py .py")
    assert out.getvalue() == "1 "
