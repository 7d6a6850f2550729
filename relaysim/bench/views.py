"""Devices and points as the plain data that the API, the commands and the page show."""

import contextlib
import itertools
import math
import time
from collections import Counter
from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

from relaysim.bench.running.bus_device import BusDevice
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.running.port import Port
from relaysim.bench.stimulus.assignments import Assignment
from relaysim.bench.stimulus.signals import Signal
from relaysim.device.device import Device
from relaysim.device.forcing import current_raw, mask_of
from relaysim.errors import NotFoundError
from relaysim.modbus.framing import SECOND
from relaysim.modbus.pdu import Access, accesses
from relaysim.modbus.tables import Table
from relaysim.profile.formats import Raw
from relaysim.profile.model import Profile
from relaysim.profile.point import Bit, PointOrBit, point_of
from relaysim.profile.schema import Panel, PanelItem

Json = dict[str, Any]
# A range that masters asked for, and when they last did.
Touches = Sequence[tuple[Access, int]]

_POLLED_WITHIN = 5 * SECOND
_DEFAULT_PANEL_SIZE = 8
# Weak, so that a profile which a reload has replaced is freed.
_ALARM_LAMPS: WeakKeyDictionary[Profile, list[tuple[PanelItem, PointOrBit]]] = WeakKeyDictionary()


def wall_time(monotonic_ns: int) -> float | None:
    return round(time.time() - (time.monotonic_ns() - monotonic_ns) / SECOND, 3) if monotonic_ns else None


def touches(bus_devices: Sequence[BusDevice]) -> Touches:
    patterns = [pattern for bus_device in bus_devices for pattern in bus_device.stats.patterns.values()]
    return [(access, pattern.last) for pattern in patterns for access in accesses(pattern.request)]


def hex_words(data: bytes) -> list[str]:
    return data.hex(" ", 2).upper().split()


def value_view(target: PointOrBit, raw: Raw) -> Json:
    if isinstance(target, Bit):
        return {"value": raw, "unit": "", "label": None, "bits": None, "text": "on" if raw else "off"}
    value = target.to_value(raw)
    return {
        # JSON has no NaN; `text` then says n/a.
        "value": None if isinstance(value, float) and not math.isfinite(value) else value,
        "unit": target.unit,
        "label": target.label(raw) or None,
        "bits": target.bits_on(raw) if target.bits else None,
        "text": target.show(raw),
    }


def point_view(running: RunningDevice, target: PointOrBit, touched: Touches = ()) -> Json:
    device, raw, is_bit = running.device, current_raw(running.device, target), isinstance(target, Bit)
    point = device.resolve(point_of(target))
    last = {False: 0, True: 0}
    for access, when in touched:
        if point.touches(access.table, access.address, access.quantity):
            last[access.writes] = max(last[access.writes], when)
    player = running.players.get(target)
    return {
        "device": running.name,
        "point": target.name,
        "register": point.register or None,
        "table": point.table.key,
        "address": None if point.table is Table.INTERNAL else point.address,
        "size": point.size,
        "tables": [table.key for table in point.tables],
        "type": "bit" if is_bit else point.format.name,
        "access": point.access,
        **value_view(target if is_bit else point, raw),
        "words": hex_words(device.image.read(point_of(target))),
        "layout": point_of(target).layout,
        "range": "" if is_bit else point.show_limits(),
        "choices": [] if is_bit else list(point.values.values()),
        "labels_only": not is_bit and bool(point.values) and not point.spans,
        "bit_names": [] if is_bit else list(point.bits),
        "held": point_of(target) in running.held(),
        "formula": running.links.formulas.get(point_of(target)) or point.formula or None,
        "signal": player.signal.spec.signal if player else None,
        "section": point.section,
        "source": point.source,
        "note": point.note,
        "unconfirmed": point.unconfirmed or None,
        "last_read": wall_time(last[False]),
        "last_written": wall_time(last[True]),
    }


def parsed_view(device: Device, assignment: Assignment) -> Json:
    """How a value would read, with the registers that it would make and the bits of them that it stands for."""
    target, raw = assignment.target, assignment.value
    if isinstance(raw, Signal):
        return {"point": target.name}
    data = point_of(target).format.encode(int(raw) << target.index if isinstance(target, Bit) else raw)
    return {
        "point": target.name,
        **value_view(device.resolve(target), raw),
        "words": hex_words(data),
        "mask": hex_words(mask_of(target)),
        "rounded": assignment.rounded or None,
    }


def _is_recent(last_query: int) -> bool:
    return bool(last_query) and time.monotonic_ns() - last_query < _POLLED_WITHIN


def _activity(bus_devices: Sequence[BusDevice]) -> Json:
    last = max((bus_device.stats.last_query for bus_device in bus_devices), default=0)
    exceptions: Counter[int] = Counter()
    for bus_device in bus_devices:
        exceptions.update(bus_device.stats.exceptions)
    return {
        "queries": sum(bus_device.stats.queries for bus_device in bus_devices),
        "exceptions": {f"{code:02X}": count for code, count in sorted(exceptions.items())},
        "last_query": wall_time(last),
        "polled": _is_recent(last),
    }


