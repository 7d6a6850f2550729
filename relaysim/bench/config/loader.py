"""A bench file to a plan, or to the list of all that is wrong with it."""

import dataclasses
import grp
import os
from dataclasses import dataclass
from pathlib import Path

from relaysim.behaviours.device_type import DeviceType, wire
from relaysim.bench.config.plan import BenchPlan, BusDevicePlan, DevicePlan, PortPlan
from relaysim.bench.config.schema import BenchSpec, DeviceSpec, PortSpec
from relaysim.bench.config.values import read_values
from relaysim.device.device import DeviceLine
from relaysim.errors import InputError, NotFoundError, quote
from relaysim.files.document import Document, KeyPath
from relaysim.files.scalars import to_key
from relaysim.files.text import user_path
from relaysim.profile.loading.loader import load_profile, locate_profile
from relaysim.transport.settings import PortSettings, Rs485


@dataclass
class _DeviceEntry:
    """One item of a port's `devices`."""

    spec: DeviceSpec
    path: tuple[str | int, ...]
    port: int
    device_type: DeviceType | None = None
    name: str = ""
    # Where its values stand, if another entry defines the device.
    values_path: tuple[str | int, ...] = ()


def load_bench(path: Path) -> BenchPlan:
    return plan_bench(Document.read(path))


def plan_bench(document: Document) -> BenchPlan:
    return _Planner(document).plan()


