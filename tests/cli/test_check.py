import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from tool import bench, records, run, sample


def findings(line, *more, status=1, stdin=b""):
    *found, result = records(f"check {line}", *more, status=status, stdin=stdin)
    assert result["passed"] == (status == 0) and result["findings"] == len(found)
    return found


def sech(seconds, identifier="12A", volts=1440, count=lambda n: n, skip=()):
    return "".join(f"({n}.0) can0 {identifier}#0100{volts.to_bytes(2, 'little').hex()}191800{count(n):02X}\n"
                   for n in range(seconds) if n not in skip)


def test_a_sound_rack_passes_with_junit():
    rack = bench(*[f"sech:{n // 4 + 1}.{n % 4 + 3}" for n in range(12)])
    assert findings("--count 12 --max cell_spread_V=0.05 --min voltage_V=100 --min string_modules=4 --firmware 1.4 "
                    "--min string_voltage_V=400 --for 20s --junit rack7.xml", rack, "sech", status=0) == []
    suite = xml.parse("rack7.xml").getroot()
    assert (suite.get("tests"), suite.get("failures")) == ("13", "0")


def test_every_family_of_the_default_bench_can_pass():
    findings("sim maxwell:1 ioxus sech millswood valence brusa --for 30s", status=0)
    findings("sim maxwell:1 ioxus --max tap_spread_V=0.5 --min tap_min_V=5", status=0)
    findings("sim sech millswood valence --max cell_max_V=4.2 --count 7", status=0)


@pytest.mark.parametrize("devices, line, check, device", [
    (["sech:1.1"], "sech:1.1 sech:1.3", "missing", "sech:1.3"),
    (["sech:1.1"], "--count 2", "count", None),
    (["sech:1.1 serial=1", "sech:1.1 serial=2"], "", "duplicate", "sech:1.1"),
    (["maxwell:1 alarm=high_temperature"], "", "alarm", "maxwell:1"),
    (["maxwell:0"], "", "unassigned", "maxwell:0"),
    (["sech:1.1 frozen"], "", "frozen", "sech:1.1"),
    (["ioxus:1.1"], "--firmware 2.8", "firmware", "ioxus:1.1"),
    (["millswood:3"], "--firmware 3.0", "firmware", "millswood:3"),
    (["sech:1.1", "brusa:4.4 bitrate=125k"], "", "bus_error", None),
    (["millswood:3 weak-cell=2"], "--max cell_spread_V=0.03", "limit", "millswood:3"),
    (["sech:1.1", "sech:1.3", "sech:2.1"], "--min string_modules=2", "limit", "sech"),
    (["sech:1.1"], "--max cel_spread_V=1", "no_data", "sech:1.1"),
    (["valence:1"], "--min voltage_V=1", "no_data", "valence:1"),
    (["millswood:3 sensor=off"], "--max temperature_C=60", "no_data", "millswood:3"),
    (["sech:1.1", "faults power-cycle=9s,10s,11s,12s"], "--for 20s", "silent", "sech:1.1"),
])
def test_what_fails(devices, line, check, device):
    assert [(f["check"], f.get("device")) for f in findings(f"{bench(*devices)} {line}")] == [(check, device)]


def test_a_lost_module():
    found = [(f["check"], f["device"]) for f in findings(bench("valence:1 lost-module=2"))]
    assert {("alarm", "valence:1"), ("lost", "valence:1.2")} <= set(found)


def test_a_finding_gives_device_serial_value_limit_and_time():
    log = "(0.0) can0 72A#0A012A0067120000\n" + sech(3) + "(3.0) can0 12A#0100E70319180003\n" + sech(6, skip=range(4))
    assert findings("- --min voltage_V=100 --junit r.xml", stdin=log) == [{
        "time": 3.0, "bus": "can0", "device": "sech:2.10", "message": "finding", "check": "limit", "serial": "4711",
        "key": "voltage_V", "value": 99.9, "limit": 100, "reason": "voltage_V was 99.9, and must be at least 100"}]
    assert "99.9" in xml.parse("r.xml").find("testcase[@name='sech:2.10']/failure").get("message")
    findings("- --min voltage_V=99.9", stdin=log, status=0)


def test_an_alarm_that_came_and_went():
    log = sech(3) + "(2.5) can0 32A#0000020000000000\n(2.6) can0 32A#0000000000000000\n"
    assert [(f["value"], f["time"]) for f in findings("-", stdin=log)] == [("cell_voltage_warning", 2.5)]
    findings("- --ignore-alarm cell_voltage_warning", stdin=log, status=0)


@pytest.mark.parametrize("skip, since", [(range(10, 30), 9), (range(10, 17), 9)])
def test_a_device_that_falls_silent(skip, since):
    rows = (sech(30, skip=skip) + sech(30, "12B")).splitlines(True)
    log = "".join(sorted(rows, key=lambda row: float(row[1:].split(")")[0])))
    assert [(f["check"], f["device"], f["time"]) for f in findings("-", stdin=log)] == [("silent", "sech:2.10", since)]


@pytest.mark.parametrize("total, status", [(1217, 0), (1219, 1), (1181, 1)])
def test_cells_must_sum_to_within_1_8_volts_of_the_total(total, status):
    cells = "".join(f"(2.0) can0 42A#{part:02X}01002000200020\n" for part in range(16))  # 48 times 2.5 V
    found = findings("-", stdin=sech(3, volts=total) + cells, status=status)
    assert [f["check"] for f in found] == ["cell_sum"] * status


def test_lack_of_data_never_passes():
    assert findings("-", stdin="123#11\n", status=3)[0]["check"] == "missing"
    assert findings("- -f sech", stdin="72A#0A012A0067120000\n")[0]["check"] == "no_data"
    assert findings("-", stdin=sech(3) + "(3.0) can0 12A#010\n")[0]["check"] == "incomplete"
    Path("r.xml").write_text("an earlier pass")
    run("check sim --max voltage_V=1,5 --junit r.xml", status=2)
    assert xml.parse("r.xml").getroot().get("errors") == "1"


def test_real_captures():
    findings("--count 8 --min voltage_V=24 --max cell_spread_V=0.05 -f valence,voltage-scale=2",
             sample("real/valence-8-modules.log"), status=0)
    assert "nvsram_checksum" in [f["value"] for f in findings("", sample("real/brusa-nlg5-idle.txt"))]


def test_a_device_that_could_not_be_asked_is_not_called_absent():
    bus = bench("ioxus:1.1", "sech:1.2")
    assert [finding["reason"] for finding in findings(bus, "ioxus:1.1", "ioxus:1.2", "ioxus:2.1", status=3)] == [
        "ioxus:1.1 was not heard, and asking for it could have disturbed another device",
        "there is no ioxus:1.2", "there is no ioxus:2.1"]
    assert "nothing was asked" in findings(bus, "ioxus:1.1", "--passive", status=3)[0]["reason"]
    assert "ioxus that could not be asked" in records("check", bus)[-1]["not_seen"]
    assert "not_seen" not in records("check", bus, "sech")[-1]
