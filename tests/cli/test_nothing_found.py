"""When no device is found, canvolt says what it heard, and finds modules that were moved to other identifiers."""

import re
from pathlib import Path

import pytest

from streams import Message, log, rows_in, rows_of, rows_of_message
from tool import bench, records, run, sample


def every(period, *frames):
    return rows_of_message(Message("", period, frames), 5)


def suggestions(result):
    return set(re.findall(r"use -f (\S+)", result.stderr))


def moved(family, shift, digits):
    return [(time, f"{int(frame[:3], 16) + shift:0{digits}X}{frame[3:]}") for time, frame in rows_of(family, 8)]


@pytest.mark.parametrize("line", ["scan -", "read -", "monitor -", "check -", "plot -"])
@pytest.mark.parametrize("rows, words", [
    (every(0.1, "7E8#0102030405", "18FEF100#FFFFFFFFFFFFFFFF"), ["100 unknown frames on 2 identifiers", "--dbc"]),
    (every(1, "20000088#0000040000000000"), ["only 5 error frames", "stuff_error", "bit rate is probably wrong"]),
    (every(1, "20000020#0000000000000000"), ["only 5 error frames", "No other node acknowledges"]),
    (every(1, "487#02FFFFFFFFFFFF00"), ["5 requests", "no reply"]),
    ([], ["no frame"]),
])
def test_each_kind_of_empty_source_has_its_own_counts_and_advice(line, rows, words):
    result = run(line, stdin=log(rows), status=3)
    assert all(part in result.stdout + result.stderr for part in words), result.stdout + result.stderr
    assert " -f " not in result.stderr


def test_a_dead_bus_is_told_from_one_at_another_bit_rate():
    assert "no frame and no error frame" in run("scan", bench(), status=3).stderr
    other_rate = bench("bus bitrate=250k", "valence:1 bitrate=500k")
    assert re.search(r"only \d+ error frames.*bit rate is probably wrong", run("scan", other_rate, status=3).stderr)


def test_a_thorough_scan_does_not_take_its_own_questions_for_replies():
    bus = bench("maxwell:0", "maxwell:1")
    result = run("scan --thorough -f maxwell --trace scan.log", bus)
    assert (result.stdout, result.stderr) == (run("scan -f maxwell", bus).stdout, "")
    assert [record["device"] for record in records("scan scan.log")] == ["maxwell:0", "maxwell:1"]


def test_a_silent_bus_says_whether_it_was_asked():
    bus = bench("maxwell:1 master-node=3")
    assert re.search(r"no reply to \d+ questions.*--thorough", run("scan", bus, status=3).stderr)
    assert "sent none" in run("scan --passive", bus, status=3).stderr


@pytest.mark.parametrize("family, shift, digits, option, device", [
    ("maxwell", -0x280, 3, "maxwell,ucm-node=5", "maxwell:1"),
    ("maxwell", -0x80, 3, "maxwell,master-node=10,ucm-node=9", "maxwell:1"),
    ("maxwell", 0, 8, "maxwell,extended", "maxwell:1"),
    ("maxwell", 990 << 7, 8, "maxwell,ucm-node=1000,extended", "maxwell:1"),
    ("sech", 0, 8, "sech,extended", "sech:2.10"),
    ("sech", 0x18FF0000, 8, "sech,offset=0x18ff0000,extended", "sech:2.10"),
    ("sech", 0xE0, 3, "sech,offset=0x80", "sech:8.10"),  # a status alone does not show the offset
])
def test_a_moved_module_in_a_log_is_named_with_the_option_that_reads_it(family, shift, digits, option, device):
    text = log(moved(family, shift, digits))
    assert suggestions(run("scan -", stdin=text, status=3)) == suggestions(run("decode", stdin=text)) == {option}
    assert [record["device"] for record in records(f"read - -f {option}", stdin=text)] == [device]


def test_a_moved_module_is_named_beside_other_devices_and_in_a_car():
    car = rows_in(sample("foreign/gt86.log.gz"))
    text = log(car + rows_of("millswood", 8) + moved("maxwell", 0, 8))
    assert suggestions(run("scan -", stdin=text)) == {"maxwell,extended"}


@pytest.mark.parametrize("device, keys", [
    ("maxwell:1", "master-node=3 ucm-node=5"), ("maxwell:2", "master-node=10 ucm-node=9"),
    ("maxwell:1", "master-node=3 ucm-node=5 interval=10 mask=7"), ("maxwell:0", "ucm-node=2"),
    ("maxwell:1", "extended=on"), ("maxwell:1", "master-node=1 ucm-node=4000 extended=on"),
    ("sech:2.10", "extended=on"), ("sech:1.1", "offset=32"), ("sech:1.1", "offset=7"),
])
def test_a_thorough_scan_finds_a_silent_module_on_other_identifiers(device, keys):
    bus = bench(f"{device} {keys}")
    before = records(f"scan -f {device.partition(':')[0]},{keys.partition(' interval')[0].replace(' ', ',')}", bus)
    [option] = suggestions(run("scan --thorough -f maxwell -f sech", bus, status=3))
    assert records(f"scan -f {option}", bus) == before and before[0]["serial"]


def test_a_thorough_scan_does_not_ask_where_another_device_sends():
    bus = bench("sech:8.7 automatic=30 cycle=50")
    result = run("scan --thorough -f maxwell -f sech --trace sent.log", bus)
    sent = set(re.findall(r" (\w+)#02FF\S+ T", Path("sent.log").read_text()))
    assert "107" in sent and not sent & {"187", "287", "387", "487"}
    assert "187" in result.stderr and not suggestions(result)
