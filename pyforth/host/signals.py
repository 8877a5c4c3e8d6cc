"""The one owner of the process's signal handlers and of its wake-up descriptor.

Python runs a handler in the main thread, and only between its own instructions. So while native code may run
there, a watcher thread reads the wake-up descriptor and rings the alarm, which brings that code back to
Python. All that pyforth sets is put back when the outermost run ends.
"""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]  # `signal` itself takes a millisecond to import.
import _thread
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..machine.alarm import Alarm
from . import platform, threads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

DEFAULT_CTRL_C = _signal.default_int_handler
_TICK = 0.05  # Seconds between rings, where there is no wake-up descriptor.
_TICKS = 20  # That a `Watch` lasts.

_running: list[Alarm] = []  # The machines that run in the main thread, innermost last.
_main_thread = 0  # Its id, while any does.


@contextmanager
def listening(alarm: Alarm, is_native: bool, usual: object) -> Iterator[None]:
    """Around a run. Ctrl-C becomes its throw -28, unless the host has a handler other than the usual."""
    global _main_thread
    outermost = not _running
    if not (_is_main_thread() if outermost else _thread.get_ident() == _main_thread):
        yield
        return
    _main_thread = _thread.get_ident()
    takes_ctrl_c = _signal.getsignal(_signal.SIGINT) is usual
    starts_watcher = is_native and not _watcher.is_on
    _running.append(alarm)
    try:
        if takes_ctrl_c:
            _signal.signal(_signal.SIGINT, _on_ctrl_c)
        if is_native:
            _watcher.start()
        yield
    finally:
        _running.pop()
        alarm.interrupted &= alarm in _running
        if starts_watcher:
            _watcher.stop()
        if takes_ctrl_c and _signal.getsignal(_signal.SIGINT) is _on_ctrl_c:
            _signal.signal(_signal.SIGINT, usual)


def _is_main_thread() -> bool:
    try:
        _signal.signal(0, _signal.SIG_DFL)  # There is no such signal, but the thread is checked first.
    except ValueError as error:
        return "main thread" not in str(error)
    return True


def _on_ctrl_c(number: int, frame: object) -> None:
    if not _running:
        raise KeyboardInterrupt
    _running[-1].on_ctrl_c()


def end_blocked_call(alarm: Alarm) -> None:
    """From another thread: have a machine check its alarm, though it is in a call with no time limit."""
    is_ours = _running[-1:] == [alarm] and _signal.getsignal(_signal.SIGINT) is _on_ctrl_c
    if alarm.is_blocked and is_ours and hasattr(_signal, "pthread_kill"):
        _signal.pthread_kill(_main_thread, _signal.SIGINT)


def resume_watching() -> None:
    """Take the wake-up descriptor back from an event loop that has run meanwhile."""
    if _watcher.is_on:
        _watcher.start()


class _Watcher:
    """It passes on what it reads to the descriptor that the host had set, so asyncio keeps its signals."""

    def __init__(self) -> None:
        self.is_on = False
        self._has_thread = False
        self._reader = self._writer = self._hosts = -1
        self._lock = _thread.allocate_lock()

    def start(self) -> None:
        self.is_on = True
        with suppress(OSError, MemoryError):  # With no descriptor or thread to spare, Ctrl-C comes late.
            if not self._has_thread:
                if platform.can_unblock() and self._reader < 0:
                    self._reader, self._writer = os.pipe()
                    os.set_blocking(self._reader, False)
                    os.set_blocking(self._writer, False)
                threads.start(self._watch if self._reader >= 0 else self._tick)
                self._has_thread = True
            if self._writer >= 0:
                before = _signal.set_wakeup_fd(self._writer, warn_on_full_buffer=False)
                self._hosts = self._hosts if before == self._writer else before

    def stop(self) -> None:
        self.is_on = False
        if self._writer >= 0:
            with suppress(OSError, ValueError):  # The host may have closed its descriptor.
                last = _signal.set_wakeup_fd(-1)
                _signal.set_wakeup_fd(self._hosts if last == self._writer else last)
            if self._hosts >= 0:
                self._pass_on(last_time=True)

    def _watch(self) -> None:
        with suppress(OSError):
            while not platform.is_ready(self._reader, float("inf")) or self._pass_on():
                _ring()

    def _tick(self) -> None:
        while True:
            time.sleep(_TICK)
            _ring()

    def _pass_on(self, last_time: bool = False) -> bool:
        """False if the pipe has been closed."""
        with self._lock:
            numbers = None
            with suppress(BlockingIOError):
                numbers = os.read(self._reader, 4096)
            if numbers and self._hosts >= 0:
                with suppress(OSError):
                    os.write(self._hosts, numbers)
            if last_time:
                self._hosts = -1
            return numbers != b""

    def restart_in_child(self) -> None:
        """The pipe is the parent's. If the fork came from another thread, no run goes on here."""
        goes_on = self.is_on and _thread.get_ident() == _main_thread
        if _thread.get_ident() != _main_thread:
            _running.clear()
        self._lock = _thread.allocate_lock()
        if self._writer >= 0:
            if self.is_on:
                _signal.set_wakeup_fd(self._hosts)
            os.close(self._reader)
            os.close(self._writer)
        self.is_on = self._has_thread = False
        self._reader = self._writer = self._hosts = -1
        if goes_on:
            self.start()


