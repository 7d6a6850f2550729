"""A bench file's `plant` section to a plan. Only a bench that has one imports this."""

import dataclasses
import hashlib
from collections.abc import Collection, Iterator

from relaysim.bench.config.plan import DevicePlan, StartingValue
from relaysim.bench.config.values import read_signal, read_values
from relaysim.bench.stimulus.link_planner import LinkPlanner
from relaysim.bench.stimulus.signals import Signal
from relaysim.device.device import DeviceLine
from relaysim.errors import InputError
from relaysim.files.document import Document
from relaysim.files.scalars import to_key
from relaysim.plant.network import Network, build_network
from relaysim.plant.points import PLANT, plant_type
from relaysim.plant.roles import Role, assign_roles, wrong_ratings
from relaysim.plant.running import PlantPlan
from relaysim.plant.schema import PlantSpec
from relaysim.profile.model import Profile


def plan_plant(
    document: Document, devices: dict[str, DevicePlan], named: Collection[str], links: LinkPlanner
) -> PlantPlan:
    """Add the device `plant` to `devices`, and give the others their roles.

    `named` holds the devices that failed to be planned too. Raises InputError if the network itself is wrong.
    """
    known = len(document.problems)
    spec = document.validate(PlantSpec, [PLANT])
    if any(to_key(name) == PLANT for name in named):
        document.report([PLANT], f"a device is named {PLANT}, which is the plant's own name; rename the device")
    network = build_network(document, spec) if len(document.problems) == known else None
    if not network:
        raise InputError(document.problems)
    types = {name: devices[name].device_type if name in devices else None for name in named}
    roles = assign_roles(document, network, types)
    for name, role in roles.items():
        devices[name] = _with_role(document, network, devices[name], role)
    # Any edit of the section starts the plant anew.
    device_type = plant_type(network, hashlib.sha256(repr(spec).encode()).hexdigest())
    path, profile = (PLANT, "values"), device_type.profile
    values = read_values(document, path, links.plain_values(PLANT, path, spec.values, profile), profile)
    values += _load_signals(document, spec, profile)
    devices[PLANT] = DevicePlan(PLANT, device_type, "", DeviceLine(), values)
    return PlantPlan(network, roles)


def _with_role(document: Document, network: Network, device: DevicePlan, role: Role) -> DevicePlan:
    fixed = {each.target: each.value for each in device.values if not isinstance(each.value, Signal)}
    for message in wrong_ratings(network, device.name, role, device.device_type, fixed):
        document.report(role.path, message)
    place = document.place(role.path)
    first = [StartingValue(target, raw, place) for target, raw in role.starting_values().items()]
    return dataclasses.replace(device, role=role, values=[*first, *device.values])


def _load_signals(document: Document, spec: PlantSpec, profile: Profile) -> Iterator[StartingValue]:
    for name, load in spec.loads.items():
        for key in ("kw", "power_factor"):
            if isinstance(getattr(load, key), dict):
                path, point = (PLANT, "loads", name, key), profile.points[f"{name}_{key}"]
                try:
                    yield StartingValue(point, Signal.checked(point, read_signal(document, path)), document.place(path))
                except InputError as error:
                    document.problems += error.problems
                except ValueError as error:
                    document.report(path, f"{key}: {error}")
