"""A row's range, step, default and labels, in the units that a profile uses."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from relaysim.errors import quote
from relaysim.files.scalars import to_key, to_number
from relaysim.importer.columns import Record, RegisterList
from relaysim.importer.labels import bit_number, read_pairs
from relaysim.importer.numbers import Numbers, Run
from relaysim.importer.options import Options
from relaysim.importer.report import ImportReport
from relaysim.profile.formats import FloatFormat, Format
from relaysim.profile.listing import number_text
from relaysim.profile.point import without_noise

_LIMIT_COLUMNS = ("min", "max", "range", "step", "default")
_UNLIMITED = ("any", "all", "none")


@dataclass(slots=True)
class Stated:
    """A row's limits as it writes them, raw or not."""

    scale: float = 1
    offset: float = 0
    low: float | None = None
    high: float | None = None
    runs: list[Run] = field(default_factory=list)
    step: float | None = None
    default: float | None = None
    labels: dict[str, dict[str, str]] = field(default_factory=dict)

    def limits(self) -> list[float]:
        return [
            number for number in (self.low, self.high, *(end for run in self.runs for end in run)) if number is not None
        ]

    def codes(self) -> list[float]:
        return [int(code) for code in self.labels.get("values", ()) if re.fullmatch("-?[0-9]{1,20}", code)]


