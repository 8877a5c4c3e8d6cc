"""The language server, as an editor sees it."""

import signal
import subprocess

import psutil
import pytest
from lsp_client import Editor
from lsprotocol import types as lsp
from support import COMMAND, ROOT, environment

from pyforth.lsp.shapes import LEGEND

LIBRARY = """\
\\ Multiply *n* by <itself>.
: square ( n -- n*n )  dup * ;
: cube  dup square * ;
"""
MAIN = """\
require lib.fs
10 constant size   variable total
: add {: n | old -- :}  n square total +!
  ." done" ;  \\ square
: twice  dup >r execute r> execute ;
: shout  1 2 ;
warnings off
: square  square 1+ ;
' square drop  0 [if] square
[then] ( a comment
of two lines ) size add
"""


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    root = tmp_path_factory.mktemp("project")
    (root / "lib.fs").write_text(LIBRARY)
    editor = Editor(root)
    assert editor.check("main.fs", MAIN) == []
    yield editor
    workers = psutil.Process(editor.client._server.pid).children()
    assert editor.leave() == (0, "")
    assert workers and not any(worker.is_running() for worker in workers)


def span(found):
    return found.range.start.line, found.range.start.character, found.range.end.character


def where(location):
    return location.uri.rpartition("/")[2], *span(location)


def test_errors_warnings_and_findings_follow_the_unsaved_text(editor):
    found = editor.check("typed.fs", ": a dupp ;\n: a ;\n: b ( -- n ) 1 2 ;\n")
    assert [(item.severity, item.code, *span(item)) for item in found] == [
        (lsp.DiagnosticSeverity.Error, -13, 0, 4, 8),
        (lsp.DiagnosticSeverity.Warning, None, 1, 2, 3),
        (lsp.DiagnosticSeverity.Warning, "check", 2, 2, 3),
    ]
    assert found[0].message.startswith("undefined word: dupp; did you mean dup")
    assert found[1].message.startswith("redefined a")
    assert editor.check("typed.fs", ": a dup ;") == []
    assert editor.close("typed.fs") == [] and not (editor.root / "typed.fs").exists()


def test_hover_gives_the_comment_the_effect_and_the_help_as_plain_text(editor):
    hover = editor.hover("main.fs", 2, 28)
    assert (hover.contents.kind, span(hover)) == (lsp.MarkupKind.PlainText, (2, 26, 32))
    heading, inferred, help_line = hover.contents.value.splitlines()
    assert heading.startswith("square ( n -- n*n )") and inferred == "inferred ( x -- x )"
    assert help_line == "Multiply *n* by <itself>."
    assert "\nsignature ( " in editor.hover("main.fs", 4, 3).contents.value
    assert "unless it has been included" in editor.hover("main.fs", 0, 0).contents.value


@pytest.mark.parametrize("place", [(3, 18), (8, 23), (1, 0), (11, 0), (500, 7)])
def test_there_is_no_hover_or_definition_where_there_is_no_word(editor, place):
    assert editor.hover("main.fs", *place) is None and editor.definition("main.fs", *place) is None


def test_a_name_leads_to_the_definition_that_it_meant_there(editor):
    places = [(2, 26), (7, 10), (8, 3), (2, 24), (0, 10)]
    assert [where(editor.definition("main.fs", *place)) for place in places] == [
        ("lib.fs", 1, 2, 8),
        ("lib.fs", 1, 2, 8),
        ("main.fs", 7, 2, 8),
        ("main.fs", 2, 9, 10),
        ("lib.fs", 0, 0, 0),
    ]


def test_a_word_of_the_system_leads_to_its_source(editor):
    name, line, start, end = where(editor.definition("main.fs", 1, 4))
    assert (ROOT / name).read_text().splitlines()[line][start:end] == "constant"


def test_references_are_found_across_files_and_not_in_comments(editor):
    uses = [("lib.fs", 2, 12, 18), ("main.fs", 2, 26, 32), ("main.fs", 7, 10, 16)]
    assert list(map(where, editor.references("main.fs", 2, 26, with_definition=False))) == uses
    editor.write("lib.fs", LIBRARY)
    assert list(map(where, editor.references("lib.fs", 1, 2))) == [("lib.fs", 1, 2, 8), *uses]
    editor.close("lib.fs")
    assert list(map(span, editor.references("main.fs", 2, 9))) == [(2, 9, 10), (2, 24, 25)]


def test_symbols(editor):
    symbols = editor.symbols("main.fs")
    assert [(symbol.name, symbol.kind.name) for symbol in symbols] == [
        ("size", "Constant"),
        ("total", "Variable"),
        *((name, "Function") for name in ("add", "twice", "shout", "square")),
    ]
    assert (str(symbols[2].range), str(symbols[2].selection_range)) == ("2:0-3:12", "2:2-2:5")


def test_colours(editor):
    data, lines, found = editor.colours("main.fs"), MAIN.splitlines(), []
    line = start = 0
    for down, right, length, colour, modifiers in zip(*[iter(data)] * 5, strict=True):
        line, start = line + down, right + start * (not down)
        found.append((line, lines[line][start : start + length], LEGEND.token_types[colour], modifiers))
    assert {
        (0, "lib.fs", "string", 0),
        (1, "10", "number", 0),
        (1, "constant", "function", 2),
        (1, "size", "variable", 5),
        (2, "{:", "keyword", 2),
        (2, "old", "parameter", 1),
        (2, "n", "parameter", 0),
        (2, "--", "comment", 0),
        (2, "total", "variable", 0),
        (3, 'done"', "string", 0),
        (3, "\\ square", "comment", 0),
        (8, "square", "function", 0),
        (8, "square", "comment", 0),
        (9, "( a comment", "comment", 0),
        (10, "of two lines )", "comment", 0),
        (10, "add", "function", 0),
    } <= set(found)


