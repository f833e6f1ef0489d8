import gzip
import os
import pty
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tool import DATA, bench, command, records, run

VECTORS = b"\x0c\x94\x4a\x00" * 37
FIRMWARE = VECTORS + random.Random(1).randbytes(552) + b"version=1.35"
SMALL = "--chip at90can32 --yes"


def srec_cat(line):
    subprocess.run(["srec_cat", *line.split()], check=True)


def stored(key):
    return bytes.fromhex(Path("test.bench").read_text().split(f" {key}=")[1].split()[0])


@pytest.fixture
def module():
    Path("new.bin").write_bytes(FIRMWARE)
    srec_cat("new.bin -binary -o new.hex -intel")
    return bench("maxwell:2")


def test_flash_verify_and_restore(module):
    flash = f"flash {module} maxwell:2 --chip at90can32"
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
    ("-intel", 0x400, lambda text: reordered(text).lower().replace("\n", "\r").encode("utf-8-sig")),
    ("-motorola", 0x400, lambda text: text.replace("\n", "\r\n").encode("utf-16")),
    ("-motorola -address-length=3 -execution-start-address=0", 0xFF80, str.encode),
    ("-motorola -address-length=4", 0x10000, lambda text: text.lower().encode()),
])
def test_images_are_read_as_srec_cat_writes_them(module, form, offset, resave):
    srec_cat(f"new.bin -binary -exclude 100 300 -offset {offset} -o image {form}")
    Path("resaved").write_bytes(resave(Path("image").read_text()))
    run(f"flash {module} maxwell:2 resaved --chip at90can128 --yes")
    flash = stored("flash")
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
    run("flash --chip at90can64 --yes", bus, "maxwell", "new.hex", status=1)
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
    subprocess.run(command("flash sim maxwell:1 new.hex --chip at90can32 --yes"), stderr=theirs, check=True)
    assert b"left" in os.read(ours, 65536)
    plain = run("flash sim maxwell:1 new.hex --chip at90can32 --yes").stderr
    assert "\x1b" not in plain and "writing 100%" in plain and len(plain.splitlines()) < 12


@pytest.mark.parametrize("content, options, words", [
    (gzip.compress(FIRMWARE), "--base 0x1000", "gzip archive"),
    (b"\x01\x5e\x20\x44\x07\x00".ljust(1024, b"\xff"), "--base 0", "vector table"),
    (FIRMWARE, "--base 16 --eeprom", "is a program"),
])
def test_what_does_not_belong_is_written_only_by_force(module, content, options, words):
    Path("file").write_bytes(content)
    flash = f"flash {module} maxwell:2 file {options} {SMALL}"
    assert words in run(flash, "--trace", "trace", status=1).stderr
    assert "496#" not in Path("trace").read_text()
    run(flash, "--force")


def test_padding_is_no_data_and_the_datasheets_size_spares_the_bootloader():
    flash = f"flash {bench('maxwell:2 flash-kib=32')} maxwell:2 file --base 0 --page-size 256 --app-size 32768 --yes"
    Path("file").write_bytes(FIRMWARE.ljust(32768, b"\0"))
    assert "0x6000 is in the bootloader" in run(flash, "--force", status=1).stderr
    Path("file").write_bytes(FIRMWARE.ljust(32768, b"\xff"))
    run(flash)
    assert stored("flash") == FIRMWARE


def test_a_blank_chip_that_is_smaller_than_stated_keeps_its_bootloader():
    flash = f"flash {bench('maxwell:2 flash-kib=32 flash=FF bootloader=on')} maxwell:2 file --base 0 --addressing bytes"
    Path("file").write_bytes(FIRMWARE.ljust(0x6100, b"\0"))
    assert "smaller than stated" in run(flash, "--chip", "at90can64", "--yes", status=1).stderr
    Path("file").write_bytes(FIRMWARE)
    assert records(f"{flash} {SMALL}")[0]["now"] == "1.35"


def test_an_eeprom_makes_no_twin():
    bus = bench("maxwell:1 eeprom=015E20440001", "maxwell:3 eeprom=015E20440003")
    run(f"flash {bus} maxwell:1 --read one.hex --eeprom {SMALL}")
    assert "name one" in run(f"flash {bus} maxwell one.hex --eeprom --force {SMALL}", status=1).stderr
    assert "serial of maxwell:1" in run(f"flash {bus} maxwell:3 one.hex --eeprom {SMALL}", status=1).stderr
    run(f"flash {bus} maxwell:1 one.hex --eeprom {SMALL}")
    bus = bench("maxwell:3 eeprom=015E20440003")
    assert "overwrite the serial" in run(f"flash {bus} maxwell:3 one.hex --eeprom {SMALL}", status=1).stderr


