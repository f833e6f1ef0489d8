"""scan, read and the commissioning subcommands, on the simulated bench."""

import os
import pty
import signal
import subprocess
from pathlib import Path

import pytest

from tool import DATA, bench, command, next_line, parse, records, run, sample, start


def test_scan_shows_all_six_families():
    found = records("scan sim")
    assert {r["device"].split(":")[0] for r in found} == {"maxwell", "ioxus", "sech", "millswood", "valence", "brusa"}
    assert {"bus": "sim", "device": "sech:2.10", "message": "found", "state": "ok", "serial": "4711",
            "firmware": "1.4"} in found


@pytest.mark.parametrize("family, devices", [
    ("maxwell", ["maxwell:0", "maxwell:1", "maxwell:3"]), ("ioxus", ["ioxus:1.1", "ioxus:1.50"]),
    ("sech", ["sech:2.9", "sech:2.10"]), ("brusa", ["brusa:1.1"])])
def test_naming_a_family_makes_no_devices_out_of_the_others_frames(family, devices):
    assert [record["device"] for record in records("scan sim -f", family)] == devices


def test_naming_a_family_keeps_a_log_of_another_empty():
    run("scan -f sech", sample("real/valence-8-modules.log"), status=3)


def test_scan_and_read_of_a_real_capture():
    path = sample("real/valence-8-modules.log")
    assert [r["device"] for r in records("scan", path)] == ["valence:1"] + [f"valence:1.{n}" for n in range(1, 9)]
    last = [line for line in path.read_text().splitlines() if " 35F#" in line][-1]
    assert records("read", path, "valence:1.8")[0]["cell_4_V"] == int(last[-4:], 16) / 1000


def test_nothing_found_exits_3_with_what_to_check():
    assert "wiring" in run("scan", bench(), status=3).stderr
    assert "wiring" in run("scan -f sech", bench("maxwell:1"), status=3).stderr
    assert "sech:9.9" in run("read sim sech:9.9", status=3).stderr


def test_a_missing_interface_is_explained():
    assert "nosuchcan0 is not a CAN interface" in run("scan nosuchcan0", status=4).stderr


def test_read_by_serial_gives_every_cell():
    [reading] = records("read sim sech@4711")
    cells = [reading[f"cell_{n}_V"] for n in range(1, 49)]
    assert sum(cells) == pytest.approx(reading["voltage_V"], abs=0.1)
    assert cells.index(min(cells)) + 1 == reading["lowest_cell"] == 17


def test_cells_that_a_module_does_not_measure_are_null():
    frames = "12A#0000C80019180001\n22A#0000000000000101\n42A#0001000000000000\n"  # 20.0 V, state bit 0 clear
    [reading] = records("read - -f sech", stdin=frames)
    assert reading["voltage_V"] == 20 and "cell_spread_V" not in reading
    assert [reading[key] for key in ["cell_1_V", "cell_max_V", "lowest_cell"]] == [None] * 3
    _, summary, cells = records("decode -f sech", stdin=frames)
    assert (summary["cell_max_V"], cells["cell_1_V"]) == (None, None)


def test_a_shared_address_gives_no_values():
    result = run("read --json", bench("sech:1.1 serial=1", "sech:1.1 serial=2"), "sech:1.1", status=1)
    assert [(r["state"], "voltage_V" in r) for r in parse(result.stdout)] == [("duplicate", False)] * 2


def test_a_bench_file_is_created_and_keeps_its_state():
    [change] = records("set-id sim:new.bench maxwell@015E20440900 5")
    assert (change["was"], change["now"], change["verified"]) == ("maxwell:0", "maxwell:5", True)
    assert records("read sim:new.bench maxwell:5")[0]["serial"] == "015E20440900"


def test_a_bench_file_of_format_1_still_opens():
    Path("old.bench").write_bytes((DATA / "format-1.bench").read_bytes())
    assert [r["device"] for r in records("scan sim:old.bench")] == [
        "maxwell:4", "ioxus:2.7", "sech:2.9", "millswood:3", "valence:1", "valence:1.1", "brusa:1.1"]


def test_a_bad_bench_file_is_named_and_left_alone():
    bus = bench("sech:1.1 serial=x")
    before = Path("test.bench").read_text()
    assert "test.bench:2: serial cannot be 'x'" in run("scan", bus, status=4).stderr
    assert Path("test.bench").read_text() == before


def test_a_stored_rate_takes_effect_at_a_power_cycle():
    bus = bench("ioxus:1.1")
    assert records("set-baud", bus, "ioxus", "500k")[0]["verified"] is False
    run("sim --power-cycle", bus)
    run("scan", bus, status=3)
    assert "runs at 500k" in run("scan --bitrate auto", bus).stderr


@pytest.mark.parametrize("line", ["set-id {} ioxus:1.1 2.9", "set {} maxwell:1 interval=1s mask=7", "scan {}",
                                  "reset {} sech:2.9", "unlock {} ioxus:1.50 --level 2", "read {} sech:2.10"])
def test_a_trace_plays_the_devices_side(line):
    def steady(found):
        # A log does not show which questions were left out, so only a live scan has "blocks".
        return [{key: value for key, value in record.items() if key not in ("time", "blocks")} for record in found]
    live = records(line.format("sim"), "--trace", "session.log")
    assert steady(records(line.format("session.log"))) == steady(live)


