"""A bench file to a plan, or to the list of all that is wrong with it."""

import dataclasses
import itertools
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from relaysim.behaviours.device_type import DeviceType, load_device_type
from relaysim.bench.config.plan import BenchPlan, BusDevicePlan, DevicePlan, PortPlan
from relaysim.bench.config.ports import port_count, port_mistakes, port_number, port_settings, why_unit_is_impossible
from relaysim.bench.config.schema import BenchSpec, DeviceSpec, PortSpec
from relaysim.bench.config.values import read_values
from relaysim.bench.stimulus.link_planner import LinkPlanner
from relaysim.device.device import DeviceLine
from relaysim.errors import InputError, NotFoundError, RelaysimError, quote
from relaysim.files.document import Document
from relaysim.files.scalars import to_key
from relaysim.files.text import user_path
from relaysim.files.yaml_tree import Map
from relaysim.profile.loading.loader import locate_profile
from relaysim.transport.settings import PortSettings

MAX_DEVICES = 10_000
# What the TCP guide advises for a device whose unit id has no meaning.
_UNIT_FOR_ANY = 255


@dataclass
class _DeviceEntry:
    """One device on one port: an item of a port's `devices`, or one of the many that a range makes of it."""

    spec: DeviceSpec
    path: tuple[str | int, ...]
    # The place of its port in `ports`, and in that entry's range of port numbers.
    port: tuple[int, int]
    unit: int | Literal["any"]
    # The name in the file with its placeholders filled in, and else the endings to try on the profile's name.
    written_name: str
    endings: tuple[str, ...]
    device_type: DeviceType | None = None
    name: str = ""
    # Where its values stand, if another entry defines the device.
    values_path: tuple[str | int, ...] = ()


def plan_bench(document: Document, load: Callable[[Path], DeviceType] = load_device_type) -> BenchPlan:
    return _Planner(document, load).plan()


