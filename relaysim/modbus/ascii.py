"""Modbus ASCII: a colon, hex digits, an LRC, CR LF."""

import re

from relaysim.modbus.checksums import lrc
from relaysim.modbus.framing import SECOND, Drop, Event, Frame
from relaysim.modbus.recognition import framing_advice

MAX_FRAME = 513

_WELL_FORMED = re.compile(rb":((?:[0-9A-Fa-f]{2}){3,255})\r\n")
# A colon always starts a frame afresh, and a line feed ends one.
_CUTS = re.compile(rb"(?=:)|(?<=\n)")


class AsciiFramer:
    """Finds ASCII frames by their colons and line ends."""

    def __init__(self) -> None:
        self.deadline: int | None = None
        self._buffer = b""

    def feed(self, data: bytes, now: int) -> list[Event]:
        *finished, rest = _CUTS.split(self._buffer + data)
        if len(rest) > MAX_FRAME:
            finished, rest = [*finished, rest], b""
        self._buffer, self.deadline = rest, now + SECOND if rest else None
        return [_judge(piece, now) for piece in finished if piece]

    def expire(self, now: int) -> list[Event]:
        if self.deadline is None or now < self.deadline:
            return []
        data, self._buffer, self.deadline = self._buffer, b"", None
        if data.startswith(b":"):
            return [Drop("pause", "more than 1 s passed inside a frame; end each with CR LF", data)]
        return [_judge(data, now)]

    def encode(self, unit: int, pdu: bytes, transaction: int = 0) -> bytes:
        body = bytes((unit,)) + pdu
        return b":%s%02X\r\n" % (body.hex().upper().encode(), lrc(body))

    def corrupt(self, frame: bytes) -> bytes:
        return b"%s%02X\r\n" % (frame[:-4], int(frame[-4:-2], 16) ^ 0xFF)


def _judge(piece: bytes, now: int) -> Event:
    if not piece.startswith(b":"):
        reason = (
            framing_advice(piece, "ascii") or "bytes outside a frame; the port's framing is ASCII, is the master's?"
        )
        return Drop("noise", reason, piece[:MAX_FRAME])
    match = _WELL_FORMED.fullmatch(piece)
    if not match:
        return Drop("malformed", "not a colon, 3 to 255 pairs of hex digits and CR LF", piece[:MAX_FRAME])
    body = bytes.fromhex(match[1].decode())
    if lrc(body):
        return Drop("bad-lrc", f"bad LRC: {body[-1]:02X} came where {lrc(body[:-1]):02X} is right", piece)
    return Frame(body[0], body[1:-1], now)
