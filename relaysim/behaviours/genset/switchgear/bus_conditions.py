"""Judges whether a generator, a bus or the mains is dead, stable or failed."""

import math
from functools import cached_property
from typing import Annotated

from pydantic import BeforeValidator, Field

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import ALWAYS, NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, NumberPoint
from relaysim.behaviours.quantities import TIME_SLACK, Quantity, amount, points_among, ratio, seconds
from relaysim.device.device import Device
from relaysim.files.fields import as_list
from relaysim.profile.limits import default_raw
from relaysim.profile.point import Point, PointOrBit

# The under pickup and dropout, then the over dropout and pickup: in rising order.
_Window = tuple[Quantity, Quantity, Quantity, Quantity]


class BusConditionsWiring(Wiring):
    """What is measured, its limits and times, and the flags that give the verdict."""

    volts: Annotated[tuple[NumberPoint, ...], BeforeValidator(as_list), Field(min_length=1)]
    single_phase: When = NEVER
    frequency: NumberPoint
    rated_volts: Quantity
    rated_frequency: Quantity
    times: Quantity = 1
    over: Quantity = 1
    volts_window: _Window
    frequency_window: _Window
    dead_below: Quantity = 0
    dead_delay: Quantity = 0
    stable_delay: Quantity = 0
    failed_delay: Quantity = 0
    proven: When = NEVER
    expected: When = ALWAYS
    stable: DrivenFlag
    dead: DrivenFlag | None = None
    failed: DrivenFlag | None = None

    @cached_property
    def depends_on(self) -> list[PointOrBit]:
        scales = (self.rated_volts, self.rated_frequency, self.times, self.over)
        limits = (*self.volts_window, *self.frequency_window, self.dead_below)
        settings = points_among(*scales, *limits, self.dead_delay, self.stable_delay, self.failed_delay)
        conditions = (self.single_phase, self.proven, self.expected)
        return [*self.volts, self.frequency, *settings, *(target for each in conditions for target in each.targets)]


def _limit(device: Device, setting: Point | float, rating: Point | float, scale: float = 1) -> float:
    """A limit that nobody has changed was chosen for the profile's own rating, so it moves with the rating."""
    if isinstance(setting, Point) and isinstance(rating, Point) and device.image.read(setting) == setting.default:
        scale = 1
        if device.image.read(rating) != rating.default:
            scale = ratio(device, rating, float(rating.to_value(default_raw(rating))))
    return amount(device, setting) * scale


class BusConditions(Behaviour[BusConditionsWiring]):
    """Raises each of the three flags once its condition has lasted for its delay."""

    def attach(self) -> None:
        self._in_window = False
        # Since when it has been dead, within its windows, and outside them. What holds at the start has always held.
        self._since = [-math.inf] * 3
        self._started = False
        self._timer = self.device.timer(self._judge)
        self.device.hooks.on_change(self.wiring.depends_on, self._judge)

    def start(self) -> None:
        self._started = True
        self._judge()

    def _judge(self) -> None:
        if not self._started:
            return
        device, wiring, now = self.device, self.wiring, self.device.clock.now()
        volts = [amount(device, point) for point in wiring.volts[: 1 if wiring.single_phase.holds(device) else None]]
        frequency, scale = amount(device, wiring.frequency), ratio(device, wiring.times, wiring.over)
        dead = max(volts) <= _limit(device, wiring.dead_below, wiring.rated_volts, scale)
        self._in_window = (
            not dead
            and self._is_within(volts, wiring.volts_window, wiring.rated_volts, scale)
            and self._is_within([frequency], wiring.frequency_window, wiring.rated_frequency, 1)
        )
        if self._in_window and wiring.proven.holds(device):
            self._since[1] = -math.inf
        verdicts = (
            (wiring.dead, dead, wiring.dead_delay),
            (wiring.stable, self._in_window, wiring.stable_delay),
            (wiring.failed, not self._in_window and wiring.expected.holds(device), wiring.failed_delay),
        )
        soonest = math.inf
        for index, (flag, holds, delay) in enumerate(verdicts):
            self._since[index] = min(self._since[index], now) if holds else math.inf
            if flag:
                wait = self._since[index] + seconds(device, delay) - now if holds else math.inf
                device.put(flag, int(wait <= TIME_SLACK))
                soonest = min(soonest, wait) if wait > TIME_SLACK else soonest
        if soonest < math.inf:
            self._timer.start(soonest)
        else:
            self._timer.cancel()

    def _is_within(self, readings: list[float], window: _Window, rating: Point | float, scale: float) -> bool:
        """It leaves the window at a pickup, and comes back only inside both the pickup and the dropout."""
        lows, highs = (window[:1], window[3:]) if self._in_window else (window[:2], window[2:])
        return all(min(readings) >= _limit(self.device, low, rating, scale) for low in lows) and all(
            max(readings) <= _limit(self.device, high, rating, scale) for high in highs
        )
