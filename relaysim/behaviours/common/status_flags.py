"""Status bits, lamps and relays that show a condition on other points."""

from collections.abc import Callable
from functools import cached_property, partial
from types import MethodType

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import Condition, When
from relaysim.behaviours.point_kinds import DrivenFlag
from relaysim.behaviours.starting import needed_at_start
from relaysim.device.device import Device
from relaysim.profile.point import PointOrBit


def _show(target: PointOrBit, condition: Condition, device: Device) -> None:
    device.put(target, int(condition.holds(device)))


class StatusFlagsWiring(Wiring):
    """Each flag, and the condition that it shows."""

    show: dict[DrivenFlag, When]

    @cached_property
    def actions(self) -> list[tuple[Condition, Callable[[Device], None]]]:
        return [(condition, partial(_show, target, condition)) for target, condition in self.show.items()]


class StatusFlags(Behaviour[StatusFlagsWiring]):
    """Keeps each flag equal to its condition."""

    def attach(self) -> None:
        for condition, action in self.wiring.actions:
            # A bound method takes a quarter of a partial's memory, which counts on a bench of thousands of devices.
            self.device.hooks.on_change(condition.targets, MethodType(action, self.device))
        self._starting = needed_at_start(self.wiring, self.device, self.wiring.actions, lambda item, on: item[1](on))

    def start(self) -> None:
        for _, action in self._starting:
            action(self.device)
