"""Finds the register tables among the lines of a manual's pages, whether or not they are ruled."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from relaysim.importer.cells.types import read_type
from relaysim.importer.headings import meaning_of, read_heading
from relaysim.importer.sources.pdf_lines import Fragment, Line, Page, joined

_REGISTER = re.compile(
    r"(0x[0-9A-F]+|[0134]x\d+|[0-9][0-9A-F]*h?)(\s*([-\u2013,./:]|to\b|bits?\b|\().*)?", re.IGNORECASE
)
_BIT = re.compile(r"bits? ?\d.*", re.IGNORECASE)
_UNFINISHED = re.compile(r"([-\u2013,]|\b(to|bits?))$", re.IGNORECASE)
_CAPTION = re.compile(r"^(table|tabelle|tableau|tabla)\s+[\w.-]*\d[.:]?\s*|\s*\(?\bcontinued\)?$", re.IGNORECASE)
# Vertical gaps, in heights of the text: more than the first parts two rows, and more than the second two tables.
_ROW_GAP, _TABLE_GAP = 0.45, 1.6

Span = tuple[float, float]


@dataclass
class Table:
    """A register table, which may go on over several pages. A row of one cell is the title of a section."""

    headings: list[str]
    spans: list[Span]
    register: int
    # Each with the number of its page.
    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    # Where the last register stood, and how many digits registers have here.
    register_left: float | None = None
    digits: set[int] = field(default_factory=set)


def find_tables(pages: list[Page]) -> list[Table]:
    tables: list[Table] = []
    for page in pages:
        above: Line | None = None
        at_top = True
        for run in _runs(page.lines):
            previous = tables[-1] if tables else None
            title = _title(above) if above and run[0].top - above.bottom < 3 * (above.bottom - above.top) else ""
            if heading := _heading(run):
                table, run = heading
                spans = table.spans
                tables.append(table)
            elif previous and (spans := _continuing_spans(previous, run)):
                table = previous
            else:
                above = run[-1]
                continue
            goes_on = at_top and previous and previous.headings == table.headings
            _add_rows(table, page.number, run, spans, title, previous if goes_on else None)
            above, at_top = None, False
    return [table for table in tables if table.digits]


def lost_lines(pages: list[Page], tables: list[Table]) -> Iterator[tuple[int, str]]:
    """The page and text of each line that has a register and a type, but is in none of the tables."""
    taken = {(page, word) for table in tables for page, row in table.rows for word in re.findall(r"\w+", " ".join(row))}
    for page in pages:
        for line in page.lines:
            text = " ".join(fragment.text for fragment in line.filled)
            starts = [match[1] for f in line.filled if (match := _REGISTER.match(f.text)) and len(match[1]) > 2]
            is_typed = len(line.filled) > 2 and any(map(_names_a_value, text.split()))
            if starts and is_typed and not any((page.number, start) in taken for start in starts):
                yield page.number, text


def _names_a_value(word: str) -> bool:
    return bool(word.isalnum() and not word.lower().startswith(("bit", "byte")) and read_type(word))


def _title(line: Line) -> str:
    text = line.filled[0].text
    is_prose = len(text) >= 70 or text.endswith(".") or text.split()[0].islower()
    return _CAPTION.sub("", text) if len(line.filled) == 1 and not is_prose else ""


def _runs(lines: list[Line]) -> Iterator[list[Line]]:
    """The lines in groups, each of which is one table or no table at all."""
    start = 0
    for index in range(1, len(lines)):
        line, before = lines[index], lines[index - 1]
        gap, height = line.top - before.bottom, line.bottom - line.top
        if line.ruled != before.ruled or gap > (3 if line.ruled else _TABLE_GAP * height):
            cut = index
        elif _names_columns(line):
            # The upper line of a wrapped heading belongs to the new table.
            cut = index - (_is_wrapped_heading(before, line) and index > start)
        else:
            continue
        if cut > start:
            yield lines[start:cut]
        start = cut
    if lines:
        yield lines[start:]


def _meanings(fragments: list[Fragment]) -> list[str]:
    return [(meaning_of(fragment.text) or "") for fragment in fragments]


def _names_columns(line: Line) -> bool:
    return len({*_meanings(line.filled)} - {""}) >= 2 and not any(_REGISTER.fullmatch(f.text) for f in line.filled)


def _is_wrapped_heading(upper: Line, lower: Line) -> bool:
    is_close = lower.top - upper.bottom < _ROW_GAP * (lower.bottom - lower.top) and not lower.ruled
    texts = [fragment.text for line in (upper, lower) for fragment in line.filled]
    return is_close and not any(len(text) > 30 or re.search(r"\d\d|^\d|=", text) for text in texts)


def _heading(run: list[Line]) -> tuple[Table, list[Line]] | None:
    """The table that the first lines of this run announce, and the lines below them."""
    size = 1
    while size < min(len(run), 3) and _is_wrapped_heading(run[size - 1], run[size]):
        size += 1
    # The first row may start right below the heading, and its words then spoil the names of the columns.
    size = max(range(size, 0, -1), key=lambda lines: sum(map(bool, _meanings(_stacked(run[:lines])))))
    columns = _stacked(run[:size])
    meanings = _meanings(columns)
    if "register" not in meanings and "type" in meanings:
        meanings = [said.meaning if (said := read_heading(column.text)) else "" for column in columns]
    if "register" not in meanings or len({*meanings} - {""}) < 2:
        return None
    spans = [(column.left, column.right) for column in columns]
    return Table([column.text for column in columns], spans, meanings.index("register")), run[size:]


def _stacked(lines: list[Line]) -> list[Fragment]:
    fragments = [fragment for line in lines for fragment in line.filled]
    return [
        Fragment(*span, joined([f.text for f in fragments if _overlap(span, f) > 0])) for span in _clusters(fragments)
    ]


def _clusters(fragments: list[Fragment]) -> list[Span]:
    spans: list[Span] = []
    for fragment in sorted(fragments, key=lambda each: each.left):
        if spans and fragment.left < spans[-1][1] - 0.5:
            spans[-1] = (spans[-1][0], max(spans[-1][1], fragment.right))
        else:
            spans.append((fragment.left, fragment.right))
    return spans


def _overlap(span: Span, fragment: Fragment) -> float:
    return min(span[1], fragment.right) - max(span[0], fragment.left)


def _continuing_spans(table: Table, run: list[Line]) -> list[Span]:
    """Where the table's columns stand in a run that has no heading, or nothing if the run is something else."""
    wide = [line for line in run if len(line.filled) > 1]
    lengths = {length + more for length in table.digits or {5} for more in (0, 1)}
    registers = [
        fragment
        for line in wide
        for fragment in line.filled
        if (match := _REGISTER.fullmatch(fragment.text)) and len(match[1]) in lengths
    ]
    options = [_clusters([fragment for line in wide for fragment in line.fragments]), table.spans]
    if registers and table.register_left is not None:
        shift = min((each.left - table.register_left for each in registers), key=abs)
        options.insert(1, [(left + shift, right + shift) for left, right in table.spans])
    for spans in (spans for spans in options if wide and len(spans) == len(table.spans)):
        rows = _cells(wide, spans)
        texts = [row[table.register] for row in rows if row[table.register]]
        match = _REGISTER.fullmatch(texts[0]) if texts else None
        is_full = 2 * max(sum(map(bool, row)) for row in rows) >= len(spans)
        if match and is_full and (len(match[1]) in lengths or not table.digits):
            return spans
    return []


