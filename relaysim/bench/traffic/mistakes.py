"""A master's likely mistakes with one device, judged from all of its queries together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from relaysim.bench.traffic.events import summarise, words_carried
from relaysim.bench.traffic.query_stats import Finding, QueryStats
from relaysim.device import hints
from relaysim.device.checks import addresses_meant, cut_value
from relaysim.device.device import Device
from relaysim.device.hints import OFF_BY_ONE, SHIFTS, Query
from relaysim.modbus.pdu import accesses
from relaysim.modbus.tables import Table, register_number
from relaysim.pacing import paced

ADDRESS = "address"

# How many queries must fit only when shifted before the whole list is called shifted.
_ENOUGH_QUERIES = 3
# The share of all queries that must fit with that shift. The rest may be other mistakes.
_ENOUGH_SHARE = 0.8


@dataclass
class _Asked:
    """One distinct query, with where it would fit."""

    query: Query
    summary: str
    count: int
    refusal: Finding | None
    # Of the shifts -1, 0 and 1, those at which it fits.
    fitting: set[int]


async def find_mistakes(device: Device, stats: QueryStats) -> list[dict[str, Any]]:
    findings = list(stats.findings.values())
    requests: list[tuple[bytes, int, Finding | None]] = [(p.request, p.count, None) for p in stats.patterns.values()]
    requests += [(finding.request, finding.count, finding) for finding in findings if finding.request]
    asked = [each async for entry in paced(requests) for each in _judged(device, *entry)]
    shifts = await _shifts_of_whole_list(device, asked)
    mistakes = [_whole_list(asked, shifts)] if shifts else []
    explained = set()
    by_end = {(each.query.table, each.query.address + each.query.quantity): each for each in asked}
    sent = {each.query for each in asked}
    async for each in paced(asked):
        if likely := [shift for shift in shifts if shift in each.fitting]:
            explained.add(id(each.refusal))
        elif each.refusal or 0 in each.fitting or _reads_unknown(device, each.query):
            continue
        else:
            likely = _own_shifts(device, each.query, sent, by_end.get(each.query[:2]))
        if likely:
            advice = hints.shift_advice(device, each.query, likely)
            mistakes.append(_mistake(OFF_BY_ONE, each.count, f"{_effect(device, each)}; {advice}"))
        elif _hits_nothing(device, each.query):
            mistakes.append(_mistake(ADDRESS, each.count, f"{_effect(device, each)}{_target(device, each.query)}"))
    hinted = [finding for finding in findings if finding.mistake and id(finding) not in explained]
    return mistakes + [_mistake(each.mistake, each.count, f"{each.reason}; {each.hint}") for each in hinted]


def _mistake(kind: str, count: int, text: str) -> dict[str, Any]:
    return {"kind": kind, "count": count, "text": text}


def _judged(device: Device, request: bytes, count: int, refusal: Finding | None) -> list[_Asked]:
    judged = []
    for access in accesses(request):
        layout = device.profile.layouts[access.table]
        data = words_carried(request, b"", access, layout.width(access.address)) if access.writes else b""
        query = Query(access.table, access.address, access.quantity, data)
        # In plain memory every address is as good as the next.
        if access.quantity and bool(data) == access.writes and (layout.points or not layout.spec.memory):
            fitting = {shift for shift in (0, *SHIFTS) if hints.fits(device, query.shifted(shift))}
            if fitting or not _reads_unknown(device, query):
                judged.append(_Asked(query, summarise(request), count, refusal, fitting))
    return judged


def _reads_unknown(device: Device, query: Query) -> bool:
    """Whether this reads only registers where, as the profile admits, the real device may have values."""
    reserved = device.profile.layouts[query.table].reserved_at(query.address)
    return bool(reserved and reserved.unconfirmed and not query.data and _hits_nothing(device, query))


def _own_shifts(device: Device, query: Query, sent: set[Query], before: _Asked | None) -> list[int]:
    """The shifts that the query itself gives evidence for, and that the master's other queries do not explain."""
    shifts = hints.evident_shifts(device, query)
    if _hits_nothing(device, query):
        # A master that also reads the neighbour is scanning.
        return [shift for shift in shifts if query.data or query.shifted(shift) not in sent]
    # One that goes on where another query stopped is reading a long block in parts.
    return [shift for shift in shifts if before is None or shift in before.fitting or query.quantity <= 4]