@pytest.mark.parametrize("pages", [1, 8, 96])
def test_a_write_takes_few_more_frames_than_the_fewest(module, pages):
    Path("file").write_bytes(random.Random(2).randbytes(256 * pages - len(VECTORS)))
    run(f"flash {module} maxwell:2 file --base {len(VECTORS) + (256 if pages < 96 else 0)} {SMALL} --trace trace")
    fewest = 24 * 1024 // 6 + pages * (1 + 128 + 1 + 43)
    assert fewest < Path("trace").read_text().count(" T\n") <= 1.1 * fewest


def test_so_does_a_second_run(module):
    Path("file").write_bytes(VECTORS + random.Random(2).randbytes(8 * 256 - len(VECTORS)))
    flash = f"flash {module} maxwell:2 file --base 0 {SMALL}"
    bench("faults power-cycle=13.5s", "maxwell:2")
    assert "the same command finishes" in run(flash, status=3).stderr
    Path("test.bench").write_text(re.sub("faults .*", "", Path("test.bench").read_text()))
    [done] = records(flash, "--trace", "trace")
    fewest = 24 * 1024 // 6 + done["pages_written"] * (1 + 128 + 1 + 43)
    assert fewest < Path("trace").read_text().count(" T\n") <= 1.1 * fewest


PROGRAM = """
#include <avr/eeprom.h>
#include <avr/io.h>
#include <avr/signature.h>
FUSES = {0xFF, 0xD8, 0xFF};
LOCKBITS = 0xEF;
uint8_t EEMEM settings[] = {1, 2, 3, 4};
volatile char version[] = "version=1.36";
int main(void) { for (;;) PORTA = eeprom_read_byte(settings) + version[0]; }
"""


@pytest.mark.skipif(not shutil.which("avr-gcc"), reason="avr-gcc is absent; run scripts/setup peers")
@pytest.mark.parametrize("options, form", [("-Os", "ihex"), ("-mrelax", "srec")])
def test_what_avr_gcc_makes_is_written_as_the_message_advises(module, options, form):
    Path("main.c").write_text(PROGRAM)
    subprocess.run(["avr-gcc", "-mmcu=at90can32", options, "main.c", "-o", "main.elf"], check=True)
    flash = f"flash {module} maxwell:2 {SMALL}"
    advice = re.search("avr-objcopy .*", run(flash, "main.elf", status=1).stderr)[0].replace("ihex", form).split()
    subprocess.run(advice, check=True)
    subprocess.run("avr-objcopy -O binary -j .text -j .data main.elf main.bin".split(), check=True)
    assert "leaving out the EEPROM section, fuses, lock bits, signature" in run(flash, advice[-1]).stderr
    assert stored("flash").startswith(Path("main.bin").read_bytes())
    run(flash, advice[-1], "--eeprom")
    assert stored("eeprom") == b"\1\2\3\4"


@pytest.mark.skipif(not shutil.which("avr-gcc"), reason="avr-gcc is absent; run scripts/setup peers")
@pytest.mark.parametrize("conversion, options, words", [
    ("-O binary", "--base 0", "includes the EEPROM section"), ("-O ihex -j .fuse", "", "cannot write: fuses")])
def test_a_wrong_conversion_is_refused_for_its_own_reason(conversion, options, words):
    Path("main.c").write_text(PROGRAM)
    subprocess.run("avr-gcc -mmcu=at90can32 main.c -o main.elf".split(), check=True)
    subprocess.run(f"avr-objcopy {conversion} main.elf file".split(), check=True)
    assert words in run(f"flash sim maxwell:1 file {options} {SMALL}", status=1).stderr


FIRST_RELEASE = DATA / "format-1-flash"


def state_file(name, identity):
    """Where the first release keeps a record: `name` has room for the FNV-1a hash of what it is for."""
    hashed = 0xCBF29CE484222325
    for byte in identity.encode():
        hashed = (hashed ^ byte) * 0x100000001B3 % 2**64
    Path("state/canvolt").mkdir(parents=True)
    return Path("state/canvolt", name.format(hashed))


@pytest.fixture
def interrupted():
    """A write of the first release, after a power cut two thirds of the way."""
    shutil.copy(FIRST_RELEASE / "interrupted.bench", "test.bench")
    shutil.copy(FIRST_RELEASE / "record.hex", state_file("flash-{:016x}-maxwell-2.hex", f"{Path.cwd()}/test.bench"))
    return f"flash sim:test.bench maxwell@015E20440002 {SMALL}"


