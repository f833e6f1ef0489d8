import csv
import io
import json
import os
import pty
import re
import subprocess

import pytest

from tool import command, next_line, records, run, sample, start

INFO = "(1700000000.250000) can0 0C1#1AD87F2C01960E00\n"
CURRENTS = "(1700000000.251000) can0 46A#0100FC26FC25\n"
CELLS = "(1700000000.252000) can0 1E080003#0F500F520F4E0F51\n"


def test_json_is_as_designed():
    lines = run("decode --json -f valence,voltage-scale=2", stdin=INFO + CURRENTS).stdout.splitlines()
    assert lines[0].startswith('{"time":1700000000.250000,"bus":"can0","id":"0C1","device":"valence:1",'
                               '"message":"info","voltage_V":52,"current_A":-40,')
    assert lines[2] == ('{"time":1700000000.251000,"bus":"can0","id":"46A","device":"valence:1.2",'
                        '"message":"current","current_A":-9.87}')


def test_time_and_bus_are_left_out_where_the_input_has_none():
    assert records("decode -f valence", stdin="440#00010000") == [{
        "id": "440", "device": "valence:1", "message": "mode_request", "request": True, "mode": "charge",
        "measure_insulation": False}]


def test_csv_is_long():
    assert run("decode --csv -f valence", stdin=CURRENTS).stdout.splitlines() == [
        "time,bus,device,message,signal,value,unit",
        "1700000000.251000,can0,valence:1.1,current,current_A,-9.86,A",
        "1700000000.251000,can0,valence:1.2,current,current_A,-9.87,A"]


def test_headings_stay_right_in_a_long_log_of_many_buses_and_devices():
    buses = ["can0", "can1", "a-bus-with-a-name-that-is-long"]
    frames = [(bus, bms) for _ in range(400) for bus in buses for bms in (1, 2)]
    # All on one identifier, where the first byte names the BMS.
    log = "".join(f"({n / 100:.6f}) {bus} 46A#{bms:02X}00FC26FC25\n" for n, (bus, bms) in enumerate(frames))
    expected = [(bus, f"valence:{bms}.{module}", "current") for bus, bms in frames for module in (1, 2)]
    as_json = records("decode -f valence", stdin=log)
    as_csv = csv.DictReader(io.StringIO(run("decode --csv -f valence", stdin=log).stdout))
    for printed in (as_json, as_csv):
        assert [(row["bus"], row["device"], row["message"]) for row in printed] == expected


def test_text_is_aligned_and_plain_off_a_terminal():
    lines = run("decode -f valence -f millswood", stdin=CURRENTS + CELLS).stdout.splitlines()
    assert lines[0].split() == ["1700000000.251000", "can0", "46A", "valence:1.1", "current", "current_A=-9.86"]
    assert lines[0].index("current_A") == lines[2].index("cell_1_V")


@pytest.mark.parametrize("no_color, coloured", [("", True), ("1", False)])
def test_colour_on_a_terminal_unless_refused(no_color, coloured):
    ours, theirs = pty.openpty()
    subprocess.run(command("decode"), input=CELLS.encode(), stdout=theirs, check=True,
                   env={**os.environ, "NO_COLOR": no_color, "TERM": "xterm"})
    assert (b"\x1b[" in os.read(ours, 4096)) == coloured


def test_bytes_from_the_bus_are_harmless():
    hostile = 'a"b\\ 180#22222201223D312C\n=1+1 180#22222201221B5B41\ncan0 180#2222220122225C27\n'
    assert [r["customer_code"] for r in records("decode -f valence", stdin=hostile)] == ["=1,", "1B5B41", "\"\\'"]
    assert "\x1b" not in run("decode -f valence", stdin=hostile).stdout
    rows = list(csv.reader(io.StringIO(run("decode --csv -f valence", stdin=hostile).stdout)))
    assert {len(row) for row in rows} == {7}
    assert not any(cell.startswith("=") for row in rows for cell in row)


def test_selection():
    log = INFO + CURRENTS + CELLS
    assert [r["device"] for r in records("decode --device valence:1.2 -d millswood", stdin=log * 2)] == [
        "valence:1.2", "millswood:3"] * 2
    assert {r["message"] for r in records("decode --message INFO,cells", stdin=log * 2)} == {"info", "cells"}
    assert "no record matches" in run("decode --message celsl", stdin=log).stderr


def test_a_device_named_by_serial_is_followed_once_it_states_it():
    log = "72A#0A012A0067120000\n12A#0100A00519180007\n12B#0100A00519180007\n"
    assert [r["message"] for r in records("decode -f sech -d sech@4711", stdin=log)] == ["get_id", "status"]


def test_changes_prints_only_what_changed():
    log = "12A#0100A00519180007\n12A#0100A00519180008\n12A#0100A10519180009\n"
    assert records("decode --changes", stdin=log)[1:] == [
        {"id": "12A", "device": "sech:2.10", "message": "status", "voltage_V": 144.1, "live_count": 9}]


