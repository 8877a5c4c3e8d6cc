"""Stopping a running program from outside: Ctrl-C, the time limit, and closing its machine.

Each rings the alarm, a cell that every tier polls at calls and loop heads.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from .layout import ALARM, C_STACK_LIMIT
from .throws import Fault, Throw, Uncaught

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    Result = TypeVar("Result")

_GRACE_SECONDS = 3.0  # How long after the time limit the system may take to tidy up.


class Alarm:
    def __init__(self, cells: memoryview) -> None:
        self.polled = False  # Until it first rings, the inner interpreter does not even look.
        self.seconds = 0.0  # The time limit,
        self.deadline: float | None = None  # and when it ends.
        self.is_blocked = False  # The machine's thread is in a call that only a signal can end.
        self.is_in_host = False  # It runs a function of the host's, where Ctrl-C is a KeyboardInterrupt.
        self.interrupted = False
        self._cells = cells
        self._stopped = ""
        self._muted = False
        self._muted_until = 0.0  # The end of the grace, if there is a time limit.

    def ring(self) -> None:
        """Make running code call `check` soon. Any thread may call this, even after the image is closed."""
        self.polled = True
        with suppress(ValueError):
            self._cells[ALARM] = 1
            self._cells[C_STACK_LIMIT] = -1

    def interrupt(self) -> None:
        self.interrupted = True
        self.ring()

    def stop(self, reason: str) -> None:
        """End the running program, past any `catch`, and every later one."""
        self._stopped = reason
        self.ring()

    def check(self) -> None:
        """Raise whatever the alarm rang for."""
        self._cells[ALARM] = 0
        if self._muted and (self.deadline is None or time.monotonic() < self._muted_until):
            return
        if self._stopped:
            raise Uncaught(Throw.USER_INTERRUPT, self._stopped)
        if self.seconds_left() == 0:
            raise Uncaught(Throw.TIME_LIMIT, f"{self.seconds:g} s")
        if self.interrupted:
            self.interrupted = False
            raise Fault(Throw.USER_INTERRUPT)

    def on_ctrl_c(self) -> None:
        """The signal handler's part. The timer sends the same signal, to end a blocked call."""
        is_late = self.seconds_left() == 0
        if self.is_in_host and not is_late:
            raise KeyboardInterrupt
        if not is_late:
            self.interrupt()
        if self.is_blocked:
            self.is_blocked = False
            self.check()

    def blocking(self, function: Callable[..., Result], *arguments: object) -> Result:
        """Make a call that may block, and that Ctrl-C must then end at once."""
        self.is_blocked = True
        try:
            return function(*arguments)
        finally:
            self.is_blocked = False

    def seconds_left(self) -> float | None:
        """How long a primitive may wait, or None if there is no time limit."""
        return None if self.deadline is None else max(0.0, self.deadline - time.monotonic())

    def allow_grace(self) -> None:
        """The program has ended. What is left to do may take until the grace is over."""
        if self.deadline is not None:
            self.deadline = self._end_of_grace()

    def _end_of_grace(self) -> float:
        return time.monotonic() + (self.seconds_left() or 0) + _GRACE_SECONDS

    @contextmanager
    def muted(self) -> Iterator[None]:
        """Around the system's own tidying up, which goes on after the time limit, until the grace is over."""
        self._muted, self._muted_until = True, self._end_of_grace()
        try:
            yield
        finally:
            self._muted = False
            if self.interrupted or self._stopped or self.seconds_left() == 0:
                self.ring()

    @contextmanager
    def in_host(self, inside: bool = True) -> Iterator[None]:
        """Around the host's own code, or around Forth that it calls."""
        outer, self.is_in_host = self.is_in_host, inside
        try:
            yield
        finally:
            self.is_in_host = outer
