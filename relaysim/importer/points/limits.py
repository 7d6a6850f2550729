"""A row's range, step, default and labels, in the units that a profile uses."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any

from relaysim.errors import quote
from relaysim.files.scalars import to_key, to_number
from relaysim.importer.cells.labels import bit_number, read_pairs
from relaysim.importer.cells.numbers import Numbers, Span
from relaysim.importer.headings import ENGINEERING, RAW
from relaysim.importer.options import Options
from relaysim.importer.points.entry import NO_NAME
from relaysim.importer.points.stated import UNLIMITED, Stated, optional
from relaysim.importer.record import Record
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport
from relaysim.profile.formats import FloatFormat, Format
from relaysim.profile.listing import number_text
from relaysim.profile.point import without_noise

_LIMIT_COLUMNS = ("min", "max", "range", "step", "default")


class Limits:
    """The limits of one list, which are all raw or all in engineering units."""

    def __init__(self, listed: RegisterList, numbers: Numbers, options: Options, report: ImportReport) -> None:
        self._listed = listed
        self._options = options
        self._report = report
        self._numbers = numbers
        self._shown = ""

    def raw_numbers(self, record: Record, stated: Stated) -> list[float]:
        """Values that the registers must hold, by which the sign of a plain INT is told."""
        limits = stated.limits()
        if stated.scaled.offset and self._answer(record, "range") != "raw":
            limits = [stated.to_raw(limit) for limit in limits]
        return limits + stated.codes()

    def weigh(self, rows: list[tuple[Record, Stated, Format]]) -> None:
        """A raw limit has no fraction, and every limit fits its registers. That often shows which the list gives."""
        votes: Counter[str] = Counter()
        first: dict[str, tuple[int, str]] = {}
        for record, stated, form in rows:
            if not stated.is_scaled or isinstance(form, FloatFormat) or self._answer(record, "range"):
                continue
            limits = stated.limits()
            fits_raw = all(form.low - 1 <= limit <= form.high + 1 for limit in limits)
            fits_scaled = all(form.low - 1 <= stated.to_raw(limit) <= form.high + 1 for limit in limits)
            if any(number % 1 for number in limits) or re.fullmatch(r"-?\d+[.,]\d*[1-9]0?", record["default"]):
                vote, cause = "engineering", "an integer's limits have a fraction here"
            elif fits_raw != fits_scaled:
                vote = "raw" if fits_raw else "engineering"
                cause = f"these limits fit the type {form.name} only as {vote} values"
            else:
                continue
            votes[vote] += 1
            first.setdefault(vote, (record.line, cause))
        if votes:
            self._shown = max(("engineering", "raw"), key=votes.__getitem__)
            line, cause = first[self._shown]
            self._report.note(line, f"{cause}, so all are read as {self._shown} values; --limits settles it")

    def keys(self, record: Record, stated: Stated, form: Format) -> dict[str, Any]:
        keys: dict[str, Any] = {}
        scaled = stated.scaled
        if scaled.scale != 1:
            keys["scale"] = number_text(without_noise(scaled.scale))
        if scaled.scale_by:
            keys["scale_by"] = scaled.scale_by
        if scaled.offset:
            keys["offset"] = number_text(scaled.offset)
        if scaled.unit:
            keys["unit"] = scaled.unit
        labels = self._sorted_labels(record, stated, form)
        default = self._read_default(record, stated, form, labels)
        if spans := self._spans(record, stated, form):
            keys["range"] = _range_key(spans)
        if stated.step and stated.step > 0:
            step = abs(stated.step * scaled.scale) if self._is_raw(record, stated, "step", form) else stated.step
            keys["step"] = number_text(without_noise(step))
        if record["range_by"] and record["ranges"]:
            with optional(self._report, record, "ranges"):
                keys |= {"range_by": record["range_by"], "ranges": self._ranges(record)}
        keys |= labels
        is_whole = not (stated.is_scaled or scaled.scale_by) and not isinstance(form, FloatFormat)
        if is_whole and (fraction := next((n for n in (*stated.limits(), stated.default or 0) if n % 1), None)):
            self._report.note(record.line, f"{fraction} is rounded, as a {form.name} is whole; add its scale", "round")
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
                stated.default = self._numbers.number(cell, record.line, stated.scaled.unit)
            except ValueError:
                return cell
        return cell

    def _sorted_labels(self, record: Record, stated: Stated, form: Format) -> dict[str, dict[str, str]]:
        """Vendors list the names of bits in the column of values."""
        labels = {kind: dict(pairs) for kind, pairs in stated.labels.items()}
        values, bits = labels.get("values", {}), labels.setdefault("bits", {})
        all_are_bits = form.family == "bitmaps" and "bits" not in self._listed.meanings
        if form.family != "strings":
            for code in [code for code in values if all_are_bits or bit_number(code)]:
                if not bit_number(code):
                    self._report.assume(record.line, "the codes of a bit map are read as bit numbers, counted from 0")
                bits[code] = values.pop(code)
        labels["bits"] = {bit_number(code) or code: name for code, name in bits.items()}
        if not self._listed.is_our_own:
            labels["bits"] = _distinct_bits(labels["bits"])
        return {kind: labels[kind] for kind in ("values", "states", "bits") if labels.get(kind)}

    def _spans(self, record: Record, stated: Stated, form: Format) -> list[Span]:
        if stated.low is None and stated.high is None:
            convert = self._converter(record, stated, "range", form) if stated.spans else float
            spans = [_ordered(convert(low), convert(high)) for low, high in stated.spans]
        elif stated.low is not None and stated.high is not None and stated.low > stated.high:
            self._report.drop(record.line, "range", f"min {stated.low} is above max {stated.high}; swap them")
            return []
        else:
            ends = [
                stated.from_raw(widest) if limit is None else self._converter(record, stated, column, form)(limit)
                for column, limit, widest in (("min", stated.low, form.low), ("max", stated.high, form.high))
            ]
            spans = [_ordered(*ends)]
            if stated.spans not in ([], [(stated.low, stated.high)]):
                self._report.drop(record.line, "range", "it differs from the min and max, which are used; correct one")

        def inside(value: float) -> float:
            # Lists often give 65536 as the top of 16 bits.
            is_just_over = form.high + 0.5 < stated.to_raw(value) < form.high + 1.5
            return stated.from_raw(form.high) if is_just_over and not self._listed.is_our_own else value

        return [(inside(low), inside(high)) for low, high in spans]

    def _ranges(self, record: Record) -> dict[str, object]:
        return {
            case: "any" if text.lower() in UNLIMITED else _range_key(self._numbers.spans(text, record.line))
            for case, text in read_pairs(record["ranges"], codes_first=True).items()
        }

    def _converter(self, record: Record, stated: Stated, column: str, form: Format) -> Callable[[float], float]:
        return stated.from_raw if self._is_raw(record, stated, column, form) else to_number

    def _is_raw(self, record: Record, stated: Stated, column: str, form: Format) -> bool:
        if not stated.is_scaled:
            return False
        if answer := self._answer(record, column):
            return answer == "raw"
        numbers = (*stated.limits(), stated.default or 0)
        if not isinstance(form, FloatFormat) and any(number % 1 for number in numbers):
            return False
        if self._shown or not (any(numbers) or stated.step or stated.scaled.offset):
            return self._shown == "raw"
        if stated.scaled.is_in_unit:
            reading = "limits beside a unit such as 0.1V or a scale such as Deci are read as raw values"
            self._report.assume(record.line, f"{reading}; if they are not, add --limits engineering")
            return True
        cause = "beside a scale, the range and default may be raw register values or scaled ones"
        fix = "add --limits raw or --limits engineering"
        self._report.ask("--limits", record.line, f"{cause}; {fix}", ["raw", "engineering"])
        return False

    def _answer(self, record: Record, column: str) -> str:
        """What a cell, the flag or a heading says. `Raw min` also speaks for a default whose heading says nothing."""
        if record["limits"].lower() not in ("", "raw", "engineering"):
            self._report.drop(
                record.line, "limits", f"{quote(record.cells.pop('limits'))} is neither raw nor engineering"
            )
        if answer := record["limits"].lower() or self._options.limits:
            return answer
        for meaning in (column, *_LIMIT_COLUMNS):
            heading = self._listed.heading(meaning)
            if re.search(RAW, heading):
                return "raw"
            if re.search(ENGINEERING, heading):
                return "engineering"
        return ""


def _distinct_bits(bits: dict[str, str]) -> dict[str, str]:
    """Without the bits that are not used, and with a number added to a name that several have."""
    counts = Counter(map(to_key, bits.values()))
    named = {code: name for code, name in bits.items() if to_key(name) not in NO_NAME or counts[to_key(name)] == 1}
    return {code: name if counts[to_key(name)] == 1 else f"{name} {code}" for code, name in named.items()}


def _ordered(first: float, second: float) -> Span:
    return min(first, second), max(first, second)


def _range_key(spans: list[Span]) -> object:
    pairs = [[number_text(low), number_text(high)] for low, high in spans]
    return pairs[0] if len(pairs) == 1 else pairs
