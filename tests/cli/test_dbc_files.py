"""decode --dbc, against canmatrix, exact arithmetic and literal frames."""

import csv
import decimal
import io
import json
import math
import random
import re
import struct
from decimal import Decimal
from pathlib import Path

import canmatrix.formats
import pytest

from tool import DATA, records, run, sample

LOAD = DATA / "load.dbc"
MEASURED = "521#FFCFC7C2124101"
VALUES = {"Current": -12.345, "Voltage": 48.02, "Heatsink": 25, "Mode": "Constant current"}
OWN_KEYS = ("time", "bus", "id", "device", "message")


def log(*frames):
    return "".join(f"({n}.000000) can0 {frame}\n" for n, frame in enumerate(frames))


def values(record):
    return {key: value for key, value in record.items() if key not in OWN_KEYS}


def decode(text, *frames):
    """Each frame's values, with exact numbers; and standard error."""
    Path("x.dbc").write_bytes(text if isinstance(text, bytes) else text.encode())
    result = run("decode --json --dbc x.dbc", stdin=log(*frames))
    return [values(json.loads(line, parse_float=Decimal)) for line in result.stdout.splitlines()], result.stderr


def signal(name, place="0|8@1+", scale="1,0", unit=""):
    return f' SG_ {name} : {place} ({scale}) [0|0] "{unit}" X\n'


def compact(identifier, extended, data):
    return f"{identifier:0{8 if extended else 3}X}{'##0' if len(data) > 8 else '#'}{data.hex()}"


def test_a_file_is_a_device_beside_the_others():
    lines = run("log sim -d valence --for 2").stdout + f"(2000000000.0) can0 {MEASURED}\n"
    *others, last = records("decode --dbc", LOAD, stdin=lines)
    assert others and others == records("decode", stdin=lines)
    assert last == {"time": 2e9, "bus": "can0", "id": "521", "device": "dbc:load", "message": "Measured", **VALUES}
    for choice in ["-d dbc:load", "-d DBC", "-m measured", "-f dbc", "-f brusa"]:
        assert records(f"decode {choice} --dbc", LOAD, stdin=lines) == [last]
    assert 'Current=-12.345[A] Voltage=48.02[V] Heatsink=25[°C] Mode="Constant current"' in \
        run("decode --dbc", LOAD, stdin=lines).stdout
    assert "dbc:load,Measured,Heatsink,25,°C\n" in run("decode --csv --dbc", LOAD, stdin=lines).stdout


def test_it_wins_its_identifiers_on_its_buses_only():
    lines = run("log sim -d valence --for 3").stdout
    lines = re.sub(r"\) \S+ ", ") can0 ", lines) + re.sub(r"\) \S+ ", ") can1 ", lines)
    Path("mine.dbc").write_text("BO_ 192 Mine: 8 X\n" + signal("A"))
    for options, owners in [("mine.dbc", "dbc:mine dbc:mine"), ("mine.dbc,bus=can1", "valence:1 dbc:mine"),
                            ("mine.dbc,bus=can1 --dbc mine.dbc,bus=can0", "dbc:mine dbc:mine")]:
        found = {(one["bus"], one["device"]) for one in records(f"decode --dbc {options}", stdin=lines)
                 if one["id"] == "0C0"}
        assert sorted(found) == list(zip(["can0", "can1"], owners.split()))


def test_two_files_with_one_identifier_are_told_of():
    Path("other.dbc").write_text("BO_ 1313 Other: 8 X\n")
    result = run("decode --dbc other.dbc --dbc", LOAD, stdin=log(MEASURED))
    assert "dbc:other" in result.stdout and "share 1 identifier, such as 521" in result.stderr


@pytest.mark.parametrize("arguments, status, words", [
    ("--dbc absent.dbc", 4, "absent.dbc"), ("--dbc a/x.dbc,buss=can0", 2, "bus=NAME"),
    ("--dbc a/x.dbc,bus=", 2, "bus=NAME"), ("--dbc a/x.dbc --dbc x.dbc", 2, "both be dbc:x"),
    ("--dbc pack.log", 4, "no message"), ("-d dbc:x", 2, "needs its file"), ("--dbc x.dbc -d dbc:y", 2, "dbc:x")])
