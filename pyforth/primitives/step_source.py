"""Write out a declaration as a step of the inner interpreter: its stack traffic, around its function.

A Python call costs as much as a simple primitive, so the function's statements are copied into the step
where that is possible. The step's own variables start with an underscore, to keep clear of the function's.
"""

from __future__ import annotations

import ast
import linecache
from functools import cache
from types import CodeType

from ..machine.image import MASK
from ..machine.throws import Throw
from .declare import Flow, Primitive, is_double, is_unsigned

# For each stack: its view, its register, and what running out at either end throws.
_STACKS = {
    "S": ("data", "sp", Throw.STACK_UNDERFLOW, Throw.STACK_OVERFLOW),
    "R": ("returns", "rp", Throw.RETURN_STACK_UNDERFLOW, Throw.RETURN_STACK_OVERFLOW),
    "F": ("floats", "fp", Throw.FLOAT_STACK_UNDERFLOW, Throw.FLOAT_STACK_OVERFLOW),
    "L": ("locals", "lp", Throw.RETURN_STACK_UNDERFLOW, Throw.RETURN_STACK_OVERFLOW),
}


def source(primitive: Primitive) -> str:
    lines = ["_function(vm)", "return _ip"] if primitive.varies else _Writer(primitive).lines()
    return "def step(vm, _ip):\n " + "\n ".join(lines)


def compiled(primitive: Primitive) -> CodeType:
    module = compile(source(primitive), f"<primitive {primitive.name}>", "exec")
    return next(x for x in module.co_consts if isinstance(x, CodeType))


@cache
def _functions(path: str) -> dict[int, ast.FunctionDef]:
    """The top-level functions of a file, by the line on which each starts."""
    nodes = [x for x in ast.parse("".join(linecache.getlines(path))).body if isinstance(x, ast.FunctionDef)]
    return {min([node.lineno, *(x.lineno for x in node.decorator_list)]): node for node in nodes}


def _statements(code: CodeType) -> tuple[list[str], str] | None:
    """The lines of a function and the expression that it returns, if it returns only at its end."""
    function = _functions(code.co_filename).get(code.co_firstlineno)
    if not function or function.args.defaults or function.args.vararg:
        return None
    body = function.body[bool(ast.get_docstring(function)) :]
    last = body.pop() if body and isinstance(body[-1], ast.Return) else None
    if any(isinstance(node, ast.Return) for statement in body for node in ast.walk(statement)):
        return None
    result = ast.unparse(last.value) if isinstance(last, ast.Return) and last.value else ""
    return [line for statement in body for line in ast.unparse(statement).splitlines()], result


class _Writer:
    """Writes the source of one step: read the inputs, run the function, write the outputs, go on."""

    def __init__(self, primitive: Primitive) -> None:
        self.primitive = primitive
        self.source: list[str] = []
        self.indices: set[str] = set()  # The variables so far that hold the index of a stack's cell.

    def lines(self) -> list[str]:
        primitive = self.primitive
        operands = self.read_operands()
        inputs = [pair for stack in primitive.names for pair in self.read_inputs(stack)]
        outputs = [name for _, outs in primitive.names.values() for name in outs]
        if primitive.body:
            results = [f"_out{index}" for index in range(len(outputs))]
            targets = results + ["_jump"] * (primitive.flow is Flow.FORK)
            self.run(primitive.body.__code__, operands + [value for _, value in inputs], ", ".join(targets))
        else:
            results = [dict(inputs)[name] for name in outputs]
        for stack in primitive.names:
            self.write_outputs(stack, results)
        if primitive.flow is Flow.FORK:
            self.source.append("if not _jump: return _ip + 8")
        if primitive.flow in (Flow.FORK, Flow.JUMP):
            self.source.append("_target = vm.cells[_ip >> 3]")
            return [
                *self.source,
                "return _target if _target > _ip or not vm.alarm.polled else vm.poll(_target)",
            ]
        return [*self.source, "return _ip"]

    def run(self, code: CodeType, arguments: list[str], targets: str) -> None:
        parameters = code.co_varnames[: code.co_argcount]
        arguments = ["vm"] * (parameters[:1] == ("vm",)) + arguments
        if found := _statements(code):
            lines, result = found
            self.source += [
                f"{x} = {value}" for x, value in zip(parameters, arguments, strict=True) if x != "vm"
            ]
            self.source += lines
        else:
            result = f"_function({', '.join(arguments)})"
        if result:
            self.source.append(f"{targets} = {result}" if targets else result)

    def read_operands(self) -> list[str]:
        arguments = []
        for name in self.primitive.operands:
            if name == "target":
                continue
            self.source.append(f"_{name} = vm.cells[_ip >> 3]; _ip += 8")
            if name == "text":
                self.source.append("_start = _ip; _ip += _text + 7 & -8 if _text > 0 else 0")
                arguments += ["_start", "_text"]
            elif name == "block":
                self.source.append("_start = _ip; _ip = max(_block, _ip)")
                arguments.append("_start")
            else:
                arguments.append(f"_{name}")
        return arguments

    def index(self, register: str, cells: int) -> str:
        """An expression for the register plus a number of cells, which works that out only once."""
        name = f"_{register}{cells or ''}".replace("-", "_")
        if not cells or name in self.indices:
            return name
        self.indices.add(name)
        self.source.append(f"{name} = _{register} + {cells}")
        return name

    def read_inputs(self, stack: str) -> list[tuple[str, str]]:
        view, register, underflow, overflow = _STACKS[stack]
        taken, left = self.primitive.cells[stack]
        self.source.append(f"_{view} = vm.{view}; _{register} = vm.{register}")
        if reads := [f"_{stack}{index} = _{view}[{self.index(register, index)}]" for index in range(taken)]:
            self.source += [f"try: {'; '.join(reads)}", f"except IndexError: raise Fault({underflow:d})"]
        if left > taken:
            self.source.append(f"if _{register} < {left - taken}: raise Fault({overflow:d})")
        inputs = []
        for name in self.primitive.names[stack][0]:
            taken -= 1
            value = f"_{stack}{taken}"
            if is_double(name):
                taken -= 1
                high = f"(_{stack}{taken} & {MASK})" if is_unsigned(name) else f"_{stack}{taken}"
                value = f"({high} << 64 | {value} & {MASK})"
            elif is_unsigned(name):
                value = f"{value} if {value} >= 0 else {value} & {MASK}"
            inputs.append((name, value))
        return inputs

    def write_outputs(self, stack: str, results: list[str]) -> None:
        view, register, _, _ = _STACKS[stack]
        taken, left = self.primitive.cells[stack]
        index = taken
        for name in self.primitive.names[stack][1]:
            result = results.pop(0)
            values = [result, f"{result} >> 64"] if is_double(name) else [result]
            for value in values:
                index -= 1
                cell = f"_{view}[{self.index(register, index)}]"
                if name == "flag":
                    self.source.append(f"{cell} = -1 if {value} else 0")
                elif self.primitive.body and stack != "F":
                    self.source += [f"try: {cell} = {value}", f"except ValueError: {cell} = signed({value})"]
                elif value != f"_{stack}{index}":
                    self.source.append(f"{cell} = {value}")
        if taken != left:
            self.source.append(f"vm.{register} = {self.index(register, taken - left)}")
