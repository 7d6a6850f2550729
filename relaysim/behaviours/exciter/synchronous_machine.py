"""A generator under an excitation regulator. Field and load are first-order lags; the rest follows from them."""

import dataclasses
import math
from functools import partial
from typing import cast

from relaysim.behaviours import Behaviour, Code, Refusal, Write
from relaysim.behaviours.exciter.excitation import Circuit, Limiter, Mode, Regulator, Terminals
from relaysim.behaviours.exciter.machine_wiring import MachineWiring, Network
from relaysim.behaviours.quantities import bounded
from relaysim.profile.limits import why_refused
from relaysim.profile.point import Point

_TICK_SECONDS = 0.1
# Per unit, as are the next three.
_SETTLED = 1e-3
_LIVE_BUS = 0.5
_SYNCHRONISE_AT = 0.9
_LEAST_VOLTAGE_FOR_FREQUENCY = 0.05


class SynchronousMachine(Behaviour[MachineWiring]):
    """Moves the machine toward what its regulator asks for, and shows it on the meters."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._running = self._on_line = False
        self._field = self._field_demand = 0.0
        self._power = self._power_demand = 0j
        self._limiter: Limiter | None = None
        self._since = self.device.clock.now()
        self._tick = self.device.timer(self._step)
        hooks.on_change(wiring.inputs(), self._react)
        for meter, point, rating in (
            (wiring.meters.real_power, wiring.real_power, None),
            (wiring.meters.bus_voltage, wiring.bus_voltage, wiring.rated.voltage),
            (wiring.meters.bus_frequency, wiring.bus_frequency, wiring.rated.frequency),
        ):
            hooks.on_set(meter, partial(self._set_input, point, rating), partial(self._checked_input, point, rating))

    def start(self) -> None:
        self._react()
        self._running = True

    def _set_input(self, point: Point, rating: Point | None, write: Write) -> None:
        """A meter that only shows an input stands for that input."""
        if self._network():
            self.device.put(write.point, write.data)
        else:
            self.device.put(point, self._checked_input(point, rating, write))

    def _checked_input(self, point: Point, rating: Point | None, write: Write) -> float:
        value = float(write.value) * (100 / self._rating(rating) if rating else 1)
        now = self.device.resolve(point)
        if not self._network() and why_refused(now, raw := now.to_raw(value)):
            reason = f"that makes {point.name} {now.show(raw)}, and it takes {now.show_limits()}"
            raise Refusal(Code.ILLEGAL_VALUE, "out-of-range", reason)
        return value

    def _react(self) -> None:
        self._advance()
        if self._running and self._network():
            self._follow_network()
            return
        on_line = self._may_be_on_line() and (self._on_line or not self._running)
        if self._on_line and not on_line:
            self._power = 0j
        self._on_line = on_line
        self._plan()
        if not self._running:
            # The first poll finds the machine already at rest on its starting values.
            self._field, self._power = self._field_demand, self._power_demand
        self._step()

    def _follow_network(self) -> None:
        """The network switches and loads the machine at once, and the voltage goes on from where it was."""
        volts = self._circuit(self._power).terminals(self._field).voltage
        was_on_line, self._on_line, before = self._on_line, self._may_be_on_line(), self._power
        self._plan()
        if not self._on_line and (was_on_line or before != self._power_demand):
            self._power = self._power_demand
            per_field = self._circuit(self._power).terminals(1).voltage
            ceiling = self.wiring.ceiling_field_current / self.wiring.no_load_field_current
            self._field = min(volts / per_field, ceiling) if per_field else self._field
        self._step()

    def _network(self) -> Network | None:
        network = self.wiring.network
        return network if network and network.when.holds(self.device) else None

    def _step(self) -> None:
        self._advance()
        if not self._on_line and self._may_be_on_line() and self._field >= _SYNCHRONISE_AT * self._bus_voltage():
            self._on_line = True
            self._plan()
        self._show()
        if (self._field, self._power) == (self._field_demand, self._power_demand):
            self._tick.cancel()
        elif not self._tick.running:
            self._tick.start(_TICK_SECONDS)

    def _advance(self) -> None:
        now = self.device.clock.now()
        left = math.exp((self._since - now) / self.wiring.time_constant)
        self._since = now
        field_gap, power_gap = (self._field - self._field_demand) * left, (self._power - self._power_demand) * left
        if max(abs(field_gap), abs(power_gap)) < _SETTLED:
            field_gap = power_gap = 0
        self._field, self._power = self._field_demand + field_gap, self._power_demand + power_gap

    def _plan(self) -> None:
        """Work out where the present inputs lead."""
        wiring = self.wiring
        if self._on_line:
            load = complex(self._signed(wiring.real_power))
        elif wiring.own_load:
            load = complex(self._input(wiring.own_load.real_power), self._signed(wiring.own_load.reactive_power))
        else:
            load = 0j
        self._power_demand = load / self._rating(wiring.rated.power)
        if wiring.started.holds(self.device):
            self._field_demand, self._limiter = self._regulator().demand(self._circuit(self._power_demand))
        else:
            self._field_demand, self._limiter = 0, None

    def _regulator(self) -> Regulator:
        wiring, base = self.wiring, self.wiring.no_load_field_current
        mode = cast(Mode, self.device.label(wiring.mode) or "avr")
        setpoint = self._signed(wiring.setpoint) / {"fcr": base, "pf": 1}.get(mode, 100)
        if mode == "avr" and not self._on_line and (network := self._network()):
            setpoint *= 1 + self._signed(network.voltage_bias) / 100
        limits = {
            name: self._input(limiter.limit) / (base if name == "oel" else 100)
            for name, limiter in wiring.limiters.items()
            if limiter.when.holds(self.device)
        }
        return Regulator(mode, setpoint, self._droop(), wiring.ceiling_field_current / base, limits)

    def _circuit(self, power: complex) -> Circuit:
        bus = max(self._bus_voltage(), _LIVE_BUS) if self._on_line else None
        return Circuit(self.wiring.reactance, self.wiring.line_reactance, bus, power, self._speed())

    def _speed(self) -> float:
        return self._input(self.wiring.speed) / 100 if self.wiring.speed else 1

    def _may_be_on_line(self) -> bool:
        live = self._bus_voltage() >= _LIVE_BUS and self._input(self.wiring.bus_frequency) > 0
        return live and self.wiring.started.holds(self.device) and self.wiring.paralleled.holds(self.device)

    def _bus_voltage(self) -> float:
        return self._input(self.wiring.bus_voltage) / 100

    def _droop(self) -> float:
        droop = self.wiring.droop
        return self._input(droop.percent) / 100 if droop and droop.when.holds(self.device) else 0

    def _input(self, point: Point, least: float = 0) -> float:
        """A float without a range may hold NaN or infinity, on which the machine would never settle."""
        value = self.device.number(point)
        return max(bounded(value) if math.isfinite(value) else 0, least)

    def _signed(self, point: Point) -> float:
        return self._input(point, least=-math.inf)

    def _rating(self, point: Point) -> float:
        return self._input(point, least=1e-6)

    def _show(self) -> None:
        device, wiring = self.device, self.wiring
        terminals = self._circuit(self._power).terminals(self._field)
        output = self._field_demand * wiring.no_load_field_current / wiring.ceiling_field_current
        for points, value in self._readings(terminals, output):
            for point in points:
                device.put(point, value)
        loop = self._limiter or device.label(wiring.mode)
        for point, loops in wiring.loop_outputs.items():
            device.put(point, output if loop in loops else 0)
        flags = [(limiter.flag, name == self._limiter) for name, limiter in wiring.limiters.items()]
        for flag, state in (*flags, (wiring.on_line, self._on_line), (wiring.loss_of_field, terminals.slipping)):
            if flag:
                device.put(flag, int(state))

    def _readings(self, terminals: Terminals, output: float) -> list[tuple[tuple[Point, ...], float]]:
        wiring, meters, rated = self.wiring, self.wiring.meters, self.wiring.rated
        volts, kva, hertz = self._rating(rated.voltage), self._rating(rated.power), self._rating(rated.frequency)
        amps = 1000 * kva / (math.sqrt(3) * volts)
        field_ohms = self._rating(rated.field_voltage) / wiring.rated_field_current
        bus_hertz = hertz * self._input(wiring.bus_frequency) / 100
        own_hertz = hertz * self._speed() if terminals.voltage >= _LEAST_VOLTAGE_FOR_FREQUENCY else 0
        # What the search for the field leaves over would show as a few millionths of a kvar.
        power = complex(round(terminals.power.real, 7), round(terminals.power.imag, 7)) + 0j
        terminals = dataclasses.replace(terminals, power=power)
        own = [
            (meters.sensed_voltage, 100 * terminals.sensed(self._droop())),
            (meters.rated_current, amps),
            (meters.field_voltage, self._field_demand * wiring.no_load_field_current * field_ohms),
            (meters.field_current, self._field * wiring.no_load_field_current),
            (meters.output, output),
        ]
        if network := self._network():
            return [
                *own,
                ((network.voltage,), volts * terminals.voltage),
                ((network.reactive_power,), kva * power.imag),
            ]
        return [
            *own,
            (meters.voltage, volts * terminals.voltage),
            (meters.current, amps * terminals.current),
            (meters.apparent_power, kva * abs(power)),
            (meters.real_power, kva * power.real),
            (meters.reactive_power, kva * power.imag),
            (meters.power_factor, terminals.power_factor),
            (meters.phase_angle, terminals.angle),
            (meters.frequency, bus_hertz if self._on_line else own_hertz),
            (meters.bus_voltage, volts * self._bus_voltage()),
            (meters.bus_frequency, bus_hertz if self._bus_voltage() >= _LEAST_VOLTAGE_FOR_FREQUENCY else 0),
        ]
