"""An xt as a Python function."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from ..host.machine import Machine
from ..machine.throws import Fault, Throw
from ..primitives.pins import Pins

# It gets the function and its arguments, and has the machine to itself.
Action = Callable[[Any, tuple[Any, ...]], Any]
# It does an action once it is this thread's turn to use the machine.
Turn = Callable[[Action, Any, tuple[Any, ...]], Any]


class Function:
    """It keeps its closure, and whatever owns the machine, alive."""

    def __init__(self, vm: Machine, turn: Turn, action: Action, xt: int, name: str = "") -> None:
        self.__name__ = name or f"xt {xt}"
        self._vm = vm
        self._turn = turn
        self._action = action
        self._pins, self._key = vm.part(Pins).held, id(self)
        self._pins[self._key] = xt

    def __call__(self, *arguments: Any) -> Any:
        return self._turn(self._action, self, arguments)

    def _live_xt(self) -> int:
        if not (xt := self._pins[self._key]):
            raise Fault(Throw.INVALID_ADDRESS, "the word that this function runs has been forgotten")
        return xt

    def __copy__(self) -> Function:
        return self

    def __deepcopy__(self, memo: object) -> Function:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a function that runs a Forth word cannot be pickled")

    def __del__(self) -> None:
        self._pins.pop(self._key, None)

    def __repr__(self) -> str:
        return f"<Forth {self.__name__}>"
