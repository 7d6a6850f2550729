"""Command registers whose effect shows in a separate status register."""

from functools import partial
from typing import Self

from pydantic import model_validator

from relaysim.behaviours import Behaviour, PointRef, Wiring, Write
from relaysim.profile.limits import why_refused


class Select(Wiring):
    """A command point, and the status point that it changes."""

    command: PointRef
    # Not driven: the status is the mode itself, so the bench changes the mode by setting it.
    status: PointRef


class Toggle(Select):
    """A command that changes its status to the other of two values."""

    @model_validator(mode="after")
    def _check_two_values(self) -> Self:
        if len(self.status.values) != 2:
            raise ValueError(f"{self.status.name} cannot toggle; give it exactly two `values`")
        return self


class Choice(Select):
    """A command whose code becomes the status."""

    def model_post_init(self, _: object) -> None:
        if self.command.is_text or self.status.is_text:
            raise ValueError("a select passes on a code, not text; name two points that hold numbers")


class ModeCommandsWiring(Wiring):
    """The commands, by how they act."""

    toggles: tuple[Toggle, ...] = ()
    selects: tuple[Choice, ...] = ()


class ModeCommands(Behaviour[ModeCommandsWiring]):
    """Changes a status when its command is written."""

    def attach(self) -> None:
        for toggle in self.wiring.toggles:
            self.device.hooks.on_write(toggle.command, partial(self._toggle, toggle))
        for select in self.wiring.selects:
            self.device.hooks.on_write(select.command, partial(self._select, select))

    def _toggle(self, toggle: Toggle, write: Write) -> None:
        if write.raw:
            first, second = toggle.status.values
            other = second if self.device.raw(toggle.status) == first else first
            self.device.put(toggle.status, toggle.status.format.encode(other))

    def _select(self, select: Select, write: Write) -> None:
        # The bench may set the code that the command idles at, which is no mode.
        if not why_refused(select.status, write.raw, from_master=True):
            form = select.status.format
            self.device.put(select.status, form.encode(form.nearest(float(write.raw))))
