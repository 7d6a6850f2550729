"""Numbers that a profile gives outright or by naming a point, and ways to put a worked-out one."""

import math
from typing import Annotated

from relaysim.behaviours.base import WiringContext, resolved_by
from relaysim.behaviours.point_kinds import is_number
from relaysim.device.device import Device
from relaysim.files.scalars import to_number
from relaysim.profile import limits
from relaysim.profile.point import Point
from relaysim.profile.units import SECONDS_IN

# Wider than a 32-bit float, yet products and quotients of a few such numbers are still finite.
_LEAST, _MOST = 1e-50, 1e50
# A model that is wired to itself must not spin in timers that take no time.
_SHORTEST_SECONDS = 0.001
# A timer's due time and the sum that led to it may differ in the last digit.
TIME_SLACK = 1e-6


def _parse(text: str, context: WiringContext) -> Point | float:
    if not text[:1].isidentifier():
        return float(to_number(text))
    point = context.find(text)
    if not isinstance(point, Point) or not is_number(point):
        raise ValueError(f"{point.name} is not a quantity; give a number or a numeric point")
    return point


Quantity = Annotated[Point | float, resolved_by(_parse)]


def points_among(*quantities: Point | float | None) -> list[Point]:
    return [quantity for quantity in quantities if isinstance(quantity, Point)]


def bounded(value: float) -> float:
    """Safe to calculate with: a float without a range may hold NaN, infinity or next to nothing."""
    return 0.0 if math.isnan(value) or abs(value) < _LEAST else min(max(value, -_MOST), _MOST)


def amount(device: Device, quantity: Point | float) -> float:
    return bounded(device.number(quantity) if isinstance(quantity, Point) else quantity)


def ratio(device: Device, part: Point | float, whole: Point | float) -> float:
    """0 where the whole is 0, as a rating that nobody has set yet may be."""
    divisor = amount(device, whole)
    return amount(device, part) / divisor if divisor else 0.0


def unit_seconds(point: Point) -> float:
    return SECONDS_IN.get(point.unit, 1.0)


def seconds(device: Device, duration: Point | float) -> float:
    """A point counts in its own unit: ms, s, min, h or d."""
    length = amount(device, duration) * (unit_seconds(duration) if isinstance(duration, Point) else 1)
    return max(length, _SHORTEST_SECONDS) if length > 0 else 0.0


def drive(device: Device, point: Point | None, value: float) -> float:
    """Show a worked-out value, and return the one to go on with: unrounded, unless the bench forces the point."""
    if point is None:
        return value
    device.put(point, value)
    return amount(device, point) if point in device.image.holds else value


def nearest_allowed(device: Device, point: Point, value: float) -> int | float:
    """The raw value closest to `value` inside the point's present range."""
    return limits.nearest_allowed(device.resolve(point), value)
