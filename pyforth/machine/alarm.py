"""Stopping a running program from outside: Ctrl-C and the time limit.

Both ring the alarm, a cell that the inner interpreter and native code poll at calls and loop heads.
"""

from __future__ import annotations

import _thread
import os
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from .layout import ALARM, C_STACK_LIMIT
from .throws import Fault, Throw, Uncaught

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_GRACE_SECONDS = 3.0  # How long after the time limit the system may take to tidy up.
_REPEAT_SECONDS = 0.05
_MOST_RINGS = 100  # Counted, not timed, since the process may have been suspended.


class Alarm:
    def __init__(self, cells: memoryview) -> None:
        self.polled = False  # Until it first rings, or a watcher sets this, the interpreter skips `arrive`.
        self._cells = cells
        self._interrupted = False
        self._waiting = False
        self._in_host = False
        self._muted = False
        self._stopped = ""
        self._listening = 0  # The main thread's id, while it is this machine that handles Ctrl-C.
        self._native = False
        self._seconds = 0.0
        self._deadline: float | None = None
        self._muted_until = 0.0  # The end of the grace, if there is a time limit.
        self._outer_wakeup: int | None = None

    def ring(self) -> None:
        """Make running code call `check` soon. Any thread may call this, even after the image is closed."""
        self.polled = True
        with suppress(ValueError):
            self._cells[ALARM] = 1
            self._cells[C_STACK_LIMIT] = -1

    def interrupt(self) -> None:
        self._interrupted = True
        self.ring()

    def stop(self, reason: str) -> None:
        """End the running program, past any `catch`, and every later one."""
        self._stopped = reason
        self.ring()

    def check(self) -> None:
        """Raise whatever the alarm rang for."""
        self._cells[ALARM] = 0
        if self._muted and (self._deadline is None or time.monotonic() < self._muted_until):
            return
        if self._stopped:
            raise Uncaught(Throw.USER_INTERRUPT, self._stopped)
        if self.seconds_left() == 0:
            raise Uncaught(Throw.TIME_LIMIT, f"{self._seconds:g} s")
        if self._interrupted:
            self._interrupted = False
            raise Fault(Throw.USER_INTERRUPT)

    @contextmanager
    def muted(self) -> Iterator[None]:
        """Around the system's own tidying up, which goes on after the time limit, until the grace is over."""
        self._muted, self._muted_until = True, self._end_of_grace()
        try:
            yield
        finally:
            self._muted = False
            if self._interrupted or self._stopped or self.seconds_left() == 0:
                self.ring()

    def allow_grace(self) -> None:
        """The program has ended. What is left to do may take until the grace is over."""
        if self._deadline is not None:
            self._deadline = self._end_of_grace()

    def _end_of_grace(self) -> float:
        return time.monotonic() + (self.seconds_left() or 0) + _GRACE_SECONDS

    def seconds_left(self) -> float | None:
        """How long a primitive may block, or None if there is no time limit."""
        return None if self._deadline is None else max(0.0, self._deadline - time.monotonic())

    @contextmanager
    def time_limit(self, seconds: float | None, last_resort: Callable[[], object] = tuple) -> Iterator[None]:
        """End the enclosed run after that long. An enclosing limit stays in force instead.

        Another thread calls `last_resort` if the run is in some long step, and does not hear the alarm.
        """
        if seconds is None or self._deadline is not None:
            yield
            return
        import threading

        self._seconds, self._deadline = seconds, time.monotonic() + seconds
        ended = threading.Event()

        def keep_time() -> None:
            rings = 0
            while not ended.wait(min(self.seconds_left() or _REPEAT_SECONDS, threading.TIMEOUT_MAX)):
                if self.seconds_left() == 0:
                    self._expire()
                    if (rings := rings + 1) == _MOST_RINGS:
                        last_resort()

        timer = threading.Thread(target=keep_time, daemon=True)
        try:
            timer.start()
        except RuntimeError:
            self._deadline = None
            raise MemoryError("cannot start the thread that keeps the time limit") from None
        try:
            yield
        finally:
            ended.set()
            try:
                timer.join()  # So that its signal cannot come later, and pass for Ctrl-C.
            finally:
                self._deadline = None

    def _expire(self) -> None:
        """Ring, and end by a signal any call that has no time limit of its own."""
        self.ring()
        if self._waiting and self._listening and hasattr(signal, "pthread_kill"):
            signal.pthread_kill(self._listening, signal.SIGINT)

    def interruptibly(self, function: Callable[..., int], *arguments: object) -> int:
        """Make a call that seldom blocks, but that Ctrl-C must end if it does."""
        self._waiting = True
        try:
            return function(*arguments)
        finally:
            self._waiting = False

    @contextmanager
    def in_host(self, inside: bool = True) -> Iterator[None]:
        """Around the host's own code, where Ctrl-C is a KeyboardInterrupt; or around Forth that it calls."""
        outer, self._in_host = self._in_host, inside
        try:
            yield
        finally:
            self._in_host = outer

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """Around a blocking call, which Ctrl-C then ends at once with a Fault."""
        self.check()
        self._waiting = True
        try:
            yield
        finally:
            self._waiting = False
        self.check()

    @contextmanager
    def catching_ctrl_c(self, usual: Any = signal.default_int_handler) -> Iterator[None]:
        """Turn Ctrl-C into throw -28, if this is the main thread and the host has no handler of its own."""
        if signal.getsignal(signal.SIGINT) is not usual or not self._listen():
            yield
            return
        try:
            yield
        finally:
            self._listening, self._interrupted = 0, False
            if self._outer_wakeup is not None:
                signal.set_wakeup_fd(self._outer_wakeup)
                self._outer_wakeup = None
            signal.signal(signal.SIGINT, usual)

    def expect_native_code(self) -> None:
        """Python runs no signal handler while native code does, so from now on a thread must ring."""
        self._native = True
        self.watch()

    def _listen(self) -> bool:
        try:
            signal.signal(signal.SIGINT, self._on_ctrl_c)
        except ValueError:
            return False
        self._listening = _thread.get_ident()
        self.watch()
        return True

    def _on_ctrl_c(self, number: int, frame: object) -> None:
        if self.seconds_left() == 0:
            if self._waiting:
                self._waiting = False
                self.check()
            return
        if self._in_host:
            raise KeyboardInterrupt
        if self._waiting:
            self._waiting = False
            raise Fault(Throw.USER_INTERRUPT)
        self.interrupt()

    def watch(self) -> None:
        """Take the wake-up descriptor, or take it back from a line editor's event loop."""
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
