"""The plant's buses as a tree, with every impedance in per unit of 1 MVA and the bus's rated voltage."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from relaysim.errors import quote, suggest
from relaysim.files.document import Document
from relaysim.plant.schema import FeederSpec, GeneratorSpec, PlantSpec, TransformerSpec, UtilitySpec

BASE_KVA = 1000
UTILITY = "utility"
_SECTIONS = ("buses", "generators", "transformers", "feeders", "loads")


@dataclass(frozen=True)
class Branch:
    """A feeder or a transformer."""

    name: str
    spec: FeederSpec | TransformerSpec
    impedance: complex
    # None where no zero-sequence current can pass.
    zero_impedance: complex | None
    # By bus, the zero-sequence admittance of a grounded winding that faces a delta.
    grounding: Mapping[str, complex]


@dataclass(frozen=True)
class Bus:
    """A bus, and the branch that joins it to its parent, which is the next bus toward the root."""

    name: str
    volts: float
    parent: str = ""
    branch: Branch | None = None
    # How the transformers on the way from the root have turned the positive sequence.
    shift: complex = 1

    @property
    def base_ohms(self) -> float:
        return self.volts**2 / (1000 * BASE_KVA)


@dataclass(frozen=True)
class Source:
    """The utility or a generator, as a voltage behind an impedance."""

    name: str
    spec: UtilitySpec | GeneratorSpec
    impedance: complex
    zero_admittance: complex


@dataclass(frozen=True)
class Network:
    """A checked plant. Its buses are in depth-first order, and the utility is the first of its sources."""

    spec: PlantSpec
    buses: Mapping[str, Bus]
    # By name, the bus whose `branch` it is.
    fed_by: Mapping[str, Bus]
    sources: Mapping[str, Source]

    @property
    def places(self) -> Sequence[str]:
        return [*self.sources, *self.buses, *self.fed_by, *self.spec.loads]

    def bus_of(self, place: str) -> Bus:
        """The bus at which a place is measured."""
        if (fed := self.fed_by.get(place)) and fed.branch:
            return self.buses[fed.branch.spec.start]
        if source := self.sources.get(place):
            return self.buses[source.spec.bus]
        return self.buses[self.spec.loads[place].bus if place in self.spec.loads else place]


def build_network(document: Document, spec: PlantSpec) -> Network | None:
    """Problems go to the document."""
    problems = [*_bad_names(spec)] or [*_bad_branches(spec)]
    if not problems:
        sources = {each.name: each for each in _sources(spec)}
        buses = _tree(spec, [source.spec.bus for source in sources.values()])
        if not sources:
            problems.append(((), "the plant has no source; add a `utility` or `generators`"))
        elif unfed := [name for name in spec.buses if name not in buses]:
            fix = "join it to another bus with a feeder or a transformer, or remove it"
            problems += [(("buses", name), f"no source can reach the bus {name}; {fix}") for name in unfed]
        else:
            return Network(spec, buses, {bus.branch.name: bus for bus in buses.values() if bus.branch}, sources)
    for path, message in problems:
        document.report(("plant", *path), message)
    return None


_Problems = Iterator[tuple[tuple[str, ...], str]]


def _bad_names(spec: PlantSpec) -> _Problems:
    taken = {UTILITY: "the utility's"}
    ends: list[tuple[tuple[str, ...], str]] = [((UTILITY, "bus"), spec.utility.bus)] if spec.utility else []
    for section in _SECTIONS:
        for name, each in getattr(spec, section).items():
            if name in taken:
                yield (section, name), f"the name {name} is already {taken[name]}; rename one, as it names points"
            taken.setdefault(name, f"used under `{section}`")
            keys = {"bus": "bus", "from": "start", "to": "end"}
            ends += [((section, name, key), getattr(each, at)) for key, at in keys.items() if hasattr(each, at)]
    for path, bus in ends:
        if bus not in spec.buses:
            yield path, f"{path[-1]}: there is no bus {quote(bus)}; {suggest(bus, spec.buses, 'add it under `buses`')}"


def _bad_branches(spec: PlantSpec) -> _Problems:
    # The buses that are joined so far share one list.
    groups = {name: [name] for name in spec.buses}
    for section in ("transformers", "feeders"):
        for name, each in getattr(spec, section).items():
            small, large = sorted((groups[each.start], groups[each.end]), key=len)
            if small is large:
                cause = (
                    f"{each.start} and {each.end} are already joined"
                    if each.start != each.end
                    else "it ends where it starts"
                )
                yield (section, name), f"{name} makes a loop, as {cause}; the plant must be radial, so remove a branch"
            else:
                large += small
                groups |= dict.fromkeys(small, large)
    for name, feeder in spec.feeders.items():
        start, end = spec.buses[feeder.start].volts, spec.buses[feeder.end].volts
        if start != end:
            cause = f"{name} joins {feeder.start} at {start:g} V to {feeder.end} at {end:g} V"
            yield ("feeders", name), f"{cause}; give both one voltage, or put a transformer between them"


def _impedance(size: float, x_r: float) -> complex:
    return cmath.rect(size, math.atan(x_r))


def _sources(spec: PlantSpec) -> Iterator[Source]:
    if utility := spec.utility:
        impedance = _impedance(BASE_KVA / 1000 / utility.fault_mva, utility.x_r)
        yield Source(UTILITY, utility, impedance, 1 / (impedance * utility.z0_ratio))
    for name, each in spec.generators.items():
        impedance = complex(1 / each.x_r, 1) * each.reactance_percent / 100 * BASE_KVA / each.kva
        yield Source(name, each, impedance, 1 / (impedance * each.z0_ratio) if each.grounded else 0j)


def windings(spec: PlantSpec, transformer: TransformerSpec) -> dict[str, str]:
    """Each winding by its bus, with the higher voltage first."""
    high, low = sorted((transformer.start, transformer.end), key=lambda bus: -spec.buses[bus].volts)
    return {high: transformer.connection.high, low: transformer.connection.low}


def _tree(spec: PlantSpec, roots: Sequence[str]) -> dict[str, Bus]:
    branches: dict[str, list[tuple[str, FeederSpec | TransformerSpec]]] = defaultdict(list)
    both: dict[str, FeederSpec | TransformerSpec] = {**spec.transformers, **spec.feeders}
    for name, each in both.items():
        branches[each.start].append((name, each))
        branches[each.end].append((name, each))
    buses: dict[str, Bus] = {}
    waiting = [Bus(name, spec.buses[name].volts) for name in reversed(roots)]
    while waiting:
        bus = waiting.pop()
        if buses.setdefault(bus.name, bus) is bus:
            onward = (_beyond(spec, bus, name, each) for name, each in reversed(branches[bus.name]))
            waiting += (child for child in onward if child.name != bus.parent)
    return buses


def _beyond(spec: PlantSpec, parent: Bus, name: str, each: FeederSpec | TransformerSpec) -> Bus:
    child, shift = each.end if each.start == parent.name else each.start, parent.shift
    if isinstance(each, FeederSpec):
        impedance = complex(each.r_ohms, each.x_ohms) / parent.base_ohms
        branch = Branch(name, each, impedance, impedance * each.z0_ratio, {})
    else:
        impedance = _impedance(each.impedance_percent / 100 * BASE_KVA / each.kva, each.x_r)
        by_bus = windings(spec, each)
        kinds = set(by_bus.values())
        grounding = {bus: 1 / impedance for bus, kind in by_bus.items() if kind == "yn" and "d" in kinds}
        branch = Branch(name, each, impedance, impedance if kinds == {"yn"} else None, grounding)
        steps_down = next(iter(by_bus)) == parent.name
        shift *= cmath.rect(1, math.radians(30 * each.connection.clock * (-1 if steps_down else 1)))
    return Bus(child, spec.buses[child].volts, parent.name, branch, shift)
