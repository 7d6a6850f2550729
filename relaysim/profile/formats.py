"""How a raw value lies in registers."""

import functools
import math
import re
import struct
from dataclasses import dataclass, replace
from typing import Literal

from relaysim.errors import quote, suggest

Raw = int | float | str
Family = Literal["numbers", "strings", "bitmaps"]
WordOrder = Literal["high-first", "low-first"]
Half = Literal["high", "low"]

MAX_TEXT = 2000


def swap_words(data: bytes) -> bytes:
    if len(data) == 4:
        return bytes(data[2:] + data[:2])
    return b"".join(data[index : index + 2] for index in range(len(data) - 2, -1, -2))


def swap_bytes(data: bytes) -> bytes:
    """Exchange the two bytes of each register."""
    swapped = bytearray(len(data))
    swapped[::2], swapped[1::2] = data[1::2], data[::2]
    return bytes(swapped)


@dataclass(frozen=True)
class Format:
    """Unsigned and signed integers, bit maps and one-character codes; the base of the other formats."""

    name: str
    words: int
    low: float = 0
    high: float = 0
    family: Family = "numbers"
    low_first: bool = False
    # Whether each register has its low byte first.
    swapped: bool = False
    # For a one-byte value that leaves the rest of its register to another point: the byte that it takes.
    half: Half | None = None

    @property
    def mask(self) -> bytes:
        """The bits of the registers that belong to the value."""
        return _HALF_MASKS[self.half] if self.half else b"\xff\xff" * self.words

    @property
    def has_bits(self) -> bool:
        """Whether the value is plain binary, so that single bits mean something."""
        return type(self) is Format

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
        raw = int.from_bytes(self._from_wire(data) if self.low_first or self.swapped or self.half else data)
        size = int(self.high) - int(self.low) + 1
        return raw - size if self.low and self.high < raw < size else raw

    def nearest(self, number: float) -> int | float:
        """The closest number that the format can hold."""
        return 0 if math.isnan(number) else round(min(max(number, self.low), self.high))

    def flaw(self, data: bytes) -> str:
        """Why these registers are no value of this format at all, if they are not."""
        if self.words == 1 and self.high - self.low < 256 and self._from_wire(data)[0]:
            spare = "low" if self.swapped else "high"
            return f"0x{data.hex().upper()} does not fit in one byte: the {spare} byte must be 0"
        return ""

    def _ordered(self, data: bytes) -> bytes:
        """From the order on the wire to most significant byte first, or back."""
        if self.swapped:
            data = swap_bytes(data)
        return swap_words(data) if self.low_first else data

    def _from_wire(self, data: bytes) -> bytes:
        data = self._ordered(data)
        return b"\0" + data[1:] if self.half else data


class FloatFormat(Format):
    """IEEE 754. All ones, the devices' "not applicable", stands for NaN."""

    def encode(self, raw: Raw) -> bytes:
        if raw != raw:
            return b"\xff\xff" * self.words
        return self._ordered(struct.pack(_FLOAT_CODES[self.words], raw))

    def decode(self, data: bytes) -> Raw:
        return float(struct.unpack(_FLOAT_CODES[self.words], self._ordered(data))[0])

    def nearest(self, number: float) -> int | float:
        code = _FLOAT_CODES[self.words]
        return float(struct.unpack(code, struct.pack(code, min(max(number, self.low), self.high)))[0])

    def shortest(self, number: float) -> float:
        """0.1, not the 0.10000000149 that a 32-bit float makes of it."""
        if self.words == 4 or (self.words == 1 and number.is_integer()):
            return number
        for digits in (7, 8, 9) if self.words == 2 else (3, 4, 5):
            short = float(f"{number:.{digits}g}")
            if self.nearest(short) == number:
                return short
        return number


class BcdFormat(Format):
    """Binary-coded decimal: one decimal digit in every four bits, so that 1234 is 0x1234."""

    def encode(self, raw: Raw) -> bytes:
        return self._ordered(int(str(int(raw) % (int(self.high) + 1)), 16).to_bytes(2 * self.words))

    def decode(self, data: bytes) -> Raw:
        digits = self._from_wire(data).hex()
        return sum(int(digit, 16) * int(10**place) for place, digit in enumerate(reversed(digits)))

    def flaw(self, data: bytes) -> str:
        if not self._from_wire(data).hex().isdigit():
            return f"0x{data.hex().upper()} is not BCD, in which each hex digit is 0 to 9"
        return super().flaw(data)


