"""The one place that decides whether a point may take a value, and which allowed value is nearest.

Each function takes a resolved point (see `Point.resolve`), whose range and scale are those in force.
"""

import math

from relaysim.profile.formats import FloatFormat, Raw
from relaysim.profile.parsing import labelled_code
from relaysim.profile.point import Point, PointOrBit, point_of
from relaysim.profile.units import number_in


def why_refused(point: Point, raw: Raw, *, from_master: bool = False, whole_steps: bool = False) -> str:
    """Why the point may not take this raw value, or "" if it may.

    The bench may give a point one of its `states`, but a master may not.
    """
    if raw in point.values or (raw in point.states and not from_master):
        return ""
    in_range = not isinstance(raw, str) and any(low <= raw <= high for low, high in point.spans)
    if (point.spans or point.values) and not in_range:
        return _out_of_range(point, raw, from_master)
    if whole_steps and point.step:
        steps = (float(raw) - (point.spans[0][0] if point.spans else 0)) / point.step
        if not math.isfinite(steps) or abs(steps - round(steps)) > 0.01:
            return f"{point.show(raw)} is between two steps of {point}, which are {point.step * point.scale:g} apart"
    return ""


def require_allowed(point: Point, raw: Raw) -> None:
    """Raises ValueError if the bench may not give the point this raw value."""
    if reason := why_refused(point, raw):
        raise ValueError(reason)


def nearest_allowed(point: Point, value: float) -> int | float:
    """The raw value closest to an engineering value that the point may take.

    A labelled code outside the range, such as 0 for disabled, is taken only when the value is that code.
    """
    raw = point.to_raw(value)
    if not point.spans or not why_refused(point, raw):
        return raw
    return min((end for span in point.spans for end in span), key=lambda end: abs(end - raw))


def rounding_note(target: PointOrBit, written: object, raw: Raw) -> str:
    """What to tell the user if `written` became `raw` only by rounding, and otherwise ""."""
    if not isinstance(target, Point) or target.is_text or target.bits or target.format.name in ("char", "bit"):
        return ""
    try:
        if isinstance(written, str) and labelled_code(target, written) is not None:
            return ""
        wanted, got = number_in(target.unit, written), float(target.to_value(raw))
    except ValueError:
        return ""
    # Nobody expects more than six digits of a float.
    if math.isclose(wanted, got, rel_tol=1e-6 if isinstance(target.format, FloatFormat) else 1e-13):
        return ""
    asked, became = (f"{number:.14g} {target.unit}".rstrip() for number in (wanted, got))
    label = f" ({target.label(raw)})" if target.label(raw) else ""
    return f"{asked} was rounded to {became}{label}, the nearest that the point can hold"


def default_raw(point: Point) -> Raw:
    return point.format.decode(point.default)


def dependency_depth(target: PointOrBit) -> int:
    """A sort key that puts each setting before the points whose range or scale depends on it."""
    seen: set[Point] = set()
    level = {point_of(target)}
    while level := {setting for point in level for setting in point.depends_on} - seen:
        seen |= level
    return len(seen)


def _out_of_range(point: Point, raw: Raw, from_master: bool) -> str:
    limits = f"{point.show_limits()} {point.condition}".rstrip()
    if not from_master:
        return f"{point.show(raw)} is out of range; give {limits}"
    shown = repr(point.to_value(raw)) if point.is_text or point.format.name == "char" else point.show(raw)
    if point.scale != 1 or point.offset:
        shown += f" (raw {raw})"
    return f"{shown} is out of range for {point}, which takes {limits}"
