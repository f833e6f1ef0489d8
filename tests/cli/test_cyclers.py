"""health on cyclers' files. Each is an ideal cell, written in the layout of one program."""

import math
import struct
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from pytest import approx

from test_health import EPOCH, START, findings, health, ideal_cell, sech_rows, write_log
from tool import parse, run

FARADS, OHMS, FULL, AMPS = 100, 0.02, 2.7, 3
CHARGING, RESTING, DISCHARGING = 15, 9, 60


@dataclass
class Row:
    number: int
    step: int
    time: float
    step_time: float
    volts: float
    amps: float
    date: datetime

    def word(self, charge, rest, discharge):
        return (charge, rest, discharge)[self.step - 1]


def cycle(period=0.5, start=datetime(2024, 3, 5, 23, 59, 20, 300_000)):
    """A charge, a rest and a discharge, with a row at both ends of each step. It runs through midnight."""
    rows, time, level = [], 0, FULL - CHARGING / FARADS
    for step, (amps, length) in enumerate([(1, CHARGING), (0, RESTING), (-AMPS, DISCHARGING)], 1):
        for elapsed in (n * period for n in range(round(length / period) + 1)):
            rows.append(Row(len(rows) + 1, step, time + elapsed, elapsed, level + amps * (elapsed / FARADS + OHMS),
                            amps, start + timedelta(seconds=time + elapsed)))
        time, level = time + length, level + amps * length / FARADS
    return rows


def clock(seconds, decimals=3):
    return f"{seconds // 3600:02.0f}:{seconds // 60 % 60:02.0f}:{seconds % 60:0{decimals + 3}.{decimals}f}"


def table(header, line, rows=None):
    return header + "\n" + "".join(line(row) + "\n" for row in rows or cycle())


def maccor(time_names, time, dates="{:%m/%d/%Y %I:%M:%S %p}", rows=None):
    return table(f"Today's Date\t03/28/2024 12:50:27 PM\n\nDate of Test:\t03/05/2024 11:59:20 PM\n\n"
                 f"Rec#\tCyc#\tStep\t{time_names}\tAmp-hr\tWatt-hr\tAmps\tVolts\tState\tES\tDPt Time\tAUX #1 (V)",
                 lambda r: f"{r.number}\t0\t{r.step}\t{time(r.time)}\t{time(r.step_time)}\t0.0\t0.0\t"
                           f"{abs(r.amps):.4f}\t{r.volts:.5f}\t{r.word(*'CRD')}\t1\t{dates.format(r.date)}\t0.001\t",
                 rows)


def neware_layers(names, summary, record):
    return table(names, lambda r: (summary(r) + "\n" if r.step_time == 0 else "") + record(r))


def gamry():
    rest = "".join(f"\t{n}\t{n / 4}\t2.55000E+000\t2.55000E+000\t1.0E-003\t...........\t25\n" for n in range(400))
    return table(
        "EXPLAIN\nTAG\tPWR800_DISCHARGE\nTIME\tLABEL\t23:59:20\tTime\nSAMPLETIME\tQUANT\t0.5\tSample Period (s)\n"
        "OCVCURVE\tTABLE\t400\n\tPt\tT\tVf\tVm\tAch\tOver\tTemp\n\t#\ts\tV vs. Ref.\tV\tV\tbits\tdeg C\n" + rest
        + "EOC\tQUANT\t2.55\tOpen Circuit (V)\nCURVE\tTABLE\n\tPt\tT\tVf\tIm\tVu\tPwr\tSig\tAch\tTemp\tIERange\n"
        "\t#\ts\tV vs. Ref.\tA\tV\tW\tV\tV\tdeg C\t#",
        lambda r: f"\t{r.number}\t{r.time}\t{r.volts:.5E}\t{r.amps:.5E}\t0\t1\t{r.amps / 10}\t0\t25\t12"
    ) + "STOPREASON\tLABEL\t3\tVoltage limit\nEXPERIMENTABORTED\tTOGGLE\tT\tExperiment Aborted\n"


