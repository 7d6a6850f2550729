"""Long work on the loop, cut into slices so that the line is not kept waiting."""

import asyncio
import contextlib
import sys
import threading
from collections import deque
from collections.abc import AsyncIterator, Callable, Generator, Iterable
from functools import lru_cache
from time import monotonic_ns
from typing import TypeVar

T = TypeVar("T")
# Work that yields between its steps, and returns its result.
Steps = Generator[None, None, T]

# Nanoseconds. A slice ends with the first of its steps that ends after this time.
SLICE = 200_000
# No slice begins this long before a line's deadline, as one step may take that long.
_CLEARANCE = 500_000
_LONGEST_HOLD = 1_500_000
# A thread goes on after this long without a slice, as the loop may be waiting for a lock that it holds.
_THREAD_PATIENCE_SECONDS = 0.02
# Slices make a thread about four times slower. After this many it runs freely, or its command might time out.
_MOST_THREAD_SLICES = 10_000


class Pacer:
    """Gives one slice in each turn of the loop, to each piece of long work in turn, and none just before a reply."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        # For each line's timer, the `monotonic_ns()` at which it next needs the loop, if it does.
        self.deadlines: dict[object, int | None] = {}
        self._loop = loop
        self._waiting: deque[asyncio.Future[None]] = deque()
        self._held_since = self._free_until = 0

    def next_slice(self) -> asyncio.Future[None]:
        if not self._waiting:
            self._loop.call_soon(self._give_slice)
        self._waiting.append(self._loop.create_future())
        return self._waiting[-1]

    def _give_slice(self) -> None:
        if not self._holds_back(monotonic_ns()) and not (first := self._waiting.popleft()).cancelled():
            first.set_result(None)
        if self._waiting:
            self._loop.call_soon(self._give_slice)

    def _holds_back(self, now: int) -> bool:
        """Many lines may always have a deadline near, so work that has waited is then left alone for as long."""
        is_near = now >= self._free_until and any(due and due < now + _CLEARANCE for due in self.deadlines.values())
        if is_near:
            self._held_since = self._held_since or now
            if now < self._held_since + _LONGEST_HOLD:
                return True
        if self._held_since:
            self._free_until, self._held_since = 2 * now - self._held_since, 0
        return False


_pacer_of = lru_cache(maxsize=16)(Pacer)


def pacer() -> Pacer:
    """The running loop's."""
    return _pacer_of(asyncio.get_running_loop())


async def paced(items: Iterable[T]) -> AsyncIterator[T]:
    """`items` must not change meanwhile: pass a copy of anything that the line can change."""
    slice_ends = monotonic_ns() + SLICE
    for item in items:
        yield item
        if monotonic_ns() > slice_ends:
            await pacer().next_slice()
            slice_ends = monotonic_ns() + SLICE


async def in_slices(steps: Steps[T]) -> T:
    result: list[T] = []
    with contextlib.closing(steps):
        async for _ in paced(_noting_result(steps, result)):
            pass
    return result[0]


def at_once(steps: Steps[T]) -> T:
    result: list[T] = []
    for _ in _noting_result(steps, result):
        pass
    return result[0]


def _noting_result(steps: Steps[T], result: list[T]) -> Steps[None]:
    result.append((yield from steps))


async def in_thread(work: Callable[[], T]) -> T:
    """For work that has no steps of its own, such as parsing. It must not touch what the line can change.

    A free thread would take the interpreter from the loop again and again, so this one stops for its slices too.
    """
    loop, next_slice, given = asyncio.get_running_loop(), pacer().next_slice, threading.Event()
    slice_ends = slices = 0

    def on_call(*_: object) -> None:
        nonlocal slice_ends, slices
        if monotonic_ns() > slice_ends:
            if (slices := slices + 1) > _MOST_THREAD_SLICES:
                sys.settrace(None)
                return
            given.clear()
            loop.call_soon_threadsafe(lambda: next_slice().add_done_callback(lambda _: given.set()))
            given.wait(_THREAD_PATIENCE_SECONDS)
            slice_ends = monotonic_ns() + SLICE

    def traced() -> T:
        earlier = sys.gettrace()
        sys.settrace(on_call)
        try:
            return work()
        finally:
            sys.settrace(earlier)

    return await asyncio.to_thread(traced)
