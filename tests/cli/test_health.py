"""health, on real curves, on logs made from them or from first principles, and on the simulator."""

import gzip
import json
import math
import struct
import xml.etree.ElementTree as xml
from pathlib import Path
from statistics import mean

import pytest
from pytest import approx

from tool import bench, records, run, sample

EPOCH = 1_700_000_000
START = 5.0
SHUNT = 'BO_ 1313 Shunt: 4 X\n SG_ Current : 0|32@1- (1,0) [0|0] "mA" X\n'
PUBLISHED_FARADS, PUBLISHED_MOHM = 26.97, 29.5


def health(line, *more, **options):
    return [record for record in records(f"health {line}", *more, **options) if record["message"] == "health"]


def findings(line, *more, status=1):
    found = records(f"health {line}", *more, status=status)
    assert found[-1]["message"] == "result" and found[-1]["passed"] == (status == 0)
    return [(record["check"], record.get("key")) for record in found if record["message"] == "finding"]


def real_cell(number):
    """A real cell's voltage by the time since its discharge began."""
    rows = sample(f"curves/maxwell-25F-{number}.csv").read_text().split("derivative")[1].split()
    volts = [float(row.split(",")[1]) for row in rows]

    def at(time):
        index, part = divmod(max(time, 0) * 100, 1)
        return volts[int(index)] * (1 - part) + volts[int(index) + 1] * part
    return at


def ideal_cell(farads=25.0, ohms=0.03, amps=3.0, full=2.99):
    return lambda time: full if time < 0 else full - amps * (ohms + time / farads)


def write_log(rows, name="test.log"):
    Path(name).write_text("".join(f"({EPOCH + time:.6f}) can0 {identifier:03X}#{data.hex()}\n"
                                  for time, identifier, data in sorted(rows)))
    return name


def sech_rows(cells, phase=0.03, seconds=23.0, serial=4710):
    rows = [(0.0, 0x729, struct.pack("<BBHI", 0x0A, 1, 0x29, serial))]
    for sweep in range(int(seconds * 10)):
        time = phase + sweep / 10
        total = sum(cell(time - START) for cell in cells)
        rows.append((time, 0x129, struct.pack("<HHbbBB", 1, round(total * 10), 25, 24, 0, sweep % 256)))
        for part in range(16):
            time += 0.0005
            counts = (round(cell(time - START) * 16384 / 5) for cell in cells[3 * part:3 * part + 3])
            rows.append((time, 0x429, struct.pack("<BB3H", part, 1, *counts)))
    return rows


def shunt_rows(period=0.01, amps=-3.0, seconds=23.0):
    Path("load.dbc").write_text(SHUNT)
    return [(n * period, 0x521, struct.pack("<i", round(1000 * amps) if n * period >= START else 0))
            for n in range(int(seconds / period))]


def curve(header="time,voltage", row="{t:.2f},{v:.4f}", cell=ideal_cell(), name="curve.csv", encoding="utf-8"):
    points = [(n / 100, cell(n / 100 - 1.005)) for n in range(1800)]
    rows = [row.format(t=t, v=v, i=-3 * (t > 1.005), ms=1000 * t, mv=1000 * v, minutes=t / 60) for t, v in points]
    Path(name).write_text("\n".join([header, *rows, ""]), encoding=encoding)
    return name


def test_real_curves_give_the_published_results():
    found = [health("--current 3 --rated-voltage 3", sample(f"curves/maxwell-25F-{n}.csv"))[0] for n in (1, 2, 3)]
    assert {record["device"] for record in found} == {"curve"}
    assert mean(record["capacitance_F"] for record in found) == approx(PUBLISHED_FARADS, rel=0.01)
    assert mean(record["esr_mohm"] for record in found) == approx(PUBLISHED_MOHM, rel=0.03)


@pytest.mark.parametrize("phase", [0.0, 0.004, 0.05, 0.089, 0.097])
def test_real_curves_as_the_cells_of_a_module(phase):
    cells = [real_cell(1 + n % 3) for n in range(48)]
    log = write_log(sech_rows(cells, phase) + shunt_rows())
    for current, tolerance in [("3", 0.12), ("dbc:load --dbc load.dbc", 0.05)]:
        (record,) = health(f"{log} sech --current {current}")
        assert record["capacitance_F"] == approx(PUBLISHED_FARADS / 48, rel=0.01)
        assert record["esr_mohm"] == approx(PUBLISHED_MOHM * 48, rel=tolerance)
        assert record["weak_cells"] == [] and record["discharge_start"] == approx(EPOCH + START, abs=0.06)


