"""Measure how long Ctrl-C takes to stop native code: from the signal until the program has printed -28."""

import signal
import subprocess
import sys
import time

from measure import ENVIRONMENT, pyforth, table_row

RUNS = 10
ENDLESS = {
    "an empty loop": ": endless begin again ;",
    "recursion": ": fib dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;  : endless 100 fib ;",
    "making closures": ": endless begin 1 << a >> [[: a ;]] drop again ;",
    "a loop that calls Python": ": endless begin utime 2drop again ;",
}


def delay(source):
    command = pyforth("-e", f"{source} ' endless catch . key")
    with subprocess.Popen(command, env=ENVIRONMENT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        time.sleep(1)
        started = time.perf_counter()
        child.send_signal(signal.SIGINT)
        printed = child.stdout.read(3)
        seconds = time.perf_counter() - started
        child.kill()
    if printed != b"-28":
        sys.exit(f"{source} printed {printed!r}, not -28")
    return seconds


def main():
    table_row("running", "longest delay")
    table_row("---", "---")
    for name, source in ENDLESS.items():
        table_row(name, f"{max(delay(source) for _ in range(RUNS)) * 1000:.0f} ms")


if __name__ == "__main__":
    main()
