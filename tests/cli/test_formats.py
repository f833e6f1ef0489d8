"""The readers, against files that other tools wrote and against those tools' own reading."""

import gzip
import struct
import subprocess
from pathlib import Path

import can
import pytest

from tool import run, sample

START = 1700000000
MESSAGES = [
    can.Message(timestamp=START + 0.25, arbitration_id=0x0C1, is_extended_id=False, data=bytes(range(8)), channel=0),
    can.Message(timestamp=START + 0.5, arbitration_id=0x1E000003, data=b"\x3d\x41", channel=0),
    can.Message(timestamp=START + 0.75, arbitration_id=0x123, is_extended_id=False, is_remote_frame=True, channel=0),
    can.Message(timestamp=START + 1.0, arbitration_id=0x7DF, is_extended_id=False, channel=0),
    can.Message(timestamp=START + 2.0, arbitration_id=0x124, is_extended_id=False, is_fd=True, data=bytes(12),
                channel=0),
]
FRAMES = ["0C1#0001020304050607", "1E000003#3D41", "123#R", "7DF#", "124##0" + "00" * 12]
LOG = "".join(f"({m.timestamp:.6f}) can0 {frame}\n" for m, frame in zip(MESSAGES, FRAMES))
UTC = {"TZ": "UTC"}


def convert(path, status=0):
    lines = run("log", path, status=status, env=UTC).stdout.splitlines()
    return [(float(line.split()[0][1:-1]), line.split()[2]) for line in lines if line.startswith("(")]


def frames(path, status=0):
    return [frame for _, frame in convert(path, status)]


def gaps(times):
    return pytest.approx([time - times[0] for time in times], abs=2e-5)


def write_with_python_can(name, repeats=1):
    with can.Logger(name) as logger:
        for message in MESSAGES * repeats:
            logger(message)
    return name


def write_pcap():
    """Wireshark's text2pcap makes the container; the packets are as the link type's definition gives them."""
    packets = [struct.pack(">IBB2x", m.arbitration_id | m.is_extended_id << 31 | m.is_remote_frame << 30, m.dlc,
                           4 * m.is_fd) + m.data for m in MESSAGES]
    Path("dump").write_text("".join(f"{m.timestamp:.6f} 0000 {p.hex(' ')}\n" for m, p in zip(MESSAGES, packets)))
    subprocess.run("text2pcap -q -l 227 -t %s.%f dump base.pcapng".split(), check=True, capture_output=True)
    return "base.pcapng"


@pytest.mark.parametrize("name", ["a.asc", "a.blf", "a.csv", "a.log", "a.asc.gz"])
def test_what_python_can_writes(name):
    Path(write_with_python_can(name)).rename("nameless")
    found = convert("nameless")
    assert [frame for _, frame in found] == FRAMES
    assert [time - found[0][0] for time, _ in found] == gaps([m.timestamp for m in MESSAGES])


def test_python_can_and_can_utils_read_what_log_writes():
    run("log -o ours.log", stdin=LOG)
    read_back = [(m.arbitration_id, m.data) for m in can.LogReader("ours.log")]
    assert read_back == [(m.arbitration_id, m.data) for m in MESSAGES]
    for options in [[], ["-f"], ["-n"]]:
        subprocess.run(["log2asc", *options, "-I", "ours.log", "-O", "theirs.asc", "can0"], check=True)
        assert frames("theirs.asc") == FRAMES


@pytest.mark.parametrize("container", ["pcap", "nsecpcap", "pcapng"])
def test_what_wiresharks_tools_write(container):
    subprocess.run(["editcap", "-F", container, write_pcap(), "capture"], check=True)
    assert convert("capture") == [(m.timestamp, frame) for m, frame in zip(MESSAGES, FRAMES)]


def test_wiresharks_own_conversion_of_a_candump_log():
    Path("in.log").write_text("".join(LOG.splitlines(keepends=True)[:2]))
    subprocess.run("editcap -F pcap in.log capture".split(), check=True)
    assert frames("capture") == FRAMES[:2]


def test_asc_in_decimal_with_relative_times_and_a_german_date():
    Path("a").write_bytes("date Mit Mär 1 13:00:00.000 pm 2023\r\nbase dec  timestamps relative\r\n"
                          " 0.5 Start of measurement\r\n 0.25 1 193 Rx d 2 255 16\r\n"
                          " 0.25 2 Pack_Info Rx d 1 7 Length = 1 BitCount = 1 ID = 503316483x\r\n".encode("cp1252"))
    assert run("log a", env=UTC).stdout == "(1677675600.750000) can0 0C1#FF10\n(1677675601.000000) can1 1E000003#07\n"


