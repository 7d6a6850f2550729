"""A circuit breaker, worked by a control switch and tripped by protection."""

from typing import Annotated

from relaysim.behaviours import Behaviour, Number, PointRef, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenFlag, FlagRef, NumberPoint, labelled
from relaysim.behaviours.quantities import amount


class BreakerWiring(Wiring):
    """The keys of `breaker`."""

    status: Annotated[PointRef, labelled("open", "closed")]
    command: Annotated[PointRef, labelled("trip", "close")]
    slip: NumberPoint
    trip: FlagRef
    operate_time: NumberPoint
    trip_pulse: DrivenFlag | None = None
    close_pulse: DrivenFlag | None = None
    slip_flag: DrivenFlag | None = None
    pulse_time: Number = 0.2
    close: FlagRef | None = None
    close_time: NumberPoint | None = None
    stuck: FlagRef | None = None
    closed_flag: DrivenFlag | None = None


class Breaker(Behaviour[BreakerWiring]):
    """Moves the breaker at a command, a trip or a close output, unless it is stuck."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._pulse = self.device.timer(lambda: self._show_pulse(""))
        self._opening = self.device.timer(lambda: self._move("open", "protection"))
        self._closing = self.device.timer(lambda: self._move("closed", "close output"))
        self._close_was_on = False
        hooks.on_write(wiring.command, self._command)
        hooks.on_change(wiring.slip, self._show_slip)
        hooks.on_change(filter(None, [wiring.trip, wiring.close, wiring.stuck, wiring.status]), self._follow_coils)

    def start(self) -> None:
        self._show_slip()
        self._follow_coils()

    def _command(self, write: Write) -> None:
        closes = write.label == "close"
        self.device.put(self.wiring.slip, closes, store=self.wiring.slip.stored)
        self._show_pulse(write.label)
        self._pulse.start(self.wiring.pulse_time)
        self._closing.cancel()
        self._move("closed" if closes else "open", "command")

    def _is_stuck(self) -> bool:
        return self.wiring.stuck is not None and self.device.flag(self.wiring.stuck)

    def _move(self, position: str, cause: str) -> None:
        if self.device.label(self.wiring.status) == position:
            return
        if self._is_stuck():
            self.device.announce("the breaker is stuck and did not move", by=cause)
        else:
            self.device.put(self.wiring.status, position)
            self.device.announce("breaker moved", position=position, by=cause)

    def _follow_coils(self) -> None:
        device, wiring = self.device, self.wiring
        is_open, trips = device.label(wiring.status) == "open", device.flag(wiring.trip)
        closes = wiring.close is not None and device.flag(wiring.close) and not self._is_stuck()
        # Once unlatched, the breaker opens even if the trip drops out meanwhile.
        (self._opening if is_open else self._closing).cancel()
        if trips and not is_open and not self._opening.running:
            self._opening.start(amount(device, wiring.operate_time))
        # A close output that stays on closes the breaker only once, as an anti-pump relay sees to.
        if closes and not self._close_was_on and is_open and not trips:
            self._closing.start(amount(device, wiring.close_time or 0))
        self._close_was_on = closes
        if wiring.closed_flag:
            device.put(wiring.closed_flag, not is_open)

    def _show_pulse(self, action: str) -> None:
        for flag, own in ((self.wiring.trip_pulse, "trip"), (self.wiring.close_pulse, "close")):
            if flag:
                self.device.put(flag, action == own)

    def _show_slip(self) -> None:
        closed_last = self.device.flag(self.wiring.slip)
        self.device.put(self.wiring.command, "close" if closed_last else "trip")
        if self.wiring.slip_flag:
            self.device.put(self.wiring.slip_flag, closed_last)
