"""The plant with its live state, as the plain data from which the page draws the one-line diagram."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from relaysim.behaviours.common.plant_points import BreakerPoints
from relaysim.device.device import Device
from relaysim.plant.network import UTILITY, Branch, Source, windings
from relaysim.plant.points import FAULT_TYPES, PLANT
from relaysim.plant.running import RunningPlant
from relaysim.plant.schema import GeneratorSpec, TransformerSpec
from relaysim.plant.solution import Solution
from relaysim.profile.point import PointOrBit

Json = dict[str, Any]


class Diagram:
    """One solution of a running plant. `alarms` gives the lit alarm lamps of a device."""

    def __init__(self, plant: RunningPlant, solution: Solution, alarms: Callable[[Device], list[Json]]) -> None:
        self._plant, self._solution, self._alarms = plant, solution, alarms
        self._network = solution.network
        # A reload may replace these while the parts are being listed.
        self._roles, self._connections = plant.plan.roles, plant.connections
        self._devices: dict[str, list[str]] = defaultdict(list)
        for name, role in self._roles.items():
            self._devices[role.place].append(name)
            if role.mains_feeder:
                self._devices[role.mains_feeder].append(name)

    def outline(self) -> Json:
        """All but the parts, whose lists are empty."""
        return {
            "layout": self._plant.device.profile.digest[:12],
            "frequency": self._network.spec.frequency,
            "fault_types": FAULT_TYPES,
            **{key: [] for key in ("buses", "branches", "sources", "loads")},
        }

    def parts(self) -> Iterator[tuple[str, Json]]:
        """Each part, with the key of its list."""
        network, solution = self._network, self._solution
        for name, bus in network.buses.items():
            place = {"rated_volts": bus.volts, "parent": bus.parent or None, "branch": bus.branch and bus.branch.name}
            fault = {"fault": solution.conditions.faults.get(name, "none"), "fault_point": f"{name}_fault"}
            yield "buses", self._part(name, solution.is_live(name), "volts", "frequency") | place | fault
            if bus.branch:
                yield "branches", self._branch(bus.branch)
        for source in network.sources.values():
            yield "sources", self._source(source)
        for name, load in network.spec.loads.items():
            points = {"kw_point": f"{name}_kw", "power_factor_point": f"{name}_power_factor"}
            yield (
                "loads",
                self._part(name, solution.is_live(load.bus), "amps", "kw", "kvar") | points | {"bus": load.bus},
            )

    def _part(self, name: str, is_live: bool, *quantities: str) -> Json:
        reading, devices = self._solution.reading(name), []
        for each in self._devices.get(name, ()):
            device, role = self._connections[each].device, self._roles[each].kind
            devices.append({"name": each, "role": role, "title": device.profile.title, "alarms": self._alarms(device)})
        return {"name": name, "live": is_live, **{each: reading[each] for each in quantities}, "devices": devices}

    def _branch(self, branch: Branch) -> Json:
        spec = branch.spec
        view = self._part(branch.name, self._solution.is_live(spec.end), "amps", "kw", "kvar")
        view |= {"kind": "feeder", "from": spec.start, "to": spec.end, "breaker": self._breaker(branch.name)}
        if isinstance(spec, TransformerSpec):
            by_bus = windings(self._network.spec, spec)
            view |= {"kind": "transformer", "kva": spec.kva, "impedance": spec.impedance_percent}
            view |= {"connection": str(spec.connection), "windings": [by_bus[spec.start], by_bus[spec.end]]}
        return view

    def _source(self, source: Source) -> Json:
        spec, conditions = source.spec, self._solution.conditions
        is_closed, is_live = source.name not in conditions.open, conditions.supplies[source.name].is_live
        is_live |= is_closed and self._solution.is_live(spec.bus)
        view = self._part(source.name, is_live, "volts", "frequency", "amps", "kw", "kvar") | {"bus": spec.bus}
        if isinstance(spec, GeneratorSpec):
            return view | {"kind": "generator", "rated_kw": spec.kw, "breaker": self._breaker(source.name)}
        device, point, on, off = PLANT, UTILITY, 1, 0
        if (controller := self._plant.utility_failed_by()) and controller.wiring.utility_failed:
            device, point, on, off = controller.device.name, controller.wiring.utility_failed.name, 0, 1
        switch = {"closed": is_closed, "device": device, "open": {point: off}, "close": {point: on}}
        return view | {"kind": UTILITY, "fault_mva": spec.fault_mva, "breaker": switch}

    def _breaker(self, place: str) -> Json | None:
        for name in self._devices.get(place, ()):
            role = self._roles[name]
            points: BreakerPoints | None = role.wiring.breaker if role.place == place else role.wiring.mains_breaker
            if points:
                is_closed = place not in self._solution.conditions.open
                return {"closed": is_closed, "device": name, "open": _named(points.open), "close": _named(points.close)}
        return None


def _named(values: Mapping[PointOrBit, object]) -> Json:
    return {target.name: value for target, value in values.items()}
