"""What the names in a formula stand for."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from relaysim.errors import NotFoundError, quote, suggest
from relaysim.files.scalars import to_key
from relaysim.formula.model import Source
from relaysim.formula.results import value_named
from relaysim.profile.model import Profile


@dataclass(frozen=True)
class Names:
    """The points of a formula's own device and, as `device.point`, those of the bench's devices."""

    profile: Profile
    # By the keys of their names, of which `own` is that of the formula's device.
    devices: Mapping[str, Profile] = field(default_factory=dict)
    own: str = ""

    def find(self, written: str) -> Source:
        """Raises ValueError with the fix."""
        head, _, rest = written.partition(".")
        device = to_key(head)
        try:
            # Where a point and a device share a name, `name.x` is the point's bit only if it has one by that name.
            point = self.profile.points.get(device)
            if rest and device in self.devices and not (point and to_key(rest) in point.bits):
                return Source(self.devices[device].find(rest), "" if device == self.own else device)
            if rest and self.devices and not self.has(written):
                fix = suggest(head, self.devices, "check the spelling")
                raise ValueError(f"there is no device or point {quote(head)}; {fix}")
            return Source(self.profile.find(written))
        except NotFoundError as error:
            raise ValueError(str(error)) from None

    def has(self, written: str) -> bool:
        """Whether the name begins with a known point or device. Unlike a failing `find`, it is quick."""
        head, _, rest = to_key(written).partition(".")
        return head in self.profile.points or head.isdigit() or bool(rest and head in self.devices)

    def knows(self, written: str, value: str | None) -> bool:
        if not self.has(written):
            return False
        try:
            target = self.find(written).target
            if value is not None:
                value_named(target, value)
        except ValueError:
            return False
        return True
