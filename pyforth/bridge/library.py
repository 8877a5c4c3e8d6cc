"""The Python half of `python.fs`. Only a program that may use Python gets a word from here."""

from __future__ import annotations

import builtins
import os
import re
import sys
from collections.abc import Callable, Iterator
from functools import lru_cache
from importlib import import_module
from importlib.machinery import PathFinder
from keyword import iskeyword
from types import CodeType, ModuleType
from typing import Any

from ..host import signals
from ..host.machine import Machine
from ..machine import layout as at
from ..machine.throws import Fault, Throw
from ..primitives.host_code import describe
from ..primitives.parsing import parse_name
from ..primitives.python import PythonWords, Word
from ..threads import thread
from .calls import Calls
from .effect import Effect

_COMMENTS = re.compile(rb"\s*(\(\s[^)]*\))(?:\s*(\(\s[^)]*--[^)]*\)))?")
_EXAMPLE = "py: gcd math.gcd ( a b -- c )"
_END = object()


class Library:
    def __init__(self, vm: Machine, calls: Calls) -> None:
        self._vm = vm
        self._calls = calls
        self._names = _Names(self._find)
        self._words: dict[str, tuple[Callable[..., Any], str]] = {
            ">py": (_same, "n -- pyobj"),
            "py>": (_same, "pyobj -- n"),
            "f>py": (_same, "-- pyobj F: r --"),
            "py>f": (_same, "pyobj -- F: -- r"),
            "string>py": (_same, "c-addr u -- pyobj"),
            "py>string": (_same, "pyobj -- c-addr u"),
            "xt>py": (self._function, "x c-addr u -- pyobj"),
            "py-view": (vm.view, "x n -- pyobj"),
            "repr": (repr, "pyobj -- c-addr u"),
            "iterator": (iter, "pyobj -- pyobj"),
            "next-item": (_next_item, "pyobj -- pyobj flag"),
            "check-expression": (_compiled, "c-addr u --"),
            "expression": (lambda text: eval(_compiled(text), self._names), "c-addr u -- pyobj"),
            "declare": (self._declare, "-- u"),
        }

    def word(self, name: str) -> Word:
        if name not in self._words:
            raise Fault(Throw.UNDEFINED_WORD, name)
        function, effect = self._words[name]
        return self._calls.word(function, Effect(effect))

    def _function(self, xt: int, effect: str) -> Callable[..., Any]:
        name = thread.name_of(self._vm, self._calls.check_xt(xt)) or f"xt {xt}"
        return self._calls.typed(xt, _effect(effect), name)

    # What follows the name in `py:`. An error points at the part that was read last.

    def _declare(self) -> int:
        """Read a target and an effect from the input, and give the number of their word."""
        target = self._vm.text(*parse_name(self._vm))
        if not all(x.isidentifier() and not iskeyword(x) for x in target.removeprefix(".").split(".")):
            raise Fault(Throw.INVALID_NAME, f"py: needs a dotted name after the word's own, as in {_EXAMPLE}")
        is_method = target.startswith(".")
        function, is_read = (target, False) if is_method else self._look_up(target)
        effect = _effect(self._read_effect())
        if is_method and not effect.inputs:
            raise Fault(Throw.TYPE_MISMATCH, f"the effect of {target} needs its object as the first input")
        if is_read and effect.inputs:
            raise Fault(Throw.TYPE_MISMATCH, f"{target} cannot be called, so its effect can have no inputs")
        return self._vm.part(PythonWords).add(self._calls.word(function, effect))

    def _read_effect(self) -> str:
        """One stack comment, or one for each stack."""
        vm = self._vm
        line, start = vm.read(vm.fetch(at.TEXT), vm.fetch(at.LENGTH)), vm.fetch(at.TO_IN)
        if not (found := _COMMENTS.match(line, start)):
            raise Fault(Throw.TYPE_MISMATCH, f"py: needs a stack comment on the same line, as in {_EXAMPLE}")
        vm.store(at.TO_IN, found.end())
        vm.store(at.TOKEN, found.start(1))
        vm.store(at.TOKEN_LENGTH, found.end() - found.start(1))
        comments = sorted(filter(None, found.groups()), key=lambda text: b"F:" in text.upper().split())
        return b" ".join(comments).decode(errors="surrogateescape")

    def _look_up(self, target: str) -> tuple[Callable[..., Any], bool]:
        """The function that a dotted name stands for, or else one that reads it, and True."""
        first, *rest = target.split(".")
        try:
            owner, found = None, self._find(first)
            for name in rest:
                owner, found = found, _member(found, name)
        except Exception as error:
            signals.pass_on_handlers_error(error)
            raise Fault(Throw.PYTHON_EXCEPTION, f"{target}: {describe(error)}{_hint(error)}") from error
        if callable(found):
            return found, False
        return (lambda: getattr(owner, rest[-1]) if rest else found), True

    def _find(self, name: str) -> Any:
        """A built-in, or else a module. The command looks last beside the program; a host does not."""
        if hasattr(builtins, name):
            return getattr(builtins, name)
        try:
            return import_module(name)
        except ModuleNotFoundError as error:
            vm = self._vm
            folder = os.path.dirname(vm.sources.origin(vm.fetch(at.ORIGIN)).path) or os.getcwd()
            if error.name != name or not vm.output.is_shared or not PathFinder.find_spec(name, [folder]):
                raise
        sys.path.append(folder)
        return import_module(name)


class _Names(dict[str, Any]):
    """The globals of `py"`, in which a module needs no import."""

    def __init__(self, find: Callable[[str], Any]) -> None:
        self._find = find

    def __missing__(self, name: str) -> Any:
        try:
            found = self[name] = self._find(name)
        except ModuleNotFoundError as error:
            raise KeyError(name) if error.name == name else error from None
        return found


def _same(value: object) -> object:
    return value


def _next_item(iterator: Iterator[object]) -> tuple[object, bool]:
    item = next(iterator, _END)
    return item, item is not _END


@lru_cache(maxsize=1024)
def _compiled(expression: str) -> CodeType:
    return compile(expression.strip(), '<py">', "eval")


def _effect(text: str) -> Effect:
    try:
        return Effect(text)
    except ValueError as error:
        raise Fault(Throw.TYPE_MISMATCH, str(error)) from None


def _member(owner: object, name: str) -> Any:
    """An attribute, or a module of a package."""
    if isinstance(owner, ModuleType) and hasattr(owner, "__path__") and not hasattr(owner, name):
        try:
            return import_module(module := f"{owner.__name__}.{name}")
        except ModuleNotFoundError as error:
            if error.name != module:
                raise
    return getattr(owner, name)


def _hint(error: Exception) -> str:
    if isinstance(error, AttributeError) and error.name:
        from difflib import get_close_matches

        return "".join(f"; did you mean {x}?" for x in get_close_matches(error.name, dir(error.obj), 1))
    return ""
