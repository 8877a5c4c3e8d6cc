"""Stopping a running program from outside: Ctrl-C and the time limit.

Both ring the alarm, a cell that the inner interpreter and native code poll at calls and loop heads.
"""

import _thread
import os
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from .layout import ALARM, C_STACK_LIMIT
from .throws import Fault, Throw, Uncaught


class Alarm:
    def __init__(self, cells: memoryview) -> None:
        self._cells = cells
        self._interrupted = False
        self._waiting = False
        self._listening = False
        self._native = False
        self._seconds = 0.0
        self._deadline: float | None = None
        self._outer_wakeup: int | None = None

    def ring(self) -> None:
        """Make running code call `check` soon. Any thread may call this, even after the image is closed."""
        with suppress(ValueError):
            self._cells[ALARM] = 1
            self._cells[C_STACK_LIMIT] = -1

    def interrupt(self) -> None:
        self._interrupted = True
        self.ring()

    def check(self) -> None:
        """Raise whatever the alarm rang for."""
        self._cells[ALARM] = 0
        if self.seconds_left() == 0:
            raise Uncaught(Throw.TIME_LIMIT, f"{self._seconds:g} s")
        if self._interrupted:
            self._interrupted = False
            raise Fault(Throw.USER_INTERRUPT)

    def seconds_left(self) -> float | None:
        """How long a primitive may block, or None if there is no time limit."""
        return None if self._deadline is None else max(0.0, self._deadline - time.monotonic())

    @contextmanager
    def time_limit(self, seconds: float | None) -> Iterator[None]:
        """End the enclosed run after that long. An enclosing limit stays in force instead."""
        if seconds is None or self._deadline is not None:
            yield
            return
        import threading

        self._seconds, self._deadline = seconds, time.monotonic() + seconds
        timer = threading.Timer(min(seconds + 0.001, threading.TIMEOUT_MAX), self.ring)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            self._deadline = None

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """Around a blocking call, which Ctrl-C then ends at once with a Fault."""
        self.check()
        self._waiting = True
        try:
            yield
        finally:
            self._waiting = False
            self._watch()  # A line editor's event loop takes the wake-up descriptor for itself.
        self.check()

    @contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """Turn Ctrl-C into throw -28, if this is the main thread and the host has no handler of its own."""
        if signal.getsignal(signal.SIGINT) is not signal.default_int_handler or not self._listen():
            yield
            return
        try:
            yield
        finally:
            self._listening = self._interrupted = False
            if self._outer_wakeup is not None:
                signal.set_wakeup_fd(self._outer_wakeup)
                self._outer_wakeup = None
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def expect_native_code(self) -> None:
        """Python runs no signal handler while native code does, so from now on a thread must ring."""
        self._native = True
        self._watch()

    def _listen(self) -> bool:
        try:
            signal.signal(signal.SIGINT, self._on_ctrl_c)
        except ValueError:
            return False
        self._listening = True
        self._watch()
        return True

    def _on_ctrl_c(self, number: int, frame: object) -> None:
        if self._waiting:
            self._waiting = False
            raise Fault(Throw.USER_INTERRUPT)
        self.interrupt()

    def _watch(self) -> None:
        if self._listening and self._native:
            previous = signal.set_wakeup_fd(_watcher.descriptor(self), warn_on_full_buffer=False)
            if self._outer_wakeup is None:
                self._outer_wakeup = previous


class _Watcher:
    """The process's one thread that hears of signals and rings the alarm of the main thread's machine."""

    def __init__(self) -> None:
        self._process = 0
        self._descriptor = -1
        self._alarm: Alarm | None = None

    def descriptor(self, alarm: Alarm) -> int:
        self._alarm = alarm
        if self._process != os.getpid():
            self._process = os.getpid()
            reader, self._descriptor = os.pipe()
            os.set_blocking(self._descriptor, False)
            _thread.start_new_thread(self._run, (reader,))
        return self._descriptor

    def _run(self, reader: int) -> None:
        while os.read(reader, 64):
            if self._alarm:
                self._alarm.ring()


_watcher = _Watcher()
