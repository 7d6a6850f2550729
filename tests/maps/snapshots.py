"""A shipped map as plain text, one line a point, so that a changed profile shows in a diff."""

import csv
import json
from pathlib import Path

from tests.support.daemons import output_of

FOLDER = Path(__file__).parent
COLUMNS = ("register", "name", "type", "access", "range", "scale", "unit", "default", "unconfirmed")


def shipped_devices():
    return [profile["name"] for profile in json.loads(output_of("profiles", "--json"))]


def snapshot_path(device):
    return FOLDER / f"{device}.txt"


def render(device):
    # The CSV form, because it also lists the tables that are plain memory.
    points = csv.DictReader(
        output_of("map", device, "--csv", encoding="utf-8").removeprefix("\ufeff").splitlines(keepends=True)
    )
    rows = [COLUMNS, *map(_cells, points)]
    # Not aligned, so that one long name does not change every line.
    return "".join(" | ".join(row) + "\n" for row in rows)


def _cells(point):
    cells = point | {
        "register": point["register"] or "internal",
        "name": point["name"] or f"({point['table']})",
        "type": f"{point['type']} {point['word_order']}".strip(),
        "range": _range(point),
        "scale": point["scale"] + (f" offset {point['offset']}" if point["offset"] else ""),
        "unconfirmed": "unconfirmed" if point["unconfirmed"] else "",
    }
    return [_unguarded(cells[column]).strip() or "-" for column in COLUMNS]


def _range(point):
    by_setting = point["range_by"] and f"by {point['range_by']}: {point['ranges']}"
    return "; ".join(map(_unguarded, filter(None, (point["range"], by_setting, point["values"]))))


def _unguarded(cell):
    """Without the apostrophe that keeps a spreadsheet from reading the cell as a formula."""
    return cell.removeprefix("'")
