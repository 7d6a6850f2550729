"""The one clock on which devices behave. Line timing does not use it."""

import asyncio
import contextlib
import heapq
import itertools
import time
from collections.abc import Callable, Container, Iterator
from datetime import datetime, timedelta

from relaysim.pacing import SLICE, pacer


class Timer:
    """A one-shot timer that can be started again and again."""

    __slots__ = ("_clock", "callback", "ticket")

    def __init__(self, clock: "Clock", callback: Callable[[], None]) -> None:
        self._clock = clock
        self.callback = callback
        self.ticket = 0

    @property
    def running(self) -> bool:
        return self.ticket != 0

    def start(self, seconds: float) -> None:
        """Fire after `seconds` of device time, in place of any earlier start."""
        self._clock.schedule(self, seconds)

    def cancel(self) -> None:
        self.ticket = 0


class Clock:
    """Device time that stands still until `advance` is called."""

    def __init__(self, epoch: datetime | None = None) -> None:
        self._epoch = epoch or datetime.now()
        self._now = 0.0
        self._queue: list[tuple[float, int, Timer]] = []
        self._tickets = itertools.count(1)
        self._sweep_at = 64
        self._held: Container[Timer] = ()
        self._held_starts: list[tuple[float, int, Timer]] = []

    def now(self) -> float:
        """Seconds since the bench started."""
        return self._now

    def wall(self) -> datetime:
        """Local date and time, running at this clock's speed."""
        return self._epoch + timedelta(seconds=self.now())

    def schedule(self, timer: Timer, seconds: float) -> None:
        timer.ticket = next(self._tickets)
        if timer in self._held:
            self._held_starts.append((seconds, timer.ticket, timer))
            return
        heapq.heappush(self._queue, (self.now() + max(seconds, 0.0), timer.ticket, timer))
        # A master can restart a time-out with every query; its dead entries must not pile up.
        if len(self._queue) > self._sweep_at:
            self._queue = [entry for entry in self._queue if entry[1] == entry[2].ticket]
            heapq.heapify(self._queue)
            self._sweep_at = 2 * len(self._queue) + 64

    def advance(self, seconds: float) -> None:
        target = self._now + seconds
        while self._fire_next(target):
            pass
        self._now = target

    @contextlib.contextmanager
    def holding(self, timers: Container[Timer]) -> Iterator[None]:
        """Those of these timers that are started inside begin to run at its end. It cannot be nested."""
        self._held = timers
        try:
            yield
        finally:
            starts, self._held, self._held_starts = self._held_starts, (), []
        for seconds, ticket, timer in starts:
            if ticket == timer.ticket:
                timer.start(seconds)

    def close(self) -> None:
        self._queue.clear()

    def _next_due(self) -> float:
        queue = self._queue
        while queue and queue[0][1] != queue[0][2].ticket:
            heapq.heappop(queue)
        return queue[0][0] if queue else float("inf")

    def _fire_next(self, until: float) -> bool:
        if self._next_due() > until:
            return False
        self._now, _, timer = heapq.heappop(self._queue)
        timer.ticket = 0
        timer.callback()
        return True


class RunningClock(Clock):
    """Device time that follows real time, `scale` times as fast.

    A timer sees exactly the time that it was due, however late the loop is, so a trip time
    comes out the same at any scale.
    """

    def __init__(self, scale: float = 1.0) -> None:
        super().__init__()
        self._loop = asyncio.get_running_loop()
        self._scale = scale
        self._origin = (time.monotonic(), 0.0)
        self._firing = False
        self._wakeup: asyncio.Handle | asyncio.Future[None] | None = None
        self._wakeup_due = float("inf")

    def rescale(self, scale: float) -> None:
        self._origin = (time.monotonic(), self.now())
        self._scale = scale
        self._arm()

    def now(self) -> float:
        if not self._firing:
            self._now = min(self._elapsed(), self._next_due())
        return self._now

    def schedule(self, timer: Timer, seconds: float) -> None:
        super().schedule(timer, seconds)
        if not self._firing and self._next_due() < self._wakeup_due:
            self._arm()

    def close(self) -> None:
        super().close()
        self._arm()

    def _elapsed(self) -> float:
        real, device = self._origin
        return device + (time.monotonic() - real) * self._scale

    def _arm(self, *, has_had_a_slice: bool = False) -> None:
        if self._wakeup:
            self._wakeup.cancel()
        self._wakeup, self._wakeup_due = None, self._next_due()
        if self._queue:
            wait = (self._wakeup_due - self._elapsed()) / self._scale
            if wait > 0:
                # The loop rounds to whole milliseconds: a shorter wait would spin.
                self._wakeup = self._loop.call_later(max(wait, 0.001), self._ask_for_slice)
            elif has_had_a_slice:
                self._ask_for_slice()
            else:
                # What a query starts with no delay is done before the next query.
                self._wakeup = self._loop.call_soon(self._run)

    def _ask_for_slice(self) -> None:
        self._wakeup = pacer().next_slice()
        self._wakeup.add_done_callback(lambda given: None if given.cancelled() else self._run())

    def _run(self) -> None:
        stop = time.monotonic_ns() + SLICE
        self._firing = True
        try:
            while self._fire_next(self._elapsed()) and time.monotonic_ns() < stop:
                pass
        finally:
            self._firing = False
            self._arm(has_had_a_slice=True)
