"""apply, check --rack, scan --save-rack, and the files that they read."""

import json
import os
import pty
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tool import ROOT, bench, command, on_path, parse, records, run

SENDING = 'set = { interval = "500ms", mask = 7 }'
# The first bytes of the Maxwell commands that only ask, from chapter 6 of its document.
MAXWELL_QUERIES = {"01", "02", "11", "B1", "B2", "B3"}


def label(number):
    return f"M12530P08360D01{number:02}"


def module(number, address=None, more=""):
    address = number if address is None else address
    return f"maxwell:{address} serial=015E2044{number:02X}00 label={label(number)} {more}"


def running(number, more=""):
    return module(number, more="interval=10 mask=7 " + more)


def rack(devices, *lines, rate=None):
    if isinstance(devices, int):
        devices = [f"maxwell:{number}" for number in range(1, devices + 1)]
    head = ["canvolt-rack = 1", f'bitrate = "{rate}"' if rate else "# any rate", "[[modules]]", f"devices = {devices}"]
    Path("rack.toml").write_text("\n".join([*head, *lines, ""]))
    return "rack.toml"


def scanned(*numbers):
    return "".join(label(number) + "\n" for number in numbers)


def findings(printed):
    return [(record.get("device"), record["check"]) for record in printed if record["message"] == "finding"]


def changes(printed):
    return [(record["device"], record["setting"], record["now"]) for record in printed if record["message"] == "apply"]


def line_of(part):
    return next(line for line in Path("test.bench").read_text().splitlines() if part in line)


def addresses():
    return re.findall(r"(?m)^(?:maxwell|ioxus):\S+", Path("test.bench").read_text())


def sent(trace="trace.log"):
    return [line.split()[2] for line in Path(trace).read_text().splitlines() if line.endswith(" T")]


def maxwell_commands():
    return [frame for frame in sent() if re.match(r"4[89A-F][67EF]#", frame) and frame[4:6] not in MAXWELL_QUERIES]


def test_fresh_modules_get_their_slots_rate_and_settings():
    bus = bench(module(3, 0), module(1, 0), module(2, 0))
    apply = f"apply {bus} {rack(3, SENDING, rate='500k')} --serials - --trace trace.log"
    assert records(apply, stdin=scanned(1, 2, 3))[-1]["passed"]
    assert addresses() == ["maxwell:3", "maxwell:1", "maxwell:2"]
    found = records(f"scan {bus} --bitrate 500k")
    assert [device["label"] for device in found] == scanned(1, 2, 3).split()
    assert "interval=10" in line_of(label(2)) and "mask=7" in line_of(label(2))

    assert changes(records(apply, stdin=scanned(1, 2, 3))) == []
    assert maxwell_commands() == []


@pytest.mark.parametrize("state, settings", [
    ("interval=40 mask=7", 'interval = "2s", mask = 7'),
    ("interval=2 mask=3", 'interval = "100ms", mask = "status,taps"'),
    ("interval=40 mask=7", "")])
def test_a_correct_rack_gets_no_command_however_it_sends(state, settings):
    run(f"apply {bench(module(1, more=state))} {rack(1, f'set = {{ {settings} }}')} --trace trace.log")
    assert maxwell_commands() == []


def test_a_setting_that_cannot_be_read_is_sent_every_time_and_not_seen():
    bus, file = bench(running(1)), rack(1, 'set = { peak-delta-limit = "2V" }')
    for _ in range(2):
        assert changes(records(f"apply {bus} {file}")) == [("maxwell:1", "peak-delta-limit", "2.00V")]
    assert "peak-delta-limit" in records(f"check {bus} --rack {file}")[-1]["not_seen"]


@pytest.mark.parametrize("present, scans, expected, named", [
    ([1, 9], [1, 2], [("maxwell:2", "missing"), ("maxwell:0", "extra")], [2, 9]),
    ([1], [1, 2], [("maxwell:2", "missing")], [2]),
    ([1, 2, 8, 9], [1, 2], [("maxwell:0", "extra")] * 2, [8, 9]),
    ([1, 2], [1, 1], [("maxwell:2", "repeated_serial"), ("maxwell:0", "extra")], [1, 2])])