class Limits:
    def __init__(self, listed: RegisterList, options: Options, report: ImportReport) -> None:
        self._listed = listed
        self._options = options
        self._report = report
        self._numbers = Numbers(listed, options, report)
        self._fraction_line = self._doubt_line = 0

    @contextmanager
    def _optional(self, record: Record, column: str) -> Iterator[None]:
        """A point without its range still answers, so a cell that cannot be read costs only itself."""
        try:
            yield
        except ValueError as error:
            self._report.drop(record.line, column, error)

    def read(self, record: Record) -> Stated:
        """Raises ValueError if the scale or offset cannot be read, as every value would be wrong without it."""
        number, line, unit = self._numbers.number, record.line, record["unit"]
        stated = Stated(self._numbers.scale(record), number(record["offset"], line, unit) if record["offset"] else 0)
        for column, attribute in (("min", "low"), ("max", "high"), ("step", "step")):
            if record[column]:
                with self._optional(record, column):
                    setattr(stated, attribute, number(record[column], line, unit))
        for column in ("values", "states", "bits"):
            if record[column]:
                with self._optional(record, column):
                    stated.labels[column] = read_pairs(record[column])
        if record["range"] and record["range"].lower() not in _UNLIMITED:
            with self._optional(record, "range"):
                self._read_range(record, stated)
        return stated

    def _read_range(self, record: Record, stated: Stated) -> None:
        """The cell may also list codes, as in `0=off, 20 to 100`."""
        cell, line, unit = record["range"], record.line, record["unit"]
        if not unit and (match := re.search(r"(?<=[0-9])(%| [^\W\d]{1,6}| \u00b0[CF])$", cell)):
            unit = record.cells["unit"] = match[1].strip()
        pieces = re.split(r"[;\n]|, ", cell)
        coded = [piece.strip() for piece in pieces if "=" in piece or ":" in piece]
        plain = [piece.strip() for piece in pieces if piece.strip() and "=" not in piece and ":" not in piece]
        runs = self._numbers.runs(" or ".join(plain) if coded else cell, line, unit) if plain else []
        if coded:
            stated.labels["values"] = read_pairs("; ".join(coded)) | stated.labels.get("values", {})
        stated.runs = runs

    def raw_numbers(self, record: Record, stated: Stated) -> list[float]:
        """Values that the registers must hold, by which the sign of a plain INT is told."""
        limits = stated.limits()
        if stated.offset and limits and not self._is_raw(record, stated, "range", None):
            limits = [(limit - stated.offset) / stated.scale for limit in limits]
        return limits + stated.codes()

    def keys(self, record: Record, stated: Stated, form: Format) -> dict[str, Any]:
        keys: dict[str, Any] = {}
        if stated.scale != 1:
            keys["scale"] = number_text(stated.scale)
        if stated.offset:
            keys["offset"] = number_text(stated.offset)
        if record["unit"]:
            keys["unit"] = record["unit"]
        labels = self._sorted_labels(record, stated, form)
        default = self._read_default(record, stated, form, labels)
        if runs := self._runs(record, stated, form):
            keys["range"] = _range_key(runs)
        if stated.step and stated.step > 0:
            step = abs(stated.step * stated.scale) if self._is_raw(record, stated, "step", form) else stated.step
            keys["step"] = number_text(without_noise(step))
        if record["range_by"] and record["ranges"]:
            with self._optional(record, "ranges"):
                keys |= {"range_by": record["range_by"], "ranges": self._ranges(record)}
        keys |= labels
        is_whole = stated.scale == 1 and not stated.offset and not isinstance(form, FloatFormat)
        if is_whole and (fraction := next((n for n in (*stated.limits(), stated.default or 0) if n % 1), None)):
            self._report.note(record.line, f"{fraction} is rounded, as a {form.name} is whole; add its scale")
        if stated.default is not None:
            value = self._converter(record, stated, "default", form)(stated.default)
            default = (
                default if value == stated.default and default.lower().startswith(("0x", "+")) else number_text(value)
            )
        if "default" in record.cells:
            keys["default"] = default
        return keys

    def _read_default(self, record: Record, stated: Stated, form: Format, labels: dict[str, dict[str, str]]) -> str:
        """Text and labels stay as they are; a number is put in `stated`."""
        cell = record["default"]
        named = (to_key(label) for kind in ("values", "states") for label in labels.get(kind, {}).values())
        if cell and form.family != "strings" and form.name != "char" and to_key(cell) not in named:
            try:
                stated.default = self._numbers.number(cell, record.line, record["unit"])
            except ValueError:
                return cell
        return cell

    def _sorted_labels(self, record: Record, stated: Stated, form: Format) -> dict[str, dict[str, str]]:
        """Vendors list the names of bits in the column of values."""
        labels = {kind: dict(pairs) for kind, pairs in stated.labels.items()}
        values, bits = labels.get("values", {}), labels.setdefault("bits", {})
        all_are_bits = form.family == "bitmaps" and "bits" not in self._listed.headings
        if form.family != "strings":
            for code in [code for code in values if all_are_bits or bit_number(code)]:
                if not bit_number(code):
                    self._report.assume(record.line, "the codes of a bit map are read as bit numbers, counted from 0")
                bits[code] = values.pop(code)
        labels["bits"] = {bit_number(code) or code: name for code, name in bits.items()}
        return {kind: labels[kind] for kind in ("values", "states", "bits") if labels.get(kind)}

    def _runs(self, record: Record, stated: Stated, form: Format) -> list[Run]:
        if stated.low is None and stated.high is None:
            convert = self._converter(record, stated, "range", form) if stated.runs else float
            return [_ordered(convert(low), convert(high)) for low, high in stated.runs]
        if stated.low is not None and stated.high is not None and stated.low > stated.high:
            self._report.drop(record.line, "range", f"min {stated.low} is above max {stated.high}; swap them")
            return []
        ends = []
        for column, limit, widest in (("min", stated.low, form.low), ("max", stated.high, form.high)):
            convert = _scaler(stated) if limit is None else self._converter(record, stated, column, form)
            ends.append(convert(widest if limit is None else limit))
        return [_ordered(*ends)]

    def _ranges(self, record: Record) -> dict[str, object]:
        return {
            case: "any" if text.lower() in _UNLIMITED else _range_key(self._numbers.runs(text, record.line))
            for case, text in read_pairs(record["ranges"]).items()
        }

    def _converter(self, record: Record, stated: Stated, column: str, form: Format) -> Callable[[float], float]:
        return _scaler(stated) if self._is_raw(record, stated, column, form) else to_number

    def _is_raw(self, record: Record, stated: Stated, column: str, form: Format | None) -> bool:
        if stated.scale == 1 and not stated.offset:
            return False
        if answer := record["limits"].lower() or self._options.limits or self._heading_says(column):
            if answer not in ("raw", "engineering"):
                raise ValueError(f"limits: {quote(answer)} is not known; write raw or engineering")
            return answer == "raw"
        numbers = (*stated.limits(), stated.default or 0)
        if form and not isinstance(form, FloatFormat) and any(number % 1 for number in numbers):
            self._fraction_line = self._fraction_line or record.line
        elif form and (any(numbers) or stated.step or stated.offset):
            self._doubt_line = self._doubt_line or record.line
        return False

    def _heading_says(self, column: str) -> str:
        """`Raw min` also speaks for a default whose heading says nothing."""
        for meaning in (column, *_LIMIT_COLUMNS):
            words = self._listed.headings.get(meaning, "").split()
            if "raw" in words:
                return "raw"
            if {"eng", "engineering", "scaled"} & set(words):
                return "engineering"
        return ""

    def settle(self) -> None:
        """After the last row: a fraction in one integer's limits shows that none of them is raw."""
        if self._fraction_line:
            cause = "an integer's limits have a fraction here"
            self._report.note(self._fraction_line, f"{cause}, so all are read as scaled; --limits settles it")
        elif self._doubt_line:
            cause = "beside a scale, the range and default may be raw register values or scaled ones"
            self._report.ask("--limits", self._doubt_line, f"{cause}; add --limits raw or --limits engineering")


def _scaler(stated: Stated) -> Callable[[float], float]:
    if stated.scale == 1 and not stated.offset:
        return to_number
    return lambda raw: without_noise(raw * stated.scale + stated.offset)


def _ordered(first: float, second: float) -> Run:
    return min(first, second), max(first, second)


def _range_key(runs: list[Run]) -> object:
    pairs = [[number_text(low), number_text(high)] for low, high in runs]
    return pairs[0] if len(pairs) == 1 else pairs
