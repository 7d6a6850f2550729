"""A breaker or virtual switch with an open command, a close command and a position."""

from relaysim.behaviours.base import Behaviour, PointRef, Wiring
from relaysim.behaviours.conditions import ALWAYS, When
from relaysim.behaviours.point_kinds import DrivenFlag
from relaysim.behaviours.quantities import Quantity, seconds
from relaysim.device.hooks import Write


class CommandedSwitchWiring(Wiring):
    """A switch's position, its two commands, and the conditions for closing it."""

    closed: DrivenFlag
    open_command: PointRef
    close_command: PointRef
    close_time: Quantity = 0
    allowed: When = ALWAYS
    ready: When = ALWAYS


class CommandedSwitch(Behaviour[CommandedSwitchWiring]):
    """Opens and closes on command."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._waiting = False
        self._closing = self.device.timer(self._close)
        hooks.on_write([wiring.open_command, wiring.close_command], self._obey)
        hooks.on_change([*wiring.allowed.targets, *wiring.ready.targets], self._react)

    def start(self) -> None:
        self._react()

    def _obey(self, write: Write) -> None:
        if not write.raw:
            return
        if write.point is self.wiring.open_command:
            self._open()
        elif not self.wiring.allowed.holds(self.device):
            self.device.announce("close command ignored, as closing is not allowed now", point=write.point.name)
        elif not self._closing.running:
            self._waiting = True
            self._react()

    def _react(self) -> None:
        if not self.wiring.allowed.holds(self.device):
            self._open()
        elif self._waiting and self.wiring.ready.holds(self.device):
            self._waiting = False
            if delay := seconds(self.device, self.wiring.close_time):
                self._closing.start(delay)
            else:
                self._close()

    def _open(self) -> None:
        self._waiting = False
        self._closing.cancel()
        self.device.put(self.wiring.closed, 0)

    def _close(self) -> None:
        self.device.put(self.wiring.closed, 1)
