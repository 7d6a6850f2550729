"""One connection of a master, in any framing, that knows the exact bytes of each reply."""

from tests.support.masters import RawLine, framed

# Far beyond any delay of a busy machine, so that only a lost query runs into it.
PATIENCE = 10


class Wrong(Exception):
    """A good query went unanswered, or got another reply than its own."""


class Wire:
    """Sends queries on a line, and raises Wrong unless it hears exactly their replies."""

    def __init__(self, line: RawLine, framing: str, tally):
        self.line = line
        self.framing = framing
        self._tally = tally
        self._transaction = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.line.close()

    def frames(self, unit, request, reply):
        self._transaction = (self._transaction + 1) % 65536
        return [framed(self.framing, unit, pdu, self._transaction) for pdu in (request, reply)]

    def ask(self, unit, request, reply):
        query, expected = self.frames(unit, request, reply)
        self.line.send(query)
        self.expect(expected)

    def expect(self, expected, queries=1):
        heard = self.line.receive(len(expected), PATIENCE)
        if heard != expected:
            raise Wrong(f"{self.framing}: expected {expected[:80].hex(' ')}, heard {heard[:80].hex(' ') or 'nothing'}")
        self._tally["good queries"] += queries
