"""Picks a regulator's active setpoint, and moves it by raise, lower and pre-position."""

from typing import Self

from pydantic import Field, model_validator

from relaysim.behaviours import Behaviour, DrivenPoint, Number, Text, Wiring
from relaysim.behaviours.conditions import ALWAYS, When
from relaysim.behaviours.exciter.setpoint import Setpoint
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, FlagRef, Positive
from relaysim.profile.formats import FloatFormat
from relaysim.profile.point import Point

_TICK_SECONDS = 0.1


class ModeSetpoint(Setpoint):
    """The setpoint of one control mode, and when that mode is active."""

    mode: Text
    when: When = ALWAYS
    traverse: Positive = 20
    pre_position: Number | None = None

    @property
    def step(self) -> float:
        low, high = self.limits
        least = 0 if isinstance(self.point.format, FloatFormat) else abs(self.point.scale)
        return max((high - low) * _TICK_SECONDS / self.traverse, least)


class SetpointAdjusterWiring(Wiring):
    """The setpoints, the inputs that move them, and the points that show the active one."""

    setpoints: tuple[ModeSetpoint, ...] = Field(min_length=1)
    raise_input: FlagRef
    lower_input: FlagRef
    pre_position_input: FlagRef | None = None
    active_mode: DrivenPoint
    active_setpoint: DrivenQuantity
    percent: DrivenQuantity | None = None
    at_lower_limit: DrivenFlag | None = None
    at_upper_limit: DrivenFlag | None = None
    at_pre_position: DrivenFlag | None = None

    @model_validator(mode="after")
    def _check_modes(self) -> Self:
        for setpoint in self.setpoints:
            self.active_mode.parse(setpoint.mode)
        return self


class SetpointAdjuster(Behaviour[SetpointAdjusterWiring]):
    """Moves the active setpoint while raise or lower is on, and shows where it stands."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._ramp = self.device.timer(self._update)
        self._moved: set[Point] = set()
        self._pre_positioned = False
        hooks.on_change([wiring.raise_input, wiring.lower_input], self._update)
        for setpoint in wiring.setpoints:
            hooks.on_change([setpoint.point, *setpoint.when.targets], self._update)
        if wiring.pre_position_input:
            hooks.on_change(wiring.pre_position_input, self._update)

    def start(self) -> None:
        self._update()

    def _update(self) -> None:
        setpoints = self.wiring.setpoints
        active = next((each for each in setpoints if each.when.holds(self.device)), setpoints[-1])
        self._pre_position(active)
        self._raise_or_lower(active)
        if not self._ramp.running:
            # Stored once it has come to rest, not at every step.
            while self._moved:
                point = self._moved.pop()
                self.device.put(point, self.device.get(point), store=point.stored)
        self._show(active)

    def _pre_position(self, active: ModeSetpoint) -> None:
        wanted = self.wiring.pre_position_input is not None and self.device.flag(self.wiring.pre_position_input)
        if wanted and not self._pre_positioned and active.pre_position is not None:
            self._move(active, active.position_of(active.pre_position))
        self._pre_positioned = wanted

    def _raise_or_lower(self, active: ModeSetpoint) -> None:
        direction = self.device.flag(self.wiring.raise_input) - self.device.flag(self.wiring.lower_input)
        position = active.position(self.device)
        if not direction or position == active.limits[direction > 0]:
            self._ramp.cancel()
        elif not self._ramp.running:
            # The first step comes at once, so that the shortest pulse has an effect.
            self._move(active, position + direction * active.step)
            self._ramp.start(_TICK_SECONDS)

    def _move(self, active: ModeSetpoint, position: float) -> None:
        # Rounded, or the error of a 32-bit float would add up from step to step.
        self.device.put(active.point, float(f"{active.value_at(active.clamp(position)):.7g}"))
        self._moved.add(active.point)

    def _show(self, active: ModeSetpoint) -> None:
        wiring, position, (low, high) = self.wiring, active.position(self.device), active.limits
        self.device.put(wiring.active_mode, active.mode)
        for target, value in (
            (wiring.active_setpoint, active.value_at(position)),
            (wiring.percent, 100 * (position - low) / (high - low)),
            (wiring.at_lower_limit, position == low),
            (wiring.at_upper_limit, position == high),
            (wiring.at_pre_position, self._pre_positioned and self.device.get(active.point) == active.pre_position),
        ):
            if target:
                self.device.put(target, float(value))
