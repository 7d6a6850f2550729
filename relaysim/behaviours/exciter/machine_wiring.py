"""The wiring keys of `synchronous_machine`."""

from typing import Annotated, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from relaysim.behaviours.base import PointRef, Wiring
from relaysim.behaviours.conditions import ALWAYS, When
from relaysim.behaviours.exciter.excitation import Limiter, Mode
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, Positive, QuantityPoint
from relaysim.files.fields import as_list
from relaysim.profile.point import PointOrBit

_Meter = Annotated[tuple[DrivenQuantity, ...], BeforeValidator(as_list)]


class Ratings(Wiring):
    """The points that hold the machine's ratings."""

    power: QuantityPoint
    voltage: QuantityPoint
    frequency: QuantityPoint
    field_voltage: QuantityPoint


class OwnLoad(Wiring):
    """The load that the machine feeds alone while it is off the bus, in kW and kvar at rated voltage."""

    real_power: QuantityPoint
    reactive_power: QuantityPoint


class Network(Wiring):
    """While a model of the network outside drives the electrical meters: what the machine gives to that model."""

    when: When
    voltage: DrivenQuantity
    reactive_power: DrivenQuantity
    voltage_bias: QuantityPoint


class Droop(Wiring):
    """How far the voltage gives way to reactive load, and when."""

    percent: QuantityPoint
    when: When = ALWAYS


class LimiterWiring(Wiring):
    """One limiter: its limit, when it is on, and the flag that shows it acting."""

    limit: QuantityPoint
    when: When = ALWAYS
    flag: DrivenFlag | None = None


class Meters(Wiring):
    """The points that show each quantity."""

    voltage: _Meter = ()
    sensed_voltage: _Meter = ()
    current: _Meter = ()
    rated_current: _Meter = ()
    apparent_power: _Meter = ()
    real_power: _Meter = ()
    reactive_power: _Meter = ()
    power_factor: _Meter = ()
    phase_angle: _Meter = ()
    frequency: _Meter = ()
    bus_voltage: _Meter = ()
    bus_frequency: _Meter = ()
    field_voltage: _Meter = ()
    field_current: _Meter = ()
    output: _Meter = ()


class MachineWiring(Wiring):
    """The machine's inputs, constants and meters."""

    started: When
    paralleled: When = ALWAYS
    mode: PointRef
    setpoint: QuantityPoint
    real_power: QuantityPoint
    bus_voltage: QuantityPoint
    bus_frequency: QuantityPoint
    rated: Ratings
    speed: QuantityPoint | None = None
    own_load: OwnLoad | None = None
    network: Network | None = None
    droop: Droop | None = None
    limiters: dict[Limiter, LimiterWiring] = Field(default_factory=dict)

    no_load_field_current: Positive = 2
    rated_field_current: Positive = 5
    ceiling_field_current: Positive = 7.5
    reactance: Positive = 1.6
    line_reactance: Positive = 0.15
    time_constant: Positive = 0.5

    meters: Meters = Field(default_factory=Meters)
    loop_outputs: dict[DrivenQuantity, tuple[str, ...]] = Field(default_factory=dict)
    on_line: DrivenFlag | None = None
    loss_of_field: DrivenFlag | None = None

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        modes, loops = get_args(Mode), get_args(Mode) + get_args(Limiter)
        if not self.mode.values or not set(self.mode.values.values()) <= set(modes):
            raise ValueError(f"mode: label the `values` of {self.mode.name} from {', '.join(modes)}")
        for point, names in self.loop_outputs.items():
            if not set(names) <= set(loops):
                raise ValueError(f"loop_outputs: {point.name} names an unknown loop; choose from {', '.join(loops)}")
        return self

    def inputs(self) -> list[PointOrBit]:
        rated = self.rated
        targets: list[PointOrBit] = [self.mode, self.setpoint, self.real_power, self.bus_voltage, self.bus_frequency]
        targets += [rated.power, rated.voltage, rated.frequency, rated.field_voltage]
        targets += self.started.targets + self.paralleled.targets
        if self.speed:
            targets.append(self.speed)
        if self.own_load:
            targets += [self.own_load.real_power, self.own_load.reactive_power]
        if self.network:
            targets += [self.network.voltage_bias, *self.network.when.targets]
        if self.droop:
            targets += [self.droop.percent, *self.droop.when.targets]
        for limiter in self.limiters.values():
            targets += [limiter.limit, *limiter.when.targets]
        return targets