def test_bad_arguments(arguments, status, words):
    Path("a").mkdir()
    for name, text in [("x.dbc", "BO_ 1 A: 8 X\n"), ("a/x.dbc", "BO_ 2 B: 8 X\n"), ("pack.log", log(MEASURED))]:
        Path(name).write_text(text)
    assert words in run(f"decode {arguments}", status=status).stderr


def test_any_position_and_scale_is_exact():
    chance = random.Random(1)
    text, frames, expected = "", [], []
    for number in range(600):
        width = chance.choice([64, 63, chance.randint(1, 64), chance.randint(1, 16)])
        before = chance.choice([0, 512 - width, chance.randint(0, 512 - width)])
        little, signed = chance.random() < 0.5, chance.random() < 0.5
        factor = chance.choice(["1", "0.1", "-0.25", "1E-009", "3.0517578125E-005", "1e+6", "0.100000001490116"])
        offset = chance.choice(["0", "-40", "+.5", "-10000", "1e20"])
        place = f"{before if little else before ^ 7}|{width}@{int(little)}{'-' if signed else '+'}"
        text += f"BO_ {number} M{number}: 64 X\n" + signal("S", place, f"{factor},{offset}")
        for data in [chance.randbytes(64), bytes(64), b"\xff" * 64]:
            whole = int.from_bytes(data, "little" if little else "big")
            raw = whole >> (before if little else 512 - before - width) & (1 << width) - 1
            raw -= 1 << width if signed and raw >> width - 1 else 0
            frames.append(compact(number, False, data))
            with decimal.localcontext(decimal.Context(prec=99)):
                expected.append({"S": raw * Decimal(factor) + Decimal(offset)})
    assert decode(text, *frames) == (expected, "")


@pytest.mark.parametrize("form, scale, value, expected", [
    ("<f", "1,0", 0.1, "0.1"), (">f", "0.1,-1", 0.3, "-0.97"), ("<f", "1,0", 3.4e38, "3.4e38"),
    ("<f", "1,0", 1e-45, "1e-45"), ("<d", "1,0", -1.7976931348623157e308, "-1.7976931348623157e308"),
    (">d", "1,0", 5e-324, "5e-324"), ("<d", "2,0", 1e300, "2e300"), ("<d", "10,0", 1e308, None),
    ("<f", "1,0", math.nan, None), ("<d", "1,0", -math.inf, None)])
def test_floats(form, scale, value, expected):
    data = struct.pack(form, value)
    place = f"0|{8 * len(data)}@1-" if form[0] == "<" else f"7|{8 * len(data)}@0-"
    text = f"BO_ 1 M: 8 X\n{signal('F', place, scale)}SIG_VALTYPE_ 1 F : {len(data) // 4};"
    assert decode(text, f"001#{data.hex()}") == ([{"F": expected and Decimal(expected)}], "")


def test_a_float_is_not_read_as_an_integer_in_silence():
    text, frame = f"BO_ {0x80000201} M: 4 X\n{signal('F', '0|32@1-')}", "00000201#" + struct.pack("<f", 1.5).hex()
    assert decode(text + "SIG_VALTYPE_ 513 F : 1;", frame) == ([{"F": 1.5}], "")
    assert "x.dbc:3: skipped SIG_VALTYPE_: M has no signal G" in decode(text + "SIG_VALTYPE_ 513 G : 1;", frame)[1]


def test_a_signal_beyond_a_short_frame_has_no_value():
    found = records("decode --dbc", LOAD, stdin=log("521#FFCFC7C2", "521#FFCF", "521#R", "18FF0A21#01"))
    assert list(map(values, found)) == [
        {**dict.fromkeys(VALUES), "Current": -12.345}, dict.fromkeys(VALUES), {"Page": 1, "Energy": None}]


def test_a_limit_does_not_pass_on_frames_that_are_too_short_for_its_signal():
    lines = "".join(f"({n / 10:.6f}) can0 {MEASURED[:12] if n > 50 else MEASURED}\n" for n in range(200))
    run("check - --max Current=0 --dbc", LOAD, stdin=lines)
    finding, _ = records("check - --max Heatsink=50 --dbc", LOAD, stdin=lines, status=1)
    assert (finding["check"], finding["time"]) == ("no_data", 5.1)


