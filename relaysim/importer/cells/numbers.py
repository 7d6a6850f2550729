"""Numbers and ranges as a list writes them, with either decimal mark."""

import functools
import re
from collections.abc import Callable, Iterable

from relaysim.errors import quote
from relaysim.files.scalars import to_number
from relaysim.importer.cells.words import narrowed

Span = tuple[float, float]

_NUMBER = r"[+-]?(?:0x[0-9a-f]+|[0-9.][0-9.,']*(?: [0-9]{3})*(?:e[+-]?[0-9]+)?)"
_SPAN = re.compile(rf"({_NUMBER}) ?(?:to|through|bis|tot|a|à|-) ?({_NUMBER})")
_EITHER_SIDE = re.compile(rf"(?:\u00b1|\+/?-) ?({_NUMBER})")
_BRACKETED = re.compile(rf"\[ ?({_NUMBER}) ?[,;] ?({_NUMBER}) ?\]")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., '])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
_FRACTION = re.compile(r"[+-]?[0-9]+([.,])[0-9]+(e[+-]?[0-9]+)?")
_ACCOUNTING_NEGATIVE = re.compile(r"\(([0-9][0-9.,]*)\)|([0-9][0-9.,]*)-")
_LONGEST = 400


@functools.lru_cache(maxsize=4096)
def tidy(cell: str, unit: str = "") -> str:
    text = " ".join(narrowed(cell[:_LONGEST]).lower().split())
    if unit and unit[0] not in "0123456789.,-":
        text = re.sub(rf"(?<=[0-9]) ?{re.escape(unit.lower())}(?![a-z0-9])", "", text) if "0x" not in text else text
    text = re.sub(r"^- (?=[0-9])|\(-\)", "-", text)
    return re.sub(r" ?(\.{2,}|[~\u2026]) ?", " to ", re.sub("[\u2212\u2013\u2014]", "-", text))


class Numbers:
    """Reads 1,250 and 1.250 by the decimal mark that the rest of the list shows, or asks."""

    def __init__(self, marks: Iterable[str] = ".", in_doubt: Callable[[int, str], None] | None = None) -> None:
        """`in_doubt` is told the line and cause when a number could be read in two ways."""
        self._marks = set(marks)
        self._in_doubt = in_doubt

    def number(self, cell: str, line: int = 0, unit: str = "") -> float:
        text = tidy(cell, unit)
        if match := _ACCOUNTING_NEGATIVE.fullmatch(text):
            text = f"-{match[1] or match[2]}"
        if match := _GROUPED.fullmatch(text):
            mark = match[1]
            if match[2] or match[3] or mark in " '" or self._groups_thousands(mark, text, line):
                text = text.replace(mark, "")
            text = text.replace(",", ".")
        try:
            return to_number(text)
        except ValueError:
            raise ValueError(f"{quote(cell)} is not a number; write one such as 12, 0.5 or 0x1F") from None

    def _groups_thousands(self, mark: str, text: str, line: int) -> bool:
        if self._marks == {mark} or (mark == "." and not self._marks):
            return False
        if self._in_doubt and (mark == "." or self._marks != {"."}):
            either = f"{text.replace(mark, '')} or {text.replace(',', '.')}"
            self._in_doubt(line, f"{quote(text)} could mean {either}")
        return True

    def spans(self, cell: str, line: int = 0, unit: str = "") -> list[Span]:
        """0 to 100, 0-100, 0..100, +/-5, [0, 100], and several of those or single values in a list."""
        text = re.sub(r"(?<=[0-9]) \([^()]*[a-z][^()]*\)$", "", tidy(cell, unit))
        text = re.sub(r"\((-[0-9.,]+)\)", r"\1", text)
        if match := _BRACKETED.fullmatch(text):
            text = f"{match[1]} to {match[2]}"
        is_list = re.fullmatch(r"[0-9]+(,[0-9]+){2,}", text) and not _GROUPED.fullmatch(text)
        pieces = text.split(",") if is_list else re.split(r" or |, | ?; ?", text.strip("[]()"))
        spans = []
        for piece in pieces:
            if match := _SPAN.fullmatch(piece):
                spans.append((self.number(match[1], line), self.number(match[2], line)))
            elif match := _EITHER_SIDE.fullmatch(piece):
                spans.append((-self.number(match[1], line), self.number(match[1], line)))
            elif re.fullmatch(_NUMBER, piece) and (len(pieces) > 2 or " or " in text or _SPAN.search(text)):
                spans.append((self.number(piece, line),) * 2)
        # Only a range that falls below zero, as in 0 to -100, may be written from the top.
        if (
            len(spans) < len(pieces)
            or len(cell) > _LONGEST
            or any(low > high >= 0 or 0 > low > high for low, high in spans)
        ):
            raise ValueError(f"{quote(cell)} is not a range; write it as 0 to 100")
        return [(min(span), max(span)) for span in spans]


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The mark of each number that can be read in only one way, alone or at the end of a range."""
    marks = set()
    for cell in cells:
        span = _SPAN.search(tidy(cell))
        for text in (cell.lower(), *(span.groups() if span else ())):
            if (match := _FRACTION.fullmatch(text)) and not _GROUPED.fullmatch(text):
                marks.add(match[1])
    return marks
