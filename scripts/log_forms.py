"""Writes frames in the forms of other programs, for the benchmark and the tests."""

import base64
import struct
import zlib
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

START = 1_700_000_000
"""2023-11-14 22:13:20 UTC, which the headers state."""


class Frame(NamedTuple):
    micros: int
    """Since START."""
    name: str
    """The identifier, in three or eight hex digits."""
    data: bytes
    channel: int = 0

    @property
    def number(self) -> int:
        return int(self.name, 16)

    @property
    def extended(self) -> bool:
        return len(self.name) == 8

    @property
    def spaced(self) -> str:
        return self.data.hex(" ").upper()

    def seconds(self, start: int = 0) -> str:
        return f"{start + self.micros // 1_000_000}.{self.micros % 1_000_000:06}"


Frames = Sequence[Frame]


def read_candump(log: str) -> list[Frame]:
    rows = [line.split() for line in log.splitlines()]
    times = [int(row[0].strip("()").replace(".", "")) for row in rows]
    return [Frame(time - times[0], row[2].split("#")[0], bytes.fromhex(row[2].split("#")[1]))
            for time, row in zip(times, rows)]


def lines(rows: Iterable[str], header: str = "", footer: str = "", end: str = "\n") -> bytes:
    return end.join([*header.splitlines(), *rows, *footer.splitlines(), ""]).encode()


def candump_log(frames: Frames) -> bytes:
    return lines(f"({f.seconds(START)}) can{f.channel} {f.name}#{f.data.hex().upper()}" for f in frames)


def candump_screen(frames: Frames) -> bytes:
    return lines(f"  can{f.channel}  {f.name:>8}   [{len(f.data)}]  {f.spaced}" for f in frames)


def candump_ta(frames: Frames) -> bytes:
    return lines(f" ({f.seconds(START)})  can{f.channel}  {f.name:>8}   [{len(f.data)}]  {f.spaced}" for f in frames)


def asc(frames: Frames) -> bytes:
    def row(f: Frame) -> str:
        mark, bits = "x" * f.extended, 47 + 20 * f.extended + 8 * len(f.data) + sum(f.data) % 12
        return (f"{f.seconds():>11} {f.channel + 1}  {f'{f.number:X}{mark}':<15} Rx   d {len(f.data)} {f.spaced}  "
                f"Length = {bits * 1973} BitCount = {bits} ID = {f.number}{mark}")

    date = "Tue Nov 14 10:13:20.000 pm 2023"
    header = f"date {date}\nbase hex  timestamps absolute\ninternal events logged\nBegin Triggerblock {date}"
    return lines(map(row, frames), header, "End TriggerBlock", "\r\n")


def trc(frames: Frames) -> bytes:
    rows = (f"{n:>7} {f.micros / 1000:>13.3f} DT {f.channel + 1}  {f.name.zfill(4):>8} Rx -  {len(f.data):<4} "
            f"{f.spaced}" for n, f in enumerate(frames, 1))
    return lines(rows, ";$FILEVERSION=2.1\n;$STARTTIME=45244.92592592593\n;$COLUMNS=N,O,T,B,I,d,R,L,D", end="\r\n")


def savvycan_csv(frames: Frames) -> bytes:
    rows = (f"{START * 1_000_000 + f.micros},{f.number:08X},{str(f.extended).lower()},Rx,{f.channel},{len(f.data)},"
            f"{f.data.ljust(8, bytes(1)).hex(',').upper()}," for f in frames)
    return lines(rows, "Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8")


def python_can_csv(frames: Frames) -> bytes:
    rows = (f"{float(f.seconds(START))},{f.number:#x},{f.extended:d},0,0,{len(f.data)},"
            f"{base64.b64encode(f.data).decode()}" for f in frames)
    return lines(rows, "timestamp,arbitration_id,extended,remote,error,dlc,data")