def test_undecoded_frames_are_counted_with_the_family_that_would_fit():
    result = run("decode", stdin=INFO + "7DF#0201\n")
    assert result.stdout == ""
    assert "2 of 2 frames not decoded; 1 would fit -f valence" in result.stderr
    assert "would fit -f millswood" in run("decode -f sech", stdin=CELLS).stderr
    assert records("decode --all", stdin="7DF#0201\n") == [{"id": "7DF", "message": "unknown", "data": "0201"}]


def test_damage_is_reported_and_strict_fails(tmp_path):
    (tmp_path / "a.log").write_text(CELLS + "(1700000000.3) can0 1E080003#0F5\n" + CELLS)
    result = run("decode a.log a.log")
    assert "a.log:2: " in result.stderr
    assert len(result.stdout.splitlines()) == 4
    assert len(run("decode --strict a.log", status=1).stdout.splitlines()) == 2


@pytest.mark.parametrize("line, status, words", [
    ("decode missing.log", 4, "missing.log"),
    ("decode .", 4, "Is a directory"),
    ("decode -f tesla", 2, "maxwell, ioxus"),
    ("decode -f valence,voltage-scale=5", 2, "from 1 to 4"),
    ("decode -f valence,scale=2", 2, "voltage-scale"),
    ("decode -d sech:2", 2, "string.module"),
    ("decode -d brusa@1", 2, "no serial"),
    ("decode --json --csv", 2, "--json"),
    ("decode --jsno", 2, "--jsno"),
    ("decdoe", 2, "not a subcommand"),
])
def test_errors_are_one_line_with_the_cause(line, status, words):
    error = run(line, status=status).stderr
    assert error.startswith("canvolt: ") and error.count("\n") == 1 and words in error


def test_input_that_is_no_log():
    assert "not a CAN log" in run("decode", stdin=b"\x7fELF" + bytes(range(256)) * 9, status=4).stderr


def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full:
        result = subprocess.run(command("decode"), input=CELLS, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 4 and "No space" in result.stderr


@pytest.mark.parametrize("encode", [
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.encode("utf-16-be"),
    lambda text: text.encode("utf-32"),
    lambda text: text.lower().encode(),
    lambda text: text.replace(" ", "\t").encode(),
    lambda text: text.replace(" ", "\u00a0").encode(),
    lambda text: ("Prüfstand 7\n" + text.replace(" ", "\u00a0")).encode("cp1252"),
    lambda text: ("me@bench:~$ candump -L can0\n" + text + "^C\nme@bench:~$ ").encode(),
])
def test_a_log_as_people_save_it(encode):
    log = (INFO + CURRENTS + CELLS) * 2
    assert records("decode --strict", stdin=encode(log)) == records("decode", stdin=log) != []


def test_a_pipe_shows_each_frame_at_once_and_ends_quietly_when_closed():
    with start("decode --json") as process:
        process.stdin.write(INFO.encode() + CELLS.encode())
        assert json.loads(next_line(process.stdout))["device"] == "millswood:3"
        process.stdout.close()
        process.stdin.write(CELLS.encode())
        assert process.wait(30) == 0
        assert process.stderr.read() == b""


def test_a_held_frame_is_let_go_while_the_pipe_stays_open():
    with start("decode --json --all") as process:
        process.stdin.write(INFO.encode())
        assert json.loads(next_line(process.stdout))["message"] == "unknown"


def test_the_real_valence_capture():
    result = run("decode --json --all -f valence,voltage-scale=2", sample("real/valence-8-modules.log"))
    assert "630 of 1997 frames" in result.stderr
    info = next(r for r in map(json.loads, result.stdout.splitlines()) if r["message"] == "info")
    assert (info["voltage_V"], info["current_A"]) == (26, 116)


@pytest.mark.parametrize("name, family", [("valence-8-modules.log", "valence"), ("brusa-nlg5-idle.txt", "brusa")])
def test_detection_loses_nothing_of_a_real_capture(name, family):
    path = sample(f"real/{name}")
    assert records("decode", path) == records(f"decode -f {family}", path) != []


def test_a_car_gives_no_record_wherever_its_log_starts():
    lines = sample("real/foreign-car.log").read_text().splitlines(keepends=True)
    for first in range(0, len(lines), 500):
        assert records("decode", stdin="".join(lines[first:])) == []


def test_a_pack_is_found_among_a_cars_frames():
    car = sample("real/foreign-car.log").read_text().replace("vcan0", "can0").splitlines(keepends=True)
    car = [line for line in car if not re.search(r" (26A|27[8A]|35.|3[6-9AB].|66A|67D)#", line)]  # the pack's own
    pack = sample("real/valence-8-modules.log").read_text()
    mixed = "".join(line + "".join(car[6 * n:6 * n + 6]) for n, line in enumerate(pack.splitlines(keepends=True)))
    assert records("decode", stdin=mixed) == records("decode", stdin=pack)


def test_every_form_of_candump_gives_the_same_values():
    folder = sample("candump-forms")
    expected = records("decode --all", folder / "bare.txt")
    assert len(expected) == 12 and expected[1]["current_A"] == -40
    for path in folder.iterdir():
        found = records("decode --all --strict", path, env={"TZ": "UTC"})
        assert [{k: v for k, v in r.items() if k not in ("time", "bus")} for r in found] == expected, path.name
        assert found[-1].get("time") in (None, 1797853305.101561, 0.556121), path.name
