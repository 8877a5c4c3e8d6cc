"""Running programs in forked processes, so that a signal or a hang is seen and has its program."""

import faulthandler
import gc
import os
import pickle
import signal

from . import scratch
from .trial import Outcome, run

# A program has a time limit far below these. The first counts processor time, so load does not set it off.
BUSY_SECONDS, IDLE_SECONDS = 5, 300


def outcomes(trials):
    """The outcome of each trial, in their order."""
    results = []
    while len(results) < len(trials):
        results += _in_worker(trials[len(results) :])
    return results


def _in_worker(trials):
    """Outcomes up to that of the trial that killed the worker, if one did."""
    reader, writer = os.pipe()
    gc.freeze()  # Or the worker's collector would copy every page that it shares with this process.
    if not (worker := os.fork()):
        _work(trials, writer)
    os.close(writer)
    results = []
    with open(reader, "rb") as pipe:
        while pipe.peek():
            results.append(pickle.load(pipe))
    status = os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])
    return results if len(results) == len(trials) else [*results, Outcome(_death(status))]


def _work(trials, descriptor):
    try:
        scratch.confine()
        faulthandler.enable()  # So that standard error shows where each thread was at a signal or a hang.
        faulthandler.register(signal.SIGPROF, chain=True)
        for trial in trials:
            signal.setitimer(signal.ITIMER_PROF, BUSY_SECONDS)
            signal.alarm(IDLE_SECONDS)
            os.write(descriptor, pickle.dumps(run(trial)))
    finally:
        os._exit(0)


def _death(status):
    if status in (-signal.SIGPROF, -signal.SIGALRM):
        return "it hangs past its time limit"
    return f"it ends in {signal.Signals(-status).name}" if status < 0 else "it ends the process"


def shrink(trial, find):
    """The trial without the lines and words that the find does not need."""

    def still_found(lines):
        (outcome,) = outcomes([trial._replace(lines=lines)])
        return outcome.find.splitlines()[-1:] == find.splitlines()[-1:]

    lines = _least(trial.lines, still_found)
    for index, line in enumerate(lines):
        before, after = lines[:index], lines[index + 1 :]
        words = _least(line.split(b" "), lambda w, b=before, a=after: still_found([*b, b" ".join(w), *a]))
        lines[index] = b" ".join(words)
    return trial._replace(lines=lines)


def _least(parts, enough):
    for size in (8, 4, 3, 2, 1):
        for start in reversed(range(len(parts) - size + 1)):
            if start + size <= len(parts) and enough(fewer := parts[:start] + parts[start + size :]):
                parts = fewer
    return list(parts)
