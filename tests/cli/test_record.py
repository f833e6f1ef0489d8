"""--record and --tag, and what JUnit and the HTML page gain with them."""

import json
import resource
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tool import DATA, ROOT, bench, command, parse, records, run

# A healthy Ioxus module.
LOG = "".join(f"({n}.000000) can0 111#3211D00710195001\n" for n in range(1, 9))


def recorded(line, *more, **options):
    Path("runs.jsonl").unlink(missing_ok=True)
    run(line, *more, "--record", "runs.jsonl", **options)
    [record] = parse(Path("runs.jsonl").read_text())
    return record


def test_a_run_appends_its_tags_findings_and_devices():
    rack = bench("sech:2.1 serial=4711 voltage=100", "sech:2.2 serial=4712 voltage=90")
    Path("runs.jsonl").write_text('{"format":1}\n')
    printed = records("check --min voltage_V=95 --record runs.jsonl --tag shift=1 --tag shift=2 --tag", 'by=Jörg "J=1"',
                      rack, status=1)
    earlier, record = parse(Path("runs.jsonl").read_text())
    assert (earlier, record["format"], record["command"]) == ({"format": 1}, 1, "check")
    assert run("--version").stdout == f"canvolt {record['version']}\n" and record["start"] <= record["end"]
    assert record["tags"] == {"shift": "2", "by": 'Jörg "J=1"'}
    assert (record["outcome"], record["cause"], record["changes"]) == ("fail", "limit", [])
    assert record["findings"] == [one for one in printed if one["message"] == "finding"]
    devices = [(one["device"], one["serial"], one["label"], one["passed"], round(one["values"]["voltage_V"]))
               for one in record["devices"]]
    assert devices == [("sech:2.1", "4711", None, True, 100), ("sech:2.2", "4712", None, False, 90)]


@pytest.mark.parametrize("devices, line, status, outcome, cause", [
    (["sech:2.1"], "check", 0, "pass", None),
    (["sech:2.1 alarm=voltage_error"], "check", 1, "fail", "alarm"),
    (["sech:2.1"], "check --count 2", 1, "fail", "count"),
    ([], "check", 3, "error", "no_answer"),
    (["sech:2.1"], "check --bitrate 500k", 3, "error", "no_answer"),
    (["sech:2.1"], "check --cuont 2", 2, "error", "usage"),
    (["sech:2.1"], "check --min voltage_V", 2, "error", "usage"),
    (["sech:2.1"], "check --dbc absent.dbc", 4, "error", "io"),
    (["sech:2.1"], "health --for 2s", 0, "error", "not_measured")])
def test_a_bad_product_is_told_from_a_broken_station(devices, line, status, outcome, cause):
    record = recorded(f"{line} --tag station=4", bench(*devices), status=status)
    assert (record["outcome"], record["cause"], record["tags"]) == (outcome, cause, {"station": "4"})


def test_lost_frames_explain_a_missing_module_but_not_a_value_past_its_limit():
    lossy = LOG + "# lost 3 frames of can0 in the kernel\n"
    record = recorded("check - --count 2", stdin=lossy, status=1)
    assert (record["outcome"], record["cause"], record["devices"][0]["passed"]) == ("error", "incomplete", False)
    assert recorded("check - --max temperature_C=0", stdin=lossy, status=1)["outcome"] == "fail"


def test_the_limits_have_the_range_that_was_judged():
    rack = bench("sech:2.1 voltage=100", "at 3s sech:2.1 voltage=90", "at 5s sech:2.1 voltage=110",
                 "at 7s sech:2.1 voltage=101")
    [device] = recorded("check --min voltage_V=80 --min voltage_V=85 --max voltage_V=120 --for 8s", rack)["devices"]
    assert device["limits"] == {"voltage_V": {"min": 85, "max": 120, "lowest": 90, "highest": 110}}
    assert device["values"]["voltage_V"] == 101


def station(*options):
    """The three runs of format-1.jsonl: a pass, a fail and a dead bus."""
    bus = bench("maxwell:0 serial=015E20440900 label=M12530P08360D0101 voltage=110")
    Path("rack.toml").write_text('canvolt-rack = 1\n[[modules]]\ndevices = ["maxwell:1"]\n'
                                 'serials = ["M12530P08360D0101"]\nmin = { voltage_V = 100 }\n')
    common = "--record line.jsonl --tag shift=early"
    run(f"apply {bus} rack.toml {common}", *options)
    run(f"check {bus} --max voltage_V=50 {common}", status=1)
    run(f"check {bus} --bitrate 500k {common}", status=3)