def test_a_value_table_may_name_the_bits_of_a_signed_signal():
    text = ("BO_ 1 M: 2 X\n" + signal("Heat", "0|8@1-", unit="K") + signal("Fault", "8|1@1-") +
            'VAL_ 1 Heat 128 "No sensor" -1 "Busy" 255 "Other";\nVAL_ 1 Fault 0 "No" 1 "Yes";\n')
    assert decode(text, "001#8001", "001#FF00", "001#FE00") == ([
        {"Heat": "No sensor", "Fault": "Yes"}, {"Heat": "Busy", "Fault": "No"}, {"Heat": -2, "Fault": "No"}], "")
    for limit in ["Heat=50", "Fault=0"]:
        run(f"check - --dbc x.dbc --max {limit}", stdin=log(*["001#8001"] * 5), status=1)


def test_a_limit_on_a_name_of_two_messages_needs_both_fresh():
    Path("x.dbc").write_text(f"BO_ 1 Input: 1 X\n{signal('Voltage')}BO_ 2 Output: 1 X\n{signal('Voltage')}")

    def lines(output_until):
        return "".join(f"({n / 10:.6f}) can0 00{message}#05\n" for n in range(200) for message in (1, 2)
                       if message == 1 or n < output_until)
    run("check - --max Voltage=9 --dbc x.dbc", stdin=lines(200))
    run("check - --max Input.Voltage=9 --dbc x.dbc", stdin=lines(50))
    finding, _ = records("check - --max Voltage=9 --dbc x.dbc", stdin=lines(50), status=1)
    assert finding["reason"] == "Voltage was not fresh throughout"


def test_nested_multiplexors_with_ranges():
    text = ("BO_ 1 M: 3 X\n" + signal("Deep m0", "16|8@1+") + signal("Inner m1M", "8|8@1+") + signal("Outer M") +
            signal("Wide m1", "16|4@1+") + "SG_MUL_VAL_ 1 Deep Inner 2-4, 3 - 3, 9-9;\n"
            "SG_MUL_VAL_ 1 Inner Outer 1-1;\nSG_MUL_VAL_ 1 Wide Outer 0-7;\n")
    assert decode(text, "001#010377", "001#010577", "001#020377", "001#080377", "001#010977") == ([
        {"Outer": 1, "Inner": 3, "Deep": 0x77, "Wide": 7}, {"Outer": 1, "Inner": 5, "Wide": 7},
        {"Outer": 2, "Wide": 7}, {"Outer": 8}, {"Outer": 1, "Inner": 9, "Deep": 0x77, "Wide": 7}], "")


@pytest.mark.parametrize("identifier, message", [
    ("0CF00401", "Engine"), ("18F00433", "Engine"), ("0CF00501", None), ("0DF00401", None),
    ("18EF7705", "FromFive"), ("0CEF2006", "FromSix"), ("18EF2007", None), ("18FF0001", "Plain"), ("18FF0002", None)])
def test_j1939_messages_match_by_group_number(identifier, message):
    ids = {"Engine": 0x8CF004FE, "FromFive": 0x98EF2005, "FromSix": 0x98EF2006, "Plain": 0x98FF0001}
    Path("x.dbc").write_text(
        "".join(f"BO_ {number} {name}: 8 X\n" for name, number in ids.items()) +
        'BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN","reserved","J1939PG";\n'
        f'BA_DEF_DEF_ "VFrameFormat" "J1939PG";\nBA_ "VFrameFormat" BO_ {ids["Plain"]} 1;\n')
    found = records("decode --dbc x.dbc", stdin=log(f"{identifier}#00"))
    assert [one["message"] for one in found] == ([message] if message else [])


def test_two_j1939_sources_are_told_of():
    assert "several J1939 sources" in run("decode --dbc", LOAD, stdin=log("18FF0A21#00", "18FF0A22#00")).stderr


