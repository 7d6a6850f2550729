"""Alarms that follow their enable, threshold, arming and delay settings."""

import math
from functools import cached_property
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import ALWAYS, NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, NumberPoint
from relaysim.behaviours.quantities import Quantity, amount, points_among, ratio, seconds
from relaysim.clock import Timer
from relaysim.device.device import Device
from relaysim.files.fields import as_list
from relaysim.profile.point import Point, PointOrBit

# A timer's due time and the sum that led to it may differ in the last digit.
_TIME_SLACK = 1e-6


class AlarmWiring(Wiring):
    enabled: When = ALWAYS
    when: When = ALWAYS
    arming: Quantity = 0
    input: Annotated[tuple[NumberPoint, ...], BeforeValidator(as_list)] = ()
    above: Quantity | None = None
    below: Quantity | None = None
    apart: Quantity | None = None
    times: Quantity = 1
    over: Quantity = 1
    delay: Quantity = 0
    keep_while: When = NEVER

    @model_validator(mode="after")
    def _input_has_a_limit(self) -> Self:
        if bool(self.input) == (self.above is None and self.below is None and self.apart is None):
            raise ValueError("`input` and a limit (`above`, `below` or `apart`) go together; give both")
        return self

    @cached_property
    def depends_on(self) -> list[PointOrBit]:
        settings = points_among(self.arming, self.above, self.below, self.apart, self.times, self.over, self.delay)
        return [*self.input, *settings, *self.enabled.targets, *self.when.targets, *self.keep_while.targets]


class ThresholdAlarmsWiring(Wiring):
    alarms: dict[DrivenFlag, AlarmWiring]


class _Alarm:
    __slots__ = ("_active", "_armed_since", "_beyond_since", "_device", "_target", "_timer", "_wiring")

    def __init__(self, device: Device, target: PointOrBit, wiring: AlarmWiring) -> None:
        self._device, self._target, self._wiring = device, target, wiring
        self._active = False
        self._armed_since: float | None = None
        self._beyond_since: float | None = None
        self._timer: Timer | None = None

    def judge(self) -> None:
        device = self._device
        active = self._has_timed_out() or (self._active and self._wiring.keep_while.holds(device))
        if active != self._active:
            self._active = active
            device.put(self._target, int(active))
            device.announce("alarm raised" if active else "alarm cleared", alarm=self._target.name)

    def _has_timed_out(self) -> bool:
        device, wiring, now = self._device, self._wiring, self._device.clock.now()
        if self._timer:
            self._timer.cancel()
        if not wiring.when.holds(device):
            self._armed_since = self._beyond_since = None
            return False
        if self._armed_since is None:
            self._armed_since = now
        if not (wiring.enabled.holds(device) and self._is_beyond()):
            self._beyond_since = None
            return False
        if self._beyond_since is None:
            self._beyond_since = now
        timing_from = max(self._armed_since + seconds(device, wiring.arming), self._beyond_since)
        wait = timing_from + seconds(device, wiring.delay) - now
        if wait <= _TIME_SLACK:
            return True
        self._timer = self._timer or device.timer(self.judge)
        self._timer.start(wait)
        return False

    def _is_beyond(self) -> bool:
        device, wiring = self._device, self._wiring
        if not wiring.input:
            return True
        readings = [device.number(point) for point in wiring.input]
        low, high = min(readings), max(readings)

        def limit(setting: Quantity) -> float:
            if isinstance(setting, Point) and math.isnan(device.number(setting)):
                return math.nan  # Not applicable, so nothing is beyond it.
            return ratio(device, amount(device, setting) * amount(device, wiring.times), wiring.over)

        return (
            (wiring.above is not None and high > limit(wiring.above))
            or (wiring.below is not None and low < limit(wiring.below))
            or (wiring.apart is not None and high - low > limit(wiring.apart))
        )


class ThresholdAlarms(Behaviour[ThresholdAlarmsWiring]):
    def attach(self) -> None:
        self._judges = []
        for target, wiring in self.wiring.alarms.items():
            self._judges.append(_Alarm(self.device, target, wiring).judge)
            self.device.hooks.on_change(wiring.depends_on, self._judges[-1])

    def start(self) -> None:
        for judge in self._judges:
            judge()