def test_a_real_cell_at_85_percent_is_the_only_one_named():
    cells = [real_cell(1 + n % 3) for n in range(48)]
    cells[16] = lambda time, whole=cells[16]: whole(time / 0.85)
    (record,) = health("--current 3", write_log(sech_rows(cells)))
    assert record["weak_cells"] == [17]
    assert record["cell_17_capacitance_F"] == approx(0.85 * record["cell_2_capacitance_F"], rel=0.003)


def test_the_real_lithium_pack():
    found = health("", sample("real/valence-8-modules.log"))
    assert [record["device"] for record in found] == [f"valence:1.{n}" for n in range(1, 9)]
    for record in found:
        # There is no reference value. Fits with NumPy give 2.1 to 4.0, by how they pair current and voltage.
        assert 2.1 < record["resistance_mohm"] < 4.0 and record["resistance_error_mohm"] < 2
        assert all(0.4 < record[f"cell_{n}_resistance_mohm"] < 1.1 for n in range(1, 5))
        assert record["drift_mV_per_h"] is None and "no rest" in record["reason"]


@pytest.mark.parametrize("modules", [8, 51, 55])
def test_a_large_valence_string_gives_a_resistance(modules):
    """Each burst holds the cells of three modules, and every sixth the currents."""
    def amps(time):
        return -40 if time % 47 < 25 else -5
    rows = []
    for burst in range(700):
        time = 0.6 * burst
        first = burst % ((modules + 2) // 3) * 3
        millivolts = round(3300 + 0.75 * amps(time) - time / 50)
        for module in range(first, min(first + 3, modules)):
            rows += [(time, 0x350 + 2 * module, struct.pack(">BB3H", 1, 0, *[millivolts] * 3)),
                     (time, 0x351 + 2 * module, struct.pack(">BBH", 1, 0, millivolts))]
        for module in range(0, modules if burst % 6 == 0 else 0, 3):
            currents = struct.pack(">h", 100 * amps(time)) * min(3, modules - module)
            rows.append((time + 0.005, 0x46A + module // 3, b"\1\0" + currents))
    found = health("-f valence", write_log(rows), status=1)  # the log lacks the BMS's own messages
    assert len(found) == modules
    for record in found:
        assert record["resistance_mohm"] == approx(3, rel=0.02, abs=record["resistance_error_mohm"])
        assert record["resistance_error_mohm"] < 1


def test_suspect_values_are_left_out():
    def open_wire(time, cell=ideal_cell()):
        return 9 if 8 < time < 9 else cell(time)
    (record,) = health("--current 3", write_log(sech_rows([ideal_cell()] * 47 + [open_wire])), status=1)
    assert (record["capacitance_F"], record["cell_48_capacitance_F"]) == approx((25 / 48, 25), rel=0.003)
    assert record["weak_cells"] == []


def test_a_rating_that_was_stated_once_stays_known():
    cell = ideal_cell(165, 0.006, 200, 47.9)
    rows = [(0.0, 0x012, bytes.fromhex("0102000000000000")), (0.002, 0x211, bytes.fromhex("0121000040000000"))]
    for n in range(1, 350):
        counts = round(cell(n / 10 - 12.03) / 0.02408)
        rows.append((n / 10, 0x111, struct.pack("<2BHBbH", 1, 0x11, counts, 0x30, 25, counts // 6 + 3)))
    assert health("--current 200", write_log(rows))[0]["capacitance_F"] == approx(165, rel=0.01)


def test_sections_between_taps_that_come_at_different_times():
    sections = [ideal_cell(375 * (0.8 if n == 3 else 1), 0.003, 150, 20.7) for n in range(6)]
    rows = []
    for n in range(400):
        time = n / 10 + 0.02
        early, late = ([round(20 * sum(part(at - START) for part in sections[:tap])) for tap in range(7)]
                       for at in (time, time + 0.033))
        rows += [(time, 0x509, struct.pack("<3xB2H", 65, early[6], early[3])),
                 (time + 0.033, 0x50A, struct.pack("<4H", late[5], late[4], late[2], late[1]))]
    (record,) = health("-f maxwell --current 150", write_log(rows))
    assert (record["weak_cells"], record["counted_in"]) == ([4], "sections")
    for key, truth in [("capacitance_F", 60), ("esr_mohm", 18), ("section_4_capacitance_F", 300),
                       ("section_3_capacitance_F", 375), ("section_6_esr_mohm", 3)]:
        stem, unit = key.rsplit("_", 1)
        assert abs(record[key] - truth) <= record[f"{stem}_error_{unit}"] < truth / (50 if unit == "F" else 2)


@pytest.mark.parametrize("zero", [EPOCH, 0, 777])
def test_a_current_from_a_file_on_any_clock(zero):
    Path("amps.csv").write_text("Time (s);Current (mA)\n" + "".join(
        f"{zero + n / 100:.2f};{-3000 * (n >= 500)}\n".replace(".", ",") for n in range(2400)))
    (record,) = health("--current amps.csv", write_log(sech_rows([ideal_cell()] * 48)))
    assert record["capacitance_F"] == approx(25 / 48, rel=0.002)
    assert abs(record["esr_mohm"] - 1440) <= record["esr_error_mohm"] < 48_000 * 0.1 / 25
    assert abs(record["current_shift_s"] - (EPOCH - zero)) <= record["current_shift_error_s"] < 0.2


def test_a_sensor_that_stops_or_never_speaks_gives_nothing():
    log = write_log(sech_rows([ideal_cell()] * 48) + shunt_rows(seconds=12))
    (record,) = health(f"{log} sech --dbc load.dbc --current dbc:load/Current")
    assert record["capacitance_F"] is None and "current is not known for" in record["reason"]
    assert findings(f"{log} sech --dbc load.dbc --current dbc:load/Amps") == [("no_data", None)]


@pytest.mark.parametrize("header, row, encoding", [
    ("Cell 7\n\nZeit;Spannung;Strom\ns;V;A", "{t:.2f};{v:.4f};{i}", "utf-16"),
    ("Index,Test Time (ms),Step Time (ms),Current (A),Voltage (mV),dV/dt (V/s)",
     "1,{ms:.0f},0,{i},{mv:.1f},0", "utf-8-sig"),
    ("time/min\tEwe/V\tI/A", "{minutes:.8E}\t{v:.4E}\t{i}", "utf-8"),
    ('"Date","U","I"', '"2026-01-31 12:00:{t:05.2f}","{v:.4f} V","{i} A"', "cp1252"),
    ("时间（s）,电压（mV）,current_m_a", "{t:.2f},{mv:.1f},{i}000", "utf-8"),
    ("time voltage current", "0:00:{t:05.2f}   {v:.4f}   {i}", "utf-8")])
def test_curves_as_people_save_them(header, row, encoding):
    path = Path(curve(header, row, encoding=encoding))
    if ";" in row:
        path.write_text(path.read_text(encoding).replace(".", ","), encoding)
    (record,) = health("- --rated-voltage 3", stdin=gzip.compress(path.read_bytes()))
    assert (record["capacitance_F"], record["esr_mohm"]) == approx((25, 30), rel=0.002)


def test_what_is_wrong_with_a_curve_is_said():
    assert "--current" in health("--rated-voltage 3", curve())[0]["reason"]
    assert "--rated-voltage" in health("--current 3", curve())[0]["reason"]
    assert "has both 'Voltage 1' and 'Voltage 2'" in run("health", curve("t,Voltage 1,Voltage 2", "{t},{v},{mv}"),
                                                         status=4).stderr
    assert "--current replaces" in run("health --current 6", curve("t,U,I", "{t},{v},{i}")).stderr
    assert "more decimals" in run("health", curve(row="{t:.0f},{v}"), status=4).stderr
    rows = Path(curve()).read_text().splitlines(keepends=True)
    Path("curve.csv").write_text("".join(rows + rows[1:]))
    assert "curve.csv:1802: the time goes back" in run("health curve.csv", status=4).stderr
    Path("curve.csv").write_text("".join([*rows[:900], "8.99,OVLD\n", *rows[901:]]))
    assert findings("curve.csv --current 3 --rated-voltage 3") == [("incomplete", None)]
    Path("curve.csv").write_text("".join([rows[0], "#VALUE!,2.99\n", *rows[2:]]))
    assert "curve.csv:2: a reading has no time" in run("health curve.csv", status=1).stderr
    Path("curve.csv").write_text("".join([*rows, "Mean,2.1\n"]))
    assert run("health curve.csv").stderr == ""
    assert "Nor is it a curve" in run("health", curve("a,b,c", "{t},{v},{i}"), status=4).stderr


def test_half_a_discharge_can_name_a_cell_but_clears_none():
    def half(odd_cell):
        return f"{write_log(sech_rows([ideal_cell()] * 47 + [odd_cell], seconds=13))} --current 3 --max weak_cells=0"
    assert findings(half(ideal_cell(farads=17.5))) == [("no_data", "weak_cells")]
    assert findings(half(ideal_cell(ohms=0.06))) == [("limit", "weak_cells")]


@pytest.mark.parametrize("volts", [0, 2.99])
def test_a_cell_that_does_not_follow_the_discharge_is_weak(volts):
    (record,) = health("--current 3", write_log(sech_rows([ideal_cell()] * 47 + [lambda time: volts])),
                       status=1)  # the spread of the cells is past the vendor's limit
    assert record["weak_cells"] == [48] and record["cell_48_capacitance_F"] is None
    assert "does not follow the load" in record["reason"]


@pytest.mark.parametrize("seconds", [10, 18])
@pytest.mark.parametrize("fall", [lambda time: 2.9 * math.exp(-time / 18), lambda time: (2.9**2 - 0.45 * time)**0.5],
                         ids=["resistor", "power"])
def test_a_stated_current_that_was_not_constant_gives_no_esr(fall, seconds):
    name = curve(cell=lambda time: 2.99 if time < 0 else fall(time))
    (record,) = health(f"{name} --current 3 --rated-voltage 3 --for {seconds + 1}s")
    assert record["esr_mohm"] is None and "must be constant" in record["reason"]


def test_a_reading_that_drops_out_is_named_as_the_reason():
    name = curve(cell=lambda time: 0 if 5.99 < time < 6 else ideal_cell()(time))
    (record,) = health(f"{name} --current 3 --rated-voltage 3")
    assert record["capacitance_F"] is None and "leapt from 2.182 to 0 V" in record["reason"]


@pytest.mark.parametrize("rise", [0.05, 0.2, 0.5])
def test_the_error_covers_a_load_that_rises_slowly(rise):
    def cell(time):
        share = min(max(time / rise, 0), 1)
        return 2.99 - 3 * share * (0.03 + (time - share * rise / 2) / 25)
    (record,) = health("--current 3 --rated-voltage 3", curve(cell=cell))
    assert abs(record["esr_mohm"] - 30) <= record["esr_error_mohm"] < 1 + 20 * rise
    rows = Path("curve.csv").read_text().split()[1:]
    Path("curve.csv").write_text("t,U,I\n" + "".join(
        f"{row},{-3 * min(max((n / 100 - 1.005) / rise, 0), 1):.3f}\n" for n, row in enumerate(rows)))
    (record,) = health("curve.csv --rated-voltage 3")
    assert abs(record["esr_mohm"] - 30) <= record["esr_error_mohm"] < 1 + 20 * rise


def test_limits_need_proof():
    line = f"{write_log(sech_rows([ideal_cell()] * 47 + [ideal_cell(20)], phase=0.05))} --current 3"
    assert findings(line, "--min", "capacitance_F=0.5", "--max", "esr_mohm=1600", "--max", "temperature_max_C=30",
                    status=0) == []
    assert findings(f"{line} --min capacitance_F=0.53 --max esr_mohm=1470 --max weak_cells=0 --max drift_mV_per_h=0 "
                    "--min cell_N_capacitance_F=24 --min capacitance_pct=80 --junit out.xml") == [
        ("limit", "capacitance_F"), ("limit", "cell_48_capacitance_F"), ("no_data", "capacitance_pct"),
        ("uncertain", "esr_mohm"), ("limit", "weak_cells"), ("no_data", "drift_mV_per_h")]
    assert xml.parse("out.xml").getroot().get("failures") == "1"
    with open("test.log", "a") as log:
        log.write("(1700000023.0) can0 12\n")
    assert findings(line) == [("incomplete", None)]
    assert findings("", write_log([(0.0, 0x7FF, b"")]), status=3) == [("missing", None)]


def test_a_baseline_is_matched_by_serial_and_fails_at_end_of_life():
    def module(farads, ohms, serial=4710):
        return f"{write_log(sech_rows([ideal_cell(farads, ohms)] * 48, 0.05, 20, serial))} --current 3"
    Path("new.json").write_text(run(f"health {module(24, 0.03)} --json").stdout)
    (record,) = health(f"{module(21.6, 0.045)} --baseline new.json")
    assert (record["capacitance_pct"], record["esr_pct"]) == approx((90, 150), rel=0.01)
    Path("new.json").write_text(json.dumps([json.loads(Path("new.json").read_text())], indent=2), "utf-16")
    assert findings(f"{module(18, 0.07)} --baseline new.json") == [("limit", "capacitance_pct"), ("limit", "esr_pct")]
    assert findings(f"{module(18, 0.04)} --baseline new.json --min capacitance_pct=70", status=0) == []
    assert findings(f"{module(24, 0.03, 99)} --baseline new.json") == [("no_data", "capacitance_pct"),
                                                                       ("no_data", "esr_pct")]
    Path("cut.json").write_text('{"message":"result"}\n{"message":"health","capacitance_F":1')
    assert "cut.json:2: it ends in the middle" in run("health test.log --baseline cut.json", status=4).stderr


def test_the_simulated_discharge():
    (record,) = health("sim sech:2.10 --current 100 --for 430s")
    assert (record["weak_cells"], record["leaking_cells"]) == ([17], [31])
    assert 63 < record["capacitance_F"] < 75.6 and record["esr_mohm"] == approx(12, rel=0.12)
    assert record["cell_1_drift_mV_per_h"] == approx(-2980 / 114, rel=0.2)


def page():
    text = Path("page.html").read_text()
    tree = xml.fromstring(text)
    assert not {"script", "link", "img", "a"} & {element.tag for element in tree.iter()}
    assert "http" not in text.replace("http-equiv", "") and "url(" not in text
    return tree.find("body")[0].find("h1").text, " ".join(tree.find("body").itertext()), tree


def test_the_report_has_the_verdict_first_and_keeps_text_as_text():
    name = write_log(sech_rows([ideal_cell()] * 47 + [ideal_cell(20)]), "<script>é&\".log")
    run("health --current 3 --max weak_cells=0 --report page.html", name, status=1)
    verdict, words, tree = page()
    assert verdict == "FAIL" and len(list(tree.iter("svg"))) == 3
    for part in [name, "4710", "weak_cells at most 0", "Weak cell 48", "2023-11-14 22:13:2", "no conformity"]:
        assert part in words
    run("health --current 3 --min capacitance_F=0.5 --report page.html", name)
    assert page()[0] == "PASS" and "Weak cells in 1 module" in page()[1]
    run("health --current 3 --report page.html", name)
    assert page()[0] == "NO LIMITS SET"
    run("health absent.log --report page.html", status=4)
    assert page()[0] == "NO VERDICT"


def test_a_finding_does_not_taint_the_same_address_on_another_bus():
    good, bad = (Path(write_log(sech_rows([ideal_cell()] * 47 + [ideal_cell(farads)], serial=farads))).read_text()
                 for farads in (25, 20))
    Path("test.log").write_text("".join(sorted((good + bad.replace("can0", "can1")).splitlines(keepends=True))))
    run("health test.log --current 3 --max weak_cells=0 --report page.html", status=1)
    results = page()[2].iterfind(".//td[@data-name='Result']")
    assert ["".join(result.itertext()) for result in results] == ["pass", "fail"]


def test_the_report_of_a_check():
    run("check --max cell_spread_V=0.01 --report page.html", bench("sech:2.10 serial=4711 weak-cell=17"), status=1)
    verdict, words, tree = page()
    assert verdict == "FAIL" and len(list(tree.iter("svg"))) == 1
    for part in ["4711", "cell_spread_V at most 0.01", "no real device was measured"]:
        assert part in words
    run("check --report page.html", bench("sech:2.10"))
    assert page()[0] == "PASS"


def test_a_report_overwrites_no_input():
    content = Path(curve()).read_text()
    for line in ["curve.csv --report ./curve.csv", "sim --current curve.csv --junit curve.csv",
                 "sim --baseline curve.csv --report curve.csv"]:
        assert "would overwrite" in run(f"health {line}", status=2).stderr
    assert Path("curve.csv").read_text() == content
