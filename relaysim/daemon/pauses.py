"""Keeps the garbage collector and other programs from holding up a reply."""

import asyncio
import contextlib
import gc
import os
import resource
import sys
import threading
from collections.abc import Iterator

from relaysim.pacing import Steps, in_slices

# How far memory may grow, through reference cycles that reloads leave behind, before one long pause frees them.
_MOST_GROWTH = 1.5
# A command that began before a reload may use what that has replaced for about this long.
_IN_USE_SECONDS = 1


class Collector:
    """Keeps a bench's long-lived objects out of the garbage collector's sight, so that its pauses stay short."""

    def __init__(self) -> None:
        self._blocks_in_use = self._most_points = 0

    @contextlib.contextmanager
    def building(self) -> Iterator[None]:
        """What is made inside is taken to live long."""
        # Not while another build is under way, as what that holds for the moment is no garbage.
        if gc.isenabled() and 0 < _MOST_GROWTH * self._blocks_in_use < sys.getallocatedblocks():
            gc.unfreeze()
            gc.collect()
            self._blocks_in_use = 0
        gc.disable()
        try:
            yield
        finally:
            gc.freeze()
            gc.enable()
            self._blocks_in_use = self._blocks_in_use or sys.getallocatedblocks()

    def allow_for(self, points: int) -> None:
        """Call it inside `building`. The memory that a bench with more points than any before it adds is no garbage."""
        if points > self._most_points:
            self._most_points, self._blocks_in_use = points, 0


async def free_in_slices(unwanted: list[object]) -> None:
    """Empty the list. A large profile that went all at once, with its last reference, would take milliseconds."""
    await asyncio.sleep(_IN_USE_SECONDS)
    await in_slices(_freeing(unwanted))


def _freeing(stack: list[object]) -> Steps[None]:
    while stack:
        # The list's reference and the argument are the only two, so its parts are held here to be freed later.
        parts = gc.get_referents(stack[-1]) if sys.getrefcount(stack[-1]) == 2 else []
        stack[-1:] = filter(gc.is_tracked, parts)
        del parts
        yield


def take_priority() -> bool:
    """Give the daemon's threads a real-time priority, if it was started with one or its limit RTPRIO allows one.

    Call it on the loop's thread, which then runs before the others. They get a priority too, as one that
    is kept from its core while it holds the interpreter's lock would hold up the line. Child processes get none.
    Returns whether it has the priority.
    """
    granted = resource.getrlimit(resource.RLIMIT_RTPRIO)[0]
    if granted in (0, 1) and not os.sched_getparam(0).sched_priority:
        return False
    try:
        for thread in threading.enumerate():
            priority = os.sched_param(2 if thread is threading.main_thread() else 1)
            os.sched_setscheduler(thread.native_id or 0, os.SCHED_FIFO | os.SCHED_RESET_ON_FORK, priority)
    except OSError:
        return False
    return True
