"""The register tables of a PDF manual, joined into one list."""

import contextlib
import importlib.util
import itertools
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from relaysim.errors import InputError, Place, Problem, quote
from relaysim.files.limited import DamagedError, LimitedProcess, OverLimitError
from relaysim.files.sheet import Row
from relaysim.importer.headings import disagreement, meaning_of
from relaysim.importer.report import ReaderWarning, SkippedRow
from relaysim.importer.sources.pdf_pages import open_file, read_page
from relaysim.importer.sources.pdf_tables import Table, find_tables, lost_lines

MAX_BYTES = 200 << 20
MAX_PAGES = 2000

_ROWS_A_PAGE = 1000
# Columns of these meanings are joined whatever a table calls them. `Bytes` and `Words` could not be.
_JOINED = ("register", "name", "type", "access", "unit", "range", "min", "max", "step", "scale")
_TABLE_WORD = re.compile(r"holding|discrete|input|coils?", re.IGNORECASE)
_Result = TypeVar("_Result")


class PageRow(int):
    """Stands in for a line number, and reads as a page and a row on it."""

    def __str__(self) -> str:
        return "page {} row {}".format(*divmod(self, _ROWS_A_PAGE))


def read_pdf(path: Path, notes: list[Problem], pages: str | None) -> list[Row]:
    if not importlib.util.find_spec("pdfplumber"):
        fix = "install relaysim with its extra `pdf`, or run `pip install pdfplumber` where relaysim is installed"
        raise InputError.at(path, 0, f"reading a PDF needs pdfplumber; {fix}")
    if path.stat().st_size > MAX_BYTES:
        raise InputError.at(path, 0, f"larger than the limit of {MAX_BYTES >> 20} MB; save the register pages alone")
    from tqdm import tqdm

    with contextlib.closing(LimitedProcess()) as child:

        def ask(work: Callable[..., _Result], argument: object, subject: str, fix: str) -> _Result:
            try:
                return child.call(work, argument)
            except (DamagedError, OverLimitError) as error:
                trouble = "is damaged" if isinstance(error, DamagedError) else error
                raise InputError.at(path, 0, f"{subject} {trouble}; {fix}") from None

        fix = "save a new copy from a PDF viewer"
        if (count := ask(open_file, path, "the file", fix)) is None:
            raise InputError.at(path, 0, f"the file needs a password; {fix}")
        numbers = _chosen_pages(path, pages, count)
        # A disable of None shows the bar on a terminal only.
        shown = tqdm(numbers, "reading", unit="page", leave=False, disable=None)
        read = [ask(read_page, number, f"page {number}", "leave it out with --pages") for number in shown]
    tables = find_tables(read)
    scans = [page.number for page in read if page.is_scan]
    ocr = "run it through text recognition (such as ocrmypdf) first, and check every number that comes out"
    if not tables:
        cause = "no table has a heading such as Register or Address; choose pages that begin with the heading row"
        raise InputError.at(path, 0, f"this PDF is a scan, with pictures in place of text; {ocr}" if scans else cause)
    rows_on = Counter(page for table in tables for page, _ in table.rows)
    if scans:
        notes.append(Problem(Place(str(path)), f"{_listed(scans)}: a scan, which gave nothing; {ocr}"))
    if empty := [number for number in numbers if not rows_on[number] and number not in scans]:
        notes.append(Problem(Place(str(path)), f"{_listed(empty)} gave no register row"))
    for page, text in lost_lines(read, tables):
        rows_on[page] += 1
        place = Place(str(path), PageRow(page * _ROWS_A_PAGE + rows_on[page]))
        notes.append(
            SkippedRow(place, f"{quote(text)} fits no table with a heading; if it is a register, add it by hand")
        )
    return _joined_rows(tables, path, notes)


def _chosen_pages(path: Path, written: str | None, count: int) -> list[int]:
    chosen = set(range(1, count + 1)) if written is None else set()
    for part in written.replace(" ", "").split(",") if written is not None else ():
        match = re.fullmatch(r"(\d{1,9})(-(\d{0,9}))?", part, re.ASCII)
        first, last = (int(match[1]), int(match[3] or count) if match[2] else int(match[1])) if match else (0, 0)
        if not 1 <= first <= last <= count:
            fix = f"give pages from 1 to {count} as a PDF viewer counts them, such as 3-7 or 3,5-7"
            raise InputError.at(path, 0, f"--pages {quote(written)} does not fit this file; {fix}")
        chosen.update(range(first, last + 1))
    if len(chosen) > MAX_PAGES:
        raise InputError.at(path, 0, f"more than {MAX_PAGES:,} pages; choose the register tables with --pages")
    return sorted(chosen)


def _listed(pages: list[int]) -> str:
    runs = [[page for _, page in run] for _, run in itertools.groupby(enumerate(pages), lambda pair: pair[1] - pair[0])]
    return f"page{'s' * (len(pages) > 1)} " + ", ".join(f"{r[0]}-{r[-1]}" if r[1:] else str(r[0]) for r in runs)


def _column_keys(table: Table) -> list[str]:
    keys: list[str] = []
    for index, heading in enumerate(table.headings):
        meaning = "register" if index == table.register else meaning_of(heading)
        key = meaning if meaning in _JOINED and meaning not in keys else f"={heading.lower()}"
        keys.append(key + "'" * keys.count(key))
    return keys


def _without_table_words(heading: str) -> str:
    """`Input address (hex)` becomes `Address (hex)`, as the rest says how the registers are numbered."""
    rest = " ".join(_TABLE_WORD.sub("", heading).split())
    return rest[0].upper() + rest[1:] if meaning_of(rest) == "register" else f"Register {rest}".strip()


def _joined_rows(tables: list[Table], path: Path, notes: list[Problem]) -> list[Row]:
    """One list with every column that any of the tables has, and the page of each row as its source."""
    headings: dict[str, str] = {}
    for table in tables:
        for key, heading in zip(_column_keys(table), table.headings, strict=True):
            headings.setdefault(key, heading)
    # Where one table is headed Holding Register and another Input Register, each row must say which it is.
    kinds = [" ".join(_TABLE_WORD.findall(table.headings[table.register].lower())) for table in tables]
    if len(set(kinds)) > 1:
        headings["register"] = _without_table_words(headings["register"])
        headings |= {"table": "Register type"} if {*kinds} - {"", "holding"} else {}
    headings["source"] = "Source"
    rows = [Row(PageRow(tables[0].rows[0][0] * _ROWS_A_PAGE), list(headings.values()))]
    seen: Counter[int] = Counter()
    for table, kind in zip(tables, kinds, strict=True):
        keys = _column_keys(table)
        start = table.rows[0][0]
        place = Place(str(path), PageRow(start * _ROWS_A_PAGE + seen[start] + 1))
        warnings = map(disagreement, map(headings.__getitem__, keys), table.headings)
        notes += [ReaderWarning(place, warning) for warning in warnings if warning]
        for page, cells in table.rows:
            seen[page] += 1
            named = dict(zip(keys, cells, strict=False)) | {"table": kind, "source": f"{path.name} p. {page}"}
            whole = [named.get(key, "") for key in headings] if len(cells) > 1 else cells
            rows.append(Row(PageRow(page * _ROWS_A_PAGE + seen[page]), whole))
    return rows
