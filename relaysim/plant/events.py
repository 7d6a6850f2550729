"""The plant's list of events, and the watch that finds them in a device's points."""

import itertools
import time
from collections import deque
from collections.abc import Callable, Container, Iterator
from typing import Any

from relaysim.behaviours.common.plant_points import PlantWiring
from relaysim.clock import Clock
from relaysim.device.device import Device
from relaysim.profile.formats import Raw
from relaysim.profile.point import Bit, Point, PointOrBit, point_of

MOST_EVENTS = 1000
# Takes an event's kind and its text.
Report = Callable[[str, str], None]


class EventList:
    """The latest events, oldest first."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._name = f"{time.time():.6f}"
        self._ids = itertools.count(1)
        self._events: deque[dict[str, Any]] = deque(maxlen=MOST_EVENTS)

    def add(self, source: str, kind: str, text: str) -> None:
        when = {"time": round(self._clock.wall().timestamp(), 3), "seconds": round(self._clock.now(), 3)}
        self._events.append({"id": next(self._ids), **when, "source": source, "kind": kind, "text": text})

    def after(self, last_seen: int) -> dict[str, Any]:
        return {"list": self._name, "events": [event for event in self._events if event["id"] > last_seen]}


class EventWatch:
    """Reports the pickups, trips, alarms and changes of state that a device's profile names."""

    def __init__(self, device: Device, wiring: PlantWiring, report: Report) -> None:
        self._device, self._wiring, self._report = device, wiring, report
        targets = [*wiring.pickups.values(), *wiring.trips.values(), *wiring.alarms, *wiring.states.values()]
        self._seen: dict[Point, Raw] = {point_of(target): device.raw(point_of(target)) for target in targets}
        device.hooks.on_change(self._seen, self._compare)

    def _compare(self) -> None:
        """One hook for all points, so that a pickup is listed before the trip of the same instant."""
        before, wiring = self._seen, self._wiring
        now = self._seen = {point: self._device.raw(point) for point in before}

        def changes(target: PointOrBit) -> Iterator[bool]:
            old, new = before[point_of(target)], now[point_of(target)]
            if isinstance(target, Bit):
                old, new = int(old) >> target.index & 1, int(new) >> target.index & 1
            if bool(old) != bool(new):
                yield bool(new)

        for name, target in wiring.pickups.items():
            for is_on in changes(target):
                self._report(*(("pickup", f"{name} pickup") if is_on else ("dropout", f"{name} dropout")))
        for name, target in wiring.trips.items():
            if any(changes(target)):
                self._report("trip", f"{name} trip")
        for target, caption in wiring.alarms.items():
            if before[point_of(target)] != now[point_of(target)]:
                for flag, text in _alarms_in(target, caption, wiring.alarms):
                    for is_on in changes(flag):
                        self._report(*(("alarm", text) if is_on else ("alarm_cleared", f"{text} cleared")))
        for name, point in wiring.states.items():
            if before[point] != now[point]:
                self._report("state", f"{name}: {point.show(now[point]).replace('_', ' ')}")


def _alarms_in(target: PointOrBit, caption: str, listed: Container[PointOrBit]) -> list[tuple[PointOrBit, str]]:
    """A word stands for its named bits, but for those that are listed themselves. An empty caption hides one."""
    if isinstance(target, Bit) or not target.bits:
        return [(target, caption)] if caption else []
    bits = ((Bit(target, index), f"{caption}: {name.replace('_', ' ')}") for name, index in target.bits.items())
    return [(bit, text) for bit, text in bits if bit not in listed]
