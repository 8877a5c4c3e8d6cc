"""Calls in both directions, typed by a stack effect.

A word decodes its inputs, calls a Python function, and encodes the outputs. A function encodes its inputs,
runs an xt, and decodes the outputs.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..host.machine import Machine
from ..machine import dictionary
from ..machine.throws import Fault, Throw
from ..primitives.control import code_of
from ..primitives.pins import Pin
from ..primitives.python import Word
from .effect import Effect, sizes
from .functions import Action, Function, Turn, forgotten
from .values import Values, results


class Calls:
    def __init__(
        self, vm: Machine, run: Callable[[int], bool], turn: Turn, prepare: Callable[[], None]
    ) -> None:
        """`run` executes an xt, and is false after `bye`. Outside a turn, `prepare` must come before it."""
        self.owner: Callable[[], Turn | None] = lambda: None  # If there is one, it gives out the turns.
        self.values = Values(vm, self.untyped, self._collect)
        self._vm = vm
        self._run = run
        self._turn = turn
        self._prepare = prepare
        self._collector = dictionary.system_word(vm, "collect")

    def _collect(self) -> None:
        self._prepare()
        with self._vm.alarm.in_host(False):
            self._run(self._collector)

    def word(self, target: Callable[..., Any] | str, effect: Effect) -> Word:
        (cells, floats), gives_text = sizes(effect.outputs), effect.outputs == ["str"]
        given = ["str"] if gives_text else ["n"] * cells + ["r"] * floats
        push, function = self.values.pusher(given), self.values.adapter(target, effect)
        word = Word(function, effect.counts, lambda result: push(*results(result, len(given))))
        word.objects, word.texts, word.gives_text = effect.places("pyobj"), effect.places("str"), gives_text
        return word

    def typed(self, xt: int, effect: Effect, name: str) -> Function:
        """One result comes bare, and none as None."""
        vm, run, wanted, (left, floats_left) = self._vm, self._run, len(effect.inputs), sizes(effect.outputs)
        push, read = self.values.pusher(effect.inputs), self.values.reader(effect.outputs)

        def call(pin: Pin, arguments: tuple[Any, ...]) -> Any:
            if len(arguments) != wanted:
                takes = _counted(wanted, "argument")
                raise TypeError(f"{name} {effect.comment} takes {takes}, not {len(arguments)}")
            xt, sp, fp = pin.xt or forgotten(), vm.sp, vm.fp
            push(*arguments)
            try:
                if not run(xt):
                    sp = fp = 0  # What `bye` leaves stays.
                    return None
                if sp - vm.sp != left or fp - vm.fp != floats_left:
                    raise _wrong_effect(name, effect, sp - vm.sp, fp - vm.fp)
                return read(vm.sp, vm.fp)
            finally:
                if vm.sp < sp:
                    vm.sp = sp
                if vm.fp < fp:
                    vm.fp = fp

        return self._function(call, xt, name)

    def untyped(self, xt: int) -> Function:
        """It works as `call` does."""
        return self._function(lambda pin, values: self.call(pin.xt or forgotten(), values), xt, f"xt {xt}")

    def _function(self, action: Action, xt: int, name: str) -> Function:
        return Function(self._vm, self.owner() or self._turn, action, xt, name)

    def call(self, xt: int, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
        """Push the arguments as their types say, run xt, and take off all that it leaves."""
        vm = self._vm
        sp, fp = vm.sp, vm.fp
        self.values.push(arguments)
        try:
            if not self._run(xt):
                sp = fp = 0  # What `bye` leaves stays.
                return ()
            cells = (vm.data[vm.sp],) if vm.sp + 1 == sp else tuple(vm.data[vm.sp : sp][::-1])
            return cells + tuple(vm.floats[vm.fp : fp][::-1]) if vm.fp < fp else cells
        finally:
            if vm.sp < sp:
                vm.sp = sp
            if vm.fp < fp:
                vm.fp = fp

    def check_xt(self, x: int) -> int:
        if not code_of(self._vm, x):
            raise Fault(Throw.INVALID_ADDRESS, f"{x} is not an execution token")
        return x


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _wrong_effect(name: str, effect: Effect, cells: int, floats: int) -> Fault:
    _, left, _, floats_left = effect.counts
    surplus, noun = (cells - left, "cell") if cells != left else (floats - floats_left, "float")
    amount = f"{_counted(abs(surplus), noun)} {'more' if surplus > 0 else 'fewer'}"
    return Fault(Throw.TYPE_MISMATCH, f"{name} left {amount} than its effect {effect.comment} says")
