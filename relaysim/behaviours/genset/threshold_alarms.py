"""Alarms that follow their enable, threshold, arming and delay settings."""

import math
from functools import cached_property
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import ALWAYS, NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, NumberPoint
from relaysim.behaviours.quantities import TIME_SLACK, Quantity, amount, points_among, ratio, seconds
from relaysim.behaviours.starting import needed_at_start
from relaysim.clock import Timer
from relaysim.device.device import Device
from relaysim.files.fields import as_list
from relaysim.profile.point import Point, PointOrBit


class AlarmWiring(Wiring):
    """What one alarm watches, and how long it waits."""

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
    lasting: Quantity = 0
    keep_while: When = NEVER

    @model_validator(mode="after")
    def _input_has_a_limit(self) -> Self:
        if bool(self.input) == (self.above is None and self.below is None and self.apart is None):
            raise ValueError("`input` and a limit (`above`, `below` or `apart`) go together; give both")
        return self

    @cached_property
    def depends_on(self) -> list[PointOrBit]:
        limits, times = (self.above, self.below, self.apart), (self.arming, self.delay, self.lasting)
        settings = points_among(*limits, self.times, self.over, *times)
        return [*self.input, *settings, *self.enabled.targets, *self.when.targets, *self.keep_while.targets]


class ThresholdAlarmsWiring(Wiring):
    """The alarms, by the flag that each one raises."""

    alarms: dict[DrivenFlag, AlarmWiring]


class _Alarm:
    """The state of one alarm on one device."""

    __slots__ = ("_active", "_armed_since", "_beyond_since", "_device", "_target", "_timer", "_wiring")

    def __init__(self, device: Device, target: PointOrBit, wiring: AlarmWiring) -> None:
        self._device, self._target, self._wiring = device, target, wiring
        self._active = False
        self._armed_since: float | None = None
        self._beyond_since: float | None = None
        self._timer: Timer | None = None

    @property
    def is_timing(self) -> bool:
        """Whether it has noted a time from which it counts."""
        return self._beyond_since is not None or (self._armed_since is not None and self._wiring.arming != 0)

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
        armed_at = self._armed_since + seconds(device, wiring.arming)
        timing_from = max(armed_at, self._beyond_since + seconds(device, wiring.lasting))
        wait = timing_from + seconds(device, wiring.delay) - now
        if wait <= TIME_SLACK:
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
    """Raises and clears a set of alarms."""

    def attach(self) -> None:
        alarms = [_Alarm(self.device, target, wiring) for target, wiring in self.wiring.alarms.items()]
        for alarm, wiring in zip(alarms, self.wiring.alarms.values(), strict=True):
            self.device.hooks.on_change(wiring.depends_on, alarm.judge)
        needed = needed_at_start(self.wiring, self.device, range(len(alarms)), self._starts_timing)
        self._starting = [alarms[index] for index in needed]

    def start(self) -> None:
        for alarm in self._starting:
            alarm.judge()

    def _starts_timing(self, index: int, spare: Device) -> bool:
        alarm = _Alarm(spare, *list(self.wiring.alarms.items())[index])
        alarm.judge()
        return alarm.is_timing
