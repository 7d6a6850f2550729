"""Keeps a regulator's idle setpoint at the present operating point, so that a transfer causes no bump."""

from pydantic import Field

from relaysim.behaviours import Behaviour, Wiring
from relaysim.behaviours.conditions import ALWAYS, When
from relaysim.behaviours.exciter.setpoint import Setpoint
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, NumberPoint


class Follower(Setpoint):
    """A setpoint, and the measurement that it follows while it is idle."""

    follows: NumberPoint
    when: When = ALWAYS


class SetpointTrackingWiring(Wiring):
    """The setpoints that can track, and the points that show how far off the idle one is."""

    followers: tuple[Follower, ...] = Field(min_length=1)
    enabled: When
    error: DrivenQuantity | None = None
    null_balance: DrivenQuantity | None = None
    null_level: NumberPoint | None = None
    unbalanced: DrivenFlag | None = None


class SetpointTracking(Behaviour[SetpointTrackingWiring]):
    """Moves the idle setpoint to its measurement, and shows the difference between them."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        hooks.on_change([*wiring.enabled.targets, *filter(None, [wiring.null_level])], self._update)
        for follower in wiring.followers:
            hooks.on_change([follower.point, follower.follows, *follower.when.targets], self._update)

    def start(self) -> None:
        self._update()

    def _update(self) -> None:
        device, wiring = self.device, self.wiring
        idle = next((each for each in wiring.followers if each.when.holds(device)), wiring.followers[-1])
        measured = idle.position_of(device.number(idle.follows))
        if wiring.enabled.holds(device):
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
