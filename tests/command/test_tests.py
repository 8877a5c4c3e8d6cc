"""`--test`: each test stands alone, and no run passes in silence."""

import pytest
from support import pyforth


def run(tmp_path, source, *arguments):
    (tmp_path / "main.fs").write_text("include part.fs")
    (tmp_path / "part.fs").write_text(source)
    return pyforth("--test", *arguments or ["main.fs"], stdin=source, cwd=tmp_path)


def test_the_tests_go_on_after_any_that_throws(tmp_path):
    source = """
        T{ 1 0 /
           s" }T " ( }T ) -> }T   T{ : f oops ; -> }T   T{ abort -> }T
        T{ 1 -> 1}T  : one 1 ;
        T{ one -> 1 }T   T{ s" 1 0 /" ' evaluate catch nip nip -> -10 }T   T{ depth -> 0 }T
    """
    done = run(tmp_path, source)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "3 passed, 4 failed")
    assert "part.fs:2: T{ 1 0 /\n  the test threw -10\n" in done.stdout
    assert done.stderr.count(": error: ") == 3


@pytest.mark.parametrize("way", [[], ["-"], ["-e"]], ids=["included", "piped", "-e"])
def test_a_test_without_its_end_fails_at_its_start(tmp_path, way):
    source = "T{ 1 -> 1 }T\nT{ 2 -> 2\nT{ 3 -> 3 }T"
    done = run(tmp_path, source, *way, *[source] * (way == ["-e"]))
    assert done.returncode == 1
    assert done.stdout.endswith(":2: T{ 2 -> 2\n  the test did not reach its }T\n\n2 passed, 1 failed\n")


def test_tests_may_be_compiled_and_nested(tmp_path):
    done = run(tmp_path, ": inner 3 0 do T{ i -> i }T loop ;  inner  T{ inner -> }T")
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, "7 passed, 0 failed", "")


def test_a_compiled_test_that_throws_has_failed(tmp_path):
    done = run(tmp_path, ": tests T{ 1 0 / -> 0 }T ;  tests")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "0 passed, 1 failed")


def test_a_run_without_tests_says_so(tmp_path):
    assert "no tests were run" in run(tmp_path, ": sq dup * ;").stderr
