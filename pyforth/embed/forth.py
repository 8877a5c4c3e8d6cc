"""The public Python interface. docs/python.md describes it."""

from __future__ import annotations

import operator
import os
import sys
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, Literal, NoReturn, Self, SupportsFloat, SupportsIndex

from ..bridge.effect import Effect
from ..bridge.functions import Action
from ..host.source_files import open_text
from ..machine import layout as at
from ..machine.throws import Fault, ForthError, Uncaught
from ..native import JIT_MODES
from ..primitives.objects import Objects
from ..primitives.python import PythonWords
from ..system.runner import Runner
from . import streams
from .names import Names

__all__ = ["Forth", "ForthError"]

Value = SupportsIndex | SupportsFloat | str | bytes | bytearray | memoryview | Callable[..., Any]


class Forth:
    """One Forth system, with its own dictionary, memory and stacks.

    Streams may be text or binary, and default to those of `sys`. `memory` is in bytes, and the stack sizes
    in cells. `files=False` denies the program files, blocks and the environment. `host=True` lets it use
    Python and start processes, and so do whatever the host can. `timeout` limits each call to that many
    seconds.
    """

    __module__ = "pyforth"

    def __init__(
        self,
        *,
        stdin: IO[str] | IO[bytes] | None = None,
        stdout: IO[str] | IO[bytes] | None = None,
        stderr: IO[str] | IO[bytes] | None = None,
        jit: Literal["auto", "off", "eager"] = "auto",
        memory: int | None = None,
        data_stack: int = at.DEFAULT_STACK,
        return_stack: int = at.DEFAULT_STACK,
        include_path: Iterable[str | os.PathLike[str]] = (),
        files: bool = True,
        host: bool = False,
        timeout: float | None = None,
    ) -> None:
        self._closed = self._released = True
        self._lock = threading.RLock()
        self._users = 0  # How many calls of the thread that holds the lock are under way.
        if jit not in JIT_MODES:
            raise ValueError(f"jit must be 'auto', 'off' or 'eager', not {jit!r}")
        if timeout is not None and not timeout > 0:
            raise ValueError(f"timeout must be a number of seconds above 0, or None, not {timeout!r}")
        if host and not files:
            raise ValueError("files=False cannot hold with host=True, since Python reaches every file")
        if isinstance(include_path, str | os.PathLike):
            include_path = [os.fspath(include_path)]
        folders = list(map(os.fsdecode, include_path))
        self._runner = Runner(memory, (data_stack, return_stack), files, folders)
        self._vm = self._runner.vm
        self._vm.host_allowed, self._runner.timeout = bool(host), timeout
        self._calls = self._runner.calls()
        self._calls.owner = weakref.WeakMethod(self._take_turn)  # The machine must not keep its owner alive.
        self._names = Names(self._vm, self._calls)
        self._push_object = self._calls.values.pusher(["pyobj"])
        self._closed = self._released = False
        streams.connect(self._vm, stdin, stdout, stderr)
        self._runner.attach(jit)

    # Running

    def evaluate(self, source: str) -> None:
        """Interpret text of any number of lines. A definition may go on in the next call."""
        if not isinstance(source, str):
            raise TypeError(f"evaluate takes a str, not {type(source).__name__}")
        with self._running():
            self._runner.evaluate(source.encode(errors="surrogateescape"), "<string>")

    def include(self, path: str | os.PathLike[str]) -> None:
        """Interpret the file at that path, even with `files=False`."""
        with self._running():
            self._runner.include(os.fsdecode(path))

    def call(self, name: str, /, *arguments: Value) -> tuple[Any, ...]:
        """Push the arguments, run the word, and take off what it leaves: its cells, then its floats."""
        results: tuple[Any, ...] = self._take_turn(self._names.call, name, arguments)
        return results

    def function(self, name: str, effect: str) -> Callable[..., Any]:
        """A function that runs the word, typed as for `define`. One result comes bare, and none as None."""
        with self._using():
            return self._calls.typed(self._names.xt(name), Effect(effect), name)

    def __contains__(self, name: object) -> bool:
        """Does the search order find a word of that name?"""
        with self._using():
            return isinstance(name, str) and bool(self._names.find(name))

    def define(self, name: str, function: Callable[..., Any], effect: str) -> None:
        """Make a Python function a word. The names in the effect, such as `n1 n2 -- n3`, give the types."""
        text = name.encode(errors="surrogateescape")
        if not text or min(text) <= ord(" "):
            raise ValueError(f"{name!r} cannot be the name of a word")
        if not callable(function):
            raise TypeError(f"define takes a function, not {type(function).__name__}")
        types = Effect(effect)
        help_line = next(iter((function.__doc__ or "").strip().splitlines()), "")
        source = f"\\ {help_line}\n: {name} {types.comment}".encode(errors="surrogateescape")
        with self._running():
            if self._vm.fetch(at.STATE):
                raise ValueError(f"cannot define {name} while a definition is open")
            index = self._vm.part(PythonWords).add(self._calls.word(function, types))
            self._runner.run_word("define-python", index, open_text(self._vm, "<python>", source))

    # The stacks and memory

    @property
    def stack(self) -> list[int]:
        """A copy of the data stack, deepest first."""
        with self._using():
            return self._vm.data[self._vm.sp :].tolist()[::-1]

    @property
    def float_stack(self) -> list[float]:
        """A copy of the float stack, deepest first."""
        with self._using():
            return list(map(float, self._vm.floats[self._vm.fp :].tolist()[::-1]))

    def push(self, *values: Value) -> None:
        """Push an int or a bool as a cell, a float on the float stack, and text or bytes as `c-addr u`."""
        with self._using():
            self._calls.values.push(values)

    def pop(self) -> int:
        """Take the top cell, as a signed number."""
        with self._using():
            return self._vm.pop()

    def pop_float(self) -> float:
        """Take the top of the float stack."""
        with self._using():
            return self._vm.pop_float()

    def pop_bytes(self) -> bytes:
        """Take `addr u`, and give a copy of those bytes."""
        with self._using():
            vm = self._vm
            data = vm.read(vm.peek(1), vm.peek())
            vm.sp += 2
            return data

    def pop_string(self) -> str:
        """Take `c-addr u`, and give that UTF-8 text."""
        return self.pop_bytes().decode(errors="surrogateescape")

    def pop_callable(self) -> Callable[..., tuple[Any, ...]]:
        """Take an xt, and give a function that runs it as `call` does. A closure lives as long as that."""
        with self._using():
            self._calls.check_xt(self._vm.peek())
            return self._calls.untyped(self._vm.pop())

    def push_object(self, value: object) -> None:
        """Push any object as a `pyobj`: one cell, which keeps the object for as long as Forth holds it."""
        with self._using():
            self._push_object(value)

    def pop_object(self) -> Any:
        """Take a `pyobj`, and give the object that it stands for."""
        with self._using():
            value = self._vm.part(Objects).find(self._vm.peek())
            self._vm.pop()
            return value

    def read(self, address: int, length: int) -> bytes:
        """A copy of a range of Forth's memory."""
        with self._using():
            return self._vm.read(address, length)

    def write(self, address: int, data: bytes | bytearray | memoryview) -> None:
        """Copy bytes into Forth's memory."""
        with self._using():
            self._vm.write(address, memoryview(data).tobytes())

    def view(self, address: int, length: int) -> memoryview:
        """A range of Forth's memory itself, with nothing copied. It stays valid after `close`."""
        with self._using():
            return self._vm.view(operator.index(address), operator.index(length))

    # Life and death

    def close(self) -> None:
        """Write out files and blocks, and give back the memory. A running program is stopped first."""
        if not self._closed:
            self._closed = True
            self._vm.alarm.stop("the Forth instance was closed")
        self._release_if_idle()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Forth instance cannot be copied or pickled")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        # The machine is full of cycles, so left alone it would wait for Python's collector.
        if hasattr(self, "_lock") and not is_finalizing():
            with suppress(ForthError):
                self.close()

    def _release_if_idle(self) -> None:
        """Whoever is last to stop using a closed instance unmaps it: never while code runs in it."""
        if self._closed and not self._released and self._lock.acquire(blocking=False):
            try:
                if not self._users and not self._released:
                    self._released = True
                    self._runner.close()
            finally:
                self._lock.release()

    def _take_turn(self, action: Action, subject: Any, arguments: tuple[Any, ...]) -> Any:
        """Do the action with the machine to this thread alone."""
        alarm = self._vm.alarm
        try:
            with self._lock:
                if self._closed:
                    raise ValueError("this Forth instance is closed")
                if was_in_host := alarm.is_in_host:
                    self._runner.take_registers()
                self._users += 1
                try:
                    alarm.is_in_host = False
                    return action(subject, arguments)
                except (Fault, Uncaught) as failure:
                    raise self._runner.error_outside(failure) from None
                finally:
                    self._users -= 1
                    alarm.is_in_host = was_in_host
        finally:
            if self._closed:
                self._release_if_idle()

    @contextmanager
    def _using(self) -> Iterator[None]:
        """`_take_turn` for a block of statements. It would double the cost of a call."""
        try:
            with self._lock:
                if self._closed:
                    raise ValueError("this Forth instance is closed")
                self._runner.take_registers()
                self._users += 1
                try:
                    with self._vm.alarm.in_host(False):
                        yield
                except (Fault, Uncaught) as failure:
                    raise self._runner.error_outside(failure) from None
                finally:
                    self._users -= 1
        finally:
            self._release_if_idle()

    @contextmanager
    def _running(self) -> Iterator[None]:
        """Around whatever runs the program."""
        with self._using(), self._runner.running():
            yield
