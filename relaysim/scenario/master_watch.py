"""What the master has done while a scenario plays."""

import contextlib
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from relaysim.control.client import DaemonUnreachable
from relaysim.errors import RelaysimError

Event = dict[str, Any]

_MAX_EVENTS = 50_000


class MasterWatch:
    """Collects queries in the background, so that a master that is quicker than the next step is not missed."""

    def __init__(self, events: Iterator[Event]) -> None:
        self._events: deque[Event] = deque(maxlen=_MAX_EVENTS)
        self._changed = threading.Condition()
        self._ended = False
        # The time of the latest event, and that of the latest which may have been lost.
        self._seen_until = self._lost_until = 0.0
        # What the master did before this time does not count.
        self.since = time.time()
        threading.Thread(target=self._collect, args=(events,), daemon=True).start()

    def wait_for(self, matches: Callable[[Event], bool], deadline: float) -> bool:
        """Takes events up to the first that matches and was carried out. `deadline` is by `time.monotonic`."""
        with self._changed:
            while True:
                while self._events:
                    event = self._events.popleft()
                    if event["time"] >= self.since and event["carried_out"] and matches(event):
                        return True
                if self._ended:
                    raise DaemonUnreachable("the daemon stopped; start it again")
                if time.monotonic() >= deadline:
                    return False
                self._changed.wait(deadline - time.monotonic())

    def first_between(self, matches: Callable[[Event], bool], start: float, end: float) -> Event | None:
        """The first query in this span of `time.time` that matches, refused or not. No event is taken."""
        checked = None
        with self._changed:
            while True:
                unchecked = []
                for event in reversed(self._events):
                    if event is checked or event["time"] < start:
                        break
                    unchecked.append(event)
                for checked in reversed(unchecked):
                    if checked["time"] <= end and matches(checked):
                        return checked
                if self._lost_until >= start:
                    raise RelaysimError("queries came faster than they could be checked; slow the master down")
                if self._seen_until > end:
                    return None
                if self._ended:
                    raise DaemonUnreachable("the daemon stopped; start it again")
                self._changed.wait()

    def _collect(self, events: Iterator[Event]) -> None:
        with contextlib.suppress(DaemonUnreachable):
            for event in events:
                with self._changed:
                    if event.get("missed"):
                        self._lost_until = event["time"]
                    if event.get("device") and event["request"]:
                        self._events.append(event)
                    self._seen_until = event["time"]
                    self._changed.notify()
        with self._changed:
            self._ended = True
            self._changed.notify()
