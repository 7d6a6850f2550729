"""Traffic as a capture file. Each port becomes a Modbus/TCP conversation, which Wireshark decodes unasked."""

import struct
from dataclasses import dataclass, field
from typing import Any, BinaryIO

from relaysim.modbus.mbap import MbapFramer

_RAW_IP = 101
_MASTER_PORT, _MODBUS_PORT = 49152, 502
_PUSH_ACK = 0x18
# 198.18.0.0/15 is set aside for tests, so no address in a capture is anyone's.
_MASTER = bytes((198, 18, 0, 1))


@dataclass
class _Conversation:
    """The made-up TCP connection that stands for one port."""

    address: bytes
    transaction: int = 0
    # The next sequence number of the master, and of the devices.
    sent: list[int] = field(default_factory=lambda: [1, 1])


class PcapWriter:
    """Writes traffic events to a pcap file as they come."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._conversations: dict[str, _Conversation] = {}
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, _RAW_IP))
        file.flush()

    def add(self, event: dict[str, Any]) -> None:
        """Bytes that made no frame have no place in a TCP conversation, and are left out."""
        if not event.get("request"):
            return
        address = bytes((198, 19)) + (len(self._conversations) + 1).to_bytes(2)
        conversation = self._conversations.setdefault(event["port"], _Conversation(address))
        conversation.transaction = (conversation.transaction + 1) & 0xFFFF
        for side, pdu in enumerate((event["request"], event["reply"])):
            if pdu:
                payload = MbapFramer().encode(event["unit"], bytes.fromhex(pdu), conversation.transaction)
                packet = _packet(conversation, side, payload)
                seconds, microseconds = divmod(int(event["time"] * 1e6), 1_000_000)
                self._file.write(struct.pack("<IIII", seconds, microseconds, len(packet), len(packet)) + packet)
        self._file.flush()


def _packet(conversation: _Conversation, side: int, payload: bytes) -> bytes:
    ends = [(_MASTER, _MASTER_PORT), (conversation.address, _MODBUS_PORT)]
    (source, source_port), (target, target_port), sent = ends[side], ends[1 - side], conversation.sent
    tcp = (
        struct.pack(">HHIIBBH4x", source_port, target_port, sent[side], sent[1 - side], 0x50, _PUSH_ACK, 65535)
        + payload
    )
    sent[side] = (sent[side] + len(payload)) & 0xFFFFFFFF
    tcp = tcp[:16] + _checksum(source + target + struct.pack(">HH", 6, len(tcp)) + tcp) + tcp[18:]
    ip = struct.pack(">BxH4xBB2x", 0x45, 20 + len(tcp), 64, 6) + source + target
    return ip[:10] + _checksum(ip) + ip[12:] + tcp


def _checksum(data: bytes) -> bytes:
    """The ones' complement sum of 16-bit words is their value modulo 65535."""
    return (-int.from_bytes(data + b"\0" * (len(data) % 2)) % 0xFFFF).to_bytes(2)