def _cells(lines: list[Line], spans: list[Span]) -> list[list[str]]:
    """Each line's text by column. A heading may be narrower than its cells, and aligned in another way."""

    def column(fragment: Fragment, among: list[Span]) -> int | None:
        best = max(range(len(among)), key=lambda index: _overlap(among[index], fragment))
        return best if _overlap(among[best], fragment) > 0 else None

    grown, used = list(spans), set()
    for fragment in (fragment for line in lines if len(line.filled) > 1 for fragment in line.filled):
        if (index := column(fragment, spans)) is not None:
            grown[index] = (min(grown[index][0], fragment.left), max(grown[index][1], fragment.right))
            used.add(index)
    rows = []
    for line in lines:
        row = [""] * len(spans)
        for fragment in line.filled:
            index = next((found for among in (spans, grown) if (found := column(fragment, among)) is not None), None)
            if index is None:
                # Between two headings: text is set flush left, unless the column on the left has nothing else.
                index = sum(right <= fragment.left for _, right in spans)
                index -= index == len(spans) or (index > 0 and index - 1 not in used)
            row[index] = f"{row[index]} {fragment.text}".strip()
        rows.append(row)
    return rows


def _add_rows(
    table: Table, page: int, run: list[Line], spans: list[Span], title: str, interrupted: Table | None
) -> None:
    """`interrupted` is the table whose last row the end of the page before may have cut."""
    cells = _cells(run, spans)
    above = interrupted.rows[-1][1] if interrupted and interrupted.rows else []
    if title:
        table.rows.append((page, [title]))
    for first, last in _row_bounds(run, [row[table.register] for row in cells]):
        row = [joined(list(parts)) for parts in zip(*cells[first:last], strict=True)]
        filled, line = [cell for cell in row if cell], run[first]
        match = _REGISTER.fullmatch(row[table.register])
        is_across = len(line.filled) == 1 and sum(_overlap(span, line.filled[0]) > 0.5 for span in spans) > 1
        if match:
            table.digits.add(len(match[1]))
            table.register_left = next(
                (f.left for each in run[first:last] for f in each.filled if f.text.startswith(match[1])), None
            )
        elif is_across or (len(filled) == 1 and row[0] and first + 1 == last and (first or not above)):
            row = [_title(line)]
        elif not line.ruled and last < len(run) and _heads_another_table(table, row, cells[last]):
            return
        elif len(above) > 1 and not row[table.register] and (len(filled) == 1 or not (first and line.ruled)):
            above[:] = [joined(list(parts)) for parts in zip(above, row, strict=True)]
            continue
        if any(row):
            table.rows.append((page, row))
        above = row


