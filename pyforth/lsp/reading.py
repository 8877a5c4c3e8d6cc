"""Running a file to its end, whatever it does, and what there is to say of it."""

import time
from collections import deque
from contextlib import closing, suppress

from ..effects.check import Checker
from ..host import threads
from ..host.source_files import open_path
from ..machine import layout as at
from ..machine.throws import Bye, Fault, Stop, Throw, Uncaught
from ..source.sources import Place
from .problems import Problems
from .reader import Reader
from .recovery import Recovery

_TICK = 0.02
_MOST_TRIES = 5
_LATER_SHARE = 0.1  # Of the limit, for each word after one has been stopped: it may be a file of benchmarks.
_COMPILING_SHARE = 4  # For a word that runs while compiling, since checking a definition counts too.
FILE_SECONDS = 5.0  # For the whole file, beyond the limit of one word.


def read(reader: Reader, path: str, seconds: float) -> Problems:
    """Each word of the file may run for that many seconds."""
    vm = reader.vm
    problems = Problems(path)
    recovery = Recovery(reader, problems)
    checker = vm.part(Checker)
    checker.start(recovery.on_finding)
    try:
        fileid = open_path(vm, path)
    except Fault as fault:
        problems.add("error", [Place(path, 1, b"", 0)], fault.detail)
        return problems
    # The program may damage the system beyond recovery.
    with closing(_Clock(reader, seconds)) as clock, suppress(Fault, Stop):
        failure = clock.attempt("read-source-file", fileid)
        while failure and not clock.why_over:
            recovery.recover(failure)
            failure = clock.attempt("resume")
        if failure:
            problems.add("note", vm.sources.places(), f"the rest of the file was not read: {clock.why_over}")
        else:
            recovery.finish()
    with suppress(Fault):
        checker.flush()
    return problems


class _Clock:
    """It counts processor time, so that a busy computer gives the same answers."""

    def __init__(self, reader: Reader, seconds: float) -> None:
        self._reader = reader
        self._seconds = self._allowed = seconds
        self._since = time.thread_time()
        self._end = self._since + seconds + FILE_SECONDS
        self._progress = 0
        self._failures: deque[int] = deque(maxlen=_MOST_TRIES)  # The progress at each of the latest.
        self._is_running = True
        threads.start(self._tick)

    @property
    def why_over(self) -> str:
        """Why it is no use going on, or nothing."""
        if time.thread_time() > self._end:
            return "time is up"
        return "the reader is stuck here" * (self._failures.count(self._reader["log-end"]) == _MOST_TRIES)

    def attempt(self, name: str, *arguments: int) -> Uncaught | Bye | None:
        """Run a word of the reader's, and give what has ended it early."""
        vm = self._reader.vm
        self._since, vm.on_ring = time.thread_time(), self._look
        try:
            self._reader.run(name, *arguments)
        except (Uncaught, Bye) as failure:
            self._failures.append(self._reader["log-end"])
            return failure
        finally:
            vm.on_ring = vm.alarm.deadline = None
        return None

    def _tick(self) -> None:
        """Waiting takes no processor time, so it is counted apart, for the whole file."""
        alarm, waited = self._reader.vm.alarm, 0.0
        while self._is_running:
            time.sleep(_TICK)
            if alarm.is_blocked and (waited := waited + _TICK) > self._seconds:
                alarm.seconds, alarm.deadline = self._seconds, time.monotonic()
            alarm.ring()

    def close(self) -> None:
        self._is_running = False

    def _look(self, ip: int) -> None:
        now, progress = time.thread_time(), self._reader["log-end"]
        if progress != self._progress:
            self._since, self._progress = now, progress
        allowed = self._seconds * _COMPILING_SHARE if self._reader.vm.fetch(at.STATE) else self._allowed
        if now - self._since > allowed or now > self._end:
            self._allowed = self._seconds * _LATER_SHARE
            raise Uncaught(Throw.TIME_LIMIT, f"{allowed:g} s")
