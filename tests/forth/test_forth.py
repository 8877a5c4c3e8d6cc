"""The tests written in Forth, in tests/forth: each file in a fresh process and folder, in every mode."""

import re

import pytest
from support import MODES, ROOT, pyforth

SLOW = {
    "off": ("exception", "block", "reader", "gforth-control"),
    "eager": ("combinator-library", "gforth-libraries", "gforth-files", "gforth-words", "effects", "block"),
}
FILES = [
    pytest.param(path, id=path.stem, marks=[pytest.mark.slow(x) for x in SLOW if path.stem in SLOW[x]])
    for path in sorted((ROOT / "tests" / "forth").glob("*.fs"))
]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("path", FILES)
def test_forth_file(path, mode, tmp_path):
    done = pyforth(f"--jit={mode}", "-e", "require ttester.fs", path, "-e", ".tests", cwd=tmp_path)
    counts = re.search(r"^(\d+) passed, (\d+) failed\n\Z", done.stdout, re.MULTILINE)
    if done.returncode or not counts or int(counts[2]):
        pytest.fail(done.stdout + done.stderr, pytrace=False)
    assert int(counts[1]), f"{path.name} ran no test"
