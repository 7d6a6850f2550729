"""One running device's connection to the plant."""

from collections.abc import Callable, Iterable

from relaysim.behaviours.common.plant_points import unit_factor
from relaysim.behaviours.quantities import amount
from relaysim.device.device import Device
from relaysim.device.forcing import set_raw
from relaysim.errors import RelaysimError
from relaysim.plant.events import EventWatch, Report
from relaysim.plant.roles import Role
from relaysim.plant.solution import Reading
from relaysim.profile.formats import Raw
from relaysim.profile.point import Point, PointOrBit, point_of


class Connection:
    """Gives a device its readings, and tells the plant what the device does. It lives as long as the device."""

    def __init__(self, device: Device, role: Role) -> None:
        self.device = device
        self.wiring = wiring = role.wiring
        self.driven = role.driven
        # The points that `relaysim set` has taken from the plant, until they are released.
        self.paused: set[Point] = set()
        # The plant that is running fills these in.
        self.report: Report = lambda kind, text: None
        self.changed: Callable[[], None] = lambda: None
        self.released: Callable[[], None] = lambda: None
        self._meters = [
            (quantity, point, unit_factor("meters", quantity, point))
            for quantity, points in wiring.meters.items()
            for point in points
        ]
        self._shown: dict[Point, float] = {}
        EventWatch(device, wiring, lambda kind, text: self.report(kind, text))
        followed: list[PointOrBit] = [*wiring.gives.values(), *filter(None, [wiring.utility_failed])]
        for breaker in filter(None, (wiring.breaker, wiring.mains_breaker)):
            followed += breaker.closed.targets
        device.hooks.on_change(followed, lambda: self.changed())

    def gives(self, quantity: str) -> float:
        point = self.wiring.gives[quantity]
        return amount(self.device, point) / unit_factor("gives", quantity, point)

    def show(self, reading: Reading) -> None:
        """Set the points whose values have changed, at one instant. The plant's own values are never stored."""
        device = self.device
        values = {point: reading[name] * factor for name, point, factor in self._meters if point not in self.paused}
        changes = {point: value for point, value in values.items() if value != self._shown.get(point)}
        self._shown = values
        if not changes:
            return
        inputs: dict[PointOrBit, Raw] = {}
        with device.batch(store=False):
            for point, value in changes.items():
                if point in device.hooks.inputs:
                    inputs[point] = device.resolve(point).to_raw(value)
                else:
                    device.put(point, value)
            try:
                set_raw(device, inputs)
            except RelaysimError as error:
                device.announce("a value from the plant was refused", reason=str(error))

    def pause(self, targets: Iterable[PointOrBit]) -> None:
        self.paused |= self.driven.intersection(map(point_of, targets))

    def resume(self, targets: Iterable[PointOrBit] | None) -> list[Point]:
        """Hand these points, or all, back to the plant. Returns those that were paused."""
        resumed = set(self.paused) if targets is None else self.paused.intersection(map(point_of, targets))
        if resumed:
            self.paused -= resumed
            self._shown = {}
            self.released()
        return sorted(resumed, key=lambda point: point.name)
