"""A real-time clock with one register for each field of the date and time."""

import calendar
import math
from datetime import date, timedelta
from functools import cached_property
from typing import Annotated

from pydantic import Field

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.point_kinds import DrivenInteger
from relaysim.device.hooks import Write
from relaysim.files.fields import Integer
from relaysim.profile.limits import why_refused
from relaysim.profile.point import Point

_DAY_SECONDS = 86400
# The calendar repeats after this many years, so any year that a register holds has a twin that `date` accepts.
_CYCLE_YEARS, _CYCLE_DAYS = 400, 146097


class ClockFields(Wiring):
    """The six points that show a date and a time."""

    year: DrivenInteger
    month: DrivenInteger
    day: DrivenInteger
    hours: DrivenInteger
    minutes: DrivenInteger
    seconds: DrivenInteger

    @cached_property
    def points(self) -> tuple[Point, ...]:
        return self.year, self.month, self.day, self.hours, self.minutes, self.seconds


class CalendarClockWiring(ClockFields):
    """The clock's points, and a second set of them for a device with two maps."""

    base_year: Annotated[Integer, Field(ge=0, le=9999)] = 0
    also: ClockFields | None = None


class CalendarClock(Behaviour[CalendarClockWiring]):
    """A clock that is worked out when it is read.

    The date is kept as written, so that its fields may come in any order; midnight makes it a real one.
    """

    def attach(self) -> None:
        wiring, hooks, wall = self.wiring, self.device.hooks, self.device.clock.wall()
        self._points = wiring.points + (wiring.also.points if wiring.also else ())
        self._shown: list[int] = []
        self._date = [wall.year - wiring.base_year, wall.month, wall.day]
        self._midnight = self.device.clock.now() - (3600 * wall.hour + 60 * wall.minute + wall.second)
        hooks.refresh(self._points, self._show)
        hooks.on_write(self._points, self._set)
        hooks.on_set(self._points, self._set)

    def _show(self) -> None:
        if (fields := self._fields()) != self._shown:
            self._shown = fields
            for index, point in enumerate(self._points):
                self.device.put(point, _within(point, fields[index % 6]))

    def _set(self, write: Write) -> None:
        index, value = self._points.index(write.point) % 6, int(write.value)
        change = value - _within(write.point, self._fields()[index])
        if change and index < 3:
            self._date[index] = value
        elif change and index == 5:
            # A new second starts now, so that it cannot carry into the minute early.
            self._midnight -= change - (self.device.clock.now() - self._midnight) % 1
        else:
            self._midnight -= change * 60 ** (5 - index)
        self._shown = []
        self._show()

    def _fields(self) -> list[int]:
        days, second = divmod(math.floor(round(self.device.clock.now() - self._midnight, 6)), _DAY_SECONDS)
        if days:
            self._midnight += days * _DAY_SECONDS
            self._pass_days(days)
        return [*self._date, second // 3600, second // 60 % 60, second % 60]

    def _pass_days(self, days: int) -> None:
        year, month, day = self._date
        twin, month = 2000 + (year + self.wiring.base_year) % _CYCLE_YEARS, min(max(month, 1), 12)
        cycles, days = divmod(min(day, calendar.monthrange(twin, month)[1]) - 1 + days, _CYCLE_DAYS)
        later = date(twin, month, 1) + timedelta(days)
        self._date = [year + cycles * _CYCLE_YEARS + later.year - twin, later.month, later.day]


def _within(point: Point, value: int) -> int:
    """A year that has outgrown its point's range shows its last two digits."""
    return value % 100 if why_refused(point, value) else value
