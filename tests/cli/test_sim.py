"""The simulator as a process of its own: changes on its standard input, and edits to its file."""

import contextlib
import subprocess
from pathlib import Path

from tool import CANVOLT, records

BENCH = "canvolt-bench 1\nsech:2.1 voltage=100\n"


@contextlib.contextmanager
def simulator():
    Path("my.bench").write_text(BENCH)
    with subprocess.Popen([CANVOLT, "sim", "pty:port", "my.bench"], text=True, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            yield process
        finally:
            process.terminate()
            process.wait()


def test_changes_on_standard_input_act_at_once_and_a_bad_line_is_skipped():
    with simulator() as process:
        process.stdin.write("sech:2.1 voltage=9 volts=9\r\nSECH:2.1 temperature=70")
        process.stdin.close()
        reading, = records("read", "slcan:port", "sech:2.1", "--bitrate", "250k")
        assert (reading["voltage_V"], reading["temperature_max_C"]) == (100, 70)
        assert "temperature_error" in reading["alarms"]
        process.terminate()
        assert "line 1 of the standard input: there is no key 'volts'" in process.stderr.read()
    assert "sech:2.1 voltage=100\n" in Path("my.bench").read_text()


def test_a_file_that_was_edited_during_the_run_is_left_alone():
    with simulator():
        Path("my.bench").write_text(BENCH + "maxwell:1\n")
    assert Path("my.bench").read_text() == BENCH + "maxwell:1\n"
    assert "clock=" in Path("my.bench.last-run").read_text()
