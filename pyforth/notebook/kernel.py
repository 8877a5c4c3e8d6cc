"""The Jupyter kernel. Jupyter starts this module as a program."""

import re
import sys
from contextlib import suppress
from importlib.metadata import version
from typing import Any

from ipykernel.iostream import OutStream
from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from ..embed.forth import ForthError
from ..machine.throws import Fault
from ..source.text import printable
from ..tools.colour import Reading, find_word
from ..tools.completion import choices, stack_comment
from ..tools.listings import help_for, source_text
from .cells import NotebookForth

Reply = dict[str, Any]

_NESTING = {":": 1, ":noname": 1, "[:": 1, "[[:": 1, "[if]": 1, ";": -1, ";]": -1, ";]]": -1, "[then]": -1}


class ForthKernel(Kernel):
    implementation = "pyforth"
    implementation_version = version("pyforth")
    banner = f"pyforth {implementation_version}. Try `words` or `help dup`."
    language_info = {
        "name": "forth",
        "version": "2012",
        "mimetype": "text/x-forth",
        "file_extension": ".fs",
        "codemirror_mode": "forth",
        "pygments_lexer": "forth",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)  # type: ignore[no-untyped-call]
        self._forth = NotebookForth(self.raw_input)
        self._vm = self._forth._vm

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: object = None,
        allow_stdin: bool = False,
        **unused: object,
    ) -> Reply:
        self._allow_stdin = allow_stdin
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, OutStream):
                stream.parent_header = self.get_parent()["header"]  # type: ignore[no-untyped-call]
        count = {"execution_count": self.execution_count}
        try:
            stacks = self._run(code)
        except (ForthError, KeyboardInterrupt, SystemExit) as error:  # Python code can raise the others.
            name = type(error).__name__
            lines = str(error).splitlines() or [name]
            failure = {"ename": name, "evalue": getattr(error, "message", ""), "traceback": lines}
            self._publish("error", failure)
            return {"status": "error", **count, **failure}
        if stacks and not silent:
            self._publish("execute_result", {**count, "data": {"text/plain": stacks}, "metadata": {}})
        return {"status": "ok", **count, "payload": [], "user_expressions": {}}

    def _run(self, code: str) -> str:
        try:
            return self._forth._run_cell(code, f"<cell {self.execution_count}>")
        finally:
            with suppress(ValueError):  # Outside the main thread there are no interrupts.
                # Ignore them from now on, or a second one could lose the reply.
                self.post_handler_hook()  # type: ignore[no-untyped-call]

    def _publish(self, kind: str, content: Reply) -> None:
        """After all that the cell has printed."""
        sys.stdout.flush()
        sys.stderr.flush()
        self.send_response(self.iopub_socket, kind, content)  # type: ignore[no-untyped-call]

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        prefix, found = choices(self._vm, code[:cursor_pos])
        start = cursor_pos - len(prefix)
        kinds = [
            {"start": start, "end": cursor_pos, "text": text, "type": "word" if nt else "path"}
            | {"signature": stack_comment(self._vm, nt) if nt else ""}
            for text, nt in found.items()
        ]
        return {
            "status": "ok",
            "matches": list(found),
            "cursor_start": start,
            "cursor_end": cursor_pos,
            "metadata": {"_jupyter_types_experimental": kinds},
        }

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: object = ()
    ) -> Reply:
        """The help of the word at or before the cursor and, in detail, its source."""
        names = [word[0] for word in re.finditer(r"[^\0- ]+", code) if word.start() <= cursor_pos]
        lines: list[str] = []
        if names and (nt := find_word(self._vm, names[-1])):
            with suppress(Fault):
                lines += help_for(self._vm, nt)
                lines += source_text(self._vm, nt) if detail_level else []
        data = {"text/plain": "\n".join(map(printable, lines))} if lines else {}
        return {"status": "ok", "found": bool(lines), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        """A console asks this, to know whether Enter runs the cell."""
        reading = Reading(self._vm, set())
        pieces = (piece for line in code.splitlines() for piece in reading.pieces(line))
        depth = sum(_NESTING.get(text.lower(), 0) for kind, text in pieces if kind in ("word", "immediate"))
        return {"status": "incomplete", "indent": "  "} if depth > 0 else {"status": "complete"}


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=ForthKernel)
