"""Several canvolt processes share a maxwell module, whose interval a reader changes for a while."""

import contextlib
import os
import signal
from pathlib import Path

import pytest

from links import candump, frames_in, simulator
from tool import records, run, start, wait_for

BENCH = "maxwell:1 interval=40 mask=1"


def settings():
    listed = {record["setting"]: record["now"] for record in records("set vcan0 maxwell:1")}
    return listed["interval"], listed["mask"]


def hears_more_taps():
    """The module's own mask leaves the taps out, so they come only while it is woken."""
    def count():
        return sum(frame.startswith("50A#") for frame in frames_in("bus.log"))
    before = count()
    wait_for(lambda: count() > before + 1)


@contextlib.contextmanager
def reader(line):
    with start(line) as process:
        try:
            hears_more_taps()
            yield process
        finally:
            process.terminate()
            process.communicate()


@contextlib.contextmanager
def module(ends_as):
    with simulator("vcan0", BENCH), candump("vcan0", "bus.log"):
        yield
    assert f"maxwell:1 {ends_as}\n" in Path("test.bench").read_text()
    assert not any(path.is_file() for path in Path(os.environ["XDG_STATE_HOME"]).rglob("*"))


@pytest.mark.parametrize("words, stored", [("interval=1s mask=7", "interval=20 mask=7"),
                                           ("interval=off mask=0", "interval=0 mask=0")])
def test_a_setting_outlasts_the_monitor_beside_which_it_was_made(words, stored):
    with module(ends_as=stored):
        with reader("monitor vcan0") as monitor:
            assert settings() == ("2000ms", "1")
            changes = records(f"set vcan0 maxwell:1 {words}")
            assert [(change["was"], change["verified"]) for change in changes] == [("2000ms", True), ("1", True)]
            hears_more_taps()
        assert monitor.returncode == 0


def test_overlapping_readers_all_work_and_the_last_one_restores():
    with module(ends_as="interval=40 mask=1"):
        with reader("monitor vcan0") as first, reader("log vcan0 --poll 200ms -o polled.log"):
            wait_for(lambda: "48F#100407FFFFFFFF01" in frames_in("bus.log"))
            first.send_signal(signal.SIGINT)
            first.communicate()
            hears_more_taps()
            [reading] = records("read vcan0 maxwell:1")
            assert (reading["interval_ms"], reading["messages"]) == (2000, ["status"])
            assert reading["tap_1_V"] > 0


def test_the_next_run_restores_what_a_killed_one_had_changed():
    with module(ends_as="interval=40 mask=1"):
        with reader("monitor vcan0") as monitor:
            monitor.kill()
        assert "put maxwell:1 back to interval=2000ms mask=1" in run("scan vcan0").stderr
