"""MDF, BLF and captures, built field by field from their definitions, and every form of the benchmark."""

import gzip
import struct
from pathlib import Path

import can
import pytest

import log_forms as forms
from tool import DATA, run, sample

UTC = {"TZ": "UTC"}
FRAMES = [forms.Frame(1250 * n, f"{0x1CF00400 + n:08X}" if n % 3 else f"{n:03X}",
                      bytes((7 * n + k) % 256 for k in range(n % 9)), n // 2 % 2) for n in range(400)]
LINES = forms.candump_log(FRAMES).decode().splitlines()
MDF = {"unfinalized": forms.mdf_unfinalized(FRAMES),
       "transposed": forms.mdf_packed(FRAMES, block_size=1000),
       "deflated, with its data apart": forms.mdf_packed(FRAMES, transposed=False, apart=True, block_size=1000)}


def read(content, options="", status=0, env=UTC):
    Path("file").write_bytes(content)
    result = run(f"log file{options}", status=status, env=env)
    return [" ".join(line.split()[:3]) for line in result.stdout.splitlines() if line.startswith("(")], result.stderr


def frames(content, status=0):
    return [line.split()[2] for line in read(content, status=status)[0]]


@pytest.mark.parametrize("form", forms.FORMS)
def test_each_form_of_the_benchmark_gives_the_same_frames(form):
    on_one_bus = [frame._replace(channel=0) for frame in FRAMES]
    found, said = read(forms.FORMS[form](on_one_bus))
    first = 1 if form == "candump" else 0  # it has no times
    assert [line.split()[first:] for line in found] == \
        [line.split()[first:] for line in forms.candump_log(on_one_bus).decode().splitlines()]
    assert said == "" or form == "candump"


@pytest.mark.parametrize("form, name", [("ASC", "a.asc"), ("BLF", "a.blf"), ("python-can's CSV", "a.csv")])
def test_python_can_reads_the_benchmarks_forms_too(form, name):
    Path(name).write_bytes(forms.FORMS[form](FRAMES))
    assert [(m.arbitration_id, m.data) for m in can.LogReader(name)] == [(f.number, f.data) for f in FRAMES]


@pytest.mark.parametrize("kind", MDF)
def test_mdf_channels_are_merged_by_time(kind):
    assert read(MDF[kind]) == (LINES, "")


def test_mdf_through_a_pipe_and_gzip():
    assert run("log", stdin=gzip.compress(MDF["transposed"])).stdout.splitlines() == LINES


def test_a_cut_mdf_file_gives_the_frames_before_the_cut():
    found, said = read(MDF["unfinalized"][:-3], status=1)
    assert found == LINES[:-1] and "cut off" in said


def test_an_mdf_file_of_signals_gets_one_line():
    said = read(MDF["transposed"].replace(b"CAN_DataFrame", b"Pack_Voltages"), status=4)[1]
    assert "not signals" in said and said.count("\n") == 1


@pytest.mark.parametrize("name, count, byte_sum", [("unfinalized", 2010, 1458715), ("finalized", 5477, 4670454)])
def test_real_canedge_files(name, count, byte_sum):
    found = frames(sample(f"other-formats/canedge-{name}.mf4").read_bytes())
    assert (len(found), sum(sum(bytes.fromhex(frame.split("#")[1])) for frame in found)) == (count, byte_sum)


def blf_message(flags=0):
    return forms.blf_object(1, struct.pack("<HBBI8s", 1, flags, 1, 0x7B, b"\x0A"))


def test_blfs_direction_is_the_low_four_bits_of_its_flags():
    single_wire, wake_up = 0x20, 0x40
    objects = [blf_message(flags) for flags in [single_wire | 2, wake_up | 2, wake_up | 1, single_wire]]
    assert frames(forms.blf_of_objects(objects)) == ["07B#0A"] * 2


def test_mdfs_data_length_may_be_a_length_code_with_a_conversion_table():
    found = frames((DATA / "logs" / "mdf-length-by-table.mf4").read_bytes())
    assert [len(frame.split("#")[-1]) // 2 for frame in found] == [8, 12, 16, 24, 32, 64]


def test_blf_valid_bytes_extended_data_and_requests_to_send():
    def wide(code, valid, rest, extension=0, way=0):
        return forms.blf_object(101, struct.pack("<4BI4xI18xBB4x", 1, code, valid, 0, 0x7B, 0x1000, way, extension)
                                + rest)

    objects = [blf_message(2), wide(8, 2, b"\1\2\3\4\5\6\7\x08"), wide(4, 4, b"\1\2\3\4" + b"\xEE" * 8, 32 + 44),
               wide(4, 4, bytes(4), way=2)]
    assert frames(forms.blf_of_objects(objects)) == ["07B##00102", "07B##001020304"]


@pytest.mark.parametrize("kind, body", [(91, struct.pack("<IH2x", 1, 1)), (125, bytes(8))])
def test_a_loss_in_a_blf_file_counts(kind, body):
    assert frames(forms.blf_of_objects([blf_message(), forms.blf_object(kind, body)]), status=1) == ["07B#0A"]


def test_python_cans_blf_starts_in_utc_and_vectors_in_local_time():
    def start(*versions, options=""):
        line = read(forms.blf_of_objects([blf_message()], *versions), options, env={"TZ": "XXX-1"})[0][0]
        return int(line[1:11]) - forms.START

    python_can = bytes([5, 0, 0, 0, 2, 6, 8, 1])
    assert (start(), start(python_can), start(python_can, options=",zone=local")) == (-3600, 0, -3600)


def packet(order=">", number=0x7B):
    return struct.pack(f"{order}IB3x8s", number, 1, b"\x0A")


def pcap(link_type, packets):
    return struct.pack("<IHH8xII", 0xA1B2C3D4, 2, 4, 65535, link_type) + b"".join(
        struct.pack("<4I", 1, 0, len(content), len(content)) + content for content in packets)


def block(kind, body):
    return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)


def pcapng(*blocks, options=b""):
    return (block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1))
            + block(1, struct.pack("<H2xI", 227, 0) + options) + b"".join(blocks))


