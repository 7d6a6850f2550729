"""The balanced load flow of a radial network, in per unit.

Each pass folds the tree toward its root as Norton equivalents and then unfolds the voltages, which is exact for fixed
admittances. The passes only correct the loads' admittances until they take their power.
Long work is a generator that yields wherever the line may have its turn.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from relaysim.pacing import Steps
from relaysim.plant.network import UTILITY, Bus, Network, Source
from relaysim.plant.schema import GeneratorSpec

T = TypeVar("T")

# An admittance that stands for a solid connection.
SOLID = 1e7
# A source with less voltage than this feeds nothing.
LEAST_VOLTS = 0.05
# Between these voltages a load takes its set power. Beyond them it is an impedance, so there is always a solution.
_LOW, _HIGH = 0.8, 1.2
_TOLERANCE = 1e-6
_MOST_PASSES = 40


@dataclass(frozen=True)
class Supply:
    """What a source offers now."""

    volts: float = 0
    hertz: float = 0
    # What a generator gives beside the utility.
    base_load: float = 0
    # What its exciter makes it give while another source holds the voltage.
    reactive_power: float | None = None

    @property
    def is_live(self) -> bool:
        return self.volts >= LEAST_VOLTS and self.hertz > 0


@dataclass
class Conditions:
    """All that can change in a network, by the names of its parts."""

    # The feeders and sources whose breakers are open.
    open: set[str] = field(default_factory=set)
    supplies: dict[str, Supply] = field(default_factory=dict)
    loads: dict[str, complex] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    fault_ohms: float = 0

    def copy(self) -> "Conditions":
        return Conditions(set(self.open), dict(self.supplies), dict(self.loads), dict(self.faults), self.fault_ohms)


@dataclass
class LoadFlow:
    """The network without its faults. Only the buses that a source reaches are in it."""

    # In the network's order. A bus whose parent is missing from `parents` is the top of an island.
    buses: list[Bus] = field(default_factory=list)
    parents: dict[str, str] = field(default_factory=dict)
    # For each bus, the sources of its island. The first holds the voltage and the frequency.
    sources: dict[str, list[Source]] = field(default_factory=dict)
    volts: dict[str, complex] = field(default_factory=dict)
    # The current from each source, and into each bus from its parent.
    currents: dict[str, complex] = field(default_factory=dict)
    load_admittances: dict[str, complex] = field(default_factory=dict)


def chunks(items: Sequence[T], size: int = 32) -> Iterator[Sequence[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def solve_load_flow(network: Network, conditions: Conditions) -> Steps[LoadFlow]:
    flow = yield from _live_part(network, conditions)
    loads = [(name, load.bus) for name, load in network.spec.loads.items() if load.bus in flow.volts]
    for number in range(_MOST_PASSES):
        admittances: dict[str, complex] = defaultdict(complex)
        injections: dict[str, complex] = defaultdict(complex)
        for some in chunks(loads):
            for name, bus in some:
                level = min(max(abs(flow.volts[bus]), _LOW), _HIGH)
                flow.load_admittances[name] = conditions.loads[name].conjugate() / level**2
                admittances[bus] += flow.load_admittances[name]
            yield
        leaders, followers = [], {}
        for source in network.sources.values():
            bus = source.spec.bus
            island = flow.sources.get(bus, ())
            if island and island[0] is source:
                # A regulator holds a generator's terminals, while the utility's voltage is behind its impedance.
                admittance = 1 / source.impedance if source.name == UTILITY else SOLID
                leaders.append((source, admittance))
                admittances[bus] += admittance
                injections[bus] += admittance * conditions.supplies[source.name].volts
            elif source.name in flow.currents:
                followers[source.name] = _follower_current(source, flow, conditions)
                injections[bus] += followers[source.name]
                yield
        flow.currents |= followers
        moved = yield from _sweep(flow, admittances, injections)
        for source, admittance in leaders:
            current = admittance * (conditions.supplies[source.name].volts - flow.volts[source.spec.bus])
            moved = max(moved, abs(current - flow.currents[source.name]) / max(abs(current), 0.01))
            flow.currents[source.name] = current
        if moved < _TOLERANCE and number:
            break
    return flow


def _live_part(network: Network, conditions: Conditions) -> Steps[LoadFlow]:
    flow, buses = LoadFlow(), list(network.buses.values())
    islands: dict[str, list[Source]] = {}
    for some in chunks(buses, 128):
        for bus in some:
            if bus.branch and bus.branch.name not in conditions.open:
                flow.parents[bus.name] = bus.parent
            islands[bus.name] = islands[bus.parent] if bus.name in flow.parents else []
        yield
    for name, source in network.sources.items():
        if name not in conditions.open and conditions.supplies[name].is_live:
            islands[source.spec.bus].append(source)
            flow.currents[name] = 0j
    for some in chunks(buses, 128):
        for bus in some:
            if island := islands[bus.name]:
                flow.buses.append(bus)
                flow.sources[bus.name] = island
                flow.volts[bus.name] = conditions.supplies[island[0].name].volts
        yield
    return flow


def _follower_current(source: Source, flow: LoadFlow, conditions: Conditions) -> complex:
    """The current of a generator that runs in parallel with the source that holds the voltage."""
    spec, supply, island = source.spec, conditions.supplies[source.name], flow.sources[source.spec.bus]
    assert isinstance(spec, GeneratorSpec)
    if island[0].name == UTILITY:
        power = supply.base_load * complex(1, math.tan(math.acos(spec.power_factor)))
    else:
        # Generators on their own share the load by their ratings.
        total = sum(flow.volts[each.spec.bus] * flow.currents[each.name].conjugate() for each in island)
        power = total * spec.kw / sum(each.spec.kw for each in island if isinstance(each.spec, GeneratorSpec))
    if supply.reactive_power is not None:
        power = complex(power.real, supply.reactive_power)
    volts = flow.volts[spec.bus]
    return power.conjugate() * volts / max(abs(volts), _LOW) ** 2


def _sweep(flow: LoadFlow, admittances: dict[str, complex], injections: dict[str, complex]) -> Steps[float]:
    """Solve for these shunts and currents. Returns how far the voltages moved."""
    moved = 0.0
    for some in chunks(flow.buses[::-1]):
        for bus in some:
            if bus.branch and bus.name in flow.parents:
                divisor = 1 + bus.branch.impedance * admittances[bus.name]
                admittances[bus.parent] += admittances[bus.name] / divisor
                injections[bus.parent] += injections[bus.name] / divisor
        yield
    for some in chunks(flow.buses):
        for bus in some:
            admittance, injection = admittances[bus.name], injections[bus.name]
            if bus.branch and bus.name in flow.parents:
                impedance = bus.branch.impedance
                volts = (flow.volts[bus.parent] + impedance * injection) / (1 + impedance * admittance)
                flow.currents[bus.name] = admittance * volts - injection
            else:
                volts = injection / admittance
            moved = max(moved, abs(volts - flow.volts[bus.name]))
            flow.volts[bus.name] = volts
        yield
    return moved
