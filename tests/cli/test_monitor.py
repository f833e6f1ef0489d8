import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import termios
import time
from pathlib import Path

import pyte
import pytest

from streams import Message, log, rows_by_message, rows_of, rows_of_message
from tool import bench, command, records, run


class Terminal:
    """canvolt in a real pseudo-terminal, with an emulator to read its screen."""

    def __init__(self, *words):
        self.ours, self.theirs = pty.openpty()
        self.screen = pyte.Screen(80, 24)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        self.resize(80, 24)
        self.settings = termios.tcgetattr(self.theirs)
        self.process = subprocess.Popen(command(*words), stdin=self.theirs, stdout=self.theirs, stderr=self.theirs,
                                        env={**os.environ, "LC_ALL": "C.UTF-8"})

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.ours, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def wait_for(self, condition):
        deadline = time.monotonic() + 90
        while not condition(self.screen.display):
            assert time.monotonic() < deadline, "\n".join(self.screen.display)
            if select.select([self.ours], [], [], 0.1)[0]:
                data = os.read(self.ours, 65536)
                self.raw += data
                self.stream.feed(data)

    def wait_for_text(self, *parts):
        self.wait_for(lambda lines: all(any(part in line for line in lines) for part in parts))


@pytest.fixture
def terminal():
    opened = []
    yield lambda *words: opened.append(Terminal(*words)) or opened[-1]
    for one in opened:
        one.process.kill()


@pytest.mark.parametrize("ending", ["q", signal.SIGINT, signal.SIGTERM])
def test_it_shows_bars_and_alarms_and_restores_the_terminal_and_the_devices(terminal, ending):
    shown = terminal("monitor", bench("maxwell:1", "millswood:3 weak-cell=2 balancing alarm=unbalanced"))
    shown.wait_for_text("L: tap", "█", "millswood:3 unbalanced", "load")
    os.write(shown.ours, b"\x1b[B")
    shown.wait_for_text("L: cell 2", "H*")
    os.write(shown.ours, b"q") if ending == "q" else shown.process.send_signal(ending)
    shown.wait_for(lambda _: b"\x1b[?25h\x1b[?1049l" in shown.raw)
    assert shown.process.wait(30) == 0
    assert termios.tcgetattr(shown.theirs) == shown.settings
    assert "interval" not in Path("test.bench").read_text()


def test_it_scrolls_through_225_modules_and_follows_a_resize(terminal):
    run("read --trace rack.log", bench("bus bitrate=500k", *[f"sech:{n // 15 + 1}.{n % 15 + 1}" for n in range(225)]))
    shown = terminal("monitor rack.log")
    shown.wait_for(lambda lines: lines[2].startswith("sech:1.1 ") and lines[23].startswith("row 1 of 240"))
    os.write(shown.ours, b"\x1b[F")
    shown.wait_for_text("sech:15.15", "string 15", "row 240 of 240")
    shown.resize(50, 40)
    shown.process.send_signal(signal.SIGWINCH)
    shown.wait_for(lambda lines: lines[39].startswith("row 240") and any("sech:14.15" in line for line in lines))


def test_off_a_terminal_it_prints_snapshots_with_totals_and_stale_marks():
    two = "".join(f"({n}.0) can0 12{m}#0100A005191800{n:02X}\n" for n in range(20) for m in "AB" if m == "A" or n < 5)
    early, late = (run(f"monitor - --for {span}", stdin=two).stdout.splitlines() for span in (4, 20))
    assert early[2].split()[:4] == ["sech:2.10", "144.0", "-", "25"]
    assert early[4].split()[:3] == ["string", "2", "288.0"]
    assert late[3].endswith("15.0s  STALE") and late[4].split()[2] == "-"
    live = run("monitor sim --for 10s").stdout
    assert live.count("DEVICE") >= 9 and "\x1b" not in live


def test_passive_sends_nothing():
    run("monitor sim --for 10s --passive --trace t.log")
    assert " T\n" not in Path("t.log").read_text()


