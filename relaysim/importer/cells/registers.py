"""The ways in which one cell writes a register, a range of registers, or a part of one."""

import functools
import re
from dataclasses import dataclass

from relaysim.errors import quote
from relaysim.importer.cells.words import read_half
from relaysim.modbus.tables import Table

_GROUPED = re.compile(r"\d{1,3}[,. ']\d{3}", re.ASCII)
_TABLE_PREFIX = re.compile(r"\b(?:([134])x ?|([0134])(?::|(?<=^.) )(?=\d{4}))(\d{1,5})\b", re.ASCII)
_BIT = re.compile(r"(.+?) ?(?:[.:]|[.:,/]? ?\(?bits?|[.: ]b) ?(\d{1,2})(?:(?<=[a-z ]\d)[-~](\d{1,2}))?\)?", re.ASCII)
_NAMED_TABLE = re.compile(r"(hr|ir|di|%?mw|%mf|%iw|%[mi](?=\d+$))[ :_]?(?=\d)")
_PREFIXED = {"ir": Table.INPUT, "%iw": Table.INPUT, "di": Table.DISCRETE, "%i": Table.DISCRETE, "%m": Table.COILS}
_REMARK = re.compile(r" ?(\([^()]*\)|\*+|(high|hi|low|lo) ?byte|[ml]sb)$")
_RANGE = re.compile(r"(?<=\d{4}) (?=\d{4})|-|\bto\b|\.{2,}|[~/,&+\n\u2013\u2014\u2026]")
_HEX = re.compile(r"(?:0?x(?:000)?|\$|16#|#|h)([0-9a-f]{1,5})|([0-9a-f]{1,5}) ?h")
_BARE_HEX = re.compile(r"[0-9a-f]{1,5}")
_MANUAL = re.compile(r"[0134](?!0+$)\d{4,5}", re.ASCII)


@dataclass(frozen=True, slots=True)
class Written:
    """A register as its cell writes it, before the list's numbering is known."""

    # As typed, since 00001 is a coil and 1 is an offset.
    digits: str
    is_hex: bool
    # How many registers the cell spans; 0 if it names only the first.
    count: int = 0
    bit: int | None = None
    # How many bits, where the cell gives a range of them or a byte.
    width: int = 0
    table: Table | None = None

    @property
    def number(self) -> int:
        return int(self.digits, 16 if self.is_hex else 10)

    @property
    def is_manual(self) -> bool:
        return not self.is_hex and bool(_MANUAL.fullmatch(self.digits)) and int(self.digits[1:]) <= 65536


def read_register(cell: str, *, bare_hex: bool = False) -> Written:
    """40001, 400001, 4x0001, HR1, 40002-03, 40002 to 40003, 40001.3, 40001 bit 3, 0x0010, 0010h or a plain number."""
    # Of 16#2135 = 8501, either side will do.
    text = re.sub(r" ?= ?\w+$", "", cell[:100].lower())
    if _GROUPED.fullmatch(text):
        text = text[:-4] + text[-3:]
    text = _TABLE_PREFIX.sub(lambda match: (match[1] or match[2]) + match[3].zfill(4), text)
    bit, width, table = None, 0, None
    if match := _NAMED_TABLE.match(text):
        text, table = text[match.end() :], _PREFIXED.get(match[1], Table.HOLDING)
    if ".." not in text and (match := _BIT.fullmatch(text)):
        low, high = sorted((int(match[2]), int(match[3] or match[2])))
        text, bit, width = match[1], low, high - low + 1 if match[3] else 0
    elif match := _REMARK.search(text):
        text = text[: match.start()]
        if half := read_half(match[1]):
            bit, width = 8 if half == "high" else 0, 8
    start, *rest = (part.strip() for part in _RANGE.split(text))
    first = _number(start, cell, bare_hex)
    if not rest:
        return Written(first.digits, first.is_hex, 0, bit, width, table)
    # The end of 0x011A~011B is hex, as its start is.
    *_, last = (_number(part, cell, first.is_hex) for part in rest)
    base = 16 if first.is_hex else 10
    count = int(last.digits, base) - first.number
    if first.is_manual and last.is_manual and first.digits[0] == last.digits[0]:
        # 49999-410001 changes from five digits to six.
        count = int(last.digits[1:]) - int(first.digits[1:])
    elif count < 0 and len(last.digits) < len(first.digits):
        # 40002-03 gives only the last digits, and 40099-00 runs over into the next hundred.
        count %= base ** len(last.digits)
    if not 0 <= count < 65536 or (last.is_hex and not first.is_hex):
        raise ValueError(f"{quote(cell)} is not a range of registers; write it as 40002-40003")
    return Written(first.digits, first.is_hex, count + 1, bit, width, table)


def _number(text: str, cell: str, bare_hex: bool) -> Written:
    if match := _HEX.fullmatch(text):
        return Written(match[1] or match[2], True)
    if bare_hex and _BARE_HEX.fullmatch(text):
        return Written(text, True)
    if text.isascii() and text.isdigit():
        return Written(text, False)
    raise ValueError(f"{quote(cell)} is not a register; write one such as 40001, 40002-03 or 0x0010")


def looks_like_bare_hex(cell: str) -> bool:
    parts = cell.lower().split("-", 1)
    return all(map(_BARE_HEX.fullmatch, parts)) and not all(map(str.isdigit, parts)) and not cell.isalpha()


@functools.lru_cache(maxsize=4096)
def register_in(cell: str, bare_hex: bool = False) -> Written | None:
    try:
        return read_register(cell, bare_hex=bare_hex)
    except ValueError:
        return None


def heading_says_hex(heading: str) -> bool:
    return bool(re.search("hex|esadec|шестн|16 ричн", heading)) and "dec " not in f"{heading} "


def read_bits(cell: str) -> tuple[int, int] | None:
    """The lowest bit of `3`, `Bit 3` or `b8-15`, and how many bits a range has, or 0."""
    match = re.fullmatch(
        r"(?:bits?|b)? ?([0-9]{1,2})(?: ?(?:[-~:\u2013]|\.\.+|to) ?(?:bit|b)? ?([0-9]{1,2}))?", cell.lower()
    )
    if not match:
        return None
    low, high = sorted((int(match[1]), int(match[2] or match[1])))
    return low, high - low + 1 if match[2] else 0
