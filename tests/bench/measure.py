"""Time whole processes, check what they print, and note their peak memory."""

import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# As installed, with bytecode cached, whatever the caller's environment says.
ENVIRONMENT = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPATH": str(ROOT), "LC_ALL": "C.UTF-8"}
PEAK_UNITS_IN_A_MIB = 1 << (20 if sys.platform == "darwin" else 10)
# A process's peak starts from its parent's, so the parent has to be small.
LAUNCHER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
seconds = time.perf_counter() - started
with open(sys.argv[1], "w") as report:
    print(seconds, usage.ru_maxrss, file=report)
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass
class Measurement:
    seconds: float
    peak_mib: float
    output: str


def pyforth(*arguments):
    """The command that was installed beside this Python."""
    return [shutil.which("pyforth", path=Path(sys.executable).parent), *map(str, arguments)]


def measure(command, cwd=None, stdin=os.devnull):
    """Run a command once. It must succeed."""
    with (
        tempfile.NamedTemporaryFile("r") as report,
        tempfile.TemporaryFile() as output,
        open(stdin) as source,
    ):
        launch = [sys.executable, "-S", "-c", LAUNCHER, report.name, *map(str, command)]
        done = subprocess.run(
            launch, cwd=cwd, env=ENVIRONMENT, stdin=source, stdout=output, stderr=subprocess.PIPE
        )
        if done.returncode:
            sys.exit(f"{command} ended with status {done.returncode}:\n{done.stderr[-2000:].decode()}")
        seconds, peak = map(float, report.read().split())
        output.seek(0)
        return Measurement(seconds, peak / PEAK_UNITS_IN_A_MIB, output.read().decode(errors="replace"))


def compare(commands, runs, cwd=None, stdin=os.devnull):
    """Run the commands in turn, several times over. Give each one's quickest run."""
    rounds = [[measure(command, cwd, stdin) for command in commands] for _ in range(runs)]
    return [min(each, key=lambda run: run.seconds) for each in zip(*rounds, strict=True)]


def table_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)
