"""Numbers that a profile gives outright or by naming a point, and ways to put a worked-out one."""

from typing import Annotated

from pydantic import GetPydanticSchema
from pydantic_core.core_schema import ValidationInfo, with_info_plain_validator_function

from relaysim.behaviours.base import WiringContext
from relaysim.device.device import Device
from relaysim.errors import NotFoundError
from relaysim.files.fields import to_text
from relaysim.files.scalars import to_number
from relaysim.profile.point import Point

_SECONDS_IN = {"ms": 0.001, "min": 60.0, "h": 3600.0}


def _parse(written: object, info: ValidationInfo) -> Point | float:
    assert isinstance(info.context, WiringContext)
    text = to_text(written)
    if not text[:1].isalpha():
        return float(to_number(text))
    try:
        point = info.context.profile.find(text)
    except NotFoundError as error:
        raise ValueError(str(error)) from None
    if not isinstance(point, Point) or point.is_text:
        raise ValueError(f"{point.name} is not a quantity; give a number or a numeric point")
    return point


# Not PlainValidator, which builds a schema for Point at every start.
Quantity = Annotated[Point | float, GetPydanticSchema(lambda *_: with_info_plain_validator_function(_parse))]


def points_among(*quantities: Point | float | None) -> list[Point]:
    return [quantity for quantity in quantities if isinstance(quantity, Point)]


def amount(device: Device, quantity: Point | float) -> float:
    return device.number(quantity) if isinstance(quantity, Point) else quantity


def ratio(device: Device, part: Point | float, whole: Point | float) -> float:
    """0 where the whole is 0, as a rating that nobody has set yet may be."""
    divisor = amount(device, whole)
    return amount(device, part) / divisor if divisor else 0.0


def unit_seconds(point: Point) -> float:
    return _SECONDS_IN.get(point.unit, 1.0)


def seconds(device: Device, duration: Point | float) -> float:
    """A point counts in its own unit: ms, s, min or h."""
    return device.number(duration) * unit_seconds(duration) if isinstance(duration, Point) else duration


def drive(device: Device, point: Point | None, value: float) -> float:
    """Show a worked-out value, and return the one to go on with: unrounded, unless the bench holds the point."""
    if point is None:
        return value
    device.put(point, value)
    return device.number(point) if point in device.image.holds else value


def nearest_allowed(device: Device, point: Point, value: float) -> int | float:
    """The raw value closest to `value` inside the point's present range."""
    raw, spans = point.to_raw(value), device.spans_now(point)
    if not spans or point.allows(raw, spans):
        return raw
    return min((end for span in spans for end in span), key=lambda end: abs(end - raw))


def require_labels(point: Point, labels: tuple[str, ...]) -> Point:
    known = {*point.values.values(), *point.states.values()}
    if missing := [label for label in labels if label not in known]:
        raise ValueError(f"{point.name} has no value labelled {', '.join(missing)}; add to its `values`")
    return point
