"""How a raw value lies in registers."""

import functools
import math
import re
import struct
from dataclasses import dataclass
from typing import Literal

from relaysim.errors import quote, suggest

Raw = int | float | str
Family = Literal["numbers", "strings", "bitmaps"]
WordOrder = Literal["high-first", "low-first"]

MAX_TEXT = 2000


def swap_words(data: bytes) -> bytes:
    return b"".join(data[index : index + 2] for index in range(len(data) - 2, -1, -2))


@dataclass(frozen=True)
class Format:
    """Unsigned and signed integers, bit maps and one-character codes; the base of the other formats."""

    name: str
    words: int
    low: float = 0
    high: float = 0
    family: Family = "numbers"
    low_first: bool = False

    @property
    def width(self) -> int:
        """How many bits an integer has."""
        return int(self.high - self.low).bit_length()

    @property
    def has_word_order(self) -> bool:
        return self.words > 1 and self.family != "strings" and not isinstance(self, DecimalFormat)

    def encode(self, raw: Raw) -> bytes:
        return self._ordered((int(raw) & (int(self.high) - int(self.low))).to_bytes(2 * self.words))

    def decode(self, data: bytes) -> Raw:
        raw = int.from_bytes(self._ordered(data))
        size = int(self.high) - int(self.low) + 1
        return raw - size if self.low and self.high < raw < size else raw

    def nearest(self, number: float) -> int | float:
        """The closest number that the format can hold."""
        return 0 if math.isnan(number) else round(min(max(number, self.low), self.high))

    def flaw(self, data: bytes) -> str:
        """Why these registers are no value of this format at all, if they are not."""
        if self.words == 1 and self.high - self.low < 256 and data[0]:
            return f"0x{data.hex().upper()} does not fit in one byte: the high byte must be 0"
        return ""

    def _ordered(self, data: bytes) -> bytes:
        return swap_words(data) if self.low_first else data


class FloatFormat(Format):
    """IEEE 754. All ones, the devices' "not applicable", stands for NaN."""

    def encode(self, raw: Raw) -> bytes:
        if raw != raw:
            return b"\xff\xff" * self.words
        return self._ordered(struct.pack(">f" if self.words == 2 else ">d", raw))

    def decode(self, data: bytes) -> Raw:
        return float(struct.unpack(">f" if self.words == 2 else ">d", self._ordered(data))[0])

    def nearest(self, number: float) -> int | float:
        return float(self.decode(self.encode(min(max(number, self.low), self.high))))


class DecimalFormat(Format):
    """Basler's double and triple precision: base 10000, high part first."""

    def encode(self, raw: Raw) -> bytes:
        rest, parts = int(raw), []
        for _ in range(self.words - 1):
            rest, part = divmod(rest, 10000)
            parts.append(part)
        return struct.pack(f">{self.words}H", rest, *reversed(parts))

    def decode(self, data: bytes) -> Raw:
        return sum(int(part) * int(10000**place) for place, part in enumerate(reversed(self._parts(data))))

    def flaw(self, data: bytes) -> str:
        worst = max(self._parts(data)[1:])
        if worst > 9999:
            return f"a part of {worst} is above 9999: {self.name.upper()} counts in base 10000, high part first"
        return ""

    def _parts(self, data: bytes) -> tuple[int, ...]:
        return struct.unpack(f">{self.words}H", data)


class TextFormat(Format):
    """Two characters a register, the first in the high byte, padded with zeros. `high` is the length."""

    def encode(self, raw: Raw) -> bytes:
        return str(raw).encode("latin-1", "replace")[: int(self.high)].ljust(2 * self.words, b"\0")

    def decode(self, data: bytes) -> Raw:
        return data.partition(b"\0")[0][: int(self.high)].decode("latin-1")

    def flaw(self, data: bytes) -> str:
        return ""


class BlockFormat(Format):
    """Registers with no type of their own, shown as hex."""

    def encode(self, raw: Raw) -> bytes:
        return bytes.fromhex(str(raw))[: 2 * self.words].ljust(2 * self.words, b"\0")

    def decode(self, data: bytes) -> Raw:
        return data.hex(" ", 2).upper()

    def flaw(self, data: bytes) -> str:
        return ""


_FLOAT32_MAX = 3.4028234663852886e38
TYPE_NAMES = (
    *(f"{kind}{bits}" for kind in ("uint", "int", "bits") for bits in (8, 16, 32, 64)),
    *("float", "double", "dp", "tp", "char", "bit", "string(N)", "block(N)"),
)


@functools.lru_cache(maxsize=512)
def format_named(name: str, order: WordOrder = "high-first", bitmap_order: WordOrder | None = None) -> Format:
    name = name.lower().replace(" ", "")
    name = {"float32": "float", "float64": "double", "bool": "bit"}.get(name, name)
    if match := re.fullmatch(r"(uint|int|bits)(8|16|32|64)", name):
        bits, is_map = int(match[2]), match[1] == "bits"
        low = -(1 << bits - 1) if match[1] == "int" else 0
        low_first = bits > 16 and ((bitmap_order if is_map else None) or order) == "low-first"
        family: Family = "bitmaps" if is_map else "numbers"
        return Format(name, max(bits // 16, 1), low, low + (1 << bits) - 1, family, low_first)
    if name in ("float", "double"):
        words, limit = (2, _FLOAT32_MAX) if name == "float" else (4, 1.7976931348623157e308)
        return FloatFormat(name, words, -limit, limit, low_first=order == "low-first")
    if name in ("dp", "tp"):
        words = 2 if name == "dp" else 3
        return DecimalFormat(name, words, 0, 65536 * 10000 ** (words - 1) - 1)
    if name in ("char", "bit"):
        return Format(name, 1, 0, 255 if name == "char" else 1)
    if match := re.fullmatch(r"(string|block)\(([0-9]{1,9})\)", name):
        size = int(match[2])
        if not 1 <= size <= MAX_TEXT:
            raise ValueError(f"the size in {name} is not possible; give 1 to {MAX_TEXT}")
        if match[1] == "block":
            return BlockFormat(name, size, family="strings")
        return TextFormat(name, (size + 1) // 2, 0, size, "strings")
    raise ValueError(f"unknown type {quote(name)}; {suggest(name, TYPE_NAMES)}")
