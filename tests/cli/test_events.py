"""events tells what happened. Each log is a healthy stream that is spoilt at known times."""

import signal
import time as clock

import pytest

from streams import log, rows_of
from tool import bench, next_line, records, run, sample, start

OVER_TEMPERATURE = ("1E040003#01000000", "1E040003#01000080")


def hot(rows, is_hot):
    return [(time, frame.replace(*OVER_TEMPERATURE) if is_hot(time) else frame) for time, frame in rows]


def events(rows, options=""):
    return records(f"events - {options}", stdin=log(rows))


def story(found):
    return [(round(record["time"] - 1000), record["event"]) for record in found]


@pytest.mark.parametrize("family", ["maxwell", "ioxus", "sech", "millswood", "valence", "brusa"])
def test_a_healthy_device_only_appears_and_a_dropout_is_two_events(family):
    rows = rows_of(family, 300)
    assert {record["event"] for record in events(rows)} == {"appeared"}
    silent, back = [record for record in events([row for row in rows if not 100 <= row[0] < 120])
                    if record["event"] != "appeared"]
    assert (silent["event"], back["event"]) == ("silent", "back")
    assert 1099 <= silent["time"] <= 1100 and 1120 <= back["time"] <= 1121
    assert back["duration_s"] == pytest.approx(back["time"] - silent["time"], abs=0.001)


def test_a_device_that_never_comes_back():
    assert story(events(rows_of("millswood", 50) + rows_of("brusa", 100)))[2:] == [(49, "silent")]


def test_a_module_that_is_polled_and_also_sends_by_itself_falls_silent():
    bus = bench("sech:2.9 automatic=30 cycle=50", "sech:2.10 automatic=30 cycle=50", "at 45s sech:2.9 unplug")
    assert [one["device"] for one in records("events --for 52s", bus) if one["event"] == "silent"] == ["sech:2.9"]


def test_an_alarm_starts_and_ends():
    found = events(hot(rows_of("millswood", 300), lambda time: 20 <= time < 50 or 60 <= time < 70 or time >= 200))
    assert story(found) == [(0, "appeared"), (20, "alarm_on"), (50, "alarm_off"), (60, "alarm_on"), (70, "alarm_off"),
                            (200, "alarm_on")]
    assert (found[2]["device"], found[2]["alarm"], found[2]["duration_s"]) == ("millswood:3", "over_temperature", 30)


def flapping(time):
    return 100 <= time < 500 and time % 4 < 2


def test_a_flapping_alarm_is_one_pair_with_a_count():
    found = events(hot(rows_of("millswood", 900), lambda time: flapping(time) or 800 <= time < 810))
    assert story(found)[1:] == [(100, "alarm_on"), (498, "alarm_off"), (800, "alarm_on"), (810, "alarm_off")]
    assert [record.get("count") for record in found[1:]] == [100, 100, None, None]


def test_an_alarm_that_flaps_and_then_stays_has_no_end():
    found = events(hot(rows_of("millswood", 900), lambda time: flapping(time) or time >= 500))
    assert story(found)[1:] == [(100, "alarm_on")] and found[1]["count"] == 101


def test_a_window_shows_only_what_happened_in_it():
    rows = hot(rows_of("millswood", 300), lambda time: 20 <= time < 50 or 60 <= time < 170)
    assert story(events(rows, "--from 30s --to 100s")) == [(50, "alarm_off"), (60, "alarm_on")]
    assert story(events(rows, "--from 30s --for 25s")) == [(50, "alarm_off")]
    assert "millswood:3 over_temperature" in run("events - --from 70s --to 80s", stdin=log(rows)).stderr


def test_a_restart_is_told_from_lost_frames():
    rows = rows_of("sech", 200)
    again = [(time + 52, frame) for time, frame in rows]
    assert [(time, event) for time, event in story(events([row for row in rows if row[0] < 50] + again))
            if event == "restart"] == [(52, "restart")]
    # The live count wraps at 128 s.
    assert "restart" not in dict(map(reversed, story(events([row for row in rows if not 90 <= row[0] < 128]))))


