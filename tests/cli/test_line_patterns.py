"""Logs that are read by a line pattern: the user's, or one that canvolt has for the program that wrote them."""

from pathlib import Path

import pytest

from tool import records, run, sample

FRAMES = ["07B#0AC2", "1CF00400#00FF10"]
MEMORATOR = ("   Kvaser Memorator Log\n   ====================\n\nSettings:\n   Format of data field: {}\n"
             "   Format of id field:   {}\n\n   Time Chan   Identifier Flags   DLC  Data   Counter\n").format


def read(content, options="", status=0):
    """Each frame's time, bus and text, and what was said about the file."""
    Path("file").write_bytes(content.encode())
    result = run("log", f"file{options}", status=status, env={"TZ": "UTC"})
    rows = [line.split() for line in result.stdout.splitlines() if line.startswith("(")]
    return [(float(row[0][1:-1]), *row[1:3]) for row in rows], result.stderr


def frames(content, options="", status=0):
    return [frame for *_, frame in read(content, options, status)[0]]


# Each holds FRAMES, a quarter and half a second after its origin. With no origin, it has no times.
KNOWN = {
    "Memorator": (1, MEMORATOR("HEX", "HEX") + "  1.100000  Trigger (type=0x1, active=0x00)\n"
                  "  1.250000  1        7B    Rx    2  0A C2        1\n"
                  "  1.300000  1        7B    TxRq  2  0A C2        2\n"
                  "  1.500000  1  1CF00400x   Rx    3  00 FF 10     3\n"),
    "Memorator with decimal bytes": (1, MEMORATOR("DEC", "HEX") + "  1.250000  1  7B    Rx  2   10 194      1\n"
                                     "  1.500000  1  1CF00400x   Tx    3    0 255  16    2\n"),
    "PCAN-Explorer": (1, ";Index\n;|    Time Offset [ms]\n1  1250.000  1  07B             Rx Data  2  0A C2\n"
                         "2  1500.000  1  1CF00400  DC_Link Rx Data  3  00 FF 10\n"),
    "CRTD": (1, "1.000 CXX Info Type:crtd\n1.250 1R11 0000007B 0a c2\n1.300 CEV Event vehicle.on\n"
                "1.500 T29 1CF00400 00 ff 10\n"),
    "Microchip": (1, "//------\nMicrochip Technology Inc.\nCAN BUS Analyzer\n//------\n"
                     "1250;RX;0x0000007B;2;0x0A;0xC2;\n1500;TX;0x1CF00400x;3;0x00;0xFF;0x10;\n"),
    "CarBus 2": (1, "@ TEXT @ 2 @ 64 @ 0 @ 2 @ 250 @ 00:00:00.250 @\r1,250\t1\t0004\t07B\t2\t0A C2\t00000000\t  \t\r"
                    "1,500\t1\t0004\t1CF00400\t3\t00 FF 10\t00000000\t   \t\r"),
    "MCP_CAN": (None, "MCP2515 is ready\nStandard ID: 0x07B       DLC: 2  Data: 0x0A 0xC2\nboard id: 7\n"
                      "Extended ID: 0x1CF00400  DLC: 3  Data: 0x00 0xFF 0x10\n"),
    "MCP_CAN in the IDE": (8 * 3600, "08:00:00.250 -> Standard ID: 0x07B   DLC: 2  Data: 0x0A 0xC2\n"
                                     "08:00:00.500 -> Extended ID: 0x1CF00400  DLC: 3  Data: 0x00 0xFF 0x10\n"),
    "labels with commas": (None, "RX ID: 0x7B, Len: 2, Data: 0A C2\nRX ID: 0x1CF00400, Len: 3, Data: 00 FF 10\n"),
    "labels with no length": (None, "ID: 7B Data: A C2 \nID: 1CF00400 Data: 0 FF 10 \n"),
    "arduino-mcp2515": (None, "------- CAN Read ----------\nID  DLC   DATA\n7B 2 A C2 \n9CF00400 3 0 FF 10 \n"),
    "FlexCAN_T4": (None, "MB 0  OVERRUN: 0  LEN: 2 EXT: 0 TS: 12 ID: 7B Buffer: A C2 \n"
                         "MB 4  OVERRUN: 0  LEN: 3 EXT: 1 TS: 9000 ID: 1CF00400 Buffer: 0 FF 10 \n"),
    "a firmware's log": (8 * 3600, "08:00:00.250 > [Pack] Received CAN message: 0x7B - 0A C2\n08:00:00.300 > [Net] up\n"
                                   "08:00:00.500 > [Pack] Received CAN message: 0x1CF00400 - 00 FF 10\n"),
    "bare numbers after seconds": (1, "1.250 7B 2 A C2\n1.500 1CF00400 3 0 FF 10\n"),
}

