"""One spoilt log goes to every output and to the library, and all must tell the same story."""

import csv
import io
import re
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import NamedTuple

import pytest

from streams import STREAMS, log, rows_of
from tool import CANVOLT, records, run

SVG = "{http://www.w3.org/2000/svg}"
SECONDS = 30


class Fault(NamedTuple):
    """A failed sensor: `healthy` becomes `spoilt` in the family's stream."""
    device: str
    healthy: str
    spoilt: str
    key: str
    suspect: float
    neighbour: str
    neighbour_value: float


FAULTS = {
    "maxwell": Fault("maxwell:1", "50A#23088206", "50A#2308FFFF", "tap_4_V", 3276.75, "tap_5_V", 104.15),
    "ioxus": Fault("ioxus:1.50", "D00710195001", "D007107F5001", "temperature_C", 127, "voltage_counts", 2000),
    "sech": Fault("sech:2.10", "42A#0501602660266026", "42A#0501602660260050", "cell_18_V", 6.25, "cell_16_V", 2.998),
    "millswood": Fault("millswood:3", "#1004100410041004", "#1004177010041004", "cell_2_V", 6, "cell_1_V", 4.1),
    "valence": Fault("valence:1.2", "352#01000D0A0D16", "352#01000D0AFFFF", "cell_2_V", 65.535, "cell_1_V", 3.338),
    "brusa": Fault("brusa:1.1", "08F60FA00320", "08F6FFFF0320", "voltage_V", 6553.5, "current_A", 8),
}


def number(text):
    return float(text) if re.fullmatch(r"-?[\d.]+", text) else None


def latest(pairs):
    return {key: number(value) for key, value in pairs}


def from_json(line, device):
    return {key: value for record in records(line) if record.get("device") == device for key, value in record.items()}


def from_text(device):
    lines = [line for line in run("decode spoilt.log").stdout.splitlines() if f" {device} " in line]
    return latest(re.findall(r"(\w+)=(\S*)", " ".join(lines)))


def from_csv(device):
    rows = csv.DictReader(io.StringIO(run("decode spoilt.log --csv").stdout))
    return latest((row["signal"], row["value"]) for row in rows if row["device"] == device)


def from_influx(fault):
    """Line protocol has no null, so the key must be missing from the last line with its neighbour."""
    lines = run("decode spoilt.log --influx").stdout.splitlines()
    last = [line for line in lines if re.search(f"device={fault.device}[, ].*[, ]{fault.neighbour}=", line)][-1]
    return {fault.key: None, **latest(re.findall(r"(\w+)=([^, ]*)", last))}


def table(options=""):
    return list(csv.DictReader(io.StringIO(run(f"decode spoilt.log --table {options}").stdout)))


def from_table(device, options):
    return latest((name.partition("/")[2], cell) for name, cell in table(options)[-1].items()
                  if name.startswith(device + "/"))


def from_library(rows, device):
    frames = "".join(f"{round(time * 1e6)} {frame.replace('#', ' ')}\n" for time, frame in rows)
    printed = subprocess.run([Path(CANVOLT).parent / "tests" / "library_values"], input=frames, text=True,
                             capture_output=True, check=True).stdout
    return latest(words[2:] for words in map(str.split, printed.splitlines()) if words[1] == device)


def plotted(device, key):
    """The strokes of the curve, and all the labels."""
    run(f"plot spoilt.log -o spoilt.svg -d {device} -k {key}")
    picture = xml.parse("spoilt.svg")
    [curve] = [group[0].get("d") for group in picture.iter(SVG + "g")]
    return curve.count("M"), [text.text for text in picture.iter(SVG + "text")]