def port_view(port: Port) -> Json:
    settings = port.transport.settings
    return {
        "port": port.monitor.name,
        "kind": settings.kind,
        "settings": settings.describe(),
        "state": port.transport.state,
        "devices": [{"name": each.running.name, "unit": each.shown_unit} for each in port.bus.bus_devices],
        "polled_devices": [each.running.name for each in port.bus.bus_devices if _is_recent(each.stats.last_query)],
        "warnings": list(port.monitor.warnings.values()),
        "dropped": dict(port.monitor.drops),
        **_activity(port.bus.bus_devices),
    }


def device_view(running: RunningDevice, bus_devices: Sequence[BusDevice]) -> Json:
    profile = running.device.profile
    return {
        "name": running.name,
        "profile": profile.name,
        "profile_digest": profile.digest[:12],
        "title": profile.title,
        "ports": [{"port": bus_device.port_name, "unit": bus_device.shown_unit} for bus_device in bus_devices],
        "held": [point.name for point in running.held()],
        "signals": [target.name for target in running.players],
        "alarms": lit_alarms(running.device),
        **_activity(bus_devices),
    }


def lit_alarms(device: Device) -> list[Json]:
    """The lit lamps that say that the device has tripped or has an alarm."""
    if (lamps := _ALARM_LAMPS.get(device.profile)) is None:
        lamps = _ALARM_LAMPS[device.profile] = _alarm_lamps(device.profile)
    return [{"caption": _caption(item, at), "colour": item.colour} for item, at in lamps if _is_lit(device, item, at)]


def _alarm_lamps(profile: Profile) -> list[tuple[PanelItem, PointOrBit]]:
    lamps = []
    for item in profile.panel.lamps if profile.panel else ():
        if item.colour in ("red", "amber") and item.when is None if item.alarm is None else item.alarm:
            with contextlib.suppress(NotFoundError, ValueError):
                target = profile.find(item.point)
                if item.when is not None:
                    target.parse(item.when)
                lamps.append((item, target))
    return lamps


def _is_lit(device: Device, lamp: PanelItem, target: PointOrBit) -> bool:
    raw = current_raw(device, target)
    return bool(raw) if lamp.when is None else raw == device.resolve(target).parse(lamp.when)


def _caption(item: PanelItem, target: PointOrBit) -> str:
    return item.label or target.name.rpartition(".")[2].replace("_", " ").capitalize()


def fault_views(running: RunningDevice) -> list[Json]:
    return [{"device": running.name, **fault.describe()} for fault in running.faults_in_force()]


def panel_view(running: RunningDevice) -> Json:
    """The front panel with its present values. Items whose point an extending profile removed are left out."""
    profile = running.device.profile
    panel = profile.panel or _default_panel(profile)
    view: Json = {"readings": [], "lamps": [], "inputs": [], "buttons": []}
    for group in ("readings", "lamps", "inputs"):
        for item in getattr(panel, group):
            with contextlib.suppress(NotFoundError, ValueError):
                view[group].append(_panel_item(running, item, is_lamp=group == "lamps"))
    for button in panel.buttons:
        with contextlib.suppress(NotFoundError):
            sets = [{"point": profile.find(name).name, "value": value} for name, value in button.set.items()]
            view["buttons"].append({"caption": button.label, "set": sets})
    return view


def _panel_item(running: RunningDevice, item: PanelItem, is_lamp: bool) -> Json:
    target = running.device.profile.find(item.point)
    view = point_view(running, target) | {"caption": _caption(item, target)}
    return view | {"lit": _is_lit(running.device, item, target), "colour": item.colour} if is_lamp else view


def _default_panel(profile: Profile) -> Panel:
    """The first few measurements and two-state points; for plain memory, its first cells."""
    points = [point for point in itertools.islice(profile.points.values(), 300) if point.access != "w"]
    for layout in (profile.layouts[Table.HOLDING], profile.layouts[Table.COILS]):
        if layout.spec.memory and not layout.points:
            points += filter(None, map(layout.point_at, range(_DEFAULT_PANEL_SIZE)))
    lamps = [point.name for point in points if point.format.name == "bit"]
    lamps += [f"{point.name}.{bit}" for point in points for bit in point.bits]
    readings = [point for point in points if point.format.name != "bit" and not point.bits and not point.command]
    readings.sort(key=lambda point: (point.access != "r", not point.unit))
    return Panel.model_construct(
        readings=tuple(PanelItem.model_construct(point=point.name) for point in readings[:_DEFAULT_PANEL_SIZE]),
        lamps=tuple(PanelItem.model_construct(point=name) for name in lamps[:_DEFAULT_PANEL_SIZE]),
    )
