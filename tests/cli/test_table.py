"""decode --table"""

import csv
import io
import signal
import time
from pathlib import Path

import pytest

from tool import DATA, next_line, records, run, sample, start

LOAD = DATA / "load.dbc"
TWO = ('BO_ 1 Fast: 2 X\n SG_ A : 0|8@1+ (1,0) [0|0] "" X\n SG_ Count : 8|8@1+ (1,0) [0|0] "" X\n'
       'BO_ 2 Slow: 2 X\n SG_ B : 0|8@1- (1,0) [0|0] "" X\n SG_ Count : 8|8@1+ (1,0) [0|0] "" X\n'
       'BA_ "GenMsgCycleTime" BO_ 1 100;\nBA_ "GenMsgCycleTime" BO_ 2 10000;\nVAL_ 2 B 9 "=1+1,\\"x\\"";\n')


@pytest.fixture(autouse=True)
def two_messages(scratch_folder):
    Path("x.dbc").write_text(TWO)


def log(*frames, bus="can0"):
    return "".join(f"({at:.6f}) {bus} {frame}\n" for at, frame in frames)


def table(line, *more, **options):
    return list(csv.DictReader(io.StringIO(run(f"decode --table {line}", *more, **options).stdout)))


def test_a_row_for_each_time_and_values_only_while_fresh():
    lines = log((1, "001#0107"), (1.1, "001#0208"), (1.1, "002#FB01"), (1.2, "002#0902"), (11, "002#0303"),
                (11.1, "001#04"), (99, "001#0509"))
    assert run("decode --table --dbc x.dbc", stdin=lines).stdout.splitlines() == [
        "time,dbc:x/A,dbc:x/B,dbc:x/Fast.Count,dbc:x/Slow.Count",
        "1.000000,1,,7,",
        "1.100000,2,-5,8,1",
        '1.200000,2,"\'=1+1,""x""",8,2',
        "11.000000,,3,,3",
        "11.100000,4,3,,3",
        "99.000000,5,,9,"]


def test_every_gives_what_was_known_at_each_multiple():
    lines = log(*((n / 10, f"001#{n:02X}") for n in range(7, 22)), (19.95, "001#FF"))
    rows = [(float(row["time"]), row["dbc:x/A"]) for row in table("--every 1s --dbc x.dbc", stdin=lines)]
    assert [at for at, _ in rows] == list(range(1, 21))
    assert rows[:2] == [(1, "10"), (2, "20")] and {cell for _, cell in rows[7:-1]} == {""} and rows[-1] == (20, "255")


def test_a_real_capture_has_every_key_with_its_latest_value():
    path, family = sample("real/valence-8-modules.log"), "-f valence,voltage-scale=2"
    rows = {float(row.pop("time")): row for row in table(family, path)}
    said = {(one["time"], f"{one['device']}/{key}"): value for one in records(f"decode {family}", path)
            for key, value in one.items()
            if "request" not in one and key not in ("time", "bus", "id", "device", "message")}
    assert {column for _, column in said} == set(rows[max(rows)]) and "valence:1/soc_pct" in rows[max(rows)]
    assert all(float(rows[at][column]) == value for (at, column), value in said.items() if type(value) in (int, float))
    assert all(row["valence:1.8/cell_4_V"] for at, row in rows.items() if at > min(rows) + 5)


def test_the_pages_of_a_multiplexed_message_keep_their_values():
    lines = log((1, "18FF0A21#000000C03F"), (1.1, "18FF0A21#0103000000000000"))
    assert table("--dbc", LOAD, stdin=lines)[1] == {
        "time": "1.100000", "dbc:load/Charge": "1.5", "dbc:load/Energy": "1.5", "dbc:load/Page": "1"}


def test_one_device_name_on_two_buses_has_a_column_for_each():
    lines = log((1, "001#01")) + log((1, "001#02"), (1, "002#03"), bus="can1")
    assert table("--dbc x.dbc", stdin=lines) == [
        {"time": "1.000000", "can0/dbc:x/A": "1", "can1/dbc:x/A": "2", "can1/dbc:x/B": "3",
         "can0/dbc:x/Fast.Count": "", "can1/dbc:x/Fast.Count": "", "can1/dbc:x/Slow.Count": ""}]


