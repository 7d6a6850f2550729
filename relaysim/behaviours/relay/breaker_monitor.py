"""The wear of a breaker: its operations, the current that it has interrupted, and its clearing time."""

import math
from typing import Annotated

from relaysim.behaviours import Behaviour, Code, PointRef, Refusal, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, FlagRef, NumberPoint, QuantityPoint, labelled
from relaysim.behaviours.quantities import amount, bounded, nearest_allowed
from relaysim.profile.point import Point


class Pole(Wiring):
    """One pole's current, its two running totals, and the duty that is shown."""

    current: NumberPoint
    sum_i: QuantityPoint
    sum_i_squared: QuantityPoint
    duty: DrivenQuantity


class BreakerAlarm(Wiring):
    """An alarm on the quantity that its mode chooses."""

    mode: Annotated[PointRef, labelled("percent_duty", "operations", "clearing_time")]
    limit: NumberPoint
    alarm: DrivenFlag


class MonitorWiring(Wiring):
    """The keys of `breaker_monitor`."""

    breaker: Annotated[PointRef, labelled("open")]
    trip: FlagRef
    operations: QuantityPoint
    clearing_ms: QuantityPoint
    poles: tuple[Pole, ...]
    duty_type: Annotated[PointRef, labelled("sum_i", "sum_i_squared")]
    maximum_duty: NumberPoint
    alarms: tuple[BreakerAlarm, ...] = ()


class BreakerMonitor(Behaviour[MonitorWiring]):
    """Adds to the counter and the duty at each opening, and compares them with the alarm limits."""

    def attach(self) -> None:
        self.device.hooks.on_set([pole.duty for pole in self.wiring.poles], self._preset, self._checked_total)

    def start(self) -> None:
        # Not sooner: a breaker that starts open has not operated.
        wiring, hooks = self.wiring, self.device.hooks
        # The currents while the breaker is closed, and None while it is open.
        self._currents: list[float] | None = None
        self._tripped_at: float | None = None
        hooks.on_change([wiring.breaker, wiring.trip, *(pole.current for pole in wiring.poles)], self._follow)
        totals = [total for pole in wiring.poles for total in (pole.sum_i, pole.sum_i_squared)]
        settings = [setting for alarm in wiring.alarms for setting in (alarm.mode, alarm.limit)]
        measures = [wiring.operations, wiring.clearing_ms, wiring.duty_type, wiring.maximum_duty]
        hooks.on_change([*totals, *settings, *measures], self._show)
        self._follow()
        self._show()

    def _follow(self) -> None:
        device, wiring = self.device, self.wiring
        if device.label(wiring.breaker) != "open":
            self._currents = [abs(amount(device, pole.current)) for pole in wiring.poles]
            if not device.flag(wiring.trip):
                self._tripped_at = None
            elif self._tripped_at is None:
                self._tripped_at = device.clock.now()
        elif self._currents is not None:
            self._add(wiring.operations, 1)
            for pole, amps in zip(wiring.poles, self._currents, strict=True):
                self._add(pole.sum_i, amps)
                self._add(pole.sum_i_squared, amps**2)
            if self._tripped_at is not None:
                self._keep(wiring.clearing_ms, round(1000 * (device.clock.now() - self._tripped_at)))
            self._currents = self._tripped_at = None

    def _add(self, total: Point, more: float) -> None:
        self._keep(total, amount(self.device, total) + more)

    def _keep(self, point: Point, value: float) -> None:
        """A counter stops at the end of its range."""
        data = point.format.encode(nearest_allowed(self.device, point, value))
        self.device.put(point, data, store=point.stored)

    def _total(self, pole: Pole) -> tuple[Point, float]:
        """The total that is reported, and its value at 100 %, which is 0 while duty is off."""
        kind, maximum = self.device.label(self.wiring.duty_type), amount(self.device, self.wiring.maximum_duty)
        if kind == "sum_i_squared":
            return pole.sum_i_squared, maximum**2
        return pole.sum_i, maximum if kind == "sum_i" else 0

    def _preset(self, write: Write) -> None:
        if wanted := self._checked_total(write):
            self._keep(*wanted)

    def _checked_total(self, write: Write) -> tuple[Point, float] | None:
        """The total that gives this duty, and the value that it needs. None while duty is off."""
        total, full = self._total(next(pole for pole in self.wiring.poles if pole.duty is write.point))
        percent = float(write.value)
        if not 0 <= percent < math.inf:
            raise Refusal(Code.ILLEGAL_VALUE, "out-of-range", "a duty must be a percentage from 0")
        if full:
            return total, bounded(percent) / 100 * full
        if percent:
            reason = f"duty is off; first set {self.wiring.duty_type.name} and {self.wiring.maximum_duty.name}"
            raise Refusal(Code.ILLEGAL_VALUE, "out-of-range", reason)
        return None

    def _show(self) -> None:
        device, wiring = self.device, self.wiring
        for pole in wiring.poles:
            total, full = self._total(pole)
            percent = 100 * amount(device, total) / full if full else 0
            device.put(pole.duty, pole.duty.format.encode(nearest_allowed(device, pole.duty, percent)))
        measured = {
            "percent_duty": max((amount(device, pole.duty) for pole in wiring.poles), default=0),
            "operations": amount(device, wiring.operations),
            "clearing_time": amount(device, wiring.clearing_ms),
        }
        for each in wiring.alarms:
            device.put(each.alarm, 0 < amount(device, each.limit) <= measured.get(device.label(each.mode), 0))
