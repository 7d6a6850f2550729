"""A bench's settings, inputs and counters as YAML, and back."""

import contextlib
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import yaml
from pydantic import Field

from relaysim.bench.config.schema import PointValue
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.stimulus.assignments import require_scalar
from relaysim.bench.stimulus.signals import Signal, SignalSpec
from relaysim.device import forcing
from relaysim.device.device import Device
from relaysim.errors import InputError, NotFoundError, Problem, quote, suggest
from relaysim.files.document import Document, KeyPath
from relaysim.files.fields import FormatVersion, Spec, Text
from relaysim.pacing import Steps, at_once
from relaysim.profile import limits
from relaysim.profile.formats import Raw
from relaysim.profile.model import Profile
from relaysim.profile.point import Point, point_of

# `relaysim snapshot save` replaces a file that starts with this line without asking.
HEADING = "# A relaysim snapshot. `relaysim snapshot load FILE` restores it.\n"


class DeviceSnapshotSpec(Spec):
    """One device in a snapshot file."""

    profile: Text | None = None
    """The profile that the device must have."""
    settings: dict[Text, PointValue] = Field(default_factory=dict)
    """What the device keeps over a power loss."""
    inputs: dict[Text, PointValue] = Field(default_factory=dict)
    """Its inputs, counters and clock."""


class SnapshotSpec(Spec):
    """A relaysim snapshot."""

    format: FormatVersion = 1
    devices: dict[Text, DeviceSnapshotSpec]


# By section, the resolved point and the registers of each value to save.
Captured = dict[str, dict[Point, bytes]]


def capture(running: RunningDevice) -> Captured:
    """Nothing forced is among the values."""
    device = running.device
    values: Captured = {"settings": {}, "inputs": {}}
    running.save_counters()
    device.run_together({refresh: None for *_, refresh in device.hooks.refreshers})
    program = running.device_type.program
    totals = {point for point, result in program.results.items() if result.formula.remembers_result} if program else ()
    for point in (*device.profile.points.values(), *_used_memory(running)):
        if point.command or point.banks or (point.is_text and point in running.players):
            continue
        if running.connection and point in running.connection.driven:
            continue
        if point.stored or (point in running.kept and point not in device.hooks.inputs):
            section = "settings"
        elif point in device.hooks.inputs or point in totals or (point not in device.modelled and point.access != "w"):
            section = "inputs"
        else:
            continue
        values[section][device.resolve(point)] = _own_bytes(device, point)
    return values


def as_yaml(captured: Mapping[RunningDevice, Captured]) -> str:
    dumper, parts = getattr(yaml, "CSafeDumper", yaml.SafeDumper), []
    # A device at a time, as the objects of a whole bench would bring on a long garbage collection.
    for running, sections in captured.items():
        entry: dict[str, Any] = {"profile": running.device.profile.name}
        for section, values in sections.items():
            entry[section] = {point.name: _readable(point, data) for point, data in values.items()}
        tree = {"devices": {running.name: entry}}
        text = yaml.dump(tree, Dumper=dumper, sort_keys=False, allow_unicode=True, width=10_000)
        parts.append(text.removeprefix("devices:"))
    return f"{HEADING}format: 1\ndevices:" + ("".join(part.removesuffix("\n") for part in parts) or " {}") + "\n"


def _own_bytes(device: Device, point: Point) -> bytes:
    """The point's unforced registers, without the byte of another point that shares them."""
    return bytes(map(operator.and_, device.image.read_unforced(point), point.format.mask))


