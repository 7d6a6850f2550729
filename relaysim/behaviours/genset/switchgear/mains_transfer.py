"""Moves the load to the generator when the mains fail, and back when they return."""

from typing import Annotated

from relaysim.behaviours.base import Behaviour, DrivenPoint, Wiring
from relaysim.behaviours.conditions import NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, labelled
from relaysim.behaviours.quantities import Quantity, seconds

_STATES = ("disabled", "on_mains", "transfer_timer", "to_generator", "on_generator", "return_timer", "to_mains")


class MainsTransferWiring(Wiring):
    """What the transfer watches, its four times, and the point that shows its state."""

    state: Annotated[DrivenPoint, labelled(*_STATES)]
    enabled: When
    shutdown: When = NEVER
    mains_stable: When
    mains_closed: When
    generator_closed: When
    transfer_delay: Quantity = 0
    return_delay: Quantity = 0
    max_transfer_time: Quantity = 30
    max_return_time: Quantity = 30
    transfer_failed: DrivenFlag | None = None
    return_failed: DrivenFlag | None = None


class MainsTransfer(Behaviour[MainsTransferWiring]):
    """The sequence alone. The profile wires the engine's start and both breakers to its state."""

    def attach(self) -> None:
        wiring = self.wiring
        self._state = "disabled"
        self._started = False
        self._timer = self.device.timer(self._time_out)
        conditions = (
            wiring.enabled,
            wiring.shutdown,
            wiring.mains_stable,
            wiring.mains_closed,
            wiring.generator_closed,
        )
        self.device.hooks.on_change([target for each in conditions for target in each.targets], self._react)

    def start(self) -> None:
        self._started = True
        self.device.put(self.wiring.state, self._state)
        self._react()

    def _react(self) -> None:
        # Bounded, as a condition may be wired to the state itself.
        for _ in _STATES if self._started else ():
            if (state := self._next_state()) == self._state:
                break
            self._enter(state)

    def _next_state(self) -> str:
        device, wiring, state = self.device, self.wiring, self._state
        if not wiring.enabled.holds(device):
            self._timer.cancel()
            return "disabled"
        if wiring.shutdown.holds(device):
            return "disabled"
        mains, generator = wiring.mains_closed.holds(device), wiring.generator_closed.holds(device)
        if not wiring.mains_stable.holds(device):
            if generator and not mains:
                return "on_generator"
            if state in ("disabled", "on_mains"):
                return "transfer_timer"
            # A breaker that a master has opened on the generator is left open.
            return "to_generator" if state in ("return_timer", "to_mains") else state
        if state == "to_mains":
            return "on_mains" if mains and not generator else state
        if state in ("on_generator", "return_timer") or (state == "to_generator" and not mains):
            return "to_mains" if mains and not generator else "return_timer"
        return "on_mains" if mains or state == "on_mains" else "to_mains"

    def _time_out(self) -> None:
        device, wiring, state = self.device, self.wiring, self._state
        if state in ("transfer_timer", "return_timer"):
            self._enter("to_generator" if state == "transfer_timer" else "to_mains")
            self._react()
        elif flag := wiring.return_failed if state == "to_mains" else wiring.transfer_failed:
            device.put(flag, 1)
            device.announce("alarm raised", alarm=flag.name)

    def _enter(self, state: str) -> None:
        device, wiring = self.device, self.wiring
        durations = {
            "transfer_timer": wiring.transfer_delay,
            "to_generator": wiring.max_transfer_time,
            "return_timer": wiring.return_delay,
            "to_mains": wiring.max_return_time,
        }
        if state in durations:
            self._timer.start(seconds(device, durations[state]))
        # A transfer that a shutdown has cut short still runs out of time.
        elif (self._state, state) != ("to_generator", "disabled"):
            self._timer.cancel()
        self._state = state
        device.put(wiring.state, state)
        device.announce("transfer state changed", state=state)
