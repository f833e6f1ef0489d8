"""A pass needs proof, and a healthy pack gets one."""

import math
import random
import re
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from streams import STREAMS, log, rows_by_message, rows_in, rows_of
from tool import records, run, sample

SECONDS = 80
SEEDS = range(4)
NEEDED = [(family, index) for family, stream in STREAMS.items() for index in range(len(stream.messages))]


def findings(rows, options="", status=1):
    return records(f"check - {options}", stdin=log(rows), status=status)[:-1]


def as_logged(rows, chance):
    """With each moment's delay, and started and ended anywhere."""
    start, end = chance.uniform(0, 10), SECONDS - chance.uniform(4, 10)
    delays = [chance.uniform(0, 0.03) for _ in range(SECONDS * 10 + 1)]
    return [(time + delays[int(time * 10)], frame) for time, frame in rows if start <= time <= end]


def dropped(rows, message, chance):
    return []


def stopped(rows, message, chance):
    end = chance.uniform(25, 45)
    return [row for row in rows if row[0] < end]


def paused(rows, message, chance):
    start = chance.uniform(25, 40)
    return [row for row in rows if not start < row[0] < start + max(5 * message.period, 3)]


def cut(rows, message, chance):
    start = chance.uniform(25, 40)
    end = start + message.period * chance.choice([1, 3, 100])
    keep = chance.randrange(len(message.frames[0].partition("#")[2]) // 2)
    return [(time, re.sub(f"(#(..){{{keep}}}).*", r"\1", frame) if start < time <= end else frame)
            for time, frame in rows]


@pytest.mark.parametrize("family", STREAMS)
def test_a_whole_stream_passes_with_jitter_wherever_it_starts(family):
    for seed in range(25):
        assert findings(as_logged(rows_of(family, SECONDS), random.Random(seed)), status=0) == []


@pytest.mark.parametrize("family", STREAMS)
def test_a_short_log_passes(family):
    for seed in range(10):
        start = random.Random(seed).uniform(0, 10)
        findings([row for row in rows_of(family, 20) if start <= row[0] <= start + 3.2], status=0)


@pytest.mark.parametrize("spoil", [dropped, stopped, paused, cut])
@pytest.mark.parametrize("family, index", NEEDED)
def test_a_stream_with_a_needed_message_spoilt_never_passes(family, index, spoil):
    message = STREAMS[family].messages[index]
    for seed in SEEDS:
        chance = random.Random(f"{family}{index}{seed}")
        by_message = rows_by_message(family, SECONDS)
        by_message[index] = spoil(by_message[index], message, chance)
        text = log(as_logged([row for rows in by_message for row in rows], chance))
        if spoil is dropped and not message.required:
            assert message.name in records("check -", stdin=text)[-1]["not_seen"]
        elif len(by_message) == 1 and spoil in (dropped, stopped):
            # Only another sender shows that the log goes on.
            run("check -", stdin=text + log([(SECONDS, "7E5#00")]), status=3 if spoil is dropped else 1)
        else:
            found = records("check -", stdin=text, status=1)
            assert any(message.name in finding.get("reason", "") for finding in found), (seed, found)


def real_pack():
    return rows_in(sample("real/valence-8-modules.log"))


@pytest.mark.parametrize("pattern, replacement, check", [
    ("^(0C0#.{10})08", r"\g<1>09", "count"),
    ("^0C0#.*", "0C0#FF0A210000070004", "alarm"),
    ("^(0C1#.{12})..", r"\g<1>0F", "alarm"),
])
def test_what_the_real_pack_says_must_add_up(pattern, replacement, check):
    rows = [(time, re.sub(pattern, replacement, frame) if time > 20 else frame) for time, frame in real_pack()]
    assert check in [finding["check"] for finding in findings(rows)]


def test_a_limit_holds_only_over_fresh_values():
    status, summary, cells = rows_by_message("sech", 40)
    findings(status + summary + cells, "--min cell_min_V=2.5", status=0)
    found = findings(status + summary[:10] + cells[:160], "--min cell_min_V=2.5")
    assert "cell_min_V" in [finding.get("key") for finding in found]


def test_a_step_of_the_clock_is_named_and_is_no_silence():
    rows = [(time + 1.7e9 * (time > 20), frame) for time, frame in rows_of("valence", 40)]
    assert [finding["check"] for finding in findings(rows)] == ["clock_step"]


def test_a_live_pack_does_not_hide_a_dead_one_on_another_bus():
    rows = rows_of("sech", 30)
    lines = (log(rows) + log([row for row in rows if row[0] < 5], "can1")).splitlines(True)
    found = records("check - --junit r.xml", stdin="".join(sorted(lines)), status=1)[:-1]
    assert {finding["bus"] for finding in found} == {"can1"}
    names = [case.get("name") for case in xml.parse("r.xml").iter("testcase")]
    assert {"can0 sech:2.10", "can1 sech:2.10"} <= set(names)


def test_the_real_packs_scale_is_proved_by_its_modules():
    pack = sample("real/valence-8-modules.log")
    (reading,) = records("read", pack, "valence:1")[:1]
    # Two modules of four cells at 3.34 V are in series.
    assert (reading["voltage_counts"], reading["voltage_V"]) == (13, 26)
    run("check --min voltage_V=24 --max voltage_V=28", pack, "valence:1")


def paged_dbc(cycle_ms):
    signals = "".join(f' SG_ Cell{n} m{n} : 8|8@1+ (1,0) [0|255] "" Vector__XXX\n' for n in range(4))
    Path("paged.dbc").write_text('VERSION ""\nBO_ 2021 Cells: 2 Vector__XXX\n'
                                 ' SG_ Page M : 0|8@1+ (1,0) [0|255] "" Vector__XXX\n' + signals +
                                 f'BA_DEF_ BO_ "GenMsgCycleTime" INT 0 65535;\n'
                                 f'BA_ "GenMsgCycleTime" BO_ 2021 {cycle_ms};\n')
    return "--dbc paged.dbc --max Cell3=9"


def pages(count, period):
    return [(turn * period, f"7E5#{turn % 4:02X}07") for turn in range(count)]


def test_a_multiplexed_message_is_held_to_its_cycle_time():
    options = paged_dbc(100)
    findings([row for row in pages(100, 0.1) if not 5.05 < row[0] < 5.25], options, status=0)
    paused_for_a_second = [row for row in pages(100, 0.1) if not 5.05 < row[0] < 5.95]
    stopped_after_one_turn = pages(4, 0.1) + [(10, "7E6#00")]
    for rows in (paused_for_a_second, stopped_after_one_turn):
        assert {"silent", "no_data"} == {finding["check"] for finding in findings(rows, options)}
    (reading,) = records("read - --dbc paged.dbc", stdin=log(stopped_after_one_turn))
    assert "Cells" in reading["stale"]


def test_the_pages_of_a_slow_message_may_take_turns_or_come_together():
    findings(pages(6, 20), paged_dbc(20000), status=0)
    findings([(20 * turn + time, frame) for turn in range(5) for time, frame in pages(4, 0.001)],
             paged_dbc(20000), status=0)


CLOCKS = {
    "none": lambda rows: "".join(f"{frame}\n" for _, frame in sorted(rows)),
    "stuck": lambda rows: log((0, frame) for _, frame in sorted(rows)),
    "fast": lambda rows: log((time / 100, frame) for time, frame in rows),
}


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize("family", ["maxwell", "sech", "millswood", "valence", "brusa"])
def test_where_times_tell_nothing_a_message_is_missed_among_its_companions(family, clock):
    status, *others = rows_by_message(family, 20)
    others = [row for rows in others for row in rows]
    run("check -", stdin=CLOCKS[clock](status + others))
    run("check -", stdin=CLOCKS[clock](status[:10] + status[11:] + others))
    for spoilt in ([row for row in status if row[0] < 8], [row for row in status if not 6 < row[0] < 15]):
        found = records("check -", stdin=CLOCKS[clock](spoilt + others), status=1)
        assert any("status" in finding.get("reason", "") for finding in found)


def test_a_clock_that_stands_still_is_not_taken_for_times():
    assert "times" in records("check -", stdin=CLOCKS["stuck"](rows_of("maxwell", 20)))[-1]["not_seen"]


@pytest.mark.parametrize("one, other", [
    ("111#0111D00710195001", "111#01116C0710194001"),
    ("509#00000041C409E204", "509#000000416009B004"),
])
def test_two_modules_at_one_address_are_told_from_one_under_a_pulsed_load(one, other):
    def taking_turns(offset, second):
        return [row for turn in range(15) for row in ((turn, one), (turn + offset, second))]

    assert [finding["check"] for finding in findings(taking_turns(0.2, other))] == ["two_senders"]
    findings(taking_turns(0.5, other), status=0)
    findings(taking_turns(0.2, one), status=0)


def test_evenly_spaced_twins_are_told_by_the_load_steps_that_they_share():
    def rows(volts):
        return [(turn / 2, "509#00000041" + "".join(
            round(scale * volts(turn)).to_bytes(2, "little").hex() for scale in (20, 10))) for turn in range(80)]

    def drop(turn):
        return 1.8 * (turn // 9 % 2)  # 100 A through 18 mOhm

    twins = rows(lambda turn: 100 - 5 * (turn % 2) - drop(turn))
    assert [finding["check"] for finding in findings(twins)] == ["two_senders"]
    findings(rows(lambda turn: 100 - (5 + drop(turn)) * (turn % 2)), status=0)  # pulses of two sizes
    findings(rows(lambda turn: 110 - 5 * (turn % 2) - 0.4 * turn), status=0)  # pulses that discharge it


def test_a_connector_that_drops_out_in_a_rhythm_is_no_second_sender():
    volts = [24000, 23000, 23000] * 3 + [24000] * 3
    rows = [(8 * (turn // 3) + turn % 3, f"1E000003#{value:04X}") for turn, value in enumerate(volts)]
    assert "two_senders" not in run("check - -f millswood", stdin=log(rows), status=1).stdout


def millswood_rounds(sums, totals):
    for turn, (cells, total) in enumerate(zip(sums, totals)):
        cell = f"{round(1000 * cells / 6):04X}"
        frames = [f"1E000003#{round(1000 * total):04X}", "1E030003#211E", "1E040003#01000000",
                  "1E080003#" + 4 * cell, "1E090003#" + 2 * cell]
        yield from ((turn + index / 1000, frame) for index, frame in enumerate(frames))


def ripple(turns, per_radian, volts, phase=0):
    return [22.5 + volts * math.cos(turn / per_radian + phase) for turn in range(turns)]


@pytest.mark.parametrize("sums, totals, checks", [
    (ripple(40, 7, 1.5, 1.5), ripple(40, 7, 1.5), []),
    (ripple(40, 7, 1.5, 1.5), [22.5] * 40, ["cell_sum"]),
    (ripple(90, 4, 0.735, 1.6), ripple(90, 4, 0.735), []),
    (ripple(90, 1.5, 1.2, 2), [volts + 1.5 * (turn > 30) for turn, volts in enumerate(ripple(90, 1.5, 1.2))],
     ["cell_sum"]),
], ids=["half a beat", "stuck total", "three sweeps just past the tolerance", "offset under ripple"])
def test_ripple_that_beats_slowly_is_told_from_a_wrong_total(sums, totals, checks):
    found = findings(list(millswood_rounds(sums, totals)), status=len(checks))
    assert [finding["check"] for finding in found] == checks


def sech_status(count=lambda turn: turn, error_code=lambda turn: 0):
    return [(turn / 2, f"12A#0100A0051918{error_code(turn):02X}{count(turn) % 256:02X}") for turn in range(60)]


@pytest.mark.parametrize("values", [2, 3, 4])
def test_a_live_count_that_goes_round_a_few_values_is_frozen(values):
    found = findings(sech_status(lambda turn: min(turn, 20 + turn % values)))
    assert "frozen" in [finding["check"] for finding in found]


@pytest.mark.parametrize("count", [lambda turn: 250 + turn, lambda turn: 19 * turn, lambda turn: turn % 30],
                         ids=["wraps", "counts every frame", "restarts"])
def test_a_live_count_that_moves_on_is_not_frozen(count):
    findings(sech_status(count), status=0)


def test_an_error_between_two_frames_shows_in_its_code():
    rows = sech_status(error_code=lambda turn: 7 * (turn >= 20))
    (finding,) = findings(rows)
    assert (finding["check"], finding["value"], finding["time"]) == ("alarm", "error", 1010)
    findings(rows, "--ignore-alarm error", status=0)
    findings(sech_status(error_code=lambda turn: 7), status=0)
    findings(sech_status(error_code=lambda turn: 7 * (turn < 20)), status=0)


def maxwell_rows(sections, scale_of_taps=lambda turn: 1):
    """Status and taps of a module with these voltages between its taps, in each turn."""
    def counts(volts):
        return round(20 * volts).to_bytes(2, "little").hex()
    rows = []
    for turn in range(20):
        tap = [sum(sections(turn)[:number]) for number in range(7)]
        rows += [(turn, f"509#00000041{counts(tap[6])}{counts(tap[3])}"),
                 (turn + 0.33, "50A#" + "".join(counts(tap[n] * scale_of_taps(turn)) for n in (5, 4, 2, 1)))]
    return rows


@pytest.mark.parametrize("scale", [0, 0.5, 0.8, 1.2])
def test_taps_that_contradict_the_total_never_pass(scale):
    (finding,) = findings(maxwell_rows(lambda turn: [20] * 6, lambda turn: scale if turn > 10 else 1))
    assert finding["check"] == "cell_sum" and finding["key"].startswith("tap_")


@pytest.mark.parametrize("sections, scale", [
    (lambda turn: [12, 12, 12, 21.5, 21.5, 21.5], lambda turn: 1),
    (lambda turn: [21, 21, 21, 21, 21, 11.5], lambda turn: 1),
    (lambda turn: [1 + turn] * 6, lambda turn: (1.33 + turn) / (1 + turn)),
    (lambda turn: [20] * 6, lambda turn: 0.7 if turn % 5 == 0 else 1),
    (lambda turn: [0.3, 0.3, 0.3, 0.3, 0.3, -1], lambda turn: 1),
], ids=["unequal halves", "one low section", "fast charge", "pulses", "empty"])
def test_taps_that_a_module_can_have_without_an_alarm_pass(sections, scale):
    findings(maxwell_rows(sections, scale), status=0)


def test_a_tap_above_the_total_fails_where_no_document_limits_the_sections():
    def rows(tap_5):
        frames = ["111#3211D00710195001", "411#32814D019B02E803", f"511#32813505{tap_5}D007"]
        return [(turn + index / 100, frame) for turn in range(10) for index, frame in enumerate(frames)]
    findings(rows("8306"), "-f ioxus,module-voltage=48", status=0)
    assert [finding["key"] for finding in findings(rows("6009"), "-f ioxus,module-voltage=48")] == ["tap_5_V"]


def test_the_verdict_says_that_a_device_joined_late():
    early = rows_of("sech", 40)

    def not_seen(start):
        late = [row for row in rows_of("maxwell", 40) if row[0] >= start]
        return records("check -", stdin=log(early + late))[-1]["not_seen"]
    assert "the first 30.0 s of maxwell:1" in not_seen(30)
    assert "maxwell" not in not_seen(1)
