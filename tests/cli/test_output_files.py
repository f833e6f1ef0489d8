"""No option that writes a file destroys one, and no earlier pass outlives a run."""

import gzip
import resource
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tool import DATA, bench, command, run

LOG = (DATA / "balancer.log").read_text()
IMAGE = ":100000000C9434000C9451000C9451000C94510049\n:00000001FF\n"
PLAN = "device,new\nmaxwell:1,5\n"
PRECIOUS = {
    "log": LOG.encode(), "packed log": gzip.compress(LOG.encode()), "log in UTF-16": LOG.encode("utf-16"),
    "log of one frame": b"123#00\n", "log with a title": b"Rack test\n\n  can0  123   [1]  00\n",
    "curve": b"Zeit;Spannung\r\n0;2,7\r\n", "plan": PLAN.encode(), "dbc": b'\xef\xbb\xbfVERSION ""\n',
    "bench": b"# mine\ncanvolt-bench 1\n", "rack": b"canvolt-rack = 1\n", "hex": IMAGE.encode(),
    "s-record": b"S1050000AABB95\n", "raw image": b"\x0c\x94\x34\x00" * 64, "erased image": b"\xff" * 256,
    "baseline": b'{"device":"sech:2.1","message":"health"}\n'}


@pytest.mark.parametrize("kind", PRECIOUS)
@pytest.mark.parametrize("line", ["check sim --junit", "health sim --for 1s --report", "plot sim --for 1s -o",
                                  "check sim --cuont 2 --junit"])
def test_no_report_or_plot_replaces_a_file_that_holds_data(line, kind):
    Path("out.xml").write_bytes(PRECIOUS[kind])
    run(line, "out.xml", status=2)
    assert Path("out.xml").read_bytes() == PRECIOUS[kind]


@pytest.mark.parametrize("line, kind", [
    ("scan sim --trace", "hex"), ("scan sim --trace", "rack"), ("dbc sech:2.1 -o", "log"),
    ("check sim --record", "log"), ("check sim --record", "curve")])
def test_no_other_output_replaces_data_of_another_kind(line, kind):
    Path("out").write_bytes(PRECIOUS[kind])
    assert "would overwrite out" in run(line, "out", status=2).stderr
    assert Path("out").read_bytes() == PRECIOUS[kind]


@pytest.mark.parametrize("line", ["check sim sech --junit", "check sim sech --report", "plot sim --for 2s -o",
                                  "scan sim --trace", "dbc sech:2.1 -o"])
def test_an_output_replaces_a_note_and_then_its_own_kind(line):
    Path("out").write_text("not run yet\n")
    run(line, "out")
    run(line, "out")
    run(line, "/dev/null")
    assert Path("out").stat().st_size > 100


@pytest.mark.parametrize("line", [
    "scan a,b.log --trace a,b.log", "read a,b.log,123:7FF --trace link", "check - --trace hard", "log -o hard",
    "log link -o a,b.log", "set-id sim --plan link --trace hard", "health sim --current link --trace hard",
    "flash sim maxwell:1 link --chip at90can128 --trace hard", "scan sim:link --trace hard",
    "check sim --dbc link,bus=sim --trace hard"])
def test_no_output_replaces_an_input_under_any_name(line):
    Path("a,b.log").write_text(LOG)
    Path("link").symlink_to("a,b.log")
    Path("hard").hardlink_to("a,b.log")
    with open("a,b.log" if " - " in line or line.startswith("log -o") else "/dev/null") as stdin:
        done = subprocess.run(command(line), stdin=stdin, capture_output=True, text=True)
    assert done.returncode == 2 and "which this run reads" in done.stderr
    assert Path("a,b.log").read_text() == LOG


def test_two_outputs_cannot_share_a_file():
    assert "both name" in run("check sim --trace out --report ./out", status=2).stderr
    assert "would overwrite" in run("scan sim:new.bench --trace new.bench", status=2).stderr


def passes_first():
    run("check --junit j.xml --report j.html", bench("sech:2.1"))
    assert "PASS" in Path("j.html").read_text()


def error_in_junit():
    error = ElementTree.parse("j.xml").find("testcase/error")
    assert error.text == error.get("message")
    return error.text


@pytest.mark.parametrize("line, words", [
    ("check sim --cuont 2 --junit j.xml --report j.html", "--cuont"),
    ("check --junit=j.xml --report=j.html", "SOURCE"),
    ("check sim --for soon --junit j.xml --report j.html", "soon"),
    ("check sim --junti j.xml --reprot j.html", "--junti"),
    ("check sim --junit j.xml --report j.html --count", "--count"),
    ("chekc sim --junit j.xml --report j.html", "chekc"),
    ("health sim --junit j.xml --report j.html --tag 4", "not a tag"),
    ("check sim --junit j.xml --report j.html --trace test.bench", "bench file")])
def test_no_earlier_pass_survives_a_typing_error(line, words):
    passes_first()
    run(line, status=2)
    assert words in error_in_junit() and "NO VERDICT" in Path("j.html").read_text()


@pytest.mark.parametrize("option", ["--trace", "--cuont 2 --dbc"])
def test_an_earlier_report_that_is_given_to_another_option_is_kept(option):
    passes_first()
    before = Path("j.html").read_text()
    run(f"check sim {option} j.html", status=2)
    assert Path("j.html").read_text() == before


def test_the_help_leaves_the_reports_alone():
    passes_first()
    run("check --junit j.xml --report j.html --help")
    assert "PASS" in Path("j.html").read_text()


def test_no_earlier_pass_survives_another_file_that_cannot_be_written():
    passes_first()
    run("check sim --junit absent/j.xml --report j.html", status=4)
    assert "NO VERDICT" in Path("j.html").read_text()
    for option in ["--report absent/j.html", "--record absent/runs.jsonl", "--record /dev/full"]:
        passes_first()
        run(f"check sim:test.bench --junit j.xml {option}", status=4)
        assert "cannot write" in error_in_junit()


def test_no_earlier_pass_survives_a_full_disk():
    passes_first()
    done = subprocess.run(command("check sim --junit j.xml --report j.html"), capture_output=True,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)))
    assert done.returncode == 4 and Path("j.xml").read_text() == Path("j.html").read_text() == ""