def biologic(time):
    return table(
        "BT-Lab ASCII FILE\nNb header lines : 12\n\nModulo Bat\nNs                  0         1         2\n"
        "lim1_type           Time      Time      Ewe\nlim1_value          15,000    9,000     0,900\n"
        "rec1_type           Time      Time      Time\nrec1_value          0,500     0,500     0,500\n"
        "rec2_value          1,000     2,000     3,000\n\n"
        "mode\tox/red\tNs changes\tNs\tI Range\ttime/s\tstep time/s\tcontrol/V/mA\tEwe/V\tI/mA\tdq/mA.h\tEce/V\t"
        "Analog IN 1/V\tEwe-Ece/V\t<I>/mA\t",
        lambda r: f"1\t1\t0\t{r.step}\t39\t{time(r)}\t{r.step_time:.7E}\t{1000 * r.amps:.7E}\t{r.volts / 2:.7E}\t"
                  f"{1000 * r.amps:.7E}\t0\t{-r.volts / 2:.7E}\t0.5\t{r.volts:.7E}\t{900 * r.amps}")


def pec(unit, time):
    return table(
        "Request Year:,2024\nTest:,187\nStart Time:,03/05/2024 23:59:20\nEnd Time:,1/1/0001 0:00\n#RESULTS CHECK\n"
        "ReqYear,Test,CellNr,Type,Value,Reason,\n2024,187,1,1,2550,3,\n#END RESULTS CHECK\n"
        f"Test,Cell,Rack,Cell ID,Step,Cycle,Total Time ({unit}),Load On Time ({unit}),Step Time ({unit}),"
        "Real Time,Position Start Time,Voltage (mV),Current (mA),50% DoD (mV),Open Circuit Voltage 1 (V),",
        lambda r: f"187,1,SBT0550,,{r.step},0,{time(r.time)},0,{time(r.step_time)},{r.date:%m/%d/%Y %H:%M:%S},"
                  f"03/05/2024 23:59:19,{1000 * r.volts:.3f},{1000 * r.amps},0,0,")


