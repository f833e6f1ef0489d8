import random
from pathlib import Path

from links import simulator
from tool import records


def test_a_full_flash():
    firmware = b"\x0c\x94\x4a\x00" * 37 + random.Random(1).randbytes(1888) + b"version=1.35"
    Path("new.bin").write_bytes(firmware)
    with simulator("vcan0", "maxwell:2"):
        [done] = records("flash vcan0 maxwell:2 new.bin --base 0 --page-size 256 --app-size 4096 --yes")
    assert (done["was"], done["now"], done["pages_written"]) == ("1.34", "1.35", 8)
    assert f"flash={firmware.hex().upper()}" in Path("test.bench").read_text()
