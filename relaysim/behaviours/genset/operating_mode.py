"""RUN, OFF and AUTO with the remote start: decides whether the engine is called for."""

from typing import Annotated

from relaysim.behaviours.base import Behaviour, PointRef, Wiring
from relaysim.behaviours.conditions import NEVER, When
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenInteger, NumberPoint, labelled
from relaysim.device.hooks import Write

_MODES = ("off", "run", "auto")
# The bits of the mode word, safest first, each with the mode and remote start that it asks for.
_WORD_BITS = {
    "off": ("off", False),
    "auto_off": ("auto", False),
    "run": ("run", False),
    "auto_run": ("auto", True),
    "auto_any": ("auto", False),
}


class OperatingModeWiring(Wiring):
    """The mode, the commands that change it, and the flags that a reset clears."""

    mode: Annotated[PointRef, labelled(*_MODES)]
    remote: NumberPoint
    demand: DrivenFlag
    auto_start: When = NEVER
    off_command: PointRef | None = None
    run_command: PointRef | None = None
    auto_command: PointRef | None = None
    start_command: PointRef | None = None
    stop_command: PointRef | None = None
    word: DrivenInteger | None = None
    reset_command: PointRef | None = None
    resets: tuple[DrivenFlag, ...] = ()


class OperatingMode(Behaviour[OperatingModeWiring]):
    """The controller's mode buttons, its remote start and its Reset button."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        commands = (
            (wiring.off_command, wiring.mode, "off"),
            (wiring.run_command, wiring.mode, "run"),
            (wiring.auto_command, wiring.mode, "auto"),
            (wiring.start_command, wiring.remote, 1),
            (wiring.stop_command, wiring.remote, 0),
        )
        self._effects = {command: (point, value) for command, point, value in commands if command}
        hooks.on_write(self._effects, self._obey)
        hooks.on_change([wiring.mode, wiring.remote, *wiring.auto_start.targets], self._decide)
        if wiring.reset_command:
            hooks.on_write(wiring.reset_command, self._obey_reset)
        self._shown = 0
        if wiring.word:
            hooks.on_write(wiring.word, self._obey_word)
            hooks.on_set(wiring.word, self._obey_word)

    def start(self) -> None:
        self._decide()

    def _obey(self, write: Write) -> None:
        if write.raw:
            self.device.put(*self._effects[write.point])

    def _obey_reset(self, write: Write) -> None:
        if write.raw:
            self._reset()

    def _reset(self) -> None:
        for flag in self.wiring.resets:
            self.device.put(flag, 0)

    def _obey_word(self, write: Write) -> None:
        """Only a bit that the write turns on acts, so the word can be written back or changed in place."""
        turned_on = write.point.bits_on(int(write.raw) & ~self._shown)
        if name := next((name for name in _WORD_BITS if name in turned_on), None):
            mode, remote = _WORD_BITS[name]
            self.device.put(self.wiring.mode, mode)
            self.device.put(self.wiring.remote, int(remote))
        self._decide()

    def _decide(self) -> None:
        device, wiring = self.device, self.wiring
        mode = device.label(wiring.mode)
        if mode != "auto" and device.flag(wiring.remote):
            # Kept, it would start the engine unexpectedly on the return to AUTO.
            device.put(wiring.remote, 0)
            device.announce("remote start dropped, as the mode is not auto", mode=mode)
        if mode == "off":
            self._reset()
        called = device.flag(wiring.remote) or wiring.auto_start.holds(device)
        device.put(wiring.demand, int(mode == "run" or (mode == "auto" and called)))
        if wiring.word:
            names = ("auto_any", "auto_run" if called else "auto_off") if mode == "auto" else (mode,)
            self._shown = sum(1 << index for name, index in wiring.word.bits.items() if name in names)
            device.put(wiring.word, self._shown)