def crtd(frames: Frames) -> bytes:
    return lines(f"{f.seconds(START)} {f.channel + 1}R{29 if f.extended else 11} {f.name} {f.spaced}" for f in frames)


def sketch_print(frames: Frames) -> bytes:
    """With no leading zeros, few lines have the same shape. That is the slowest case for a line pattern."""
    return lines((f"{f.seconds(START)} {f.number:X} {len(f.data)} {' '.join(f'{byte:X}' for byte in f.data)}"
                  for f in frames), end="\r\n")


def pieces(content: bytes, size: int) -> list[bytes]:
    return [content[start:start + size] for start in range(0, len(content), size)]


def blf_object(kind: int, body: bytes, micros: int = 0) -> bytes:
    return struct.pack("<4sHHIIIHHQ", b"LOBJ", 32, 1, 32 + len(body), kind, 2, 0, 0, micros * 1000) + body


def blf_of_objects(objects: Iterable[bytes], versions: bytes = bytes([2, 12, 0, 0, 4, 7, 1, 0])) -> bytes:
    content = b""
    for piece in pieces(b"".join(objects), 128 << 10):
        packed = zlib.compress(piece)
        content += struct.pack("<4sHHIIH6xI4x", b"LOBJ", 16, 1, 32 + len(packed), 10, 2, len(piece))
        content += packed + bytes(len(packed) % 4)
    header = struct.pack("<4sI8sQ16x8H", b"LOGG", 144, versions, 144 + len(content), 2023, 11, 2, 14, 22, 13, 20, 0)
    return header.ljust(144, b"\0") + content


def blf(frames: Frames) -> bytes:
    return blf_of_objects(
        blf_object(1, struct.pack("<HBBI8s", f.channel + 1, 0, len(f.data), f.number | f.extended << 31, f.data),
                   f.micros) for f in frames)


class MdfFile:
    """Each block is added after those that it links to."""

    HEADER_END = 64 + 104

    def __init__(self) -> None:
        self.content = bytearray(self.HEADER_END)

    def add(self, kind: str, links: Sequence[int], data: bytes) -> int:
        self.content += bytes(-len(self.content) % 8)
        address = len(self.content)
        self.content += self.block(kind, links, data)
        return address

    @staticmethod
    def block(kind: str, links: Sequence[int], data: bytes) -> bytes:
        size = 24 + 8 * len(links) + len(data)
        return struct.pack(f"<4s4xQQ{len(links)}Q", f"##{kind}".encode(), size, len(links), *links) + data

    def text(self, words: str) -> int:
        return self.add("TX", [], words.encode() + bytes(8 - len(words) % 8))

    def channel(self, name: str, following: int, offset: int, bits: int, shift: int = 0, kind: int = 0,
                data_type: int = 0, parts: int = 0, data: int = 0) -> int:
        return self.add("CN", [following, parts, self.text(name), 0, 0, data, 0, 0],
                        struct.pack("<4BII60x", kind, kind == 2, data_type, shift, offset, bits))

    def group(self, name: str, following: int, number: int, count: int, payloads: int) -> int:
        """For records of a time, an identifier, a length, a channel, and the data or its offset in `payloads`."""
        part = self.channel(f"{name}.DataBytes", 0, 14, 64, kind=payloads != 0, data_type=10, data=payloads)
        for member, offset, bits, shift in [("BusChannel", 13, 8, 0), ("DataLength", 12, 8, 0), ("IDE", 8, 1, 0),
                                            ("ID", 8, 29, 3)]:
            part = self.channel(f"{name}.{member}", part, offset, bits, shift)
        whole = self.channel(name, 0, 8, 112, data_type=10, parts=part)
        time = self.channel("Timestamp", whole, 0, 64, kind=2, data_type=4)
        return self.add("CG", [following, time, self.text(name), 0, 0, 0],
                        struct.pack("<QQHH4xII", number, count, 6, ord("."), 22, 0))

    def packed(self, kind: str, content: bytes, columns: int, block_size: int) -> int:
        def block(piece: bytes) -> int:
            whole = len(piece) // columns * columns
            packed = zlib.compress(b"".join(piece[n:whole:columns] for n in range(columns)) + piece[whole:])
            return self.add("DZ", [], struct.pack("<2sBxIQQ", kind.encode(), columns > 1, columns * (columns > 1),
                                                  len(piece), len(packed)) + packed)

        blocks = [block(piece) for piece in pieces(content, block_size)]
        listed = self.add("DL", [0, *blocks], struct.pack("<B3xIQ", 1, len(blocks), block_size))
        return self.add("HL", [listed], struct.pack("<HB5x", 1, columns > 1))

    def finish(self, first_data_group: int, unfinalized: int = 0) -> bytes:
        mark = b"UnFinMF " if unfinalized else b"MDF     "
        start = struct.pack("<8s8s8s4xH30xH2x", mark, b"4.11    ", b"canvolt ", 411, unfinalized)
        header = self.block("HD", [first_data_group, 0, 0, 0, 0, 0], struct.pack("<Q24x", START * 1_000_000_000))
        return start + header + bytes(self.content[self.HEADER_END:])


