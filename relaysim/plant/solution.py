"""A solved network, and what an instrument would read at each place in it."""

import cmath
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from relaysim.behaviours.relay.phasors import BALANCED_ANGLES
from relaysim.pacing import Steps
from relaysim.plant.load_flow import Conditions, LoadFlow, solve_load_flow
from relaysim.plant.network import BASE_KVA, Bus, Network
from relaysim.plant.short_circuit import NOTHING, Sequences, Unbalanced, solve_faults, to_phases

_ROOT_3 = math.sqrt(3)
# Amps or kVA below this are what the arithmetic leaves over, and have no angle.
_NOISE = 1e-3


class Reading:
    """The three voltages to ground and the three currents at one place, as phasors in volts and amps."""

    __slots__ = ("amps", "hertz", "kva", "more", "volts")

    def __init__(self, bus: Bus, volts: Sequences, amps: Sequences, hertz: float) -> None:
        base_volts = bus.volts / _ROOT_3
        self.volts = [each * base_volts for each in to_phases(volts, bus.shift)]
        self.amps = [each * 1000 * BASE_KVA / 3 / base_volts for each in to_phases(amps, bus.shift)]
        self.kva = BASE_KVA * sum(v * i.conjugate() for v, i in zip(volts, amps, strict=True))
        self.hertz = hertz
        # The quantities that only a generator has.
        self.more: Mapping[str, float] = {}

    def __getitem__(self, quantity: str) -> float:
        """To five digits, so that a far-off change does not disturb every device."""
        value = self.more[quantity] if quantity in self.more else QUANTITIES[quantity](self)
        return float(f"{round(value, 3):.5g}") + 0.0

    def line_volts(self, phase: int) -> float:
        return abs(self.volts[phase] - self.volts[(phase + 1) % 3])

    def angle(self, phase: int) -> float:
        amps = self.amps[phase]
        return round(math.degrees(cmath.phase(amps)), 2) if abs(amps) > _NOISE else BALANCED_ANGLES[phase]

    def power_factor(self) -> float:
        """Negative when leading, and 1 with no current."""
        if abs(self.kva) < _NOISE:
            return 1
        factor = abs(self.kva.real) / abs(self.kva)
        return -factor if self.kva.imag < -_NOISE else factor


def _of_phase(phase: int) -> dict[str, Callable[[Reading], float]]:
    letter, following = "abc"[phase], "bca"[phase]
    return {
        f"volts_{letter}{following}": lambda at: at.line_volts(phase),
        f"volts_{letter}n": lambda at: abs(at.volts[phase]),
        f"amps_{letter}": lambda at: abs(at.amps[phase]),
        f"angle_{letter}": lambda at: at.angle(phase),
    }


QUANTITIES: dict[str, Callable[[Reading], float]] = {
    "connected": lambda _: 1,
    "volts": lambda at: sum(map(at.line_volts, range(3))) / 3,
    "amps": lambda at: max(map(abs, at.amps)),
    "residual_amps": lambda at: abs(sum(at.amps)),
    "frequency": lambda at: at.hertz,
    "kw": lambda at: at.kva.real,
    "kvar": lambda at: at.kva.imag,
    "kva": lambda at: abs(at.kva),
    "power_factor": Reading.power_factor,
    "power_angle": lambda at: math.degrees(cmath.phase(at.kva)) if abs(at.kva) > _NOISE else 0,
    **_of_phase(0),
    **_of_phase(1),
    **_of_phase(2),
}


