"""Counts, logs and publishes what happens on one port."""

import time
from collections import Counter

from relaysim.bench.traffic.events import Listeners, TrafficEvent
from relaysim.device.diagnostics import LineTally
from relaysim.log import RateLimit, log
from relaysim.modbus.framing import Drop, Frame
from relaysim.modbus.pdu import Refusal

_DAMAGED_FRAMES = ("bad-crc", "bad-lrc", "too-short", "too-long", "pause", "malformed", "noise")
_MAX_WARNINGS = 20


class PortMonitor:
    """The counters, log and listeners of one port, which its bus and all of its devices share."""

    def __init__(self, name: str, listeners: Listeners) -> None:
        self.name = name
        self.listeners = listeners
        self.tally = LineTally()
        self.log_limit = RateLimit()
        self.drops: Counter[str] = Counter()
        # By cause, what is wrong with the port or its master at present.
        self.warnings: dict[str, str] = {}
        # The rest starts again with each report.
        self.report_warnings: Counter[str] = Counter()
        self.absent_units: Counter[int] = Counter()
        self.report_drops: Counter[str] = Counter()
        self.frames_too_soon = 0

    def restart_report(self) -> None:
        self.frames_too_soon = 0
        for counter in (self.report_drops, self.report_warnings, self.absent_units):
            counter.clear()

    def warn(self, cause: str, text: str) -> None:
        """Note a lasting problem, which is logged when it is new. An empty text says that it is over."""
        if not text:
            self.warnings.pop(cause, None)
            return
        if text in self.report_warnings or len(self.report_warnings) < _MAX_WARNINGS:
            self.report_warnings[text] += 1
        if text != self.warnings.get(cause) and (extra := self.log_limit.admit(("warning", cause))) is not None:
            log.warning("check the port", port=self.name, cause=cause, reason=text, **extra)
        self.warnings[cause] = text

    def dropped(self, drop: Drop) -> None:
        """Note bytes that made no frame, or a reply that was not sent."""
        self.tally.bad_frames += drop.cause in _DAMAGED_FRAMES
        self._count_drop(drop.cause, drop.reason, data=_brief(drop.data))
        if self.listeners:
            self.publish(
                TrafficEvent(time.time(), self.name, "dropped", cause=drop.cause, reason=drop.reason, debris=drop.data)
            )

    def ignore(self, frame: Frame, cause: str, reason: str, device: str | None = None, *, quiet: bool = False) -> None:
        """Note a good frame that no device acts on."""
        self._count_drop(cause, reason, quiet, unit=frame.unit, device=device, data=_brief(frame.pdu))
        if self.listeners:
            self.publish(
                TrafficEvent(
                    time.time(), self.name, "dropped", device, None, frame.unit, frame.pdu, cause=cause, reason=reason
                )
            )

    def refuse(self, frame: Frame, refusal: Refusal, quiet: bool) -> None:
        """Note a query that reached no device, and that the port itself answers with an exception."""
        reason = f"{refusal.reason}, so the gateway answers with exception {refusal.code:02X}"
        self._count_drop(refusal.cause, reason, quiet, unit=frame.unit, data=_brief(frame.pdu))
        if self.listeners:
            event = TrafficEvent(time.time(), self.name, "refused", unit=frame.unit, request=frame.pdu, reason=reason)
            event.reply, event.code, event.cause = refusal.reply_to(frame.pdu[0]), refusal.code, refusal.cause
            self.publish(event)

    def publish(self, event: TrafficEvent) -> None:
        for listener in self.listeners:
            listener(event)

    def _count_drop(self, cause: str, reason: str, quiet: bool = False, **fields: object) -> None:
        self.drops[cause] += 1
        self.report_drops[cause] += 1
        if not quiet and (extra := self.log_limit.admit(cause)) is not None:
            given = {key: value for key, value in fields.items() if value not in (None, "")}
            emit = log.info if cause == "other-unit" else log.warning
            emit("dropped", port=self.name, cause=cause, reason=reason, **given, **extra)


def _brief(data: bytes) -> str:
    return data[:24].hex(" ").upper() + (" ..." if len(data) > 24 else "")
