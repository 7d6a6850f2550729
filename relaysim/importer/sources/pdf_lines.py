"""The text of a PDF page, as lines of fragments that know where they stand."""

import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from relaysim.importer.headings import meaning_of

# A word or a character, as pdfplumber gives it.
Placed = dict[str, Any]

_NO_CONTENT = re.compile(r"[-=_+|:\u2500-\u257f ]{8,}|(page|seite) \d+( ?(of|von|/) ?\d+)?", re.IGNORECASE)
_BARS = ("|", "\u2502")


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


def text_lines(levels: Iterable[list[Placed]], spaces: list[Placed]) -> Iterator[Line]:
    """`levels` are the words at each height, and `spaces` the page's space characters."""
    rows = [sorted(level, key=lambda word: word["x0"]) for level in levels]
    starts = {(round(space["x0"]) + near, round(space["bottom"])) for space in spaces for near in (-1, 0, 1)}

    def has_space(word: Placed) -> bool:
        return (round(word["x1"]), round(word["bottom"])) in starts

    # Most programs print a space between words and none between cells, however close. TeX prints no spaces at all.
    close = [has_space(left) for row in rows for left, right in itertools.pairwise(row) if right["x0"] - left["x1"] < 6]
    prints_spaces = 3 * sum(close) > len(close)
    edges: set[int] = set()
    for row in rows:
        if _NO_CONTENT.fullmatch(" ".join(word["text"] for word in row)):
            continue
        letter = sum(word["x1"] - word["x0"] for word in row) / sum(len(word["text"]) for word in row)
        edges = _typed_columns(row, letter) or edges
        words = [word for word in row if word["text"] not in _BARS]
        fragments: list[Fragment] = []
        for before, word in zip([None, *words], words, strict=False):
            # A space is at most as wide as a letter, so a wider gap lies between two columns.
            is_near = before and word["x0"] - before["x1"] < 1.1 * letter and (has_space(before) or not prints_spaces)
            if is_near and round(word["x0"]) not in edges:
                fragments[-1] = Fragment(fragments[-1].left, word["x1"], f"{fragments[-1].text} {word['text']}")
            else:
                fragments.append(Fragment(word["x0"], word["x1"], word["text"]))
        if fragments:
            yield Line(min(word["top"] for word in row), max(word["bottom"] for word in row), fragments)


def _typed_columns(row: list[Placed], letter: float) -> set[int]:
    """Where the columns start, if this is a monospaced heading. One space may be all that parts them."""
    is_typed = all(abs((word["x1"] - word["x0"]) / len(word["text"]) - letter) < 0.01 for word in row)
    if not is_typed or len(row) < 3 or not all(meaning_of(word["text"]) for word in row):
        return set()
    return {
        round(right["x0"])
        for left, right in itertools.pairwise(row)
        if right["x0"] - left["x1"] > 1.1 * letter or not meaning_of(f"{left['text']} {right['text']}")
    }


def joined(parts: list[str]) -> str:
    """The lines of a wrapped cell as one. `44828-` and `29` were one word."""
    return re.sub(r"(?<=\S[-\u2013/])\n", "", "\n".join(part for part in parts if part)).replace("\n", " ").strip()
