"""The queries that a bench inside a test has received."""

import threading
from collections import deque

from relaysim.bench.traffic.events import TrafficEvent

_QUERIES_KEPT = 10_000


class QueryLog:
    """The latest queries, numbered from 1. The bench's thread adds them, and the caller's reads them."""

    def __init__(self) -> None:
        self.count = 0
        # Those up to this number can no longer end a wait.
        self.used = 0
        self._events: deque[tuple[int, TrafficEvent]] = deque(maxlen=_QUERIES_KEPT)
        self._arrived = threading.Condition()

    def add(self, event: TrafficEvent) -> None:
        if event.device:
            with self._arrived:
                self.count += 1
                self._events.append((self.count, event))
                self._arrived.notify_all()

    def after(self, number: int, timeout: float) -> list[tuple[int, TrafficEvent]]:
        with self._arrived:
            self._arrived.wait_for(lambda: self.count > number, timeout)
            return [entry for entry in self._events if entry[0] > number]
