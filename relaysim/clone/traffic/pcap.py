"""The packets of a pcap or pcapng file.

dpkt's own file readers know one interface and one section a file, and trust the sizes in it, so it only decodes here.
"""

import struct
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

_PCAP = {
    b"\xd4\xc3\xb2\xa1": ("<", 1e-6),
    b"\xa1\xb2\xc3\xd4": (">", 1e-6),
    b"\x4d\x3c\xb2\xa1": ("<", 1e-9),
    b"\xa1\xb2\x3c\x4d": (">", 1e-9),
}
_SECTION = b"\x0a\x0d\x0d\x0a"
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_INTERFACE, _OLD_PACKET, _SIMPLE_PACKET, _PACKET = 1, 2, 3, 6
_TIME_RESOLUTION = 9
_LARGEST_BLOCK = 16 << 20
_MOST_INTERFACES = 65536


class Packet(NamedTuple):
    """The bytes that were captured, and the link type that says what they start with."""

    link: int
    time: float | None
    data: bytes


class BrokenCapture(Exception):
    """The file cannot be followed from here on."""


def is_capture(head: bytes) -> bool:
    return head[:4] in _PCAP or (head[:4] == _SECTION and head[8:12] in _BYTE_ORDERS)


def read_packets(file: BinaryIO) -> Iterator[Packet]:
    magic = file.read(4)
    try:
        yield from _pcapng(file) if magic == _SECTION else _pcap(file, *_PCAP[magic])
    except (struct.error, IndexError, KeyError):
        raise BrokenCapture("is cut off or damaged") from None


def _exactly(file: BinaryIO, size: int) -> bytes:
    if not 0 <= size <= _LARGEST_BLOCK:
        raise BrokenCapture("is damaged")
    data = file.read(size)
    if len(data) < size:
        raise BrokenCapture("is cut off")
    return data


def _pcap(file: BinaryIO, order: str, tick: float) -> Iterator[Packet]:
    link = struct.unpack(f"{order}16xI", _exactly(file, 20))[0] & 0xFFFF
    record = struct.Struct(f"{order}III4x")
    while head := file.read(record.size):
        seconds, ticks, size = record.unpack(head)
        yield Packet(link, seconds + ticks * tick, _exactly(file, size))


def _pcapng(file: BinaryIO) -> Iterator[Packet]:
    order, name = "<", _SECTION
    interfaces: list[tuple[int, float]] = []
    while name:
        head = _exactly(file, 8)
        if name == _SECTION:
            order, interfaces = _BYTE_ORDERS[head[4:]], []
        kind, size = struct.unpack(f"{order}II", name + head[:4])
        body = (head[4:] + _exactly(file, size - 12))[:-4]
        if kind == _INTERFACE and len(interfaces) < _MOST_INTERFACES:
            interfaces.append((struct.unpack_from(f"{order}H", body)[0], _tick(body[8:], order)))
        elif kind in (_PACKET, _OLD_PACKET):
            index, high, low, size = struct.unpack_from(order + ("IIII" if kind == _PACKET else "H2xIII"), body)
            link, tick = interfaces[index]
            yield Packet(link, (high << 32 | low) * tick, body[20 : 20 + size])
        elif kind == _SIMPLE_PACKET:
            yield Packet(interfaces[0][0], None, body[4 : 4 + struct.unpack_from(f"{order}I", body)[0]])
        name = file.read(4)


def _tick(options: bytes, order: str) -> float:
    at = 0
    while at + 4 < len(options):
        code, size = struct.unpack_from(f"{order}HH", options, at)
        if code == _TIME_RESOLUTION:
            power = options[at + 4]
            return 2.0 ** -(power & 0x7F) if power & 0x80 else 10.0**-power
        at += 4 + size + -size % 4
    return 1e-6
