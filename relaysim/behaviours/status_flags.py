"""Status bits, lamps and relays that show a condition on other points."""

from functools import partial

from relaysim.behaviours._logic import Condition, When
from relaysim.behaviours._point_kinds import DrivenFlag
from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.profile.point import Target


class StatusFlagsWiring(Wiring):
    show: dict[DrivenFlag, When]


class StatusFlags(Behaviour[StatusFlagsWiring]):
    def attach(self) -> None:
        for target, condition in self.wiring.show.items():
            self.device.hooks.on_change(condition.targets, partial(self._show, target, condition))

    def start(self) -> None:
        for target, condition in self.wiring.show.items():
            self._show(target, condition)

    def _show(self, target: Target, condition: Condition) -> None:
        self.device.put(target, int(condition.holds(self.device)))


BEHAVIOUR = StatusFlags
