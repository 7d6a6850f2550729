"""Status bits, lamps and relays that show a condition on other points."""

from functools import partial

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.conditions import Condition, When
from relaysim.behaviours.point_kinds import DrivenFlag
from relaysim.profile.point import PointOrBit


class StatusFlagsWiring(Wiring):
    show: dict[DrivenFlag, When]


class StatusFlags(Behaviour[StatusFlagsWiring]):
    def attach(self) -> None:
        for target, condition in self.wiring.show.items():
            self.device.hooks.on_change(condition.targets, partial(self._show, target, condition))

    def start(self) -> None:
        for target, condition in self.wiring.show.items():
            self._show(target, condition)

    def _show(self, target: PointOrBit, condition: Condition) -> None:
        self.device.put(target, int(condition.holds(self.device)))
