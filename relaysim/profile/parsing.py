"""Reads what people type for a point: a label, text, bit names, or a number with or without its unit."""

import math
from typing import TYPE_CHECKING

from relaysim.errors import quote, suggest
from relaysim.files.scalars import to_flag, to_key, to_number
from relaysim.profile.formats import BlockFormat, FloatFormat, Raw, TextFormat
from relaysim.profile.units import conversion, number_in

if TYPE_CHECKING:
    from relaysim.profile.point import Point

NOT_APPLICABLE = "n/a"
_LABELS_OF_TRUTH = {"true": "on", "false": "off"}


def parse_value(point: "Point", written: object) -> Raw:
    if isinstance(written, str) and (code := labelled_code(point, written)) is not None:
        return code
    label = _LABELS_OF_TRUTH.get(str(written).strip().lower())
    if label and {*point.values.values()} == {"off", "on"}:
        return parse_value(point, label)
    try:
        return _parse_unlabelled(point, written)
    except ValueError:
        labels_or_bits = [*point.values.values(), *point.states.values(), *point.bits]
        if not labels_or_bits or not str(written).strip()[:1].isalpha():
            raise
        fix = suggest(str(written), labels_or_bits, "give a number")
        raise ValueError(f"{quote(written)} is not one of its labels; {fix}") from None


def labelled_code(point: "Point", written: str) -> Raw | None:
    """The code with this label. Case is ignored only where it tells nothing apart."""
    if not (point.values or point.states):
        return None
    if point.is_text and (written in point.values or written in point.states):
        return written
    key, text = to_key(written), written.strip()
    alike: dict[str, Raw] = {}
    for code, label in (*point.values.items(), *point.states.items()):
        if label == text:
            return code
        if to_key(label) == key and conversion(text, label) is None:
            alike.setdefault(label, code)
    if len(alike) > 1:
        raise ValueError(f"{quote(written)} could mean {' or '.join(alike)}; write the one you mean")
    return next(iter(alike.values()), None)


def parse_code(point: "Point", written: object) -> Raw:
    form = point.format
    if isinstance(form, BlockFormat):
        try:
            size = len(bytes.fromhex(str(written)))
        except ValueError:
            raise ValueError(f"{quote(written)} is not hex; write words such as 0001 00FF") from None
        if size > 2 * form.words:
            raise ValueError(f"{quote(written)} does not fit; give up to {form.words} words")
        return form.decode(form.encode(str(written)))
    if isinstance(form, TextFormat):
        text = str(written)
        if len(text) > form.high or max(text, default="") > "\xff":
            raise ValueError(f"{quote(text)} does not fit; give up to {form.high} Latin-1 characters")
        return text
    if form.name == "char" and isinstance(written, str) and len(written) <= 1:
        written = ord(written or "\0")
    return _fit(point, to_number(written), written)


def _parse_unlabelled(point: "Point", written: object) -> Raw:
    form = point.format
    if point.is_text or form.name == "char":
        return parse_code(point, written)
    if form.name == "bit":
        return int(to_flag(written))
    if isinstance(form, FloatFormat) and str(written).lower() in (NOT_APPLICABLE, "nan"):
        return math.nan
    if isinstance(written, str):
        names = {to_key(name) for name in written.split("+")}
        if names <= point.bits.keys():
            return point.from_pattern(sum(1 << point.bits[name] for name in names))
    number = point.unscale(number_in(point.unit, written))
    if point.bits and form.high < number <= form.high - form.low:
        return point.from_pattern(int(number))
    is_code = (point.values or point.bits) and not point.spans and point.scale == 1
    if is_code or isinstance(form, FloatFormat) or not math.isfinite(number):
        return _fit(point, number, written)
    return _fit(point, round(number), written)


def _fit(point: "Point", number: float, written: object) -> int | float:
    form = point.format
    if not form.low <= number <= form.high:
        low, high = sorted(point.to_value(limit) for limit in (form.low, form.high))
        fitting = point.show_limits() or f"{low!r} to {high!r}"
        raise ValueError(f"{written} is out of range for {form.name}; give {fitting}")
    if number != int(number) and not isinstance(form, FloatFormat):
        raise ValueError(f"{written} has a fraction; give a whole number")
    return form.nearest(number)
