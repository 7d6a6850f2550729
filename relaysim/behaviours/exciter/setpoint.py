"""A regulator's setpoint and the range over which it is adjusted."""

import math
from functools import cached_property
from typing import Self

from pydantic import model_validator

from relaysim.behaviours.base import Wiring
from relaysim.behaviours.point_kinds import Constant, QuantityPoint
from relaysim.device.device import Device
from relaysim.files.fields import Flag


class Setpoint(Wiring):
    """A setpoint and its range.

    It is moved by its position in the range. That is its value, except for a power factor, which must pass from
    leading to lagging through 1.
    """

    point: QuantityPoint
    range: tuple[Constant, Constant] | None = None
    power_factor: Flag = False

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if not (self.range or self.point.spans) or self.limits[0] == self.limits[1]:
            raise ValueError(f"{self.point.name} has no range to move in; give `range: [low, high]`")
        return self

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The lowest and highest position."""
        ends = self.range or [float(self.point.to_value(end)) for span in self.point.spans for end in span]
        positions = [self.position_of(end) for end in ends]
        return min(positions), max(positions)

    def position_of(self, value: float) -> float:
        return math.copysign(1, value) - value if self.power_factor else value

    def value_at(self, position: float) -> float:
        return (1 if position >= 0 else -1) - position if self.power_factor else position

    def clamp(self, position: float) -> float:
        low, high = self.limits
        return low if math.isnan(position) else min(max(position, low), high)

    def position(self, device: Device) -> float:
        """Within the limits, whatever the point holds."""
        return self.clamp(self.position_of(device.number(self.point)))
