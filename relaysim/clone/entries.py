"""Points and their values as the entries of a profile file."""

import contextlib
import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from relaysim.clone.observation import Observation, data_at
from relaysim.modbus.tables import Table
from relaysim.profile.limits import why_refused
from relaysim.profile.point import Point

Keys = dict[str, Any]

_SHORTEST_REPEAT = 8
_TITLES = {
    Table.COILS: "Coils",
    Table.DISCRETE: "Discrete inputs",
    Table.INPUT: "Input registers",
    Table.HOLDING: "Holding registers",
}


def data_of(seen: Observation, point: Point) -> bytes | None:
    """The point's registers as they were last read, if all of them were."""
    span = range(point.address, point.end)
    found = (data_at(seen.words[table], span) for table in point.tables if not point.wide)
    data = next(filter(None, found), None)
    return data and bytes(byte & mask for byte, mask in zip(data, point.format.mask, strict=True))


def readable_value(point: Point, data: bytes) -> int | float | str | None:
    """The value as a person would write it, if that gives these very bytes back and the point allows it."""
    raw = point.format.decode(data)
    if why_refused(point, raw):
        return None
    value = point.label(raw) or ("n/a" if raw != raw else point.to_value(raw))
    with contextlib.suppress(ValueError, OverflowError):
        if str(value).isprintable() and point.format.encode(point.parse(str(value))) == data:
            return value
    return None


def starting_value(point: Point, data: bytes) -> Keys:
    value = readable_value(point, data)
    return exact_value(data) if value is None else {"default": value}


def exact_value(data: bytes) -> Keys:
    return {"default_hex": data.hex(" ", 2).upper()}


def point_sections(points: Iterable[Point], seen: Observation, extra: Mapping[Point, Keys]) -> Keys:
    """Guessed points with their values, in a section for each table. `extra` holds further keys of some."""
    sections = {}
    for table, members in itertools.groupby(sorted(points, key=lambda p: (p.table, p.address)), lambda p: p.table):
        values = seen.values(table)
        entries = [(point, _keys(point, values, seen.moved[table]) | extra.get(point, {})) for point in members]
        doubt = {} if table.holds_bits else {"unconfirmed": "no sign of a wider or signed type"}
        sections[f"{_TITLES[table]} as seen"] = doubt | {"points": dict(_with_repeats(entries))}
    return sections


def _keys(point: Point, values: Mapping[int, int], moved: set[int]) -> Keys:
    span = range(point.address, point.end)
    keys: Keys = {} if point.table.holds_bits else {"type": point.format.name}
    if (data := data_at(values, span)) and any(data):
        keys |= starting_value(point, data)
    if not moved.isdisjoint(span):
        keys["note"] = "moves"
    return keys | ({"unconfirmed": point.unconfirmed} if point.unconfirmed else {})


def _with_repeats(entries: list[tuple[Point, Keys]]) -> Iterator[tuple[str, Keys]]:
    """Long rows of like registers, such as unused ones, take one line."""

    def row_of(numbered: tuple[int, tuple[Point, Keys]]) -> object:
        index, (point, keys) = numbered
        return (point.address - index, keys) if point.words == 1 and "note" not in keys else index

    for _, group in itertools.groupby(enumerate(entries), row_of):
        row = [entry for _, entry in group]
        if len(row) >= _SHORTEST_REPEAT:
            point, keys = row[0]
            yield f"{point.name}_{{n}}", {"register": point.register, "repeat": len(row), **keys}
        else:
            yield from ((point.name, {"register": point.register, **keys}) for point, keys in row)


def merge(document: Keys, keys: Mapping[str, Any]) -> None:
    """Add keys to a profile's mappings and lists, at any depth."""
    for key, value in keys.items():
        if isinstance(value, dict):
            merge(document.setdefault(key, {}), value)
        elif key in ("refused", "reserved", "remove"):
            document[key] = [*document.get(key, ()), *value]
        else:
            document[key] = value
