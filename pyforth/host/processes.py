"""Other processes: a shell command to wait for, or one at the far end of a pipe."""

from __future__ import annotations

import errno
import os
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress

from ..machine.throws import Uncaught
from . import platform, signals, waiting
from .machine import Machine
from .streams import Device
from .window import ROOM, Window

_SHORTEST_NAP = 0.0002
_KILL = 9
_PARTING_SECONDS = 3.0  # For a command to finish with what a program has written to it, and left open.


class Child:
    """A running command. What it prints goes where the machine's own output goes."""

    def __init__(
        self, vm: Machine, command: str, stdin: int | None = None, stdout: int | None = None
    ) -> None:
        vm.flush()
        vm.input.release()
        self._vm = vm
        relay = None if vm.output.is_shared else subprocess.PIPE
        self._process = process = subprocess.Popen(
            command, 0, shell=True, stdin=stdin, stdout=relay if stdout is None else stdout, stderr=relay
        )
        pipes = ((process.stdout, vm.output.flush), (process.stderr, vm.output.write_error))
        self._relays: dict[int, Callable[[bytes], None]] = {x.fileno(): send for x, send in pipes if x}

    def relay(self) -> bool:
        """Pass on what it has printed. False if that was nothing."""
        ready = [descriptor for descriptor in self._relays if platform.is_ready(descriptor, 0)]
        for descriptor in ready:
            if data := os.read(descriptor, ROOM):
                self._relays[descriptor](data)
            else:
                del self._relays[descriptor]
        return bool(ready)

    def wait(self, seconds: float = float("inf")) -> int:
        """Its status, as C's `wait` gives it. If the wait is cut short or runs out, the command is ended."""
        process, nap = self._process, _SHORTEST_NAP

        def has_ended(longest_nap: float) -> bool:
            nonlocal nap
            ended = process.poll() is not None
            if self.relay():
                return False
            if not ended:
                time.sleep(nap := min(nap * 1.25, longest_nap))
            return ended

        with process:
            try:
                waiting.wait_until(self._vm.alarm, has_ended, seconds)
            finally:
                if process.returncode is None:
                    _kill(process.pid)
        code = process.returncode
        return code if platform.is_windows() else -code if code < 0 else code << 8


def _kill(process: int) -> None:
    """End a process and, where the host tells of them, its descendants."""
    children = []
    with suppress(OSError), open(f"/proc/{process}/task/{process}/children", "rb") as file:
        children = file.read().split()
    with suppress(OSError):
        os.kill(process, _KILL)
    for child in children:
        _kill(int(child))


class Pipe(Device):
    """The input or the output of a command. Closing it waits for the command."""

    def __init__(self, vm: Machine, window: Window, command: str, access: int) -> None:
        if access == os.O_RDWR:
            raise OSError(errno.EINVAL, "a pipe is opened with r/o or w/o")
        is_read = access == os.O_RDONLY
        ours, theirs = os.pipe()[:: 1 if is_read else -1]
        try:
            self._child = Child(vm, command, *((None, theirs) if is_read else (theirs, None)))
        except BaseException:
            os.close(ours)
            raise
        finally:
            os.close(theirs)
        if platform.can_unblock():
            os.set_blocking(ours, False)
        super().__init__(vm, window, command, ours, access)
        window.room = 0 if is_read else ROOM
        self.status = 0
        self._patience = float("inf")

    def _wait(self, writing: bool) -> None:
        def is_ready(seconds: float) -> bool:
            return platform.is_ready(self._descriptor, 0 if self._child.relay() else seconds, writing)

        waiting.wait_until(self._vm.alarm, is_ready)

    def close(self) -> None:
        try:
            super().close()
        except BrokenPipeError as error:  # The command need not read all that it is given.
            signals.pass_on_handlers_error(error)
        finally:
            self.status = self._child.wait(self._patience)

    def abandon(self) -> None:
        self._patience = _PARTING_SECONDS if self.window.room else 0
        with self._vm.alarm.muted(), suppress(Uncaught):
            self.close()
