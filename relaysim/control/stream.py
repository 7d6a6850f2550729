"""Live traffic for one client, as lines of JSON. A slow client loses events; the line never waits."""

import asyncio
import contextlib
import json
import time
from collections import deque

from aiohttp import web

from relaysim.bench.traffic.events import Listeners, TrafficEvent, describe
from relaysim.pacing import paced, pacer

_MAX_BACKLOG = 5000
_BATCH = 100
# Decoding is the costly part, so it is left out while the client is this far behind.
_DECODE_BELOW = 200


async def stream_traffic(
    request: web.Request, listeners: Listeners, device: str | None, heartbeat_seconds: float
) -> web.StreamResponse:
    backlog: deque[TrafficEvent] = deque(maxlen=_MAX_BACKLOG)
    arrived = asyncio.Event()
    missed = 0

    def note(event: TrafficEvent) -> None:
        nonlocal missed
        if device in (None, event.device):
            missed += len(backlog) == _MAX_BACKLOG
            backlog.append(event)
            arrived.set()

    response = web.StreamResponse(headers={"Content-Type": "application/x-ndjson", "Cache-Control": "no-store"})
    listeners.append(note)
    try:
        await response.prepare(request)
        while True:
            await pacer().next_slice()
            with_values = len(backlog) < _DECODE_BELOW
            batch = [backlog.popleft() for _ in range(min(len(backlog), _BATCH))]
            # The loss is told before the events that follow it.
            now, lost, missed = time.time(), missed, 0
            lines = [json.dumps(describe(event, with_values=with_values)) async for event in paced(batch)]
            if lost or not lines:
                lines.insert(0, json.dumps({"outcome": "heartbeat", "time": now, "missed": lost}))
            await response.write("\n".join([*lines, ""]).encode())
            if not backlog:
                arrived.clear()
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(heartbeat_seconds):
                        await arrived.wait()
    except ConnectionError:
        return response
    finally:
        listeners.remove(note)
