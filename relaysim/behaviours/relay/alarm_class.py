"""A class of alarms, such as major or minor: its summary flag and its reset."""

from relaysim.behaviours import Behaviour, Integer, PointRef, Wiring, Write
from relaysim.behaviours.flag_words import join_words, mask_bits, split_words, unheld
from relaysim.behaviours.point_kinds import DrivenFlag, UnsignedPoint


class AlarmClassWiring(Wiring):
    """The keys of `alarm_class`."""

    flags: tuple[UnsignedPoint, ...]
    mask: UnsignedPoint | None = None
    summary: DrivenFlag | None = None
    reset: PointRef | None = None
    latching: Integer = -1


class AlarmClass(Behaviour[AlarmClassWiring]):
    """Shows whether any alarm of its class is on, and clears the latched ones on a reset."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        hooks.on_change([*wiring.flags, *filter(None, [wiring.mask])], self._summarise)
        if wiring.reset:
            hooks.on_write(wiring.reset, self._reset)

    def start(self) -> None:
        self._summarise()

    def _members(self) -> int:
        return mask_bits(self.device, self.wiring.mask)

    def _summarise(self) -> None:
        if self.wiring.summary:
            self.device.put(self.wiring.summary, bool(join_words(self.device, self.wiring.flags) & self._members()))

    def _reset(self, _: Write) -> None:
        for point, cleared in split_words(self.wiring.flags, self._members() & self.wiring.latching):
            self.device.put(point, unheld(self.device, point) & ~cleared)
