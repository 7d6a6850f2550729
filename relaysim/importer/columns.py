"""Finds the heading row, gives each column its meaning, and sorts the rows below into records."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from relaysim.errors import InputError, quote, suggest
from relaysim.files.cells import PLACEHOLDERS, from_cell
from relaysim.files.sheet import Row
from relaysim.importer.headings import MEANINGS, meaning_of, narrowed, squeezed, words_of
from relaysim.importer.options import Options
from relaysim.importer.register_text import is_manual_number, read_register, whole_number
from relaysim.importer.report import ImportReport
from relaysim.importer.spellings import names_a_table

MAX_RECORDS = 200_000

_HEADING_SEARCH_ROWS = 100
_SAMPLE_ROWS = 200
_MAY_BE_TEXT = frozenset(("unit", "default", "values", "states", "bits", "ranges"))
_FREE_TEXT = frozenset(("name", "note", "source", "section", "unconfirmed"))


@dataclass(frozen=True, slots=True)
class Record:
    """A row's filled cells, by meaning."""

    line: int
    cells: dict[str, str]

    def __getitem__(self, meaning: str) -> str:
        return self.cells.get(meaning, "")


@dataclass(frozen=True)
class RegisterList:
    heading_line: int
    # By meaning, each heading in lower case with single spaces between its words.
    headings: dict[str, str]
    records: list[Record]


def read_list(rows: Sequence[Row], options: Options, report: ImportReport) -> RegisterList:
    stated = {squeezed(heading): _known_meaning(meaning, report) for heading, meaning in options.columns.items()}
    start = _find_heading_row(rows, stated, report)
    heading_row, body = rows[start], rows[start + 1 :]
    if len(body) > MAX_RECORDS:
        raise InputError.at(report.file, 0, f"more than {MAX_RECORDS:,} rows; split the list")
    for heading in options.columns:
        if squeezed(heading) not in map(squeezed, heading_row.cells):
            fix = suggest(heading, heading_row.cells)
            raise InputError.at(report.file, heading_row.line, f"--column: no heading is {quote(heading)}; {fix}")
    for row in rows[:start]:
        report.note(row.line, f"skipped, as it stands above the headings: {quote(row.cells[0] or row.cells[-1])}")
    columns = _Columns(heading_row, body[:_SAMPLE_ROWS], stated).assign(report)
    headings = {meaning: words_of(heading_row.cells[index]) for meaning, index in columns.items()}
    return RegisterList(heading_row.line, headings, _records(heading_row, body, columns, report))


def _known_meaning(meaning: str, report: ImportReport) -> str:
    known = meaning_of(meaning)
    if meaning.strip().lower() == "ignore" or known:
        return known[0] if known else "ignore"
    fix = suggest(meaning, [*MEANINGS, "ignore"])
    raise InputError.at(report.file, 0, f"--column: {quote(meaning)} is not a meaning; {fix}")


def _meaning(heading: str, stated: dict[str, str]) -> tuple[str, int] | None:
    return (stated[squeezed(heading)], -1) if squeezed(heading) in stated else meaning_of(heading)


def _find_heading_row(rows: Sequence[Row], stated: dict[str, str], report: ImportReport) -> int:
    if not rows:
        raise InputError.at(report.file, 0, "the file is empty; give a register list with a row of headings")
    top = rows[:_HEADING_SEARCH_ROWS]
    found = [{known[0] for cell in row.cells[:500] if (known := _meaning(cell, stated))} for row in top]
    placing = [index for index, meanings in enumerate(found) if meanings & {"register", "offset"}]
    if placing:
        return max(placing, key=lambda index: len(found[index]))
    likeliest = top[max(range(len(top)), key=lambda index: len(found[index]))]
    seen = ", ".join(map(quote, likeliest.cells[:12]))
    fix = "head one column `register` or `address`, or name it with --column 'HEADING=register'"
    raise InputError.at(report.file, likeliest.line, f"no heading says where the registers are ({seen}); {fix}")


