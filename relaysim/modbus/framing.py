"""What all framers share: bytes and a time in nanoseconds go in, events come out."""

from dataclasses import dataclass
from typing import Protocol

MILLISECOND = 1_000_000
SECOND = 1_000_000_000
# The time to give `Framer.expire` when no more bytes can come, as at the end of a connection or a datagram.
END = 1 << 62


@dataclass(slots=True)
class Frame:
    """A frame that passed its check, without that check or its header."""

    unit: int
    pdu: bytes
    # When the frame was complete: on RTU, the end of the silence after it.
    ended: int = 0
    transaction: int = 0


@dataclass(slots=True)
class Drop:
    """Bytes that make no frame. `cause` is one of a few fixed words, by which drops are counted."""

    cause: str
    reason: str
    data: bytes = b""
    # The stream cannot be followed any further.
    fatal: bool = False


Event = Frame | Drop


class Framer(Protocol):
    """Finds the frames in the bytes that a port receives, and encodes the replies."""

    # When `expire` next has something to do.
    deadline: int | None

    def feed(self, data: bytes, now: int) -> list[Event]: ...

    def expire(self, now: int) -> list[Event]:
        """Call only after reading all that has arrived: it declares the line silent up to `now`."""
        ...

    def encode(self, unit: int, pdu: bytes, transaction: int = 0) -> bytes: ...

    def corrupt(self, frame: bytes) -> bytes:
        """The frame with a wrong check, for fault injection."""
        ...


def character_time(baud: int, bits: int = 11) -> int:
    return -(-bits * SECOND // baud)


def silence_time(baud: int) -> int:
    """t3.5, which the standard fixes above 19200 baud."""
    return 1_750_000 if baud > 19200 else -(-77 * SECOND // (2 * baud))
