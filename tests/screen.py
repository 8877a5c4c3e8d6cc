"""The real command on a pseudo-terminal, with the screen that a user would see."""

import os
import termios
import time

import pexpect
import pyte
from support import COMMAND, environment

PATIENCE = 120  # Seconds. Only a failing test waits that long.
UP, RIGHT, CTRL_C, CTRL_D, CTRL_R = "\x1b[A", "\x1b[C", "\x03", "\x04", "\x12"
DOWN, END = "\x1b[B", "\x1b[F"


class Screen:
    def __init__(self, folder, *arguments, rows=24, columns=80, command=COMMAND, **variables):
        self.screen = pyte.Screen(columns, rows)
        self.raw = b""
        self._stream = pyte.ByteStream(self.screen)
        usual = {"TERM": "xterm", "NO_COLOR": "", "XDG_STATE_HOME": str(folder / "state")}
        program, *rest = [*command, *arguments]
        self.child = pexpect.spawn(
            program, rest, cwd=folder, env=environment(**usual | variables), dimensions=(rows, columns)
        )
        self.child.delaybeforesend = None

    def close(self):
        self.child.close(force=True)

    @property
    def lines(self):
        """The rows down to the last that has any text."""
        return "\n".join(row.rstrip() for row in self.screen.display).rstrip().split("\n")

    @property
    def bottom(self):
        return self.lines[-1]

    @property
    def cursor_line(self):
        return self.screen.display[self.screen.cursor.y].rstrip()

    @property
    def modes(self):
        return termios.tcgetattr(self.child.child_fd)

    @property
    def echoes(self):
        return bool(self.modes[3] & termios.ECHO)

    def colour_of(self, text):
        """The colour in which the text starts on the cursor's line."""
        return self.screen.buffer[self.screen.cursor.y][self.cursor_line.index(text)].fg

    def send(self, keys):
        self.child.send(keys.encode())

    def signal(self, number):
        os.kill(self.child.pid, number)

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            alive = self._read()
            shown = "\n".join(self.lines)
            assert (alive or condition()) and time.monotonic() < deadline, f"the screen stays:\n{shown}"
        assert b"Traceback" not in self.raw

    def wait_for(self, text):
        self.wait(lambda: any(text in line for line in self.lines))

    def wait_for_prompt(self, line=""):
        """Wait until the editor shows that line."""
        self.wait(lambda: self.bottom.endswith(("interpreting", "compiling")) and self.cursor_line == line)

    def enter(self, line, answer):
        """Type a line, and wait for a row that ends with the answer, and the next prompt."""
        self.send(line + "\r")
        self.wait(lambda: any(row.startswith(line) and row.endswith(answer) for row in self.lines))
        self.wait_for_prompt()

    def finish(self):
        """Wait for the end, and give the exit status, or minus the signal."""
        self.wait(lambda: not self._read())
        self.child.wait()
        return -self.child.signalstatus if self.child.signalstatus else self.child.exitstatus

    def _read(self):
        try:
            data = self.child.read_nonblocking(1 << 16, 0.05)
        except pexpect.TIMEOUT:
            return True
        except pexpect.EOF:
            return False
        self.raw += data
        self._stream.feed(data)
        return True