def _used_memory(running: RunningDevice) -> Iterator[Point]:
    """The cells of plain memory that are not 0 now, or were not at the start."""
    device = running.device
    for layout in device.profile.layouts:
        if layout.spec.memory and not layout.spec.overlaps:
            used = {found.start() // 2 for found in re.finditer(b"[^\0]", device.image.tables[layout.table])}
            given = (point_of(entry.target) for entry in running.plan.values)
            used |= {point.address for point in (*given, *device.image.holds) if point.table is layout.table}
            cells = filter(None, map(layout.point_at, sorted(used)))
            yield from (cell for cell in cells if cell.name not in device.profile.points)


def _readable(point: Point, data: bytes) -> object:
    """The most readable form that loads as exactly these registers."""
    raw = point.format.decode(data)
    value = point.to_value(raw)
    shown = "+".join(point.bits_on(raw)) if point.bits else point.show(raw)
    for form in (shown, value) if point.unit or point.bits or point.label(raw) else (value, shown):
        with contextlib.suppress(ValueError):
            if point.format.encode(point.parse(str(form))) == data and not limits.why_refused(point, raw):
                return form
    return {"raw": data.hex(" ", 2).upper()}


@dataclass
class DeviceSnapshot:
    """The checked values with which one device is to start."""

    # The copy of the profile whose points these are.
    profile: Profile
    values: dict[Point, bytes] = field(default_factory=dict)
    # The inputs that are known to be 0 themselves. Any other that reads 0 may only be cut off, as by an open breaker.
    _true_zeros: set[Point] = field(default_factory=set)

    def start(self, build: Callable[["DeviceSnapshot"], Steps[RunningDevice]]) -> Steps[RunningDevice]:
        """Have `build` start a device from this snapshot. Raises RelaysimError if the device refuses a value."""
        running = yield from build(self)
        if not (running.device.hooks.inputs or running.device.hooks.refreshers):
            # It has nothing to be told, and the passes below are long for an imported list of thousands of points.
            return running
        self._true_zeros = {point for point, data in self._differing_inputs(running.device) if not any(data)}
        if self._true_zeros:
            # It has seen their default values, and may have acted on those.
            running.close()
            running = yield from build(self)
        try:
            # Not in steps, as its timers run by now.
            at_once(self._driving_inputs(running.device))
        except BaseException:
            running.close()
            raise
        return running

    def restore(self, device: Device) -> Steps[list[Point]]:
        """Called before the behaviours start. Returns the points to store, which differ from the bench file's."""
        changed = []
        for point, data in self.values.items():
            yield
            if point.scale_by or _own_bytes(device, point) != data:
                changed.append(point)
        with device.batch(store=False):
            for point, data in self.values.items():
                yield
                if not _is_driven(device, point):
                    device.put(point, data)
        yield from self._driving_inputs(device)
        return [p for p in changed if p.stored or (p in device.modelled and p not in device.hooks.inputs)]

    def overridden(self, device: Device) -> list[str]:
        """A sentence for each setting that the device has changed, for example to agree with another."""
        notes = []
        for point, data in self.values.items():
            if point.stored and (actual := _own_bytes(device, point)) != data:
                wanted, got = (device.resolve(point).show(point.format.decode(each)) for each in (data, actual))
                notes.append(f"note: {device.name} changed {point.name} from the snapshot's {wanted} to {got}")
        return notes

    def _differing_inputs(self, device: Device) -> Iterator[tuple[Point, bytes]]:
        for point, data in self.values.items():
            if _is_driven(device, point):
                forcing.current_raw(device, point)
                if _own_bytes(device, point) != data:
                    yield point, data

    def _driving_inputs(self, device: Device) -> Steps[None]:
        others = {}
        for point in self.values:
            yield
            if not _is_driven(device, point):
                others[point] = _own_bytes(device, point)
        with device.batch(store=False):
            for point, data in self._differing_inputs(device):
                yield
                if any(data) or point in self._true_zeros:
                    forcing.set_raw(device, {point: point.format.decode(data)})
            # An input may be another way to set one of these, which the snapshot holds more exactly.
            for point, data in others.items():
                yield
                device.put(point, data)


def _is_driven(device: Device, point: Point) -> bool:
    """Whether a behaviour holds the value itself, as it does an input's or a clock's, and so has to be told."""
    is_running = point not in device.modelled and device.hooks.refreshers_of(point.table, point.address, point.size)
    return point in device.hooks.inputs or bool(is_running)


def read_snapshot(document: Document, devices: Mapping[str, RunningDevice]) -> dict[str, DeviceSnapshot]:
    """Raises InputError with all that does not fit these devices."""
    snapshots = {}
    for name, spec in document.validate(SnapshotSpec).devices.items():
        path = ("devices", name)
        if name not in devices:
            fix = suggest(name, devices, "rename it, or remove it from the file")
            document.complain(path, f"the bench has no device {quote(name)}; {fix}")
        elif spec.profile not in (None, profile := devices[name].device.profile.name):
            document.complain((*path, "profile"), f"{name} is now a {profile}; remove this line to load what fits")
        else:
            # The device starts anew from its plan, to which a reload may have given another copy of the profile.
            snapshots[name] = _read_device(document, path, spec, devices[name].plan.device_type.profile)
    if not snapshots and not document.problems:
        document.complain(("devices",), "there is no device here; make the file with `relaysim snapshot save`")
    document.raise_problems()
    return snapshots


def _read_device(document: Document, path: KeyPath, spec: DeviceSnapshotSpec, profile: Profile) -> DeviceSnapshot:
    written: dict[Point, tuple[KeyPath, object]] = {}
    for section in ("settings", "inputs"):
        for name, value in getattr(spec, section).items():
            here: KeyPath = (*path, section, name)
            try:
                point = profile.find(name)
                if not isinstance(point, Point) or point.command:
                    raise NotFoundError(f"{point.name} is a bit or a command, which a snapshot cannot hold; remove it")
                if point.banks:
                    raise NotFoundError(f"{point.name} only shows a bank; name one, such as {point.banks[0].name}")
                if point in written:
                    raise NotFoundError(f"{point.name} is given twice; remove one")
                written[point] = here, value
            except NotFoundError as error:
                document.complain(here, str(error))
    snapshot = DeviceSnapshot(profile)
    for point in sorted(written, key=limits.dependency_depth):
        here, value = written[point]
        try:
            snapshot.values[point] = _registers(document, here, point, value, snapshot.values)
        except InputError as error:
            document.problems += error.problems
        except ValueError as error:
            document.complain(here, f"{point.name}: {error}")
    return snapshot


def _registers(document: Document, path: KeyPath, point: Point, value: object, earlier: Mapping[Point, bytes]) -> bytes:
    def settings(setting: Point) -> Raw | None:
        return None if setting is point.range_by else setting.format.decode(earlier.get(setting, setting.default))

    if not isinstance(value, dict):
        raw = forcing.parse_value(point, require_scalar(value), settings)
        if note := limits.rounding_note(point.resolve(settings), value, raw):
            document.notes.append(Problem(document.place(path), f"{point.name}: {note}"))
        return point.format.encode(raw)
    words = Signal.checked(point, document.validate(SignalSpec, path)).spec.raw
    if words is None:
        raise ValueError("a snapshot holds no signals; give a value")
    return bytes.fromhex(words)
