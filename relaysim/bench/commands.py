"""What an engineer can do to a running bench. The HTTP API and the Python API are both thin over this."""

import asyncio
import contextlib
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import relaysim
from relaysim.bench import views
from relaysim.bench.running.bench import RunningBench
from relaysim.bench.running.bus_device import BusDevice
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.stimulus.assignments import Assignment, finding, is_plural, naming_targets, parse_assignments
from relaysim.bench.stimulus.faults import FaultSpec
from relaysim.bench.traffic.report import report_port, restart_report
from relaysim.bench.views import Json
from relaysim.device import forcing
from relaysim.errors import NotFoundError, RelaysimError, quote
from relaysim.files.document import Document, validate_request
from relaysim.files.scalars import to_key
from relaysim.log import log
from relaysim.modbus.tables import Table
from relaysim.pacing import at_once, in_slices, in_thread, paced
from relaysim.profile.model import Profile
from relaysim.profile.point import Point, PointOrBit, point_of

if TYPE_CHECKING:
    from relaysim.plant.running import RunningPlant

MAX_PAGE = 500


class BenchCommands:
    """The operations on a running bench. Each takes names as users write them, and returns plain data."""

    def __init__(
        self,
        bench: RunningBench,
        reload: Callable[[], Awaitable[Json]] | None = None,
        building: Callable[[], contextlib.AbstractContextManager[None]] = contextlib.nullcontext,
    ) -> None:
        """`building` surrounds the work that makes many objects, so that a daemon can keep the collector from it."""
        self.bench = bench
        self._reload = reload
        self._building = building
        # The page repeats its search with every refresh. Weak, so that a replaced profile is not freed in a search.
        self._last_search: WeakKeyDictionary[Profile, tuple[str, list[Point]]] = WeakKeyDictionary()

    async def status(self) -> Json:
        ports, devices = list(self.bench.ports.values()), list(self.bench.devices.values())
        store, bus_devices = self.bench.store, defaultdict(list)
        for bus_device in (bus_device for port in ports for bus_device in port.bus.bus_devices):
            bus_devices[bus_device.running].append(bus_device)
        return {
            "version": relaysim.__version__,
            "time": time.time(),
            "started": self.bench.started,
            "time_scale": self.bench.time_scale,
            "bench_file": str(self.bench.file) if self.bench.file else None,
            "storage": {"file": str(store.file.path), "error": store.file.failure or None} if store else None,
            "plant": self.bench.plant is not None,
            "ports": [views.port_view(port) async for port in paced(ports)],
            "devices": [views.device_view(running, bus_devices[running]) async for running in paced(devices)],
            "faults": await self.faults(),
        }

    async def device(self, device: str) -> Json:
        running = self.bench.find(device)
        more = {"panel": views.panel_view(running), "assumed": dict(running.device.profile.assumed)}
        return views.device_view(running, self._bus_devices(running)) | more

    async def points(self, device: str, search: str = "", offset: int = 0, limit: int = MAX_PAGE) -> Json:
        """One page of the points whose name, register or section holds every word of `search`."""
        running = self.bench.find(device)
        found = await self._search(running.device.profile, search)
        touched = views.touches(self._bus_devices(running))
        page = found[offset : offset + min(limit, MAX_PAGE)]
        points = [views.point_view(running, point, touched) async for point in paced(page)]
        return {"device": running.name, "total": len(found), "offset": offset, "points": points}

    async def get(self, device: str, point: str) -> Json:
        """The point or, for a pattern or a range, the `points`."""
        await self.bench.settle()
        running = self.bench.find(device)
        return _one_or_many(point, await self._views(running, await in_slices(finding(running.device.profile, point))))

    async def set(self, device: str, point: str, value: object, *, typed: bool = False) -> Json:
        return _one_or_many(point, await self.set_many(device, {point: value}, typed=typed))

    async def set_many(self, device: str, values: Mapping[str, object], *, typed: bool = False) -> Json:
        """Set points at one instant. A value is a number, a label, text, or a signal as text or a mapping."""
        running = self.bench.find(device)
        assignments = await _parse(running, values, lambda _: running.device.raw, typed)
        if self.bench.devices.get(running.name) is not running:
            raise RelaysimError(f"{running.name} was replaced meanwhile; try again")
        running.assign(assignments)
        await self.bench.settle()
        result = await self._views(running, [each.target for each in assignments])
        for view, each in zip(result["points"], assignments, strict=True):
            view["rounded"] = each.rounded or None
        return result

    async def parse(self, device: str, point: str, value: object, *, typed: bool = False) -> Json:
        """How the point would read with this value, under any of its ranges. Nothing is changed."""
        running = self.bench.find(device)
        assignments = await _parse(running, {point: value}, partial(forcing.with_any_range, running.device), typed)
        points = [views.parsed_view(running.device, each) async for each in paced(assignments)]
        return _one_or_many(point, {"device": running.name, "points": points})

    async def release(self, device: str | None = None, point: str | None = None) -> Json:
        """Stop signals and release forced values: of some points, of a device, or of the whole bench."""
        released = []
        for running in self._chosen(device):
            targets = at_once(finding(running.device.profile, point)) if point else None
            with running.device.batch():
                ended = [*running.stop_signals(targets), *forcing.release(running.device, targets)]
                ended += running.links.resume(targets)
                ended += running.connection.resume(targets) if running.connection else ()
            released += [{"device": running.name, "point": name} for name in dict.fromkeys(e.name for e in ended)]
        await self.bench.settle()
        return {"released": released}

    async def reset(self, device: str) -> Json:
        running = self.bench.find(device)
        with self._building():
            await self.bench.reset(running)
        return {"reset": running.name}

    async def reload(self) -> Json:
        if not self._reload:
            raise RelaysimError("only a daemon can reload; start the bench again")
        return await self._reload()

    async def snapshot(self) -> Json:
        # Imported here, as most benches never take one.
        from relaysim.bench.running.snapshot import as_yaml, capture

        with self._building():
            async with self.bench.undisturbed():
                devices = self.bench.devices
                captured = {running: capture(running) async for running in paced(devices.values())}
            # Not `in_thread`: a snapshot would take seconds, and its devices' own steps are longer than a slice anyway.
            return {"devices": list(devices), "text": await asyncio.to_thread(as_yaml, captured)}

    async def load_snapshot(self, text: str, file: str) -> Json:
        """`file` only names the text in errors."""
        from relaysim.bench.running.snapshot import read_snapshot

        devices = self.bench.devices
        with self._building():
            document = await asyncio.to_thread(Document.parse, text, Path(file))
            snapshots = await asyncio.to_thread(read_snapshot, document, devices)
            await self.bench.load({devices[name]: snapshot for name, snapshot in snapshots.items()})
        notes = [str(note) for note in document.notes]
        async for name, snapshot in paced(snapshots.items()):
            notes += snapshot.overridden(self.bench.find(name).device)
        return {"devices": list(snapshots), "notes": notes}

    async def add_fault(self, device: str, fault: object) -> Json:
        running = self.bench.find(device)
        spec = validate_request(FaultSpec, fault)
        spec.require_port(port.plan.settings for port in self.bench.ports.values() if port.bus.bus_device_of(running))
        added = running.add_fault(spec)
        self._apply_faults()
        log.info("fault added", device=running.name, fault=added.id, kind=added.spec.kind)
        return {"device": running.name, **added.describe()}

    async def faults(self, device: str | None = None) -> list[Json]:
        return [view for running in self._chosen(device) if running.faults for view in views.fault_views(running)]

    async def clear_faults(self, device: str | None = None, which: str | None = None) -> list[Json]:
        """`which` is a fault's id, name or kind."""
        cleared = []
        for running in self._chosen(device):
            for fault in list(running.faults_in_force()):
                if not which or to_key(which) in map(to_key, (fault.id, fault.spec.name, fault.spec.kind)):
                    running.faults.remove(fault)
                    cleared.append({"device": running.name, **fault.describe()})
        self._apply_faults()
        if which and not cleared:
            raise NotFoundError(f"no fault {quote(which)} is in force; `relaysim fault list` shows those that are")
        return cleared

    async def report(self) -> Json:
        ports = list(self.bench.ports.values())
        return {"ports": [await report_port(p.monitor, p.transport.settings, p.bus.bus_devices) for p in ports]}

    async def restart_report(self) -> Json:
        for port in self.bench.ports.values():
            restart_report(port.monitor, port.bus.bus_devices)
        return await self.report()

    async def plant(self) -> Json:
        """The one-line diagram, with its live state."""
        await self.bench.settle()
        plant = self._plant()
        # Imported here, so that a bench without a plant does not pay for it.
        from relaysim.plant.diagram import Diagram

        if not plant.solution:
            raise RelaysimError("the plant is starting; try again")
        diagram = Diagram(plant, plant.solution, views.lit_alarms)
        view = diagram.outline()
        async for key, part in paced(diagram.parts()):
            view[key].append(part)
        return view

    async def plant_events(self, after: int = 0) -> Json:
        return self._plant().events.after(after)

    def _plant(self) -> "RunningPlant":
        if not self.bench.plant:
            raise NotFoundError("the bench has no plant; add a `plant:` section, or try `relaysim run --plant`")
        return self.bench.plant

    async def _views(self, running: RunningDevice, targets: Sequence[PointOrBit]) -> Json:
        touched = views.touches(self._bus_devices(running))
        points = [views.point_view(running, target, touched) async for target in paced(targets)]
        return {"device": running.name, "points": points}

    async def _search(self, profile: Profile, search: str) -> list[Point]:
        if (last := self._last_search.get(profile)) and last[0] == search:
            return last[1]
        found = _listed_points(profile)
        if words := [to_key(word) for word in search.split()]:
            found = [point async for point in paced(found) if _matches(point, words)]
            # Any register number finds the point that covers it, a cell of plain memory too.
            with contextlib.suppress(NotFoundError):
                found = found or [point_of(profile.find(search))]
        self._last_search[profile] = search, found
        return found

    def _apply_faults(self) -> None:
        for port in self.bench.ports.values():
            port.apply_faults()

    def _chosen(self, device: str | None) -> list[RunningDevice]:
        return [self.bench.find(device)] if device else list(self.bench.devices.values())

    def _bus_devices(self, running: RunningDevice) -> list[BusDevice]:
        return [bus_device for port in self.bench.ports.values() if (bus_device := port.bus.bus_device_of(running))]


async def _parse(
    running: RunningDevice, values: Mapping[str, object], settings: Callable[[Point], forcing.Settings], typed: bool
) -> list[Assignment]:
    names = await in_slices(naming_targets(running.device.profile, values))
    parse = partial(parse_assignments, names, values, settings, typed=typed)
    # A recording or a wide range can have many thousands of values to check.
    is_long = len(names) > 20 or any(isinstance(value, dict) or len(str(value)) > 200 for value in values.values())
    return await in_thread(parse) if is_long else parse()


def _one_or_many(name: str, result: Json) -> Json:
    return result if is_plural(name) else result["points"][0]


def _matches(point: Point, words: list[str]) -> bool:
    text = f"{point.name} {point.register} {to_key(point.section)} {' '.join(point.bits)}"
    return all(word in text for word in words)


def _listed_points(profile: Profile) -> list[Point]:
    """Named points, and the first cells of plain memory; any other cell is reached by its number."""
    points: list[Point] = []
    for table in (Table.HOLDING, Table.INPUT, Table.COILS, Table.DISCRETE, Table.INTERNAL):
        layout = profile.layouts[table]
        points += layout.points or filter(None, map(layout.point_at, range(100 if layout.spec.memory else 0)))
    return points
