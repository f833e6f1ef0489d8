"""The bus slcan:PORT, and the adapter that canvolt sim plays."""

import os
import signal
import subprocess
import time
from pathlib import Path

import can
import pytest

from adapters import KINDS, Adapter, served
from tool import CANVOLT, next_line, records, run, start, wait_for

BUS = "slcan:port --bitrate 250k"
each_kind = pytest.mark.parametrize("kind", KINDS)


def frames_of(log):
    return [line.split()[2] for line in log.splitlines() if line.startswith("(")]


def finish(process, status=0):
    output, errors = process.communicate(timeout=60)
    assert process.returncode == status, errors
    return output.decode(), errors.decode()


@each_kind
def test_an_adapter_left_open_with_noise_stamps_and_split_lines(kind):
    with Adapter(kind, left_open=True) as adapter:
        adapter.write(b"t7FF1EE\r\x00\xff\a\r\rboot")
        with start(f"log {BUS} -c 4") as log:
            adapter.wait_until_open()
            time.sleep(0.1)
            for byte in b"\xfe55\rt1232AABB\rT1E0800031ccEA5F\r\nr4563\rt0000\r":
                adapter.write(bytes([byte]))
                time.sleep(0.001)
            assert frames_of(finish(log)[0]) == ["123#AABB", "1E080003#CC", "456#R3", "000#"]
    assert (adapter.mode, adapter.acknowledged_at, adapter.sent) == ("closed", {"S5"}, [])
    assert "" not in adapter.commands  # a CANable 2 would repeat its last frame


# What each firmware answers where it departs from Lawicel's manual, according to its source.
ELMUE = {"V": b"+Board: Multiboard\tMCU: STM32G431\tSlcan: 105\r", "L": b"\r", "F": b"\r"}
ESP32 = {"V": b"V1234\r", "L": b"\a", "M1": b"\r", "S2": b"\a", "F": b"F00\r"}
ARDUINO = {"N": b"NA123\r"}
WEACT = {"V": b"WeAct Studio V1.0.0.6\r", "L": b"\a", "F": b"\a", "A1": b"\r", "M0": b"\r", "M1": b"\r"}
AUTO = "slcan:port --bitrate auto"
THREE_FRAMES = "".join(f"(1.0) can0 7F0#0{n}\n" for n in range(3))


@pytest.mark.parametrize("replies", [{}, ELMUE, {"V": b"V0100\r"}])
def test_auto_disturbs_no_bus_that_talks(replies):
    with Adapter("lawicel", talks_at="S6", replies=replies) as adapter:
        errors = run(f"scan {AUTO} -f millswood").stderr
    assert "runs at 500k" in errors and "listen-only" not in errors
    assert adapter.acknowledged_at == {rate for rate, _ in adapter.sent} == {"S6"}
    assert (adapter.mode, adapter.silent) == ("closed", False)


@pytest.mark.parametrize("kind, replies", [
    ("canable", {}), ("canable", {"V": b""}), ("lawicel", ESP32), ("lawicel", ARDUINO), ("lawicel", WEACT),
    ("lawicel", {"L": b"\a"}), ("lawicel", {"L": b"\r"}), ("lawicel", {"V": b"V7777\r"}),
    ("lawicel", {"V": b"NewCAN 1.0\r", "L": b"\r"})])
def test_auto_warns_first_where_listen_only_is_not_proven_and_sends_at_no_wrong_rate(kind, replies):
    with Adapter(kind, talks_at="S6", replies=replies) as adapter:
        errors = run(f"scan {AUTO} -f millswood").stderr
    assert "no listen-only mode" in errors.splitlines()[0] and errors.count("listen-only") == 1
    assert {rate for rate, _ in adapter.sent} == {"S6"}


def test_a_rate_that_the_adapter_lacks_is_skipped():
    with Adapter("lawicel", replies={"S5": b"\a"}, talks_at="S6"):
        errors = run(f"log {AUTO} -c 1").stderr
    assert "cannot run at 250k" in errors and "runs at 500k" in errors