class _Planner:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._complain = document.complain
        self._device_types: dict[Path, DeviceType | None] = {}
        self._devices: dict[str, DevicePlan] = {}

    def plan(self) -> BenchPlan:
        document = self._document
        spec = document.validate(BenchSpec)
        entries = [
            _DeviceEntry(device, ("ports", port, "devices", index), port)
            for port, port_spec in enumerate(spec.ports)
            for index, device in enumerate(port_spec.devices)
        ]
        self._identify(entries)
        ports: dict[str, PortPlan] = {}
        for index, port_spec in enumerate(spec.ports):
            for port in self._plan_port(port_spec, ("ports", index), [e for e in entries if e.port == index]):
                if port.settings.endpoint in ports:
                    self._complain(("ports", index), f"{port.settings.endpoint} is used by an earlier port; change one")
                ports[port.settings.endpoint] = port
        if not spec.ports and not document.problems:
            self._complain(("ports",), "there is no port; add one with `pty`, `serial` or `tcp`")
        document.raise_problems()
        notes = [note for each in self._device_types.values() if each for note in each.profile.notes]
        return BenchPlan(
            list(ports.values()),
            self._devices,
            spec.log,
            state_dir=self._path(spec.state_dir) if spec.state_dir else None,
            time_scale=spec.time_scale,
            control=self._path(spec.control) if spec.control else None,
            http=spec.http,
            http_token=spec.http_token,
            notes=[*document.notes, *notes],
        )

    def _path(self, written: str) -> Path:
        return Path(os.path.abspath(self._document.folder / user_path(written)))

    def _device_type(self, entry: _DeviceEntry, reference: str) -> DeviceType | None:
        try:
            path = locate_profile(reference, self._document.folder)
        except NotFoundError as error:
            self._complain((*entry.path, "profile"), str(error))
            return None
        if path not in self._device_types:
            try:
                self._device_types[path] = wire(load_profile(path))
            except InputError as error:
                self._device_types[path] = None
                self._document.problems += error.problems
        return self._device_types[path]

    def _identify(self, entries: list[_DeviceEntry]) -> None:
        """Give each entry its device's name and blueprint. Only a name that is written out is shared."""
        first: dict[str, _DeviceEntry] = {}
        for entry in entries:
            entry.device_type = self._device_type(entry, entry.spec.profile) if entry.spec.profile else None
            if entry.spec.name and entry.spec.profile:
                first.setdefault(to_key(entry.spec.name), entry).name = entry.spec.name
        for entry in entries:
            if not entry.spec.name and entry.device_type:
                plain = entry.device_type.profile.name.replace("/", "-")
                options = (plain, f"{plain}-{entry.spec.unit}", f"{plain}-{entry.port + 1}-{entry.spec.unit}")
                entry.name = next((name for name in options if to_key(name) not in first), options[-1])
                first.setdefault(to_key(entry.name), entry)
        for entry in entries:
            original = first.get(to_key(entry.spec.name or entry.name))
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

    def _plan_port(self, spec: PortSpec, path: KeyPath, entries: list[_DeviceEntry]) -> list[PortPlan]:
        bauds = {entry.device_type.profile.rules.baud for entry in entries if entry.device_type}
        all_settings = self._settings(spec, path, spec.baud or (bauds.pop() if len(bauds) == 1 else 9600))
        taken: dict[int, _DeviceEntry] = {}
        bus_devices = []
        for entry in entries:
            unit, unit_path = entry.spec.unit, (*entry.path, "unit")
            if (earlier := taken.setdefault(unit, entry)) is not entry:
                line = self._document.place(earlier.path).line
                self._complain(unit_path, f"duplicate unit {unit}: the device on line {line} has it; change one")
            if not entry.device_type or not entry.name:
                continue
            profile = entry.device_type.profile
            lowest, highest = profile.rules.units
            if not lowest <= unit <= highest:
                self._complain(unit_path, f"unit {unit} is not possible for {profile.name}; give {lowest} to {highest}")
            delays = (entry.spec.response_delay, spec.response_delay, profile.rules.response_delay)
            bus_devices.append(BusDevicePlan(entry.name, unit, next(delay for delay in delays if delay is not None)))
            self._plan_device(entry, entry.device_type, bus_devices[-1], all_settings[0] if all_settings else None)
        return [PortPlan(settings, bus_devices) for settings in all_settings]

    def _plan_device(
        self, entry: _DeviceEntry, device_type: DeviceType, planned: BusDevicePlan, port: PortSettings | None
    ) -> None:
        port = port or PortSettings("tcp", "")
        line = DeviceLine(planned.unit, port.baud, port.parity, port.stop_bits, planned.response_delay_ms)
        if known := self._devices.get(entry.name):
            if port.kind != "tcp" and not known.primary_port.startswith("/"):
                self._devices[entry.name] = dataclasses.replace(known, primary_port=port.endpoint, line=line)
            return
        path = (*(entry.values_path or entry.path), "values")
        values = read_values(self._document, path, entry.spec.values, device_type.profile)
        self._devices[entry.name] = DevicePlan(entry.name, device_type, port.endpoint, line, values, entry.spec.faults)

    def _settings(self, spec: PortSpec, path: KeyPath, baud: int) -> list[PortSettings]:
        """The serial side of a port, then its TCP side, as far as it has them."""
        line = spec.pty or spec.serial
        if (spec.pty and spec.serial) or not (line or spec.tcp):
            self._complain(path, "a port is one of `pty: LINK`, `serial: DEVICE` and `tcp: PORT`; give one")
            return []
        mistakes = {
            "framing": spec.framing == "mbap" and not spec.tcp and "mbap is for `tcp`; give rtu or ascii",
            "data_bits": spec.data_bits == 7 and spec.framing != "ascii" and "only ASCII fits in 7 bits; give 8",
            "rs485": spec.rs485 and not spec.serial and "this is for a real port; leave it out",
            "wire_speed": spec.wire_speed and not spec.pty and "this is for a virtual port; leave it out",
            "group": spec.group and not _is_group(spec.group) and "there is no such group; see /etc/group",
        }
        for key, message in mistakes.items():
            if message:
                self._complain((*path, key), f"{key}: {message}")
        result = []
        if line:
            is_ascii = spec.framing == "ascii"
            settings = PortSettings(
                "pty" if spec.pty else "serial",
                str(self._path(line)),
                "ascii" if is_ascii else "rtu",
                baud,
                spec.data_bits or (7 if is_ascii and spec.serial else 8),
                spec.parity,
                spec.stop_bits,
                spec.timing or ("strict" if spec.pty else "tolerant"),
                spec.patience,
                spec.echo,
                Rs485() if spec.rs485 else None,
                None,
                spec.wire_speed,
                group=spec.group,
            )
            result.append(settings)
        if spec.tcp:
            framing = "mbap" if spec.framing is None or (line and spec.framing == "ascii") else spec.framing
            result.append(PortSettings("tcp", str(spec.tcp), framing, baud, max_connections=spec.max_connections))
        return result


def _is_group(name: str) -> bool:
    try:
        return bool(grp.getgrnam(name))
    except (KeyError, ValueError):
        return False