class _Columns:
    """Settles by their content the headings that vendors use for more than one thing."""

    def __init__(self, heading_row: Row, sample: Sequence[Row], stated: dict[str, str]) -> None:
        self._row = heading_row
        self._sample = [row for row in sample if len(row.cells) > 1 or len(heading_row.cells) == 1]
        self._claims: dict[str, list[tuple[int, int]]] = {}
        for index, heading in enumerate(heading_row.cells):
            if known := _meaning(heading, stated):
                meaning = known[0] if known[1] < 0 else self._by_content(known[0], index)
                self._claims.setdefault(meaning, []).append((known[1], index))

    def assign(self, report: ImportReport) -> dict[str, int]:
        claims = {meaning: [index for _, index in sorted(ranked)] for meaning, ranked in self._claims.items()}
        ignored = claims.pop("ignore", [])
        claims.pop("unclear", None)
        if "register" not in claims:
            claims["register"] = claims.pop("offset", []) or claims.pop("words")
        if min(self._claims.get("register", [(0, 0)]))[0] >= 0:
            claims["register"].sort(key=lambda index: not self._mostly(index, is_manual_number))
        register = claims["register"][0]
        echoes = [i for i in (*claims["register"][1:], *claims.get("offset", ())) if self._lead(register, i) in (0, 1)]
        if claims.get("offset", [None])[0] in echoes:
            del claims["offset"]
        # Of plain numbers that differ by one, the lower are the addresses on the wire.
        one_apart = [i for i in echoes if self._lead(register, i) == 1]
        if one_apart and not self._mostly(register, is_manual_number):
            claims["wire"] = one_apart
        if "name" not in claims and "note" in claims:
            claims["name"] = [claims["note"].pop(0)]
        elif "note" not in claims and "name" in claims:
            claims["note"] = claims["name"][1:]
        columns = {meaning: indexes[0] for meaning, indexes in claims.items() if indexes}
        used = {*columns.values(), *ignored, *echoes}
        if unused := [index for index in range(len(self._row.cells)) if index not in used and self._filled(index)]:
            names = ", ".join(quote(self._row.cell(i) or f"column {i + 1}, with no heading") for i in unused[:40])
            report.note(self._row.line, f"columns not used: {names}; to use one, add --column 'HEADING=MEANING'")
        return columns

    def _filled(self, index: int) -> list[str]:
        return [cell for row in self._sample if (cell := row.cell(index))]

    def _mostly(self, index: int, test: Callable[[str], object]) -> bool:
        cells = self._filled(index)
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)

    def _by_content(self, meaning: str, index: int) -> str:
        heading = squeezed(self._row.cells[index])
        if meaning == "type" and self._mostly(index, lambda cell: names_a_table(cell) and "reg" in cell.lower()):
            return "table"
        if heading in ("registertype", "regtype", "objecttype") and not self._mostly(index, names_a_table):
            return "type"
        if heading == "value" and self._mostly(index, lambda cell: "=" in cell):
            return "values"
        if heading == "registers" and self._mostly(index, lambda cell: cell in ("1", "2", "4")):
            others = (meaning_of(cell) for cell in self._row.cells if squeezed(cell) != heading)
            return "words" if any(known and known[0] == "register" for known in others) else meaning
        if heading == "bits" and self._mostly(index, str.isdigit):
            return "unclear"
        if heading == "limits" and self._mostly(index, lambda cell: any(map(str.isdigit, cell))):
            return "range"
        return meaning

    def _lead(self, register: int, other: int) -> int | None:
        """By how much the register's number is ahead of another column, if that is the same in all rows."""
        leads = set()
        for row in self._sample:
            with contextlib.suppress(ValueError):
                first, second = read_register(row.cell(register)), read_register(row.cell(other))
                leads.add((int(first.digits[1:]) if first.is_manual else first.number) - second.number)
        return leads.pop() if len(leads) == 1 else None


def _records(heading_row: Row, body: Sequence[Row], columns: dict[str, int], report: ImportReport) -> list[Record]:
    records = []
    section = ""
    for row in body:
        filled = [cell for cell in row.cells if cell]
        if row.cells == heading_row.cells:
            report.note(row.line, "skipped, as it repeats the headings")
        elif len(filled) == 1 and _is_title(filled[0]) and "section" not in columns:
            section = filled[0]
            report.note(row.line, f"no register, so taken as the title of a section: {quote(section)}")
        else:
            cells = {"section": section} if section else {}
            for meaning, index in columns.items():
                if (cell := row.cell(index)) and (meaning in _FREE_TEXT or cell.lower() not in PLACEHOLDERS):
                    is_text = meaning in _FREE_TEXT or meaning in _MAY_BE_TEXT
                    cells[meaning] = from_cell(cell if is_text or cell.isascii() else narrowed(cell))
            if len(row.cells) > len(heading_row.cells):
                cause = f"{quote(row.cells[-1])} stands beyond the last heading"
                report.drop(row.line, "last cell", f"{cause}; give it one, or quote the cell that holds a separator")
            records.append(Record(row.line, cells))
    return records


def _is_title(text: str) -> bool:
    return sum(map(str.isalpha, text)) > sum(map(str.isdigit, text)) and whole_number(text) is None