@pytest.mark.parametrize("kind, replies, extra, is_confirmed", [
    ("lawicel", {}, {"X1"}, True), ("lawicel", WEACT, {"A1", "M0"}, True), ("canable", {}, {"A1"}, False),
    ("lawicel", ESP32, set(), False), ("lawicel", ELMUE, {"A1", "M0"}, False),
    ("lawicel", {"V": b"NewCAN 1.0\r", "F": b"\a"}, set(), False)])
def test_each_firmware_gets_its_own_commands_and_replay_says_what_is_unconfirmed(kind, replies, extra, is_confirmed):
    with Adapter(kind, replies=replies) as adapter:
        errors = run(f"replay {BUS}", stdin=THREE_FRAMES).stderr
    assert len(adapter.sent) == 3 and ("confirm" not in errors) == is_confirmed
    before_opening = adapter.commands[:adapter.commands.index("O")]
    assert set(before_opening) - {"V", "N", "C", "S5"} == extra


@pytest.mark.parametrize("replies, status, copies", [(ARDUINO, 0, ["00", "01", "02"]), ({}, 3, ["00"] * 4)])
def test_a_frame_that_is_refused_and_still_sent_is_not_repeated_without_limit(replies, status, copies):
    class Impatient(Adapter):
        def answer(self, command):
            return super().answer(command).replace(b"z\r", b"\a")

    with Impatient("lawicel", replies=replies) as adapter:
        run(f"replay {BUS}", stdin=THREE_FRAMES, status=status)
    assert [line[-2:] for _, line in adapter.sent] == copies


def test_a_candapter_answers_with_ack_and_marks_29_bits_with_x():
    class Candapter(Adapter):
        def answer(self, command):
            return super().answer(command).replace(b"z", b"").replace(b"\r", b"\x06")

    with Candapter("lawicel", talks_at="S5", says=b"x18FF50E520C80\r") as adapter:
        assert frames_of(run(f"log {BUS} -c 2").stdout) == ["18FF50E5#0C80"] * 2
        run(f"replay {BUS}", stdin=THREE_FRAMES)
    assert len(adapter.sent) == 3 and not {"A1", "X1"} & set(adapter.commands)


@pytest.mark.parametrize("replies", [{**ARDUINO, "F": b"F40\r"}, {"V": b"V0100\r", "F": b"F08\r"}])
def test_an_overrun_bit_that_stays_set_is_one_loss(replies):
    with Adapter("lawicel", replies=replies) as adapter, start(f"log {BUS}") as log:
        wait_for(lambda: adapter.commands.count("F") > 2)
        log.terminate()
        assert finish(log, 1)[0].count("# lost") == 1


@pytest.mark.parametrize("burst", [b"q18FF50E520C80\r", b"?\r" * 3])
def test_unreadable_lines_before_the_first_frame_are_a_loss(burst):
    with Adapter("lawicel") as adapter, start(f"log {BUS} -c 1") as log:
        adapter.wait_until_open()
        adapter.write(burst + b"t7F00\r")
        assert "on the serial line" in finish(log, 1)[1]


def test_our_own_questions_on_an_empty_bus_suggest_no_family():
    with Adapter("canable"):
        assert "-f sech" not in run("scan slcan:port --bitrate auto", status=3).stderr


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGQUIT])
def test_a_signal_during_the_search_leaves_the_adapter_closed_and_able_to_send(ending):
    signal.signal(ending, signal.SIG_DFL)  # canvolt would inherit that it is ignored
    with Adapter("canable", replies=ELMUE) as adapter, start(f"scan {AUTO}") as scan:
        adapter.wait_until_open()
        scan.send_signal(ending)
        finish(scan, -ending)
    assert (adapter.mode, adapter.silent) == ("closed", False)


