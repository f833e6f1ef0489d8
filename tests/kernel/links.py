"""Interfaces and peers on a real CAN stack. scripts/with-vcan provides it."""

import contextlib
import subprocess
from pathlib import Path

import pytest

from tool import CANVOLT, bench, next_line, start, wait_for

WITHOUT_NET_ADMIN = ["setpriv", "--bounding-set", "-net_admin", "--inh-caps", "-net_admin", CANVOLT]


def sh(line):
    return subprocess.run(line, shell=True, check=True, capture_output=True, text=True, timeout=120).stdout


def receivers(bus):
    return sum(line.split()[:1] == [bus] for line in Path("/proc/net/can/rcvlist_err").read_text().splitlines())


@contextlib.contextmanager
def listening(bus, launch):
    """Starts a process, waits until it receives on the bus, and stops it afterwards."""
    before = receivers(bus)
    with launch() as process:
        try:
            wait_for(lambda: receivers(bus) > before or process.poll() is not None)
            yield process
        finally:
            process.terminate()


def candump(bus, path):
    words = ["candump", "-L", "-r", "4000000", f"{bus},0:0,#FFFFFFFF"]  # its own buffer would drop a burst
    return listening(bus, lambda: subprocess.Popen(words, stdout=open(path, "w")))


def frames_in(path):
    return [line.split()[2] for line in Path(path).read_text().splitlines() if line.startswith("(")]


@contextlib.contextmanager
def simulator(bus, *devices):
    with listening(bus, lambda: start("sim", bus, bench(*devices))) as process:
        assert "simulating" in next_line(process.stderr)
        yield process


def require_controllers():
    if "can0" not in sh("ip -brief link").split():
        pytest.skip("only scripts/with-can has the two emulated controllers")