@pytest.mark.parametrize("image, version", [("image.hex", "1.35"), ("backup.hex", "1.34"), ("record.hex", "1.34")])
def test_a_write_of_the_first_release_is_finished_or_undone(interrupted, image, version):
    assert "is unfinished" in run(interrupted, "--leave", status=1).stderr
    assert "is unfinished" in run(interrupted, "--leave", "--dry-run", status=1).stderr
    [done] = records(interrupted, FIRST_RELEASE / image)
    assert (done["serial"], done["was"], done["now"]) == ("015E20440002", "1.34", version)
    run(interrupted, FIRST_RELEASE / image, "--verify")
    assert list(Path("state/canvolt").iterdir()) == []


def test_a_record_of_the_first_release_tells_another_module(interrupted):
    bench(f"maxwell:2 serial=015E20440003 bootloader=on flash={(VECTORS + bytes(range(256)) * 3).hex()}")
    assert "may be another module" in run(interrupted, FIRST_RELEASE / "image.hex", status=1).stderr


def test_a_bench_that_the_first_release_restored_still_starts():
    shutil.copy(FIRST_RELEASE / "restored.bench", "test.bench")
    run("reset sim:test.bench maxwell:2 --cold")
    run(f"flash sim:test.bench maxwell:2 {SMALL}", FIRST_RELEASE / "image.hex")
    assert records(f"flash sim:test.bench maxwell:2 {SMALL}", FIRST_RELEASE / "backup.hex")[0]["now"] == "1.34"


def test_a_plan_that_the_first_release_carried_out_is_not_swapped_back():
    bus = bench("maxwell:2 serial=015E20440001", "maxwell:1 serial=015E20440002")
    Path("plan.csv").write_text("device,new\nmaxwell:1,2\nmaxwell:2,1\n")
    record = state_file("set-id-{:016x}", f"{Path.cwd()}/test.bench maxwell:1=2 maxwell:2=1")
    record.write_text("canvolt-set-id 1\n015E20440001 2 2\n015E20440002 1 1\n")
    assert {r["serial"]: r["now"] for r in records(f"set-id {bus} --plan plan.csv")} == {
        "015E20440001": "maxwell:2", "015E20440002": "maxwell:1"}


@pytest.mark.parametrize("folder", ["saved", "saved/"])
def test_a_backup_goes_into_a_folder(module, folder):
    Path("saved").mkdir()
    [done] = records(f"flash {module} maxwell:2 new.hex {SMALL} --backup {folder}")
    assert done["backup"] == "saved/maxwell-015E20440002-backup.hex"
    assert records(f"flash {module} maxwell:2 {SMALL}", done["backup"])[0]["now"] == "1.34"


def test_dev_null_means_no_backup_and_a_missing_folder_changes_nothing(module):
    assert "no folder absent" in run(f"flash {module} maxwell:2 new.hex {SMALL} --backup absent/", status=4).stderr
    [done] = records(f"flash {module} maxwell:2 new.hex {SMALL} --backup /dev/null")
    assert (done["was"], done["now"], done["backup"]) == ("1.34", "1.35", None)
    assert [path.name for path in Path().glob("*.hex")] == ["new.hex"]


@pytest.mark.parametrize("size, tail, warns", [(26 << 10, b"", True), (20 << 10, b"", False),
                                               (20 << 10, b"signature", False)])
def test_a_firmware_that_goes_on_past_the_saved_part_gets_a_warning(module, size, tail, warns):
    content = VECTORS + random.Random(2).randbytes(size)
    content = content.ljust((24 << 10) - len(tail), b"\xff") + tail
    bus = bench(f"maxwell:2 flash={content.hex()}")
    for action in ("new.hex", "--read old.hex"):
        said = run(f"flash {bus} maxwell:2 {action} {SMALL}", status=0).stderr
        assert ("seems to go on past 0x6000" in said) == warns


def test_a_dry_run_shows_the_first_frames_and_says_where_it_stops(module):
    bus = bench("maxwell:2", "maxwell:3")
    dry = run(f"flash {bus} maxwell new.hex {SMALL} --dry-run --json")
    shown = re.findall(r'"frame":"([^"]+)"', dry.stdout)
    run(f"flash {bus} maxwell new.hex {SMALL} --trace real.log")
    sent = list(dict.fromkeys(re.findall(r"(\S+) T$", Path("real.log").read_text(), re.M)))
    assert len(shown) == 2 and sent[sent.index(shown[0]):][:2] == shown
    assert "the dry run stops here" in dry.stderr
