"""Each record of the list to an entry, or to the reason why it is skipped."""

import re

from pydantic import ValidationError

from relaysim.errors import InputError, quote
from relaysim.files.document import explain
from relaysim.files.scalars import to_flag
from relaysim.importer.cells.types import names_a_bit
from relaysim.importer.cells.words import read_half, read_yes_no
from relaysim.importer.options import Options
from relaysim.importer.points.addressing import Placed, measure_room, place_records
from relaysim.importer.points.bare_hex import doubt_decimal
from relaysim.importer.points.entry import ListEntry, is_cut_short, name_from
from relaysim.importer.points.limits import Limits
from relaysim.importer.points.order import read_orders
from relaysim.importer.points.scaling import Scaling, numbers_of
from relaysim.importer.points.shapes import Shape, Shapes
from relaysim.importer.points.stated import Stated, StatedReader
from relaysim.importer.points.units import rows_of_one_unit
from relaysim.importer.record import Record
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import ADDRESS_SPACE, Table
from relaysim.profile.formats import format_named
from relaysim.profile.loading.point_builder import build_point
from relaysim.profile.schema import PointSpec, Rules

_LONGEST_SECTION = 200
_ALWAYS_LOAD = {"access", "unit", "source", "note", "unconfirmed", "also_input"}
_TEXT_LACKS = ("range", "scale", "scale_by", "offset", "step")
_ENRON_RANGES = (range(5000, 6000), range(7000, 8000))
_RULES = Rules()


def read_entries(listed: RegisterList, options: Options, report: ImportReport) -> list[ListEntry]:
    """Each step sees the whole list, as one row often shows how another is meant."""
    rows = rows_of_one_unit(place_records(listed, options, report), listed, report)
    measure_room(rows)
    entries = [entry for row in rows if row.record["type"].lower() == "memory" and (entry := _memory(row, report))]
    rows = [row for row in rows if row.record["type"].lower() != "memory"]
    numbers = numbers_of(listed, options, report)
    shapes = Shapes(rows, listed, options, report)
    doubt_decimal(rows, shapes.listed_words, listed, options, report)
    scaling = Scaling(rows, listed, shapes, numbers, options, report)
    limits = Limits(listed, numbers, options, report)
    reader = StatedReader(listed, numbers, report)
    read: list[tuple[Placed, Stated, Shape]] = []
    for row in rows:
        name = shapes.type_of(row)
        stated = reader.read(row.record, scaling.read(row), is_text=bool(name and name.kind in ("string", "char")))
        read.append((row, stated, shapes.read(row, limits.raw_numbers(row.record, stated))))
    limits.weigh([(row.record, stated, shape.format) for row, stated, shape in read])
    wide = _wide_ranges([(row, shape) for row, _, shape in read if not row.record["wide"]], options, report)
    # A byte's type beside bit 3 is only the type of the register that holds the bit.
    of_single_bits = {
        (row.table, row.address) for row, _, shape in read if (row.bit or 0) % 8 and shape.format.width == 8
    }
    for row, stated, shape in read:
        entry = _entry(row, shape, report)
        name = shapes.type_of(row)
        is_narrow = name and (name.size < 8 or (name.size == 8 and (row.table, row.address) not in of_single_bits))
        if name and is_narrow and (name.words or name.kind == "bit"):
            entry.width = name.size or 1
        entry.width = row.width or entry.width
        entry.wide = bool(read_yes_no(row.record["wide"])) or (
            not shape.format.words % 2 and any(row.address in span for span in wide)
        )
        entry.keys |= limits.keys(row.record, stated, entry.format)
        if doubt := "; ".join(filter(None, (shape.doubt, stated.scaled.doubt))):
            entry.keys["unconfirmed"] = doubt
        read_orders(entry, row.record, shape.order, listed, options, report)
        _copy_plain_cells(row.record, entry, report)
        try:
            if entry.end > ADDRESS_SPACE:
                raise ValueError(f"{quote(row.record['register'])} runs past the last address, 65535; correct it")
            if entry.bit is None or entry.width == 8:
                _drop_what_does_not_load(entry, report)
            entries.append(entry)
        except ValueError as error:
            report.skip(entry.line, error)
    return entries


def _memory(row: Placed, report: ImportReport) -> ListEntry | None:
    if row.address or not row.count or row.table is Table.INTERNAL:
        report.skip(row.record.line, "memory is a range from the start of its table; write it as 40001-41000")
        return None
    return ListEntry(row.record.line, "", row.table, 0, format_named("bit"), repeat=row.count, memory=True)


