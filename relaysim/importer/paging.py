"""Addresses that a list gives as a page, or a base address, plus an offset."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from relaysim.errors import InputError, quote
from relaysim.files.sheet import Row
from relaysim.importer.cells.registers import heading_says_hex, register_in
from relaysim.importer.cells.types import names_a_bit, read_type
from relaysim.importer.cells.words import words_of
from relaysim.importer.columns import Column
from relaysim.importer.options import Options
from relaysim.importer.record import Record
from relaysim.importer.report import ImportReport

_PAGE = r"(?:page|seite|pagina|strona|страница)"
_PAGE_HEADING = re.compile(rf"((register|reg|modbus|memory|address) )?({_PAGE}|block)( (no|nr|number|hex|dec))?")
_BASE_HEADING = re.compile(r"((block|page) (base|start)|base|basis)( ?(addr|address|adresse|register))?( hex| dec)?")
# "Page 4 of 20" is the foot of a printed page.
_PAGE_TITLE = re.compile(rf"(?i)\b{_PAGE} ?([0-9]{{1,3}})\b(?! ?(of|von|/) ?[0-9])")
_NUMBER = r"0x[0-9a-f]{1,4}|[0-9][0-9a-f]{0,5}h?"
_BOTH = re.compile(rf"(?:{_PAGE}|pg?)? ?({_NUMBER})( ?[-.:/,+] ?| )((?:offset|register|reg|r) ?)?({_NUMBER})")
_USUAL_SIZE = 256


@dataclass(frozen=True)
class _Paged:
    """A record with the two parts of its address, as they are written."""

    record: Record
    page: str
    offset: str


def page_column(columns: Sequence[Column]) -> Column | None:
    """The column that may hold pages or base addresses, if another can hold the offsets."""
    numeric = [column for column in columns if column.holds_registers()]
    for column in (column for column in numeric if not column.stated):
        heading = words_of(column.heading)
        # A base that differs in every row is the address itself.
        if _PAGE_HEADING.fullmatch(heading) or (_holds_bases(column) and column.variety < len(column.cells)):
            others = (other for other in numeric if other is not column and other.variety > 1)
            if any(o.stated == "register" or not o.said or o.said.meaning in ("register", "offset") for o in others):
                return column
    return None


def _holds_bases(column: Column) -> bool:
    return bool(_BASE_HEADING.fullmatch(words_of(column.heading)))


def holds_offsets(column: Column, pages: Column, registers: Column, body: Sequence[Row]) -> bool:
    """Whether a column beside the whole addresses only gives their distance from the start of their page."""
    is_hex = heading_says_hex(words_of(registers.heading))
    starts: dict[str, set[int]] = {}
    for row in body:
        whole, offset = register_in(row.cell(registers.index), is_hex), register_in(row.cell(column.index))
        if whole and offset and (page := row.cell(pages.index)):
            starts.setdefault(page, set()).add(whole.number - offset.number)
    return column.variety > len(starts) > 0 and all(len(each) == 1 for each in starts.values())


def join_pages(
    records: list[Record], registers: Column, pages: Column | None, options: Options, report: ImportReport
) -> int:
    """Give the records whole addresses and return the size of a page, or 0. No list shows it, so it needs the flag."""
    if options.page_size == "none":
        return 0
    in_cells = _in_cells(records)
    paged = in_cells or _beside_or_above(records, pages)
    if options.page_size is None:
        if in_cells:
            _doubt_cells(in_cells, registers, report)
        elif paged:
            _doubt_pages(paged, registers, pages, report)
        return 0
    if not re.fullmatch("[1-9][0-9]{0,4}", options.page_size):
        cause = f"--page-size: {quote(options.page_size)} is not a number of registers"
        raise InputError.at(report.file, 0, f"{cause}; give one such as 256, or none")
    if not paged:
        fix = "head their column Page or Base address, or write each address as 4:6"
        raise InputError.at(report.file, 0, f"--page-size: the list gives no pages; {fix}")
    size = int(options.page_size)
    is_hex = options.hex or heading_says_hex(words_of(registers.heading))
    pages_are_hex = heading_says_hex(words_of(pages.heading)) if pages and not in_cells else is_hex
    for each in paged:
        _join(each, size, is_hex, options.hex or pages_are_hex, report)
    joined = {each.record for each in paged}
    for record in records:
        if record not in joined and record["register"]:
            report.assume(record.line, "an address with no page is read as a whole address")
    records[:] = [record for record in records if record not in joined or record["register"]]
    return size


def _in_cells(records: list[Record]) -> list[_Paged]:
    """4:6, 4.06, 4/6, 0x400+6 or `page 4, offset 6`, where nearly every row is so."""
    filled = [record for record in records if record["register"]]
    matches = ((record, _BOTH.fullmatch(record["register"].lower())) for record in filled)
    paged = [_Paged(record, match[1], match[4]) for record, match in matches if match]
    return paged if 5 * len(paged) >= 4 * len(filled) else []


def _beside_or_above(records: list[Record], pages: Column | None) -> list[_Paged]:
    """A merged cell, like a title, gives the page only once."""
    paged, page = [], ""
    for record in records:
        if pages:
            page = record.row.cell(pages.index) or page
        elif match := _PAGE_TITLE.search(record["section"]):
            page = match[1]
        if page and record["register"]:
            paged.append(_Paged(record, page, record["register"]))
    return paged


def _doubt_cells(paged: list[_Paged], registers: Column, report: ImportReport) -> None:
    """The same cells can be bits, ranges, thousands or a table's digit with a number."""
    cells = [each.record["register"].lower() for each in paged]
    is_named = any(re.search(_PAGE, text) for text in (words_of(registers.heading), cells[0]))
    # Ranges seldom start at the same register.
    shares_pages = 3 * len({each.page for each in paged}) <= 2 * len(set(cells))
    if not (is_named or shares_pages):
        return
    written = [register_in(cell) for cell in cells]
    if is_named or (2 * written.count(None) > len(written)) or any(each and each.count for each in written):
        is_certain = True
    elif any(each and each.bit is not None for each in written) and 2 * sum(map(_is_value, paged)) > len(paged):
        is_certain = False
    else:
        return
    example = next((each for each in paged if each.offset.strip("0")), paged[0]).record
    cause = f"{quote(example['register'])} looks like a page and an offset"
    _doubt(example.line, cause if is_certain else f"{cause}, but is read as a bit", is_certain, report)


