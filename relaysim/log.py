"""Key-value log events. They go to the standard `relaysim` logger; only the daemon adds a handler."""

import functools
import json
import logging
import time
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, cast

from relaysim.errors import printable

if TYPE_CHECKING:
    from structlog.stdlib import BoundLogger

_SENTENCES = ("reason", "hint")


def _to_record(_: object, __: str, fields: dict[str, Any]) -> tuple[tuple[str], dict[str, Any]]:
    """A readable message for any handler, and the fields themselves for the daemon's JSON."""
    exc_info = fields.pop("exc_info", None)
    details = [f"{key}={_quoted(str(value))}" for key, value in fields.items() if key not in ("event", *_SENTENCES)]
    sentences = "; ".join(str(fields[key]) for key in _SENTENCES if fields.get(key))
    head = f"{fields['event']}: {sentences}" if sentences else fields["event"]
    message = printable(f"{head}  [{' '.join(details)}]" if details else head)
    return (message,), {"extra": {"fields": fields}, "exc_info": exc_info}


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False) if not text or " " in text or '"' in text else text


@functools.cache
def prepare_log() -> "BoundLogger":
    """Imports structlog, which takes a tenth of the start. Call it off the loop, before the first event."""
    import structlog

    processors: list[Any] = [structlog.stdlib.filter_by_level, _to_record]
    logger = structlog.wrap_logger(logging.getLogger("relaysim"), processors, structlog.stdlib.BoundLogger)
    return cast("BoundLogger", logger.bind())


class _LazyLog:
    """Stands in for the logger until it is used."""

    def __getattr__(self, name: str) -> Any:
        return getattr(prepare_log(), name)


log = cast("BoundLogger", _LazyLog())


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
