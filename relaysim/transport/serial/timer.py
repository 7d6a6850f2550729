"""A timer that is never early. uvloop's own have 1 ms steps, and fire early on a busy loop."""

import asyncio
import ctypes
import os
import time
from collections.abc import Callable

# Python has os.timerfd_create only from 3.13. PyDLL keeps the GIL: a thread at work would be slow to return it.
_libc = ctypes.PyDLL(None, use_errno=True)
_ABSOLUTE = 1


class PreciseTimer:
    """`callback` must call `set`. That also clears the expiry, which spares the reply a read before it."""

    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback
        self._fd: int = _libc.timerfd_create(time.CLOCK_MONOTONIC, os.O_NONBLOCK | os.O_CLOEXEC)
        if self._fd < 0:
            raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
        # struct itimerspec: the interval, then the time, each as seconds and nanoseconds.
        self._spec = (ctypes.c_long * 4)()
        self._loop = asyncio.get_running_loop()
        self._loop.add_reader(self._fd, self._fire)

    def set(self, deadline: int | None) -> None:
        """Fire at this `time.monotonic_ns()`, or not at all."""
        self._spec[2], self._spec[3] = divmod(deadline or 0, 1_000_000_000)
        _libc.timerfd_settime(self._fd, _ABSOLUTE, self._spec, None)

    def close(self) -> None:
        if self._fd >= 0:
            self._loop.remove_reader(self._fd)
            os.close(self._fd)
            self._fd = -1

    def _fire(self) -> None:
        try:
            self._callback()
        except BaseException:
            # Left expired, it would fire at every turn of the loop.
            self.set(None)
            raise
