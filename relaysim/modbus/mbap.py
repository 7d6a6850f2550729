"""Modbus TCP: a seven-byte header gives each frame's length."""

import struct

from relaysim.modbus.framing import Drop, Event, Frame
from relaysim.modbus.pdu import MAX_PDU

_HEADER = struct.Struct(">HHHB")


class MbapFramer:
    def __init__(self) -> None:
        self.deadline: int | None = None
        self._buffer = b""

    def feed(self, data: bytes, now: int) -> list[Event]:
        if self._buffer:
            data = self._buffer + data
        events: list[Event] = []
        start, size = 0, len(data)
        while size - start >= 7:
            transaction, protocol, length, unit = _HEADER.unpack_from(data, start)
            if not 2 <= length <= MAX_PDU + 1:
                reason = f"an MBAP length of {length} is not possible; if the master sends RTU, use `framing: rtu`"
                self._buffer = b""
                return [*events, Drop("bad-length", reason, data[start : start + 260], fatal=True)]
            end = start + 6 + length
            if end > size:
                break
            if protocol:
                events.append(Drop("bad-protocol", f"protocol id {protocol} is not Modbus (0)", data[start:end]))
            else:
                events.append(Frame(unit, data[start + 7 : end], now, transaction))
            start = end
        self._buffer = data[start:]
        return events

    def expire(self, now: int) -> list[Event]:
        return []

    def encode(self, unit: int, pdu: bytes, transaction: int = 0) -> bytes:
        return _HEADER.pack(transaction, 0, len(pdu) + 1, unit) + pdu

    def corrupt(self, frame: bytes) -> bytes:
        """There is no check here, so the transaction id is spoilt instead."""
        return bytes((frame[0] ^ 0xFF,)) + frame[1:]
