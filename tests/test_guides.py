"""The manual's examples do what the pages say, and its links lead somewhere.

docs/testing.md says how each kind of fenced block is run.
"""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import pytest
from support import COMMAND, ROOT, environment, pyforth, python

from pyforth import Forth, ForthError
from pyforth.lsp import reading
from pyforth.lsp.answers import Answers
from pyforth.lsp.columns import Columns
from pyforth.lsp.reader import Reader

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)

_FENCED = re.compile(
    r"^(?P<fence> *(?:```|~~~))(?P<kind>[^`\n]*)\n(?P<code>.*?)^(?P=fence)\n"
    r"(?:(?<=```\n)\n```text\n(?P<output>.*?)^```\n)?",
    re.DOTALL | re.MULTILINE,
)
_SETTINGS = {"json", "toml", "lua", "elisp"}
_IPYTHON = """
import sys
from IPython import InteractiveShell

shell, cells = InteractiveShell(), sys.argv[1:]
if not cells[0].startswith("%"):  # They are for the kernel, which runs a cell as the magic does.
    shell.run_cell("%load_ext pyforth")
    cells = [f"%%forth\\n{cell}" for cell in cells]
for cell in cells:
    shell.run_cell(cell, store_history=True)
"""


class Block(NamedTuple):
    kind: str
    code: str
    output: str | None  # The `text` block right after it.
    line: int
    rest: str  # Of the page.


def blocks(text):
    for found in _FENCED.finditer(text):
        line = text.count("\n", 0, found.start()) + 1
        yield Block(found["kind"], found["code"], found["output"], line, text[found.end() :])


def compare(shown, printed):
    """Spaces at the ends of lines, and empty lines around it all, do not count. `...` matches any text."""
    shown, printed = (re.sub(r" +\n", "\n", text).rstrip().lstrip("\n") for text in (shown, printed))
    if not re.fullmatch(".*".join(map(re.escape, shown.split("..."))), printed, re.DOTALL):
        assert printed == shown


def prose(page):
    return _FENCED.sub("", page.read_text(encoding="utf-8"))


def links(page):
    """The file and the anchor of each link that stays in the project."""
    without_code = re.sub(r"(`+)[^\n]*?\1", "code", prose(page))
    for name, anchor in re.findall(r"\]\(([^)#: ]*)(?:#([^)]*))?\)", without_code):
        yield page.parent / name if name else page, anchor


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def is_excerpt(block, page):
    def lines(text):
        return {line.strip() for line in text.splitlines()}

    sources = (path for path, _ in links(page) if path.suffix in (".fs", ".py"))
    return not block.output and any(lines(block.code) <= lines(path.read_text("utf-8")) for path in sources)


def editors_errors(path):
    reader = Reader()
    try:
        problems = reading.read(reader, str(path), 20)
        return [
            problem[2] for problem in Answers(reader, str(path), Columns("utf-32", {}), problems).problems()
        ]
    finally:
        reader.vm.close()


