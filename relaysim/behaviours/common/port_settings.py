"""Registers that show and change the device's own address and line settings."""

from collections.abc import Callable
from typing import Annotated

from relaysim.behaviours import Behaviour, PointRef, Wiring
from relaysim.behaviours.point_kinds import IntegerPoint, QuantityPoint, labelled
from relaysim.profile.limits import nearest_allowed
from relaysim.profile.point import Point, Value

_POSSIBLE: dict[str, Callable[[Value], bool]] = {
    "parity": lambda label: label in ("none", "even", "odd"),
    "stop_bits": lambda count: count in (1, 2),
    "response_delay_ms": lambda delay: 0 <= float(delay) <= 60000,
}


class PortWiring(Wiring):
    """The keys of `port_settings`."""

    unit: IntegerPoint | None = None
    parity: Annotated[PointRef, labelled("none", "even", "odd")] | None = None
    stop_bits: IntegerPoint | None = None
    response_delay_ms: QuantityPoint | None = None


class OwnPortSettings(Behaviour[PortWiring]):
    """Keeps the registers and the device's real line settings in step, whichever of them changes."""

    def attach(self) -> None:
        # The wiring's keys are the names of the line's fields.
        self._points: dict[str, Point] = {field: point for field, point in self.wiring if point}
        # Each field's value on the line and in its register when the two were last brought together.
        self._agreed: dict[str, tuple[Value, Value]] = {}
        self._show_line()
        self.device.hooks.on_line_change(self._show_line)
        self.device.hooks.on_change(self._points.values(), self._change_line)

    def _setting(self, field: str) -> Value:
        point = self._points[field]
        return self.device.label(point) if field == "parity" else self.device.get(point)

    def _show_line(self) -> None:
        for field, point in self._points.items():
            actual = getattr(self.device.line, field)
            if field not in self._agreed or self._agreed[field][0] != actual:
                # A bench may run the line outside the register's range, and the register must take what it reads.
                shown = actual if isinstance(actual, str) else point.to_value(nearest_allowed(point, actual))
                self.device.put(point, shown)
                self._agreed[field] = (actual, self._setting(field))

    def _change_line(self) -> None:
        lowest, highest = self.device.profile.rules.units
        changes = {}
        for field, (actual, shown) in self._agreed.items():
            setting = self._setting(field)
            if setting == shown:
                continue
            if field == "unit" and not lowest <= int(setting) <= highest:
                self.device.announce("the new address is no usable unit id", address=setting, still_unit=actual)
            elif field in _POSSIBLE and not _POSSIBLE[field](setting):
                self.device.announce("the line cannot take the new setting", setting=field, value=setting, still=actual)
            else:
                changes[field] = actual = setting
            self._agreed[field] = (actual, setting)
        self.device.change_line(**changes)
