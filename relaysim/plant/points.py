"""The profile of the device `plant`, which is made from the network."""

import dataclasses
from weakref import WeakValueDictionary

from relaysim.behaviours.device_type import DeviceType
from relaysim.behaviours.relay.phasors import SHORT_CIRCUITS
from relaysim.files.document import Document
from relaysim.plant.network import UTILITY, Network
from relaysim.plant.schema import LEAST_POWER_FACTOR, MOST_KW
from relaysim.profile.loading.loader import profile_from

PLANT = "plant"
FAULT_TYPES = ("none", *SHORT_CIRCUITS)

_UNITS = {"volts": "V", "frequency": "Hz", "amps": "A", "kw": "kW", "kvar": "kvar"}
_PANEL_SIZE = 12
_TYPES_IN_USE: WeakValueDictionary[str, DeviceType] = WeakValueDictionary()


def measured(network: Network, place: str) -> tuple[str, ...]:
    """The quantities that the plant shows as PLACE_QUANTITY."""
    if place in network.buses:
        return "volts", "frequency"
    return ("amps",) if place in network.spec.loads else ("amps", "kw", "kvar")


def plant_type(network: Network, digest: str) -> DeviceType:
    """`digest` is that of the network's section. A reload that leaves it unchanged gets the same type again."""
    device_type = _TYPES_IN_USE[digest] = _TYPES_IN_USE.get(digest) or _build_type(network, digest)
    return device_type


def _build_type(network: Network, digest: str) -> DeviceType:
    spec = network.spec
    inputs = {
        f"{bus}_fault": {"values": dict(enumerate(FAULT_TYPES)), "note": "It stays until it is set to none."}
        for bus in network.buses
    } | {"fault_resistance": _number("ohm", [0, 100_000], 0)}
    if spec.utility:
        inputs[UTILITY] = {"values": {0: "off", 1: "on"}, "default": "on"}
        inputs["utility_voltage_percent"] = _number("%", [0, 150], 100)
        inputs["utility_frequency"] = _number("Hz", [spec.frequency / 2, spec.frequency * 1.5], spec.frequency)
        for name, generator in spec.generators.items():
            inputs[f"{name}_base_load"] = _number("kW", [0, generator.kw], generator.kw / 2)
    for name, load in spec.loads.items():
        inputs[f"{name}_kw"] = _number("kW", [0, MOST_KW], 0 if isinstance(load.kw, dict) else load.kw)
        factor = 1 if isinstance(load.power_factor, dict) else load.power_factor
        inputs[f"{name}_power_factor"] = _number("", [[-1, -LEAST_POWER_FACTOR], [LEAST_POWER_FACTOR, 1]], factor)
    outputs = {
        f"{place}_{quantity}": {"type": "float", "access": "r", "unit": _UNITS[quantity]}
        for place in network.places
        for quantity in measured(network, place)
    }
    readings = [*(f"{name}_kw" for name in network.sources), *(f"{name}_volts" for name in network.buses)]
    settable = [*[UTILITY] * bool(spec.utility), *(f"{name}_kw" for name in spec.loads)]
    tree = {
        "name": PLANT,
        "title": "The plant behind the devices",
        "sections": {
            title: {"points": {name: {"internal": True, **keys} for name, keys in points.items()}}
            for title, points in (("Inputs", inputs), ("Measurements", outputs))
        },
        "panel": {"readings": readings[:_PANEL_SIZE], "inputs": settable[:_PANEL_SIZE]},
    }
    profile = dataclasses.replace(profile_from(Document(tree, PLANT)), digest=digest)
    return DeviceType(profile, (), frozenset(profile.points[name] for name in outputs))


def _number(unit: str, limits: object, default: float) -> dict[str, object]:
    return {"type": "double", "unit": unit, "range": limits, "default": default}
