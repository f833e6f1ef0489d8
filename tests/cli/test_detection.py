"""Other people's buses hold no device, and one that is among them is found."""

import math
import random
import re
import subprocess
from pathlib import Path

import pytest

from streams import STREAMS, identifier, log, rows_in, rows_of, rows_of_message, Message
from tool import CANVOLT, ROOT, bench, SANITIZED, parse, records, run, sample

FOREIGN = sorted(path.name for path in (ROOT.parent / "shared/samples/foreign").glob("*.gz")) or ["absent.log.gz"]


def devices(line, text, status=0):
    return {record["device"] for record in records(line, stdin=text, status=status) if "device" in record}


def every(period, seconds, *frames, start=0.0):
    return rows_of_message(Message("", period, frames), seconds, start)


@pytest.mark.parametrize("name", FOREIGN)
def test_a_foreign_bus_holds_no_device_in_any_view(name):
    text = log(rows_in(sample(f"foreign/{name}")))
    assert devices("decode -", text) == devices("check -", text, status=3) == set()
    for line in ("scan -", "monitor -", "plot - -o plot.svg"):
        result = run(line, stdin=text, status=3)
        assert ":" not in result.stdout and " -f " not in result.stderr


@pytest.mark.parametrize("name", FOREIGN)
def test_one_device_of_each_family_is_found_on_a_foreign_bus_and_nothing_else(name):
    foreign = rows_in(sample(f"foreign/{name}"))
    seconds = min(max(foreign[-1][0], 8), 60)
    for family, stream in STREAMS.items():
        assert devices("scan -", log(foreign + rows_of(family, seconds))) == stream.devices, family


def test_foreign_buses_on_other_identifiers_seldom_hold_a_phantom():
    """Shifting the identifiers lays each foreign frame on every family's messages in turn."""
    step = 1021 if SANITIZED else 37
    logs = [sample(f"foreign/{name}") for name in FOREIGN]
    printed = subprocess.run([Path(CANVOLT).parent / "tests" / "phantoms", str(step), *logs], capture_output=True,
                             text=True, check=True).stdout
    buses, timed, untimed = map(int, re.findall(r"\d+", printed.splitlines()[-1]))
    assert buses >= 100 and timed <= buses / 100 and untimed <= buses / 500, printed


@pytest.mark.parametrize("family", STREAMS)
def test_a_device_is_found_without_times_and_at_twenty_times_the_pace(family):
    rows = rows_of(family, 8)
    assert devices("scan -", "".join(f"{frame}\n" for _, frame in rows)) == STREAMS[family].devices
    assert devices("scan -", log((time / 20, frame) for time, frame in rows)) == STREAMS[family].devices


@pytest.mark.parametrize("family", STREAMS)
def test_repeated_frames_and_the_batches_of_a_usb_adapter_are_no_second_sender(family):
    chance = random.Random(1)
    rows = [row for row in rows_of(family, 60) for _ in range(chance.choice([1, 1, 1, 2]))]
    batched = [(math.ceil(time / 0.04) * 0.04, frame) for time, frame in rows]
    result = run("decode --json", stdin=log(batched))
    assert {record["device"] for record in parse(result.stdout)} == STREAMS[family].devices
    assert "senders" not in result.stderr and "not decoded" not in result.stderr


@pytest.mark.parametrize("frames, device", [
    (["113#0D00E80319D80407"], "sech:1.3"),  # frozen at -40 C
    (["113#08000000000004nn"], "sech:1.3"),  # in error, at 0 V
    (["509#F49400FFC4090000"], "maxwell:1"),
    (["111#0111000013631000"], "ioxus:1.1"),
    (["1E000003#0000", "1E080003#0000000000000000"], "millswood:3"),
])
def test_a_sick_device_is_found_on_a_short_log(frames, device):
    assert devices("scan -", log(every(0.5, 2, *frames))) == {device}


def test_frames_that_fall_short_of_proof_name_the_option_that_decodes_them():
    traffic = every(0.1, 5, *(f"2{n}1#F1F2F3F4F5" for n in range(6)))
    text = log(traffic + every(0.6, 5, "0C1#0D0080A705B60E04"))
    result = run("decode - --json", stdin=text)
    assert result.stdout == "" and result.stderr.count("-f valence") == 1
    assert devices("decode - -f valence", text) == {"valence:1"}


