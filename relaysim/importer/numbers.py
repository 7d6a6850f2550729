"""Numbers, ranges and scales as a list writes them, with either decimal mark."""

import re
from collections.abc import Iterator

from relaysim.errors import quote
from relaysim.files.scalars import to_number
from relaysim.importer.columns import Record, RegisterList
from relaysim.importer.headings import narrowed
from relaysim.importer.options import Options
from relaysim.importer.report import ImportReport

Run = tuple[float, float]

_NUMBER = r"[+-]?(?:0x[0-9a-f]+|[0-9.][0-9.,']*(?: [0-9]{3})*(?:e[+-]?[0-9]+)?)"
_RUN = re.compile(rf"({_NUMBER}) ?(?:to|through|bis|-) ?({_NUMBER})")
_EITHER_SIDE = re.compile(rf"(?:\u00b1|\+/?-) ?({_NUMBER})")
_BRACKETED = re.compile(rf"\[ ?({_NUMBER}) ?[,;] ?({_NUMBER}) ?\]")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([., '])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?")
_FRACTION = re.compile(r"[+-]?[0-9]+([.,])[0-9]+(e[+-]?[0-9]+)?")
_ACCOUNTING_NEGATIVE = re.compile(r"\(([0-9][0-9.,]*)\)|([0-9][0-9.,]*)-")
_LONGEST = 400


def _tidy(cell: str, unit: str = "") -> str:
    text = " ".join(narrowed(cell[:_LONGEST]).lower().split())
    if unit:
        text = re.sub(rf"(?<=[0-9]) ?{re.escape(unit.lower())}(?![a-z0-9])", "", text) if "0x" not in text else text
    return re.sub(r" ?(\.{2,}|[~\u2026]) ?", " to ", re.sub("[\u2212\u2013\u2014]", "-", text))


class Numbers:
    """Reads 1,250 and 1.250 by the decimal mark that the rest of the list shows, or asks."""

    def __init__(self, listed: RegisterList, options: Options, report: ImportReport) -> None:
        self._options = options
        self._report = report
        self._scale_heading = listed.headings.get("scale", "")
        # Factors such as 0.1 elsewhere in the column, or relaysim's own `limits` column, leave no doubt.
        self._plainly_multiplies = (
            "multipl" in self._scale_heading
            or "limits" in listed.headings
            or any(record["scale"].startswith(("0.", "0,")) for record in listed.records)
        )
        self._marks = set(_decimal_marks(listed.records))
        if options.decimal:
            self._marks = {"." if options.decimal == "point" else ","}

    def number(self, cell: str, line: int, unit: str = "") -> float:
        text = _tidy(cell, unit)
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
        if not self._options.decimal and (mark == "." or self._marks != {"."}):
            either = f"{text.replace(mark, '')} or {text.replace(',', '.')}"
            fix = "add --decimal point or --decimal comma, to say which mark the list puts before fractions"
            self._report.ask("--decimal", line, f"{quote(text)} could mean {either}; {fix}")
        return True

    def runs(self, cell: str, line: int, unit: str = "") -> list[Run]:
        """0 to 100, 0-100, 0..100, +/-5, [0, 100], and several of those or single values in a list."""
        text = _tidy(cell, unit)
        if match := _BRACKETED.fullmatch(text):
            text = f"{match[1]} to {match[2]}"
        is_list = re.fullmatch(r"[0-9]+(,[0-9]+){2,}", text) and not _GROUPED.fullmatch(text)
        pieces = text.split(",") if is_list else re.split(r" or |, | ?; ?", text.strip("[]()"))
        runs = []
        for piece in pieces:
            if match := _RUN.fullmatch(piece):
                runs.append((self.number(match[1], line), self.number(match[2], line)))
            elif match := _EITHER_SIDE.fullmatch(piece):
                runs.append((-self.number(match[1], line), self.number(match[1], line)))
            elif re.fullmatch(_NUMBER, piece) and (len(pieces) > 2 or " or " in text or _RUN.search(text)):
                runs.append((self.number(piece, line),) * 2)
        if len(runs) < len(pieces) or len(cell) > _LONGEST or any(low > high for low, high in runs):
            raise ValueError(f"{quote(cell)} is not a range; write it as 0 to 100")
        return runs

    def scale(self, record: Record) -> float:
        """What the raw number is multiplied by. A cell may say 0.1, x0.1, /10, 1/10 or 10^-1."""
        cell, line, heading = record["scale"], record.line, self._scale_heading
        text = _tidy(cell, record["unit"]).removesuffix("/bit").strip(" x*\u00d7")
        if not cell or text == "none":
            return 1
        if "decimal" in heading:
            return self._power_of_ten(-self.number(text, line), cell)
        if text.startswith("10^"):
            return self._power_of_ten(self.number(text[3:].strip("()"), line), cell)
        above, slash, below = text.replace("\u00f7", "/").partition("/")
        factor, divisor = self.number(above or "1", line), self.number(below, line) if slash else 1
        if not (1e-30 < abs(factor) < 1e30 and 1e-30 < abs(divisor) < 1e30):
            raise ValueError(f"a scale of {quote(cell)} leaves no value; correct it or empty the cell")
        if slash or factor == 1:
            return factor / divisor
        way = self._options.scale or ("divide" if "divi" in heading else None)
        fix = "--scale divide if the raw number is divided by it"
        if way is None and "gain" in heading:
            self._report.ask("--scale", line, f"a gain of {cell} can work either way; add --scale multiply, or {fix}")
        elif way is None and factor in (10, 100, 1000, 10000) and not self._plainly_multiplies:
            self._report.assume(line, f"a scale such as 10 is read as value = raw x 10; add {fix}")
        return 1 / factor if way == "divide" else factor

    @staticmethod
    def _power_of_ten(exponent: float, cell: str) -> float:
        if exponent not in range(-20, 21):
            raise ValueError(f"{quote(cell)} is not a scale; write a factor such as 0.1")
        return float(f"1e{int(exponent)}")


def _decimal_marks(records: list[Record]) -> Iterator[str]:
    """The mark of each number that can be read in only one way."""
    for record in records:
        texts = [record[meaning] for meaning in ("min", "max", "step", "scale", "offset")]
        if not re.match("(?i)str|asc|char|text", record["type"]):
            texts.append(record["default"])
        if record["range"] and (run := _RUN.search(_tidy(record["range"]))):
            texts += run.groups()
        for text in filter(None, texts):
            if (match := _FRACTION.fullmatch(text.lower())) and not _GROUPED.fullmatch(text):
                yield match[1]
