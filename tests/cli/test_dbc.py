"""canmatrix decodes with the exported file, and must agree with decode."""

import random
from collections import defaultdict

import canmatrix
import canmatrix.formats
import pytest

from tool import records, run, sample


def compare(options, lines):
    """Returns the comments of the signals that were compared."""
    matrix = canmatrix.formats.loadp_flat("out.dbc")
    by_id = {frame.arbitration_id.id: frame for frame in matrix.frames}
    log = "".join(f"({n}.0) can0 {line}\n" for n, line in enumerate(lines))
    ours = defaultdict(dict)
    for record in records(f"decode {options}", stdin=log):
        ours[int(record["time"])][record["device"], record["message"]] = record
    compared = set()
    for n, line in enumerate(lines):
        identifier, data = line.split("#")
        frame, data = by_id.get(int(identifier, 16)), bytes.fromhex(data)
        if frame is None or not ours[n]:
            continue
        for decoded in frame.decode(data.ljust(frame.size, b"\0")).values():
            device, message, key, *flag = (decoded.signal.comment or "- - -").split()
            record = ours[n].get((device, message), {})
            if key == "sanity_error":
                key, flag = "alarms", [key]
            if key not in record:
                continue  # a short frame, or a value that holds in one mode only
            value, name = record.get(f"suspect_{key}", record[key]), decoded.signal.values.get(decoded.raw_value)
            if flag:
                assert (flag[0] in map(str, value)) == bool(decoded.raw_value), line
            elif value is None or isinstance(value, str):
                assert (value or "no_sensor") == (name or f"unknown_{decoded.raw_value}"), line
            elif isinstance(value, bool):
                assert value == bool(decoded.raw_value), line
            else:
                assert value == pytest.approx(float(decoded.phys_value), abs=float(decoded.signal.factor) / 5), line
            compared.add(decoded.signal.comment)
    return compared


@pytest.mark.parametrize("options, devices", [
    ("-f maxwell", "maxwell:3"),
    ("-f maxwell,byte-order=big,extended,ucm-node=0x1235", "maxwell:15"),
    ("-f ioxus,module-voltage=48", "ioxus:2.7 ioxus:2.50"),
    ("-f ioxus,byte-order=big", "ioxus:0.1"),
    ("-f sech,offset=0x800,extended", "sech:2.10"),
    ("-f millswood", "millswood:3"),
    ("-f valence,voltage-scale=3", "valence:2.1 valence:2.55 valence:4.2"),
    ("-f valence", "valence:3"),
    ("-f brusa", "brusa"),
])
def test_random_frames_of_every_exported_signal(options, devices):
    run(f"dbc -o out.dbc {options} {devices}")
    chance = random.Random(1)
    lines, exported = [], set()
    for frame in canmatrix.formats.loadp_flat("out.dbc").frames:
        selector = frame.signal_by_name("selector")
        exported |= {signal.comment for signal in frame.signals if signal is not selector}
        identifier = f"{frame.arbitration_id.id:0{8 if frame.arbitration_id.extended else 3}X}"
        for value in {signal.mux_val for signal in frame.signals if signal.mux_val is not None} or {None}:
            for round_number in range(24):
                data = bytearray(chance.randbytes(frame.size))
                if "ioxus" in options and identifier[0] != "0":
                    data[1] = [0, 0x10, 0x20, 0x30, 0x80, 0x80][int(identifier[0])] | int(identifier[1], 16)
                    data[4] = 0x11 if identifier[0] == "2" else data[4]  # a code that leaves the scale as it is
                elif "sech" in options and round_number % 2 and frame.size == 8:
                    data[1] = round_number // 2 % 2  # fixed in the status and in the cells
                word = int.from_bytes(data, "little")
                if value is not None:
                    word = word >> selector.size << selector.size | value
                size = 7 if "maxwell" in options and identifier[-1] in "6E" and value != 0xE0 else frame.size
                lines.append(f"{identifier}#{word.to_bytes(frame.size, 'little')[:size].hex()}")
    assert exported and compare(options, lines) == exported


@pytest.mark.parametrize("name, least", [("valence-8-modules.log", 130), ("brusa-nlg5-idle.txt", 70)])
def test_real_captures(name, least):
    path = sample(f"real/{name}")
    run("dbc -o out.dbc --scan", path)
    assert len(compare("", [line.split()[2] for line in run("log", path).stdout.splitlines()])) > least


def test_a_scan_learns_the_scale_and_comments_name_what_is_left_out():
    text = run("dbc --scan sim").stdout
    assert "module_50_voltage_V m50 : 16|16@1+ (0.02408,0)" in text
    assert "charge_limit_A, whose low byte is byte 5 and high byte is byte 7" in text
    assert "left out" in run("dbc maxwell:2 ioxus:1.1").stderr
