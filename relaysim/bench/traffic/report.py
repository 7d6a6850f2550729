"""The report on a master, from what it has sent."""

from collections.abc import Sequence
from typing import Any, Protocol

from relaysim.bench.traffic.events import summarise
from relaysim.bench.traffic.mistakes import find_mistakes
from relaysim.bench.traffic.monitor import PortMonitor
from relaysim.bench.traffic.query_stats import Pattern, QueryStats
from relaysim.device.device import Device
from relaysim.modbus.framing import MILLISECOND, silence_time
from relaysim.modbus.pdu import accesses
from relaysim.pacing import paced
from relaysim.transport.settings import PortSettings

# A query that has missed this many of its cycles is no longer part of the polling.
_MISSED_CYCLES = 3
_REFUSALS_LISTED = 50


class PolledDevice(Protocol):
    """What the report needs to know of a device on a port."""

    delay: int
    stats: QueryStats

    @property
    def shown_unit(self) -> int | str: ...

    @property
    def device(self) -> Device: ...


async def report_port(monitor: PortMonitor, settings: PortSettings, on_port: Sequence[PolledDevice]) -> dict[str, Any]:
    bus_devices = [bus_device for bus_device in on_port if bus_device.stats.patterns or bus_device.stats.findings]
    latest = max((bus_device.stats.last_query for bus_device in bus_devices), default=0)
    load = scan = 0.0
    devices = []
    for bus_device in bus_devices:
        devices.append(await _report_device(bus_device))
        for pattern in bus_device.stats.patterns.values():
            cycle = _cycle(pattern)
            if cycle and latest - pattern.last <= _MISSED_CYCLES * cycle:
                wire_time = _wire_time(pattern, settings, bus_device.delay)
                load, scan = load + wire_time / cycle, scan + wire_time
    is_serial = settings.is_serial_line
    return {
        "port": monitor.name,
        "settings": settings.describe(),
        "line_load_percent": round(100 * load, 1) if is_serial else None,
        "scan_ms": _ms(scan) if is_serial else None,
        "frames_too_soon": monitor.frames_too_soon,
        "dropped": dict(monitor.report_drops),
        "absent_units": [{"unit": unit, "count": count} for unit, count in sorted(monitor.absent_units.items())],
        "warnings": [{"text": text, "count": count} for text, count in monitor.report_warnings.items()],
        "devices": devices,
    }


def restart_report(monitor: PortMonitor, on_port: Sequence[PolledDevice]) -> None:
    monitor.restart_report()
    for bus_device in on_port:
        bus_device.stats.restart_report()


async def _report_device(bus_device: PolledDevice) -> dict[str, Any]:
    stats, profile = bus_device.stats, bus_device.device.profile
    refusals = [finding for finding in stats.findings.values() if finding.code][-_REFUSALS_LISTED:]
    polls, halves = [], []
    async for pattern in paced(sorted(stats.patterns.values(), key=lambda each: each.request[:5])):
        query, cycle = summarise(pattern.request), _cycle(pattern)
        polls.append(
            {
                "query": query,
                "function": pattern.request[0],
                "count": pattern.count,
                "cycle_ms": _ms(cycle) if cycle else None,
                "shortest_ms": _ms(pattern.shortest) if cycle else None,
                "longest_ms": _ms(pattern.longest) if cycle else None,
            }
        )
        for writes, table, address, count in accesses(pattern.request):
            if writes:
                continue
            layout = profile.layouts[table]
            ends = dict.fromkeys(layout.point_at(edge) for edge in (address, address + count - 1))
            cut = [p for p in ends if p and not p.is_text and (p.address < address or p.end > address + count)]
            halves += [{"point": str(point), "query": query, "count": pattern.count} for point in cut]
    return {
        "name": bus_device.device.name,
        "unit": bus_device.shown_unit,
        "polls": polls,
        "polls_forgotten": stats.forgotten_patterns,
        "refusals_by_cause": dict(stats.refusals),
        "refusals": [{"cause": f.cause, "exception": f.code, "count": f.count, "reason": f.reason} for f in refusals],
        "mistakes": await find_mistakes(bus_device.device, stats),
        "read_in_halves": halves,
    }


def _cycle(pattern: Pattern) -> float:
    return (pattern.last - pattern.first) / (pattern.count - 1) if pattern.count > 1 else 0


def _wire_time(pattern: Pattern, settings: PortSettings, delay: int) -> int:
    """How long one exchange keeps a real line: both frames, the silence after each, and the device's delay."""
    lengths = [length for length in (len(pattern.request), pattern.reply_length) if length]
    if settings.framing == "ascii":
        characters, silences = sum(2 * length + 7 for length in lengths), 0
    else:
        characters, silences = sum(length + 3 for length in lengths), len(lengths)
    waiting = delay if pattern.reply_length else 0
    return characters * settings.character_time + silences * silence_time(settings.baud) + waiting


def _ms(nanoseconds: float) -> float:
    return round(nanoseconds / MILLISECOND, 1)