def test_commands_are_named_and_a_repeated_one_is_folded():
    keep_alive = [(10 + turn / 10, "618#8000A00FA00064") for turn in range(300)]
    ramp = [(50 + turn / 10, f"618#8000A00FA000{turn:02X}") for turn in range(100)]
    found = events(rows_of("brusa", 100) + keep_alive + ramp)[1:]
    assert {(record["event"], record["command"]) for record in found} == {("command", "control")}
    assert (found[0]["count"], found[0]["duration_s"]) == (300, 29.9)
    assert len(found) <= 5 and found[-1]["varied"] and sum(record.get("count", 1) for record in found) == 400


def test_a_trace_of_a_reset_shows_the_command_and_the_restart():
    run("reset --trace t.log", bench("maxwell:1"), "maxwell:1")
    found = [record for record in records("events t.log") if record["event"] in ("command", "restart")]
    assert [(record["event"], record.get("command")) for record in found][-2:] == [("command", "restart"),
                                                                                   ("restart", None)]


def test_bus_errors_and_losses():
    errors = [(5 + turn / 100, "20000020#0000000000000000") for turn in range(200)]
    text = log(rows_of("brusa", 10) + errors + [(8, "20000040#0000000000000000"), (9, "20000004#0001000000000000")])
    found = records("events -", stdin=text + "DROPCOUNT: dropped 3 CAN frames on 'can0' socket (total drops 3)\n")
    assert [(record["event"], record.get("errors"), record.get("count")) for record in found[1:]] == [
        ("bus_error", ["no_acknowledgement"], 200), ("bus_error", ["bus_off"], None),
        ("loss", ["receive_overflow"], None), ("loss", None, None)]


def test_devices_can_be_chosen():
    rows = hot(rows_of("millswood", 30), lambda time: time > 10) + rows_of("brusa", 30)
    assert [record["device"] for record in events(rows, "brusa")] == ["brusa:1.1"]
    run("events - sech:1.1", stdin=log(rows), status=3)


def test_text_has_dates_and_durations():
    rows = [(time + 1_699_999_000, frame) for time, frame in hot(rows_of("millswood", 300), lambda t: 20 <= t < 145)]
    assert run("events -", stdin=log(rows), env={"TZ": "UTC"}).stdout.splitlines()[2] == (
        "2023-11-14 22:15:45.000  can0  millswood:3   alarm_off  over_temperature (after 2 min 5 s)")


def test_a_log_without_times_keeps_its_order():
    frames = "".join(f"{frame}\n" for _, frame in hot(rows_of("millswood", 30), lambda time: 10 <= time < 20))
    found = records("events -", stdin=frames)
    assert [record["event"] for record in found] == ["appeared", "alarm_on", "alarm_off"]
    assert not any("time" in record or "duration_s" in record for record in found)


def test_a_real_capture_fits_one_screen():
    assert len(run("events", sample("real/valence-8-modules.log")).stdout.splitlines()) <= 24


def test_a_live_bus_is_polled_and_the_polling_is_no_event():
    bus = bench("maxwell:1", "sech:2.1", "at 20s sech:2.1 unplug", "at 30s sech:2.1 plug-in")
    found = [(record["device"], record["event"]) for record in records("events --for 50s", bus)]
    assert [event for device, event in found if device == "maxwell:1"] == ["appeared"]
    assert [event for device, event in found if event != "restart" and device == "sech:2.1"] == [
        "appeared", "silent", "back"]


def test_a_pipe_is_followed_while_it_stays_open():
    with start("events -") as process:
        process.stdin.write(log(hot(rows_of("millswood", 30), lambda time: time >= 29)).encode())
        assert "appeared" in next_line(process.stdout) and "over_temperature" in next_line(process.stdout)
        clock.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0
