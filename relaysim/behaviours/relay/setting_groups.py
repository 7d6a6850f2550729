"""The choice of the active setting group, by command or left to the logic."""

from typing import Annotated

from pydantic import Field

from relaysim.behaviours import Behaviour, Code, Number, PointRef, Refusal, Wiring, Write
from relaysim.behaviours.point_kinds import BankedPoint, DrivenFlag, DrivenInteger, FlagRef, NumberPoint, labelled
from relaysim.behaviours.quantities import amount
from relaysim.behaviours.relay.group_settings import in_force
from relaysim.device.forcing import set_value


class GroupWiring(Wiring):
    """The keys of `setting_groups`."""

    command: Annotated[PointRef, labelled("logic")]
    control: Annotated[PointRef, labelled("logic")]
    active: DrivenInteger
    active_flags: tuple[DrivenFlag, ...] = ()
    override_alarm: DrivenFlag | None = None
    changing_alarm: DrivenFlag | None = None
    changing_time: NumberPoint | None = None
    lockout_factor: Number = 2
    blocked_by: FlagRef | None = None
    active_settings: dict[PointRef, BankedPoint] = Field(default_factory=dict)

    def model_post_init(self, _: object) -> None:
        if odd := sorted(set(self.command.values.values()) ^ set(self.control.values.values())):
            raise ValueError(f"only one of `command` and `control` has the label {', '.join(odd)}; give both the same")
        for shown, setting in self.active_settings.items():
            if not shown.command or shown.is_text != setting.is_text:
                raise ValueError(f"{shown.name} cannot stand for {setting.name}; make it a command of the same type")


class SettingGroups(Behaviour[GroupWiring]):
    """Makes the commanded group the active one, and refuses a change that comes at the wrong time."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._groups = [label for label in wiring.control.values.values() if label != "logic"]
        self._locked_until = 0.0
        self._changing = self.device.timer(lambda: self._show_changing(False))
        hooks.guard(wiring.command, self._check)
        hooks.on_write(wiring.command, self._command)
        hooks.on_change([wiring.control, wiring.active], self._show)
        hooks.refresh(wiring.active_settings, self._show_settings)
        hooks.on_write(wiring.active_settings, self._write_setting)

    def start(self) -> None:
        self._show()

    def _chosen(self) -> int:
        label = self.device.label(self.wiring.control)
        return self._groups.index(label) if label in self._groups else 0

    def _check(self, write: Write) -> None:
        if write.session is None:
            return
        if self.wiring.blocked_by and self.device.flag(self.wiring.blocked_by):
            raise Refusal(Code.ILLEGAL_FUNCTION, "picked-up", "the group cannot change while a fault is picked up")
        if (wait := self._locked_until - self.device.clock.now()) > 0:
            reason = f"the group has only just changed; it can change again in {wait:.1f} s"
            raise Refusal(Code.ILLEGAL_FUNCTION, "group-change-active", reason)

    def _command(self, write: Write) -> None:
        device, wiring, before = self.device, self.wiring, self._chosen()
        if write.raw in write.point.values:
            device.put(wiring.control, write.label, store=wiring.control.stored)
        if self._chosen() == before:
            return
        device.announce("setting group changed", group=self._chosen())
        if seconds := wiring.changing_time and amount(device, wiring.changing_time):
            self._locked_until = device.clock.now() + wiring.lockout_factor * seconds
            self._show_changing(True)
            self._changing.start(seconds)

    def _show_settings(self) -> None:
        for shown, setting in self.wiring.active_settings.items():
            self.device.put(shown, self.device.get(in_force(self.device, setting, self.wiring.active)))

    def _write_setting(self, write: Write) -> None:
        setting = in_force(self.device, self.wiring.active_settings[write.point], self.wiring.active)
        set_value(self.device, setting, write.value)

    def _show_changing(self, changing: bool) -> None:
        if self.wiring.changing_alarm:
            self.device.put(self.wiring.changing_alarm, changing)

    def _show(self) -> None:
        device, wiring = self.device, self.wiring
        control = device.label(wiring.control)
        if control in wiring.command.values.values():
            device.put(wiring.command, control)
        device.put(wiring.active, self._chosen())
        for group, flag in enumerate(wiring.active_flags):
            device.put(flag, group == device.raw(wiring.active))
        if wiring.override_alarm:
            device.put(wiring.override_alarm, control != "logic")
