"""A module that only a DBC file describes, once its signals have roles."""

import struct
from pathlib import Path

import canmatrix.formats
import pytest

from tool import DATA, records, run, sample

ROLES = "voltage=PackVolts,current=PackAmps,temperature=PackTemp,soc=Charge,cells=Cell[0-9],alarms=Fault*"
BMS = f"{DATA}/bms.dbc,{ROLES}"
CELLS = (3300, 3310, 3290, 3305, 3350)


def frames(millivolts=16550, milliamps=-2500, cells=CELLS, faults=0):
    """One round of the messages of bms.dbc."""
    pack = struct.pack("<H", round(millivolts / 10)) + struct.pack("<i", milliamps)[:3] + bytes([65, 161, 0])
    return [f"500#{pack.hex()}", f"501#{struct.pack('<B3H', 0, *cells[:3]).hex()}",
            f"501#{struct.pack('<B3H', 1, *cells[3:], 0).hex()}", f"502#{struct.pack('<BH', faults, 182).hex()}"]


def log(rounds, each=lambda n: frames()):
    return "".join(f"({1700000000 + n / 10 + at / 1000:.3f}) can0 {frame}\n"
                   for n in range(rounds) for at, frame in enumerate(each(n)))


def decode_one(signals, roles, data, more=""):
    Path("x.dbc").write_text("BO_ 1 M: 8 X\n" + "".join(f" SG_ {signal} X\n" for signal in signals) + more)
    return records("decode --dbc", f"x.dbc,{roles}", stdin=f"(1.0) can0 001#{data}\n")[0]


def test_signals_appear_under_the_common_keys_and_their_own():
    pack, first, second, status = records("decode --dbc", BMS, stdin=log(1, lambda n: frames(faults=2)))
    assert [pack[key] for key in ("voltage_V", "current_A", "temperature_C", "soc_pct")] == [16.55, -2.5, 25, 80.5]
    assert (pack["PackVolts"], pack["PackAmps"]) == (16550, -2500)
    assert (first["cell_1_V"], first["cell_3_V"], second["cell_5_V"], second["Cell5"]) == (3.3, 3.29, 3.35, 3350)
    assert status["alarms"] == ["FaultOverheat"]


@pytest.mark.parametrize("role, name, scale, unit, key, expected", [
    ("voltage=S", "S", "0.001,0", "kV", "voltage_V", 300), ("voltage=s", "S", "0.1,0", "Volt", "voltage_V", 30),
    ("voltage=S_mV", "S_mV", "1,0", "", "voltage_V", 0.3), ("current=-M.S", "S", "1,-1000", "mA", "current_A", 0.7),
    ("temperature=S", "S", "1,0", "K", "temperature_C", 26.85),
    ("temperature=S", "S", "1,-88", "°F", "temperature_C", 100),
    ("temperature=S", "S", "0.1,0", "deg C", "temperature_C", 30), ("soc=S", "S", "1,0", "‰", "soc_pct", 30)])
def test_units_are_converted(role, name, scale, unit, key, expected):
    assert decode_one([f'{name} : 0|16@1+ ({scale}) [0|0] "{unit}"'], role, "2C01")[key] == expected


def test_a_code_or_a_short_frame_is_no_measurement_and_no_all_clear():
    pack, status = records("decode --dbc", BMS, stdin="(1.0) can0 500#7706000000FF\n(1.1) can0 502#\n")
    assert (pack["voltage_V"], pack["temperature_C"], pack["soc_pct"], status["alarms"]) == (16.55, None, None, None)


@pytest.mark.parametrize("data, alarms", [("00", []), ("07", ["Code"]), ("09", ["Code"])])
def test_an_alarm_with_a_value_table(data, alarms):
    table = 'VAL_ 1 Code 0 "none" 7 "fuse";\n'
    assert decode_one(['Code : 0|8@1+ (1,0) [0|0] "code"'], "alarms=Code", data, table)["alarms"] == alarms


def test_cells_are_numbered_by_the_numbers_in_their_names():
    names = ["Cell10", "Cell0", "Cell2", "CellMax"]
    record = decode_one([f'{name} : {8 * n}|8@1+ (0.1,0) [0|0] "V"' for n, name in enumerate(names)]
                        + ['CellTemp1 : 32|8@1+ (1,0) [0|0] "degC"'], "cells=cell*", "1E1F202119")
    assert {key: value for key, value in record.items() if key.startswith("cell_")} == {
        "cell_1_V": 3.1, "cell_2_V": 3.2, "cell_3_V": 3.0}


def test_cells_of_one_name_are_numbered_by_their_messages():
    Path("x.dbc").write_text(
        "".join(f'BO_ {n} Block{3 - n}: 1 X\n SG_ Cell1 : 0|8@1+ (0.1,0) [0|0] "V" X\n' for n in (1, 2)))
    assert records("decode --dbc x.dbc,cells=Cell1", stdin="(1.0) can0 001#1E\n")[0]["cell_2_V"] == 3


