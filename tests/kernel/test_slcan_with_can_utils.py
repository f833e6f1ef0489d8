"""Serial adapters against can-utils: slcanpty as the adapter, and slcand with the kernel's driver as the host."""

import contextlib
import subprocess
from pathlib import Path

import pytest

from links import candump, require_controllers, sh, simulator
from tool import bench, next_line, records, run, start, wait_for


@contextlib.contextmanager
def running(process):
    with process:
        try:
            yield process
        finally:
            process.terminate()


def test_canvolt_talks_through_slcanpty():
    words = ["stdbuf", "-oL", "slcanpty", "/dev/ptmx", "vcan0"]  # it ends with its standard input
    with simulator("vcan0", "sech:2.10 serial=4711"), \
            running(subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE)) as adapter:
        port = next_line(adapter.stdout).split()[-1]
        assert records(f"read slcan:{port} sech:2.10 --bitrate 250k")[0]["serial"] == "4711"


@contextlib.contextmanager
def canable_behind_slcand(*devices):
    require_controllers()
    with running(start("sim pty:served --adapter canable", bench(*devices))) as served:
        next_line(served.stdout)
        with running(subprocess.Popen(["slcand", "-F", Path("served").resolve(), "slcan0"])):
            wait_for(lambda: "slcan0" in sh("ip -brief link"))
            yield


@pytest.mark.parametrize("mode", ["off", "on"])
def test_a_canable_that_ignores_listen_only_is_not_taken_for_a_silent_bus(mode):
    with canable_behind_slcand("sech:2.10 bitrate=500k automatic=30 cycle=20"):
        sh(f"ip link set slcan0 up type can bitrate 250000 listen-only {mode}")
        errors = run("scan slcan0 --bitrate auto --passive").stderr
        assert "will disturb a running bus" in errors and "runs at 500k" in errors
        assert ("LISTEN-ONLY" in sh("ip -details link show slcan0")) == (mode == "on")


def test_frames_for_a_serial_adapter_are_paced_and_not_called_confirmed():
    with canable_behind_slcand("sech:2.10 bitrate=10k"):
        sh("ip link set slcan0 up type can bitrate 10000")
        with candump("slcan0", "sent.log"):
            assert "confirm" in run("replay slcan0", stdin="(1.0) can0 7F0#0102030405060708\n" * 105).stderr
    times = [float(line.split()[0].strip("()")) for line in Path("sent.log").read_text().splitlines()]
    assert len(times) == 105 and times[-1] - times[0] > 100 * 111 / 10000  # a frame of 8 bytes has at least 111 bits


def test_slcand_talks_to_the_served_bench_and_its_link_is_not_moved():
    require_controllers()
    with running(start("sim pty:served", bench("sech:2.10", "brusa:1.1"))) as served:
        next_line(served.stdout)
        with running(subprocess.Popen(["slcand", "-F", "-o", "-s5", Path("served").resolve(), "slcan0"])):
            wait_for(lambda: "slcan0" in sh("ip -brief link"))
            assert "could not be put back" in run("scan slcan0 --bitrate auto", status=1).stderr
            sh("ip link set slcan0 up")
            assert "sech:2.10" in run("scan slcan0 --bitrate auto -f sech").stdout
            assert "bitrate" not in sh("ip -details link show slcan0").split("\n")[2]
            assert "held by slcand" in run("scan slcan:served --bitrate 250k", status=4).stderr
