"""stats counts any bus. The expected figures come from how each log is built, or from Python's own count."""

import collections
import random
import statistics
from pathlib import Path

import pytest

from streams import identifier, log, rows_in, rows_of
from tool import bench, parse, records, run, sample


def stats(rows, options=""):
    """(the identifiers' records by identifier, the bus's record)."""
    *identifiers, bus = records(f"stats - {options}", stdin=log(rows))
    return {record["id"]: record for record in identifiers}, bus


def cyclic(frame, period, count, start=0.0):
    return [(start + turn * period, frame) for turn in range(count)]


def test_period_jitter_and_length():
    chance = random.Random(1)
    times = [turn / 10 + chance.uniform(-0.003, 0.003) for turn in range(500)]
    gaps = [1000 * (after - before) for before, after in zip(times, times[1:])]
    found, bus = stats([(time, "7E5#0102") for time in times] + [(1, "18FF0001#"), (2, "7F0#01"), (3, "7F0#010203")])
    assert list(found) == ["7E5", "7F0", "18FF0001"]
    assert (found["7E5"]["frames"], found["7E5"]["length"]) == (500, 2)
    assert [found["7E5"][key] for key in ["period_ms", "jitter_ms", "longest_gap_ms"]] == pytest.approx(
        [statistics.mean(gaps), statistics.pstdev(gaps), max(gaps)], abs=0.002)
    assert found["18FF0001"]["period_ms"] is None
    assert (found["7F0"]["length_min"], found["7F0"]["length"], found["7F0"]["jitter_ms"]) == (1, 3, None)
    assert (bus["frames"], bus["identifiers"], bus["load_pct"]) == (503, 3, None)


def test_a_dropout_is_the_longest_gap_and_not_part_of_the_period():
    found = stats(cyclic("7E5#01", 0.1, 100) + cyclic("7E5#01", 0.1, 100, start=60))[0]["7E5"]
    assert [found[key] for key in ["period_ms", "jitter_ms", "longest_gap_ms", "dropouts"]] == [100, 0, 50100, 1]


def test_the_pauses_between_bursts_are_no_dropouts():
    found = stats([row for turn in range(60) for row in cyclic("7E5#01", 0.001, 10, start=turn)])[0]["7E5"]
    assert found["period_ms"] == pytest.approx(100, rel=0.02) and "dropouts" not in found


def test_a_step_of_the_loggers_clock_is_no_gap():
    text = log(cyclic("7E5#01", 0.1, 100)) + log(cyclic("7E5#01", 0.1, 100, start=1.7e9))
    found, bus = records("stats -", stdin=text)
    assert found["longest_gap_ms"] < 200 and bus["duration_s"] == pytest.approx(20, abs=0.3)


@pytest.mark.parametrize("frame, fewest, most", [("7E5#0102030405060708", 111, 135), ("18FF0001#", 67, 80)])
def test_the_load_lies_between_no_stuff_bits_and_the_most(frame, fewest, most):
    """The lengths in bits are ISO 11898-1's, with the pause after the frame."""
    bus = stats(cyclic(frame, 0.001, 2000), "--bitrate 250k")[1]
    assert fewest / 2.5 < bus["load_pct"] < most / 2.5


def test_a_load_that_cannot_be_is_called_so():
    assert "the bit rate or the times are wrong" in run("stats - --bitrate 125k",
                                                        stdin=log(cyclic("7E5#01", 0.0001, 100))).stderr
    assert stats(cyclic("7E5##101", 0.01, 100), "--bitrate 500k")[1]["load_pct"] is None


def test_error_frames_remote_frames_and_buses_are_kept_apart():
    text = log(cyclic("7E5#01", 1, 5) + cyclic("7E5#R", 1, 4, 0.5) + cyclic("20000020#0000000000000000", 1, 3))
    found = records("stats -", stdin=text + log(cyclic("7E5#01", 1, 2, 5), "can1"))
    assert [(r["bus"], r.get("id"), r["frames"], r.get("remote"), r.get("error_frames")) for r in found] == [
        ("can0", "7E5", 5, None, None), ("can0", "7E5", 4, True, None), ("can1", "7E5", 2, None, None),
        ("can0", None, 9, None, 3), ("can1", None, 2, None, 0)]


def test_known_devices_are_named():
    found = stats(rows_of("sech", 10) + cyclic("7E5#01", 1, 10))[0]
    assert found["12A"]["device"] == "sech:2.10" and not found["7E5"].get("device")


def test_a_log_without_times_is_counted():
    found, bus = records("stats -", stdin="7E5#01\n" * 3)
    assert (found["frames"], found["period_ms"], bus["frames"]) == (3, None, 3)


def test_identifiers_past_the_limit_count_towards_the_bus():
    result = run("stats - --json", stdin=log([(n / 1000, f"{0x1000_0000 + n:08X}#") for n in range(5000)]))
    *found, bus = parse(result.stdout)
    assert (len(found), bus["frames"], bus["unlisted_frames"]) == (4096, 5000, 904) and "4096" in result.stderr


def test_a_real_capture_agrees_with_a_plain_count():
    path = sample("real/foreign-car.log")
    assert {record["id"]: record["frames"] for record in records("stats", path)[:-1]} == collections.Counter(
        map(identifier, rows_in(path)))


def test_a_live_bus_is_not_asked_and_gives_its_own_rate():
    *found, bus = records("stats", bench("ioxus:1.1", "brusa:1.1"))
    assert {record["device"] for record in found} == {"brusa:1.1"}
    assert bus["duration_s"] == 10 and 0 < bus["load_pct"] < 5


def test_a_dead_bus_has_no_frames():
    assert [record["frames"] for record in records("stats", bench())] == [0]


@pytest.mark.parametrize("words", ["decode", "scan", "read", "check", "stats", "monitor", "plot --title t",
                                   "dbc --scan"])
def test_a_window_leaves_out_the_rest_of_a_log(words):
    """The module has an error before and after the window, and a second device talks only outside of it."""
    good = rows_of("sech", 60)
    spoilt = [(time, frame if 20 <= time < 40 else frame.replace("12A#01", "12A#C1")) for time, frame in good]
    Path("a.log").write_text(log(spoilt + rows_of("brusa", 10)) + "(1070.000000) can0 12A#0\n")
    windowed = run(f"{words} a.log --from 20s --to 1040").stdout
    Path("a.log").write_text(log([row for row in good if 20 <= row[0] < 40]))
    assert windowed == run(f"{words} a.log").stdout != ""


def test_what_came_before_a_short_window_still_shows_whose_its_frames_are():
    Path("a.log").write_text(log(rows_of("maxwell", 60)))
    assert records("decode a.log --from 30s --to 30.01s") == [
        record for record in records("decode a.log") if record["time"] == 1030] != []


def test_a_window_is_refused_on_a_live_bus():
    assert "--for" in run("read sim --from 5s", status=2).stderr
