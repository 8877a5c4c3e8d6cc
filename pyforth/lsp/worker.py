"""The worker: a process that reads one text of one file, and then answers questions about it.

A request is a line of JSON on standard input, and its answer a line on standard output. The first request
says what to read. Each later one is the name of a method of `Answers`, and its arguments.
"""

import json
import os
import sys
from contextlib import suppress
from typing import Any

from ..host import interrupt
from ..machine.throws import Fault
from .answers import Answers
from .columns import Columns
from .reader import Reader
from .reading import read


def _read(
    reader: Reader, path: str, texts: dict[str, str], folders: list[str], encoding: str, seconds: float
) -> Answers:
    sources = reader.vm.sources
    sources.unsaved = {name: text.encode(errors="replace") for name, text in texts.items()}
    sources.include_path = folders
    with suppress(OSError):
        os.chdir(os.path.dirname(path))
    return Answers(reader, path, Columns(encoding, sources.unsaved), read(reader, path, seconds))


def _answer(answers: Answers, question: str, *arguments: object) -> Any:
    try:
        return getattr(answers, question)(*arguments)
    except (Fault, OSError):  # The program has damaged what the answer would be made from.
        return None


def _send(answer: object) -> None:
    sys.stdout.write(json.dumps(answer) + "\n")
    sys.stdout.flush()


def main() -> None:
    interrupt.leave_on_ctrl_c()
    reader = Reader()  # The server starts a worker before it needs one.
    with suppress(BrokenPipeError):
        if request := sys.stdin.readline():
            answers = _read(reader, *json.loads(request))
            _send([answers.problems(), answers.files()])
            for request in sys.stdin:
                _send(_answer(answers, *json.loads(request)))
    os._exit(0)


if __name__ == "__main__":
    main()
