"""The public Python interface."""

from __future__ import annotations

from .machine.layout import Layout
from .runner import ForthError, Runner

__all__ = ["Forth", "ForthError"]


class Forth:
    """One Forth system."""

    def __init__(self, *, jit: str = "auto") -> None:
        from .machine.console import Output, descriptor_writer

        self._runner = Runner(Layout(), jit, False, True, [])
        vm = self._vm = self._runner.vm
        vm.output = Output(vm, descriptor_writer(1, vm.alarm), descriptor_writer(2, vm.alarm))

    def evaluate(self, source: str) -> None:
        self._runner.evaluate(source.encode(errors="surrogateescape"), "<string>")

    def include(self, path: str) -> None:
        self._runner.include(path)

    def close(self) -> None:
        self._runner.close()
