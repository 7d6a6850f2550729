"""Settings that take a write, but keep something other than what was written."""

from functools import partial

from relaysim.behaviours import Behaviour, Wiring, Write
from relaysim.behaviours.point_kinds import NumberPoint
from relaysim.profile.limits import why_refused
from relaysim.profile.point import Point


class CoercionWiring(Wiring):
    """The keys of `coerced_writes`."""

    flags: tuple[NumberPoint, ...] = ()
    limits: tuple[NumberPoint, ...] = ()

    def model_post_init(self, _: object) -> None:
        if loose := [point.name for point in self.limits if not point.range_by]:
            raise ValueError(f"limits: {', '.join(loose)} has no mode; give it `range_by`")


class CoercedWrites(Behaviour[CoercionWiring]):
    """Turns a written flag into 0 or 1, and a limit that does not fit its mode into 0."""

    def attach(self) -> None:
        self.device.hooks.on_write(self.wiring.flags, self._to_flag)
        for limit in self.wiring.limits:
            assert limit.range_by
            self.device.hooks.on_write([limit, limit.range_by], partial(self._fit_mode, limit, limit.range_by))

    def _to_flag(self, write: Write) -> None:
        self.device.put(write.point, int(bool(write.raw)), store=write.point.stored)

    def _fit_mode(self, limit: Point, mode: Point, _: Write) -> None:
        device = self.device
        if not device.flag(mode) or why_refused(device.resolve(limit), device.raw(limit)):
            device.put(limit, 0, store=limit.stored)
