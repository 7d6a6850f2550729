"""Whether one of the two commonest bench mistakes would explain a query."""

import math

from relaysim.device.checks import Piece, cut_value, judge_read, judge_value, judge_write
from relaysim.device.device import Device
from relaysim.modbus.pdu import Refusal
from relaysim.modbus.tables import Table, register_number
from relaysim.profile.formats import FloatFormat, swap_words
from relaysim.profile.model import Profile
from relaysim.profile.point import Point

OFF_BY_ONE = "off-by-one"
WORD_ORDER = "word-order"


def better_read(profile: Profile, table: Table, address: int, count: int) -> str:
    """Advice, if one register lower or higher this read would be allowed and cover whole values."""
    layout = profile.layouts[table]
    starts = [
        start
        for start in _neighbours(address)
        if layout.point_at(start)
        and layout.point_at(start + count - 1)
        and not cut_value(layout, start, count)
        and not judge_read(profile, table, start, count)
    ]
    return _shift_advice(table, address, starts)


def explain_read(profile: Profile, refusal: Refusal, table: Table, address: int, count: int) -> None:
    if advice := better_read(profile, table, address, count):
        refusal.mistake, refusal.hint = OFF_BY_ONE, advice


def explain_write(device: Device, refusal: Refusal, piece: Piece, table: Table, address: int, data: bytes) -> None:
    point = piece.point
    if point and refusal.cause == "out-of-range" and (advice := _swap_advice(device, point, piece.data)):
        refusal.mistake, refusal.hint = WORD_ORDER, advice
        return
    layout = device.profile.layouts[table]
    starts = [
        start
        for start in _neighbours(address)
        if layout.point_at(start)
        and not cut_value(layout, start, len(data) // 2)
        and not any(shifted.refusal for shifted in judge_write(device, table, start, data))
    ]
    if starts:
        refusal.mistake, refusal.hint = OFF_BY_ONE, _shift_advice(table, address, starts)


def looks_swapped(device: Device, point: Point, data: bytes) -> str:
    """Advice, if an accepted value is absurd as sent and ordinary with its words swapped."""
    if point.words != 2 or point.format.family != "numbers" or point.bits or point.format.name == "dp":
        return ""
    sent, swapped = (abs(float(point.format.decode(each))) for each in (data, swap_words(data)))
    if isinstance(point.format, FloatFormat):
        absurd = not (sent == 0 or 1e-9 < sent < 1e12) and 1e-4 < swapped < 1e9
    else:
        absurd = sent >= 65536 and not sent % 65536 and swapped < 65536
    return _swap_advice(device, point, data) if absurd else ""


def _neighbours(address: int) -> list[int]:
    # Lower first: sending the manual's number as the address is the usual slip.
    return [start for start in (address - 1, address + 1) if start >= 0]


def _shift_advice(table: Table, address: int, starts: list[int]) -> str:
    options = [
        f"one {table.noun} {'lower' if start < address else 'higher'}, "
        f"from {register_number(table, start)} (wire address {start})"
        for start in starts
    ]
    return f"the same query would be right {', or '.join(options)}: off by one?" if options else ""


def _swap_advice(device: Device, point: Point, data: bytes) -> str:
    if point.words < 2 or point.is_text or judge_value(device, point, swap_words(data)):
        return ""
    raw = point.format.decode(swap_words(data))
    if isinstance(raw, float) and (math.isnan(raw) or 0 < abs(raw) < 1e-20):
        return ""
    order = "low word" if point.format.low_first else "high word"
    return f"with its words swapped it would be {point.show(raw)}, which is valid: send the {order} first"
