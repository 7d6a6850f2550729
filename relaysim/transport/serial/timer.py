"""A timer that is never early. uvloop's own have 1 ms steps, and fire early on a busy loop."""

import asyncio
import ctypes
import os
import time
from collections.abc import Callable
from typing import Any

from relaysim.pacing import pacer

# Python has os.timerfd_create only from 3.13. PyDLL keeps the GIL: a thread at work would be slow to return it.
_libc = ctypes.PyDLL(None, use_errno=True)
_ABSOLUTE = 1


def _find_settime(libc: ctypes.CDLL) -> tuple[Any, Any]:
    """The function that sets a timer, and its struct itimerspec: the interval, then the time, as seconds and ns.

    A 32-bit system may take 32-bit or 64-bit times under the plain name, and musl takes the latter.
    The explicit name, which only 32-bit systems have, leaves no doubt.
    """
    if function := getattr(libc, "__timerfd_settime64", None):
        return function, ctypes.c_int64 * 4
    return libc.timerfd_settime, ctypes.c_long * 4


_settime, _TimerSpec = _find_settime(_libc)


class PreciseTimer:
    """Calls `callback` on the loop at a deadline, before which the pacer holds long work back.

    `callback` must call `set`. That also clears the expiry, which spares the reply a read before it.
    """

    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback
        self._fd: int = _libc.timerfd_create(time.CLOCK_MONOTONIC, os.O_NONBLOCK | os.O_CLOEXEC)
        if self._fd < 0:
            raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
        self._spec = _TimerSpec()
        self._loop = asyncio.get_running_loop()
        self._deadlines = pacer().deadlines
        self._loop.add_reader(self._fd, self._fire)

    def set(self, deadline: int | None) -> None:
        """Fire at this `time.monotonic_ns()`, or not at all."""
        if self._fd < 0:
            return
        self._deadlines[self] = deadline
        self._spec[2], self._spec[3] = divmod(deadline or 0, 1_000_000_000)
        if _settime(self._fd, _ABSOLUTE, self._spec, None):
            raise OSError(ctypes.get_errno(), f"cannot set the line's timer: {os.strerror(ctypes.get_errno())}")

    def close(self) -> None:
        if self._fd >= 0:
            self._loop.remove_reader(self._fd)
            os.close(self._fd)
            self._fd = -1
            self._deadlines.pop(self, None)

    def _fire(self) -> None:
        try:
            self._callback()
        except BaseException:
            # Left expired, it would fire at every turn of the loop.
            self.set(None)
            raise
