import gzip
import lzma
import resource
import signal
import subprocess
from pathlib import Path

import pytest

from tool import bench, command, records, run, start, wait_for

LOG = "".join(f"({1700000000 + n // 10}.{n % 10}00000) can0 123#{n:08X}\n" for n in range(1000))
LINES = LOG.splitlines(keepends=True)


def all_of(pattern):
    return b"".join(path.read_bytes() for path in sorted(Path().glob(pattern)))


def test_rotation_by_size_loses_and_doubles_nothing():
    run("log -o pack.log --rotate-size 4K", stdin=LOG)
    assert all_of("pack*.log").decode() == LOG
    assert max(path.stat().st_size for path in Path().glob("pack*")) <= 4096


def test_rotation_by_time_with_gzip_and_a_number_to_keep():
    Path("pack.20260131.log.gz").touch()
    run("log -o pack.log.gz --rotate-time 10s --keep 2", stdin=LOG)
    assert sorted(p.name for p in Path().glob("pack*")) == [
        "pack.000008.log.gz", "pack.000009.log.gz", "pack.20260131.log.gz", "pack.log.gz"]
    assert gzip.decompress(all_of("pack*")).decode() == "".join(LINES[700:])


@pytest.mark.parametrize("ours", [True, False])
@pytest.mark.parametrize("cut", [0, 3, 300])
def test_nothing_is_appended_to_a_cut_off_gzip_member(ours, cut):
    run("log -o pack.log.gz", stdin=LOG)
    whole = Path("pack.log.gz").read_bytes() if ours else gzip.compress(LOG.encode())
    before = whole[:len(whole) - cut]
    Path("pack.log.gz").write_bytes(before)
    assert ("is cut off" in run("log -o pack.log.gz", stdin=LINES[0]).stderr) == bool(cut)
    assert gzip.decompress(Path("pack.log.gz").read_bytes()).decode() == ("" if cut else LOG) + LINES[0]
    assert all_of("pack.0*") == (before if cut else b"")


def test_an_existing_file_is_appended_to_and_its_cut_line_stays_cut():
    Path("pack.log").write_text(LINES[0] + LINES[1][:-3])
    run("log -o pack.log", stdin=LINES[2])
    assert [r["data"] for r in records("decode --all pack.log")] == ["00000000", "00000002"]
    assert "would ruin" in run("log -o pack.log --gzip", stdin=LOG, status=4).stderr
    assert "which this run reads" in run("log pack.log -o pack.log", status=2).stderr


ASC = b"date Tue Nov 14 22:13:20 2023\nbase hex  timestamps absolute\n   0.1 1  123  Rx   d 1 AA\n"


@pytest.mark.parametrize("name, content", [
    ("old.log.xz", lzma.compress(LOG.encode())), ("old.asc", ASC), ("old.asc.gz", gzip.compress(ASC)),
    ("notes.txt", b"# rack 7\ncheck the fuses"), ("screen.log", b"  can0  123   [1]  AA\n"),
    ("wide.log", LOG.encode("utf-16")), ("cut.tar.gz", gzip.compress(b"a\0\0" * 999)[:-9])],
    ids=lambda case: case if isinstance(case, str) else "")
def test_only_a_candump_log_is_appended_to(name, content):
    Path(name).write_bytes(content)
    assert "not a candump log" in run("log -o", name, stdin=LINES[0], status=4).stderr
    assert all_of("*.*") == content


def test_a_new_file_named_for_another_format_gets_a_warning():
    assert "whatever its name says" in run("log -o new.ASC", stdin=LINES[0]).stderr
    assert Path("new.ASC").read_text() == LINES[0] and run("log -o new.txt", stdin=LINES[0]).stderr == ""


@pytest.mark.parametrize("content", ["# can0 went down\n", "(17000", "rack 7\r\n" + LINES[0], "\ufeff" + LINES[0]])
def test_a_candump_log_is_known_with_a_title_or_without_a_frame(content):
    Path("pack.log").write_bytes(content.encode())
    run("log -o pack.log", stdin=LINES[1])
    assert all_of("pack*").decode() == content.removesuffix("\n") + "\n" + LINES[1]


@pytest.mark.parametrize("option, content", [("--no-comments", LINES[0][:-3]), ("--gzip", "\0" * 4096)],
                         ids=["cut", "zeros"])
def test_what_a_power_cut_left_is_moved_aside(option, content):
    Path("pack.log").write_text(content)
    run("log -o pack.log", option, stdin=LINES[1])
    assert Path("pack.000001.log").read_text() == content and run("log pack.log").stdout == LINES[1]


def test_without_comments_a_loss_is_an_error_frame():
    lost = "# lost 3 frames of can0 in the kernel\n"
    marked = run("log --no-comments", stdin=lost + LINES[0] + LINES[1] + lost, status=1).stdout
    marks = [line.replace(line.split()[2], "20000004#0001000000000000") for line in LINES[:2]]
    assert marked == marks[0] + LINES[0] + LINES[1] + marks[1]
    assert run("log --no-comments", stdin=marked, status=1).stdout == marked


