"""Reads the pages of a PDF file. These functions run in a limited child process, which alone loads the library."""

import contextlib
import re
from collections import Counter
from pathlib import Path
from typing import Any

from relaysim.importer.sources.pdf_lines import Fragment, Line, Page, joined, text_lines

# In points. A browser prints its header and footer there, right beside the table.
_MARGIN = 28
_NUMBER_ALONE = re.compile(r"^\s*\d{3,}\s*$", re.MULTILINE)

# The child's open file.
_pages: list[Any] = []


def open_file(path: Path) -> int | None:
    """The number of pages, or None if the file needs a password."""
    import pdfplumber
    from pdfminer.pdfdocument import PDFEncryptionError

    try:
        _pages[:] = pdfplumber.open(path).pages
    except Exception as error:
        if any(isinstance(cause, PDFEncryptionError) for cause in (error, *error.args[:1])):
            return None
        raise
    return len(_pages)


def read_page(number: int) -> Page:
    from pdfplumber.utils.clustering import cluster_objects

    with contextlib.closing(_upright(_pages[number - 1])) as whole:
        page = whole.filter(_is_wanted)
        lines: list[Line] = []
        words = page.extract_words(x_tolerance=1.5)
        is_scan = len(words) < 10 and any(
            each["width"] * each["height"] > page.width * page.height / 2 for each in page.images
        )
        for table in page.find_tables():
            if rows := _ruled_rows(table):
                lines += rows
                words = [word for word in words if not _is_inside(word, table.bbox)]
        lines += text_lines(cluster_objects(words, "bottom", 2), [c for c in page.chars if c["text"].isspace()])
        top, bottom = page.bbox[1] + _MARGIN, page.bbox[3] - _MARGIN
        lines = [line for line in lines if len(line.filled) > 3 or (line.bottom > top and line.top < bottom)]
        return Page(number, sorted(lines, key=lambda line: line.top), is_scan)


def _upright(page: Any) -> Any:
    """A wide table is often printed sideways on its page."""
    slopes = (char["matrix"][:2] for char in page.chars)
    turns = Counter(0 if abs(across) >= abs(up) else 90 if up > 0 else 270 for across, up in slopes)
    if not (turn := max(turns, key=turns.__getitem__, default=0)):
        return page
    page.close()
    page.page_obj.rotate = page.page_obj.attrs["Rotate"] = (page.page_obj.rotate + turn) % 360
    return type(page)(page.pdf, page.page_obj, page.page_number)


def _is_wanted(item: dict[str, Any]) -> bool:
    """Shading would be taken for rules, and slanted text is a watermark."""
    if item["object_type"] == "rect":
        return bool(item["stroke"] or min(item["width"], item["height"]) < 3)
    if item["object_type"] == "char":
        return bool(item["upright"] and abs(item["matrix"][1]) <= abs(item["matrix"][0]) / 9)
    return True


def _ruled_rows(table: Any) -> list[Line]:
    """Nothing if the rules do not part the rows and the columns, as a mere frame does not."""
    lines = []
    for row, texts in zip(table.rows, table.extract(x_tolerance=1.5), strict=True):
        if any(len(_NUMBER_ALONE.findall(text or "")) > 2 for text in texts):
            return []
        cells = [(box, text) for box, text in zip(row.cells, texts, strict=True) if box]
        fragments = [Fragment(box[0], box[2], joined((text or "").split("\n"))) for box, text in cells]
        lines.append(Line(row.bbox[1], min(box[3] for box, _ in cells), fragments, ruled=True))
    return [line for line in lines if line.filled] if any(len(line.fragments) > 1 for line in lines) else []


def _is_inside(word: dict[str, Any], box: tuple[float, float, float, float]) -> bool:
    return bool(
        box[0] <= (word["x0"] + word["x1"]) / 2 <= box[2] and box[1] <= (word["top"] + word["bottom"]) / 2 <= box[3]
    )
