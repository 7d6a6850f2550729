"""The cells of one sheet of an .xlsx workbook, as the text that a CSV file of it would hold."""

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl

from relaysim.errors import InputError, Problem, quote
from relaysim.files.cells import cell_text
from relaysim.files.sheet_choice import choose_sheet

MAX_UNPACKED_BYTES = 64 * 1024 * 1024
MAX_PARTS = 10_000
# Excel's own limit, which a damaged file can claim to pass.
_LAST_ROW = 1_048_576


def workbook_records(
    data: bytes, path: Path, sheet: str | None, notes: list[Problem]
) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number. A formula gives the result that was saved with it, and is never worked out."""
    try:
        has_formulas = _inspect_archive(data, path)
        with warnings.catch_warnings():
            # openpyxl warns of every style and extension that it does not keep.
            warnings.simplefilter("ignore")
            book = _open(data, results=True)
            visible = {one.title: one.sheet_state == "visible" for one in book.worksheets}
            chosen = book[choose_sheet(visible, lambda title: _filled_widths(book[title]), sheet, path, notes)]
            formulas = _cells(_open(data, results=False)[chosen.title]) if has_formulas else itertools.repeat(())
            for number, (row, written) in enumerate(zip(_cells(chosen), formulas, strict=False), 1):
                if number > _LAST_ROW:
                    raise ValueError(f"more than {_LAST_ROW:,} rows")
                for result, formula in zip(row, written, strict=False):
                    if formula.data_type == "f" and result.value is None and result.data_type != "str":
                        fix = "open the workbook in a spreadsheet program and save it again"
                        raise InputError.at(path, number, f"the formula in {formula.coordinate} has no result; {fix}")
                yield number, [_text(cell) for cell in row]
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook fails anywhere in zipfile, the XML parser or openpyxl, with any exception.
        cause = f"not a readable .xlsx workbook ({quote(error)})"
        raise InputError.at(path, 0, f"{cause}; save it again as .xlsx or CSV") from None


def _inspect_archive(data: bytes, path: Path) -> bool:
    """Refuse what is too large once unpacked, and tell whether any sheet has formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        # zipfile never unpacks more than a part's stated size, so the sum is a true bound.
        if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            limit = f"{MAX_UNPACKED_BYTES >> 20} MB or {MAX_PARTS:,} parts"
            raise InputError.at(path, 0, f"unpacks to more than the limit of {limit}; save the one sheet as CSV")
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError.at(path, 0, "this is an archive; unpack it, or save the table as .xlsx or CSV")
        sheets = (archive.read(part) for part in parts if "worksheets/" in part.filename)
        return any(re.search(rb"[<:]f[ >]", content) for content in sheets)


def _open(data: bytes, *, results: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)


def _cells(worksheet: Any) -> Iterator[Any]:
    # Some programs state a wrong size, which would cut the table short.
    worksheet.reset_dimensions()
    yield from worksheet.iter_rows()


def _filled_widths(worksheet: Any) -> list[int]:
    return [sum(cell.value is not None for cell in row) for row in itertools.islice(_cells(worksheet), 200)]


def _text(cell: Any) -> str:
    value = cell.value
    # The cell shows coil 00001, but holds the number 1.
    if type(value) in (int, float) and re.fullmatch("0{2,9}", cell.number_format or "") and value == int(value):
        return f"{int(value):0{len(cell.number_format)}d}"
    return cell_text(value)
