"""Waiting, in any thread, so that Ctrl-C, the time limit and `close` can end it; and the time limit."""

from __future__ import annotations

import _thread
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..machine.alarm import Alarm
from . import platform, signals, threads

_SLICE = 0.05  # Seconds between looks at the alarm. Ctrl-C does not wait for that.
_MOST_RINGS = 100  # Counted, not timed, since the process may have been suspended.


def wait_until(alarm: Alarm, is_done: Callable[[float], object], seconds: float = float("inf")) -> bool:
    """Ask again and again, each time allowing a short while. False if the seconds have passed in vain."""
    end = time.monotonic() + seconds
    while True:
        alarm.check()
        left = max(0.0, end - time.monotonic())
        if alarm.blocking(is_done, min(_SLICE, left, alarm.seconds_left() or _SLICE)):
            return True
        if not left:
            return False


def sleep(alarm: Alarm, seconds: float) -> None:
    wait_until(alarm, time.sleep, seconds)


def wait_for(alarm: Alarm, descriptor: int, writing: bool = False, grace: float = 0) -> None:
    """Until it is ready. For the seconds of grace, not even the time limit ends that."""
    if not platform.is_ready(descriptor, grace, writing):
        wait_until(alarm, lambda seconds: platform.is_ready(descriptor, seconds, writing))


@contextmanager
def time_limit(
    alarm: Alarm, seconds: float | None, last_resort: Callable[[], object] = tuple
) -> Iterator[None]:
    """End the enclosed run after that long. An enclosing limit stays in force instead.

    Another thread calls `last_resort` if the run is in some long step, and does not hear the alarm.
    """
    if seconds is None or alarm.deadline is not None:
        yield
        return
    running, ringing = _thread.allocate_lock(), _thread.allocate_lock()

    def keep_time() -> None:
        rings = 0
        while not running.acquire(timeout=min(alarm.seconds_left() or _SLICE, _thread.TIMEOUT_MAX)):
            with ringing:
                if running.locked() and alarm.seconds_left() == 0:
                    alarm.ring()
                    signals.end_blocked_call(alarm)
                    if (rings := rings + 1) == _MOST_RINGS:
                        last_resort()

    running.acquire()
    alarm.seconds, alarm.deadline = seconds, time.monotonic() + seconds
    try:
        threads.start(keep_time)
        yield
    finally:
        try:
            with ringing:  # So that no signal can come later, and pass for Ctrl-C.
                running.release()
        finally:
            alarm.deadline = None
