"""Key-value log events. They go to the standard `relaysim` logger; only the daemon adds a handler."""

import logging
import time
from collections.abc import Hashable

import structlog

log: structlog.stdlib.BoundLogger = structlog.wrap_logger(
    logging.getLogger("relaysim"),
    processors=[structlog.stdlib.filter_by_level, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
    wrapper_class=structlog.stdlib.BoundLogger,
).bind()


class RateLimit:
    """Lets a burst of like events through, then one a second, and counts the rest."""

    BURST = 20.0

    def __init__(self) -> None:
        self._buckets: dict[Hashable, tuple[float, float, int]] = {}

    def admit(self, kind: Hashable) -> dict[str, int] | None:
        """None to stay quiet, or else the fields to add to the event. Kinds must be few."""
        now = time.monotonic()
        tokens, then, skipped = self._buckets.get(kind, (self.BURST, now, 0))
        tokens = min(self.BURST, tokens + now - then)
        if tokens < 1:
            self._buckets[kind] = (tokens, now, skipped + 1)
            return None
        self._buckets[kind] = (tokens - 1, now, 0)
        return {"suppressed": skipped} if skipped else {}