def _heads_another_table(table: Table, row: list[str], below: list[str]) -> bool:
    cell, match = row[table.register], _REGISTER.fullmatch(below[table.register])
    is_ours = not cell or _BIT.fullmatch(cell) or any(map(read_type, row))
    return not is_ours and not (match and (len(match[1]) in table.digits or not table.digits))


def _row_bounds(run: list[Line], registers: list[str]) -> Iterator[tuple[int, int]]:
    """The first line of each row, and the line after its last."""
    bottoms = list(itertools.accumulate((line.bottom for line in run), max))
    gaps = [0.0, *(line.top - bottom for line, bottom in zip(run[1:], bottoms, strict=False))]
    cuts = {i for i, line in enumerate(run) if line.ruled or gaps[i] > _ROW_GAP * (line.bottom - line.top)}
    written = [(index, text) for index, text in enumerate(registers) if text]
    starts = [
        index
        for (_, before), (index, text) in itertools.pairwise([(0, ""), *written])
        if _REGISTER.fullmatch(text) and not _UNFINISHED.search(before)
    ]
    # Cells may be aligned at the top, middle or bottom, so two rows part at the widest gap between their registers.
    for upper, lower in itertools.pairwise(starts):
        between = range(upper + 1, lower + 1)
        if not cuts.intersection(between):
            widest = max(gaps[index] for index in between)
            cuts.add(max(index for index in between if gaps[index] > widest - 0.5))
    return itertools.pairwise(sorted({0, *cuts, len(run)}))