def test_a_message_that_stops_is_stale_in_every_view():
    status, summary, _ = rows_by_message("sech", 30)
    text = log(status + summary[:10])
    assert "STALE(cell_summary)" in run("monitor -", stdin=text).stdout.splitlines()[-3]
    [reading] = records("read -", stdin=text)
    assert (reading["voltage_V"], reading["cell_max_V"], reading["stale"]) == (144.0, None, "cell_summary")


def test_read_prints_a_block_on_a_terminal(terminal):
    screen = terminal("read sim sech:2.10")
    screen.wait_for_text("sech:2.10", "alarms")
    assert max(map(len, re.sub(rb"\x1b\[\d*m", b"", screen.raw).decode().splitlines())) <= 80


def row_of(device, rows, options=""):
    return next(line for line in run(f"monitor - {options}", stdin=log(rows)).stdout.splitlines()
                if line.startswith(device + " "))


def every_second(*frames, start=0):
    return rows_of_message(Message("", 1, frames), 5, start)


@pytest.mark.parametrize("device, frames, alarm", [
    ("millswood:3", ["1E040003#00000000"], "no_battery"),
    ("valence:1", ["0C0#3502000000020000", "0C1#0D0080A705B60F04"], "opening_request"),
    ("sech:2.10", ["12A#0100E605191800nn"], "voltage_error"),  # 151 V, and no flag
    ("maxwell:1", ["509#000000F0C409E204"], "suspect_temperature_C"),
])
def test_what_fails_check_without_a_flag_is_an_alarm_too(device, frames, alarm):
    assert alarm in row_of(device, every_second(*frames))
    assert alarm.removeprefix("suspect_") in run("check -", stdin=log(every_second(*frames)), status=1).stdout


def test_an_open_sense_wire_and_a_loose_thermistor_are_shown():
    rows = every_second("211#0121000040000000", "111#0111D00710195001",
                        "411#01814D010000E803", "511#018135058306D007")
    assert "cell_sum(tap_2_V)" in row_of("ioxus:1.1", rows)
    rows = every_second("509#00000041C409E204") + every_second("509#000000FFC409E204", start=5)
    assert "unreadable(temperature_C)" in row_of("maxwell:1", rows)


def test_read_and_monitor_say_when_two_modules_share_an_address():
    alone = [(turn, "509#00000041C409E204") for turn in range(15)]
    both = alone + [(turn + 0.2, "509#000000416009B004") for turn in range(15)]
    assert row_of("maxwell:1", both).endswith("two_senders")
    assert "maxwell:1 may mix the values of several devices" in run("read -", stdin=log(both)).stderr
    assert "several" not in run("read -", stdin=log(alone)).stderr


def test_an_alarm_that_has_gone_stays_on_its_row():
    rows = every_second("509#00400041C409E204") + every_second("509#00000041C409E204", start=5)
    assert row_of("maxwell:1", rows).endswith("(earlier: over_voltage)")
    rows = every_second("12A#0100A005191800nn") + [(5, "12A#0100A00519180405")]
    assert row_of("sech:2.10", rows).endswith("(earlier: error)")


def test_a_bms_shows_its_charge_mode_and_contactors():
    shown = run("monitor -", stdin=log(rows_of("valence", 8))).stdout
    assert "  charge 53 %, mode drive, charge contactor open, discharge contactor closed\n" in shown


def test_one_of_two_signals_in_volts_is_not_taken_for_the_voltage():
    Path("two.dbc").write_text('BO_ 849 Limits: 2 X\n SG_ ChargeLimit : 0|16@1+ (0.1,0) [0|0] "V" X\n'
                               'BO_ 854 Values: 2 X\n SG_ Pack : 0|16@1+ (0.1,0) [0|0] "V" X\n')
    rows = every_second("351#1402", "356#F601")
    assert row_of("dbc:two", rows, "--dbc two.dbc").split()[1] == "-"
    assert row_of("dbc:two", rows, "--dbc two.dbc,voltage=Pack").split()[1] == "50.2"
