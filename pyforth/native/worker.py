"""The process's one thread for LLVM, so that no program, signal or small stack ever has to wait in it."""

from __future__ import annotations

import _thread
import os
import sys
import threading  # noqa: F401  Whichever thread imports it first counts as the main one, and LLVM needs it.
from collections import deque
from collections.abc import Callable

from ..host import libc, platform, threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType
    from typing import Any

_STACK = 16 << 20
_ROOM_FOR_LLVM = 512 << 20  # Of address space. It aborts the process when it runs out.

in_llvm = _thread.RLock()  # Held while LLVM is imported or runs.
threads.no_fork_under(in_llvm)
_llvm: list[ModuleType] = []
_retired = False


def llvm() -> Any:
    """The module `llvm`. Hold `in_llvm` to call it. Raises ImportError, OSError or MemoryError."""
    if _retired:
        raise ImportError("Python is shutting down")
    if not _llvm:
        if not platform.has_room(_ROOM_FOR_LLVM):
            raise MemoryError("too little address space is left for LLVM")
        # What takes time but little memory comes first, so a run that ends meanwhile never maps LLVM itself.
        for name in ("llvmlite", "llvmlite.ir", "importlib.resources", "zipfile", "platform"):
            __import__(name)
        folder = os.path.dirname(sys.modules["llvmlite"].__file__ or "")
        libc.load_without_the_gil(os.path.join(folder, "binding", "libllvmlite.so"))
        from . import llvm as module

        threads.at_exit(_retire)
        _llvm.append(module)
    return _llvm[0]


def _retire() -> None:
    """An orderly exit destroys LLVM's own data, so a call that is under way must end first."""
    global _retired
    with in_llvm:
        _retired = True


class Job:
    """Work for the thread. `result` and `error` are set once it is done."""

    def __init__(self, work: Callable[[], Any], after: Callable[[], object] = tuple) -> None:
        self.result: Any = None
        self.error: Exception | None = None
        self.is_done = False
        self._work, self._after = work, after
        self._running = _thread.allocate_lock()
        self._running.acquire()
        _worker.add(self)

    def wait(self, seconds: float = -1) -> bool:
        return self.is_done or self._running.acquire(timeout=seconds)

    def run(self) -> None:
        try:
            self.result = self._work()
        except Exception as error:
            self.error = error.with_traceback(None)
        self.finish()

    def finish(self) -> None:
        after, self._work, self._after = self._after, tuple, tuple
        self.is_done = True
        self._running.release()
        after()


class _Worker:
    def __init__(self) -> None:
        self._jobs: deque[Job] = deque()
        self._idle = _thread.allocate_lock()  # The thread waits for it, and a new job releases it.
        self._adding = _thread.allocate_lock()
        self._has_thread = False

    def add(self, job: Job) -> None:
        with self._adding:
            if not self._has_thread:
                threads.start(self._run, _STACK)
                self._has_thread = True
            self._jobs.append(job)
            if self._idle.locked():
                self._idle.release()

    def _run(self) -> None:
        while self._idle.acquire():
            while self._jobs:
                self._jobs[0].run()
                self._jobs.popleft()

    def restart_in_child(self) -> None:
        """The jobs of the parent end with no result."""
        jobs = self._jobs
        _Worker.__init__(self)
        for job in jobs:
            if not job.is_done:
                job.finish()


_worker = _Worker()
threads.in_forked_child(_worker.restart_in_child)
