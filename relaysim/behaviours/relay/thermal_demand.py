"""Demand currents with a thermal response, their peaks and their alarms."""

import math
from dataclasses import dataclass

from relaysim.behaviours import Behaviour, Code, Refusal, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, NumberPoint, Positive
from relaysim.behaviours.quantities import TIME_SLACK, amount, seconds
from relaysim.profile.point import Point


class DemandKind(Wiring):
    """Currents that share a demand interval and an alarm, such as the three phases."""

    currents: tuple[NumberPoint, ...]
    demands: tuple[DrivenQuantity, ...]
    peaks: tuple[DrivenQuantity, ...]
    interval: NumberPoint
    alarm_level: NumberPoint | None = None
    ratio: NumberPoint | None = None
    alarm: DrivenFlag | None = None

    def model_post_init(self, _: object) -> None:
        if not len(self.currents) == len(self.demands) == len(self.peaks):
            raise ValueError("give one of `demands` and one of `peaks` for each of `currents`")


class DemandWiring(Wiring):
    """The keys of `thermal_demand`."""

    kinds: tuple[DemandKind, ...]
    update_time: Positive = 15


@dataclass(slots=True)
class _Meter:
    """The demand of one current. `charge` is the amp-seconds since the last update."""

    current: Point
    demand_point: Point
    peak_point: Point
    amps: float = 0
    charge: float = 0
    demand: float = 0
    peak: float = 0
    # The share of the gap to the mean current that is left after one update; None while demand is off.
    decay: float | None = None

    def update(self, mean: float, times: int) -> None:
        self.demand = 0 if self.decay is None else mean + (self.demand - mean) * self.decay**times
        self.peak = max(self.peak, self.demand)


class ThermalDemand(Behaviour[DemandWiring]):
    """Catches up on the missed updates when a current changes or someone looks. Only a coming alarm needs a timer."""

    def attach(self) -> None:
        kinds, hooks = self.wiring.kinds, self.device.hooks
        self._kinds = [(kind, list(map(_Meter, kind.currents, kind.demands, kind.peaks))) for kind in kinds]
        self._meters = [meter for _, meters in self._kinds for meter in meters]
        self._began = self._since = self.device.clock.now()
        self._updates = 0
        self._timer = self.device.timer(self._follow)
        shown = [point for kind in kinds for point in (*kind.demands, *kind.peaks)]
        hooks.refresh(shown, self._show)
        hooks.on_set(shown, self._preset, _checked_amps)

    def start(self) -> None:
        for kind in self.wiring.kinds:
            inputs = [*kind.currents, kind.interval, kind.alarm_level, kind.ratio]
            self.device.hooks.on_change(filter(None, inputs), self._follow)
        self._follow()

    def _due(self, update: int) -> float:
        return self._began + update * self.wiring.update_time

    def _catch_up(self) -> None:
        now, step = self.device.clock.now(), self.wiring.update_time
        missed = int((now - self._began + TIME_SLACK) / step) - self._updates
        for meter in self._meters:
            if missed:
                meter.update((meter.charge + meter.amps * (self._due(self._updates + 1) - self._since)) / step, 1)
                meter.update(meter.amps, missed - 1)
                meter.charge = meter.amps * max(now - self._due(self._updates + missed), 0)
            else:
                meter.charge += meter.amps * (now - self._since)
        self._updates, self._since = self._updates + missed, now

    def _follow(self) -> None:
        device, step = self.device, self.wiring.update_time
        self._catch_up()
        to_update, may_change = self._due(self._updates + 1) - self._since, False
        for kind, meters in self._kinds:
            interval = seconds(device, kind.interval)
            level = amount(device, kind.alarm_level or 0) * amount(device, kind.ratio or 1) if interval else 0
            for meter in meters:
                meter.amps = abs(amount(device, meter.current))
                # A tenth of a step is left after one interval.
                meter.decay = math.pow(0.1, step / interval) if interval else None
                mean = (meter.charge + meter.amps * to_update) / step
                may_change |= level > 0 and len({_over(amps, level) for amps in (meter.demand, mean, meter.amps)}) > 1
            if kind.alarm:
                device.put(kind.alarm, level > 0 and any(_over(meter.demand, level) for meter in meters))
        self._timer.start(to_update) if may_change else self._timer.cancel()

    def _show(self) -> None:
        self._catch_up()
        for meter in self._meters:
            self.device.put(meter.demand_point, meter.demand)
            self.device.put(meter.peak_point, meter.peak)

    def _preset(self, write: Write) -> None:
        amps = _checked_amps(write)
        self._catch_up()
        for meter in self._meters:
            if write.point is meter.peak_point:
                meter.peak = amps
            elif write.point is meter.demand_point:
                meter.demand = amps
        self._follow()


def _checked_amps(write: Write) -> float:
    amps = float(write.value)
    if not 0 <= amps < math.inf:
        raise Refusal(Code.ILLEGAL_VALUE, "out-of-range", "a demand must be a number of amps from 0")
    return amps


def _over(amps: float, level: float) -> bool:
    """Rounded, as a demand that falls toward the level would otherwise stay above it for ever."""
    return round(amps / level, 6) > 1
