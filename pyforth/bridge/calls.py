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
from ..primitives.python import Word
from .effect import Effect
from .functions import Action, Function, Turn
from .values import Values, collecting, decoding, encoding

_RAW_INPUTS, _RAW_OUTPUTS = {"n", "r"}, {"n", "u", "r"}  # Kinds that are just a cell or a float.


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

    def word(self, function: Callable[..., Any], effect: Effect, is_method: bool = False) -> Word:
        """For a method, the function finds it in the first input. A plain attribute is just read."""
        values, outputs = self.values, effect.outputs
        taken, left, floats_taken, floats_left = effect.counts
        items = [f"x{index}" for index in range(taken + floats_taken)]
        inputs = decoding(effect.inputs, items)
        if not is_method:
            call = f"function({', '.join(inputs)})"
        elif inputs[1:]:
            call = f"function({inputs[0]})({', '.join(inputs[1:])})"
        else:
            call = f"(m() if callable(m := function({inputs[0]})) else m)"
        if not _RAW_OUTPUTS.issuperset(outputs):
            function = values.compile(items, _encoded(call, outputs), function=function)
        elif is_method or not _RAW_INPUTS.issuperset(effect.inputs):
            function = values.compile(items, call, function=function)
        encode = values.encoder(["n"] * left + ["r"] * floats_left)
        give = f"put(*encode(*results(result, {left + floats_left})))"
        return Word(function, effect.counts, values.compile(["result"], give, put=values.put, encode=encode))

    def typed(self, xt: int, effect: Effect, name: str = "") -> Function:
        """One result comes bare, and none as None."""
        vm, put, run = self._vm, self.values.put, self._run
        _, left, _, floats_left = effect.counts
        places = [f"data[sp + {x}]" for x in reversed(range(left))]
        places += [f"floats[fp + {x}]" for x in reversed(range(floats_left))]
        results = ", ".join(decoding(effect.outputs, places)) or "None"
        decode = self.values.compile(["sp", "fp"], f"({results})", data=vm.data, floats=vm.floats)
        encode, wanted = self.values.encoder(effect.inputs), len(effect.inputs)

        def call(function: Function, arguments: tuple[Any, ...]) -> Any:
            if len(arguments) != wanted:
                takes = _counted(wanted, "argument")
                raise TypeError(f"{function.__name__} {effect.comment} takes {takes}, not {len(arguments)}")
            xt, sp, fp = function._live_xt(), vm.sp, vm.fp
            put(*encode(*arguments))
            try:
                if not run(xt):
                    sp = fp = 0  # What `bye` leaves stays.
                    return None
                if sp - vm.sp != left or fp - vm.fp != floats_left:
                    raise _wrong_effect(function.__name__, effect, sp - vm.sp, fp - vm.fp)
                return decode(vm.sp, vm.fp)
            finally:
                if vm.sp < sp:
                    vm.sp = sp
                if vm.fp < fp:
                    vm.fp = fp

        return self._function(call, xt, name)

    def untyped(self, xt: int) -> Function:
        """It works as `call` does."""
        return self._function(lambda function, arguments: self.call(function._live_xt(), arguments), xt)

    def _function(self, action: Action, xt: int, name: str = "") -> Function:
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


def _encoded(call: str, kinds: list[str]) -> str:
    """An expression for the cells and floats of a call's results: a tuple, unless there is just one."""
    if kinds == ["pyobj"]:  # It may be any tuple.
        return f"(v := {call}) is v and {collecting(kinds, *encoding(kinds, ['v']))}"
    items = encoding(kinds, [f"v[{index}]" for index in range(len(kinds))])
    whole = items[0] if len(items) == 1 and not items[0].startswith("*") else f"{', '.join(items)},"
    return f"(v := results({call}, {len(kinds)})) and ({collecting(kinds, whole)})"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _wrong_effect(name: str, effect: Effect, cells: int, floats: int) -> Fault:
    _, left, _, floats_left = effect.counts
    surplus, noun = (cells - left, "cell") if cells != left else (floats - floats_left, "float")
    amount = f"{_counted(abs(surplus), noun)} {'more' if surplus > 0 else 'fewer'}"
    return Fault(Throw.TYPE_MISMATCH, f"{name} left {amount} than its effect {effect.comment} says")
