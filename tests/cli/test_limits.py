"""Hostile sizes get a quick, clear answer, in little memory."""

import struct
import subprocess
import zlib
from pathlib import Path

import pytest

from tool import CANVOLT, SANITIZED, records, run

FRAME = "(1.0) can0 1E080003#0F500F520F4E0F51"


def limited(line, status, kibibytes=40_000):
    if SANITIZED:
        pytest.skip("ASan reserves terabytes of address space")
    script = f"canvolt() {{ (ulimit -v {kibibytes}; exec {CANVOLT} \"$@\"); }}; {line}"
    result = subprocess.run(["bash", "-c", script], capture_output=True, text=True, timeout=120)
    assert result.returncode == status, result.stderr
    return result.stderr


@pytest.mark.parametrize("line, status, words", [
    ("head -c 1G /dev/zero | tr '\\0' x | canvolt decode", 4, "not a CAN log"),
    (f"(echo '{FRAME}'; head -c 1G /dev/zero) | canvolt decode", 4, "no line end"),
    ("yes words | canvolt decode", 4, "not a CAN log"),
    ("seq -f '(1.0) can%g 123#' 100 | canvolt decode", 4, "more than 64 buses"),
    ("printf '1E08%04X#0F500F520F4E0F51\\n' $(seq 3000) | canvolt read -", 4, "more than 2048 devices"),
    ("canvolt set-id sim --plan /dev/zero", 4, "larger than the limit"),
    ("canvolt flash sim maxwell:1 /dev/zero --chip at90can32", 4, "larger than the limit"),
    ("truncate -s 1G big; canvolt scan sim:big", 4, "larger than the limit"),
    ("echo ':02000004FFFFFC\n:0100000041BE' >far.hex; canvolt flash sim maxwell:1 far.hex --chip at90can32",
     1, "0xffff0000"),
])
def test_past_a_limit_comes_a_refusal(line, status, words):
    assert words in limited(line, status)


def test_a_million_identifiers_take_no_more_memory():
    with open("many.log", "w") as log:
        log.writelines(f"{0x1E000000 + 9 * n:08X}#{n % 30000:04X}\n" for n in range(1_000_000))
    assert "of 1000000 frames" in limited("canvolt decode --changes many.log >/dev/null", 0)


def test_a_blf_block_that_unpacks_without_end():
    packed = zlib.compress((b"LOBJ" + struct.pack("<HHII", 16, 1, 1 << 20, 99)).ljust(1 << 20, b"\0") * 70)
    block = b"LOBJ" + struct.pack("<HHIIH6xI4x", 16, 1, 32 + len(packed), 10, 2, 100) + packed
    Path("bomb").write_bytes((b"LOGG" + struct.pack("<I", 144)).ljust(144, b"\0") + block)
    assert "64 MiB" in limited("canvolt decode bomb", 4)


def test_another_locale_and_zone_change_nothing():
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"], check=True)
    abroad = {"LOCPATH": str(Path.cwd()), "LC_ALL": "de_DE.UTF-8", "TZ": "XXX-9"}
    assert subprocess.check_output(["locale", "decimal_point"], env=abroad) == b",\n"
    for line in ["read sim --csv", "dbc sech:1.1", "plot sim --for 10", "set sim maxwell:1 peak-delta-limit=1.5V"]:
        assert run(line, env=abroad).stdout == run(line, env={"LC_ALL": "C", "TZ": "UTC"}).stdout


def test_a_date_without_a_zone_is_local_time():
    line = " (1970-01-02 09:00:00.000000)  can0  1E080003   [8]  0F 50 0F 52 0F 4E 0F 51\n"
    assert records("decode", stdin=line, env={"TZ": "XXX-9"})[0]["time"] == 86400