def _wide_ranges(rows: list[tuple[Placed, Shape]], options: Options, report: ImportReport) -> list[range]:
    """Where each address holds 32 bits: as --wide says, or where Enron's ranges have floats one address apart."""
    ranges = []
    for text in options.wide:
        if not (match := re.fullmatch(r"([0-9]{1,5})-([0-9]{1,5})", text)):
            raise InputError.at(report.file, 0, f"--wide: {quote(text)} is not a range; write it as 7001-7999")
        ranges.append(range(int(match[1]), int(match[2]) + 1))
    for span in () if ranges else _ENRON_RANGES:
        inside = [(row, shape) for row, shape in rows if row.address in span and not row.table.holds_bits]
        packed = [row for row, shape in inside if row.room == 1 and shape.format.words == 2 and shape.is_stated]
        if packed and 2 * len(packed) >= len(inside) and all(shape.format.words > 1 for _, shape in inside):
            cause = f"32-bit values lie one address apart from {packed[0].address} on"
            report.add("assumed", packed[0].record.line, f"{cause}, so each address holds 32 bits, as in Enron Modbus")
            ranges.append(span)
    return ranges


def _entry(row: Placed, shape: Shape, report: ImportReport) -> ListEntry:
    record = row.record
    name = name_from(record["name"] or record["other_name"] or record["note"])
    section = record["section"][:_LONGEST_SECTION].strip()
    entry = ListEntry(record.line, name, row.table, row.address, shape.format, section, listed_name=name)
    entry.repeat, entry.typed, entry.bit = shape.repeat, shape.is_stated, row.bit
    entry.width = 16 if row.bit is None else 1
    entry.named_half = read_half(record["name"]) or read_half(record["note"]) or read_half(record["type"]) or ""
    entry.byte = read_half(f"{record['byte']} byte") or ""
    if row.access in ("w", "rw") and not row.table.writable:
        report.drop(record.line, "write access", f"a master cannot write the {row.table.key} table; put R")
        entry.keys["access"] = "r"
    elif row.access:
        entry.keys["access"] = row.access
    elif row.table.writable:
        # A manual or Home Assistant's YAML has no cell in which to put the R.
        fix = "where they are not, put R in the list or `access: r` in the profile"
        report.assume(record.line, f"rows with no access are writable; {fix}")
    if row.also_input:
        entry.keys["also_input"] = True
    return entry


def _copy_plain_cells(record: Record, entry: ListEntry, report: ImportReport) -> None:
    if names_a_bit(record["type"]) and entry.format.name != "bit" and "values" not in entry.keys:
        entry.keys.setdefault("range", ["0", "1"])
        if (default := entry.keys.get("default", "")).lower() in ("true", "false", "on", "off", "yes", "no"):
            entry.keys["default"] = str(int(to_flag(default)))
    for key in ("command", "store", "secret", "changed_by_read"):
        if record[key]:
            try:
                entry.keys[key] = to_flag(record[key])
            except ValueError as error:
                report.drop(record.line, key, error)
    entry.keys |= {key: record[key] for key in ("banks", "formula", "source", "note", "unconfirmed") if record[key]}
    if is_cut_short(record["name"]):
        entry.keys["note"] = f"{record['name']}. {record['note']}" if record["note"] else record["name"]


def _drop_what_does_not_load(entry: ListEntry, report: ImportReport) -> None:
    """Judge the row as the loader will, while its faults can still be told by column."""
    if entry.format.family == "strings" or entry.format.name == "char":
        for key in _TEXT_LACKS:
            if entry.keys.pop(key, None):
                report.drop(entry.line, key, f"a {entry.format.name} has none; empty the cell")
    while entry.keys.keys() - _ALWAYS_LOAD:
        flaws: list[str] = []
        keys = {key: value for key, value in entry.keys.items() if key not in _ALWAYS_LOAD - {"unit", "access"}}
        try:
            spec = PointSpec.model_validate({"internal": True, "type": entry.format.name, **keys})
            build_point(entry.name, spec, "", _RULES, flaws)
        except ValidationError as failure:
            flaws.append(explain(PointSpec, failure.errors()[0]))
        if not flaws:
            return
        key, _, reason = flaws[0].partition(": ")
        if key not in entry.keys:
            raise ValueError(flaws[0])
        del entry.keys[key]
        report.drop(entry.line, key, reason)
