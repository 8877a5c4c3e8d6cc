"""An xt as a Python function."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from ..host.machine import Machine
from ..machine.throws import Fault, Throw
from ..primitives.pins import Pin

# It gets a word or its name, and the arguments of a call, and has the machine to itself.
Action = Callable[[Any, tuple[Any, ...]], Any]
# It does an action on those two, once it is this thread's turn to use the machine.
Turn = Callable[[Action, Any, tuple[Any, ...]], Any]


class Function:
    """It keeps its closure, and whatever owns the machine, alive."""

    def __init__(self, vm: Machine, turn: Turn, action: Action, xt: int, name: str) -> None:
        self.__name__ = name
        self._vm = vm
        self._turn = turn
        self._action = action
        self._pin = Pin(vm, xt)

    def __call__(self, *arguments: Any) -> Any:
        return self._turn(self._action, self._pin, arguments)

    def __copy__(self) -> Function:
        return self

    def __deepcopy__(self, memo: object) -> Function:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a function that runs a Forth word cannot be pickled")

    def __repr__(self) -> str:
        return f"<Forth {self.__name__}>"


def forgotten() -> NoReturn:
    raise Fault(Throw.INVALID_ADDRESS, "the word that this function runs has been forgotten")
