import random
from pathlib import Path

from links import simulator
from tool import records


def test_a_full_flash():
    firmware = random.Random(1).randbytes(2036) + b"version=1.35"
    Path("new.bin").write_bytes(firmware)
    with simulator("vcan0", "maxwell:2"):
        [done] = records("flash vcan0 maxwell:2 new.bin --base 0 --chip at90can128 --yes")
    assert (done["was"], done["now"], done["pages_written"]) == ("1.34", "1.35", 8)
    assert f"flash={firmware.hex().upper()}" in Path("test.bench").read_text()
