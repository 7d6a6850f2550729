"""Finds the headings of a list, if it has any, and lines up the rows of all its tables under them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from relaysim.errors import InputError, quote
from relaysim.files.sheet import Row
from relaysim.importer.cells.registers import register_in
from relaysim.importer.cells.types import read_type
from relaysim.importer.cells.words import named_table, read_order, squeezed, table_in_title
from relaysim.importer.headings import disagreement, meaning_of, read_heading
from relaysim.importer.options import Options
from relaysim.importer.report import ImportReport

MAX_RECORDS = 200_000
_HEADING_SEARCH_ROWS = 100
_MOST_CELLS = 200


@dataclass
class Outline:
    """A list's headings, which may be none, with the text above them and the rows below."""

    line: int
    headings: list[str]
    body: list[Row]
    titles: list[str] = field(default_factory=list)
    # The lines under later headings. A table that the first headings name does not hold for them.
    later_lines: set[int] = field(default_factory=set)


def read_outline(rows: Sequence[Row], options: Options, report: ImportReport) -> Outline:
    if not rows:
        raise InputError.at(report.file, 0, "the file is empty; give a list with a row for each register")
    if len(rows) > MAX_RECORDS + 1:
        raise InputError.at(report.file, 0, f"more than {MAX_RECORDS:,} rows; split the list")
    start = _heading_row(
        rows[:_HEADING_SEARCH_ROWS], {squeezed(name) for name in options.columns if not name.isdigit()}
    )
    if start is None:
        return Outline(rows[0].line, [], _with_block_facts(rows, report))
    for row in rows[:start]:
        text = quote(next(filter(None, row.cells)))
        if len(row.cells) > 2 and any(map(_is_number, row.cells[:_MOST_CELLS])):
            report.skip(row.line, f"it stands above the headings: {text}")
        elif table_in_title(" ".join(row.cells)) is None:
            report.note(row.line, f"not read, as it stands above the headings: {text}")
    headings, body = list(rows[start].cells), rows[start + 1 :]
    if body and _continues_headings(body[0]):
        headings, body = _joined(headings, body[0]), body[1:]
    outline = Outline(rows[start].line, headings, [], [" ".join(row.cells) for row in rows[:start]])
    _line_up(outline, rows[start], body, report)
    return outline


def _is_number(cell: str) -> bool:
    return cell[:1].isdigit() and register_in(cell) is not None


def _weight(row: Row, stated: set[str]) -> float:
    """How much the row looks like headings. A row of data may hold a word such as Registers, but has numbers too."""
    cells = row.cells[:_MOST_CELLS]
    known = {said.meaning: 0.5 if said.is_hint else 1.0 for cell in cells if (said := read_heading(cell))}
    weight = sum(known.values()) + sum(squeezed(cell) in stated for cell in cells)
    numbers = sum(map(_is_number, cells))
    return weight if not numbers or ("register" in known and weight > 2 + numbers) else 0


