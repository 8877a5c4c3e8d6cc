"""Running the real command from a test."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, "-m", "pyforth"]
MODES = ["auto", "off", "eager"]
IS_THOROUGH = bool(os.environ.get("PYFORTH_THOROUGH"))


def rounds(count):
    """So many random trials in a thorough run, and otherwise a third of them."""
    return count if IS_THOROUGH else -(-count // 3)


def environment(**extra):
    """The environment in which COMMAND runs this checkout, from any folder."""
    return {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPATH": str(ROOT), **extra}


def pyforth(*arguments, **details):
    """Run pyforth to its end. The result's stdout and stderr are text."""
    return python(*COMMAND[1:], *arguments, **details)


def python(*arguments, stdin=b"", cwd=None, env=None, timeout=120):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        cwd=cwd,
        env=environment(**(env or {})),
        capture_output=True,
        timeout=timeout,
    )
    done.stdout, done.stderr = (stream.decode(errors="replace") for stream in (done.stdout, done.stderr))
    assert "Traceback (most recent call last)" not in done.stderr, done.stderr
    assert done.returncode >= 0, f"ended by signal {-done.returncode}"
    return done