FILES = {
    "Maccor, seconds": maccor("Test (Sec)\tStep (Sec)", "{:.4f}".format),
    "Maccor, minutes": maccor("Test (Min)\tStep (Min)", lambda s: f"{s / 60:.6f}"),
    "Maccor, days and a clock": maccor("TestTime\tStepTime", lambda s: f"  0d {clock(s, 2)}"),
    "Maccor, no unit": maccor("TestTime\tStepTime", lambda s: f"{s / 60:.6f}"),
    "Maccor, no unit and seconds": maccor("TestTime\tStepTime", "{:.2f}".format),
    "Maccor, no unit, day first": maccor("TestTime\tStepTime", lambda s: f"{s / 3600:.8f}", "{:%d/%m/%Y %H:%M:%S}"),
    "Maccor, dates cut by a spreadsheet": maccor("TestTime\tStepTime", lambda s: f"{s / 60:.6f}", "{:%m/%d/%Y %H:%M}"),
    "Neware, flat": table(
        "DataPoint,Cycle Index,Step Index,Step Type,Time(min),Total Time(min),Current(μA),Voltage(V),Date",
        lambda r: f"{r.number},1,{r.step},{r.word('CC Chg', 'Rest', 'CC DChg')},{r.step_time / 60:.6f},"
                  f"{r.time / 60:.6f},{r.amps * 1_000_000},{r.volts:.4f},{r.date:%Y-%m-%d %H:%M:%S}"),
    "Neware, only a step time": table(
        "Record Index,Status,Step,Cur(mA),Voltage(V),CapaCity(mAh),Relative Time(h:min:s.ms),Absolute Time",
        lambda r: f"{r.number},{r.word('CC_Chg', 'Rest', 'CC_DChg')},{r.step},{1000 * r.amps},{r.volts:.4f},0,"
                  f"{clock(r.step_time)},{r.date:%Y-%m-%d %H:%M:%S}"),
    "Neware, in Chinese": table(
        "记录序号,状态,循环,步次,电流(mA),电压(V),相对时间(h:min:s.ms),绝对时间",
        lambda r: f"{r.number},{r.word('恒流充电', '搁置', '恒流放电')},1,{r.step},{1000 * abs(r.amps)},{r.volts:.4f},"
                  f"{clock(r.step_time)},{r.date:%Y-%m-%d %H:%M:%S}"),
    "Neware, older layers": neware_layers(
        "Cycle ID,\tCap_Chg(mAh),\tCap_DChg(mAh),\tCharge Time(h:min:s.ms),\tMid_value Voltage(V)\n"
        ",Step ID,\tStep Name,\tStep Time(h:min:s.ms),\tStep Cap(mAh),\tStart Voltage(V),\tEnd Voltage(V)\n"
        ",,Record ID,\tTime(h:min:s.ms),\tVoltage(V),\tCurrent(mA),\tRealtime\n1,\t4.2,\t50.0,\t0:00:15.000,\t1.74",
        lambda r: f",{r.step},\t{r.word('CC_Chg', 'Rest', 'CC_DChg')},\t0:00:15.000,\t4.2,\t2.57,\t2.72",
        lambda r: f",,{r.number},\t{clock(r.step_time)},\t{r.volts:.4f},\t{1000 * r.amps},\t{r.date:%m/%d/%Y %T}"),
    "Neware, layers without dates": neware_layers(
        "Cycle Index\tChg. Time\n\tStep Index\tStep Time\tOneset Volt.(V)\n\t\tDataPoint\tTime\tCurrent(A)\tVoltage(V)",
        lambda r: f"\t{r.step}\t00:00:15\t2.57",
        lambda r: f"\t\t{r.number}\t{clock(r.step_time)}\t{r.amps}\t{r.volts:.4f}"),
    "BioLogic, three electrodes and commas": biologic(lambda r: f"{r.time:.15E}").replace(".", ","),
    "BioLogic, dates": biologic(lambda r: f"{r.date:%m/%d/%Y %H:%M:%S.%f}"[:-2]),
    "Gamry, after an open-circuit table": gamry(),
    "PEC, seconds": pec("Seconds", "{:.3f}".format),
    "PEC, hours": pec("Decimal Hours", lambda s: f"{s / 3600:.8f}"),
    "PEC, a clock": pec("Hours in hh:mm:ss.xxx", clock),
    "a spreadsheet's days": table("time;U;I", lambda r: f"{45364.4 + r.time / 86400:.10f};{r.volts:.4f};{r.amps}"),
    "milliseconds since 1970": table("time,U,I",
                                     lambda r: f"{1710322200000 + r.time * 1000:.0f},{r.volts:.4f},{r.amps}"),
    "hours beside days": table("Test_Time,DateTime,Voltage,Current",
                               lambda r: f"{r.time / 3600:.8f},{45364.4 + r.time / 86400:.8f},{r.volts:.4f},{r.amps}"),
}


def measure(content, options="", status=0):
    Path("cell.txt").write_text(content)
    result = run(f"health 'cell.txt{options}' --rated-voltage {FULL} --json", status=status)
    return (parse(result.stdout) or [None])[0], result.stderr


def assert_within_error(record, key, truth, widest_share):
    stem, unit = key.rsplit("_", 1)
    assert abs(record[key] - truth) <= record[f"{stem}_error_{unit}"] <= widest_share * truth, key


@pytest.mark.parametrize("program", FILES)
def test_each_program_gives_the_cell(program):
    record, _ = measure(FILES[program])
    assert (record["capacitance_F"], record["esr_mohm"]) == approx((FARADS, 1000 * OHMS), rel=0.003)
    assert record["charge_in_Ah"] == approx(CHARGING / 3600, rel=0.003)
    assert record["charge_out_Ah"] == approx(AMPS * DISCHARGING / 3600, rel=0.003)
    mean_volts = FULL - AMPS * (OHMS + DISCHARGING / 2 / FARADS)
    assert record["energy_out_Wh"] == approx(mean_volts * AMPS * DISCHARGING / 3600, rel=0.003)


