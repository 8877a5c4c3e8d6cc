"""`dbg`: a second inner interpreter, which stops before each word of the source."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from contextlib import suppress

from ..decompile import phrases, spelling
from ..decompile.quotations import Quotations
from ..decompile.text import shortened, xt_label
from ..host.machine import Machine
from ..machine import layout as at
from ..machine.throws import Fault
from ..primitives import control
from ..primitives.declare import Flow
from ..source.text import printable
from ..threads import thread
from .listings import show

_KEYS = "s or space: step   e: enter   c: continue   q: quit"
_MOST_SHOWN = 8  # Items of one stack.
_LABEL_WIDTH = 24
_STEP_WIDTH = 30
_KEY_SECONDS = 0.05  # That the rest of a key's bytes may take to arrive.
_AFTER_ESCAPE = re.compile(rb"(\[\[?|O)[ -?]*[@-~]")
_AFTER_LEAD = re.compile(rb"[\x80-\xbf]*")


def stacks_text(vm: Machine) -> str:
    """The data stack, and the float stack unless it is empty."""
    text = _stack(vm.depth, _cells(vm, vm.data[vm.sp : vm.sp + _MOST_SHOWN]))
    if floats := [spelling.float_digits(r) for r in vm.floats[vm.fp : vm.fp + _MOST_SHOWN].tolist()]:
        text += "  F: " + _stack(len(vm.floats) - vm.fp, floats)
    return text


def _stack(depth: int, top_first: list[str]) -> str:
    return " ".join([f"<{depth}>", *["..."] * (depth > len(top_first)), *reversed(top_first)])


def _cells(vm: Machine, cells: Sequence[int]) -> list[str]:
    """The system's own xts are small numbers, more often meant as numbers, so they get no label."""
    return [(x >= at.DATA_SPACE and _label(vm, x)) or spelling.number(vm, x) for x in cells]


def _label(vm: Machine, x: int) -> str | None:
    label = xt_label(vm, x, _LABEL_WIDTH)
    return f"'{label}" if label and thread.header_of(vm, x) else label


def _held(vm: Machine, xt: int) -> int:
    """The program's xt that a constant or a value holds, which has steps to show; or else xt."""
    if control.code_of(vm, xt) not in (control.CONSTANT, control.VALUE):
        return xt
    x = vm.fetch(xt + at.BODY)
    return x if x >= at.DATA_SPACE and Quotations(vm).kind_of(x) else xt


class Stepper:
    """One run of `dbg`. It shows the program's own words, and the system's only if it started in one."""

    def __init__(self, vm: Machine, back: int) -> None:
        self.vm = vm
        self.back = back  # Where the word returns to.
        self.ip = back
        self.rp, self.lp, self.handler = vm.rp, vm.lp, vm.fetch(at.HANDLER)
        vm.push(_held(vm, vm.pop()))
        self.floor = at.KERNEL if vm.peek() < at.SYSTEM else at.DATA_SPACE
        self.frames: list[int] = []  # For each call that was entered, where its return address lies.
        self.stops: dict[int, str] = {}  # The address of an item -> what is shown, if a phrase starts there.

    def run(self) -> int:
        """Step through the xt on the stack, and give the address to go on from."""
        vm = self.vm
        self.ip = control.execute(vm, self.back)
        self.frames.append(vm.rp)
        show(vm, [_KEYS])
        self.converse()
        return self.ip

    def converse(self) -> None:
        key = "e"
        while not self.finished():
            try:
                if shown := self.stop_here():
                    self.show_step(shown)
                    key = self.read_key()
            except Fault as fault:
                self.ip = self.vm.faults.throw(fault, self.ip)
                continue
            if key == "q":
                self.quit()
            if key in "cq":
                return
            self.step(over=bool(shown) and key == "s")
        self.show_step("(done)" if self.ip == self.back else "(left early)")

    def finished(self) -> bool:
        return self.vm.rp > self.rp or (self.ip == self.back and self.vm.rp == self.rp)

    def quit(self) -> None:
        self.ip, self.vm.rp, self.vm.lp = self.back, self.rp, self.lp
        self.vm.store(at.HANDLER, self.handler)

    # Running.

    def step(self, over: bool) -> None:
        """Run one item. A call is either entered or run to its end."""
        vm, rp = self.vm, self.vm.rp
        item = thread.decode(vm, self.ip)
        self.run_item()
        if item and item.primitive.flow is Flow.CALL and vm.rp < rp:
            self.frames.append(vm.rp)
            while over and vm.rp <= rp and not (self.ip == item.next and vm.rp == rp):
                self.run_item()
        while self.frames and self.frames[-1] < vm.rp:
            self.frames.pop()

    def run_item(self) -> None:
        vm, ip = self.vm, self.ip
        try:
            self.ip = vm.steps[vm.cells[ip >> 3]](vm, ip + at.CELL)
        except Exception as error:
            self.ip = vm.faults.throw(error, ip)

    # Showing.

    def stop_here(self) -> str:
        if self.ip < self.floor:
            return ""
        if self.ip not in self.stops:
            self.read_definition()
        return self.stops.setdefault(self.ip, "")

    def read_definition(self) -> None:
        vm = self.vm
        owners = list(thread.owners(vm, self.ip))
        if not owners:
            return
        name = printable(thread.name_of(vm, owners[-1])) or ":noname"
        name += " [: ;]" * (len(owners) > 1)
        items = list(thread.items(vm, owners[0]))
        texts = {item.address: item.name for item in items}
        with suppress(Fault):  # A thread that has no source is shown item by item.
            texts = {
                phrase.items[0].address: f"{phrase.text} ... {phrase.closer}"
                if phrase.closer
                else phrase.text
                for phrase in phrases.read(vm, owners[0])
                if phrase.items
            } | {items[-1].address: ";"}
        for item in items:
            text = texts.get(item.address)
            self.stops[item.address] = f"{name}: {shortened(printable(text), _LABEL_WIDTH)}" if text else ""

    def show_step(self, step: str) -> None:
        vm = self.vm
        line = f"{step:{_STEP_WIDTH}} {stacks_text(vm)}"
        if (depth := self.frames[-1] - vm.rp if self.frames else 0) > 0:
            line += "  R: " + _stack(depth, _cells(vm, vm.returns[vm.rp : vm.rp + min(depth, _MOST_SHOWN)]))
        show(vm, [line])

    def read_key(self) -> str:
        """One of s, e, c and q. In a pipe, line ends only part the keys; at its end the word runs on."""
        vm = self.vm
        is_typed = vm.input.descriptor is not None and os.isatty(vm.input.descriptor)
        while True:
            vm.output.flush()
            code = vm.input.key()
            key = "c" if code is None else chr(code).lower()
            self.skip_rest_of(key)
            if key == " " or (is_typed and key in "\r\n"):
                return "s"
            if key in "secq":
                return key
            if key not in "\r\n":
                show(vm, [_KEYS])

    def skip_rest_of(self, key: str) -> None:
        """An arrow sends several bytes, and so does a letter that is not ASCII."""
        keyboard = self.vm.input
        if key >= "\x80" or key == "\x1b":
            rest = (_AFTER_ESCAPE if key == "\x1b" else _AFTER_LEAD).match(
                keyboard.pending if keyboard.key_ready(_KEY_SECONDS) else b""
            )
            keyboard.take(rest.end() if rest else 0)
