"""Frames whose direction is not known, and the sizes by which queries and replies are told apart."""

from dataclasses import dataclass
from typing import NamedTuple

from relaysim.modbus.pdu import EXCEPTION_FLAG, READ_TABLES, address_and_count
from relaysim.transport.settings import Framing

# The size of a PDU: a fixed part, and the place of a byte count that adds to it (0 if there is none).
_QUERY_SIZES = dict.fromkeys((1, 2, 3, 4, 5, 6, 8), (5, 0)) | dict.fromkeys((7, 11, 12, 17), (1, 0))
_QUERY_SIZES |= {15: (6, 5), 16: (6, 5), 20: (2, 1), 21: (2, 1), 22: (7, 0), 23: (10, 9), 24: (3, 0), 43: (4, 0)}
_REPLY_SIZES = dict.fromkeys((1, 2, 3, 4, 12, 17, 20, 21, 23), (2, 1)) | dict.fromkeys((5, 6, 8, 11, 15, 16), (5, 0))
_REPLY_SIZES |= {7: (2, 0), 22: (7, 0), 24: (3, 2)}

STANDARD_FUNCTIONS = frozenset(_QUERY_SIZES)


@dataclass(slots=True)
class Message:
    """One frame that was overheard. Times are in seconds, where the source has any."""

    unit: int
    pdu: bytes
    framing: Framing
    transaction: int = 0
    started: float | None = None
    ended: float | None = None
    # The number of the piece of input, such as a line, in which it began.
    piece: int = 0
    # Whether bytes that made no frame came right before it.
    after_damage: bool = False


class Exchange(NamedTuple):
    """A query and its reply. `server` is the device's HOST:PORT in a packet capture, and otherwise empty."""

    server: str
    unit: int
    framing: Framing
    query: bytes
    reply: bytes
    time: float | None = None
    delay: float | None = None


@dataclass
class Skipped:
    """Counts of the traffic that a clone cannot use."""

    damaged: int = 0
    unanswered: int = 0
    unasked: int = 0
    # Why the reading ended before the end of the source, if it did.
    cut_short: str = ""

    def describe(self) -> str:
        counts = (
            (self.damaged, "masked, cut or corrupt frame", "masked, cut or corrupt frames"),
            (self.unanswered, "query with no usable reply", "queries with no usable reply"),
            (self.unasked, "reply with no query", "replies with no query"),
        )
        return "; ".join(f"{count:,} {one if count == 1 else many}" for count, one, many in counts if count)


def _size(shape: tuple[int, int] | None, data: bytes, at: int) -> int:
    if shape is None:
        return 0
    fixed, count_at = shape
    return fixed + (data[at + count_at] if count_at and at + count_at < len(data) else 0)


def query_size(data: bytes, at: int = 0) -> int:
    """The size of the PDU at `at` if it is a query, or 0 where its function does not tell."""
    return _size(_QUERY_SIZES.get(data[at]), data, at)


def reply_size(data: bytes, at: int = 0) -> int:
    """The size of the PDU at `at` if it is a reply, or 0 where its function does not tell."""
    if data[at] > EXCEPTION_FLAG:
        return 2
    if data[at] != 43:
        return _size(_REPLY_SIZES.get(data[at]), data, at)
    end = at + 7
    for _ in range(data[end - 1] if end <= len(data) else 0):
        end += 2 + (data[end + 1] if end + 1 < len(data) else 0)
    return end - at


def may_be_query(pdu: bytes) -> bool:
    return pdu[0] < EXCEPTION_FLAG and query_size(pdu) in (0, len(pdu))


def may_be_reply(pdu: bytes) -> bool:
    return reply_size(pdu) in (0, len(pdu))


def read_size(function: int, count: int) -> int:
    """The byte count of the reply to a read."""
    return (count + 7) // 8 if function in (1, 2) else 2 * count


def answers(query: bytes, reply: bytes) -> bool:
    """Whether `reply` has the function and the size that an answer to `query` must have."""
    function = query[0]
    if reply[0] != function:
        return reply[0] == function | EXCEPTION_FLAG and len(reply) == 2
    if not may_be_reply(reply):
        return False
    if function in (5, 6, 15, 16, 22):
        return reply[1:3] == query[1:3]
    if function in READ_TABLES or function == 23:
        return reply != query and reply[1] == read_size(function, address_and_count(query, 1)[1])
    return function in STANDARD_FUNCTIONS or reply != query
