"""The folder to which the fuzzer confines the files of its programs. It is the current one, and the home."""

import errno
import os
import resource
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pyforth
from pyforth.host import platform

_LARGEST_FILE = 1 << 20
_CHANGING = {"os.remove": 1, "os.rmdir": 1, "os.mkdir": 1, "os.rename": 2, "os.truncate": 1, "os.chdir": 1}
_READING = {"os.listdir", "os.scandir"}
_STARTING = {"subprocess.Popen", "os.system", "os.exec", "os.posix_spawn"}
_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC
_folder = []


def confine():
    """From now on this process changes no other file, reads only Python's too, and starts no program."""
    folder, cache = Path.cwd().resolve(), platform.cache_folder()
    _folder.append(folder)
    os.environ["HOME"], os.environ["XDG_CACHE_HOME"] = str(folder), os.path.dirname(cache or "")
    resource.setrlimit(resource.RLIMIT_FSIZE, (_LARGEST_FILE, _LARGEST_FILE))
    known = [sys.prefix, sys.base_prefix, Path(pyforth.__file__).parents[1], os.devnull, cache or folder]
    readable = [folder, *(Path(path).resolve() for path in known)]

    def check(path, allowed):
        if not isinstance(path, int) and not any(
            map(Path(os.fsdecode(path)).resolve().is_relative_to, allowed)
        ):
            raise PermissionError(errno.EACCES, "outside the scratch folder")

    def audit(event, about):
        if event == "open":
            check(about[0], [folder] if about[2] & _WRITING else readable)
        elif event in _READING:
            check(about[0], readable)
        elif event in _STARTING:
            os.abort()
        for path in about[: _CHANGING.get(event, 0)]:
            check(path, [folder])

    sys.addaudithook(audit)


@contextmanager
def emptied():
    (folder,) = _folder
    try:
        yield
    finally:
        os.chdir(folder)
        for path in folder.iterdir():
            shutil.rmtree(path) if path.is_dir() else path.unlink()
