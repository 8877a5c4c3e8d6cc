"""A host's Python streams, text or binary, as a machine's input and output devices."""

from __future__ import annotations

import codecs
import io
import os
import sys
from contextlib import suppress
from typing import IO, Any

from ..host.console import Input, Output
from ..host.machine import Machine, Part
from ..host.terminal import Terminal
from ..machine.throws import Fault, Throw, Uncaught

_MOST_READ = 1 << 16


def connect(vm: Machine, stdin: IO[Any] | None, stdout: IO[Any] | None, stderr: IO[Any] | None) -> None:
    """A stream that is not given is looked up in `sys` at each use, so that redirection works."""
    for name, stream, method in (
        ("stdin", stdin, "readline"),
        ("stdout", stdout, "write"),
        ("stderr", stderr, "write"),
    ):
        if stream is not None and not hasattr(stream, method):
            raise TypeError(f"{name} must be a stream with a {method} method, not {type(stream).__name__}")
    out, err = _Writer(stdout, "stdout"), _Writer(stderr, "stderr")
    vm.output = Output(vm, out, err, buffered=_terminal(stdout or sys.stdout) is None)
    vm.part(_Writers).writers += [out, err]
    if (descriptor := _terminal(stdin or sys.stdin)) is not None:
        vm.input = Terminal(vm.alarm, vm.output, descriptor)
    else:
        vm.input = Input(vm.alarm, lambda: _read(sys.stdin if stdin is None else stdin))


def _terminal(stream: IO[Any]) -> int | None:
    with suppress(AttributeError, OSError, ValueError):
        if os.isatty(stream.fileno()):
            return stream.fileno()
    return None


def _read(stream: IO[Any] | None) -> bytes:
    """One line at most, so that the rest stays the host's."""
    try:
        data = stream.readline(_MOST_READ) if stream is not None else b""
        return data.encode(errors="surrogateescape") if isinstance(data, str) else bytes(data)
    except (Fault, Uncaught):
        raise
    except Exception as error:
        raise Fault(Throw.CHARACTER_IO_FAILED, f"cannot read stdin: {error}") from error


class _Writer:
    def __init__(self, stream: IO[Any] | None, name: str) -> None:
        self._stream = stream
        self._name = name
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")  # A character may come in pieces.

    def __call__(self, data: bytes, final: bool = False) -> None:
        stream = getattr(sys, self._name) if self._stream is None else self._stream
        try:
            if isinstance(stream, io.RawIOBase):
                while data:
                    data = data[stream.write(data) or 0 :]
            elif isinstance(stream, io.BufferedIOBase) or "b" in str(getattr(stream, "mode", "")):
                stream.write(data)
            elif stream is not None:
                stream.write(self._decoder.decode(data, final))
            getattr(stream, "flush", tuple)()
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
