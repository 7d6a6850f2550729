"""One entry of a profile file to the points that it stands for."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from relaysim.errors import quote
from relaysim.files.scalars import to_integer, to_key
from relaysim.modbus.tables import Table
from relaysim.profile.formats import DecimalFormat, FloatFormat, Raw, format_named
from relaysim.profile.point import Point, Spans
from relaysim.profile.schema import PointSpec, Rules


@contextmanager
def about(key: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from None


def build_point(name: str, spec: PointSpec, section: str, rules: Rules, flaws: list[str]) -> Point:
    """Raises ValueError with the cause and fix. An internal point gets its address later.

    Whatever leaves the point a place and a size is added to `flaws` instead.
    """
    table, address = _position(spec)
    order = spec.word_order or rules.word_order
    kind = spec.type or ("bit" if table.holds_bits else "uint16")
    form = format_named(kind, order, spec.word_order or rules.bitmap_word_order)
    if table is not Table.INTERNAL and table.holds_bits != (kind == "bit"):
        raise ValueError("type bit is for coils and discrete inputs, and they take no other; change `type`")
    access = spec.access or ("rw" if table.writable else "r")
    if access != "r" and not table.writable:
        flaws.append(f"a master cannot write the {table.key} table; make it `access: r`")
    if bool(spec.range_by) != bool(spec.ranges):
        flaws.append("`range_by` and `ranges` go together; give both")
    is_setting = access != "r" and not spec.command and table is not Table.INTERNAL
    point = Point(
        name, table, address, form, access,
        scale=_whole(spec.scale or 1), offset=_whole(spec.offset or 0), unit=spec.unit or "",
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
    else:
        flaws.extend(_fill_values(point, spec))
    return point


def _fill_values(point: Point, spec: PointSpec) -> list[str]:
    """Give the point its limits, labels and default, and return what is wrong with them."""
    flaws = []
    point.step = abs((spec.step or 0) / point.scale)
    for key, attribute, read in _VALUE_KEYS:
        if written := getattr(spec, key):
            try:
                setattr(point, attribute, read(point, written))
            except ValueError as error:
                flaws.append(f"{key}: {error}")
    try:
        raw = _first_allowed(point) if spec.default is None else point.parse(spec.default)
        # A range that depends on a setting is judged once that setting is built.
        if not spec.range_by:
            point.require_allowed(raw)
        point.default = point.format.encode(raw)
    except ValueError as error:
        # The default may be one of the labels that were just refused.
        if all(flaw.startswith("range") for flaw in flaws):
            flaws.append(f"default: {error}")
    return flaws


def run_numbers(name: str, spec: PointSpec) -> range:
    """What {n} stands for in a repeated point; one dummy number for a single point."""
    if ("{n}" in name) != bool(spec.repeat):
        raise ValueError("{n} in the name and `repeat` go together; give both")
    if not spec.repeat:
        return range(1)
    direction = 1 if spec.repeat.to >= spec.repeat.first else -1
    return range(spec.repeat.first, spec.repeat.to + direction, direction)


def expand(model: Point, spec: PointSpec) -> Iterator[Point]:
    """Each point of a repeated run, each followed by its banks."""
    stride = (spec.repeat and spec.repeat.stride) or model.words
    for index, number in enumerate(run_numbers(model.name, spec)):
        point = model
        if spec.repeat:
            name = model.name.replace("{n}", str(number))
            point = dataclasses.replace(model, name=name, address=model.address + index * stride)
        if spec.banks:
            point.banks = tuple(
                dataclasses.replace(point, name=f"{point.name}@{bank}", table=Table.INTERNAL)
                for bank in range(spec.banks)
            )
            # The window only shows a bank; the banks are what is kept.
            point.stored = False
        yield point
        yield from point.banks


def raw_spans(point: Point, spans: Spans) -> Spans:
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
    if point.is_text or isinstance(point.format, FloatFormat | DecimalFormat):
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
    if point.allows(zero):
        return zero
    return point.spans[0][0] if point.spans else next(iter(point.values))


_VALUE_KEYS: tuple[tuple[str, str, Callable[[Point, Any], object]], ...] = (
    ("range", "spans", raw_spans),
    ("values", "values", _labels),
    ("states", "states", _labels),
    ("bits", "bits", _bits),
)
