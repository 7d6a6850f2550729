"""The sheets of an .xls or .ods workbook.

They are read in a child process. The library lays out a whole sheet at once, so a damaged or hostile file can make it
ask for gigabytes, and it ends the process when it does not get them.
"""

import io
import json
import resource
import subprocess
import sys
from pathlib import Path

from relaysim.errors import InputError, quote
from relaysim.files.cells import cell_text

MAX_MEMORY_BYTES = 1024 * 1024 * 1024
MAX_SECONDS = 20
_MAX_CELLS = 5_000_000

# Its title, whether it is visible, and its rows from the first on.
Sheet = tuple[str, bool, list[list[str]]]


def read_sheets(data: bytes, path: Path) -> list[Sheet]:
    # -P keeps the user's folder, which may hold a json.py of its own, off the child's path.
    command = [sys.executable, "-P", "-m", __name__]
    try:
        child = subprocess.run(command, input=data, capture_output=True, check=False, timeout=10 * MAX_SECONDS)
    except subprocess.TimeoutExpired:
        child = None
    if child and child.returncode == 0:
        return [(title, visible, rows) for title, visible, rows in json.loads(child.stdout)]
    limits = f"{_MAX_CELLS:,} cells, {MAX_MEMORY_BYTES >> 20} MB or {MAX_SECONDS} s"
    cause = quote(child.stdout.decode(errors="replace")) if child and child.stdout else f"it takes more than {limits}"
    fix = "save the one sheet as .xlsx or CSV, with no password"
    raise InputError.at(path, 0, f"not a readable .xls or .ods workbook ({cause}); {fix}")


def _convert() -> int:
    """The child: a workbook on standard input, and its sheets as JSON, or the cause of failure, on standard output."""
    for kind, limit in ((resource.RLIMIT_AS, MAX_MEMORY_BYTES), (resource.RLIMIT_CPU, MAX_SECONDS)):
        present = resource.getrlimit(kind)[0]
        resource.setrlimit(kind, (limit if present == resource.RLIM_INFINITY else min(limit, present),) * 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    import python_calamine

    sheets: list[Sheet] = []
    cells = 0
    try:
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for about in book.sheets_metadata:
            sheet = book.get_sheet_by_name(about.name)
            cells += (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
            if cells > _MAX_CELLS:
                return 1
            rows = [[cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
            sheets.append((about.name, about.visible == python_calamine.SheetVisibleEnum.Visible, rows))
    except BaseException as error:
        # A panic in the library's Rust code is no Exception.
        sys.stdout.write(ascii(str(error))[1:-1])
        return 1
    json.dump(sheets, sys.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(_convert())
