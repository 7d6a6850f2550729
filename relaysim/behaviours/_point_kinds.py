"""Wiring types for points that must have more than a name, so that a mistake shows when the profile is read."""

from typing import Annotated

from pydantic import AfterValidator

from relaysim.behaviours.base import PointRef
from relaysim.profile.point import Point


def _has_banks(point: Point) -> Point:
    if not point.banks:
        raise ValueError(f"{point.name} has no banks; give it `banks`")
    return point


BankedPoint = Annotated[PointRef, AfterValidator(_has_banks)]


def labelled(*labels: str) -> AfterValidator:
    def check(point: Point) -> Point:
        known = {*point.values.values(), *point.states.values()}
        if missing := [label for label in labels if label not in known]:
            raise ValueError(f"{point.name} lacks the label {', '.join(missing)}; add it under `values`")
        return point

    return AfterValidator(check)