def test_a_foreign_nodes_frames_on_a_devices_identifier_are_no_values():
    text = log(rows_of("sech", 20) + every(0.1, 20, "12A#9A3F00FF12E07711", start=0.005))
    result = run("decode - --json -m status", stdin=text)
    assert {record.get("voltage_V") for record in parse(result.stdout)} - {None} == {144.0}
    assert "12A" in result.stderr
    assert "two_senders" in [record.get("check") for record in records("check -", stdin=text, status=1)]


def test_two_modules_at_one_address_are_reported():
    twin = [(time + 0.2, f"12A#0100E8031E1D00{(turn + 100) & 255:02X}") for turn, (time, _) in
            enumerate(every(0.5, 20, "12A#"))]
    text = log(every(0.5, 20, "12A#0100A005191800nn") + twin)
    assert [record["state"] for record in records("scan -", stdin=text)] == ["duplicate"]
    run("check -", stdin=text, status=1)


def test_the_first_frames_of_a_file_are_printed_however_late_the_proof_comes():
    busy = every(0.0005, 25, "18FEF100#FFFFFFFFFFFFFFFF")
    Path("busy.log").write_text(log(busy + every(10, 30, "111#0111B80B1019F401", start=0.0001)))
    assert len(records("decode busy.log -d ioxus")) == 3


def test_the_real_pack_is_found_in_each_car_that_leaves_its_identifiers_free():
    pack = rows_in(sample("real/valence-8-modules.log"))
    used = set(map(identifier, pack))
    for name in FOREIGN[::6]:
        foreign = [row for row in rows_in(sample(f"foreign/{name}")) if identifier(row) not in used]
        assert devices("scan -", log(pack + foreign)) == {"valence:1", *(f"valence:1.{n}" for n in range(1, 9))}


def test_in_heavy_traffic_a_host_counts_only_beside_a_device_of_its_family():
    traffic = every(0.1, 8, *(f"2{n}1#F1F2F3F4F5" for n in range(6)))
    # OSEK network management: the next node of the ring, then 01 for alive or 02 for ring.
    ring = every(0.4, 8, "012#4D02000000000000") + every(2, 8, "012#4D01000000000000", start=0.1)
    assert devices("decode -", log(traffic + ring)) == set()
    assert devices("decode -", log(ring)) == {"ioxus:1.77"}
    assert devices("decode -", log(traffic + ring + rows_of("ioxus", 8))) == {"ioxus:1.50", "ioxus:1.77"}


@pytest.mark.parametrize("volts", [90, 100, 110, 120])
def test_two_families_on_one_identifier_keep_their_own_frames(volts):
    """On 521, Ioxus's upper taps begin with the module's number and 82. The rest is Maxwell's status."""
    source = bench(f"maxwell:4 voltage={volts}", "ioxus:2.5")
    lines = run(f"log {source} --poll 500ms --for 20s").stdout
    senders = ["ioxus:2.5" if " 521#0582" in line else "maxwell:4" for line in lines.splitlines() if " 521#" in line]
    decoded = [record["device"] for record in records("decode", stdin=lines) if record["id"] == "521"]
    assert decoded == senders and len(set(senders)) == 2


@pytest.mark.parametrize("joins", ["", "plug-in=7s"])
@pytest.mark.parametrize("volts", [0, 0.03, 0.06, 0.3, 14.1, 94])
def test_the_upper_taps_of_an_ioxus_module_are_not_the_status_of_a_maxwell_module(volts, joins):
    """Both come on 511. At 14.1 V tap 4 is near 256 counts, so the byte that Maxwell reserves can be 0."""
    bus = bench("maxwell:2 voltage=100", f"ioxus:1.4 voltage={volts} {joins}")
    (result,) = records("check --for 20s --count 2 --trace t.log", bus)
    assert result["passed"]
    found = records("decode t.log -d maxwell:2 -m status")
    assert {round(record["voltage_V"]) for record in found} == {100}
