"""Two-wire adapters that hear what they send."""

from relaysim.modbus.framing import MILLISECOND, Framer
from relaysim.transport.interface import Burst, Reply

# USB adapters hand over what they heard in batches, some time after it was on the wire.
_GRACE = 100 * MILLISECOND
# The longest batch of a USB adapter is 16 ms.
_PROBE_PAUSE = 25 * MILLISECOND


class EchoFilter:
    """Removes our own bytes from what the adapter hears."""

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


class EchoDetector:
    """Notices an echo on a port that has no `echo` key.

    Most replies can only be our own when they come back. The reply to a single write equals its
    query, so its echo looks like a master that repeats itself. After `repeats` of those in a row,
    one reply is sent with a pause after its first byte: only an echo returns that byte alone.
    """

    def __init__(self, character_time: int, repeats: int) -> None:
        self._character = character_time
        self._probe_at = repeats
        self._repeats = 0
        # Whether a reply that no master would repeat has stayed away, which makes a probe needless.
        self._seems_clear = False
        self._sent = self._heard = b""
        self._since = self._until = 0
        self._equals_query = False

    def add_probe(self, reply: Reply, framer: Framer, due: int) -> None:
        """Split the reply if it is time to tell an echo from a repeating master."""
        if self._repeats >= self._probe_at and not (self._seems_clear or reply.damage or reply.late):
            # A real master waits out each probe's pause, so they become rare.
            self._probe_at *= 10
            data, pause = framer.encode(reply.unit, reply.pdu), _PROBE_PAUSE + 4 * self._character
            reply.damage = (lambda *_: [Burst(0, data[:1]), Burst(pause, data[1:])],)
            self.watch(data[:1], due, equals_query=False)
            self._until = due + pause

    def watch(self, data: bytes, due: int, equals_query: bool) -> None:
        """Look out for the return of these bytes, which are sent at `due`."""
        self._sent, self._heard, self._equals_query = data, b"", equals_query
        self._since, self._until = due, due + len(data) * self._character + _GRACE

    def is_echo(self, data: bytes, now: int) -> bool:
        """Whether `data` completes an echo of what is being watched."""
        if not self._sent or now < self._since:
            return False
        self._heard += data
        if now > self._until or not self._sent.startswith(self._heard):
            self._seems_clear |= not self._equals_query and len(self._sent) > 1
            self._sent, self._repeats = b"", 0
        elif self._heard == self._sent:
            self._sent = b""
            self._repeats += 1
            return not self._equals_query
        return False
