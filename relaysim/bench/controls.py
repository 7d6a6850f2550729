"""What an engineer can do to a running bench. The HTTP API and the Python API are both thin over this."""

import asyncio
import contextlib
import time
from collections import defaultdict

import relaysim
from relaysim.bench import views
from relaysim.bench.faults import FaultSpec
from relaysim.bench.hosted import Hosted
from relaysim.bench.pacing import paced
from relaysim.bench.review import restart_review, review_port
from relaysim.bench.runtime import Runtime
from relaysim.bench.signals import Signal, SignalSpec, parse_step
from relaysim.bench.station import Station
from relaysim.bench.values import require_scalar
from relaysim.bench.views import Json
from relaysim.device import operator
from relaysim.errors import NotFoundError, RelaysimError, quote
from relaysim.files.document import validate_request
from relaysim.files.scalars import to_key
from relaysim.log import log
from relaysim.modbus.tables import Table
from relaysim.profile.model import Profile
from relaysim.profile.point import Bit, Point, Target, point_of

MAX_PAGE = 500


class Controls:
    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime
        # The page repeats its search with every refresh.
        self._last_search: tuple[tuple[Profile, str], list[Point]] | None = None

    async def status(self) -> Json:
        ports, devices = list(self.runtime.ports.values()), list(self.runtime.devices.values())
        stations = defaultdict(list)
        for station in (station for port in ports for station in port.bus.stations):
            stations[station.hosted].append(station)
        return {
            "version": relaysim.__version__,
            "time": time.time(),
            "started": self.runtime.started,
            "time_scale": self.runtime.time_scale,
            "ports": [views.port_view(port) async for port in paced(ports)],
            "devices": [views.device_view(hosted, stations[hosted]) async for hosted in paced(devices)],
            "faults": await self.faults(),
        }

    async def device(self, device: str) -> Json:
        hosted = self.runtime.find(device)
        return views.device_view(hosted, self._stations(hosted)) | {"panel": views.panel_view(hosted)}

    async def points(self, device: str, search: str = "", offset: int = 0, limit: int = MAX_PAGE) -> Json:
        """One page of the points whose name, register or section holds every word of `search`."""
        hosted = self.runtime.find(device)
        found = await self._search(hosted.device.profile, search)
        touched = views.touches(self._stations(hosted))
        page = found[offset : offset + min(limit, MAX_PAGE)]
        points = [views.point_view(hosted, point, touched) async for point in paced(page)]
        return {"device": hosted.name, "total": len(found), "offset": offset, "points": points}

    async def get(self, device: str, point: str) -> Json:
        hosted = self.runtime.find(device)
        return views.point_view(hosted, hosted.device.profile.find(point), views.touches(self._stations(hosted)))

    async def set(self, device: str, point: str, value: object) -> Json:
        """`value` is a number, a label, text, or the mapping of a signal."""
        hosted = self.runtime.find(device)
        target = hosted.device.profile.find(point)
        try:
            if isinstance(value, dict):
                # A recording can have many thousands of steps to check.
                signal = await asyncio.to_thread(_checked_signal, target, value)
                if self.runtime.devices.get(hosted.name) is not hosted:
                    raise ValueError("the device was replaced meanwhile; try again")
                hosted.play(signal)
            else:
                operator.set_value(hosted.device, target, require_scalar(value))
                hosted.stop_signals(target)
        except ValueError as error:
            raise RelaysimError(f"{target.name}: {error}") from None
        return await self.get(device, point)

    async def parse(self, device: str, point: str, value: object) -> Json:
        """How the point would read with this value. Nothing is changed."""
        target = self.runtime.find(device).device.profile.find(point)
        try:
            if isinstance(value, dict):
                await asyncio.to_thread(_checked_signal, target, value)
                return {"point": target.name}
            raw = parse_step(target, require_scalar(value))
        except ValueError as error:
            raise RelaysimError(f"{target.name}: {error}") from None
        data = point_of(target).format.encode(int(raw) << target.index if isinstance(target, Bit) else raw)
        registers = {"words": views.hex_words(data), "mask": views.hex_words(operator.mask_of(target))}
        return {"point": target.name, **views.value_view(target, raw), **registers}

    async def release(self, device: str | None = None, point: str | None = None) -> Json:
        """End holds and signals: of one point, of a device, or of the whole bench."""
        released = []
        for hosted in self._chosen(device):
            target = hosted.device.profile.find(point) if point else None
            names = [each.name for each in (*hosted.stop_signals(target), *operator.release(hosted.device, target))]
            released += [{"device": hosted.name, "point": name} for name in dict.fromkeys(names)]
        return {"released": released}

    async def reset(self, device: str) -> Json:
        hosted = self.runtime.find(device)
        await self.runtime.reset(hosted)
        return {"reset": hosted.name}

    async def add_fault(self, device: str, fault: object) -> Json:
        hosted = self.runtime.find(device)
        added = hosted.add_fault(validate_request(FaultSpec, fault))
        log.info("fault added", device=hosted.name, fault=added.id, kind=added.spec.kind)
        return {"device": hosted.name, **added.describe()}

    async def faults(self, device: str | None = None) -> list[Json]:
        return [view for hosted in self._chosen(device) if hosted.faults for view in views.fault_views(hosted)]

    async def clear_faults(self, device: str | None = None, which: str | None = None) -> list[Json]:
        """`which` is a fault's id, name or kind."""
        cleared = []
        for hosted in self._chosen(device):
            for fault in list(hosted.faults_in_force()):
                if not which or to_key(which) in map(to_key, (fault.id, fault.spec.name, fault.spec.kind)):
                    hosted.faults.remove(fault)
                    cleared.append({"device": hosted.name, **fault.describe()})
        if which and not cleared:
            raise NotFoundError(f"no fault {quote(which)} is in force; `relaysim fault list` shows those that are")
        return cleared

    async def report(self) -> Json:
        return {"ports": [await review_port(port) for port in list(self.runtime.ports.values())]}

    async def restart_report(self) -> Json:
        for port in self.runtime.ports.values():
            restart_review(port)
        return await self.report()

    async def _search(self, profile: Profile, search: str) -> list[Point]:
        if self._last_search and self._last_search[0] == (profile, search):
            return self._last_search[1]
        found = _listed_points(profile)
        if words := [to_key(word) for word in search.split()]:
            found = [point async for point in paced(found) if _matches(point, words)]
            # Any register number finds the point that covers it, a cell of plain memory too.
            with contextlib.suppress(NotFoundError):
                found = found or [point_of(profile.find(search))]
        self._last_search = ((profile, search), found)
        return found

    def _chosen(self, device: str | None) -> list[Hosted]:
        return [self.runtime.find(device)] if device else list(self.runtime.devices.values())

    def _stations(self, hosted: Hosted) -> list[Station]:
        return [station for port in self.runtime.ports.values() if (station := port.bus.station_of(hosted))]


def _checked_signal(target: Target, written: object) -> Signal:
    return Signal.checked(target, validate_request(SignalSpec, written))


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