def test_a_signal_named_like_a_common_key_keeps_its_value():
    record = decode_one(['voltage_V : 0|8@1+ (1,0) [0|0] "V"', 'U : 8|8@1+ (1,0) [0|0] "V"'], "voltage=U", "0102")
    assert (record["M.voltage_V"], record["voltage_V"]) == (1, 2)


@pytest.mark.parametrize("roles, words", [
    ("voltage=PakVolt", "nearest names are PackVolts"), ("voltage=U", "Pack.PackVolts, Cells.Cell1"),
    ("alarms=Faults*", "fits no signal"), ("voltage=Pack*", "several signals"),
    ("voltage=PackAmps", "its unit is 'mA'"),
    ("cells=PackTemp", "fits no voltage"), ("storage=flywheel", "storage=capacitor"),
    ("volts=PackVolts", "voltage=SIGNAL"), ("alarms=FaultOvervoltage,FaultOverheat", "repeat cells= or alarms="),
    ("voltage=PackVolts,voltage=ChargeLimit", "only one may"), ("voltage=Cell1,cells=Cell?", "already has the role")])
def test_a_wrong_role_is_refused(roles, words):
    assert words in run("decode --dbc", f"{DATA}/bms.dbc,{roles}", status=2).stderr


def test_read_merges_the_pages_of_cells():
    reading, = records("read - --dbc", BMS, stdin=log(5))
    assert (reading["cell_max_V"], reading["cell_min_V"], reading["cell_spread_V"]) == (3.35, 3.29, 0.06)
    assert (reading["voltage_V"], reading["ChargeLimit"], reading["alarms"]) == (16.55, 18.2, [])


def findings(options, text, status=1, dbc=BMS):
    return records(f"check - {options} --dbc", dbc, stdin=text, status=status)


def test_check_judges_alarms_limits_and_the_count():
    verdict, = findings("--count 1 --max cell_spread_V=0.06 --min voltage_V=16.5", log(50), status=0)
    assert "alarm" not in verdict.get("not_seen", "")
    assert findings("--max cell_spread_V=0.05", log(50))[0]["value"] == 0.06
    alarming = log(50, lambda n: frames(faults=int(n == 20)))
    assert findings("", alarming)[0]["value"] == "FaultOvervoltage"
    findings("--ignore-alarm FaultOvervoltage", alarming, status=0)
    findings("--ignore-alarm faultovervoltage", alarming, status=0)


@pytest.mark.parametrize("missing", range(4))
@pytest.mark.parametrize("since", [0, 100])
def test_check_needs_every_message_and_page_that_has_a_role(missing, since):
    findings("", log(600, lambda n: [one for at, one in enumerate(frames()) if at != missing or n < since]))


@pytest.mark.parametrize("frame", ["500#7706", "502#00"])
def test_a_frame_too_short_for_a_role_fails_check(frame):
    text = log(50, lambda n: frames() + [frame] * (n == 20))
    dbc = f"{DATA}/bms.dbc,current=PackAmps,alarms=Fault*,alarms=ChargeLimit"
    assert findings("--ignore-alarm ChargeLimit", text, dbc=dbc)[0]["check"] == "unreadable"


def test_an_empty_frame_is_a_request_and_no_report():
    findings("--min voltage_V=16", log(50, lambda n: ["500#", "502#", *frames()]), status=0)
    assert findings("", log(50, lambda n: [*frames()[:3], "502#"]))[0]["check"] == "no_data"


def test_a_frame_that_lacks_only_signals_without_a_role_passes():
    findings("", log(50, lambda n: [*frames()[:3], "502#00"]), status=0)


@pytest.mark.parametrize("table, code", [('VAL_ 1281 Cell2 65000 "open";\n', 65000), ("", 0xFFFF)])
def test_a_cell_without_a_value_meets_no_limit_on_all_cells(table, code):
    Path("bms.dbc").write_text((DATA / "bms.dbc").read_text() + table)
    text = log(50, lambda n: frames(cells=(3300, code if n > 20 else 3310, *CELLS[2:])))
    for limit in ("--max cell_max_V=3.6", "--min cell_min_V=3", "--max cell_spread_V=0.1"):
        assert findings(limit, text, dbc=f"bms.dbc,{ROLES}")[0]["check"] == "no_data"
    assert "the cells" in findings("", text, status=0, dbc=f"bms.dbc,{ROLES}")[0]["not_seen"]


def test_wait_does_not_take_ffff_for_a_charged_module():
    run("wait - --min voltage_V=16 --dbc", BMS, stdin=log(30, lambda n: frames(millivolts=655350)), status=3)
    run("wait - --min voltage_V=16 --dbc", BMS, stdin=log(30, lambda n: frames(millivolts=655340)))


def test_a_capacitors_discharge_is_no_charge_while_its_storage_is_not_stated():
    """245 F and 4 mOhm give 100 A for 50 s, which is 1.389 Ah."""
    def discharge(n):
        amps = 100 if 100 < n <= 600 else 0
        return frames(millivolts=32400 - 10000 * min(max(n - 100, 0), 500) / 245 - 4 * amps, milliamps=-1000 * amps)
    dbc = f"{DATA}/bms.dbc,voltage=PackVolts,current=PackAmps"
    health, = records("health - --dbc", dbc, stdin=log(900, discharge))
    assert (health["charge_in_Ah"], health["charge_out_Ah"]) == pytest.approx((0, 1.389), abs=0.005)


