"""Source files as people save them give the result of the clean file, or a message that names the cause."""

import codecs
import io
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import pyforth

from pyforth import Forth, ForthError
from pyforth.source import lines

CLEAN = """\
#!/usr/bin/env pyforth
\\ By Zoë.
: area ( größe
  -- n )  dup * ;
0 [if] skipped
[else] 7 area . [then] \\ 8 .
source type
"""
RESULT = "49 source type"
SAVED = {
    "clean": CLEAN.encode(),
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "joined files with marks": CLEAN.replace("\n: area", "\n\ufeff: area").encode("utf-8-sig"),
    "utf-16, little-endian": codecs.BOM_UTF16_LE + CLEAN.replace("\n", "\r\n").encode("utf-16-le"),
    "utf-16, big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16, little-endian, no mark": CLEAN.encode("utf-16-le"),
    "utf-16, big-endian, no mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "latin-1": CLEAN.encode("latin-1"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 2).replace(";\n", ";\r").encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "form feeds": CLEAN.replace("\n0", "\n\f\n\f0").encode(),
    "no last newline": CLEAN.rstrip().encode(),
    "dos end mark": CLEAN.encode() + b"\x1a",
    "dos end mark on the last line": CLEAN.rstrip().encode() + b"\x1a\r\n",
    "padded dos end mark": CLEAN.encode() + b"\x1a\x1a" + bytes(100),
    "upper case": CLEAN.upper().encode(),
}
LOCALES = [{"LC_ALL": "C"}, {"LC_ALL": "POSIX", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}]


@pytest.fixture(params=["file", "included", "open file", "pipe"])
def load(request, tmp_path):
    """A function that interprets bytes in one of the four ways, and gives the output and the warnings."""

    def load(data):
        path, out = tmp_path / "main.fs", io.StringIO()
        path.write_bytes(data)
        if request.param == "pipe":
            code = "stdin include-file"
        else:
            code = "included" if request.param == "included" else "r/o open-file throw include-file"
        with Forth(stdin=io.BytesIO(data), stdout=out, stderr=out, jit="off") as forth:
            if request.param == "file":
                forth.include(path)
            else:
                forth.push(str(path))
                forth.evaluate(code)
        return out.getvalue()

    return load


@pytest.mark.parametrize("way", SAVED)
def test_a_file_gives_the_result_of_the_clean_one(load, way):
    assert load(SAVED[way]).lower().split() == RESULT.split()


@pytest.mark.parametrize("way", SAVED)
def test_an_error_has_its_place_in_the_clean_file(way, tmp_path):
    (tmp_path / "main.fs").write_bytes(SAVED[way])
    with Forth(jit="off") as forth, pytest.raises(ForthError) as caught:
        forth.evaluate("warnings off  : . abort ;")
        forth.include(tmp_path / "main.fs")
    assert caught.value.place.endswith(":7:15" if way == "form feeds" else ":6:15")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("1\u00a02 +".encode(), "U+00A0, no-break space: use a plain space"),
        ("1\u00a02 +".encode("cp1252"), "U+00A0, no-break space"),
        ("1 2\u202f+".encode("utf-16"), "U+202F"),
        ("1 du\u200bp".encode(), "U+200B, zero width space, which is invisible"),
        (": sq\u00a0dup * ;\n3 sq".encode(), "the name sq\\u00a0dup holds U+00A0"),
        (": sq\u00a0( n -- n2 ) dup * ;".encode(), "the name sq\\u00a0( holds U+00A0"),
        ("variable x\u00a0\n1 x !".encode(), "the name x\\u00a0 holds U+00A0"),
        (".\u201d hi\u201d".encode(), 'curly quote: use a plain "'),
        (".\u201d hi\u201d".encode("cp1252"), 'curly quote: use a plain "'),
        ("\u2018a\u2019 emit".encode(), "curly quote: use a plain '"),
        ("2 1 \u2013".encode(), "dash: use a plain -"),
        (b"{\\rtf1\\ansi 1 .}", "rich-text file"),
        (b"\x7fELF\x02\x01\x01\0\0", "binary file"),
        (b"1\n2\n3\0\n", "line 3 has a NUL byte"),
        ("1 .".encode("utf-16")[:-1], "starts as UTF-16, but is damaged or cut short"),
        (b'include "a b.fs"', 'use s" a name" included'),
        (b"include .", "is a folder"),
    ],
)
def test_a_refusal_names_the_cause(load, data, cause):
    with pytest.raises(ForthError) as caught:
        load(data)
    assert cause in caught.value.message


@pytest.mark.parametrize("opener", ['."', 's"', 's\\"', ': f ."', ': f abort"'])
def test_a_curly_quote_that_fails_to_close_a_string_gets_a_warning(opener, capsys):
    with Forth(jit="off") as forth:
        forth.evaluate(f'{opener} \u201cquoted\u201d"')
        assert capsys.readouterr().err == ""
    with Forth(jit="off") as forth:
        forth.evaluate(f"{opener} hello\u201d cr")
        assert "warning: the string is not closed; it holds U+201D" in capsys.readouterr().err


@pytest.mark.parametrize(
    "source",
    [
        "nonesuch {}",
        's" {}" included',
        's" {}" r/o open-file throw',
        ': f 1 abort" {}" ; f',
        's" {}" evaluate',
        's" {}" exception throw',
    ],
)
def test_messages_show_control_characters_escaped(source):
    with Forth(jit="off") as forth, pytest.raises(ForthError) as caught:
        forth.evaluate(source.format("a\x1b[2J\x07\x7f\x9b\u202e\udcff"))
    assert "a\\x1b[2J\\x07\\x7f\\u009b\\u202e\\xff" in str(caught.value)
    assert str(caught.value).replace("\n", "").isprintable()


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX locales")
@pytest.mark.parametrize("locale", LOCALES)
def test_paths_may_hold_spaces_and_accents_under_any_locale(locale, tmp_path):
    folder = tmp_path / "déjà vu"
    folder.mkdir()
    (folder / "tëst 1.fs").write_text('T{ s" süb 2.fs" included -> 2 }T größe', encoding="utf-16")
    (folder / "süb 2.fs").write_text(".( café ) 2", encoding="utf-8-sig")
    done = pyforth("--test", "déjà vu/tëst 1.fs", "déjà vu", cwd=tmp_path, env=locale)
    assert done.stdout.split() == ["café", "1", "passed,", "0", "failed"]
    assert "déjà vu/tëst 1.fs:1:34: error: undefined word: größe" in done.stderr
    assert "déjà vu is a folder" in done.stderr


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from([b"\n", b"a", b"bc", b"x" * 3000])), st.slices(12))
def test_lines_are_those_that_split_gives(pieces, part):
    text = b"".join(pieces)
    found, wanted = lines.Lines(text), text.split(b"\n")
    assert (list(found), len(found)) == (wanted, len(wanted))
    assert (found[-1], found[part]) == (wanted[-1], wanted[part])
