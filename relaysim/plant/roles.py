"""Which device does what in the plant, and whether its profile and its ratings fit."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from relaysim.behaviours.common.plant_points import AT_A_GENERATOR, PlantWiring, unit_factor
from relaysim.behaviours.device_type import DeviceType
from relaysim.clock import Clock
from relaysim.device.device import DeviceLine
from relaysim.device.forcing import set_raw
from relaysim.errors import RelaysimError, quote, suggest
from relaysim.files.document import Document, KeyPath
from relaysim.files.scalars import to_key
from relaysim.plant.network import Network
from relaysim.profile import limits
from relaysim.profile.formats import Raw
from relaysim.profile.point import Point, PointOrBit

Kind = Literal["relay", "controller", "exciter", "meter"]

# The keys of its profile's wiring that each role takes: all of these, and none of the others here.
_KEYS: dict[Kind, set[str]] = {
    "relay": {"breaker"},
    "controller": {"breaker", "gives.volts", "gives.frequency"},
    "exciter": {"gives.volts", "gives.kvar"},
    "meter": set(),
}
_MOST_KNOWN = 2000
_RATING_TOLERANCE = 0.01


@dataclass(frozen=True)
class Role:
    """One device's part in the plant."""

    kind: Kind
    place: str
    wiring: PlantWiring
    # Where the plant names the device.
    path: KeyPath
    # For a controller, the feeder that has its mains breaker.
    mains_feeder: str = ""

    @property
    def driven(self) -> set[Point]:
        return {point for points in self.wiring.meters.values() for point in points}

    def starting_values(self) -> dict[PointOrBit, Raw]:
        mains = self.wiring.mains_breaker
        values = self.wiring.starts_with | (mains.absent if mains and not self.mains_feeder else {})
        return {target: target.parse(value) for target, value in values.items()}


def assign_roles(document: Document, network: Network, devices: Mapping[str, DeviceType | None]) -> dict[str, Role]:
    """By device. A device without a type has had its problem reported, and new ones go to the document."""
    by_key = {to_key(name): name for name in devices}
    mains = _mains_feeders(document, network)
    roles: dict[str, Role] = {}
    for written, kind, place, path in _wanted(document, network):
        name = by_key.get(to_key(written), "")
        if not name:
            fix = suggest(written, devices, "add it to a port")
            document.report(path, f"there is no device {quote(written)} to be the {kind} of {place}; {fix}")
        elif earlier := roles.get(name):
            document.report(path, f"{name} is already the {earlier.kind} of {earlier.place}; name another device")
        elif device_type := devices[name]:
            wiring = next((each for _, each in device_type.behaviours if isinstance(each, PlantWiring)), None)
            feeder = mains.get(place, "") if kind == "controller" else ""
            role = Role(kind, place, wiring, path, feeder) if wiring else None
            if cause := _why_unfit(role, network.spec.generators):
                document.report(path, f"{name} cannot be the {kind} of {place}: its profile {cause}")
            elif role:
                roles[name] = role
    return roles


def _wanted(document: Document, network: Network) -> Iterator[tuple[str, Kind, str, KeyPath]]:
    spec, places = network.spec, dict.fromkeys(network.places)
    for name, generator in spec.generators.items():
        yield generator.controller or name, "controller", name, ("plant", "generators", name, "controller")
        if generator.exciter:
            yield generator.exciter, "exciter", name, ("plant", "generators", name, "exciter")
    for name, feeder in spec.feeders.items():
        if feeder.relay:
            yield feeder.relay, "relay", name, ("plant", "feeders", name, "relay")
    for device, place in spec.meters.items():
        path = ("plant", "meters", device)
        if place in places:
            yield device, "meter", place, path
        else:
            document.report(path, f"{device}: the plant has no place {quote(place)}; {suggest(place, places)}")


