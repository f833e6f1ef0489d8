"""The text that adapters' programs save, as it reaches us: pasted, localised, or through a spreadsheet."""

import subprocess
from pathlib import Path

import pytest

from tool import command, run, sample

UTC = {"TZ": "UTC"}
FRAMES = ["07B#0AC2", "1CF00400#00FF10"]
MORNING = 1714982400
"""2024-05-06 08:00:00 UTC."""
SAVVYCAN = "Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8\n"
ASC = "date Mon May 6 08:00:00.000 am 2024\nbase hex  timestamps absolute\n"
BUSMASTER = "***BUSMASTER Ver 3.2.2***\n***START DATE AND TIME 6:5:2024 8:0:0:0***\n"
CL2000 = "# Logger type: CL2000\n# Time: 20240506T080000\n"
ZLG = "序号,系统时间,时间标识,CAN通道,传输方向,ID号,帧类型,帧格式,长度,数据\n"


def read(content, options="", status=0):
    """Each frame's time, bus and text, and what was said about the file."""
    Path("file").write_bytes(content.encode() if isinstance(content, str) else content)
    result = run(f"log file{options}", status=status, env=UTC)
    rows = [line.split() for line in result.stdout.splitlines() if line.startswith("(")]
    return [(float(row[0][1:-1]), *row[1:3]) for row in rows], result.stderr


