"""Serial adapters against can-utils: slcanpty as the adapter, and slcand with the kernel's driver as the host."""

import contextlib
import subprocess
from pathlib import Path

from links import require_controllers, sh, simulator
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
