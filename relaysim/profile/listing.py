"""A profile's points as `relaysim map` lists them."""

import math
from collections.abc import Iterable
from typing import Any

from relaysim.files.scalars import to_key
from relaysim.modbus.tables import Table, parse_span, register_span
from relaysim.profile.formats import Raw
from relaysim.profile.layout import Layout
from relaysim.profile.limits import default_raw
from relaysim.profile.model import Profile
from relaysim.profile.point import Point, Spans, Value, without_noise

HEADINGS = ("register", "address", "name", "type", "access", "range", "unit", "source", "unconfirmed")

_WIDEST_RANGE = 44


def listed_points(profile: Profile, wanted: str = "") -> list[Point]:
    """In register order, and then the internal ones. The banks of a point are not listed apart from it.

    `wanted` is a register, a range of them, or part of a point's name, section or bit name.
    """
    banked = {bank for point in profile.points.values() for bank in point.banks}
    tables = (Table.COILS, Table.DISCRETE, Table.INPUT, Table.HOLDING, Table.INTERNAL)
    points = [point for table in tables for point in profile.layouts[table].points if point not in banked]
    try:
        table, span = parse_span(wanted)
    except ValueError:
        key = to_key(wanted)
        return [p for p in points if any(key in text for text in (p.name, p.register, to_key(p.section), *p.bits))]
    return profile.layouts[table].points_in(span.start, len(span))


def table_row(point: Point) -> list[str]:
    internal = point.table is Table.INTERNAL
    return [
        "internal" if internal else register_span(point.table, point.address, point.size),
        "" if internal else str(point.address),
        point.name,
        _type_text(point),
        point.access,
        _short_range(point),
        point.unit,
        point.source,
        "unconfirmed" if point.unconfirmed else "",
    ]


def listed_memory(profile: Profile, wanted: str = "") -> list[Layout]:
    """The tables that are plain memory, and so answer where they have no points."""
    memory = [layout for layout in profile.layouts if layout.spec.memory]
    try:
        table, span = parse_span(wanted)
    except ValueError:
        return [layout for layout in memory if to_key(wanted) in layout.table.key]
    return [layout for layout in memory if layout.table is table and span.start < layout.spec.size]


def memory_row(layout: Layout) -> list[str]:
    table, size = layout.table, layout.spec.size
    kind, access = "bit" if table.holds_bits else "uint16", "rw" if table.writable else "r"
    return [register_span(table, 0, size), f"0-{size - 1}", f"({table.key}: plain memory)", kind, access, *[""] * 4]


def record(point: Point) -> dict[str, Any]:
    """Everything about a point, as plain data. Limits and the default are in engineering units."""
    internal = point.table is Table.INTERNAL
    setting = point.range_by
    return {
        "register": point.register or None,
        "table": point.table.key,
        "address": None if internal else point.address,
        "words": point.words,
        "name": point.name,
        "type": point.format.name,
        "word_order": word_order(point) or None,
        "byte_order": "low-first" if point.format.swapped and not point.format.half else None,
        "byte": point.format.half,
        "also_input": point.also_input,
        "wide": point.wide,
        "access": point.access,
        "range": engineering_spans(point, point.spans),
        "step": engineering_step(point),
        "range_by": setting and setting.name,
        "ranges": {
            written_value(setting, case): engineering_spans(point, spans) for case, spans in point.ranges.items()
        }
        if setting
        else {},
        "scale": point.scale,
        "scale_by": point.scale_by and point.scale_by.name,
        "offset": point.offset,
        "unit": point.unit,
        "values": {written_code(point, code): label for code, label in point.values.items()},
        "states": {written_code(point, code): label for code, label in point.states.items()},
        "bits": {str(index): name for name, index in point.bits.items()},
        "default": _finite(point.resolve(default_raw).to_value(default_raw(point))),
        "formula": point.formula,
        "secret": point.secret,
        "changed_by_read": point.changed_by_read,
        "command": point.command,
        "store": (point.banks or (point,))[0].stored,
        "banks": len(point.banks),
        "section": point.section,
        "source": point.source,
        "note": point.note,
        "unconfirmed": point.unconfirmed or False,
    }


def memory_record(layout: Layout) -> dict[str, Any]:
    """A table of plain memory, with the keys of a point. `words` is its number of addresses."""
    facts = {"register": register_span(layout.table, 0, layout.spec.size), "words": layout.spec.size}
    return record(layout.cell(0)) | facts | {"name": f"({layout.table.key}: plain memory)", "type": "memory"}


def word_order(point: Point) -> str:
    if not point.format.has_word_order:
        return ""
    return "low-first" if point.format.low_first else "high-first"


def engineering_spans(point: Point, spans: Spans) -> list[list[Value]]:
    return [sorted(map(point.to_value, span)) for span in spans]


def engineering_step(point: Point) -> float | None:
    return without_noise(abs(point.step * point.scale)) or None


def range_text(point: Point, spans: Spans) -> str:
    return " or ".join(f"{number_text(low)} to {number_text(high)}" for low, high in engineering_spans(point, spans))


def number_text(number: Value) -> str:
    return str(number).removesuffix(".0")


def written_code(point: Point, code: Raw) -> str:
    """What `Point.parse_code` reads as this code."""
    if point.format.name == "char":
        letter = chr(int(code))
        return letter if letter.isascii() and letter.isalnum() else f"{code:02d}"
    return code if isinstance(code, str) else number_text(code)


def written_value(point: Point, raw: Raw) -> str:
    """The plainest text that `Point.parse` reads as this raw value."""
    if point.is_text or point.format.name == "char":
        plain = written_code(point, raw)
    elif point.format.family == "bitmaps" and point.scale == 1 and not point.offset:
        plain = f"0x{int(raw):0{4 * point.words}X}"
    else:
        plain = number_text(point.to_value(raw))
    # A label can be a number, and then hides the value that is written the same way.
    spellings = [point.label(raw) or plain, plain, f"+{plain}"]
    return next((text for text in spellings if _reads_as(point, text, raw)), plain)


def _reads_as(point: Point, text: str, raw: Raw) -> bool:
    try:
        return point.format.encode(point.parse(text)) == point.format.encode(raw)
    except ValueError:
        return False


def _finite(value: Value) -> Value | None:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _type_text(point: Point) -> str:
    scale = f" x{point.scale:.10g}" if point.scale != 1 else ""
    return point.format.name + scale + (f" ({point.layout})" if point.layout else "")


def _short_range(point: Point) -> str:
    if point.formula:
        return _shortened([" ".join(["=", *point.formula.split()])])
    is_enumeration = sum(high - low + 1 for low, high in point.spans) <= len(point.values)
    beside = [
        c for c in point.values if is_enumeration or not any(low <= float(c) <= high for low, high in point.spans)
    ]
    parts = [range_text(point, point.spans)] if point.spans else []
    if point.range_by:
        parts.append(f"by {point.range_by.name}")
    parts += (f"{written_code(point, code)}={point.values[code]}" for code in beside)
    return _shortened(parts or [f"b{index}={name}" for name, index in point.bits.items()])


def _shortened(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return text if len(text) <= _WIDEST_RANGE else text[: _WIDEST_RANGE - 3] + "..."
