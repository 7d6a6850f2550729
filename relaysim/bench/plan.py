"""A bench as it should be: checked, with its profiles loaded, but nothing running."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from relaysim.behaviours.blueprint import Blueprint
from relaysim.bench.faults import FaultSpec
from relaysim.bench.schema import LogSpec
from relaysim.bench.signals import Signal
from relaysim.device.device import DeviceLine
from relaysim.errors import Place, Problem
from relaysim.profile.formats import Raw
from relaysim.profile.point import Target
from relaysim.transport.settings import Address, PortSettings


@dataclass(frozen=True)
class StartingValue:
    target: Target
    value: Raw | Signal
    place: Place


@dataclass(frozen=True)
class DevicePlan:
    name: str
    blueprint: Blueprint
    # The endpoint of the port that the device's own port settings describe: its first serial one.
    home: str
    line: DeviceLine
    values: Sequence[StartingValue] = ()
    faults: Sequence[FaultSpec] = ()

    def same_device(self, other: "DevicePlan") -> bool:
        """Whether a reload may keep the running device. Where it is plugged in does not matter."""
        return self._identity() == other._identity()

    def _identity(self) -> object:
        values = [(v.target.name, v.value.spec if isinstance(v.value, Signal) else repr(v.value)) for v in self.values]
        return self.blueprint.profile.digest, values


@dataclass(frozen=True)
class Seat:
    """A device on a port."""

    device: str
    unit: int
    response_delay_ms: float


@dataclass(frozen=True)
class PortPlan:
    settings: PortSettings
    seats: Sequence[Seat]


@dataclass(frozen=True)
class BenchPlan:
    ports: Sequence[PortPlan]
    devices: Mapping[str, DevicePlan]
    log: LogSpec
    state_dir: Path | None = None
    time_scale: float = 1
    control: Path | None = None
    http: Address | None = None
    http_token: str | None = None
    notes: Sequence[Problem] = ()