def test_every_mismatch_is_listed_and_nothing_is_changed(present, scans, expected, named):
    bus = bench(*(module(number, 0) for number in present))
    printed = records(f"apply {bus} {rack(2, SENDING, rate='500k')} --serials -", stdin=scanned(*scans), status=1)
    assert findings(printed) == expected and changes(printed) == []
    assert all(label(number) in str(printed) for number in named)
    assert addresses() == ["maxwell:0"] * len(present) and "500k" not in Path("test.bench").read_text()


def test_a_sixteenth_module_is_listed_although_no_id_is_free():
    bus = bench(*map(module, range(1, 16)), module(16, 0))
    assert findings(records(f"apply {bus} {rack(15)}", status=1)) == [("maxwell:0", "extra")]


def test_used_modules_that_share_an_id_are_told_apart_by_their_labels():
    run(f"apply {bench(module(2, 1), module(1, 1))} {rack(2, SENDING)} --serials -", stdin=scanned(1, 2))
    assert addresses() == ["maxwell:2", "maxwell:1"]


def test_one_spare_needs_no_serials_and_two_do():
    file = rack(3, SENDING, 'firmware = "1.34"', rate="250k")
    run(f"apply {bench(running(1), module(7, 0), running(3))} {file}")
    assert addresses() == ["maxwell:1", "maxwell:2", "maxwell:3"]
    assert "--serials" in run(f"apply {bench(running(1), module(7, 0), module(8, 0))} {file}", status=1).stdout
    assert addresses() == ["maxwell:1", "maxwell:0", "maxwell:0"]


def test_forgotten_serials_are_recorded_as_a_fault_of_the_station():
    run(f"apply {bench(module(1, 0), module(2, 0))} {rack(2)} --record line.jsonl", status=1)
    run(f"apply {bench(module(1), module(2), module(3, 0))} {rack(2)} --record line.jsonl", status=1)
    assert [(line["outcome"], line["cause"]) for line in parse(Path("line.jsonl").read_text())] == [
        ("error", "usage"), ("fail", "extra")]


def test_a_spare_at_another_rate_joins_a_silent_rack_but_not_a_running_one():
    spare, file = module(7, 0, "bitrate=250k"), rack(2, SENDING, rate="500k")
    run(f"apply {bench('bus bitrate=500k', module(1), spare)} {file}")
    assert len(records("scan sim:test.bench --bitrate 500k")) == 2

    [missing, _] = records(f"apply {bench('bus bitrate=500k', running(1), spare)} {file} --trace trace.log", status=1)
    assert missing["check"] == "missing" and "connect it alone" in missing["reason"]
    assert maxwell_commands() == [] and "250k" in line_of(label(7))


def test_nothing_is_sent_while_somebody_talks_at_an_unknown_rate():
    bus = bench(module(1, 0), running(5, "bitrate=125k"))
    assert "another rate" in run(f"apply {bus} {rack(1, rate='500k')} --trace trace.log", status=3).stderr
    assert sent() == []


def test_a_running_rack_keeps_its_interval_through_a_change_of_rate():
    run(f"apply {bench(module(1, more='interval=4 mask=7'))} {rack(1, rate='125k')}")
    assert "interval=4" in line_of(label(1)) and records("scan sim:test.bench --bitrate 125k")


def test_firmware_is_written_only_where_it_differs_and_only_with_consent():
    Path("line").mkdir()
    Path("new.bin").write_bytes(b"\x0c\x94\x4a\x00" * 37 + random.Random(1).randbytes(300) + b"version=1.35")
    subprocess.run("srec_cat new.bin -binary -o line/new.hex -intel".split(), check=True)
    bus = bench(module(1, 0, "flash-kib=32"), running(2, "firmware=1.35"))
    without_image = rack(2, 'firmware = "1.35"')
    assert findings(records(f"apply {bus} {without_image}", status=1)) == [("maxwell:0", "firmware")]
    shutil.move(rack(2, 'firmware = "1.35"', 'image = "new.hex"', 'chip = "at90can32"'), "line")
    assert "--yes" in run(f"apply {bus} line/rack.toml", status=1).stderr
    assert addresses() == ["maxwell:0", "maxwell:2"]
    assert changes(records(f"apply {bus} line/rack.toml --yes")) == [
        ("maxwell:1", "address", "maxwell:1"), ("maxwell:1", "firmware", "1.35")]
    assert changes(records(f"apply {bus} line/rack.toml")) == []


