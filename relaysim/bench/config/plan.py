"""A bench as it should be: checked, with its profiles loaded, but nothing running."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from relaysim.behaviours.device_type import DeviceType
from relaysim.bench.config.schema import LogSpec
from relaysim.bench.stimulus.faults import FaultSpec
from relaysim.bench.stimulus.links import LinkPlan
from relaysim.bench.stimulus.signals import Signal
from relaysim.device.device import DeviceLine
from relaysim.errors import Place, Problem
from relaysim.modbus.pdu import MAX_UNIT
from relaysim.profile.formats import Raw
from relaysim.profile.point import PointOrBit, point_of
from relaysim.transport.settings import Address, PortSettings

if TYPE_CHECKING:
    from relaysim.plant.roles import Role
    from relaysim.plant.running import PlantPlan


@dataclass(frozen=True)
class StartingValue:
    """A value or signal that a file gives to a point, and where it does so."""

    target: PointOrBit
    value: Raw | Signal
    place: Place


@dataclass(frozen=True)
class DevicePlan:
    """A device as the bench file describes it, whichever ports it is on."""

    name: str
    device_type: DeviceType
    # The name of the port that the device's own port settings describe: its first serial one.
    primary_port: str
    line: DeviceLine
    values: Sequence[StartingValue] = ()
    faults: Sequence[FaultSpec] = ()
    links: Sequence[LinkPlan] = ()
    # Its part in the plant.
    role: "Role | None" = None

    def same_device(self, other: "DevicePlan") -> bool:
        """Whether a reload may keep the running device. Where it is plugged in does not matter."""
        return self._identity() == other._identity()

    def same_settings(self, other: "DevicePlan") -> bool:
        """Whether a device that a reload keeps has nothing to take from the other plan."""
        return (self.primary_port, self.line, list(self.faults)) == (other.primary_port, other.line, list(other.faults))

    def clashes_with_plant(self) -> Iterator[Problem]:
        """The file's values and formulas for points that the plant drives."""
        if self.role:
            given = [(each.target, each.place) for each in self.values[len(self.role.starting_values()) :]]
            linked = [(each.calculation.target, each.calculation.place) for each in self.links]
            for target, place in (*given, *linked):
                if target and point_of(target) in self.role.driven:
                    fix = "remove it here, and give the plant a load or a fault instead"
                    yield Problem(place, f"{target.name}: the plant drives this point; {fix}")

    def _identity(self) -> object:
        values = [(v.target.name, v.value.spec if isinstance(v.value, Signal) else repr(v.value)) for v in self.values]
        role = self.role and (self.role.kind, self.role.place, self.role.mains_feeder)
        return self.device_type.profile.digest, values, [link.identity for link in self.links], role


@dataclass(frozen=True)
class BusDevicePlan:
    """A device on a port."""

    device: str
    unit: int
    response_delay_ms: float
    # It answers every unit id that no other device on the port has.
    any_unit: bool = False

    @property
    def is_serial_address(self) -> bool:
        """Whether the unit id is one that the device's own address setting could hold."""
        return not self.any_unit and 1 <= self.unit <= MAX_UNIT


@dataclass(frozen=True)
class PortPlan:
    """A port's settings and the devices on it."""

    settings: PortSettings
    bus_devices: Sequence[BusDevicePlan]


@dataclass(frozen=True)
class BenchPlan:
    """Everything that a bench file asks for."""

    ports: Sequence[PortPlan]
    devices: Mapping[str, DevicePlan]
    log: LogSpec
    state_dir: Path | None = None
    time_scale: float = 1
    control: Path | None = None
    http: Address | None = None
    http_token: str | None = None
    notes: Sequence[Problem] = ()
    # The real path of the bench file, if there is one.
    file: Path | None = None
    plant: "PlantPlan | None" = None
