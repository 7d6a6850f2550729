"""The pages of a PDF file, as lines of text that know where they stand."""

import contextlib
import logging
import multiprocessing
import re
import resource
import signal
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfplumber.utils.clustering import cluster_objects

from relaysim.errors import InputError

PAGE_SECONDS = 30
MEMORY_BYTES = 2 << 30

_NUMBER_ALONE = re.compile(r"^\s*\d{3,}\s*$", re.MULTILINE)


@dataclass(frozen=True)
class Fragment:
    """A table cell, or words that follow one another without a wide gap."""

    left: float
    right: float
    text: str


@dataclass
class Line:
    """The fragments at one height. A ruled line is a whole row of a ruled table, with its empty cells."""

    top: float
    bottom: float
    fragments: list[Fragment]
    ruled: bool = False

    @property
    def filled(self) -> list[Fragment]:
        return [fragment for fragment in self.fragments if fragment.text]


@dataclass(frozen=True)
class Page:
    """One page's lines from top to bottom. A scanned page is a picture without text."""

    number: int
    lines: list[Line]
    is_scan: bool


class PdfReader:
    """Reads a PDF in a child process, as a small file can unpack to any size or take any time."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._pool = multiprocessing.get_context("fork").Pool(1, _start_child)

    def count_pages(self) -> int:
        return int(self._ask("the file", _count_pages, self._path))

    def page(self, number: int) -> Page:
        page: Page = self._ask(f"page {number}", _read_page, number)
        return page

    def close(self) -> None:
        self._pool.terminate()

    def _ask(self, subject: str, work: Any, argument: object) -> Any:
        fix = "save a new copy from a PDF viewer" if subject == "the file" else "leave it out with --pages"
        try:
            result, trouble = self._pool.apply_async(_guarded, (work, argument)).get(PAGE_SECONDS)
        except multiprocessing.TimeoutError:
            result, trouble = None, f"takes more than {PAGE_SECONDS} s to read"
        if trouble:
            raise InputError.at(self._path, 0, f"{subject} {trouble}; {fix}")
        return result


# The child's open file.
_pages: list[Any] = []


def _start_child() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.disable()
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    with contextlib.suppress(ValueError, OverflowError):
        resource.setrlimit(resource.RLIMIT_AS, (in_use + MEMORY_BYTES,) * 2)


def _guarded(work: Any, argument: object) -> tuple[Any, str]:
    try:
        return work(argument), ""
    # The parser raises errors of every type on a damaged file, and wraps some of them.
    except Exception as error:
        causes = (error, *error.args[:1])
        if any(isinstance(cause, MemoryError) for cause in causes):
            return None, f"needs more than {MEMORY_BYTES >> 30} GB of memory"
        return None, "needs a password" if any(isinstance(c, PDFEncryptionError) for c in causes) else "is damaged"


def _count_pages(path: Path) -> int:
    _pages[:] = pdfplumber.open(path).pages
    return len(_pages)


def _read_page(number: int) -> Page:
    with contextlib.closing(_pages[number - 1]) as whole:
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
        lines += _text_lines(words)
        return Page(number, sorted(lines, key=lambda line: line.top), is_scan)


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


def _text_lines(words: list[dict[str, Any]]) -> Iterator[Line]:
    for level in cluster_objects(words, "bottom", 2):
        fragments: list[Fragment] = []
        letter = sum(word["x1"] - word["x0"] for word in level) / sum(len(word["text"]) for word in level)
        for word in sorted(level, key=lambda word: word["x0"]):
            # A space is at most as wide as a letter, so a wider gap lies between two columns.
            if fragments and word["x0"] - fragments[-1].right < 1.1 * letter:
                fragments[-1] = Fragment(fragments[-1].left, word["x1"], f"{fragments[-1].text} {word['text']}")
            else:
                fragments.append(Fragment(word["x0"], word["x1"], word["text"]))
        yield Line(min(word["top"] for word in level), max(word["bottom"] for word in level), fragments)


def joined(parts: list[str]) -> str:
    """The lines of a wrapped cell as one. `44828-` and `29` were one word."""
    return re.sub(r"(?<=\S[-\u2013/])\n", "", "\n".join(part for part in parts if part)).replace("\n", " ").strip()
