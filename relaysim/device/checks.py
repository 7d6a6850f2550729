"""The profile's verdict on a read or a write, with the reason in the manual's terms. Changes nothing."""

from dataclasses import dataclass

from relaysim.device.device import Device
from relaysim.modbus.pdu import Code, Refusal
from relaysim.modbus.tables import Table, register_number, register_span
from relaysim.profile.layout import Layout
from relaysim.profile.limits import why_refused
from relaysim.profile.model import Profile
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
    return Refusal(Code.ILLEGAL_ADDRESS, "past-the-end", reason + _register_number_advice(layout, address))


def addresses_meant(layout: Layout, address: int) -> list[int]:
    """If an address looks like a register number, the addresses of the points for which it may stand.

    A master sends the number as it was typed or, if it counts from 1, one less.
    """
    numbers = [number for number in (address, address + 1) if number // 10000 == layout.table and number % 10000]
    starts = [number % 10000 - 1 for number in numbers if layout.table is not Table.COILS]
    return [start for start in starts if (point := layout.point_at(start)) and point.address == start]


def _register_number_advice(layout: Layout, address: int) -> str:
    return "".join(
        f"; if you mean {register_number(layout.table, start)}, its address on the wire is {start}"
        for start in addresses_meant(layout, address)
    )


def _unassigned(layout: Layout, address: int) -> Refusal:
    reason = f"{_at(layout.table, address)} (wire address {address}) is not assigned"
    return Refusal(Code.ILLEGAL_ADDRESS, "unassigned", reason + _register_number_advice(layout, address))


def cut_value(layout: Layout, address: int, count: int) -> Point | None:
    """A value of which this range covers only a part."""
    for edge in (address, address + count - 1):
        point = layout.point_at(edge)
        if point and (point.address < address or point.end > address + count):
            return point
    return None


def _partial(point: Point, address: int, end: int, verb: str) -> Refusal:
    first, last = max(address, point.address), min(end, point.end)
    half = "the first half" if first == point.address else "the second half"
    part = half if point.size == 2 else "only part"
    span = register_span(point.table, first, last - first)
    subject = f"register {span} is" if last - first == 1 else f"registers {span} are"
    fix = "both" if point.size == 2 else f"all {point.size} registers"
    return Refusal(Code.ILLEGAL_ADDRESS, "partial-value", f"{subject} {part} of {point}, {verb} {fix}")


def judge_read(profile: Profile, table: Table, address: int, count: int) -> Refusal | None:
    layout = profile.layouts[table]
    if refusal := past_the_end(layout, address, count) or _mixed_widths(layout, address, count):
        return refusal
    barred = layout.unreadable.find(1, address, address + count)
    if barred >= 0:
        if entry := layout.refused_at(barred):
            why = entry.reason or "the profile lists it under `refused`"
            return Refusal(entry.code, "refused-range", f"{_at(table, barred)} cannot be read: {why}")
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
    layout = device.profile.layouts[table]
    width = layout.width(address)
    count = -(-len(data) // width)
    if refusal := past_the_end(layout, address, count) or _mixed_widths(layout, address, count):
        return [Piece(None, refusal=refusal)]
    if len(data) % width:
        reason = f"{_at(table, address)} holds 32 bits; write four bytes to it, with function 16"
        return [Piece(None, refusal=Refusal(Code.ILLEGAL_VALUE, "byte-count", reason))]
    pieces: list[Piece] = []
    here, end = address, address + count
    while here < end:
        point = layout.point_at(here)
        stop = min(point.end, end) if point else here + 1
        part = data[width * (here - address) : width * (stop - address)]
        if point is None:
            if refusal := _judge_gap(device.profile, layout, here):
                pieces.append(Piece(None, refusal=refusal))
        # A master cannot write one byte alone, so a read-only byte beside a writable one is ignored.
        elif writable := [each for each in layout.sharing(point) if each.access != "r"]:
            for each in writable:
                pieces.append(_judge_part(device, each, here, part, address, end))
                if pieces[-1].refusal:
                    break
        else:
            reason = f"{_at(table, here)} is read-only: {point}"
            pieces.append(Piece(None, refusal=Refusal(Code.ILLEGAL_ADDRESS, "read-only", reason)))
        if pieces and pieces[-1].refusal:
            break
        here = stop
    return pieces


def judge_value(device: Device, point: Point, data: bytes) -> Refusal | None:
    """Whether a master may write these registers to the point."""
    if flaw := point.format.flaw(data):
        return Refusal(Code.ILLEGAL_VALUE, "out-of-range", f"{point}: {flaw}")
    raw, whole_steps = point.format.decode(data), device.profile.rules.enforce_steps
    reason = why_refused(device.resolve(point), raw, from_master=True, whole_steps=whole_steps)
    return Refusal(Code.ILLEGAL_VALUE, "out-of-range", reason) if reason else None


def _mixed_widths(layout: Layout, address: int, count: int) -> Refusal | None:
    if not layout.wide or layout.offset(address + count) - layout.offset(address) == count * layout.width(address):
        return None
    reason = f"{register_span(layout.table, address, count)} has both 16-bit and 32-bit registers; use two queries"
    return Refusal(Code.ILLEGAL_ADDRESS, "mixed-widths", reason)


def _judge_gap(profile: Profile, layout: Layout, address: int) -> Refusal | None:
    """Whether a master may write a register that no point covers."""
    reserved = layout.reserved_at(address)
    if reserved and reserved.write == "refuse":
        reason = f"{_at(layout.table, address)} cannot be written: it is {reserved.reason}"
        return Refusal(Code.ILLEGAL_ADDRESS, "reserved", reason)
    if not reserved and profile.rules.unassigned_write == "refuse":
        return _unassigned(layout, address)
    return None


def _judge_part(device: Device, point: Point, here: int, part: bytes, address: int, end: int) -> Piece:
    """Judge the bytes from `here` that fall on one point, of a write from `address` up to `end`."""
    if len(part) < 2 * point.words:
        pending = device.pending_writes.get(point)
        old = pending.data if pending else device.image.read_unforced(point)
        start = (4 if point.wide else 2) * (here - point.address)
        part = old[:start] + part + old[start + len(part) :]
        if point.format.family in device.profile.rules.write_whole:
            return Piece(point, part, _partial(point, address, end, "write"))
    return Piece(point, part, judge_value(device, point, part))
