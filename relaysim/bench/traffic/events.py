"""What happened on a port, as an event for the log, `watch` and the page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from relaysim.modbus.pdu import EXCEPTION_NAMES, FUNCTION_NAMES, Access, accesses, unpack_bits
from relaysim.modbus.tables import register_number, register_span
from relaysim.profile.model import Profile
from relaysim.profile.point import Point


@dataclass(slots=True)
class TrafficEvent:
    """One query and what became of it, or bytes that were dropped."""

    time: float
    port: str
    # answered, refused, unanswered (a broadcast, or a fault) or dropped
    outcome: str
    device: str | None = None
    profile: Profile | None = None
    unit: int | None = None
    request: bytes = b""
    reply: bytes = b""
    code: int | None = None
    cause: str = ""
    reason: str = ""
    hint: str = ""
    faults: tuple[str, ...] = ()
    carried_out: bool = False
    # The bytes of a drop that made no frame.
    debris: bytes = b""
    # The points with a scale factor, as they were scaled at the time.
    scaled: Mapping[Point, Point] | None = None


# Events are made only while this list has a member, so an unwatched poll pays nothing.
Listeners = list[Callable[[TrafficEvent], None]]


def summarise(request: bytes) -> str:
    """`read 40001-40010`, or the function's name."""
    if not request:
        return ""
    parts = [
        f"{'write' if access.writes else 'read'} {register_span(access.table, access.address, access.quantity)}"
        for access in accesses(request)
    ]
    return ", ".join(parts) or FUNCTION_NAMES.get(request[0], f"function {request[0]}")


def describe(event: TrafficEvent, *, with_values: bool = True) -> dict[str, Any]:
    asked = accesses(event.request)
    return {
        "time": event.time,
        "port": event.port,
        "outcome": event.outcome,
        "device": event.device,
        "unit": event.unit,
        "function": event.request[0] if event.request else None,
        "summary": summarise(event.request),
        "accesses": [
            {"write": a.writes, "table": a.table.key, "address": a.address, "count": a.quantity} for a in asked
        ],
        "values": [value for access in asked for value in _values(event, access)] if with_values else None,
        "request": event.request.hex(),
        "reply": event.reply.hex(),
        "debris": event.debris.hex(),
        "exception": event.code,
        "exception_name": EXCEPTION_NAMES.get(event.code or 0),
        "cause": event.cause,
        "reason": event.reason,
        "hint": event.hint,
        "faults": list(event.faults),
        "carried_out": event.carried_out,
    }


def words_carried(request: bytes, reply: bytes, access: Access, width: int = 2) -> bytes:
    """The data that was read or written, `width` bytes an address; empty if the frames do not hold it."""
    function = request[0]
    if not access.writes:
        data = reply[2:] if reply[:1] == request[:1] else b""
    elif function == 5:
        return bytes((0, bool(request[3])))
    else:
        data = request[{6: 3, 15: 6, 16: 6, 23: 10}.get(function, len(request)) :]
    if access.table.holds_bits:
        return unpack_bits(data, access.quantity) if 8 * len(data) >= access.quantity else b""
    return data if len(data) == width * access.quantity else b""


def _values(event: TrafficEvent, access: Access) -> list[dict[str, Any]]:
    if not event.profile:
        return []
    layout, values = event.profile.layouts[access.table], []
    width = layout.width(access.address)
    data = words_carried(event.request, event.reply, access, width)
    # A long range of bits would only bury the line that matters.
    here, end = access.address, access.address + min(access.quantity, 125)
    while data and here < end:
        point = layout.point_at(here) if layout.points or not layout.spec.memory else None
        stop = min(point.end, end) if point else here + 1
        part = data[width * (here - access.address) : width * (stop - access.address)]
        register = register_number(access.table, here)
        if point:
            shown = {each.name: _shown(event, each, part) for each in layout.sharing(point)}
        else:
            shown = {register: str(int.from_bytes(part))} if access.writes or layout.spec.memory else {}
        values += [
            {"point": name, "register": register, "text": text, "write": access.writes} for name, text in shown.items()
        ]
        here = stop
    return values


def _shown(event: TrafficEvent, point: Point, data: bytes) -> str:
    if len(data) != 2 * point.words:
        return f"(part) {data.hex(' ', 2).upper()}"
    if point.format.flaw(data):
        return f"(no {point.format.name}) {data.hex(' ', 2).upper()}"
    return (event.scaled or {}).get(point, point).show(point.format.decode(data))
