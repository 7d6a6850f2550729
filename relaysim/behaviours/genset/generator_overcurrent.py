"""A genset controller's 51 elements: the highest phase current, timed along an inverse curve."""

from functools import cached_property
from typing import Annotated

from pydantic import Field

from relaysim.behaviours.base import Behaviour, PointRef, Wiring
from relaysim.behaviours.conditions import ALWAYS, NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, NumberPoint, Positive
from relaysim.behaviours.quantities import Quantity, amount, points_among, ratio
from relaysim.behaviours.relay.curves import Curve, CurveConstants, Disc
from relaysim.files.fields import Text
from relaysim.profile.point import PointOrBit

_MOST_MULTIPLE = 40


class Settings(Wiring):
    """One set of an element's settings, and when it applies."""

    when: When = ALWAYS
    pickup: Quantity
    dial: Quantity
    curve: PointRef
    integrating: When = NEVER


class GeneratorOvercurrentWiring(Wiring):
    """The currents, the curves, and each element's sets of settings by the flag that it raises."""

    currents: Annotated[tuple[NumberPoint, ...], Field(min_length=1)]
    times: Quantity = 1
    over: Quantity = 1
    highest_dial: Positive = 9.9
    curves: dict[Text, CurveConstants]
    elements: dict[DrivenFlag, tuple[Settings, ...]]

    def model_post_init(self, _: object) -> None:
        for curve in (settings.curve for sets in self.elements.values() for settings in sets):
            if not curve.values or curve.spans or not {*curve.values.values()} <= self.curves.keys():
                raise ValueError(f"{curve.name} may name a curve that is not in `curves`; match its `values` to them")

    @cached_property
    def depends_on(self) -> list[PointOrBit]:
        constants = (constant for curve in self.curves.values() for constant in curve)
        found: list[PointOrBit] = [*self.currents, *points_among(self.times, self.over, *constants)]
        for each in (settings for sets in self.elements.values() for settings in sets):
            found += [*points_among(each.pickup, each.dial, each.curve), *each.when.targets, *each.integrating.targets]
        return found


class GeneratorOvercurrent(Behaviour[GeneratorOvercurrentWiring]):
    """Raises an element's flag once it has timed out, for as long as the current stays above its pickup."""

    def attach(self) -> None:
        # An element gets its timer at its first pickup.
        self._discs: dict[PointOrBit, Disc] = {}
        self.device.hooks.on_change(self.wiring.depends_on, self._judge)

    def start(self) -> None:
        self._judge()

    def _judge(self) -> None:
        device = self.device
        for flag, sets in self.wiring.elements.items():
            settings = next((each for each in sets if each.when.holds(device)), None)
            multiple = self._multiple(settings) if settings else 0.0
            if multiple > 1 and flag not in self._discs:
                self._discs[flag] = Disc(device, self._judge)
            if disc := self._discs.get(flag):
                self._turn(disc, settings, multiple)
                tripped = multiple > 1 and disc.arrived
                if tripped != device.flag(flag):
                    device.announce("alarm raised" if tripped else "alarm cleared", alarm=flag.name)
                device.put(flag, int(tripped))

    def _multiple(self, settings: Settings) -> float:
        device, wiring = self.device, self.wiring
        pickup = ratio(device, amount(device, settings.pickup) * amount(device, wiring.times), wiring.over)
        highest = max(amount(device, current) for current in wiring.currents)
        return min(max(ratio(device, highest, pickup), 0), _MOST_MULTIPLE)

    def _turn(self, disc: Disc, settings: Settings | None, multiple: float) -> None:
        device = self.device
        constants = self.wiring.curves.get(device.label(settings.curve)) if settings else None
        if not (settings and constants):
            disc.reset(0)
            return
        curve, dial = Curve(*(amount(device, constant) for constant in constants)), amount(device, settings.dial)
        # Only a fixed time has a long dial. One that is left over from it must not stretch an inverse curve.
        if curve.a:
            dial = min(dial, self.wiring.highest_dial)
        if multiple > 1:
            disc.advance(curve.trip_time(dial, multiple))
        elif not settings.integrating.holds(device):
            disc.reset(0)
        else:
            disc.reset(curve.reset_time(dial, multiple) if multiple < 1 else float("inf"))
