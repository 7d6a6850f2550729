"""An engine controller's sequence: prestart, crank and rest, run, cool down, and shut down on an alarm."""

import math
from typing import Annotated

from pydantic import BeforeValidator

from relaysim.behaviours.base import Behaviour, DrivenPoint, Wiring
from relaysim.behaviours.conditions import ALWAYS, NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, NumberPoint, QuantityPoint, labelled
from relaysim.behaviours.quantities import Quantity, amount, nearest_allowed, ratio, seconds, unit_seconds
from relaysim.files.fields import as_list

_STATES = ("ready", "prestart", "cranking", "resting", "running", "cooling", "alarm")
# Cranks and rests that all took no time would never let the clock move on.
_SHORTEST_CRANK_SECONDS = 0.1


class EngineControlWiring(Wiring):
    """What starts and stops the engine, and the times of its sequence."""

    state: Annotated[DrivenPoint, labelled(*_STATES)]
    demand: When
    reset: When
    shutdown: When = NEVER
    speed: NumberPoint
    rated_speed: Quantity
    disconnect_percent: Quantity = 30
    prestart_time: Quantity = 0
    cycle_when: When = ALWAYS
    cycles: Quantity = 3
    cycle_time: Quantity = 5
    rest_time: Quantity = 5
    continuous_time: Quantity = 10
    cool_when: When = ALWAYS
    cool_time: Quantity = 0
    cool_time_left: Annotated[tuple[DrivenQuantity, ...], BeforeValidator(as_list)] = ()
    overcrank: DrivenFlag | None = None
    stalled: DrivenFlag | None = None
    starts: QuantityPoint | None = None


class EngineControl(Behaviour[EngineControlWiring]):
    """Steps through the states of a start and a stop."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._state = "ready"
        self._fault = ""
        self._cranks = 0
        self._ends_at = 0.0
        self._timer = self.device.timer(self._time_out)
        conditions = (wiring.demand, wiring.reset, wiring.shutdown, wiring.cool_when)
        hooks.on_change([wiring.speed, *(target for each in conditions for target in each.targets)], self._react)
        if wiring.cool_time_left:
            hooks.refresh(wiring.cool_time_left, self._count_down)

    def start(self) -> None:
        self.device.put(self.wiring.state, self._state)
        self._show_time_left()
        self._react()

    def _react(self) -> None:
        if self._fault and self.wiring.reset.holds(self.device):
            self._set_fault("")
        # Bounded, as a condition may be wired to the state itself.
        for _ in _STATES:
            if (state := self._next_state()) == self._state:
                break
            self._enter(state)

    def _next_state(self) -> str:
        device, wiring, state = self.device, self.wiring, self._state
        turning = state in ("running", "cooling")
        if turning and not amount(device, wiring.speed):
            self._set_fault("stalled")
        if self._fault or wiring.shutdown.holds(device):
            return "alarm"
        if not wiring.demand.holds(device):
            cools = state == "cooling" or (state == "running" and seconds(device, wiring.cool_time) > 0)
            return "cooling" if cools and wiring.cool_when.holds(device) else "ready"
        if state in ("ready", "alarm"):
            self._cranks = 0
            return "prestart" if seconds(device, wiring.prestart_time) else "cranking"
        return "running" if turning or (state == "cranking" and self._has_fired()) else state

    def _has_fired(self) -> bool:
        percent = 100 * ratio(self.device, self.wiring.speed, self.wiring.rated_speed)
        return percent > 0 and percent >= amount(self.device, self.wiring.disconnect_percent)

    def _time_out(self) -> None:
        device, wiring = self.device, self.wiring
        if self._state == "cooling":
            self._enter("ready")
        elif self._state != "cranking":
            self._enter("cranking")
        elif wiring.cycle_when.holds(device) and self._cranks < amount(device, wiring.cycles):
            self._enter("resting")
        else:
            self._set_fault("overcrank")
        self._react()

    def _enter(self, state: str) -> None:
        device, wiring = self.device, self.wiring
        if state == "cranking":
            self._cranks += 1
        elif state == "running" and self._state == "cranking" and wiring.starts:
            count = nearest_allowed(device, wiring.starts, amount(device, wiring.starts) + 1)
            device.put(wiring.starts, wiring.starts.to_value(count), store=wiring.starts.stored)
        self._state = state
        durations = {
            "prestart": wiring.prestart_time,
            "cranking": wiring.cycle_time if wiring.cycle_when.holds(device) else wiring.continuous_time,
            "resting": wiring.rest_time,
            "cooling": wiring.cool_time,
        }
        self._timer.cancel()
        if state in durations:
            duration = max(seconds(device, durations[state]), _SHORTEST_CRANK_SECONDS if state == "cranking" else 0)
            self._ends_at = device.clock.now() + duration
            self._timer.start(duration)
        device.put(wiring.state, state)
        self._show_time_left()
        device.announce("engine state changed", state=state, **({"cause": self._fault} if self._fault else {}))

    def _set_fault(self, fault: str) -> None:
        self._fault = fault
        for name, target in (("overcrank", self.wiring.overcrank), ("stalled", self.wiring.stalled)):
            if target:
                self.device.put(target, int(name == fault))

    def _count_down(self) -> None:
        if self._state == "cooling":
            self._show_time_left()

    def _show_time_left(self) -> None:
        for point in self.wiring.cool_time_left:
            left = self._ends_at - self.device.clock.now() if self._state == "cooling" else 0
            self.device.put(point, math.ceil(round(left / unit_seconds(point), 6)))
