"""Time whole processes, check what they print, and note their peak memory."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# As installed, with bytecode cached, whatever the caller's environment says.
ENVIRONMENT = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPATH": str(ROOT)}


@dataclass
class Measurement:
    seconds: float
    peak_mib: float
    output: str


def pyforth(*arguments):
    return [sys.executable, "-m", "pyforth", *map(str, arguments)]


def measure(command, cwd=None):
    """Run a command once. It must succeed."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=cwd, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0), errors.seek(0)
        if process.returncode:
            sys.exit(f"{command} ended with status {process.returncode}:\n{errors.read()[-2000:].decode()}")
        peak = usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
        return Measurement(seconds, peak, output.read().decode(errors="replace"))


def compare(commands, runs, cwd=None):
    """Run the commands in turn, several times over. Give each one's run of median time."""
    rounds = [[measure(command, cwd) for command in commands] for _ in range(runs)]
    return [sorted(each, key=lambda run: run.seconds)[runs // 2] for each in zip(*rounds, strict=True)]


def table_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)
