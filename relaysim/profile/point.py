"""One value of a device: where it lies, what it may be, and how people write it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from relaysim.errors import quote, suggest
from relaysim.files.scalars import to_flag, to_key, to_number
from relaysim.modbus.tables import Table, register_number, register_span
from relaysim.profile.formats import BlockFormat, FloatFormat, Format, Raw, TextFormat

# A value in engineering units; the code of an enumeration; or text.
Value = int | float | str
Spans = tuple[tuple[float, float], ...]

NOT_APPLICABLE = "n/a"


@dataclass(eq=False, slots=True)
class Point:
    """Not changed once its profile is built. Limits and codes are raw; `default` is register bytes."""

    name: str
    table: Table
    address: int
    format: Format
    access: Literal["r", "w", "rw"] = "rw"
    scale: float = 1
    offset: float = 0
    unit: str = ""
    spans: Spans = ()
    step: float = 0
    # Labelled codes that a write may carry: all that it may, or extras beside the spans.
    values: Mapping[Raw, str] = field(default_factory=dict)
    # Labelled codes that the point reads, but that a write may not carry.
    states: Mapping[Raw, str] = field(default_factory=dict)
    bits: Mapping[str, int] = field(default_factory=dict)
    # The setting on which the range depends, and the spans for each of its raw values.
    range_by: "Point | None" = None
    ranges: Mapping[Raw, Spans] = field(default_factory=dict)
    default: bytes = b""
    command: bool = False
    stored: bool = False
    banks: "tuple[Point, ...]" = ()
    section: str = ""
    source: str = ""
    note: str = ""
    unconfirmed: str = ""

    @property
    def words(self) -> int:
        return self.format.words

    @property
    def end(self) -> int:
        return self.address + self.format.words

    @property
    def register(self) -> str:
        return "" if self.table is Table.INTERNAL else register_number(self.table, self.address)

    @property
    def is_text(self) -> bool:
        return self.format.family == "strings"

    def __str__(self) -> str:
        if self.table is Table.INTERNAL:
            return self.name
        kind = self.format.name.upper() if self.format.name in ("dp", "tp") else self.format.name
        return f"{self.name} ({kind}, {register_span(self.table, self.address, self.words)})"

    def to_value(self, raw: Raw) -> Value:
        if isinstance(raw, str):
            return raw
        if self.format.name == "char":
            return chr(int(raw)) if raw else ""
        if isinstance(raw, float) and self.words == 2:
            raw = self._shortest(raw)
        if self.scale == 1 and not self.offset:
            return raw
        return without_noise(raw * self.scale + self.offset)

    def to_raw(self, number: float) -> int | float:
        """The nearest raw number that the registers can hold."""
        return self.format.nearest(self.unscale(number))

    def unscale(self, number: float) -> float:
        return number if self.scale == 1 and not self.offset else (number - self.offset) / self.scale

    def label(self, raw: Raw) -> str:
        return self.values.get(raw) or self.states.get(raw, "")

    def bits_on(self, raw: Raw) -> list[str]:
        return [name for name, bit in self.bits.items() if int(raw) >> bit & 1]

    def show(self, raw: Raw) -> str:
        """The value as an engineer reads it: a label, named bits, or a number with its unit."""
        if label := self.label(raw):
            return label
        if self.bits or self.format.family == "bitmaps":
            digits = f"0x{int(raw) % (1 << 16 * self.words):0{4 * self.words}X}"
            return f"{digits} {'+'.join(self.bits_on(raw))}".rstrip()
        value = self.to_value(raw)
        if isinstance(value, str):
            return value
        return NOT_APPLICABLE if math.isnan(value) else f"{value} {self.unit}".rstrip()

    def show_limits(self, spans: Spans | None = None) -> str:
        """What a write may carry, or "" if anything goes."""
        spans = self.spans if spans is None else spans
        ends = [sorted(map(self.to_value, span)) for span in spans]
        runs = [f"{low}" if low == high else f"{low} to {high}" for low, high in ends]
        extras = [
            f"{self.to_value(code)} ({label})"
            for code, label in self.values.items()
            if not any(low <= float(code) <= high for low, high in spans)
        ]
        return ", ".join(filter(None, [f"{' or '.join(runs)} {self.unit}".strip() if runs else "", *extras]))

    def allows(self, raw: Raw, spans: Spans | None = None) -> bool:
        spans = self.spans if spans is None else spans
        if raw in self.values or not (spans or self.values):
            return True
        return not isinstance(raw, str) and any(low <= raw <= high for low, high in spans)

    def require_allowed(self, raw: Raw, spans: Spans | None = None) -> None:
        if not self.allows(raw, spans) and raw not in self.states:
            raise ValueError(f"{self.show(raw)} is out of range; give {self.show_limits(spans)}")

    def parse(self, written: object) -> Raw:
        """Read a label, text, bit names or an engineering value. The range is not checked."""
        if isinstance(written, str):
            key = to_key(written)
            for labels in (self.values, self.states):
                if self.is_text and written in labels:
                    return written
                for code, label in labels.items():
                    if to_key(label) == key:
                        return code
        try:
            return self._parse_unlabelled(written)
        except ValueError:
            labels_or_bits = [*self.values.values(), *self.states.values(), *self.bits]
            if not labels_or_bits or not str(written).strip()[:1].isalpha():
                raise
            fix = suggest(str(written), labels_or_bits, "give a number")
            raise ValueError(f"{quote(written)} is not one of its labels; {fix}") from None

    def parse_code(self, written: object) -> Raw:
        """Read a raw code. For a one-character point, `T` and `84` are the same, and `0` is 48."""
        if isinstance(self.format, BlockFormat):
            try:
                size = len(bytes.fromhex(str(written)))
            except ValueError:
                raise ValueError(f"{quote(written)} is not hex; write words such as 0001 00FF") from None
            if size > 2 * self.words:
                raise ValueError(f"{quote(written)} does not fit; give up to {self.words} words")
            return self.format.decode(self.format.encode(str(written)))
        if isinstance(self.format, TextFormat):
            text = str(written)
            if len(text) > self.format.high or max(text, default="") > "\xff":
                raise ValueError(f"{quote(text)} does not fit; give up to {self.format.high} Latin-1 characters")
            return text
        if self.format.name == "char" and isinstance(written, str) and len(written) <= 1:
            written = ord(written or "\0")
        return self._fit(to_number(written), written)

    def _parse_unlabelled(self, written: object) -> Raw:
        if self.is_text or self.format.name == "char":
            return self.parse_code(written)
        if self.format.name == "bit":
            return int(to_flag(written))
        if isinstance(self.format, FloatFormat) and str(written).lower() in (NOT_APPLICABLE, "nan"):
            return math.nan
        if isinstance(written, str):
            names = {to_key(name) for name in written.split("+")}
            if names <= self.bits.keys():
                return self.from_pattern(sum(1 << self.bits[name] for name in names))
            if self.unit and written.lower().endswith(self.unit.lower()) and not written.lower().startswith("0x"):
                written = written[: -len(self.unit)]
        number = self.unscale(to_number(written))
        if self.bits and self.format.high < number <= self.format.high - self.format.low:
            return self.from_pattern(int(number))
        if (self.values or self.bits) and not self.spans and self.scale == 1:
            return self._fit(number, written)
        return self._fit(number if isinstance(self.format, FloatFormat) else _rounded(number), written)

    def from_pattern(self, pattern: int) -> Raw:
        """The raw value with these bits set, which is negative if the sign bit is one of them."""
        return self.format.decode(self.format.encode(pattern))

    def _fit(self, number: float, written: object) -> int | float:
        if not self.format.low <= number <= self.format.high:
            low, high = sorted(self.to_value(limit) for limit in (self.format.low, self.format.high))
            fitting = self.show_limits() or f"{low!r} to {high!r}"
            raise ValueError(f"{written} is out of range for {self.format.name}; give {fitting}")
        if number != int(number) and not isinstance(self.format, FloatFormat):
            raise ValueError(f"{written} has a fraction; give a whole number")
        return self.format.nearest(number)

    def _shortest(self, single: float) -> float:
        """0.1, not the 0.10000000149 that a 32-bit float makes of it."""
        for digits in (7, 8, 9):
            short = float(f"{single:.{digits}g}")
            if self.format.nearest(short) == single:
                return short
        return single


def without_noise(number: float) -> float:
    """Without the noise of binary fractions, by which 3 x 0.1 is 0.30000000000000004."""
    return number if isinstance(number, int) else float(f"{number:.14g}")


def _rounded(number: float) -> float:
    return round(number) if math.isfinite(number) else number


@dataclass(frozen=True, slots=True)
class Bit:
    """One bit of a point, written `point.bit`."""

    point: Point
    index: int

    @property
    def name(self) -> str:
        named = next((name for name, index in self.point.bits.items() if index == self.index), self.index)
        return f"{self.point.name}.{named}"

    def parse(self, written: object) -> Raw:
        return int(to_flag(written))


PointOrBit = Point | Bit


def point_of(target: PointOrBit) -> Point:
    return target.point if isinstance(target, Bit) else target
