"""The steady state of a round-rotor generator and its regulator, all in per unit.

The field is 1 where it gives rated voltage at no load. There is no saturation and no loss.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Mode = Literal["avr", "fcr", "pf", "var"]
Limiter = Literal["oel", "uel", "scl"]

# Enough to pass the precision of a 32-bit float.
_BISECTIONS = 32


@dataclass(frozen=True)
class Terminals:
    """What can be measured at the generator's terminals."""

    voltage: float
    # Real and reactive; the reactive part is positive when lagging.
    power: complex = 0j
    slipping: bool = False

    @property
    def current(self) -> float:
        return abs(self.power) / self.voltage if self.voltage else 0

    @property
    def power_factor(self) -> float:
        """Negative when leading, and 1 with no current."""
        if abs(self.power) < 1e-6:
            return 1
        factor = abs(self.power.real) / abs(self.power)
        return -factor if self.power.imag < -1e-6 else factor

    @property
    def angle(self) -> float:
        """Degrees by which the current lags the voltage."""
        return math.degrees(cmath.phase(self.power)) if abs(self.power) >= 1e-6 else 0

    def sensed(self, droop: float) -> float:
        return self.voltage + droop * self.power.imag


@dataclass(frozen=True)
class Circuit:
    """The machine's reactance and the line's, in series to a stiff bus.

    Off line, `bus` is None and the machine feeds only its own load, which draws `power` at rated voltage.
    """

    machine: float
    line: float
    bus: float | None
    power: complex
    speed: float = 1

    def terminals(self, field: float) -> Terminals:
        if self.bus is None:
            # The floor keeps the voltage finite when a capacitive load resonates with the machine.
            volts = field * self.speed / max(abs(1 + 1j * self.machine * self.power.conjugate()), 0.1)
            return Terminals(volts, self.power * volts**2)
        across = self._across(self.bus)
        # A field too weak for the load passes what it can, at the pull-out angle.
        emf = complex(math.sqrt(max(field**2 - across**2, 0)), min(max(across, -field), field))
        current = (emf - self.bus) / complex(0, self.machine + self.line)
        voltage = self.bus + current * complex(0, self.line)
        return Terminals(abs(voltage), voltage * current.conjugate(), slipping=field < abs(across))

    def field_of_least_current(self) -> float:
        return math.hypot(self.bus, self._across(self.bus)) if self.bus else 0

    def _across(self, bus: float) -> float:
        """The part of the internal voltage at right angles to the bus, which carries the real power."""
        return self.power.real * (self.machine + self.line) / bus


@dataclass(frozen=True)
class Regulator:
    """The regulator's mode, setpoint and limiters."""

    mode: Mode
    setpoint: float
    droop: float
    ceiling: float
    # The limiters that are on: most field, most reactive power absorbed, most stator current.
    limits: dict[Limiter, float]

    def demand(self, circuit: Circuit) -> tuple[float, Limiter | None]:
        """The field at which the machine comes to rest, and the limiter that holds it there."""
        if self.mode == "fcr":
            return min(max(self.setpoint, 0), self.ceiling), None
        if self.mode == "avr" and self.setpoint <= 0:
            return 0, None
        field = _solve(circuit, lambda at: self._error(circuit, at), 0, self.ceiling)
        acting: Limiter | None = None
        limits = self.limits
        if "scl" in limits and circuit.terminals(field).current > limits["scl"]:
            least = min(circuit.field_of_least_current(), self.ceiling)
            field, acting = _solve(circuit, lambda at: at.current - limits["scl"], least, field), "scl"
        if "uel" in limits and circuit.bus and circuit.terminals(field).power.imag < -limits["uel"]:
            field, acting = _solve(circuit, lambda at: at.power.imag + limits["uel"], field, self.ceiling), "uel"
        if "oel" in limits and field > limits["oel"]:
            field, acting = limits["oel"], "oel"
        return field, acting

    def _error(self, circuit: Circuit, at: Terminals) -> float:
        """Rises with the field, and is 0 where the setpoint is met."""
        if self.mode == "avr":
            return at.sensed(self.droop) - self.setpoint
        if circuit.bus is None:
            # There are no vars to regulate off line.
            return at.voltage - 1
        if self.mode == "var":
            return at.power.imag - self.setpoint
        angle = math.copysign(math.acos(min(abs(self.setpoint), 1)), self.setpoint)
        return at.power.imag - abs(circuit.power.real) * math.tan(angle)


def _solve(circuit: Circuit, error: Callable[[Terminals], float], under: float, over: float) -> float:
    """The field between these two at which `error` passes from below 0 to above, or the nearer end."""
    for _ in range(_BISECTIONS):
        middle = (under + over) / 2
        if error(circuit.terminals(middle)) < 0:
            under = middle
        else:
            over = middle
    return over
