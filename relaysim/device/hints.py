"""Advice on one query that looks off by one register, or has its words swapped.

False advice costs far more than none. That a query would be accepted elsewhere proves little, as many
settings take almost any number, so each hint also needs a sign that no correct master would give.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from relaysim.device.checks import Piece, cut_value, judge_read, judge_value, judge_write
from relaysim.device.device import Device
from relaysim.modbus.pdu import Refusal
from relaysim.modbus.tables import Table, register_number
from relaysim.profile.formats import DecimalFormat, FloatFormat, swap_words
from relaysim.profile.point import Point

OFF_BY_ONE = "off-by-one"
WORD_ORDER = "word-order"
# Lower first: sending the manual's number as the address is the usual slip.
SHIFTS = (-1, 1)


class Query(NamedTuple):
    """A read of one range of addresses or, with `data`, a write to it."""

    table: Table
    address: int
    quantity: int
    data: bytes = b""

    def shifted(self, shift: int) -> "Query":
        return self._replace(address=self.address + shift)


def fits(device: Device, query: Query) -> bool:
    """Whether the profile accepts the query, and it starts and ends on the edges of points."""
    table, address, count, data = query
    layout = device.profile.layouts[table]
    if address < 0 or not (layout.point_at(address) and layout.point_at(address + count - 1)):
        return False
    if cut_value(layout, address, count):
        return False
    if data:
        return not any(piece.refusal for piece in judge_write(device, table, address, data))
    return not judge_read(device.profile, table, address, count)


def evident_shifts(device: Device, query: Query) -> list[int]:
    """The shifts at which a query would fit, if the query alone shows that it is misplaced."""
    return [shift for shift in SHIFTS if _is_evident(device, query, shift) and fits(device, query.shifted(shift))]


def shift_advice(device: Device, query: Query, shifts: Sequence[int]) -> str:
    options = []
    for shift in shifts:
        start, table = query.address + shift, query.table
        point = device.profile.layouts[table].point_at(start)
        name = f", {point.name}" if point and not point.name.isdigit() else ""
        direction = "lower" if shift < 0 else "higher"
        options.append(
            f"one {table.noun} {direction}, from {register_number(table, start)} (wire address {start}{name})"
        )
    return f"the same query would be right {', or '.join(options)}: off by one?" if options else ""


def explain(device: Device, refusal: Refusal, query: Query, piece: Piece | None = None) -> None:
    """Add advice to a refusal, if there is evidence for any. `piece` is the refused part of a write."""
    if piece and piece.point and refusal.cause == "out-of-range" and _is_far_off(device, piece.point, piece.data):
        advice = _swap_advice(device, piece.point, piece.data)
        if advice:
            refusal.mistake, refusal.hint = WORD_ORDER, advice
            return
    if refusal.cause != "refused-range" and (shifts := evident_shifts(device, query)):
        refusal.mistake, refusal.hint = OFF_BY_ONE, shift_advice(device, query, shifts)


def odd_values(device: Device, address: int, data: bytes) -> Iterator[tuple[Point, str, str]]:
    """The point, reason and advice for each value of an accepted write that makes sense only with its words swapped."""
    for point, part in _whole_values(device, Query(Table.HOLDING, address, len(data) // 2, data)):
        if advice := _looks_swapped(device, point, part):
            yield point, f"{point} took {device.resolve(point).show(point.format.decode(part))}", advice


def _looks_swapped(device: Device, point: Point, data: bytes) -> str:
    """Advice, if an accepted value is absurd as sent and ordinary with its words swapped."""
    form = point.format
    if len(data) != 2 * point.words or not form.has_word_order or form.family != "numbers" or point.bits:
        return ""
    sent, swapped = form.decode(data), form.decode(swap_words(data))
    if isinstance(form, FloatFormat):
        is_absurd = _is_garbled_float(form, data)
    else:
        # A small number in the wrong word leaves the low word empty.
        is_absurd = sent != 0 and not int(sent) % 65536 and abs(int(swapped)) < 65536
    if not is_absurd:
        return ""
    is_stated = point.label(sent) or any(sent in ends for ends in device.resolve(point).spans)
    return "" if is_stated else _swap_advice(device, point, data)


def is_near_miss(device: Device, query: Query) -> bool:
    """Whether this is a write to whole settings whose only fault is values that are a little out of range."""
    pieces = judge_write(device, query.table, query.address, query.data) if query.data else []
    refusal = pieces[-1].refusal if pieces else None
    if not refusal or refusal.cause != "out-of-range":
        return False
    return not cut_value(device.profile.layouts[query.table], query.address, query.quantity) and not _far_off(
        device, query
    )


def _is_evident(device: Device, query: Query, shift: int) -> bool:
    table, address, count, data = query
    layout = device.profile.layouts[table]
    first, target = layout.point_at(address), layout.point_at(address + shift)
    cut = cut_value(layout, address, count)
    # One register of a value is a master that takes values in halves, and text is often read in parts.
    if cut and count > 1:
        starts_inside = first is cut and cut.address < address and not cut.is_text
        if starts_inside or not first or (target and target.size == count and (data or not target.is_text)):
            return True
    if not first:
        return bool(data or not layout.points_in(address, count) or judge_read(device.profile, table, address, 1))
    return bool(data) and _far_off(device, query) > 1


def _whole_values(device: Device, query: Query) -> Iterator[tuple[Point, bytes]]:
    layout = device.profile.layouts[query.table]
    width = layout.width(query.address)
    for point in layout.points_in(query.address, query.quantity):
        part = query.data[width * (point.address - query.address) :][: 2 * point.words]
        if point.address >= query.address and len(part) == 2 * point.words:
            yield point, part


def _far_off(device: Device, query: Query) -> int:
    """How many values of a write are nowhere near their ranges."""
    values = _whole_values(device, query)
    return sum(bool(judge_value(device, point, part)) and _is_far_off(device, point, part) for point, part in values)


def _is_far_off(device: Device, point: Point, data: bytes) -> bool:
    """Whether a refused value is more than a number that someone chose a little too high or too low."""
    if point.is_text or point.format.name == "char":
        return True
    raw = float(point.format.decode(data))
    if isinstance(point.format, FloatFormat):
        if _is_garbled_float(point.format, data):
            return True
        if _has_digits(point.format, raw, 5):
            return False
    ends = [end for spans in (point.spans, *point.ranges.values()) for span in spans for end in span]
    ends = [end for span in device.resolve(point).spans for end in span] if point.scale_by else ends
    ends += map(float, point.values)
    low, high = min(ends, default=point.format.low), max(ends, default=point.format.high)
    margin = max((high - low) / 2, 2)
    return not low - margin <= raw <= high + margin


def _is_garbled_float(form: FloatFormat, data: bytes) -> bool:
    """Misplaced words make a float absurdly large or small, or give a round number all the digits that it can hold."""
    sent, swapped = float(form.decode(data)), float(form.decode(swap_words(data)))
    if sent != 0 and not 1e-9 < abs(sent) < 1e12:
        return True
    return 1e-3 <= abs(swapped) < 1e6 and _has_digits(form, swapped, 4) and not _has_digits(form, sent, 5)


def _has_digits(form: FloatFormat, number: float, most: int) -> bool:
    return form.nearest(float(f"{number:.{most}g}")) == number


def _swap_advice(device: Device, point: Point, data: bytes) -> str:
    form, swapped = point.format, swap_words(data)
    if not (form.has_word_order or isinstance(form, DecimalFormat)) or judge_value(device, point, swapped):
        return ""
    raw = form.decode(swapped)
    if isinstance(raw, float) and (math.isnan(raw) or not 1e-4 <= abs(raw) < 1e10):
        return ""
    order = "low word" if form.low_first else "high word"
    shown = device.resolve(point).show(raw)
    return f"with its words swapped it would be {shown}, which is valid: send the {order} first"
