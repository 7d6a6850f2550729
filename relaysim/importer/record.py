"""A row whose cells are known by their meaning, and what it takes from the rows around it."""

import itertools
import re
from dataclasses import dataclass

from relaysim.errors import quote
from relaysim.files.sheet import Row
from relaysim.importer.cells.labels import pairs_in
from relaysim.importer.cells.registers import read_bits, register_in
from relaysim.importer.cells.types import read_type
from relaysim.importer.cells.words import squeezed, table_in_title
from relaysim.importer.report import ImportReport


@dataclass(slots=True, eq=False)
class Record:
    """A row's filled cells, by meaning."""

    row: Row
    cells: dict[str, str]
    # The last title above it that names a table.
    table_title: str = ""

    @property
    def line(self) -> int:
        return self.row.line

    def __getitem__(self, meaning: str) -> str:
        return self.cells.get(meaning, "")


def without_titles(records: list[Record], above: list[str], report: ImportReport) -> list[Record]:
    """Titles become the sections of the rows below, and rows that continue the one above are joined to it."""
    kept: list[Record] = []
    section = ""
    table_title = next((title for title in reversed(above) if table_in_title(title) is not None), "")
    for record, following in itertools.zip_longest(records, records[1:]):
        if kept and _continues(kept[-1], record):
            continue
        if title := _title(record, following):
            section = title.lstrip("#/; ") if any(map(str.isalnum, title)) else section
            table_title = title if table_in_title(title) is not None else table_title
            report.note(record.line, f"read as the title of a section: {quote(title)}")
            continue
        if kept and record["register"].lower().startswith("bit") and read_bits(record["register"]):
            record.cells |= {"bit": record.cells.pop("register"), "type": record["type"] or "bool"}
        if kept and not record["register"] and record["bit"]:
            # Merged cells give the register only in the first row of its bits.
            record.cells |= {key: kept[-1][key] for key in ("register", "table") if kept[-1][key]}
        _move_bit_number(record, kept[-1] if kept else None, following)
        if section and not record["section"]:
            record.cells["section"] = section
        record.table_title = table_title
        kept.append(record)
    return kept


def fill_merged_tables(records: list[Record], report: ImportReport) -> None:
    """A merged cell names the table only in the first of its rows."""
    named = [record["table"] for record in records if record["table"]]
    if named and records[0]["table"] and all(upper != lower for upper, lower in itertools.pairwise(named)):
        for above, record in itertools.pairwise(records):
            written = register_in(record["register"])
            if not record["table"] and written and not written.is_manual:
                record.cells["table"] = above["table"]
                report.assume(record.line, "rows with an empty table cell are read as lying in the table above them")


def _move_bit_number(record: Record, *neighbours: Record | None) -> None:
    """From a type such as `bool (bit 4)` or `BIT04`. A lone `Bit16` is a register of 16 bits."""
    match = re.fullmatch(r"(?i)(bool\w*\W*)?bit ?([0-9]{1,2})\W?", record["type"])
    if match and not record["bit"] and (match[1] or any(n and n["register"] == record["register"] for n in neighbours)):
        record.cells |= {"type": "bool", "bit": match[2]}


def _continues(above: Record, record: Record) -> bool:
    """Join a row that holds nothing but more codes for the point above."""
    if record["register"] or record["type"] or record["table"] or record["bit"]:
        return False
    kind = read_type(above["type"])
    if kind and record["name"] and record["default"].isdigit() and squeezed(above["type"]).startswith(("enum", "bit")):
        code = f"b{record['default']}" if kind.kind == "bits" else record["default"]
        meaning, cell = "values", f"{code}={record['name']}"
    elif len(record.cells) == 1 and record.cells.keys() <= {"values", "range", "note", "bits"}:
        [(meaning, cell)] = record.cells.items()
        if not pairs_in(cell):
            return False
    else:
        return False
    if len(above[meaning]) > 100_000:
        return False
    above.cells[meaning] = f"{above[meaning]}\n{cell}".lstrip()
    return True


def _title(record: Record, following: Record | None) -> str:
    """A row with one cell of text; or with a register, if it has no type and the next row gives that register."""
    filled = list(dict.fromkeys(cell for cell in record.row.cells if cell))
    if len(filled) == 1 and not register_in(filled[0]):
        is_text = sum(map(str.isalpha, filled[0])) > sum(map(str.isdigit, filled[0]))
        return filled[0] if is_text or filled[0].startswith("#") or not record["register"] else ""
    if record.row.cells[0].startswith("#") and not register_in(record["register"]):
        return ", ".join(filled)
    if record.cells.keys() <= {"register", "section", "name", "note", "source"} and following and following["type"]:
        is_shared = record["register"] == following["register"] and not (
            following["bit"] or re.match("(?i)bit|bool", following["type"])
        )
        if is_shared or (record["section"] and not record["name"]):
            return record["section"] if record["section"] and not record["name"] else record["name"]
    return ""
