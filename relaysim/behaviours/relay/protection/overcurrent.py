"""Definite-time and inverse-time overcurrent elements, each with a comparator and a timer for every current."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from relaysim.behaviours import Behaviour, Number, PointRef, Text, Wiring
from relaysim.behaviours.point_kinds import DrivenFlag, FlagRef, IntegerPoint, NumberPoint
from relaysim.behaviours.quantities import amount, points_among
from relaysim.behaviours.relay.curves import Curve, CurveConstants, Disc
from relaysim.behaviours.relay.group_settings import every_copy, in_force
from relaysim.profile.point import Point, PointOrBit


class Element(Wiring):
    """One overcurrent element: its currents, its settings and the flags that it drives."""

    currents: tuple[NumberPoint, ...]
    ratio: NumberPoint | None = None
    pickup: NumberPoint
    delay_ms: NumberPoint | None = None
    dial: NumberPoint | None = None
    curve: PointRef | None = None
    dropout: Annotated[Number, Field(gt=0, le=1)] = 0.95
    picked_up: DrivenFlag
    tripped: DrivenFlag
    targets: tuple[DrivenFlag, ...]
    block: FlagRef | None = None

    def model_post_init(self, _: object) -> None:
        if bool(self.dial) != bool(self.curve) or bool(self.delay_ms) == bool(self.curve):
            raise ValueError("give either `delay_ms`, or `dial` and `curve`")
        if len(self.targets) != len(self.currents):
            raise ValueError("give one of `targets` for each of `currents`")


class OvercurrentWiring(Wiring):
    """The keys of `overcurrent`."""

    elements: dict[Text, Element]
    picked_up: DrivenFlag | None = None
    group: IntegerPoint | None = None
    curves: dict[Text, CurveConstants] = Field(default_factory=dict)
    reset_suffix: Text = "R"
    max_multiple: Annotated[Number, Field(ge=1, le=1e6)] = 40

    def model_post_init(self, _: object) -> None:
        for curve in (element.curve for element in self.elements.values() if element.curve):
            codes = map(str, curve.values)
            if not curve.values or any(self.curve_name(code) not in self.curves for code in codes):
                raise ValueError(f"{curve.name} may name a curve that is not in `curves`; match its `values` to them")

    def curve_name(self, code: str) -> str:
        return code if code in self.curves else code.removesuffix(self.reset_suffix)


@dataclass(slots=True)
class _Channel:
    """The comparator and timer of one element for one current."""

    current: Point
    disc: Disc
    picked_up: bool = False

    @property
    def tripped(self) -> bool:
        return self.picked_up and self.disc.arrived


class Overcurrent(Behaviour[OvercurrentWiring]):
    """Compares the currents with the active group's pickups, and times each element to its trip."""

    def attach(self) -> None:
        self._channels = {
            name: [_Channel(current, Disc(self.device, self._show)) for current in element.currents]
            for name, element in self.wiring.elements.items()
        }
        self._shown: dict[str, list[tuple[bool, bool]]] = {}

    def start(self) -> None:
        # Not sooner: a starting value that a stored one replaces must not trip.
        self.device.hooks.on_change(self._watched(), self._judge)
        self._judge()

    def _watched(self) -> list[PointOrBit]:
        wiring = self.wiring
        points: list[Point | None] = [wiring.group]
        for element in wiring.elements.values():
            points += [*element.currents, element.ratio, element.pickup, element.delay_ms, element.dial, element.curve]
        points += points_among(*(constant for curve in wiring.curves.values() for constant in curve))
        return [*every_copy(*points), *(element.block for element in wiring.elements.values() if element.block)]

    def _active(self, point: Point) -> Point:
        return in_force(self.device, point, self.wiring.group)

    def _setting(self, point: Point | float) -> float:
        return amount(self.device, self._active(point) if isinstance(point, Point) else point)

    def _judge(self) -> None:
        for name, element in self.wiring.elements.items():
            if pickup := self._setting(element.pickup):
                pickup *= self._setting(element.ratio or 1)
            if pickup and element.block and self.device.flag(element.block):
                pickup = 0
            for channel in self._channels[name]:
                # Rounded, so that a current of exactly pickup x ratio picks up.
                multiple = round(abs(amount(self.device, channel.current)) / pickup, 6) if pickup > 0 else 0
                channel.picked_up = multiple >= (element.dropout if channel.picked_up else 1)
                if channel.disc.at_rest and not channel.picked_up:
                    continue
                if pickup > 0:
                    self._time(element, channel, multiple)
                else:
                    channel.disc.reset(0)
        self._show()

    def _time(self, element: Element, channel: _Channel, multiple: float) -> None:
        if element.curve and element.dial:
            code, dial = str(self.device.raw(self._active(element.curve))), self._setting(element.dial)
            constants = self.wiring.curves.get(self.wiring.curve_name(code))
            if constants is None:
                # A range or a state can give the setting a code that names no curve.
                channel.disc.reset(0)
                return
            curve = Curve(*map(self._setting, constants))
            if channel.picked_up:
                channel.disc.advance(curve.trip_time(dial, min(max(multiple, 1), self.wiring.max_multiple)))
            else:
                channel.disc.reset(0 if code in self.wiring.curves else curve.reset_time(dial, multiple))
        elif channel.picked_up:
            channel.disc.advance(self._setting(element.delay_ms or 0) / 1000)
        else:
            channel.disc.reset(0)

    def _show(self) -> None:
        device = self.device
        for name, channels in self._channels.items():
            element, state = self.wiring.elements[name], [(each.picked_up, each.tripped) for each in channels]
            if state == self._shown.get(name):
                continue
            tripped = any(channel.tripped for channel in channels)
            if tripped and not any(was_tripped for _, was_tripped in self._shown.get(name, ())):
                device.announce("overcurrent trip", element=name)
            self._shown[name] = state
            device.put(element.picked_up, any(channel.picked_up for channel in channels))
            device.put(element.tripped, tripped)
            for target, channel in zip(element.targets, channels, strict=True):
                device.put(target, channel.tripped)
        if self.wiring.picked_up:
            device.put(self.wiring.picked_up, any(picked for state in self._shown.values() for picked, _ in state))
