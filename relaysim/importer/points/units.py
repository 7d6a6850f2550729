"""Explains a list in which many rows share their registers: it holds several units, or a column is misread."""

import shlex
from collections import Counter

from relaysim.errors import quote
from relaysim.importer.columns import Column
from relaysim.importer.points.addressing import Placed
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport
from relaysim.modbus.tables import Table


def rows_of_one_unit(rows: list[Placed], listed: RegisterList, report: ImportReport) -> list[Placed]:
    """A profile is one device, so only the rows of the list's first unit are kept."""
    wired = [row for row in rows if row.table is not Table.INTERNAL]
    stated = listed.meanings.get("unit_id")
    repeats = _repeats(wired, None)
    if stated and repeats and _repeats(wired, stated) < repeats:
        column: Column | None = stated
    elif repeats > 1:
        used = {column.index for meaning, column in listed.meanings.items() if meaning != "section"}
        spare = [c for c in listed.columns if c.index not in used and 1 < c.variety <= min(len(wired) // 2, 247)]
        found = next((c for c in sorted(spare, key=lambda c: c.variety) if 10 * _repeats(wired, c) < repeats), None)
        # A few repeats are no reason to leave out the rest of the list.
        column = found if 4 * repeats >= len(wired) else None
        stated = found if found and 10 * repeats >= len(wired) else stated
        if found is None and 2 * repeats >= len(wired):
            cause = f"{repeats} of {len(wired)} rows repeat a register in {listed.meanings['register'].label}"
            fix = "name the right column with --column 'HEADING=register' or 'HEADING=table', or see --rows"
            report.add("warning", listed.line, f"{cause}; {fix}")
    else:
        column = None
    units = list(Counter(row.record.row.cell(named.index) for row in wired)) if (named := column or stated) else []
    if named is None or len(units) < 2:
        return rows
    cause = f"the list holds {len(units)} units or parts, by {named.label} ({', '.join(map(quote, units[:6]))})"
    flag = "--rows " + shlex.quote(f"{named.reference}={units[1] or units[0]}")
    if column is None:
        report.add("warning", listed.line, f"{cause}, and all went into this one profile; choose one with {flag}")
        return rows
    report.add("warning", listed.line, f"{cause}, and only {quote(units[0])} was imported; choose another with {flag}")
    report.offer("--rows", listed.line, cause, [f"{column.reference}={unit}" for unit in units if unit])
    kept = []
    for row in rows:
        if (unit := row.record.row.cell(column.index)) == units[0]:
            kept.append(row)
        else:
            report.skip(row.record.line, f"it belongs to {quote(unit)} in {column.label}; see --rows")
    return kept


def _repeats(rows: list[Placed], column: Column | None) -> int:
    """How many rows have the place of an earlier one that has the same cell in this column."""
    return len(rows) - len(
        {(row.table, row.address, row.bit, column and row.record.row.cell(column.index)) for row in rows}
    )
