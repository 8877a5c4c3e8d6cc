"""Turn a declaration into a step of the inner interpreter, by writing out its stack traffic in Python."""

from __future__ import annotations

from ..machine.image import MASK, signed
from ..machine.inner import Machine, Step
from ..machine.throws import Fault, Throw
from .declare import BY_OPCODE, Flow, Primitive, is_double, is_unsigned

# For each stack: its view, its register, and what running out at either end throws.
_STACKS = {
    "S": ("data", "sp", Throw.STACK_UNDERFLOW, Throw.STACK_OVERFLOW),
    "R": ("returns", "rp", Throw.RETURN_STACK_UNDERFLOW, Throw.RETURN_STACK_OVERFLOW),
    "F": ("floats", "fp", Throw.FLOAT_STACK_UNDERFLOW, Throw.FLOAT_STACK_OVERFLOW),
    "L": ("locals", "lp", Throw.RETURN_STACK_UNDERFLOW, Throw.RETURN_STACK_OVERFLOW),
}
_built: dict[int, Step] = {}


def step_table() -> dict[int, Step]:
    """A machine's table from opcode to step. Each step is built when first run, which keeps start-up short."""
    return {opcode: _built.get(opcode, _build_and_run) for opcode in BY_OPCODE}


def step_for(opcode: int) -> Step:
    if opcode not in _built:
        _built[opcode] = _build(BY_OPCODE[opcode])
    return _built[opcode]


def _build_and_run(vm: Machine, ip: int) -> int:
    opcode = vm.cells[(ip >> 3) - 1]
    step = vm.steps[opcode] = step_for(opcode)
    return step(vm, ip)


def _build(primitive: Primitive) -> Step:
    body = primitive.body
    parameters = body.__code__.co_varnames[: body.__code__.co_argcount] if body else ()
    if body and parameters == ("vm", "ip"):
        return body
    if primitive.varies:
        lines = ["function(vm)", "return ip"]
    else:
        lines = _Writer(primitive).lines(takes_vm=parameters[:1] == ("vm",))
    scope = {"function": body, "Fault": Fault, "signed": signed}
    exec("def step(vm, ip):\n " + "\n ".join(lines), scope)
    step: Step = scope["step"]  # type: ignore[assignment]
    return step


class _Writer:
    """Writes the source of one step: read the inputs, call the function, write the outputs, go on."""

    def __init__(self, primitive: Primitive) -> None:
        self.primitive = primitive
        self.source: list[str] = []

    def lines(self, takes_vm: bool) -> list[str]:
        primitive = self.primitive
        operands = self.read_operands()
        inputs = [pair for stack in primitive.names for pair in self.read_inputs(stack)]
        outputs = [name for _, outs in primitive.names.values() for name in outs]
        if primitive.body:
            results = [f"out{index}" for index in range(len(outputs))]
            targets = results + ["jump"] * (primitive.flow is Flow.FORK)
            arguments = ["vm"] * takes_vm + operands + [value for _, value in inputs]
            self.source.append(f"{', '.join(targets) or '_'} = function({', '.join(arguments)})")
        else:
            results = [dict(inputs)[name] for name in outputs]
        for stack in primitive.names:
            self.write_outputs(stack, results)
        if primitive.flow in (Flow.FORK, Flow.JUMP):
            condition = "jump" if primitive.flow is Flow.FORK else "True"
            self.source.append(f"if {condition}: return target if target >= ip else vm.arrive(target)")
        return [*self.source, "return ip"]

    def read_operands(self) -> list[str]:
        arguments = []
        for name in self.primitive.operands:
            self.source.append(f"{name} = vm.cells[ip >> 3]; ip += 8")
            if name == "text":
                self.source.append("start = ip; ip += text + 7 & -8")
                arguments += ["start", "text"]
            elif name == "block":
                self.source.append("start = ip; ip = max(block, ip)")
                arguments.append("start")
            elif name != "target":
                arguments.append(name)
        return arguments

    def read_inputs(self, stack: str) -> list[tuple[str, str]]:
        view, register, underflow, overflow = _STACKS[stack]
        taken, left = self.primitive.cells[stack]
        self.source.append(f"{view} = vm.{view}; {register} = vm.{register}")
        if taken:
            reads = (f"{stack}{index} = {view}[{_offset(register, index)}]" for index in range(taken))
            self.source += [f"try: {'; '.join(reads)}", f"except IndexError: raise Fault({underflow:d})"]
        if left > taken:
            self.source.append(f"if {register} < {left - taken}: raise Fault({overflow:d})")
        inputs = []
        for name in self.primitive.names[stack][0]:
            taken -= 1
            value = f"{stack}{taken}"
            if is_double(name):
                taken -= 1
                high = f"({stack}{taken} & {MASK})" if is_unsigned(name) else f"{stack}{taken}"
                value = f"({high} << 64 | {value} & {MASK})"
            elif is_unsigned(name):
                value = f"{value} & {MASK}"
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
                cell = f"{view}[{_offset(register, index)}]"
                if name == "flag":
                    self.source.append(f"{cell} = -1 if {value} else 0")
                elif self.primitive.body and stack != "F":
                    self.source += [f"try: {cell} = {value}", f"except ValueError: {cell} = signed({value})"]
                elif value != f"{stack}{index}":
                    self.source.append(f"{cell} = {value}")
        if taken != left:
            self.source.append(f"vm.{register} = {_offset(register, taken - left)}")


def _offset(register: str, cells: int) -> str:
    return f"{register} + {cells}" if cells else register