class _Planner:
    """Makes the plan of one document, and gathers all of its problems on the way."""

    def __init__(self, document: Document, load: Callable[[Path], DeviceType]) -> None:
        self._document = document
        self._load = load
        self._complain = document.complain
        self._device_types: dict[Path, DeviceType | None] = {}
        self._devices: dict[str, DevicePlan] = {}
        self._ports: dict[str, PortPlan] = {}
        self._links = LinkPlanner(document)
        self._with_bad_units: set[tuple[str | int, ...]] = set()

    def plan(self) -> BenchPlan:
        document = self._document
        spec = document.validate(BenchSpec)
        entries = list(itertools.islice(self._entries(spec), MAX_DEVICES + 1))
        if len(entries) > MAX_DEVICES:
            document.report(entries[-1].path, f"the bench has more than {MAX_DEVICES} devices; shorten a range")
            document.raise_problems()
        self._identify(entries)
        by_port = defaultdict(list)
        for entry in entries:
            by_port[entry.port].append(entry)
        for index, port_spec in enumerate(spec.ports):
            mistakes = list(port_mistakes(port_spec))
            for key, message in mistakes:
                self._complain(("ports", index, key), f"{key}: {message}" if key else message)
            for step in range(1 if mistakes else port_count(port_spec)):
                self._plan_port(port_spec, index, step, by_port[index, step])
        self._check_faults(entries)
        plant = None
        if spec.plant is not None:
            # Imported here, so that a bench without a plant does not pay for it.
            from relaysim.bench.config.plant import plan_plant

            named = {entry.name or entry.written_name: None for entry in entries}
            plant = plan_plant(document, self._devices, named, self._links)
        for name, links in self._links.links({name: each.device_type for name, each in self._devices.items()}).items():
            self._devices[name] = dataclasses.replace(self._devices[name], links=links)
        document.problems += (problem for each in self._devices.values() for problem in each.clashes_with_plant())
        if not spec.ports and not document.problems:
            self._complain(("ports",), "there is no port; add one with `pty`, `serial` or `tcp`")
        document.raise_problems()
        notes = [note for each in self._device_types.values() if each for note in each.profile.notes]
        return BenchPlan(
            list(self._ports.values()),
            self._devices,
            spec.log,
            state_dir=self._path(spec.state_dir) if spec.state_dir else None,
            time_scale=spec.time_scale,
            control=self._path(spec.control) if spec.control else None,
            http=spec.http,
            http_token=spec.http_token,
            notes=[*document.notes, *notes],
            file=Path(os.path.realpath(document.file)) if isinstance(document.data, Map) else None,
            plant=plant,
        )

    def _path(self, written: str) -> Path:
        return Path(os.path.abspath(self._document.folder / user_path(written)))

    def _entries(self, spec: BenchSpec) -> Iterator[_DeviceEntry]:
        for index, port in enumerate(spec.ports):
            count = port_count(port)
            for step, (item, device) in itertools.product(range(count), enumerate(port.devices)):
                path, number, name = ("ports", index, "devices", item), port_number(port, step), device.name or ""
                units: Sequence[int | Literal["any"]] = ["any"] if device.unit == "any" else device.unit
                if name and len(units) > 1 and "{unit}" not in name:
                    fix = f'put {{unit}} in the name, as in "{name}-{{unit}}"'
                    self._complain((*path, "name"), f"name: each unit of a range needs its own; {fix}")
                    continue
                if "{port}" in name and number is None:
                    self._complain((*path, "name"), "name: {port} is a port number, and this port has none; remove it")
                for unit in units:
                    tail = f"-{number}-{unit}" if count > 1 else f"-{unit}"
                    endings = ("",) * (count == len(units) == 1) + (tail, f"-{index + 1}{tail}")
                    filled = name.replace("{unit}", str(unit)).replace("{port}", str(number))
                    yield _DeviceEntry(device, path, (index, step), unit, filled, endings)

    def _device_type(self, entry: _DeviceEntry, reference: str) -> DeviceType | None:
        try:
            path = locate_profile(reference, self._document.folder)
        except NotFoundError as error:
            self._complain((*entry.path, "profile"), str(error))
            return None
        if path not in self._device_types:
            try:
                self._device_types[path] = self._load(path)
            except InputError as error:
                self._device_types[path] = None
                self._document.problems += error.problems
        return self._device_types[path]

    def _identify(self, entries: list[_DeviceEntry]) -> None:
        """Give each entry its device's name and type. Only a name that is written out is shared."""
        first: dict[str, _DeviceEntry] = {}
        for entry in entries:
            entry.device_type = self._device_type(entry, entry.spec.profile) if entry.spec.profile else None
            if entry.written_name and entry.spec.profile:
                first.setdefault(to_key(entry.written_name), entry).name = entry.written_name
        for entry in entries:
            if not entry.spec.name and entry.device_type:
                plain = entry.device_type.profile.name.replace("/", "-")
                options = [plain + ending for ending in entry.endings]
                entry.name = next((name for name in options if to_key(name) not in first), options[-1])
                first.setdefault(to_key(entry.name), entry)
        for entry in entries:
            original = first.get(to_key(entry.written_name or entry.name))
            if original is None:
                if not entry.spec.profile:
                    self._complain(entry.path, "the key 'profile' is missing; add it, or name a device of another port")
            elif original is not entry:
                self._join(entry, original)

    def _join(self, entry: _DeviceEntry, original: _DeviceEntry) -> None:
        where = f"the name {quote(original.name)} is already used on line {self._document.place(original.path).line}"
        if entry.port == original.port:
            if entry.spec.name:
                self._complain(entry.path, f"{where}, on this port; rename one")
            entry.device_type = None
        elif entry.device_type and original.device_type and entry.device_type is not original.device_type:
            self._complain(entry.path, f"{where}, with another profile; rename one")
        elif (entry.spec.values or entry.spec.faults) and (entry.spec.values, entry.spec.faults) != (
            original.spec.values,
            original.spec.faults,
        ):
            self._complain(entry.path, f"{where}, so both are one device; give its values and faults there only")
        else:
            entry.name, entry.device_type = original.name, original.device_type
            entry.spec = entry.spec.model_copy(update={"values": original.spec.values, "faults": original.spec.faults})
            entry.values_path = original.path

    def _plan_port(self, spec: PortSpec, index: int, step: int, entries: list[_DeviceEntry]) -> None:
        bauds = {entry.device_type.profile.rules.baud for entry in entries if entry.device_type}
        all_settings = port_settings(spec, step, spec.baud or (bauds.pop() if len(bauds) == 1 else 9600), self._path)
        is_serial_line = any(settings.is_serial_line for settings in all_settings)
        taken: dict[int | str, _DeviceEntry] = {}
        bus_devices = []
        for entry in entries:
            unit = entry.unit
            if (earlier := taken.setdefault(unit, entry)) is not entry:
                line = self._document.place(earlier.path).line
                self._complain_of_unit(entry, f"duplicate unit {unit}: the device on line {line} has it; change one")
            if not entry.device_type or not entry.name:
                continue
            profile = entry.device_type.profile
            self._complain_of_unit(entry, why_unit_is_impossible(unit, profile, is_serial_line))
            delays = (entry.spec.response_delay, spec.response_delay, profile.rules.response_delay)
            delay = next(delay for delay in delays if delay is not None)
            bus_devices.append(
                BusDevicePlan(entry.name, _UNIT_FOR_ANY if unit == "any" else unit, delay, unit == "any")
            )
            self._plan_device(entry, entry.device_type, bus_devices[-1], all_settings[0] if all_settings else None)
        for settings in all_settings:
            if settings.name in self._ports:
                self._complain(("ports", index), f"{settings.name} is used by an earlier port; change one")
            self._ports[settings.name] = PortPlan(settings, bus_devices)

    def _complain_of_unit(self, entry: _DeviceEntry, message: str) -> None:
        """Only once for an item of `devices`, however many units of its range are at fault."""
        if message and entry.path not in self._with_bad_units:
            self._with_bad_units.add(entry.path)
            self._complain((*entry.path, "unit"), message)

    def _plan_device(
        self, entry: _DeviceEntry, device_type: DeviceType, planned: BusDevicePlan, port: PortSettings | None
    ) -> None:
        port = port or PortSettings("tcp", "")
        unit = planned.unit if planned.is_serial_address else 1
        line = DeviceLine(unit, port.baud, port.parity, port.stop_bits, planned.response_delay_ms)
        if known := self._devices.get(entry.name):
            primary = self._ports.get(known.primary_port)
            if port.is_serial_line and not (primary and primary.settings.is_serial_line):
                self._devices[entry.name] = dataclasses.replace(known, primary_port=port.name, line=line)
            return
        path = (*(entry.values_path or entry.path), "values")
        plain = self._links.plain_values(entry.name, path, entry.spec.values, device_type.profile)
        values = read_values(self._document, path, plain, device_type.profile)
        self._devices[entry.name] = DevicePlan(entry.name, device_type, port.name, line, values, entry.spec.faults)

    def _check_faults(self, entries: list[_DeviceEntry]) -> None:
        ports = defaultdict(list)
        for port in self._ports.values():
            for planned in port.bus_devices:
                ports[planned.device].append(port.settings)
        for entry in entries:
            for index, fault in enumerate(entry.spec.faults if entry.name in ports else ()):
                try:
                    fault.require_port(ports[entry.name])
                except RelaysimError as error:
                    self._complain((*(entry.values_path or entry.path), "faults", index), str(error))
