"""What is reported of a file, and what is still defined, whatever the file does."""

import os

import pytest

from pyforth.lsp import reading
from pyforth.lsp.answers import Answers
from pyforth.lsp.columns import Columns
from pyforth.lsp.reader import Reader

LAST = "\n: last ( -- n ) 1 ;\n"


@pytest.fixture
def read(tmp_path, monkeypatch):
    """It gives the problems, each as its severity and the text that it marks; and the names defined."""
    monkeypatch.chdir(tmp_path)

    def read(text, seconds=20):
        path, reader = tmp_path / "main.fs", Reader()
        path.write_text(text, encoding="utf-8")
        try:
            problems = reading.read(reader, str(path), seconds)
            answers = Answers(reader, str(path), Columns("utf-32", {}), problems)
            read.messages = [problem[2] for problem in answers.problems()]
            lines = text.split("\n")
            marked = [f"{kind} {lines[n][a:b]}" for kind, (_, n, a, b), *_ in answers.problems()]
            return marked, [symbol[0] for symbol in answers.symbols()]
        finally:
            reader.vm.close()

    return read


@pytest.mark.parametrize(
    ("text", "errors", "names"),
    [
        (": a ( n -- n ) dup sqare ;\n: b ( n -- n ) a ;\n3 b constant c\n: d c 1+ ;", "sqare", "a b c d"),
        (": a one two ;\n: b one ;\nthree", "one two one three", "a b"),
        (": a if 1 ;\n: b a ;  b 0 /", "if", "a b"),
        (": a then 1 ;\n: b loop ;\n: c a b ;", "then loop", "a b c"),
        (": a iff 1\nelse 2\nthen ;", "iff", "a"),
        (": a 1 2 +\n: b 3 ;\n: c a b ;", "a", "a b c"),
        (": m: : ;  : ;m postpone ; ; immediate\nm: a if ;m\nm: b\nm: c a b ;m", "if b", "m: ;m a b c"),
        (": a dup;\n: b a ;", "dup;", "a b"),
        (': a ."hello big world" cr ;', '."hello', "a"),
        ("\\note that : this is prose\n(so is : this) 1 drop", "\\note (so", ""),
        (":a dup if\n1 then ;\n: b a ;", ":a", "b"),
        ("varible x\n: a x @ ;\n5 x !", "varible", "a"),
        (": a variable x ;\n: b x ;", "x", "a b"),
        (": a {: x y ;\n: b 1 2 a ;", "{:", "a b"),
        (": a {:x y :}\nx y + ;", "{:x", "a"),
        (": a [chr] x emit ;", "[chr]", "a"),
        ("oops value v\n: a 1 to v  2 +to v ;\n3 to v  v allot", "oops", "v a"),
        ("oops buffer: b\n: a b c@ ;", "oops", "b a"),
        (": a [ oops ] literal ;\na 0 /", "oops", "a"),
        (": a oops create , does> @ ;\n1 a one\n: b one ;", "oops", "a b"),
        (": a oops postpone if ; immediate\n: b a 1 then ;", "oops", "a b"),
        (":noname if ; constant xt\n: a xt execute ;", "if", "xt a"),
        ("oops [if]\nonly-elsewhere\n[then] 1 [if]\ntypo\n[then]", "oops typo", ""),
        (
            "vocabulary v  : a oops also v ;  also v definitions : b ; previous definitions\na\nb",
            "oops",
            "v a b",
        ),
        ("1 0 /\ndrop\n: a typo ;", "/ typo", "a"),
        (': a abort" no" ;\n1 a\n: b typo ;', "a typo", "a b"),
        (": a recurse 1 ;  a", "a", "a"),
        (": a begin 1 again ;  a", "a", "a"),
        (": a _i64 + ;\n: b a ;", ";", "a b"),
        ('s" : a oops ; : b ;" evaluate\n: c a b ;\ntypo', "evaluate typo", "c"),
        ("require absent.fs\n: a its-word ;\nanother", "absent.fs", "a"),
        ("requier lib.fs\n: a its-word ;", "requier", "a"),
    ],
)
def test_a_mistake_is_reported_once_and_hides_no_definition(read, text, errors, names):
    assert read(text + LAST) == ([f"error {word}" for word in errors.split()], [*names.split(), "last"])


def test_a_string_that_takes_in_the_semicolon_is_marked_too(read):
    assert read(': a ." open ;\n: b a ;' + LAST) == (["error a", 'warning ."'], ["a", "b", "last"])


