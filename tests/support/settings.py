"""Gives a device's settings seeded random values, and reads them back."""

import contextlib

from relaysim import RelaysimError


def set_at_random(bench, device, points, dice):
    """Values that the device refuses are skipped."""
    for point in dice.sample(points, len(points)):
        # A setpoint that tracks a measurement is meant to change by itself.
        if point.name == "internal_tracking_enable":
            continue
        with contextlib.suppress(RelaysimError):
            bench.set(device, point.name, _value(point, dice))


def read_all(bench, device, points):
    values = bench.get(device, "*")
    return {p.name: values[p.name] if p.name in values else bench.get(device, p.name) for p in points}


def _value(point, dice):
    spans = [*point.spans, *(span for spans in point.ranges.values() for span in spans)]
    if point.values and (not spans or dice.random() < 0.2):
        return dice.choice(list(point.values.values()))
    if point.is_text:
        return dice.choice(["00", "12", "AB"])
    low, high = dice.choice(spans) if spans else (0, min(point.format.high, 255))
    return point.to_value(point.format.nearest(dice.choice([low, high, dice.uniform(low, high)])))
