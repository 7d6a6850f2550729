"""A test of one point, for wiring that says when something applies."""

from collections.abc import Iterable
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from relaysim.behaviours.base import Ref, Wiring
from relaysim.device.device import Device
from relaysim.files.fields import Text, as_list
from relaysim.profile.point import Bit, Target


class Condition(Wiring):
    """`{point: mode, is: manual}`, or a bare point or bit, which holds while it is not 0."""

    point: Ref
    equals: Text | None = Field(None, alias="is")

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"point": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _check_value(self) -> Self:
        if self.equals is not None:
            if isinstance(self.point, Bit):
                raise ValueError("a bit takes no `is`; name the bit alone")
            self.point.parse(self.equals)
        return self

    def holds(self, device: Device) -> bool:
        if self.equals is None or isinstance(self.point, Bit):
            return device.flag(self.point)
        return device.raw(self.point) == self.point.parse(self.equals)


Conditions = Annotated[tuple[Condition, ...], BeforeValidator(as_list)]


def all_hold(device: Device, conditions: Iterable[Condition]) -> bool:
    return all(condition.holds(device) for condition in conditions)


def watched(conditions: Iterable[Condition]) -> list[Target]:
    return [condition.point for condition in conditions]