def test_a_dry_run_changes_nothing_and_lists_what_it_can_foresee():
    bus = bench(module(1, more="interval=20 mask=7"), module(2, 0))
    printed = records(f"apply {bus} {rack(2, SENDING)} --serials - --dry-run --trace trace.log", stdin=scanned(1, 2))
    assert sorted(changes(printed)) == [("maxwell:1", "interval", "500ms"), ("maxwell:2", "address", "maxwell:2"),
                                        ("maxwell:2", "interval", "500ms"), ("maxwell:2", "mask", "7")]
    assert not any(record.get("verified") or record.get("passed") for record in printed)
    assert maxwell_commands() == []
    run(f"apply {bus} {rack(3)} --serials - --dry-run", stdin=scanned(1, 2, 3), status=1)


def test_a_dry_run_prints_the_real_runs_commands_up_to_a_change_of_rate():
    apply = f"apply {bench(running(1), running(2))} {rack(2, SENDING, rate='500k')} --trace trace.log"
    dry = run(apply, "--dry-run", "--json")
    assert maxwell_commands() == [] and "the dry run stops here" in dry.stderr
    frames = [record["frame"] for record in parse(dry.stdout) if record["message"] == "would_send"]
    run(apply)
    assert frames == maxwell_commands()[:6]  # for each module: stop sending, the new rate, restart
    assert "stops here" not in run(apply, "--dry-run").stderr


def test_the_power_cycle_for_a_new_rate_also_saves_an_ioxus_rating():
    file = rack(["ioxus:1.2"], "set = { module-voltage = 48 }", rate="250k")
    printed = records(f"apply {bench('faults power-cycle=30s', 'ioxus:1.2 bitrate=125k')} {file}")
    assert changes(printed) == [("ioxus:1.2", "module-voltage", "48V"), ("ioxus:1.2", "bitrate", "250k")]
    assert "not_seen" not in printed[-1]
    assert "power cycle" in records(f"apply {bench('ioxus:1.2')} {file}")[-1]["not_seen"]


def test_ioxus_modules_are_asked_for_one_at_a_time_and_then_for_a_power_cycle():
    bus = bench("faults power-cycle=60s", *(f"ioxus:1.1 serial={n} bitrate=125k plug-in={15 * n}s" for n in (1, 2)))
    file = rack(["ioxus:2.7", "ioxus:2.3"], 'set = { interval = "2s", module-voltage = 48 }', rate="250k")
    asked = run(f"apply {bus} {file}").stderr
    assert re.search(r"slot 1 \(ioxus:2.7\).*slot 2 \(ioxus:2.3\).*off and on", asked, re.S)
    assert addresses() == ["ioxus:2.7", "ioxus:2.3"]

    bus = bench(*(f"ioxus:2.{n} interval=20 module-voltage=48" for n in (7, 3)))
    run(f"apply {bus} {file} --trace trace.log")
    assert [frame for frame in sent() if frame.startswith("02C#")] == []


def test_a_wrong_or_absent_ioxus_module_stops_the_run():
    file = rack(["ioxus:1.2", "ioxus:1.3"], "serials = [5, 6]")
    bus = bench("ioxus:1.1 serial=5", "ioxus:1.1 serial=9 plug-in=10s")
    assert findings(records(f"apply {bus} {file}", status=1)) == [("ioxus:1.1", "serial")]
    assert addresses() == ["ioxus:1.2", "ioxus:1.1"]
    bus = bench("ioxus:1.2 serial=5")
    assert findings(records(f"apply {bus} {file} --for 5s", status=1)) == [("ioxus:1.3", "missing")]


def test_other_families_get_what_can_be_set_and_are_verified_in_the_rest():
    bus = bench("sech:2.9 serial=4710", "millswood:3", "valence:1 modules=2")
    file = rack(["sech:2.9"], "serials = [4710]", 'set = { automatic = "on", cycle = "200ms" }',
                "[[modules]]", 'devices = ["millswood:3"]', "set = { balancing = true }",
                "[[modules]]", 'devices = ["valence:1"]', 'firmware = "4.3"')
    assert changes(records(f"apply {bus} {file}")) == [
        ("sech:2.9", "automatic", "on"), ("sech:2.9", "cycle", "200ms"), ("millswood:3", "balancing", "on")]
    assert changes(records(f"apply {bus} {file}")) == []
    bus = bench("sech:2.8 serial=4710", "millswood:3", "valence:1 modules=2 firmware=4.2")
    printed = records(f"apply {bus} {file}", status=1)
    assert findings(printed) == [("sech:2.8", "address"), ("valence:1", "firmware")] and changes(printed) == []


