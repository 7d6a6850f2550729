"""The profile's verdict on a read or a write, with the reason in the manual's terms. Changes nothing."""

import math
from dataclasses import dataclass

from relaysim.device.device import Device
from relaysim.modbus.pdu import Code, Refusal
from relaysim.modbus.tables import Table, register_number, register_span
from relaysim.profile.model import Layout, Profile
from relaysim.profile.point import Point


@dataclass(slots=True)
class Piece:
    """The part of a write that falls on one point, or on a register that has none."""

    point: Point | None
    data: bytes = b""
    refusal: Refusal | None = None


def _at(table: Table, address: int) -> str:
    return f"{table.noun} {register_number(table, address)}"


def past_the_end(layout: Layout, address: int, count: int) -> Refusal | None:
    if address + count <= layout.spec.size:
        return None
    table, last = layout.table, register_number(layout.table, layout.spec.size - 1)
    reason = f"{register_span(table, address, count)} runs past the device's last {table.noun}, {last}"
    if not table.holds_bits and address // 10000 == table:
        reason += f"; if you mean {address}, its address on the wire is {address % 10000 - 1}"
    return Refusal(Code.ILLEGAL_ADDRESS, "past-the-end", reason)


def _unassigned(layout: Layout, address: int) -> Refusal:
    reason = f"{_at(layout.table, address)} (wire address {address}) is not assigned"
    if layout.table is not Table.COILS and address // 10000 == layout.table and address % 10000:
        reason += f"; if you mean {address}, its address on the wire is {address % 10000 - 1}"
    return Refusal(Code.ILLEGAL_ADDRESS, "unassigned", reason)


def cut_value(layout: Layout, address: int, count: int) -> Point | None:
    """A value of which this run covers only a part."""
    for edge in (address, address + count - 1):
        point = layout.point_at(edge)
        if point and (point.address < address or point.end > address + count):
            return point
    return None


def _partial(point: Point, address: int, end: int, verb: str) -> Refusal:
    first, last = max(address, point.address), min(end, point.end)
    half = "the first half" if first == point.address else "the second half"
    part = half if point.words == 2 else "only part"
    span = register_span(point.table, first, last - first)
    subject = f"register {span} is" if last - first == 1 else f"registers {span} are"
    fix = "both" if point.words == 2 else f"all {point.words} registers"
    return Refusal(Code.ILLEGAL_ADDRESS, "partial-value", f"{subject} {part} of {point}, {verb} {fix}")


def judge_read(profile: Profile, table: Table, address: int, count: int) -> Refusal | None:
    layout = profile.layouts[table]
    if refusal := past_the_end(layout, address, count):
        return refusal
    barred = layout.unreadable.find(1, address, address + count)
    if barred >= 0:
        if point := layout.point_at(barred):
            return Refusal(Code.ILLEGAL_ADDRESS, "write-only", f"{_at(table, barred)} is write-only: {point}")
        return _unassigned(layout, barred)
    if profile.rules.partial_read == "refuse" and (point := cut_value(layout, address, count)):
        return _partial(point, address, address + count, "read")
    return None


def judge_write(device: Device, table: Table, address: int, data: bytes) -> list[Piece]:
    """The write in address order, up to the first refused piece. Ignored registers are left out.

    All of it is judged before any is carried out, so a range that depends on another setting
    sees that setting as it was before the query.
    """
    layout, rules = device.profile.layouts[table], device.profile.rules
    end = address + len(data) // 2
    if refusal := past_the_end(layout, address, end - address):
        return [Piece(None, refusal=refusal)]
    pieces: list[Piece] = []
    here = address
    while here < end and not (pieces and pieces[-1].refusal):
        point = layout.point_at(here)
        stop = min(point.end, end) if point else here + 1
        if point is None:
            reserved = layout.reserved_at(here)
            if reserved and reserved.write == "refuse":
                reason = f"{_at(table, here)} cannot be written: it is {reserved.reason}"
                pieces.append(Piece(None, refusal=Refusal(Code.ILLEGAL_ADDRESS, "reserved", reason)))
            elif not reserved and rules.unassigned_write == "refuse":
                pieces.append(Piece(None, refusal=_unassigned(layout, here)))
        elif point.access == "r":
            reason = f"{_at(table, here)} is read-only: {point}"
            pieces.append(Piece(None, refusal=Refusal(Code.ILLEGAL_ADDRESS, "read-only", reason)))
        else:
            part = data[2 * (here - address) : 2 * (stop - address)]
            is_partial = stop - here < point.words
            if is_partial:
                old = (
                    device.pending_writes[point].data
                    if point in device.pending_writes
                    else device.image.read_unforced(point)
                )
                part = old[: 2 * (here - point.address)] + part + old[2 * (stop - point.address) :]
            if is_partial and point.format.family in rules.write_whole:
                pieces.append(Piece(point, part, _partial(point, address, end, "write")))
            else:
                pieces.append(Piece(point, part, judge_value(device, point, part)))
        here = stop
    return pieces


def judge_value(device: Device, point: Point, data: bytes) -> Refusal | None:
    if flaw := point.format.flaw(data):
        return Refusal(Code.ILLEGAL_VALUE, "out-of-range", f"{point}: {flaw}")
    raw, spans = point.format.decode(data), device.spans_now(point)
    if not point.allows(raw, spans):
        shown = repr(point.to_value(raw)) if point.is_text or point.format.name == "char" else point.show(raw)
        if point.scale != 1 or point.offset:
            shown += f" (raw {raw})"
        reason = f"{shown} is out of range for {point}, which takes {point.show_limits(spans)}"
        if point.range_by:
            reason += f" while {point.range_by.name} is {point.range_by.show(device.raw(point.range_by))}"
        return Refusal(Code.ILLEGAL_VALUE, "out-of-range", reason)
    if device.profile.rules.enforce_steps and point.step and raw not in point.values:
        steps = (float(raw) - (spans[0][0] if spans else 0)) / point.step
        if not math.isfinite(steps) or abs(steps - round(steps)) > 0.01:
            reason = f"{point.show(raw)} is between two steps of {point}, which are {point.step * point.scale:g} apart"
            return Refusal(Code.ILLEGAL_VALUE, "out-of-range", reason)
    return None