def test_a_device_at_the_end_of_a_long_log_has_its_column():
    Path("long.log").write_text(log(*((n / 10, f"001#{n % 251:02X}") for n in range(50_000)), (5000, "002#07")))
    rows = table("--dbc x.dbc long.log")
    assert [row["dbc:x/A"] for row in rows[:-1]] == [str(n % 251) for n in range(50_000)]
    assert (rows[0]["dbc:x/B"], rows[-1]["dbc:x/B"]) == ("", "7")
    assert "TMPDIR" in run("decode --table --dbc x.dbc long.log", env={"TMPDIR": "absent"}, status=4).stderr


def test_a_stream_gets_its_header_and_rows_as_it_goes_and_a_late_column_is_named():
    with start("decode --table --every 200ms --strict --dbc x.dbc") as process:
        process.stdin.write(log((time.time(), "002#05")).encode())
        assert next_line(process.stdout) == "time,dbc:x/B,dbc:x/Slow.Count\n"
        # More rows than there were before the header, so the clock makes them.
        assert all(next_line(process.stdout).endswith(",5,\n") for _ in range(14))
        process.stdin.write(log((time.time(), "001#06")).encode())
        assert "dbc:x/A" in next_line(process.stderr)
        process.stdin.close()
        assert process.wait() == 1


def test_a_clock_that_is_set_neither_fills_the_disk_nor_carries_values():
    result = run("decode --table --every 1 --dbc x.dbc", stdin=log((5, "002#01"), (1.7e9, "002#02"), (3, "001#03")))
    lines = result.stdout.splitlines()
    assert lines[1] == "5.000000,,1,," and lines[-2:] == ["1700000000.000000,,2,,", "3.000000,3,,,"]
    assert len(lines) < 200
    assert "no rows for the silence" in result.stderr and "goes back" in result.stderr


@pytest.mark.parametrize("options, words", [
    ("--table", "with times"), ("--every 1", "--table"), ("--table --every 0", "more than 0"),
    ("--table --json", "--json"), ("--table --changes", "--changes"), ("--table --all", "--all")])
def test_what_cannot_make_a_table(options, words):
    assert words in run(f"decode --dbc x.dbc {options}", stdin="  can0  001   [1]  01\n", status=2).stderr


def test_a_sender_that_is_confirmed_late_does_not_turn_back_the_time():
    frames = [(n / 2000, "001#0101") for n in range(50_000)] + [(0, "002#0701")]
    frames += [(at + 0.0001, "111#0111B80B1019F401") for at in (0, 10, 20)]
    Path("late.log").write_text(log(*sorted(frames)))
    result = run("decode --table --every 1s --strict --dbc x.dbc late.log", status=1)
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert [(float(row["time"]), row["dbc:x/B"]) for row in rows] == [(at, "7") for at in range(26)]
    assert "recognised late" in result.stderr and "goes back" not in result.stderr
    whole = table("--every 1s --strict --dbc x.dbc late.log -f ioxus")
    assert whole[-1] == rows[-1] and all(whole[1].values())


def test_ctrl_c_on_a_pipe_keeps_the_rows_that_wait_for_the_header():
    with start("decode --table --dbc x.dbc") as process:
        process.stdin.write(log((5, "002#0501"), (6, "002#0602"), (1, "002#0703")).encode())
        assert "goes back" in next_line(process.stderr)
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert process.stdout.read().split()[1:] == [b"5.000000,5,1", b"6.000000,6,2", b"1.000000,7,3"]
        assert process.wait() == -signal.SIGINT


def test_a_table_that_grows_large_is_announced_before_it_is_written():
    signals = "".join(f' SG_ S{n} : 0|8@1+ (1,1000000000000) [0|0] "" X\n' for n in range(1000))
    Path("wide.dbc").write_text(f"BO_ 2 Wide: 1 X\n{signals}{TWO.splitlines()[0]}\n{TWO.splitlines()[1]}\n")
    Path("wide.log").write_text(log((0, "002#01"), *((n / 1000, "001#0101") for n in range(8000))))
    with start("decode --table --dbc wide.dbc wide.log") as process:
        assert "--every" in next_line(process.stderr)
        process.kill()
    assert run("decode --table --every 1s --dbc wide.dbc wide.log").stderr == ""