@pytest.mark.parametrize("start", [20.05, 20.5, 20.95])
def test_dates_in_whole_seconds_give_no_wrong_esr(start):
    def row(time):
        volts = FULL - AMPS * (OHMS + (time - start) / 300) * (time >= start)
        return f"{datetime(2024, 3, 5) + timedelta(seconds=time):%Y-%m-%d %T},{volts:.4f},{-AMPS * (time >= start)}\n"
    times = [*range(0, 20, 2), start - 0.01, start, *range(22, 200, 2)]
    assert_within_error(measure("Date,U,I\n" + "".join(map(row, times)))[0], "esr_mohm", 1000 * OHMS, 0.3)


def test_a_choice_is_reported():
    assert ("the time is 'TestTime' in min, the voltage is 'Volts' in V, the current is 'Amps' in A"
            in measure(FILES["Maccor, no unit"])[1])
    assert "in a spreadsheet's days" in measure(FILES["a spreadsheet's days"])[1]
    assert measure(table("time_s,voltage_V", lambda r: f"{r.time},{r.volts}"))[1] == ""


def test_cells_that_are_not_numbers_are_named():
    brackets = table("t,U,I", lambda r: f"{r.time},{r.volts:.4f},({abs(r.amps)})")
    assert "the column 'I' is not used, because cells such as '(3)' are not numbers" in measure(brackets)[1]
    record, said = measure(FILES["Maccor, no unit"].replace("\t0.000000\t", "\t#DIV/0!\t", 1), status=1)
    assert "cell.txt:6: a reading has no time" in said and record["capacitance_F"] == approx(FARADS, rel=0.003)


def test_the_user_names_columns_and_unit():
    odd = table("n,tick,CH1 (mV),CH2 (mV),shunt",
                lambda r: f"{r.number},{r.time * 10},7,{1000 * r.volts:.1f},{-r.amps}")
    for options in [",time=tick,voltage=CH2,current=-shunt,unit=100ms", ",TIME=2,Voltage=ch2 (mv),current=5,unit=0.1s"]:
        record, _ = measure(odd, options)
        assert (record["capacitance_F"], record["charge_out_Ah"]) == approx((FARADS, 0.05), rel=0.003)
    bare = table("", lambda r: f"{r.number} {r.time / 60} {r.amps} {r.volts:.4f}")
    assert measure(bare, ",time=2,voltage=4,current=3,unit=min")[0]["capacitance_F"] == approx(FARADS, rel=0.003)
    assert "its columns are 'n', 'tick', 'CH1 (mV)'" in measure(odd, ",time=tick,voltage=CH3", status=2)[1]
    assert "unit cannot be 'weeks'" in measure(odd, ",time=tick,voltage=CH2,unit=weeks", status=2)[1]


def test_dates_that_contradict_the_unit():
    wrong = maccor("Test (Sec)\tStep (Sec)", lambda s: f"{s / 60:.6f}")
    assert "counts in min, not in s" in measure(wrong, status=4)[1]
    assert measure(wrong, ",unit=min")[0]["capacitance_F"] == approx(FARADS, rel=0.003)
    assert "counts in min, not in s" in measure(wrong, ",unit=s")[1]


def test_dates_still_check_a_file_whose_first_rows_span_too_little():
    rows = [Row(n, 1, n / 4000, 0, 2.7, 0, datetime(2024, 3, 5) + timedelta(seconds=n / 4000)) for n in range(20_000)]
    content = table("time,U,date", lambda r: f"{r.time * 1000},{r.volts},{r.date:%Y-%m-%d %H:%M:%S}", rows)
    assert "the dates span 4 s" in measure(content, status=4)[1]


def test_a_suspended_test_does_not_change_the_unit():
    rows = cycle()
    for row in rows[40:]:
        row.date += timedelta(hours=2)
    record, _ = measure(maccor("TestTime\tStepTime", "{:.2f}".format, rows=rows))
    assert record["capacitance_F"] == approx(FARADS, rel=0.003)


def test_a_log_still_takes_its_unit():
    Path("log.csv").write_text("time,id,data\n" + "".join(f"{n},129,0100A00519180{n:03X}\n" for n in range(9)))
    assert "a log's unit cannot be 'min'" in run("health log.csv,unit=min", status=2).stderr
    assert "are taken as" not in run("health log.csv,unit=s,base=hex -f sech").stderr