def test_pcapngs_older_packet_block_and_a_negative_time_offset():
    old = block(2, struct.pack("<HH4I", 0, 0, 0, 9_000_000, 16, 16) + packet())
    assert read(pcapng(old, options=struct.pack("<HHq", 14, 8, -2)))[0] == ["(0000000007.000000) can0 07B#0A"]


@pytest.mark.parametrize("option, after", [
    (struct.pack("<HHQ", 4, 8, 3), b""), (b"", block(5, struct.pack("<12xHHQ", 5, 8, 3)))])
def test_a_loss_in_a_pcapng_file_counts(option, after):
    content = pcapng(block(6, struct.pack("<5I", 0, 0, 0, 16, 16) + packet() + option), after)
    assert "dropped 3 packets" in read(content, status=1)[1]


def test_identifiers_in_the_wrong_byte_order_are_turned_round():
    found, said = read(pcap(227, [packet("<")]))
    assert found[0].endswith("07B#0A") and "byte order" in said


def test_a_capture_of_any_interface_keeps_its_buses_apart_and_passes_over_can_xl():
    def cooked(index, protocol, content):
        return struct.pack(">H2xIH10x", protocol, index, 280) + content

    xl = struct.pack("<IBBHI", 0x7B, 0x80, 1, 1, 0) + b"\x0A"
    found, said = read(pcap(276, [cooked(7, 12, packet("<")), cooked(7, 14, xl), cooked(4, 12, packet("<"))]))
    assert [line.split()[1] for line in found] == ["can0", "can1"] and "1 CAN XL frame" in said


def test_a_capture_that_cannot_tell_its_buses_apart_proves_no_pack_good():
    cells = struct.pack("<IB3x", 0x9E080003, 8) + bytes.fromhex("0F500F520F4E0F51")
    Path("a").write_bytes(pcap(113, [struct.pack(">2xH10xH", 280, 12) + cells]))
    assert "several buses" in run("check a", status=1).stdout
    assert "several buses" not in run("decode a,buses=1").stderr


@pytest.mark.parametrize("name", ["CAN_ErrorFrameCount", "CAN_ErrorFrame"])
def test_an_mdf_signal_that_counts_error_frames_is_no_error_frame(name):
    file = forms.MdfFile()
    time = file.channel("Timestamp", file.channel(name, 0, 8, 8), 0, 64, kind=2, data_type=4)
    group = file.add("CG", [0, time, 0, 0, 0, 0], struct.pack("<QQHH4xII", 0, 1, 0, 0, 9, 0))
    data = file.add("DT", [], struct.pack("<dB", 1.0, 0))
    assert "not signals" in read(file.finish(file.add("DG", [0, group, data, 0], bytes(8))), status=4)[1]


def test_mdf_error_frames_are_read():
    file = forms.MdfFile()
    group = file.group("CAN_ErrorFrame", 0, 0, 1, 0)
    found = frames(file.finish(file.add("DG", [0, group, file.add("DT", [], bytes(22)), 0], bytes(8))))
    assert found == ["20000080#0000000000000000"]
