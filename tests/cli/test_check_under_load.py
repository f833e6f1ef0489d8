"""Single cases of what tests/physics tries at random, and what a finding says."""

import signal
import struct

import pytest

from streams import log
from tool import bench, next_line, parse, records, run, sample, start


def check(rows, options="", status=1):
    *found, result = records(f"check - {options}", stdin=log(rows), status=status)
    return found if status else result


def packed(form, *values):
    return struct.pack(form, *values).hex().upper()


def sech(times, volts=lambda time: 120, state=lambda time: 1, celsius=25, name="12A", period=0.5):
    return [(time, f"{name}#" + packed("<HHbbBB", state(time), round(10 * volts(time)), celsius, 20, 0,
                                       round(time / period) % 256)) for time in times]


def maxwell(times, flags=(0, 0), sections=(20,) * 6, later=0, scale=20):
    """`later` is added to each section between the status and the taps, as a load step does."""
    taps = [20 * sum(sections[:number]) for number in range(7)]
    moved = [round(tap + 20 * later * number) for number, tap in enumerate(taps)]
    low, *middle, high = sorted(sections)
    deltas = [round(scale * volts) for volts in (high - low, sum(middle) / 4, high, low)]
    return [row for time in times for row in (
        (time, "509#" + packed("<4B2H", *flags, 0, 65, round(taps[6]), round(taps[3]))),
        (time + 0.03, "50A#" + packed("<4H", moved[5], moved[4], moved[2], moved[1])),
        (time + 0.06, "50B#" + packed("<4H", *deltas)))]