@dataclass
class Solution:
    """A network under one set of conditions."""

    network: Network
    conditions: Conditions
    flow: LoadFlow = field(default_factory=LoadFlow)
    # None while no live bus has a fault.
    faulted: Unbalanced | None = None

    def is_live(self, bus: str) -> bool:
        return bus in self.flow.volts

    def reading(self, place: str) -> Reading:
        network = self.network
        if bus := network.buses.get(place):
            # What a bus passes on is all that its parent and its own sources give it.
            given = [each.name for each in self.flow.sources.get(place, ()) if each.spec.bus == place]
            return self._at(place, _sum(self._into(bus), *map(self._current, given)))
        if bus := network.fed_by.get(place):
            assert bus.branch
            start = bus.branch.spec.start
            through = self._current(bus.name) if start == bus.parent else _negated(self._current(bus.name))
            return self._at(start, _sum(through, self._to_ground(bus, start)))
        if source := network.sources.get(place):
            supply = self.conditions.supplies[place]
            if place not in self.conditions.open and self.is_live(source.spec.bus):
                return self._at(source.spec.bus, self._current(place))
            return Reading(network.buses[source.spec.bus], (0, supply.volts, 0), NOTHING, supply.hertz * supply.is_live)
        at = network.spec.loads[place].bus
        admittance, volts = self.flow.load_admittances.get(place, 0j), self._volts(at)
        return self._at(at, (0j, admittance * volts[1], admittance * volts[2]))

    def at_generator(self, name: str, mains_feeder: str, regulated_volts: float) -> Reading:
        """With what its controller and its exciter need. The exciter regulates as if there were no fault."""
        bus, flow, reading = self.network.bus_of(name), self.flow, self.reading(name)
        on_bus = name not in self.conditions.open and self.is_live(bus.name)
        leads = on_bus and flow.sources[bus.name][0].name == name
        volts = flow.volts.get(bus.name, 0j)
        power = BASE_KVA * volts * flow.currents.get(name, 0j).conjugate()
        own_load = power / abs(volts) ** 2 if leads and volts else 0j
        at_bus, mains = self.reading(bus.name), self.reading(mains_feeder) if mains_feeder else None
        reading.more = {
            "bus_volts": at_bus["volts"],
            "bus_frequency": at_bus.hertz,
            "mains_volts": mains["volts"] if mains else 0,
            "mains_frequency": mains.hertz if mains else 0,
            "paralleled": on_bus and not leads,
            "steady_kw": power.real,
            "steady_volts_percent": 100 * abs(volts),
            "own_load_kw": own_load.real,
            "own_load_kvar": own_load.imag,
            "speed_percent": 100 * self.conditions.supplies[name].hertz / self.network.spec.frequency,
            "voltage_bias": 100 * regulated_volts / bus.volts - 100,
        }
        return reading

    def _at(self, bus: str, amps: Sequences) -> Reading:
        hertz = self.conditions.supplies[self.flow.sources[bus][0].name].hertz if self.is_live(bus) else 0
        return Reading(self.network.buses[bus], self._volts(bus), amps, hertz)

    def _volts(self, bus: str) -> Sequences:
        return self.faulted.volts.get(bus, NOTHING) if self.faulted else (0j, self.flow.volts.get(bus, 0j), 0j)

    def _current(self, name: str) -> Sequences:
        return self.faulted.currents.get(name, NOTHING) if self.faulted else (0j, self.flow.currents.get(name, 0j), 0j)

    def _into(self, bus: Bus) -> Sequences:
        return _sum(self._current(bus.name), _negated(self._to_ground(bus, bus.name)))

    def _to_ground(self, fed: Bus, side: str) -> Sequences:
        """What the grounded winding on one side of the branch to `fed` draws."""
        return (fed.branch.grounding.get(side, 0j) * self._volts(side)[0], 0j, 0j) if fed.branch else NOTHING


def solve(network: Network, conditions: Conditions) -> Steps[Solution]:
    solution = Solution(network, conditions, (yield from solve_load_flow(network, conditions)))
    if any(map(solution.is_live, conditions.faults)):
        solution.faulted = yield from solve_faults(network, conditions, solution.flow)
    return solution


def _sum(*currents: Sequences) -> Sequences:
    zero, positive, negative = map(sum, zip(*currents, strict=True))
    return zero, positive, negative


def _negated(current: Sequences) -> Sequences:
    return -current[0], -current[1], -current[2]