@pytest.mark.parametrize("second, expected", [
    (running(2), []),
    ("", [("maxwell:2", "missing")]),
    (module(9, 2, "interval=10 mask=7"), [("maxwell:2", "serial")]),
    (module(2, 4, "interval=10 mask=7"), [("maxwell:4", "address")]),
    (running(2) + "\nmillswood:3", [("millswood:3", "extra")]),
    (module(2, more="interval=4 mask=7"), [("maxwell:2", "setting")]),
    (running(2, "firmware=1.33"), [("maxwell:2", "firmware")]),
    (running(2, "voltage=70"), [("maxwell:2", "limit")])])
def test_check_passes_only_the_exact_rack_on_a_bus_and_in_its_trace(second, expected):
    file = rack(2, SENDING, f"serials = {scanned(1, 2).split()}", 'firmware = "1.34"', "min = { voltage_V = 75 }")
    status = 1 if expected else 0
    live = records(f"check {bench(running(1), second)} --rack {file} --for 3s --trace trace.log", status=status)
    assert findings(live) == expected and maxwell_commands() == []
    assert findings(records(f"check trace.log --rack {file}", status=status)) == expected


def test_a_check_of_one_family_says_that_it_cannot_see_extras_of_the_others():
    assert "-f" in records(f"check {bench(running(1), 'sech:2.9')} --rack {rack(1)} -f maxwell")[-1]["not_seen"]


def test_limits_and_ignored_alarms_belong_to_their_group():
    file = rack(1, 'ignore-alarms = ["service_request"]', "max = { voltage_V = 90 }",
                "[[modules]]", 'devices = ["maxwell:2"]')
    bus = bench(running(1, "voltage=80 alarm=service_request"), running(2, "voltage=100 alarm=service_request"))
    assert {device for device, _ in findings(records(f"check {bus} --rack {file}", status=1))} == {"maxwell:2"}


def test_check_reports_a_wrong_bit_rate_and_leaves_the_link_alone():
    printed = records(f"check {bench(running(1))} --rack {rack(1, rate='500k')}", status=1)
    assert findings(printed) == [("maxwell:1", "bitrate")] and "500k" not in Path("test.bench").read_text()


def test_a_log_that_lacks_the_labels_says_so_and_is_held_to_the_files_interval():
    run(f"log {bench(module(1, more='interval=60 mask=7'))} --for 30s -o slow.log")
    file = rack(1, 'set = { interval = "3s", mask = 7 }', f"serials = {[label(1)]}", rate="250k")
    not_seen = records(f"check slow.log --rack {file}")[-1]["not_seen"]
    assert "serial" in not_seen and "bit rate" in not_seen
    assert ("maxwell:1", "silent") in findings(records(f"check slow.log --rack {rack(1, SENDING)}", status=1))


def test_a_saved_rack_passes_and_notices_a_change():
    devices = [running(1), module(3), "ioxus:1.1 interval=5", "ioxus:1.50 module-voltage=48",
               "sech:2.9 automatic=30 cycle=20", "millswood:3", "valence:1 modules=4", "brusa:1.1"]
    run(f"scan {bench(*devices)} --save-rack saved.toml")
    assert records("check sim:test.bench --rack saved.toml")[-1]["devices"] == 12
    assert changes(records("apply sim:test.bench saved.toml")) == []
    run(f"check {bench(module(9, 1, 'interval=10 mask=7'), *devices[1:])} --rack saved.toml", status=1)
    assert "no address" in run(f"scan {bench(module(1, 0))} --save-rack other.toml", status=1).stderr
    assert not Path("other.toml").exists()


@pytest.mark.parametrize("device, line, words", [
    ("maxwell:1", 'serial = ["015E20440100"]', "no key 'serial'"),
    ("maxwell:1", 'serials = ["015E20440100", "015E20440200"]', "1 device and 2 serials"),
    ("maxwell:1", 'serials = ["M125"]', "not a maxwell serial"),
    ("maxwell:1", "firmware = 1.30", "in quotes"),
    ("maxwell:1", 'image = "new.hex"', "firmware"),
    ("maxwell:1", 'chip = "z80"', "at90can128"),
    ("maxwell:1", 'set = { interval = "70ms" }', "50ms and 100ms"),
    ("maxwell:1", "set = { interval = 500ms }", "needs quotes"),
    ("maxwell:1", "set = { calibrate-tap = 1 }", "only configuration"),
    ("maxwell:1", 'set = { Calibration_Key = "010203" }', "only configuration"),
    ("valence:1", 'set = { mode = "drive" }', "only configuration"),
    ("valence:1", 'set.insulation = "measure"', "only configuration"),
    ("sech:2.9", 'set = { automatic = false, cycle = "1s" }', "no sense"),
    ("maxwell:1", "min = { volts = 100 }", "no value 'volts'"),
    ("maxwell:1", "max = { voltage_V = nan }", "not a limit"),
    ("maxwell:1", 'ignore-alarms = ["lowvoltage"]', "no alarm"),
    ("maxwell:1", 'bitrate = "500k"', "above the first"),
    ("maxwell:1", "[!", "not valid TOML")])