OWN = {
    "t={time} <{id}> {data}": (1, "t=1.25 <07B> 0A:C2\nt=  1.5 <1CF00400> 00:FF:10\n"),
    "{skip} {id} {data}": (None, "S 07B 0AC2\r\nE 1CF00400 00FF10\r\n"),
    "{time},{id},{data}": (1, "time,id,bytes\n1.25,7B,0A,C2\n1.5,1CF00400,00,FF,10\n"),
    "{time};{id};{data};{len}": (1, "1,25;7B;0A;C2;2\n1,5;1CF00400;00;FF;10;3\n"),
    "{id}h [{len}] {data} @{time} ms": (1, "7Bh [2] 0A-C2 @1250 ms\n1CF00400h [3] 00-FF-10 @1500 ms\n"),
    "[{time}] {skip}frame {id} {data}": (1714982400, "[2024-05-06 08:00:00.25] bms: got frame 0x7B 0A.C2\n"
                                                     "[2024-05-06 08:00:00.5] got frame 0x1CF00400 00.FF.10\n"),
    "{time}: {bus} {dir} {id} {len} {data}": (3600, "1:00:00.25: can0 Rx 07B 2 0A C2 00 00 00 00 00 00\n"
                                                    "1:00:00.50: can0 Tx 1CF00400 3 00 FF 10 00 00 00 00 00\n"),
    "{id} {data} {time}": (1, "07B 0A C2 1.25\n1CF00400 00 FF 10 1.5\n"),
}


def expect(origin, found):
    assert [frame for *_, frame in found] == FRAMES
    assert origin is None or [row[:2] for row in found] == [(origin + 0.25, "can0"), (origin + 0.5, "can0")]


@pytest.mark.parametrize("name", KNOWN)
@pytest.mark.parametrize("change", [str, str.lower, lambda text: text.replace("  ", "\t")])
def test_a_known_programs_log_needs_no_pattern(name, change):
    origin, content = KNOWN[name]
    found, said = read(change(content))
    expect(origin, found)
    assert said == "" or (origin is None and said.count("\n") == 1)


@pytest.mark.parametrize("pattern", OWN)
def test_the_users_pattern(pattern):
    origin, content = OWN[pattern]
    found, said = read(content, f",line={pattern}")
    expect(origin, found)
    assert said == "" or (origin is None and said.count("\n") == 1)


@pytest.mark.parametrize("name", [*KNOWN, *OWN])
@pytest.mark.parametrize("damage", ["cut", "letter"])
def test_a_damaged_frame_is_reported_and_gives_no_other_frame(name, damage):
    content = {**KNOWN, **OWN}[name][1]
    place = max(content.upper().rfind("FF"), content.rfind("255")) + 1
    content = content[:place] + ("" if damage == "cut" else "Z" + content[place + 1:])
    found, said = read(content, f",line={name}" if name in OWN else "", status=1)
    assert [frame for *_, frame in found] == FRAMES[:1] and "file:" in said


@pytest.mark.parametrize("content, frame", [
    (MEMORATOR("HEX", "HEX") + "1.0  1   7Bx  Rx   1  0A   1\n", "0000007B#0A"),
    (MEMORATOR("HEX", "HEX") + "1.0  1   7B   Rx     R   4  RTR   1\n", "07B#R4"),
    (MEMORATOR("HEX", "HEX") + f"1.0  1   7B   Rx  FB  9  {'0A ' * 12}  1\n", "07B##1" + "0A" * 12),
    (MEMORATOR("HEX", "DEC") + "1.0  1   100   Rx   1  10   1\n", "064#10"),
    (MEMORATOR("HEX", "HEX") + "1.0  1  ErrorFrame    Rx      ERROR FRAME   1\n", "20000080#0000000000000000"),
    ("Standard ID: 0x07B       DLC: 4  Data: REMOTE REQUEST FRAME\n", "07B#R4"),
    ("Extended ID: 0x0000007B  DLC: 0  Data:\n", "0000007B#"),
    ("1.0 R29 7B\n", "0000007B#"),
    ("ID: 0x7B Data: 10 194 3\n", "07B#0AC203"),
    ("Timestamp: 1.0    ID: 07b    S Rx   F BS    DL:  2    0a c2    Channel: can0\n", "07B##10AC2"),
    ("Timestamp: 1.0    ID: 07b    S Rx   R       DL:  2    Channel: can0\n", "07B#R2"),
])
def test_flags_and_bases(content, frame):
    assert frames(content) == [frame]


