import re
import struct
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from streams import log, rows_of
from tool import bench, run, sample

SVG = "{http://www.w3.org/2000/svg}"


def labels(path):
    return [text.text for text in xml.parse(path).iter(SVG + "text")]


def curves(path):
    return [group[0].get("d") for group in xml.parse(path).iter(SVG + "g")]


def test_the_usual_panels_with_outliers_and_alarms():
    run("plot --for 4min -o a.svg --title '<&>'", bench("sech:2.10 weak-cell=17 alarm=voltage_warning", "brusa:1.1"))
    assert {"<&>", "Voltage (V)", "Current (A)", "Temperature (°C)", "Cells (V)"} <= set(labels("a.svg"))
    assert "sech:2.10 voltage_warning" in labels("a.svg")
    assert [label[:18] for label in labels("a.svg") if label.endswith("mV")] == ["sech:2.10 cell 17:"]
    assert not re.search("href|<script|url", Path("a.svg").read_text())


def test_a_day_keeps_one_frames_spike_and_its_gap():
    with open("day.log", "w") as day:
        for second in [*range(40000), *range(50000, 86400)]:
            millivolts = 29000 if second == 61234 else 15000 + second % 7
            day.write(f"({1700000000 + second}.0) can0 1E000003#{millivolts:04X}\n")
    run("plot day.log -o day.svg -k voltage_V")
    [curve] = curves("day.svg")
    points = [tuple(map(float, pair)) for pair in re.findall(r"([\d.]+) ([\d.]+)", curve)]
    x, y = min(points, key=lambda point: point[1])
    assert abs((x - points[0][0]) / (points[-1][0] - points[0][0]) - 61234 / 86400) < 0.005
    assert y < points[0][1] - 100 and curve.count("M") == 2
    assert Path("day.svg").stat().st_size < 2_000_000


def test_counts_are_never_drawn_as_volts():
    run("plot -o real.svg", sample("real/valence-8-modules.log"))
    assert "Voltage, scale unknown (counts)" in labels("real.svg") and "Voltage (V)" not in labels("real.svg")


def test_a_packs_current_stays_apart_from_its_modules():
    run("plot -k current_A -o real.svg", sample("real/valence-8-modules.log"))
    assert {"valence:1", "valence modules: lowest to highest"} <= set(labels("real.svg"))


def test_a_key_that_never_came_is_an_error():
    assert "volts" in run("plot sim --for 10 -k volts -o a.svg", status=1).stderr
    assert not Path("a.svg").exists()


def test_hints_are_only_about_the_chosen_devices():
    assert "voltage-scale" in run("plot sim --for 10 -d valence").stderr
    assert "voltage-scale" not in run("plot sim --for 10 -d sech").stderr


def test_a_step_of_the_clock_is_marked_and_does_not_flatten_the_plot():
    run("plot - -o step.svg -k voltage_V",
        stdin=log((time + 1.7e9 * (time > 20), frame) for time, frame in rows_of("sech", 40)))
    [curve] = curves("step.svg")
    assert len(set(re.findall(r"([\d.]+) [\d.]+", curve))) >= 70
    assert any("clock" in label for label in labels("step.svg"))


def plot_doubles(key, units, *series):
    """Each series is a message of its own with the one signal S."""
    Path("x.dbc").write_text("".join(
        f'BO_ {n} M{n}: 8 X\n SG_ S : 0|64@1- (1,0) [0|0] "{unit}" X\nSIG_VALTYPE_ {n} S : 2;\n'
        for n, unit in enumerate(units)))
    run(f"plot - --dbc x.dbc -o a.svg -k {key}",
        stdin=log((at / 10, f"{n:03X}#{struct.pack('<d', value).hex()}")
                  for n, one in enumerate(series) for at, value in enumerate(one)))
    return labels("a.svg")


def test_a_unit_stays_text():
    assert "S (<b>&)" in plot_doubles("S", ["<b>&"], [1, 2])


def test_signals_of_one_name_each_have_a_curve_on_an_axis_of_their_unit():
    found = plot_doubles("S", ["V", "V", "C"], [1, 2], [3, 4], [5, 6])
    assert {"S (V)", "S (C)", "dbc:x M0.S", "dbc:x M1.S", "dbc:x M2.S"} <= set(found) and len(curves("a.svg")) == 3
    assert "M1.S (V)" in plot_doubles("M1.S", ["V", "V"], [1, 2], [3, 4]) and len(curves("a.svg")) == 1


@pytest.mark.parametrize("low, high, title", [
    (1e30, 3e30, "S (×1e30 V)"), (-2e39, 0, "S (×1e39 V)"), (-1.7976931348623157e308, 1.7e308, "S (×1e308 V)"),
    (1e-12, 4e-12, "S (×1e-12 V)"), (0, 2e-200, "S (×1e-200 V)"), (100_000_001, 100_000_031, "S (V)")])
def test_values_of_any_size_can_be_read_off_the_axis(low, high, title):
    assert title in plot_doubles("S", ["V"], [low, high, low])
    ticks = [(float(one.get("y")) - 4, one.text) for one in xml.parse("a.svg").iter(SVG + "text")
             if one.get("text-anchor") == "end"]
    assert 3 <= len(ticks) <= 8 and all(len(label) <= 11 for _, label in ticks)
    (y0, first), (y1, last) = ticks[0], ticks[-1]
    unit = float("".join(re.findall(r"1e\S+", title)) or 1)
    read = [float(first) + (float(y) - y0) / (y1 - y0) * (float(last) - float(first))
            for y in re.findall(r" ([\d.]+)", curves("a.svg")[0])]
    assert [min(read), max(read)] == pytest.approx([low / unit, high / unit], abs=(high / unit - low / unit) / 100)
