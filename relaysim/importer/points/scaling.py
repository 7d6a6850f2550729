"""Gives each row its scale and unit, and decides whether the list's factors multiply or divide."""

import math
import re
from collections import Counter
from dataclasses import dataclass

from relaysim.errors import quote
from relaysim.importer.cells.numbers import Numbers, decimal_marks
from relaysim.importer.cells.scales import PREFIXES, Scale, power_of_ten, read_scale, scale_in_range, scale_in_unit
from relaysim.importer.headings import DECIMALS, DIVISOR
from relaysim.importer.options import Options
from relaysim.importer.points.addressing import Placed
from relaysim.importer.points.entry import name_from
from relaysim.importer.points.shapes import Shapes
from relaysim.importer.record import Record
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport

_MOST_VOTES = 1000
_ROUND_FACTORS = (10, 100, 1000, 10000)
_FACTOR_IN_TEXT = re.compile(
    r"(?i)(?:(?<![a-z0])x|(?<![0-9])[*/\u00d7]) ?(?:10{1,4}|0[.,]0*1)(?![0-9.,])|(?<![0-9.])0[.,]0*1 ?[a-z%\u00b0]"
)
_NEVER_IN_TENS = re.compile(r"(?i)[\u00b0\u00ba] ?[cf]|\u2103|deg(rees)? ?(c|f|celsius)|%")


@dataclass(slots=True)
class Scaled:
    """What turns a row's raw number into its value."""

    scale: float = 1
    offset: float = 0
    unit: str = ""
    # The name of the point that holds its power of ten.
    scale_by: str = ""
    # Whether the scale is part of the unit's name. Limits then count in that unit, so they are raw.
    is_in_unit: bool = False
    doubt: str = ""


def numbers_of(listed: RegisterList, options: Options, report: ImportReport) -> Numbers:
    """Reads 1,250 and 1.250 by the decimal mark that the rest of the list shows, or asks."""
    if options.decimal:
        return Numbers("." if options.decimal == "point" else ",")

    def ask(line: int, cause: str) -> None:
        fix = "add --decimal point or --decimal comma, to say which mark the list puts before fractions"
        report.ask("--decimal", line, f"{cause}; {fix}", ["point", "comma"])

    cells = {record[key] for record in listed.records for key in ("min", "max", "step", "scale", "offset", "range")}
    cells |= {record["default"] for record in listed.records if not re.match("(?i)str|asc|char|text", record["type"])}
    return Numbers(decimal_marks(cells), ask)


