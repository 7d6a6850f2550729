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
    """The points of a formula's own device and, as `device.point`, those of the `others`."""

    profile: Profile
    others: Mapping[str, Profile] = field(default_factory=dict)

    def find(self, written: str) -> Source:
        """Raises ValueError with the fix."""
        head, _, rest = written.partition(".")
        try:
            if rest and self.others and not self._is_own(head):
                if not (device := self._device(head)):
                    fix = suggest(head, [*map(to_key, self.others), *self.profile.points], "check the spelling")
                    raise ValueError(f"there is no device or point {quote(head)}; {fix}")
                return Source(self.others[device].find(rest), device)
            return Source(self.profile.find(written))
        except NotFoundError as error:
            raise ValueError(str(error)) from None

    def has(self, written: str) -> bool:
        """Whether the name begins with a known point or device. Unlike a failing `find`, it is quick."""
        head, _, rest = written.partition(".")
        return self._is_own(head) or bool(rest and self._device(head))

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

    def _is_own(self, head: str) -> bool:
        return to_key(head) in self.profile.points or head.isdigit()

    def _device(self, head: str) -> str:
        return next((name for name in self.others if to_key(name) == to_key(head)), "")
