"""One value of a device: where it lies, what it may be, and how people write it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Literal

from relaysim.files.scalars import to_flag
from relaysim.modbus.tables import Table, register_number, register_span
from relaysim.profile.formats import FloatFormat, Format, Raw
from relaysim.profile.parsing import NOT_APPLICABLE, parse_code, parse_value

# A value in engineering units; the code of an enumeration; or text.
Value = int | float | str
Spans = tuple[tuple[float, float], ...]
# Gives the raw value of a setting, or None if that is not known.
RawOf = Callable[["Point"], Raw | None]

# A scale factor beyond this, such as SunSpec's 0x8000 for "not implemented", counts as 0.
_LARGEST_EXPONENT = 20
_MOST_RESOLVED = 64


@dataclass(eq=False, slots=True)
class Point:
    """One named value of a device type. It does not change once its profile is built.

    Limits and codes are raw values, and `default` is register bytes.
    """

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
    # The point that holds the power of ten by which this one is scaled. `spans` are those for a factor of 0.
    scale_by: "Point | None" = None
    # The points whose scale factor this one holds.
    scales: "tuple[Point, ...]" = ()
    # For a resolved point, the words that say why its range applies.
    condition: str = ""
    # Whether function 04 reads it too, at the same address.
    also_input: bool = False
    # Whether each of its addresses holds 32 bits, as in Enron Modbus.
    wide: bool = False
    formula: str = ""
    secret: bool = False
    changed_by_read: bool = False
    default: bytes = b""
    command: bool = False
    stored: bool = False
    banks: "tuple[Point, ...]" = ()
    section: str = ""
    source: str = ""
    note: str = ""
    unconfirmed: str = ""
    _resolved: "dict[tuple[Raw | None, Raw | None], Point] | None" = field(default=None, init=False, repr=False)

    @property
    def words(self) -> int:
        return self.format.words

    @property
    def size(self) -> int:
        """How many addresses it takes."""
        return self.format.words >> self.wide

    @property
    def end(self) -> int:
        return self.address + (self.format.words >> self.wide)

    @property
    def tables(self) -> tuple[Table, ...]:
        """The tables in which a master finds it."""
        return (self.table, Table.INPUT) if self.also_input else (self.table,)

    @property
    def depends_on(self) -> "tuple[Point, ...]":
        return tuple(setting for setting in (self.range_by, self.scale_by) if setting)

    @property
    def encoding(self) -> str:
        """Text that is equal for two points exactly when the same registers mean the same value in both."""
        form = self.format
        plain = f"{form.name} {'low' if form.low_first else 'high'}-first x{self.scale} +{self.offset}"
        return f"{plain} {form.half}-byte" if form.half else f"{plain} swapped" if form.swapped else plain

    @property
    def layout(self) -> str:
        """What is unusual in how it lies in its registers, in a few words."""
        form = self.format
        facts = {
            f"{form.half} byte": form.half,
            "bytes swapped": form.swapped and not form.half,
            f"x 10^{self.scale_by and self.scale_by.name}": self.scale_by,
            "32-bit register": self.wide,
            "also function 04": self.also_input,
        }
        return ", ".join(text for text, applies in facts.items() if applies)

    def touches(self, table: Table, address: int, count: int) -> bool:
        """Whether a query for this range of addresses reaches any part of the point."""
        return self.address < address + count and address < self.end and table in self.tables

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
        return f"{self.name} ({kind}, {register_span(self.table, self.address, self.size)})"

    def to_value(self, raw: Raw) -> Value:
        if isinstance(raw, str):
            return raw
        if self.format.name == "char":
            return chr(int(raw)) if raw else ""
        if isinstance(raw, float) and isinstance(self.format, FloatFormat):
            raw = self.format.shortest(raw)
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
        return NOT_APPLICABLE if math.isnan(value) else self._with_unit(str(value))

    def _with_unit(self, number: str) -> str:
        """The unit 1 says that there is none, and would read as part of the number."""
        return number if self.unit in ("", "1") else f"{number} {self.unit}"

    def show_limits(self) -> str:
        """What a write may carry, or "" if anything goes."""
        ends = [sorted(map(self.to_value, span)) for span in self.spans]
        ranges = [f"{low}" if low == high else f"{low} to {high}" for low, high in ends]
        extras = [
            f"{self.to_value(code)} ({label})"
            for code, label in self.values.items()
            if not any(low <= float(code) <= high for low, high in self.spans)
        ]
        return ", ".join(filter(None, [self._with_unit(" or ".join(ranges)) if ranges else "", *extras]))

    def parse(self, written: object) -> Raw:
        """Read a label, text, bit names or an engineering value. The range is not checked."""
        return parse_value(self, written)

    def parse_code(self, written: object) -> Raw:
        """Read a raw code. For a one-character point, `T` and `84` are the same, and `0` is 48."""
        return parse_code(self, written)

    def from_pattern(self, pattern: int) -> Raw:
        """The raw value with these bits set, which is negative if the sign bit is one of them."""
        return self.format.decode(self.format.encode(pattern))

    def copy(self) -> "Point":
        """Several times faster than dataclasses.replace, which matters for a repeat of many thousands."""
        return Point(*_all_fields(self))

    def resolve(self, raw_of: RawOf) -> "Point":
        """The point with the range and the scale that it has while its settings have these values.

        The result serves to convert and judge values; it is a copy, so it is no key for the point itself.
        """
        if not (self.range_by or self.scale_by):
            return self
        case = raw_of(self.range_by) if self.range_by else None
        factor = raw_of(self.scale_by) if self.scale_by else 0
        if self._resolved is None or len(self._resolved) > _MOST_RESOLVED:
            self._resolved = {}
        if (case, factor) not in self._resolved:
            self._resolved[case, factor] = self._copy_for(case, factor)
        return self._resolved[case, factor]

    def _copy_for(self, case: Raw | None, factor: Raw | None) -> "Point":
        copy = self.copy()
        copy.range_by, copy.scale_by, copy.ranges = None, None, {}
        if self.range_by and case is not None:
            copy.spans = self.ranges.get(case, self.spans)
            copy.condition = f"while {self.range_by.name} is {self.range_by.show(case)}"
        elif self.range_by:
            choices = [self.spans, *self.ranges.values()]
            copy.spans = _joined(choices) if all(choices) or self.values else ()
        if self.scale_by:
            exponent = int(self.scale_by.format.decode(self.scale_by.default) if factor is None else factor)
            power = 10**exponent if abs(exponent) <= _LARGEST_EXPONENT else 1
            nearest = self.format.nearest
            copy.scale, copy.step = without_noise(self.scale * power), self.step / power
            copy.spans = tuple((nearest(low / power), nearest(high / power)) for low, high in copy.spans)
        return copy


_all_fields = attrgetter(*(each.name for each in fields(Point) if each.init))


def _joined(choices: list[Spans]) -> Spans:
    """The values that lie in any of these ranges."""
    joined: list[tuple[float, float]] = []
    for low, high in sorted(span for spans in choices for span in spans):
        if joined and low <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(high, joined[-1][1]))
        else:
            joined.append((low, high))
    return tuple(joined)


def without_noise(number: float) -> float:
    """Without the noise of binary fractions, by which 3 x 0.1 is 0.30000000000000004."""
    return number if isinstance(number, int) else float(f"{number:.14g}")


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

    def applied_to(self, word: Raw, state: Raw) -> Raw:
        """The point's raw value after this bit of `word` is set or cleared."""
        return self.point.from_pattern(int(word) & ~(1 << self.index) | int(state) << self.index)


PointOrBit = Point | Bit


def point_of(target: PointOrBit) -> Point:
    return target.point if isinstance(target, Bit) else target
