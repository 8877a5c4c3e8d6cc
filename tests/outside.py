"""Finding other people's programs, for the tests and the benchmark. docs/standard.md lists them."""

import os
import shutil
from pathlib import Path
from unittest import SkipTest

CHECKSUM = ": checksum 0 -rot cells bounds do 31 * i @ + cell +loop . ;"


class Absent(SkipTest):
    """A program is not on this machine. A test that needs it is skipped."""


def gforth_folder():
    command = shutil.which("gforth")
    found = sorted(Path(command).resolve().parents[1].glob("share/gforth/*/siev.fs")) if command else []
    if not found:
        raise Absent("gforth is not installed with its Forth sources")
    return found[-1].parent


def copy_of(name, scratch):
    outside = os.environ.get("PYFORTH_OUTSIDE")
    if not outside or not (Path(outside) / name).is_dir():
        raise Absent(f"PYFORTH_OUTSIDE does not name a folder that holds {name}")
    return shutil.copytree(Path(outside) / name, scratch / name, ignore=shutil.ignore_patterns(".git"))
