"""What an import tells its user: one screen of text, or everything as plain data."""

import shlex
import textwrap
from pathlib import Path
from typing import Any

from relaysim.errors import counted
from relaysim.importer.convert import Imported
from relaysim.importer.report import ImportReport, Question, Remark
from relaysim.modbus.pdu import READ_TABLES
from relaysim.modbus.tables import Table
from relaysim.profile.formats import BlockFormat, FloatFormat, Raw
from relaysim.profile.limits import default_raw, why_refused
from relaysim.profile.listing import record
from relaysim.profile.point import Point

_WIDTH = 110
_MOST_KINDS = 12
_MOST_COLUMNS = 30
_SAMPLES = 3
_READ_FUNCTIONS = {table: f"{function:02d}" for function, table in READ_TABLES.items()}


def column_lines(report: ImportReport) -> list[str]:
    def wrapped(title: str, items: list[str], end: str = "") -> list[str]:
        # The items are joined with another space, so that none is split between two lines.
        shown = [" ".join(item.split())[:60].replace(" ", "\0") for item in items[:_MOST_COLUMNS]]
        text = f"{title}: {', '.join(shown)}{' and more' * (len(items) > _MOST_COLUMNS)}{end}"
        lines = textwrap.wrap(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        return [line.replace("\0", " ") for line in lines] if items else []

    used = [f"{heading} = {meaning}" for heading, meaning in report.columns if meaning]
    unused = [heading for heading, meaning in report.columns if not meaning]
    return [*wrapped("Columns", used), *wrapped("Not used", unused, " (see --column)")]


def note_lines(report: ImportReport, verbose: bool) -> list[str]:
    """A line for each kind of remark, which gives the first of them and how many there are."""
    groups = report.groups()
    if verbose:
        # An assumption reads the same on every row, so it stays one line.
        rest = sorted(report.at("skipped", "dropped", "note"), key=lambda remark: remark.place)
        return [_line(group) for group in groups if group[0].level in ("warning", "assumed")] + [
            _line([r]) for r in rest
        ]
    # What was lost is never pushed off the screen by what was assumed, nor the other way round.
    lost = [group for group in groups if group[0].level in ("skipped", "dropped")]
    minor = sorted(lost, key=len, reverse=True)[_MOST_KINDS // 2 :]
    shown = [group for group in groups if not any(group is other for other in minor)]
    shown = shown[: max(_MOST_KINDS, sum(group[0].level != "note" for group in shown))][: 2 * _MOST_KINDS]
    lines = [_line(group) for group in shown]
    if len(groups) > len(shown):
        lines.append(f"{report.file}: note: {counted(len(groups) - len(shown), 'more kind')} of note; see --verbose")
    return lines


def _line(group: list[Remark]) -> str:
    first = group[0]
    rows = len({remark.place for remark in group})
    count = f" ({rows:,} rows)" if rows > 1 else ""
    return f"{first.place}: {'warning' if first.level == 'warning' else 'note'}: {first.message}{count}"


def sample_lines(imported: Imported, verbose: bool) -> list[str]:
    points = [point for _, point in imported.points if point.table is not Table.INTERNAL]
    lines = [f"  {point.name}: {on_the_wire(point)}" for point in (points if verbose else _samples(points))]
    return ["On the wire, for example:", *lines] if lines else []


def _samples(points: list[Point]) -> list[Point]:
    """Those that would show a mistake best: a scaled one, a long one, and one of another table."""
    scaled = [point for point in points if point.scale != 1]
    long = [point for point in points if point.format.has_word_order]
    elsewhere = [point for point in points if point.table is not points[0].table]
    likely = [*scaled[:1], *long[:1], *elsewhere[:1], *points[:1], *points[-1:], *points[1:2]]
    chosen = list(dict.fromkeys(likely))[:_SAMPLES]
    return [point for point in points if point in chosen]


def on_the_wire(point: Point) -> str:
    """Such as `52.4 V is 524, at wire address 840, function 03`."""
    raw = _sample_value(point)
    data = point.format.encode(raw)
    if point.table.holds_bits:
        value, sent = "on", "1"
    else:
        value = repr(raw) if point.is_text else point.show(raw)
        sent = f"{data[:8].hex(' ', 2).upper()}{' ...' * (len(data) > 8)} hex"
        if isinstance(raw, int) and not point.format.half:
            sent = (
                str(raw)
                if data == raw.to_bytes(2 + 8 * (raw > 65535 or raw < 0), signed=raw < 0)
                else f"{raw} ({sent})"
            )
        elif point.format.half:
            sent = f"{raw} in the {point.format.half} byte"
    factor = f" while {point.scale_by.name} is 0" if point.scale_by else ""
    function = _READ_FUNCTIONS[point.table] + (" or 04" if point.also_input else "")
    if point.access == "w":
        function = "05" if point.table.holds_bits else "16"
    return f"{value} is {sent}{factor}, at wire address {point.address}, function {function}"


def _sample_value(point: Point) -> Raw:
    default = default_raw(point)
    if any(point.default) or isinstance(point.format, BlockFormat):
        return default
    if point.is_text:
        return "ABCD"[: int(point.format.high)]
    likely: list[Raw] = [point.to_raw(52.4)] if isinstance(point.format, FloatFormat) else [524, 52, 5, 1]
    allowed = [raw for raw in likely if float(raw) <= point.format.high and not why_refused(point, raw)]
    return allowed[0] if allowed else point.spans[0][1] if point.spans else default


def closing_lines(imported: Imported, output: Path) -> list[str]:
    report = imported.report
    counts = [counted(len(imported.points), "point"), f"{counted(len(report.at('skipped')), 'row')} skipped"]
    if dropped := report.at("dropped"):
        counts.append(f"{counted(len(dropped), 'cell')} left out")
    reference = shlex.quote(str(output) if output.suffix else f"{output.parent}/{output.name}")
    unit = imported.profile.rules.units[0]
    return [
        *_gap_lines(imported),
        f"Wrote {output}: {', '.join(counts)}.",
        f"Run it: relaysim run --profile {reference} --unit {unit} --pty /tmp/relaysim/bus1",
    ]


def _gap_lines(imported: Imported) -> list[str]:
    """Masters read blocks, and a block across a gap is the first thing to fail against a new profile."""
    if imported.profile.rules.unassigned_read != "refuse" or "--gaps" in shlex.split(imported.command):
        return []
    layouts = [imported.profile.layouts[table] for table in (Table.INPUT, Table.HOLDING)]
    pairs = (pair for one in layouts if not one.spec.memory for pair in zip(one.points, one.points[1:], strict=False))
    gaps = sum(0 < second.address - first.end < 125 for first, second in pairs)
    advice = "If the device answers it, add --gaps zero or ffff."
    return [f"A read across a gap ({gaps:,} here) gets exception 02. {advice}"] if gaps else []


def import_record(imported: Imported, output: Path) -> dict[str, Any]:
    points = [
        {"line": line, **record(point), "example": None if point.table is Table.INTERNAL else on_the_wire(point)}
        for line, point in imported.points
    ]
    return {"profile": str(output), "command": imported.command, **report_record(imported.report), "points": points}


def report_record(report: ImportReport) -> dict[str, Any]:
    return {
        "columns": [{"column": heading, "meaning": meaning or None} for heading, meaning in report.columns],
        "notes": [
            {"level": remark.level, "line": remark.place.line, "place": str(remark.place), "message": remark.message}
            for group in report.groups()
            for remark in group
        ],
    }


def question_record(question: Question) -> dict[str, Any]:
    return {
        "flag": question.flag,
        "line": question.place.line,
        "message": question.message,
        "choices": question.choices,
    }
