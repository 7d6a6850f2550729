"""Flags and lamps that show whether conditions hold."""

from relaysim.behaviours import Behaviour, Driven, Flag, Wiring
from relaysim.behaviours._condition import Conditions, all_hold, watched


class Indicator(Wiring):
    flag: Driven
    when: Conditions
    inverted: Flag = False


class IndicatorsWiring(Wiring):
    show: tuple[Indicator, ...]


class Indicators(Behaviour[IndicatorsWiring]):
    def attach(self) -> None:
        for indicator in self.wiring.show:
            self.device.hooks.on_change(watched(indicator.when), self._show)

    def start(self) -> None:
        self._show()

    def _show(self) -> None:
        for indicator in self.wiring.show:
            self.device.put(indicator.flag, int(all_hold(self.device, indicator.when) != indicator.inverted))


BEHAVIOUR = Indicators
