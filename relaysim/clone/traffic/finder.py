"""Finds frames in overheard bytes.

The framers in `relaysim.modbus` serve a slave: they expect only queries, in one known framing. Here both directions
are mixed, the framing is unknown, and the bytes may start anywhere and have gaps.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from relaysim.clone.traffic.messages import STANDARD_FUNCTIONS, Message, query_size, reply_size
from relaysim.modbus.checksums import crc16, crc_starts, lrc
from relaysim.modbus.pdu import EXCEPTION_FLAG, MAX_PDU
from relaysim.transport.settings import Framing

_LONGEST_ASCII, _LONGEST_BINARY = 513, 260
_FUNCTION = re.compile(
    b"[%s]" % b"".join(b"\\x%02x\\x%02x" % (code, code | EXCEPTION_FLAG) for code in STANDARD_FUNCTIONS)
)
_ASCII = re.compile(rb":((?:[0-9A-Fa-f]{2}){3,255})\r\n")
_MBAP = re.compile(rb"(?=..\0\0\0[\x02-\xfe].[^\0])", re.DOTALL)

# A frame, and where in the bytes it starts and ends.
_Found = tuple[int, int, Message]


@dataclass(slots=True)
class _Piece:
    """Where one call's bytes start in the buffer, and when they came."""

    start: int
    time: float | None
    number: int


class FrameFinder:
    """Takes bytes piece by piece, and returns each frame as its last byte comes. It holds one frame at most.

    Modbus TCP has no checksum, so its frames count only where they end with a piece or another header follows.
    """

    def __init__(self, *, mbap: bool = True) -> None:
        # That of the last frame found.
        self.framing: Framing | None = None
        # The stretches of bytes between two frames that made no frame.
        self.damaged = 0
        self.rest = b""
        self._mbap = mbap
        self._pieces: list[_Piece] = []

    def reset(self) -> None:
        """Bytes were lost here, so what came before must not be joined to what follows."""
        self.damaged += len(self.rest) > 3 and self.framing is not None
        self.rest, self._pieces = b"", []

    def feed(self, data: bytes, time: float | None = None, number: int = 0) -> list[Message]:
        fresh, buffer = len(self.rest), self.rest + data
        self._pieces.append(_Piece(fresh, time, number))
        messages, done = [], 0
        for start, end, message in self._find(buffer, fresh):
            first = next(piece for piece in reversed(self._pieces) if piece.start <= start)
            message.started, message.ended, message.piece = first.time, time, first.number
            message.after_damage = start - done > 3 and self.framing is not None
            self.damaged += message.after_damage
            self.framing, done = message.framing, end
            messages.append(message)
        self._drop(buffer, done)
        return messages

    def skip(self, data: bytes, time: float | None, number: int) -> None:
        """As `feed`, for bytes that are known to end no frame."""
        self._pieces.append(_Piece(len(self.rest), time, number))
        self._drop(self.rest + data, 0)

    def _drop(self, buffer: bytes, done: int) -> None:
        count = max(done, len(buffer) - (_LONGEST_ASCII if buffer[-200:-2].isalnum() else _LONGEST_BINARY))
        self.rest = buffer[count:]
        if not self.rest:
            self._pieces.clear()
        elif count:
            for piece in self._pieces:
                piece.start -= count
            while len(self._pieces) > 1 and self._pieces[1].start <= 0:
                del self._pieces[0]

    def _find(self, buffer: bytes, fresh: int) -> list[_Found]:
        if self.framing == "mbap" and _MBAP.match(buffer):
            if 6 + buffer[5] > len(buffer):
                return []
            if found := list(_mbap_frames(buffer)):
                return found
        # Over 8 bytes, no RTU frame also reads as one whole Modbus TCP frame.
        if self._mbap and len(buffer) > 8 and len(buffer) == 6 + buffer[5] and _MBAP.match(buffer):
            found = list(_mbap_frames(buffer))
            if found and not _is_vendors(buffer[7]):
                return found
        found = list(_ascii_frames(buffer)) if b"\r\n" in buffer else []
        found = found or list(self._rtu_frames(buffer, fresh))
        if self._mbap and (not found or found[0][0] or found[0][1] < len(buffer)):
            # Among thousands of Modbus TCP frames, some hold bytes that end in their own CRC.
            others = list(_mbap_frames(buffer))
            if sum(end - start for start, end, _ in others) > sum(end - start for start, end, _ in found):
                return others
        return found

    def _rtu_frames(self, buffer: bytes, fresh: int) -> Iterator[_Found]:
        done, at = 0, 1
        while match := _FUNCTION.search(buffer, at):
            start, at = match.start() - 1, match.end()
            sizes = (query_size(buffer, start + 1), reply_size(buffer, start + 1))
            ends = [start + size + 3 for size in sizes if 0 < size <= MAX_PDU]
            ends = [end for end in ends if fresh < end <= len(buffer) and not crc16(buffer[start:end])]
            if ends:
                # A frame followed by a zero also ends in its own CRC, so both sizes can fit; few devices are unit 0.
                end = max(ends)
                yield from self._vendor_frames(buffer, done, start)
                yield start, end, _rtu(buffer[start:end])
                done, at = end, end + 1
        yield from self._vendor_frames(buffer, done, len(buffer))

    def _vendor_frames(self, buffer: bytes, low: int, high: int) -> list[_Found]:
        """Frames of unknown size, which count only if they fill the space from a known edge up to `high`."""
        edges = {low, *(piece.start for piece in self._pieces)}
        edges = {edge for edge in edges if low <= edge <= high - 4 and _is_vendors(buffer[edge + 1])}
        found: list[_Found] = []
        while edges:
            first = max(min(edges), high - MAX_PDU - 3)
            starts = [first + offset for offset in crc_starts(buffer[first:high])]
            starts = [start for start in starts if start <= high - 4 and _is_vendors(buffer[start + 1])]
            if not starts:
                break
            start = min(edges.intersection(starts), default=starts[0])
            found.insert(0, (start, high, _rtu(buffer[start:high])))
            if start in edges:
                return found
            high = start
        return []


def _is_vendors(function: int) -> bool:
    return function & ~EXCEPTION_FLAG not in STANDARD_FUNCTIONS and function not in (0, EXCEPTION_FLAG, 0xFF)


def _rtu(frame: bytes) -> Message:
    return Message(frame[0], frame[1:-2], "rtu")


def _has_known_size(pdu: bytes) -> bool:
    return len(pdu) in (query_size(pdu), reply_size(pdu))


def _ascii_frames(buffer: bytes) -> Iterator[_Found]:
    for match in _ASCII.finditer(buffer):
        body = bytes.fromhex(match[1].decode())
        if not lrc(body) and (_has_known_size(body[1:-1]) or _is_vendors(body[1])):
            yield match.start(), match.end(), Message(body[0], body[1:-1], "ascii")


def _mbap_frames(buffer: bytes) -> Iterator[_Found]:
    done = 0
    while match := _MBAP.search(buffer, done):
        start = match.start()
        end = start + 6 + buffer[start + 5]
        pdu, after = buffer[start + 7 : end], buffer[end + 2 : end + 5]
        # Another header, or as much of one as has come, must follow.
        ends_well = end <= len(buffer) and not any(after)
        if ends_well and (start == 0 if _is_vendors(pdu[0]) else _has_known_size(pdu)):
            yield start, end, Message(buffer[start + 6], pdu, "mbap", int.from_bytes(buffer[start : start + 2]))
            done = end
        else:
            done = start + 1
