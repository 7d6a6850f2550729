"""A running date and time, shown as text."""

from typing import Self

from pydantic import model_validator

from relaysim.behaviours import Behaviour, DrivenPoint, Text, Wiring


class TextClockWiring(Wiring):
    date: DrivenPoint
    time: DrivenPoint
    date_format: Text = "%Y-%m-%d"
    time_format: Text = "%H:%M:%S"

    @model_validator(mode="after")
    def _check_types(self) -> Self:
        for point in (self.date, self.time):
            if not point.is_text:
                raise ValueError(f"{point} cannot hold text; name a string point")
        return self


class TextClock(Behaviour[TextClockWiring]):
    def attach(self) -> None:
        self.device.hooks.refresh([self.wiring.date, self.wiring.time], self._show)

    def start(self) -> None:
        self._show()

    def _show(self) -> None:
        now = self.device.clock.wall()
        self.device.put(self.wiring.date, now.strftime(self.wiring.date_format))
        self.device.put(self.wiring.time, now.strftime(self.wiring.time_format))


BEHAVIOUR = TextClock