class User:
    """Someone who tries the examples of one page in order, in a folder of their own."""

    def __init__(self, folder, forth):
        self.folder = folder
        self.forth = forth
        self.names = {"__name__": "__main__"}
        shutil.copytree(ROOT / "docs" / "examples", folder, dirs_exist_ok=True)
        (command := folder / ".bin" / "pyforth").parent.mkdir()
        command.write_text(f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n')
        command.chmod(0o755)
        self.path = os.pathsep.join([str(command.parent), os.path.dirname(COMMAND[0]), os.environ["PATH"]])

    def read(self, block):
        if block.kind not in _SETTINGS:
            assert hasattr(self, f"try_{block.kind}"), f"a block of the kind {block.kind!r} is never run"
            getattr(self, f"try_{block.kind}")(block)

    def try_forth(self, block):
        named = re.match(r"(?:#!.*\n)?\\ (\S+\.fs)\n", block.code)
        name = named[1] if named else f"line{block.line}.fs"
        (self.folder / name).write_text(block.code, encoding="utf-8")
        prints = re.findall(r"\\ prints (.*)", block.code)
        if block.output is None and not prints and any(name in later.code for later in blocks(block.rest)):
            return
        if marked := re.findall(r"\\ error: (.*)", block.code):
            assert [text.partition(";")[0] for text in editors_errors(self.folder / name)] == marked
            return
        if ": check: " in (block.output or ""):
            printed = pyforth("--check", name).stderr
        else:
            keys = "".join(re.findall(r"\\ keys: (.*)", block.code)).replace(" ", "")
            printed = self._output_of(lambda: self.forth.include(name), keys)
        if block.output is None:
            compare(" ".join(" ".join(prints).split()), " ".join(printed.split()))
        else:
            compare(block.output, printed)

    def try_console(self, block):
        if os.name != "posix":
            pytest.skip("the commands need a POSIX shell")
        before, *commands = re.split(r"(?m)^\$ ", block.code)
        assert not before, "a session starts with a command"
        for command, _, shown in (text.partition("\n") for text in commands):
            done = subprocess.run(
                ["sh", "-c", f"exec 2>&1; {command}"],
                env=environment(PATH=self.path),
                input=b"",
                stdout=subprocess.PIPE,
                timeout=120,
            )
            compare(shown, done.stdout.decode())

    def try_pycon(self, block):
        examples = doctest.DocTestParser().get_doctest(block.code, self.names, "example", None, 0)
        report = []
        runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
        results = runner.run(examples, out=report.append, clear_globs=False)
        assert results.attempted and not results.failed, "".join(report)
        self.names = examples.globs

    def try_python(self, block):
        compare(block.output or "", self._output_of(lambda: exec(block.code, self.names)))

    def try_text(self, block):
        """A diagram, or output that varies; unless it is a session in a notebook."""
        cell = re.compile(r"(?m)^In \[\d+\]: (.*\n(?: +\.\.\.: .*\n)*)")
        if cells := [re.sub(r"(?m)^ +\.\.\.: ", "", text) for text in cell.findall(block.code)]:
            pytest.importorskip("IPython")
            done = python("-c", _IPYTHON, *cells, env={"IPYTHONDIR": str(self.folder / ".ipython")})
            assert (done.stdout + done.stderr).split() == cell.sub("", block.code).split()

    def try_sh(self, block):
        assert not re.search(r"(?m)(^|[|;&] *)pyforth ", block.code), "show pyforth in a `console` block"

    def _output_of(self, action, keys=""):
        screen = io.StringIO()
        with redirect_stdout(screen), redirect_stderr(screen), pytest.MonkeyPatch.context() as patch:
            patch.setattr("sys.stdin", io.StringIO(keys))
            try:
                action()
            except ForthError as error:
                print(error)
        return screen.getvalue()


@pytest.fixture
def user(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    with Forth(host=True) as forth:
        yield User(tmp_path, forth)


@each_page
def test_examples_do_what_the_page_says(page, user):
    text = page.read_text(encoding="utf-8")
    assert not re.search(r"(?m)^[ >]*(```+|~~~+)[^`\n]*$", _FENCED.sub("", text)), "a fence is left unread"
    for block in blocks(text):
        try:
            if not is_excerpt(block, page):
                user.read(block)
        except Exception as error:
            error.add_note(f"in the block at {page.name}:{block.line}")
            raise


@pytest.mark.parametrize(
    "text",
    [
        "```forth\n1 . \\ prints 2\n```\n",
        "```forth\n1 .\n```\n",
        "```forth\nnonesuch\n```\n",
        "```forth\n1 . cr 2 .\n```\n\n```text\n1 2\n```\n",
        "```forth\n\\ unused.fs\nnonesuch\n```\n",
        "```forth\ndpu \\ error: undefined word: dup\n```\n",
        "```text\nIn [1]: 1 2\nOut[1]: <1> 1\n```\n",
        "```console\n$ echo 1\n2\n```\n",
        "```pycon\n>>> 1\n2\n```\n",
        "```python\nprint(1)\n```\n",
        "```sh\necho 1 | pyforth -i\n```\n",
        "```\n1 .\n```\n",
        "  ```fourth\n  1 .\n  ```\n",
    ],
)
def test_a_wrong_example_or_one_that_is_not_run_fails(text, user):
    (block,) = blocks(text)
    with pytest.raises(AssertionError):
        user.read(block)


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), target.name
