"""explain says what a pasted frame, an alarm, a key or a message means."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tool import CANVOLT, ROOT, records, run

FAMILIES = ["maxwell", "ioxus", "sech", "millswood", "valence", "brusa"]
STATUS = "12A#0100A0051917002C"


def readings(*words, status=0):
    return records("explain", *words, status=status)


def field(reading, key):
    return next(one for one in reading["fields"] if one["key"] == key)


@pytest.mark.parametrize("pasted", [
    STATUS, STATUS.lower(), "12A#01.00.A0.05.19.17.00.2C", f"cansend can0 {STATUS}", f"$ cansend can0 '{STATUS}'",
    f"(1700000000.250000) can0 {STATUS}", "  can0  12A   [8]  01 00 A0 05 19 17 00 2C",
    " (000.001000)  can0  RX - -  12A   [8]  01 00 A0 05 19 17 00 2C   '.......,'", "12A [8] 01 00 A0 05 19 17 00 2C",
    "0x12A 01 00 A0 05 19 17 00 2C", "0x12A 0x01 0x00 0xA0 0x05 0x19 0x17 0x00 0x2C", "12A 0100A0051917002C",
    "12A: 01 00 A0 05 19 17 00 2C", "12A#01 00 A0 05 19 17 00 2C", "12Ah 01 00 A0 05 19 17 00 2C",
    "0x12A, 0x01, 0x00, 0xA0, 0x05, 0x19, 0x17, 0x00, 0x2C", "0x12A [0x01, 0x00, 0xA0, 0x05, 0x19, 0x17, 0x00, 0x2C]",
    "12A 8 1 0 A0 5 19 17 0 2C", "12120  12A  8  1 0 A0 5 19 17 0 2C", "12A\u00a001 00 A0 05 19 17 00 2C",
    "Standard ID: 0x12A       DLC: 8  Data: 0x01 0x00 0xA0 0x05 0x19 0x17 0x00 0x2C",
    "CAN ID: 0x12A Data: 0x01 00 A0 05 19 17 00 2C = the status of module 2.10",
    "CAN ID 0x12A Data: 0x01 00 A0 05 19 17 00 2C", "id=0x12A data=01 00 A0 05 19 17 00 2C",
    "1.000000 1  12A  Rx   d 8 01 00 A0 05 19 17 00 2C", "7) 250.0 Rx 012A 8 01 00 A0 05 19 17 00 2C",
    "12Ah 8 01 00 A0 05 19 17 00 2C", "$12A 01 00 A0 05 19 17 00 2C", "12A 08 01 00 A0 05 19 17 00 2C",
    "0x12A {0x01, 0x00, 0xA0, 0x05, 0x19, 0x17, 0x00, 0x2C}",
    "can.Message(timestamp=0.0, arbitration_id=0x12a, dlc=8, data=[0x1, 0x0, 0xa0, 0x5, 0x19, 0x17, 0x0, 0x2c])",
])
def test_a_frame_is_taken_as_people_paste_it(pasted):
    assert readings(pasted)[0]["frame"] == STATUS
    if "-" not in pasted:
        assert readings(*pasted.split())[0]["frame"] == STATUS


def test_a_first_byte_of_two_digits_is_data_and_not_a_length():
    assert readings("350 03 00 0D 0A")[0]["frame"] == "350#03000D0A"


@pytest.mark.parametrize("pasted", ["0x12A 01 00 …", "12A#0", "12A 01 0G", "12G 01 00", "CAN ID 0x0GC Data: 0xMM 02"])
def test_a_part_of_a_frame_is_refused(pasted):
    assert "is neither a frame" in run("explain", pasted, status=2).stderr


@pytest.mark.parametrize("copied", ["alarms=voltage_error", "voltage_error(by_value)"])
def test_an_alarm_is_taken_as_canvolt_prints_it(copied):
    assert readings("sech", copied)[0]["name"] == "voltage_error"


def test_each_field_has_its_bytes_raw_value_and_scale():
    best = readings("509#00100041C409E204")[0]
    assert (best["device"], best["message"], best["likelihood"]) == ("maxwell:1", "status", "likely")
    assert field(best, "voltage_V").items() >= {"value": 125, "bytes": [5, 4], "hex": "09 C4", "raw": 2500,
                                                "scale": 0.05, "offset": 0, "unit": "V"}.items()
    assert field(best, "temperature_C").items() >= {"value": 25, "bytes": [3], "raw": 65, "offset": -40}.items()
    assert best["values"]["alarms"] == ["peak_delta"]
    assert "peak_delta: The module is out of balance" in run("explain 509#00100041C409E204").stdout


def test_every_familys_reading_is_shown_best_first():
    found = readings("111#0111E8032019A700")
    assert [(one["device"], one["likelihood"]) for one in found] == [("ioxus:1.1", "likely"), ("sech:1.1", "unlikely")]
    assert "state bit" in found[1]["reason"]


@pytest.mark.parametrize("frame, device, words, status", [
    ("509#0010", "maxwell", "it has 2 bytes, and this family's frame has 8", 3),
    ("111#0155E8032019A700", "ioxus", "byte 1 is 55, where this family has 01 or 11", 0),
    ("509#R", "maxwell", "no remote frames", 3),
    ("509#00000041FFFFE204", "maxwell:1", "beyond any that a module can have", 0),
    ("48F#A01EEEE1EE1F0101", "maxwell:1", "byte 5 is 1F, where this message usually has 1E", 0),
    ("12A#0000000000000000", "sech:2.10", "all zeros", 0),
])
def test_it_says_why_a_reading_is_unlikely(frame, device, words, status):
    reading = next(one for one in readings(frame, status=status) if one["device"] == device)
    assert words in reading["reason"] and reading["likelihood"] != "likely"


def test_a_frame_about_several_modules_has_a_reading_for_each():
    found = [one for one in readings("46B#0100FF9C0064") if one["device"].startswith("valence")]
    assert [(one["device"], one["values"], one["fields"][0]["bytes"]) for one in found] == [
        ("valence:1.4", {"current_A": -1}, [2, 3]), ("valence:1.5", {"current_A": 1}, [4, 5])]


def test_a_familys_options_apply():
    best, = readings("589#0000004109C404E2", "-f", "maxwell,ucm-node=11,byte-order=big")
    assert field(best, "voltage_V").items() >= {"value": 125, "bytes": [4, 5]}.items()


def test_a_dbc_comes_first():
    Path("a.dbc").write_text('BO_ 298 Pack: 8 N\n SG_ Amps : 23|12@0- (0.5,1) [0|0] "A" N\n'
                             ' SG_ On : 2|2@0+ (1,0) [0|0] "" N\n')
    best, *others = readings("12A#0600FFE000000000", "--dbc", "a.dbc")
    assert (best["device"], best["likelihood"]) == ("dbc:a", "declared") and others
    assert field(best, "Amps").items() >= {"value": 0, "bytes": [2, 3], "raw": -2, "scale": 0.5, "offset": 1}.items()
    assert field(best, "On").items() >= {"value": 3, "bytes": [0], "bits": [1, 2]}.items()


def test_a_frame_of_no_family_an_error_frame_and_standard_input():
    assert "--dbc" in run("explain 18FF50E5#01", status=3).stderr
    assert readings("20000040#0000000000000000")[0]["values"] == {"errors": ["bus_off"]}
    found = records("explain -", stdin=f"{STATUS}\r\n\r\n1E000003#4E20\r\n")
    assert [one["device"] for one in found] == ["sech:2.10", "millswood:3"]


@pytest.mark.parametrize("words", [f"decode {STATUS}", "decode 0x12A 01 00", "decode 'can0 12A [1] 01'",
                                   "read 12A#01.00"])
def test_a_frame_in_place_of_a_source_points_to_explain(words):
    said = run(words, status=4).stderr
    assert "canvolt explain" in said and "modprobe" not in said


def test_an_alarm_has_its_meaning_threshold_remedy_and_section():
    alarm, key = records("explain maxwell peak_delta")
    assert alarm["thresholds"] == [{"key": "peak_delta_V", "direction": "above", "bound": 3.0,
                                    "setting": "peak-delta-limit", "vendor_parameter": None}]
    assert "Condition the module" in alarm["remedy"] and "5.1.2" in alarm["section"]
    assert (key["name"], key["messages"]) == ("peak_delta_V", ["deltas"])


def test_where_the_document_is_silent_it_says_so():
    said = run("explain millswood unbalanced").stdout
    assert re.search(r"Threshold: +The source gives none.\n +Remedy: +The source gives none.", said)


@pytest.mark.parametrize("words, names", [
    ("sech:2.10 Cell_17_V", ["cell_N_V"]), ("ioxus tap-2-counts", ["tap_N_V"]), ("sech byte_4_bit_5", ["byte_N_bit_M"]),
    ("sech suspect_cell_18_V", ["cell_N_V"]), ("sech warning,voltage_warning", ["warning", "voltage_warning"]),
    ("undercharged", ["undercharged"]), ("valence soc", ["soc_pct", "soc"])])
def test_a_name_is_taken_as_records_print_it(words, names):
    assert [term["name"] for term in records(f"explain {words}")] == names


def test_an_unknown_name_gets_the_near_ones():
    assert "did you mean peak_delta" in run("explain maxwell peek_delta", status=2).stderr


def test_every_key_and_message_that_the_simulator_gives_is_explained():
    seen = records("read sim") + records("decode", stdin=run("log sim --poll 1s --for 8s").stdout)
    known = {family: {term["name"] for term in records(f"explain {family}")} for family in FAMILIES}
    for record in seen:
        names = known[record["device"].split(":")[0]] | {"time", "bus", "id", "device", "message", "request", "reading"}
        for name in [*record, record["message"]]:
            general = re.sub(r"_\d+_", "_N_", name.replace("_counts", "_V"))
            assert {name, general} & names, (record["device"], name)
    assert len(seen) > 100


def test_the_family_pages_have_the_glossaries_text():
    result = subprocess.run([sys.executable, ROOT / "scripts" / "family-pages", "--check", CANVOLT],
                            capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