@each_kind
def test_replay_keeps_the_order_and_holds_commands_back(kind):
    log = "".join(f"(1.0) can0 7F0#{n:02X}\n" for n in range(100)) + "(1.0) can0 440#00020000\n(1.0) can0 1FFFFFFF#R2\n"
    with Adapter(kind) as adapter:
        adapter.refusals = 3 if kind == "lawicel" else 0
        assert "held back 1 frame" in run(f"replay {BUS}", stdin=log).stderr
    assert [line for _, line in adapter.sent] == [*(f"t7F01{n:02X}" for n in range(100)), "R1FFFFFFF2"]


@pytest.mark.parametrize("fault", [{"refusals": 10**6}, {"flags": 0x20}])
def test_frames_that_nobody_acknowledges_are_no_success(fault):
    with Adapter("lawicel") as adapter:
        vars(adapter).update(fault)
        assert "acknowledges" in run(f"replay {BUS}", stdin="(1.0) can0 7F0#\n", status=3).stderr
    assert adapter.mode == "closed"


@pytest.mark.parametrize("option", ["", "--no-comments"])
def test_a_damaged_line_and_an_overrun_are_losses(option):
    with Adapter("lawicel") as adapter, start(f"log {BUS} -c 3 {option}") as log:
        adapter.wait_until_open()
        time.sleep(0.1)
        adapter.write(b"t0011AA\rt0028AAt0031CC\r")
        adapter.flags = 0x08
        output, errors = finish(log, 1)
    overrun = "20000004#0001000000000000"
    assert "on the serial line" in errors and "in the controller" in errors
    assert [frame for frame in frames_of(output) if frame != overrun] == ["001#AA", "003#CC"]
    assert (output.count(overrun), output.count("# lost")) == ((2, 0) if option else (1, 2))
    if option:
        Path("marked.log").write_text(output)
        assert len(list(can.LogReader("marked.log"))) == 4
        assert len(subprocess.check_output("log2long", input=output, text=True).splitlines()) == 4
        assert "lost" in run("decode --strict marked.log", status=1).stderr


def test_replay_holds_back_commands_of_another_length():
    odd = ["1E220003#0000000000000000", "01C#014105", "02A#1F00320000000000", "48F#1014", "62A#0A21", "440#00"]
    harmless = ["02A#1E00000000000000", "012#FF03000000000000"]
    with Adapter("lawicel") as adapter:
        assert run(f"replay {BUS}", stdin="\n".join([*odd, *harmless, ""])).stderr.count("held back") == len(odd)
    assert [line for _, line in adapter.sent] == ["t" + frame.replace("#", "8") for frame in harmless]


@pytest.mark.parametrize("whole, damaged", [
    ("t1234AABBCCDD1234", "t1234AABB1235"), ("t1234AABBCCDD", "t1234AA1122334455")])
def test_a_timestamp_never_becomes_data(whole, damaged):
    with Adapter("canable") as adapter, start(f"log {BUS} -c 4") as log:
        adapter.wait_until_open()
        adapter.write("\r".join([whole, whole, whole, damaged, whole, ""]).encode())
        assert frames_of(finish(log, 1)[0]) == ["123#AABBCCDD"] * 4


@pytest.mark.parametrize("line, status, words", [
    ("scan slcan:port --bitrate auto", 4, "no slcan frames"), ("scan slcan:port --bitrate 500k", 4, "no slcan frames"),
    ("log slcan:port --bitrate 500k --for 2s", 1, "on the serial line")])
def test_a_bus_whose_lines_cannot_be_read_is_not_silent(line, status, words):
    with Adapter("lawicel", talks_at="S6", says=b"t1231AA12D687\r") as adapter:
        assert words in run(line, status=status).stderr
    assert adapter.acknowledged_at <= {"S6"} and not adapter.sent