def _is_value(paged: _Paged) -> bool:
    """Whether the row is more than a bit or a byte of a register."""
    record, kind = paged.record, read_type(paged.record["type"])
    if len(paged.page) > 3 or names_a_bit(record["type"]):
        return False
    return not (kind.kind == "bits" or 0 < kind.size <= 8) if kind else bool(record["unit"] or record["scale"])


def _doubt_pages(paged: list[_Paged], registers: Column, pages: Column | None, report: ImportReport) -> None:
    """A page may also be that of the manual on which the row stands."""
    offsets = [written for each in paged if (written := register_in(each.offset))]
    if not offsets or any(written.is_manual for written in offsets):
        return
    places = {(each.page, each.record["table"], each.record.table_title, each.offset) for each in paged}
    repeats = len(places) - len({place[1:] for place in places})
    # The bits of one register may run over two pages of a manual, but the offsets of pages repeat often.
    restarts = 5 * repeats >= len(places)
    says_offset = "offset" in words_of(registers.heading)
    is_certain = restarts and says_offset
    is_small = all(written.number < _USUAL_SIZE for written in offsets)
    follows_page = pages is not None and pages.index == registers.index - 1
    if restarts or (is_small and (says_offset or follows_page)) or (pages and _holds_bases(pages)):
        start = f"the start that {pages.label} gives" if pages else "the page in the title above"
        cause = f"the numbers in {registers.label} may count from {start}"
        cause += "" if is_certain else ", but are read as whole addresses"
        _doubt(paged[0].record.line, cause, is_certain, report)


def _doubt(line: int, cause: str, is_certain: bool, report: ImportReport) -> None:
    fix = "add --page-size 256 if the address is 256 x page + offset, 1 if it is base + offset, or none if neither"
    question = ("--page-size", line, f"{cause}; {fix}", ("256", "100", "1", "none"))
    if is_certain:
        # Every later question would be about the wrong addresses.
        report.ask(*question)
        report.raise_questions()
    report.add("warning", line, f"{cause}; {fix}")
    report.offer(*question)


def _join(paged: _Paged, size: int, is_hex: bool, page_is_hex: bool, report: ImportReport) -> None:
    """A record whose address cannot be worked out is left with none."""
    record, cells = paged.record, paged.record.cells
    page, offset = register_in(paged.page, page_is_hex), register_in(paged.offset, is_hex)
    if not page or not offset or page.count or page.bit or 1 < size <= offset.number:
        cause = f"page {quote(paged.page)} and offset {quote(paged.offset)} give no address"
        report.skip(record.line, f"{cause}; correct them or --page-size, or add --hex", "page")
        del cells["register"]
        return

    def whole(number: int) -> str:
        return format(size * page.number + number, "#x" if is_hex or page.is_hex else "d")

    cells["register"] = whole(offset.number)
    if offset.count:
        cells["end"] = whole(offset.number + offset.count - 1)
    elif end := register_in(record["end"], is_hex):
        cells["end"] = whole(end.number)
    if offset.bit is not None:
        cells["bit"] = f"{offset.bit}-{offset.bit + offset.width - 1}" if offset.width else str(offset.bit)
    reading = f"{'page' if size > 1 else 'base'} {paged.page} with offset {paged.offset} is read as {cells['register']}"
    fix = "; if the address on the wire is one less, use --addressing 1-based" * (size > 1)
    report.add("assumed", record.line, reading + fix, "page")
