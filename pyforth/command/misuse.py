"""Hints for an argument that was taken for a file of source, and seems to be something else."""

import os

from ..machine.throws import Throw
from ..source.search import is_source_name
from ..system.runner import ForthError

_TAKING = "a script takes its arguments with next-arg, and pyforth runs those that are left"
_NOT_SOURCE = (Throw.UNDEFINED_WORD, Throw.NO_SUCH_FILE, Throw.FILE_FAILED)


def explain(path: str, error: ForthError, arguments: list[str]) -> str:
    """The file has failed before it defined anything."""
    if is_source_name(path) or (error.place and not error.place.startswith(f"{path}:")):
        return ""
    if error.code == Throw.NO_SUCH_FILE and " " in path and not os.path.splitext(path)[1][1:].isalnum():
        return f"to run code, put -e before it: pyforth -e '{path}'"
    if not (error.code in _NOT_SOURCE or os.path.splitext(path)[1]):
        return ""
    if arguments[:1] == ["-e"] and error.code == Throw.NO_SUCH_FILE and " " not in arguments[1]:
        return "-e takes one argument; put quotes around the code, as in pyforth -e '1 2 + .'"
    if arguments[:1] != [path]:
        return f"{path} was taken for Forth source; {_TAKING}"
    script = next(filter(is_source_name, arguments), "")
    return script and f"{path} was taken for Forth source; if it is data, put it after {script}: {_TAKING}"
