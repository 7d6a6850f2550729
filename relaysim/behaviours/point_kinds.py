"""Wiring types that take only what a behaviour can work with, so that a mistake shows when the profile is read."""

from typing import Annotated

from pydantic import AfterValidator, Field

from relaysim.behaviours.base import Driven, DrivenPoint, PointRef, Ref
from relaysim.files.fields import Number
from relaysim.profile.formats import BlockFormat, FloatFormat, TextFormat
from relaysim.profile.point import Bit, Point, PointOrBit


def is_number(target: PointOrBit) -> bool:
    return isinstance(target, Bit) or not (target.is_text or target.format.name == "char")


def is_integer(point: Point) -> bool:
    is_unscaled = (point.scale, point.offset) == (1, 0) and not point.scale_by
    return is_number(point) and not isinstance(point.format, FloatFormat) and is_unscaled


def _number(target: PointOrBit) -> PointOrBit:
    if not is_number(target):
        raise ValueError(f"{target.name} holds text; name a point that holds a number")
    return target


def _quantity(point: Point) -> Point:
    if not is_number(point) or point.bits:
        raise ValueError(f"{point.name} holds text or named bits; name a point that holds a quantity")
    return point


def _integer(point: Point) -> Point:
    if not is_integer(point):
        raise ValueError(f"{point.name} is no whole number; name a point of an integer type, with no scale or offset")
    return point


def _unsigned(point: Point) -> Point:
    if not is_integer(point) or point.format.low or not point.format.has_bits:
        raise ValueError(f"{point.name} is not plain binary; name a uint or bits point, with no scale or offset")
    return point


def _text(point: Point) -> Point:
    if not isinstance(point.format, TextFormat) or point.values:
        raise ValueError(f"{point.name} cannot hold free text; name a string point without `values`")
    return point


def _has_banks(point: Point) -> Point:
    if not point.banks:
        raise ValueError(f"{point.name} has no banks; give it `banks`")
    return point


def labelled(*labels: str) -> AfterValidator:
    def check(point: Point) -> Point:
        known = {*point.values.values(), *point.states.values()}
        if missing := [label for label in labels if label not in known]:
            raise ValueError(f"{point.name} lacks the label {', '.join(missing)}; add it under `values`")
        if isinstance(point.format, BlockFormat):
            raise ValueError(f"{point.name} is a block; name a point of another type")
        return point

    return AfterValidator(check)


# On or off: a bit, or a number that is on unless it is 0.
FlagRef = Annotated[Ref, AfterValidator(_number)]
DrivenFlag = Annotated[Driven, AfterValidator(_number)]
NumberPoint = Annotated[PointRef, AfterValidator(_number)]
QuantityPoint = Annotated[PointRef, AfterValidator(_quantity)]
DrivenQuantity = Annotated[DrivenPoint, AfterValidator(_quantity)]
IntegerPoint = Annotated[PointRef, AfterValidator(_integer)]
DrivenInteger = Annotated[DrivenPoint, AfterValidator(_integer)]
UnsignedPoint = Annotated[PointRef, AfterValidator(_unsigned)]
DrivenUnsigned = Annotated[DrivenPoint, AfterValidator(_unsigned)]
TextPoint = Annotated[PointRef, AfterValidator(_text)]
DrivenText = Annotated[DrivenPoint, AfterValidator(_text)]
BankedPoint = Annotated[PointRef, AfterValidator(_has_banks)]

# Constants that a model multiplies and divides by.
Constant = Annotated[Number, Field(ge=-1e12, le=1e12)]
Positive = Annotated[Number, Field(ge=1e-6, le=1e12)]
