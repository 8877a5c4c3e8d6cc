"""`python -m pyforth.system.prebuild FOLDER` writes what a wheel carries, so that its first run is quick."""

import os
import sys

from ..host import cache
from ..native import runtime
from ..primitives import steps
from . import words  # noqa: F401
from .build import build


def main(folder: str) -> None:
    made = {"image": build(), steps.KIND: steps.build()}
    try:
        made[runtime.kind()] = runtime.build()
    except ImportError:
        print("llvmlite is not installed, so the wheel gets no native interpreter", file=sys.stderr)
    for kind, value in made.items():
        name = f"{kind}-{cache.system_key()}"
        with open(os.path.join(folder, name), "wb") as file:
            file.write(cache.sealed(name, value))


if __name__ == "__main__":
    main(sys.argv[1])
