"""The server's side of the workers: starting them, asking them, and keeping each file's up to date."""

from __future__ import annotations

import asyncio
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..source.sources import PACKAGE

_PAUSE = 0.15  # Seconds without a change, before a text that changes faster than it is read is read again.
_PATIENCE = (
    30.0  # Seconds beyond a worker's own limit, after which it is ended. It may have to build a cache.
)
_MOST_READING = 2
_MOST_KEPT = 10


class WorkerFailed(Exception):
    """It has ended, or has taken too long."""


class Worker:
    def __init__(self) -> None:
        # Python looks for modules in the current folder first, so that must not be one of the user's.
        self._process = subprocess.Popen(
            [sys.executable, "-m", f"{__package__}.worker"],
            cwd=os.path.dirname(PACKAGE),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._lock = threading.Lock()

    async def ask(self, *request: object, seconds: float = 0) -> Any:
        try:
            answer = await asyncio.wait_for(asyncio.to_thread(self._exchange, request), seconds + _PATIENCE)
            return json.loads(answer)
        except (OSError, ValueError):  # A TimeoutError is an OSError.
            self.end()
            raise WorkerFailed from None

    def _exchange(self, request: object) -> bytes:
        """It goes on if the question is cancelled, so the next one does not get its answer."""
        assert self._process.stdin and self._process.stdout
        with self._lock:
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()
            return self._process.stdout.readline()

    def end(self) -> None:
        self._process.kill()
        with self._lock, suppress(OSError), self._process:
            pass  # That closes its pipes, and waits for it.


class File:
    """An open file, by the newest reading that has ended, and the one that is under way."""

    def __init__(self) -> None:
        self.worker: Worker | None = None
        self.reading: asyncio.Task[None] | None = None
        self.includes: list[str] | None = None  # Real paths; None until it has been read.
        self.has_problems = False

    @property
    def is_being_read(self) -> bool:
        return self.reading is not None and not self.reading.done()

    def let_go(self) -> None:
        if self.worker:
            self.worker.end()
        self.worker = None


class Workers:
    """`request` gives what a worker needs to read a file. `publish` gets the problems, or else None."""

    def __init__(
        self, request: Callable[[str], list[Any]], publish: Callable[[str, Any], None], seconds: float
    ) -> None:
        self.files: dict[str, File] = {}  # By URI, the one that was used last at the end.
        self._request = request
        self._publish = publish
        self._seconds = seconds
        self._turn = asyncio.Semaphore(_MOST_READING)
        self._spare = Worker()

    def read(self, uri: str, soon: bool = True) -> None:
        """Read the file's present text. A reading of an older one is given up."""
        file = self.files.setdefault(uri, File())
        pause = _PAUSE if file.is_being_read or not soon else 0
        if file.reading:
            file.reading.cancel()
        file.reading = asyncio.create_task(self._read(uri, file, pause))

    async def _read(self, uri: str, file: File, pause: float) -> None:
        await asyncio.sleep(pause)
        async with self._turn:
            found = await self._try_reading(uri) or await self._try_reading(uri)  # The spare may have died.
        file.let_go()
        if not found:
            self._publish(uri, None)
            return
        file.worker, (problems, file.includes) = found
        file.has_problems = bool(problems)
        self.files[uri] = self.files.pop(uri)
        for old in [other for other in self.files.values() if other.worker][:-_MOST_KEPT]:
            old.let_go()
        self._publish(uri, problems)

    async def _try_reading(self, uri: str) -> tuple[Worker, Any] | None:
        worker, self._spare = self._spare, Worker()
        try:
            return worker, await worker.ask(*self._request(uri), seconds=self._seconds)
        except WorkerFailed:
            return None
        except BaseException:
            worker.end()
            raise

    async def ask(self, uri: str, *question: object, may_be_stale: bool = False) -> Any:
        """The answer for the file's newest text, or None if there is none."""
        for _ in range(2):  # Its worker may be let go, or give way to a newer one, before it has answered.
            if not (file := self.files.get(uri)):
                break
            if not (file.worker or file.is_being_read) and file.includes is not None:
                self.read(uri)
            while file.reading and file.is_being_read and not (may_be_stale and file.worker):
                await asyncio.wait([file.reading])
            if not (worker := file.worker):
                break
            try:
                return await worker.ask(*question)
            except WorkerFailed:
                if file.worker is worker:
                    file.let_go()
        return None

    def close(self, uri: str) -> None:
        if file := self.files.pop(uri, None):
            file.let_go()
            if file.reading:
                file.reading.cancel()

    def end(self) -> None:
        for file in self.files.values():
            file.let_go()
        self._spare.end()
