"""The points through which a bench's plant drives and follows a device. Without a plant, they do nothing."""

from functools import cached_property
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from relaysim.behaviours.base import Behaviour, PointRef, Ref, Wiring
from relaysim.behaviours.conditions import When
from relaysim.behaviours.point_kinds import FlagRef, QuantityPoint
from relaysim.device.forcing import parse_value
from relaysim.errors import quote, suggest
from relaysim.files.fields import Scalar, Text, as_list
from relaysim.profile import limits
from relaysim.profile.point import Point
from relaysim.profile.units import conversion

# What the plant works out for any place, and what only for a generator, each with its unit.
AT_ANY_PLACE = {
    **dict.fromkeys(["volts", "volts_ab", "volts_bc", "volts_ca", "volts_an", "volts_bn", "volts_cn"], "V"),
    **dict.fromkeys(["amps", "amps_a", "amps_b", "amps_c", "residual_amps"], "A"),
    **dict.fromkeys(["angle_a", "angle_b", "angle_c", "power_angle", "power_factor", "connected"], ""),
    "frequency": "Hz",
    "kw": "kW",
    "kvar": "kvar",
    "kva": "kVA",
}
AT_A_GENERATOR = {
    "bus_volts": "V",
    "bus_frequency": "Hz",
    "mains_volts": "V",
    "mains_frequency": "Hz",
    "steady_kw": "kW",
    "own_load_kw": "kW",
    "own_load_kvar": "kvar",
    **dict.fromkeys(["steady_volts_percent", "speed_percent", "voltage_bias", "paralleled"], ""),
}
_UNITS = {
    "meters": AT_ANY_PLACE | AT_A_GENERATOR,
    "gives": {"volts": "V", "frequency": "Hz", "kvar": "kvar"},
    "ratings": {"volts": "V", "frequency": "Hz", "kw": "kW", "kva": "kVA"},
}
_Values = dict[Ref, Scalar]


class BreakerPoints(Wiring):
    """How a breaker's position is read, and the values that work it."""

    closed: When
    open: _Values = Field(default_factory=dict)
    close: _Values = Field(default_factory=dict)
    # The starting values of a controller that has no such breaker in the plant.
    absent: _Values = Field(default_factory=dict)


class PlantWiring(Wiring):
    """The keys of `plant`."""

    meters: dict[Text, Annotated[tuple[QuantityPoint, ...], BeforeValidator(as_list)]] = Field(default_factory=dict)
    gives: dict[Text, QuantityPoint] = Field(default_factory=dict)
    ratings: dict[Text, QuantityPoint] = Field(default_factory=dict)
    starts_with: _Values = Field(default_factory=dict)
    breaker: BreakerPoints | None = None
    mains_breaker: BreakerPoints | None = None
    utility_failed: FlagRef | None = None
    pickups: dict[Text, FlagRef] = Field(default_factory=dict)
    trips: dict[Text, FlagRef] = Field(default_factory=dict)
    alarms: dict[FlagRef, Text] = Field(default_factory=dict)
    states: dict[Text, PointRef] = Field(default_factory=dict)

    @cached_property
    def ratings_by_values(self) -> dict[object, dict[str, float]]:
        """The plant notes here which ratings a device has with each set of starting values."""
        return {}

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, units in _UNITS.items():
            for quantity, points in getattr(self, key).items():
                if quantity not in units:
                    raise ValueError(f"{key}: the plant has no quantity {quote(quantity)}; {suggest(quantity, units)}")
                for point in points if key == "meters" else [points]:
                    if not unit_factor(key, quantity, point):
                        fix = f"give it a unit such as {units[quantity]}, or none"
                        raise ValueError(f"{key}: {point.name} is in {point.unit}, which {quantity} is not; {fix}")
                    if key == "meters" and point.formula:
                        raise ValueError(f"meters: {point.name} has a formula; remove that, or name a point it reads")
        breakers = filter(None, (self.breaker, self.mains_breaker))
        for values in (self.starts_with, *(v for each in breakers for v in (each.open, each.close, each.absent))):
            for target, value in values.items():
                try:
                    parse_value(target, value, limits.default_raw)
                except ValueError as error:
                    raise ValueError(f"{target.name}: {error}") from None
        return self


def unit_factor(key: str, quantity: str, point: Point) -> float:
    """What takes a quantity under this key from the plant's unit to the point's, or 0 if nothing can."""
    unit = _UNITS[key][quantity]
    if not unit:
        return 100 if quantity == "power_factor" and point.unit == "%" else 1
    # Register lists write kVAr, KW or Vac as often as kvar, kW and V.
    spelt = point.unit.removesuffix("ac").removesuffix("AC").replace("K", "k")
    prefix = spelt[:1] if spelt[:1] in ("m", "k", "M") else ""
    base = unit.removeprefix("k")
    if spelt.removeprefix(prefix).lower() == base.lower():
        return conversion(unit, prefix + base) or 0
    return 0 if point.unit else 1


class PlantPoints(Behaviour[PlantWiring]):
    """Holds the wiring for `relaysim.plant`, which does the work."""
