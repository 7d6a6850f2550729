"""One entry of a profile file to the points that it stands for."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from relaysim.errors import quote
from relaysim.files.scalars import to_integer, to_key
from relaysim.modbus.tables import Table
from relaysim.profile.formats import FloatFormat, Format, Raw, format_named
from relaysim.profile.limits import default_raw, require_allowed, why_refused
from relaysim.profile.point import Point, Spans
from relaysim.profile.schema import PointSpec, Rules

# For each table, the addresses whose registers hold 32 bits.
WideRanges = Mapping[Table, tuple[range, ...]]


@contextmanager
def about(key: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None


def build_point(
    name: str, spec: PointSpec, section: str, rules: Rules, flaws: list[str], wide: WideRanges | None = None
) -> Point:
    """Raises ValueError with the cause and fix. An internal point gets its address later.

    Whatever leaves the point a place and a size is added to `flaws` instead.
    """
    table, address = _position(spec)
    form = _format(spec, table, rules)
    kind = form.name
    if table is not Table.INTERNAL and table.holds_bits != (kind == "bit"):
        raise ValueError("type bit is for coils and discrete inputs, and they take no other; change `type`")
    is_wide = any(address in span for span in (wide or {}).get(table, ()))
    if is_wide and form.words % 2:
        raise ValueError(f"each register here holds 32 bits, which a {kind} does not fill; use a 32-bit `type`")
    access = spec.access or ("rw" if table.writable and not spec.formula else "r")
    if access != "r" and not table.writable:
        flaws.append(f"a master cannot write the {table.key} table; make it `access: r`")
    if bool(spec.range_by) != bool(spec.ranges):
        flaws.append("`range_by` and `ranges` go together; give both")
    if spec.also_input and table is not Table.HOLDING:
        flaws.append("`also_input` shows a holding register under function 04; give the point as a holding register")
    also_input = table is Table.HOLDING and (rules.also_input if spec.also_input is None else spec.also_input)
    is_setting = access != "r" and not spec.command and not spec.formula and table is not Table.INTERNAL
    point = Point(
        name, table, address, form, access,
        scale=_whole(spec.scale or 1), offset=_whole(spec.offset or 0), unit=spec.unit or "",
        also_input=also_input, wide=is_wide, formula=spec.formula or "",
        secret=bool(spec.secret), changed_by_read=bool(spec.changed_by_read),
        command=bool(spec.command), stored=is_setting if spec.store is None else spec.store,
        section=section, source=spec.source or "", note=spec.note or "", unconfirmed=spec.unconfirmed or "",
        default=bytes(2 * form.words),
    )  # fmt: skip
    if spec.scale is not None and not 1e-30 < abs(spec.scale) < 1e30:
        flaws.append(f"a scale of {spec.scale:g} leaves no value; correct it or leave it out")
    elif (point.is_text or kind == "char") and (spec.range or spec.ranges or spec.scale or spec.offset):
        flaws.append(f"a {kind} has no range, scale or offset; list what it may be under `values`")
    elif spec.step and (point.is_text or not 1e-30 < spec.step < 1e30):
        flaws.append(f"a {kind} cannot move in steps of {spec.step:g}; correct `step` or leave it out")
    elif spec.scale_by and (point.is_text or kind in ("char", "bit") or spec.bits or form.family == "bitmaps"):
        flaws.append("only a number can have a scale factor; leave out `scale_by`")
    else:
        flaws.extend(_fill_values(point, spec))
    return point


def _format(spec: PointSpec, table: Table, rules: Rules) -> Format:
    kind = spec.type or ("bit" if table.holds_bits else "uint8" if spec.byte else "uint16")
    usual_byte_order = (rules.text_byte_order if kind.startswith("string") else None) or rules.byte_order
    order, bitmap_order = spec.word_order or rules.word_order, spec.word_order or rules.bitmap_word_order
    return format_named(kind, order, bitmap_order, spec.byte_order or usual_byte_order, spec.byte)


def _fill_values(point: Point, spec: PointSpec) -> list[str]:
    """Give the point its limits, labels and default, and return what is wrong with them."""
    flaws = []
    point.step = abs((spec.step or 0) / point.scale)
    readers: dict[str, tuple[str, Callable[[Point, Any], object]]] = {
        "range": ("spans", partial(raw_spans, rounded=not spec.scale_by)),
        "values": ("values", _labels),
        "states": ("states", _labels),
        "bits": ("bits", _bits),
    }
    for key, (attribute, read) in readers.items():
        if written := getattr(spec, key):
            try:
                setattr(point, attribute, read(point, written))
            except ValueError as error:
                flaws.append(f"{key}: {error}")
    try:
        # A point that depends on another gets its default once that one is built.
        if not (spec.range_by or spec.scale_by):
            fill_default(point, spec)
    except ValueError as error:
        # The default may be one of the labels that were just refused.
        if all(flaw.startswith("range") for flaw in flaws):
            flaws.append(str(error))
    return flaws


def fill_default(point: Point, spec: PointSpec) -> None:
    """Give the point its starting value, under the defaults of the settings that it depends on."""
    if spec.default_hex is not None:
        if spec.default is not None:
            raise ValueError("give only one of `default` and `default_hex`")
        if len(spec.default_hex) != 2 * point.words:
            raise ValueError(
                f"default_hex: a {point.format.name} takes {2 * point.words} bytes; give exactly that many"
            )
        point.default = bytes(byte & mask for byte, mask in zip(spec.default_hex, point.format.mask, strict=True))
        return
    at_start = point.resolve(default_raw)
    with about("default"):
        raw = _first_allowed(at_start) if spec.default is None else at_start.parse(spec.default)
        require_allowed(at_start, raw)
    point.default = at_start.default = point.format.encode(raw)


def series_numbers(name: str, spec: PointSpec) -> range:
    """What {n} stands for in a repeated point; one dummy number for a single point."""
    if ("{n}" in name) != bool(spec.repeat):
        raise ValueError("{n} in the name and `repeat` go together; give both")
    if not spec.repeat:
        return range(1)
    direction = 1 if spec.repeat.to >= spec.repeat.first else -1
    return range(spec.repeat.first, spec.repeat.to + direction, direction)


def expand(model: Point, spec: PointSpec) -> Iterator[Point]:
    """Each point of a repeated series, each followed by its banks."""
    stride = (spec.repeat and spec.repeat.stride) or model.size
    for index, number in enumerate(series_numbers(model.name, spec)):
        point = model
        if spec.repeat:
            point = model.copy()
            point.name = model.name.replace("{n}", str(number))
            point.formula = model.formula.replace("{n}", str(number))
            point.address += index * stride
        if spec.banks:
            hidden = dataclasses.replace(point, table=Table.INTERNAL, also_input=False, wide=False, formula="")
            point.banks = tuple(dataclasses.replace(hidden, name=f"{point.name}@{n}") for n in range(spec.banks))
            # The window only shows a bank; the banks are what is kept.
            point.stored = False
        yield point
        yield from point.banks


def raw_spans(point: Point, spans: Spans, *, rounded: bool = True) -> Spans:
    """Engineering limits as raw ones. They cannot be rounded yet if a scale factor is still to be applied."""
    if not rounded:
        return tuple((min(ends), max(ends)) for ends in (list(map(point.unscale, span)) for span in spans))
    result = []
    for span in spans:
        low, high = sorted(map(point.unscale, span))
        slack = 0 if isinstance(point.format, FloatFormat) else 0.5
        if low < point.format.low - slack or high > point.format.high + slack:
            raise ValueError(
                f"{span[0]:.12g} to {span[1]:.12g} does not fit a {point.format.name}; check type and scale"
            )
        result.append((point.format.nearest(low), point.format.nearest(high)))
    return tuple(result)


def _position(spec: PointSpec) -> tuple[Table, int]:
    if sum((spec.number is not None, spec.address is not None, bool(spec.internal))) != 1:
        raise ValueError("give exactly one of `register` (as 40001), `address` (from 0) and `internal: true`")
    if spec.number:
        if spec.table and spec.table != spec.number[0].key:
            raise ValueError(f"the register number is not in the {spec.table} table; leave out `table`")
        return spec.number
    if spec.address is not None:
        return Table[(spec.table or "holding").upper()], spec.address
    return Table.INTERNAL, 0


def _whole(number: float) -> float:
    return int(number) if number == int(number) else number


def _labels(point: Point, written: Mapping[str, str]) -> dict[Raw, str]:
    labels = {point.parse_code(code): label for code, label in written.items()}
    if len(labels) < len(written):
        raise ValueError("two entries have the same code; remove one")
    return labels


def _bits(point: Point, written: Mapping[str, str]) -> dict[str, int]:
    if not point.format.has_bits:
        raise ValueError(f"a {point.format.name} has no bits; use an integer or bits type")
    width = point.format.width
    bits: dict[str, int] = {}
    for number, name in written.items():
        index = to_integer(number.lower().removeprefix("b"))
        if not 0 <= index < width:
            raise ValueError(f"a {point.format.name} has no bit {index}; give 0 to {width - 1}")
        if to_key(name) in bits or index in bits.values():
            raise ValueError(f"bit {index} or its name {quote(name)} stands twice; change one")
        bits[to_key(name)] = index
    return bits


def _first_allowed(point: Point) -> Raw:
    zero = point.format.decode(bytes(2 * point.words))
    if not why_refused(point, zero, from_master=True):
        return zero
    return point.spans[0][0] if point.spans else next(iter(point.values))
