"""Flags that remember which elements took part in the latest trip."""

from relaysim.behaviours import Behaviour, Wiring, Write
from relaysim.behaviours.flag_words import join_words, mask_bits, split_words
from relaysim.behaviours.point_kinds import UnsignedPoint


class TargetWiring(Wiring):
    """The keys of `targets`."""

    tripping: UnsignedPoint
    mask: UnsignedPoint | None = None
    status: tuple[UnsignedPoint, ...]


class Targets(Behaviour[TargetWiring]):
    """Latches the elements of each trip until a reset or the next trip."""

    def attach(self) -> None:
        self._in_trip = False
        hooks = self.device.hooks
        hooks.on_change(self.wiring.tripping, self._latch)
        hooks.on_write(self.wiring.status, self._reset)
        # The bench lights or clears a target; it then stays as one that a trip set does.
        hooks.on_set(self.wiring.status, lambda write: self.device.put(write.point, write.data))

    def _tripping(self) -> int:
        return int(self.device.raw(self.wiring.tripping)) & mask_bits(self.device, self.wiring.mask)

    def _latch(self) -> None:
        was_in_trip, self._in_trip = self._in_trip, self.device.flag(self.wiring.tripping)
        if self._in_trip:
            self._show(self._tripping() | (join_words(self.device, self.wiring.status) if was_in_trip else 0))

    def _reset(self, _: Write) -> None:
        self._show(self._tripping())

    def _show(self, flags: int) -> None:
        for point, part in split_words(self.wiring.status, flags):
            self.device.put(point, part)
