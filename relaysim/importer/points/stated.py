"""A row's range, step and labels as it writes them, before it is known whether they are raw."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from relaysim.files.scalars import to_number
from relaysim.importer.cells.labels import pairs_in, read_pairs
from relaysim.importer.cells.numbers import Numbers, Span
from relaysim.importer.cells.words import read_access
from relaysim.importer.points.scaling import Scaled
from relaysim.importer.record import Record
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport
from relaysim.profile.point import without_noise

UNLIMITED = ("any", "all", "none")
_TEXT_LENGTH = re.compile(r"(?i)(max\.? |up to |0 ?([-\u2013]|to) ?)?[0-9]+( ?(char\w*|bytes))?")


@dataclass(slots=True)
class Stated:
    """A row's limits as it writes them, raw or not."""

    scaled: Scaled
    low: float | None = None
    high: float | None = None
    spans: list[Span] = field(default_factory=list)
    step: float | None = None
    default: float | None = None
    labels: dict[str, dict[str, str]] = field(default_factory=dict)

    def limits(self) -> list[float]:
        return [
            number
            for number in (self.low, self.high, *(end for span in self.spans for end in span))
            if number is not None
        ]

    @property
    def is_scaled(self) -> bool:
        return self.scaled.scale != 1 or bool(self.scaled.offset)

    def from_raw(self, raw: float) -> float:
        return without_noise(raw * self.scaled.scale + self.scaled.offset) if self.is_scaled else to_number(raw)

    def to_raw(self, value: float) -> float:
        return (value - self.scaled.offset) / self.scaled.scale

    def codes(self) -> list[float]:
        return [int(code) for code in self.labels.get("values", ()) if re.fullmatch("-?[0-9]{1,20}", code)]


@contextmanager
def optional(report: ImportReport, record: Record, column: str) -> Iterator[None]:
    """A point without its range still answers, so a cell that cannot be read costs only itself."""
    try:
        yield
    except ValueError as error:
        report.drop(record.line, column, error)


class StatedReader:
    """Reads the limits and labels of one list's rows."""

    def __init__(self, listed: RegisterList, numbers: Numbers, report: ImportReport) -> None:
        self._listed = listed
        self._numbers = numbers
        self._report = report
        self._zeros_mean_no_range = sum(record["min"] == record["max"] == "0" for record in listed.records) > 2

    def read(self, record: Record, scaled: Scaled, *, is_text: bool) -> Stated:
        number, line, stated = self._numbers.number, record.line, Stated(scaled)
        is_exact = self._listed.is_our_own
        if not is_exact and (pairs := pairs_in(scaled.unit)):
            stated.labels["values"], scaled.unit = pairs, ""
        for column, attribute in (("min", "low"), ("max", "high"), ("step", "step")):
            if record[column]:
                with optional(self._report, record, column):
                    setattr(stated, attribute, number(record[column], line, scaled.unit))
        if stated.low == stated.high == 0 and self._zeros_mean_no_range:
            self._report.assume(line, "a min and max that are both 0 are read as no range")
            stated.low = stated.high = None
        for column in ("values", "states", "bits"):
            if cell := record[column]:
                with optional(self._report, record, column):
                    try:
                        stated.labels[column] = read_pairs(cell, codes_first=is_exact or is_text)
                    except ValueError:
                        if column != "values" or record["range"]:
                            raise
                        self._read_range(record, cell, stated)
        cell = record["range"]
        constant = re.fullmatch(r"([0-9]+|0x[0-9a-fA-F]+)( \(.*\))?", cell)
        if constant and not is_text and not record["default"] and read_access(record["access"]) == "r":
            # A read-only point with one possible value, such as an identifier, has that value.
            record.cells["default"], cell = constant[1], ""
        # The range of a string is its length.
        if cell and cell.lower() not in UNLIMITED and not (is_text and _TEXT_LENGTH.fullmatch(cell)):
            with optional(self._report, record, "range"):
                self._read_range(record, cell, stated)
        return stated

    def _read_range(self, record: Record, cell: str, stated: Stated) -> None:
        """The cell may also list codes, as in `0=off, 20 to 100`."""
        scaled = stated.scaled
        if not scaled.unit and (match := re.search(r"(?<=[0-9])(%| [^\W\d]{1,6}| \u00b0[CF])$", cell)):
            scaled.unit = "" if re.search("[=:]", cell) else match[1].strip()
        pieces = re.split(r"[;\n]|, ", cell)
        coded = [piece.strip() for piece in pieces if "=" in piece or ":" in piece]
        plain = [piece.strip() for piece in pieces if piece.strip() and "=" not in piece and ":" not in piece]
        try:
            spans = (
                self._numbers.spans(" or ".join(plain) if coded else cell, record.line, scaled.unit) if plain else []
            )
            pairs = read_pairs("; ".join(coded)) if coded else {}
        except ValueError:
            # A label may hold a comma, or run over two lines.
            spans, pairs = [], pairs_in(cell)
            if not pairs:
                raise
        if pairs:
            stated.labels["values"] = pairs | stated.labels.get("values", {})
        stated.spans = spans
