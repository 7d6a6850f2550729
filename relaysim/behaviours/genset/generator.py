"""A regulated generator's metering, worked out from its speed and its load, or taken from a network model."""

import math
from functools import cached_property

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import ALWAYS, NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, NumberPoint
from relaysim.behaviours.quantities import Quantity, amount, drive, points_among, ratio
from relaysim.behaviours.starting import needed_at_start
from relaysim.profile.point import PointOrBit

# The regulator holds rated voltage down to this fraction of rated speed.
_KNEE = 0.9
_STABLE_BAND = 0.1
# Fractions of rated voltage: a-b, b-c and c-a; then a-n, b-n and c-n.
_THREE_PHASE = ((1.0, 1.0, 1.0), (1 / math.sqrt(3),) * 3)
_SINGLE_PHASE = ((1.0, 0.0, 0.0), (0.5, 0.5, 0.0))

_Phases = tuple[DrivenQuantity | None, DrivenQuantity | None, DrivenQuantity | None]
_Given = tuple[Quantity, Quantity, Quantity]
_UNMETERED = (None, None, None)


class Network(Wiring):
    """What a model of the network outside has worked out for the generator's terminals."""

    when: When
    kw: Quantity
    kvar: Quantity
    line_volts: _Given
    phase_volts: _Given
    currents: _Given


class GeneratorWiring(Wiring):
    """The generator's speed, ratings and load, and the points that meter it."""

    speed: NumberPoint
    rated_speed: Quantity
    rated_frequency: Quantity
    rated_volts: Quantity
    rated_power: Quantity
    load: Quantity
    load_power_factor: Quantity = 1
    voltage_bias: Quantity = 0
    connected: When = ALWAYS
    single_phase: When = NEVER
    network: Network | None = None
    frequency: DrivenQuantity | None = None
    exact_frequency: DrivenQuantity | None = None
    regulated_volts: DrivenQuantity | None = None
    average_volts: DrivenQuantity | None = None
    line_volts: _Phases = _UNMETERED
    phase_volts: _Phases = _UNMETERED
    currents: _Phases = _UNMETERED
    phase_kw: _Phases = _UNMETERED
    signed_phase_kw: _Phases = _UNMETERED
    phase_kva: _Phases = _UNMETERED
    kw: DrivenQuantity | None = None
    signed_kw: DrivenQuantity | None = None
    kvar: DrivenQuantity | None = None
    kva: DrivenQuantity | None = None
    power_factor: DrivenQuantity | None = None
    signed_power_factor: DrivenQuantity | None = None
    load_percent: DrivenQuantity | None = None
    demand_percent: DrivenQuantity | None = None
    stable: DrivenFlag | None = None

    @cached_property
    def depends_on(self) -> list[PointOrBit]:
        ratings = (self.rated_speed, self.rated_frequency, self.rated_volts, self.rated_power)
        # When the bench forces one of these, what is worked out from it must follow.
        metered = (self.frequency, self.kw, self.kva, self.power_factor, *self.phase_kw)
        inputs = [self.speed, self.load, self.load_power_factor, self.voltage_bias, *self.line_volts, *self.phase_volts]
        conditions = [*self.connected.targets, *self.single_phase.targets]
        if given := self.network:
            inputs += [given.kw, given.kvar, *given.line_volts, *given.phase_volts, *given.currents]
            conditions += given.when.targets
        return [*points_among(*inputs, *ratings, *metered), *conditions]


class Generator(Behaviour[GeneratorWiring]):
    """Meters the generator: its frequency, volts, amps and power."""

    def attach(self) -> None:
        self.device.hooks.on_change(self.wiring.depends_on, self._update)
        self._starting = needed_at_start(
            self.wiring, self.device, [self.wiring], lambda wiring, spare: Generator(spare, wiring)._update()
        )

    def start(self) -> None:
        if self._starting:
            self._update()

    def _update(self) -> None:
        device, wiring = self.device, self.wiring
        speed = ratio(device, wiring.speed, wiring.rated_speed)
        level = min(speed / _KNEE, 1.0)
        frequency = drive(device, wiring.frequency, speed * amount(device, wiring.rated_frequency))
        drive(device, wiring.exact_frequency, frequency)
        if wiring.stable:
            device.put(wiring.stable, int(abs(speed - 1) <= _STABLE_BAND))
        setting = amount(device, wiring.rated_volts) * (1 + amount(device, wiring.voltage_bias) / 100)
        volts = drive(device, wiring.regulated_volts, level * setting)

        network = wiring.network if wiring.network and wiring.network.when.holds(device) else None
        # The load is an impedance, so it takes less as the voltage falls. `demand` is what it takes at full voltage.
        if network:
            kw, kvar = amount(device, network.kw), amount(device, network.kvar)
            demand = ratio(device, kw, level**2)
            kw, kva = self._show_power(kw, math.hypot(kw, kvar), leading=kvar < 0)
        else:
            demand = amount(device, wiring.load) if wiring.connected.holds(device) else 0.0
            kw, power_factor = demand * level**2, amount(device, wiring.load_power_factor)
            kw, kva = self._show_power(kw, None, leading=power_factor < 0)
        drive(device, wiring.demand_percent, 100 * ratio(device, demand, wiring.rated_power))
        self._show_phases(network, volts, kw, kva)

    def _show_power(self, kw: float, kva: float | None, *, leading: bool) -> tuple[float, float]:
        """Returns the kW and kVA to go on with. Without `kva`, the load's power factor gives it."""
        device, wiring = self.device, self.wiring
        kw = drive(device, wiring.kw, kw)
        if kva is None:
            factor = abs(amount(device, wiring.load_power_factor)) if kw else 1.0
            factor = drive(device, wiring.power_factor, factor)
            kva = ratio(device, abs(kw), factor)
        else:
            factor = drive(device, wiring.power_factor, min(abs(kw) / kva, 1) if kva else 1.0)
        kva = drive(device, wiring.kva, kva)
        sign = -1 if leading and factor < 1 else 1
        drive(device, wiring.signed_kw, kw)
        drive(device, wiring.signed_power_factor, sign * factor)
        drive(device, wiring.kvar, sign * math.sqrt(max(kva**2 - kw**2, 0)))
        drive(device, wiring.load_percent, 100 * ratio(device, kw, wiring.rated_power))
        return kw, kva

    def _show_phases(self, network: Network | None, volts: float, kw: float, kva: float) -> None:
        device, wiring = self.device, self.wiring
        between_lines, to_neutral = _SINGLE_PHASE if wiring.single_phase.holds(device) else _THREE_PHASE
        total = 0.0
        for phase in range(3):
            share = to_neutral[phase] / sum(to_neutral)
            line = amount(device, network.line_volts[phase]) if network else volts * between_lines[phase]
            total += drive(device, wiring.line_volts[phase], line) * between_lines[phase]
            neutral = amount(device, network.phase_volts[phase]) if network else volts * to_neutral[phase]
            neutral = drive(device, wiring.phase_volts[phase], neutral)
            amps = amount(device, network.currents[phase]) if network else ratio(device, 1000 * kva * share, neutral)
            drive(device, wiring.currents[phase], amps)
            drive(device, wiring.phase_kva[phase], neutral * amps / 1000 if network else kva * share)
            drive(device, wiring.signed_phase_kw[phase], drive(device, wiring.phase_kw[phase], kw * share))
        drive(device, wiring.average_volts, total / sum(between_lines))