async def _shifts_of_whole_list(device: Device, asked: Sequence[_Asked]) -> list[int]:
    """The shift that puts nearly all queries right, or both if the queries cannot tell them apart."""
    misfits = [each async for each in paced(asked) if 0 not in each.fitting and _tells_of_address(device, each)]
    fitting_as_sent = [each for each in asked if 0 in each.fitting]
    scores = {}
    for shift in SHIFTS:
        mended = {each.query[:3] for each in misfits if shift in each.fitting}
        broken = sum(shift not in each.fitting for each in fitting_as_sent)
        fitting = sum(shift in each.fitting for each in asked)
        if len(mended) >= max(_ENOUGH_QUERIES, 10 * broken) and fitting >= _ENOUGH_SHARE * len(asked):
            scores[shift] = fitting
    # Among values of equal size both shifts fit, and a small lead may be chance unless it is a perfect score.
    best = max(scores.values(), default=0)
    return [shift for shift, score in scores.items() if best - score < (1 if best == len(asked) else _ENOUGH_QUERIES)]


def _tells_of_address(device: Device, asked: _Asked) -> bool:
    """False for a query whose fault has a plainer explanation than its address."""
    is_swapped = asked.refusal is not None and asked.refusal.mistake == hints.WORD_ORDER
    return not is_swapped and not hints.is_near_miss(device, asked.query)


def _whole_list(asked: Sequence[_Asked], shifts: Sequence[int]) -> dict[str, Any]:
    shifted = [each for each in asked if each.fitting.intersection(shifts)]
    direction = " or ".join("lower" if shift < 0 else "higher" for shift in shifts)
    as_sent = sum(0 in each.fitting for each in asked)
    text = (
        f"the master's whole list looks shifted: {len(shifted)} of its {len(asked)} queries fit one register "
        f"{direction}, and {as_sent} as sent; check whether it counts from 0 or from 1 (40001 is wire address 0)"
    )
    return _mistake(OFF_BY_ONE, sum(each.count for each in shifted), text)


def _hits_nothing(device: Device, query: Query) -> bool:
    layout = device.profile.layouts[query.table]
    return not (layout.spec.memory or layout.points_in(query.address, query.quantity))


def _effect(device: Device, asked: _Asked) -> str:
    """What the query does as it is sent."""
    if asked.refusal:
        return asked.refusal.reason
    table, address, count, data = asked.query
    layout = device.profile.layouts[table]
    if cut := cut_value(layout, address, count):
        return f"{asked.summary} cuts {cut}"
    if points := layout.points_in(address, count):
        return f"{asked.summary} reaches {points[0]}"
    reserved = layout.reserved_at(address)
    why = f" ({reserved.reason})" if reserved else ""
    if data:
        return f"{asked.summary} hits no {table.noun}{why}, so it is acknowledged and does nothing"
    return f"{asked.summary} covers no assigned {table.noun}{why}"


def _target(device: Device, query: Query) -> str:
    """The point that a query for unassigned registers was probably meant for, or else the nearest one."""
    table, address = query.table, query.address
    layouts = device.profile.layouts
    starts = addresses_meant(layouts[table], address)
    if meant := [start for start in starts if hints.fits(device, query._replace(address=start))]:
        return "".join(f"; if you mean {layouts[table].point_at(at)}, its address on the wire is {at}" for at in meant)
    other = {Table.HOLDING: Table.INPUT, Table.INPUT: Table.HOLDING}.get(table)
    if other and not query.data and hints.fits(device, query._replace(table=other)) and layouts[other].points:
        function = "03" if other is Table.HOLDING else "04"
        return f"; function {function} would find {register_number(other, address)} at that address"
    around = layouts[table].points_in(max(address - 10, 0), query.quantity + 20)
    usable = [point for point in around if point.access != ("r" if query.data else "w")]
    nearest = min(usable, key=lambda point: abs(point.address - address), default=None)
    return f"; the nearest point is {nearest}" if nearest else ""
