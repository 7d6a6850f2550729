"""Breaker failure protection: a trip that has not stopped the current in time."""

from relaysim.behaviours import Behaviour, Wiring
from relaysim.behaviours.point_kinds import DrivenFlag, FlagRef, NumberPoint
from relaysim.behaviours.quantities import amount, seconds


class BreakerFailureWiring(Wiring):
    """The keys of `breaker_failure`."""

    enabled: FlagRef
    initiate: FlagRef
    block: FlagRef | None = None
    currents: tuple[NumberPoint, ...]
    delay: NumberPoint
    picked_up: DrivenFlag
    tripped: tuple[DrivenFlag, ...]
    alarm: DrivenFlag | None = None


class BreakerFailure(Behaviour[BreakerFailureWiring]):
    """Picks up while it is initiated and current flows, and trips when that has lasted for its delay."""

    def start(self) -> None:
        wiring = self.wiring
        self._timer = self.device.timer(self._trip)
        self._picked_up = False
        inputs = [wiring.enabled, wiring.initiate, wiring.block, *wiring.currents]
        self.device.hooks.on_change(filter(None, inputs), self._judge)
        self._judge()

    def _judge(self) -> None:
        device, wiring = self.device, self.wiring
        picked_up = (
            device.flag(wiring.enabled)
            and device.flag(wiring.initiate)
            and not (wiring.block and device.flag(wiring.block))
            and any(amount(device, current) for current in wiring.currents)
        )
        if picked_up == self._picked_up:
            return
        self._picked_up = picked_up
        device.put(wiring.picked_up, picked_up)
        self._timer.start(seconds(device, wiring.delay)) if picked_up else self._timer.cancel()
        for flag in wiring.tripped:
            device.put(flag, False)

    def _trip(self) -> None:
        self.device.announce("breaker failure")
        for flag in filter(None, [*self.wiring.tripped, self.wiring.alarm]):
            self.device.put(flag, True)
