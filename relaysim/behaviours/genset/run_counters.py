"""Run time, energy, fuel and time to maintenance: totals of a rate over minutes, each shown in several registers."""

import math
from functools import partial
from typing import Annotated

from pydantic import Field

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import ALWAYS, When
from relaysim.behaviours.point_kinds import DrivenQuantity, FlagRef, Positive
from relaysim.behaviours.quantities import Quantity, amount, bounded, nearest_allowed, points_among
from relaysim.device.device import Device
from relaysim.device.hooks import Write
from relaysim.files.fields import Flag
from relaysim.profile.point import point_of

# Reads are exact without it; the tick is for alarms that watch a counter which nobody reads.
_TICK_SECONDS = 60.0
# A remainder too small to move the clock must not be waited for again and again.
_SHORTEST_TICK = 0.01


class Readout(Wiring):
    point: DrivenQuantity
    per: Positive = 1
    wrap: Positive | None = None

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"point": value} if isinstance(value, str) else value


class CounterWiring(Wiring):
    show: Annotated[tuple[Readout, ...], Field(min_length=1)]
    when: When = ALWAYS
    rate: Quantity = 1
    down: Flag = False
    reset: FlagRef | None = None
    reset_to: Quantity = 0


class RunCountersWiring(Wiring):
    counters: dict[str, CounterWiring]


class _Counter:
    __slots__ = ("_device", "_since", "_total", "_wiring", "rate")

    def __init__(self, device: Device, wiring: CounterWiring) -> None:
        self._device, self._wiring = device, wiring
        self._total = self.rate = 0.0
        self._since = device.clock.now()
        for readout in wiring.show:
            if readout is wiring.show[0] or readout.wrap:
                self._load(readout, amount(device, readout.point))

    @property
    def seconds_left(self) -> float:
        """Until a countdown reaches 0."""
        counting_down = self._wiring.down and self.rate > 0 and self._total > 0
        return 60 * self._total / self.rate if counting_down else math.inf

    def update(self) -> None:
        device, wiring = self._device, self._wiring
        if self.rate:
            self._catch_up()
            self.show()
        self._since = device.clock.now()
        self.rate = amount(device, wiring.rate) if wiring.when.holds(device) else 0.0

    def show(self) -> None:
        for readout in self._wiring.show:
            self._device.put(readout.point, readout.point.format.encode(self._reading(readout)))

    def preset(self, write: Write) -> None:
        self._catch_up()
        readout = next(each for each in self._wiring.show if each.point is write.point)
        # Writing back what was read must not drop the part of a unit that has built up.
        if write.raw != self._reading(readout):
            self._load(readout, bounded(float(write.value)))
        self.show()

    def reset(self, _: Write) -> None:
        device, wiring = self._device, self._wiring
        if wiring.reset and device.flag(wiring.reset):
            device.put(wiring.reset, 0, store=point_of(wiring.reset).stored)
            self._catch_up()
            self._load(wiring.show[0], amount(device, wiring.reset_to))
            self.show()

    def _catch_up(self) -> None:
        now = self._device.clock.now()
        change = self.rate * (now - self._since) / 60
        self._total, self._since = max(self._total + (-change if self._wiring.down else change), 0.0), now

    def _load(self, readout: Readout, value: float) -> None:
        carried = self._total - self._total % (readout.per * readout.wrap) if readout.wrap else 0.0
        self._total = carried + value * readout.per

    def _reading(self, readout: Readout) -> int | float:
        step = readout.point.scale
        steps = round(self._total / readout.per / step, 5)
        value = (math.ceil(steps) if self._wiring.down else math.floor(steps)) * step
        return nearest_allowed(self._device, readout.point, value % readout.wrap if readout.wrap else value)


class RunCounters(Behaviour[RunCountersWiring]):
    def attach(self) -> None:
        hooks, wirings = self.device.hooks, self.wiring.counters.values()
        self._counters = [_Counter(self.device, wiring) for wiring in wirings]
        self._timer = self.device.timer(self._update)
        for counter, wiring in zip(self._counters, wirings, strict=True):
            points = [readout.point for readout in wiring.show]
            preset = partial(self._preset, counter)
            hooks.on_set(points, preset)
            hooks.on_write([point for point in points if point.access != "r"], preset)
            hooks.on_change([*wiring.when.targets, *points_among(wiring.rate)], self._update)
            if wiring.reset:
                hooks.on_write(wiring.reset, counter.reset)
        hooks.refresh([readout.point for wiring in wirings for readout in wiring.show], self._refresh)

    def start(self) -> None:
        for counter in self._counters:
            counter.show()
        self._update()

    def _preset(self, counter: _Counter, write: Write) -> None:
        counter.preset(write)
        self._refresh()

    def _refresh(self) -> None:
        if self._timer.running:
            self._update()

    def _update(self) -> None:
        for counter in self._counters:
            counter.update()
        if any(counter.rate for counter in self._counters):
            soonest = min(counter.seconds_left for counter in self._counters)
            self._timer.start(min(max(soonest, _SHORTEST_TICK), _TICK_SECONDS))
        else:
            self._timer.cancel()
