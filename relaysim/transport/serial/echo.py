"""Removes our own bytes from what a two-wire adapter hears."""

from relaysim.modbus.framing import MILLISECOND

# USB adapters hand over what they heard in batches, some time after it was on the wire.
_GRACE = 100 * MILLISECOND


class EchoFilter:
    def __init__(self) -> None:
        self._expected = b""
        self._until = 0

    def expect(self, data: bytes, now: int, sent_by: int) -> None:
        self._expected = (self._expected if now < self._until else b"")[-1024:] + data
        self._until = sent_by + _GRACE

    def strip(self, data: bytes, now: int) -> bytes:
        expected = self._expected
        shared = min(len(expected), len(data))
        if now < self._until and data[:shared] == expected[:shared]:
            self._expected = expected[shared:]
            return data[shared:]
        self._expected = b""
        return data
