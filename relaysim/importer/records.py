"""Sorts the rows of a list into records, whose cells are known by their meaning."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from relaysim.errors import InputError, quote
from relaysim.files.cells import PLACEHOLDERS, from_cell
from relaysim.files.sheet import Row
from relaysim.importer.cells.labels import pairs_in
from relaysim.importer.cells.registers import read_bits, register_in
from relaysim.importer.cells.types import read_type
from relaysim.importer.cells.words import narrowed, squeezed, table_in_title, words_of
from relaysim.importer.columns import Column, assign_meanings, fits, named_columns, sample_columns
from relaysim.importer.combined import combine_columns
from relaysim.importer.options import Options
from relaysim.importer.outline import Outline, read_outline
from relaysim.importer.register_column import find_registers
from relaysim.importer.report import ImportReport

_FREE_TEXT = frozenset(("name", "other_name", "note", "section", "source", "unconfirmed"))
_MAY_BE_TEXT = frozenset(("default", "unit", "values", "states", "bits", "ranges", "range_by", "scale_by", "formula"))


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


@dataclass(frozen=True)
class RegisterList:
    """The records of a list, with what is known about its columns."""

    line: int
    columns: list[Column]
    meanings: dict[str, Column]
    records: list[Record]
    # The value of --addressing that a second column of addresses proves, if any.
    addressing: str
    # The name of its sheet or file, which may say what table it holds.
    title: str

    def heading(self, meaning: str) -> str:
        """In lower case, with single spaces between its words."""
        return words_of(self.meanings[meaning].heading) if meaning in self.meanings else ""

    @property
    def is_our_own(self) -> bool:
        """Whether `relaysim map` wrote it. Its cells are exact, so nothing is inferred."""
        return "range_by" in self.meanings


def read_list(rows: Sequence[Row], options: Options, report: ImportReport) -> RegisterList:
    outline = read_outline(rows, options, report)
    combine_columns(outline, report)
    columns = sample_columns(outline.headings, outline.body, options, report)
    registers = find_registers(columns, outline.body, outline.line, report)
    placing = [registers.column, *registers.echoes]
    others = [column for column in columns if not any(column is other for other in placing)]
    meanings = {"register": registers.column} | assign_meanings([c for c in others if c.stated != "register"], options)
    _share_names_and_notes(meanings, others)
    _check_sizes(meanings, outline, report)
    if "range_by" not in meanings and "formula" in meanings and not meanings["formula"].stated:
        # Only `relaysim map` writes our formulas. Another program's turn the raw number into the value.
        formula = meanings.pop("formula")
        if formula.share(lambda cell: fits("scale", cell)) > 0.5:
            meanings.setdefault("scale", formula)
    read_as = {column.index: "register again" for column in placing} | {c.index: m for m, c in meanings.items()}
    for column in columns:
        if column.cells:
            meaning = read_as.get(column.index, "").replace("other_name", "name")
            report.columns.append((column.heading or f"column {column.index + 1}", meaning))
    for reference, wanted in options.rows.items():
        _choose_rows(outline, named_columns(columns, reference, "--rows", report)[0], wanted, report)
    records = _without_titles(list(_records(outline, meanings, report)), outline.titles, report)
    _fill_merged_tables(records, report)
    title = options.sheet or Path(report.file).stem
    return RegisterList(outline.line, columns, meanings, records, registers.addressing, title)


def _share_names_and_notes(meanings: dict[str, Column], columns: list[Column]) -> None:
    """A description serves as the name where there is none, and a second name as the note."""

    def spare(meaning: str) -> list[Column]:
        used = {column.index for column in meanings.values()}
        found = [c for c in columns if c.index not in used and not c.stated and c.cells and fits(meaning, c.cells[0])]
        ranked = [(c.said.rank, c.index, c) for c in found if c.said and c.said.meaning == meaning]
        return [column for *_, column in sorted(ranked)]

    name, note = meanings.get("name"), meanings.get("note")
    is_named = name and name.cells and (name.stated or (name.said and name.said.meaning == "name"))
    if name and note and name.said and (name.said.is_hint or name.said.meaning == "words") and not name.stated:
        is_description = words_of(note.heading).endswith(("description", "desc", "beschreibung"))
        is_named = note.variety < name.variety * (0.8 if is_description else 2)
    if note and note.cells and not is_named and not (note.stated and name):
        meanings["name"] = meanings.pop("note")
    if "note" not in meanings and (notes := spare("note") or spare("name")):
        meanings["note"] = notes[0]
    if (names := spare("name")) and len(names[0].cells) > len(meanings.get("name", names[0]).cells):
        meanings["other_name"] = names[0]


def _check_sizes(meanings: dict[str, Column], outline: Outline, report: ImportReport) -> None:
    """Sizes that mostly reach over the next address, whatever they count, are codes for types."""
    column = meanings.get("words")
    if column is None or column.stated or ("type" in meanings and meanings["type"].cells):
        return
    read = ((register_in(row.cell(meanings["register"].index)), row.cell(column.index)) for row in outline.body[:1000])
    sized = [(written.number, int(cell)) for written, cell in read if written and re.fullmatch("[0-9]{1,4}", cell)]
    steps = [(size, after - address) for (address, size), (after, _) in itertools.pairwise(sized) if after > address]
    are_bits = all(size in (1, 8) or not size % 16 for size, _ in steps)
    if not are_bits and 5 * sum(size > 2 * step for size, step in steps) > len(steps) > 4:
        meanings["type"] = meanings.pop("words")
        cause = f"the numbers in {column.label} reach over the next addresses"
        report.add("warning", outline.line, f"{cause}, so they are read as codes for types; see --type")


def _choose_rows(outline: Outline, column: Column, wanted: str, report: ImportReport) -> None:
    def matches(row: Row) -> bool:
        return row.cell(column.index).casefold() == wanted.casefold()

    if not any(map(matches, outline.body)):
        seen = ", ".join(map(quote, list(dict.fromkeys(column.cells))[:12]))
        raise InputError.at(report.file, 0, f"--rows: no row has {quote(wanted)} in {column.label}; it holds {seen}")
    outline.body = [row for row in outline.body if matches(row) or len(row.cells) == 1]


def _records(outline: Outline, meanings: dict[str, Column], report: ImportReport) -> Iterator[Record]:
    by_index = {column.index: meaning for meaning, column in meanings.items()}
    for written in outline.body:
        row = _rejoined(written, by_index, report)
        cells = {}
        for meaning, column in meanings.items():
            if (cell := row.cell(column.index)) and (meaning in _FREE_TEXT or cell.lower() not in PLACEHOLDERS):
                is_text = meaning in _FREE_TEXT or meaning in _MAY_BE_TEXT
                cells[meaning] = from_cell(cell if is_text or cell.isascii() else narrowed(cell))
        last = max(len(outline.headings), *(column.index + 1 for column in meanings.values()))
        if outline.headings and any(row.cells[last:]):
            cause = f"{quote(row.cells[-1])} stands beyond the last heading"
            report.drop(row.line, "last cell", f"{cause}; give it one, or quote the cell that holds a separator")
        yield Record(row, cells)


def _rejoined(row: Row, meanings: dict[int, str], report: ImportReport) -> Row:
    """A comma in text that has no quotes moves every later cell to the right, and so a limit into the scale."""

    def misfits(cells: list[str], start: int) -> int:
        filled = ((index, cell) for index, cell in enumerate(cells[start:], start) if cell.lower() not in PLACEHOLDERS)
        return sum(not fits(meanings[index], cell) for index, cell in filled if cell and index in meanings)

    for index, meaning in meanings.items():
        after = row.cell(index + 1)
        is_split = meaning in ("name", "note") and " " in after and not fits(meanings.get(index + 1, ""), after)
        if is_split and misfits(row.cells, index + 1) > 1:
            for end in range(index + 2, index + 5):
                cells = [*row.cells[:index], ", ".join(row.cells[index:end]), *row.cells[end:]]
                if not misfits(cells, index + 1):
                    report.assume(row.line, "text with a separator but no quotes is joined again; put it in quotes")
                    return Row(row.line, cells)
    return row


def _without_titles(records: list[Record], above: list[str], report: ImportReport) -> list[Record]:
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


def _fill_merged_tables(records: list[Record], report: ImportReport) -> None:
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
