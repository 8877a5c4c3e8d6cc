"""Installed in a clean environment outside the checkout, pyforth runs. Nothing here needs a network."""

import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest
from outside import gforth_folder
from support import ROOT

pytestmark = pytest.mark.skipif(not find_spec("hatchling"), reason="needs hatchling, the build backend")

PROGRAM = """
require combinators.fs
: counter ( n -- xt )  << n >>  [[: 1 +to n  n ;]] ;
: sum ( u -- n )  0 swap 0 do  i +  loop ;
41 counter call .  1 2 [: . ;] dip drop  100000 sum .  help if
"""
RESULT = ["42", "1", "4999950000"]
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--no-cache-dir"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]
AS_PIPX = {"PYTHONSAFEPATH": "1"}


def run(*command, cwd, **extra):
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "GIT_"))}
    done = subprocess.run(
        command, cwd=cwd, env=clean | extra, input="a line\n", capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("packaging")


def install(folder, requirement):
    """The folder of the commands in a new environment that holds nothing but pyforth."""
    venv.create(folder, symlinks=os.name == "posix")
    commands = folder / ("Scripts" if os.name == "nt" else "bin")
    python = shutil.which("python", path=commands)
    run(*PIP, "--python", python, "install", *OFFLINE, requirement, cwd=folder)
    return commands


@pytest.fixture(scope="module")
def wheel(work):
    """Built from the source archive, so that it shows what either lacks."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", work / "dist", ROOT, cwd=work, **AS_PIPX)
    return next((work / "dist").glob("*.whl"))


@pytest.fixture(scope="module")
def commands(work, wheel):
    return install(work / "from wheel", wheel)


def test_the_wheel_carries_the_whole_package_and_nothing_else(wheel):
    with zipfile.ZipFile(wheel) as archive:
        carried = {name for name in archive.namelist() if ".dist-info/" not in name}
        assert archive.read("pyforth/kernel.fs") == (ROOT / "kernel.fs").read_bytes()
    sources = (path for path in ROOT.glob("pyforth/**/*") if path.suffix in (".py", ".fs", ".typed"))
    prebuilt = {name for name in carried if name.startswith("pyforth/prebuilt/")}
    kinds = {"image", "steps", *["interpreter"] * bool(find_spec("llvmlite"))}
    assert {Path(name).name.partition("-")[0] for name in prebuilt} == kinds
    assert wheel.stem.endswith("-any") == ("interpreter" not in kinds)
    assert carried - prebuilt == {path.relative_to(ROOT).as_posix() for path in sources} | {
        "pyforth/kernel.fs"
    }


def test_the_command_runs_a_program_without_llvmlite(commands, work):
    done = run(commands / "pyforth", "--jit-log", "-e", PROGRAM, cwd=work)
    assert done.stdout.split()[:3] == RESULT
    assert "Run what follows" in done.stdout
    assert "No module named 'llvmlite'" in done.stderr


def test_the_first_run_builds_nothing(commands, work):
    done = run(commands / "pyforth", "-e", PROGRAM, cwd=work, XDG_CACHE_HOME=str(work / "cache"))
    assert done.stdout.split()[:3] == RESULT
    assert not list(work.glob("cache/*/*"))


def test_the_hayes_tests_pass_outside_the_checkout(commands):
    files = ["tester.fs", "coretest.fs", "postpone.fs", "coreext.fs", "dbltest.fs", "deferred.fs"]
    done = run(commands / "pyforth", *files, "-e", ".( finished)", cwd=gforth_folder() / "test")
    assert done.stdout.endswith("finished") and not re.search("INCORRECT|WRONG NUMBER", done.stdout)


def test_the_python_interface_runs(commands, work):
    code = "import pyforth; print(*pyforth.Forth(jit='eager').call('*', 6, 7), pyforth.__file__)"
    result, path = run(commands / "python", "-c", code, cwd=work).stdout.split(" ", 1)
    assert result == "42" and Path(path).is_relative_to(commands.parent)


@pytest.mark.skipif(not find_spec("llvmlite"), reason="needs llvmlite")
def test_the_installed_native_tier_compiles(commands, work):
    (work / "llvm").mkdir()
    for path in Path(find_spec("llvmlite").origin).parents[1].glob("llvmlite*"):
        (work / "llvm" / path.name).symlink_to(path)
    arguments = ["--jit=eager", "--jit-log", "-e", PROGRAM]
    done = run(commands / "pyforth", *arguments, cwd=work, PYTHONPATH=str(work / "llvm"))
    assert done.stdout.split()[:3] == RESULT
    assert "sum" in done.stderr and "not available" not in done.stderr


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs git and a clone")
@pytest.mark.slow
def test_the_last_commit_installs_from_a_git_url(work):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", work / "git", f"git+{ROOT.as_uri()}", cwd=work)
    commands = install(work / "from git", next((work / "git").glob("*.whl")))
    assert run(commands / "pyforth", "-e", PROGRAM, cwd=work).stdout.split()[:3] == RESULT
