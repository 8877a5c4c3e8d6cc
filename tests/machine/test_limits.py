"""Past a limit, the refusal names it, within 2 GiB of address space. docs/limits.md lists the limits."""

import os
import subprocess
import sys

import pytest
from support import COMMAND, MODES, ROOT, environment

from pyforth import Forth, ForthError
from pyforth.machine import layout as at

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's ulimit -v and /dev/zero")
SMALL = ["--memory=1M", "--data-stack=1K", "--return-stack=2K"]


def capped(folder, *arguments, source="", stdin=os.devnull, ulimit="-v 2097152"):
    """The status, output and first line of errors of a run on main.fs."""
    (folder / "main.fs").write_text(source)
    with open(stdin, "rb") as stream:
        done = subprocess.run(
            ["sh", "-c", f'ulimit {ulimit} && exec "$@"', "sh", *COMMAND, *arguments],
            cwd=folder,
            env=environment(),
            stdin=stream,
            capture_output=True,
            text=True,
            timeout=300,
        )
    assert "Traceback" not in done.stderr, done.stderr
    return done.returncode, done.stdout, done.stderr.partition("\n")[0]


def forever(code):
    return f": f begin {code} again ; f"


REFUSED = {
    "line": ("x" * (at.MAX_LINE + 1), "4194304 bytes (-18)"),
    "name": (f": {'x' * 256} ;", "255 bytes (-19)"),
    "counted string": (f'c" {"x" * 256}"', "255 bytes (-18)"),
    "picture": (forever("'x' hold"), "1024 bytes (-17)"),
    "includes": ("include main.fs", "2000 nested includes (-256)"),
    "nested files": ("include main.fs\n" + "\\ note\n" * 200_000, "268435456 bytes of nested files (-256)"),
    "nested lines": ("include main.fs" + " " * at.MIB, "16777216 bytes for the lines of nested files (-256)"),
    "evaluate": (': f s" f" evaluate ; f', "50000 levels of evaluate and include (-256)"),
    "quotations": (": f " + "[: " * 50_000, "50000 open structures (-52)"),
    "locals": (": f {: " + "a " * 10_001, "10000 locals (-52)"),
    "search order": (forever("also"), "32 word lists (-49)"),
    "exception codes": (forever('s" x" exception drop'), "50000 codes made by exception (-8)"),
    "open folders": (forever('s" ." open-dir throw drop'), "10000 open files (-536)"),
}
FULL = {
    "data stack": (forever("1"), "1024 cells; --data-stack sets it (-3)"),
    "float stack": (forever("1e"), "1024 floats; --data-stack sets it (-44)"),
    "return stack": (
        ": f recurse 1 ; f",
        "2048 cells, and twice that for locals; --return-stack sets it (-5)",
    ),
    "data space": (forever("0 ,"), "262144 bytes of data space; --memory sets it (-8)"),
    "heap": (forever("999 allocate throw drop"), "a heap of 524288 bytes; --memory sets it (-59)"),
    "closure heap": (": f ['] dup begin 1 swap curry again ; f", "--memory makes it larger (-59)"),
}


@linux
@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_limit(name, tmp_path):
    source, limit = REFUSED[name]
    status, _, message = capped(tmp_path, "main.fs", source=source)
    assert status == 1 and "the limit" in message and message.endswith(limit)


@linux
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", FULL)
def test_a_full_stack_or_heap_names_its_option(name, mode, tmp_path):
    source, limit = FULL[name]
    status, _, message = capped(tmp_path, f"--jit={mode}", *SMALL, "main.fs", source=source)
    assert status == 1 and message.endswith(limit)


