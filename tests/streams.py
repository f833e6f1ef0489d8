"""What one healthy device of each family sends, written out from the vendors' layouts, and ways to spoil it."""

import gzip
import re
from typing import NamedTuple


class Message(NamedTuple):
    name: str
    period: float
    frames: list
    # Without it from the start there is no verdict. The others can be turned off, and are missed once they stop.
    required: bool = False


class Stream(NamedTuple):
    devices: set
    messages: list


def valence_cells(module):
    first = 0x350 + 2 * (module - 1)
    return [f"{first:03X}#01000D0A0D160D10", f"{first + 1:03X}#01000D0C"]


# In a frame, `nn` counts up.
STREAMS = {
    "maxwell": Stream({"maxwell:1"}, [
        Message("status", 1, ["509#00000041C409E204"], required=True),
        Message("taps", 1, ["50A#230882064103A101"]),
        Message("deltas", 1, ["50B#0A00A001A5019B01"]),
    ]),
    "ioxus": Stream({"ioxus:1.50"}, [
        Message("status", 1, ["111#3211D00710195001"], required=True),
    ]),
    "sech": Stream({"sech:2.10"}, [
        Message("status", 0.5, ["12A#0100A005191800nn"], required=True),
        Message("cell_summary", 0.5, ["22A#7026502660260507"]),
        Message("cells", 0.5, [f"42A#{part:02X}01602660266026" for part in range(16)]),
    ]),
    "millswood": Stream({"millswood:3"}, [
        Message("status", 1, ["1E040003#01000000"], required=True),
        Message("voltage", 1, ["1E000003#4010"]),
        Message("temperatures", 1, ["1E030003#1914"]),
        Message("cells", 1, ["1E080003#1004100410041004"]),
    ]),
    "valence": Stream({"valence:1", "valence:1.1", "valence:1.2"}, [
        Message("status", 0.6, ["0C0#3502000000020000"], required=True),
        Message("info", 0.6, ["0C1#0D0080A705B60E04"], required=True),
        Message("trace", 0.6, ["0C4#3B39403B160D0A0D"], required=True),
        Message("cells", 0.6, valence_cells(1), required=True),
        Message("cells", 0.6, valence_cells(2), required=True),
        Message("current", 3.6, ["46A#010000050005"], required=True),
        Message("temperature", 3.6, ["76A#010007250705"], required=True),
        Message("soc", 3.6, ["06A#018788"], required=True),
        Message("presence", 3.6, ["56A#0103000000000000"]),
    ]),
    "brusa": Stream({"brusa:1.1"}, [
        Message("status", 0.1, ["610#88000000"], required=True),
        Message("actual", 0.1, ["611#064008F60FA00320"], required=True),
        Message("temperatures", 1, ["613#00D7F556F556F556"]),
        Message("errors", 1, ["614#0000000000"]),
    ]),
}


def rows_of_message(message, seconds, offset=0.0):
    return [(offset + turn * message.period + part / 1000, frame.replace("nn", f"{turn & 255:02X}"))
            for turn in range(int(seconds / message.period)) for part, frame in enumerate(message.frames)]


def rows_by_message(family, seconds):
    """A list of (time, frame) for each of the family's messages."""
    return [rows_of_message(message, seconds, index / 50) for index, message in enumerate(STREAMS[family].messages)]


def rows_of(family, seconds):
    return sorted(row for rows in rows_by_message(family, seconds) for row in rows)


def rows_in(path):
    """(seconds from the first frame, frame) of a candump log."""
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
    rows = re.findall(r"^\((-?[\d.]+)\) \S+ (\S+)", text, re.M)
    return [(float(time) - float(rows[0][0]), frame) for time, frame in rows]


def identifier(row):
    return row[1].partition("#")[0]


def log(rows, bus="can0"):
    return "".join(f"({1000 + time:.6f}) {bus} {frame}\n" for time, frame in sorted(rows, key=lambda row: row[0]))
