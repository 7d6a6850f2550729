"""A table from a CSV file or a workbook, as rows of text that know their lines."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from relaysim.errors import InputError, Problem
from relaysim.files.cells import MAX_CELLS
from relaysim.files.sheet_choice import choose_sheet
from relaysim.files.text import decode_text, is_other_code_page, read_bytes

MAX_ROWS = 1_000_000

# In the order in which they win a tie: a comma is the likeliest to be part of a cell.
_SEPARATORS = "\t;,|"
_SAMPLE_LINES = 200
_STATED_SEPARATOR = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n|$)', re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[-+ .\d]*\d,\d[-+ .,eE\d]*")
_ZIP = b"PK\x03\x04"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument.spreadsheet"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True, slots=True)
class Row:
    """The cells of one row, with the line on which it starts."""

    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def read_sheet(path: Path, notes: list[Problem], *, encoding: str | None = None, sheet: str | None = None) -> list[Row]:
    """The rows that hold anything, with trimmed cells and without the empty cells at their ends.

    The content decides what kind of file it is, not its name. A guessed code page is added to `notes`.
    """
    data = read_bytes(path)
    if data.startswith(_OLD_OFFICE) or (data.startswith(_ZIP) and _is_open_document(data)):
        return _rows(_other_workbook_records(data, path, sheet, notes), path)
    if data.startswith(_ZIP):
        # Imported here, as openpyxl is slow to load and most files are CSV.
        from relaysim.files.workbook import workbook_records

        return _rows(workbook_records(data, path, sheet, notes), path)
    if sheet is not None:
        raise InputError.at(path, 0, "only a workbook has sheets; leave out the sheet's name")
    if encoding is None and b"\0" not in data and is_other_code_page(data):
        fix = "save it as UTF-8, or import it with --encoding and its code page, such as cp1251, gbk or cp932"
        raise InputError.at(path, 0, f"this is neither Unicode nor Western European text; {fix}")
    return _rows(_csv_records(decode_text(data, path, notes, encoding), path), path)


def _is_open_document(archive: bytes) -> bool:
    """Its first part names its kind. Some programs compress that part, and then the names of the parts tell."""
    return _OPEN_DOCUMENT in archive[:200] or (b"META-INF/manifest.xml" in archive and b"xl/workbook" not in archive)


def _other_workbook_records(
    data: bytes, path: Path, name: str | None, notes: list[Problem]
) -> Iterator[tuple[int, list[str]]]:
    # Imported here, as few files need it.
    from relaysim.files.other_workbooks import read_sheets

    sheets = read_sheets(data, path)
    rows = {title: cells for title, _, cells in sheets}
    visible = {title: is_visible for title, is_visible, _ in sheets}
    chosen = choose_sheet(visible, lambda title: [sum(map(bool, row)) for row in rows[title][:200]], name, path, notes)
    return enumerate(rows[chosen], 1)


def _rows(records: Iterable[tuple[int, list[str]]], path: Path) -> list[Row]:
    rows: list[Row] = []
    seen = 0
    for line, record in records:
        seen += len(record) or 1
        if seen > MAX_CELLS or len(rows) >= MAX_ROWS:
            raise InputError.at(path, line, f"more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells; split the table")
        cells = [cell.strip() for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows


def _csv_records(text: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    if text.count("\n") > 2 * MAX_ROWS:
        raise InputError.at(path, 0, f"more than {MAX_ROWS:,} rows; split the table")
    if stated := _STATED_SEPARATOR.match(text):
        text = "\n" * stated[0].count("\n") + text[stated.end() :]
    # The added line lets a quote that is left open in the last row show as any other does.
    lines = io.StringIO(text + "\n\n").readlines()
    separator = stated[1] if stated and stated[1] != '"' else _likeliest_separator(lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    done = 0
    try:
        for record in reader:
            if reader.line_num > done + 1:
                _require_closed_quotes(lines[done : reader.line_num], separator)
            yield done + 1, record
            done = reader.line_num
    except csv.Error:
        cause = f'a quote (") is not closed, or a cell has more than {csv.field_size_limit():,} characters'
        raise InputError.at(path, done + 1, f"{cause}; close the quote or shorten the cell") from None


def _require_closed_quotes(lines: list[str], separator: str) -> None:
    """A cell may span lines, but a stray quote must not swallow the rows below it in silence."""
    tight = lines if separator == " " else [re.sub(r'" +', '"', line) for line in lines]
    list(csv.reader(tight, delimiter=separator, skipinitialspace=separator != " ", strict=True))


def _likeliest_separator(lines: list[str]) -> str:
    """The one that splits the most lines, and most evenly."""
    sample = [line[:10_000] for line in itertools.islice(filter(str.strip, lines), _SAMPLE_LINES)]

    def evidence(separator: str) -> int:
        telling = [line for line in sample if separator != "," or not _has_only_decimal_commas(line)]
        widths: Counter[int] = Counter()
        try:
            for record in csv.reader(telling, delimiter=separator, skipinitialspace=True):
                if len(record) > 1 and not (separator == "\t" and _only_padded(record)):
                    widths[len(record)] += 1
        except csv.Error:
            pass
        return widths.total() + max(widths.values(), default=0)

    best = max(_SEPARATORS, key=evidence)
    return best if evidence(best) else ","


def _has_only_decimal_commas(line: str) -> bool:
    pieces = re.split("[;\t]", line.strip())
    return len(pieces) > 1 and all(len(p) < 100 and _DECIMAL_COMMA.fullmatch(p) for p in pieces if "," in p)


def _only_padded(pieces: list[str]) -> bool:
    """Whether the tabs between these pieces only line up the cells of another separator."""
    filled = [piece.strip() for piece in pieces if piece.strip()]
    return all(left[-1] in ",;" or right[0] in ",;" for left, right in itertools.pairwise(filled))