def _mains_feeders(document: Document, network: Network) -> dict[str, str]:
    """By generator."""
    generators = network.spec.generators
    feeders: dict[str, str] = {}
    for name, feeder in network.spec.feeders.items():
        if not feeder.mains_breaker:
            continue
        generator = to_key(feeder.mains_breaker)
        if feeder.relay:
            cause = "a feeder has one breaker; put the relay on a feeder of its own, with a bus between the two"
        elif generator not in generators:
            cause = f"there is no generator {quote(generator)}; {suggest(generator, generators, 'add it')}"
        elif generator in feeders:
            cause = f"that of {generator} is already on {feeders[generator]}; remove one"
        elif not _leads_to(network, name, generators[generator].bus):
            cause = f"{name} must lead `from` the utility's side `to` the side of {generator}; correct its buses"
        elif (volts := network.buses[feeder.start].volts) != network.buses[generators[generator].bus].volts:
            cause = f"{name} is at {volts:g} V, and {generator} is not; put the breaker on its side of the transformer"
        else:
            feeders[generator] = name
            continue
        document.report(("plant", "feeders", name, "mains_breaker"), f"mains_breaker: {cause}")
    return feeders


def _leads_to(network: Network, feeder: str, bus: str) -> bool:
    """Whether the way from the root of the tree to this bus passes along the feeder."""
    end = network.spec.feeders[feeder].end
    while bus and bus != end:
        bus = network.buses[bus].parent
    return bus == network.fed_by[feeder].name


def _why_unfit(role: Role | None, generators: Collection[str]) -> str:
    if role is None:
        return "does not say which points the plant drives; add `plant` to its `behaviours`, or extend a shipped one"
    wiring = role.wiring
    keys = {f"gives.{quantity}" for quantity in wiring.gives} | ({"breaker"} if wiring.breaker else set())
    if keys != _KEYS[role.kind]:
        if fitting := [kind for kind, needed in _KEYS.items() if keys == needed]:
            return f"is wired as the {fitting[0]} of a place; name it as that, or name another device"
        return f"needs exactly {', '.join(sorted(_KEYS[role.kind])) or 'no breaker and no gives'} under `plant`"
    if role.mains_feeder and not wiring.mains_breaker:
        return f"has no `mains_breaker` under `plant`; add it, or take the breaker from {role.mains_feeder}"
    if role.place not in generators and (only := [name for name in wiring.meters if name in AT_A_GENERATOR]):
        return f"meters {only[0]}, which only a generator has; remove that, or place it at a generator"
    return ""


def wrong_ratings(
    network: Network, name: str, role: Role, device_type: DeviceType, values: Mapping[PointOrBit, Raw]
) -> Iterator[str]:
    """A sentence for each rating of the device that is not the plant's, once it has taken these values."""
    wanted = {"frequency": network.spec.frequency, "volts": network.bus_of(role.place).volts}
    if generator := network.spec.generators.get(role.place):
        wanted |= {"kw": generator.kw, "kva": generator.kva}
    for quantity, actual in _ratings(role.wiring, device_type, values).items():
        point = role.wiring.ratings[quantity]
        needed = wanted.get(quantity, 0) * unit_factor("ratings", quantity, point)
        if needed and not math.isclose(actual, needed, rel_tol=_RATING_TOLERANCE):
            cause = f"{name} has {point.name} {actual:g}, but the plant makes it {needed:g} at {role.place}"
            if limits.why_refused(point, point.to_raw(needed)):
                yield f"{cause}; change the plant, as the device takes only {point.show_limits()}"
            else:
                yield f"{cause}; put `{point.name}: {needed:g}` in the device's `values`, or change the plant"


def _ratings(wiring: PlantWiring, device_type: DeviceType, values: Mapping[PointOrBit, Raw]) -> dict[str, float]:
    """Tried on a spare device, as a value may reach a rating through a behaviour. Reloads use the result again."""
    known, key = wiring.ratings_by_values, tuple(values.items())
    if key not in known:
        if len(known) > _MOST_KNOWN:
            known.clear()
        device, _ = device_type.assemble("spare", Clock(), DeviceLine())
        device.announce = lambda *_, **__: None  # type: ignore[method-assign]
        try:
            for target in sorted(values, key=limits.dependency_depth):
                set_raw(device, {target: values[target]})
            known[key] = {quantity: device.number(point) for quantity, point in wiring.ratings.items()}
        except RelaysimError:
            # The device reports this itself as it starts.
            known[key] = {}
        device.close()
    return known[key]
