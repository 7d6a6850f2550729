"""Lays a row over the point that the extended profile has in its place."""

import contextlib

from relaysim.errors import quote
from relaysim.files.scalars import to_key
from relaysim.importer.cells.scales import unit_symbol
from relaysim.importer.points.entry import ListEntry
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import Table
from relaysim.profile.limits import default_raw
from relaysim.profile.listing import written_code
from relaysim.profile.model import Profile
from relaysim.profile.point import Point
from relaysim.profile.units import conversion


def fits_parent(entry: ListEntry, parent: Profile, report: ImportReport) -> bool:
    """A row on a point of the extended profile changes that point, and keeps the names that its behaviours rely on."""
    if entry.table is Table.INTERNAL:
        same = parent.points.get(entry.name)
        touched = [same] if same and same.table is Table.INTERNAL else []
    else:
        touched = parent.layouts[entry.table].points_in(entry.address, entry.end - entry.address)
    # Behaviours go by a point's unit, and would take a delay in `Millisecond` for seconds.
    if parent.behaviours and (symbol := unit_symbol(entry.keys.pop("unit", None) or "")):
        entry.keys["unit"] = symbol
    if not touched:
        return True
    point = next((half for half in touched if half.format.half == entry.byte), touched[0])
    same_place = entry.table is Table.INTERNAL or point.address == entry.address
    if not (same_place and entry.repeat == 1 and (point.words == entry.format.words or not entry.typed)):
        fix = f"correct the row, or put {point.name} under `remove:` and add the point by hand"
        report.skip(entry.line, f"{entry.register} overlaps {point} of {parent.name}; {fix}", "inherited")
        return False
    if entry.name != point.name:
        report.note(entry.line, f"{entry.register} is {point.name} in {parent.name}, and keeps that name", "kept")
    unit = entry.keys.get("unit")
    if parent.behaviours and unit and conversion(point.unit, point.unit) and not conversion(unit, point.unit):
        del entry.keys["unit"]
        report.drop(entry.line, "unit", f"{point.name} is in {point.unit}, and {quote(unit)} cannot be converted to it")
    _change(point, entry)
    if parent.behaviours and "values" in entry.keys and not point.unconfirmed:
        # A behaviour may rely on a code that the row lacks, or that was lost in a wrapped cell.
        known = {written_code(point, code): label for code, label in point.values.items()}
        entry.keys["values"] |= {
            code: label for code, label in known.items() if label not in entry.keys["values"].values()
        }
    return True


def _change(point: Point, entry: ListEntry) -> None:
    entry.name, entry.inherited = point.name, True
    # The profile knows better than the list that a byte is a character, or a word a bit map.
    if not entry.typed or (entry.format.low, entry.format.high) == (point.format.low, point.format.high):
        entry.format = point.format
    if entry.format.name == "char":
        entry.keys.pop("range", None)
    if "bits" in entry.keys:
        known = {str(index): name for name, index in point.bits.items()}
        added = {index: name for index, name in entry.keys["bits"].items() if to_key(name) not in point.bits}
        entry.keys["bits"] = added | known
    for code in entry.keys.get("values", ()):
        with contextlib.suppress(ValueError):
            entry.keys["values"][code] = point.label(point.parse_code(code)) or entry.keys["values"][code]
    if point.unconfirmed:
        entry.keys.setdefault("unconfirmed", False)
    if "default" not in entry.keys and (spans := entry.keys.get("range")) and not point.is_text:
        value = point.to_value(default_raw(point))
        pairs = spans if isinstance(spans[0], list) else [spans]
        if isinstance(value, str) or not any(float(low) <= value <= float(high) for low, high in pairs):
            entry.keys["default"] = None