@pytest.mark.parametrize("name", ["pack.log", "pack.log.gz"])
def test_rotation_by_time_goes_on_across_restarts(name):
    for first in range(0, 500, 50):  # no run lasts as long as a period
        run("log --rotate-time 10s --keep 2 -o", name, stdin="".join(LINES[first:first + 50]))
    assert [run("log", path).stdout for path in sorted(Path().glob("pack*"))] == [
        "".join(LINES[first:first + 100]) for first in (200, 300, 400)]
    run("log --rotate-time 10s --keep 2 -o", name, stdin=LINES[400])  # a clock that starts anew with each boot
    assert run("log", name).stdout == LINES[400]


@pytest.mark.parametrize("options, first, end", [
    ("--from 10s --to 20s", 100, 200), ("--from 1700000099", 990, 1000), ("--to 2023-11-14T22:13:21", 0, 10),
    ("--count 7", 0, 7), ("--for 1.5", 0, 15)])
def test_cutting_a_log_down(options, first, end):
    assert run(f"log {options}", stdin=LOG, env={"TZ": "UTC"}).stdout == "".join(LINES[first:end])


def test_one_devices_frames():
    run("log sim --for 10 -o all.log")
    identifiers = {line.split()[2][:3] for line in run("log all.log -d valence:1.4").stdout.splitlines()}
    assert {"356", "357", "46B", "184"} <= identifiers and not {"350", "46A", "0C0", "610"} & identifiers


def test_around_alarm_keeps_the_traffic_around_each_new_alarm():
    def line(second):
        return f"({second:010}.000000) can0 0C0#4B02{'08' if second in (20, 22, *range(50, 100)) else '00'}0000040000\n"
    kept = run("log --around-alarm 3s,2s", stdin="".join(map(line, range(100)))).stdout
    assert [int(row[1:11]) for row in kept.splitlines() if row[0] == "("] == [*range(17, 25), *range(47, 53)]
    assert kept.count("# alarm valence:1 low_capacity") == 3


def test_silent_devices_speak_only_with_poll_and_are_put_back():
    bus = bench("maxwell:1", "ioxus:9.1", "sech:2.10")
    assert run("log --for 10", bus).stdout == ""
    run("log --for 12 --poll 1s -o polled.log", bus)
    heard = [r["device"] for r in records("decode polled.log -m status")]
    assert all(10 <= heard.count(device) <= 12 for device in ["maxwell:1", "ioxus:9.1", "sech:2.10"])
    assert "interval" not in Path("test.bench").read_text()


def test_a_full_disk_is_an_error_and_leaves_whole_lines():
    assert "No space left" in run("log -o /dev/full", stdin=LOG, status=4).stderr
    result = subprocess.run(command("log -o pack.log"), input=LOG * 3, text=True, capture_output=True,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))
    assert result.returncode == 4 and Path("pack.log").read_text().endswith("\n")


@pytest.mark.parametrize("name", ["pack.log", "pack.log.gz"])
def test_sighup_reopens_and_a_kill_leaves_a_whole_file(name):
    def has_grown():
        return Path(name).exists() and Path(name).stat().st_size > 0
    with start("log sim -o", name) as log:
        wait_for(has_grown)
        Path(name).rename("a-" + name)
        log.send_signal(signal.SIGHUP)
        wait_for(has_grown)
        log.kill()
    both = run("log -", stdin=all_of("*pack*")).stdout
    assert run("log sim --for 200").stdout.startswith(both)


@pytest.mark.parametrize("span", ["100000.000001s", "200000000.001s"])
def test_a_bench_with_a_long_and_exact_span_opens_after_it_was_saved(span):
    bus = bench(f"millswood:3 plug-in={span}")
    for _ in range(2):
        run(f"log {bus} --for 1s")
    assert f"plug-in={float(span[:-1]):.6f}s" in Path("test.bench").read_text()


def test_replay_onto_the_simulated_bench():
    bus = bench("millswood:3")
    assert "1ms apart" in run("replay", bus, stdin="1E210003#\n20000040#0000000000000000\n").stderr
    assert "balancing=on" in Path("test.bench").read_text()
    Path("two.log").write_text("(1.0) a 1E220003#\n(2.0) b 123#\n")
    assert "several buses" in run("replay", bus, "two.log", status=2).stderr
    assert "balancing=on" in Path("test.bench").read_text()


@pytest.mark.parametrize("first, second, status", [
    ("--rotate-size 1K", "--rotate-size 1K", 4), ("--rotate-time 1s", "", 4), ("", "--rotate-size 1K", 4), ("", "", 0)])
def test_a_file_that_rotates_has_one_logger(first, second, status):
    with start(f"log -o pack.log {first}") as logger:
        logger.stdin.write("".join(LINES[:100]).encode())
        wait_for(lambda: all_of("pack*.log").count(b"\n") == 100)
        errors = run(f"log -o pack.log {second}", stdin=LINES[100], status=status).stderr
    assert logger.returncode == 0 and ("another logger" in errors) == (status == 4)
    assert all_of("pack*.log").decode() == "".join(LINES[:100 if status else 101])


def test_the_gap_of_an_unplugged_adapter_in_a_log_of_the_first_release_is_a_loss():
    assert "unplugged" in run("decode --strict", stdin=f"{LINES[0]}# can0 was unplugged\n{LINES[1]}", status=1).stderr
