"""A switch that a master latches on or off, or pulses."""

from typing import Annotated

from relaysim.behaviours import Behaviour, Number, PointRef, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenFlag, FlagRef, labelled
from relaysim.profile.point import point_of


class SwitchWiring(Wiring):
    """The keys of `virtual_switch`."""

    command: Annotated[PointRef, labelled("pulse", "latch_0", "latch_1")]
    latch: FlagRef
    status: DrivenFlag
    pulse_time: Number = 0.2


class VirtualSwitch(Behaviour[SwitchWiring]):
    """Shows the latched state of a switch, inverted while a pulse lasts."""

    def attach(self) -> None:
        self._pulse = self.device.timer(self._show)
        self.device.hooks.on_write(self.wiring.command, self._command)
        self.device.hooks.on_change(self.wiring.latch, self._show)

    def start(self) -> None:
        self._show()

    def _command(self, write: Write) -> None:
        if write.label == "pulse":
            self._pulse.start(self.wiring.pulse_time)
        else:
            self._pulse.cancel()
            self.device.put(self.wiring.latch, write.label == "latch_1", store=point_of(self.wiring.latch).stored)
        self._show()

    def _show(self) -> None:
        latched = self.device.flag(self.wiring.latch)
        self.device.put(self.wiring.command, "latch_1" if latched else "latch_0")
        self.device.put(self.wiring.status, latched != self._pulse.running)
