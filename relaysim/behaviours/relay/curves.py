"""Inverse-time curves, and the timer that integrates along one as the current changes."""

import math
from typing import NamedTuple

from relaysim.behaviours.quantities import Quantity
from relaysim.device.device import Device
from relaysim.device.hooks import Action

# No relay's exponent comes near this, and the power cannot overflow below it.
_STEEPEST = 20

# A curve as a profile gives it.
CurveConstants = tuple[Quantity, Quantity, Quantity, Quantity, Quantity, Quantity]


class Curve(NamedTuple):
    """The constants of one inverse-time curve."""

    a: float
    b: float
    c: float
    n: float
    k: float
    r: float

    def trip_time(self, dial: float, multiple: float) -> float:
        """Seconds to trip at this multiple of pickup, which is 1 or more."""
        rise, weight = math.pow(multiple, min(self.n, _STEEPEST)) - self.c, self.a * dial
        inverse = 0 if not weight else weight / rise if rise > 0 else math.inf
        return inverse + self.b * dial + self.k

    def reset_time(self, dial: float, multiple: float) -> float:
        """Seconds to run all the way back at this multiple of pickup, which is below 1."""
        return self.r * dial / (1 - multiple**2)


class Disc:
    """The travel of an induction disc, from 0 at rest to 1 at the trip. Only forward travel needs a timer."""

    def __init__(self, device: Device, on_arrival: Action) -> None:
        self._clock = device.clock
        self._on_arrival = on_arrival
        self._timer = device.timer(self._arrive)
        self._travel = self._speed = self._since = 0.0

    @property
    def arrived(self) -> bool:
        return self._travel >= 1

    @property
    def at_rest(self) -> bool:
        return not self._travel and self._speed <= 0

    def advance(self, full_seconds: float) -> None:
        self._settle()
        if full_seconds <= 0:
            self._travel = 1
        elif not self.arrived and math.isfinite(full_seconds):
            self._speed = 1 / full_seconds
            self._timer.start((1 - self._travel) * full_seconds)

    def reset(self, full_seconds: float) -> None:
        self._settle()
        if full_seconds <= 0:
            self._travel = 0
        else:
            self._speed = -1 / full_seconds

    def _settle(self) -> None:
        now = self._clock.now()
        self._travel = min(max(self._travel + self._speed * (now - self._since), 0), 1)
        self._speed, self._since = 0, now
        self._timer.cancel()

    def _arrive(self) -> None:
        self._travel, self._speed = 1, 0
        self._on_arrival()
