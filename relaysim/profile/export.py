"""Points as a CSV file that is safe in a spreadsheet, and that `relaysim import` reads to the same points."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping

from relaysim.files.cells import to_cell
from relaysim.modbus.tables import register_span
from relaysim.profile.layout import Layout
from relaysim.profile.limits import default_raw
from relaysim.profile.listing import number_text, range_text, record, written_value
from relaysim.profile.point import Point

COLUMNS = (
    *("register", "address", "name", "type", "access", "range", "unit", "source", "unconfirmed"),
    *("table", "word_order", "scale", "offset", "limits", "step", "default", "values", "states", "bits"),
    *("range_by", "ranges", "command", "store", "banks", "section", "note"),
)
# These are written only if a listed point needs them.
RARE_COLUMNS = ("byte_order", "byte", "scale_by", "also_input", "wide", "formula", "secret", "changed_by_read")

_PLAIN_PAIR = re.compile(r"-?\w[\w.]*=[\w(-]([\w .%/()+-]*[\w%)])?")
_PLAIN_WORD = re.compile(r"(?!(?i:true|false)$)[A-Za-z]\w*")


def to_csv(points: Iterable[Point], memory: Iterable[Layout] = ()) -> str:
    """`memory` are the tables that are plain memory, each of which takes one row."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    rows = [_row(point) for point in points]
    columns = [*COLUMNS, *(column for column in RARE_COLUMNS if any(row[column] for row in rows))]
    writer.writerow(columns)
    writer.writerows([row[column] for column in columns] for row in rows)
    for layout in memory:
        facts = {"register": register_span(layout.table, 0, layout.spec.size), "address": "0", "type": "memory"}
        facts |= {"access": "rw" if layout.table.writable else "r", "table": layout.table.key}
        writer.writerow(facts.get(column, "") for column in columns)
    return output.getvalue()


def _row(point: Point) -> dict[str, str]:
    facts = record(point)
    setting = point.range_by
    cases = {written_value(setting, case): spans for case, spans in point.ranges.items()} if setting else {}
    usually_stored = point.access != "r" and not (point.command or point.formula) and bool(point.register)
    facts |= {
        "range": range_text(point, point.spans),
        "scale": point.scale if point.scale != 1 else "",
        "offset": point.offset or "",
        "limits": "engineering" if point.scale != 1 or point.offset or point.scale_by else "",
        "values": _pairs(facts["values"]),
        "states": _pairs(facts["states"]),
        "bits": _pairs(facts["bits"]),
        "ranges": _pairs({case: range_text(point, spans) or "any" for case, spans in cases.items()}),
        **{key: "yes" if facts[key] else "" for key in ("command", "also_input", "wide", "secret", "changed_by_read")},
        "store": "" if facts["store"] == usually_stored else "yes" if facts["store"] else "no",
        "banks": len(point.banks) or "",
        "unconfirmed": point.unconfirmed,
    }
    cells = {column: _cell(facts[column]) for column in (*COLUMNS, *RARE_COLUMNS)}
    return cells | {"default": _default_cell(point.resolve(default_raw))}


def _cell(value: str | float | None) -> str:
    return "" if value is None else to_cell(value if isinstance(value, str) else number_text(value))


def _default_cell(point: Point) -> str:
    raw = default_raw(point)
    is_blank = not any(point.default) and (point.is_text or point.format.name == "char")
    if is_blank and not point.values:
        return ""
    text = written_value(point, raw)
    is_words = point.is_text or text == point.label(raw)
    # In quotes, a spreadsheet does not turn the text 0042 into 42, or 1.2.3 into a date.
    return to_cell(text, quoted=is_words and not _PLAIN_WORD.fullmatch(text))


def _pairs(labels: Mapping[str, str]) -> str:
    pairs = [f"{code}={label}" for code, label in labels.items()]
    return "; ".join(pairs) if all(map(_PLAIN_PAIR.fullmatch, pairs)) else json.dumps(labels)