# Each holds FRAMES, a quarter and half a second after its origin.
PLAIN = {
    "BUSMASTER": (MORNING, f"{BUSMASTER}***HEX***\n***SYSTEM MODE***\n08:00:00:2500 Rx 1 0x07B s 2 0A C2 \n"
                           "08:00:00:5000 Rx 1 0x1CF00400 x 3 00 FF 10 \n***[STOP LOGGING SESSION]***\n"),
    "BUSMASTER in decimal, with gaps": (MORNING, f"{BUSMASTER}***DEC***\n***RELATIVE MODE***\n"
                                                 "00:00:00:2500 Rx 1 123 s 2 010 194\n"
                                                 "00:00:00:2500 Rx 1 485491712 x 3 000 255 016\n"),
    "BUSMASTER, pasted": (8 * 3600, "08:00:00:2500 Rx 1 0x07B s 2 0A C2\n"
                                    "08:00:00:5000 Rx 1 0x1CF00400 x 3 00 FF 10\n"),
    "CL2000": (MORNING, f"{CL2000}Timestamp;Type;ID;Data\n06T080000250;0;7b;0ac2\n06T080000500;1;1cf00400;00ff10\n"),
    "CL2000 with a broken title": (MORNING, f"{CL2000}: 20\nTimestamp;Type;ID;Data\n06T080000250;0;7b;0ac2\n"
                                            "06T080000500;1;1cf00400;00ff10\n"),
    "CL2000 with signs in its times": (MORNING, f"{CL2000}Timestamp,Type,ID,Length,Data\n"
                                                "2024-05-06 08:00:00.250,0,7b,2,0ac2\n"
                                                "2024-05-06 08:00:00.500,1,1cf00400,3,00ff10\n"),
    "CL2000 without the day": (MORNING, f"{CL2000}Timestamp;Type;ID;Data\n08:00:00250;0;7b;0ac2\n"
                                        "08:00:00500;1;1cf00400;00ff10\n"),
    "MiniMon": (MORNING, 'ASCII Trace IXXAT MiniMon V3  Version: 1.1\nDate: 06.05.2024\nStart time: 8:00:00 AM\n'
                         'Overruns:   \nBaudrate: 250 kbit/s\n"Time","Identifier (hex)","Format","Flags","Data (hex)"\n'
                         '"00:00:00.25","7B","Std","","0A C2 "\n"00:00:00.500","1CF00400","Ext","","00 FF 10"\n'),
    "CanKing": (20, "Chn Identifier Flg   DLC  D0...1...2...3...4...5...6..D7       Time     Dir\n"
                    " 0    0000007B         2  0A  C2        20.250000 R\n"
                    " 0    1CF00400 X       3  00  FF  10    20.500000 R\nLogging stopped.\n"),
    "ZLG in GBK": (8 * 3600, (f'{ZLG}00000,="08:00:00.250",0x1000,ch1,接收,0x007B,数据帧,标准帧,0x02,x| 0A C2 \n'
                              '00001,="08:00:00.510",0x19C4,ch1,接收,0x1CF00400,数据帧,扩展帧,0x03,x| 00 FF 10 \n'
                              ).encode("gbk")),
    "ZLG in seconds, with an open quote": (8 * 3600, "序号,系统时间,时间标识,CAN通道,ID号,帧类型,帧格式,CAN类型,长度,数据\n"
                                           '1,="08:00:00.250000,7.000000,ch1,0x7b,数据帧,标准帧,CAN,2,x| 0a c2\n'
                                           '2,="08:00:00.510000,7.250000,ch1,0x1cf00400,数据帧,扩展帧,CAN,3,x| 00 ff 10\n'),
    "ZLG's CANTest": (8 * 3600, "序号,传输方向,时间标识,名称,帧ID(靠右对齐),帧格式,帧类型,数据长度,数据(HEX)\n"
                                "0x00000000,接收,08:00:00.250.0,,0x0000007b,数据帧,标准帧,0x02,0a c2 \n"
                                "0x00000001,接收,08:00:00.500.0,,0x1cf00400,数据帧,扩展帧,0x03,00 ff 10 \n"),
    "ZLG's CANTest in columns": (8 * 3600, (
        "序号        传输方向  时间标识          名称      帧ID        帧格式    帧类型    数据长度  数据(HEX)\n"
        "0x00000000  接收      08:00:00.250.0              0x0000007b  数据帧    标准帧    0x02      0a c2 \n"
        "0x00000001  接收      08:00:00.500.0              0x1cf00400  数据帧    扩展帧    0x03      00 ff 10 \n"
        ).encode("gbk")),
    "ZLG's CANPro": (9, "序号,传输方向,时间戳,消息名,ID,PGN(H),帧格式,帧类型,长度,数据,注释,\n"
                        "1,接收,9.2500,--,0000007B,--,标准帧,数据帧,02,0A C2 ,,\n"
                        "2,接收,9.5000,--,1CF00400,00F004,扩展帧,数据帧,03,00 FF 10 ,,\n"),
    "TRC 3.0": (MORNING, ";$FILEVERSION=3.0\n;$STARTTIME=45418.33333333333\n;$COLUMNS=N,O,T,B,I,d,R,V,S,A,r,s,L,D\n"
                         "1 250.000 DT 1 07B Rx - - - - - - 2 0A C2\n"
                         "2 500.000 DT 1 1CF00400 Rx - - - - - - 3 00 FF 10\n"),
    "TRC, pasted, with commas": (0, "7) 250,0 Rx 007B 2 0A C2\n8) 500,0 Rx 1CF00400 3 00 FF 10\n"),
    "python-can": (1, "Timestamp: 1.250000    ID:  07b    S Rx    DL:  2    0a c2    Channel: can0\n"
                      "Timestamp: 1.500000    ID: 1cf00400    X Rx    DL:  3    00 ff 10    Channel: can0\n"),
    "python-can 2": (1, "Timestamp: 1.250000    ID: 007b    000    DLC: 2    0a c2\n"
                        "Timestamp: 1.500000    ID: 1cf00400    010    DLC: 3    00 ff 10\n"),
    "ASC, pasted, on channel 0, unmarked": (0, "0,250000 0 7B Rx d 2 0A C2\n0,500000 0 1CF00400 Rx d 3 00 FF 10\n"),
    "a journal": (1, "May 06 08:00:00 rig candump[7]: (1.250000) can0 07B#0AC2\n"
                     "May 06 08:00:00 rig candump[7]: (1.500000) can0 1CF00400#00FF10\n"),
    "SavvyCAN, pasted": (0, "250000,0000007B,false,Rx,0,2,0A,C2,\n500000,1CF00400,true,Rx,0,3,00,FF,10,\n"),
    "other columns": (0, "Payload;CAN ID;Time (ms)\n0A C2;0x7B;250\n00 FF 10;0x1CF00400;500\n"),
    "TRC 1.2": (MORNING, ";$FILEVERSION=1.2\n;$STARTTIME=45418.33333333333;\n"
                         "1) 250.000 1 Rx 007B 2 0A C2\n2) 500.000 1 Rx 1CF00400 3 00 FF 10\n"),
    "CL2000 with blanks": (MORNING, f'{CL2000}# Value separator: " "\nTimestamp Type ID Data\n'
                                    "06T080000250 0 7b 0ac2\n06T080000500 1 1cf00400 00ff10\n"),
    "CL2000 without its title, with an index": (8 * 3600, ',"Timestamp","Type","ID","Data"\n'
                                                "0,06T080000250,0,7b,0ac2\n1,06T080000500,1,1cf00400,00ff10\n"),
    "cabana": (0, "time,addr,bus,data\n0.2500,0x7b,0,0x0AC2\n0.5000,0x1cf00400,0,0x00FF10\n"),
    "panda": (0, "Time,Bus,MessageID,Message,MessageLength\n0.2500,0,0x7b,0x0ac2,2\n0.5000,0,0x1cf00400,0x00ff10,3\n"),
    "dates": (MORNING, "time,id,data\n2024-05-06T10:00:00.25+02:00,07B,0AC2\n2024-05-06T08:00:00.5Z,1CF00400,00FF10\n"),
}