@pytest.mark.parametrize(
    ("text", "notes", "names"),
    [
        ('.( text) : a ." more" ; a  s" x" stderr write-line throw', "", "a"),
        (": a ; bye\nThese are only notes, if you like.", "", "a"),
        ("3 (bye)", "", ""),
        ("quit", "", ""),
        ('s" out" w/o create-file nip 0= [if]\n: a ;\n[then]\n: b a ;', "create-file", "b"),
        (": a begin 1000000000000. ns again ;  a", "a", "a"),
        (
            "require python.fs\npy: make os.mkdir ( c-addr u -- )\npy: gcd math.gcd ( a b -- c )\n"
            's" out" make\n: a ( -- n ) py" 1 + 2" py> 4 gcd ;  a constant c',
            "make",
            "make gcd a c",
        ),
        (": a 1 ;  T{ a -> 1 }T\nT{ a -> 2 }T", "", "a"),
        ("100000 ms", "", ""),
        (": a begin again ;  a\n: b a ;  b", "a b", "a b"),
        (": a begin ['] noop catch drop again ;  ' a catch", "catch", "a"),
        (': a begin ." x" again ;  a constant c  : b c ;', "a", "a c b"),
        ('s" out" w/o create-file throw value f\n: a f close-file throw 0 to f ;  a', "create-file", "f a"),
        (': a s" out" w/o create-file abort" cannot" ;  a', "a", "a"),
        (': a s" true" [\'] system catch abort" no shell" ;  a', "a", "a"),
        ("sh touch out\ninclude out\nits-word", "sh", ""),
        (': a s" true" system  s" : made ;" evaluate ;  a\n: b made ;', "a", "a b"),
        ("key 48 - 0 swap / constant c", "key", "c"),
        ("pad 9 accept pad c@ /", "accept", ""),
        ('next-arg nip 0= [if] abort [then]\n: a argc @ 2 < abort" usage" ;  a', "", "a"),
        ('s" input.txt" slurp-file 2constant input\n: a input drop c@ ;  a', "slurp-file", "input a"),
        ("1 block drop update flush", "flush", ""),
        ('s" absent.fs" \' included catch [if] 2drop [then]', "", ""),
        ("3 0 [do]\n[i] drop\n[loop]  1 >r r> drop", "", ""),
    ],
)
def test_a_file_that_cannot_be_run_through_has_no_errors(read, tmp_path, text, notes, names):
    seconds = 0.05 if "begin" in text else 20
    assert read(text + LAST, seconds) == (
        [f"note {word}" for word in notes.split()],
        [*names.split(), "last"],
    )
    assert os.listdir(tmp_path) == ["main.fs"]


@pytest.mark.parametrize("text", ["0 >in !", "[begin]\n1 drop\n[again]"])
def test_a_loop_of_the_text_interpreter_is_left(read, text):
    problems, names = read(text + LAST, 0.05)
    assert [problem.split()[0] for problem in problems] == ["note"] and names == ["last"]


def test_the_whole_file_has_a_limit(read, monkeypatch):
    monkeypatch.setattr(reading, "FILE_SECONDS", 0.05)
    _, names = read(": a begin again ;\n" + "a\n" * 200 + LAST, 0.05)
    assert names == ["a"] and any("time is up" in message for message in read.messages)


def test_mistakes_in_the_text_still_count_after_what_was_not_run(read):
    problems, _ = read('s" true" system\n: a typo ;\n: b then ;\n: c ( -- ) 1 ;\nother')
    assert problems == ["note system", "error typo", "error then", "warning c", "error other"]


@pytest.mark.parametrize(
    ("text", "marked"), [(": a 1", "a"), ("( open\n: a ;", "("), ("0 [if]\n", "[if]"), ("1\0", "")]
)
def test_a_file_that_ends_too_soon_or_is_no_text(read, text, marked):
    assert read(text)[0] == [f"error {marked}"]


def test_an_error_in_an_included_file_shows_where_that_is_included(read, tmp_path):
    (tmp_path / "lib.fs").write_text(": a oops ;\n: b ( -- ) 1 ;\n: b ;\n1 0 /\n: c ;")
    problems, _ = read(': fetch s" lib.fs" included  s" : d ;" evaluate ;\nfetch\n: e a b c d typo ;')
    assert problems == ["error fetch", "error typo"]
    assert read.messages[0].startswith(f"{tmp_path}/lib.fs:1:5: undefined word: oops")


def test_a_pipe_is_never_opened(read, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert read("include pipe" + LAST) == (["note pipe"], ["last"])


@pytest.mark.parametrize(
    "text",
    [
        "here 100000 - 100000 erase",
        "rp0 @ 4000 - 4000 erase",
        ": a 0 set-order ; a",
        ": a begin rdrop again ; a",
        "0 base !",
        "state on ]",
    ],
)
def test_a_file_that_damages_the_system_keeps_the_problems_found_before(read, text):
    assert read("\n: first typo ;\n" + text + LAST, 0.2)[0][0] == "error typo"
