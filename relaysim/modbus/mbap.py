"""Modbus TCP: a seven-byte header gives each frame's length."""

import struct

from relaysim.modbus.framing import END, Drop, Event, Frame
from relaysim.modbus.pdu import MAX_PDU
from relaysim.modbus.recognition import framing_advice

_HEADER = struct.Struct(">HHHB")


class MbapFramer:
    """Finds Modbus TCP frames by the length in their headers."""

    def __init__(self) -> None:
        self.deadline: int | None = None
        self._buffer = b""
        self._has_had_a_frame = False

    @property
    def is_empty(self) -> bool:
        return not self._buffer

    def feed(self, data: bytes, now: int) -> list[Event]:
        if self._buffer:
            data = self._buffer + data
        # An RTU request often reads as a possible header, so it would be waited on or misread without a trace.
        if not self._has_had_a_frame and (advice := framing_advice(data, "mbap")):
            self._buffer = b""
            return [Drop("wrong-framing", advice, data[:260])]
        events: list[Event] = []
        start, size = 0, len(data)
        while size - start >= 7:
            transaction, protocol, length, unit = _HEADER.unpack_from(data, start)
            if not 2 <= length <= MAX_PDU + 1:
                reason = f"an MBAP length of {length} is not possible; if the master sends RTU, set `framing: rtu`"
                self._buffer = b""
                return [*events, Drop("bad-length", reason, data[start : start + 260], fatal=True)]
            end = start + 6 + length
            if end > size:
                break
            if protocol:
                events.append(Drop("bad-protocol", f"protocol id {protocol} is not Modbus (0)", data[start:end]))
            else:
                self._has_had_a_frame = True
                events.append(Frame(unit, data[start + 7 : end], now, transaction))
            start = end
        self._buffer = data[start:]
        return events

    def expire(self, now: int) -> list[Event]:
        if now < END or not self._buffer:
            return []
        data, self._buffer = self._buffer, b""
        return [Drop("too-short", "the connection or datagram ended inside a Modbus TCP frame", data)]

    def encode(self, unit: int, pdu: bytes, transaction: int = 0) -> bytes:
        return _HEADER.pack(transaction, 0, len(pdu) + 1, unit) + pdu

    def corrupt(self, frame: bytes) -> bytes:
        """There is no check here, so the transaction id is corrupted instead."""
        return bytes((frame[0] ^ 0xFF,)) + frame[1:]