def test_carbus_3_counts_microseconds_without_leading_zeros():
    rows = "".join(f"{time}\t1\t0004\t07B\t1\t0A\t00000000\t\n" for time in ["1,5", "1,7", "1,9", "1,250000"])
    found, _ = read("@ TEXT @ 3 @ 64 @ 0 @ 4 @ 250 @ 00:00:00.250 @\n" + rows)
    assert [time for time, *_ in found] == [1.000005, 1.000007, 1.000009, 1.25]


def test_every_overrun_counts_although_its_lines_have_one_shape():
    said = read(MEMORATOR("HEX", "HEX") + "1.0  1  7B  Rx  #  1  0A  1\n" * 4, status=1)[1]
    assert said.count("overrun") == 4


def test_a_last_line_without_its_end_counts_if_it_cannot_have_been_cut():
    assert frames("1.0 R11 7B 0A\n1.1 R11 7C 01 02 03 04 05 06 07 08") == ["07B#0A", "07C#0102030405060708"]
    assert frames("1.0 R11 7B 0A\n1.1 R11 7C 01 02 03", status=1) == ["07B#0A"]


def test_the_first_data_byte_is_not_taken_for_a_length():
    assert frames("351 4 3 E8 64 0\n355 2 A C2\n") == ["351#03E86400", "355#0AC2"]
    assert frames("12120  351  8  14 2 E8 3 E8 3 C7 1 \n12140  355  4  32 0 64 0 \n") == \
        ["351#1402E803E803C701", "355#32006400"]


def test_a_guessed_unit_is_told_and_options_and_filters_may_follow_a_pattern():
    content = "1000,7B,0A,C2\n1020,7C,0B\n"
    found, said = read(content, ",line={time},{id},{data}")
    assert found[0][0] == 1 and "milliseconds" in said
    assert read(content, ",line={time},{id},{data},unit=s,07B:7FF") == ([(1000, "can0", "07B#0AC2")], "")


def test_other_text_among_the_frames_is_counted():
    found, said = read("boot\nrx 07B 0A\nwifi is up\nrx 07B 0B\n", ",line=rx {id} {data}")
    assert len(found) == 2 and "skipped 1 line of other text among the frames; the first is line 3" in said


@pytest.mark.parametrize("content", ["S 351 1402E803\n", "1 2 3 4\n5 2 7 8\n", "Dear all,\nthe ID: 5 is free.\n"])
def test_an_unknown_log_mentions_the_pattern(content):
    assert "'file,line={time} {id} {data}'" in read(content, status=4)[1]


def test_a_pattern_that_fits_no_line_shows_the_nearest():
    said = read("title\n" + "t=1.5 [07B] 0A C2 03\n" * 9, ",line=t={time} <{id}> {data}", status=4)[1]
    assert "line 2 is 't=1.5 [07B] 0A C2 03', and does not fit from column 7 on" in said and said.count("\n") == 1


@pytest.mark.parametrize("pattern, words", [
    ("{id} {bytes}", "no field {bytes}"), ("{time} {data}", "needs both"), ("", "needs both"),
    ("{id} {id} {data}", "twice"), ("{skip}{id} {data}", "between"), ("{id} {data}" + "." * 256, "256 characters"),
    ("{skip} " * 17 + "{id} {data}", "16 fields")])
def test_a_faulty_pattern_is_a_usage_error(pattern, words):
    assert words in read("7B 0A\n", f",line={pattern}", status=2)[1]


def test_a_real_capture_by_a_pattern():
    log = sample("real/dyness-battery.txt")
    assert len(frames(log.read_text(), ",line={skip} {id} {data}")) == 4000
    found = records("decode", f"{log},line={{skip}} {{id}} {{data}}", "--dbc", sample("real/pylontech.dbc"))
    assert any(record["id"] in ("356", 0x356) for record in found)
