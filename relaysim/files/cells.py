"""Cells as text: a workbook's values, and CSV text that a spreadsheet neither runs as a formula nor changes."""

import datetime
import json
import re

from relaysim.files.text import plain_text

MAX_CELLS = 5_000_000
# What people type into a cell that does not apply.
PLACEHOLDERS = frozenset(("-", "--", "---", "\u2013", "\u2014", "/", "n/a", "n.a.", "na", "tbd"))

# A spreadsheet may split at a semicolon or a tab, whatever separator the file was written with.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[=+\-@'])")
_DEFUSED = re.compile(r"(^|[;\t\r\n])'(?=[=+\-@'])")


def to_cell(text: str, *, quoted: bool = False) -> str:
    """Text that would be trimmed, garbled or taken for an empty cell goes in double quotes, with JSON's escapes."""
    if quoted or text.lower() in PLACEHOLDERS or text != text.strip() or not text.isprintable() or text.startswith('"'):
        text = json.dumps(text, ensure_ascii=not text.isprintable())
    return _FORMULA.sub(r"\1'", text)


def from_cell(cell: str) -> str:
    text = _DEFUSED.sub(r"\1", cell) if "'" in cell else cell
    if len(text) > 1 and text[0] == text[-1] == '"':
        try:
            # Half of a surrogate pair is valid JSON, but no file can hold it.
            return str(json.loads(text)).encode("utf-8", "replace").decode()
        except ValueError:
            pass
    return text


def cell_text(value: object) -> str:
    """A workbook's value as a CSV file of it would hold it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{int(minutes // 60)}:{int(minutes % 60):02d}:{seconds:09.6f}".rstrip("0").rstrip(".")
    return plain_text(str(value))
