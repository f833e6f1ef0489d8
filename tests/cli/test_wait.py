"""wait ends when its conditions hold on fresh values, on an alarm, or when the time is up."""

import signal
from pathlib import Path

import pytest

from adapters import served
from tool import bench, next_line, parse, records, run, start, wait_for


def waited(line, *devices, status=0):
    """Returns the records, and the seconds from the first frame on the simulated bus to the last."""
    printed = records(f"wait --trace bus.log {line.replace('BUS', bench(*devices))}", status=status)
    times = [float(row.split()[0].strip("()")) for row in Path("bus.log").read_text().splitlines()]
    assert printed[-1]["passed"] == (status == 0)
    return printed, times[-1] - times[0]


def findings(printed):
    return [(one.get("device"), one["check"], one.get("key")) for one in printed if one["message"] == "finding"]


def sech(time, volts, address=0x12A, alarm=0):
    """A status message, by the vendor's layout: state, voltage in 0.1 V, temperatures, error code, live count."""
    tenths = round(volts * 10).to_bytes(2, "little").hex()
    return f"({time:.6f}) can0 {address:03X}#01{alarm:02X}{tenths}191800{round(time * 2) % 256:02X}\n"


def on_log(line, lines, status):
    return records(f"wait - -f sech {line}", stdin="".join(sorted(lines, key=lambda row: float(row[1:].split(")")[0]))),
                   status=status)


@pytest.mark.parametrize("device, volts", [("sech:2.1", 100), ("maxwell:1", 100), ("ioxus:1.1", 40)])
@pytest.mark.parametrize("change", [20.0, 20.13, 31.07])
def test_a_polled_device_ends_the_wait_within_half_a_second(device, volts, change):
    printed, seconds = waited(f"BUS --min voltage_V={volts} --for 1min", f"{device} voltage={volts - 9}",
                              f"at {change}s {device} voltage={volts + 1}")
    assert printed[0]["device"] == device and round(printed[0]["voltage_V"]) == volts + 1
    assert change - 1.2 < seconds < change + 0.5


def test_all_devices_must_meet_all_limits_at_once():
    changes = ["at 5s sech:2.1 voltage=50", "at 10s sech:2.1 voltage=100", "at 15s sech:2.2 voltage=50"]
    rack = ["sech:2.1 voltage=100", "sech:2.2 voltage=100", *changes]
    printed, _ = waited("BUS --max voltage_V=60 --for 30s", *rack, status=3)
    assert findings(printed) == [("sech:2.1", "timeout", "voltage_V")]
    assert 14 < waited("BUS sech:2.2 --max voltage_V=60 --for 30s", *rack)[1] < 16
    assert 14 < waited("BUS --max string_voltage_V=160 --min string_modules=2 --for 30s",
                       "sech:2.1 voltage=100", "sech:2.2 voltage=100", changes[2])[1] < 16


def test_the_first_module_to_answer_does_not_pass_for_the_pack():
    waited("BUS --max voltage_V=60 --for 5s", "sech:2.1 voltage=50 automatic=30 cycle=10", "maxwell:1 voltage=100",
           status=3)
    slow = [sech(n + 0.9, 100, 0x12B) for n in range(10)]
    on_log("--max voltage_V=60", [sech(n / 2, 50) for n in range(20)] + slow, 3)


@pytest.mark.parametrize("device, wanted", [("sech:2.1", "sech:2.1"), ("maxwell:1", "--count 1"), ("maxwell:0", ""),
                                            ("ioxus:1.1", "ioxus"), ("brusa:1.1", "")])
def test_it_waits_on_an_empty_bus_until_a_module_is_plugged_in(device, wanted):
    family = device.split(":")[0]
    changes = [f"at 0s {family} unplug", f"at 20s {family} plug-in"]
    waited(f"BUS {wanted} --for 23s", device, *changes)
    assert run(f"wait {bench(device, *changes)} {wanted} --for 19s", status=3).stdout.count("timeout") == 1


def test_the_count_is_exact_and_a_module_that_is_unplugged_leaves_it():
    assert 10 < waited("BUS --count 1 --for 30s", "sech:2.1", "sech:2.2", "at 10s sech:2.2 unplug")[1] < 15