@pytest.mark.parametrize("name", PLAIN)
def test_a_plain_file_is_read_without_a_word(name):
    origin, content = PLAIN[name]
    assert read(content) == ([(origin + 0.25, "can0", FRAMES[0]), (origin + 0.5, "can0", FRAMES[1])], "")


@pytest.mark.parametrize("name", PLAIN)
def test_a_file_cut_in_its_last_frame_gives_the_others_and_says_so(name):
    content = PLAIN[name][1]
    content = content.encode() if isinstance(content, str) else content
    found, said = read(content[:max(content.lower().rfind(b"ff"), content.rfind(b"255")) + 1], status=1)
    assert [frame for *_, frame in found] == FRAMES[:1] and "file:" in said


@pytest.mark.parametrize("content, words, taken, option, chosen", [
    ("time,id,data\n10,07B,0A\n30,07B,0A\n", "milliseconds", (0.03, "07B#0A"), ",unit=us", (0.00003, "07B#0A")),
    ("time (s),id,d0,d1\n1,0x7B,16,0\n", "hexadecimal", (1, "07B#1600"), ",base=dec", (1, "07B#1000")),
    ("Timestamp,Type,ID,Data\n2024-05-06 08:00:00.000,0,123,10 194\n", "decimal", (MORNING, "07B#0AC2"), ",base=dec",
     (MORNING, "07B#0AC2")),
    ("1.0 1 100 Rx d 1 16\n", "hexadecimal", (1, "100#16"), ",base=dec", (1, "064#10")),
    (" 0  123  2  10  194  20.0 R\n", "decimal", (20, "07B#0AC2"), ",base=dec", (20, "07B#0AC2")),
    ("(000.500000) can0 07B#\n(000.250000) can0 07B#\n", "gaps", (0.75, "07B#"), ",times=absolute", (0.25, "07B#")),
])
def test_a_guess_is_told_with_the_way_to_choose(content, words, taken, option, chosen):
    found, said = read(content)
    assert found[-1][::2] == taken and f"taken as {words}" in said and option.split("=")[0] in said
    found, said = read(content, option)
    assert found[-1][::2] == chosen and said == ""


@pytest.mark.parametrize("content", [
    f"{BUSMASTER}23:59:59:7500 Rx 1 0x07B s 0\n00:00:00:2500 Rx 1 0x07B s 0\n",
    "# Logger type: CL2000\n# Time: 20241231T235900\nTimestamp;Type;ID;Data\n31T235959750;0;7b;\n01T000000250;0;7b;\n",
    f"{SAVVYCAN}4294717296,7B,false,Rx,0,0\n250000,7B,false,Rx,0,0\n",
    f"{SAVVYCAN}{2**64 - 250000},7B,false,Rx,0,0\n250000,7B,false,Rx,0,0\n",
    f"{SAVVYCAN}{2**64 - 750000},7B,false,Rx,0,0\n{2**64 - 250000},7B,false,Rx,0,0\n",
    f"{SAVVYCAN}-250000,7B,false,Rx,0,0\n250000,7B,false,Rx,0,0\n",
])
def test_times_run_on_through_a_wrap_and_through_zero(content):
    (first, *_), (second, *_) = read(content)[0]
    assert second - first == pytest.approx(0.5, abs=1e-5)


@pytest.mark.parametrize("header, row", [
    (SAVVYCAN, "{n}50000.0,123.0,false,Rx,0.0,3.0,11.0,C2,0.0,,,,,"),
    (SAVVYCAN.replace(",", ";"), "{n}50000,0;123,0;false;Rx;0,0;3,0;11,0;C2;0,0"),
    ("timestamp,arbitration_id,extended,remote,error,dlc,data\n", "0.{n}5,0x123,0.0,0.0,0.0,3.0,EcIA"),
    ("time (s),id (dec),dlc,b0 (dec),b1,b2\n", "0.{n}5,291.00,3.00,17.00,194.00,0.00")])
