"""RTU on a serial line, where 3.5 characters of silence end a frame."""

import bisect

from relaysim.modbus.checksums import crc16, crc_starts, with_crc
from relaysim.modbus.framing import MILLISECOND, SECOND, Drop, Event, Frame, silence_time
from relaysim.modbus.pdu import READ_TABLES
from relaysim.modbus.recognition import (
    MAX_FRAME,
    MIN_FRAME,
    IsWide,
    framing_advice,
    is_unfinished,
    never_wide,
    request_length,
)

# Room for a few frames whose silences were hidden. It also bounds the work that noise can cause.
_MAX_BUFFER = 1024
# Enough for the longest frame, a byte at a time.
_MAX_BURSTS = MAX_FRAME


class RtuEncoding:
    """Encodes RTU replies, for a serial line and for the network alike."""

    def encode(self, unit: int, pdu: bytes, transaction: int = 0) -> bytes:
        return with_crc(bytes((unit,)) + pdu)

    def corrupt(self, frame: bytes) -> bytes:
        return frame[:-1] + bytes((frame[-1] ^ 0xFF,))


class RtuFramer(RtuEncoding):
    """Finds RTU frames by the silences between them.

    With a `patience` (ns) above 0 it is tolerant: an unfinished frame is kept that long in case its
    rest follows, and bytes 00 around a frame, which is how some drivers report a break, are ignored.

    A whole read is given out up to `lead` ns before its silence ends, so that the reply can be ready by then.
    Any other frame waits for the end, since a byte that follows must keep it from being carried out.
    """

    def __init__(self, baud: int, patience: int = 0, is_wide: IsWide = never_wide, lead: int = 0) -> None:
        self._is_wide = is_wide
        self.deadline: int | None = None
        self._silence = silence_time(baud)
        self._patience = patience
        self._lead = lead
        self._buffer = bytearray()
        # Where each burst begins in the buffer; any of them may be the start of a frame.
        self._starts: list[int] = []
        self._last_byte = 0
        self._judged = True
        self._flooded = False
        # What was last dropped, its end, and the pause after it: only to explain the next drop.
        self._debris, self._debris_end, self._pause = b"", 0, 0

    def feed(self, data: bytes, now: int) -> list[Event]:
        events: list[Event] = []
        if not self._buffer:
            self._pause = now - self._debris_end
        # A gap seen here may only be a late read, so it offers a fresh start but ends no frame.
        if self._judged or now - self._last_byte >= self._silence:
            self._starts.append(len(self._buffer))
            self._flooded = False
        self._last_byte, self._judged, self.deadline = now, False, now + self._silence
        if self._flooded:
            return events
        self._buffer += data
        while len(self._starts) > 1 and (len(self._buffer) > _MAX_BUFFER or len(self._starts) > _MAX_BURSTS):
            events.append(self._drop(self._starts[1]))
        if len(self._buffer) > _MAX_BUFFER:
            events.append(self._drop(len(self._buffer)))
            self._flooded = True
        return events

    def expire(self, now: int) -> list[Event]:
        if self.deadline is None or now < self.deadline - self._lead:
            return []
        if now < self.deadline and not _is_whole_read(self._buffer):
            return []
        self.deadline = None
        is_last_chance = now >= self._last_byte + self._patience
        if not self._judged or is_last_chance:
            self._judged = True
            if events := self._take_frames(is_last_chance):
                return events
        if self._buffer and not is_last_chance:
            self.deadline = self._last_byte + self._patience
            return []
        return [self._drop(len(self._buffer))] if self._buffer else []

    def _take_frames(self, is_last_chance: bool) -> list[Event]:
        data = bytes(self._buffer)
        start, frames = (0, [data]) if _is_frame(data) else self._find_row(data)
        if not frames:
            return []
        if self._patience:
            frames = [_without_breaks(frame, self._is_wide) for frame in frames]
            # A right CRC does not prove the end: a frame that ends in 00 has one without that byte too,
            # and the data of a write may hold a whole frame.
            earlier = (data[each:] for each in self._starts if each < start or (each == start and len(frames) > 1))
            if not is_last_chance and any(is_unfinished(each, self._is_wide) for each in (frames[-1], *earlier)):
                return []
        events: list[Event] = [self._drop(start)] if any(data[:start]) or (start and not self._patience) else []
        self._buffer.clear()
        self._starts.clear()
        self._debris = b""
        ended = self._last_byte + self._silence
        return events + [Frame(frame[0], frame[1:-2], ended) for frame in frames]

    def _find_row(self, data: bytes) -> tuple[int, list[bytes]]:
        """The earliest burst from which the rest of `data` is exactly a row of good frames, and those frames."""
        ends = _frame_ends(data)
        for start in sorted(ends):
            burst = self._starts[bisect.bisect_right(self._starts, start) - 1]
            if start == burst or (self._patience and not any(data[burst:start])):
                frames, here = [], start
                while here < len(data):
                    frames.append(data[here : ends[here]])
                    here = ends[here]
                return start, frames
        return 0, []

    def _drop(self, length: int) -> Drop:
        data = bytes(self._buffer[:length])
        del self._buffer[:length]
        self._starts = [start - length for start in self._starts if start >= length]
        joined = self._debris + data if self._pause < SECOND else data
        self._debris, self._debris_end = joined[-MAX_FRAME:], self._last_byte
        if len(data) < len(joined) and _is_frame(joined):
            allowed = max(self._silence, self._patience) / MILLISECOND
            fix = "raise `patience`" if self._patience else "use `timing: tolerant`"
            reason = (
                f"a pause of {self._pause / MILLISECOND:.1f} ms split a good frame, and {allowed:.2f} ms ends one; "
                f"send each frame in one write, or {fix}"
            )
            return Drop("pause", reason, joined)
        return describe_debris(data)


def describe_debris(data: bytes) -> Drop:
    """Why these bytes are no RTU frame."""
    if advice := framing_advice(data, "rtu"):
        return Drop("bad-crc", advice, data[:MAX_FRAME])
    if len(data) < MIN_FRAME:
        return Drop("too-short", f"{len(data)} bytes are too few for a frame: noise, or a piece of one", data)
    if len(data) > MAX_FRAME:
        return Drop("too-long", f"more than {MAX_FRAME} bytes came without a silence", data[:MAX_FRAME])
    right = with_crc(data[:-2])[-2:]
    reason = f"bad CRC: {data[-2:].hex(' ').upper()} came where {right.hex(' ').upper()} is right"
    if data[-2:] == right[::-1]:
        reason += "; send its low byte first"
    return Drop("bad-crc", reason, data)


def _is_frame(data: bytes) -> bool:
    return MIN_FRAME <= len(data) <= MAX_FRAME and not crc16(data)


def _is_whole_read(data: bytearray) -> bool:
    return len(data) == request_length(data) > 0 and data[1] in READ_TABLES and not crc16(data)


def _without_breaks(frame: bytes, is_wide: IsWide) -> bytes:
    """A whole request without the bytes 00 after it, which its CRC does not notice."""
    length = request_length(frame, is_wide)
    return frame[:length] if length and not any(frame[length:]) else frame


def _frame_ends(data: bytes) -> dict[int, int]:
    """For each offset from which the rest of `data` is a row of good frames, where the first of them ends."""
    ends: dict[int, int] = {}
    pending = [len(data)]
    while pending:
        end = pending.pop()
        base = max(end - MAX_FRAME, 0)
        for start in (base + offset for offset in crc_starts(data[base:end])):
            if end - start >= MIN_FRAME and start not in ends:
                ends[start] = end
                pending.append(start)
    return ends