def test_a_module_that_has_gone_silent_meets_no_limit():
    rack = ["sech:2.1 voltage=50", "sech:2.2 voltage=100", "at 5s sech:2.1 unplug", "at 10s sech:2.2 voltage=50"]
    for count in ["", "--count 1"]:
        printed, _ = waited(f"BUS {count} --max voltage_V=60 --for 20s", *rack, status=3)
        assert findings(printed) == [("sech:2.1", "timeout", None)]
    heard_once = [sech(0.2, 50, 0x12B)]
    on_log("--max voltage_V=60", heard_once + [sech(n / 2, 100 if n < 40 else 50) for n in range(60)], 3)


def test_a_missing_suspect_or_frozen_value_meets_no_limit():
    done = run("wait --min votlage_V=1 --for 10s", bench("sech:2.1"), status=3)
    assert done.stderr.count("no device has sent votlage_V") == 1
    on_log("--min voltage_V=100", [sech(n / 2, 50 if n < 10 else 1946) for n in range(20)], 3)
    frozen = [sech(n / 2, 100 if n < 15 else 50)[:-3] + "07\n" for n in range(20)]
    on_log("--max voltage_V=60", frozen, 3)


def test_an_alarm_ends_the_wait_unless_it_is_expected():
    rack = ["maxwell:1 voltage=100", "at 10s maxwell:1 temperature=80", "at 20s maxwell:1 voltage=120"]
    printed, seconds = waited("BUS --min voltage_V=110 --for 10min", *rack, status=1)
    alarms = [one["value"] for one in printed if one.get("check") == "alarm"]
    assert alarms and len(alarms) == len(findings(printed)) and seconds < 10.6
    waited("BUS --min voltage_V=110 --for 10min " + " ".join(f"--ignore-alarm {name}" for name in alarms), *rack)
    waited("BUS --min voltage_V=10 --for 10s", "sech:2.1 alarm=voltage_error", status=1)


def test_a_log_is_read_up_to_the_moment_and_no_further():
    log = [sech(n / 2, 100 - n) for n in range(30)] + [sech(15, 70, alarm=0xFF)]
    reading, result = on_log("--max voltage_V=80 --record runs.jsonl", log, 0)
    assert (reading["time"], reading["voltage_V"], result["passed"]) == (10, 80, True)
    on_log("--max voltage_V=80 --for 9s --record runs.jsonl", log, 3)
    run("wait --for 3s --record runs.jsonl", bench(), status=3)
    passed, late, empty = parse(Path("runs.jsonl").read_text())
    assert [(one["command"], one["outcome"], one["cause"]) for one in (passed, late, empty)] == [
        ("wait", "pass", None), ("wait", "fail", "timeout"), ("wait", "error", "no_answer")]
    assert passed["devices"][0]["values"]["voltage_V"] == 80
    assert passed["devices"][0]["limits"] == {"voltage_V": {"max": 80, "lowest": 80, "highest": 100}}


def test_a_pipe_that_stays_open_does_not_hold_it_up():
    with start("wait - -f sech --max voltage_V=80") as waiting:
        waiting.stdin.write("".join(sech(n / 2, 84 - n) for n in range(5)).encode())
        assert waiting.wait(30) == 0
    with start("wait - --for 0.3s") as waiting:
        assert waiting.wait(30) == 3


@pytest.mark.parametrize("source", ["-", "sim"])
def test_a_signal_is_no_verdict_and_is_recorded(source):
    with start(f"wait {source} --min voltage_V=9999 --record runs.jsonl") as waiting:
        wait_for(Path("runs.jsonl").exists)
        waiting.terminate()
        assert waiting.wait(30) == -signal.SIGTERM
    assert [(one["outcome"], one["cause"]) for one in parse(Path("runs.jsonl").read_text())] == [("error", "stopped")]


@pytest.mark.parametrize("kind", ["lawicel", "canable"])
def test_an_empty_bus_behind_an_adapter(kind):
    with served(kind, "sech:2.1", "at 0s sech:2.1 unplug", "at 4s sech:2.1 plug-in") as bus:
        with start(f"wait {bus} sech:2.1 --bitrate 250k --for 1min") as waiting:
            assert "sech:2.1" in next_line(waiting.stdout, 60) and waiting.wait(30) == 0


def test_a_module_that_was_not_asked_in_time_is_not_called_absent():
    finding, _ = records("wait sim sech --for 1s", status=3)
    assert "before the search" in finding["reason"]
    finding, _ = records("wait sim sech:5.5 --for 20s", status=3)
    assert finding["reason"] == "no sech:5.5 is sending"
