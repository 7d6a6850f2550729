"""Automatic reclosing after a trip, shot by shot, until the breaker stays closed or the recloser locks out."""

import math
from typing import Annotated

from relaysim.behaviours import Behaviour, DrivenPoint, Number, Wiring
from relaysim.behaviours.point_kinds import (
    DrivenFlag,
    DrivenInteger,
    FlagRef,
    IntegerPoint,
    NumberPoint,
    UnsignedPoint,
    labelled,
)
from relaysim.behaviours.quantities import seconds
from relaysim.behaviours.relay.group_settings import every_copy, in_force
from relaysim.profile.point import Point, PointOrBit

_RUNNING = ("timing", "closing", "resetting")


class RecloserWiring(Wiring):
    """The keys of `recloser`."""

    enabled: FlagRef
    initiate: FlagRef
    closed: FlagRef
    wait: FlagRef | None = None
    drive_to_lockout: FlagRef | None = None
    group: IntegerPoint | None = None
    shots: tuple[NumberPoint, ...]
    reset_time: NumberPoint
    fail_time: NumberPoint
    maximum_time: NumberPoint
    block_steps: UnsignedPoint | None = None
    initiate_hold: Number = 0.2
    state: Annotated[DrivenPoint, labelled("off", "reset", *_RUNNING, "lockout")]
    shot: DrivenInteger | None = None
    close: DrivenFlag
    running: DrivenFlag | None = None
    lockout: DrivenFlag | None = None
    failed: DrivenFlag | None = None
    block_output: DrivenFlag | None = None


class Recloser(Behaviour[RecloserWiring]):
    """Goes from reset through timing, closing and resetting for each shot, and ends in reset or lockout."""

    def start(self) -> None:
        wiring = self.wiring
        self._state, self._shot, self._failed = "off", 0, False
        # The shot that is being timed. It counts once its close output has risen.
        self._coming = 0
        self._timer = self.device.timer(self._expire)
        self._whole_cycle = self.device.timer(self._overrun)
        # The time that the state has left while its timer is paused, and when it ends while the timer runs.
        self._left = self._due = 0.0
        # A trip drops out as the breaker opens, or just before, so the initiate input counts a little longer.
        self._initiated_until = -math.inf
        inputs = [wiring.enabled, wiring.initiate, wiring.closed, wiring.wait, wiring.drive_to_lockout, wiring.group]
        self.device.hooks.on_change([*filter(None, inputs), *every_copy(wiring.block_steps)], self._follow)
        self._follow()

    def _is_on(self, flag: PointOrBit | None) -> bool:
        return flag is not None and self.device.flag(flag)

    def _seconds(self, setting: Point) -> float:
        return seconds(self.device, in_force(self.device, setting, self.wiring.group))

    def _follow(self) -> None:
        wiring, now = self.wiring, self.device.clock.now()
        enabled, closed = self._is_on(wiring.enabled), self._is_on(wiring.closed)
        if not enabled and self._state == "off":
            return
        if self._is_on(wiring.initiate):
            self._initiated_until = math.inf
        else:
            self._initiated_until = min(self._initiated_until, now + wiring.initiate_hold)

        if not enabled:
            self._initiated_until = -math.inf
            self._enter("off")
        elif self._is_on(wiring.drive_to_lockout):
            self._lock_out("the lockout input")
        elif self._state == "off":
            self._enter("reset") if closed else self._lock_out("the breaker was open when it was switched on")
        elif self._state in ("timing", "closing") and closed:
            self._initiated_until = -math.inf
            self._enter("resetting", self._seconds(wiring.reset_time))
        elif self._state in ("reset", "resetting") and not closed and now <= self._initiated_until:
            self._next_shot()
        self._run_timer(closed)
        self._show(closed)

    def _next_shot(self) -> None:
        wiring = self.wiring
        delays = enumerate(map(self._seconds, wiring.shots), 1)
        self._coming, delay = next(((shot, delay) for shot, delay in delays if shot > self._shot and delay), (0, 0))
        if not self._coming:
            self._lock_out("no shot is left")
            return
        if self._state == "reset" and (longest := self._seconds(wiring.maximum_time)):
            self._whole_cycle.start(longest)
        self._enter("timing", delay)

    def _lock_out(self, cause: str) -> None:
        if self._state != "lockout":
            self.device.announce("recloser locked out", cause=cause)
            self._enter("lockout")

    def _enter(self, state: str, lasts: float = math.inf) -> None:
        self._state, self._left = state, lasts
        self._timer.cancel()
        if state not in _RUNNING:
            self._whole_cycle.cancel()
        if state in ("off", "reset"):
            self._shot, self._failed = 0, False

    def _run_timer(self, closed: bool) -> None:
        wiring, timer, now = self.wiring, self._timer, self.device.clock.now()
        if timer.running:
            self._left = self._due - now
        runs = not self._is_on(wiring.wait)
        if self._state in ("resetting", "lockout") and (not closed or self._is_on(wiring.drive_to_lockout)):
            # The breaker must stay closed for the whole reset time.
            runs, self._left = False, math.inf
        elif self._state in ("resetting", "lockout") and self._left == math.inf:
            self._left = self._seconds(wiring.reset_time)
        if not runs:
            timer.cancel()
        elif not timer.running and self._left < math.inf:
            self._due = now + self._left
            timer.start(self._left)

    def _expire(self) -> None:
        if self._state == "timing":
            self._shot = self._coming
            self.device.announce("reclosing", shot=self._shot)
            self._enter("closing", self._seconds(self.wiring.fail_time) or math.inf)
        elif self._state == "closing":
            self._failed = True
            self._lock_out("the breaker did not close")
        else:
            self.device.announce("recloser reset")
            self._enter("reset")
        self._follow()

    def _overrun(self) -> None:
        self._lock_out("the maximum time ran out")
        self._follow()

    def _show(self, closed: bool) -> None:
        device, wiring, state = self.device, self.wiring, self._state
        closes = state == "closing" and not self._is_on(wiring.wait)
        steps = int(device.raw(in_force(device, wiring.block_steps, wiring.group))) if wiring.block_steps else 0
        step = self._shot if state in _RUNNING else 0
        device.put(wiring.state, state)
        for target, value in (
            (wiring.shot, self._shot),
            (wiring.close, closes),
            (wiring.running, state in _RUNNING),
            (wiring.lockout, state == "lockout"),
            (wiring.failed, self._failed),
            (wiring.block_output, state != "off" and (closed or closes) and steps >> step & 1),
        ):
            if target:
                device.put(target, int(value))