def current_file(offset, amps=lambda time: -3 * (0 <= time < 16), seconds=23):
    Path("amps.csv").write_text("Timestamp,Current (A)\n" + "".join(
        f"{EPOCH + offset + n / 100:.2f},{amps(n / 100 - START):.4f}\n" for n in range(100 * seconds)))
    return "--current amps.csv"


def discharge_of_16_seconds():
    cell = ideal_cell()
    return write_log(sech_rows([lambda time: cell(time) if time < 16 else cell(16) + 0.09] * 48))


@pytest.mark.parametrize("offset", [0, 0.04, 0.15, -0.15, 0.3, -0.45, 2, -3600])
def test_the_offset_of_a_cyclers_clock_is_estimated_and_covered(offset):
    result = run(f"health {discharge_of_16_seconds()} {current_file(offset)} --json")
    (record,) = parse(result.stdout)
    assert_within_error(record, "esr_mohm", 1440, 0.08)
    assert record["capacitance_F"] == approx(25 / 48, rel=0.001)
    assert abs(record["current_shift_s"] + offset) <= record["current_shift_error_s"] < 0.12
    assert ("its times were moved by" in result.stderr) == (abs(offset) > 1)


def test_the_offset_is_covered_where_the_current_changes():
    def volts(time):
        return 2.99 if time < 0 else 2.99 * 0.6 / 0.63 * math.exp(-time / 25 / 0.63)
    log = write_log(sech_rows([volts] * 48, phase=0.09))
    (record,) = health(f"{log} {current_file(0.3, lambda time: -volts(time) / 0.6 * (time >= 0))}")
    assert_within_error(record, "capacitance_F", 25 / 48, 0.02)


@pytest.mark.parametrize("offset", [0, 500])
def test_a_current_file_of_another_test_is_no_pass(offset):
    line = f"{discharge_of_16_seconds()} {current_file(offset, lambda time: -1.5 * (0 <= time < 32), 40)}"
    assert findings(f"{line} --min capacitance_F=0.1") == [("uncertain", None)]
    assert "it lasts 32 s, and the voltage falls for 15." in run(f"health {line}", status=1).stderr
    (record,) = health(f"{discharge_of_16_seconds()} {current_file(offset, lambda time: -12 * (0 <= time < 4))}")
    assert record["capacitance_F"] is None and "does not match" in record["reason"]


def test_of_several_discharges_the_near_one_is_matched():
    def amps(time):
        return -3 * (0 <= time < 16) - 2.5 * (200 <= time < 216)
    (record,) = health(f"{discharge_of_16_seconds()} {current_file(20, amps, 230)}")
    assert (record["current_A"], record["current_shift_s"]) == approx((-3, -20), abs=0.1)
    (record,) = health(f"{discharge_of_16_seconds()} {current_file(-100, amps, 230)}")
    assert record["capacitance_F"] is None and "each of its 2 discharges" in record["reason"]


def module_dbc(cells):
    Path("module.dbc").write_text(
        'BO_ 256 Status: 8 X\n SG_ voltage_V : 0|16@1+ (0.01,0) [0|0] "V" X\n'
        ' SG_ Amps : 16|32@1- (1,0) [0|0] "mA" X\n SG_ Limit : 48|16@1+ (1,0) [0|0] "A" X\n'
        'BO_ 257 Cells: 3 X\n SG_ Page M : 0|8@1+ (1,0) [0|0] "" X\n'
        + "".join(f' SG_ Cell{n + 1} m{n} : 8|16@1+ (0.1,0) [0|0] "mV" X\n' for n in range(cells)))
    return "--dbc 'module.dbc,voltage=voltage_V,current=Amps,cells=Cell*"


def module_log(cells, amps, seconds, period=0.1, sign=1):
    """`cells` gives each one's voltage by the time, and `amps` is positive while charging."""
    rows = []
    for time in (0.03 + n * period for n in range(round(seconds / period))):
        total = sum(cell(time) for cell in cells)
        rows.append((time, 256, struct.pack("<HiH", round(100 * total), round(1000 * sign * amps(time)), 500)))
        rows += [(time + (n + 1) / 10_000, 257, struct.pack("<BH", n, round(10_000 * cell(time))))
                 for n, cell in enumerate(cells)]
    return write_log(rows)


