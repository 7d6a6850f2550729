"""Points out hex addresses that have no letter, no 0x and no heading to show that they are hex."""

import itertools
import re
from collections.abc import Callable

from relaysim.errors import quote
from relaysim.importer.cells.registers import heading_says_hex, register_in
from relaysim.importer.options import Options
from relaysim.importer.points.addressing import Placed
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import Table

_FIX = "add --hex if the addresses are hex"
_SAMPLE_ROWS = 400
# By how much the same address is higher in another numbering.
_LEADS = {-1, 0, 1, 30000, 30001, 40000, 40001, 300000, 300001, 400000, 400001}


def doubt_decimal(
    rows: list[Placed], words: Callable[[Placed], int], listed: RegisterList, options: Options, report: ImportReport
) -> None:
    """`words` gives the registers that a row says it takes, or 0."""
    heading = listed.heading("register")
    if options.hex or listed.is_our_own or listed.page_size or heading_says_hex(heading) or "dec" in heading:
        return
    digits = {}
    for row in (row for row in rows if row.table is not Table.INTERNAL):
        written = register_in(row.record["register"])
        # Hex has at most four digits.
        if not written or written.is_hex or len(written.digits) > 4:
            return
        digits[row] = written.digits
    example = next((row for row, text in digits.items() if int(text) > 9), None)
    if example is None:
        return
    reading = f"{quote(digits[example])} is read as decimal, and not as {int(digits[example], 16)}"
    if cause := _second_column(digits, listed) or _steps(digits, words):
        report.add("warning", example.record.line, f"{reading}, but {cause}; {_FIX}")
    elif all(len(text) == 4 for text in digits.values()) and min(digits.values()) < "1000" and not listed.addressing:
        # Manuals fill hex addresses up with zeros far more often than decimal ones.
        report.add("assumed", example.record.line, f"{reading}; {_FIX}")


def _second_column(digits: dict[Placed, str], listed: RegisterList) -> str:
    """Whether another column runs in step with the hex reading, and not with the decimal one."""
    for column in listed.columns:
        cells = (
            (text, row.record.row.cell(column.index)) for row, text in itertools.islice(digits.items(), _SAMPLE_ROWS)
        )
        pairs = [(text, int(cell)) for text, cell in cells if re.fullmatch("[0-9]{1,6}", cell)]
        as_hex, as_decimal = ({number - int(text, base) for text, number in pairs} for base in (16, 10))
        if 2 * len(pairs) > min(len(digits), _SAMPLE_ROWS) and len(as_hex) == 1 and as_hex <= _LEADS - as_decimal:
            return f"{column.label} agrees with hex"
    return ""


def _steps(digits: dict[Placed, str], words: Callable[[Placed], int]) -> str:
    """From 0009 to 0010 is one register in decimal and seven in hex, so the steps past a ten tell them apart."""
    ordered = sorted({(row.table, row.address): row for row in digits}.items())
    steps = [
        (words(row), int(digits[after]) - int(digits[row]), int(digits[after], 16) - int(digits[row], 16))
        for (_, row), (_, after) in itertools.pairwise(ordered)
        if row.table is after.table
    ]
    if sum((size == in_hex) - (size == in_decimal) for size, in_decimal, in_hex in steps) > 0:
        return "only in hex do the sizes of the values fit the addresses"
    if len(steps) > 2 and len({step[2] for step in steps}) == 1 < len({step[1] for step in steps}):
        return "only in hex are the addresses evenly spaced"
    return ""
