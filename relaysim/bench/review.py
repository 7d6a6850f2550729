"""A review of the master, from what it has sent."""

from relaysim.bench.pacing import paced
from relaysim.bench.port import Port
from relaysim.bench.station import Station
from relaysim.bench.traffic import summarise
from relaysim.bench.usage import Pattern
from relaysim.bench.views import Json
from relaysim.device.hints import OFF_BY_ONE, better_read
from relaysim.modbus.framing import MILLISECOND, character_time, silence_time
from relaysim.modbus.pdu import accesses
from relaysim.transport.settings import PortSettings

# A query that has missed this many of its cycles is no longer part of the polling.
_MISSED_CYCLES = 3


async def review_port(port: Port) -> Json:
    bus, settings = port.bus, port.transport.settings
    stations = [station for station in bus.stations if station.usage.patterns or station.usage.findings]
    latest = max((station.usage.last_query for station in stations), default=0)
    load = scan = 0.0
    devices = []
    for station in stations:
        devices.append(await _review_device(station))
        for pattern in station.usage.patterns.values():
            cycle = _cycle(pattern)
            if cycle and latest - pattern.last <= _MISSED_CYCLES * cycle:
                wire_time = _wire_time(pattern, settings, station.delay)
                load, scan = load + wire_time / cycle, scan + wire_time
    is_serial = settings.kind != "tcp"
    return {
        "port": bus.name,
        "settings": settings.describe(),
        "line_load_percent": round(100 * load, 1) if is_serial else None,
        "scan_ms": _ms(scan) if is_serial else None,
        "frames_too_soon": bus.frames_too_soon,
        "dropped": dict(bus.review_drops),
        "devices": devices,
    }


def restart_review(port: Port) -> None:
    port.bus.frames_too_soon = 0
    port.bus.review_drops.clear()
    for station in port.bus.stations:
        station.usage.start_review()


async def _review_device(station: Station) -> Json:
    usage, profile = station.usage, station.hosted.device.profile
    findings = list(usage.findings.values())
    mistakes = [{"kind": f.mistake, "count": f.count, "text": f"{f.reason}; {f.hint}"} for f in findings if f.mistake]
    polls, halves = [], []
    async for pattern in paced(sorted(usage.patterns.values(), key=lambda each: each.request[:5])):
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
            is_adrift = cut or not (layout.points_in(address, count) or layout.spec.memory)
            if is_adrift and (advice := better_read(profile, table, address, count)):
                effect = f"cuts {cut[0]}" if cut else "covers no assigned register"
                mistakes.append({"kind": OFF_BY_ONE, "count": pattern.count, "text": f"{query} {effect}; {advice}"})
    return {
        "name": station.hosted.name,
        "unit": station.unit,
        "polls": polls,
        "polls_forgotten": usage.forgotten_patterns,
        "refusals_by_cause": dict(usage.refusals),
        "refusals": [
            {"cause": f.cause, "exception": f.code, "count": f.count, "reason": f.reason} for f in findings if f.code
        ],
        "mistakes": mistakes,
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
    return characters * character_time(settings.baud) + silences * silence_time(settings.baud) + waiting


def _ms(nanoseconds: float) -> float:
    return round(nanoseconds / MILLISECOND, 1)