@pytest.mark.parametrize("refused, line, status", [("S5", f"replay {BUS}", 4), ("t7F00", f"replay {BUS}", 3)])
def test_refusals_count_from_an_adapter_that_does_not_answer_a_needless_close(refused, line, status):
    class Terse(Adapter):
        def answer(self, command):
            if command == refused:
                return b"\a"
            return b"" if (command, self.mode) == ("C", "closed") else super().answer(command)

    with Terse("lawicel") as adapter:
        run(line, stdin="(1.0) can0 7F0#\n", status=status)
    assert adapter.acknowledged_at == ({"S5"} if status == 3 else set())


def test_an_adapter_that_restarts_is_opened_again():
    with Adapter("lawicel") as adapter, start(f"log {BUS} -c 1") as log:
        wait_for(lambda: adapter.commands.count("F") > 1)
        adapter.rate, adapter.mode, adapter.talks_at = "S3", "closed", "S5"
        output, errors = finish(log, 1)
    assert len(frames_of(output)) == 1 and "lost" in errors and adapter.acknowledged_at == {"S5"}


@pytest.mark.parametrize("unanswered, status, words", [(1, 1, "in the controller"), (99, 4, "stopped answering")])
def test_an_adapter_is_still_watched_after_a_missing_status(unanswered, status, words):
    class Faltering(Adapter):
        def answer(self, command):
            asked = self.commands.count("F")
            self.flags = 0x08 if asked > 1 else 0
            return b"" if command == "F" and 1 < asked <= 1 + unanswered else super().answer(command)

    with Faltering("lawicel"):
        assert words in run(f"log {BUS} -c 1", status=status).stderr


def test_an_adapter_at_the_end_of_a_slow_line():
    class Distant(Adapter):
        def answer(self, command):
            time.sleep(0.05)
            return super().answer(command)

    with Distant("lawicel") as adapter:
        run(f"replay {BUS}", stdin="(1.0) can0 7F0#\n")
    assert adapter.sent == [("S5", "t7F00")]


def test_replay_holds_back_commands_on_moved_and_on_default_identifiers():
    with Adapter("lawicel") as adapter:
        run(f"replay {BUS} -f sech,extended", stdin="62A#0A21000000000000\n0000062A#0A21000000000000\n7F0#\n")
    assert adapter.sent == [("S5", "t7F00")]


def test_five_seconds_of_a_full_bus_arrive_whole():
    count = 5 * 1_000_000 // 47
    with Adapter("canable") as adapter, start(f"log slcan:port@2000000 --bitrate 1M -o all.log -c {count}") as log:
        adapter.wait_until_open()
        adapter.write("".join(f"t{n % 2048:03X}0\r" for n in range(count)).encode())
        finish(log)
    assert frames_of(Path("all.log").read_text()) == [f"{n % 2048:03X}#" for n in range(count)]


@pytest.mark.parametrize("option", ["", "--poll 1s"])
def test_log_outlasts_an_unplugged_adapter(option):
    adapter = Adapter("lawicel", talks_at="S5")
    with start(f"log {BUS} {option}") as log:
        with adapter:
            before = next_line(log.stdout)
        wait_for(lambda: "was unplugged" in next_line(log.stderr))
        with Adapter("lawicel") as adapter:
            wait_for(lambda: "is back" in next_line(log.stderr))
            adapter.write(b"t7F00\r")
            wait_for(lambda: next_line(log.stdout).split()[1:] == [before.split()[1], "7F0#"])
            log.send_signal(signal.SIGINT)
            finish(log, 1)
    assert adapter.mode == "closed"


@pytest.mark.parametrize("option", ["", "--no-comments", "--poll 1s"])
def test_an_unplugged_adapter_is_a_loss_for_log_check_and_strict(option):
    adapter = Adapter("lawicel", talks_at="S5")
    with start(f"log {BUS} -o cut.log {option}") as log:
        with adapter:
            wait_for(lambda: Path("cut.log").exists() and Path("cut.log").read_text().count("1E080003") > 5)
        wait_for(lambda: "was unplugged" in next_line(log.stderr))
        log.terminate()
        finish(log, 1)
    assert "incomplete" in run("check cut.log", status=1).stdout
    assert "lost" in run("decode --strict cut.log", status=1).stderr


