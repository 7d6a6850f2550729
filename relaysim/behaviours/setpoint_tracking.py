"""Keeps a regulator's idle setpoint at the present operating point, so that a transfer causes no bump."""

from pydantic import Field

from relaysim.behaviours import Behaviour, Driven, DrivenPoint, PointRef, Wiring
from relaysim.behaviours._condition import Conditions, all_hold, watched
from relaysim.behaviours._setpoint import Setpoint


class Follower(Setpoint):
    follows: PointRef
    when: Conditions = ()


class SetpointTrackingWiring(Wiring):
    followers: tuple[Follower, ...] = Field(min_length=1)
    enabled: Conditions
    error: DrivenPoint | None = None
    null_balance: DrivenPoint | None = None
    null_level: PointRef | None = None
    unbalanced: Driven | None = None


class SetpointTracking(Behaviour[SetpointTrackingWiring]):
    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        hooks.on_change([*watched(wiring.enabled), *filter(None, [wiring.null_level])], self._update)
        for follower in wiring.followers:
            hooks.on_change([follower.point, follower.follows, *watched(follower.when)], self._update)

    def start(self) -> None:
        self._update()

    def _update(self) -> None:
        device, wiring = self.device, self.wiring
        idle = next((each for each in wiring.followers if all_hold(device, each.when)), wiring.followers[-1])
        measured = idle.position_of(device.number(idle.follows))
        if all_hold(device, wiring.enabled):
            device.put(idle.point, idle.value_at(idle.clamp(measured)))
        error = idle.position(device) - measured
        percent = 100 * error / (idle.limits[1] - idle.limits[0])
        level = device.number(wiring.null_level) if wiring.null_level else 0
        for target, value in (
            (wiring.error, error),
            (wiring.null_balance, percent),
            (wiring.unbalanced, abs(percent) > level),
        ):
            if target:
                device.put(target, float(value))


BEHAVIOUR = SetpointTracking
