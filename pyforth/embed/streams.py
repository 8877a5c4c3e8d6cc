"""A host's Python streams, text or binary, as a machine's input and output devices."""

from __future__ import annotations

import codecs
import io
import os
import stat
import sys
from contextlib import suppress
from typing import IO, Any

from ..host import platform, waiting
from ..host.console import Input, Output
from ..host.machine import Machine, Part
from ..host.terminal import Terminal
from ..machine.alarm import Alarm
from ..machine.throws import Fault, Throw, Uncaught

_MOST_READ = 1 << 16
_PIPE_ROOM = 4096  # What a pipe that is ready takes without blocking.
_GRACE_SECONDS = 0.05


def connect(vm: Machine, stdin: IO[Any] | None, stdout: IO[Any] | None, stderr: IO[Any] | None) -> None:
    """A stream that is not given is looked up in `sys` at each use, so that redirection works."""
    for name, stream, method in (
        ("stdin", stdin, "readline"),
        ("stdout", stdout, "write"),
        ("stderr", stderr, "write"),
    ):
        if stream is not None and not hasattr(stream, method):
            raise TypeError(f"{name} must be a stream with a {method} method, not {type(stream).__name__}")
    out, err = _Writer(vm.alarm, stdout, "stdout"), _Writer(vm.alarm, stderr, "stderr")
    vm.output = Output(vm, out, err, buffered=_terminal(stdout or sys.stdout) is None)
    vm.part(_Writers).writers += [out, err]
    if (descriptor := _terminal(stdin or sys.stdin)) is not None:
        vm.input = Terminal(vm, descriptor)
    else:
        vm.input = Input(
            vm, vm.alarm, lambda: _read(vm.alarm, sys.stdin if stdin is None else stdin), vm.before_reading
        )


def _terminal(stream: IO[Any]) -> int | None:
    with suppress(AttributeError, OSError, ValueError):
        if os.isatty(stream.fileno()):
            return stream.fileno()
    return None


def _pipe(stream: IO[Any] | None) -> int | None:
    """The stream's descriptor, if that is a pipe or a socket, for which a call could wait for ever."""
    with suppress(AttributeError, OSError, ValueError):
        kind = os.fstat(descriptor := stream.fileno()).st_mode  # type: ignore[union-attr]
        if platform.can_unblock() and (stat.S_ISFIFO(kind) or stat.S_ISSOCK(kind)):
            return descriptor
    return None


def _read_pipe(alarm: Alarm, stream: IO[Any], descriptor: int) -> str | bytes:
    """Only the stream knows what it has read ahead, so it is asked while its descriptor cannot block."""
    while True:
        was_ready, blocks = platform.is_ready(descriptor, 0), os.get_blocking(descriptor)
        os.set_blocking(descriptor, False)
        try:
            data: str | bytes = stream.readline(_MOST_READ) or b""
        except BlockingIOError:
            data, was_ready = b"", False
        finally:
            os.set_blocking(descriptor, blocks)
        if data or was_ready:
            return data
        waiting.wait_for(alarm, descriptor)


def _read(alarm: Alarm, stream: IO[Any] | None) -> bytes:
    """One line at most, so that the rest stays the host's."""
    try:
        if stream is None:
            return b""
        pipe = _pipe(stream)
        data = (
            alarm.blocking(stream.readline, _MOST_READ) if pipe is None else _read_pipe(alarm, stream, pipe)
        )
        return data.encode(errors="surrogateescape") if isinstance(data, str) else bytes(data)
    except (Fault, Uncaught):
        raise
    except Exception as error:
        raise Fault(Throw.CHARACTER_IO_FAILED, f"cannot read stdin: {error}") from error


class _Writer:
    def __init__(self, alarm: Alarm, stream: IO[Any] | None, name: str) -> None:
        self._alarm = alarm
        self._stream = stream
        self._name = name
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")  # A character may come in pieces.

    def __call__(self, data: bytes, final: bool = False) -> None:
        stream = getattr(sys, self._name) if self._stream is None else self._stream
        if (pipe := _pipe(stream)) is None:
            self._alarm.blocking(self._write, stream, data, final)
            return
        for start in range(0, len(data) + final, _PIPE_ROOM):
            waiting.wait_for(self._alarm, pipe, writing=True, grace=_GRACE_SECONDS)
            self._alarm.blocking(self._write, stream, data[start : start + _PIPE_ROOM], final)

    def _write(self, stream: IO[Any] | None, data: bytes, final: bool) -> None:
        try:
            if stream is None:
                return
            if isinstance(stream, io.RawIOBase):
                while data:
                    data = data[stream.write(data) or 0 :]
            elif isinstance(stream, io.BufferedIOBase) or "b" in str(getattr(stream, "mode", "")):
                stream.write(data)
            else:
                stream.write(self._decoder.decode(data, final))
            getattr(stream, "flush", tuple)()
        except (Fault, Uncaught):
            raise
        except Exception as error:
            cause = getattr(error, "strerror", None) or error
            raise Fault(Throw.FILE_FAILED, f"cannot write {self._name}: {cause}") from error

    def finish(self) -> None:
        if self._decoder.getstate()[0]:
            self(b"", final=True)


class _Writers(Part):
    """Ends a character that the program left unfinished, when the machine closes."""

    def __init__(self, vm: Machine) -> None:
        self.writers: list[_Writer] = []

    def close(self) -> None:
        for writer in self.writers:
            with suppress(Fault):
                writer.finish()