@pytest.mark.parametrize("subcommand", ["decode", "scan"])
def test_a_port_that_cannot_come_back_ends_the_run(subcommand):
    with Adapter("lawicel") as adapter:
        process = start(f"{subcommand} slcan:{os.readlink('port')} --bitrate 250k")
        adapter.wait_until_open()
    assert "was unplugged" in finish(process, 4)[1]


def test_a_second_program_is_told_who_has_the_port():
    with Adapter("lawicel") as adapter, start(f"decode {BUS}") as first:
        adapter.wait_until_open()
        assert f"held by process {first.pid}" in run(f"scan {BUS}", status=4).stderr
        assert adapter.mode == "open"
        first.terminate()
        finish(first)
    assert adapter.mode == "closed"


@pytest.mark.parametrize("line, status, remedy", [
    ("scan slcan:/dev/null", 2, "--bitrate 250k"), ("log slcan:/dev/null", 2, "--bitrate auto"),
    ("scan slcan:absent --bitrate 250k", 4, "plug"), ("scan slcan: --bitrate 250k", 2, "slcan:/dev/ttyACM0"),
    ("scan slcan:/dev/null --bitrate 250k", 4, "not a serial port"), ("scan slcan:port --bitrate 800k", 2, "500k, 1M"),
    ("scan slcan:port@250k --bitrate 250k", 2, "115200"), ("unlock /dev/ttyACM0 ioxus", 2, "slcan:/dev/ttyACM0")])
def test_each_mistake_has_its_remedy(line, status, remedy):
    assert remedy in run(line, status=status).stderr


def test_no_permission_has_its_remedy():
    as_user = ["setpriv", "--bounding-set", "-dac_override", "--inh-caps", "-dac_override"] * (os.geteuid() == 0)
    with Adapter("lawicel"):
        Path("port").chmod(0)
        refused = subprocess.run([*as_user, CANVOLT, "scan", *BUS.split()], capture_output=True, text=True)
    assert refused.returncode == 4 and "dialout" in refused.stderr


@each_kind
def test_python_can_talks_to_the_served_bench(kind):
    with served(kind, "sech:2.10 serial=4711"), \
            can.Bus(interface="slcan", channel="served", bitrate=250000, sleep_after_open=0) as bus:
        bus.send(can.Message(arbitration_id=0x62A, is_extended_id=False, data=bytes.fromhex("0A01000000000000")))
        answer = bus.recv(30)
    assert (answer.arbitration_id, answer.data.hex()) == (0x72A, "0a012a0067120000")


def test_python_can_reads_and_writes_the_same_lines():
    messages = [can.Message(arbitration_id=0x7F0, is_extended_id=False, data=b"\x01\xfe"),
                can.Message(arbitration_id=0x1ABCDEF0, is_remote_frame=True, dlc=5)]
    with Adapter("canable") as theirs, \
            can.Bus(interface="slcan", channel="port", bitrate=10**6, sleep_after_open=0) as bus:
        for message in messages:
            bus.send(message)
    with Adapter("canable") as adapter:
        run("replay slcan:port --bitrate 1M", stdin="(1.0) can0 7F0#01FE\n(1.0) can0 1ABCDEF0#R5\n")
    assert len(theirs.sent) == 2 and adapter.sent == theirs.sent


@each_kind
def test_a_change_of_the_bit_rate_through_an_adapter(kind):
    with served(kind, "maxwell:1") as bus:
        assert records("set-baud", bus, "maxwell", "500k", "--bitrate", "250k", "-f", "maxwell")[0]["verified"]
    assert "bus bitrate=500k" in Path("test.bench").read_text()
