"""What was typed in earlier runs.

The file is stored data, which every later release must read: each entry is one line, a JSON string in UTF-8,
oldest first. Entries are only ever appended, each in one write, so several REPLs can share the file.
"""

import json
import os
from collections.abc import Iterator
from contextlib import suppress

from prompt_toolkit.history import History

from ..host import platform

MOST_ENTRIES = 5000
_MOST_BYTES = 4 << 20


def history_path() -> str:
    """Nothing, if the user has no home folder."""
    folder = platform.state_folder()
    return os.path.join(folder, "history") if folder else ""


class StoredHistory(History):
    """A line that is not an entry is passed over; a file that cannot be used leaves this run's history."""

    def __init__(self, path: str) -> None:
        super().__init__()
        self._path = path

    def load_history_strings(self) -> Iterator[str]:
        lines = []
        if os.path.isfile(self._path):
            with suppress(OSError), open(self._path, "rb") as file:
                file.seek(max(0, file.seek(0, os.SEEK_END) - _MOST_BYTES))
                lines = file.read().split(b"\n")
        for line in reversed(lines[-MOST_ENTRIES - 1 :]):
            if line.startswith(b'"'):
                with suppress(ValueError):
                    entry = json.loads(line.decode(errors="surrogateescape"))
                    entry.encode(errors="surrogateescape")
                    yield entry

    def store_string(self, string: str) -> None:
        line = json.dumps(string, ensure_ascii=False).encode(errors="backslashreplace") + b"\n"
        if not self._path or (os.path.exists(self._path) and not os.path.isfile(self._path)):
            return
        with suppress(OSError):
            platform.make_folder(os.path.dirname(self._path))
            with open(self._path, "a+b", buffering=0, opener=_private) as file:
                file.seek(max(0, file.seek(0, os.SEEK_END) - 1))
                cut_short = file.read(1) not in (b"", b"\n")
                file.write(b"\n" * cut_short + line)


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
