"""The base of every behaviour, and of the wiring by which a profile gives it its points."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Generic, TypeVar

from pydantic import ConfigDict, GetPydanticSchema, ValidationInfo
from pydantic_core import core_schema

from relaysim.device.device import Device
from relaysim.errors import NotFoundError
from relaysim.files.fields import Spec, to_text
from relaysim.profile.model import Profile
from relaysim.profile.point import Bit, Point, PointOrBit, point_of


@dataclass
class WiringContext:
    """The profile against which wiring is read. It notes the points that are named, and those that are calculated."""

    profile: Profile
    named: set[Point] = field(default_factory=set)
    modelled: set[Point] = field(default_factory=set)

    def find(self, name: str) -> PointOrBit:
        """Raises ValueError, which pydantic ties to the key."""
        try:
            target = self.profile.find(name)
        except NotFoundError as error:
            raise ValueError(str(error)) from None
        self.named.add(point_of(target))
        return target


def resolved_by(resolve: Callable[[str, WiringContext], object]) -> GetPydanticSchema:
    """The annotation for a field whose text only the profile can give meaning."""

    def validate(written: object, info: ValidationInfo) -> object:
        assert isinstance(info.context, WiringContext)
        return resolve(to_text(written), info.context)

    # Not PlainValidator, which would work out a schema for Point itself at every use, and slow the start.
    return GetPydanticSchema(lambda *_: core_schema.with_info_plain_validator_function(validate))


def _resolver(*, whole: bool, driven: bool) -> GetPydanticSchema:
    def resolve(name: str, context: WiringContext) -> PointOrBit:
        target = context.find(name)
        if whole and isinstance(target, Bit):
            raise ValueError(f"a whole point is needed here; write {target.point.name}")
        if driven:
            context.modelled.add(point_of(target))
        return target

    return resolved_by(resolve)


# A point or `point.bit` that the behaviour reads or listens to; PointRef takes no bit.
Ref = Annotated[PointOrBit, _resolver(whole=False, driven=False)]
PointRef = Annotated[Point, _resolver(whole=True, driven=False)]
# The same for what the behaviour works out. `relaysim set` forces such a point until it is released.
Driven = Annotated[PointOrBit, _resolver(whole=False, driven=True)]
DrivenPoint = Annotated[Point, _resolver(whole=True, driven=True)]


class Wiring(Spec):
    """A behaviour's keys in the profile. One instance serves every device of the profile."""

    # Otherwise pydantic would read and parse the source of every wiring class at each start.
    model_config = ConfigDict(use_attribute_docstrings=False)


W = TypeVar("W", bound=Wiring)


class Behaviour(Generic[W]):
    """Something that a device does by itself. Subclass it as `Behaviour[MyWiring]`.

    A new device calls each behaviour's `attach`, then takes the bench file's values and the stored
    ones (hooks already fire for these), and then calls each `start`.
    """

    def __init__(self, device: Device, wiring: W) -> None:
        self.device = device
        self.wiring = wiring

    def attach(self) -> None:
        """Make timers and state, and add hooks to `self.device.hooks`."""

    def start(self) -> None:
        """Bring the driven points in line with the starting values."""