def mdf_record(frame: Frame, data: bytes) -> bytes:
    return struct.pack("<dIBB8s", frame.micros / 1e6, frame.number << 3 | frame.extended, len(frame.data),
                       frame.channel + 1, data)


def mdf_payloads(frames: Frames) -> list[tuple[bytes, bytes]]:
    """Each frame's record with an offset in place of its data, and the entry at that offset."""
    pairs, offset = [], 0
    for frame in frames:
        pairs.append((mdf_record(frame, struct.pack("<Q", offset)), struct.pack("<I", len(frame.data)) + frame.data))
        offset += 4 + len(frame.data)
    return pairs


def mdf_unfinalized(frames: Frames) -> bytes:
    """As CANedge leaves it: records and their data in one stream, with no counts and no size."""
    file = MdfFile()
    payloads = file.add("CG", [0] * 6, struct.pack("<QQH14x", 2, 0, 1))
    group = file.group("CAN_DataFrame", payloads, 1, 0, payloads)
    data_group = file.add("DG", [0, group, len(file.content) + 64, 0], struct.pack("<B7x", 1))
    file.add("DT", [], b"")
    file.content += b"".join(b"\1" + record + b"\2" + entry for record, entry in mdf_payloads(frames))
    return file.finish(data_group, 0x25)


def mdf_packed(frames: Frames, transposed: bool = True, apart: bool = False, block_size: int = 22 << 17) -> bytes:
    """Finalized, with a group for each channel. `apart` keeps the frames' data in blocks of its own."""
    file, data_group = MdfFile(), 0
    for channel in sorted({frame.channel for frame in frames}, reverse=True):
        own = [frame for frame in frames if frame.channel == channel]
        pairs = mdf_payloads(own) if apart else [(mdf_record(frame, frame.data), b"") for frame in own]
        payloads = file.packed("SD", b"".join(entry for _, entry in pairs), 1, block_size) if apart else 0
        data = file.packed("DT", b"".join(record for record, _ in pairs), 22 if transposed else 1, block_size)
        group = file.group("CAN_DataFrame", 0, 0, len(own), payloads)
        data_group = file.add("DG", [data_group, group, data, 0], bytes(8))
    return file.finish(data_group)


FORMS: dict[str, Callable[[Frames], bytes]] = {
    "candump -L": candump_log, "candump": candump_screen, "candump -ta": candump_ta, "ASC": asc, "TRC": trc,
    "SavvyCAN's CSV": savvycan_csv, "python-can's CSV": python_can_csv, "BLF": blf, "unfinalized MDF": mdf_unfinalized,
    "compressed MDF": mdf_packed, "CRTD": crtd, "an Arduino's print": sketch_print}
"""The dates in their headers are in UTC."""
