"""RTU frames in a TCP stream, which keeps no silences: a request's function gives its length."""

from relaysim.modbus.checksums import crc16
from relaysim.modbus.framing import MILLISECOND, Event, Frame
from relaysim.modbus.recognition import MAX_FRAME, MIN_FRAME, IsWide, never_wide, request_length
from relaysim.modbus.rtu import RtuEncoding, describe_debris

_PATIENCE = 500 * MILLISECOND


class RtuStreamFramer(RtuEncoding):
    """Finds RTU requests by their lengths and CRCs."""

    def __init__(self, is_wide: IsWide = never_wide) -> None:
        self._is_wide = is_wide
        self.deadline: int | None = None
        self._buffer = bytearray()

    def feed(self, data: bytes, now: int) -> list[Event]:
        buffer = self._buffer
        fresh = len(buffer)
        buffer += data
        events: list[Event] = []
        while found := self._next_frame(fresh):
            start, end = found
            if start:
                events.append(describe_debris(bytes(buffer[:start])))
            events.append(Frame(buffer[start], bytes(buffer[start + 1 : end - 2]), now))
            del buffer[:end]
            fresh = max(fresh - end, 0)
        if len(buffer) > 2 * MAX_FRAME:
            events.append(describe_debris(bytes(buffer[:-MAX_FRAME])))
            del buffer[:-MAX_FRAME]
        self.deadline = now + _PATIENCE if buffer else None
        return events

    def expire(self, now: int) -> list[Event]:
        if self.deadline is None or now < self.deadline:
            return []
        data, is_frame, self.deadline = bytes(self._buffer), self._is_frame(0, len(self._buffer)), None
        self._buffer.clear()
        return [Frame(data[0], data[1:-2], now) if is_frame else describe_debris(data)]

    def _next_frame(self, fresh: int) -> tuple[int, int] | None:
        size = len(self._buffer)
        expected = self._expected_end(0)
        if self._is_frame(0, expected):
            return 0, expected
        # An unknown function or a wrong length still deserves its exception, if it came by itself.
        # One or two bytes short is more likely a good request whose CRC ends in zeros that are yet to come.
        for start in (0, fresh):
            if self._expected_end(start) - size not in (1, 2) and self._is_frame(start, size):
                return start, size
        # While the first frame may be unfinished, its data must not be mistaken for a request.
        for start in (fresh,) if expected > size else range(1, size):
            end = self._expected_end(start)
            if end > fresh and self._is_frame(start, end):
                return start, end
        return None

    def _expected_end(self, start: int) -> int:
        """0 where the function does not tell."""
        length = request_length(self._buffer[start : start + 11], self._is_wide)
        return length and start + length

    def _is_frame(self, start: int, end: int) -> bool:
        return end <= len(self._buffer) and MIN_FRAME <= end - start <= MAX_FRAME and not crc16(self._buffer[start:end])
