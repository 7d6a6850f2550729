"""A column of a CSV or XLSX recording, as a steps signal."""

import re
from datetime import datetime
from pathlib import Path

from relaysim.bench.stimulus.signals import SignalSpec, typed_signal
from relaysim.errors import InputError, Problem, RelaysimError, quote, suggest
from relaysim.files.document import validate_request
from relaysim.files.scalars import to_key, to_number
from relaysim.files.sheet import Row, read_sheet
from relaysim.files.text import user_path

MAX_ROWS = 100_000

_LONGEST_GAP = 1e9
_TIME_HEADINGS = ("time", "t", "seconds", "time_s", "time_(s)", "timestamp")


def resolve_recording(spec: SignalSpec, folder: Path, notes: list[Problem]) -> SignalSpec:
    """Any other signal is returned as it is."""
    if spec.signal != "csv":
        return spec
    path = folder / user_path(spec.file or "")
    rows = read_sheet(path, notes, encoding=spec.encoding, sheet=spec.sheet)
    heading, column = _find_column(path, rows, spec.column or "")
    headings = [to_key(cell) for cell in heading.cells]
    clock = next((headings.index(name) for name in _TIME_HEADINGS if name in headings and not spec.seconds), None)
    if spec.time_column:
        clock = _find_column(path, [heading], spec.time_column)[1]
    # An empty cell means that the value did not change.
    body = [row for row in rows if row.line > heading.line and row.cell(column)]
    if not 0 < len(body) <= MAX_ROWS:
        raise InputError.at(path, heading.line, f"the column has {len(body)} values; give 1 to {MAX_ROWS:,}")
    return SignalSpec.model_construct(
        signal="steps",
        values=tuple(row.cell(column) for row in body),
        times=None if clock is None else _times(path, body, clock),
        file=str(path),
        lines=tuple(row.line for row in body),
        seconds=spec.seconds,
        repeat=spec.repeat,
    )


def inline_recording(value: object, notes: list[Problem], *, typed: bool = False) -> object:
    """A value as the daemon takes it. The daemon opens no file for a client, so a recording is read here."""
    if typed and isinstance(value, str):
        try:
            value = typed_signal(value, for_text=True) or value
        except ValueError as error:
            raise RelaysimError(str(error)) from None
    if not isinstance(value, dict):
        return value
    return as_request(resolve_recording(validate_request(SignalSpec, value), Path(), notes))


def as_request(spec: SignalSpec) -> dict[str, object]:
    return {field.alias or name: getattr(spec, name) for name, field in SignalSpec.model_fields.items()}


def _times(path: Path, rows: list[Row], column: int) -> tuple[float, ...]:
    times: list[float] = []
    for row in rows:
        try:
            times.append(_seconds(row.cell(column)))
            if len(times) > 1 and not 0 <= times[-1] - times[-2] <= _LONGEST_GAP:
                raise ValueError("the time goes backwards or leaps; sort the rows, or give dates with the times")
        except ValueError as error:
            raise InputError.at(path, row.line, str(error)) from None
    return tuple(time - times[0] for time in times)


def _find_column(path: Path, rows: list[Row], name: str) -> tuple[Row, int]:
    for row in rows[:50]:
        keys = [to_key(cell) for cell in row.cells]
        if to_key(name) in keys:
            return row, keys.index(to_key(name))
    likely = max(rows[:50], key=lambda row: sum(map(bool, row.cells)), default=None)
    fix = suggest(name, likely.cells if likely else (), "add a row of headings")
    raise InputError.at(path, likely.line if likely else 1, f"there is no column {quote(name)}; {fix}")


def _seconds(written: str) -> float:
    if clock := re.fullmatch(r"(\d{1,6}):(\d\d):(\d\d(?:[.,]\d+)?)", written):
        return int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3].replace(",", "."))
    try:
        return datetime.fromisoformat(written).timestamp() if "-" in written[4:5] else to_number(written)
    except (ValueError, OverflowError):
        fix = "write seconds with a decimal point, HH:MM:SS, or a date as 2026-01-31 12:00:00"
        raise ValueError(f"{quote(written)} is not a time; {fix}") from None
