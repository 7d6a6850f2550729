"""What the master has done while a scenario plays."""

import contextlib
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from relaysim.control.client import DaemonUnreachable

Event = dict[str, Any]

_MAX_EVENTS = 50_000


class MasterWatch:
    """Collects in the background, so that a master that is quicker than the next step is not missed."""

    def __init__(self, events: Iterator[Event]) -> None:
        self._events: deque[Event] = deque(maxlen=_MAX_EVENTS)
        self._changed = threading.Condition()
        self._ended = False
        # What the master did before this time does not count.
        self.since = time.time()
        threading.Thread(target=self._collect, args=(events,), daemon=True).start()

    def wait_for(self, matches: Callable[[Event], bool], deadline: float) -> bool:
        """Takes events up to the first that matches. `deadline` is by `time.monotonic`."""
        with self._changed:
            while True:
                while self._events:
                    event = self._events.popleft()
                    if event["time"] >= self.since and matches(event):
                        return True
                if self._ended:
                    raise DaemonUnreachable("the daemon stopped; start it again")
                if time.monotonic() >= deadline:
                    return False
                self._changed.wait(deadline - time.monotonic())

    def _collect(self, events: Iterator[Event]) -> None:
        with contextlib.suppress(DaemonUnreachable):
            for event in events:
                if event.get("carried_out"):
                    with self._changed:
                        self._events.append(event)
                        self._changed.notify()
        with self._changed:
            self._ended = True
            self._changed.notify()