@pytest.mark.parametrize("save", [
    lambda text: text.encode("cp1252"), lambda text: text.encode("utf-8-sig"), lambda text: text.encode("utf-16"),
    lambda text: text.encode("utf-32"), lambda text: text.replace("\n", "\r\n"), lambda text: text.replace("\n", "\r"),
    lambda text: text.replace(" ", "\t").replace("Constant\t", "Constant "), lambda text: text[text.index("BO_"):],
    lambda text: text.replace(";", ""), lambda text: text.replace("\n SG_", " SG_"),
    lambda text: text.replace(" (", "\n  ( ").replace("@1+", " @ 1 + ").replace(": ", ":"),
    lambda text: re.sub(r"\b[A-Z_]+_\b", lambda word: word[0].lower(), text),
    lambda text: "Bench 7: the load\n// BO_ 1313 Old: 8 X\n/* BO_ 1313 Older: 8 X\n*/\n" + text + "\x1a",
    lambda text: text.replace("CM_ BO_", 'FUTURE_SECTION_ 1313 "a;b"\n  more : 1;\nCM_ BO_'),
    lambda text: text.replace("tests.\n", 'tests; 5" wide \\"; too\nBO_ 5 Old: 8 X\n SG_ A : 0|8@1+ (1,0)\n'),
    lambda text: text.replace("tests.\n", f"tests.\nBO_ 5 Old: 8 X\n{signal('A')}{signal('B', unit='V')}"),
    lambda text: text.replace("discharges.", "C:\\logs\\"), lambda text: text.replace("1313", "0x521"),
    lambda text: text.replace("2566851105", str(0x18FF0A21))])
def test_a_file_as_people_save_it(save):
    lines = log(MEASURED, "18FF0A21#000000C03F", "005#00")
    clean = run("decode --csv --dbc", LOAD, stdin=lines)
    saved = save(LOAD.read_text())
    Path("load.DBC").write_bytes(saved if isinstance(saved, bytes) else saved.encode())
    result = run("decode --csv --dbc load.DBC", stdin=lines)
    assert "Charge,1.5,Ah" in clean.stdout and (result.stdout, result.stderr) == (clean.stdout, clean.stderr)


@pytest.mark.parametrize("line, words", [
    (signal("Bad", "0|65@1+"), "65 bits"), (signal("Bad", "0|0@1+"), "0 bits"), (signal("Bad", "60|8@1+"), "beyond"),
    (signal("Bad", "56|2@0+"), "beyond"), (signal("Bad", "4294967296|8@1+"), "beyond"),
    (signal("Bad", "0|8@4+"), "@4+"), (signal("Bad", scale="0,1,0"), "')'"), (signal("Bad", scale="nan,0"), "nan"),
    (signal("Bad", scale="0,5"), "factor is 0"), (signal("Bad m1"), "multiplexor"), (signal("Good"), "another"),
    (" SG_ Bad : 0|8\n", "ends where"), (' SG_ Bad : 0|8@1+ (1,0) [0|0] "V X\n', "quote"),
    (signal("Bad").replace("SG_", "SG"), "SG_"), ('CM_ "never closed\n', "quote"),
    (signal("Bad").rstrip() + "; SIG_VALTYPE_ 1 Bad : 1;\n", "32 or 64"),
    (signal("Bad m1M").rstrip() + "; SG_MUL_VAL_ 1 Bad Bad 1-1;\n", "circle")])
def test_a_faulty_signal_is_named_and_the_rest_works(line, words):
    found, notes = decode("BO_ 1 M: 8 X\n" + signal("Good") + line + signal("After", "8|8@1+"), "001#0102030405060708")
    assert found == [{"Good": 1, "After": 2}]
    assert notes.startswith("canvolt: x.dbc:3: skipped") and words in notes and notes.count("\n") == 1


@pytest.mark.parametrize("line", ["BO_ 1 Twin: 8 X", "BO_ 2 Long: 65 X", "BO_ 3221225474 Wide: 8 X", "BO_ x Bad: 8 X",
                                  "BO 2 Typo: 8 X", "BO_ 2", "B0_ 2 Typo: 8 X", "BP_ 2 Typo: 8 X", "O_ 2 Typo 8 X",
                                  "2 Bare: 8 X", "//BO_ 2 Off: 8 X", "# BO_ 2 Off: 8 X", "/* BO_ 2 Off: 8 X */"])
