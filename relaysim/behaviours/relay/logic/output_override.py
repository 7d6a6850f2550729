"""Output contacts that follow the logic until a master latches or pulses them."""

from functools import partial
from typing import Annotated

from relaysim.behaviours import Behaviour, Code, Number, PointRef, Refusal, Wiring, Write
from relaysim.behaviours.flag_words import unheld
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenUnsigned, NumberPoint, UnsignedPoint, labelled
from relaysim.profile.point import Point

_OVERRIDES = ("pulse", "latch_0", "latch_1")
_Command = Annotated[PointRef, labelled(*_OVERRIDES, "logic", "enable_override", "disable_override")]


class OutputWiring(Wiring):
    """The keys of `output_override`. Output n is bit n of each bit map."""

    commands: tuple[_Command, ...]
    command_all: _Command
    enabled: NumberPoint
    logic: UnsignedPoint
    latched_low: UnsignedPoint
    latched_high: UnsignedPoint
    pulsed_low: DrivenUnsigned
    pulsed_high: DrivenUnsigned
    contacts: DrivenUnsigned
    alarm: DrivenFlag | None = None
    pulse_time: Number = 0.2


class OutputOverride(Behaviour[OutputWiring]):
    """Sets each output contact from the logic, or from a master's latch or pulse."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._outputs = range(len(wiring.commands))
        self._pulses = [self.device.timer(partial(self._override, output, "logic")) for output in self._outputs]
        hooks.guard([*wiring.commands, wiring.command_all], self._require_enabled)
        hooks.on_write([*wiring.commands, wiring.command_all], self._command)
        overrides = [wiring.latched_low, wiring.latched_high, wiring.pulsed_low, wiring.pulsed_high]
        hooks.on_change([wiring.enabled, wiring.logic, *overrides], self._show)

    def start(self) -> None:
        self._show()

    def _require_enabled(self, write: Write) -> None:
        if write.label in _OVERRIDES and not self.device.flag(self.wiring.enabled):
            reason = f"output override is disabled; first operate {self.wiring.command_all} with enable_override"
            raise Refusal(Code.ILLEGAL_FUNCTION, "override-disabled", reason)

    def _command(self, write: Write) -> None:
        wiring, label = self.wiring, write.label
        if label in ("enable_override", "disable_override"):
            self.device.put(wiring.enabled, label == "enable_override", store=wiring.enabled.stored)
        for output in self._outputs:
            if label == "disable_override":
                self._override(output, "logic")
            elif label != "enable_override" and write.point in (wiring.command_all, wiring.commands[output]):
                self._override(output, label)

    def _override(self, output: int, label: str) -> None:
        device, wiring, bit = self.device, self.wiring, 1 << output
        closed, pulses = bool(self._contacts() & bit), label == "pulse"
        for point, on in (
            (wiring.latched_low, label == "latch_0"),
            (wiring.latched_high, label == "latch_1"),
            (wiring.pulsed_low, pulses and closed),
            (wiring.pulsed_high, pulses and not closed),
        ):
            device.put(point, unheld(device, point) & ~bit | bit * on, store=point.stored)
        if pulses:
            self._pulses[output].start(wiring.pulse_time)
        else:
            self._pulses[output].cancel()

    def _bits(self, *points: Point) -> int:
        bits = 0
        for point in points:
            bits |= int(self.device.raw(point))
        return bits & (1 << len(self._outputs)) - 1

    def _contacts(self) -> int:
        wiring = self.wiring
        low, high = (
            self._bits(wiring.latched_low, wiring.pulsed_low),
            self._bits(wiring.latched_high, wiring.pulsed_high),
        )
        return self._bits(wiring.logic) & ~low | high

    def _show(self) -> None:
        device, wiring = self.device, self.wiring
        enabled = device.flag(wiring.enabled)
        overridden = {
            "pulse": self._bits(wiring.pulsed_low, wiring.pulsed_high),
            "latch_1": self._bits(wiring.latched_high),
            "latch_0": self._bits(wiring.latched_low),
        }
        device.put(wiring.command_all, "enable_override" if enabled else "disable_override")
        for output, command in enumerate(wiring.commands):
            state = next((label for label, bits in overridden.items() if bits >> output & 1), "logic")
            device.put(command, state if enabled else "disable_override")
        device.put(wiring.contacts, self._contacts())
        if wiring.alarm:
            device.put(wiring.alarm, any(overridden.values()))
