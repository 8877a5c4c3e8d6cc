"""Where `include` and `require` look for a file: along Gforth's `fpath`, and among the libraries."""

import os

from ..machine import layout as at
from .sources import Sources

SOURCE_ENDINGS = (".fs", ".4th", ".fth", ".f", ".fr", ".frt", ".forth")
_DEFAULT_FOLDERS = [".", "~+"]
_LONGEST_PATH = at.MIB

# Files of Gforth's whose words are built in.
_BUILT_IN = """
    assert bits closures debugs endtry-iferror except extend float forward glocals locals mkdir quotations
    random search string struct struct0x struct-val stuff table utf-8
    compat/anslocal compat/assert compat/caseext compat/control compat/defer compat/exception
    compat/execute-parsing compat/loops compat/macros compat/required compat/strcomp compat/struct
    compat/vocabulary
"""
_OTHER_NAMES = {
    **{f"{name}.fs": "built-in.fs" for name in _BUILT_IN.split()},
    "test/ttester.fs": "ttester.fs",
    "test/tester.fs": "tester.fs",
}
_LEFT_OUT = {
    "Gforth's C interface": ("unix/", "libcc.fs", "lib.fs", "fflib.fs", "libffi.fs", "cstr.fs", "minos2/"),
    "Gforth's assembler": ("arch/", "asm/", "code.fs"),
}


def is_source_name(name: str) -> bool:
    return name.lower().endswith(SOURCE_ENDINGS)


def library(folder: str, name: str) -> list[str]:
    """The path of the library of that name, if there is one."""
    name = _OTHER_NAMES.get(name, name)
    return [os.path.join(folder, name)] * (name in os.listdir(folder))


def candidates(sources: Sources, name: str) -> list[str]:
    """The paths that the name of a source file may stand for, the first choice first."""
    wanted = name if "\0" in name else os.path.expanduser(name)
    if name.startswith("~+/"):
        return [name.removeprefix("~+/")]
    folders = _DEFAULT_FOLDERS if name.startswith(("./", "../")) else _source_path(sources)
    places = [*(_expand(sources, folder) for folder in folders), *sources.include_path]
    return [os.path.join(place, wanted) for place in places]


def is_gforths_own(path: str, name: str) -> bool:
    """Does the name lead into Gforth's folder? Its libraries there are written for its own engine."""
    return os.path.exists(os.path.join(path.removesuffix(name), "kernel", "int.fs"))


def why_absent(name: str) -> str:
    """What to add to the message for a file that was not found."""
    if name.startswith(('"', "'")):
        return '; leave out the quotes, or for a name with spaces, use s" a name" included'
    part = next((part for part, starts in _LEFT_OUT.items() if name.startswith(starts)), "")
    return f"; it needs {part}, which pyforth leaves out on purpose" if part else ""


def _source_path(sources: Sources) -> list[str]:
    """The folders of `fpath`. paths.fs gives the format."""
    image = sources.image
    if not (string := image.fetch(at.SOURCE_PATH)):
        return _DEFAULT_FOLDERS
    text = image.read(string + at.CELL, min(image.fetch(string), _LONGEST_PATH))
    return os.fsdecode(text).split("\0")[:-1]


def _expand(sources: Sources, folder: str) -> str:
    """In a search path, `.` is the folder of the including file, and `~+` the current folder."""
    first, _, rest = folder.partition("/")
    if first == "~+":
        return rest
    if first != ".":
        return os.path.expanduser(folder)
    including = sources.origin(sources.image.fetch(at.ORIGIN))
    if not including.path:
        return rest
    is_near = os.path.exists(including.name) and os.path.abspath(including.name) == including.path
    return os.path.join(os.path.dirname(including.name if is_near else including.path), rest)