def keeps(stored, new):
    """Whether `new` has every key of `stored`, with a value of the same type."""
    if isinstance(stored, dict):
        return all(key in new and keeps(value, new[key]) for key, value in stored.items())
    if isinstance(stored, list):
        return isinstance(new, list) and len(new) == len(stored) and all(map(keeps, stored, new))
    return type(stored) is type(new)


def test_records_of_format_1_keep_their_keys_and_give_a_yield():
    Path("line.jsonl").write_text((DATA / "format-1.jsonl").read_text())
    station()
    lines = parse(Path("line.jsonl").read_text())
    for stored, new in zip(lines[:3], lines[3:], strict=True):
        assert keeps(stored, new) and all(stored[key] == new[key] for key in ["format", "outcome", "cause"])
    [query] = [line[2:] for line in (ROOT / "man" / "canvolt-record.5.scd").read_text().splitlines() if "$ jq" in line]
    assert json.loads(subprocess.check_output(query, shell=True)) == {"tested": 4, "yield_pct": 50}


def test_junit_and_the_page_have_the_slots_and_the_page_the_changes():
    station("--junit", "j.xml", "--report", "j.html")
    assert properties(ElementTree.parse("j.xml").find("testcase[@name='maxwell:1']"))["slot"] == "1"
    rows = [["".join(cell.itertext()) for cell in row] for row in ElementTree.parse("j.html").iter("tr")]
    assert rows[rows.index(next(row for row in rows if row[0] == "Slot")) + 1][:2] == ["1", "maxwell:1"]
    assert any("was=maxwell:0 now=maxwell:1" in row[-1] for row in rows)


def test_the_values_are_those_that_health_prints():
    line = "health sim sech --current 100 --for 8min --min capacitance_F=1"
    printed = [one for one in records(line, "--record", "runs.jsonl") if one["message"] == "health"]
    [record] = parse(Path("runs.jsonl").read_text())
    assert record["outcome"] == "pass" and printed
    assert [one["values"]["capacitance_F"] for one in record["devices"]] == [one["capacitance_F"] for one in printed]


def test_four_stations_share_a_file():
    Path("pack.log").write_text(LOG)
    lines = [f"check pack.log --record runs.jsonl --tag run={n} --tag long={'x' * 70000}" for n in range(4)]
    stations = [subprocess.Popen(["bash", "-c", 'for n in 1 2 3 4 5; do "$@"; done', "-", *command(line)],
                                 stdout=subprocess.DEVNULL) for line in lines]
    assert [station.wait() for station in stations] == [0] * 4
    assert sorted(one["tags"]["run"] for one in parse(Path("runs.jsonl").read_text())) == sorted("0123" * 5)


def test_a_full_disk_leaves_no_half_line_and_a_half_line_spoils_no_other():
    Path("runs.jsonl").write_text('{"format":1,"ver')
    done = subprocess.run(command("check - --record runs.jsonl"), input=LOG, text=True, capture_output=True,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert done.returncode == 4 and Path("runs.jsonl").read_text() == '{"format":1,"ver'
    run("check - --record runs.jsonl", stdin=LOG)
    assert json.loads(Path("runs.jsonl").read_text().splitlines()[1])["outcome"] == "pass"


def properties(element):
    return {one.get("name"): one.get("value") for one in element.findall("properties/property")}


def test_junit_and_the_page_have_the_tags_serials_and_values():
    run("check --junit j.xml --report j.html --tag", "order=<A&7>",
        bench("maxwell:1 serial=015E20440900 label=M12530P08360D0101 voltage=100"))
    suite = ElementTree.parse("j.xml").getroot()
    case = properties(suite.find("testcase[@name='maxwell:1']"))
    assert properties(suite) == {"order": "<A&7>"}
    assert "<A&7>" in "".join(ElementTree.parse("j.html").getroot().itertext())
    assert (case["serial"], case["label"]) == ("015E20440900", "M12530P08360D0101")
    assert round(float(case["voltage_V"])) == 100


def test_health_that_measured_nothing_is_skipped_in_junit():
    run("health --for 2s --junit j.xml", bench("sech:2.1"))
    suite = ElementTree.parse("j.xml").getroot()
    assert (suite.get("tests"), suite.get("skipped"), len(suite.findall("testcase/skipped"))) == ("2", "2", 2)
    run("health sim sech:2.10 --current 100 --for 8min --junit j.xml")
    assert ElementTree.parse("j.xml").find("testcase/skipped") is None