def test_whole_numbers_that_were_saved_with_a_fraction(header, row):
    found, said = read(header + "".join(row.format(n=n) + "\n" for n in range(1, 9)))
    assert found == [(pytest.approx(n / 10 + 0.05), "can0", "123#11C200") for n in range(1, 9)] and said == ""


def test_times_that_a_spreadsheet_has_rounded_prove_nothing():
    Path("a").write_text(SAVVYCAN + "1.71498E+15,1E080003,true,Rx,0,8,0F,50,0F,52,0F,4E,0F,51\n" * 9)
    assert "spreadsheet" in run("check a", status=1).stdout


@pytest.mark.parametrize("content", [
    "ASCII Trace IXXAT MiniMon V3\nOverruns: 2\nTime;Identifier (hex);Format;Flags;Data (hex)\n0:0:1.0;7B;Std;;0A\n",
    f"{CL2000}Timestamp;Lost;Type;ID;Data\n06T080000250;1;0;7b;0a\n",
    ";$FILEVERSION=1.1\n1) 1.0 Rx 007B 1 0A\n2) 2.0 Warng FFFFFFFF 4 00 00 00 40 QOVERRUN\n",
    f"{ASC}1.0 1 7B Rx d 1 0A\n2.0 CAN 1 Status:rx queue overrun\n",
    "Chn Identifier Flg DLC\n 0  0000007B O  1  0A  20.250000 R\n",
])
def test_a_loss_that_the_file_records_counts(content):
    assert [frame for *_, frame in read(content, status=1)[0]] == ["07B#0A"]


@pytest.mark.parametrize("content, status, words", [
    ("name,id,data\nAda,17,born in London\nAlan,18,born in London\nKurt,19,born in Brno\n", 4, "not a CAN log"),
    ("***BUSMASTER Ver 3.2.2***\n***PROTOCOL LIN***\n", 4, "LIN"),
    (BUSMASTER, 0, "no frame"),
    (ZLG, 0, "no frame"),
    (b"SQLite format 3\x00\x10\x01\n(\x01\x02\x03\n(1\x04\x05\n", 4, "not a CAN log"),
])
def test_a_file_without_frames_gets_one_line(content, status, words):
    said = read(content, status=status)[1]
    assert words in said and said.count("\n") == 1


@pytest.mark.parametrize("name", ["busmaster.log", "cl2000.csv", "ixxat-minimon.trc", "python-can-printed.txt"])
def test_real_files_give_all_their_frames(name):
    times = [time for time, *_ in read(sample(f"other-formats/{name}").read_bytes())[0]]
    assert len(times) == 200 and 0 < max(times) - min(times) < 600


@pytest.mark.parametrize("stamp", ["60.25", "0.25"])
def test_a_later_trigger_block_counts_from_the_measurements_start_or_from_its_own(stamp):
    block = "Begin Triggerblock Mon May 6 08:0{}:00.000 am 2024\n{} 1 7B Rx d 1 0A\nEnd TriggerBlock\n".format
    found, said = read(ASC + block(0, "0.25") + block(1, stamp))
    assert [time - MORNING for time, *_ in found] == [0.25, 60.25] and said == ""


@pytest.mark.parametrize("line, status", [
    ("CAN1 7B Rx d 1 0B", 1), ("7B Rx d 1 0B", 1), ("1 7B d 1 0B", 1), ("1 7B Rz d 1 0B", 1), ("CAN 1 7B Rx r", 1),
    ("1 7B R d 1 0B", 1), ("1 7B R", 1), ("", 1), ("1 7B   3.0 1 7B Rx d 1 0B", 1),
    ("1 7B TxRq d 1 0B", 0), ("1 Statistic: D 0 R 0 XD 0 XR 0 E 0 O 0 B 0.00%", 0),
    ("1 J1939TP FEE3p 6 0 0 - Rx d 9 01 02 03 04 05 06 07 08 09", 0), ("CAN 1 Status:chip status error active", 0),
])
def test_a_damaged_asc_frame_is_not_taken_for_an_event(line, status):
    assert len(read(f"{ASC}1.0 1 7B Rx d 1 0A\n2.0 {line}\n", status=status)[0]) == 1


