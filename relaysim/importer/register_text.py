"""The ways in which one cell writes a register, a run of registers, or a bit of one."""

import re
from dataclasses import dataclass

from relaysim.errors import quote

_GROUPED = re.compile(r"\d{1,3}[,. ']\d{3}", re.ASCII)
_TABLE_PREFIX = re.compile(r"\b(?:([134])x|([0134]):(?=\d{4}))(\d{1,5})\b", re.ASCII)
_BIT = re.compile(r"(.+?) ?(?:[.:]|[.:,]? ?bit) ?(\d{1,2})", re.ASCII)
_RUN = re.compile(r"-|\bto\b|\.{2,}|[~/,&+\n\u2013\u2014\u2026]")
_HEX = re.compile(r"(?:0x|\$|16#|h)([0-9a-f]{1,5})|([0-9a-f]{1,5}) ?h")
_BARE_HEX = re.compile(r"[0-9a-f]{1,5}")
_MANUAL = re.compile(r"[0134](?!0+$)\d{4,5}", re.ASCII)


@dataclass(frozen=True, slots=True)
class Written:
    # As typed, since 00001 is a coil and 1 is an offset.
    digits: str
    is_hex: bool
    # How many registers the cell spans; 0 if it names only the first.
    count: int = 0
    bit: int | None = None

    @property
    def number(self) -> int:
        return int(self.digits, 16 if self.is_hex else 10)

    @property
    def is_manual(self) -> bool:
        return not self.is_hex and bool(_MANUAL.fullmatch(self.digits)) and int(self.digits[1:]) <= 65536


def read_register(cell: str, *, bare_hex: bool = False) -> Written:
    """40001, 400001, 4x0001, 40002-03, 40002 to 40003, 40001.3, 0x0010, 0010h or a plain number."""
    text = cell[:100].lower()
    if _GROUPED.fullmatch(text):
        text = text[:-4] + text[-3:]
    text = _TABLE_PREFIX.sub(lambda match: (match[1] or match[2]) + match[3].zfill(4), text)
    bit = None
    if ".." not in text and (match := _BIT.fullmatch(text)):
        text, bit = match[1], int(match[2])
    ends = [_number(part.strip(), cell, bare_hex) for part in _RUN.split(text)]
    first, last = ends[0], ends[-1]
    if len(ends) == 1:
        return Written(first.digits, first.is_hex, 0, bit)
    base = 16 if first.is_hex else 10
    count = int(last.digits, base) - first.number
    if first.is_manual and last.is_manual and first.digits[0] == last.digits[0]:
        # 49999-410001 changes from five digits to six.
        count = int(last.digits[1:]) - int(first.digits[1:])
    elif count < 0 and len(last.digits) < len(first.digits):
        # 40002-03 gives only the last digits, and 40099-00 runs over into the next hundred.
        count %= base ** len(last.digits)
    if not 0 <= count < 65536 or (last.is_hex and not first.is_hex):
        raise ValueError(f"{quote(cell)} is not a run of registers; write it as 40002-40003")
    return Written(first.digits, first.is_hex, count + 1, bit)


def _number(text: str, cell: str, bare_hex: bool) -> Written:
    if match := _HEX.fullmatch(text):
        return Written(match[1] or match[2], True)
    if bare_hex and _BARE_HEX.fullmatch(text):
        return Written(text, True)
    if text.isascii() and text.isdigit():
        return Written(text, False)
    raise ValueError(f"{quote(cell)} is not a register; write one such as 40001, 40002-03 or 0x0010")


def looks_like_bare_hex(cell: str) -> bool:
    return bool(_BARE_HEX.fullmatch(cell.lower())) and not cell.isdigit() and not cell.isalpha()


def whole_number(cell: str) -> int | None:
    try:
        return read_register(cell).number
    except ValueError:
        return None


def is_manual_number(cell: str) -> bool:
    try:
        return read_register(cell).is_manual
    except ValueError:
        return False