def test_a_faulty_message_takes_its_signals_with_it(line):
    found, notes = decode(f"BO_ 1 M: 8 X\n{signal('A')}{line}\n{signal('B')}BO_ 3 N: 8 X\n{signal('C')}",
                          "001#05", "003#06")
    assert found == [{"A": 5}, {"C": 6}] and notes.startswith("canvolt: x.dbc:3: skipped") and notes.count("\n") == 1


def test_remarks_do_not_part_a_message_from_its_signals():
    text = (f"// BO_ 3 Older: 8 X\nBO_ 1 M: 8 X\n// BO_ 2 Old: 8 X\n{signal('A')}// as in BO_ 2\nsince rev 2\n"
            f"{signal('B')}//BO_ 4 Off: 8 X\n//{signal('C')}")
    assert decode(text, "001#05") == ([{"A": 5, "B": 5}], "")


def test_a_signal_does_not_overwrite_the_records_own_keys():
    Path("x.dbc").write_text("BO_ 1 M: 8 X\n" + "".join(map(signal, [*OWN_KEYS, "request"])))
    assert records("decode --dbc x.dbc", stdin=log("001#07")) == [
        {"time": 0, "bus": "can0", "id": "001", "device": "dbc:x", "message": "M", "M.request": 7,
         **{f"M.{key}": 7 for key in OWN_KEYS}}]


def test_names_and_units_stay_text():
    name = '=a,"b";\\ <ä>'
    stated = name.replace('"', '\\"')
    Path('"x",y.dbc').write_text(
        f'BO_ 1 M: 8 X\n{signal("S", unit=stated)}VAL_ 1 S 1 "{stated}" 2 "\x1b[2J";\n'
        f'BA_ "SystemSignalLongSymbol" SG_ 1 S "{stated}";\nBA_ "SystemMessageLongSymbol" BO_ 1 "{stated}";\n')
    options = {"stdin": log("001#01", "001#02")}
    first, second = records("decode --dbc", '"x",y.dbc', **options)
    assert (first["device"], first["message"], first[name], second[name]) == ('dbc:"x",y', name, name, "\\x1B[2J")
    rows = list(csv.reader(io.StringIO(run("decode --csv --dbc", '"x",y.dbc', **options).stdout)))
    assert rows[1][2:] == ['dbc:"x",y'] + ["'" + name] * 4


def selecting_data(frame, chance):
    """Random data, in which each multiplexor mostly has a value that selects something."""
    data = chance.randbytes(frame.size)
    word = int.from_bytes(data, "little")
    for switch in [one for one in frame.signals if one.is_multiplexer and one.is_little_endian]:
        chosen = [value for one in frame.signals if one.mux_val is not None and one.muxer_for_signal == switch.name
                  for value in (one.mux_val, *sum(one.mux_val_grp, []))]
        if chosen and chance.random() < 0.9:
            word = word & ~((1 << switch.size) - 1 << switch.start_bit) | chance.choice(chosen) << switch.start_bit
    return word.to_bytes(frame.size, "little")


def agrees(ours, theirs):
    name = theirs.signal.values.get(theirs.raw_value)
    if name is not None:
        return ours == name
    if not math.isfinite(theirs.raw_value):
        return ours is None
    single = theirs.signal.is_float and theirs.signal.size == 32
    return ours == pytest.approx(float(theirs.phys_value), rel=2e-7 if single else 1e-15, abs=0)


