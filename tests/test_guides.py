r"""The examples in the tutorial and the pages on tools and effects print what the pages say.

A page's `forth` blocks run in order, in one process. A block's output is the `text` block after it, or else
its `\ prints` comments. A first line `\ NAME.fs` names its file, and `\ keys:` gives standard input.
"""

import re

import pytest
from support import ROOT, pyforth

_BLOCK = re.compile(r"```forth\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)
_DIVIDER = "<end of example>"


@pytest.mark.parametrize(
    "page", ["tutorial.md", "tools.md", "effects.md", "signatures.md", "gforth.md", "python-libraries.md"]
)
def test_examples_print_what_the_page_says(page, tmp_path):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    arguments, expected = [], []
    for number, (source, output) in enumerate(_BLOCK.findall(text)):
        named = re.match(r"\\ (\S+\.fs)\n", source)
        name = named[1] if named else f"example{number}.fs"
        (tmp_path / name).write_text(source, encoding="utf-8")
        if ": error: " in output:
            assert pyforth(name, cwd=tmp_path).stderr == output
        elif ": check: " in output:
            assert pyforth("--check", name, cwd=tmp_path).stderr == output
        else:
            arguments += [name, "-e", f".( {_DIVIDER})"]
            expected.append((output or " ".join(re.findall(r"\\ prints (.*)", source))).split())
    keys = "".join(re.findall(r"\\ keys: (.*)", text)).replace(" ", "")
    done = pyforth(*arguments, stdin=keys, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert len(expected) > 5
    assert [output.split() for output in done.stdout.split(_DIVIDER)[:-1]] == expected