@pytest.mark.parametrize("version, line", [
    ("1.2", "1) 1059.900 1 Rx 0300 2 00 FF"),
    ("1.3", "1) 1059.900 1 Rx 0300 - 2 00 FF"),
    ("2.0", "1 1059.900 DT 0300 Rx 2 00 FF"),
])
def test_the_trc_versions_that_the_samples_lack(version, line):
    Path("a").write_text(f";$FILEVERSION={version}\n;$STARTTIME=25570.5\n{line}\n")
    assert convert("a") == [(129601.0599, "300#00FF")]


def test_a_length_code_above_8():
    assert frames(sample("other-formats/issue_1299.asc"))[2] == "3FF#55AA010203040506_D"


@pytest.mark.parametrize("name", [
    "logfile.asc", "single_frame_us_locale.asc", "test_CanFdMessage.asc", "test_CanRemoteMessage.asc",
    "test_CanMessage.asc.gz", "test_CanMessage.blf", "test_CanMessage2.blf", "test_CanFdMessage64.blf",
    "test_CanErrorFrameExt.blf"])
def test_vector_samples_as_python_can_reads_them(name):
    path = sample(f"other-formats/{name}")
    if name in ["test_CanMessage.blf", "test_CanMessage2.blf"]:
        # Their fields hold filler digits. The flags 22 mean a request to send, which python-can takes for a frame.
        filled, path = path.read_bytes(), Path(name)
        path.write_bytes(filled.replace(b"\x11\x11\x22\x33", b"\x11\x11\x21\x33"))
    run("log -o ours.log", path)
    ours, theirs = list(can.LogReader("ours.log")), list(can.LogReader(str(path)))
    assert [m.is_error_frame or (m.arbitration_id, bytes(m.data)) for m in ours] == \
        [m.is_error_frame or (m.arbitration_id, bytes(m.data)) for m in theirs] != []
    assert [m.timestamp - ours[0].timestamp for m in ours] == gaps([m.timestamp for m in theirs])


@pytest.mark.parametrize("name", ["V1_0_BUS1", "V1_1", "V2_1"])
def test_peak_samples(name):
    found = convert(sample(f"other-formats/test_CanMessage_{name}.trc"))
    zeros = "#" + "00" * 8
    extended = ["00000100" + zeros]
    assert [frame for _, frame in found] == extended * 3 + ["000" + zeros] * 3 + extended * 4 + ["704#R1"]
    assert found[0][0] == pytest.approx(1639837687.062 + 17.535, abs=0.001)


def test_the_savvycan_sample_is_the_start_of_the_cars_log():
    assert frames(sample("other-formats/savvycan-gvret.csv")) == frames(sample("real/foreign-car.log"))[:199]


@pytest.mark.parametrize("name", ["a.asc", "a.blf", "a.csv", "a.log.gz", "pcapng"])
def test_a_cut_off_file_gives_the_frames_before_the_cut_and_says_so(name):
    whole = Path(write_pcap() if name == "pcapng" else write_with_python_can(name, 3000)).read_bytes()
    Path("cut").write_bytes(whole[:-30 if name != "a.csv" else -8])
    found = frames("cut", status=1)
    assert found and found == (FRAMES * 3000)[:len(found)]
    assert "cut off" in run("decode cut").stderr


def test_gzip_with_several_members():
    Path("a").write_bytes(gzip.compress(LOG.encode()) * 2)
    assert frames("a") == FRAMES * 2


def test_an_unknown_format_lists_the_known_ones():
    Path("other.trc").write_text("Frames of the bench\n12,345 <0C1> 11 22\n")
    assert "PEAK TRC" in run("log other.trc", status=4).stderr


SAVVYCAN = "Time Stamp,ID,Extended,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8\n"


@pytest.mark.parametrize("stamp, cause", [('"1,000"', "thousands"), ("1.000", "thousands"), ("#DIV/0!", "unreadable")])
def test_a_time_that_a_spreadsheet_has_spoilt_is_named(stamp, cause):
    assert cause in run("log", stdin=f"{SAVVYCAN}{stamp},0C1,false,0,1,FE\n", status=1).stderr


def test_csv_columns_in_another_order():
    table = "D2,D1,LEN,Bus,Extended,ID,Time Stamp\n36,FE,2,0,false,0C1,1000\n"
    assert run("log", stdin=table).stdout == "(0000000000.001000) can0 0C1#FE36\n"


def test_an_empty_log_is_pointed_out():
    assert "no frame" in run("decode").stderr