def _ring() -> None:
    for alarm in _running[-1:]:
        alarm.ring()


_watcher = _Watcher()
threads.in_forked_child(_watcher.restart_in_child)


class Watch:
    """Most calls from Python are over sooner than `listening` would be set up, so they start without it.

    A thread rings the alarm of one that lasts, which then comes back to Python and goes on with `listening`.
    A call sets `is_calling`, and only after that looks at `is_on`, so the thread's end cannot slip between.
    """

    def __init__(self, alarm: Alarm) -> None:
        self.alarm = alarm
        self.is_calling = False
        self.is_on = False

    def start(self) -> bool:
        """For the next second or so. False if there is no thread to spare."""
        with _joining:
            if not _watches:
                try:
                    threads.start(_keep_watch)
                except MemoryError:
                    return False
            _watches.append(self)
            self.is_on = True
        return True


def _keep_watch() -> None:
    for left in reversed(range(_TICKS)):
        time.sleep(_TICK)
        with _joining:
            for watch in _watches:
                watch.is_on = left > 0
                if watch.is_calling:
                    watch.alarm.ring()
            if not left:
                _watches.clear()


def _end_watches() -> None:
    while _watches:
        _watches.pop().is_on = False


_watches: list[Watch] = []
_joining = _thread.RLock()
threads.no_fork_under(_joining)
threads.in_forked_child(_end_watches)


def is_ctrl_c(error: BaseException) -> bool:
    """Would it have been throw -28, with `listening`?"""
    return isinstance(error, KeyboardInterrupt) and _signal.getsignal(_signal.SIGINT) is _on_ctrl_c


# What the host's own handlers raise.


def pass_on_handlers_error(error: BaseException | None) -> None:
    """If a signal handler of the host raised the error, or one that led to it, raise that as it was."""
    seen: list[BaseException] = []
    while error and error not in seen:
        seen.append(error)
        trace = error.__traceback__
        while trace := trace and trace.tb_next:
            if _is_hosts_handler(trace.tb_frame):
                raise error
        error = error.__cause__ or error.__context__


def _is_hosts_handler(frame: FrameType) -> bool:
    """A handler is given the frame that it interrupts. One that has deleted that is known by its code."""
    if frame.f_globals.get("__package__", "") in (__package__, Alarm.__module__.rpartition(".")[0]):
        return False
    for value in frame.f_locals.values():
        if any(x is frame.f_back for x in (value if type(value) is tuple else (value,))) and frame.f_back:
            return True
    handlers = map(_signal.getsignal, range(1, _signal.NSIG))
    return frame.f_code.co_argcount > 1 and any(getattr(x, "__code__", 0) is frame.f_code for x in handlers)


# Signals that end or suspend the process.


class Guard:
    """Something to put right before the process ends or is suspended by a signal."""

    def leave(self, for_good: bool) -> None:
        """The signal is about to take its course."""

    def come_back(self) -> None:
        """The process was only suspended, and now goes on."""


_guards: list[Guard] = []
_LEAVING = [getattr(_signal, x) for x in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP") if hasattr(_signal, x)]


def add_guard(guard: Guard) -> None:
    """Signals that the host handles, or ignores, stay the host's."""
    if guard not in _guards:
        _guards.append(guard)
    _replace(_signal.SIG_DFL, _on_leaving)


def remove_guard(guard: Guard) -> None:
    if guard in _guards:
        _guards.remove(guard)
    if not _guards:
        _replace(_on_leaving, _signal.SIG_DFL)


def _replace(old: object, new: object) -> None:
    with suppress(ValueError):  # Only the main thread may.
        for number in _LEAVING:
            if _signal.getsignal(number) == old:
                _signal.signal(number, new)


def _on_leaving(number: int, frame: object) -> None:
    _signal.signal(number, _signal.SIG_DFL)  # A second one need not wait for the guards.
    try:
        for guard in _guards[::-1]:
            guard.leave(number != getattr(_signal, "SIGTSTP", 0))
    finally:
        _signal.raise_signal(number)
    _signal.signal(number, _on_leaving)
    for guard in _guards[:]:
        guard.come_back()
