"""Long work on the loop, cut into slices so that the line is not kept waiting."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterable
from typing import TypeVar

T = TypeVar("T")

_SLICE_SECONDS = 0.0002


async def paced(items: Iterable[T]) -> AsyncIterator[T]:
    """`items` must not change meanwhile: pass a copy of anything that the line can change."""
    slice_ends = time.monotonic() + _SLICE_SECONDS
    for item in items:
        yield item
        if time.monotonic() > slice_ends:
            await asyncio.sleep(0)
            slice_ends = time.monotonic() + _SLICE_SECONDS
