"""The sheets of an .xls or .ods workbook. The library lays out a whole sheet at once, so it runs in a child process."""

import contextlib
import io
from pathlib import Path

from relaysim.errors import InputError, quote
from relaysim.files.cells import MAX_CELLS, cell_text
from relaysim.files.limited import DamagedError, LimitedProcess, OverLimitError

# Its title, whether it is visible, and its rows from the first on.
Sheet = tuple[str, bool, list[list[str]]]


def read_sheets(data: bytes, path: Path) -> list[Sheet]:
    try:
        with contextlib.closing(LimitedProcess()) as child:
            return child.call(_sheets, data)
    except (DamagedError, OverLimitError) as error:
        cause = quote(error) if isinstance(error, DamagedError) else f"it {error}"
        fix = "save the one sheet as .xlsx or CSV, with no password"
        raise InputError.at(path, 0, f"not a readable .xls or .ods workbook ({cause}); {fix}") from None


def _sheets(data: bytes) -> list[Sheet]:
    import python_calamine

    sheets: list[Sheet] = []
    cells = 0
    book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        sheet = book.get_sheet_by_name(about.name)
        cells += (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if cells > MAX_CELLS:
            raise ValueError(f"more than {MAX_CELLS:,} cells")
        rows = [[cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        sheets.append((about.name, about.visible == python_calamine.SheetVisibleEnum.Visible, rows))
    return sheets
