"""A circuit breaker, worked by a control switch and tripped by protection."""

from typing import Annotated

from relaysim.behaviours import Behaviour, Number, PointRef, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenFlag, FlagRef, NumberPoint, labelled
from relaysim.behaviours.quantities import amount


class BreakerWiring(Wiring):
    status: Annotated[PointRef, labelled("open", "closed")]
    command: Annotated[PointRef, labelled("trip", "close")]
    slip: NumberPoint
    trip: FlagRef
    operate_time: NumberPoint
    trip_pulse: DrivenFlag | None = None
    close_pulse: DrivenFlag | None = None
    slip_flag: DrivenFlag | None = None
    pulse_time: Number = 0.2


class Breaker(Behaviour[BreakerWiring]):
    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._pulse = self.device.timer(lambda: self._show_pulse(""))
        self._opening = self.device.timer(lambda: self._move("open", "protection"))
        hooks.on_write(wiring.command, self._command)
        hooks.on_change(wiring.slip, self._show_slip)
        hooks.on_change([wiring.trip, wiring.status], self._follow_trip)

    def start(self) -> None:
        self._show_slip()
        self._follow_trip()

    def _command(self, write: Write) -> None:
        closes = write.label == "close"
        self.device.put(self.wiring.slip, closes, store=self.wiring.slip.stored)
        self._show_pulse(write.label)
        self._pulse.start(self.wiring.pulse_time)
        self._move("closed" if closes else "open", "command")

    def _move(self, position: str, cause: str) -> None:
        if self.device.label(self.wiring.status) != position:
            self.device.put(self.wiring.status, position)
            self.device.announce("breaker moved", position=position, by=cause)

    def _follow_trip(self) -> None:
        # Once unlatched, the breaker opens even if the trip drops out meanwhile.
        if self.device.label(self.wiring.status) == "open":
            self._opening.cancel()
        elif self.device.flag(self.wiring.trip) and not self._opening.running:
            self._opening.start(amount(self.device, self.wiring.operate_time))

    def _show_pulse(self, action: str) -> None:
        for flag, own in ((self.wiring.trip_pulse, "trip"), (self.wiring.close_pulse, "close")):
            if flag:
                self.device.put(flag, action == own)

    def _show_slip(self) -> None:
        closed_last = self.device.flag(self.wiring.slip)
        self.device.put(self.wiring.command, "close" if closed_last else "trip")
        if self.wiring.slip_flag:
            self.device.put(self.wiring.slip_flag, closed_last)