def ioxus(times, taps=(7, 14, 21, 28, 35, 42), celsius=lambda time: 25):
    """A 48 V module, which has 24.08 mV a count."""
    counts = [round(volts / 0.02408) for volts in taps]
    return [(times[0] - 0.01, "211#0521000040000000")] + [row for time in times for row in (
        (time, "111#0511" + packed("<HBbH", counts[5], 0x10, celsius(time), counts[5] // 6)),
        (time + 0.005, "411#0581" + packed("<3H", *counts[:3])),
        (time + 0.006, "511#0581" + packed("<3H", *counts[3:])))]


def millswood(times, celsius):
    return [row for time in times for row in (
        (time, "1E000003#4E20"), (time + 0.001, "1E030003#" + packed("2b", 30, celsius(time))),
        (time + 0.002, "1E040003#01000000"))]


def every(period, end, begin=0):
    return [begin + period * turn for turn in range(round((end - begin) / period))]


def test_dropouts_do_not_become_the_period():
    (finding,) = check(maxwell(every(0.5, 3) + every(8, 200, 3)))
    assert (finding["check"], finding["value"], finding["limit"]) == ("silent", 7.9, 2)


def test_the_live_count_shows_dropouts_from_the_start():
    assert [finding["check"] for finding in check(sech(every(8, 80)), "-f sech")] == ["silent"]
    check(sech(every(8, 80), period=8), "-f sech", status=0)


def test_an_interval_command_starts_a_new_period():
    slower = maxwell(every(0.5, 10) + every(5, 60, 15))
    assert [finding["check"] for finding in check(slower)] == ["silent"]
    check(slower + [(10, "48F#106407FFFFFFFF01")], status=0)


def test_a_module_that_was_heard_once_is_named():
    result = check(sech([0]) + sech(every(0.5, 20), name="12B"), "-f sech", status=0)
    assert "sech:2.10" in result["not_seen"] and "sech:2.11" not in result["not_seen"]


def test_only_a_limit_in_the_same_direction_replaces_the_vendors():
    rows = sech(every(0.5, 5), volts=lambda time: 150)
    for options in ("", "--min voltage_V=100"):
        assert [(f["check"], f["key"], f["value"], f["limit"]) for f in check(rows, options)] == [
            ("limit", "voltage_V", 150, 148)]
    check(rows, "--max voltage_V=155", status=0)
    check(rows, "--ignore-alarm voltage_error", status=0)


def test_cells_that_are_not_measured_below_30_volts_fail_only_a_limit_that_the_total_breaks():
    def charging(time):
        return 4 * time
    times = every(0.5, 30)
    rows = sech(times, charging, state=lambda time: charging(time) > 30)
    for time in times:
        count = round(charging(time) / 48 / 5 * 2**14) * (charging(time) > 30)
        rows.append((time + 0.001, "22A#" + packed("<3H2B", count, count, count, count > 0, count > 0)))
    assert "sech:2.10" in check(rows, "--max cell_max_V=2.7", status=0)["not_seen"]
    assert [finding["check"] for finding in check(rows, "--min cell_min_V=0.5")] == ["no_data"]


def test_an_alarm_its_latch_and_their_reading_are_one_finding():
    (finding,) = check(maxwell(every(0.5, 5), flags=(0x10, 0x10), sections=(20, 20, 20, 20, 20, 16)))
    assert [finding[key] for key in ("value", "reading_key", "reading", "limit")] == [
        "peak_delta", "peak_delta_V", 4, 3]


def test_a_summary_flag_is_ignored_only_while_its_cause_is_active():
    status = sech(every(0.5, 20), state=lambda time: 5)

    def details(end):
        return [(time + 0.001, f"32A#0000{4 * (time < end):02X}0000000000") for time in every(0.5, 20)]
    assert [finding["value"] for finding in check(status + details(20))] == ["temperature_warning"]
    check(status + details(20), "--ignore-alarm temperature_warning", status=0)
    assert [f["value"] for f in check(status + details(5), "--ignore-alarm temperature_warning")] == ["warning"]


@pytest.mark.parametrize("tap", range(1, 6))
def test_an_open_sense_wire_of_an_ioxus_module_fails_and_is_named(tap):
    taps = [0 if number == tap else 7 * number for number in range(1, 7)]
    assert [(f["check"], f["key"]) for f in check(ioxus(every(0.5, 5), taps))] == [("cell_sum", f"tap_{tap}_V")]


@pytest.mark.parametrize("taps", [(5, 10, 15, 23, 31, 39), (0, 1, 1, 3, 3, 3.5)])
def test_an_ioxus_module_that_is_only_out_of_balance_has_sound_wires(taps):
    check(ioxus(every(0.5, 5), taps), status=0)


@pytest.mark.parametrize("until", [5.4, 10])
@pytest.mark.parametrize("sender, lost", [(ioxus, -11), (ioxus, 110), (millswood, -128)])
def test_a_thermistor_that_comes_off_fails(sender, lost, until):
    rows = sender(every(0.5, 10), celsius=lambda time: lost if 5 <= time < until else 25)
    assert [(f["check"], f["key"]) for f in check(rows)] == [("unreadable", "temperature_C")]


@pytest.mark.parametrize("lost", ["00", "FF"])
def test_a_maxwell_thermistor_that_comes_off_fails(lost):
    rows = [(time, frame[:10] + lost + frame[12:] if time == 3 else frame)
            for time, frame in maxwell(every(0.5, 6))]
    assert [(f["check"], f["key"]) for f in check(rows)] == [("unreadable", "temperature_C")]


def test_a_sensor_that_was_never_fitted_passes_and_so_does_a_cold_chamber():
    check(millswood(every(0.5, 10), lambda time: -128), status=0)
    check(ioxus(every(0.5, 30), celsius=lambda time: max(-11, round(10 - time))), status=0)


def test_read_shows_no_spread_that_a_load_step_made():
    rows = maxwell(every(0.5, 5)) + maxwell([5], later=-1)
    assert records("read -", stdin=log(rows))[0]["tap_spread_V"] == 0
    assert records("read -", stdin=log(row for row in rows if "50B#" not in row[1]))[0]["tap_spread_V"] is None


@pytest.mark.parametrize("subcommand, status", [("decode", 0), ("read", 0), ("plot", 0), ("scan", 0), ("check", 1)])
def test_every_subcommand_gives_the_same_hint_for_a_contradiction(subcommand, status):
    wrong_scale = run(f"{subcommand} -f valence,voltage-scale=4", sample("real/valence-8-modules.log"), status=status)
    assert wrong_scale.stderr.count("use -f valence,voltage-scale=2") == 1
    wrong_deltas = run(f"{subcommand} -", stdin=log(maxwell(every(0.5, 5), scale=10)), status=status)
    assert wrong_deltas.stderr.count("deltas message does not fit its taps") == 1


def test_read_exits_3_without_a_measurement():
    assert "no measurement" in run("read - -f sech", stdin="72A#0A012A0067120000\n", status=3).stderr


@pytest.mark.parametrize("late", ["maxwell:2", "ioxus:1.7", "millswood:3"])
@pytest.mark.parametrize("joins", ["10s", "56s"])
def test_a_silent_module_that_joins_late_is_judged(late, joins):
    (result,) = records("check --for 1min --count 2", bench("maxwell:1", f"{late} plug-in={joins}"))
    assert late in result["not_seen"]


@pytest.mark.parametrize("change, word, within", [
    ("voltage=150", "alarm", 0.6), ("voltage=90", "limit", 0.7), ("unplug", "silent", 3)])
def test_fail_fast_stops_at_the_first_finding(change, word, within):
    bus = bench("sech:2.1", "sech:2.3", f"at 21s sech:2.1 {change}")
    found = records("check --for 10min --fail-fast --min voltage_V=100 --trace t.log", bus, status=1)
    times = [float(line[1:].split(")")[0]) for line in open("t.log")]
    assert found[0]["check"] == word
    assert 20 < times[-1] - times[0] < 21 + within


def test_a_stopped_run_has_printed_its_alarm_and_does_not_pass():
    process = start("check --for 1000h --json", bench("sech:2.1 alarm=temperature_warning"))
    (alarm,) = parse(next_line(process.stdout))
    process.send_signal(signal.SIGINT)
    *rest, result = parse(process.communicate(timeout=30)[0].decode())
    assert alarm["value"] == "temperature_warning"
    assert [finding["check"] for finding in rest] == ["stopped"]
    assert (result["passed"], result["findings"], process.returncode) == (False, 2, -signal.SIGINT)