@pytest.mark.parametrize("family", FAULTS)
def test_a_suspect_value_is_set_apart_everywhere_and_its_neighbour_stays(family):
    fault = FAULTS[family]
    # The sensor fails, recovers and fails for good.
    rows = [(time, frame.replace(fault.healthy, fault.spoilt) if 10 < time < 15 or time > 20 else frame)
            for time, frame in rows_of(family, SECONDS)]
    Path("spoilt.log").write_text(log(rows))
    suspect_key = f"suspect_{fault.key}"
    for name, values in {
        "text": from_text(fault.device),
        "--json": from_json("decode spoilt.log", fault.device),
        "-f": from_json(f"decode spoilt.log -f {family}", fault.device),
        "--csv": from_csv(fault.device),
        "--influx": from_influx(fault),
        "--table": from_table(fault.device, ""),
        "--every": from_table(fault.device, "--every 100ms"),
        "read": from_json("read spoilt.log", fault.device),
        "library": from_library(rows, fault.device),
    }.items():
        shown = values[fault.key], values.get(suspect_key), values[fault.neighbour]
        assert shown == (None, fault.suspect, fault.neighbour_value), name

    recovered = next(row for row in table("--every 1s") if float(row["time"]) == 1018)
    assert recovered[f"{fault.device}/{fault.key}"] and not recovered[f"{fault.device}/{suspect_key}"]
    assert fault.key in run("check spoilt.log", status=1).stdout
    assert re.search(f"^{fault.device} .*{suspect_key}", run("monitor spoilt.log").stdout, re.M)
    assert (plotted(fault.device, fault.key)[0], plotted(fault.device, fault.neighbour)[0]) == (2, 1)
    assert f"{fault.device} {suspect_key}" in plotted(fault.device, fault.key)[1]


def beside_a_healthy_device(family, is_silent):
    other = "millswood" if family != "millswood" else "maxwell"
    return [row for row in rows_of(family, SECONDS) if not is_silent(row[0])] + rows_of(other, SECONDS)


@pytest.mark.parametrize("family", STREAMS)
@pytest.mark.parametrize("periods, is_timeout", [(1, False), (5, True)])
def test_a_silence_is_a_gap_in_the_table_and_the_plot_exactly_if_it_fails_check(family, periods, is_timeout):
    fault = FAULTS[family]
    period = next(one.period for one in STREAMS[family].messages if any(fault.healthy in f for f in one.frames))
    # One lost round is no timeout. Five are, if they also last longer than an adapter can hold frames back.
    length = max(periods * period, 2.5 * is_timeout)
    Path("spoilt.log").write_text(log(beside_a_healthy_device(family, lambda time: 12.9 < time < 12.9 + length)))
    run("check spoilt.log", status=1 if is_timeout else 0)
    cells = [row[f"{fault.device}/{fault.key}"] for row in table("--every 100ms") if 1005 < float(row["time"]) < 1025]
    assert ("" in cells) == is_timeout
    assert plotted(fault.device, fault.key)[0] == (2 if is_timeout else 1)


@pytest.mark.parametrize("family", STREAMS)
def test_a_device_that_has_fallen_silent_is_stale_everywhere(family):
    fault = FAULTS[family]
    Path("spoilt.log").write_text(log(beside_a_healthy_device(family, lambda time: time > 10)))
    assert fault.device.partition(".")[0] in run("check spoilt.log", status=1).stdout
    assert from_table(fault.device, "--every 1s")[fault.key] is None
    assert re.search(f"^{fault.device} .*STALE", run("monitor spoilt.log").stdout, re.M)
    assert from_json("read spoilt.log", fault.device)["stale"]


@pytest.mark.parametrize("step", [1.7e9, -600])
def test_a_jump_of_the_clock_is_named_and_is_no_timeout(step):
    rows = [(time + step * (time > 15.4), frame) for time, frame in rows_of("sech", SECONDS)]
    Path("spoilt.log").write_text("".join(log([row]) for row in rows))
    verdict = subprocess.run([CANVOLT, "check", "spoilt.log"], capture_output=True, text=True).stdout
    assert "clock" in verdict and "silen" not in verdict
    strokes, labels = plotted("sech:2.10", "voltage_V")
    assert strokes == 1 and any("clock" in label for label in labels)
    assert len(table()) == len(rows)
    assert "stale" not in from_json("read spoilt.log", "sech:2.10")
    assert "STALE" not in run("monitor spoilt.log").stdout