def _heading_row(top: Sequence[Row], stated: set[str]) -> int | None:
    widths = sorted(len(row.cells) for row in top if any(map(_is_number, row.cells[:_MOST_CELLS]))) or [1]
    is_wide = [2 * sum(map(bool, row.cells)) >= min(widths[len(widths) // 2], 4) for row in top]
    is_wide = [wide and (len(row.cells) > 1 or widths[-1] == 1) for wide, row in zip(is_wide, top, strict=True)]
    weights = [_weight(row, stated) if wide else 0 for wide, row in zip(is_wide, top, strict=True)]
    data = (index for index, row in enumerate(top) if is_wide[index] and any(map(_is_number, row.cells[:_MOST_CELLS])))
    first_data = next(data, len(top))
    best = max(weights)
    if best >= 2 or any(weights[:first_data]):
        # A later table may have a column or two more than the first.
        placing = [i for i, row in enumerate(top) if _names_registers(row) and sum(weights[i : i + 2]) >= 0.6 * best]
        placing = [i for i in placing if weights[i] >= 0.6 * best or (weights[i] and _continues_headings(top[i + 1]))]
        return placing[0] if placing else weights.index(best)
    # Headings in a language that is not known are still no data.
    return first_data - 1 if 0 < first_data < len(top) and is_wide[first_data - 1] else None


def _names_registers(row: Row) -> bool:
    return any(meaning_of(cell) == "register" for cell in row.cells[:_MOST_CELLS])


def _continues_headings(row: Row) -> bool:
    """A second row of headings, such as Hex and Dec under Address."""
    cells = [cell for cell in row.cells[:_MOST_CELLS] if cell]
    return (
        len(cells) > 1 and not any(map(_is_number, cells)) and 2 * sum(map(bool, map(read_heading, cells))) > len(cells)
    )


def _joined(upper: list[str], lower: Row) -> list[str]:
    headings, above = [], ""
    for index in range(max(len(upper), len(lower.cells))):
        own, below = upper[index] if index < len(upper) else "", lower.cell(index)
        above = own or (above if below else "")
        headings.append(below if meaning_of(below) else f"{above} {below}".strip())
    return headings


def _line_up(outline: Outline, first: Row, body: Sequence[Row], report: ImportReport) -> None:
    """A later table may have other columns. Its cells are moved under the same headings, and new ones are added."""
    headings, rows = outline.headings, outline.body
    places: list[int] = []
    for row in body:
        if row.cells == first.cells:
            report.note(row.line, "not read, as it repeats the headings")
            places = []
        elif not any(cell[:1].isdigit() for cell in row.cells) and _names_registers(row) and _weight(row, set()) >= 2:
            report.note(row.line, "read as the headings of another table")
            # `Holding register` above the addresses says as much as a title does.
            naming = [cell for cell in row.cells if meaning_of(cell) == "register" and table_in_title(cell) is not None]
            rows += [Row(row.line, naming)] * (len(naming) == 1)
            places = []
            for cell in row.cells[:_MOST_CELLS]:
                free = [index for index in range(len(headings)) if index not in places]
                same = [index for index in free if squeezed(headings[index]) == squeezed(cell)]
                same += [
                    index for index in free if meaning_of(cell) and meaning_of(headings[index]) == meaning_of(cell)
                ]
                if not same and len(headings) >= _MOST_CELLS:
                    raise InputError.at(report.file, row.line, f"more than {_MOST_CELLS} columns; split the list")
                if same and (warning := disagreement(headings[same[0]], cell)):
                    report.add("warning", row.line, warning, f"heading {cell}")
                places.append(same[0] if same else len(headings))
                headings += [] if same else [cell]
        elif places and len(row.cells) > 1:
            moved = dict(zip(places, row.cells, strict=False))
            cells = [moved.get(index, "") for index in range(len(headings))]
            rows.append(Row(row.line, cells + row.cells[len(places) :]))
            outline.later_lines.add(row.line)
        else:
            rows.append(row)


def _with_block_facts(rows: Sequence[Row], report: ImportReport) -> list[Row]:
    """A poller's list names the table and byte order once, in a row above each block of points. Copy them down."""

    def tables(row: Row) -> list[str]:
        return [cell for cell in row.cells[:_MOST_CELLS] if len(cell) > 3 and named_table(cell) is not None]

    def is_point(row: Row) -> bool:
        return any(read_type(cell) and not tables(Row(0, [cell])) for cell in row.cells[:_MOST_CELLS])

    top = rows[:_HEADING_SEARCH_ROWS]
    points = [row for row in top if is_point(row)]
    if not points or 2 * sum(bool(tables(row)) for row in points) > len(points):
        return list(rows)
    if not any(len(row.cells) > 2 and tables(row) and not is_point(row) for row in top):
        return list(rows)
    width = min(max(len(row.cells) for row in rows), _MOST_CELLS)
    body: list[Row] = []
    facts: list[str] = []
    for row in rows:
        if is_point(row) or (facts and row.cells[0] == points[0].cells[0]):
            body.append(Row(row.line, [*(row.cell(index) for index in range(width)), *facts]))
        elif tables(row):
            facts = [tables(row)[0], *(cell for cell in row.cells if not cell.isdigit() and read_order(cell))][:2]
            report.note(row.line, "read as the start of a block, which gives its table to the rows below")
        else:
            report.note(row.line, f"not read, as it is neither a block nor a point: {quote(','.join(row.cells))}")
    return body
