"""A regulated generator's metering, worked out from its speed and a balanced load."""

import math

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import ALWAYS, NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, NumberPoint
from relaysim.behaviours.quantities import Quantity, amount, drive, points_among, ratio

# The regulator holds rated voltage down to this fraction of rated speed.
_KNEE = 0.9
_STABLE_BAND = 0.1
# Fractions of rated voltage: a-b, b-c and c-a; then a-n, b-n and c-n.
_THREE_PHASE = ((1.0, 1.0, 1.0), (1 / math.sqrt(3),) * 3)
_SINGLE_PHASE = ((1.0, 0.0, 0.0), (0.5, 0.5, 0.0))

_Phases = tuple[DrivenQuantity | None, DrivenQuantity | None, DrivenQuantity | None]
_UNMETERED = (None, None, None)


class GeneratorWiring(Wiring):
    speed: NumberPoint
    rated_speed: Quantity
    rated_frequency: Quantity
    rated_volts: Quantity
    rated_power: Quantity
    load: Quantity
    load_power_factor: Quantity = 1
    connected: When = ALWAYS
    single_phase: When = NEVER
    frequency: DrivenQuantity | None = None
    line_volts: _Phases = _UNMETERED
    phase_volts: _Phases = _UNMETERED
    currents: _Phases = _UNMETERED
    phase_kw: _Phases = _UNMETERED
    phase_kva: _Phases = _UNMETERED
    kw: DrivenQuantity | None = None
    kva: DrivenQuantity | None = None
    power_factor: DrivenQuantity | None = None
    load_percent: DrivenQuantity | None = None
    stable: DrivenFlag | None = None


class Generator(Behaviour[GeneratorWiring]):
    def attach(self) -> None:
        wiring = self.wiring
        ratings = (wiring.rated_speed, wiring.rated_frequency, wiring.rated_volts, wiring.rated_power)
        # When the bench holds one of these, what is worked out from it must follow.
        holdable = (wiring.kw, wiring.kva, wiring.power_factor, *wiring.phase_volts)
        inputs = points_among(wiring.speed, wiring.load, wiring.load_power_factor, *ratings, *holdable)
        self.device.hooks.on_change([*inputs, *wiring.connected.targets, *wiring.single_phase.targets], self._update)

    def start(self) -> None:
        self._update()

    def _update(self) -> None:
        device, wiring = self.device, self.wiring
        speed = ratio(device, wiring.speed, wiring.rated_speed)
        level = min(speed / _KNEE, 1.0)
        drive(device, wiring.frequency, speed * amount(device, wiring.rated_frequency))
        if wiring.stable:
            device.put(wiring.stable, int(abs(speed - 1) <= _STABLE_BAND))

        load = amount(device, wiring.load) * level**2 if wiring.connected.holds(device) else 0.0
        kw = drive(device, wiring.kw, load)
        power_factor = drive(device, wiring.power_factor, amount(device, wiring.load_power_factor) if kw else 1.0)
        kva = drive(device, wiring.kva, kw / power_factor if power_factor else 0.0)
        drive(device, wiring.load_percent, 100 * ratio(device, kw, wiring.rated_power))
        self._show_phases(level * amount(device, wiring.rated_volts), kw, kva)

    def _show_phases(self, volts: float, kw: float, kva: float) -> None:
        device, wiring = self.device, self.wiring
        between_lines, to_neutral = _SINGLE_PHASE if wiring.single_phase.holds(device) else _THREE_PHASE
        for phase in range(3):
            share = to_neutral[phase] / sum(to_neutral)
            drive(device, wiring.line_volts[phase], volts * between_lines[phase])
            phase_volts = drive(device, wiring.phase_volts[phase], volts * to_neutral[phase])
            drive(device, wiring.phase_kw[phase], kw * share)
            drive(device, wiring.phase_kva[phase], kva * share)
            drive(device, wiring.currents[phase], ratio(device, 1000 * kva * share, phase_volts))
