"""A general-purpose logic timer with two delays, such as a 62 element or the filter of a contact input."""

from typing import Annotated

from relaysim.behaviours import Behaviour, PointRef, Wiring
from relaysim.behaviours.point_kinds import DrivenFlag, FlagRef, IntegerPoint, NumberPoint, labelled
from relaysim.behaviours.quantities import seconds
from relaysim.behaviours.relay.group_settings import in_force

# A quarter cycle. A timer that starts itself through the logic must not spin.
_SHORTEST_SECONDS = 0.004
_ONE_SHOTS = ("one_shot_non_retriggerable", "one_shot_retriggerable")
_MODES = ("pickup_dropout", *_ONE_SHOTS, "oscillator", "integrating", "latch")


class TimerWiring(Wiring):
    """The keys of `logic_timer`."""

    initiate: FlagRef
    output: DrivenFlag
    delays: tuple[NumberPoint, NumberPoint]
    mode: Annotated[PointRef, labelled("pickup_dropout")] | None = None
    block: FlagRef | None = None
    group: IntegerPoint | None = None


class LogicTimer(Behaviour[TimerWiring]):
    """Turns its output on after the first delay and off after the second, in the way that its mode says."""

    def start(self) -> None:
        wiring = self.wiring
        self._timer = self.device.timer(self._expire)
        self._mode = ""
        self._initiated = self._on = False
        # In the integrating mode: how far it has come, from 0 to 1, its speed, and when that was so.
        self._level = self._speed = self._since = 0.0
        self.device.hooks.on_change(filter(None, [wiring.initiate, wiring.block, wiring.mode]), self._follow)
        self._follow()

    def _delay(self, index: int) -> float:
        setting = in_force(self.device, self.wiring.delays[index], self.wiring.group)
        return max(seconds(self.device, setting), _SHORTEST_SECONDS)

    def _follow(self) -> None:
        device, wiring = self.device, self.wiring
        mode = device.label(wiring.mode) if wiring.mode else "pickup_dropout"
        if mode not in _MODES or (wiring.block and device.flag(wiring.block)):
            mode = ""
        if mode != self._mode:
            self._mode, self._initiated, self._level, self._speed = mode, False, 0, 0
            self._timer.cancel()
            self._show(False)
        if mode and device.flag(wiring.initiate) != self._initiated:
            self._initiated = not self._initiated
            self._initiate_changed()

    def _initiate_changed(self) -> None:
        mode, initiated, timer = self._mode, self._initiated, self._timer
        if mode == "integrating":
            now = self.device.clock.now()
            self._level = min(max(self._level + self._speed * (now - self._since), 0), 1)
            self._speed, self._since = 1 / self._delay(0) if initiated else -1 / self._delay(1), now
            timer.start((initiated - self._level) / self._speed)
        elif mode == "pickup_dropout":
            timer.start(self._delay(self._on)) if initiated != self._on else timer.cancel()
        elif mode == "oscillator":
            self._show(False)
            timer.start(self._delay(0)) if initiated else timer.cancel()
        elif initiated and (mode == "one_shot_retriggerable" or not (timer.running or self._on)):
            self._show(False)
            timer.start(self._delay(0))

    def _expire(self) -> None:
        self._show(self._initiated if self._mode == "integrating" else not self._on)
        if self._mode == "oscillator" or (self._on and self._mode in _ONE_SHOTS):
            self._timer.start(self._delay(self._on))

    def _show(self, on: bool) -> None:
        self._on = on
        self.device.put(self.wiring.output, on)
