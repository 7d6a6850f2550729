"""A running clock held as days since an epoch and milliseconds of the day."""

from datetime import date, datetime, time, timedelta

from relaysim.behaviours import Behaviour, Wiring, Write
from relaysim.behaviours.point_kinds import IntegerPoint

_DAY_MS = 86_400_000


class DayClockWiring(Wiring):
    """The keys of `day_clock`."""

    day: IntegerPoint
    milliseconds: IntegerPoint
    epoch: date


class DayClock(Behaviour[DayClockWiring]):
    """Works out the day and the time from the device's clock when they are read."""

    def attach(self) -> None:
        points = [self.wiring.day, self.wiring.milliseconds]
        since_epoch = self.device.clock.wall() - datetime.combine(self.wiring.epoch, time())
        self._offset = since_epoch // timedelta(milliseconds=1) - self._ticks()
        self.device.hooks.refresh(points, self._show)
        self.device.hooks.on_write(points, self._set)

    def _ticks(self) -> int:
        return round(1000 * self.device.clock.now())

    def _show(self) -> None:
        day, milliseconds = divmod(self._ticks() + self._offset, _DAY_MS)
        self.device.put(self.wiring.day, day)
        self.device.put(self.wiring.milliseconds, milliseconds)

    def _set(self, write: Write) -> None:
        day, milliseconds = divmod(self._ticks() + self._offset, _DAY_MS)
        written = int(write.value)
        self._offset += (written - day) * _DAY_MS if write.point is self.wiring.day else written - milliseconds
