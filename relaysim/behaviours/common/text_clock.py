"""A running date and time, shown as text."""

from relaysim.behaviours import Behaviour, Text, Wiring
from relaysim.behaviours.point_kinds import DrivenText


class TextClockWiring(Wiring):
    """The date and time points, and their formats."""

    date: DrivenText
    time: DrivenText
    date_format: Text = "%Y-%m-%d"
    time_format: Text = "%H:%M:%S"


class TextClock(Behaviour[TextClockWiring]):
    """Writes the date and time into their points just before they are read."""

    def attach(self) -> None:
        self.device.hooks.refresh([self.wiring.date, self.wiring.time], self._show)

    def start(self) -> None:
        self._show()

    def _show(self) -> None:
        now = self.device.clock.wall()
        self.device.put(self.wiring.date, now.strftime(self.wiring.date_format))
        self.device.put(self.wiring.time, now.strftime(self.wiring.time_format))