@pytest.mark.parametrize("content, words", [
    (";$FILEVERSION=2.1\n1 1.0 DT 1 18FECA00 Rx - 9 01 02 03 04 05 06 07 08 09\n", "more than 8"),
    (f"{ASC}1.0 1 7B Rx d 9 01 02 03 04 05 06 07 08 09 0A 0B 0C\n", "more than 8"),
    (f"{ASC}1.0 1 7B Rx d 1 0A   2.0 1 7B Rx d 1 0B\n", "run together"),
    (f"{ASC}1.0 1 7B Rx d 1 0A  Length = 2402.0 1 7B Rx d 1 0B\n", "run together"),
    (";$FILEVERSION=1.1\n1) 1.0 Rx 007B 1 0A  2) 2.0 Rx 007B 1 0B\n", "run together"),
    (f"{BUSMASTER}08:00:00:2500 Rx 1 0x07B s 1 0A 08:00:00:5000 Rx 1 0x07B s 1 0B\n", "run together"),
])
def test_what_follows_a_frames_bytes_is_not_dropped_in_silence(content, words):
    found, said = read(content, status=1)
    assert found == [] and words in said


@pytest.mark.parametrize("column, kind, identifier, is_told", [
    ("Type", "Status", "07B", True), ("State", "E", "07B", True), ("Flags", "32", "07B", True),
    ("Flags", "4", "07B", True), ("Flags", "1", "1CF00400", True), ("Type", "1", "07B", True),
    ("Type", "Data frame", "07B", False), ("State", "E", "1CF00400", False), ("Flags", "2", "07B", False),
])
def test_a_type_or_flag_that_is_not_understood_is_told_once(column, kind, identifier, is_told):
    said = read(f"Time (s),{column},ID (hex),Data\n" + f"1.5,{kind},{identifier},0A\n" * 3)[1]
    assert said.count(f"unknown type or flag '{kind}'") == said.count("\n") == is_told


@pytest.mark.parametrize("name", [*PLAIN, "ASC"])
def test_another_log_at_the_end_of_a_file_is_not_dropped_in_silence(name):
    content = PLAIN[name][1] if name in PLAIN else f"{ASC}1.0 1 7B Rx d 1 0A\n"
    content = content.encode() if isinstance(content, str) else content
    Path("file").write_bytes(content + b"(1714982401.000000) can0 321#FF\n")
    result = subprocess.run(command("log file"), capture_output=True, text=True)
    assert "321#FF" in result.stdout or (result.returncode == 1 and "file:" in result.stderr)


@pytest.mark.parametrize("rest", ["n1 100#FF", "100#FF", "can1  100   [1]  FF"])
def test_a_candump_line_that_lost_its_beginning_is_no_frame(rest):
    found, said = read(f"(1.000000) can1 100#01\n{rest}\n(1.200000) can1 100#02\n", status=1)
    assert found == [(1, "can1", "100#01"), (1.2, "can1", "100#02")] and "file:2" in said


def test_a_paste_may_hold_runs_with_and_without_times():
    timed = "$ candump -L can0\n(1.000000) can0 100#01\n"
    found, said = read(timed + "$ candump can0\n" + "can0  100   [1]  FF\n" * 4 + timed)
    assert len(found) == 6 and "file:" not in said


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_short_run_without_times_between_prompts_is_whole(count):
    timed = "$ candump -L can0\n(1.000000) can0 100#01\n"
    found, said = read(timed + f"$ candump -n {count} can0\n" + "can0  100   [1]  FF\n" * count + timed)
    assert len(found) == count + 2 and "file:" not in said


def test_an_asc_name_that_looks_like_a_number_yields_to_the_lines_id():
    row = "1.0 1 {}  Rx d 1 0A  Length = 124000 BitCount = 66 ID = {}\n".format
    found, said = read(ASC + row("7B", 123) * 3 + row("DC", 220) * 3 + row("DC", 302) * 2 + row("B2", 220))
    assert [frame[:3] for *_, frame in found] == ["07B"] * 3 + ["0DC"] * 3 + ["12E"] * 2 + ["0DC"] and said == ""


def test_swapped_bytes_with_text_may_have_no_data():
    found, said = read("  can0  07B   [2]  C2`0A   `..`\n  can0  07B   [0]                            ``\n")
    assert [frame for *_, frame in found] == ["07B#0AC2", "07B#"]


def test_the_rest_of_an_asc_line_is_no_event():
    assert "file:4" in read(f"{ASC}1.0 1 7B Rx d 1 0A\n22 33  Length = 230841 BitCount = 117\n", status=1)[1]