def test_a_mistake_in_the_file_is_refused_with_its_line(device, line, words):
    error = run(f"apply sim {rack([device], line)} --trace trace.log", status=2).stderr
    assert "rack.toml:5: " in error and words in error
    assert not Path("trace.log").exists()


@pytest.mark.parametrize("devices", [[], ["maxwell"], ["maxwell:0"], ["maxwell:16"], ["maxwell:1", "maxwell:1"],
                                     ["maxwell:1", "sech:2.9"], ["maxwell@015E20440100"]])
def test_a_device_that_is_no_slot_is_refused(devices):
    assert "rack.toml:4: " in run(f"check sim --rack {rack(devices)}", status=2).stderr


def test_a_key_of_endless_depth_is_refused():
    for depth in (8000, 100_000):
        run(f"check sim --rack {rack(1, 'a' + '.a' * depth + ' = 1')}", status=2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_from_windows_give_the_same_result(encoding):
    file = Path(rack(2, "# Prüfstand"))
    file.write_bytes(file.read_text().replace("\n", "\r\n").encode(encoding))
    Path("serials.txt").write_bytes(f' {label(2).lower()}\t\r\n\r\n"{label(1)}";\r\n'.encode(encoding))
    run(f"apply {bench(module(1, 0), module(2, 0))} {file} --serials serials.txt")
    assert addresses() == ["maxwell:2", "maxwell:1"]


@pytest.mark.parametrize("typed, words", [
    (scanned(1), ":1: the list has 1 serial"), (scanned(1, 2, 3, 4), ":3: the list has 4"),
    (scanned(1) + "M1253\n", ":2: 'M1253'")])
def test_a_wrong_list_of_serials_is_refused_with_its_line(typed, words):
    assert words in run(f"apply sim {rack(2)} --serials -", stdin=typed, status=2).stderr


def test_on_a_terminal_it_asks_for_each_label_and_shows_its_progress():
    ours, theirs = pty.openpty()
    os.write(ours, scanned(2, 1).replace("\n", "\r").encode())
    words = command(f"apply {bench(module(1, 0), module(2, 0))} {rack(2)} --serials -")
    subprocess.run(words, stdin=theirs, stderr=theirs, stdout=subprocess.DEVNULL, timeout=60, check=True)
    shown = os.read(ours, 1 << 16).decode()
    assert "slot 2 (maxwell:2)" in shown and "checking the rack" in shown
    assert addresses() == ["maxwell:2", "maxwell:1"]


def test_the_example_station_passes_a_good_rack_and_the_manuals_command_gives_the_yield():
    example = ROOT / "man" / "examples" / "station"
    good = (example / "rehearsal.bench").read_text()
    for number, content, status in [("R1", good, 0), ("R2", good.replace("D0104", "D0199"), 1),
                                    ("R3", good + "at 40s maxwell temperature=50\n", 1)]:
        Path(f"{number}.bench").write_text(content)
        done = subprocess.run([example / "station.sh", f"sim:{number}.bench", number], env=on_path(), timeout=120,
                              input=(example / "labels.txt").read_text(), capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
    assert [(line["command"], line["cause"]) for line in parse(Path("shift.jsonl").read_text())] == [
        ("apply", None), ("wait", None), ("check", None), ("apply", "extra"),
        ("apply", None), ("wait", None), ("check", "limit")]
    page = (ROOT / "man" / "canvolt-apply.1.scd").read_text().replace("\\_", "_").replace("++\n", "\n")
    printed = subprocess.check_output(re.search(r"jq -s .*?shift.jsonl", page, re.S)[0], shell=True)
    assert json.loads(printed) == {"racks": 3, "good": 1}
