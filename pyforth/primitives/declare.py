"""How a primitive is declared. Dispatch, analysis, the native tier, `help` and the glossary all read this.

    @core("within", "x lo hi -- flag")
    def within(x: int, lo: int, hi: int) -> bool:
        "One line of help."

The effect is `in -- out`, then any of `R:`, `F:` and `L:` (return, float and locals stack) in that form.
The function gets the inputs and returns the outputs in the order written, and results wrap to a cell.
Names carry types: `u` and `u1` are unsigned, `d` and `ud` are doubles, an output `flag` is a bool.
A first parameter `vm` gets the machine, and inline operands come before the inputs.

Two kinds of primitive work the stacks themselves: one whose effect varies (it has `|`, `...` or `i*x`)
takes just `vm`, and one that takes `(vm, ip)` is a step of the inner interpreter as it stands.
Its traits tell readers of threads what it is: `operands`, `flow` and `kind`.
A primitive that raises a Fault leaves the stacks as it found them.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from enum import Enum, auto
from functools import cached_property
from itertools import accumulate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Body = TypeVar("Body", bound=Callable[..., Any])

FIRST_OPCODE = 0xC0DE000  # Unlike any likely datum, so that running data is caught at once.
# Each module that declares primitives has room for so many opcodes. So their numbers do not depend on the
# order of imports, and a run imports only the modules that it needs.
_ROOMS = {
    **dict.fromkeys(["control", "arithmetic", "floats"], 64),
    **dict.fromkeys(["stacks", "memory", "files"], 40),
    **dict.fromkeys(["local_cells", "parsing", "include", "errors", "console", "system", "python"], 16),
    **dict.fromkeys(["blocks", "exceptions", "folders", "held_output", "objects", "pins", "processes"], 8),
    **dict.fromkeys(["decompile", "effects", "tools"], 16),  # The `words.py` of each.
}
OPCODES = sum(_ROOMS.values())
_free = {
    topic: iter(range(FIRST_OPCODE + end - _ROOMS[topic], FIRST_OPCODE + end))
    for topic, end in zip(_ROOMS, accumulate(_ROOMS.values()), strict=True)
}


class Flow(Enum):
    """Where control goes after an item."""

    NEXT = auto()
    JUMP = auto()  # To the operand.
    FORK = auto()  # To the operand if the function's last result is true, else on.
    CALL = auto()  # Into other code, and back.
    EXIT = auto()  # To the address on the return stack.
    STOP = auto()  # Nowhere: it throws, or ends the run.


class Kind(Enum):
    """What an item is for. Code that reads threads asks for this, never for a primitive's name."""

    OTHER = auto()
    # Calls, and what else a code field can hold.
    CALL = auto()  # Of a colon definition.
    EXECUTE = auto()
    CREATED = auto()
    CONSTANT = auto()
    FETCH = auto()  # It gives a stored cell.
    PYTHON = auto()  # It runs the host's function whose number is on the stack.
    # Literals.
    NUMBER = auto()  # Of as many cells as it has operands.
    FLOAT = auto()
    XT = auto()
    STRING = auto()
    COUNTED = auto()
    TO = auto()  # The address for a store to a value, which follows.
    # Nested definitions, and notes.
    QUOTATION = auto()
    CLOSURE = auto()
    DOES_PART = auto()
    SKIPPED = auto()  # A quotation that was made while interpreting.
    NOTE = auto()  # How the items after it were written.
    # Control structures.
    BRANCH = auto()  # Of `if`, `begin` and their kin.
    DO = auto()
    LOOP = auto()
    END_LOOP = auto()
    LEAVE = auto()
    CASE = auto()
    OF = auto()
    MATCHED = auto()
    ENDOF = auto()
    ENDCASE = auto()
    GUARD = auto()  # It throws unless its deepest input is zero.
    # Locals.
    NEW_LOCAL = auto()
    ZERO = auto()  # The first value of one that is declared after `|`.
    LOCAL_FETCH = auto()
    LOCAL_STORE = auto()
    LOCAL_ADD = auto()
    UNLOCALS = auto()
    # The stack, by a number that is on it.
    DUP_IF = auto()
    PICK = auto()
    ROLL = auto()
    DEPTH = auto()
    FLOAT_DEPTH = auto()
    DROP = auto()
    # With FETCH, what a use of a persistent local is made of.
    ADD = auto()
    STORE = auto()