class DecimalFormat(Format):
    """Basler's double and triple precision: base 10000, high part first."""

    def encode(self, raw: Raw) -> bytes:
        # Registers with a part above 9999 can decode to more than the format holds.
        rest, parts = min(int(raw), int(self.high)), []
        for _ in range(self.words - 1):
            rest, part = divmod(rest, 10000)
            parts.append(part)
        return self._ordered(struct.pack(f">{self.words}H", rest, *reversed(parts)))

    def decode(self, data: bytes) -> Raw:
        return sum(int(part) * int(10000**place) for place, part in enumerate(reversed(self._parts(data))))

    def flaw(self, data: bytes) -> str:
        worst = max(self._parts(data)[1:])
        if worst > 9999:
            return f"a part of {worst} is above 9999: {self.name.upper()} counts in base 10000, high part first"
        return ""

    def _parts(self, data: bytes) -> tuple[int, ...]:
        return struct.unpack(f">{self.words}H", self._ordered(data))


class TextFormat(Format):
    """Two characters a register, the first in the high byte, padded with zeros. `high` is the length."""

    def encode(self, raw: Raw) -> bytes:
        return self._ordered(str(raw).encode("latin-1", "replace")[: int(self.high)].ljust(2 * self.words, b"\0"))

    def decode(self, data: bytes) -> Raw:
        return self._ordered(data).partition(b"\0")[0][: int(self.high)].decode("latin-1")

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


_HALF_MASKS = {"high": b"\xff\0", "low": b"\0\xff"}
_FLOAT_CODES = {1: ">e", 2: ">f", 4: ">d"}
# The registers and the largest value of each.
_FLOATS = {"float16": (1, 65504.0), "float": (2, 3.4028234663852886e38), "double": (4, 1.7976931348623157e308)}
TYPE_NAMES = (
    *(f"{kind}{bits}" for kind in ("uint", "int", "bits", "bcd") for bits in (8, 16, 32, 64)),
    *("float16", "float", "double", "dp", "tp", "char", "bit", "string(N)", "block(N)"),
)


@functools.lru_cache(maxsize=512)
def format_named(
    name: str,
    order: WordOrder = "high-first",
    bitmap_order: WordOrder | None = None,
    byte_order: WordOrder = "high-first",
    half: Half | None = None,
) -> Format:
    """Raises ValueError for an unknown type."""
    form = _plain_format(name, order, bitmap_order)
    if half:
        if form.name not in ("uint8", "int8", "bits8", "bcd8", "char"):
            raise ValueError(f"a {form.name} does not fit in one byte; use uint8, int8, bits8, bcd8 or char")
        return replace(form, half=half, swapped=half == "high")
    if byte_order == "low-first" and form.name != "bit" and not isinstance(form, BlockFormat):
        return replace(form, swapped=True)
    return form


def _plain_format(name: str, order: WordOrder, bitmap_order: WordOrder | None) -> Format:
    name = name.lower().replace(" ", "")
    name = {"float32": "float", "float64": "double", "bool": "bit", "bcd": "bcd16"}.get(name, name)
    if match := re.fullmatch(r"(uint|int|bits)(8|16|32|64)", name):
        bits, is_map = int(match[2]), match[1] == "bits"
        low = -(1 << bits - 1) if match[1] == "int" else 0
        low_first = bits > 16 and ((bitmap_order if is_map else None) or order) == "low-first"
        family: Family = "bitmaps" if is_map else "numbers"
        return Format(name, max(bits // 16, 1), low, low + (1 << bits) - 1, family, low_first)
    if match := re.fullmatch(r"bcd(8|16|32|64)", name):
        bits = int(match[1])
        low_first = bits > 16 and order == "low-first"
        return BcdFormat(name, max(bits // 16, 1), 0, 10 ** (bits // 4) - 1, low_first=low_first)
    if name in _FLOATS:
        words, limit = _FLOATS[name]
        return FloatFormat(name, words, -limit, limit, low_first=words > 1 and order == "low-first")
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