@pytest.mark.parametrize(
    "source",
    [
        pytest.param("7".rjust(at.MAX_LINE), id="line"),
        pytest.param(f": {'x' * 255} 7 ; {'X' * 255}", id="name"),
        pytest.param(": f 7 " + "[: " * 49_999 + ";] drop " * 49_999 + "; f", id="quotations"),
        pytest.param(': f ?dup if 1- s" f" evaluate else 7 then ; 49999 f', id="evaluate"),
        pytest.param(": f {: | " + "a " * 10_000 + ":} 7 to a a ; f", id="locals"),
    ],
)
def test_the_limit_itself_is_allowed(source):
    with Forth() as forth:
        forth.evaluate(source)
        assert forth.stack == [7]


def test_includes_nest_to_the_limit_again_after_a_refusal(tmp_path):
    (path := tmp_path / "self.fs").write_text("1 depth-reached +!  include self.fs")
    with Forth() as forth:
        forth.evaluate("variable depth-reached")
        for _ in range(2):
            with pytest.raises(ForthError, match="nested includes"):
                forth.include(path)
        assert forth.call("@", *forth.call("depth-reached")) == (2 * at.MAX_INCLUDES,)


@linux
@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["/dev/zero"], 1, "binary file"),
        ([], 1, "line too long"),
        (["-q", "-i"], 0, "line too long"),
        (["-e", "pad 9 accept"], 1, "line too long"),
        (["-e", "stdin slurp-fid", "--memory=1M"], 1, "--memory sets it"),
    ],
)
def test_endless_input_is_refused(arguments, status, cause, tmp_path):
    found, _, message = capped(tmp_path, *arguments, stdin="/dev/zero")
    assert found == status and cause in message


@linux
@pytest.mark.slow
def test_the_longest_file_loads_and_a_longer_one_is_refused(tmp_path):
    source = "7 . nonesuch".ljust(at.MAX_FILE, "\n")
    assert capped(tmp_path, "main.fs", source=source)[:2] == (1, "7 ")
    assert "the limit is 67108864 bytes" in capped(tmp_path, "main.fs", source=source + "\n")[2]
    (tmp_path / "main.fs").unlink()


@linux
@pytest.mark.parametrize("option", ["--memory=1024G", "--data-stack=4G", "--return-stack=4G"])
def test_more_memory_than_the_host_allows_is_refused(option, tmp_path):
    status, _, message = capped(tmp_path, option, "-e", "1 .")
    assert status == 1 and "cannot reserve" in message


@linux
@pytest.mark.parametrize("spare", [48, 120, 200, 300, 600])
def test_any_cap_on_address_space_ends_in_a_message(spare, tmp_path):
    cap = f"-v {(at.Layout().size + spare * at.MIB) // at.KIB}"
    status, out, message = capped(
        tmp_path, "--jit=eager", "--timeout=99", "-e", ": f 7 . ; f oops", ulimit=cap
    )
    assert status == 1
    assert "cannot reserve" in message if spare < 64 else (out, "oops" in message) == ("7 ", True)


@linux
def test_a_program_cannot_take_the_last_descriptors(tmp_path):
    source = forever('s" main.fs" r/o open-file throw drop')
    status, _, message = capped(tmp_path, "main.fs", source=source, ulimit="-n 64")
    assert status == 1 and "too many open files: the host's limit is 64" in message


def test_a_file_included_many_times_is_kept_once_for_each_text(tmp_path):
    with Forth(include_path=tmp_path, jit="off") as forth:
        origins = forth._vm.sources.origins
        before = len(origins)
        for n in (1, 2):
            (tmp_path / "a.fs").write_text(f"{n} ,")
            forth.evaluate(f': f{n} 100 0 do s" a.fs" included loop here cell - @ ; f{n}')
        assert (forth.stack, len(origins) - before) == ([1, 2], 4)


def test_the_manual_has_the_limits_of_the_code():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    sizes = [at.MAX_LINE, at.MAX_FILE, at.MAX_NESTED_TEXT, at.STRINGS - at.LINES]
    counts = [value for name, value in vars(at).items() if name.startswith("MAX_") and value < at.MIB]
    for text in [f"| {size // at.MIB} MiB" for size in sizes] + [f"| {count:,} " for count in counts]:
        assert text in page