def test_a_request_that_was_never_recorded_gets_no_answer():
    run("set-id sim ioxus:1.1 1.9 --trace session.log")
    run("set-id session.log ioxus:1.1 1.8", status=3)
    assert "not decoded" not in run("decode session.log").stderr
    assert "which this run reads" in run("unlock session.log ioxus:1.1 --trace session.log", status=2).stderr


def test_a_plan_from_a_spreadsheet_swaps_once_however_often_it_runs():
    bus = bench("ioxus:1.2 serial=2", "ioxus:1.3 serial=3")
    plan = "Rack 7\r\n\r\nDevice;New;Note\r\nioxus:1.2;1.3;x\r\nIOXUS:1.3;1.2\r\n"
    Path("plan.csv").write_bytes(plan.encode("utf-16"))
    for _ in range(2):
        run("set-id --plan plan.csv", bus)
        assert [(r["device"], r["serial"]) for r in records("scan", bus)] == [("ioxus:1.2", "3"), ("ioxus:1.3", "2")]


def test_a_dry_run_prints_frames_and_changes_nothing():
    bus = bench("maxwell:1 serial=015E20440700")
    would_send, change = records("set-id -n", bus, "maxwell:1", "2")
    assert (would_send["frame"], change["verified"]) == ("487#0C015E2044070002", False)
    assert records("scan", bus)[0]["device"] == "maxwell:1"


@pytest.mark.parametrize("line, status", [("read {} ioxus:1.1", 3), ("set-id {} ioxus:1.1 1.7", 3),
                                          ("scan {} -f ioxus", 3), ("scan {},700:700", 0)])
def test_a_bystander_is_named_and_keeps_sending(line, status):
    bus = bench("sech:1.2 automatic=2 cycle=900", "ioxus:1.1")
    assert "which sech:1.2 uses" in run(line.format(bus), status=status).stderr
    assert "sech:1.2 automatic=2 cycle=900\n" in Path("test.bench").read_text()


def test_set_without_a_key_lists_keys_ranges_and_values():
    listed = {r["setting"]: r for r in records("set sim ioxus:1.50")}
    assert listed["module-voltage"]["now"] == "48V" and listed["sample-interval"]["now"] is None
    assert "steps of 100ms" in listed["interval"]["range"]


@pytest.mark.parametrize("line, status, words", [
    ("set-id can9 sech:1.1 1.2", 5, "ESM Configuration"),
    ("set-baud can9 millswood 500k", 5, "USB"),
    ("set-id can9 valence:1 2", 5, "vendor"),
    ("reset can9 ioxus", 5, "power"),
    ("reset can9 sech --factory", 5, "--bootloader"),
    ("set-baud can9 maxwell 1M", 1, "125k, 250k, 500k"),
    ("set can9 maxwell interval=500", 2, "500ms"),
    ("set can9 maxwell colour=red", 2, "interval, mask"),
    ("set-id can9 maxwell:1 16", 2, "0 to 15"),
    ("set-id can9 maxwell:1 ''", 2, "NEW is empty"),
    ("set sim valence:1 mode=drive --for 1s", 1, "--yes"),
    ("reset sim maxwell:1 --factory", 1, "--yes"),
])
def test_refusals(line, status, words):
    assert words in run(line, status=status).stderr


@pytest.mark.parametrize("answer, status", [(b"y\n", 0), (b"\n", 1)])
def test_a_terminal_is_asked(answer, status):
    ours, theirs = pty.openpty()
    os.write(ours, answer)
    result = subprocess.run(command("reset sim maxwell:1 --factory"), stdin=theirs, capture_output=True)
    assert result.returncode == status and b"[y/N]" in result.stderr


def test_ctrl_c_ends_the_production_loop_and_a_second_process_waits_for_the_bench():
    bus = bench("ioxus:1.1")
    with start("set-id --next --json", bus, "ioxus") as loop:
        assert '"now":"ioxus:1.2"' in next_line(loop.stdout)
        with start("scan", bus) as second:
            assert f"held by process {loop.pid}" in next_line(second.stderr)
            loop.send_signal(signal.SIGINT)
            assert loop.wait(30) == 0
            assert "ioxus:1.2" in next_line(second.stdout)


@pytest.mark.parametrize("moved", ["", "extended=on"])
def test_a_moved_family_is_guarded_on_both_sets_of_identifiers(moved):
    bus = bench("ioxus:1.1", "ioxus:2.1", f"sech:1.2 automatic=30 cycle=1000 {moved}")
    found = [record["device"] for record in records(f"scan {bus} -f ioxus -f sech,extended")]
    assert found == (["ioxus:1.1", "ioxus:2.1", "sech:1.2"] if moved else ["ioxus:2.1"])
    assert "cycle=1000" in Path("test.bench").read_text()


def test_the_first_scan_has_nothing_to_warn_of():
    result = run("scan sim --json")
    assert result.stderr == ""
    assert [(record["device"], record["blocks"]) for record in parse(result.stdout) if "blocks" in record] == [
        ("valence:1", "ioxus on 0C2")]
    assert "ioxus on 012" in run("scan", bench("sech:1.2")).stderr, "a fresh ioxus module is in group 1"


def test_a_reading_starts_with_its_alarms_and_ends_with_its_identity():
    keys = list(records("read sim sech:2.10")[0])
    assert keys[keys.index("message") + 1:][:2] == ["alarms", "voltage_V"] and keys[-2:] == ["serial", "firmware"]
