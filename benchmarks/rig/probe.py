"""`relaysim`, with a probe on its loop that notes how long the daemon's own work keeps a due timer waiting.

SIGUSR1 starts the probe, and SIGUSR2 prints the stalls so far, in milliseconds.
"""

import asyncio
import signal
import time

from relaysim.cli import main
from relaysim.pacing import pacer
from relaysim.transport.serial.timer import PreciseTimer

PREFIX = "stalls:"

_PERIOD = 200_000
_SHORTEST_NOTED = 1_000_000


class Probe:
    """A stall is the timer's lateness, as far as the daemon was on a core meanwhile. A host can stretch that too."""

    def __init__(self) -> None:
        self.stalls: list[float] = []
        self._timer = PreciseTimer(self._on_timer)
        self._wait()
        signal.signal(signal.SIGUSR2, lambda *_: print(PREFIX, *self.stalls, flush=True))

    def _wait(self) -> None:
        self._due, self._used = time.monotonic_ns() + _PERIOD, time.process_time_ns()
        self._timer.set(self._due)
        # A query can come at any time, so the daemon must not know when this timer is due.
        pacer().deadlines.pop(self._timer)

    def _on_timer(self) -> None:
        stall = min(time.monotonic_ns() - self._due, time.process_time_ns() - self._used)
        if stall > _SHORTEST_NOTED:
            self.stalls.append(stall / 1e6)
        self._wait()


if __name__ == "__main__":
    signal.signal(signal.SIGUSR1, lambda *_: asyncio.get_running_loop().call_soon_threadsafe(Probe))
    main()
