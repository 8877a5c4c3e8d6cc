"""pyforth's own threads, and what must happen when the process forks or ends."""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]  # `signal` itself takes a millisecond to import.
import _thread
import os
from collections.abc import Callable

_SMALL_STACK = 512 << 10
_starting = _thread.RLock()


def start(function: Callable[[], object], stack_size: int = _SMALL_STACK) -> None:
    """Run a function in a thread that takes no signal, and that nothing waits for. Raises MemoryError."""
    can_mask = hasattr(_signal, "pthread_sigmask")
    with _starting:
        # A new thread inherits the mask, so there is no moment at which it could take a signal.
        mask = _signal.pthread_sigmask(_signal.SIG_BLOCK, _signal.valid_signals()) if can_mask else ()
        hosts_size = _thread.stack_size(stack_size)
        try:
            _thread.start_new_thread(function, ())
        except RuntimeError as error:
            raise MemoryError(f"cannot start a thread: {error}") from None
        finally:
            _thread.stack_size(hosts_size)
            if can_mask:
                _signal.pthread_sigmask(_signal.SIG_SETMASK, mask)


def in_forked_child(action: Callable[[], object]) -> None:
    """Do this in each child of a fork, which has none of our threads."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=action)


def no_fork_under(lock: _thread.RLock) -> None:
    """Have a fork wait for the lock, so that the child gets whole whatever the lock guards."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release)


def at_exit(action: Callable[[], object]) -> None:
    import atexit

    atexit.register(action)


no_fork_under(_starting)
