"""Whole packets as text, as `tshark -x`, Wireshark's text export and `tcpdump -X` print them."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from relaysim.clone.traffic.pcap import Packet

_ETHERNET, _RAW_IP = 1, 101
_LONGEST_LINE = _LONGEST_PACKET = 1 << 16
_ROW = re.compile(rb"\s*(?:0x)?([0-9a-f]{4,8}):?  ?((?:[0-9a-f]{2} ?){1,16})", re.IGNORECASE)
_CLOCK = re.compile(rb"(\d\d):(\d\d):(\d\d\.\d+) IP")


def is_packet_dump(head: bytes) -> bool:
    """Whether it holds the IPv4 header of a TCP or UDP packet."""
    packets = _packets(iter(head.splitlines()))
    return any(link == _RAW_IP or (data[12:14] == b"\x08\x00" and _is_ip(data[14:])) for link, _, data in packets)


def _is_ip(data: bytes) -> bool:
    """Unit 69 of an RTU log starts with 45 too, but has no length of its own there."""
    return (
        data[:1] == b"\x45" and data[9:10] in (b"\x06", b"\x11") and -18 <= int.from_bytes(data[2:4]) - len(data) <= 0
    )


def _packet(data: bytes, time: float | None) -> Packet:
    return Packet(_RAW_IP if len(data) >= 40 and _is_ip(data) else _ETHERNET, time, data)


def read_packet_dump(file: BinaryIO) -> Iterator[Packet]:
    return _packets(iter(lambda: file.readline(_LONGEST_LINE), b""))


def _packets(lines: Iterator[bytes]) -> Iterator[Packet]:
    data = b""
    time = next_time = None
    for line in lines:
        if clock := _CLOCK.match(line):
            next_time = int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3])
        elif row := _ROW.match(line):
            offset = int(row[1], 16)
            if not offset:
                if data:
                    yield _packet(data, time)
                data, time, next_time = b"", next_time, None
            if offset == len(data) < _LONGEST_PACKET:
                data += bytes.fromhex(row[2].decode())
    if data:
        yield _packet(data, time)