class Scaling:
    """The scales of one list."""

    def __init__(
        self,
        rows: list[Placed],
        listed: RegisterList,
        shapes: Shapes,
        numbers: Numbers,
        options: Options,
        report: ImportReport,
    ) -> None:
        self._shapes = shapes
        self._numbers = numbers
        self._report = report
        self._is_exact = listed.is_our_own
        self._heading = listed.heading("scale")
        self._has_column = "scale" in listed.meanings
        self._names = {name_from(row.record["name"]) for row in rows if row.record["name"]}
        cells = {row.record["scale"] for row in rows} - {""}
        self._counts_decimals = bool(re.search(DECIMALS, self._heading)) or (
            self._heading == "precision" and all(re.fullmatch("[0-9]", cell) for cell in cells)
        )
        self._is_exponent = not self._is_exact and _are_exponents(cells - {c for c in cells if c[:1].isalpha()})
        self._has_fractions = any(re.match(r"[x*]? ?0[.,]", cell) for cell in cells)
        stated = options.scale or ("divide" if re.search(DIVISOR, self._heading) else None)
        shown = None if self._is_exact or self._counts_decimals or self._is_exponent else self._evidence(rows)
        self._way = (
            stated or (shown and shown[0]) or ("multiply" if self._is_exact or "multipl" in self._heading else "")
        )
        if shown and shown[0] != self._way:
            report.add("warning", shown[1].line, f"the scale is read to {self._way}, but {shown[2]}; see --scale")
        elif shown and not stated and self._way == "divide":
            report.add("assumed", shown[1].line, f"the raw number is divided by the scale, as {shown[2]}; see --scale")

    def _evidence(self, rows: list[Placed]) -> tuple[str, Record, str] | None:
        """The way that most rows show, with the first of them and its reason."""
        votes: Counter[str] = Counter()
        first: dict[str, tuple[str, Record, str]] = {}
        scaled = [row for row in rows if row.record["scale"] not in ("", "1")]
        for row in scaled[:: len(scaled) // _MOST_VOTES + 1]:
            try:
                vote = self._vote(row)
            except ValueError:
                continue
            if vote:
                votes[vote[0]] += 1
                first.setdefault(vote[0], (vote[0], row.record, vote[1]))
        best = max(votes, key=votes.__getitem__, default="")
        return first[best] if best and votes[best] >= 0.8 * votes.total() else None

    def _vote(self, row: Placed) -> tuple[str, str] | None:
        record, name = row.record, self._shapes.type_of(row)
        scale = read_scale(record["scale"], self._numbers, record.line, record["unit"])
        factor = abs(scale.factor)
        if scale.is_certain or factor == 1 or (name and name.kind == "float"):
            return None
        if (in_unit := scale_in_unit(record["unit"])) and math.isclose(in_unit[0] * factor, 1):
            return "divide", f"{record['scale']} goes with the unit {quote(record['unit'])}"
        if factor in _ROUND_FACTORS and not self._has_fractions and _NEVER_IN_TENS.fullmatch(record["unit"]):
            return "divide", f"no device counts in steps of {factor:g} {record['unit']}"
        cell = record["range"] or record["max"]
        if not cell:
            return None
        if record["range"]:
            ends = [end for span in self._numbers.spans(cell, record.line, record["unit"]) for end in span]
        else:
            ends = [self._numbers.number(cell, record.line, record["unit"])]
        top, reason = max(map(abs, ends)), f"{record['scale']} goes with {quote(cell)}"
        for way, raw in (("divide", top * factor), ("multiply", top / factor)):
            if any(math.isclose(raw, 2**bits, rel_tol=1e-4) for bits in (15, 16, 31, 32)):
                return way, reason
        # No whole number times 10 has a fraction.
        return ("divide", reason) if factor in _ROUND_FACTORS and any(end % 1 for end in ends) else None

    def read(self, row: Placed) -> Scaled:
        record = row.record
        scaled = Scaled(unit=record["unit"], scale_by=record["scale_by"])
        try:
            scale = self._scale(row, scaled)
            scaled.scale, scaled.is_in_unit = scale.factor, scale.is_word
        except ValueError as error:
            self._report.drop(record.line, "scale", error)
            scaled.doubt = f"the list's scale {quote(record['scale'])} was not understood"
        if record["offset"]:
            try:
                scaled.offset = self._numbers.number(record["offset"], record.line, record["unit"])
            except ValueError as error:
                self._report.drop(record.line, "offset", error)
                scaled.doubt = f"the list's offset {quote(record['offset'])} was not understood"
        if not self._is_exact:
            self._take_scale_from_unit(record, scaled)
        if (both := scale_in_range(record["range"])) and (scaled.scale == 1 or math.isclose(scaled.scale, both[1])):
            record.cells |= {"range": both[0], "limits": "raw"}
            scaled.scale, scaled.unit = both[1], scaled.unit or both[2]
        if scaled.scale == 1:
            scaled.scale = self._shapes.scale_of(row)
        name = self._shapes.type_of(row)
        if scaled.scale == 1 and not (self._is_exact or record["scale"] or (name and name.kind in ("float", "string"))):
            self._point_out_factor(record)
        if record["type"].isdigit() and name and name.kind != "float" and scaled.scale == 1 and not self._has_column:
            fix = f"if the manual gives a code a scale, write it as --type '{record['type']}=int16*0.1'"
            self._report.assume(record.line, f"the type code {record['type']} has no scale; {fix}", "code")
        return scaled

    def _point_out_factor(self, record: Record) -> None:
        """Text does not say whether its factor multiplies or divides, nor a range how many decimals are sent."""
        shown = [
            cell for cell in (record["type"], record["note"], record["name"]) if _FACTOR_IN_TEXT.search(cell[:400])
        ]
        shown += [record["range"]] * bool(
            re.search(r"[0-9]\.0{1,2}(?![0-9])", record["range"]) and not self._has_column
        )
        if shown:
            fix = "if it has one, give it in a column headed `scale`"
            self._report.assume(record.line, f"{quote(shown[0])} hints at a scale, but none is applied; {fix}", "hint")

    def _take_scale_from_unit(self, record: Record, scaled: Scaled) -> None:
        """`0.1V` beside a scale of 0.1 says the same thing twice, as `Millisecond` does beside `Milli`."""
        in_unit, word = scale_in_unit(scaled.unit), record["scale"].lower()
        if in_unit and (scaled.scale == 1 or math.isclose(in_unit[0], scaled.scale)):
            scaled.is_in_unit = scaled.is_in_unit or scaled.scale == 1
            scaled.scale, scaled.unit = in_unit
        elif word in PREFIXES and scaled.unit.lower().startswith(word):
            scaled.unit = scaled.unit[len(word) :].strip()
        elif in_unit or (scaled.scale == 1 and re.search(r"[x*\u00d7] ?10+$", scaled.unit)):
            cause = f"the factor in the unit {quote(scaled.unit)} is not applied"
            self._report.assume(record.line, f"{cause}; give the row one scale, such as 0.1", "factor in unit")

    def _scale(self, row: Placed, scaled: Scaled) -> Scale:
        record, name = row.record, self._shapes.type_of(row)
        cell, line = record["scale"], record.line
        if not cell or (name and name.kind in ("string", "block")):
            return Scale()
        if cell[:1].isalpha() and name_from(cell) in self._names:
            scaled.scale_by = name_from(cell)
            return Scale()
        if self._counts_decimals:
            if name and name.kind == "float":
                self._report.note(line, "the decimals of a float are only for display, so they give no scale")
                return Scale()
            return Scale(power_of_ten(-self._numbers.number(cell, line), cell))
        if self._is_exponent:
            self._report.assume(line, "the scales are read as powers of ten, so that -1 is 0.1 and 0 is 1")
            return Scale(power_of_ten(self._numbers.number(cell, line), cell))
        if cell == "0":
            self._report.assume(line, "a scale of 0 is read as no scale")
            return Scale()
        scale = read_scale(cell, self._numbers, line, record["unit"])
        if scale.is_certain:
            return scale
        fix = "--scale divide if the raw number is divided by it"
        if not self._way and ("gain" in self._heading or (not self._heading and not self._has_fractions)):
            cause = f"a {'gain' if self._heading else 'scale'} of {cell} can work either way"
            self._report.ask("--scale", line, f"{cause}; add --scale multiply, or {fix}", ["multiply", "divide"])
        elif not self._way and scale.factor in _ROUND_FACTORS:
            step = f"{scale.factor:g} {record['unit']}".strip()
            reading = f"a scale of {quote(cell)} is read as value = raw x {scale.factor:g}, in steps of {step}"
            self._report.assume(line, f"{reading}; add {fix}", "round factor")
        return Scale(1 / scale.factor if self._way == "divide" else scale.factor)


def _are_exponents(cells: set[str]) -> bool:
    """-2 or -1 beside 0 and other small whole numbers. A list with only 1 and -1 turns a sign."""
    small = all(re.fullmatch(r"[-+]?[0-9]", cell) for cell in cells)
    return small and any(cell.startswith("-") for cell in cells) and not cells <= {"1", "-1"}
