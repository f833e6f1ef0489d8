import os
import pty
import random
import subprocess
from pathlib import Path

import pytest

from tool import bench, command, records, run

FIRMWARE = random.Random(1).randbytes(700) + b"version=1.35"


def srec_cat(line):
    subprocess.run(["srec_cat", *line.split()], check=True)


@pytest.fixture
def module():
    Path("new.bin").write_bytes(FIRMWARE)
    srec_cat("new.bin -binary -o new.hex -intel")
    return bench("maxwell:2")


def test_flash_verify_and_restore(module):
    flash = f"flash {module} maxwell:2 --chip at90can128"
    assert "never been run on hardware" in run(flash, "new.hex", status=1).stderr
    run(flash, "new.hex", "--verify", status=1)
    [done] = records(flash, "new.hex", "--yes", "--expect-version", "1.35")
    assert (done["was"], done["now"], done["verified"], done["pages_written"]) == ("1.34", "1.35", True, 3)
    assert records(flash, "new.bin", "--base", "0", "--verify")[0]["differing_bytes"] == 0
    assert records(flash, done["backup"], "--yes")[0]["now"] == "1.34"


def reordered(text):
    first, *data, last = text.splitlines()
    return "\n".join([first, *reversed(data), last])


@pytest.mark.parametrize("form, offset, resave", [
    ("-intel", 0xFF80, str.encode),
    ("-intel -address-length=3", 0x1FF00 - 0x3000, str.encode),
    ("-intel", 0x100, lambda text: reordered(text).lower().replace("\n", "\r").encode("utf-8-sig")),
    ("-motorola", 0x100, lambda text: text.replace("\n", "\r\n").encode("utf-16")),
    ("-motorola -address-length=3 -execution-start-address=0", 0xFF80, str.encode),
    ("-motorola -address-length=4", 0x10000, lambda text: text.lower().encode()),
])
def test_images_are_read_as_srec_cat_writes_them(module, form, offset, resave):
    srec_cat(f"new.bin -binary -exclude 100 300 -offset {offset} -o image {form}")
    Path("resaved").write_bytes(resave(Path("image").read_text()))
    run(f"flash {module} maxwell:2 resaved --chip at90can128 --yes")
    flash = bytes.fromhex(Path("test.bench").read_text().split(" flash=")[1].split()[0])
    assert (flash[offset:offset + 100], flash[offset + 300:offset + len(FIRMWARE)]) == (FIRMWARE[:100], FIRMWARE[300:])


def test_what_read_saves_is_what_srec_cat_reads(module):
    run(f"flash {module} maxwell:2 new.bin --base 0x10000 --chip at90can128 --yes")
    run(f"flash {module} maxwell:2 --read all.hex --page-size 256 --app-size 0x10400")
    srec_cat("all.hex -intel -o all.bin -binary")
    assert Path("all.bin").read_bytes()[0x10000:] == FIRMWARE.ljust(0x400, b"\xff")
    assert "exists" in run(f"flash {module} maxwell:2 --read all.hex --chip at90can32", status=1).stderr


def test_eeprom(module):
    Path("e.bin").write_bytes(b"\x01\xff\x02")
    [done] = records(f"flash {module} maxwell:2 e.bin --base 16 --eeprom --chip at90can32 --yes")
    assert done["bytes_written"] == 2 and ":03001000FFFFFF" in Path(done["backup"]).read_text()
    run(f"flash {module} maxwell:2 --eeprom --read saved.bin --chip at90can32")
    assert Path("saved.bin").read_bytes()[15:20] == b"\xff\x01\xff\x02\xff"


def test_leave_starts_only_a_whole_application():
    assert records("flash --leave", bench("maxwell:2 bootloader=on"), "maxwell:2")[0]["now"] == "1.34"
    run("flash --leave", bench("maxwell:2 bootloader=on crc=0"), "maxwell:2", status=3)


def test_a_bare_family_is_flashed_in_turn_up_to_the_first_failure(module):
    bus = bench("maxwell:1", "maxwell:2 flash-kib=32", "maxwell:3")
    run("flash --chip at90can128 --yes", bus, "maxwell", "new.hex", status=1)
    assert [r["firmware"] for r in records("scan", bus)] == ["1.35", "1.34", "1.34"]


@pytest.mark.parametrize("line, status, words", [
    ("maxwell:1 new.hex", 2, "--chip at90can32|at90can64|at90can128"),
    ("maxwell:1 new.bin --chip at90can32", 1, "--base"),
    ("maxwell:1 new.hex --chip at90can32 --base 0", 1, "leave out --base"),
    ("maxwell:1 new.bin --chip at90can32 --base 0x5F00", 1, "bootloader"),
    ("ioxus new.hex", 5, "programmer"),
    ("sech new.hex", 5, "not published"),
    ("millswood new.hex", 5, "USB"),
    ("valence new.hex", 5, "Firmware Update"),
    ("millswood --expect-version 3.0", 5, "no packet"),
])
def test_refusals_come_before_the_bus_is_opened(module, line, status, words):
    assert words in run(f"flash nosuchbus {line}", status=status).stderr


@pytest.mark.parametrize("device, version", [
    ("ioxus", "2.7"), ("sech:2.9", "1.4"), ("valence", "4.3"), ("maxwell", "1.34")])
def test_expect_version(device, version):
    assert all(r["verified"] for r in records(f"flash sim {device} --expect-version {version}"))
    run(f"flash sim {device} --expect-version 9.9", status=1)


def test_a_terminal_gets_a_bar_and_a_script_a_few_lines(module):
    ours, theirs = pty.openpty()
    subprocess.run(command("flash sim maxwell:1 new.hex --chip at90can128 --yes"), stderr=theirs, check=True)
    assert b"left" in os.read(ours, 65536)
    plain = run("flash sim maxwell:1 new.hex --chip at90can128 --yes").stderr
    assert "\x1b" not in plain and "writing 100%" in plain and len(plain.splitlines()) < 12
