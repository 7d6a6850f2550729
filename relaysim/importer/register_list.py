"""Sorts the rows of a list into records, whose cells are known by their meaning."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from relaysim.errors import InputError, quote
from relaysim.files.cells import PLACEHOLDERS, from_cell
from relaysim.files.sheet import Row
from relaysim.importer.cells.registers import register_in
from relaysim.importer.cells.words import narrowed, words_of
from relaysim.importer.columns import Column, assign_meanings, fits, named_columns, sample_columns
from relaysim.importer.combined import combine_columns
from relaysim.importer.options import Options
from relaysim.importer.outline import Outline, read_outline
from relaysim.importer.paging import holds_offsets, join_pages, page_column
from relaysim.importer.record import Record, fill_merged_tables, without_titles
from relaysim.importer.register_column import find_registers
from relaysim.importer.report import ImportReport

_FREE_TEXT = frozenset(("name", "other_name", "note", "section", "source", "unconfirmed"))
_MAY_BE_TEXT = frozenset(("default", "unit", "values", "states", "bits", "ranges", "range_by", "scale_by", "formula"))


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
    # The registers of a page, where the addresses were joined from pages and offsets; else 0.
    page_size: int
    later_lines: set[int]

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
    pages = page_column(columns)
    registers = find_registers([c for c in columns if c is not pages], outline.body, outline.line, report)
    placing = [registers.column, *registers.echoes]
    if pages:
        named = [c for c in columns if "offset" in words_of(c.heading) and not c.stated and c is not registers.column]
        offsets = [column for column in named if holds_offsets(column, pages, registers.column, outline.body)]
        if offsets or options.page_size not in (None, "none"):
            placing += [pages, *offsets]
        # Beside whole addresses, the pages add nothing.
        pages = None if offsets and not options.page_size else pages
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
    if pages and read_as.get(pages.index) == "register again":
        read_as[pages.index] = "register's page"
    for column in columns:
        if column.cells:
            meaning = read_as.get(column.index, "").replace("other_name", "name")
            report.columns.append((column.heading or f"column {column.index + 1}", meaning))
    for reference, wanted in options.rows.items():
        _choose_rows(outline, named_columns(columns, reference, "--rows", report)[0], wanted, report)
    records = without_titles(list(_records(outline, meanings, report)), outline.titles, report)
    fill_merged_tables(records, report)
    page_size = join_pages(records, registers.column, pages, options, report)
    title = options.sheet or Path(report.file).stem
    return RegisterList(
        outline.line, columns, meanings, records, registers.addressing, title, page_size, outline.later_lines
    )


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
