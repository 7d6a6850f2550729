"""RTU on a serial line, where 3.5 characters of silence end a frame."""

from relaysim.modbus.checksums import crc16, crc_ends, with_crc
from relaysim.modbus.framing import MILLISECOND, SECOND, Drop, Event, Frame, silence_time

MIN_FRAME, MAX_FRAME = 4, 256

# Room for a few frames whose silences were hidden. It also bounds the work that noise can cause.
_MAX_BUFFER = 1024
_MAX_BURSTS = 96


class RtuEncoding:
    def encode(self, unit: int, pdu: bytes, transaction: int = 0) -> bytes:
        return with_crc(bytes((unit,)) + pdu)

    def corrupt(self, frame: bytes) -> bytes:
        return frame[:-1] + bytes((frame[-1] ^ 0xFF,))


class RtuFramer(RtuEncoding):
    """With `patience` (ns) above 0, a burst that is no frame is kept that long in case its rest follows."""

    def __init__(self, baud: int, patience: int = 0) -> None:
        self.deadline: int | None = None
        self._silence = silence_time(baud)
        self._patience = patience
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
        if self.deadline is None or now < self.deadline:
            return []
        self.deadline = None
        if not self._judged:
            self._judged = True
            if events := self._take_frames():
                return events
        if self._buffer and now < self._last_byte + self._patience:
            self.deadline = self._last_byte + self._patience
            return []
        return [self._drop(len(self._buffer))] if self._buffer else []

    def _take_frames(self) -> list[Event]:
        for start in self._starts:
            if frames := split_frames(bytes(self._buffer[start:])):
                events: list[Event] = [self._drop(start)] if start else []
                self._buffer.clear()
                self._starts.clear()
                self._debris = b""
                ended = self._last_byte + self._silence
                return events + [Frame(frame[0], frame[1:-2], ended) for frame in frames]
        return []

    def _drop(self, length: int) -> Drop:
        data = bytes(self._buffer[:length])
        del self._buffer[:length]
        self._starts = [start - length for start in self._starts if start >= length]
        joined = self._debris + data if self._pause < SECOND else data
        self._debris, self._debris_end = joined[-MAX_FRAME:], self._last_byte
        if len(data) < len(joined) <= MAX_FRAME and len(joined) >= MIN_FRAME and not crc16(joined):
            allowed = max(self._silence, self._patience) / MILLISECOND
            fix = "raise `patience`" if self._patience else "use `timing: tolerant`"
            reason = (
                f"a pause of {self._pause / MILLISECOND:.1f} ms split a good frame, and {allowed:.2f} ms ends one; "
                f"send each frame in one write, or {fix}"
            )
            return Drop("pause", reason, joined)
        return describe_debris(data)


def describe_debris(data: bytes) -> Drop:
    if len(data) < MIN_FRAME:
        return Drop("too-short", f"{len(data)} bytes are too few for a frame: noise, or a piece of one", data)
    if len(data) > MAX_FRAME:
        return Drop("too-long", f"more than {MAX_FRAME} bytes came without a silence", data[:MAX_FRAME])
    right = with_crc(data[:-2])[-2:]
    reason = f"bad CRC: {data[-2:].hex(' ').upper()} came where {right.hex(' ').upper()} is right"
    if data[-2:] == right[::-1]:
        reason += "; send its low byte first"
    elif data.startswith(b":") and data.endswith(b"\n"):
        reason += "; this looks like ASCII, and the port's framing is RTU"
    return Drop("bad-crc", reason, data)


def split_frames(data: bytes) -> list[bytes]:
    """`data` as one good frame or an exact row of them; otherwise nothing."""
    if MIN_FRAME <= len(data) <= MAX_FRAME and not crc16(data):
        return [data]
    # A frame followed by a zero byte passes its CRC too, so the first cut is not always the right one.
    came_from, pending = {0: 0}, [0]
    while pending and len(data) not in came_from:
        start = pending.pop()
        for length in reversed(crc_ends(data[start : start + MAX_FRAME])):
            if length >= MIN_FRAME and start + length not in came_from:
                came_from[start + length] = start
                pending.append(start + length)
    frames: list[bytes] = []
    end = len(data) if len(data) in came_from else 0
    while end:
        frames.insert(0, data[came_from[end] : end])
        end = came_from[end]
    return frames
