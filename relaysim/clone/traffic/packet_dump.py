"""Whole Ethernet packets as text, as `tshark -x`, Wireshark's text export and `tcpdump -xx` print them."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from relaysim.clone.traffic.pcap import Packet

_ETHERNET = 1
_LONGEST_LINE = _LONGEST_PACKET = 1 << 16
_ROW = re.compile(rb"\s*(?:0x)?([0-9a-f]{4,8}):?  ?((?:[0-9a-f]{2} ?){1,16})", re.IGNORECASE)
_CLOCK = re.compile(rb"(\d\d):(\d\d):(\d\d\.\d+) IP")


def is_packet_dump(head: bytes) -> bool:
    """An IPv4 header inside an Ethernet frame, which names TCP or UDP."""
    first_rows = (packet.data for packet in _packets(iter(head.splitlines())))
    return any(data[12:15] == b"\x08\x00\x45" and data[23:24] in (b"\x06", b"\x11") for data in first_rows)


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
                    yield Packet(_ETHERNET, time, data)
                data, time, next_time = b"", next_time, None
            if offset == len(data) < _LONGEST_PACKET:
                data += bytes.fromhex(row[2].decode())
    if data:
        yield Packet(_ETHERNET, time, data)