def test_read_lists_numbered_signals_in_order():
    Path("x.dbc").write_text("BO_ 1 M: 3 X\n" + "".join(
        f' SG_ Cell{number} : {8 * at}|8@1+ (1,0) [0|0] "V" X\n' for at, number in enumerate((10, 2, 1))))
    reading, = records("read - --dbc x.dbc", stdin="(1.0) can0 001#010203\n")
    assert [key for key in reading if key.startswith("Cell")] == ["Cell1", "Cell2", "Cell10"]


def test_check_says_that_it_judged_no_alarms_without_roles():
    verdict, = findings("", log(50, lambda n: frames(faults=1)), status=0, dbc=DATA / "bms.dbc")
    assert "alarms=" in verdict["not_seen"]


def test_monitor_does_not_guess_between_two_voltages():
    def row(dbc):
        return run("monitor - --dbc", dbc, stdin=log(5)).stdout.split("dbc:bms")[-1].split()
    assert row(DATA / "bms.dbc")[:3] == ["-", "-", "25"]
    assert row(BMS)[:4] == ["16.550", "-2.500", "25", "0.060"]


def test_plot_draws_the_roles_and_not_the_charge_limit():
    picture = run("plot - --dbc", BMS, stdin=log(50)).stdout
    assert "Cells" in picture and "ChargeLimit" not in picture and "PackVolts" not in picture


@pytest.mark.parametrize("encoding, line_end", [("utf-8", "\n"), ("cp1252", "\r\n"), ("utf-16", "\r\n")])
def test_roles_are_stored_in_the_file(encoding, line_end):
    original = (DATA / "bms.dbc").read_text().replace("degC", "°C").replace("\n", line_end).encode(encoding)
    Path("vendor.dbc").write_bytes(original)
    run("dbc -o first.dbc --dbc vendor.dbc,voltage=ChargeLimit,storage=battery")
    run("dbc -o bms.dbc --dbc", f"first.dbc,{ROLES}")
    assert records("read - --dbc bms.dbc", stdin=log(5)) == records("read - --dbc", BMS, stdin=log(5))
    if encoding != "utf-16":
        lines = Path("bms.dbc").read_bytes().splitlines(True)
        assert b"".join(line for line in lines if b"Canvolt" not in line) == original
    matrix = canmatrix.formats.loadp_flat("bms.dbc")
    assert matrix.frame_by_name("Pack").signal_by_name("PackVolts").attributes["CanvoltRole"] == "voltage"
    assert matrix.attributes["CanvoltStorage"] == "battery"


@pytest.mark.parametrize("device, keys", [("sech:2.10", ["voltage_V", "cell_48_V", "cell_spread_V", "alarms"]),
                                          ("millswood:3", ["voltage_V", "temperature_C", "cell_5_V", "alarms"])])
def test_an_exported_file_has_its_familys_roles(device, keys):
    run(f"dbc {device} -o module.dbc")
    run(f"log sim --poll 1s --for 5s -d {device} -o module.log")
    own, = records(f"read module.log {device}")
    declared, = records("read module.log -f dbc --dbc module.dbc")
    assert [declared[key] for key in keys] == [
        own[key] if key == "alarms" else pytest.approx(own[key], abs=2e-4) for key in keys]
    run("check module.log -f dbc --dbc module.dbc")


def test_a_real_battery():
    """Two idle Dyness batteries. Their frames on 351 begin with 1402, which is a charge limit of 53.2 V."""
    source = f"{sample('real/dyness-battery.txt')},line={{skip}} {{id}} {{data}}"
    dbc = f"{sample('real/pylontech.dbc')},voltage=Battery_Voltage,current=Battery_Current,soc=SOC,alarms=Alarm_*"
    reading, = records("read", source, "--dbc", dbc)
    assert reading["voltage_V"] == pytest.approx(50.2, abs=0.1) and reading["Battery_Charge_Voltage"] == 53.2
    run("check --count 1 --max voltage_V=51", source, "--dbc", dbc)


@pytest.mark.parametrize("form, start, packing", [
    ("32@2", 7, ">f"), ("64@3", 7, ">d"), ("32@5", 0, "<f"), ("64@6", 0, "<d")])
def test_savvycans_floats(form, start, packing):
    data = struct.pack(packing, -12.5).hex()
    assert decode_one([f'S : {start}|{form}- (1,0) [0|0] "A"'], "bus=can0", data)["S"] == -12.5


def test_two_j1939_senders_are_two_series():
    Path("j.dbc").write_text('BO_ 2566844926 B: 8 X\n SG_ U : 0|8@1+ (1,0) [0|0] "V" X\nBA_ "ProtocolType" "J1939";\n')
    both = "(1.0) can0 18FEF101#01\n(1.0) can0 18FEF121#02\n"
    lines = run("decode --influx --dbc j.dbc", stdin=both).stdout.splitlines()
    assert [line.split()[0].split(",")[-1] for line in lines] == ["source=1", "source=33"]
