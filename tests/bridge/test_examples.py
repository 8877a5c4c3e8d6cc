"""The programs that the pages on Python show do what those pages say."""

import re
import zlib

import pytest
from support import ROOT, pyforth, python

DOCS = ROOT / "docs"
EXAMPLES = DOCS / "examples"
PAGE = (DOCS / "python-libraries.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["orders.fs", "planets.fs"])
def test_a_program_prints_what_the_page_shows(name):
    ((arguments, output),) = re.findall(rf"```console\n\$ pyforth ({name}.*?)\n(.*?)```", PAGE, re.DOTALL)
    done = pyforth("--check", *arguments.split(), cwd=EXAMPLES)
    assert (done.stdout, done.stderr) == (output, "")


def contents(path):
    """Of a PNG file, whichever zlib has packed it."""
    head, _, rest = path.read_bytes().partition(b"IDAT")
    return head[:-4], zlib.decompressobj().decompress(rest)


def test_the_kernel_makes_the_picture_of_the_page(tmp_path):
    done = python(EXAMPLES / "mandelbrot.py", tmp_path / "made.png")
    assert done.stdout == "17.6% of the points stay\n"
    assert contents(tmp_path / "made.png") == contents(EXAMPLES / "mandelbrot.png")