def is_double(name: str) -> bool:
    return name.rstrip("0123456789") in ("d", "ud")


def is_unsigned(name: str) -> bool:
    return name.rstrip("0123456789") in ("u", "ud")


class Primitive:
    """One declaration.

    `operands` names the cells that follow the opcode in a thread. Two names are special, and come last:
    `text` is a length cell and that many bytes, padded; `block` is the address past a nested definition.
    """

    def __init__(
        self,
        name: str,
        effect: str,
        word_set: str,
        help: str,
        body: Callable[..., Any] | None,
        operands: str = "",
        flow: Flow = Flow.NEXT,
        compile_only: bool = False,
        kind: Kind = Kind.OTHER,
    ) -> None:
        self.name = name
        self.effect = effect
        self.word_set = word_set
        self.help = help
        self.body = body
        self.operands = operands.split()
        self.flow = flow
        self.compile_only = compile_only
        self.kind = kind
        self.module: str = sys._getframe(2).f_globals["__name__"]
        self.opcode = next(_free[self.module.removesuffix(".words").rpartition(".")[2]], 0)
        assert self.opcode, f"{self.module} needs more room for opcodes"
        assert name not in PRIMITIVES, name
        PRIMITIVES[name] = BY_OPCODE[self.opcode] = self

    @cached_property
    def varies(self) -> bool:
        return any(mark in self.effect for mark in ("|", "...", "*x"))

    @property
    def written(self) -> str:
        """The word of the source that compiles it, which for `(loop)` is `loop`."""
        return self.name[1:-1] if self.name.startswith("(") else self.name

    @property
    def stack_comment(self) -> str:
        comment = self.effect
        for label in ("R:", "F:", "L:"):
            comment = comment.replace(f" {label} ", f" ) ( {label} ")
        return f"( {comment} )"

    @property
    def is_step(self) -> bool:
        return self.body is not None and self.body.__code__.co_varnames[:2] == ("vm", "ip")

    @cached_property
    def names(self) -> dict[str, tuple[list[str], list[str]]]:
        """For each stack that the effect mentions, the names of its inputs and outputs, deepest first."""
        stacks: dict[str, tuple[list[str], list[str]]] = {}
        stack, side = "S", 0
        for word in self.effect.split():
            if word in ("R:", "F:", "L:"):
                stack, side = word[0], 0
            elif word == "--":
                side = 1
            elif not word.startswith('"'):
                stacks.setdefault(stack, ([], []))[side].append(word)
        return stacks

    @cached_property
    def cells(self) -> dict[str, tuple[int, int]]:
        """For each stack that the effect mentions, how many cells it takes and leaves."""
        return {
            stack: (len(ins) + sum(map(is_double, ins)), len(outs) + sum(map(is_double, outs)))
            for stack, (ins, outs) in self.names.items()
        }


PRIMITIVES: dict[str, Primitive] = {}
BY_OPCODE: dict[int, Primitive] = {}


class WordSet:
    """Declares the primitives of one word set."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __call__(self, name: str, effect: str, **traits: Any) -> Callable[[Body], Body]:
        def declare(body: Body) -> Body:
            Primitive(name, effect, self.name, (body.__doc__ or "").partition("\n")[0], body, **traits)
            return body

        return declare

    def shuffle(self, name: str, effect: str, help: str, **traits: Any) -> None:
        """Declare a word that only moves items: its effect is all there is to it."""
        Primitive(name, effect, self.name, help, None, **traits)


core = WordSet("core")
double = WordSet("double")
string = WordSet("string")
gforth = WordSet("gforth")
internal = WordSet("internal")  # These go into the system's own word list, out of users' sight.
