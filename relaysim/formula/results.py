"""How a formula's result fits the point that takes it."""

from relaysim.device.device import Device
from relaysim.files.scalars import to_key
from relaysim.profile.formats import Raw, TextFormat
from relaysim.profile.limits import nearest_allowed
from relaysim.profile.point import Bit, Point, PointOrBit, Value

_NO_LIMIT = 1e100


def holds_text(target: PointOrBit) -> bool:
    return isinstance(target, Point) and (target.is_text or target.format.name == "char")


def labels_of(target: PointOrBit | None) -> dict[str, Raw]:
    """A point's labels, as keys, with their codes. Of two that differ only in case, the first counts."""
    labels = [*target.values.items(), *target.states.items()] if isinstance(target, Point) else []
    return {to_key(label): code for code, label in reversed(labels)}


def value_named(target: PointOrBit, written: str) -> Raw:
    """The raw value in `POINT is VALUE`. Raises ValueError."""
    try:
        return target.parse(written)
    except ValueError:
        if (code := labels_of(target).get(to_key(written))) is None:
            raise
        return code


def limits_of(target: PointOrBit | None) -> tuple[float, float]:
    """The ends of a point's range, or else of its type, in engineering units."""
    if not isinstance(target, Point) or holds_text(target):
        return -_NO_LIMIT, _NO_LIMIT
    widest = target.resolve(lambda _: None)
    spans = widest.spans or [(target.format.low, target.format.high)]
    ends = [float(widest.to_value(end)) for span in spans for end in span]
    return max(min(ends), -_NO_LIMIT), min(max(ends), _NO_LIMIT)


def to_raw(device: Device, target: PointOrBit, value: Value) -> Raw:
    """The nearest value that the point's type and present range allow. Raises ValueError for text that is no code."""
    if isinstance(target, Bit) or target.format.name == "bit":
        return int(bool(value))
    if isinstance(value, str):
        is_free_text = isinstance(target.format, TextFormat)
        return target.format.decode(target.format.encode(value)) if is_free_text else target.parse_code(value)
    if target.bits or target.format.family == "bitmaps":
        return target.from_pattern(round(value))
    return nearest_allowed(device.resolve(target), value)
