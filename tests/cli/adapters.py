"""Serial adapters on pseudo-terminals: one that a test scripts, and the one that canvolt sim serves."""

import contextlib
import os
import pty
import select
import threading
import tty
from pathlib import Path

from tool import bench, next_line, start, wait_for

KINDS = ["lawicel", "canable"]
CANABLE_VERSION = b"8ca5d39 github.com/normaldotcom/canable-fw.git\r"


class Adapter:
    """Behaves as the firmware's documents say, and shares nothing with canvolt's own."""

    def __init__(self, kind, *, talks_at=None, left_open=False, listen_only=True, link="port", replies=None,
                 says=b"T1E08000380F500F520F4E0F51\r"):
        """`replies` replaces the answers to some commands, which then do nothing else."""
        self.replies = {**({"V": CANABLE_VERSION} if kind == "canable" else {}), **(replies or {})}
        self.kind, self.talks_at, self.has_listen_only, self.says = kind, talks_at, listen_only, says
        self.rate, self.mode, self.silent = "S3", "open" if left_open else "closed", False
        self.commands, self.sent, self.acknowledged_at = [], [], set()
        self.refusals, self.flags = 0, 0
        self.device, self.port = pty.openpty()
        tty.setraw(self.port)
        Path(link).unlink(missing_ok=True)
        os.symlink(os.ttyname(self.port), link)
        self.plugged_in = True
        self.thread = threading.Thread(target=self.serve)

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.plugged_in = False
        self.thread.join()
        os.close(self.device)
        os.close(self.port)

    def write(self, data):
        while data:
            data = data[os.write(self.device, data):]

    def wait_until_open(self):
        wait_for(lambda: self.mode != "closed" and any(command[0] == "S" for command in self.commands))

    def serve(self):
        pending = b""
        while (ready := select.select([self.device], [], [], 0.05)[0]) or self.plugged_in:
            *lines, pending = (pending + (os.read(self.device, 4096) if ready else b"")).split(b"\r")
            for line in map(bytes.decode, lines):
                self.commands.append(line)
                self.write(self.replies[line] if line in self.replies else self.answer(line))
            if self.mode != "closed" and self.rate == self.talks_at:
                self.write(self.says)

    def answer(self, line):
        answer = self.carry_out(line)
        if self.kind != "lawicel":
            return b""
        return b"\a" if answer is None else answer.encode() + b"\r"

    def carry_out(self, line):
        closed = self.mode == "closed"
        if line[:1] in ("t", "T", "r", "R") and self.mode == "open":
            if self.refusals > 0:
                self.refusals -= 1
                return None
            self.sent.append((self.rate, line))
            return "z" if line[0].islower() else "Z"
        if line == "F" and not closed:
            flags, self.flags = self.flags, 0
            return f"F{flags:02X}"
        if line == "C" and not closed:
            self.mode = "closed"
        elif line[:1] == "S" and closed:
            self.rate = line
        elif line == "O" and closed:
            self.mode = "listening" if self.silent else "open"
            self.acknowledged_at |= set() if self.silent else {self.rate}
        elif line == "L" and closed and self.kind == "lawicel" and self.has_listen_only:
            self.mode = "listening"
        elif line in ("M0", "M1") and closed and b"+Board" in self.replies.get("V", b""):
            self.silent = line == "M1"
        else:
            return "V1013" if line == "V" else None
        return ""


@contextlib.contextmanager
def served(kind, *devices):
    """Yields the BUS of a simulated adapter with these devices behind it."""
    with start("sim pty:served --adapter", kind, bench(*devices)) as simulator:
        try:
            yield next_line(simulator.stdout).strip()
        finally:
            simulator.terminate()
    assert simulator.returncode == 0 and not Path("served").is_symlink()
