"""The keys of a bench file's `plant` section. The docstrings under the fields are what editors show."""

import re
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from relaysim.errors import quote
from relaysim.files.fields import Flag, Number, Spec, Text, distinct_keys, parsed, to_text
from relaysim.files.scalars import to_key
from relaysim.profile.units import number_in

MOST_KW = 1_000_000
LEAST_POWER_FACTOR = 0.1
_MOST_OF_A_KIND = 2000


class VectorGroup(NamedTuple):
    """A transformer's two windings, each d, y or yn, and the steps of 30 degrees by which the lower voltage lags."""

    high: str
    low: str
    clock: int

    def __str__(self) -> str:
        return f"{self.high.upper()}{self.low}{self.clock}"


def _vector_group(written: object) -> VectorGroup:
    if match := re.fullmatch(r"(d|yn|y)(d|yn|y)([0-9]{1,2})", to_text(written).lower()):
        high, low, clock = match[1], match[2], int(match[3])
        if clock in ((0,) if high[0] == low[0] else (1, 5, 7, 11)):
            return VectorGroup(high, low, clock)
    fix = "write one such as Dyn1, Dyn11, YNd1 or YNyn0: like windings take 0, and unlike ones 1, 5, 7 or 11"
    raise ValueError(f"{quote(written)} is not a vector group that the model has; {fix}")


def _name(written: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,39}", to_key(written)):
        fix = "start with a letter, and use up to 40 letters, digits and underscores"
        raise ValueError(f"{quote(written)} cannot be part of a point's name; {fix}")
    return to_key(written)


def _power_factor(factor: float) -> float:
    if not LEAST_POWER_FACTOR <= abs(factor) <= 1:
        raise ValueError(f"{factor:g} is no power factor; give {LEAST_POWER_FACTOR} to 1, with a minus if it leads")
    return factor


def _in(unit: str) -> BeforeValidator:
    return BeforeValidator(partial(number_in, unit))


def _or_signal(value: object, check: Callable[[object], float]) -> object:
    """A mapping is a signal, which is read once the plant's points are known."""
    if isinstance(value, dict) and "formula" in map(to_key, value):
        raise ValueError("a formula cannot stand here; give a number, and the formula under the plant's `values`")
    return value if isinstance(value, dict) else check(value)


def _load_kw(written: object) -> float:
    if not 0 <= (kw := number_in("kW", written)) <= MOST_KW:
        raise ValueError(f"{kw:g} is out of range; give 0 to {MOST_KW}")
    return kw


_Name = Annotated[Text, AfterValidator(_name)]
_Ohms = Annotated[float, Field(ge=0, le=10_000), _in("ohm")]
_Percent = Annotated[float, Field(ge=0.1, le=100), _in("%")]
_Ratio = Annotated[Number, Field(ge=0.01, le=1000)]
_NUMBER_OR_SIGNAL = ("number", "string", "object")
_Named = (Field(max_length=_MOST_OF_A_KIND), BeforeValidator(distinct_keys))


class BusSpec(Spec):
    """A bus. Its voltage alone may stand for it."""

    volts: Annotated[float, Field(ge=100, le=1_000_000), _in("V")]
    """Rated, line to line."""

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return value if isinstance(value, dict) else {"volts": value}


class UtilitySpec(Spec):
    """The utility's supply."""

    bus: _Name
    fault_mva: Annotated[float, Field(ge=0.01, le=100_000), _in("MVA")]
    """The three-phase fault level at its bus."""
    x_r: _Ratio = 10
    z0_ratio: _Ratio = 1
    """Its zero-sequence impedance over its positive-sequence one."""


class GeneratorSpec(Spec):
    """A genset, which its controller's generator breaker joins to a bus."""

    bus: _Name
    kw: Annotated[float, Field(ge=1, le=MOST_KW), _in("kW")]
    """Its rating."""
    power_factor: Annotated[Number, Field(ge=0.5, le=1)] = 0.8
    """Its rated power factor."""
    controller: Text | None = None
    """The device that runs it; by default the one with the generator's name."""
    exciter: Text | None = None
    """The device that regulates its voltage."""
    reactance_percent: _Percent = 15
    """What limits its fault current, on its own kVA."""
    x_r: _Ratio = 15
    z0_ratio: _Ratio = 0.5
    grounded: Flag = True

    @property
    def kva(self) -> float:
        return self.kw / self.power_factor


class BranchSpec(Spec):
    """What joins two buses."""

    start: _Name = Field(alias="from")
    end: _Name = Field(alias="to")


class TransformerSpec(BranchSpec):
    """A transformer, whose ratio is that of its two buses."""

    kva: Annotated[float, Field(ge=1, le=10_000_000), _in("kVA")]
    impedance_percent: _Percent = 5.75
    x_r: _Ratio = 6
    connection: Annotated[VectorGroup, *parsed(_vector_group, "string")] = VectorGroup("d", "yn", 1)
    """The vector group, with the higher voltage first; by default Dyn1."""


class FeederSpec(BranchSpec):
    """A cable or a line, which may have a breaker at its `from` end."""

    relay: Text | None = None
    """The device that measures its current and works its breaker."""
    mains_breaker: Text | None = None
    """In place of `relay`: the generator whose controller works this breaker as its mains breaker."""
    r_ohms: _Ohms = 0
    """The resistance of one phase."""
    x_ohms: _Ohms = 0
    z0_ratio: _Ratio = 3


class LoadSpec(Spec):
    """A balanced load."""

    bus: _Name
    kw: Annotated[Any, *parsed(partial(_or_signal, check=_load_kw), *_NUMBER_OR_SIGNAL)]
    """A number or a signal."""
    power_factor: Annotated[
        Any, *parsed(partial(_or_signal, check=lambda each: _power_factor(number_in("", each))), *_NUMBER_OR_SIGNAL)
    ] = 0.9
    """A number or a signal. Below 0 is leading."""


class PlantSpec(Spec):
    """A radial three-phase network, and the places of the devices in it."""

    frequency: Annotated[float, Field(ge=10, le=400), _in("Hz")] = 60
    buses: Annotated[dict[_Name, Annotated[BusSpec, WithJsonSchema({"type": ["number", "string", "object"]})]], *_Named]
    """Each bus's name, and its rated volts from line to line."""
    utility: UtilitySpec | None = None
    generators: Annotated[dict[_Name, GeneratorSpec], *_Named] = Field(default_factory=dict)
    transformers: Annotated[dict[_Name, TransformerSpec], *_Named] = Field(default_factory=dict)
    feeders: Annotated[dict[_Name, FeederSpec], *_Named] = Field(default_factory=dict)
    loads: Annotated[dict[_Name, LoadSpec], *_Named] = Field(default_factory=dict)
    meters: dict[Text, _Name] = Field(default_factory=dict)
    """Devices, each with the name of the place that it measures."""
    values: dict[Text, Any] = Field(default_factory=dict)
    """Starting values, signals or formulas for the points of the device `plant`."""
