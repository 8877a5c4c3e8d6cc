"""The table of open files, and the iors that say what went wrong with one."""

from __future__ import annotations

import errno
import io
import os

from .inner import Machine
from .throws import MEANINGS, Fault, Throw

STDIN, STDOUT, STDERR = 1, 2, 3
_FIRST_IOR = -512
_ERRNOS = 1000


class Messages:
    """The text of each throw code. That of an ior names the file of its latest failure."""

    def __init__(self, vm: Machine) -> None:
        self.texts: dict[int, str] = {}

    def ior(self, error: OSError, name: str) -> int:
        code = _FIRST_IOR - (error.errno or errno.EIO)
        self.texts[code] = f"{name}: {error.strerror or error}"
        return code

    def text(self, code: int) -> str:
        if code not in self.texts and 0 < _FIRST_IOR - code < _ERRNOS:
            return os.strerror(_FIRST_IOR - code)
        return self.texts.get(code) or MEANINGS.get(code, "uncaught exception")


class OpenFile:
    def __init__(self, name: str, stream: io.BufferedIOBase) -> None:
        self.name = name
        self.stream = stream


class Files:
    """Open files by file id. Ids are never reused, so a stale one cannot reach another file."""

    def __init__(self, vm: Machine) -> None:
        self.open: dict[int, OpenFile] = {}
        self._last = STDERR

    def add(self, file: OpenFile) -> int:
        self._last += 1
        self.open[self._last] = file
        return self._last

    def flush(self) -> None:
        self._each("flush")

    def close(self) -> None:
        self._each("close")

    def _each(self, method: str) -> None:
        failure = None
        for file in self.open.values():
            try:
                getattr(file.stream, method)()
            except OSError as error:
                failure = failure or Fault(Throw.FILE_FAILED, f"{file.name}: {error.strerror}")
        if failure:
            raise failure