def compare_with_canmatrix(path, rounds):
    chance = random.Random(1)
    frames = [frame for frame in canmatrix.formats.loadp_flat(str(path)).frames
              if frame.name != "VECTOR__INDEPENDENT_SIG_MSG"]
    for frame in frames:
        # Once a message has an SG_MUL_VAL_, canmatrix forgets the multiplexor of the signals that have none.
        for one in [one for one in frame.signals if one.mux_val is not None and not one.muxer_for_signal]:
            one.muxer_for_signal = frame.get_multiplexer.name
    cases = [(frame, selecting_data(frame, chance)) for frame in frames for _ in range(rounds // len(frames) + 3)]
    result = run("decode --json --dbc", path, stdin=log(
        *(compact(frame.arbitration_id.id, frame.arbitration_id.extended, data) for frame, data in cases)))
    assert len(result.stdout.splitlines()) == len(cases) and "skipped" not in result.stderr
    for (frame, data), line in zip(cases, result.stdout.splitlines()):
        ours, theirs = values(json.loads(line)), frame.decode(data)
        assert json.loads(line)["message"] == frame.name and ours.keys() == theirs.keys(), line
        assert [name for name in ours if not agrees(ours[name], theirs[name])] == [], (line, data.hex())


@pytest.mark.parametrize("name", """abs attributes big_numbers choices fd_test floating_point foobar hyundai_2015_ccan
    issue_163_newline issue_184_extended_mux_cascaded issue_184_extended_mux_multiple_values issue_207_sig_plus
    issue_636_negative_scaling j1939 long_names motohawk multiplex multiplex_choices signed vehicle""".split())
def test_files_from_elsewhere_agree_with_canmatrix(name):
    compare_with_canmatrix(sample(f"dbc/{name}.dbc"), 200)


@pytest.mark.parametrize("source", ["sim", "real/valence-8-modules.log", "real/brusa-nlg5-idle.txt"])
def test_an_exported_file_reads_back_to_the_same_values(source):
    path = sample(source) if source != "sim" else "pack.log"
    run("log sim --poll 500ms --for 3s -o pack.log")
    run("dbc -o out.dbc --scan", path)
    origins = re.findall(r'CM_ SG_ (\d+) (\w+) "(\S+) (\S+) (\S+) ?(\S*)"', Path("out.dbc").read_text())
    long_names = {(number, short): long for number, short, long in
                  re.findall(r'LongSymbol" SG_ (\d+) (\w+) "(\w+)"', Path("out.dbc").read_text())}
    origin = {(int(number) & 0x1FFFFFFF, long_names.get((number, name), name)): rest for number, name, *rest in origins}
    lines = log(*(line.split()[2] for line in run("log", path).stdout.splitlines()))
    built_in = {(one["time"], one["device"], one["message"]): one for one in records("decode", stdin=lines)}
    compared = 0
    for one in records("decode -f dbc --dbc out.dbc", stdin=lines):
        for name, value in values(one).items():
            device, message, key, flag = origin.get((int(one["id"], 16), name), "----")
            expected = built_in.get((one["time"], device, message), {}).get(key, "absent")
            if flag and isinstance(expected, list):
                assert (flag in map(str, expected)) == bool(value), one
            elif expected is None or isinstance(expected, str):
                assert expected == "absent" or (expected or "no_sensor") in (value, f"unknown_{value}"), one
            else:
                digits = len(f"{expected}.".split(".")[1])
                assert value == pytest.approx(expected + 0, abs=0.51 * 10 ** -digits), one
            compared += expected != "absent"
    assert compared > 500


def test_statements_may_come_before_their_message():
    statements = ('SIG_VALTYPE_ 256 f : 1;\nVAL_ 256 s 1 "on" ;\nBA_ "SystemSignalLongSymbol" SG_ 256 s "state";\n'
                  'BA_ "GenMsgCycleTime" BO_ 256 10;\n')
    message = "BO_ 256 A: 5 X\n" + signal("f", "0|32@1-") + signal("s", "32|8@1+")
    frame = "100#" + struct.pack("<fB", 1.5, 1).hex()
    assert decode(statements + message, frame) == ([{"f": 1.5, "state": "on"}], "")
    assert records("check - --dbc x.dbc", stdin=log(frame, frame, frame), status=1)[0]["check"] == "silent"


def test_multiplex_ranges_need_no_commas():
    text = "BO_ 256 A: 2 X\n" + signal("m M") + signal("a m0", "8|8@1+") + "SG_MUL_VAL_ 256 a m 0-0 2-3;\n"
    assert decode(text, "100#0107", "100#0307") == ([{"m": 1}, {"m": 3, "a": 7}], "")


def test_messages_of_one_name_are_told_apart():
    Path("x.dbc").write_text("".join(f"BO_ {256 + n} {name}: 1 X\n{signal('v')}"
                                     for n, name in enumerate(["A", "A", "A_2"])))
    result = run("decode --json --dbc x.dbc", stdin=log("100#01", "101#02", "102#03"))
    assert [json.loads(line)["message"] for line in result.stdout.splitlines()] == ["A", "A_3", "A_2"]
    assert "x.dbc:3: another message is named A, so this one is called A_3" in result.stderr
