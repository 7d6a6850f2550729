"""Gives each column its meaning, by its cells as well as its heading."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from relaysim.errors import InputError, quote, suggest
from relaysim.files.cells import PLACEHOLDERS
from relaysim.files.sheet import Row
from relaysim.importer.cells import words
from relaysim.importer.cells.labels import pairs_in
from relaysim.importer.cells.numbers import Numbers
from relaysim.importer.cells.registers import heading_says_hex, looks_like_bare_hex, read_bits, register_in
from relaysim.importer.cells.scales import read_scale, scale_in_unit
from relaysim.importer.cells.types import read_size, read_type
from relaysim.importer.headings import MEANINGS, Heading, names_write_functions, read_heading
from relaysim.importer.options import Options
from relaysim.importer.report import ImportReport

_SAMPLE_ROWS = 400
_MOST_COLUMNS = 200
_NUMBERS = Numbers()
_FUNCTION_CODES = re.compile(
    r"(?=.*[0-9])((read|write|function|code|or|and|[rw]|(fc?|0x)?[01]?[0-9f]h?|2[23]|fc?)( |$))+"
)
_UNIT = re.compile(r"[mk]?(v|a|w|wh|va|vah|var|varh|hz|ah|s|pa|bar|ohm)( ?[ad]c)?|mwh|%|\u00b0 ?[cf]?|rpm|min|h|sec")


def _reads(reader: Callable[[str], object]) -> Callable[[str], bool]:
    def test(cell: str) -> bool:
        try:
            return reader(cell) is not None
        except ValueError:
            return False

    return test


def _is_text(cell: str) -> bool:
    return (cell[:1].isalpha() and len(cell) > 1) or (any(map(str.isalpha, cell)) and not register_in(cell))


# What a cell of each meaning looks like. A meaning that is not here takes any text.
_FITS: dict[str, Callable[[str], object]] = {
    "end": register_in,
    "name": _is_text,
    "note": _is_text,
    "type": lambda cell: read_type(cell) or cell == "memory",
    "access": lambda cell: words.read_access(cell) or words.read_yes_no(cell) is not None,
    "words": read_size,
    "table": lambda cell: words.named_table(cell) is not None or _FUNCTION_CODES.fullmatch(words.words_of(cell)),
    "range": lambda cell: _reads(_NUMBERS.spans)(cell) or pairs_in(cell),
    "values": lambda cell: _reads(_NUMBERS.spans)(cell) or "=" in cell or pairs_in(cell),
    "default": lambda cell: "=" not in cell or cell[0] in "\"'",
    "bits": lambda cell: not cell.isdigit(),
    "bit": read_bits,
    "byte": lambda cell: cell.lower() in ("high", "low") or words.read_half(cell),
    "scale": lambda cell: _reads(lambda text: read_scale(text, _NUMBERS))(cell) or re.search("(?i)sf$|^-?[0-9]$", cell),
    "word_order": words.read_order,
    "byte_order": words.read_order,
    "limits": lambda cell: cell.lower() in ("raw", "engineering"),
    **dict.fromkeys(("min", "max", "step", "offset"), lambda cell: re.match(r"[-+(\u2212\u2013]? ?[0-9.]", cell)),
    **dict.fromkeys(("also_input", "wide"), _reads(words.read_yes_no)),
}
# Cells that show their meaning with no help from a heading.
_TELLS: dict[str, Callable[[str], object]] = {
    "table": _reads(words.named_table),
    "type": read_type,
    "access": words.read_access,
    "byte_order": lambda cell: words.read_order(cell) and not cell.isdigit(),
    "scale": lambda cell: re.fullmatch(r"(?i)[x*]?-?(0[.,]0*1|10*|1/10+)|fix[0-9]|enum|raw|deci|centi|milli", cell),
    "unit": lambda cell: _UNIT.fullmatch((scale_in_unit(cell) or (1, cell))[1].lower()),
    "range": lambda cell: not cell.isdigit() and _reads(_NUMBERS.spans)(cell),
}


@dataclass
class Column:
    """One column, with a sample of its filled cells."""

    index: int
    heading: str
    cells: list[str]
    # The meaning that --column gave it.
    stated: str = ""
    _shares: dict[object, float] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return quote(self.heading) if self.heading else f"column {self.index + 1}"

    @property
    def reference(self) -> str:
        """How a flag names it."""
        return self.heading if self.heading.isprintable() and 0 < len(self.heading) < 40 else str(self.index + 1)

    @cached_property
    def said(self) -> Heading | None:
        return read_heading(self.heading)

    @cached_property
    def variety(self) -> int:
        return len(set(self.cells))

    def share(self, test: Callable[[str], object]) -> float:
        """The part of its cells that pass the test."""
        if test not in self._shares:
            self._shares[test] = sum(bool(test(cell)) for cell in self.cells) / (len(self.cells) or 1)
        return self._shares[test]

    def holds_registers(self) -> bool:
        bare_hex = heading_says_hex(words.words_of(self.heading))
        return self.share(lambda cell: register_in(cell, bare_hex) or looks_like_bare_hex(cell)) >= 0.5


def fits(meaning: str, cell: str) -> bool:
    """Whether a filled cell looks as those of this meaning do."""
    return not cell.isdigit() if meaning == "unit" else bool(_FITS.get(meaning, bool)(cell))


def sample_columns(
    headings: Sequence[str], body: Sequence[Row], options: Options, report: ImportReport
) -> list[Column]:
    """The sample is spread over the whole list, as a column may be filled only in a part of it."""
    wide = [row for row in body if sum(map(bool, row.cells[:_MOST_COLUMNS])) > 1] or body
    width = min(max([len(headings), *(len(row.cells) for row in wide)]), _MOST_COLUMNS)
    columns = []
    for index in range(width):
        filled = [cell for row in wide if (cell := row.cell(index)) and cell.lower() not in PLACEHOLDERS]
        cells = [words.narrowed(cell[:400]) for cell in filled[:: len(filled) // _SAMPLE_ROWS + 1]]
        columns.append(Column(index, headings[index] if index < len(headings) else "", cells))
    for reference, meaning in options.columns.items():
        known = read_heading(meaning)
        stated = "ignore" if meaning.strip().lower() == "ignore" else known.meaning if known else ""
        if not stated:
            fix = suggest(meaning, [*MEANINGS, "ignore"])
            raise InputError.at(report.file, 0, f"--column: {quote(meaning)} is not a meaning; {fix}")
        for column in named_columns(columns, reference, "--column", report):
            column.stated = stated
    return columns


def named_columns(columns: Sequence[Column], reference: str, flag: str, report: ImportReport) -> list[Column]:
    """Those with this heading, or the one with this number."""
    wanted = words.squeezed(reference) or reference
    found = [column for column in columns if (words.squeezed(column.heading) or column.heading) == wanted]
    found = found or [column for column in columns if str(column.index + 1) == reference]
    if not found:
        fix = suggest(reference, [column.heading for column in columns if column.heading])
        cause = f"{flag}: no heading is {quote(reference)}"
        raise InputError.at(report.file, 0, f"{cause}; {fix} (or give the column's number, 1 to {len(columns)})")
    return found


def assign_meanings(columns: Sequence[Column], options: Options) -> dict[str, Column]:
    """The strongest claim wins, until every column and every meaning is used at most once."""
    has_headings = any(column.said for column in columns)
    claims = [
        (-strength, column.index, meaning, column)
        for column in columns
        for meaning, strength in _claims(column, has_headings, options).items()
    ]
    chosen: dict[str, Column] = {}
    used = set()
    for _, index, meaning, column in sorted(claims, key=lambda claim: claim[:3]):
        if index not in used and meaning not in chosen:
            chosen[meaning] = column
            used.add(index)
    return chosen


def _claims(column: Column, has_headings: bool, options: Options) -> dict[str, float]:
    """From strong to weak: a flag; a heading that the cells bear out; the cells alone; the heading alone; any text."""
    if column.stated:
        return {column.stated: 9} if column.stated != "ignore" else {}
    if names_write_functions(column.heading):
        return {"access": 2.9, "table": 0.5}
    if words.words_of(column.heading) == "dec" and column.share(lambda cell: cell in "0123") == 1:
        return {"scale": 2}
    spellings = {words.squeezed(spelling) for spelling in options.types if spelling}
    named_by_flag = column.share(lambda cell: words.squeezed(cell) in spellings)
    shares = {meaning: column.share(test) for meaning, test in _TELLS.items()}
    shares["type"] = min(1, shares["type"] + (0 if column.said else named_by_flag))
    said = column.said if column.said and column.said.meaning != "register" else None
    # Steps, limits and sizes are often 1, 10 and 0.1 too, and version numbers look like ranges.
    if column.share(lambda cell: cell != "1") == 0 or (has_headings and column.share(str.isdigit) == 1):
        shares["scale"] = 0
    if column.share(lambda cell: re.fullmatch("(?i)fix ?[0-9]", cell)) > 0.2:
        shares["scale"] = 1
    if has_headings and not said:
        shares["range"] = 0
    claims = {meaning: share for meaning, share in shares.items() if share >= (0.4 if meaning == "unit" else 0.75)}
    claims = {meaning: 1 + share + column.variety / 1e4 for meaning, share in claims.items()}
    may_be_name = not claims and (not said or said.meaning in ("name", "note", "words") or said.is_hint)
    if may_be_name and column.share(_is_text) > 0.8 and (column.variety > 1 or len(column.cells) == 1):
        claims["name"] = 0.1 + column.variety / 1e4
    if said and said.meaning == "words" and named_by_flag > 0.5:
        return {"type": 0.9, "words": 0.8}
    if said:
        fit = column.share(_FITS.get(said.meaning, bool)) if column.cells else 1
        fit += named_by_flag if said.meaning == "type" else 0
        if said.meaning == "access" and not re.search(
            r"writ|settable|schreib|only|\br ?w\b", words.words_of(column.heading)
        ):
            # Under Mode or Access, numbers are codes or levels, and not yes and no.
            fit -= column.share(str.isdigit)
        if said.meaning == "unit" and said.is_hint and column.variety == len(column.cells) > 2:
            fit = shares["unit"]
        rival = max((shares[key] for key in ("table", "type", "access") if key != said.meaning), default=0)
        if fit >= 0.5 and fit > rival - 0.25:
            claims = {key: value for key, value in claims.items() if key in ("table", "type", "access", "name")}
            # An empty column yields to any that holds something.
            claims[said.meaning] = (3 if column.cells else 0.7) - said.rank / 1000
            # A column headed Unit may also name the device.
            claims[said.meaning] += shares["unit"] / 10 if said.meaning == "unit" else 0
        elif said.meaning == "limits" and column.share(_FITS["range"]) >= 0.5:
            claims["range"] = 2.5
        elif said.meaning == "default" and column.share(pairs_in) > 0.5:
            claims["values"] = 2.5
        elif not said.is_hint and said.meaning not in ("bits", "byte", "end"):
            claims.setdefault(said.meaning, 0.6 - said.rank / 1000)
    return claims
