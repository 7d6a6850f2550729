"""Joins each reply to its query. A doubtful pair is dropped, as it would put values on the wrong registers."""

from relaysim.clone.traffic.finder import FrameFinder
from relaysim.clone.traffic.messages import Exchange, Message, Skipped, answers, may_be_query
from relaysim.modbus.pdu import BROADCAST, MAX_UNIT

_MOST_WAITING = 32
# Seconds within which a second query with the same transaction id is sent ahead, and does not replace the first.
_SENT_AHEAD = 0.02
_LONGEST_DELAY = 60


class Pairing:
    """The queries that wait for a reply on one line or one connection."""

    def __init__(self, skipped: Skipped, *, pipelined: bool = False) -> None:
        self.waiting: list[Message] = []
        self._skipped = skipped
        self._pipelined = pipelined

    def add(self, message: Message) -> Exchange | None:
        """Take a frame whose direction is not known."""
        if exchange := self._match(message):
            return exchange
        if may_be_query(message.pdu):
            self.add_query(message)
            return None
        return self.add_reply(message)

    def add_query(self, query: Message) -> None:
        kept = [earlier for earlier in self.waiting[-_MOST_WAITING:] if self._still_waits(earlier, query)]
        self._skipped.unanswered += len(self.waiting) - len(kept)
        self.waiting = [*kept, query]

    def add_reply(self, reply: Message, server: str = "") -> Exchange | None:
        if exchange := self._match(reply, server):
            return exchange
        self._skipped.unasked += 1
        if reply.framing != "mbap":
            # Its own query was lost, so the one that waits is over.
            self.forget()
        return None

    def forget(self) -> None:
        """Traffic was lost, so the next reply may belong to a query that was not seen."""
        self._skipped.unanswered += len(self.waiting)
        self.waiting = []

    def _still_waits(self, earlier: Message, query: Message) -> bool:
        if query.framing == "mbap" and earlier.transaction != query.transaction:
            return True
        return self._pipelined and (query.started or 0) - (earlier.ended or 0) < _SENT_AHEAD

    def _match(self, reply: Message, server: str = "") -> Exchange | None:
        for index, query in enumerate(self.waiting):
            if (query.framing, query.transaction) != (reply.framing, reply.transaction):
                continue
            # Some devices answer a catch-all address, and put their own in the reply.
            catch_all = query.unit > MAX_UNIT or (query.unit == BROADCAST and query.pdu[0] <= 4)
            # A broadcast that is sent twice looks like a write and its echo.
            broadcast = query.unit == BROADCAST and query.framing != "mbap" and reply.pdu == query.pdu
            if (query.unit == reply.unit or catch_all) and not broadcast and answers(query.pdu, reply.pdu):
                del self.waiting[index]
                delay = None if reply.started is None or query.ended is None else reply.started - query.ended
                usable = delay is not None and 0 <= delay <= _LONGEST_DELAY
                return Exchange(
                    server, query.unit, query.framing, query.pdu, reply.pdu, reply.started, delay if usable else None
                )
        return None


def overheard(finder: FrameFinder, pairing: Pairing, data: bytes, time: float | None) -> list[Exchange]:
    """The exchanges that these bytes of a serial line complete."""
    exchanges = []
    for message in finder.feed(data, time):
        if message.after_damage:
            pairing.forget()
        if exchange := pairing.add(message):
            exchanges.append(exchange)
    return exchanges