@pytest.mark.parametrize("count", [6, 120])
def test_a_capacitor_from_a_dbc_uses_its_own_current_and_cells(count):
    cells = [lambda time, cell=ideal_cell(20 if n == count - 2 else 25): cell(time - START) for n in range(count)]
    log = module_log(cells, lambda time: -3 * (time >= START), 21)
    (record,) = health(f"{log} {module_dbc(count)},storage=capacitor' --rated-voltage {3 * count}")
    assert_within_error(record, "capacitance_F", 1 / ((count - 1) / 25 + 1 / 20), 0.005)
    assert_within_error(record, "esr_mohm", 30 * count, 0.1)
    assert record["weak_cells"] == [count - 1] and f"cell_{count + 1}_esr_mohm" not in record


def pulses(time):
    return 20 if time % 30 < 12 else -50


def battery_cell(time):
    return 3.3 + 0.001 * pulses(time)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_batterys_charge_and_energy(sign):
    line = f"{module_log([battery_cell] * 4, pulses, 300, 0.25, sign)} {module_dbc(4)},storage=battery'"
    result = run(f"health {line} --json")
    (record,) = parse(result.stdout)
    seconds_out = 180 - 0.22
    assert_within_error(record, "resistance_mohm", 4, 0.05)
    assert_within_error(record, "charge_in_Ah", 20 * 119.97 / 3600, 0.03)
    assert_within_error(record, "charge_out_Ah", 50 * seconds_out / 3600, 0.03)
    assert_within_error(record, "energy_in_Wh", 4 * 3.32 * 20 * 119.97 / 3600, 0.03)
    assert_within_error(record, "energy_out_Wh", 4 * 3.25 * 50 * seconds_out / 3600, 0.03)
    assert ("taken as a discharge" in result.stderr) == (sign < 0)
    assert findings(f"{line} --min charge_out_Ah=2 --min energy_in_Wh=9.5") == [("limit", "energy_in_Wh")]


def test_a_batterys_current_from_a_file_or_a_curve():
    log = module_log([battery_cell] * 4, pulses, 300, 0.25)
    dbc = module_dbc(4).replace(",current=Amps", "") + ",storage=battery'"
    assert "no current was heard" in health(f"{log} {dbc}")[0]["reason"]
    (record,) = health(f"{log} {dbc} {current_file(0.2, lambda time: pulses(time + START), 300)}")
    assert_within_error(record, "charge_out_Ah", 50 * 179.78 / 3600, 0.03)
    Path("cell.csv").write_text("t,U,I\n" + "".join(
        f"{n},{battery_cell(n) - n / 1e4:.4f},{pulses(n)}\n" for n in range(300)))
    (record,) = health("cell.csv,storage=battery")
    assert_within_error(record, "resistance_mohm", 1, 0.05)
    assert_within_error(record, "charge_out_Ah", 50 * 179 / 3600, 0.06)


def test_roles_without_a_storage_give_only_the_charge():
    (record,) = health(f"{module_log([battery_cell] * 4, pulses, 60, 0.25)} {module_dbc(4)}'")
    assert_within_error(record, "charge_in_Ah", 20 * 23.97 / 3600, 0.05)
    assert record["resistance_mohm"] is None and "add storage=capacitor or storage=battery" in record["reason"]


def test_lost_frames_widen_the_error_of_the_charge():
    lines = Path(module_log([battery_cell] * 4, pulses, 300, 0.25)).read_text().splitlines(keepends=True)
    Path("test.log").write_text("".join(line for line in lines if not 70 < float(line[1:18]) - EPOCH < 91))
    record = health(f"test.log {module_dbc(4)},storage=battery'", status=1)[0]
    assert abs(record["charge_out_Ah"] - 2.5) > 0.2
    assert_within_error(record, "charge_out_Ah", 50 * 179.78 / 3600, 0.2)