def test_a_word_without_a_comment_gets_its_effect_as_a_hint(editor):
    hints = {str(hint.position): hint.label for hint in editor.hints("main.fs", 0, 5)}
    assert list(hints) == ["4:7", "5:7"] and "{" in hints["4:7"] and hints["5:7"] == "( -- i64 i64 )"


def test_completion_offers_words_locals_and_files(editor):
    editor.write("new.fs", "require lib.fs\n: f {: count-up :} cou\n2du CU ;\n: cut ;\ninclude li")
    assert {"count", "count-up"} <= set(editor.completions("new.fs", 1, 22))
    item = editor.completions("new.fs", 2, 3)["2dup"]
    assert (span(item.text_edit), item.detail) == ((2, 0, 3), "( x1 x2 -- x1 x2 x1 x2 )")
    assert item.documentation.kind == lsp.MarkupKind.PlainText
    assert {"CUBE", "CUT"} & set(editor.completions("new.fs", 2, 6)) == {"CUBE"}
    assert "lib.fs" in editor.completions("new.fs", 4, 10)
    editor.close("new.fs")


def test_require_sees_the_unsaved_text_of_an_open_file(editor):
    (editor.root / "part.fs").write_text(": saved ;")
    assert editor.check("whole.fs", "require part.fs\nsaved") == []
    editor.write("part.fs", ": unsaved\n  oops ;")
    inner, outer = editor.diagnostics("whole.fs")
    assert (span(inner), span(outer)) == ((0, 8, 15), (1, 0, 5))
    assert where(inner.related_information[0].location) == ("part.fs", 1, 2, 6)
    editor.close("part.fs")
    assert editor.diagnostics("whole.fs") == []
    editor.close("whole.fs")


WIDE = ': é😀 ." \u2028ü😀" ;\f\r\n( 😀 ) é😀 öops\r: last ;'


def test_columns_count_utf16_units_and_only_line_ends_end_lines(editor):
    name = "dir with space/größe.fs"
    assert list(map(span, editor.check(name, "\ufeff" + WIDE))) == [(1, 11, 15)]
    assert editor.definition(name, 1, 9).uri == editor.uri(name)
    assert span(editor.definition(name, 1, 9)) == (0, 3, 6)
    assert span(editor.completions(name, 1, 8)["é😀"].text_edit) == (1, 7, 8)
    assert span(editor.symbols(name)[1]) == (2, 0, 8)
    editor.close(name)


def test_columns_count_bytes_if_the_editor_asks_and_options_reach_the_worker(tmp_path):
    (tmp_path / "far").mkdir()
    (tmp_path / "far" / "away.fs").write_text(": spin begin again ;")
    editor = Editor(tmp_path, "--include-path", str(tmp_path / "far"), "--timeout=0.1", encoding="utf-8")
    error, note = editor.check("untitled:1", WIDE + " require away.fs spin")
    assert span(error) == (1, 16, 21) and "0.1 s" in note.message
    assert editor.leave() == (0, "")


def test_a_file_cannot_write_or_read_the_servers_input(editor):
    text = """\
        s" made" w/o create-file throw drop  sh touch made
        s" lib.fs" delete-file throw
        include /dev/stdin
        stdin slurp-fid type
        .( Content-Length: 2) cr cr .( {}) : after ;
    """
    (editor.root / "json.py").write_text("open('made', 'w')")
    before = sorted(editor.root.iterdir())
    assert {item.severity for item in editor.check("bad.fs", text)} == {lsp.DiagnosticSeverity.Information}
    assert [symbol.name for symbol in editor.symbols("bad.fs")] == ["after"]
    assert sorted(editor.root.iterdir()) == before
    editor.close("bad.fs")


def test_fast_typing_is_answered_for_the_last_text_alone(editor):
    for count in range(30):
        editor.write("fast.fs", f": spin begin again ; spin\n: word{count} typo{count} ;")
    editor.write("fast.fs", ": final ;")
    assert [symbol.name for symbol in editor.symbols("fast.fs")] == ["final"]
    published = editor.wait(editor.published[editor.uri("fast.fs")].get())
    assert (published.version, list(published.diagnostics)) == (31, [])
    editor.close("fast.fs")


def test_more_files_can_be_open_than_there_are_workers(editor):
    names = [f"many{number}.fs" for number in range(12)]
    for name in names:
        editor.write(name, f": {name} ;")
    assert [editor.diagnostics(name) for name in names] == [[]] * 12
    assert len(psutil.Process(editor.client._server.pid).children()) == 10 + 1
    assert editor.symbols(names[0])[0].name == names[0]
    for name in names:
        editor.close(name)


def test_workers_that_have_died_are_replaced(editor):
    workers = psutil.Process(editor.client._server.pid).children()
    for worker in workers:
        worker.send_signal(signal.SIGKILL)
    assert editor.hover("main.fs", 1, 4).contents.value.startswith("constant")


def test_the_server_ends_with_its_input():
    done = subprocess.run([*COMMAND, "--lsp"], input=b"", capture_output=True, env=environment(), timeout=60)
    assert (done.returncode, done.stdout, done.stderr) == (1, b"", b"")
