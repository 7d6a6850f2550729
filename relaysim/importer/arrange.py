"""What concerns several entries: bits of one register, overlaps, names, and the extended profile."""

import contextlib
from collections import Counter

from relaysim.files.scalars import to_key
from relaysim.importer.entry import ListEntry
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import ADDRESS_SPACE, Table
from relaysim.profile.formats import format_named
from relaysim.profile.model import Profile
from relaysim.profile.point import Point

_NO_NAME = ("", "reserved", "spare", "unused", "not_used")


def arrange(entries: list[ListEntry], parent: Profile | None, report: ImportReport) -> list[ListEntry]:
    entries = _without_overlaps(_gather_bits(entries, report), report)
    if parent:
        entries = [entry for entry in entries if _fits_parent(entry, parent, report)]
    _make_names_unique(entries, parent, report)
    return entries


def _gather_bits(entries: list[ListEntry], report: ImportReport) -> list[ListEntry]:
    """Rows that are one bit each become the named bits of their register."""
    holders = {(entry.table, entry.address): entry for entry in reversed(entries) if entry.bit is None}
    gathered = []
    for entry in entries:
        if entry.bit is None:
            gathered.append(entry)
            continue
        holder = holders.get((entry.table, entry.address))
        if holder is None:
            holder = ListEntry(entry.line, f"bits_{entry.register}", entry.table, entry.address, format_named("bits16"))
            holder.section, holder.keys = entry.section, dict(entry.keys)
            holders[entry.table, entry.address] = holder
            gathered.append(holder)
        form, bits = holder.format, holder.keys.get("bits", {})
        if not form.name.startswith(("uint", "int", "bits")) or entry.bit >= form.width:
            report.skip(entry.line, f"the {form.name} at {entry.register} has no bit {entry.bit}; correct the row")
        elif str(entry.bit) in bits:
            report.skip(entry.line, f"bit {entry.bit} of {entry.register} is already named; remove one row")
        else:
            report.assume(entry.line, "rows of one bit become named bits of their register, with bit 0 the lowest")
            is_free = entry.name not in _NO_NAME and entry.name not in bits.values()
            bits[str(entry.bit)] = entry.name if is_free else f"{entry.name or 'bit'}_{entry.bit}"
            holder.keys["bits"] = bits
            if entry.keys.get("access") in ("w", "rw") and holder.line < entry.line and holder.name.startswith("bits_"):
                holder.keys["access"] = "rw"
    return gathered


def _without_overlaps(entries: list[ListEntry], report: ImportReport) -> list[ListEntry]:
    """Of two rows that share a register, the upper one stays."""
    owners: dict[Table, dict[int, ListEntry]] = {table: {} for table in Table}
    # One byte an address, so that a long run is judged by a single find().
    taken = {table: bytearray(ADDRESS_SPACE) for table in Table}
    kept = []
    for entry in entries:
        run = range(entry.address, entry.end) if entry.table is not Table.INTERNAL else range(0)
        if (shared := taken[entry.table].find(1, run.start, run.stop)) >= 0:
            other = owners[entry.table][shared]
            where = f"the {other.format.name} at {other.register} on line {other.line}"
            report.skip(entry.line, f"{entry.register} overlaps {where}; correct a register or a type")
        else:
            taken[entry.table][run.start : run.stop] = b"\1" * len(run)
            owners[entry.table].update(dict.fromkeys(run, entry))
            kept.append(entry)
    return kept


def _fits_parent(entry: ListEntry, parent: Profile, report: ImportReport) -> bool:
    """A row on a point of the extended profile changes that point, and keeps the names that its behaviours rely on."""
    if entry.table is Table.INTERNAL:
        same = parent.points.get(entry.name)
        touched = [same] if same and same.table is Table.INTERNAL else []
    else:
        touched = parent.layouts[entry.table].points_in(entry.address, entry.end - entry.address)
    if not touched:
        return True
    point = touched[0]
    same_place = entry.table is Table.INTERNAL or point.address == entry.address
    if not (same_place and entry.repeat == 1 and (point.words == entry.format.words or not entry.typed)):
        fix = f"correct the row, or put {point.name} under `remove:` and add the point by hand"
        report.skip(entry.line, f"{entry.register} overlaps {point} of {parent.name}; {fix}")
        return False
    if entry.name != point.name:
        report.note(entry.line, f"{entry.register} is {point.name} in {parent.name}, and keeps that name")
    _change(point, entry)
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
    if "default" not in entry.keys and (runs := entry.keys.get("range")) and not point.is_text:
        value = point.to_value(point.format.decode(point.default))
        pairs = runs if isinstance(runs[0], list) else [runs]
        if isinstance(value, str) or not any(float(low) <= value <= float(high) for low, high in pairs):
            entry.keys["default"] = None


def _make_names_unique(entries: list[ListEntry], parent: Profile | None, report: ImportReport) -> None:
    taken = set(parent.points) if parent else set()
    wanted = Counter(entry.name for entry in entries)
    for entry in (entry for entry in entries if not entry.inherited):
        name = first_choice = entry.name
        place = entry.register or f"line_{entry.line}"
        if not name or (name in _NO_NAME and wanted[name] > 1):
            name = first_choice = f"{name or entry.table.noun}_{place}"
        # A made-up name must not take one that a later row has by right.
        while not taken.isdisjoint(names := _names(name, entry.repeat)) or (name != entry.name and wanted[name]):
            name = f"{name}_{place}"
        if name != first_choice:
            report.note(entry.line, f"the name {first_choice} is taken, so this point is {name}")
        taken.update(names)
        entry.name = name if entry.repeat == 1 else name + "_{n}"


def _names(name: str, repeat: int) -> list[str]:
    return [name] if repeat == 1 else [f"{name}_{number}" for number in ("{n}", *range(1, repeat + 1))]
