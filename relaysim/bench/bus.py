"""The devices behind one port: who a frame is for, and what becomes of it."""

import time
from collections import Counter
from collections.abc import Sequence
from functools import partial

from relaysim.bench.hosted import Hosted
from relaysim.bench.station import Station
from relaysim.bench.traffic import Listeners, TrafficEvent
from relaysim.device.diagnostics import LineTally
from relaysim.device.hooks import Session
from relaysim.log import RateLimit, log
from relaysim.modbus.framing import Drop, Frame
from relaysim.modbus.pdu import BROADCAST, EXCEPTION_FLAG
from relaysim.transport.interface import Reply
from relaysim.transport.settings import PortSettings

_DIRECT_UNITS = (0, 255)
_DAMAGED_FRAMES = ("bad-crc", "bad-lrc", "too-short", "too-long", "pause", "malformed", "noise")
# On a shared line other units are polled all day, so each is mentioned only this often.
_OTHER_UNIT_SECONDS = 600


class Bus:
    def __init__(self, settings: PortSettings, listeners: Listeners) -> None:
        self.settings = settings
        self.name = settings.endpoint
        self.listeners = listeners
        self.tally = LineTally()
        self.log_limit = RateLimit()
        self.drops: Counter[str] = Counter()
        # These two are counted since the review began.
        self.review_drops: Counter[str] = Counter()
        self.frames_too_soon = 0
        self.stations: Sequence[Station] = ()
        self._by_unit: dict[int, Station] = {}
        self._clashes: set[int] = set()
        self._units_here = ""
        self._mentioned: dict[int, float] = {}

    def seat(self, stations: Sequence[Station]) -> None:
        """Also called when a device has changed its own address."""
        self.stations = stations
        self._by_unit = {station.unit: station for station in stations if station.unit != BROADCAST}
        units = sorted(station.unit for station in stations)
        self._clashes = {unit for unit, count in Counter(units).items() if count > 1 and unit}
        self._units_here = ", ".join(map(str, units[:8])) + (" ..." if len(units) > 8 else "")
        if self.settings.framing == "mbap" and len(stations) == 1:
            self._by_unit |= dict.fromkeys(_DIRECT_UNITS, stations[0])

    def station_of(self, hosted: Hosted) -> Station | None:
        return next((station for station in self.stations if station.hosted is hosted), None)

    def answer(self, frame: Frame, session: Session) -> Reply | None:
        self.tally.good_frames += 1
        station = self._by_unit.get(frame.unit)
        if station is None and frame.unit != BROADCAST:
            self._for_another(frame)
        elif frame.pdu[0] & EXCEPTION_FLAG:
            self.ignore(
                frame, "exception-frame", "this is an exception reply, not a query; is a device or an echo on the line?"
            )
        elif station is None:
            for each in self.stations:
                each.answer(frame, session, broadcast=True)
        elif frame.unit in self._clashes:
            twins = [each for each in self.stations if each.unit == frame.unit]
            for each in twins:
                each.answer(frame, session)
            names = " and ".join(each.hosted.name for each in twins)
            self.ignore(frame, "collision", f"{names} have the same address, so their replies collide; reset one")
        else:
            return station.answer(frame, session)
        return None

    def dropped(self, drop: Drop) -> None:
        self.tally.bad_frames += drop.cause in _DAMAGED_FRAMES
        self._count_drop(drop.cause, drop.reason, data=_brief(drop.data))
        if self.listeners:
            self.publish(
                TrafficEvent(time.time(), self.name, "dropped", cause=drop.cause, reason=drop.reason, debris=drop.data)
            )

    def ignore(self, frame: Frame, cause: str, reason: str, device: str | None = None, *, quiet: bool = False) -> None:
        """A good frame that no device acts on."""
        self._count_drop(cause, reason, quiet, unit=frame.unit, device=device, data=_brief(frame.pdu))
        if self.listeners:
            self.publish(
                TrafficEvent(
                    time.time(), self.name, "dropped", device, None, frame.unit, frame.pdu, cause=cause, reason=reason
                )
            )

    def too_soon(self) -> None:
        self.frames_too_soon += 1

    def disconnected(self, session: Session) -> None:
        for station in self.stations:
            device = station.hosted.device
            for callback in device.hooks.disconnects:
                device.run_together([partial(callback, session)])

    def publish(self, event: TrafficEvent) -> None:
        for listener in self.listeners:
            listener(event)

    def _for_another(self, frame: Frame) -> None:
        now = time.monotonic()
        quiet = now < self._mentioned.get(frame.unit, now)
        if not quiet:
            self._mentioned[frame.unit] = now + _OTHER_UNIT_SECONDS
        reason = f"no device here has unit {frame.unit}; this port has {self._units_here or 'none'}"
        self.ignore(frame, "other-unit", reason, quiet=quiet)

    def _count_drop(self, cause: str, reason: str, quiet: bool = False, **fields: object) -> None:
        self.drops[cause] += 1
        self.review_drops[cause] += 1
        if not quiet and (extra := self.log_limit.admit(cause)) is not None:
            given = {key: value for key, value in fields.items() if value not in (None, "")}
            emit = log.info if cause == "other-unit" else log.warning
            emit("dropped", port=self.name, cause=cause, reason=reason, **given, **extra)


def _brief(data: bytes) -> str:
    return data[:24].hex(" ").upper() + (" ..." if len(data) > 24 else "")
